//! Polynomials and formulas in the notation of Coq's real numbers.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use certqe_check::arithmetic::{Poly, Signs, Term, Var};
use certqe_check::language::print::{Printer, relation};
use certqe_check::language::{Arena, Connective, Formula, Node, PolyId, Quantifier, RootAtom};
use num_bigint::BigUint;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::layout::{Doc, LONGEST_ROW, bracketed, filled, headed, joined, stacked, text};
use super::names::Names;
use crate::algebra::size::weighted;
use crate::syntax::sorted_terms;

/// A formula is written out unless that takes this many nodes more than twice its distinct ones.
const MOST_REPEATS: f64 = 500.0;

/// Coq reads a decimal number in quadratic time. One with more bits is in hexadecimal.
const DECIMAL_BITS: u64 = 512;

fn weight(arena: &Arena, node: &Node) -> f64 {
    1.0 + node.poly().map_or(0, |poly| arena.poly(poly).terms().len()) as f64
}

/// How many terms and connectives a formula has, once it is written out.
pub fn size(arena: &Arena, formula: Formula) -> f64 {
    weighted(arena, formula, |node| weight(arena, node))
}

fn comparison(signs: Signs) -> &'static str {
    if signs == Signs::Ne { "<>" } else { relation(signs) }
}

pub fn operator(connective: Connective) -> &'static str {
    match connective {
        Connective::And => " /\\",
        Connective::Or => " \\/",
    }
}

fn number(value: &BigUint) -> String {
    if value.bits() <= DECIMAL_BITS { value.to_string() } else { format!("{value:#x}") }
}

/// The names that `let` has given since the last quantifier, which would not reach into them.
#[derive(Default)]
struct Scope {
    abbreviates: bool,
    /// With the sign of the ratio between the polynomial and what is named.
    polys: FxHashMap<PolyId, (String, Signs)>,
    formulas: FxHashMap<Formula, String>,
}

pub struct Notation<'a> {
    arena: &'a Arena,
    printer: &'a Printer<'a>,
    /// In rising order.
    free: &'a [Var],
    names: Names,
    /// The identifier that an indexed root is bound to.
    root: String,
}

