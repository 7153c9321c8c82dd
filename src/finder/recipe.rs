//! Constructions: ways to solve a problem with networks for smaller ones.
//!
//! A recipe puts each of its parts on a list of wires, along which the part leaves its outputs in
//! order. The lists need not ascend, so the whole is untangled at the end.

use super::edit::{self, around_extremes, join, mirror};
use super::outputs::WIDEST_LISTED;
use super::tuning::*;
use crate::model::{Comparator, Problem};

/// A problem without a prefix. Inputs in no order are runs of 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub runs: Vec<usize>,
    pub cuts: Vec<usize>,
}

impl Shape {
    fn merging(runs: Vec<usize>) -> Self {
        Self { cuts: (1..runs.iter().sum()).collect(), runs }
    }

    pub fn problem(&self) -> Problem {
        let Self { runs, cuts } = self.clone();
        Problem { channels: self.width(), runs, prefix: Vec::new(), cuts }
    }

    pub fn width(&self) -> usize {
        self.runs.iter().sum()
    }

    pub fn is_free(&self) -> bool {
        self.runs.iter().all(|&run| run == 1)
    }

    pub fn makes_every_cut(&self) -> bool {
        self.cuts.len() + 1 >= self.width()
    }

    pub fn is_sorting(&self) -> bool {
        self.is_free() && self.makes_every_cut()
    }
}

type Wires = Vec<u8>;

enum Piece {
    /// A network for this shape, upside down if `mirrored`.
    Part {
        shape: Shape,
        wires: Wires,
        mirrored: bool,
    },
    /// This sorter without one of its channels.
    Narrowed(Shape),
    Comparators(Vec<Comparator>),
}

#[derive(Default)]
pub struct Recipe {
    pieces: Vec<Piece>,
    /// Whether the part is a problem of about the same width, and as much worth a search.
    pub from_neighbour: bool,
}

impl Recipe {
    fn of(piece: Piece) -> Self {
        Self { from_neighbour: matches!(piece, Piece::Narrowed(_)), pieces: vec![piece] }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Shape> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Part { shape, .. } | Piece::Narrowed(shape) => Some(shape),
            Piece::Comparators(_) => None,
        })
    }

    /// A standard network for `shape`, from one network for each of the [`parts`](Self::parts).
    pub fn follow<'a>(
        &self,
        shape: &Shape,
        mut parts: impl Iterator<Item = &'a [Comparator]>,
    ) -> Vec<Comparator> {
        let mut part = || parts.next().expect("each part has a network");
        let mut network = Vec::new();
        for piece in &self.pieces {
            match piece {
                Piece::Part { wires, mirrored, .. } => network.extend(part().iter().map(|&c| {
                    let Comparator { min, max } =
                        if *mirrored { mirror(c, wires.len()) } else { c };
                    Comparator { min: wires[usize::from(min)], max: wires[usize::from(max)] }
                })),
                Piece::Narrowed(wider) => network.extend(edit::narrowed(part(), wider.width())),
                Piece::Comparators(comparators) => network.extend(comparators),
            }
        }
        edit::trimmed(edit::untangled(shape.width(), network), &shape.cuts)
    }

    fn part(&mut self, shape: Shape, wires: Wires) {
        self.pieces.push(Piece::Part { shape, wires, mirrored: false });
    }

    /// Merges sorted lists, and returns the wires in the order of their values. The upper half of a
    /// recipe is `mirrored`, so that the whole is often its own mirror image.
    fn merge(&mut self, lists: &[Wires], mirrored: bool) -> Wires {
        let mut lists: Vec<_> = lists.iter().filter(|list| !list.is_empty()).cloned().collect();
        lists.sort_by_key(Vec::len);
        let shape = Shape::merging(lists.iter().map(Vec::len).collect());
        if mirrored {
            lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
        }
        let wires = lists.concat();
        if lists.len() > 1 {
            self.pieces.push(Piece::Part { shape, wires: wires.clone(), mirrored });
        }
        wires
    }
}

