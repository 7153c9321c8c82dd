//! The SAT solver, on a formula that grows by vectors, and the lemmas that it learns.

use std::hash::BuildHasher;
use std::sync::Arc;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};
use foldhash::HashMap;

use super::formula::{Formula, Literal, sorted};
use super::tuning::{DECAY, WATCHED};
use crate::certificate::Lemmas;
use crate::model::Comparator;
use crate::sets::Set;

/// That no network of so many layers sorts the set.
#[derive(Clone, Debug, PartialEq)]
pub struct Refutation {
    pub layers: usize,
    pub set: Set,
    pub lemmas: Arc<Lemmas>,
}

/// What the solver tells as it goes.
struct Log<'a> {
    /// `None` if nobody wants them.
    lemmas: Option<Lemmas>,
    /// The lemmas that the solver still has, by their hashes.
    alive: HashMap<u64, usize>,
    clause: Vec<Literal>,
    conflicts: u32,
    patience: u32,
    is_called_off: &'a dyn Fn() -> bool,
    must_stop: bool,
}

impl Log<'_> {
    fn hash(&mut self, clause: &[Lit]) -> u64 {
        self.clause.clear();
        self.clause.extend(clause.iter().map(|literal| literal.idx()));
        self.clause.sort_unstable();
        self.alive.hasher().hash_one(&self.clause)
    }
}

impl Callbacks for Log<'_> {
    fn on_start(&mut self) {
        self.must_stop = self.conflicts > self.patience || (self.is_called_off)();
    }

    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts = self.conflicts.saturating_add(1);
        let is_due: bool = self.conflicts.is_multiple_of(WATCHED);
        if self.conflicts > self.patience || is_due && (self.is_called_off)() {
            self.must_stop = true;
        }
        if let Some(index) = self.lemmas.as_ref().map(Lemmas::len) {
            let hash: u64 = self.hash(clause);
            self.alive.insert(hash, index);
            self.lemmas.iter_mut().for_each(|lemmas| lemmas.push(&self.clause, u32::MAX));
        }
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        let hash: u64 = self.hash(clause);
        if let (Some(lemmas), Some(index)) = (&mut self.lemmas, self.alive.remove(&hash)) {
            lemmas.retire(index);
        }
    }

    fn stop(&self) -> bool {
        self.must_stop
    }
}

pub struct Solver<'a> {
    formula: Formula,
    sat: batsat::Solver<Log<'a>>,
    /// In the order of their variables.
    vectors: Vec<usize>,
}

impl<'a> Solver<'a> {
    pub fn new(
        width: usize,
        layers: usize,
        logs: bool,
        is_called_off: &'a dyn Fn() -> bool,
    ) -> Self {
        let log: Log = Log {
            lemmas: logs.then(Lemmas::default),
            alive: HashMap::default(),
            clause: Vec::new(),
            conflicts: 0,
            patience: 0,
            is_called_off,
            must_stop: false,
        };
        let options: SolverOpts = SolverOpts { var_decay: DECAY, ..SolverOpts::default() };
        let (formula, mut sat) = (Formula { width, layers }, batsat::Solver::new(options, log));
        // It decides only on the network's variables, since the values follow from those.
        for variable in 0..formula.variables(0) {
            let (row, column): (usize, usize) = (variable / width % (2 * width), variable % width);
            sat.new_var(lbool::UNDEF, row >= width || row < column);
        }
        formula.of_network(&mut adding(&mut sat));
        Self { formula, sat, vectors: Vec::new() }
    }

    pub fn add(&mut self, vector: usize) {
        while (self.sat.num_vars() as usize) < self.formula.variables(self.vectors.len() + 1) {
            self.sat.new_var(lbool::UNDEF, false);
        }
        self.formula.of_vector(self.vectors.len(), vector, &mut adding(&mut self.sat));
        self.vectors.push(vector);
    }

    /// A network that sorts the vectors so far, unless there is none, or the solver has to stop.
    pub fn network(&mut self, patience: u32) -> Option<Vec<Comparator>> {
        self.sat.cb_mut().patience = patience;
        if self.sat.solve_limited(&[]) != lbool::TRUE {
            return None;
        }
        let (Formula { width, layers }, mut network) = (self.formula, Vec::new());
        for (layer, j) in (0..layers).flat_map(|layer| (0..width).map(move |j| (layer, j))) {
            let is_in =
                |&i: &usize| self.sat.value_lit(lit(self.formula.pair(layer, i, j))) == lbool::TRUE;
            network.extend((0..j).find(is_in).map(|i| Comparator { min: i as u8, max: j as u8 }));
        }
        Some(network)
    }

    /// Why there is no network, if the solver got that far.
    pub fn refutation(mut self) -> Option<Refutation> {
        if self.sat.is_ok() {
            return None;
        }
        let (formula @ Formula { width, layers }, mut set) =
            (self.formula, Set::empty(self.formula.width));
        self.vectors.iter().flat_map(|&v| [v, sorted(v, width)]).for_each(|v| set.insert(v));
        let learnt: Lemmas = self.sat.cb_mut().lemmas.take().unwrap_or_default();
        // A certificate numbers the vectors in ascending order.
        let ascending: Vec<usize> = set.vectors().collect();
        let mut lemmas: Lemmas = renumbered(formula, &self.vectors, &ascending, learnt);
        lemmas.push(&[], 0);
        Some(Refutation { layers, set, lemmas: lemmas.into() })
    }
}

fn lit(literal: Literal) -> Lit {
    Lit::new(Var::unsafe_from_idx(literal / 2), literal & 1 == 0)
}

fn adding(sat: &mut batsat::Solver<Log>) -> impl FnMut(&[Literal]) {
    let mut literals: Vec<Lit> = Vec::new();
    move |clause| {
        literals.clear();
        literals.extend(clause.iter().map(|&literal| lit(literal)));
        sat.add_clause_reuse(&mut literals);
    }
}

/// The lemmas for the vectors in the `old` order, as they read in the `new` one, which ascends.
fn renumbered(formula: Formula, old: &[usize], new: &[usize], lemmas: Lemmas) -> Lemmas {
    let literals = |from: usize, to: usize| 2 * from as Literal..2 * to as Literal;
    let mut moved: Vec<Literal> = literals(0, formula.variables(0)).collect();
    for number in old.iter().map(|vector| new.partition_point(|other| other < vector)) {
        moved.extend(literals(formula.variables(number), formula.variables(number + 1)));
    }
    let (mut result, mut clause): (Lemmas, Vec<Literal>) = Default::default();
    for (lemma, life) in lemmas.iter() {
        clause.clear();
        clause.extend(lemma.iter().map(|&literal| moved[literal as usize]));
        clause.sort_unstable();
        result.push(&clause, life);
    }
    result
}
