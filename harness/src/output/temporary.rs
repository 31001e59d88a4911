//! Writing a file whole under a temporary name, and then renaming it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const PREFIX: &str = ".rantree-draft-";

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that is being written. Dropping it leaves things as they were.
pub struct TemporaryFile {
    file: NamedTempFile,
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
    Err(io::Error::other("its symbolic links run in a circle"))
}

/// Removes the temporaries of runs that were killed. Those of a living run are locked.
fn clear_leftovers(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            // It does no harm where it cannot be removed.
            let _ = fs::remove_file(entry.path());
        }
    }
}

impl TemporaryFile {
    /// Starts a file that will take the place of `path`, with its permissions. If that is a symbolic
    /// link, the link stays and its target is replaced.
    pub fn of(path: &Path) -> io::Result<Self> {
        let target = followed(path)?;
        if target.is_dir() {
            return Err(io::Error::other("a folder has that name"));
        }
        let folder = target.parent().filter(|&folder| folder != "").unwrap_or(Path::new("."));
        clear_leftovers(folder);
        // Created as any other file is, rather than private to its owner.
        let file = tempfile::Builder::new()
            .prefix(PREFIX)
            .make_in(folder, |path| File::create_new(path))?;
        // A file system without locks refuses `clear_leftovers` too.
        let _ = file.as_file().try_lock();
        if let Ok(old) = fs::metadata(&target) {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// The temporary name.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn commit(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}
