//! Quantifier-free reasoning: case splits on signs, and unit propagation.

use crate::prelude::*;

/// What is supposed about an arbitrary point.
#[derive(Clone, Default)]
struct Case {
    signs: IdMap<PolyId, Signs>,
    values: IdMap<Formula, bool>,
    /// No point is like this.
    absurd: bool,
}

impl Case {
    fn signs(&self, arena: &Arena, poly: PolyId) -> Signs {
        let unknown = || arena.poly(poly).as_constant().map_or(Signs::Any, Signs::of);
        self.signs.get(&poly).copied().unwrap_or_else(unknown)
    }

    fn restrict(&mut self, arena: &Arena, poly: PolyId, signs: Signs) {
        let signs = self.signs(arena, poly) & signs;
        self.absurd |= signs == Signs::Never;
        self.signs.insert(poly, signs);
    }

    /// The value of a formula, without a look inside it.
    fn value(&self, arena: &Arena, formula: Formula) -> Option<bool> {
        match *arena.node(formula) {
            Node::Atom(poly, relation) => self.signs(arena, poly).satisfies(relation),
            _ if formula <= Formula::FALSE => Some(formula == Formula::TRUE),
            _ => self.values.get(&formula).copied(),
        }
    }

    fn suppose(&mut self, arena: &mut Arena, formula: Formula) {
        self.absurd |= self.value(arena, formula) == Some(false);
        match *arena.node(formula) {
            Node::Atom(poly, relation) => self.restrict(arena, poly, relation),
            _ => self.values.extend([(formula, true), (arena.not(formula), false)]),
        }
    }

    /// Bounds the sign of each identity's polynomial by the signs of its summands.
    fn deduce(&mut self, arena: &Arena, identities: &[Identity]) {
        for Identity(scale, poly, sum) in identities {
            let power = |&(factor, exponent): &_| self.signs(arena, factor).pow(exponent);
            let sign = |p: &Product| p.1.iter().map(power).fold(Signs::of(&p.0.0), |a, b| a * b);
            let signs = sum.iter().map(sign).fold(Signs::Eq, |a, b| a + b);
            self.restrict(arena, *poly, signs * Signs::of(&scale.0));
        }
    }
}

/// The two sides agree in every case that the assumptions and the identities leave possible.
pub fn signs(arena: &mut Arena, known: &Known, step: &CaseSplit) -> Result<Fact> {
    known.all(&[&step.assume[..], &step.split, &[step.left, step.right]].concat())?;
    require(step.split.len() <= MAX_NESTING, Fault::TooDeep)?;
    for (identity, data) in step.identities.iter().enumerate() {
        let mut polys = data.2.iter().flat_map(|product| &product.1).map(|power| power.0);
        polys.try_fold(known.poly(data.1)?, |_, poly| known.poly(poly))?;
        tasks::duty(identity, || require(holds(arena, data), Fault::FalseIdentity { identity }))?;
    }
    let mut case = Case::default();
    step.assume.iter().for_each(|&assumption| case.suppose(arena, assumption));
    settle(arena, step, case, &step.split)?;
    let assumptions = step.assume.iter().copied().collect();
    Ok(Fact { assumptions, ..Fact::new(step.left, step.right) })
}

fn holds(arena: &Arena, Identity(scale, poly, sum): &Identity) -> bool {
    let power = |&(factor, exponent): &(PolyId, u32)| arena.poly(factor).pow(exponent as usize);
    let add = |sum: Poly, Product(constant, factors): &Product| {
        sum.plus(&Poly::constant(constant.0.clone()), &Poly::product(factors.iter().map(power)))
    };
    !scale.0.is_zero() && sum.iter().fold(arena.poly(*poly).scaled(-&scale.0), add).is_zero()
}

fn settle(arena: &mut Arena, step: &CaseSplit, mut case: Case, split: &[Formula]) -> Result<()> {
    // A case costs far more than its time, so that an exponential split is soon refused.
    spend([1 << 18])?;
    case.deduce(arena, &step.identities);
    let value = |formula| arena.evaluate(formula, &mut |part| case.value(arena, part));
    if case.absurd || step.assume.iter().any(|&assumption| value(assumption) == Some(false)) {
        return Ok(());
    }
    if let Some((left, right)) = value(step.left).zip(value(step.right)) {
        return require(left == right, Fault::OpenCase);
    }
    let next = split.iter().position(|&formula| case.value(arena, formula).is_none());
    let next = next.ok_or(Fault::OpenCase)?;
    for side in [split[next], arena.not(split[next])] {
        let mut narrower = case.clone();
        narrower.suppose(arena, side);
        settle(arena, step, narrower, &split[next + 1..])?;
    }
    Ok(())
}

/// Under the given formulas the goal is false, by reverse unit propagation along the hints.
pub fn resolve(arena: &mut Arena, given: &[Formula], goal: Formula, by: &[&Fact]) -> Result<Fact> {
    let mut fact = Fact::new(goal, Formula::FALSE);
    fact.assumptions.extend(given);
    let mut case = Case::default();
    given.iter().chain([&goal]).for_each(|&formula| case.suppose(arena, formula));
    for (hint, premise) in by.iter().enumerate() {
        let (left, right) = premise.sides();
        require(right <= Formula::FALSE, Fault::NotAConflict { hint })?;
        // The premise says that these do not all hold.
        let refuted = if right == Formula::TRUE { arena.not(left) } else { left };
        let members = premise.assumptions.iter().copied().chain([refuted]);
        let mut open = Vec::from_iter(members.filter(|&m| case.value(arena, m) != Some(true)));
        open.dedup();
        require(open.len() <= 1, Fault::NotUnit { hint })?;
        let consequence = open.first().map_or(Formula::FALSE, |&last| arena.not(last));
        case.suppose(arena, consequence);
        fact.except.extend(&premise.except);
    }
    require(case.absurd, Fault::NoConflict).map(|()| fact)
}
