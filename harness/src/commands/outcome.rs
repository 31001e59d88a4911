//! How a command ended.

use anyhow::Result;

use crate::output::is_closed_pipe;

/// How a command ended, if there was no error.
pub enum Outcome {
    Fine,
    /// Not uniform, or a published figure not reproduced.
    Negative,
}

impl Outcome {
    /// The outcome of a verdict. A negative one counts even if the output pipe was closed.
    pub fn of(passed: bool, printed: Result<()>) -> Result<Self> {
        match printed {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => Ok(if passed { Self::Fine } else { Self::Negative }),
        }
    }
}
