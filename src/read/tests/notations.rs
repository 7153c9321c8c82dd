//! Random networks in every notation, among prose, comments and other networks.

use fastrand::Rng;

use super::writers::{CODE, DATA, Writer};
use super::*;

const NAMES: [&str; 3] = ["alpha", "beta", "gamma"];
const PROSE: [&str; 8] = [
    "",
    "It's from Knuth's book (volume 3).",
    "Found in 2019, after 40 hours.",
    "# was: (0,1),(1,2)",
    "See https://example.org/nets for more",
    "-----",
    "// SWAP(0, 1);",
    "Results, as of Monday",
];
const COMMENTS: [&str; 4] = ["", " order(v, 0, 1);", " [(0,1),(1,2)] isn't enough", " TODO: { 1:2"];

/// One that uses channel 0, so that there is no doubt about what it counts from.
fn random(rng: &mut Rng) -> Network {
    let channels = [rng.usize(3..8), rng.usize(8..=256)][usize::from(rng.u8(..4) == 0)];
    let mut network = Network::random(channels, rng.usize(2..12), rng);
    let first = &mut network.comparators[0];
    first.min = if first.max == 0 { first.min } else { 0 };
    network
}

/// A file of one to three networks, and these.
fn file(rng: &mut Rng) -> (String, Vec<Network>) {
    let networks = Vec::from_iter((0..rng.usize(1..=3)).map(|_| random(rng)));
    let (kind, language) = (rng.u8(..5), CODE[rng.usize(..CODE.len())]);
    let mut text = String::new();
    for (network, name) in networks.iter().zip(NAMES) {
        let data: Writer = DATA[rng.usize(..DATA.len())];
        let prose = PROSE[rng.usize(..PROSE.len())];
        let (mark, code) = if kind == 2 { CODE[rng.usize(..CODE.len())] } else { language };
        text += &match kind {
            0 | 1 => format!("{prose}\n\n{}\n", data(network, name, rng)),
            2 if rng.bool() => format!("{prose}\n\n```\n{}```\n", data(network, name, rng)),
            2 => format!("{prose}\n\n```\n{}```\n", code(network, name, rng)),
            _ => format!("{mark}{}\n\n{}\n", COMMENTS[rng.usize(..4)], code(network, name, rng)),
        };
    }
    match (kind, rng.bool()) {
        (0, true) => text = format!("<html><body><p>{}</p></body>", text.replace('\n', "<br>")),
        (_, true) => text = text.replace('\n', "\r\n"),
        _ => {}
    }
    (text, networks)
}

#[test]
fn clean_files_give_their_networks_and_are_never_refused() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (text, networks) = file(&mut rng);
        let all =
            parse_all(&text, &Options::default()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let found = Vec::from_iter(all.into_iter().map(|own| own.1.expect(&text).network));
        assert!(found == networks, "{text}\n{found:?}");
        let last = parse(&text, &picking("last")).unwrap().network;
        assert_eq!(Some(&last), networks.last(), "{text}");
        assert_eq!(parse(&text, &Options::default()).is_ok(), networks.len() == 1, "{text}");
    }
}

/// A slip makes one digit of a comparator a letter, or a stray line gets in among the comparators.
#[test]
fn a_file_with_a_slip_gives_its_network_or_is_refused() {
    const STRAY: [&str; 6] = [
        "and so on",
        "...",
        "then 0:1 again",
        "other(0, 1);",
        "Repeat (0,1) twice.",
        "v[0] = v[1];",
    ];
    let mut rng = Rng::with_seed(2);
    let (mut refused, mut misread) = (0, Vec::new());
    for _ in 0..1500 {
        let network = random(&mut rng);
        let writers = Vec::from_iter(DATA.into_iter().chain(CODE.map(|(_, writer)| writer)));
        let mut text = writers[rng.usize(..writers.len())](&network, "alpha", &mut rng);
        if rng.bool() {
            // The width is on the first line, or in a signature.
            let is_head = |line: &str| line.contains("alpha") || line.contains("#if");
            let is_below = |it: &str| it.contains('\n') && !it.lines().last().is_some_and(is_head);
            let digits = text.match_indices(['0', '1']).filter(|own| is_below(&text[..own.0]));
            let Some((at, _)) = rng.choice(Vec::from_iter(digits)) else { continue };
            text.replace_range(at..=at, if text[at..].starts_with('0') { "O" } else { "I" });
        } else {
            let is_end = |&(at, _): &(usize, &str)| !text[..at].ends_with('\\');
            let at = rng.choice(Vec::from_iter(text.match_indices('\n').filter(is_end))).unwrap().0;
            text.insert_str(at, &format!("\n    {}", STRAY[rng.usize(..STRAY.len())]));
        }
        match parse(&text, &Options::default()) {
            Ok(parsed) if parsed.network == network => {}
            Ok(_) => misread.push(text),
            Err(_) => refused += 1,
        }
    }
    assert!(misread.is_empty() && refused > 700, "{refused}\n{}", misread.join("-----\n"));
}
