//! Operations on files that differ between systems.

use std::fs::{self, File};
use std::io;
use std::path::Path;

#[cfg(target_os = "linux")]
use rustix::fs::{AtFlags, CWD, Mode, OFlags};

/// A new file in a folder that has no name yet, if the system and the file system allow that.
pub fn create_unnamed(_folder: &Path) -> Option<File> {
    #[cfg(target_os = "linux")]
    {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        // `link` needs /proc.
        let can_link = Path::new("/proc/self/fd").exists();
        can_link.then(|| rustix::fs::open(_folder, flags, Mode::from(0o666)))?.ok().map(File::from)
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// Gives a name to a file from [`create_unnamed`].
pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        let path = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(_file));
        Ok(rustix::fs::linkat(CWD, path, CWD, _name, AtFlags::SYMLINK_FOLLOW)?)
    }
    #[cfg(not(target_os = "linux"))]
    Err(io::ErrorKind::Unsupported.into())
}

/// Gives a new file the owner and permissions of an old one. It fails if the old one has more than
/// that to lose: another hard link or, on Linux, extended attributes such as an access control list.
pub fn copy_attributes(old: &Path, new: &File) -> io::Result<()> {
    let about = fs::metadata(old)?;
    #[cfg(target_os = "linux")]
    {
        let mut names = vec![0; 1 << 16];
        let length = rustix::fs::listxattr(old, &mut names[..]).unwrap_or(0);
        // The system gives every file its own security label.
        let is_own = |name: &[u8]| !name.is_empty() && !name.starts_with(b"security.");
        if names[..length].split(|&byte| byte == 0).any(is_own) {
            return Err(io::Error::other("it has extended attributes"));
        }
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if about.nlink() > 1 {
            return Err(io::Error::other("it has another hard link"));
        }
        fchown(new, Some(about.uid()), Some(about.gid()))?;
    }
    new.set_permissions(about.permissions())
}
