//! Writes a network as source code, or as data that the reader takes back unchanged.

mod code;
mod data;
mod names;

pub use code::{Code, Language};
pub use data::{Json, List};
pub use names::{CType, Identifier};
