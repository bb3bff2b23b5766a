//! Formulas as literals and clauses (Plaisted and Greenbaum), and polynomials as columns: each
//! monomial is an unknown of its own.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, PolyId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lemma::Lemma;
use super::sat::{Lit, Sat};
use super::simplex::{Column, Simplex, Value};
use crate::algebra::flint::{Int, Rat};

/// Powers of variables, in rising order of the variables.
pub type Powers = Vec<(Var, usize)>;

pub struct Monomial {
    pub powers: Powers,
    /// Two earlier monomials whose product it is, unless it is a variable.
    pub factors: Option<[Column; 2]>,
}

/// The polynomial of an atom, as `slope * (column - zero)` with a positive slope.
#[derive(Clone)]
pub struct Shape {
    pub column: Column,
    pub slope: Int,
    pub zero: Rat,
}

/// What a positive literal says about a column.
#[derive(Clone)]
pub enum Meaning {
    /// Nothing: it is a junction, or has a quantifier or an indexed root.
    Opaque,
    AtMost(Column, Value),
    /// The simplex method sees only the two inequalities that go with it.
    Equal(Column, Value),
}

#[derive(Default)]
pub struct Encoding {
    pub sat: Sat<Lemma>,
    pub simplex: Simplex,
    /// By literal.
    pub formulas: Vec<Formula>,
    /// By variable.
    pub meanings: Vec<Meaning>,
    pub lits: FxHashMap<Formula, Lit>,
    pub monomials: BTreeMap<Column, Monomial>,
    pub unknowns: FxHashMap<Powers, Column>,
    pub shapes: FxHashMap<PolyId, Shape>,
    /// The product lemmas so far.
    pub products: FxHashSet<[(PolyId, Signs); 2]>,
    sums: FxHashMap<Vec<(Column, Int)>, Column>,
    /// The literals that bound each column from above, from the tightest.
    ladders: FxHashMap<Column, BTreeMap<Value, Lit>>,
}

impl Encoding {
    /// Makes the clauses by which each subformula implies what it says of its operands.
    pub fn assert(&mut self, arena: &mut Arena, formula: Formula) {
        for part in skeleton(arena, formula) {
            let lit = self.decided(arena, part);
            let Node::Junction(connective, parts) = arena.node(part) else { continue };
            let operands = parts.iter().map(|operand| self.lits[operand]);
            if *connective == Connective::Or {
                self.sat.add(operands.chain([!lit]).collect(), Lemma::Disjunction(part));
                continue;
            }
            for (place, operand) in operands.enumerate() {
                self.sat.add(vec![!lit, operand], Lemma::Conjunct(part, place));
            }
        }
        self.sat.add(vec![self.lits[&formula]], Lemma::Problem);
    }

    /// Without products no further atoms come, so an unknown that has none stays free.
    pub fn presolve(&mut self) {
        if self.monomials.values().all(|monomial| monomial.factors.is_none()) {
            let unknowns = self.monomials.keys().copied();
            self.simplex.eliminate(unknowns.filter(|column| !self.ladders.contains_key(column)));
        }
    }

    /// A new variable for a formula.
    pub fn variable(&mut self, arena: &mut Arena, formula: Formula, meaning: Meaning) -> Lit {
        let (lit, negation) = (self.sat.variable(), arena.not(formula));
        self.formulas.extend([formula, negation]);
        self.meanings.push(meaning);
        self.sat.work += 1500;
        lit
    }

    /// Like `literal`, and the search will give it a value.
    pub fn decided(&mut self, arena: &mut Arena, formula: Formula) -> Lit {
        let lit = self.literal(arena, formula);
        self.sat.branch_on(lit);
        if let Node::Atom(poly, Signs::Eq | Signs::Ne) = *arena.node(formula) {
            for relation in [Signs::Lt, Signs::Gt] {
                let side = arena.build(Node::Atom(poly, relation));
                self.sat.branch_on(self.lits[&side]);
            }
        }
        lit
    }

