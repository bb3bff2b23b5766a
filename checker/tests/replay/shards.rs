//! A merge accepts exactly when it has the reports of all shards of the same job.

use crate::*;

const MERGE: &str = "--merge 1.report 2.report 3.report";

impl Desk {
    /// Writes the reports of three shards, and returns their exit statuses.
    fn shards(&self, job: &str) -> [i32; 3] {
        [1, 2, 3].map(|number| self.shard(job, number))
    }

    fn shard(&self, job: &str, number: usize) -> i32 {
        let outcome = self.run(&format!("{job} --shard {number}/3"));
        assert!(!(outcome.out.clone() + &outcome.err).contains("accepted"), "{outcome:?}");
        self.put(&format!("{number}.report"), outcome.out);
        outcome.status
    }

    fn merge(&self, job: &str) -> Outcome {
        self.run(&format!("{job} {MERGE}"))
    }
}

fn desk() -> Desk {
    let desk = Desk::new();
    for bound in 0..5 {
        desk.put(&format!("all/{bound}.ron"), valid(bound));
        desk.put(&format!("{bound}.smt2"), problem(bound));
    }
    desk
}

#[test]
fn a_merge_prints_what_one_run_would() {
    let desk = desk();
    for job in ["all", "all/0.ron", "all/1.ron all/0.ron", "all/1.ron --problem 1.smt2"] {
        assert_eq!(desk.shards(job), [0; 3]);
        for job in [job.to_string(), format!("{job} --json")] {
            let (merged, whole) = (desk.merge(&job), desk.run(&job));
            assert_eq!((merged.status, merged.out, merged.err), (0, whole.out, whole.err));
        }
        assert_eq!(desk.run(&format!("{job} --merge 3.report 1.report 2.report")).status, 0);
    }
}

#[test]
fn a_missing_or_repeated_report_is_refused() {
    let desk = desk();
    for job in ["all", "all/0.ron"] {
        desk.shards(job);
        for (reports, reason) in [
            ("1.report", "shard 2/3"),
            ("1.report 2.report", "shard 3/3"),
            ("1.report 1.report 3.report", "shard 2/3"),
            ("1.report 2.report 3.report 3.report", "4 reports for 3 shards"),
            ("1.report 2.report 4.report", "4.report"),
        ] {
            desk.run(&format!("{job} --merge {reports}")).refuses(2, reason);
        }
    }
}

#[test]
fn a_report_that_was_cut_short_is_refused_until_its_shard_is_run_again() {
    let desk = desk();
    desk.shards("all");
    let whole = std::fs::read(desk.path("2.report")).unwrap();
    for length in (0..whole.len() - 1).rev().filter(|n| n % 50 == 0 || n + 5 > whole.len()) {
        desk.put("2.report", &whole[..length]).merge("all").refuses(2, "2.report: this is not");
    }
    desk.shard("all", 2);
    assert_eq!(desk.merge("all").status, 0);
}

#[test]
fn a_report_of_another_certificate_is_refused() {
    let desk = desk();
    desk.shards("all/0.ron");
    desk.merge("all/1.ron").refuses(2, "another certificate");
    // The same claim in other bytes.
    desk.put("other.ron", [valid(0), vec![b' ']].concat()).shard("other.ron", 3);
    desk.merge("all/0.ron").refuses(2, "another certificate");
}

#[test]
fn a_report_of_another_job_is_refused() {
    let desk = desk();
    let jobs = [
        "all",
        "all/0.ron",
        "all/0.ron --problem 0.smt2",
        "all/0.ron --problem 1.smt2",
        "all/0.ron --problem 0.smt2 --assume (>\tx\t0)",
    ];
    for job in jobs {
        for other in jobs.into_iter().filter(|&other| other != job) {
            desk.shards(job);
            desk.shard(other, 2);
            desk.merge(job).refuses(2, "no report is that of shard 2/3");
        }
    }
    desk.shards("all");
    desk.put("2.report", desk.run("all --shard 2/4").out).merge("all").refuses(2, "shard 2/3");
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_of_another_build_is_refused() {
    let desk = desk();
    desk.shards("all/0.ron");
    // Another process writes the copy: a file that one of our threads has open cannot be run.
    let copy = "cp \"$0\" other && echo >> other && ./other all/0.ron --shard 2/3 > 2.report";
    let mut shell = Command::new("sh");
    shell.args(["-c", copy, env!("CARGO_BIN_EXE_certqe-check")]).current_dir(desk.path(""));
    assert!(shell.output().unwrap().status.success());
    desk.merge("all/0.ron").refuses(2, "shard 2/3");
}

#[test]
fn a_folder_must_be_as_the_shards_saw_it() {
    let desk = desk();
    desk.shards("all");
    let changed = desk.put("all/3.ron", invalid()).merge("all --json");
    assert_eq!((changed.status, &changed.column("status")[3][..]), (2, "error"));
    desk.put("all/3.ron", valid(3)).put("all/5.ron", valid(5));
    desk.merge("all").refuses(2, "of 6 files");
}

#[test]
fn a_rejection_in_one_shard_is_that_of_the_merge() {
    let desk = desk();
    assert_eq!(desk.put("all/4.ron", invalid()).shards("all"), [0, 1, 0]);
    let merged = desk.merge("all --json");
    assert_eq!((merged.status, merged.out), (1, desk.run("all --json").out));
    for job in ["all/4.ron", "all/0.ron --problem 1.smt2"] {
        assert!(desk.shards(job).contains(&1));
        desk.merge(job).refuses(1, "rejected");
    }
}

#[test]
fn a_shard_is_between_one_and_their_number() {
    for shard in ["0/2", "3/2", "1/0", "1"] {
        desk().run(&format!("all --shard {shard}")).refuses(2, "not a shard");
    }
}
