//! Finds multipliers with which no coefficient of an expansion is positive, and proves that.
//!
//! A proof takes minutes and a trial on a ray of the parameters milliseconds. So candidates are
//! sifted on rays, each of which is one flow with ever longer time steps.

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::language::{Arena, Formula, Node};
use rustc_hash::FxHashMap;

use crate::algebra::budget::{Budget, Cancel, Stop};
use crate::algebra::real::Model;
use crate::algebra::scatter::{mix, weyl};
use crate::methods::vqe::expansion::{Expansion, Multiplier, Weight};
use crate::proof::Rewrite;
use crate::strategy::{CellPool, Solver, Task};

const RAYS: usize = 32;

/// The slopes of rays are powers of two below this one.
const MAX_SLOPE: u64 = 48;

/// A weight is scaled by powers of two up to this one, and their reciprocals.
const MAX_SCALE: i32 = 8;

/// What a search keeps when it runs out of work.
pub struct Memory {
    pool: CellPool,
    /// The rays on which some candidate has failed. The next is likely to fail there too.
    telling: Vec<usize>,
    /// Whether a formula holds somewhere on a ray.
    trials: FxHashMap<(Formula, usize), bool>,
}

impl Memory {
    pub fn new(cancel: &Cancel) -> Memory {
        let (telling, trials) = Default::default();
        Memory { pool: CellPool::new(cancel), telling, trials }
    }
}

/// Multipliers that pass on every ray.
pub struct Plan {
    pub multipliers: Vec<Multiplier>,
    /// What has to be refuted everywhere for them to do.
    obstacles: Vec<Formula>,
}

pub struct Search<'a> {
    pub solver: &'a mut Solver,
    pub budget: &'a mut Budget,
    pub memory: &'a mut Memory,
    pub expansion: &'a Expansion,
    /// It must be the same in each search with one memory.
    pub context: Formula,
    pub parameters: Vec<Var>,
}

