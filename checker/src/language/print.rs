//! Writes polynomials and formulas as SMT-LIB terms.

use std::collections::{BTreeMap, HashSet};

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::{Arena, Connective, Formula, IdMap, Node, Quantifier, RootAtom, Variable};
use crate::arithmetic::{Poly, Signs, Term, Var};

const RESERVED: [&str; 9] = ["!", "_", "as", "exists", "forall", "let", "match", "par", "lambda"];

const UNPRINTABLE: &str = "too large to print; bind the certificate to its file with --problem";

/// The names that `let` has given.
type Shared = IdMap<Formula, String>;

/// A name as an SMT-LIB symbol.
pub fn symbol(name: &str) -> String {
    let simple = |c: char| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c);
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit() && c != '-');
    let bare = starts_well && name.chars().all(simple) && !RESERVED.contains(&name);
    if bare { name.to_string() } else { format!("|{name}|") }
}

pub fn number(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {}.0)", value.abs()) } else { format!("{value}.0") }
}

pub fn relation(signs: Signs) -> &'static str {
    ["never", "<", "=", "<=", ">", "distinct", ">=", "always"][signs as usize]
}

fn apply(operator: &str, terms: &[String]) -> String {
    if let [only] = terms { only.clone() } else { format!("({operator} {})", terms.join(" ")) }
}

pub struct Printer<'a> {
    arena: &'a Arena,
    variables: &'a [Variable],
    /// Distinct names. The free variables keep theirs.
    names: Vec<String>,
    /// No name starts with this, so it can start those of shared subformulas.
    shared_prefix: String,
    /// A block stands for a condition on the signature of its equations' trace form.
    pub signatures: bool,
}

impl<'a> Printer<'a> {
    pub fn new(arena: &'a Arena, variables: &'a [Variable], free: &[Var]) -> Printer<'a> {
        let mut names: Vec<String> = variables.iter().map(|v| v.name().to_string()).collect();
        let mut taken: HashSet<_> = free.iter().map(|&var| names[var as usize].clone()).collect();
        for (var, name) in (0..).zip(&mut names) {
            while free.binary_search(&var).is_err() && !taken.insert(name.clone()) {
                *name = format!("{name}_{var}");
            }
        }
        let marks = names.iter().map(|name| name.len() - name.trim_start_matches('?').len());
        let shared_prefix = "?".repeat(marks.fold(0, Ord::max) + 1);
        Printer { arena, variables, names, shared_prefix, signatures: false }
    }

    /// In an answer, the only blocks are polar systems.
    pub fn for_answers(self) -> Printer<'a> {
        Printer { signatures: true, ..self }
    }

    pub fn name(&self, var: Var) -> &str {
        &self.names[var as usize]
    }

    pub fn is_boolean(&self, var: Var) -> bool {
        matches!(self.variables[var as usize], Variable::Bool(_))
    }

    /// The Boolean variable that a polynomial is, if it is one.
    pub fn boolean(&self, poly: &Poly) -> Option<Var> {
        poly.main_variable().filter(|&var| self.is_boolean(var) && *poly == Poly::variable(var))
    }

    fn variable(&self, var: Var) -> String {
        let name = symbol(self.name(var));
        if self.is_boolean(var) { format!("(ite {name} 1.0 (- 1.0))") } else { name }
    }

    pub fn poly(&self, poly: &Poly) -> String {
        let term = |(coefficient, powers): &Term| {
            let scale = (powers.is_empty() || !coefficient.is_one()).then(|| number(coefficient));
            let factors = powers.iter().flat_map(|&(var, power)| vec![self.variable(var); power]);
            apply("*", &Vec::from_iter(scale.into_iter().chain(factors)))
        };
        let terms: Vec<String> = poly.terms().iter().rev().map(term).collect();
        if terms.is_empty() { "0.0".to_string() } else { apply("+", &terms) }
    }

    /// `let` cannot share across binders, so nested quantifiers can double a text at each level.
    /// Such a formula is refused. One without quantifiers never is.
    pub fn formula(&self, formula: Formula) -> String {
        let mut allowance = (1 << 16) + 16 * formula.0 as usize;
        self.scope(formula, &mut allowance).unwrap_or(UNPRINTABLE.into())
    }

    /// Junctions that occur several times in one scope are bound by `let`.
    fn scope(&self, formula: Formula, allowance: &mut usize) -> Option<String> {
        let (mut uses, mut pending) = (BTreeMap::new(), vec![formula]);
        while let Some(next) = pending.pop() {
            let count = uses.entry(next).and_modify(|count| *count += 1).or_insert(1);
            if let (1, Node::Junction(_, parts)) = (*count, self.arena.node(next)) {
                pending.extend(parts);
            }
        }
        *allowance = allowance.checked_sub(uses.len())?;
        uses.retain(|&part, count| *count > 1 && !self.arena.node(part).parts().is_empty());
        let (mut text, mut shared) = (String::new(), Shared::default());
        for (number, part) in uses.into_keys().enumerate() {
            let name = format!("{}{number}", self.shared_prefix);
            text += &format!("(let (({name} {})) ", self.node(part, &shared, allowance)?);
            shared.insert(part, name);
        }
        Some(text + &self.node(formula, &shared, allowance)? + &")".repeat(shared.len()))
    }

    fn node(&self, formula: Formula, shared: &Shared, allowance: &mut usize) -> Option<String> {
        let poly = |id| self.poly(self.arena.poly(id));
        Some(match self.arena.node(formula) {
            _ if shared.contains_key(&formula) => shared[&formula].clone(),
            Node::Atom(id, signs) => match (self.boolean(self.arena.poly(*id)), signs) {
                (Some(var), Signs::Gt) => symbol(self.name(var)),
                (Some(var), Signs::Le) => format!("(not {})", symbol(self.name(var))),
                _ => format!("({} {} 0.0)", relation(*signs), poly(*id)),
            },
            Node::Root(atom) if atom.otherwise => format!("(not {})", self.root(atom, !atom.signs)),
            Node::Root(atom) => self.root(atom, atom.signs),
            Node::Junction(_, parts) if parts.is_empty() => (formula == Formula::TRUE).to_string(),
            Node::Junction(connective, parts) => {
                let parts = parts.iter().map(|&part| self.node(part, shared, allowance));
                let operator = if *connective == Connective::And { "and" } else { "or" };
                apply(operator, &parts.collect::<Option<Vec<_>>>()?)
            }
            Node::Quantified(_, vars, body) if self.signatures => {
                let atoms = self.arena.operands(Connective::And, body).iter();
                let polys = atoms.filter_map(|&atom| self.arena.node(atom).poly()).map(poly);
                let (unknowns, polys) = (self.sorted(vars), Vec::from_iter(polys).join(" "));
                format!("(> (signature {unknowns} {polys}) 0)")
            }
            Node::Quantified(quantifier, vars, body) => {
                let binder = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                format!("({binder} {} {})", self.sorted(vars), self.scope(*body, allowance)?)
            }
        })
    }

    /// A list of variables with their sorts.
    pub fn sorted(&self, vars: &[Var]) -> String {
        let sort = |var| if self.is_boolean(var) { "Bool" } else { "Real" };
        let pairs = vars.iter().map(|&var| format!("({} {})", symbol(self.name(var)), sort(var)));
        format!("({})", pairs.collect::<Vec<_>>().join(" "))
    }

    fn root(&self, atom: &RootAtom, signs: Signs) -> String {
        let (var, poly) = (self.variable(atom.var), self.poly(self.arena.poly(atom.poly)));
        format!("({} {var} (root {} {var} {poly}))", relation(signs), atom.index)
    }
}
