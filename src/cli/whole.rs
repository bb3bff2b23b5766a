//! Writes a file whole or not at all.
//!
//! The content goes to a draft in the same folder, which takes the file's place once it is on
//! disk. Where the file system allows, the draft has no name until then, so that not even SIGKILL
//! leaves a part of it behind.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Held while a draft has a name.
static NAMED: Mutex<()> = Mutex::new(());

/// Waits until no draft has a name. None gets one while the result is kept, so the process may end.
pub fn settle() -> MutexGuard<'static, ()> {
    NAMED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A link is followed, and a device or a pipe is written to, not replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(&target)?, content);
    }
    let complete = |draft: &File| {
        // Some file systems have no permissions to keep.
        old.map(|old| draft.set_permissions(old.permissions()));
        fill(draft, content).and_then(|()| draft.sync_all())
    };
    #[cfg(target_os = "linux")]
    if let Some(draft) = Unnamed::create(folder(&target)) {
        complete(&draft.0)?;
        // A link cannot replace a file, so the whole draft then has a name for a moment.
        return draft
            .link(&target)
            .or_else(|_| replace(&target, |name| draft.link(name), |_| Ok(())));
    }
    replace(&target, |name| File::create_new(name), complete)
}

pub fn folder(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

fn fill(file: &File, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    content(&mut out).and_then(|()| out.flush())
}

/// Renames a draft to the target, or else removes it.
fn replace<F>(
    target: &Path,
    create: impl FnMut(&Path) -> io::Result<F>,
    complete: impl FnOnce(&F) -> io::Result<()>,
) -> io::Result<()> {
    let _named = settle();
    let draft: NamedTempFile<F> =
        tempfile::Builder::new().prefix(".certqe-").make_in(folder(target), create)?;
    complete(draft.as_file())?;
    draft.persist(target).map(drop).map_err(|error| error.error)
}

#[cfg(target_os = "linux")]
struct Unnamed(File);

#[cfg(target_os = "linux")]
impl Unnamed {
    /// `None` where there are no such files, as on NFS.
    fn create(folder: &Path) -> Option<Unnamed> {
        use rustix::fs::{Mode, OFlags, open};
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let draft = Unnamed(open(folder, flags, Mode::from(0o666)).ok()?.into());
        Path::new(&draft.handle()).exists().then_some(draft)
    }

    fn handle(&self) -> String {
        format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&self.0))
    }

    fn link(&self, name: &Path) -> io::Result<()> {
        use rustix::fs::{AtFlags, CWD, linkat};
        Ok(linkat(CWD, self.handle(), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_draft_that_fails_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        for (text, fails) in [("old", false), ("new", true)] {
            let complete = |mut draft: &File| {
                draft.write_all(text.as_bytes())?;
                if fails { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
            };
            assert_eq!(replace(&path, |name| File::create_new(name), complete).is_err(), fails);
            assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }
}
