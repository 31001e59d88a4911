//! Splitting CSV into cells, whether we wrote it, a person typed it or a spreadsheet saved it.

use csv::{ReaderBuilder, StringRecord};

/// How many rows are used to choose the delimiter.
const SAMPLE_ROWS: usize = 100;

/// A row with at least one cell that is not empty. Its cells are trimmed.
#[derive(Clone, Debug)]
pub struct Row {
    /// The line of the file on which it starts, from 1.
    pub line: usize,
    pub cells: StringRecord,
}

/// Splits text into rows. The delimiter, which is returned too, is the first of `delimiters` that
/// gives the most names. Names are counted because numbers may contain commas.
pub fn split(text: &str, delimiters: &[u8], is_name: fn(&str) -> bool) -> (u8, Vec<Row>) {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace('\u{a0}', " ");
    let names = |&delimiter: &u8| -> usize {
        let sample = rows(&text, delimiter).take(SAMPLE_ROWS);
        sample.map(|row| row.cells.iter().filter(|cell| is_name(cell)).count()).sum()
    };
    let delimiter = delimiters.iter().copied().rev().max_by_key(names).unwrap_or(b',');
    (delimiter, rows(&text, delimiter).collect())
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = ReaderBuilder::new();
    let reader = reader.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut line, mut counted) = (1, 0);
    // Reading cannot fail: the text is UTF-8 in memory, and rows may have any length.
    reader.from_reader(text.as_bytes()).into_records().flatten().filter_map(move |record| {
        // The reader's own position is that of any blank lines before the record.
        let start = record.position().map_or(counted, |position| position.byte() as usize);
        let start = text.len() - text[start..].trim_start_matches('\n').len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        // A run of spaces is one delimiter.
        let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
        let cells: StringRecord = cells.map(str::trim).collect();
        (!cells.as_slice().is_empty()).then_some(Row { line, cells })
    })
}
