//! What a certificate says, and its encodings.

mod problem;
mod step;

pub use problem::Problem;
pub use step::{Premise, Rule, Step};
