//! A report without its markup. All its strings are plain text.

/// The names of all plots that a report may have.
pub const PLOTS: &[&str] = &[
    "cost.svg",
    "cost-by-kind.svg",
    "time.svg",
    "time-with-build.svg",
    "chi-square.svg",
    "rank-frequencies.svg",
    "cost-and-time.svg",
    "counts-and-time.svg",
];

/// A comment in both documents, which marks them as ours.
pub const SIGNATURE: &str = "<!-- Written by `rantree report` from the CSV files beside it. -->";

#[derive(Default)]
pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Section(String),
    Paragraph(String),
    /// A list. Each item has a sentence in bold, and the rest.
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
    /// The thesis's number for it.
    pub number: Option<&'static str>,
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// Why our figure differs from a published one.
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
    /// Whether a column holds numbers, and so is right-aligned.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.get(column).is_some_and(|cell| cell.is_number))
    }
}

impl Document {
    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// Adds a list, if it has any items.
    pub fn points(&mut self, points: impl IntoIterator<Item = (String, String)>) {
        let points: Vec<_> = points.into_iter().collect();
        if !points.is_empty() {
            self.blocks.push(Block::Points(points));
        }
    }

    /// Adds a table, if it has any rows. Cells past the header's end are left out.
    pub fn table(
        &mut self,
        caption: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) {
        self.numbered_table(None, caption, header, rows);
    }

    /// [`table`](Self::table) for one of the thesis's, whose caption starts with its number.
    pub fn numbered_table(
        &mut self,
        number: Option<&'static str>,
        title: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) {
        let header = Vec::from_iter(header.into_iter().map(|name| name.to_string()));
        let cut = |mut row: Vec<Cell>| {
            row.truncate(header.len());
            row
        };
        let table = Table {
            number,
            caption: number.map(|number| format!("Table {number}: ")).unwrap_or_default()
                + &title.into(),
            rows: rows.into_iter().map(cut).collect(),
            header,
        };
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    /// Adds a plot, if there was anything to draw.
    pub fn plot(&mut self, file: &'static str, caption: impl Into<String>, svg: Option<String>) {
        debug_assert!(PLOTS.contains(&file));
        self.blocks.extend(svg.map(|svg| Block::Plot(Plot { file, caption: caption.into(), svg })));
    }
}
