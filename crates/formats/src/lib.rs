//! Trees in and out: 13 codes, other tools' formats, and drawings.
//!
//! Reading and writing take linear time and never recurse. [`Reader`] streams trees from files as
//! people really have them; [`Format`] writes them, and converts single trees to and from text.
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
mod draw;
mod edges;
mod footprint;
mod format;
mod labels;
mod read;
mod write;

pub use draw::{MAX_DRAWN_NODES, Sheet};
pub use footprint::Footprint;
pub use format::{Format, UnknownFormat};
pub use labels::{Labels, UnknownLabels};
pub use read::{MAX_LINE_BYTES, ReadError, ReadOptions, Reader, decode};
pub use write::{MAX_HEAP_HEIGHT, WriteError};
