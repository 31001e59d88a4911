//! Where results and messages go.

pub mod folder;
pub mod lines;
pub mod table;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Writes a line on standard error. If that is closed, there is nobody to tell.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Standard output, buffered by size rather than by line. Flush it to see late errors.
pub fn stdout() -> BufWriter<Box<dyn Write + Send>> {
    BufWriter::with_capacity(1 << 16, unbuffered_stdout())
}

/// The standard handle searches all it is given for line ends, which takes longer than the fast
/// sampler takes to make a tree.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

/// Writes text on standard output.
pub fn print(text: impl Display) -> io::Result<()> {
    let mut out = stdout();
    write!(out, "{text}")?;
    out.flush()
}

/// A bar on standard error, if that is a terminal. It goes away when dropped.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed:>4}  {wide_msg}");
    ProgressBar::new(length)
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

/// A whole number with its thousands set off, for prose.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}
