//! Reading users' files.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::Args;
use rantree::Tree;
use rantree::formats::{Format, ReadError, Reader};

use crate::args;
use crate::output::{progress, tell};

/// Standard input, with a word of warning if that is the keyboard.
pub fn stdin() -> impl Read {
    if io::stdin().is_terminal() {
        progress::hide();
        tell("reading from the terminal; end with Ctrl-D");
    }
    io::stdin().lock()
}

/// A file of trees.
#[derive(Args, Debug)]
pub struct TreeFile {
    /// The trees [default: standard input]
    file: Option<PathBuf>,
    /// Their format; bit and number codes need it [default: told from the content]
    #[arg(long, value_name = "FORMAT", value_parser = args::format(Format::readable()), ignore_case = true)]
    from: Option<Format>,
}

impl TreeFile {
    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != "-")
    }

    /// The name in results. It is still a path to the file, but one that no spreadsheet takes for
    /// a formula.
    pub fn name(&self) -> String {
        let name = self.path().map_or("stdin".to_owned(), |path| path.display().to_string());
        if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("./{name}") } else { name }
    }

    /// Streams the trees to `take`, with their format as far as it is known.
    pub fn for_each(
        &self,
        mut take: impl FnMut(&Tree, Option<Format>) -> Result<()>,
    ) -> Result<()> {
        let explain = |error: ReadError| {
            let remedy = if matches!(error, ReadError::UnknownFormat { .. }) {
                "; name the format with --from"
            } else {
                ""
            };
            anyhow!("{}: {error}{remedy}", self.name())
        };
        let mut reader = match self.path() {
            Some(path) => Reader::new(
                File::open(path).with_context(|| format!("cannot open {}", path.display()))?,
                self.from,
            ),
            None => Reader::new(stdin(), self.from),
        }
        .map_err(explain)?;
        let mut number = 0_u64;
        while let Some(tree) = reader.next().transpose().map_err(explain)? {
            number += 1;
            take(&tree, reader.format())
                .with_context(|| format!("{}, tree {number}", self.name()))?;
        }
        Ok(())
    }
}
