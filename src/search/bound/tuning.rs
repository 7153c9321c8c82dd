//! The tuned numbers of the bound search. Any other values give the same answers, more slowly or
//! in more memory. Bounds and estimates are compared in hundredths of a comparator.

use std::time::Duration;

use crate::finder::Effort;

// The estimate of s(X). `make fit` prints these two.

pub const SORTING: Fit = Fit { slope: 555, slope_per_channel: 0, per_channel: 25, constant: 55 };
pub const SELECTION: Fit =
    Fit { slope: 620, slope_per_channel: 197, per_channel: 0, constant: -20 };

/// The terms of an estimate. The slopes are in thousandths of a comparator for each doubling of a
/// set's breadth, and the others in hundredths.
pub struct Fit {
    pub slope: i32,
    pub slope_per_channel: i32,
    pub per_channel: i32,
    pub constant: i32,
}

// Proving.

/// A question with less slack may well be refuted, so the portfolio sees it first, and the forest
/// rule asks it only after the index of lemmas has failed.
pub const HARD: i32 = -30;
/// With less slack still, a goal is not tried for the children's sake.
pub const HOPELESS: i32 = -60;
/// How many questions the forest rule may cost, up to [`PATIENT_WIDTH`] channels. Less saves
/// lemmas, but adds wide sets, which are slow.
pub const PATIENCE: u64 = 50;
pub const PATIENT_WIDTH: usize = 8;
/// Each further channel multiplies that by about what it multiplies the cost of a lemma by.
pub const PATIENCE_GROWTH: u64 = 3;
/// The percentage of a goal's estimate that a plan heeds. It is rough, and a higher target adds
/// more to the sum.
pub const ESTIMATE_WEIGHT: i32 = 54;
/// So much less ease doubles the work that a goal takes.
pub const DOUBLING_EASE: i32 = 50;
/// A plan begins with all goals so far below the bound. Lower ones add next to nothing to the sum.
pub const PLAN_DEPTH: u8 = 7;
/// From this width on, a position is marked as busy. Work on a narrower one is soon over.
pub const MARKED: usize = 8;
/// How many answers are saved and counted at a time, which makes their locks rare.
pub const BATCH: usize = 2048;

// A run.

/// After this many answers, a search is long, and writes each bound out in case it is stopped.
pub const LONG: u64 = 1 << 17;
/// After how many answers the finder tries harder. It so takes a small share of the time.
pub const EFFORTS: [(u64, Effort); 2] = [(1 << 22, Effort::Normal), (1 << 23, Effort::Thorough)];
/// From this width on, a quick look is not enough to find the best networks.
pub const WIDE: usize = 13;
/// Past this width the searches meet no set that is anywhere near full.
pub const WIDEST_CEILING: usize = 12;
/// Up to this width the search finds S(n) itself in less time than a game takes.
pub const CHEAP: usize = 10;
/// How long a certificate may still take after a stop, and then a fresh search to stand in for it.
/// Together they are well within the time that a job scheduler allows after its signal.
pub const GRACE: Duration = Duration::from_secs(2);
pub const STAND_IN_TIME: Duration = Duration::from_secs(1);
/// The pause between two gatherings of a cluster. Work that takes less may be done twice, and a
/// gathering costs a third of a millisecond. So a round's pauses grow from the first to the second,
/// each by one part in [`PAUSE_GROWTH`].
pub const PAUSES: (Duration, Duration) = (Duration::from_millis(1), Duration::from_millis(5));
pub const PAUSE_GROWTH: u32 = 32;

// Writing.

/// From this width on, a step's children are worth another thread.
pub const SHARED: usize = 9;
/// How many children apart the threads begin that join at a step, as neighbours share their steps.
pub const STRIDE: usize = 7;
/// After this many steps, a few milliseconds' worth, the watch looks at the clock and the memory.
pub const WATCHED: u32 = 1 << 9;

// Memory.

/// After this many answers, it is time to look at the memory again.
pub const LOOK: u64 = 1 << 13;
/// What each thread may allocate between two looks.
pub const THREAD_RESERVE: u64 = 1 << 20;
/// The share of the memo's slots past which it begins to lose entries, and so should grow.
pub const CROWDED: f64 = 0.7;
/// To grow the memo halts all threads, so it grows fast up to so many bytes, and then with care.
pub const SMALL_MEMO: usize = 64 << 20;
pub const MEMO_GROWTH: (f64, f64) = (4.0, 1.5);
/// The most that an index takes for each set while it builds a tree of them.
pub const INDEXING_BYTES: u64 = 250;
/// The blocks of a certificate that may be on their way to the file. A small one never has so many.
pub const WRITER_RESERVE: u64 = 24 << 20;
/// About what writing a certificate takes for each lemma, beside the steps that it can find again.
pub const WRITING_BYTES: u64 = 16;
/// With less for each thread, its [`AMPLE`] caches would crowd out the lemmas.
pub const AMPLE_BYTES: u64 = 48 << 20;

/// The sizes of all that the search keeps only to be quick.
#[derive(Clone, Copy)]
pub struct Caches {
    /// For each thread, width and bound: the networks of its portfolio, and the lemmas or steps to
    /// try as they stand. Sets of [`LARGE`] channels take much memory and are few.
    pub networks: usize,
    pub aligned: usize,
    /// Likewise the lemmas, and the steps, to try in any order. A step may be in no index.
    pub recent_lemmas: usize,
    pub recent_steps: usize,
    /// About what a thread's steps at hand take in a long certificate.
    pub bytes_at_hand: u64,
    /// Whether an index does without the half that only makes it quicker, and its bytes a set.
    pub is_lean: bool,
    pub bytes_indexed: u64,
    /// How many times smaller than they may be the blocks of a certificate are.
    pub block_divisor: usize,
}

/// From this width on, a cache holds at most [`FEW`] sets.
pub const LARGE: usize = 12;
pub const FEW: usize = 512;

/// As much as pays.
pub const AMPLE: Caches = Caches {
    networks: 2048,
    aligned: 2048,
    recent_lemmas: 256,
    recent_steps: 256,
    bytes_at_hand: 12 << 20,
    is_lean: false,
    bytes_indexed: 200,
    block_divisor: 1,
};

/// Little enough that the lemmas take most of the memory.
pub const SCANT: Caches = Caches {
    networks: 512,
    aligned: 0,
    recent_lemmas: 0,
    recent_steps: 128,
    bytes_at_hand: 2 << 20,
    is_lean: true,
    bytes_indexed: 120,
    block_divisor: 8,
};
