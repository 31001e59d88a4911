//! Writing a set of files so that an interruption damages none.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// A file's name and its whole content.
pub type File = (String, String);

/// A folder that was writable when it was opened.
pub struct Folder(PathBuf);

impl Folder {
    /// Makes the folder if need be, and tries it, so that a refusal comes before the long work.
    pub fn open(path: &Path) -> Result<Self> {
        let folder = Self(path.to_owned());
        let tried = fs::create_dir_all(path).and_then(|()| folder.draft());
        tried.with_context(|| {
            format!("cannot write into the folder {}; choose another", path.display())
        })?;
        Ok(folder)
    }

    fn draft(&self) -> std::io::Result<NamedTempFile> {
        // Created as any other file is, rather than private to its owner.
        tempfile::Builder::new()
            .prefix(".rantree-")
            .make_in(&self.0, |path| fs::File::create_new(path))
    }

    /// Writes every file whole under a passing name, and only then renames them all.
    pub fn replace(&self, files: &[File]) -> Result<()> {
        let mut drafts = Vec::new();
        for (name, content) in files {
            let path = self.0.join(name);
            ensure!(!path.is_dir(), "cannot write {}: a folder has that name", path.display());
            let written = self.draft().and_then(|mut draft| {
                draft.write_all(content.as_bytes())?;
                draft.as_file().sync_all()?;
                Ok(draft)
            });
            drafts
                .push((written.with_context(|| format!("cannot write {}", path.display()))?, path));
        }
        for (draft, path) in drafts {
            draft
                .persist(&path)
                .map_err(|failure| failure.error)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(())
    }
}

/// Refuses a folder in which the report would replace a document that somebody else wrote.
pub fn check_replaceable(folder: &Path) -> Result<()> {
    for path in [rantree_report::README, rantree_report::PAGE].map(|name| folder.join(name)) {
        let is_foreign = std::fs::read(&path).is_ok_and(|bytes| {
            !bytes.is_empty()
                && !String::from_utf8_lossy(&bytes).contains(rantree_report::SIGNATURE)
        });
        ensure!(
            !is_foreign,
            "the report would replace {}, which rantree did not write; move it, or choose another folder",
            path.display()
        );
    }
    Ok(())
}