/// The recipes for a shape: at least one, and no shape is among the parts of its own parts.
pub fn recipes(shape: &Shape) -> Vec<Recipe> {
    let mut wires = 0..=u8::MAX;
    let lists: Vec<Wires> =
        shape.runs.iter().map(|&run| wires.by_ref().take(run).collect()).collect();
    let width = shape.width();
    if lists.len() < 2 || shape.cuts.is_empty() {
        return vec![Recipe::default()];
    }
    if !shape.makes_every_cut() {
        return selections(shape, &lists);
    }
    if width == 2 {
        return vec![Recipe::of(Piece::Comparators(vec![join(0, 1)]))];
    }
    let mut recipes: Vec<_> =
        groupings(shape).iter().map(|counts| grouped(&lists, counts)).collect();
    match lists.len() {
        2 => recipes.push(strided(&lists, 2, &[(2, &[1], 1)])),
        3 | 4 if !shape.is_free() => recipes.push(strided(&lists, 4, VAN_VOORHIS)),
        _ if shape.is_free() && NARROWED.contains(&width) && !width.is_multiple_of(4) => {
            recipes.push(Recipe::of(Piece::Narrowed(Shape::merging(vec![1; width + 1]))));
        }
        _ => {}
    }
    recipes
}

/// Ways to put the runs, from the shortest on, into two or four groups: how many go into each.
fn groupings(shape: &Shape) -> Vec<Vec<usize>> {
    let (count, width) = (shape.runs.len(), shape.width());
    let mut all = Vec::new();
    if count > 2 && shape.is_free() {
        let likely = |&low: &usize| width <= 64 || low == width / 2 || low % 16 == 0;
        all.extend(
            (width.div_ceil(3).min(width / 2)..=width / 2)
                .filter(likely)
                .map(|low| vec![low, width - low]),
        );
    } else if count > 2 {
        let mut runs = shape.runs.clone();
        runs.sort_unstable();
        let mut lows: Vec<_> = (1..count).collect();
        lows.sort_by_key(|&low| (2 * runs[..low].iter().sum::<usize>()).abs_diff(width));
        all.extend(lows[..if count > 8 { 1 } else { 2 }].iter().map(|&low| vec![low, count - low]));
    }
    // Four nearly equal groups. Lengths that four divides merge best, so they are tried too.
    for unit in
        [1, 2, 4].into_iter().filter(|&unit| count >= 8 * unit && (unit == 1 || shape.is_free()))
    {
        let units = count.div_ceil(unit);
        let counts: Vec<_> = (0..4).map(|group| (units + group) / 4 * unit).collect();
        for short in [0, 3] {
            let mut counts = counts.clone();
            counts[short] -= units * unit - count;
            counts.sort_unstable();
            if shape.is_free() && counts[0] == counts[1] && counts[2] == counts[3] {
                counts[1..].rotate_left(1);
            }
            if !all.contains(&counts) {
                all.push(counts);
            }
        }
    }
    // Three such lengths can do better still, even if the fourth is far from them.
    if shape.is_free() && (WIDEST_OPENED + 1..=WIDEST_LISTED).contains(&width) {
        let short: usize = width / 16 * 4;
        for long in 0..=3 {
            let mut counts: Vec<usize> =
                (0..3).map(|group| if group < long { short + 4 } else { short }).collect();
            counts.push(width.saturating_sub(counts.iter().sum()));
            counts.sort_unstable();
            if counts[0] >= 4 && !all.contains(&counts) {
                all.push(counts);
            }
        }
    }
    all
}

/// Merges each group of runs, and then the groups.
fn grouped(lists: &[Wires], counts: &[usize]) -> Recipe {
    let (mut recipe, mut lists) = (Recipe::default(), lists.to_vec());
    lists.sort_by_key(Vec::len);
    let mut rest = &lists[..];
    let merge = |(group, &count): (usize, &usize)| {
        let own = rest.split_off(..count).expect("the counts add up to the runs");
        recipe.merge(own, 2 * group >= counts.len())
    };
    let groups: Vec<_> = counts.iter().enumerate().map(merge).collect();
    recipe.merge(&groups, false);
    recipe
}