impl<'a> Notation<'a> {
    /// The printer's names are identifiers, which `names` has given out.
    pub fn new(
        arena: &'a Arena,
        printer: &'a Printer<'a>,
        free: &'a [Var],
        mut names: Names,
    ) -> Notation<'a> {
        Notation { arena, printer, free, root: names.fresh("root"), names }
    }

    pub fn formula(&mut self, formula: Formula) -> Doc {
        let arena = self.arena;
        let parts = arena.subformulas(formula);
        let distinct: f64 = parts.iter().map(|&part| weight(arena, arena.node(part))).sum();
        self.scope(formula, size(arena, formula) > 2.0 * distinct + MOST_REPEATS)
    }

    /// A formula that may stand beside any connective.
    pub fn operand(&mut self, formula: Formula) -> Doc {
        let doc = self.formula(formula);
        if self.arena.node(formula).parts().is_empty() { doc } else { bracketed(doc) }
    }

    /// As `forall (x y : R) (p : Prop),`.
    pub fn binder(&self, quantifier: Quantifier, vars: &[Var]) -> Doc {
        let is_boolean = |var: &Var| self.printer.is_boolean(*var);
        let runs: Vec<_> = vars.chunk_by(|a, b| is_boolean(a) == is_boolean(b)).collect();
        let typed = |run: &&[Var]| {
            let names = filled(run.iter().map(|&var| text(self.printer.name(var))));
            let doc = names.append(if is_boolean(&run[0]) { " : Prop" } else { " : R" });
            if runs.len() == 1 { doc } else { text("(").append(doc).append(")") }
        };
        let keyword = if quantifier == Quantifier::Exists { "exists " } else { "forall " };
        text(keyword).append(filled(runs.iter().map(typed))).append(",")
    }

    pub fn compared(&self, poly: &Poly, signs: Signs) -> Doc {
        let (doc, ratio) = self.positive(poly);
        doc.append(format!(" {} 0", comparison(signs * ratio)))
    }

    /// A Boolean variable, or its negation.
    pub fn literal(&self, var: Var, value: bool) -> Doc {
        text(if value { "" } else { "~ " }).append(text(self.printer.name(var)))
    }

    fn scope(&mut self, formula: Formula, abbreviates: bool) -> Doc {
        let mut scope = Scope { abbreviates, ..Scope::default() };
        let mut lines = Vec::new();
        let definition = |name: &str, sort: &str, value: Doc| {
            headed(text(format!("let {name} : {sort} :=")), value.append(" in"))
        };
        if abbreviates {
            let (polys, formulas) = self.repeated(formula);
            for poly in polys {
                let name = self.names.numbered("P");
                let (value, ratio) = self.positive(self.arena.poly(poly));
                lines.push(definition(&name, "R", value));
                scope.polys.insert(poly, (name, ratio));
            }
            for part in formulas {
                let name = self.names.numbered("F");
                lines.push(definition(&name, "Prop", self.node(part, &scope)));
                scope.formulas.insert(part, name);
            }
        }
        lines.push(self.node(formula, &scope));
        stacked(lines, "")
    }

    /// The sums and compound formulas that occur twice outside any quantifier. Parts come first.
    fn repeated(&self, formula: Formula) -> (Vec<PolyId>, Vec<Formula>) {
        let (mut polys, mut formulas) = (BTreeMap::new(), BTreeMap::new());
        let mut pending = vec![formula];
        while let Some(next) = pending.pop() {
            let node = self.arena.node(next);
            if let Node::Atom(poly, _) = *node {
                *polys.entry(poly).or_insert(0) += 1;
                continue;
            }
            let uses = formulas.entry(next).or_insert(0);
            *uses += 1;
            if let (1, Node::Junction(_, parts)) = (*uses, node) {
                pending.extend(parts);
            }
        }
        polys.retain(|&poly, uses| *uses > 1 && self.arena.poly(poly).terms().len() > 2);
        formulas.retain(|_, uses| *uses > 1);
        (polys.into_keys().collect(), formulas.into_keys().collect())
    }

    fn node(&mut self, formula: Formula, scope: &Scope) -> Doc {
        match self.arena.node(formula) {
            &Node::Atom(poly, signs) => self.atom(poly, signs, scope),
            Node::Root(atom) if atom.otherwise => text("~ ").append(self.root(atom, !atom.signs)),
            Node::Root(atom) => self.root(atom, atom.signs),
            Node::Junction(_, parts) if parts.is_empty() => {
                text(if formula == Formula::TRUE { "True" } else { "False" })
            }
            Node::Junction(connective, parts) => {
                let operand = |&part: &Formula| match scope.formulas.get(&part) {
                    Some(name) => text(name),
                    None if self.arena.node(part).parts().is_empty() => self.node(part, scope),
                    None => bracketed(self.node(part, scope)),
                };
                joined(&parts.iter().map(operand).collect::<Vec<_>>(), operator(*connective))
            }
            Node::Quantified(quantifier, vars, body) => {
                headed(self.binder(*quantifier, vars), self.scope(*body, scope.abbreviates))
            }
        }
    }

    fn atom(&self, id: PolyId, signs: Signs, scope: &Scope) -> Doc {
        let poly = self.arena.poly(id);
        match (self.printer.boolean(poly), signs, scope.polys.get(&id)) {
            (Some(var), Signs::Gt | Signs::Le, _) => self.literal(var, signs == Signs::Gt),
            (.., Some((name, ratio))) => text(format!("{name} {} 0", comparison(signs * *ratio))),
            _ => self.compared(poly, signs),
        }
    }

    /// The root exists, and the variable's distance from it has one of the signs.
    fn root(&self, atom: &RootAtom, signs: Signs) -> Doc {
        match signs {
            Signs::Never => return text("False"),
            Signs::Any => {
                let sides = [Signs::Le, Signs::Gt].map(|side| self.root(atom, side));
                return bracketed(stacked(sides, operator(Connective::Or)));
            }
            _ => {}
        }
        let (var, root) = (self.printer.name(atom.var), &self.root);
        let poly = self.sum(&self.terms(self.arena.poly(atom.poly)), Signs::Gt);
        let defined = text(format!("Certqe.Spec.is_root (fun {var} : R => "))
            .append(poly)
            .append(format!(") {} {root}", atom.index));
        let compared = text(format!("{var} {} {root}", comparison(signs)));
        let body = stacked([defined, compared], operator(Connective::And));
        bracketed(headed(text(format!("exists {root} : R,")), body))
    }

    /// By falling degree in the bound variables, as in `a * x ^ 2 + x + b`.
    fn terms(&self, poly: &Poly) -> Vec<Term> {
        let mut terms = sorted_terms(self.printer, poly);
        terms.sort_by_cached_key(|(_, powers)| {
            let bound = powers.iter().filter(|(var, _)| self.free.binary_search(var).is_err());
            Reverse(bound.map(|(_, exponent)| exponent).sum::<usize>())
        });
        terms
    }

    /// The polynomial or its negative, whichever starts with a positive term, and the sign of
    /// the ratio.
    fn positive(&self, poly: &Poly) -> (Doc, Signs) {
        let terms = self.terms(poly);
        let ratio = terms.first().map_or(Signs::Gt, |(coefficient, _)| Signs::of(coefficient));
        (self.sum(&terms, ratio), ratio)
    }

    /// The terms with the sign `plus` are added, and the others taken away.
    fn sum(&self, terms: &[Term], plus: Signs) -> Doc {
        if terms.len() > LONGEST_ROW {
            let rows = terms.chunks(LONGEST_ROW).map(|row| bracketed(self.sum(row, plus)));
            return joined(&rows.collect::<Vec<_>>(), " +");
        }
        let summand = |(place, term): (usize, &Term)| {
            let product = self.product(term);
            text(match (place, Signs::of(&term.0) == plus) {
                (0, true) => product,
                (0, false) => format!("- ({product})"),
                (_, true) => format!("+ {product}"),
                (_, false) => format!("- {product}"),
            })
        };
        if terms.is_empty() { text("0") } else { filled(terms.iter().enumerate().map(summand)) }
    }

    /// A term without its sign.
    fn product(&self, (coefficient, powers): &Term) -> String {
        let mut factors = Vec::new();
        if powers.is_empty() || !coefficient.abs().is_one() {
            factors.push(number(coefficient.magnitude()));
        }
        for &(var, exponent) in powers {
            let mut base = self.printer.name(var).to_string();
            if self.printer.is_boolean(var) {
                base = format!("(if Certqe.Spec.whether {base} then 1 else -1)");
            }
            factors.push(if exponent == 1 { base } else { format!("{base} ^ {exponent}") });
        }
        factors.join(" * ")
    }
}
