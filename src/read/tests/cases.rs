//! Files as people write them, from `tests/fixtures/reading/kinds`. Each case follows a line
//! `=== RESULT`, where RESULT is `refused: WORDS`, or networks such as `4: 0:1,2:3` with ` | ` between
//! them. `four` is the best network on 4 channels. After ` gives ` come the channels of code that
//! gives back only some, and after ` # ` words that a note must have.

use super::*;

pub const FILES: [&str; 7] = [
    include_str!("../../../tests/fixtures/reading/kinds/outputs.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/c.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/languages.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/hardware.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/traps.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/documents.txt"),
    include_str!("../../../tests/fixtures/reading/kinds/data.txt"),
];

/// Each result with its text.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let cases = FILES.into_iter().flat_map(|file| file.split("\n=== ").skip(1));
    cases.map(|case| case.split_once('\n').unwrap())
}

fn shown(parsed: &Parsed) -> String {
    let list = Vec::from_iter(parsed.network.comparators.iter().map(Comparator::to_string));
    let picked = parsed.code.iter().flat_map(|code| &code.picked).map(usize::to_string);
    let picked = Some(Vec::from_iter(picked).join(",")).filter(|own| !own.is_empty());
    let gives = picked.map_or(String::new(), |own| format!(" gives {own}"));
    format!("{}: {}{gives}", parsed.network.channels, list.join(","))
}

/// What the reader gave, if that is not the result.
fn mismatch(result: &str, text: &str) -> Option<String> {
    if let Some(words) = result.strip_prefix("refused: ") {
        return match parse(text, &Options::default()) {
            Ok(parsed) => Some(shown(&parsed)),
            Err(error) => Some(error.to_string()).filter(|error| !error.contains(words)),
        };
    }
    let (networks, note) = result.split_once(" # ").unwrap_or((result, ""));
    let all = parse_all(text, &Options::default());
    let all: Vec<Parsed> = match all.and_then(|all| all.into_iter().map(|own| own.1).collect()) {
        Ok(all) => all,
        Err(error) => return Some(error.to_string()),
    };
    let found = Vec::from_iter(all.iter().map(shown)).join(" | ");
    let notes = Vec::from_iter(all.iter().flat_map(|parsed| parsed.notes.clone())).join("; ");
    let expected = networks.replace("four", "4: FIVE").replace("FIVE", "0:1,2:3,0:2,1:3,1:2");
    let is_right = found == expected && notes.contains(note) && notes.is_empty() == note.is_empty();
    (!is_right).then(|| format!("{found} # {notes}"))
}

#[test]
fn every_case_gives_its_result() {
    let wrong =
        |(result, text)| Some(format!("=== {result}\n{text}\n>>> {}\n", mismatch(result, text)?));
    let wrong: Vec<_> = all().filter_map(wrong).collect();
    assert!(wrong.is_empty() && all().count() > 100, "{}", wrong.join("\n"));
}

#[test]
fn a_damaged_case_gives_an_error_or_a_valid_network() {
    let mut rng = fastrand::Rng::with_seed(1);
    let alphabet: Vec<char> = "0169:,;.-()[]{}<>\"'`\\/*&#=|!?ié \n".chars().collect();
    let cases: Vec<_> = all().collect();
    for _ in 0..3000 {
        let mut text: Vec<char> = cases[rng.usize(..cases.len())].1.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=text.len());
            let end = text.len().min(at + [0, 1, 1, 4, 20, 1000][rng.usize(..6)]);
            let count = rng.usize(..2);
            text.splice(at..end, rng.choose_multiple(alphabet.clone(), count));
        }
        let text = String::from_iter(text);
        let Ok(all) = std::panic::catch_unwind(|| parse_all(&text, &Options::default())) else {
            panic!("{text}");
        };
        for Parsed { network, .. } in all.into_iter().flatten().flat_map(|own| own.1) {
            let fits = |c: &Comparator| usize::from(c.min.max(c.max)) < network.channels;
            assert!(network.comparators.iter().all(|c| c.min != c.max && fits(c)), "{text}");
        }
    }
}
