//! Writing a file under no name or a temporary one, and putting it in place only when it is complete.
//!
//! No run removes another's temporary file. Neither a lock nor a process number can prove that its
//! owner has ended, since a folder may be shared between machines.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::system::{cleanup, files};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that is being written. Dropping it leaves things as they were.
pub struct TemporaryFile {
    file: File,
    /// `None` while it has no name. Then it vanishes with the process, even after `kill -9`.
    name: Option<TempPath>,
    target: PathBuf,
}

/// The file that a path leads to through symbolic links, which need not exist yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(link) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(link);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|&folder| folder != "").unwrap_or(Path::new("."))
}

/// Has `create` make a file under a new name beside `target`.
fn beside<T>(
    target: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let file =
        tempfile::Builder::new().prefix(".rantree-new-").make_in(folder_of(target), create)?;
    cleanup::watch_temporary(file.path());
    Ok(file)
}

/// Copies `new` into `old`, which stays the same file. It is made longer first, so that a full disk
/// shows before any of its content is overwritten.
fn overwrite(mut old: &File, mut new: &File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |start: u64, end: u64| {
        new.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut new.take(end.saturating_sub(start)), &mut old)?;
        old.sync_all()
    };
    if let Err(error) = copy(old_length, new_length) {
        return old.set_len(old_length).and(Err(error));
    }
    copy(0, old_length)?;
    old.set_len(new_length)?;
    old.sync_all()
}

impl TemporaryFile {
    /// Starts a file that will take the place of `path`. If that is a symbolic link, the link stays
    /// and its target is replaced.
    pub fn of(path: &Path) -> io::Result<Self> {
        let target = followed(path)?;
        if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("that is the name of a folder"));
        }
        // Any other fault of the name, such as its length, should show before the long work.
        let exists = target.try_exists()?;
        if let Some(file) = files::create_unnamed(folder_of(&target)) {
            return Ok(Self { file, name: None, target });
        }
        cleanup::on_signals();
        // Created as any other file is, rather than private to its owner.
        let (file, name) = match beside(&target, |path| File::create_new(path)) {
            Ok(named) => {
                // If the old file is private, the new one must not be readable in the meantime.
                let _ = fs::metadata(&target)
                    .and_then(|old| named.as_file().set_permissions(old.permissions()));
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
            // The folder takes no new file, but the old one may still be writable.
            Err(_) if exists => (tempfile::tempfile()?, None),
            Err(error) => return Err(error),
        };
        Ok(Self { file, name, target })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Replaces the target in one step, if that changes nothing about it but its content.
    fn rename(&mut self) -> io::Result<()> {
        if self.target.exists() {
            files::copy_attributes(&self.target, &self.file)?;
        }
        self.file.sync_all()?;
        let name = match self.name.take() {
            Some(name) => name,
            None => beside(&self.target, |path| files::link(&self.file, path))?.into_temp_path(),
        };
        Ok(name.persist(&self.target)?)
    }

    /// Puts the finished file in place. Where renaming cannot do what a shell's `>` does, as for a
    /// file that is bind-mounted or has a second hard link, the content is copied instead.
    pub fn commit(mut self) -> io::Result<()> {
        cleanup::uninterrupted(|| {
            self.rename().or_else(|_| {
                let old =
                    File::options().write(true).create(true).truncate(false).open(&self.target);
                overwrite(&old?, &self.file)
            })
        })
    }
}
