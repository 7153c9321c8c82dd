//! Counts and runs, as messages spell them.

/// A number and a noun that agrees with it.
pub fn counted(count: usize, noun: &str) -> String {
    let plural: &str = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

/// The lengths of runs as a sum, such as `4+5`. Many of one length are counted, as in `32+1x16`.
pub fn runs_in_words(runs: &[usize]) -> String {
    let alike = |alike: &[usize]| match alike.len() {
        count @ ..=4 => vec![alike[0].to_string(); count].join("+"),
        count => format!("{}x{count}", alike[0]),
    };
    Vec::from_iter(runs.chunk_by(usize::eq).map(alike)).join("+")
}
