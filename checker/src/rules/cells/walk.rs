//! Walks the tree of cells, and works out what each subtree needs.

use super::projection::{self, Need, Needs};
use super::{Decided, line::Roots, sample::Sample, tables::Tables};
use crate::prelude::*;

/// A subtree holds on every cell around the sample that meets these needs. Below an `Answer`, it
/// says that the problem has the answer's value; above it, that the answer is right.
#[derive(Default)]
struct Verdict {
    needs: Needs,
    /// It holds on a closed set around the cell, hence on its boundary too.
    closed: bool,
    /// The polynomials of the sections that are left out.
    skipped: BTreeSet<Local>,
}

/// The value of the `Answer` above a subtree, if there is one.
type Value = Option<bool>;

type Shared<'a> = Arc<Roots<'a>>;

/// How many neighbouring stretches go to one shard.
const RUN: usize = 4;

#[derive(Clone)]
struct Walk<'a> {
    tables: &'a Tables<'a>,
    decided: &'a Decided,
    sample: Sample,
    /// The stretch of each coordinate, with the roots on its line.
    path: Vec<(&'a Stretch, Shared<'a>)>,
}

/// Checks that the answer is right everywhere, save where a returned polynomial vanishes.
pub fn whole_space(tables: &Tables, decided: &Decided) -> Result<BTreeSet<Local>> {
    let mut walk = Walk { tables, decided, sample: Sample::default(), path: Vec::new() };
    Ok(walk.subtree(&tables.proof.top, None)?.skipped)
}

impl<'a> Walk<'a> {
    fn subtree(&mut self, subtree: &Subtree, answer: Value) -> Result<Verdict> {
        let Tables { proof, matrix, .. } = *self.tables;
        match (subtree, answer) {
            (Subtree::Line(line), _) => self.line(*line, answer),
            (Subtree::Leaf(readings), _) => {
                // Above an `Answer`, it must falsify the assumption.
                let formula = if answer.is_some() { matrix } else { proof.assumption };
                let (value, verdict) = self.leaf(readings, formula)?;
                let fault = if answer.is_some() { Fault::WrongAnswer } else { Fault::Unsettled };
                require(value == answer.unwrap_or(false), fault).map(|()| verdict)
            }
            (Subtree::Answer(..), Some(_)) => Err(Fault::Misplaced),
            (Subtree::Answer(readings, body), None) => {
                let (value, answer) = self.leaf(readings, proof.answer)?;
                let mut problem = match body {
                    Body::Leaf(own) => self.subtree(&Subtree::Leaf(own.clone()), Some(value))?,
                    Body::Line(line) => self.line(*line, Some(value))?,
                    Body::Sample => self.decided(value)?,
                };
                problem.needs.extend(answer.needs);
                Ok(Verdict { closed: problem.closed && answer.closed, ..problem })
            }
        }
    }

    fn decided(&mut self, answer: bool) -> Result<Verdict> {
        let point = self.path.iter().map(|(stretch, _)| match stretch {
            Stretch::Sector(_, sample, ..) => Some(sample.clone()),
            Stretch::Section(..) => None,
        });
        let value = point.collect::<Option<Vec<_>>>().and_then(|at| self.decided.values.get(&at));
        require(*value.ok_or(Fault::NotASample)? == answer, Fault::WrongAnswer)?;
        Ok(Verdict { closed: false, ..self.leaf(&self.decided.boundary, Formula::TRUE)?.1 })
    }

    /// The value that the readings give a formula.
    fn leaf(&mut self, readings: &[Reading], formula: Formula) -> Result<(bool, Verdict)> {
        let (tables, mut needs, mut signs) = (self.tables, Needs::new(), IdMap::default());
        for &reading in readings {
            let (Reading::S(poly) | Reading::P(poly)) = reading;
            signs.insert(poly, self.sample.sign_of(poly, tables.poly(poly)?, tables.level(poly)?)?);
            let need = if reading == Reading::P(poly) { Need::Position } else { Need::Sign };
            needs.insert((poly, need));
        }
        // On the closure of the cell, any of the signs may have become zero.
        let evaluate = |slack: Signs| {
            tables.arena.evaluate(formula, &mut |atom| match *tables.arena.node(atom) {
                Node::Atom(poly, relation) => {
                    let &(constant, factors) = tables.atoms.get(&poly)?;
                    let sign = |factor| signs.get(factor).map_or(Signs::Any, |&sign| sign | slack);
                    let product = factors.iter().fold(constant, |s, (f, e)| s * sign(f).pow(*e));
                    product.satisfies(relation)
                }
                Node::Root(root) if slack == Signs::Never => {
                    let &[(poly, 1)] = &tables.atoms.get(&root.poly)?.1[..] else { return None };
                    needs.get(&(poly, Need::Position))?;
                    let side = self.position(poly, root.index).ok()?;
                    side.map_or(Some(root.otherwise), |side| side.satisfies(root.signs))
                }
                _ => None,
            })
        };
        let value = evaluate(Signs::Never).ok_or(Fault::Unsettled)?;
        let closed = evaluate(Signs::Eq) == Some(value);
        Ok((value, Verdict { needs, closed, skipped: BTreeSet::new() }))
    }

