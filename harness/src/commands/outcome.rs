//! How a command ended.

use anyhow::Result;

use crate::output::is_closed_pipe;

/// How a command ended, if it ran to its end.
pub enum Outcome {
    Fine,
    /// Not uniform, or a published figure not reproduced.
    Negative,
}

impl Outcome {
    /// The outcome of a verdict. A negative one stands even if its reader has gone away.
    pub fn of(passed: bool, printed: Result<()>) -> Result<Self> {
        match printed {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => Ok(if passed { Self::Fine } else { Self::Negative }),
        }
    }
}
