//! One job from start to end, for the command line and for the library alike.
//!
//! A [`Search`] says what is wanted, `course` runs it, and an [`Answer`] says what came of it. A
//! [`Check`] turns a file into a [`Proof`], and a [`Reader`] into a network. Nothing here prints: a
//! job tells its [`Progress`] to whoever listens.

mod answer;
mod checking;
mod course;
mod job;
mod loading;
mod networks;
mod progress;
mod start;
mod target;

pub use answer::Answer;
pub use checking::{Check, Proof, statement};
pub use course::follow;
pub use job::Search;
pub use loading::{Labelled, Reader};
pub use networks::Drawing;
pub use progress::{News, Progress};
