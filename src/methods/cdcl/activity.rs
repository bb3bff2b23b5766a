//! The order of decisions (VSIDS): a heap of variables, by their part in recent conflicts.

const DECAY: f64 = 0.95;

#[derive(Clone, Copy, Default)]
struct Entry {
    score: f64,
    place: Option<usize>,
    enabled: bool,
}

pub struct Activity {
    entries: Vec<Entry>,
    heap: Vec<usize>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Activity {
        Activity { entries: Vec::new(), heap: Vec::new(), increment: 1.0 }
    }
}

impl Activity {
    /// A new variable, which stays out of the heap until it is enabled.
    pub fn push(&mut self) {
        self.entries.push(Entry::default());
    }

    pub fn enable(&mut self, var: usize) {
        self.entries[var].enabled = true;
        self.insert(var);
    }

    pub fn insert(&mut self, var: usize) {
        if let Entry { enabled: true, place: None, .. } = self.entries[var] {
            self.heap.push(var);
            self.rise(var, self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, var: usize) {
        self.entries[var].score += self.increment;
        if let Some(place) = self.entries[var].place {
            self.rise(var, place);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            self.entries.iter_mut().for_each(|entry| entry.score /= self.increment);
            self.increment = 1.0;
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let (&top, last) = (self.heap.first()?, self.heap[self.heap.len() - 1]);
        self.heap.pop();
        self.entries[top].place = None;
        if top != last {
            // The hole sinks to a leaf, and the last variable rises from there.
            let mut hole = 0;
            while let Some(&left) = self.heap.get(2 * hole + 1) {
                let right = self.heap.get(2 * hole + 2).is_some_and(|&r| self.precedes(r, left));
                let child = 2 * hole + 1 + usize::from(right);
                self.put(self.heap[child], hole);
                hole = child;
            }
            self.rise(last, hole);
        }
        Some(top)
    }

    fn precedes(&self, a: usize, b: usize) -> bool {
        (self.entries[a].score, b) > (self.entries[b].score, a)
    }

    fn put(&mut self, var: usize, place: usize) {
        (self.heap[place], self.entries[var].place) = (var, Some(place));
    }

    fn rise(&mut self, var: usize, mut place: usize) {
        while place > 0 && self.precedes(var, self.heap[(place - 1) / 2]) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(var, place);
    }
}
