//! Reading a folder of results.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rantree::formats;
use rantree_report::Results;

use crate::output::print_message;

/// The most that is read of a weights or results file.
const MAX_TEXT_BYTES: u64 = 256 << 20;

/// A whole file as text. Text that is not Unicode is read as Windows-1252, with a note. Spreadsheets
/// save in that encoding, and a wrong guess can affect only names.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    formats::decode(File::open(path)?)?.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_TEXT_BYTES,
        "it is past the limit of {} MiB",
        MAX_TEXT_BYTES >> 20
    );
    if str::from_utf8(&bytes).is_err() {
        print_message(format_args!(
            "note: {} is not UTF-8, so it is read as Windows-1252",
            path.display()
        ));
    }
    let old = |bytes| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
    Ok(bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), old(chunk.invalid())]).collect())
}

/// A folder's CSV files, by name.
pub fn csv_files(folder: &Path) -> Result<BTreeMap<String, String>> {
    let cannot_read = |path: &Path| format!("cannot read {}", path.display());
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).with_context(|| cannot_read(folder))? {
        let (name, path) =
            entry.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))?;
        if name.to_lowercase().ends_with(".csv") && !name.starts_with('.') {
            files.insert(name, read_text(&path).with_context(|| cannot_read(&path))?);
        }
    }
    Ok(files)
}

/// What the files hold, with a note for each that holds no results.
pub fn parse(files: &BTreeMap<String, String>) -> Result<Results> {
    let results = Results::from_files(files)?;
    for name in results.skipped() {
        print_message(format_args!(
            "note: skipped {name}, which is not the output of one of our commands"
        ));
    }
    Ok(results)
}
