//! Reading typed rows from a CSV file, as we wrote it or as a spreadsheet saved it again.

use anyhow::{Result, anyhow, bail, ensure};
use csv::{ErrorKind, ReaderBuilder, StringRecord};
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

/// A header and its rows.
pub struct Sheet {
    header: StringRecord,
    rows: Vec<StringRecord>,
}

/// The columns that a row type needs, which are its fields.
pub fn columns<R: DeserializeOwned>() -> &'static [&'static str] {
    struct Asker<'a>(&'a mut &'static [&'static str]);

    impl<'de> Deserializer<'de> for Asker<'_> {
        type Error = de::value::Error;

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
            Err(de::Error::custom("only the fields were wanted"))
        }

        fn deserialize_struct<V: Visitor<'de>>(
            self,
            _: &str,
            fields: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            *self.0 = fields;
            self.deserialize_any(visitor)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
        }
    }

    let mut fields: &[&str] = &[];
    let _ = R::deserialize(Asker(&mut fields));
    fields
}

/// Undoes what spreadsheets do to truth values and decimal points.
fn tidy(cell: &str, delimiter: u8) -> String {
    let pointed = cell.replace(',', ".");
    if cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false") {
        cell.to_ascii_lowercase()
    } else if delimiter != b',' && pointed.parse::<f64>().is_ok() {
        pointed
    } else {
        cell.to_owned()
    }
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Self> {
        let delimiter = [b';', b'\t', b','].into_iter().max_by_key(|&delimiter| {
            text.lines().take(5).flat_map(str::bytes).filter(|&byte| byte == delimiter).count()
        });
        let delimiter = delimiter.unwrap_or(b',');
        let mut reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record?;
            let mut row: StringRecord =
                record.iter().map(|cell| tidy(cell.trim(), delimiter)).collect();
            row.set_position(record.position().cloned());
            // Before the header, a row of under two cells is a title.
            if row.iter().filter(|cell| !cell.is_empty()).count() > usize::from(rows.is_empty()) {
                rows.push(row);
            }
        }
        let header = if rows.is_empty() {
            StringRecord::new()
        } else {
            rows.remove(0).iter().map(str::to_lowercase).collect()
        };
        Ok(Self { header, rows })
    }

    /// Those of `columns` that the header lacks.
    pub fn missing<'a>(&self, columns: &[&'a str]) -> Vec<&'a str> {
        columns
            .iter()
            .copied()
            .filter(|&column| !self.header.iter().any(|name| name == column))
            .collect()
    }

    pub fn is_blank(&self) -> bool {
        self.header.is_empty()
    }

    pub fn rows<R: DeserializeOwned>(&self) -> Result<Vec<R>> {
        ensure!(!self.is_blank(), "it holds no table");
        match &self.missing(columns::<R>())[..] {
            [] => ensure!(!self.rows.is_empty(), "it has a header and no rows"),
            [column] => bail!("the column {column} is missing"),
            columns => bail!("the columns {} are missing", columns.join(", ")),
        }
        // Runs that were appended to one file repeat its header.
        self.rows
            .iter()
            .filter(|row| row.iter().ne(&self.header))
            .map(|row| self.read(row))
            .collect()
    }

    fn read<R: DeserializeOwned>(&self, row: &StringRecord) -> Result<R> {
        let line = row.position().map_or(0, csv::Position::line);
        let (cells, columns) = (row.len(), self.header.len());
        ensure!(
            cells >= columns && row.iter().skip(columns).all(str::is_empty),
            "line {line} has {cells} cells, and the header {columns}"
        );
        ensure!(
            !row.as_slice().contains(char::REPLACEMENT_CHARACTER),
            "line {line} is in an older code page; save the file as UTF-8"
        );
        row.deserialize(Some(&self.header)).map_err(|error| match error.kind() {
            ErrorKind::Deserialize { err, .. } => match err.field().map(|at| at as usize) {
                Some(at) => anyhow!(
                    "line {line}, column {}: cannot read {:?}: {}",
                    &self.header[at],
                    &row[at],
                    err.kind()
                ),
                None => anyhow!("line {line}: {}", err.kind()),
            },
            _ => error.into(),
        })
    }
}
