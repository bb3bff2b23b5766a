//! The problems of a batch, in an order that every shard agrees on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::Syntax;
use crate::cli::failure::Failure;
use crate::cli::files::about;

pub struct Entry {
    pub problem: PathBuf,
    pub certificate: PathBuf,
}

/// The problems, and the other files. With `any_name`, the extension does not matter.
pub fn list(
    roots: &[PathBuf],
    out: &Path,
    any_name: bool,
) -> Result<(Vec<Entry>, Vec<PathBuf>), Failure> {
    let (mut entries, mut others) = (Vec::new(), Vec::new());
    for root in roots {
        // As `cp -r` does, it keeps several folders apart by their names.
        let whole = root.canonicalize().map_err(|error| about(root, error))?;
        let name = root.file_name().or(whole.file_name()).unwrap_or_default();
        let base = if roots.len() > 1 || !whole.is_dir() { out.join(name) } else { out.into() };
        let walk = WalkDir::new(root).follow_links(true).into_iter();
        for found in walk.filter_entry(|found| found.depth() == 0 || !is_aside(found)) {
            let problem = match found {
                Ok(found) if !found.file_type().is_file() => continue,
                Ok(found) => found.into_path(),
                // A link to nothing is a problem that cannot be read, and keeps its place.
                Err(error) => match error.path().filter(|path| path.is_symlink() && !path.exists())
                {
                    Some(link) => link.into(),
                    None => return Err(Failure::input(error)),
                },
            };
            let within = problem.strip_prefix(root).expect("the walk starts there");
            let mut certificate = base.iter().chain(within).collect::<PathBuf>().into_os_string();
            certificate.push(".ron");
            if any_name || problem == *root || Syntax::of_path(&problem).is_some() {
                entries.push(Entry { problem, certificate: certificate.into() });
            } else {
                others.push(problem);
            }
        }
    }
    entries.sort_by(|a, b| a.certificate.cmp(&b.certificate));
    others.sort();
    ensure_distinct(&entries)?;
    match entries.is_empty() {
        true => Err(Failure::input("no file is named .qe, .smt2, .qepcad or .red; see --syntax")),
        false => Ok((entries, others)),
    }
}

/// Hidden files, and what a batch writes: the list must not change while shards are running.
fn is_aside(found: &DirEntry) -> bool {
    let name = found.file_name().to_string_lossy();
    name.starts_with('.') || [".ron", ".json", ".jsonl"].iter().any(|end| name.ends_with(end))
}

fn ensure_distinct(entries: &[Entry]) -> Result<(), Failure> {
    let mut owners = HashMap::new();
    for Entry { problem, certificate } in entries {
        if let Some(other) = owners.insert(certificate, problem) {
            let (one, other) = (problem.display(), other.display());
            return Err(about(certificate, format!("both {other} and {one} would be saved here")));
        }
    }
    Ok(())
}
