//! How the values of a witness are printed.

use crate::arithmetic::Poly;
use crate::arithmetic::Signs::{Eq, Gt};
use crate::format::{Assigned, Case, RootSpec, Stage, TestPoint};
use crate::language::Arena;
use crate::language::print::Printer;

/// A case's assignments as SMT-LIB equations, in the order in which they are evaluated.
pub fn assignments(arena: &Arena, printer: &Printer, case: &Case) -> Vec<String> {
    case.stages.iter().rev().map(|stage| equation(arena, printer, stage)).collect()
}

fn equation(arena: &Arena, printer: &Printer, stage: &Stage) -> String {
    let x = printer.symbol(stage.var);
    match stage.value {
        Assigned::Exactly(atom) => printer.formula(atom),
        Assigned::Point(TestPoint::Infinity(Gt)) => format!("(= {x} (_ infinity {x}))"),
        Assigned::Point(TestPoint::Infinity(_)) => format!("(= {x} (- (_ infinity {x})))"),
        Assigned::Point(TestPoint::Near(poly, root, side)) => {
            #[expect(clippy::disallowed_methods, reason = "the stage has paid for the same")]
            let coefficients = arena.poly(poly).coefficients(stage.var);
            let root = root_term(printer, &coefficients, root);
            match side {
                Eq => format!("(= {x} {root})"),
                Gt => format!("(= {x} (+ {root} (_ epsilon {x})))"),
                _ => format!("(= {x} (- {root} (_ epsilon {x})))"),
            }
        }
    }
}

fn root_term(printer: &Printer, coefficients: &[Poly], root: RootSpec) -> String {
    let [c, b, a] = [0, 1, 2].map(|i| printer.poly(coefficients.get(i).unwrap_or(&Poly::ZERO)));
    let surd = format!("(sqrt (- (* {b} {b}) (* 4.0 {a} {c})))");
    match root {
        RootSpec::Linear(_) => format!("(/ (- {c}) {b})"),
        RootSpec::Rising => format!("(/ (+ (- {b}) {surd}) (* 2.0 {a}))"),
        RootSpec::Falling => format!("(/ (- (- {b}) {surd}) (* 2.0 {a}))"),
    }
}
