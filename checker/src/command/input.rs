//! Finds and reads files.

use std::io::{Error, Read, Result, stdin};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// A folder stands for the certificates below it, in sorted order.
pub fn list(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let found = below(path).map_err(at(path))?;
        if found.is_empty() {
            return Err(at(path)("this folder has no *.ron or *.ron.gz"));
        }
        files.extend(found);
    }
    Ok(files)
}

/// Links to folders are not followed, since they may form a cycle.
fn below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()?.collect::<Result<Vec<_>>>()? {
        if entry.file_type()?.is_dir() {
            files.extend(below(&entry.path())?);
        } else if entry.file_name().to_string_lossy().trim_end_matches(".gz").ends_with(".ron") {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// The bytes of a file or of standard input, expanded if they are compressed.
pub fn read(path: &Path, mebibytes: u32) -> Result<Vec<u8>> {
    let bytes = if path == Path::new("-") {
        at_most(mebibytes, stdin())?
    } else {
        at_most(mebibytes, std::fs::File::open(path)?)?
    };
    if bytes.starts_with(&GZIP_MAGIC) { expanded(&bytes, mebibytes) } else { Ok(bytes) }
}

fn at_most(mebibytes: u32, source: impl Read) -> Result<Vec<u8>> {
    let limit = u64::from(mebibytes) << 20;
    let mut bytes = Vec::new();
    if source.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(Error::other(format!("over {mebibytes} MiB: see --max-size")));
    }
    Ok(bytes)
}

#[cfg(feature = "gzip")]
fn expanded(compressed: &[u8], mebibytes: u32) -> Result<Vec<u8>> {
    at_most(mebibytes, flate2::read::MultiGzDecoder::new(compressed))
}

#[cfg(not(feature = "gzip"))]
fn expanded(_compressed: &[u8], _mebibytes: u32) -> Result<Vec<u8>> {
    Err(Error::other("compressed, but this build lacks the feature `gzip`: use zcat"))
}

pub fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Makes an error name its source.
pub fn at<E: std::fmt::Display>(source: impl AsRef<Path>) -> impl Fn(E) -> Error {
    move |error| Error::other(format!("{}: {error}", source.as_ref().display()))
}
