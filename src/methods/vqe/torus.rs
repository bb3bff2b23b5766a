//! Unrolls a torus of frequencies around the frequency zero.
//!
//! The tangent of half the first angle becomes the *radius* t. That of each other angle becomes
//! d·t, for a *direction* d. The growth is then a polynomial in t², and its first coefficient
//! describes the long waves.

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::format::CaseSplit;
use certqe_check::language::{Connective, Formula, Quantifier};

use super::Block;
use super::expansion::Expansion;
use super::lemma::Lemma;
use crate::algebra::budget::Stop;
use crate::algebra::convert::Embedding;
use crate::algebra::flint::{MPoly, Rat};
use crate::algebra::resultant::pseudo_divide;
use crate::proof::{Proof, Rewrite, case_split};

/// Both ways to name the cosine and the sine of each circle are tried.
const MAX_CIRCLES: usize = 4;

/// Proves that, under an assumption, a small problem has an answer: in that order.
pub type Confirm<'a> = &'a dyn Fn(&mut Proof, [Formula; 3]) -> Result<Rewrite, Stop>;

/// A block that asks for a point on some unit circles at which one polynomial is positive.
pub struct Torus {
    /// The cosine and the sine of each angle.
    circles: Vec<[Var; 2]>,
    /// It is zero at the frequency zero, and the same at opposite frequencies.
    growth: Poly,
}

/// A block as the disjunction of an expansion and of the frequencies that this leaves out.
pub struct Unrolled {
    pub rewrite: Rewrite,
    pub seams: Vec<Formula>,
    pub expansion: Expansion,
}

impl Torus {
    pub fn new(block: &Block) -> Option<Torus> {
        let [growth] = &block.system.inequalities[..] else { return None };
        let circle = |equation: &Poly| {
            let vars: [Var; 2] = Vec::from_iter(equation.variables()).try_into().ok()?;
            (*equation == unit_circle(vars)).then_some(vars)
        };
        let circles: Vec<[Var; 2]> =
            block.system.equations.iter().map(circle).collect::<Option<_>>()?;
        let mut vars = circles.concat();
        vars.sort_unstable();
        if vars != block.vars || circles.len() > MAX_CIRCLES {
            return None;
        }
        let named = |swaps: usize| {
            let name = |(i, &[x, y]): (usize, &[Var; 2])| {
                if swaps >> i & 1 == 0 { [x, y] } else { [y, x] }
            };
            Torus {
                circles: circles.iter().enumerate().map(name).collect(),
                growth: growth.clone(),
            }
        };
        (0..1 << circles.len()).map(named).find(|torus| torus.is_centred(&block.embedding))
    }

    fn is_centred(&self, embedding: &Embedding) -> bool {
        let is_sine = |var| self.circles.iter().any(|circle| circle[1] == var);
        let even = self.growth.terms().iter().all(|(_, powers)| {
            powers.iter().filter(|p| is_sine(p.0)).map(|p| p.1).sum::<usize>() % 2 == 0
        });
        let at_zero = |growth: MPoly, circle: &[Var; 2]| {
            let [cosine, sine] = circle.map(|var| embedding.place(var));
            growth.substitute(cosine, &Rat::ONE).substitute(sine, &Rat::ZERO)
        };
        even && self.circles.iter().fold(embedding.import(&self.growth), at_zero).is_zero()
    }

    /// `None` if the sign of the growth turns out to be constant.
    pub fn unroll(
        &self,
        block: &Block,
        proof: &mut Proof,
        confirm: Confirm,
    ) -> Result<Option<Unrolled>, Stop> {
        let tangents: Vec<Var> = self.circles.iter().map(|circle| proof.fresh(circle[1])).collect();
        let embedding = Embedding::new([proof.arena.free(block.body), &tangents].concat());
        let mut rest = Rest {
            vars: block.vars.clone(),
            body: block.body,
            growth: embedding.import(&self.growth),
            radius: tangents[0],
            embedding: &embedding,
        };
        let (mut rewrite, mut seams) = (Rewrite::same(rest.formula(proof)), Vec::new());
        for (&circle, &tangent) in self.circles.iter().zip(&tangents) {
            let (cut, points, arc) = rest.cut(circle, tangent == rest.radius, proof);
            let Some(charted) = rest.chart((circle, arc), tangent, proof, confirm)? else {
                return Ok(None);
            };
            let steps = proof.replace(Connective::Or, rewrite.to, &[cut, charted]);
            rewrite = proof.chain(rewrite, steps);
            seams.extend(points);
        }
        let Rest { body, growth, .. } = rest;
        let expansion = Expansion::new(embedding, tangents, body, growth);
        Ok(Some(Unrolled { rewrite, seams, expansion }))
    }
}

