//! Naming the step of a premise by how recently it was written or used.
//!
//! The block's steps stand in one list for each width and bound, and the latest steps that were
//! named by number in one more. A step moves to the end of its list whenever it is named.

use crate::certificate::native::bytes::Malformed;
use crate::certificate::{MAX_CHANNELS, Step};

/// How many of the steps that were named by number are remembered.
const REMEMBERED: usize = 64;

#[derive(Clone, Copy)]
pub enum Name {
    Number(u32),
    /// One that was named by number, counted from the end of their list.
    Again(usize),
    /// A step of this block with the goal's width, counted from the end of its list.
    Inside {
        bound: u8,
        rank: usize,
    },
}

pub struct Names {
    /// The number of the block's first step.
    first: u32,
    /// The places in the block, for each width and bound.
    inside: Vec<Vec<u16>>,
    numbered: Vec<u32>,
}

impl Names {
    pub fn new(first: u32) -> Self {
        Self { first, inside: vec![Vec::new(); (MAX_CHANNELS + 1) << 8], numbered: Vec::new() }
    }

    /// Enters the step at this place in the block, once its own premises are named.
    pub fn enter(&mut self, place: usize, step: &Step) {
        self.list(step.width.into(), step.bound).push(place as u16);
    }

    /// The name of a step for a goal of this width. `earlier` is the block before the premise's own
    /// step, and only a step whose bound `fits` is named as one of them.
    pub fn name(
        &mut self,
        number: u32,
        width: usize,
        earlier: &[Step],
        fits: impl Fn(u8) -> bool,
    ) -> Name {
        let place = number.wrapping_sub(self.first) as usize;
        if let Some(&Step { bound, .. }) = earlier.get(place).filter(|step| fits(step.bound))
            && let Some(rank) = recall(self.list(width, bound), place as u16)
        {
            return Name::Inside { bound, rank };
        }
        recall(&mut self.numbered, number).map(Name::Again).unwrap_or_else(|| {
            self.remember(number);
            Name::Number(number)
        })
    }

    /// The number of the step that a name stands for.
    pub fn number(&mut self, name: Name, width: usize) -> Result<u32, Malformed> {
        let number = match name {
            Name::Number(number) => {
                self.remember(number);
                Some(number)
            }
            Name::Again(rank) => promote(&mut self.numbered, rank),
            Name::Inside { bound, rank } => {
                promote(self.list(width, bound), rank).map(|place| self.first + u32::from(place))
            }
        };
        number.ok_or_else(|| "a premise names a recent step that there is not".into())
    }

    fn list(&mut self, width: usize, bound: u8) -> &mut Vec<u16> {
        &mut self.inside[width << 8 | usize::from(bound)]
    }

    fn remember(&mut self, number: u32) {
        if self.numbered.len() == REMEMBERED {
            self.numbered.remove(0);
        }
        self.numbered.push(number);
    }
}

/// How far from the end an entry is. It moves to the end.
fn recall<T: Copy + Eq>(list: &mut [T], entry: T) -> Option<usize> {
    // A chunk is compared all at once.
    let holds = |chunk: &[T]| chunk.iter().fold(false, |found, &other| found | (other == entry));
    let passed = 32 * list.rchunks(32).position(holds)?;
    let rank = passed + list.iter().rev().skip(passed).position(|&other| other == entry)?;
    promote(list, rank).map(|_| rank)
}

/// The entry that is this far from the end. It moves to the end.
fn promote<T: Copy>(list: &mut [T], rank: usize) -> Option<T> {
    let at = list.len().checked_sub(rank + 1)?;
    let entry = list[at];
    list.copy_within(at + 1.., at);
    list[at + rank] = entry;
    Some(entry)
}
