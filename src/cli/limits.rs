//! The options of every command that solves.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::Args;

use crate::Options;
use crate::driver::memory;
use crate::progress::Progress;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Give up after this long, reading and checking included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up past this much memory, such as 500M or 4G [default: 80% of what is available]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    memory: Option<u64>,
    /// The most threads to use [default: all processors]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Do not check the certificate; the output says so
    #[arg(long)]
    no_check: bool,
    /// Use only rules that are proved in Coq, for a certificate that is verified elsewhere
    #[arg(long)]
    proved_rules: bool,
}

impl Limits {
    /// The clock starts here.
    pub fn options(&self) -> Options {
        Options {
            timeout: self.timeout,
            memory: self.memory.or_else(|| Some(memory::available()? / 5 * 4)),
            threads: self.threads,
            no_check: self.no_check,
            proved_rules: self.proved_rules,
            progress: Progress::start(),
            ..Options::default()
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number")
}

/// A bare number is in MiB, as for certqe-check, z3 and Slurm.
fn bytes(text: &str) -> Result<u64, &'static str> {
    let parse = || {
        let text = text.to_ascii_lowercase();
        let (number, unit) =
            text.find(char::is_alphabetic).map_or((&*text, "m"), |at| text.split_at(at));
        let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        let power = ["k", "m", "g", "t"].iter().position(|&known| known == unit)? + 1;
        let bytes = number.trim().parse::<f64>().ok()? * 1024f64.powi(power as i32);
        (bytes >= 1.0).then_some(bytes as u64)
    };
    parse().ok_or("expected a positive size, such as 500M or 1.5G")
}

#[cfg(test)]
mod tests {
    use super::bytes;

    #[test]
    fn sizes_are_in_powers_of_two() {
        for text in ["1536", "1.5G", "1536m", "1536 MB", "1.5GiB", "1572864K"] {
            assert_eq!(bytes(text), Ok(3 << 29), "{text}");
        }
        for text in ["G", "0G", "-1G", "1,5G", "4X", "4B", "infG"] {
            assert!(bytes(text).is_err(), "{text}");
        }
    }
}
