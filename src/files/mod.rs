//! What every command needs from the machine: inputs, outputs and a memory limit.
//!
//! Nothing here knows about networks or certificates, so any module may use it.

mod compression;
mod input;
mod memory;
mod output;
mod text;

pub use input::{Input, Meter, is_damage};
pub use memory::{
    default_memory_limit, format_count, format_size, parse_size, prefetch, resident_memory,
};
pub use output::{
    Output, is_same_file, is_standard_error, is_standard_output, sync_file, sync_folder,
    would_replace,
};

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &std::path::Path) -> bool {
    path.as_os_str() == "-"
}