    pub fn literal(&mut self, arena: &mut Arena, formula: Formula) -> Lit {
        if let Some(&lit) = self.lits.get(&formula) {
            return lit;
        }
        let lit = match *arena.node(formula) {
            Node::Atom(_, Signs::Gt | Signs::Ge | Signs::Ne) => {
                let negation = arena.not(formula);
                return !self.literal(arena, negation);
            }
            Node::Atom(poly, Signs::Eq) => self.equation(arena, formula, poly),
            Node::Atom(poly, relation) => self.inequality(arena, formula, poly, relation),
            _ => self.variable(arena, formula, Meaning::Opaque),
        };
        self.lits.extend([(formula, lit), (arena.not(formula), !lit)]);
        lit
    }

    fn equation(&mut self, arena: &mut Arena, formula: Formula, poly: PolyId) -> Lit {
        let Shape { column, zero, .. } = self.shape(arena, poly);
        let lit = self.variable(arena, formula, Meaning::Equal(column, Value(zero, Rat::ZERO)));
        let [below, above] = [Signs::Lt, Signs::Gt].map(|relation| {
            let side = arena.build(Node::Atom(poly, relation));
            self.literal(arena, side)
        });
        for clause in [vec![!lit, !below], vec![!lit, !above], vec![lit, below, above]] {
            self.sat.add(clause, Lemma::Trichotomy);
        }
        lit
    }

    /// Links the new bound to its neighbours, so that unit propagation knows their order.
    fn inequality(&mut self, arena: &mut Arena, atom: Formula, poly: PolyId, signs: Signs) -> Lit {
        let Shape { column, zero, .. } = self.shape(arena, poly);
        let limit = Value(zero, Rat::from(-i64::from(signs == Signs::Lt)));
        let lit = self.variable(arena, atom, Meaning::AtMost(column, limit.clone()));
        let ladder = self.ladders.entry(column).or_default();
        let tighter = ladder.range(..&limit).next_back().map(|(_, &other)| (other, lit));
        let looser = ladder.range((Excluded(&limit), Unbounded)).next().map(|(_, &o)| (lit, o));
        ladder.insert(limit, lit);
        for (tight, loose) in tighter.into_iter().chain(looser) {
            let farkas = vec![(tight, Int::ONE), (!loose, -&Int::ONE)];
            self.sat.add(vec![!tight, loose], Lemma::Farkas(farkas));
        }
        lit
    }

    pub fn shape(&mut self, arena: &Arena, poly: PolyId) -> Shape {
        if let Some(shape) = self.shapes.get(&poly) {
            return shape.clone();
        }
        let (mut terms, mut constant, mut slope) = (Vec::new(), Int::ZERO, Int::ZERO);
        for (coefficient, powers) in arena.poly(poly).terms() {
            let coefficient = Int::from(&coefficient);
            if powers.is_empty() {
                constant = coefficient;
            } else {
                slope = slope.gcd(&coefficient);
                terms.push((self.unknown(powers), coefficient));
            }
        }
        terms.iter_mut().for_each(|term| term.1 = term.1.div_floor(&slope));
        self.sat.work += 1000 + 500 * terms.len() as u64;
        let column = match terms[..] {
            [(only, _)] => only,
            _ => *self.sums.entry(terms).or_insert_with_key(|t| self.simplex.column(t.clone())),
        };
        let shape = Shape { column, zero: -&Rat::new(&constant, &slope), slope };
        self.shapes.entry(poly).or_insert(shape).clone()
    }

    pub fn unknown(&mut self, powers: Powers) -> Column {
        if let Some(&column) = self.unknowns.get(&powers) {
            return column;
        }
        let factors = self.split(&powers).map(|factors| factors.map(|f| self.unknown(f)));
        let column = self.simplex.column(Vec::new());
        self.unknowns.insert(powers.clone(), column);
        self.monomials.insert(column, Monomial { powers, factors });
        column
    }

