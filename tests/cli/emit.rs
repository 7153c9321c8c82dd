//! `network emit`, as far as `cc` and `rustc` can tell. `tests/toolchains` has the other compilers.

mod cases;
mod compiled;
mod data;
mod filters;
mod options;
mod records;
