//! The files that the `network` commands refuse to write, or to write over.

use std::io;
use std::path::Path;

use crate::certificate::is_certificate;
use crate::cli::Error;
use crate::files::{Input, default_memory_limit, is_same_file, would_replace};
use crate::solve::Reader;

/// The words that say nothing beyond a network: the fields of snsearch's JSON and SorterHunter's, and
/// the headings of a table.
const BARE_WORDS: &str = "n runs prefix cuts descending size depth trials network method prune bound \
    lower upper levels generated kept true false null l d symmetric nw i j min max layer";

#[derive(clap::Args)]
pub struct Overwrite {
    /// Replace the output even if it holds more than the result, as a certificate does
    #[arg(long)]
    pub force: bool,
}

impl Overwrite {
    /// Refuses an output that is named as a picture, is a certificate, or is the `input` and holds
    /// more than one bare network.
    pub fn admit(&self, output: &Path, input: Option<&Path>) -> Result<(), Error> {
        refuse_picture(output)?;
        if self.force || !would_replace(output) {
            return Ok(());
        }
        let Ok(mut file) = Input::open(output, default_memory_limit()) else { return Ok(()) };
        if is_certificate(&mut file).unwrap_or(false) {
            return Err(Error::not_replacing(output, "it is a certificate"));
        } else if !input.is_some_and(|input| is_same_file(input, output)) {
            return Ok(());
        }
        let count =
            |from_one| Reader::new().counts_from_one(from_one).all(output).map(|all| all.len());
        match count(false).or_else(|_| count(true)) {
            Ok(count @ 2..) => {
                Err(Error::not_replacing(output, &format!("it holds {count} networks")))
            }
            Ok(_) if file.into_text().and_then(io::read_to_string).is_ok_and(|it| is_bare(&it)) => {
                Ok(())
            }
            _ => Err(Error::not_replacing(
                output,
                "it is the input, and holds more than the network",
            )),
        }
    }

    /// Refuses an output that is the `input`, if there is a reason why the result cannot stand for it.
    pub fn spare(
        &self,
        output: &Path,
        input: &Path,
        reason: impl FnOnce() -> Option<&'static str>,
    ) -> Result<(), Error> {
        let is_at_stake: bool = !self.force && would_replace(output) && is_same_file(input, output);
        let reason: Option<&str> = is_at_stake.then(reason).flatten();
        reason.map_or(Ok(()), |reason| Err(Error::not_replacing(output, reason)))
    }
}

/// What follows the last dot of a file's name, in lower case.
pub fn ending(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase()
}

/// Refuses an output whose name promises a kind of picture that no command writes.
fn refuse_picture(output: &Path) -> Result<(), Error> {
    let kind: String = ending(output);
    let converter = match kind.as_str() {
        "png" | "pdf" | "ps" | "eps" => {
            format!("rsvg-convert -f {kind} -o network.{kind} network.svg")
        }
        "jpg" | "jpeg" | "gif" | "webp" | "bmp" => format!("magick network.svg network.{kind}"),
        _ => return Ok(()),
    };
    Err(Error::new(format!(
        "{}: snsearch writes no {}. For a picture, use `network draw -o network.svg` and convert \
         that, as with `{converter}`; for LaTeX, draw to network.tex",
        output.display(),
        kind.to_ascii_uppercase(),
    )))
}

/// Whether a text has no prose and no code, outside its comments.
fn is_bare(text: &str) -> bool {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line));
    let mut words = lines.flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    words.all(|word| {
        word.is_empty() || BARE_WORDS.split(' ').any(|bare| bare.eq_ignore_ascii_case(word))
    })
}
