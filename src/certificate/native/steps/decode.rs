//! Columns to steps.

use super::names::{Name, Names};
use super::*;
use crate::certificate::Permutation;
use crate::certificate::native::bytes::{Bytes, Malformed};
use crate::certificate::native::digits;

type Columns<'a> = [Bytes<'a>; COLUMNS];

/// What a payload unpacks to.
pub struct Size {
    pub steps: usize,
    pub premises: usize,
    /// The words of all sets.
    pub words: usize,
    /// The bytes that all games and lemmas take in memory.
    pub extras: u64,
}

/// Measures a payload, and holds it to the limits of a block.
pub fn size(bytes: Bytes, version: Version) -> Result<Size, Malformed> {
    let columns = bytes.columns::<COLUMNS>(stored(version))?;
    let (shapes, counts) = (columns[SHAPES].0, columns[COUNTS].0);
    if !(1..=BLOCK).contains(&shapes.len()) {
        return Err(format!("a block holds 1 to {BLOCK} steps, not {}", shapes.len()));
    }
    let sizes = shapes.iter().map(|shape| Step::set_bytes(shape / rules(version)));
    let words = sizes.map(|size| size.map(|size| size.div_ceil(8)));
    let words = words.sum::<Result<usize, _>>()?;
    let premises: usize = counts.iter().map(|&count| usize::from(count)).sum();
    if words + premises > 2 * BLOCK_WORDS {
        return Err(format!("a block holds at most {} words and premises", 2 * BLOCK_WORDS));
    }
    let of_layers: u64 = columns[LAYERS].numbers().map(u64::from).sum();
    if of_layers > columns[group(&Rule::Layers) + KINDS].0.len() as u64 {
        return Err("its layers steps have more premises than it holds".into());
    }
    let extras = games::size(&columns[GAMES..]) + lemmas::size(&columns[LEMMAS..]);
    Ok(Size { steps: shapes.len(), premises: premises + of_layers as usize, words, extras })
}

/// The steps of a payload, of which the first has the number `first`.
pub fn decode(bytes: Bytes, first: u32, version: Version) -> Result<Vec<Step>, Malformed> {
    let (count, mut columns) =
        (size(bytes, version)?.steps, bytes.columns::<COLUMNS>(stored(version))?);
    let (mut steps, mut names) = (Vec::with_capacity(count), Names::new(first));
    for place in 0..count {
        let (shape, bound) = (columns[SHAPES].byte()?, columns[BOUNDS].byte()?);
        let width = shape / rules(version);
        let rule = match shape % rules(version) {
            3 => Rule::TwoValue(games::take(&mut columns[GAMES..], width.into())?.into()),
            4 => take_channel(&mut columns, |channel, value| Rule::Touch { channel, value })?,
            5 => Rule::Layers,
            6 => take_channel(&mut columns, |channel, value| Rule::Narrowing { channel, value })?,
            7 => Rule::Clauses(lemmas::take(&mut columns[LEMMAS..])?.into()),
            code @ (0 | 1) if version >= Version::Two => {
                Rule::Forest { maximum: code == 0, trees: columns[TREES].byte()? }
            }
            code => Rule::from_code(code)?,
        };
        let goals = match rule {
            Rule::Layers => columns[LAYERS].number()? as usize,
            _ => columns[COUNTS].byte()?.into(),
        };
        let premises = vec![Premise::Trivial; goals];
        let mut step = Step { width, bound, set: Vec::new(), rule, premises };
        take_names(&mut columns, &mut step, &mut names)?;
        names.enter(place, &step);
        steps.push(step);
    }
    let (mut uses, mut goals) = (Uses::new(first, count), Vec::new());
    for place in (0..count).rev() {
        steps[place].set = take_set(&mut columns, &steps[place], || uses.forecast(&steps, place))?;
        forecast::list_goals(&steps[place], &mut goals);
        take_permutations(&mut columns, &mut steps[place], &goals)?;
        uses.note(&steps, place, &goals);
    }
    columns.into_iter().try_for_each(Bytes::end).map(|()| steps)
}

