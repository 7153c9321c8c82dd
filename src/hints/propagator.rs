//! Unit propagation with two watched literals, which can say why it met a conflict.
//!
//! The *root* is what the clauses imply with no assumption. Clauses that have served in a conflict
//! lately are *hot*, and are tried first. They are few and likely to serve again.

/// For how many lemmas a clause stays hot. A fifth as many, or four times, are a tenth slower.
const HOT_FOR: u32 = 1024;

/// Where a clause starts in the arena.
pub type Place = u32;

/// The reason of an assumption.
const ASSUMED: Place = Place::MAX;

/// The words of a clause: its length, its number, when it last served or 0 if it is cold, and its
/// literals, of which the first two are watched.
const NUMBER: usize = 1;
const SERVED: usize = 2;
const LITERALS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    True,
    Open,
    False,
}

#[derive(Clone, Copy)]
struct Watch {
    /// While this literal is true, the clause need not be looked at.
    blocker: u32,
    place: Place,
}

#[derive(Clone, Copy, Default)]
struct Cause {
    reason: Place,
    /// The variable's place on the trail.
    time: u32,
    seen: bool,
}

pub struct Propagator {
    arena: Vec<u32>,
    /// For each literal, the clauses that watch it: the cold ones, and the hot ones.
    watches: Vec<[Vec<Watch>; 2]>,
    values: Vec<Value>,
    causes: Vec<Cause>,
    trail: Vec<u32>,
    /// The clauses of the last conflict, in the order in which they became unit or false.
    chain: Vec<Place>,
    /// The variables of the root that those clauses hold.
    facts: Vec<u32>,
    /// One more than the lemmas so far.
    clock: u32,
    hot: Vec<Place>,
}

impl Propagator {
    pub fn new(variables: usize) -> Self {
        Self {
            arena: Vec::new(),
            watches: vec![Default::default(); 2 * variables],
            values: vec![Value::Open; 2 * variables],
            causes: vec![Cause::default(); variables],
            trail: Vec::new(),
            chain: Vec::new(),
            facts: Vec::new(),
            clock: 1,
            hot: Vec::new(),
        }
    }

    /// Whether the literals ascend and are known, and the arena has room for them.
    pub fn takes(&self, lemma: &[u32]) -> bool {
        lemma.is_sorted_by(|a, b| a < b)
            && lemma.last().is_none_or(|&last| (last as usize) < self.values.len())
            && self.arena.len() + LITERALS + lemma.len() < ASSUMED as usize
    }

    /// Whether a lemma says nothing: the root makes it true, or it has a literal and its negation.
    pub fn is_idle(&self, lemma: &[u32]) -> bool {
        self.is_satisfied(lemma) || lemma.windows(2).any(|pair| pair[0] ^ 1 == pair[1])
    }

    pub fn is_satisfied(&self, clause: &[u32]) -> bool {
        clause.iter().any(|&literal| self.values[literal as usize] == Value::True)
    }

    /// The true literals, in the order in which they became so.
    pub fn root(&self) -> &[u32] {
        &self.trail
    }

    pub fn reason(&self, variable: u32) -> Place {
        self.causes[variable as usize].reason
    }

    pub fn number(&self, place: Place) -> u32 {
        self.arena[place as usize + NUMBER]
    }

    pub fn literals(&self, place: Place) -> &[u32] {
        &self.arena[place as usize + LITERALS..][..self.arena[place as usize] as usize]
    }

    /// Adds a clause of distinct literals, and extends the root. The second result is a clause that
    /// the root then makes false.
    pub fn add(&mut self, clause: &[u32], number: u32, is_hot: bool) -> (Place, Option<Place>) {
        let (place, before) = (self.arena.len() as Place, self.trail.len());
        self.arena.extend([clause.len() as u32, number, if is_hot { self.clock } else { 0 }]);
        self.hot.extend(is_hot.then_some(place));
        self.arena.extend_from_slice(clause);
        self.watch(place);
        let value = |index: usize| {
            self.literals(place).get(index).map_or(Value::False, |&l| self.values[l as usize])
        };
        match [value(0), value(1)] {
            [Value::False, _] => return (place, Some(place)),
            [Value::Open, Value::False] => self.assign(self.literals(place)[0], place),
            _ => {}
        }
        (place, self.propagate(before))
    }

    /// Watches two literals that are not false, as far as there are any.
    fn watch(&mut self, place: Place) {
        let start: usize = place as usize;
        let served: usize = (self.arena[start + SERVED] > 0).into();
        let length: usize = self.arena[start] as usize;
        let literals: &mut [u32] = &mut self.arena[start + LITERALS..][..length];
        if length < 2 {
            return;
        }
        literals.select_nth_unstable_by_key(1, |&l| self.values[l as usize] == Value::False);
        for (literal, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[literal as usize][served].push(Watch { blocker, place });
        }
    }

    /// Takes a clause out of propagation, and says whether it was in.
    pub fn unwatch(&mut self, place: Place) -> bool {
        let served: usize = (self.arena[place as usize + SERVED] > 0).into();
        let &[first, second, ..] = self.literals(place) else { return false };
        [first, second].into_iter().all(|literal| {
            let watches: &mut Vec<Watch> = &mut self.watches[literal as usize][served];
            let found: Option<usize> = watches.iter().rposition(|watch| watch.place == place);
            found.map(|index| watches.swap_remove(index)).is_some()
        })
    }

