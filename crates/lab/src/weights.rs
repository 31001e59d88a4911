//! The weight of each kind of operation, and the reader of a user's own weights.

use anyhow::{Context, Result, ensure};
use rantree::{Op, Price};

use crate::records::numbers::Notation;
use crate::records::spreadsheet;

/// Sums of weights up to this stay far from overflow, even in the fourth moment.
const MAX_WEIGHT: f64 = 1e12;

/// The weight of each kind of operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    kinds: [f64; Op::COUNT],
    /// The cost of allocating a node. It is added to the grand total only.
    pub allocate: f64,
}

/// A weight's name, in the order of [`Weights::entries`].
fn names() -> impl Iterator<Item = &'static str> {
    Op::ALL.into_iter().map(Op::name).chain(["allocate"])
}

impl Weights {
    /// The weights behind the thesis's tables. Its text says 30 for a random number.
    pub const THESIS: Self = Self {
        kinds: [1.0, 1.0, 1.5, 1.5, 2.0, 2.0, 4.5, 2.0, 6.0, 10.0, 32.0, 2.0],
        allocate: 36.0,
    };

    /// Every operation counts as one, and allocation as nothing.
    pub const PLAIN: Self = Self { kinds: [1.0; Op::COUNT], allocate: 0.0 };

    /// The weighted sum of some operations.
    pub fn weigh(&self, price: &Price) -> f64 {
        self.kinds.iter().zip(price.0).map(|(weight, count)| weight * count as f64).sum()
    }

    /// Each weight with its name: the kinds of operation, then `allocate`.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, f64)> {
        names().zip(self.kinds.into_iter().chain([self.allocate]))
    }

    /// Reads rows of an operation and its weight, as typed or as a spreadsheet saves them.
    /// Operations that are left out keep the thesis's weights, and their names are returned.
    pub fn parse(text: &str) -> Result<(Self, Vec<&'static str>)> {
        let (_, rows) = spreadsheet::split(text, b";\t|, ", |cell| position(&tidy(cell)).is_some());
        let rows = Vec::from_iter(rows.iter().filter_map(Row::new));
        let header = rows
            .iter()
            .enumerate()
            .find_map(|(at, row)| Some((at + 1, row.column("operation")?, row.column("weight")?)));
        let (start, name_at, weight_at) = header.unwrap_or_else(|| {
            // With no header, the data start at the first row with an operation or a number.
            let is_data = |row: &Row| {
                position(&row.cells[0]).is_some()
                    || row.cells.len() == 2 && number(&row.cells[1]).is_ok()
            };
            (rows.iter().position(is_data).unwrap_or(rows.len()), 0, 1)
        });
        let columns = header.map_or(2, |_| rows[start - 1].cells.len());
        let mut given = [None; Op::COUNT + 1];
        for row in &rows[start..] {
            let line = format!("line {}", row.line);
            let (at, weight) = row.entry(name_at, weight_at, columns).context(line.clone())?;
            let is_new = given[at].replace(weight).is_none();
            ensure!(is_new, "{line}: {} is given twice", row.cells[name_at]);
        }
        ensure!(
            given.iter().any(Option::is_some),
            "it holds no weights; expected rows such as `ran,32`"
        );
        let left_out =
            names().zip(given).filter(|(_, weight)| weight.is_none()).map(|(name, _)| name);
        let kinds = std::array::from_fn(|at| given[at].unwrap_or(Self::THESIS.kinds[at]));
        Ok((
            Self { kinds, allocate: given[Op::COUNT].unwrap_or(Self::THESIS.allocate) },
            left_out.collect(),
        ))
    }
}

/// A line's cells, trimmed and in lower case, without the empty ones at its end.
struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    /// `None` for a comment.
    fn new(row: &spreadsheet::Row) -> Option<Self> {
        let mut cells = Vec::from_iter(row.cells.iter().map(tidy));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.first()?.starts_with('#')).then_some(Self { line: row.line, cells })
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell == name)
    }

    fn entry(&self, name_at: usize, weight_at: usize, columns: usize) -> Result<(usize, f64)> {
        let name = self.cells.get(name_at).map_or("", String::as_str);
        let known = || Vec::from_iter(names()).join(", ");
        let at = position(name)
            .with_context(|| format!("unknown operation {name:?}; choose from {}", known()))?;
        ensure!(
            self.cells.len() <= columns,
            "{name} has too many cells; with decimal commas, separate cells by semicolons"
        );
        let weight = self.cells.get(weight_at).with_context(|| format!("{name} has no weight"))?;
        Ok((at, number(weight)?))
    }
}

fn tidy(cell: &str) -> String {
    cell.trim_matches('"').to_lowercase()
}

fn position(name: &str) -> Option<usize> {
    names().position(|known| known == name)
}

fn number(cell: &str) -> Result<f64> {
    // People type these files, and to them 1.125 is a fraction.
    let weight = cell.parse().or_else(|_| Notation::UNKNOWN.real(cell));
    let weight = weight.with_context(|| format!("the weight {cell:?} cannot be read"))?;
    let is_in_range = (0.0..=MAX_WEIGHT).contains(&weight);
    ensure!(is_in_range, "the weight {cell:?} is not a number from 0 to {MAX_WEIGHT:e}");
    Ok(weight)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_and_saved_files_read_alike() {
        for text in [
            "operation,weight\ncmp,2.5\nran,8\n",
            "cmp,2.5\nran,8",
            "My weights, 2026\r\n\r\nOperation;Weight\r\nCMP;2,5\r\n;\r\nRan;8;\r\n",
            "Weights;\nop;cost\ncmp;2,5\nran;8\n",
            "sep=,\n\"operation\",\"weight\"\n\"cmp\",\"2,5\"\n# a comment\n ran , 8.0 \n",
            "weight\tnote\toperation\r2.5\tslow\tcmp\r8\t\tran\r",
            "cmp   2.5\nran 8\n",
        ] {
            let (weights, left_out) = Weights::parse(text).unwrap();
            let changed: Vec<_> = weights
                .entries()
                .filter(|entry| !Weights::THESIS.entries().any(|e| e == *entry))
                .collect();
            assert_eq!(
                (changed, left_out.len()),
                (vec![("cmp", 2.5), ("ran", 8.0)], 11),
                "{text:?}"
            );
        }
    }

    #[test]
    fn a_bad_file_is_refused_with_its_cause() {
        for (text, cause) in [
            ("", "no weights"),
            ("operation,weight\n", "no weights"),
            ("lao,1\nran,2\n", "line 1: unknown operation \"lao\""),
            ("ran,2\nran,3\n", "line 2: ran is given twice"),
            ("ran,lots\n", "\"lots\" cannot be read: it is not a number"),
            ("ran,-1\n", "is not a number"),
            ("ran,NaN\n", "is not a number"),
            ("loa,1\nran\n", "line 2: ran has no weight"),
            ("cmp,1,5\n", "too many cells"),
            ("ran;1,000\n", "could mean"),
        ] {
            let message = format!("{:#}", Weights::parse(text).unwrap_err());
            assert!(message.contains(cause), "{text:?} gave {message}");
        }
    }
}