fn take_channel(columns: &mut Columns, rule: fn(u8, bool) -> Rule) -> Result<Rule, Malformed> {
    let both = columns[CHANNELS].number()?;
    let channel =
        u8::try_from(both / 2).map_err(|_| format!("there is no channel {}", both / 2))?;
    Ok(rule(channel, both % 2 == 1))
}

/// Fills in the premises, all but their permutations.
fn take_names(columns: &mut Columns, step: &mut Step, names: &mut Names) -> Result<(), Malformed> {
    let (group, width) = (group(&step.rule), step.goal_width());
    for premise in &mut step.premises {
        let kind = columns[group + KINDS].byte()?;
        let complement = kind % 2 == 1;
        let name = match kind / 2 {
            TRIVIAL if complement => return Err("a trivial premise has no complement".into()),
            TRIVIAL => continue,
            NUMBER => Name::Number(u32::from_le_bytes(gather(&mut columns[NUMBERS..], 4)?)),
            AGAIN => Name::Again(take_rank(columns, group)?),
            source => {
                let bound = SAME_BOUND.wrapping_add(step.bound).wrapping_sub(source);
                Name::Inside { bound, rank: take_rank(columns, group)? }
            }
        };
        let (step, permutation) = (names.number(name, width)?, Permutation::IDENTITY);
        *premise = Premise::Step { step, complement, permutation };
    }
    Ok(())
}

#[inline]
fn take_rank(columns: &mut Columns, group: usize) -> Result<usize, Malformed> {
    match columns[group + RANKS].byte()?.into() {
        rank @ 0..SHORT_RANKS => Ok(rank),
        high => Ok((high - SHORT_RANKS) << 8 | usize::from(columns[LOW_RANKS].byte()?)),
    }
}

fn take_set(
    columns: &mut Columns,
    step: &Step,
    forecast: impl FnOnce() -> Option<Vec<u64>>,
) -> Result<Vec<u64>, Malformed> {
    let Some(lacks) = columns[LACKS].number()?.checked_sub(1) else {
        return Ok(Step::read_set(columns[BITMAPS].take(Step::set_bytes(step.width)?)?));
    };
    let mut set = forecast().ok_or("a set refers to its first use, but has none in its block")?;
    // The word in which the last vector was dropped, and what it has beyond that vector.
    let (mut at, mut rest) = (0, set[0]);
    for _ in 0..lacks {
        let mut gap = columns[GAPS].number()?;
        while gap >= rest.count_ones() {
            (gap, at) = (gap - rest.count_ones(), at + 1);
            rest = *set.get(at).ok_or("a set lacks a vector beyond its forecast")?;
        }
        (0..gap).for_each(|_| rest &= rest - 1);
        set[at] ^= 1 << rest.trailing_zeros();
        rest &= rest - 1;
    }
    Ok(set)
}

fn take_permutations(
    columns: &mut Columns,
    step: &mut Step,
    goals: &[Goal],
) -> Result<(), Malformed> {
    let (width, planes) = (step.goal_width(), &mut columns[group(&step.rule) + DIGITS..]);
    for (index, premise) in step.premises.iter_mut().enumerate() {
        if let Premise::Step { complement, permutation, .. } = premise {
            let ranks = forecast::ranks(goals.get(index), width, *complement);
            let sorted = (0..).zip(&ranks[..width]).map(|(channel, rank)| channel << (4 * rank));
            let bytes = gather(planes, digits::planes(width))?;
            *permutation = digits::unpack_among(bytes, width, sorted.sum())?;
        }
    }
    Ok(())
}

/// One byte from each of `count` columns, and then zeros.
#[inline]
pub fn gather<const N: usize>(columns: &mut [Bytes], count: usize) -> Result<[u8; N], Malformed> {
    let mut bytes = [0; N];
    for (byte, column) in bytes[..count].iter_mut().zip(columns) {
        *byte = column.byte()?;
    }
    Ok(bytes)
}
