//! The reader's limits and tuned numbers. The limits keep time, memory and the stack in bounds on
//! any text, and lie far above what a network's file needs.

/// The networks of a file: a log of a long search has many, and each takes some hundred bytes.
pub const MAX_NETWORKS: usize = 500_000;
/// The tokens of a file: 100,000 comparators, each a macro of 120 tokens.
pub const MAX_TOKENS: usize = 12_000_000;
/// How deep blocks, expressions and calls may lie in each other, on a thread's stack of 2 MiB.
pub const MAX_DEPTH: usize = 128;
/// How deep macros, statements without braces, and literal lists may lie. These take little stack.
pub const MAX_MACRO_DEPTH: usize = 64;
pub const MAX_BARE_DEPTH: usize = 32;
pub const MAX_LIST_DEPTH: usize = 16;
/// The symbols or cells of one run: 20 for each of 100,000 comparators.
pub const MAX_SYMBOLS: usize = 2_000_000;
/// The terms of an expression, and the tokens looked at for the end of a template's arguments or of
/// a function's header. Each cut goes through what is left, so this keeps the work linear.
pub const MAX_TERMS: usize = 200;
/// The arguments of a call that may be a comparator: two positions, and some to spare.
pub const MAX_ARGUMENTS: usize = 12;
/// The steps from a value to its key, as in `v[i]->position.x`, with some to spare.
pub const MAX_KEY_DEPTH: usize = 8;
/// The overloads of a helper, each of which is run for each call.
pub const MAX_OVERLOADS: usize = 32;
/// The cases of a `switch`, and the times that one function is run again: one for each width.
pub const MAX_PLANS: usize = 300;
/// The numbers of a range that is written out: enough to index a sorter of 256 channels.
pub const MAX_RANGE: u64 = 5_000;
/// The fuel for running a loop pass by pass, which buys some 3,000 comparators, and the part of
/// what is left that it may be. A loop over a whole image must leave enough to judge one pass.
pub const MAX_FUEL_OF_A_LOOP: usize = 2_000_000;
pub const SHARE_OF_A_LOOP: usize = 32;
/// The fuel for each token, to go through the file once more under other conditions of `#if`.
pub const FUEL_TO_EXPAND: usize = 64;

/// The fuel for a file of so many tokens: about a unit for each token that is looked at. It must
/// last for the C++ of `emit`, whose overloads are run under each of its conditions of `#if`.
pub fn fuel(tokens: usize) -> usize {
    (10_000 + tokens).min(1_000_000) * 5_000
}

/// The tokens that all macros together may make of so many. A comparator's call grows twentyfold.
pub fn expanded(tokens: usize) -> usize {
    500_000 + 32 * tokens
}
