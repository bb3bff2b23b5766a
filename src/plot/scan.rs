//! Draws an answer with signatures. It names no curves, so lines are probed at rational points,
//! and a feature that is narrower than their spacing can be missed.

use certqe_check::Claim;
use certqe_check::arithmetic::{Rational, Var};
use num_bigint::BigInt;
use num_traits::FromPrimitive;
use rayon::prelude::*;

use super::region::Run;
use super::signatures::Signatures;
use super::sweep::Shape;
use super::{Range, svg};
use crate::evaluation::Evaluator;

/// The probes along each axis, and how often the gap between two that differ is halved.
const PROBES: u32 = 80;
const HALVINGS: u32 = 8;

/// Nothing is known of where the answer changes.
const DEFAULT_VIEW: Range = [-4.0, 4.0];

struct Scan<'a> {
    evaluator: Evaluator<'a>,
    signatures: Signatures,
    order: Vec<Var>,
    view: Vec<Range>,
}

pub fn plot(claim: &Claim, ranges: &[(String, Range)]) -> String {
    let (arena, statement, answer, ..) = claim.parts();
    let name = |&var: &Var| statement.variables[var as usize].name();
    let mut order = statement.free.clone();
    order.sort_by_key(name);
    let names: Vec<&str> = order.iter().map(name).collect();
    let range = |name: &&str| ranges.iter().rfind(|r| r.0 == *name).map_or(DEFAULT_VIEW, |r| r.1);
    let view: Vec<Range> = names.iter().map(range).collect();
    let mut canvas = svg::Canvas::new(&view, false);
    let evaluator = Evaluator::new(arena, statement, answer);
    let scan = Scan { evaluator, signatures: Signatures::new(arena, answer), order, view };
    if names.len() == 2 {
        canvas.shape(&scan.shape());
    } else {
        let run = |ends| Run { ends, closed: [false; 2] };
        canvas.intervals(&scan.runs(&[]).into_iter().map(run).collect::<Vec<_>>());
    }
    canvas.axes(&names);
    canvas.finish("true where probed; this picture is not proved", false)
}

/// They reach a little past the range, and an irrational offset keeps them off special values.
fn probes([low, high]: Range) -> Vec<f64> {
    let width = (high - low) / f64::from(PROBES);
    let probe = |place| low + width * (f64::from(place) - std::f64::consts::FRAC_1_SQRT_2);
    (0..PROBES + 2).map(probe).collect()
}

impl Scan<'_> {
    fn holds(&self, place: &[f64]) -> bool {
        let rational = |(&x, [low, high]): (&f64, &Range)| {
            let bits = (20.0 - (high - low).log2()).clamp(0.0, 1000.0) as i32;
            let steps = BigInt::from_f64((x * 2f64.powi(bits)).round()).unwrap_or_default();
            Rational::dyadic(steps, bits as usize)
        };
        let values = place.iter().zip(&self.view).map(rational);
        let point: Vec<(Var, Rational)> = self.order.iter().copied().zip(values).collect();
        self.evaluator.holds(&point, |block| self.signatures.holds(block, &point)) == Some(true)
    }

    /// Where the answer holds on the line above the base.
    fn runs(&self, base: &[f64]) -> Vec<Range> {
        let holds = |y: f64| self.holds(&[base, &[y]].concat());
        let probes = probes(self.view[base.len()]);
        let (mut ends, mut last) = (Vec::new(), probes[0]);
        for &probe in &probes {
            let inside = ends.len() % 2 == 1;
            if holds(probe) != inside {
                let halve = |[low, high]: Range, _| match low.midpoint(high) {
                    middle if holds(middle) == inside => [middle, high],
                    middle => [low, middle],
                };
                ends.push((0..HALVINGS).fold([last, probe], halve)[1]);
            }
            last = probe;
        }
        ends.push(last);
        ends.chunks_exact(2).map(|ends| [ends[0], ends[1]]).collect()
    }

    /// Neighbouring lines are joined if their runs overlap in pairs.
    fn shape(&self) -> Shape {
        let columns: Vec<(f64, Vec<Range>)> =
            probes(self.view[0]).into_par_iter().map(|x| (x, self.runs(&[x]))).collect();
        let (mut shape, mut first, mut last) = (Shape::default(), 0, (columns[0].0, &[][..]));
        for (x, runs) in &columns {
            let overlap = |(a, b): (&Range, &Range)| a[0] <= b[1] && b[0] <= a[1];
            if runs.len() != last.1.len() || !runs.iter().zip(last.1).all(overlap) {
                first = shape.strips.len();
                shape.strips.extend(runs.iter().map(|&run| vec![(last.0, run)]));
            }
            shape.strips[first..]
                .iter_mut()
                .zip(runs)
                .for_each(|(strip, &run)| strip.push((*x, run)));
            last = (*x, &runs[..]);
        }
        shape
    }
}
