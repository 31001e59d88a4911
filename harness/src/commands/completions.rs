//! `rantree completions`

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;

use crate::output::print;

/// Write a completion script for a shell
#[derive(Args, Debug)]
#[command(after_help = "Example:
  source <(rantree completions bash)")]
pub struct Completions {
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut program: Command) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "rantree", &mut script);
        Ok(print(String::from_utf8(script)?)?)
    }
}
