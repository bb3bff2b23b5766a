//! One cell of a tree, and the stretches above it, in words.

use certqe_check::arithmetic::Rational;
use certqe_check::format::{Body, Bound, Cells, Line, Local, Reading, Root, Stretch, Subtree};
use certqe_check::language::print::Printer;
use num_traits::ToPrimitive;

use crate::syntax::{self, Format};

struct Tree<'a> {
    proof: &'a Cells,
    printer: &'a Printer<'a>,
}

pub fn describe(proof: &Cells, printer: &Printer, path: &[usize]) -> Result<String, String> {
    let tree = Tree { proof, printer };
    let names: Vec<&str> = proof.order.iter().map(|&var| printer.name(var)).collect();
    let (resultants, lines) = (proof.resultants.len(), proof.lines.len());
    let mut text = vec![format!(
        "Levels: {}. There are {lines} lines and {resultants} resultants.",
        names.join(", ")
    )];
    let mut subtree = &proof.top;
    for (level, &place) in path.iter().enumerate() {
        let found = tree.line(subtree).and_then(|line| Some((line, line.stretches.get(place)?)));
        let (line, stretch) =
            found.ok_or(format!("there is no stretch {place} at level {level}"))?;
        text.push(format!("Where {}:", tree.stretch(line, stretch, names[level])));
        subtree = stretch.subtree();
    }
    text.push(format!("Here {}.", tree.verdict(subtree)));
    if let Some(line) = tree.line(subtree) {
        for (place, stretch) in line.stretches.iter().enumerate() {
            let path: Vec<String> = path.iter().chain([&place]).map(usize::to_string).collect();
            let extent = tree.stretch(line, stretch, names[path.len() - 1]);
            text.push(format!(
                "  cell {}: {extent}\n    {}",
                path.join("."),
                tree.verdict(stretch.subtree())
            ));
        }
    }
    Ok(text.join("\n"))
}

fn approximate(value: &Rational) -> f64 {
    ((value.numer() << 64u8) / value.denom()).to_f64().unwrap_or(f64::NAN) / 2f64.powi(64)
}

impl Tree<'_> {
    fn line(&self, subtree: &Subtree) -> Option<&Line> {
        match subtree {
            Subtree::Line(line) | Subtree::Answer(_, Body::Line(line)) => {
                self.proof.lines.get(*line as usize)
            }
            _ => None,
        }
    }

    fn poly(&self, id: Local) -> String {
        let poly =
            self.proof.polynomials[id as usize].rename(|level| self.proof.order[level as usize]);
        syntax::poly(self.printer, &poly, Format::Text)
    }

    fn bound(&self, line: &Line, Bound(poly, place): Bound) -> String {
        match &line.roots[place as usize] {
            Root::At(value) => format!("the root {value} of {}", self.poly(poly)),
            Root::In(low, high) | Root::Of(_, low, high) => {
                format!(
                    "the root of {} in [{:.4}, {:.4}]",
                    self.poly(poly),
                    approximate(low),
                    approximate(high)
                )
            }
        }
    }

    fn stretch(&self, line: &Line, stretch: &Stretch, name: &str) -> String {
        match stretch {
            Stretch::Section(bound, _) => format!("{name} is {}", self.bound(line, *bound)),
            Stretch::Sector(lower, sample, upper, _) => {
                let side = |(word, bound): (&str, &Option<Bound>)| {
                    Some(format!("{word} {}", self.bound(line, (*bound)?)))
                };
                let sides: Vec<String> =
                    [("above", lower), ("below", upper)].into_iter().filter_map(side).collect();
                let range =
                    if sides.is_empty() { "anything".to_string() } else { sides.join(" and ") };
                format!("{name} is {range}, with the sample {sample}")
            }
        }
    }

    fn settled(&self, what: &str, readings: &[Reading]) -> String {
        let polys: Vec<String> =
            readings.iter().map(|(Reading::S(id) | Reading::P(id))| self.poly(*id)).collect();
        match polys.is_empty() {
            true => format!("{what} is constant"),
            false => format!("{what} is settled by {}", polys.join(" and ")),
        }
    }

    fn verdict(&self, subtree: &Subtree) -> String {
        let above = self
            .line(subtree)
            .map(|line| format!("the next line has {} stretches", line.stretches.len()));
        match subtree {
            Subtree::Leaf(readings) => self.settled("the formula", readings),
            Subtree::Answer(readings, Body::Leaf(own)) => {
                format!(
                    "{}; {}",
                    self.settled("the answer", readings),
                    self.settled("the problem", own)
                )
            }
            Subtree::Answer(readings, _) => {
                let problem = above.unwrap_or("another step decides the sample".to_string());
                format!("{}; {problem}", self.settled("the answer", readings))
            }
            Subtree::Line(_) => above.unwrap_or_default(),
        }
    }
}
