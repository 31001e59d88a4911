//! Reading and writing binary trees: as codes, in other tools' formats, and as drawings.
//!
//! Reading and writing take linear time and never recurse. [`Reader`] streams trees from a file or
//! pipe, and detects their format. [`Format`] writes trees, and parses or renders a single one.
//!
//! Reading has five layers, each of which uses only those before it: `text`, the `exact` formats,
//! the `containers` around trees, the `terms` that programs print, and `detect`. Only the last two guess.
//!
//! # Example
//! ```
//! use rantree_formats::{Format, Reader};
//!
//! let tree = Format::Newick.parse("(('x (y)':0.5,b),c);")?;
//! assert_eq!(Format::LevelOrder.render(&tree)?, "[1,2]");
//!
//! let file = "# two trees\r\n[4, 8, None, 1]\r\n[7]\r\n".as_bytes();
//! let trees = Reader::new(file, None)?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(trees[0].to_string(), "((()))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod codes;
mod containers;
mod detect;
mod error;
mod exact;
mod format;
mod interpretation;
mod keys;
mod labels;
mod leaves;
mod options;
mod parser;
mod printing;
mod reader;
mod rooted;
mod sheet;
mod terms;
mod text;
mod write;

pub use containers::{MAX_LINE_BYTES, decode};
pub use error::ReadError;
pub use exact::UnknownFormat;
pub use format::Format;
pub use interpretation::Interpretation;
pub use keys::{KeyRangeError, Keys};
pub use labels::{Labels, UnknownLabels, label_source};
pub use leaves::drop_leaves;
pub use options::ReadOptions;
pub use printing::{MAX_DRAWN_NODES, MAX_HEAP_HEIGHT, WriteError};
pub use reader::Reader;
pub use rooted::RootedTree;
pub use sheet::Sheet;
pub use write::{Footprint, WriteOptions};
