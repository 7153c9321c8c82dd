//! Reduced ordered binary decision diagrams, within a memory limit.
//!
//! A node stands for a Boolean function with one variable on each level. No two nodes are
//! alike and none has two equal children, so two functions are equal exactly when their [`Id`]s are.
//! Nodes are never freed.

use super::limits::{Stop, Undecided};

pub type Level = u16;
pub type Id = u32;
pub const FALSE: Id = 0;
pub const TRUE: Id = 1;

/// How many results are computed between two looks at whether to stop.
const STRETCH: u64 = 1 << 14;
const FIRST_CAPACITY: usize = 1 << 10;
const MAX_CAPACITY: usize = 1 << 31;
/// For each node there is room for itself, two slots of the table and half an entry of the cache.
const BYTES_PER_NODE: u64 =
    (size_of::<Node>() + 2 * size_of::<Id>() + size_of::<[[Id; 2]; 2]>() / 2) as u64;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    /// The constants lie below every variable.
    level: Level,
    /// The function when the variable is 0, and when it is 1.
    children: [Id; 2],
}

pub struct Diagram<'a> {
    nodes: Vec<Node>,
    /// The inner nodes by hash, with linear probing. `FALSE` marks a free slot.
    table: Vec<Id>,
    /// Recent operands with their AND and OR. Overwriting an entry only costs time.
    cache: Vec<[[Id; 2]; 2]>,
    work: u64,
    limit: u64,
    stop: Stop<'a>,
}

impl<'a> Diagram<'a> {
    pub fn new(stop: Stop<'a>) -> Self {
        let nodes = [FALSE, TRUE].map(|id| Node { level: Level::MAX, children: [id; 2] }).into();
        let (table, cache) =
            (vec![FALSE; 2 * FIRST_CAPACITY], vec![Default::default(); FIRST_CAPACITY / 2]);
        Self { nodes, table, cache, work: 0, limit: u64::MAX, stop }
    }

    /// How many results have been computed.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn bytes(&self) -> u64 {
        self.capacity() as u64 * BYTES_PER_NODE
    }

    /// Lets the diagram grow by this many bytes from here.
    pub fn allow(&mut self, bytes: u64) {
        self.limit = self.bytes().saturating_add(bytes);
    }

    fn level(&self, id: Id) -> Level {
        self.nodes[id as usize].level
    }

    /// The function with the variable of `level` set to 0 and to 1. It has no variable above that.
    fn split(&self, id: Id, level: Level) -> [Id; 2] {
        let node = self.nodes[id as usize];
        if node.level == level { node.children } else { [id; 2] }
    }

    /// The opposite of [`Self::split`].
    pub fn join(&mut self, level: Level, children: [Id; 2]) -> Result<Id, Undecided> {
        if children[0] == children[1] {
            return Ok(children[0]);
        }
        if self.nodes.len() == self.capacity() {
            self.grow()?;
        }
        let node = Node { level, children };
        let slot = self.slot_of(node);
        if self.table[slot] == FALSE {
            self.table[slot] = self.nodes.len() as Id;
            self.nodes.push(node);
        }
        Ok(self.table[slot])
    }

    /// The AND and the OR of two functions.
    pub fn and_or(&mut self, a: Id, b: Id) -> Result<[Id; 2], Undecided> {
        let operands @ [a, b] = [a.min(b), a.max(b)];
        match a {
            FALSE => return Ok([FALSE, b]),
            TRUE => return Ok([b, TRUE]),
            _ if a == b => return Ok([a, a]),
            _ => {}
        }
        let [known, result] = self.cache[index(0, operands, self.cache.len())];
        if known == operands {
            return Ok(result);
        }
        self.work += 1;
        if self.work.is_multiple_of(STRETCH) && (self.stop)() {
            return Err(Undecided::Stopped);
        }
        let level = self.level(a).min(self.level(b));
        let (a, b) = (self.split(a, level), self.split(b, level));
        let (low, high) = (self.and_or(a[0], b[0])?, self.and_or(a[1], b[1])?);
        let result = [self.join(level, [low[0], high[0]])?, self.join(level, [low[1], high[1]])?];
        let entry = index(0, operands, self.cache.len());
        self.cache[entry] = [operands, result];
        Ok(result)
    }

    /// The function's value when `assignment[l]` is the variable of level l.
    pub fn holds(&self, mut id: Id, assignment: &[bool]) -> bool {
        while id > TRUE {
            let node = self.nodes[id as usize];
            id = node.children[usize::from(assignment[usize::from(node.level)])];
        }
        id == TRUE
    }

    /// An assignment to so many `variables` on which two different functions differ.
    pub fn difference(&self, mut a: Id, mut b: Id, variables: usize) -> Vec<bool> {
        let mut assignment = vec![false; variables];
        while a.max(b) > TRUE {
            let level = self.level(a).min(self.level(b));
            let (of_a, of_b) = (self.split(a, level), self.split(b, level));
            let value = usize::from(of_a[0] == of_b[0]);
            assignment[usize::from(level)] = value == 1;
            (a, b) = (of_a[value], of_b[value]);
        }
        assignment
    }

    fn capacity(&self) -> usize {
        self.table.len() / 2
    }

    /// The slot that holds the node, or the free one where it belongs.
    fn slot_of(&self, node: Node) -> usize {
        let mut slot = index(node.level, node.children, self.table.len());
        while self.table[slot] != FALSE && self.nodes[self.table[slot] as usize] != node {
            slot = (slot + 1) & (self.table.len() - 1);
        }
        slot
    }

    fn grow(&mut self) -> Result<(), Undecided> {
        let capacity = 2 * self.capacity();
        if 2 * self.bytes() > self.limit || capacity > MAX_CAPACITY {
            return Err(Undecided::OutOfMemory);
        }
        // The old tables go first, so that the peak is the new size.
        (self.table, self.cache) = (Vec::new(), Vec::new());
        self.nodes.reserve_exact(capacity - self.nodes.len());
        (self.table, self.cache) =
            (vec![FALSE; 2 * capacity], vec![Default::default(); capacity / 2]);
        for id in TRUE + 1..self.nodes.len() as Id {
            let slot = self.slot_of(self.nodes[id as usize]);
            self.table[slot] = id;
        }
        Ok(())
    }
}

/// A hash below `size`, which is a power of two.
fn index(level: Level, [a, b]: [Id; 2], size: usize) -> usize {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let operands = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(ODD);
    ((operands ^ operands >> 32 ^ u64::from(level)).wrapping_mul(ODD) >> (64 - size.ilog2()))
        as usize
}
