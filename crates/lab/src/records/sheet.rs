//! Reading typed rows from a CSV file, as we wrote it or as a spreadsheet saved it again.

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::{DeserializeErrorKind, ErrorKind, StringRecord};
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};
use textwrap::core::display_width;

use super::numbers::Notation;
use super::spreadsheet::{self, Row};

/// What spreadsheets write for true and for false, in the languages that translate them.
const TRUTH_VALUES: [(&str, &str); 2] = [
    (
        "true",
        "true 1 wahr vrai verdadero verdadeiro vero waar tosi sant sann sand prawda pravda igaz \
         doğru doǧru истина αληθες adevărat",
    ),
    (
        "false",
        "false 0 falsch faux falso onwaar epätosi falskt usann falsk fałsz nepravda hamis yanliş \
         yanlış ложь ψευδες fals",
    ),
];

/// A row of a CSV file.
pub trait Record: DeserializeOwned {
    /// The columns that files of earlier releases lack.
    const ADDED: &[&str] = &[];

    /// The columns that every file of these rows has.
    fn columns() -> Vec<&'static str> {
        fields::<Self>().iter().copied().filter(|field| !Self::ADDED.contains(field)).collect()
    }
}

/// The names of a struct's fields, which serde passes to any deserializer.
fn fields<R: DeserializeOwned>() -> &'static [&'static str] {
    struct FieldNames<'a>(&'a mut &'static [&'static str]);

    impl<'de> Deserializer<'de> for FieldNames<'_> {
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
    let _ = R::deserialize(FieldNames(&mut fields));
    fields
}

/// The header and the rows of a CSV file that has been read.
#[derive(Clone, Debug)]
pub struct Sheet {
    notation: Notation,
    is_blank: bool,
    header: StringRecord,
    rows: Vec<Row>,
}

impl Sheet {
    /// Reads cells separated by commas, semicolons or tabs. Titles above the header are skipped.
    pub fn parse(text: &str) -> Result<Self> {
        let (delimiter, rows) = spreadsheet::split(text, b",\t;", is_column_name);
        let names = |row: &Row| row.cells.iter().filter(|cell| is_column_name(cell)).count();
        let mut rows = rows.into_iter().skip_while(|row| names(row) < 2).peekable();
        let mut header = rows.next();
        // Headings over groups of columns have gaps, and fewer names than the header under them.
        if let Some(above) = header.as_ref().filter(|row| row.cells.iter().any(str::is_empty)) {
            header = rows.next_if(|row| names(row) > names(above)).or(header);
        }
        let header = header.map(|row| row.cells.iter().map(column_name).collect());
        let header: StringRecord = header.unwrap_or_default();
        // Runs that were appended to one file repeat its header.
        let is_header = |row: &Row| row.cells.iter().map(column_name).eq(&header);
        let mut rows = Vec::from_iter(rows.filter(|row| !is_header(row)));
        let notation = settle_notation(delimiter, &header, &mut rows);
        let is_blank = text.trim_start_matches('\u{feff}').trim().is_empty();
        Ok(Self { notation, is_blank, header, rows })
    }

    /// Whether the header has this column.
    #[doc(hidden)]
    pub fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// The share of a record's columns that the header has.
    #[doc(hidden)]
    pub fn fit<R: Record>(&self) -> f64 {
        let columns = R::columns();
        columns.iter().filter(|column| self.has(column)).count() as f64 / columns.len() as f64
    }

    /// Whether the file is empty.
    #[doc(hidden)]
    pub fn is_blank(&self) -> bool {
        self.is_blank
    }

    /// Fails if one of these columns has a cell that shows nothing. Columns that it lacks are ignored.
    #[doc(hidden)]
    pub fn ensure_names(&self, columns: &[&str]) -> Result<()> {
        for Row { line, cells } in &self.rows {
            for (column, cell) in self.header.iter().zip(cells) {
                ensure!(
                    !columns.contains(&column) || display_width(cell) > 0,
                    "line {line}, column {column}: the name is empty; every row needs one"
                );
            }
        }
        Ok(())
    }

