//! Numbers as spreadsheets write them, with a decimal point or comma and with separators for thousands.

use anyhow::{Context, Result, bail};

/// Besides the point or comma that is not the decimal mark, these may separate thousands.
const SEPARATORS: [char; 6] = [' ', '\u{2009}', '\u{202f}', '\'', '’', '_'];

/// The number, if the cell is one when `mark` is the decimal mark.
fn with_mark(cell: &str, mark: char) -> Option<f64> {
    let (sign, digits) = cell.strip_prefix(['-', '−']).map_or(("", cell), |digits| ("-", digits));
    let (whole, fraction) = digits.split_once(mark).unzip();
    let whole = whole.unwrap_or(digits);
    let is_separator = |sign| sign == '.' || sign == ',' || SEPARATORS.contains(&sign);
    let groups = Vec::from_iter(whole.split(is_separator));
    if let [first, middle @ .., last] = &groups[..] {
        // In India the groups before the last have two digits.
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|group| (2..=3).contains(&group.len()))
            && last.len() == 3
            && groups.concat().bytes().all(|digit| digit.is_ascii_digit());
        is_grouped.then_some(())?;
    }
    let fraction = fraction.map(|fraction| format!(".{fraction}")).unwrap_or_default();
    let number = format!("{sign}{}{fraction}", groups.concat()).replace('−', "-");
    number.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The cell as a number with a decimal point, and as one with a decimal comma.
fn readings(cell: &str) -> [Option<f64>; 2] {
    ['.', ','].map(|mark| with_mark(cell, mark))
}

/// What is known of how a file writes numbers. It decides whether `1,000` is one or a thousand.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    delimiter: u8,
    /// The decimal mark, if some of the file's numbers show it and none contradicts them.
    mark: Option<char>,
}

impl Notation {
    /// For a number with nothing else to go by.
    pub const UNKNOWN: Self = Self { delimiter: b'\t', mark: None };

    /// The notation of a file with this delimiter between cells, and these numbers.
    pub fn of<'a>(delimiter: u8, numbers: impl Iterator<Item = &'a str>) -> Self {
        let mut marks = numbers.filter_map(|cell| match readings(cell) {
            [Some(_), None] => Some('.'),
            [None, Some(_)] => Some(','),
            _ => None,
        });
        let mark = marks.next().filter(|&first| marks.all(|mark| mark == first));
        Self { delimiter, mark }
    }

    pub fn is_number(cell: &str) -> bool {
        readings(cell) != [None, None]
    }

    /// Whether a cell such as `1.000` marks thousands, though Rust would parse it as a fraction.
    pub fn has_point_for_thousands(self, cell: &str) -> bool {
        self.mark == Some(',') && cell.contains('.') && with_mark(cell, ',').is_some()
    }

    /// A number that may have a fraction. Semicolons between cells suggest a decimal comma.
    pub fn real(self, cell: &str) -> Result<f64> {
        read(cell, self.mark.or((self.delimiter == b';').then_some(',')))
    }

    /// A count, so that `1,500` has only one reading. Commas between cells suggest a decimal point.
    pub fn count(self, cell: &str) -> Result<f64> {
        let thousands = if cell.contains(',') { '.' } else { ',' };
        let is_thousands = match self.mark {
            Some(mark) => mark == thousands,
            None => !cell.ends_with("000") || (self.delimiter == b',' && thousands == '.'),
        };
        read(cell, is_thousands.then_some(thousands))
    }
}

/// `mark` is used only if the cell has two readings.
fn read(cell: &str, mark: Option<char>) -> Result<f64> {
    match (readings(cell), mark) {
        ([Some(point), Some(comma)], None) if point != comma => {
            let (small, large) = (point.min(comma), point.max(comma));
            bail!("it could mean {small} or {large}; save the numbers without thousands separators")
        }
        ([_, Some(comma)], Some(',')) => Ok(comma),
        ([point, comma], _) => point.or(comma).context("it is not a number"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_with_one_reading_needs_no_context() {
        for cell in ["1,234.5", "1.234,5", "1 234,5", "1\u{202f}234,5", "1'234.5", "1,2345E+03"] {
            assert_eq!(Notation::UNKNOWN.real(cell).unwrap(), 1234.5, "{cell}");
        }
        for cell in ["1,000,000", "1.000.000", "10,00,000", "1 000 000", "1,000,000.00", "1E6"] {
            assert_eq!(Notation::UNKNOWN.count(cell).unwrap(), 1e6, "{cell}");
        }
        assert_eq!(Notation::UNKNOWN.real("−0,125").unwrap(), -0.125);
        for cell in ["", "1,2,3", "1.5.2026", "12,34.5", "1 2", "###", "NaN", "inf", "1e999", "--1"]
        {
            assert!(!Notation::is_number(cell), "{cell}");
        }
    }

    #[test]
    fn the_other_numbers_decide_between_two_readings() {
        for (delimiter, others, cell, real, count) in [
            (b',', "2.5", "1,000", Some(1000.0), Some(1000.0)),
            (b';', "2.5", "1,000", Some(1000.0), Some(1000.0)),
            (b';', "2,5", "1.000", Some(1000.0), Some(1000.0)),
            (b',', "2,5", "1,000", Some(1.0), None),
            (b',', "7", "1,000", None, Some(1000.0)),
            (b';', "7", "1,000", Some(1.0), None),
            (b'\t', "7", "1,000", None, None),
            (b'\t', "7", "1,500", None, Some(1500.0)),
            (b'\t', "2.5 2,5", "1,000", None, None),
        ] {
            let notation = Notation::of(delimiter, others.split(' '));
            let read = (notation.real(cell).ok(), notation.count(cell).ok());
            assert_eq!(read, (real, count), "{cell} in {notation:?}");
        }
    }
}
