//! Finds and reads files.

use std::io::{Error, Read, Result, stdin};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

/// A folder stands for the certificates below it, in sorted order.
pub fn list(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let files = |path: &PathBuf| match path.is_dir().then(|| below(path)) {
        Some(Ok(none)) if none.is_empty() => Err(at(path)("this folder has no *.ron or *.ron.gz")),
        files => files.unwrap_or(Ok(vec![path.clone()])).map_err(at(path)),
    };
    Ok(paths.iter().map(files).collect::<Result<Vec<_>>>()?.concat())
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
    let bounded = |source: &mut dyn Read| {
        let (mut bytes, limit) = (Vec::new(), u64::from(mebibytes) << 20);
        let fits = source.take(limit + 1).read_to_end(&mut bytes)? as u64 <= limit;
        fits.then_some(bytes).ok_or(Error::other(format!("over {mebibytes} MiB: see --max-size")))
    };
    let piped = path == Path::new("-");
    match if piped { bounded(&mut stdin())? } else { bounded(&mut std::fs::File::open(path)?)? } {
        bytes if !bytes.starts_with(&[0x1f, 0x8b]) => Ok(bytes),
        #[cfg(feature = "gzip")]
        bytes => bounded(&mut flate2::read::MultiGzDecoder::new(&bytes[..])),
        #[cfg(not(feature = "gzip"))]
        _ => Err(Error::other("compressed, but this build lacks the feature `gzip`: use zcat")),
    }
}

pub fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Makes an error name its source.
pub fn at<E: std::fmt::Display>(source: impl AsRef<Path>) -> impl Fn(E) -> Error {
    move |error| Error::other(format!("{}: {error}", source.as_ref().display()))
}
