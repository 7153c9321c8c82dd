//! The options that every command takes.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::progress::Screen;
use super::{Error, terminal};
use crate::certificate::Format;
use crate::files;
use crate::solve::Check;

const MAX_THREADS: i64 = 4096;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Shared options", next_display_order = 100)]
pub struct Shared {
    /// Print results as JSON, one object a line
    #[arg(long, global = true)]
    pub json: bool,

    /// Print no progress, notes or warnings
    #[arg(long, short, global = true)]
    pub quiet: bool,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "T")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,

    /// The most memory to use, such as 512M or 4G [default: 80% of the machine's or its cgroup's]
    #[arg(long, global = true, value_name = "SIZE", value_parser = files::parse_size)]
    memory: Option<u64>,
}

impl Shared {
    /// The memory limit in bytes.
    pub fn memory(&self) -> u64 {
        self.memory.unwrap_or_else(files::default_memory_limit)
    }

    /// Makes `--threads` the size of rayon's global pool.
    pub fn size_thread_pool(&self) -> Result<(), Error> {
        let Some(threads) = self.threads else { return Ok(()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|e| Error::new(format!("cannot start {threads} threads: {e}")))
    }

    /// The same options, but quiet if standard error would be mixed into this output.
    pub fn sparing(&self, output: Option<&Path>) -> Self {
        Self { quiet: self.quiet || output.is_some_and(files::is_standard_error), ..self.clone() }
    }

    /// Runs a job that reads a certificate, and shows its progress.
    pub fn checking<T>(&self, job: impl FnOnce(Check) -> T) -> T {
        let screen = Screen::new(self.quiet);
        job(Check::new().memory(self.memory()).on_progress(|progress| screen.show(progress)))
    }

    /// Tells the user something beside the result, unless `--quiet`.
    pub fn note(&self, message: impl Display) {
        if !self.quiet {
            terminal::note(message);
        }
    }

    /// Warns the user, unless `--quiet`.
    pub fn warn(&self, message: impl Display) {
        if !self.quiet {
            terminal::warn(message);
        }
    }
}

/// Reads the name of a certificate's format.
pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    const FORMATS: [(Format, &str); 3] = [
        (Format::Native, "Compressed and checksummed; holds any certificate"),
        (Format::Text, "A readable witness log"),
        (Format::Sortnetopt, "A derivation of a lower bound on S(n), for sortnetopt's checkers"),
    ];
    one_of(FORMATS, Format::name)
}

/// Takes one of some formats by its name. Each comes with its help.
pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    formats: [(T, &'static str); N],
    name_of: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let values = formats.map(|(format, help)| PossibleValue::new(name_of(format)).help(help));
    PossibleValuesParser::new(values).try_map(move |name| {
        let mut formats = formats.into_iter().map(|(format, _)| format);
        formats.find(|&format| name_of(format) == name).ok_or("there is no such format")
    })
}

/// Reads `90s`, `1h 30m` and the like, or a number of seconds.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    (seconds.or(humantime::parse_duration(text).ok()))
        .ok_or("expected a duration such as 90s, 45m or 2h".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_have_a_unit_or_are_seconds() {
        for (text, millis) in [("90s", 90_000), ("1h 30m", 5_400_000), ("0.5", 500), ("1.5s", 1500)]
        {
            assert_eq!(parse_duration(text), Ok(Duration::from_millis(millis)));
        }
        for wrong in ["", "-1", "soon", "inf", "nan"] {
            assert!(parse_duration(wrong).is_err(), "{wrong}");
        }
    }
}
