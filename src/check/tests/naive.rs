//! The definitions, vector by vector and with no thought of speed.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::certificate::{Claim, Permutation, Premise, Rule, Step, Version, text};
use crate::check::Set;
use crate::check::set::comparators;
use crate::model::{Comparator, Problem};

pub type Vectors = BTreeSet<usize>;

fn bit(vector: usize, channel: impl Into<usize>) -> usize {
    vector >> channel.into() & 1
}

pub fn vectors(words: &[u64]) -> Vectors {
    (0..64 * words.len()).filter(|v| words[v / 64] >> (v % 64) & 1 == 1).collect()
}

pub fn bitmap(width: usize, set: &Vectors) -> Set {
    Set::of(width, |v| set.contains(&v))
}

pub fn inputs(problem: &Problem) -> Vectors {
    let run_of: Vec<usize> = (0..).zip(&problem.runs).flat_map(|(r, &n)| vec![r; n]).collect();
    let ascends = |&v: &usize| {
        (1..run_of.len()).all(|i| run_of[i - 1] != run_of[i] || bit(v, i - 1) <= bit(v, i))
    };
    let zeros = |v| (0..problem.channels).filter(|&i| bit(v, i) == 0).count();
    let is_asked = |&v: &usize| problem.makes_every_cut() || problem.cuts.contains(&zeros(v));
    run(&(0..1 << problem.channels).filter(ascends).filter(is_asked).collect(), &problem.prefix)
}

pub fn is_done(set: &Vectors) -> bool {
    set.iter().map(|v| v.count_ones()).collect::<HashSet<_>>().len() == set.len()
}

fn is_open(width: usize, set: &Vectors, version: Version) -> bool {
    if version == Version::One { set.len() > width + 1 } else { !is_done(set) }
}

pub fn run(set: &Vectors, network: &[Comparator]) -> Vectors {
    let compare = |v, c: &Comparator| {
        if bit(v, c.min) > bit(v, c.max) { v ^ 1 << c.min ^ 1 << c.max } else { v }
    };
    set.iter().map(|&v| network.iter().fold(v, compare)).collect()
}

pub fn is_sorted(width: usize, set: &Vectors) -> bool {
    set.iter().all(|&v| (1..width).all(|i| bit(v, i - 1) <= bit(v, i)))
}

pub fn permuted(set: &Vectors, targets: &[u8]) -> Vectors {
    set.iter().map(|&v| targets.iter().enumerate().map(|(i, t)| bit(v, i) << t).sum()).collect()
}

pub fn complemented(width: usize, set: &Vectors) -> Vectors {
    set.iter().map(|v| v ^ ((1 << width) - 1)).collect()
}

pub fn restricted(set: &Vectors, channel: usize, value: usize) -> Vectors {
    let kept = set.iter().filter(|&&v| bit(v, channel) == value);
    kept.map(|v| v % (1 << channel) + (v >> (channel + 1) << channel)).collect()
}

pub fn permutations(width: usize) -> Vec<Vec<u8>> {
    (0..width).fold(vec![Vec::new()], |shorter, new| {
        let inserted = |list: &Vec<u8>, at| [&list[..at], &[new as u8], &list[at..]].concat();
        shorter.iter().flat_map(|list| (0..=new).map(move |at| inserted(list, at))).collect()
    })
}

/// s(X).
pub fn fewest(width: usize, set: &Vectors) -> u32 {
    fewest_of(&Vec::from_iter(comparators(width).map(|c| vec![c])), set)
}

/// d(X).
pub fn shallowest(width: usize, set: &Vectors) -> u32 {
    fewest_of(&layers(&Vec::from_iter(comparators(width))), set)
}

/// The fewest of these networks, one after the other, that leave the set done. By breadth-first search.
fn fewest_of(moves: &[Vec<Comparator>], set: &Vectors) -> u32 {
    let mut level = HashSet::from([set.clone()]);
    for count in 0.. {
        if level.iter().any(is_done) {
            return count;
        }
        level = level.iter().flat_map(|set| moves.iter().map(|next| run(set, next))).collect();
    }
    unreachable!()
}