    /// Takes back all but the first `length` literals.
    fn truncate(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.values[literal as usize] = Value::Open;
            self.values[literal as usize ^ 1] = Value::Open;
        }
    }

    /// Whether a lemma that is not idle follows by unit propagation. If so, [`Self::evidence`] says how.
    pub fn implies(&mut self, lemma: &[u32]) -> bool {
        let root: usize = self.trail.len();
        for &literal in lemma {
            if self.values[literal as usize] == Value::Open {
                self.assign(literal ^ 1, ASSUMED);
            }
        }
        let conflict: Option<Place> = self.propagate(root);
        if let Some(conflict) = conflict {
            self.analyse(conflict, root);
        }
        self.truncate(root);
        if conflict.is_some() {
            (0..self.chain.len()).for_each(|index| self.promote(self.chain[index]));
        }
        self.clock += 1;
        if self.clock.is_multiple_of(HOT_FOR / 4) {
            self.cool();
        }
        conflict.is_some()
    }

    /// The variables of the root that the last lemma rests on, and its clauses in order.
    pub fn evidence(&self) -> (&[u32], &[Place]) {
        (&self.facts, &self.chain)
    }

    fn promote(&mut self, place: Place) {
        if self.arena[place as usize + SERVED] > 0 {
            self.arena[place as usize + SERVED] = self.clock;
        } else if self.rewatch(place, self.clock) {
            self.hot.push(place);
        }
    }

    fn cool(&mut self) {
        let mut hot: Vec<Place> = std::mem::take(&mut self.hot);
        let since: u32 = self.clock.saturating_sub(HOT_FOR);
        let stale = hot.extract_if(.., |&mut place| self.arena[place as usize + SERVED] < since);
        Vec::from_iter(stale).into_iter().for_each(|place| _ = self.rewatch(place, 0));
        self.hot = hot;
    }

    /// Moves a clause between the hot and the cold ones, unless it is out of propagation.
    fn rewatch(&mut self, place: Place, served: u32) -> bool {
        let is_in: bool = self.unwatch(place);
        if is_in {
            self.arena[place as usize + SERVED] = served;
            self.watch(place);
        }
        is_in
    }

    #[inline]
    fn assign(&mut self, literal: u32, reason: Place) {
        self.values[literal as usize] = Value::True;
        self.values[literal as usize ^ 1] = Value::False;
        let time: u32 = self.trail.len() as u32;
        self.causes[literal as usize / 2] = Cause { reason, time, seen: false };
        self.trail.push(literal);
    }

    /// Draws the consequences of the trail from `start` on, up to a clause that is false.
    fn propagate(&mut self, start: usize) -> Option<Place> {
        let mut heads: [usize; 2] = [start; 2];
        loop {
            let served: usize = usize::from(heads[1] < self.trail.len());
            let falsified: u32 = self.trail.get(heads[served])? ^ 1;
            heads[served] += 1;
            let mut watches = std::mem::take(&mut self.watches[falsified as usize][served]);
            let conflict: Option<Place> = self.visit(falsified, served, &mut watches);
            self.watches[falsified as usize][served] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
    }

    #[inline]
    fn visit(&mut self, falsified: u32, served: usize, watches: &mut Vec<Watch>) -> Option<Place> {
        let mut index: usize = 0;
        while let Some(&Watch { blocker, place }) = watches.get(index) {
            if self.values[blocker as usize] == Value::True {
                index += 1;
                continue;
            }
            let length: usize = self.arena[place as usize] as usize;
            let literals: &mut [u32] = &mut self.arena[place as usize + LITERALS..][..length];
            let other: u32 = literals[0] ^ literals[1] ^ falsified;
            let value: Value = self.values[other as usize];
            if value != Value::True {
                let is_free = |literal: &u32| self.values[*literal as usize] != Value::False;
                if let Some(free) = literals[2..].iter().position(is_free) {
                    let next: u32 = std::mem::replace(&mut literals[2 + free], falsified);
                    (literals[0], literals[1]) = (other, next);
                    self.watches[next as usize][served].push(Watch { blocker: other, place });
                    watches.swap_remove(index);
                    continue;
                }
                if value == Value::False {
                    return Some(place);
                }
                self.assign(other, place);
            }
            watches[index].blocker = other;
            index += 1;
        }
        None
    }

    /// Walks back from a conflict to the assumptions and the first `root` literals.
    fn analyse(&mut self, conflict: Place, root: usize) {
        self.facts.clear();
        self.chain.clear();
        self.note(conflict, root);
        for time in (root..self.trail.len()).rev() {
            let cause: Cause = self.causes[self.trail[time] as usize / 2];
            if cause.seen && cause.reason != ASSUMED {
                self.note(cause.reason, root);
            }
        }
        self.chain.reverse();
        self.facts.iter().for_each(|&variable| self.causes[variable as usize].seen = false);
    }

    fn note(&mut self, place: Place, root: usize) {
        self.chain.push(place);
        let length: usize = self.arena[place as usize] as usize;
        for &literal in &self.arena[place as usize + LITERALS..][..length] {
            let cause: &mut Cause = &mut self.causes[literal as usize / 2];
            if !std::mem::replace(&mut cause.seen, true) && (cause.time as usize) < root {
                self.facts.push(literal / 2);
            }
        }
    }
}
