//! What each kind of operation weighs, and the file that changes it.

use anyhow::{Context, Result, bail, ensure};
use rantree::{Op, Price};

const ALLOCATE: &str = "allocate";

/// Sums of weights up to this stay far from overflow, even when squared twice for their spread.
const MAX_WEIGHT: f64 = 1e12;

/// What each kind of operation weighs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    kinds: [f64; Op::COUNT],
    /// For each node, in the grand total only.
    pub allocate: f64,
}

/// A weight's name, in the order of [`Weights::entries`].
fn names() -> impl Iterator<Item = &'static str> {
    Op::ALL.into_iter().map(Op::name).chain([ALLOCATE])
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
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let rows = [b';', b'\t', b'|', b',', b' '].map(|delimiter| split(&text, delimiter));
        let known = |rows: &&Vec<Row>| {
            rows.iter().filter(|row| row.cells.iter().any(|cell| position(cell).is_some())).count()
        };
        // The first delimiter that shows the most operations: a comma may also be a decimal one.
        let rows = rows.iter().rev().max_by_key(known).expect("there are delimiters");
        let header = rows
            .iter()
            .enumerate()
            .find_map(|(at, row)| Some((at + 1, row.column("operation")?, row.column("weight")?)));
        let (start, name_at, weight_at) = header.unwrap_or_else(|| {
            // With no header, what stands above the first row that has an operation or a number is a title.
            let is_data = |row: &Row| {
                position(&row.cells[0]).is_some()
                    || row.cells.len() == 2 && number(&row.cells[1]).is_ok()
            };
            (rows.iter().position(is_data).unwrap_or(rows.len()), 0, 1)
        });
        let columns = header.map_or(2, |_| rows[start - 1].cells.len());
        let mut given = [None; Op::COUNT + 1];
        for row in &rows[start..] {
            let read = row.entry(name_at, weight_at, columns).and_then(|(at, weight)| {
                ensure!(
                    given[at].replace(weight).is_none(),
                    "{} is given twice",
                    row.cells[name_at]
                );
                Ok(())
            });
            read.with_context(|| format!("line {}", row.line))?;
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
    fn column(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell == name)
    }

    fn entry(&self, name_at: usize, weight_at: usize, columns: usize) -> Result<(usize, f64)> {
        let name = self.cells.get(name_at).map_or("", String::as_str);
        let Some(at) = position(name) else {
            bail!(
                "unknown operation {name:?}; choose from {}",
                names().collect::<Vec<_>>().join(", ")
            );
        };
        ensure!(
            self.cells.len() <= columns,
            "{name} has too many cells; with decimal commas, separate cells by semicolons"
        );
        Ok((
            at,
            number(self.cells.get(weight_at).with_context(|| format!("{name} has no weight"))?)?,
        ))
    }
}

fn position(name: &str) -> Option<usize> {
    names().position(|known| known == name)
}

fn number(cell: &str) -> Result<f64> {
    if let Some((whole, fraction)) = cell.split_once(',') {
        let could_be_thousands =
            fraction.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0";
        ensure!(
            !could_be_thousands,
            "{cell:?} could mean {whole}.{fraction} or {whole}{fraction}; write one of those"
        );
    }
    let weight =
        cell.replace(',', ".").parse().ok().filter(|weight| (0.0..=MAX_WEIGHT).contains(weight));
    weight.with_context(|| format!("the weight {cell:?} is not a number from 0 to {MAX_WEIGHT:e}"))
}

fn split(text: &str, delimiter: u8) -> Vec<Row> {
    let row = |(at, line): (usize, &str)| {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .delimiter(delimiter)
            .from_reader(line.as_bytes());
        let record = reader.records().next()?.ok()?;
        let cells = record.iter().map(|cell| cell.trim().trim_matches('"').to_lowercase());
        let mut cells: Vec<String> =
            cells.filter(|cell| delimiter != b' ' || !cell.is_empty()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.first()?.starts_with('#')).then_some(Row { line: at + 1, cells })
    };
    text.lines().enumerate().filter_map(row).collect()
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
            ("ran,lots\n", "\"lots\" is not a number"),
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
