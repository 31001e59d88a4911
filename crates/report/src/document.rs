//! A report apart from its markup. All its strings are plain text.

/// In both files, so that we replace only our own.
pub const SIGNATURE: &str = "<!-- Written by `rantree report` from the CSV files beside it. -->";

#[derive(Default)]
pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Section(String),
    Paragraph(String),
    /// Each with a lead that stands out, and the rest.
    Points(Vec<(String, String)>),
    Table(Table),
    Plot(Plot),
}

pub struct Plot {
    pub file: &'static str,
    pub caption: String,
    pub svg: String,
}

pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// How our figure stands to a published one that it differs from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Erratum,
    Disagrees,
}

impl Mark {
    pub fn sign(self) -> &'static str {
        if self == Self::Erratum { "†" } else { "✗" }
    }
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub is_number: bool,
    pub published: Option<String>,
    pub mark: Option<Mark>,
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }

    pub fn number(text: impl ToString) -> Self {
        Self { is_number: true, ..Self::text(text) }
    }

    pub fn count(count: u64) -> Self {
        Self::number(rantree_lab::records::grouped(count))
    }

    pub fn fixed(number: f64, decimals: usize) -> Self {
        Self::number(format!("{number:.decimals$}"))
    }

    pub fn beside(self, published: Option<String>) -> Self {
        Self { published, ..self }
    }

    pub fn marked(self, mark: Option<Mark>) -> Self {
        Self { mark, ..self }
    }
}

impl Table {
    /// Whether a column holds numbers, and so stands to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.get(column).is_some_and(|cell| cell.is_number))
    }
}

impl Document {
    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// Adds a list of leads with their rests, if there are any.
    pub fn points(&mut self, points: impl IntoIterator<Item = (String, String)>) {
        let points: Vec<_> = points.into_iter().collect();
        if !points.is_empty() {
            self.blocks.push(Block::Points(points));
        }
    }

    /// Adds a table, if it has any rows.
    pub fn table(
        &mut self,
        caption: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) {
        let table = Table {
            caption: caption.into(),
            header: header.into_iter().map(|name| name.to_string()).collect(),
            rows: rows.into_iter().collect(),
        };
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    /// Adds a plot, if there was anything to draw.
    pub fn plot(&mut self, file: &'static str, caption: impl Into<String>, svg: Option<String>) {
        self.blocks.extend(svg.map(|svg| Block::Plot(Plot { file, caption: caption.into(), svg })));
    }
}
