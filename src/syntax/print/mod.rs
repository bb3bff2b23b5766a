//! Writes formulas in the infix syntaxes.

mod latex;
mod shared;
mod style;
pub mod witness;

use std::cmp::Reverse;

use certqe_check::arithmetic::{Poly, Signs, Term, Var};
use certqe_check::language::print::Printer;
use certqe_check::language::{Arena, Connective, Formula, Node};
use num_traits::{One, Signed};

use shared::Names;
pub use style::Style;

/// By falling total degree, then in the order of the names.
pub fn sorted_terms(printer: &Printer, poly: &Poly) -> Vec<Term> {
    let (mut terms, name) = (poly.terms(), |var| printer.name(var));
    terms.iter_mut().for_each(|term| term.1.sort_by_key(|power| name(power.0)));
    terms.sort_by_cached_key(|(_, powers)| {
        let degree: usize = powers.iter().map(|power| power.1).sum();
        (
            Reverse(degree),
            powers.iter().map(|&(var, e)| (name(var), Reverse(e))).collect::<Vec<_>>(),
        )
    });
    terms
}

pub struct Writer<'a> {
    pub printer: &'a Printer<'a>,
    pub style: Style,
}

impl Writer<'_> {
    fn name(&self, var: Var) -> String {
        self.style.name(self.printer.name(var))
    }

    /// The polynomial or its negative, whichever starts with a positive term, and the sign of
    /// the ratio.
    pub fn positive(&self, poly: &Poly) -> (String, Signs) {
        let terms = sorted_terms(self.printer, poly);
        let ratio = terms.first().map_or(Signs::Gt, |term| Signs::of(&term.0));
        (self.sum(&terms, ratio), ratio)
    }

    fn signed(&self, poly: &Poly) -> String {
        self.sum(&sorted_terms(self.printer, poly), Signs::Gt)
    }

    /// The terms with the sign `plus` are added, and the others taken away.
    fn sum(&self, terms: &[Term], plus: Signs) -> String {
        let mut text = String::from(if terms.is_empty() { "0" } else { "" });
        for (coefficient, powers) in terms {
            text += match (text.is_empty(), Signs::of(coefficient) == plus) {
                (true, true) => "",
                (true, false) => "-",
                (false, true) => " + ",
                (false, false) => " - ",
            };
            let number = (powers.is_empty() || !coefficient.abs().is_one())
                .then(|| coefficient.abs().to_string());
            let powers = powers.iter().map(|&(var, e)| self.style.power(self.name(var), e));
            text += &number.into_iter().chain(powers).collect::<Vec<_>>().join(self.style.times());
        }
        text
    }

    /// A formula that reads back by itself: the text syntax has to be told of Booleans.
    pub fn document(&self, arena: &Arena, whole: Formula) -> String {
        let booleans = arena.free(whole).iter().filter(|&&var| self.printer.is_boolean(var));
        let names: Vec<String> = booleans.map(|&var| self.name(var)).collect();
        // Only the text syntax has definitions.
        let (lines, shared) = if self.style == Style::Text {
            self.definitions(arena, whole)
        } else {
            Default::default()
        };
        match lines + &self.formula(arena, whole, &shared) {
            text if self.style != Style::Text || names.is_empty() => text,
            text => format!("bool {}; {text}", names.join(", ")),
        }
    }

    fn formula(&self, arena: &Arena, whole: Formula, shared: &Names) -> String {
        let style = self.style;
        match arena.node(whole) {
            _ if shared.formulas.contains_key(&whole) => shared.formulas[&whole].clone(),
            &Node::Atom(id, signs) => {
                // QEPCAD has no Booleans. There one is a real that is true where it is positive.
                match (
                    self.printer.boolean(arena.poly(id)).filter(|_| style != Style::Qepcad),
                    signs,
                ) {
                    (Some(var), Signs::Gt | Signs::Ge) => self.name(var),
                    (Some(var), Signs::Lt | Signs::Le) => style.not(&self.name(var), false),
                    _ => {
                        let named = shared.polys.get(&id).cloned();
                        let (text, ratio) = named.unwrap_or_else(|| self.positive(arena.poly(id)));
                        format!("{text} {} 0", style.relation(signs * ratio))
                    }
                }
            }
            Node::Root(atom) => {
                let (var, poly) = (self.name(atom.var), self.positive(arena.poly(atom.poly)).0);
                let relation =
                    style.relation(if atom.otherwise { !atom.signs } else { atom.signs });
                let text = format!("{var} {relation} {}", style.root(atom.index, &var, &poly));
                if atom.otherwise { style.not(&text, true) } else { text }
            }
            Node::Junction(_, parts) if parts.is_empty() => style.truth(whole == Formula::TRUE),
            Node::Junction(connective, parts) => {
                let operand = |&part: &Formula| match self.formula(arena, part, shared) {
                    text if arena.node(part).parts().is_empty()
                        || shared.formulas.contains_key(&part) =>
                    {
                        (0, text)
                    }
                    text => (1, style.group(&text)),
                };
                let mut operands: Vec<(u8, String)> = parts.iter().map(operand).collect();
                operands.sort_by(|a, b| (a.0, a.1.len(), &a.1).cmp(&(b.0, b.1.len(), &b.1)));
                let operands: Vec<String> = operands.into_iter().map(|operand| operand.1).collect();
                operands.join(style.connective(*connective))
            }
            Node::Quantified(_, vars, body) if self.printer.signatures => {
                let names: Vec<String> = vars.iter().map(|&var| self.name(var)).collect();
                let atoms = arena.operands(Connective::And, body).iter();
                let polys = atoms.filter_map(|&atom| arena.node(atom).poly());
                let polys: Vec<String> = polys.map(|id| self.positive(arena.poly(id)).0).collect();
                style.signature(&names.join(", "), &polys.join(", "))
            }
            Node::Quantified(quantifier, vars, body) => {
                let names: Vec<String> = vars.iter().map(|&var| self.name(var)).collect();
                style.quantified(*quantifier, &names, &self.formula(arena, *body, shared))
            }
        }
    }
}
