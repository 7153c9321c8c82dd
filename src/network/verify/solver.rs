//! A SAT solver that holds AND and OR gates, and says whether one wire can be 1 while another is 0.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, lbool};

use super::limits::{Stop, Undecided};

pub type Wire = Lit;

/// Generous sizes: the solver's vectors grow by doubling, and it copies its clauses to compact them.
const BYTES_PER_VARIABLE: u64 = 256;
const BYTES_PER_CLAUSE: u64 = 96;
const BYTES_PER_LITERAL: u64 = 16;

pub enum Found {
    /// The first wire implies the second, and the solver now has that as a clause.
    Nothing,
    /// The values that [`Solver::value`] now gives.
    Values,
    /// The conflicts ran out first. What was learnt from them is kept.
    Unknown,
}

pub struct Solver<'a>(batsat::Solver<Meter<'a>>);

/// Counts what the solver learns, and ends its search.
struct Meter<'a> {
    stop: Stop<'a>,
    stopped: bool,
    conflicts_left: u64,
    bytes: u64,
    most_bytes: u64,
}

fn bytes_of(clause: &[Lit]) -> u64 {
    BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.len() as u64
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.bytes += bytes_of(clause);
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        self.stopped |= self.conflicts_left % 16 == 15 && (self.stop)();
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(bytes_of(clause));
    }

    fn stop(&self) -> bool {
        self.stopped || self.conflicts_left == 0 || self.bytes > self.most_bytes
    }
}

impl<'a> Solver<'a> {
    pub fn new(stop: Stop<'a>) -> Self {
        let meter = Meter { stop, stopped: false, conflicts_left: 0, bytes: 0, most_bytes: 0 };
        Self(batsat::Solver::new(batsat::SolverOpts::default(), meter))
    }

    pub fn bytes(&self) -> u64 {
        self.0.cb().bytes
    }

    /// Lets the solver grow by this many bytes from here.
    pub fn allow(&mut self, bytes: u64) -> Result<(), Undecided> {
        self.0.cb_mut().most_bytes = self.bytes().saturating_add(bytes);
        if bytes == 0 { Err(Undecided::OutOfMemory) } else { Ok(()) }
    }

    pub fn conflicts(&self) -> u64 {
        self.0.num_conflicts()
    }

    pub fn propagations(&self) -> u64 {
        self.0.num_propagations()
    }

    pub fn input(&mut self) -> Wire {
        self.0.cb_mut().bytes += BYTES_PER_VARIABLE;
        Lit::new(self.0.new_var_default(), true)
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        let and = self.input();
        self.implies(and, a);
        self.implies(and, b);
        self.add(vec![and, !a, !b]);
        and
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        let or = self.input();
        self.implies(a, or);
        self.implies(b, or);
        self.add(vec![!or, a, b]);
        or
    }

    pub fn implies(&mut self, a: Wire, b: Wire) {
        self.add(vec![!a, b]);
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        self.0.cb_mut().bytes += bytes_of(&clause);
        self.0.add_clause_reuse(&mut clause);
    }

    /// Looks for values with a 1 on `one` and a 0 on `zero`, for so many `conflicts`.
    pub fn find(&mut self, [one, zero]: [Wire; 2], conflicts: u64) -> Result<Found, Undecided> {
        self.0.cb_mut().conflicts_left = conflicts;
        match self.0.solve_limited(&[one, !zero]) {
            answer if answer == lbool::TRUE => Ok(Found::Values),
            answer if answer == lbool::FALSE => {
                self.implies(one, zero);
                Ok(Found::Nothing)
            }
            _ if self.0.cb().stopped => Err(Undecided::Stopped),
            _ if self.bytes() > self.0.cb().most_bytes => Err(Undecided::OutOfMemory),
            _ => Ok(Found::Unknown),
        }
    }

    pub fn value(&self, wire: Wire) -> bool {
        self.0.value_lit(wire) == lbool::TRUE
    }
}