    /// A square is its root twice. Otherwise a variable is split off, to leave a known monomial.
    fn split(&self, powers: &Powers) -> Option<[Powers; 2]> {
        if let [(_, 1)] = powers[..] {
            return None;
        }
        let odd = powers.iter().filter(|power| power.1 % 2 == 1).map(|power| power.0);
        Some(match odd.max_by_key(|&var| self.unknowns.contains_key(&without(powers, var))) {
            Some(var) => [without(powers, var), vec![(var, 1)]],
            None => [(); 2].map(|()| powers.iter().map(|&(var, e)| (var, e / 2)).collect()),
        })
    }

    /// A positive multiple of `monomial - value`.
    pub fn offset(&self, monomial: Column, value: &Rat) -> Poly {
        let powers = self.monomials[&monomial].powers.clone();
        let constant = (&-value.numerator()).into();
        Poly::from_terms([(value.denominator().into(), powers), (constant, Vec::new())])
    }

    /// Adds the lemma that the signs of two polynomials give that of their product, and says
    /// whether it is new. Every nonlinear lemma has this form: the product is linear in monomials.
    pub fn product(&mut self, arena: &mut Arena, factors: [(Poly, Signs); 2]) -> bool {
        let mut factors = factors.map(|(poly, signs)| {
            let (poly, ratio) = poly.normalise();
            (arena.intern(poly), signs * ratio)
        });
        let [(f, first), (g, second)] = factors;
        let mut signs = first * second;
        if f == g && signs.meets(Signs::Gt) && signs.meets(Signs::Eq) {
            (factors, signs) = ([(f, Signs::Any); 2], Signs::Ge);
        }
        factors.sort_unstable();
        self.sat.work += 5000;
        if signs == Signs::Any || !self.products.insert(factors) {
            return false;
        }
        let conclusion = arena.atom(&**arena.poly(f) * arena.poly(g), signs);
        let mut clause = vec![self.literal(arena, conclusion)];
        for (poly, signs) in factors.into_iter().filter(|factor| factor.1 != Signs::Any) {
            let premise = arena.build(Node::Atom(poly, signs));
            clause.push(!self.decided(arena, premise));
        }
        let whole = arena.node(conclusion).poly().expect("no factor is constant");
        self.sat.add(clause, Lemma::Product(whole, [f, g]));
        true
    }

    /// Adds the lemma that, where `var` has this value, the monomial is a multiple of the rest.
    pub fn fix(&mut self, arena: &mut Arena, powers: &Powers, var: Var, value: &Rat) {
        let rest = Poly::from_terms([(1.into(), without(powers, var))]);
        let own = self.unknown(vec![(var, 1)]);
        let equation = self.offset(own, value);
        self.product(arena, [(equation, Signs::Eq), (rest, Signs::Any)]);
    }
}

/// The monomial times a variable.
pub fn with(powers: &Powers, var: Var) -> Powers {
    let mut powers = powers.clone();
    match powers.binary_search_by_key(&var, |power| power.0) {
        Ok(place) => powers[place].1 += 1,
        Err(place) => powers.insert(place, (var, 1)),
    }
    powers
}

/// The monomial divided by one of its variables.
pub fn without(powers: &Powers, var: Var) -> Powers {
    let lowered = powers.iter().map(|&(own, exponent)| (own, exponent - usize::from(own == var)));
    lowered.filter(|power| power.1 > 0).collect()
}

/// The subformulas that are under no quantifier, operands first.
pub fn skeleton(arena: &Arena, formula: Formula) -> Vec<Formula> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![formula]);
    while let Some(next) = pending.pop() {
        if let (true, Node::Junction(_, parts)) = (seen.insert(next), arena.node(next)) {
            pending.extend(parts);
        }
    }
    let mut parts: Vec<Formula> = seen.into_iter().collect();
    parts.sort_unstable();
    parts
}
