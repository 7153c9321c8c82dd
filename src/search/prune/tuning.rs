//! The tuned numbers of generate-and-prune. Any other values give the same levels.

// Sharing the work.

/// How many families make one task for a thread.
pub const FAMILIES_PER_TASK: usize = 64;
/// The most candidates that go through the sieve together. More share more of its memory traffic.
pub const BATCH: usize = 16384;
/// How many batches a thread gets between two savings of the answers.
pub const BATCHES_PER_ROUND: usize = 8;
/// Batches are made smaller until each thread has this many, so that all finish at about one time.
pub const FEWEST_BATCHES: usize = 2;
/// Looking at a link takes so little time that fewer are not worth another thread.
pub const FEWEST_PER_TASK: usize = 2048;
/// Each thread finds the witnesses of this many families, and then they are all written.
pub const FAMILIES_PER_ROUND: usize = 128 * FAMILIES_PER_TASK;

// Shaping the sieve. The bytes of a witness log depend on these.

/// The open children of about so many families stand in for all queries. More shape it no better.
pub const SAMPLED_FAMILIES: usize = 2048;
/// At most one family in so many is taken, so that the sample costs a small level little.
pub const SAMPLING: usize = 16;

// Keeping ahead of the memory.

/// How many chains are followed side by side.
pub const CHAINS: usize = 1024;
/// How many candidates ahead a parent's set is asked for.
pub const LOOKAHEAD: usize = 8;
