//! The shards of a check divide its work, and leave none of it out. Every other forgery is tried
//! on shards too, by `build::claim`.

use certqe_check::format::{Cells, Combination, Ideal, Step, StepId, Stretch, Subtree};
use certqe_check::{Certificate, Fault, Shard};

use crate::build::tree::*;
use crate::build::*;

const COUNTS: [usize; 4] = [2, 3, 5, 8];

fn of_cells(proof: Cells) -> Certificate {
    Certificate(document(proof.problem, [Step::Cells(Box::new(proof))]))
}

#[test]
fn a_shard_is_read_as_it_is_written() {
    let shard: Shard = "2/3".parse().unwrap();
    assert_eq!((shard.number(), shard.count(), shard.to_string()), (2, 3, "2/3".into()));
    assert_eq!(Vec::from_iter((0..8).filter(|&index| shard.holds(index))), [1, 4, 7]);
    assert_eq!("1/1".parse(), Ok(Shard::WHOLE));
    for text in ["", "1", "0/3", "4/3", "0/0", "1/", "/2", "-1/2", "1/2/3", "a/b"] {
        assert!(text.parse::<Shard>().unwrap_err().contains("1 <= K <= N"), "{text}");
    }
}

#[test]
fn each_line_of_an_ideal_falls_to_one_shard() {
    let forged = |wrong: usize| {
        let line = |place| Combination {
            scale: vec![],
            poly: poly(if place == wrong { "y" } else { "x*y" }),
            cofactors: vec![(0, poly("y"))],
        };
        let lines = (0..8).map(line).collect();
        let step = Ideal { hypotheses: vec![poly("x")], lines, conclusions: vec![] };
        Certificate(document(f("true"), [Step::Ideal(Box::new(step)), Step::Same(f("true"))]))
    };
    for count in COUNTS {
        for wrong in 0..8 {
            assert_eq!(rejecting(&forged(wrong), count), [wrong % count + 1]);
        }
    }
}

#[test]
fn a_false_resultant_falls_to_one_shard() {
    let wrong = resultant("y - x", "y", "x - 1");
    for entry in [wrong.clone(), on_grid(wrong, 1)] {
        let forged = of_cells(cells("true", "true", answer("", leaf("")), &[entry]));
        for count in COUNTS {
            assert_eq!(rejecting(&forged, count).len(), 1);
        }
    }
}

#[test]
fn a_root_left_out_falls_to_one_shard() {
    let top = line("", [fibre("x", &[])], [whole("1", leaf("x"))]);
    let forged = of_cells(cells("forall x. x > 0", "true", answer("", top), &[]));
    for count in COUNTS {
        assert_eq!(rejecting(&forged, count).len(), 1);
    }
}

/// Sectors between the roots 0 to 11, which claim the sentence, each with the leaf for its index.
fn sectors(sentence: &str, subtree: impl Fn(usize) -> Subtree) -> Certificate {
    let names: Vec<String> = (0..12).map(|root| format!("x - {root}")).collect();
    let bound = |place: usize| (&names[place][..], place as u32);
    let sector = |i: usize| {
        let sample = format!("{}/2", 2 * i as i32 - 1);
        match i {
            0 => below(bound(0), &sample, subtree(i)),
            12 => above(bound(11), &sample, subtree(i)),
            _ => between(bound(i - 1), bound(i), &sample, subtree(i)),
        }
    };
    let stretches: Vec<Stretch> = (0..13).map(sector).collect();
    let fibres: Vec<_> = (0..12).map(|place| fibre(&names[place], &[place as u32])).collect();
    let roots: Vec<String> = (0..12).map(|root| root.to_string()).collect();
    let top = answer("", line(&roots.join(","), fibres, stretches));
    of_cells(cells(sentence, "true", top, &[]))
}

#[test]
fn a_false_stretch_falls_to_few_shards() {
    let sentence = "forall x. x <= 0 | x >= 0";
    assert!(sectors(sentence, |_| leaf("x")).check().is_ok());
    for wrong in 0..13 {
        let forged = sectors(sentence, |i| leaf(if i == wrong { "" } else { "x" }));
        for count in COUNTS {
            assert!((1..=2).contains(&rejecting(&forged, count).len()));
        }
    }
}

/// Only the two sectors beside the root are not closed, and they may be the duties of two shards.
#[test]
fn no_gap_falls_between_the_shards() {
    for root in 1..11 {
        let [before, at, after] = [root - 1, root, root + 1].map(|root| format!("x - {root}"));
        let sentence = format!("forall x. {before} <= 0 | {at} < 0 | {at} > 0 | {after} >= 0");
        let reading = |i: usize| match i {
            _ if i < root => leaf(&before),
            _ if i > root + 1 => leaf(&after),
            _ => leaf(&at),
        };
        let forged = sectors(&sentence, reading);
        assert_eq!(forged.check().err().map(|why| why.fault), Some(Fault::Gap));
        for count in COUNTS {
            assert_eq!(rejecting(&forged, count).len(), 1, "at {root}, of {count}");
        }
    }
}

/// A shard that took the stretches of another for granted would miss their exceptions.
#[test]
fn every_shard_finds_the_exceptions() {
    let proof = generically_nonzero();
    let steps = [Step::Cells(Box::new(proof)), Step::Quantify(vec![X], StepId(0))];
    let forged = Certificate(document(f("exists x. x = 0"), steps));
    assert_eq!(rejecting(&forged, 3), [1, 2, 3]);
}

/// The other shards skip this stretch, so its own may leave no part of it to them.
#[test]
fn a_duty_within_a_stretch_falls_to_the_shard_of_the_stretch() {
    for other in ["y + 1", "y + 2", "y + 3"] {
        let inner = line("", [fibre(other, &[])], [whole("1", leaf(other))]);
        let top = answer("", line("0", [fibre("x", &[0])], [section(("x", 0), inner)]));
        let sentence = format!("exists x. forall y. {other} > 0 | x^2 < 0");
        let forged = of_cells(cells(&sentence, "true", top, &[]));
        for count in COUNTS {
            assert_eq!(rejecting(&forged, count), [1]);
        }
    }
}
