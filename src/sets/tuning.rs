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
/// How many groups of 64 vectors filter the sets that are tried as they stand, for sets of one block
/// and for wider ones. More rows cost more in the cache than they save in tests.
pub const TELLING: (usize, usize) = (1, 3);
/// So few of those sets are quicker to test than to filter further.
pub const FEW_ALIGNED: u64 = 6;
/// The vectors are chosen anew each time that the sets have doubled, and then after so many more.
pub const RETELLING: usize = 1 << 13;
/// How many sets and questions decide that choice. One question in [`SAMPLING`] is kept for it.
pub const STORED_SAMPLE: usize = 128;
pub const ASKED_SAMPLE: usize = 64;
pub const SAMPLING: u32 = 32;
/// Which of all the features the index keeps, sharpest first. `make fit` prints them.
pub const PICKS: [u16; 64] = [
    167, 964, 979, 38, 598, 1105, 1113, 576, 1050, 584, 779, 835, 908, 596, 43, 778, 713, 1118,
    705, 901, 67, 973, 1046, 366, 670, 131, 173, 965, 852, 788, 840, 4, 776, 577, 913, 858, 108,
    990, 514, 786, 1042, 860, 237, 849, 1099, 980, 923, 1116, 595, 301, 226, 730, 770, 987, 429,
    1117, 451, 1034, 857, 323, 897, 1053, 658, 796,
];
/// Likewise for the sieve of generate-and-prune. The bytes of a witness log depend on these.
pub const SIEVE_PICKS: [[u16; 64]; 2] = [
    [
        583, 591, 1119, 1113, 1105, 1050, 787, 796, 779, 860, 852, 171, 724, 987, 68, 107, 249,
        236, 158, 985, 980, 778, 770, 853, 42, 986, 310, 131, 670, 850, 915, 364, 788, 835, 1053,
        1045, 900, 322, 599, 797, 786, 924, 705, 493, 450, 851, 989, 725, 858, 907, 842, 315, 917,
        643, 181, 861, 1042, 899, 913, 906, 862, 439, 651, 723,
    ],
    [
        185, 772, 386, 708, 1044, 854, 795, 790, 52, 780, 908, 898, 1054, 124, 1052, 794, 773, 777,
        210, 897, 91, 1029, 212, 189, 834, 713, 1108, 437, 922, 905, 836, 909, 347, 844, 300, 251,
        1114, 837, 781, 642, 914, 731, 154, 1109, 1037, 977, 403, 156, 1107, 921, 855, 845, 722,
        596, 429, 259, 246, 970, 843, 798, 709, 299, 1117, 1092,
    ],
];
