//! The tuned numbers of the sets and their index. Any other values are only slower.

// Reducing.

/// How many sets go through a stage together, so that they need not wait for each other.
pub const BATCH: usize = 5;

// The index.

/// How many sets may wait outside the trees. So few are quicker to scan than to sort into one.
pub const WAITING: usize = 128;
/// A tree merges with the newer ones once it is at most this many times their size. That weighs
/// the trees that a query must visit against the times that a set is merged.
pub const RATIO: usize = 4;
/// One set in so many stands in for the queries, when the nodes are split.
pub const STAND_INS: usize = 16;
/// How many nodes, leaves or sets go through a stage together, which hides the wait for memory.
pub const GATHERED: usize = 16;
/// So few sets of a leaf are quicker to look at one by one than to filter further.
pub const FEW_IN_A_LEAF: u64 = 4;
/// How many sets of a node, and how many queries, decide its split. More choose no better.
pub const SAMPLE: usize = 96;
/// The most sets that a row of each tier lets through, out of a full leaf.
pub const TIERS: [u32; 4] = [40, 120, 230, 360];
/// How many features of recent sets have columns. The later ones rule out little.
pub const COLUMNS: usize = 24;
/// After so many columns, it looks whether few enough sets are left to test them one by one.
pub const STAGE: usize = 8;
pub const FEW_IN_A_PAGE: u32 = 2;
/// Which of all the features the index keeps, sharpest first. `make fit` prints them.
pub const PICKS: [u16; 64] = [
    167, 964, 979, 38, 598, 1105, 1113, 576, 1050, 584, 779, 835, 908, 596, 43, 778, 713, 1118,
    705, 901, 67, 973, 1046, 366, 670, 131, 173, 965, 852, 788, 840, 4, 776, 577, 913, 858, 108,
    990, 514, 786, 1042, 860, 237, 849, 1099, 980, 923, 1116, 595, 301, 226, 730, 770, 987, 429,
    1117, 451, 1034, 857, 323, 897, 1053, 658, 796,
];
/// Likewise for the sieve of generate-and-prune. The bytes of a witness log depend on these.
pub const SIEVE_PICKS: [u16; 64] = [
    40, 10, 556, 515, 70, 171, 106, 137, 235, 185, 300, 260, 195, 324, 131, 68, 386, 200, 364, 158,
    428, 450, 493, 107, 274, 439, 322, 388, 5, 401, 42, 246, 310, 297, 264, 172, 227, 148, 168,
    365, 362, 104, 427, 429, 323, 117, 210, 492, 232, 83, 196, 451, 299, 259, 387, 252, 205, 574,
    43, 537, 146, 326, 363, 291,
];