    /// The rows as records. Columns that the record does not have are ignored.
    pub fn rows<R: Record>(&self) -> Result<Vec<R>> {
        ensure!(!self.header.is_empty(), "it holds no table");
        match &Vec::from_iter(R::columns().into_iter().filter(|column| !self.has(column)))[..] {
            [] => ensure!(!self.rows.is_empty(), "it has a header and no rows"),
            [column] => bail!("the column {column} is missing"),
            columns => bail!("the columns {} are missing", columns.join(", ")),
        }
        self.rows.iter().map(|row| self.read(row.line, row.cells.clone())).collect()
    }

    fn read<R: Record>(&self, line: usize, mut row: StringRecord) -> Result<R> {
        let (cells, columns) = (row.len(), self.header.len());
        ensure!(
            cells >= columns && row.iter().skip(columns).all(str::is_empty),
            "line {line} has {cells} cells, and the header {columns}"
        );
        loop {
            match row.deserialize(Some(&self.header)) {
                Ok(record) => return Ok(record),
                Err(error) => row = self.normalise::<R>(line, &row, error)?,
            }
        }
    }

    /// Rewrites the cell that `error` is about, if it is in a spreadsheet's notation. This waits for
    /// the error, since only the field's type distinguishes a number from a name that looks like one.
    fn normalise<R: Record>(
        &self,
        line: usize,
        row: &StringRecord,
        error: csv::Error,
    ) -> Result<StringRecord> {
        let ErrorKind::Deserialize { err, .. } = error.kind() else { return Err(error.into()) };
        let Some(at) = err.field().map(|at| at as usize).or_else(|| self.culprit::<R>(row, &error))
        else {
            bail!("line {line}: {}", err.kind())
        };
        let cell = &row[at];
        let changed = |normal: String, cause: &str| {
            if normal == cell { Err(anyhow!("{cause}")) } else { Ok(normal) }
        };
        let normal = match err.kind() {
            _ if cell.is_empty() => Err(anyhow!("the cell is empty")),
            DeserializeErrorKind::ParseBool(_) => {
                truth_value(cell).map(str::to_owned).context("it is neither true nor false")
            }
            DeserializeErrorKind::ParseFloat(_) => self.notation.real(cell).map(|x| x.to_string()),
            DeserializeErrorKind::ParseInt(_) => self.notation.count(cell).and_then(|count| {
                ensure!(count.fract() == 0.0, "it is not a whole number");
                changed(count.to_string(), "it is negative or too large")
            }),
            // Rust parses these, but they are no results.
            _ if cell.parse().is_ok_and(|number: f64| !number.is_finite()) => {
                Err(anyhow!("it is not a number"))
            }
            other => changed(cell.to_lowercase(), &other.to_string()),
        };
        let column = &self.header[at];
        let normal = normal.map_err(|cause| {
            anyhow!("line {line}, column {column}: cannot read {cell:?}: {cause}")
        })?;
        Ok(with_cell(row, at, &normal))
    }

    /// The column of an error that names none, such as an unknown keyword. Cells are read from the
    /// left, so it is the last one that changes the error when it is spoilt.
    fn culprit<R: Record>(&self, row: &StringRecord, error: &csv::Error) -> Option<usize> {
        let cause = |error: &csv::Error| match error.kind() {
            ErrorKind::Deserialize { err, .. } => Some(err.clone()),
            _ => None,
        };
        (0..self.header.len()).rev().find(|&at| {
            let spoilt = with_cell(row, at, "\0").deserialize::<R>(Some(&self.header)).err();
            spoilt.as_ref().and_then(cause) != cause(error)
        })
    }
}

fn with_cell(row: &StringRecord, at: usize, new: &str) -> StringRecord {
    row.iter().enumerate().map(|(column, cell)| if column == at { new } else { cell }).collect()
}

/// Finds the notation from the columns that hold only numbers, and removes from them any points that
/// mark thousands. The thesis's table numbers, such as 8.10, are names.
fn settle_notation(delimiter: u8, header: &StringRecord, rows: &mut [Row]) -> Notation {
    let cells = |at: usize| rows.iter().filter_map(move |row| row.cells.get(at));
    let is_numeric = |&at: &usize| {
        &header[at] != "table" && cells(at).all(|cell| cell.is_empty() || Notation::is_number(cell))
    };
    let numeric = Vec::from_iter((0..header.len()).filter(is_numeric));
    let notation = Notation::of(delimiter, numeric.iter().flat_map(|&at| cells(at)));
    for Row { cells, .. } in rows {
        for &at in &numeric {
            if let Some(cell) = cells.get(at).filter(|cell| notation.has_point_for_thousands(cell))
            {
                *cells = with_cell(cells, at, &cell.replace('.', ""));
            }
        }
    }
    notation
}

