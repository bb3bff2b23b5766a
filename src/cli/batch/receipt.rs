//! The record beside a certificate, by which a later run knows that its problem is done.
//!
//! It has digests of what was asked and of the certificate. So an edited problem, other options,
//! a damaged certificate, and a kill between writing the two files all lead to solving again.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::cli::failure::Failure;
use crate::cli::files;

pub struct Receipt<'a> {
    path: PathBuf,
    certificate: &'a Path,
    request: String,
}

impl<'a> Receipt<'a> {
    /// `options` is one line, with all that the certificate depends on but the problem.
    pub fn new(certificate: &'a Path, options: &str, problem: &str) -> Receipt<'a> {
        let digest = Sha256::new().chain_update(options).chain_update("\n").chain_update(problem);
        let request = format!("{:x}", digest.finalize());
        Receipt { path: certificate.with_extension("json"), certificate, request }
    }

    /// The earlier result, if it answers this request and its certificate is still there.
    pub fn redeem(&self) -> Option<Value> {
        let mut record: Value = serde_json::from_slice(&std::fs::read(&self.path).ok()?).ok()?;
        let holds = record["request_sha256"] == self.request
            && record["certificate_sha256"] == digest(self.certificate).ok()?;
        holds.then(|| record["result"].take()).filter(Value::is_object)
    }

    pub fn issue(&self, result: &Value) -> Result<(), Failure> {
        let digest = digest(self.certificate).map_err(|e| files::about(self.certificate, e))?;
        let record = json!({ "request_sha256": self.request, "certificate_sha256": digest, "result": result });
        files::write(Some(&self.path), &format!("{record}\n"))
    }
}

fn digest(path: &Path) -> io::Result<String> {
    let (mut file, mut digest, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(format!("{:x}", digest.finalize())),
            length => digest.update(&buffer[..length]),
        }
    }
}
