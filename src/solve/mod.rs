//! One job from start to end, for the command line and for the library alike.
//!
//! A [`Search`] says what is wanted, `course` runs it, and an [`Answer`] says what came of it. A
//! [`Check`] turns a file into a [`Proof`], and a [`Reader`] into a network, which [`Verify`] judges
//! and [`Build`] improves. Nothing here prints: a job tells its [`Progress`] to whoever listens.

mod answer;
mod building;
mod checking;
mod converting;
mod course;
mod job;
mod loading;
mod networks;
mod progress;
mod start;
mod target;
mod verifying;

pub use answer::Answer;
pub use building::{Build, Built};
pub use checking::{Check, Proof, statement};
pub use course::follow;
pub use job::Search;
pub use loading::{Labelled, Reader};
pub use progress::{News, Progress};
pub use verifying::Verify;
