//! Ends the process at its caps on time and memory.

use std::io::Write;
use std::time::{Duration, Instant};

pub fn watch(seconds: Option<f64>, mebibytes: Option<u64>) {
    let half = measure("/proc/meminfo", "MemTotal:").map_or(u64::MAX, |total| total / 2);
    let (seconds, memory) = (seconds.unwrap_or(f64::INFINITY), mebibytes.unwrap_or(half));
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < seconds {
        if measure("/proc/self/status", "VmRSS:") > Some(memory) {
            quit(3, &format!("gave up: over {memory} MiB of memory; see --memory"));
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    quit(3, &format!("gave up: over {seconds} seconds; see --timeout"));
}

/// An amount of memory that Linux reports, in MiB.
fn measure(file: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// The lock is never released, so the message and the status come from the same thread.
pub fn quit(status: usize, message: &str) -> ! {
    let mut out = std::io::stderr().lock();
    message.lines().for_each(|line| drop(writeln!(out, "certqe-check: {line}")));
    std::process::exit(status as i32)
}
