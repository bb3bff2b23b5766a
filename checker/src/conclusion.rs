//! From the facts to the claim. The kind of claim is derived from the proof.

use crate::language::{Statement, Variable};
use crate::rules::algebra::{critical::critical, hermite::at_least, polar, solutions::solutions};
use crate::{Claim, Kind, prelude::*, rules::block, witness};

/// Gathers the exceptions of the facts that a conclusion uses.
struct Concluding<'a> {
    arena: Arena,
    known: &'a Known,
    statement: &'a Statement,
    except: BTreeSet<PolyId>,
}

pub(crate) fn conclude(arena: Arena, known: &Known, document: &Document) -> Result<Claim> {
    let Document { statement, conclusion, .. } = document;
    well_formed(&arena, known, statement)?;
    let Statement { ref variables, ref free, lower, upper, assumption } = *statement;
    let mut state = Concluding { arena, known, statement, except: BTreeSet::new() };
    let (mut regions, mut boxes, mut witnesses) = (Vec::new(), Vec::new(), None);
    let (kind, formula) = match conclusion {
        Conclusion::Answer { lower, upper } => (Kind::Equivalent, state.answer(*lower, *upper)?),
        Conclusion::Witnessed { lower, upper, witnesses: cases } => {
            let answer = state.answer(*lower, *upper)?;
            witness::check(&mut state.arena, known, statement, answer, cases)?;
            witnesses = Some(cases.clone());
            (Kind::Equivalent, answer)
        }
        Conclusion::Polar(data, step) => state.polar(data, *step)?,
        Conclusion::Unsat(step) => (Kind::Unsat, state.decides(*step, upper, Formula::FALSE)?),
        Conclusion::Sat { model, step } => (Kind::Sat, state.model(model, *step)?),
        Conclusion::Points { step, critical: centre, solutions: list } => {
            real(free, variables)?;
            let (set, arena) = (state.rewrites(*step, lower)?, &mut state.arena);
            let nearest = centre.as_ref().map(|step| critical(arena, known, (free, set), step));
            let posed = nearest.unwrap_or(Ok(set))? == atoms(arena, &list.system, Signs::Eq);
            require(posed && lower == upper, Fault::OtherSystem)?;
            solutions(free, list)?;
            boxes.extend(list.points.iter().map(|point| point.coordinates.clone()));
            (if centre.is_some() { Kind::Points } else { Kind::Solve }, set)
        }
        Conclusion::Classify(steps) => {
            regions = state.regions(steps)?;
            (Kind::Classify, state.arena.not(regions[0]))
        }
    };
    let Concluding { arena, except, .. } = state;
    let decision = matches!(kind, Kind::Sat | Kind::Unsat | Kind::Solve | Kind::Points);
    require(!decision || except.is_empty(), Fault::ExceptionInDecision)?;
    require(!decision || assumption == Formula::TRUE, Fault::OtherAssumption)?;
    regions.iter().chain([&formula]).try_for_each(|&part| among(arena.free(part), free))?;
    for &poly in &except {
        among(arena.variables(poly), free)?;
        real(if is_variable(&arena, poly) { &[] } else { arena.variables(poly) }, variables)?;
    }
    let kind = if kind == Kind::Equivalent && !except.is_empty() { Kind::Generic } else { kind };
    let statement = statement.clone();
    Ok(Claim { arena, statement, kind, formula, except, regions, boxes, witnesses })
}