/// The non-empty sets of disjoint comparators among these, in lexicographic order of their places.
pub fn layers(pairs: &[Comparator]) -> Vec<Vec<Comparator>> {
    let mut all: Vec<Vec<usize>> = vec![Vec::new()];
    for (place, pair) in pairs.iter().enumerate() {
        let is_apart = |&k: &usize| {
            [pairs[k].min, pairs[k].max].iter().all(|c| ![pair.min, pair.max].contains(c))
        };
        let roomy = all.iter().filter(|layer| layer.iter().all(is_apart));
        all.extend(Vec::from_iter(roomy.map(|layer| [layer, &[place][..]].concat())));
    }
    all.sort();
    all[1..].iter().map(|layer| layer.iter().map(|&k| pairs[k]).collect()).collect()
}

pub fn goals(width: usize, set: &Vectors, rule: &Rule) -> Vec<Vectors> {
    let shows = |i: u8, j: u8| set.iter().any(|&v| bit(v, i) > bit(v, j));
    if let &Rule::Touch { channel, value } | &Rule::Narrowing { channel, value } = rule {
        let is_channel = usize::from(channel) < width;
        return Vec::from_iter(is_channel.then(|| restricted(set, channel.into(), value.into())));
    }
    let &Rule::Forest { maximum, trees } = rule else {
        let pairs =
            (0..width as u8).flat_map(|max| (0..max).map(move |min| Comparator { min, max }));
        let pairs = pairs.filter(|c| shows(c.min, c.max) && shows(c.max, c.min));
        return match rule {
            Rule::Successors => pairs.map(|c| run(set, &[c])).collect(),
            Rule::Layers => layers(&Vec::from_iter(pairs)).iter().map(|l| run(set, l)).collect(),
            _ => panic!("{rule:?}"),
        };
    };
    let value = usize::from(maximum);
    let weight = |v| (0..width).filter(|&i| bit(v, i) == value).count();
    let is_leaf =
        |c: usize| set.iter().any(|&v| weight(v) == usize::from(trees) && bit(v, c) == value);
    (0..width).filter(|&c| is_leaf(c)).map(|c| restricted(set, c, value)).collect()
}

/// The highest bound that a step's rule and premises give, if they give any.
pub fn given(earlier: &[Step], step: &Step, version: Version) -> Option<u32> {
    let (width, set) = (usize::from(step.width), vectors(&step.set));
    let goals = goals(width, &set, &step.rule);
    if goals.len() != step.premises.len() || set.iter().any(|&v| v >> width != 0) {
        return None;
    }
    let grant = |(goal, premise): (&Vectors, &Premise)| match *premise {
        Premise::Trivial => Some(is_open(step.goal_width(), goal, version).into()),
        Premise::Step { step: number, complement, permutation } => {
            let (earlier, width) = (earlier.get(number as usize)?, step.goal_width());
            let targets = &permutation.targets()[..width];
            Permutation::from_targets(targets).filter(|_| usize::from(earlier.width) == width)?;
            let set = vectors(&earlier.set);
            let set = if complement { complemented(width, &set) } else { set };
            permuted(&set, targets).is_subset(goal).then_some(earlier.bound.into())
        }
    };
    let granted: Vec<u32> = goals.iter().zip(&step.premises).map(grant).collect::<Option<_>>()?;
    let least = *granted.iter().min()?;
    match step.rule {
        Rule::Forest { trees, .. } => {
            let sum: f64 = granted.iter().map(|&g| f64::from(g).exp2()).sum();
            let is_above = |b: u32| sum > f64::from(trees) * (f64::from(b) - 1.0).exp2();
            (0..300).rfind(|&b| granted.iter().any(|&g| g >= b) || is_above(b))
        }
        Rule::Touch { channel, .. } => {
            let differ = |v: usize, w: usize| {
                v.count_ones() == w.count_ones() && bit(v, channel) != bit(w, channel)
            };
            set.iter().any(|&v| set.iter().any(|&w| differ(v, w))).then_some(least + 1)
        }
        Rule::Narrowing { .. } => Some(least),
        _ => is_open(width, &set, version).then_some(least + 1),
    }
}

