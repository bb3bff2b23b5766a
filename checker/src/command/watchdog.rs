//! Ends the process at its caps on time and memory.

use std::io::Write;
use std::time::{Duration, Instant};

use crate::escape::printable;

const GAVE_UP: i32 = 3;

pub fn watch(seconds: Option<f64>, mebibytes: Option<u64>) {
    let half_of_all = measure("/proc/meminfo", "MemTotal:").map_or(u64::MAX, |total| total / 2);
    let memory = mebibytes.unwrap_or(half_of_all);
    let seconds = seconds.unwrap_or(f64::INFINITY);
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < seconds {
        if measure("/proc/self/status", "VmRSS:").is_some_and(|resident| resident > memory) {
            quit(GAVE_UP, Some(&format!("gave up: over {memory} MiB of memory; see --memory")));
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    quit(GAVE_UP, Some(&format!("gave up: over {seconds} seconds; see --timeout")));
}

/// An amount of memory that Linux reports, in MiB.
fn measure(file: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    let (_, rest) = text.split_once(label)?;
    let kibibytes: u64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024)
}

/// The lock is never released, so the message and the status come from the same thread.
pub fn quit(status: i32, message: Option<&str>) -> ! {
    let mut out = std::io::stderr().lock();
    if let Some(message) = message {
        // There is nowhere left to report a failure to write.
        writeln!(out, "certqe-check: {}", printable(message)).ok();
    }
    std::process::exit(status)
}