impl Concluding<'_> {
    /// What a step shows `left` to be equivalent to, under the statement's assumption.
    fn rewrites(&mut self, step: StepId, left: Formula) -> Result<Formula> {
        let fact = self.known.fact(step)?;
        grants(&self.arena, self.statement.assumption, fact)?;
        self.except.extend(fact.except());
        require(fact.sides().0 == left, Fault::WrongConclusion).map(|()| fact.sides().1)
    }

    fn eliminates(&mut self, step: StepId, left: Formula) -> Result<Formula> {
        let right = self.rewrites(step, left)?;
        require(self.arena.is_quantifier_free(right), Fault::QuantifierLeft).map(|()| right)
    }

    /// The existential closure of `body` has this value.
    fn decides(&mut self, step: StepId, body: Formula, value: Formula) -> Result<Formula> {
        let closure = self.arena.exists(&self.statement.free, body);
        require(self.rewrites(step, closure)? == value, Fault::WrongConclusion).map(|()| value)
    }

    fn answer(&mut self, lower: StepId, upper: StepId) -> Result<Formula> {
        let answer = self.eliminates(lower, self.statement.lower)?;
        require(self.rewrites(upper, self.statement.upper)? == answer, Fault::WrongConclusion)?;
        Ok(answer)
    }

    fn polar(&mut self, data: &Polar, step: Option<StepId>) -> Result<(Kind, Formula)> {
        require(self.statement.lower == self.statement.upper, Fault::WrongConclusion)?;
        let everywhere = polar::polar(&mut self.arena, self.statement.lower, data)?;
        let systems = polar::systems(&mut self.arena, data);
        let answer = step.map_or(Ok(systems), |step| self.eliminates(step, systems))?;
        Ok((if everywhere { Kind::Equivalent } else { Kind::Almost }, answer))
    }

    fn model(&mut self, atoms: &[Formula], step: StepId) -> Result<Formula> {
        let (arena, statement) = (&mut self.arena, self.statement);
        let pins = |(&f, &var)| arena.free(f) == [var] && defines(arena, statement, f, var);
        let complete = self.known.all(atoms)?.len() == statement.free.len();
        require(complete && atoms.iter().zip(&statement.free).all(pins), Fault::BadModel)?;
        let model = arena.and(atoms.iter().copied());
        let both = arena.and([model, statement.lower]);
        self.decides(step, both, Formula::TRUE).map(|_| model)
    }

    /// Where there are exactly 0, 1, … solutions, and lastly at least so many.
    fn regions(&mut self, steps: &[StepId]) -> Result<Vec<Formula>> {
        let Statement { ref variables, lower, upper, .. } = *self.statement;
        let (vars, body) = block(&self.arena, lower).ok_or(Fault::WrongConclusion)?;
        require(lower == upper && steps.len() > 1, Fault::WrongConclusion)?;
        real(&vars, variables)?;
        let region = |(count, &step): (u32, &StepId)| {
            let (arena, last) = (&mut self.arena, count as usize + 1 == steps.len());
            let more = if last { Formula::FALSE } else { at_least(arena, count + 1, &vars, body)? };
            let bounds = [at_least(arena, count, &vars, body)?, arena.not(more)];
            let exactly = arena.and(bounds);
            self.eliminates(step, exactly)
        };
        (0..).zip(steps).map(region).collect()
    }
}

/// The statement can be printed, and what is printed cannot be taken for something else.
fn well_formed(arena: &Arena, known: &Known, statement: &Statement) -> Result<()> {
    let Statement { variables, free, .. } = statement;
    let honest = |name: &str| !name.contains('|') && name != "true" && name != "false";
    let name = |&var: &Var| variables.get(var as usize).map(Variable::name);
    let listed = free.iter().filter_map(name).collect::<BTreeSet<_>>().len() == free.len();
    let named = variables.iter().map(Variable::name).all(honest);
    require(free.is_sorted() && listed && named, Fault::BadStatement)?;
    for &formula in known.all(&[statement.lower, statement.upper, statement.assumption])? {
        among(arena.free(formula), free)?;
        for part in arena.subformulas(formula) {
            let last = arena.free(part).last();
            require(last.is_none_or(|&var| (var as usize) < variables.len()), Fault::BadStatement)?;
            match *arena.node(part) {
                Node::Atom(poly, Signs::Gt | Signs::Le) if is_variable(arena, poly) => {}
                Node::Atom(..) | Node::Root(_) => real(arena.free(part), variables)?,
                _ => {}
            }
        }
    }
    Ok(())
}

fn is_variable(arena: &Arena, poly: PolyId) -> bool {
    matches!(*arena.variables(poly), [var] if **arena.poly(poly) == Poly::variable(var))
}

/// A Boolean prints as 1 or -1, so a statement or an exception may not tell other values apart.
pub(crate) fn real(vars: &[Var], variables: &[Variable]) -> Result<()> {
    let is_real = |&var: &Var| matches!(variables[var as usize], Variable::Real(_));
    require(vars.iter().all(is_real), Fault::BadStatement)
}

/// The fact's assumptions are among the conjuncts of `given`.
pub(crate) fn grants(arena: &Arena, given: Formula, fact: &Fact) -> Result<()> {
    let given = arena.operands(Connective::And, &given);
    fact.assumptions().iter().try_for_each(|open| {
        let granted = arena.operands(Connective::And, open).iter().all(|a| given.contains(a));
        require(granted, Fault::OpenAssumption { formula: open.0 })
    })
}

pub(crate) fn among(vars: &[Var], free: &[Var]) -> Result<()> {
    let stray = vars.iter().find(|var| free.binary_search(var).is_err());
    stray.map_or(Ok(()), |&var| Err(Fault::StrayVariable { var }))
}

/// Whether an atom allows `var` at most one value, once the other variables have theirs.
/// A Boolean's value must be 1 or -1.
pub(crate) fn defines(arena: &Arena, statement: &Statement, atom: Formula, var: Var) -> bool {
    let boolean = real(&[var], &statement.variables).is_err();
    let truth = |value| Poly::variable(var) - &Poly::constant(value);
    match *arena.node(atom) {
        Node::Atom(poly, Signs::Eq) if boolean => [1, -1].map(truth).contains(arena.poly(poly)),
        Node::Atom(p, Signs::Eq) => arena.free(atom) == [var] && arena.poly(p).degree(var) == 1,
        Node::Root(r) => r.var == var && r.signs == Signs::Eq && !r.otherwise && !boolean,
        _ => false,
    }
}
