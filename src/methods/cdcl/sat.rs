//! Conflict-driven clause learning (Marques-Silva and Sakallah). Clauses may be added at any
//! time, and each learnt clause keeps the hints by which unit propagation derives it.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Not;

use super::activity::Activity;

/// The conflicts in the shortest run between two restarts.
const RESTART_UNIT: u64 = 64;

/// A learnt clause over no more decision levels than this is never forgotten.
const PERMANENT_GLUE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    pub fn positive(var: usize) -> Lit {
        Lit(2 * var as u32)
    }

    pub fn var(self) -> usize {
        self.index() / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal itself, or else its negation.
    pub fn when(self, condition: bool) -> Lit {
        if condition { self } else { !self }
    }
}

impl Not for Lit {
    type Output = Lit;
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

pub type ClauseId = u32;

pub enum Origin<L> {
    Given(L),
    /// Once its literals are false, these earlier clauses become unit in turn, and the last false.
    Derived(Vec<ClauseId>),
}

pub struct Clause<L> {
    /// The first two are watched. While it is the reason of a literal, that is the first.
    pub lits: Vec<Lit>,
    pub origin: Origin<L>,
    /// It takes no more part in the search, but proofs may refer to it.
    forgotten: bool,
}

#[derive(Clone, Copy, Default)]
struct Assignment {
    level: usize,
    /// At level 0 it is a unit clause.
    reason: Option<ClauseId>,
    phase: bool,
    seen: bool,
}

pub struct Sat<L> {
    pub clauses: Vec<Clause<L>>,
    /// The empty clause, once it is derived.
    pub refutation: Option<ClauseId>,
    /// The work done, for the caller to take.
    pub work: u64,
    values: Vec<Option<bool>>,
    assignments: Vec<Assignment>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(ClauseId, Lit)>>,
    trail: Vec<Lit>,
    /// Where each decision level starts on the trail.
    levels: Vec<usize>,
    propagated: usize,
    /// The trail has not been shorter than this since `stable_prefix`.
    stable: usize,
    pending: VecDeque<ClauseId>,
    activity: Activity,
    /// The clauses that may be forgotten, with their glue.
    learnt: Vec<(usize, ClauseId)>,
    capacity: usize,
    conflicts: u64,
    /// Knuth's reluctant doubling: the second number runs through Luby's sequence.
    luby: (u64, u64),
}

impl<L> Default for Sat<L> {
    fn default() -> Sat<L> {
        Sat {
            clauses: Vec::new(),
            refutation: None,
            work: 0,
            values: Vec::new(),
            assignments: Vec::new(),
            watches: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            stable: 0,
            pending: VecDeque::new(),
            activity: Activity::default(),
            learnt: Vec::new(),
            capacity: 2000,
            conflicts: 0,
            luby: (1, 1),
        }
    }
}

impl<L> Sat<L> {
    /// A new variable. It gets a value only by propagation, until `branch_on`.
    pub fn variable(&mut self) -> Lit {
        self.values.extend([None, None]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.assignments.push(Assignment::default());
        self.activity.push();
        Lit::positive(self.assignments.len() - 1)
    }

    pub fn branch_on(&mut self, lit: Lit) {
        self.activity.enable(lit.var());
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// How much of the trail has stayed as it was at the last call.
    pub fn stable_prefix(&mut self) -> usize {
        std::mem::replace(&mut self.stable, self.trail.len())
    }

    /// The clause takes effect at the next `propagate`.
    pub fn add(&mut self, mut lits: Vec<Lit>, lemma: L) -> ClauseId {
        lits.sort_unstable();
        lits.dedup();
        let id = self.store(lits, Origin::Given(lemma));
        self.pending.push_back(id);
        id
    }

    /// Like `add`, for a false clause that its source will find again if it is forgotten.
    pub fn add_conflict(&mut self, lits: Vec<Lit>, lemma: L) {
        let (glue, id) = (lits.len(), self.add(lits, lemma));
        self.learnt.push((glue, id));
    }

    fn store(&mut self, lits: Vec<Lit>, origin: Origin<L>) -> ClauseId {
        self.work += 100 + 20 * lits.len() as u64;
        self.clauses.push(Clause { lits, origin, forgotten: false });
        self.clauses.len() as ClauseId - 1
    }

    fn lits(&self, clause: ClauseId) -> &[Lit] {
        &self.clauses[clause as usize].lits
    }

    fn level_of(&self, lit: Lit) -> usize {
        self.assignments[lit.var()].level
    }

    /// Propagates, and learns from conflicts, until nothing is left to do or all is refuted.
    pub fn propagate(&mut self) {
        while self.refutation.is_none() {
            let conflict = match self.pending.pop_front() {
                Some(clause) => self.attach(clause),
                None if self.propagated == self.trail.len() => return,
                None => self.visit_watches(),
            };
            if let Some(clause) = conflict {
                self.learn(clause);
            }
        }
    }

    /// Goes back to the level at which the clause would have become unit or false, if there is one.
    fn attach(&mut self, clause: ClauseId) -> Option<ClauseId> {
        let mut lits = std::mem::take(&mut self.clauses[clause as usize].lits);
        lits.sort_by_key(|&lit| match self.value(lit) {
            Some(true) => (0, Reverse(0)),
            None => (1, Reverse(0)),
            Some(false) => (2, Reverse(self.level_of(lit))),
        });
        let (first, second) = (lits.first().copied(), lits.get(1).copied());
        self.clauses[clause as usize].lits = lits;
        if let Some((first, second)) = first.zip(second) {
            self.watches[first.index()].push((clause, second));
            self.watches[second.index()].push((clause, first));
        }
        if second.is_some_and(|lit| self.value(lit) != Some(false)) {
            return None;
        }
        let level = second.map_or(0, |lit| self.level_of(lit));
        if first.is_some_and(|lit| self.value(lit) == Some(true) && self.level_of(lit) <= level) {
            return None;
        }
        self.backtrack(level);
        match first {
            Some(lit) if self.value(lit).is_none() => self.assign(lit, Some(clause)),
            _ => return Some(clause),
        }
        None
    }

    fn assign(&mut self, lit: Lit, mut reason: Option<ClauseId>) {
        if let Some(clause) = reason.filter(|&c| self.level() == 0 && self.lits(c).len() > 1) {
            let hints = self.hints(clause, &[lit]);
            reason = Some(self.store(vec![lit], Origin::Derived(hints)));
        }
        (self.values[lit.index()], self.values[(!lit).index()]) = (Some(true), Some(false));
        self.assignments[lit.var()] =
            Assignment { level: self.level(), reason, phase: lit.is_positive(), seen: false };
        self.trail.push(lit);
        self.work += 40;
    }

    /// Visits the clauses that watch the next literal to have become false.
    fn visit_watches(&mut self) -> Option<ClauseId> {
        let failed = !self.trail[self.propagated];
        self.propagated += 1;
        let (mut watches, mut conflict) = (std::mem::take(&mut self.watches[failed.index()]), None);
        self.work += 20 * watches.len() as u64;
        watches.retain_mut(|(id, other)| {
            if conflict.is_some() || self.values[other.index()] == Some(true) {
                return true;
            }
            let Clause { lits, forgotten: false, .. } = &mut self.clauses[*id as usize] else {
                return false;
            };
            if lits[0] == failed {
                lits.swap(0, 1);
            }
            *other = lits[0];
            if self.values[other.index()] == Some(true) {
                return true;
            }
            if let Some(open) =
                (2..lits.len()).find(|&i| self.values[lits[i].index()] != Some(false))
            {
                lits.swap(1, open);
                self.watches[lits[1].index()].push((*id, *other));
                return false;
            }
            match self.value(*other) {
                None => self.assign(*other, Some(*id)),
                _ => conflict = Some(*id),
            }
            true
        });
        self.watches[failed.index()] = watches;
        conflict
    }

    /// Learns the clause at the first unique implication point.
    fn learn(&mut self, conflict: ClauseId) {
        let top = self.lits(conflict).iter().map(|&lit| self.level_of(lit)).fold(0, Ord::max);
        self.backtrack(top);
        if top == 0 {
            let hints = self.hints(conflict, &[]);
            self.refutation = Some(self.store(Vec::new(), Origin::Derived(hints)));
            return;
        }
        let (mut lower, mut marked) = (Vec::new(), Vec::new());
        let (mut clause, mut open, mut place) = (conflict, 0, self.trail.len());
        let pivot = loop {
            for &lit in &self.clauses[clause as usize].lits {
                let assignment = &mut self.assignments[lit.var()];
                if assignment.level > 0 && !std::mem::replace(&mut assignment.seen, true) {
                    marked.push(lit);
                    self.activity.bump(lit.var());
                    if assignment.level == top { open += 1 } else { lower.push(lit) }
                }
            }
            let is_marked = |lit: &Lit| self.assignments[lit.var()].seen;
            place = self.trail[..place].iter().rposition(is_marked).expect("one is open");
            open -= 1;
            match self.assignments[self.trail[place].var()].reason {
                Some(reason) if open > 0 => clause = reason,
                _ => break !self.trail[place],
            }
        };
        lower.retain(|&lit| !self.is_redundant(lit, &mut marked, 0));
        marked.iter().for_each(|lit| self.assignments[lit.var()].seen = false);
        self.work += 150 * marked.len() as u64;
        let mut levels: Vec<usize> = lower.iter().map(|&lit| self.level_of(lit)).collect();
        levels.sort_unstable();
        levels.dedup();
        lower.push(pivot);
        let hints = self.hints(conflict, &lower);
        let id = self.store(lower, Origin::Derived(hints));
        self.pending.push_front(id);
        self.learnt.push((levels.len() + 1, id));
        self.activity.decay();
        self.conflicts += 1;
    }

    /// Whether the marked literals imply this one, within a few steps.
    fn is_redundant(&mut self, lit: Lit, marked: &mut Vec<Lit>, depth: usize) -> bool {
        let Some(reason) = self.assignments[lit.var()].reason.filter(|_| depth < 6) else {
            return false;
        };
        (1..self.lits(reason).len()).all(|place| {
            let cause = self.lits(reason)[place];
            let Assignment { level, seen, .. } = self.assignments[cause.var()];
            self.work += 10;
            if level > 0 && !seen {
                if !self.is_redundant(cause, marked, depth + 1) {
                    return false;
                }
                self.assignments[cause.var()].seen = true;
                marked.push(cause);
            }
            true
        })
    }

    /// The reasons that lead from `given` to a clause, each after those that it needs.
    fn hints(&mut self, last: ClauseId, given: &[Lit]) -> Vec<ClauseId> {
        let (mut hints, mut marked, mut stack) = (Vec::new(), given.to_vec(), vec![(last, 0)]);
        given.iter().for_each(|lit| self.assignments[lit.var()].seen = true);
        while let Some((clause, place)) = stack.pop() {
            let Some(&lit) = self.lits(clause).get(place) else {
                hints.push(clause);
                continue;
            };
            stack.push((clause, place + 1));
            let assignment = &mut self.assignments[lit.var()];
            if !std::mem::replace(&mut assignment.seen, true) {
                marked.push(lit);
                stack.extend(assignment.reason.map(|reason| (reason, 0)));
            }
        }
        marked.iter().for_each(|lit| self.assignments[lit.var()].seen = false);
        self.work += 50 * marked.len() as u64;
        hints
    }

    /// The decisions that have made a literal false.
    pub fn causes(&mut self, lit: Lit) -> Vec<Lit> {
        let Some(reason) = self.assignments[lit.var()].reason else { return Vec::new() };
        let hints = self.hints(reason, &[lit]);
        let all = hints.iter().flat_map(|&hint| self.lits(hint));
        let mut decisions: Vec<Lit> =
            all.filter(|lit| self.assignments[lit.var()].reason.is_none()).map(|&l| !l).collect();
        decisions.sort_unstable();
        decisions.dedup();
        decisions
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.levels.get(level) else { return };
        for lit in self.trail.drain(length..) {
            (self.values[lit.index()], self.values[(!lit).index()]) = (None, None);
            self.activity.insert(lit.var());
        }
        self.levels.truncate(level);
        (self.propagated, self.stable) = (self.propagated.min(length), self.stable.min(length));
    }

    /// Opens a level. It stays empty if the literal is true already.
    pub fn decide(&mut self, lit: Lit) {
        self.levels.push(self.trail.len());
        if self.value(lit).is_none() {
            self.assign(lit, None);
        }
    }

    /// Tries each literal alone, and learns from those that fail at once. That takes the bounds
    /// that all operands of a disjunction share out of every later conflict.
    pub fn probe(&mut self) {
        let end = self.work + self.work / 2;
        self.propagate();
        for lit in (0..self.values.len() as u32).map(Lit) {
            if self.refutation.is_some() || self.work > end {
                break;
            } else if self.value(lit).is_none() {
                self.decide(lit);
                self.propagate();
                self.backtrack(0);
            }
        }
        self.assignments.iter_mut().for_each(|assignment| assignment.phase = false);
    }

    /// The most active variable that is still to be decided, with the value that it had last.
    pub fn suggest(&mut self) -> Option<Lit> {
        loop {
            let var = self.activity.pop()?;
            self.work += 80;
            if self.value(Lit::positive(var)).is_none() {
                return Some(Lit::positive(var).when(self.assignments[var].phase));
            }
        }
    }

    /// Restarts if that is due, and then forgets the worse half of too many learnt clauses.
    pub fn restart(&mut self) -> bool {
        let (u, v) = self.luby;
        if self.conflicts < RESTART_UNIT * v {
            return false;
        }
        self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        self.conflicts = 0;
        self.backtrack(0);
        if self.learnt.len() > self.capacity {
            self.learnt.retain(|&(glue, _)| glue > PERMANENT_GLUE);
            self.learnt.sort_unstable_by_key(|&(glue, id)| (glue, Reverse(id)));
            for (_, id) in self.learnt.split_off(self.learnt.len() / 2) {
                self.clauses[id as usize].forgotten = true;
            }
            self.capacity += 300;
        }
        true
    }
}
