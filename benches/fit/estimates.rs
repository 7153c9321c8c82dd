//! Fits the estimate of s(X) by least squares, to the exact values of sets that a proof asks about.

use fastrand::Rng;

use crate::search::bound::position::Position;
use crate::search::bound::prove::Prover;
use crate::sets::{End, Index, Set};

/// How many sets are solved exactly, and the widest. Wider ones would each take as long as the proof.
const SAMPLE: usize = 1500;
const WIDEST: [usize; 2] = [8, 10];
/// The number of terms of a [`Fit`](crate::search::bound::tuning::Fit).
const TERMS: usize = 4;

/// A set's terms, its exact value and its shipped estimate, all in hundredths of a comparator.
struct Point {
    terms: [f64; TERMS],
    exact: f64,
    shipped: f64,
}

/// A lemma's child, or one of its goals, as the search meets them.
fn question(lemma: &Set, rng: &mut Rng) -> Option<Set> {
    let (i, j): (usize, usize) = rng.choice(Vec::from_iter(lemma.pairs()))?;
    let (child, end): (Set, End) = (lemma.compared(i, j), End::BOTH[rng.usize(..2)]);
    Some(if rng.bool() { child } else { child.goal(end, rng.usize(..lemma.width())) })
}

fn sample(prover: &mut Prover) -> Vec<Point> {
    let (mut rng, knowledge) = (Rng::with_seed(3), prover.knowledge);
    let numbers = |index: &Index| 0..index.len() as u32;
    let lemmas =
        knowledge.lemmas.iter().flat_map(|(_, index)| numbers(index).map(move |n| (index, n)));
    let mut points: Vec<Point> = Vec::new();
    for (index, number) in rng.choose_multiple(lemmas, SAMPLE) {
        let lemma: Set = index.get(number);
        let Some(set) = question(&lemma, &mut rng).filter(|set| set.has_ends() == lemma.has_ends())
        else {
            continue;
        };
        let (position, breadth): (Position, f32) = (Position::new(&set), set.reduced().breadth);
        if (1..=WIDEST[usize::from(!set.has_ends())]).contains(&position.width()) {
            let exact = (0..).find(|&size| prover.prove(&position, size + 1).ok() == Some(false));
            let slope: f64 = f64::from(Position::logarithm(breadth)) / 1280.0;
            let width: f64 = position.width() as f64;
            points.push(Point {
                terms: [slope, slope * width, width, 1.0],
                exact: 100.0 * f64::from(exact.unwrap()),
                shipped: position.estimate.into(),
            });
        }
    }
    points
}

/// Solves the normal equations by elimination. Their matrix is positive definite.
fn least_squares(points: &[Point]) -> [f64; TERMS] {
    let value = |point: &Point, k: usize| *point.terms.get(k).unwrap_or(&point.exact);
    let mut rows: [[f64; TERMS + 1]; TERMS] = std::array::from_fn(|row| {
        std::array::from_fn(|k| points.iter().map(|p| p.terms[row] * value(p, k)).sum())
    });
    for pivot in 0..TERMS {
        let unit: [f64; TERMS + 1] = rows[pivot].map(|entry| entry / rows[pivot][pivot]);
        rows = rows.map(|row| std::array::from_fn(|k| row[k] - row[pivot] * unit[k]));
        rows[pivot] = unit;
    }
    rows.map(|row| row[TERMS].round())
}

/// Prints the fit to the sets that the prover has met, and its error beside the shipped one's.
pub fn print(name: &str, prover: &mut Prover) {
    let points: Vec<Point> = sample(prover);
    let fit @ [slope, slope_per_channel, per_channel, constant] = least_squares(&points);
    let error = |estimate: &dyn Fn(&Point) -> f64| -> f64 {
        let squares: f64 = points.iter().map(|p| (estimate(p) - p.exact).powi(2)).sum();
        (squares / points.len() as f64).sqrt().round()
    };
    let new: f64 = error(&|point| point.terms.iter().zip(fit).map(|(term, by)| term * by).sum());
    let (old, count): (f64, usize) = (error(&|point| point.shipped), points.len());
    println!(
        "// src/search/bound/tuning.rs: on {count} sets this errs by {new}, the shipped by {old}."
    );
    println!(
        "pub const {name}: Fit = Fit {{ slope: {slope}, slope_per_channel: {slope_per_channel}, \
         per_channel: {per_channel}, constant: {constant} }};"
    );
    assert!(new <= 1.1 * old);
}
