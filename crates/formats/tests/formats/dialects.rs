//! Random trees, printed in random dialects of the grammar of terms, never give other trees.

use rantree_core::{NodeId, Source};

use rantree_formats::Interpretation;

use super::*;

struct Dice(Pcg);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.below(count as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// One of `patterns`, with a digit for each `%` and a letter for each `@`.
    fn fill(&mut self, patterns: &str) -> String {
        let pattern = self.pick(&Vec::from_iter(patterns.split('|')));
        let mut random = |first: u8, count| char::from(first + self.below(count) as u8);
        String::from_iter(pattern.chars().map(|letter| match letter {
            '%' => random(b'0', 10),
            '@' => random(b'a', 26),
            _ => letter,
        }))
    }
}

const NAMES: [&str; 8] = ["", "", "Node", "T", "Tree::Bin", "add|mul|sub", "Red|Black", "Qz"];
const DATA: [&str; 12] = [
    "%",
    "%%",
    "-%.%",
    "'@'",
    "\"@ (@, @\"",
    "@@",
    "'+'|'*'",
    "true|false",
    "Some(%)|None",
    "(%, %)",
    "[%, %, %]|[]",
    "Point(%, %)",
];
const LEAVES: [&str; 16] = [
    "None",
    "null",
    "nil",
    "Leaf",
    "Tip",
    "E",
    "Zq",
    "()",
    "Empty()",
    "0",
    "%%",
    "@",
    "'@'",
    "Leaf(%)",
    "Var('@')|Lit(%)",
    "Leaf(%, '@')",
];
const KEYS: [[&str; 2]; 5] =
    [["left", "right"], ["l", "r"], ["lhs", "rhs"], ["p", "q"], ["one", "two"]];
/// What stands before and after a node that is a subtree.
const WRAPPERS: [[&str; 2]; 4] =
    [["Some(", ")"], ["Some(Box(", "))"], ["Rc(Cell { value: ", " })"], ["{\"Node\": ", "}"]];

