//! The codes of numbers.

use std::io::Write;

use super::description::{Description, named};
use super::state::{NODE_BYTES, State};
use crate::codes::{NumberCode, unfold_permutation};
use crate::printing::{Buffer, WriteError};
use crate::text::{Error, List};

/// The codes differ only in these four fields.
macro_rules! codes {
    ($($constant:ident: $code:ident, $name:literal, $bytes:expr, $summary:literal;)*) => {$(
        pub const $constant: Description = Description {
            parse: Some(|text, state| parse(NumberCode::$code, text, state)),
            write: Some(|tree, _, out| write(NumberCode::$code.encode(tree), out)),
            bytes_per_node: $bytes,
            ..named($name, $summary)
        };
    )*};
}

codes! {
    RIGHT_DISTANCE: RightDistance, "right-distance", |scale| (12, scale.depth + 1),
        "in preorder, the left edges above each node";
    LEFT_DISTANCE: LeftDistance, "left-distance", |scale| (12, scale.depth + 1),
        "in inorder, the right edges above each node";
    GRAFTING: Grafting, "grafting", |_| (10, 3),
        "in preorder, the empty subtrees since the previous node";
    ROTATIONS: Rotations, "rotations", |_| (24, 3),
        "Zerling's numbers of rotations";
    WEIGHTS: Weights, "weights", |_| (12, 3),
        "in inorder, each left subtree's size plus one";
    NODE_LEVELS: NodeLevels, "node-levels", |scale| (12, scale.depth + 1),
        "in inorder, each node's depth";
    LEAF_LEVELS: LeafLevels, "leaf-levels", |scale| (12, scale.depth + 1),
        "from left to right, each empty subtree's depth";
    PERMUTATION: Permutation, "permutation", |scale| (4, scale.number + 1),
        "the inorder numbers, read in preorder";
}

fn write(numbers: Vec<u32>, out: &mut dyn Write) -> Result<(), WriteError> {
    let open = if numbers.is_empty() { "-" } else { "" };
    Buffer::with(out, |out| out.list(numbers.into_iter().map(Some), [open, " ", "\n"]))
}

fn parse(code: NumberCode, text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = List::new(text)?;
    state.numbers.clear();
    list.for_each(|item| {
        let digits = item.whole();
        if let Some(wrong) = digits.iter().position(|byte| !byte.is_ascii_digit()) {
            return Err(Error::unexpected(text, item.at + wrong, "a whole number from 0 up"));
        }
        // `01` is more likely two elements run together than a padded 1.
        if let [b'0', _, ..] = digits {
            let cause = "a number with a leading zero; elements need spaces or commas between them";
            return Err(Error::new(item.at, cause));
        }
        let push_digit =
            |number: u32, digit: &u8| number.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        match digits.iter().try_fold(0, push_digit) {
            Some(number) => state.memory.push(&mut state.numbers, number),
            None => Err(Error::new(item.at, "this number is too large for any tree")),
        }
    })?;
    let scratch = match code {
        NumberCode::RightDistance | NumberCode::Grafting | NumberCode::Permutation => 0,
        NumberCode::LeafLevels => 2,
        _ => 16,
    };
    let State { numbers, tree, memory, .. } = state;
    memory.check(numbers.len(), NODE_BYTES + scratch)?;
    match code {
        NumberCode::Permutation if numbers.contains(&0) => unfold_permutation(numbers, 0, tree),
        _ => code.decode_into(numbers, tree),
    }
    .map_err(|error| list.item_error(error))
}
