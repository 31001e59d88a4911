//! Uniform samples in every format, with the separators, quotes and tables that people use, never give other trees.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;

#[derive(Clone, Copy, Debug)]
struct Style {
    /// For the items of a flat code: what separates them, and what is around each and around all.
    separator: &'static str,
    item_quote: &'static str,
    brackets: [&'static str; 2],
    /// What is around each tree and around the file. `#` is the tree's number.
    row: [&'static str; 2],
    file: [&'static str; 2],
    line_end: &'static str,
    packed: bool,
}

const CONTAINERS: [([&str; 2], [&str; 2]); 12] = [
    (["", ""], ["", ""]),
    (["", ""], ["tree\n", ""]),
    (["", ""], ["Random trees (seed 3)\n\n", ""]),
    (["\"", "\""], ["", ""]),
    (["\"", "\""], ["\"x\"\n", ""]),
    (["[1] \"", "\""], ["", ""]),
    (["  \"", "\","], ["[\n", "]"]),
    (["\"#\",\"", "\""], ["\"\",\"tree\"\n", ""]),
    (["#,\"", "\",0.5"], [",shape,time\n", ""]),
    (["run#;\"", "\""], ["name;tree\n", ""]),
    (["#\t\"", "\""], ["", ""]),
    (["root = \"", "\""], ["", ""]),
];

fn styles() -> impl Strategy<Value = Style> {
    let items = (
        select(&["", " ", ",", ", ", ";", "\t"][..]),
        select(&["", "", "'", "\""][..]),
        select(&[["", ""], ["[", "]"], ["(", ")"], ["{", "}"]][..]),
    );
    (items, select(&CONTAINERS[..]), select(&["\n", "\r\n"][..]), prop::bool::weighted(0.1))
        .prop_map(|((separator, item_quote, brackets), (row, file), line_end, packed)| Style {
            separator,
            item_quote,
            brackets,
            row,
            file,
            line_end,
            packed,
        })
}

impl Style {
    fn tree(self, format: Format, tree: &Tree) -> String {
        let text = format.render(tree).unwrap();
        let [open, close] = self.brackets;
        let items: Vec<&str> = match format {
            _ if tree.is_empty() => return text,
            // Parentheses around bare parentheses make another word.
            Format::Parens if open == "(" && self.item_quote.is_empty() => return text,
            Format::Parens | Format::Bits(_) | Format::Letters if self.separator.is_empty() => {
                vec![&text]
            }
            Format::Parens | Format::Bits(_) | Format::Letters => {
                text.split_inclusive(|_| true).collect()
            }
            Format::Numbers(_) => text.split(' ').collect(),
            Format::LevelOrder | Format::Heap => text[1..text.len() - 1].split(',').collect(),
            _ => return text,
        };
        let items =
            Vec::from_iter(items.iter().map(|item| format!("{0}{item}{0}", self.item_quote)));
        format!(
            "{open}{}{close}",
            items.join(if self.separator.is_empty() { " " } else { self.separator })
        )
    }

    fn file(self, format: Format, trees: &[Tree]) -> String {
        let rows = trees.iter().zip(1..).map(|(tree, number): (_, u32)| {
            let [before, after] = self.row.map(|part| part.replace('#', &number.to_string()));
            let text = self.tree(format, tree);
            let text = if before.is_empty() { text } else { text.replace('"', "\"\"") };
            format!("{before}{text}{after}\n")
        });
        [self.file[0], &String::from_iter(rows), self.file[1]].concat().replace('\n', self.line_end)
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn a_sample_in_any_style_gives_its_trees_or_an_error(
        format in select(Vec::from_iter(Format::readable().chain([Format::Heap, Format::PostorderBits]))),
        n in 0..=10_usize,
        count in select(&[1, 2, 5, 25, 40][..]),
        seed: u64,
        style in styles(),
    ) {
        let trees = sample(n, count, seed);
        let text = style.file(format, &trees);
        let bytes = if style.packed { gzip(text.as_bytes()) } else { text.clone().into_bytes() };
        match trees_of(&bytes[..], &ReadOptions::new()) {
            Ok((read, _)) if read == trees => {}
            // A few lists are taken for level-order, and the note names what else they fit.
            Ok((_, notes)) => prop_assert!(count <= 5 && notes.contains(format.name()), "{text}{notes}"),
            Err(error) => {
                let may_need_a_name = !is_detected(format) || matches!(format, Format::Letters | Format::LevelOrder);
                prop_assert!(may_need_a_name || n < 3, "{text}{error}");
            }
        }
        if n >= 3 {
            let named = trees_of(&bytes[..], &ReadOptions::new().format(Some(format)));
            prop_assert!(named.as_ref().is_ok_and(|(read, _)| *read == trees), "{text}{:?}", named.err());
        }
    }
}

#[test]
fn what_is_written_needs_no_name_unless_it_is_a_shared_code() {
    for format in two_way().filter(|&format| is_detected(format)) {
        // Complete trees have no null, and a list of them over and over fits number codes too.
        let repeated = ["", "()", "(())", "(())()"].map(|word| vec![word.parse().unwrap(); 5000]);
        let samples = (0..12).flat_map(|n| [1, 3, 100].map(|count| sample(n, count, 7)));
        for trees in samples.chain([repeated.concat()]).chain(repeated) {
            let file = written(format, &trees);
            let read = trees_of(file.as_bytes(), &ReadOptions::new()).map(|(trees, _)| trees);
            // These give no sign of their format.
            let is_blank = format == Format::Edges && trees[0].len() == 1
                || file.starts_with("0\n0")
                || file == "0\n";
            assert!(
                is_blank || read.as_ref().is_ok_and(|read| *read == trees),
                "{format}: {file:.60}: {:?}",
                read.err()
            );
        }
    }
}
