//! Reading typed rows from a CSV file, as we wrote it or as a spreadsheet saved it again.

use anyhow::{Result, bail, ensure};
use csv::{DeserializeErrorKind, ErrorKind, StringRecord};
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

use super::spreadsheet::{self, Row, could_be_thousands};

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
    delimiter: u8,
    is_blank: bool,
    header: StringRecord,
    rows: Vec<Row>,
}

impl Sheet {
    /// Reads cells separated by commas, semicolons or tabs. Titles above the header are skipped.
    pub fn parse(text: &str) -> Result<Self> {
        let (delimiter, rows) = spreadsheet::split(text, b",\t;", is_column_name);
        let is_title = |row: &Row| row.cells.iter().filter(|cell| is_column_name(cell)).count() < 2;
        let mut rows = rows.into_iter().skip_while(is_title);
        let header = rows.next().map(|row| row.cells.iter().map(str::to_lowercase).collect());
        Ok(Self {
            delimiter,
            is_blank: text.trim_start_matches('\u{feff}').trim().is_empty(),
            header: header.unwrap_or_default(),
            rows: rows.collect(),
        })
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

    /// The rows as records. Columns that the record does not have are ignored.
    pub fn rows<R: Record>(&self) -> Result<Vec<R>> {
        ensure!(!self.header.is_empty(), "it holds no table");
        match &Vec::from_iter(R::columns().into_iter().filter(|column| !self.has(column)))[..] {
            [] => ensure!(!self.rows.is_empty(), "it has a header and no rows"),
            [column] => bail!("the column {column} is missing"),
            columns => bail!("the columns {} are missing", columns.join(", ")),
        }
        // Runs that were appended to one file repeat its header.
        let rows = self.rows.iter().filter(|row| row.cells != self.header);
        rows.map(|row| self.read(row.line, row.cells.clone())).collect()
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
                Err(error) => row = self.normalise(line, &row, error)?,
            }
        }
    }

    /// Rewrites the cell that `error` is about, if it is in a spreadsheet's notation. This waits for
    /// the error, since only the field's type distinguishes a number from a name that looks like one.
    fn normalise(
        &self,
        line: usize,
        row: &StringRecord,
        error: csv::Error,
    ) -> Result<StringRecord> {
        let ErrorKind::Deserialize { err, .. } = error.kind() else { return Err(error.into()) };
        // An unknown keyword is quoted in the message, which names no column.
        let message = err.kind().to_string();
        let keyword = message
            .strip_prefix("unknown variant `")
            .and_then(|rest| Some(rest.rsplit_once("`, expected")?.0));
        let quoted = || row.iter().position(|cell| Some(cell) == keyword && !cell.is_empty());
        let Some(at) = err.field().map(|at| at as usize).or_else(quoted) else {
            bail!("line {line}: {message}")
        };
        let cell = &row[at];
        let normal = match err.kind() {
            DeserializeErrorKind::ParseBool(_) => truth_value(cell).map(str::to_owned),
            DeserializeErrorKind::ParseFloat(_) => {
                self.number(cell).map(|number| number.to_string())
            }
            // 10.000 is ten to some, and ten thousand to others.
            DeserializeErrorKind::ParseInt(_) if could_be_thousands(cell) => None,
            DeserializeErrorKind::ParseInt(_) => self.number(cell).map(|number| number.to_string()),
            _ => keyword.map(str::to_lowercase),
        };
        let Some(normal) = normal.filter(|normal| normal != cell) else {
            bail!("line {line}, column {}: cannot read {cell:?}: {}", &self.header[at], err.kind())
        };
        Ok(row.iter().enumerate().map(|(i, cell)| if i == at { &normal } else { cell }).collect())
    }

    /// A number with a decimal comma or an exponent. Where commas separate the cells, a comma before
    /// three digits may as well mark thousands.
    fn number(&self, cell: &str) -> Option<f64> {
        let is_clear = self.delimiter != b',' || !could_be_thousands(cell);
        cell.replace(',', ".").replace('−', "-").parse().ok().filter(|_| is_clear)
    }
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
            "sep=\t\ragrees\tmean\tn\tname\rTOSI\t,1\t1000000.0\t1,5",
        ] {
            assert_eq!(read(text).unwrap(), std::slice::from_ref(&row), "{text:?}");
        }
    }

    #[test]
    fn keywords_may_have_capitals() {
        let phase = |cell| {
            read(&format!("name,n,mean,agrees,phase\na,1,1,true,{cell}")).map(|rows| rows[0].phase)
        };
        assert_eq!(phase("Build").unwrap(), Some(crate::Phase::Build));
        assert!(phase("built").unwrap_err().to_string().starts_with("line 2, column phase"));
    }

    #[test]
    fn an_error_names_the_line_in_the_file() {
        for end in ["\n", "\r\n", "\r"] {
            for (cells, cause) in [
                ("b,x,1,true", "line 7, column n: cannot read \"x\""),
                ("b,10.000,1,true", "line 7, column n: cannot read \"10.000\""),
                ("b,1.5,1,true", "line 7, column n"),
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
