//! Several SVG drawings as one document.

use std::io::{self, ErrorKind, Write};

/// The least and the most pixels for a side of a cell.
const CELL_PIXELS: (u64, u64) = (120, 800);

/// The widest sheet, in pixels.
const MAX_WIDTH: u64 = 1600;

/// Takes the text that [`Format::Svg`](crate::Format::Svg) writes for any number of trees, in
/// pieces of any size, and makes it one document with the drawings in rows. A single drawing
/// passes unchanged.
///
/// # Example
/// ```
/// use rantree_formats::{Format, Sheet};
///
/// let mut sheet = Sheet::new(Vec::new(), Some(2));
/// for word in ["(())", "()()"] {
///     Format::Svg.write(&word.parse()?, &mut sheet)?;
/// }
/// assert!(sheet.finish()?.ends_with(b"</svg>\n</svg>\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Sheet<W> {
    out: W,
    trees: Option<u64>,
    /// Text that has not been placed yet.
    held: Vec<u8>,
    placed: u64,
    /// The side of a cell, which follows the first drawing's size.
    cell: Option<u64>,
}

impl<W: Write> Sheet<W> {
    /// A sheet for this many `trees`. A document starts with its size, so without their number all
    /// drawings are held until [`finish`](Self::finish).
    pub fn new(out: W, trees: Option<u64>) -> Self {
        Self { out, trees, held: Vec::new(), placed: 0, cell: None }
    }

    /// Ends the document, and gives back the output.
    pub fn finish(mut self) -> io::Result<W> {
        let lines = memchr::memchr_iter(b'\n', &self.held).count() as u64;
        self.place_held(self.trees.unwrap_or(lines))?;
        if !self.held.is_empty() {
            return Err(misuse("the last drawing is incomplete"));
        } else if self.cell.is_some() {
            self.out.write_all(b"</svg>\n")?;
        }
        self.out.flush().map(|()| self.out)
    }

    fn place_held(&mut self, trees: u64) -> io::Result<()> {
        let mut held = std::mem::take(&mut self.held);
        let end = memchr::memrchr(b'\n', &held).map_or(0, |last| last + 1);
        for drawing in held[..end].split_inclusive(|&byte| byte == b'\n') {
            self.place(drawing, trees)?;
        }
        held.drain(..end);
        self.held = held;
        Ok(())
    }

    fn place(&mut self, drawing: &[u8], trees: u64) -> io::Result<()> {
        let index = self.placed;
        self.placed += 1;
        if index == trees {
            return Err(misuse("more drawings than the sheet was made for"));
        } else if trees == 1 {
            return self.out.write_all(drawing);
        }
        let (width, height, rest) =
            size_of(drawing).ok_or_else(|| misuse("this is not a drawing"))?;
        let is_first = self.cell.is_none();
        let cell = *self.cell.get_or_insert(width.max(height).clamp(CELL_PIXELS.0, CELL_PIXELS.1));
        let columns = ((trees - 1).isqrt() + 1).min(MAX_WIDTH / cell);
        if is_first {
            let (width, height) = (cell * columns, cell.saturating_mul(trees.div_ceil(columns)));
            write!(
                self.out,
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
            )?;
            writeln!(self.out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
        }
        // A drawing that is larger than its cell shrinks to fit.
        let (width, height) = (width.min(cell), height.min(cell));
        let (x, y) = (index % columns * cell + (cell - width) / 2, index / columns * cell);
        write!(
            self.out,
            r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="xMidYMin""#
        )?;
        self.out.write_all(rest)
    }
}

fn misuse(cause: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, cause)
}

/// A drawing's width and height, and its text after them.
fn size_of(drawing: &[u8]) -> Option<(u64, u64, &[u8])> {
    // The attributes are xmlns, width and height, in this order.
    let mut parts = drawing.strip_prefix(b"<svg ")?.splitn(7, |&byte| byte == b'"');
    let mut number = |skipped| str::from_utf8(parts.nth(skipped)?).ok()?.parse().ok();
    Some((number(3)?, number(1)?, parts.next()?))
}

impl<W: Write> Write for Sheet<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.held.try_reserve(text.len()).map_err(|_| ErrorKind::OutOfMemory)?;
        self.held.extend_from_slice(text);
        if let Some(trees) = self.trees.filter(|_| text.contains(&b'\n')) {
            self.place_held(trees)?;
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
