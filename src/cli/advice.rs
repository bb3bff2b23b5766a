//! After a limit is reached: where the time went, and what to try.

use crate::progress::{Phase, Progress};
use crate::{Method, Options};

pub const GENERIC: &str = "--generic, if the zeros of some polynomials may be left out";

pub fn size(bytes: u64) -> String {
    match bytes >> 20 {
        mebibytes @ ..1024 => format!("{mebibytes} MiB"),
        mebibytes => format!("{:.1} GiB", mebibytes as f64 / 1024.0),
    }
}

/// The phases that took a hundredth of the time or more.
pub fn account(progress: &Progress) -> String {
    let (mut spent, total) = (progress.spent(), progress.elapsed());
    spent.retain(|&(_, time)| time * 100 >= total);
    let show = |(phase, time): (Phase, std::time::Duration)| {
        format!("{} {:.2} s", phase.name(), time.as_secs_f64())
    };
    format!("time: {}", spent.into_iter().map(show).collect::<Vec<_>>().join(", "))
}

/// What the user of `qe` could ask for instead. `parametric` is whether there are free variables.
pub fn remedies(options: &Options, parametric: bool) -> Vec<&'static str> {
    let spent = options.progress.spent();
    let reached = |phase| spent.iter().any(|part| part.0 == phase);
    let longest = spent.first().map(|part| part.0);
    if options.verified && matches!(longest, Some(Phase::Checking | Phase::Verifying)) {
        return vec![
            "--cert without --verified, and certqe-verify later: an answer had been found",
        ];
    } else if longest == Some(Phase::Checking) {
        return vec!["--no-check with --cert, and certqe-check later: an answer had been found"];
    }
    let (auto, loose) = (options.method == Method::Auto, parametric && !options.witness);
    let remedies = [
        (options.verified, "without --verified, which leaves out some methods"),
        (options.witness, "without --witness"),
        (loose && !options.generic, GENERIC),
        (loose && !options.compact, "--compact, if the answer may have indexed roots"),
        (parametric, "--assume with what is known of the free variables, such as their signs"),
        (
            reached(Phase::Cells)
                && options.order.is_empty()
                && matches!(options.method, Method::Auto | Method::Cad),
            "--order, with the variables that are easiest to eliminate last",
        ),
        (!options.order.is_empty(), "another --order, or none"),
        (auto, "--method, which gives all the time to one method"),
        (!auto, "--method auto, which tries them all"),
    ];
    remedies.into_iter().filter_map(|(applies, remedy)| applies.then_some(remedy)).collect()
}
