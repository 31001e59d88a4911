//! The codes of numbers.

use super::lists::List;
use super::workshop::Workshop;
use crate::codes::{NumberCode, unfold_permutation};
use crate::read::error::Fault;

pub fn parse(code: NumberCode, text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let list = List::new(text)?;
    shop.numbers.clear();
    list.for_each(|item| {
        let digits = item.whole();
        if let Some(wrong) = digits.iter().position(|byte| !byte.is_ascii_digit()) {
            return Err(Fault::unexpected(text, item.at + wrong, "a whole number from 0 up"));
        }
        // `01` is more likely two elements run together than a padded 1.
        if let [b'0', _, ..] = digits {
            let cause = "a number with a leading zero; elements need spaces or commas between them";
            return Err(Fault::new(item.at, cause));
        }
        let push_digit =
            |number: u32, digit: &u8| number.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        match digits.iter().try_fold(0, push_digit) {
            Some(number) => shop.memory.push(&mut shop.numbers, number),
            None => Err(Fault::new(item.at, "this number is too large for any tree")),
        }
    })?;
    let scratch = match code {
        NumberCode::RightDistance | NumberCode::Grafting | NumberCode::Permutation => 0,
        NumberCode::LeafLevels => 2,
        NumberCode::LeftDistance
        | NumberCode::Weights
        | NumberCode::NodeLevels
        | NumberCode::Rotations => 16,
    };
    shop.decode(shop.numbers.len(), scratch, |_, numbers, tree| match code {
        NumberCode::Permutation if numbers.contains(&0) => unfold_permutation(numbers, 0, tree),
        _ => code.decode_into(numbers, tree),
    })?
    .map_err(|error| list.item_fault(error))
}