/// Layers that each compare position p with p + gap, for the p of some remainders: (modulus,
/// remainders, gap).
type Pattern = [(usize, &'static [usize], usize)];

/// What finishes Van Voorhis's merge of four lists by their four strides.
const VAN_VOORHIS: &Pattern = &[(4, &[2, 3], 6), (4, &[1, 3], 3), (4, &[2, 3], 2), (2, &[1], 1)];

/// Merges every `stride`-th value of the lists, for each offset, and interleaves the results. On 0/1
/// inputs the results differ by at most one zero for each list, so only a short stretch is still out
/// of order, which `finish` sorts wherever it lies. With a stride of 2 this is Batcher's merge.
fn strided(lists: &[Wires], stride: usize, finish: &Pattern) -> Recipe {
    let mut recipe = Recipe::default();
    let column = |offset: usize| {
        let every = |list: &Wires| list.iter().copied().skip(offset).step_by(stride).collect();
        recipe.merge(&lists.iter().map(every).collect::<Vec<_>>(), false)
    };
    let columns: Vec<Wires> = (0..stride).map(column).collect();
    // The shorter columns end in values larger than all.
    let mut wires: Vec<_> = (0..stride * columns[0].len())
        .map(|p| columns[p % stride].get(p / stride).copied())
        .collect();
    let end = wires.len();
    let layers = finish.iter().flat_map(|&(modulus, remainders, gap)| {
        // The middle of the first row and of the last is in order already.
        let needless = move |p: usize| stride == 4 && gap == 1 && (p == 1 || p + 3 == end);
        (0..end.saturating_sub(gap))
            .filter(move |&p| remainders.contains(&(p % modulus)) && !needless(p))
            .map(move |p| (p, p + gap))
    });
    recipe.pieces.push(Piece::Comparators(around_extremes(layers, &mut wires, true)));
    recipe
}

fn selections(shape: &Shape, lists: &[Wires]) -> Vec<Recipe> {
    let (width, cuts) = (shape.width(), &shape.cuts[..]);
    let mut sorting = Recipe::default();
    sorting.merge(lists, false);
    let mut recipes = vec![sorting];
    if let ([low, high], &[cut]) = (lists, cuts) {
        // Of two values whose places add up to cut - 1, just the smaller is below the cut.
        let facing =
            |(place, &min): (usize, &u8)| Some(join(min, *high.get(cut.checked_sub(place + 1)?)?));
        let layer: Vec<Comparator> = low.iter().enumerate().filter_map(facing).collect();
        recipes.push(Recipe::of(Piece::Comparators(layer)));
    }
    if shape.is_free() {
        let even_half = (width / 2).next_multiple_of(2).min(width - 1);
        recipes.extend(
            [width / 2, even_half, width.next_power_of_two() / 2].map(|low| by_halves(shape, low)),
        );
        if width % 2 == 1 && width > 3 && cuts == [width / 2, width / 2 + 1] {
            recipes.push(odd_median(width));
        }
    }
    recipes
}

/// Sorts in each half just the ranks that can lie at a cut or between two, and selects from those.
fn by_halves(Shape { cuts, runs }: &Shape, low: usize) -> Recipe {
    let (width, mut recipe) = (runs.len(), Recipe::default());
    let (mut wires, mut runs, mut dropped) = (Vec::new(), Vec::new(), 0);
    for half in [0..low, low..width] {
        let size = half.len();
        let half: Wires = half.map(|wire| wire as u8).collect();
        let open = cuts[0].saturating_sub(width - size)..cuts[cuts.len() - 1].min(size);
        let cuts = (open.start.max(1)..=open.end.min(size - 1)).collect();
        wires.extend(&half[open.clone()]);
        runs.push(open.len());
        dropped += open.start;
        recipe.part(Shape { runs: vec![1; size], cuts }, half);
    }
    recipe.part(Shape { runs, cuts: cuts.iter().map(|cut| cut - dropped).collect() }, wires);
    recipe
}

/// The median is that of one value and the two middle ones of the others.
fn odd_median(width: usize) -> Recipe {
    let (middle, mut recipe) = (width / 2, Recipe { from_neighbour: true, ..Recipe::default() });
    let others = (0..width).filter(|&wire| wire != middle).map(|wire| wire as u8).collect();
    recipe.part(Shape { runs: vec![1; width - 1], cuts: vec![middle - 1, middle + 1] }, others);
    recipe.part(
        Shape::merging(vec![1; 3]),
        (middle - 1..=middle + 1).map(|wire| wire as u8).collect(),
    );
    recipe
}