fn unit_circle(vars: [Var; 2]) -> Poly {
    let [x, y] = vars.map(|var| Poly::variable(var).pow(2));
    x + &y - &Poly::constant(1)
}

/// The block that is left when some circles have been unrolled.
struct Rest<'a> {
    vars: Vec<Var>,
    body: Formula,
    growth: MPoly,
    radius: Var,
    embedding: &'a Embedding,
}

impl Rest<'_> {
    fn formula(&self, proof: &mut Proof) -> Formula {
        proof.arena.exists(&self.vars, self.body)
    }

    fn variable(&self, var: Var) -> MPoly {
        self.embedding.ring.variable(self.embedding.place(var))
    }

    /// Takes the points that a chart misses out of a circle: (-1, 0), and for the first (1, 0) too.
    /// Returns a rewrite to a disjunction of blocks, those at the points, and the remaining arc.
    fn cut(
        &mut self,
        circle: [Var; 2],
        first: bool,
        proof: &mut Proof,
    ) -> (Rewrite, Vec<Formula>, Formula) {
        let ([cosine, sine], one) =
            (circle.map(|var| self.variable(var)), self.embedding.ring.one());
        let (ends, equation) = ([&cosine + &one, &cosine - &one], unit_circle(circle));
        let mut lemma = Lemma::new(proof, self.embedding);
        let (both, minus) = (&ends[0] * &ends[1], (-&one, 1));
        lemma.sum(&both, &[ends.clone().map(|end| (end, 1)).to_vec()]);
        lemma.sum(
            &both,
            &[vec![(self.embedding.import(&equation), 1)], vec![minus, (sine.clone(), 2)]],
        );
        let (level, ends) = (lemma.atom(&sine, Signs::Eq), ends.map(|e| lemma.atom(&e, Signs::Eq)));
        let (identities, arena) = (lemma.cases.identities, &mut proof.arena);

        let (covered, ends) = if first { (level, &ends[..]) } else { (ends[0], &ends[..1]) };
        let (covered, on_circle) = (arena.not(covered), arena.atom(equation, Signs::Eq));
        let atoms = [arena.operands(Connective::And, &self.body), &[level], ends].concat();
        let mut parts: Vec<Formula> =
            ends.iter().map(|&e| arena.and([self.body, level, e])).collect();
        let seams = parts.iter().map(|&part| arena.exists(&self.vars, part)).collect();
        let (whole, arc) = (self.body, arena.and([on_circle, covered]));
        self.body = arena.and([whole, covered]);
        parts.push(self.body);
        let either = arena.or(parts.iter().copied());
        let cases = proof.by_signs(CaseSplit { identities, ..case_split(whole, either, atoms) });
        let cases = proof.quantify(Quantifier::Exists, &self.vars, cases);
        let apart = proof.distribute(&self.vars, &parts);
        (proof.chain(cases, apart), seams, arc)
    }

    /// Puts a new variable in place of the arc of a circle.
    fn chart(
        &mut self,
        (circle, arc): ([Var; 2], Formula),
        new: Var,
        proof: &mut Proof,
        confirm: Confirm,
    ) -> Result<Option<Rewrite>, Stop> {
        let (first, one) = (new == self.radius, self.embedding.ring.one());
        let ([cosine, sine], radius) =
            (circle.map(|v| self.variable(v)), self.variable(self.radius));
        let tangent = if first { radius.clone() } else { &radius * &self.variable(new) };
        let denominator = &one + &tangent.pow(2);
        let equations = [
            &(&denominator * &cosine) - &(&one - &tangent.pow(2)),
            &(&denominator * &sine) - &(&tangent + &tangent),
        ];
        let mut lemma = Lemma::new(proof, self.embedding);
        let (away, grows) = (lemma.atom(&radius, Signs::Ne), lemma.atom(&self.growth, Signs::Gt));
        let definitions = equations.each_ref().map(|equation| lemma.atom(equation, Signs::Eq));
        lemma.sum(&denominator, &[vec![], vec![(tangent, 2)]]);
        self.substitute(&mut lemma, circle, &equations, &denominator);
        let (still_grows, identities) =
            (lemma.atom(&self.growth, Signs::Gt), lemma.cases.identities);
        if still_grows <= Formula::FALSE {
            return Ok(None);
        }

        let arena = &mut proof.arena;
        let mut others = arena.operands(Connective::And, &self.body).to_vec();
        others.retain(|other| {
            *other != grows && !arena.operands(Connective::And, &arc).contains(other)
        });
        let defined = arena.and(definitions);
        let (given, chart) =
            if first { (Formula::TRUE, arena.and([defined, away])) } else { (away, defined) };
        let (image, inverse) = (arena.exists(&[new], chart), arena.exists(&circle, defined));
        let body = arena.and(others.iter().copied().chain([away, still_grows]));
        let before = arena.and(others.iter().copied().chain([away, grows, defined]));
        let after = arena.and([body, defined]);

        let onto = confirm(proof, [given, image, arc])?;
        let onto = proof.reverse(onto);
        let onto = proof.replace(Connective::And, self.body, &[onto]);
        let onto = proof.quantify(Quantifier::Exists, &self.vars, onto);
        let lifted = proof.lift(Quantifier::Exists, onto.to);
        self.vars.push(new);

        let atoms = [&others[..], &definitions, &[away, grows, still_grows]].concat();
        let exchanged =
            proof.by_signs(CaseSplit { identities, ..case_split(before, after, atoms) });
        let exchanged = proof.quantify(Quantifier::Exists, &self.vars, exchanged);

        self.vars.retain(|var| !circle.contains(var));
        self.body = body;
        let narrowed = proof.scope(&circle, defined, body);
        let total = confirm(proof, [Formula::TRUE, inverse, Formula::TRUE])?;
        let total = proof.replace(Connective::And, narrowed.to, &[total]);
        let dropped = proof.chain(narrowed, total);
        let dropped = proof.quantify(Quantifier::Exists, &self.vars, dropped);
        Ok(Some([lifted, exchanged, dropped].into_iter().fold(onto, |a, b| proof.chain(a, b))))
    }

    /// Reduces the growth by the equations of a chart, and cancels factors that are positive. The
    /// lemma gets the identities that show that its sign stays.
    fn substitute(
        &mut self,
        lemma: &mut Lemma,
        circle: [Var; 2],
        equations: &[MPoly; 2],
        denominator: &MPoly,
    ) {
        for (var, equation) in circle.iter().map(|&var| self.embedding.place(var)).zip(equations) {
            let (quotient, remainder) = pseudo_divide(&self.growth, equation, var, true);
            let scale = (denominator.clone(), self.growth.degree(var) as u32);
            let growth = std::mem::replace(&mut self.growth, remainder);
            let multiple = vec![(-&quotient, 1), (equation.clone(), 1)];
            lemma.sum(&self.growth, &[vec![scale, (growth, 1)], multiple]);
        }
        let (whole, mut factors) = (self.growth.clone(), Vec::new());
        for (factor, exponent) in [(denominator.clone(), 1), (self.variable(self.radius), 2)] {
            let divisor = factor.pow(exponent as usize);
            while let Some(quotient) = self.growth.divide(&divisor).filter(|q| !q.is_zero()) {
                self.growth = quotient;
                factors.push((factor.clone(), exponent));
            }
        }
        factors.push((self.growth.clone(), 1));
        lemma.sum(&whole, &[factors]);
    }
}