/// Our name for a column that a person may have retyped, as in `Ns per node`.
fn column_name(cell: &str) -> String {
    cell.to_lowercase().replace([' ', '-'], "_")
}

fn is_column_name(cell: &str) -> bool {
    let name = cell.trim().trim_matches('"');
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn truth_value(cell: &str) -> Option<&'static str> {
    let cell = cell.to_lowercase();
    let spelt = |(_, words): &(_, &str)| words.split_whitespace().any(|word| word == cell);
    TRUTH_VALUES.into_iter().find(spelt).map(|(value, _)| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Row {
        name: String,
        n: u64,
        mean: f64,
        agrees: bool,
        phase: Option<crate::Phase>,
    }

    impl Record for Row {
        const ADDED: &[&str] = &["phase"];
    }

    fn read(text: &str) -> Result<Vec<Row>> {
        Sheet::parse(text)?.rows()
    }

    #[test]
    fn cells_are_read_by_their_type() {
        let row =
            Row { name: "1,5".to_owned(), n: 1_000_000, mean: 0.1, agrees: true, phase: None };
        for text in [
            "name,n,mean,agrees\n\"1,5\",1000000,0.100000,true\n",
            "Run 7, again;;;\r\nName;N;Mean;Agrees\r\n1,5;1,00E+06;0,1;WAHR\r\n;;;\r\n",
            "Case,,Result,\nname,n,mean,agrees\n\"1,5\",\"1,000,000\",0.1,true\n",
            "sep=\t\ragrees\tmean\tn\tname\rTOSI\t,1\t1000000.0\t1,5",
        ] {
            assert_eq!(read(text).unwrap(), std::slice::from_ref(&row), "{text:?}");
        }
    }

    #[test]
    fn thousands_are_read_in_the_notation_of_the_other_rows() {
        for text in [
            "name,n,mean,agrees\na,\"1,000\",\"1,234\",true\nb,5,0.5,true\n",
            "name;n;mean;agrees\na;1.000;1.234;true\nb;5;0,5;true\n",
            "name;n;mean;agrees\na;1\u{a0}000;1\u{a0}234,00;true\n",
        ] {
            let row = &read(text).unwrap()[0];
            assert_eq!((row.n, row.mean), (1000, 1234.0), "{text:?}");
        }
    }

    #[test]
    fn keywords_may_have_capitals() {
        let phase = |cell| {
            read(&format!("name,n,mean,agrees,phase\nBuild,1,1,true,{cell}"))
                .map(|rows| (rows[0].name.clone(), rows[0].phase))
        };
        assert_eq!(phase("Build").unwrap(), ("Build".to_owned(), Some(crate::Phase::Build)));
        assert!(phase("built").unwrap_err().to_string().starts_with("line 2, column phase"));
    }

    #[test]
    fn an_error_names_the_line_in_the_file() {
        for end in ["\n", "\r\n", "\r"] {
            for (cells, cause) in [
                ("b,x,1,true", "line 7, column n: cannot read \"x\""),
                (
                    "b,10.000,1,true",
                    "line 7, column n: cannot read \"10.000\": it could mean 10 or",
                ),
                ("b,1.5,1,true", "line 7, column n: cannot read \"1.5\": it is not a whole"),
                ("b,\"1,2340\",1,true", "line 7, column n: cannot read \"1,2340\""),
                ("b,,1,true", "line 7, column n: cannot read \"\": the cell is empty"),
                ("b,1,\"1,234\",true", "line 7, column mean"),
                ("b,1,1,maybe", "line 7, column agrees"),
                ("b,1", "line 7 has 2 cells"),
            ] {
                let lines = ["", "name,n,mean,agrees", "\"two", "lines\",1,1,true", "", "", cells];
                let message = read(&lines.join(end)).unwrap_err().to_string();
                assert!(message.starts_with(cause), "{end:?}: {message}");
            }
        }
    }
}
