//! What can be done with a network: verify it, draw it, emit it as code.

pub mod draw;
pub mod emit;
pub mod verify;
