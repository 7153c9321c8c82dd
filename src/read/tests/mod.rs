mod cases;
mod data;
mod limits;
mod notations;
mod writers;

use super::*;

const FOUR: [(u8, u8); 5] = [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)];

#[track_caller]
fn read(text: &str) -> Parsed {
    parse(text, &Options::default()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[track_caller]
fn assert_refused(text: &str, options: &Options, words: &str) {
    let error = parse(text, options).expect_err(text).to_string();
    assert!(error.contains(words), "{text:?}: {error}");
}

fn picking(pick: &str) -> Options {
    Options { pick: Some(pick.parse().unwrap()), ..Options::default() }
}