    /// The sign of the sample's coordinate less the `index`-th root of `poly`, if there is one.
    fn position(&self, poly: Local, index: u32) -> Result<Option<Signs>> {
        let (stretch, roots) = &self.path[self.tables.level(poly)? as usize];
        let places = if roots.nullified.contains(&poly) { &[] } else { roots.of(poly)? };
        let place = index.checked_sub(1).and_then(|index| places.get(index as usize));
        Ok(place.map(|&place| match stretch.bounds() {
            (Some(lower), Some(upper)) if (lower.1, upper.1) == (place, place) => Signs::Eq,
            (Some(lower), _) if place <= lower.1 => Signs::Gt,
            _ => Signs::Lt,
        }))
    }

    fn line(&mut self, index: u32, answer: Value) -> Result<Verdict> {
        let (tables, line) = (self.tables, &self.tables.proof.lines[index as usize]);
        let quantifier = *tables.prefix.get(self.path.len()).ok_or(Fault::Misplaced)?;
        require(quantifier.is_some() == answer.is_some(), Fault::Misplaced)?;
        let roots = Arc::new(Roots::new(tables, &mut self.sample, line)?);
        let (count, may_skip) = (line.stretches.len(), tables.proof.generic && answer.is_none());
        let stretch = |walk: &mut Self, i: usize| walk.stretch(&line.stretches[i], &roots, answer);
        let parts = match self.path.is_empty() {
            true => first_line(count, may_skip, &|i| stretch(&mut self.clone(), i))?,
            false => (0..count).map(|i| stretch(self, i)).collect::<Result<_>>()?,
        };
        require(count > 0, Fault::Gap)?;
        let witness = quantifier.is_some_and(|quantifier| Some(quantifier.absorbing()) == answer);
        let mut verdict = if witness { Verdict::default() } else { covering(line, &parts)? };
        require(verdict.skipped.is_empty() || may_skip, Fault::Gap)?;
        // Everything is invariant on a cell that is a single point.
        let point = self.path.iter().all(|(stretch, _)| matches!(stretch, Stretch::Section(..)));
        verdict.skipped.extend(parts.iter().flat_map(|part| &part.skipped));
        verdict.needs.extend(parts.iter().flat_map(|part| &part.needs));
        verdict.needs.retain(|_| !point);
        verdict.needs = projection::descend(tables, &mut self.sample, verdict.needs)?;
        Ok(verdict)
    }

    /// Its needs are those of the line's base.
    fn stretch(&mut self, on: &'a Stretch, roots: &Shared<'a>, answer: Value) -> Result<Verdict> {
        let number = roots.number(&mut self.sample, on)?;
        self.sample.push(number, roots.zeros(on));
        self.path.push((on, roots.clone()));
        let verdict = self.subtree(on.subtree(), answer)?;
        let needs = projection::of_stretch(&mut self.sample, roots, on, verdict.needs)?;
        self.path.pop();
        self.sample.pop();
        Ok(Verdict { needs, ..verdict })
    }
}

/// Checks the stretch at an index.
type Job<'a> = &'a (dyn Fn(usize) -> Result<Verdict> + Sync);

/// Each stretch of the first line is a task. Unless they may add exceptions, the shards take runs
/// of them, and take the others to be closed. Runs overlap, so one shard sees both of two neighbours.
fn first_line(count: usize, may_skip: bool, stretch: Job) -> Result<Vec<Verdict>> {
    let own = |i: usize| tasks::holds(i / RUN) || tasks::holds(i.saturating_sub(1) / RUN);
    let own: Vec<bool> = (0..count).map(own).collect();
    tasks::each(count, |i| match own[i] {
        _ if may_skip => stretch(i),
        true => tasks::alone(|| stretch(i)),
        false => Ok(Verdict { closed: true, ..Verdict::default() }),
    })
}

/// Checks that each stretch starts where the one before it has reached, from one infinity to the
/// other, save for single points. There is at least one stretch.
fn covering(Line { stretches, .. }: &Line, parts: &[Verdict]) -> Result<Verdict> {
    let has_its_ends = |i: usize| parts[i].closed || matches!(stretches[i], Stretch::Section(..));
    let (first, last) = (&stretches[0], &stretches[stretches.len() - 1]);
    require(first.bounds().0.is_none() && last.bounds().1.is_none(), Fault::Gap)?;
    let Verdict { mut needs, mut skipped, .. } = Verdict::default();
    for (i, neighbours) in stretches.windows(2).enumerate() {
        if let (Some(reached), Some(start)) = (neighbours[0].bounds().1, neighbours[1].bounds().0) {
            require(start.1 <= reached.1, Fault::Gap)?;
            needs.insert((reached.0, Need::Order(start.0)));
            if start.1 == reached.1 && !has_its_ends(i) && !has_its_ends(i + 1) {
                skipped.insert(reached.0);
            }
        }
    }
    let closed = skipped.is_empty() && parts.iter().all(|part| part.closed);
    Ok(Verdict { needs, closed, skipped })
}
