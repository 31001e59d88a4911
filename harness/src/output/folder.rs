//! Writing a set of files so that none is damaged, and nothing of the user's is lost.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::draft::Draft;
use super::ledger::{self, Ledger, Standing};
use super::streams::tell;

/// A file's name and its whole content.
pub type File = (String, String);

/// A folder that was writable when it was opened.
pub struct Folder {
    path: PathBuf,
    ledger: Ledger,
}

/// Whether a file may be a draft of the first release, which gave them no mark of their own.
fn is_old_draft(name: &str) -> bool {
    let rest = name.strip_prefix(".rantree-");
    rest.is_some_and(|rest| {
        rest.len() == 6 && rest.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

impl Folder {
    /// Makes the folder if need be, and tries it, so that a refusal comes before the long work. It is
    /// refused if one of `names` is taken by a file that we did not write, or that was changed since.
    pub fn open<'a>(path: &Path, names: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let tried = fs::create_dir_all(path).and_then(|()| Draft::of(&path.join(ledger::NAME)));
        tried.with_context(|| {
            format!("cannot write into the folder {}; choose another", path.display())
        })?;
        let folder = Self { path: path.to_owned(), ledger: Ledger::of(path) };
        let mut taken = Vec::new();
        for name in names {
            let file = path.join(name);
            match folder
                .standing(name)
                .with_context(|| format!("cannot replace {}", file.display()))?
            {
                Standing::Foreign => {
                    taken.push(format!("{}, which rantree did not write", file.display()))
                }
                Standing::Edited => taken
                    .push(format!("{}, which was changed after rantree wrote it", file.display())),
                Standing::Ours | Standing::Unproven => {}
            }
        }
        ensure!(
            taken.is_empty(),
            "this would replace {}; move {}, or choose another folder",
            taken.join(", and "),
            if taken.len() == 1 { "it" } else { "them" }
        );
        Ok(folder)
    }

    /// What a file holds; nothing if it is not there.
    fn content(&self, name: &str) -> io::Result<Vec<u8>> {
        let path = self.path.join(name);
        match fs::metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            Ok(found) if !found.is_file() => {
                Err(io::Error::other("a folder or a device has that name"))
            }
            _ => fs::read(path),
        }
    }

    fn standing(&self, name: &str) -> io::Result<Standing> {
        Ok(self.ledger.standing(name, &self.content(name)?))
    }

    fn draft(&self, name: &str, content: &str) -> Result<Draft> {
        let path = self.path.join(name);
        let written = Draft::of(&path).and_then(|draft| {
            draft.file().write_all(content.as_bytes())?;
            Ok(draft)
        });
        written.with_context(|| format!("cannot write {}", path.display()))
    }

    fn save_ledger(&self) -> Result<()> {
        Ok(self.draft(ledger::NAME, &self.ledger.to_string())?.put_in_place()?)
    }

    /// Copies into a new subfolder what is about to go and is not known to be ours: the files of a
    /// release that kept no ledger, and any that were changed while we worked.
    fn keep_what_may_be_lost(&self, files: &[File]) -> io::Result<()> {
        let mut kept = Vec::new();
        for (name, new) in files {
            if self.standing(name)? != Standing::Ours && self.content(name)? != new.as_bytes() {
                kept.push(name.clone());
            }
        }
        let names = fs::read_dir(&self.path)?
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let drafts = Vec::from_iter(names.filter(|name| is_old_draft(name)));
        if kept.is_empty() && drafts.is_empty() {
            return Ok(());
        }
        let mut folders = (1..).map(|number| self.path.join(format!("replaced-{number}")));
        let folder =
            folders.find(|folder| folder.symlink_metadata().is_err()).expect("numbers do not end");
        fs::create_dir(&folder)?;
        for name in &kept {
            fs::copy(self.path.join(name), folder.join(name))?;
        }
        for name in &drafts {
            fs::rename(self.path.join(name), folder.join(name))?;
        }
        tell(format_args!(
            "note: some old files may hold changes of yours, so they are kept in {}; delete it if they do not",
            folder.display()
        ));
        Ok(())
    }

    /// Writes every file whole under a passing name, and only then renames them all.
    pub fn replace(mut self, files: &[File]) -> Result<()> {
        let drafts = files.iter().map(|(name, content)| self.draft(name, content));
        let drafts: Vec<Draft> = drafts.collect::<Result<_>>()?;
        self.keep_what_may_be_lost(files).with_context(|| {
            format!("cannot keep a copy of the old files in {}", self.path.display())
        })?;
        // While the files change, the ledger has both versions, so an interruption disowns neither.
        files.iter().for_each(|(name, content)| self.ledger.add(name, content.as_bytes()));
        self.save_ledger()?;
        for (draft, (name, _)) in drafts.into_iter().zip(files) {
            draft
                .put_in_place()
                .with_context(|| format!("cannot write {}", self.path.join(name).display()))?;
        }
        files.iter().for_each(|(name, content)| self.ledger.replace(name, content.as_bytes()));
        self.save_ledger()
    }
}
