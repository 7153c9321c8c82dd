//! Times the set kernels and both searches' indexes, on the output sets of seeded random networks.
//!
//! `cargo bench` prints a Markdown table. `SNSEARCH_KERNELS=avx512bw`, `avx2` or `portable` times a
//! narrower path. The library exports only its entry point, so the modules are compiled in here.

#[allow(unused)]
#[path = "../src/sets/mod.rs"]
mod sets;
#[allow(unused)]
#[path = "../src/search/prune/sieve/mod.rs"]
mod sieve;

use std::hint::black_box;
use std::time::{Duration, Instant};

use sets::{End, Index, Query, Set, embedding};
use sieve::Sieve;

const WIDTHS: [usize; 4] = [8, 9, 10, 11];
const SETS: usize = 8192;
const PATIENCE: Duration = Duration::from_millis(200);

/// The outputs of random networks, each of `size` comparators that all change something.
fn output_sets(width: usize, size: usize) -> Vec<Set> {
    let mut rng = fastrand::Rng::with_seed(size as u64);
    let mut extend = |set: Set| loop {
        let max = rng.usize(1..width);
        let next = set.compared(rng.usize(..max), max);
        if next != set {
            break next;
        }
    };
    (0..SETS).map(|_| (0..size).fold(Set::full(width), |set, _| extend(set))).collect()
}

/// The least time for one set, in nanoseconds, over repeated calls of `all`.
fn time_all<T>(mut all: impl FnMut() -> T) -> f64 {
    let (began, mut least) = (Instant::now(), Duration::MAX);
    while began.elapsed() < PATIENCE {
        let start = Instant::now();
        black_box(all());
        least = least.min(start.elapsed());
    }
    least.as_nanos() as f64 / SETS as f64
}

fn time_each<I, T>(inputs: &[I], kernel: impl Fn(&I) -> T) -> f64 {
    time_all(|| inputs.iter().for_each(|input| drop(black_box(kernel(input)))))
}

fn sieve_of(sets: &[Set]) -> Sieve {
    let mut sieve = Sieve::default();
    sieve.add(sets.iter().map(|set| (set.clone(), (0, false))).collect());
    sieve
}

fn index_of(sets: &[Set]) -> Index {
    let index = Index::new(sets[0].width(), false);
    sets.iter().for_each(|set| _ = index.insert(&Query::of(set)));
    index
}

fn measure(width: usize) -> Vec<(&'static str, f64)> {
    let (sets, others) = (output_sets(width, width + 4), output_sets(width, width + 3));
    let unrelated: Vec<_> = sets.iter().zip(&others).collect();
    let copies: Vec<_> = sets.iter().map(|set| (set, set.exchanged(0, width - 1))).collect();
    let (sieve, index) = (sieve_of(&sets), index_of(&sets));
    let goals = |set: &Set| {
        let mut goals = Vec::with_capacity(width);
        set.reduced_goals(End::Max, set.extremal(End::Max), &mut goals);
        goals
    };
    vec![
        ("apply a comparator", time_each(&sets, |set| set.compared(1, width - 1))),
        ("count the vectors", time_each(&sets, Set::len)),
        ("list the useful comparators", time_each(&sets, Set::descents)),
        ("invariant", time_each(&sets, Set::invariant)),
        ("reduce", time_each(&sets, Set::reduced)),
        ("reduce the goals of one end", time_each(&sets, goals)),
        ("exact test, random pair", time_each(&unrelated, |(a, b)| embedding(a, b))),
        ("exact test, permuted copy", time_each(&copies, |(a, b)| embedding(a, b))),
        ("add to the sieve", time_all(|| sieve_of(&sets))),
        ("ask a sieve of 8,192 sets", time_all(|| sieve.find(&others))),
        ("add to the index", time_all(|| index_of(&sets))),
        (
            "ask an index of 8,192 sets",
            time_each(&others, |set| index.find_either(0, &Query::of(set))),
        ),
    ]
}

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("one thread starts");
    let columns = pool.install(|| WIDTHS.map(measure));
    println!("| ns for one set |{}", WIDTHS.map(|n| format!(" {n} channels |")).concat());
    println!("| --- |{}", " ---: |".repeat(WIDTHS.len()));
    for (row, (name, _)) in columns[0].iter().enumerate() {
        let cells = columns.each_ref().map(|column| format!(" {:.1} |", column[row].1));
        println!("| {name} |{}", cells.concat());
    }
}