/// The least set that some premise turns into the goal, and what that premise does.
pub fn least_form(width: usize, goal: &Vectors) -> (Vectors, bool, Permutation) {
    let mut forms = Vec::new();
    for targets in permutations(width) {
        let set = permuted(goal, &targets);
        let permutation = Permutation::from_sources(&targets).unwrap();
        forms.push((complemented(width, &set), true, permutation));
        forms.push((set, false, permutation));
    }
    forms.into_iter().min_by_key(|form| form.0.clone()).unwrap()
}

/// Tries every rule on a set and keeps the best step. Each step is about the least form of its goal
/// under permutation and complement, so that premises have something to undo.
pub struct Prover {
    steps: Vec<Step>,
    known: HashMap<(usize, Vectors), u32>,
    rng: fastrand::Rng,
    version: Version,
}

impl Prover {
    pub fn derivation(problem: &Problem, version: Version) -> Vec<Step> {
        let rng = fastrand::Rng::with_seed(1);
        let mut prover = Self { steps: Vec::new(), known: Default::default(), rng, version };
        prover.prove(problem.channels, &inputs(problem));
        prover.steps
    }

    fn prove(&mut self, width: usize, set: &Vectors) {
        let mut options = Vec::new();
        let most = if self.version == Version::One { 1 } else { width as u8 };
        let forests = (1..=most)
            .flat_map(|trees| [true, false].map(|maximum| Rule::Forest { maximum, trees }));
        let channels = if self.version == Version::Three { width as u8 } else { 0 };
        let touches = (0..channels)
            .flat_map(|channel| [true, false].map(|value| Rule::Touch { channel, value }));
        for rule in [Rule::Successors].into_iter().chain(forests).chain(touches) {
            let words = bitmap(width, set).words().to_vec();
            let mut step =
                Step { width: width as u8, bound: 0, set: words, rule, premises: vec![] };
            let (goals, width) = (goals(width, set, &step.rule), step.goal_width());
            step.premises = goals.iter().map(|goal| self.premise(width, goal)).collect();
            options.extend(
                given(&self.steps, &step, self.version).map(|b| Step { bound: b as u8, ..step }),
            );
        }
        self.rng.shuffle(&mut options);
        self.steps.extend(options.into_iter().max_by_key(|step| step.bound));
    }

    fn premise(&mut self, width: usize, goal: &Vectors) -> Premise {
        if width <= 2 || !is_open(width, goal, self.version) {
            return Premise::Trivial;
        }
        let (set, complement, permutation) = least_form(width, goal);
        let key = (width, set);
        if !self.known.contains_key(&key) {
            self.prove(width, &key.1);
            self.known.insert(key.clone(), self.steps.len() as u32 - 1);
        }
        Premise::Step { step: self.known[&key], complement, permutation }
    }
}

/// The paper's double loop, as a text log that claims the optimum. Subsumers are often removed later.
pub fn log(problem: &Problem) -> String {
    let (width, mut body) = (problem.channels, Vec::new());
    let (all, mut level) = (permutations(width), vec![(Vec::new(), inputs(problem))]);
    let mut size = 0;
    while !level.iter().any(|(_, set)| is_sorted(width, set)) {
        size += 1;
        text::put_level(&mut body, size);
        let mut kept: Vec<(Vec<Comparator>, Vectors)> = Vec::new();
        let mut removes = |a: &(Vec<_>, Vectors), b: &(Vec<_>, Vectors)| {
            let found =
                all.iter().find(|p| a.1.len() <= b.1.len() && permuted(&a.1, p).is_subset(&b.1));
            found.map(|targets| text::put_witness(&mut body, [&a.0, &b.0], targets)).is_some()
        };
        for (network, set) in &level {
            for c in comparators(width).filter(|&c| run(set, &[c]) != *set) {
                let candidate = ([network, &[c][..]].concat(), run(set, &[c]));
                if !kept.iter().any(|other| removes(other, &candidate)) {
                    kept.retain(|other| !removes(&candidate, other));
                    kept.push(candidate);
                }
            }
        }
        level = kept;
    }
    let mut header = Vec::new();
    text::put_header(&mut header, problem, Claim::Optimal(size));
    String::from_utf8([header, body].concat()).unwrap()
}