impl Search<'_> {
    /// Shows that the expansion is never positive in the context.
    pub fn refute(&mut self) -> Result<Option<Rewrite>, Stop> {
        let Some(Plan { multipliers, mut obstacles }) = self.plan()? else { return Ok(None) };
        obstacles.sort_unstable();
        obstacles.dedup();
        let mut refuted = Vec::new();
        for obstacle in obstacles {
            let problem = self.expansion.somewhere(&mut self.solver.proof, obstacle);
            let Some(rewrite) = self.by_cells(problem, self.context)? else { return Ok(None) };
            refuted.push((obstacle, rewrite));
        }
        Ok(Some(self.expansion.refute(&mut self.solver.proof, &multipliers, &refuted)))
    }

    pub fn plan(&mut self) -> Result<Option<Plan>, Stop> {
        let (mut obstacles, mut settled) = (Vec::new(), Vec::new());
        for sign in self.expansion.signs(&mut self.solver.proof) {
            let never = self.passes_all(&[sign])?;
            settled.push(never);
            obstacles.extend(never.then_some(sign));
        }
        let regions = match settled.contains(&false) {
            true => self.expansion.regions(&mut self.solver.proof),
            false => Vec::new(),
        };
        let multipliers = loop {
            let mut multipliers =
                Vec::from_iter(regions.is_empty().then(|| Multiplier::one(Formula::TRUE)));
            for &region in &regions {
                let Some(found) = self.cover(region, &settled)? else { return Ok(None) };
                multipliers.extend(found);
            }
            let proof = &mut self.solver.proof;
            let further =
                multipliers.iter().flat_map(|m| self.expansion.obstacles(proof, m, &settled));
            let further: Vec<Formula> = further.map(|obstacle| obstacle.formula).collect();
            if self.passes_all(&further)? {
                obstacles.extend(further);
                break multipliers;
            }
        };
        Ok(Some(Plan { multipliers, obstacles }))
    }

    /// Multipliers for the three signs of one weight. Each that is not 1 costs the proof dearly, so
    /// a weight that needs two is taken only if there is no better.
    fn cover(
        &mut self,
        region: Formula,
        settled: &[bool],
    ) -> Result<Option<Vec<Multiplier>>, Stop> {
        let weights = self.expansion.weights(&self.parameters);
        for (most, weight) in (1..=2).flat_map(|most| weights.iter().map(move |w| (most, w))) {
            let (mut multipliers, mut open) = (Vec::new(), Vec::new());
            for sign in [Signs::Eq, Signs::Lt, Signs::Gt] {
                let side = self.expansion.side(&mut self.solver.proof, region, weight, sign);
                match self.obstacle(&Multiplier::one(side), settled)? {
                    None => multipliers.push(Multiplier::one(side)),
                    Some(_) => open.push((side, sign)),
                }
            }
            if open.len() <= most && open.iter().all(|side| side.1 != Signs::Eq) {
                for (side, sign) in open {
                    multipliers.extend(self.scale(side, weight, sign, settled)?);
                }
            }
            if multipliers.len() == 3 {
                return Ok(Some(multipliers));
            }
        }
        Ok(None)
    }

    /// The scales that pass form an interval. Its middle has the most room to spare.
    fn scale(
        &mut self,
        side: Formula,
        weight: &Weight,
        sign: Signs,
        settled: &[bool],
    ) -> Result<Option<Multiplier>, Stop> {
        let scaled = |scale| self.expansion.multiplier(side, weight, sign, scale);
        let (mut low, mut high) = (-MAX_SCALE, MAX_SCALE);
        while low <= high {
            let middle = (low + high) >> 1;
            match self.obstacle(&scaled(middle), settled)? {
                Some(true) => low = middle + 1,
                Some(false) => high = middle - 1,
                None => {
                    let mut ends = [middle; 2];
                    for (end, step) in ends.iter_mut().zip([-1, 1]) {
                        while (low..=high).contains(&(*end + step))
                            && self.obstacle(&scaled(*end + step), settled)?.is_none()
                        {
                            *end += step;
                        }
                    }
                    return Ok(Some(scaled((ends[0] + ends[1]) >> 1)));
                }
            }
        }
        Ok(None)
    }

    /// If the product has a positive coefficient on some ray: whether a greater scale would help.
    fn obstacle(
        &mut self,
        multiplier: &Multiplier,
        settled: &[bool],
    ) -> Result<Option<bool>, Stop> {
        for obstacle in self.expansion.obstacles(&mut self.solver.proof, multiplier, settled) {
            for ray in self.memory.telling.clone() {
                if self.holds(obstacle.formula, ray)? {
                    return Ok(Some(obstacle.wants_more));
                }
            }
        }
        Ok(None)
    }

    /// Whether no obstacle holds on any ray.
    fn passes_all(&mut self, obstacles: &[Formula]) -> Result<bool, Stop> {
        for ray in 0..if self.parameters.len() > 1 { RAYS } else { 1 } {
            for &obstacle in obstacles {
                if self.holds(obstacle, ray)? {
                    self.memory.telling.retain(|&other| other != ray);
                    self.memory.telling.insert(0, ray);
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn holds(&mut self, obstacle: Formula, ray: usize) -> Result<bool, Stop> {
        if !self.memory.trials.contains_key(&(obstacle, ray)) {
            let problem = self.expansion.somewhere(&mut self.solver.proof, obstacle);
            let arena = &mut self.solver.proof.arena;
            let [problem, assumption] = [problem, self.context]
                .map(|formula| on_ray(arena, formula, &self.parameters, ray));
            let answer = Some(Formula::FALSE);
            let task = Task { assumption, answer, generic: true, ..Task::exact(problem) };
            let solved = self.solver.cells(task, &Model::new(), self.budget)?;
            self.memory.trials.insert((obstacle, ray), !solved.is_confirmed());
        }
        Ok(self.memory.trials[&(obstacle, ray)])
    }

    /// A rewrite to false, if there is one.
    fn by_cells(&mut self, problem: Formula, assumption: Formula) -> Result<Option<Rewrite>, Stop> {
        let task = Task { assumption, generic: true, compact: true, ..Task::exact(problem) };
        let rewrite = self.solver.pooled_cells(&self.memory.pool, task, self.budget)?.rewrite;
        Ok((rewrite.to == Formula::FALSE).then_some(rewrite))
    }
}

/// The formula with a multiple of the first parameter in place of each. The slopes have both signs
/// and spread over many magnitudes, as trouble gathers in the cusps of a region, on its axes.
fn on_ray(arena: &mut Arena, formula: Formula, parameters: &[Var], ray: usize) -> Formula {
    let slope = |place: usize| {
        let bits = mix(weyl((ray * parameters.len() + place + 1) as u64), 29) >> 32;
        Poly::constant([1i64, -1][bits as usize & 1] << ((bits >> 1) % MAX_SLOPE))
    };
    let restrict = |poly: &Poly| {
        let scale = |poly: Poly, (place, &var): (usize, &Var)| {
            let value = &slope(place) * &Poly::variable(parameters[0]);
            poly.coefficients(var).iter().rfold(Poly::ZERO, |sum, c| &sum * &value + c)
        };
        parameters.iter().enumerate().fold(poly.clone(), scale)
    };
    let Ok(restricted) = arena.map_atoms(formula, |arena, atom| {
        Ok::<_, std::convert::Infallible>(match *arena.node(atom) {
            Node::Atom(poly, signs) => arena.atom(restrict(arena.poly(poly)), signs),
            _ => Formula::TRUE,
        })
    });
    restricted
}