#[derive(Clone, Copy, Debug)]
enum Argument {
    Subtree(usize),
    Data(&'static str),
    /// Both subtrees in a list.
    Children,
}

#[derive(Debug)]
struct Dialect {
    name: &'static str,
    /// Whether the name is the first word inside the bracket, and else what follows it.
    is_inside: bool,
    gap: &'static str,
    brackets: [&'static str; 2],
    separator: &'static str,
    /// The children's keys, and the sign after a key.
    keys: Option<([&'static str; 2], &'static str)>,
    arguments: Vec<Argument>,
    leaf: &'static str,
    /// What stands for a node with no children, if that is not written like the others.
    childless: Option<&'static str>,
    wrapper: [&'static str; 2],
    /// Whether the root lacks its brackets, as in Haskell.
    is_bare: bool,
}

impl Dialect {
    fn random(dice: &mut Dice) -> Self {
        let mut arguments = match dice.below(8) {
            0 => vec![Argument::Children],
            _ => vec![Argument::Subtree(0), Argument::Subtree(1)],
        };
        for _ in 0..dice.pick(&[0, 1, 1, 2]) {
            arguments.insert(dice.below(arguments.len() + 1), Argument::Data(dice.pick(&DATA)));
        }
        let name = dice.pick(&NAMES);
        let brackets = dice.pick(&[["(", ")"], ["(", ")"], ["[", "]"], ["{", "}"]]);
        let separator = dice.pick(&[", ", ",", " ", " ", "; ", ",\n  "]);
        let sign = dice.pick(&["=", ": ", " = ", " => "]);
        let keys = (dice.below(3) == 0).then(|| (dice.pick(&KEYS), sign));
        let is_inside = !name.is_empty() && keys.is_none() && dice.below(2) == 0;
        let is_haskell = is_inside && separator == " " && brackets[0] == "(";
        Self {
            name,
            is_inside,
            gap: if separator != " " && !name.is_empty() { dice.pick(&["", "", " "]) } else { "" },
            brackets,
            separator,
            keys,
            arguments,
            leaf: dice.pick(&LEAVES),
            childless: None,
            wrapper: if dice.below(4) == 0 { dice.pick(&WRAPPERS) } else { ["", ""] },
            is_bare: is_haskell && dice.below(2) == 0,
        }
    }

    fn print(&self, tree: &Tree, node: Option<NodeId>, dice: &mut Dice) -> String {
        let Some(node) = node else { return dice.fill(self.leaf) };
        if let (Some(childless), 1.., None) =
            (self.childless, node, tree.left(node).or(tree.right(node)))
        {
            return dice.fill(childless);
        }
        let subtrees =
            [tree.left(node), tree.right(node)].map(|child| self.print(tree, child, dice));
        let arguments =
            self.arguments.iter().zip(["k", "size", "m", "w"]).map(|(argument, key)| {
                let (key, text) = match *argument {
                    Argument::Subtree(side) => {
                        (self.keys.map_or("", |(keys, _)| keys[side]), subtrees[side].clone())
                    }
                    Argument::Data(patterns) => (key, dice.fill(patterns)),
                    Argument::Children => ("args", format!("[{}]", subtrees.join(", "))),
                };
                self.keys.map_or(text.clone(), |(_, sign)| format!("{key}{sign}{text}"))
            });
        let arguments = Vec::from_iter(arguments).join(self.separator);
        let Self { gap, separator, brackets: [open, close], wrapper: [before, after], .. } = self;
        let name = dice.fill(self.name);
        let term = match self.is_inside {
            true if self.is_bare && node == 0 => format!("{name} {arguments}"),
            true => format!("{open}{name}{separator}{arguments}{close}"),
            false => format!("{name}{gap}{open}{arguments}{close}"),
        };
        if node == 0 { term } else { format!("{before}{term}{after}") }
    }
}

/// One of these `counts` of trees, each with its text in a random dialect that has been `changed`.
fn printed(
    seed: u64,
    counts: &[usize],
    changed: impl Fn(&mut Dialect),
) -> (Vec<Tree>, Vec<String>) {
    let mut dice = Dice(Pcg::new(seed));
    let mut dialect = Dialect::random(&mut dice);
    changed(&mut dialect);
    let trees = sample(1 + dice.below(12), dice.pick(counts), seed);
    let lines = trees.iter().map(|tree| dialect.print(tree, tree.root(), &mut dice) + "\n");
    let lines = lines.collect();
    (trees, lines)
}

/// The trees of `text`, and whether that reading is only a guess.
fn read_terms(text: &str) -> Result<(Vec<Tree>, bool), ReadError> {
    let mut reader = Reader::new(text.as_bytes(), None)?;
    let trees = reader.by_ref().collect::<Result<_, _>>()?;
    let Interpretation { format, guess, .. } = reader.interpretation();
    // A list such as `[0, 0, 11]` is plain `level-order`, unless the grammar finds a term in it.
    if format == Some(Format::LevelOrder) && guess.is_none() {
        trees_of(text.as_bytes(), &ReadOptions::new().format(Some(Format::Nested)))?;
    }
    Ok((trees, guess.is_some()))
}

/// Where two readings fit, a guess must be said.
#[test]
fn a_dialect_gives_its_trees_or_says_that_it_cannot_tell() {
    let cases = std::env::var("DIALECTS").map_or(4000, |cases| cases.parse().unwrap());
    let (mut wrong, mut large, mut refused, mut guessed) = (String::new(), 0, 0, 0);
    for seed in 0..cases {
        let (trees, text) = printed(seed, &[1, 1, 3, 20, 20, 50], |_| {});
        let text = text.concat();
        let is_large = usize::from(trees.len() >= 20);
        large += is_large;
        match read_terms(&text) {
            Ok((read, _)) if read == trees => {}
            Ok((_, true)) => guessed += is_large,
            Ok(_) => wrong += &format!("seed {seed} gave other trees: {text:.200}\n"),
            Err(_) => refused += is_large,
        }
    }
    println!(
        "of {large} samples of 20 trees or more, {refused} are refused and {guessed} guessed wrong"
    );
    assert!(wrong.is_empty(), "{wrong}");
    assert!(20 * (refused + guessed) < large);
}

#[test]
fn repeating_terms_changes_no_tree_and_removes_no_note() {
    for seed in 0..std::env::var("DIALECTS").map_or(300, |cases| cases.parse().unwrap()) {
        rules::check_repeated(&printed(seed, &[1, 1, 2, 3], |_| {}).1);
    }
}

#[test]
fn beside_nulls_anything_else_is_a_node_or_is_refused() {
    const NULLS: [&str; 8] = ["None", "null", "nil", "Nil", "()", "Empty", "nothing", "\"Empty\""];
    const VALUES: [&str; 7] = ["%", "@", "'@'", "Leaf(%)", "Leaf", "[%]", "{\"k\": %}"];
    let (mut mixed, mut wrong) = (0, String::new());
    for seed in 0..std::env::var("DIALECTS").map_or(3000, |cases| cases.parse().unwrap()) {
        let (trees, lines) = printed(seed, &[1, 3, 20], |dialect| {
            dialect.leaf = NULLS[seed as usize % NULLS.len()];
            // Among other words `nothing` is one too, and so is `"Empty"` among other strings.
            dialect.childless = Some(match (dialect.leaf, VALUES[seed as usize % VALUES.len()]) {
                ("nothing", "@") | ("\"Empty\"", "'@'") => "%",
                (_, value) => value,
            });
        });
        let is_unary = |tree: &Tree, node| tree.left(node).is_some() != tree.right(node).is_some();
        // Without a node that has one child, no null is written.
        if trees
            .iter()
            .any(|tree| tree.len() > 3 && tree.preorder().any(|node| is_unary(tree, node)))
        {
            mixed += 1;
            if read_terms(&lines.concat()).is_ok_and(|(read, is_guess)| !is_guess && read != trees)
            {
                wrong += &format!("seed {seed}, {} trees: {:.200}\n", trees.len(), lines.concat());
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(mixed > 1500);
}
