//! `network verify` and `network draw`, and the files that they read.

mod goals;
mod stopping;

use serde_json::{Value, json};

use crate::common::{Run, Scratch, pipe, run, sample};

pub const FOUR: &str = "0:1,2:3\n0:2,1:3\n1:2\n";

/// The comparators of a JSON list of pairs.
pub fn pairs(list: &Value) -> Vec<(usize, usize)> {
    serde_json::from_value(list.clone()).unwrap()
}

/// The comparators as `0:1,2:3`.
pub fn list(comparators: &[(usize, usize)]) -> String {
    Vec::from_iter(comparators.iter().map(|(i, j)| format!("{i}:{j}"))).join(",")
}

pub fn output_of(comparators: &[(usize, usize)], mut values: Vec<u8>) -> Vec<u8> {
    for &(i, j) in comparators {
        (values[i], values[j]) = (values[i].min(values[j]), values[i].max(values[j]));
    }
    values
}

fn assert_fails_on_its_counterexample(comparators: &[(usize, usize)], verified: Run) {
    let verdict = verified.exits(1).json();
    let input = serde_json::from_value(verdict["counterexample"].clone()).unwrap();
    assert!(verdict["sorts"] == false && !output_of(comparators, input).is_sorted());
}

#[test]
fn verify_reports_size_depth_and_redundant_comparators() {
    let text = format!("0:1,{FOUR}0:3");
    let expected = json!({
        "sorts": true, "n": 4, "size": 7, "depth": 4, "redundant": [1, 6], "counterexample": null
    });
    assert_eq!(pipe("network verify - --json", &text).exits(0).json(), expected);
    let report = pipe("network verify -", &text).exits(0);
    report.prints("sorts all inputs: 4 channels, 7 comparators").prints("0:1 at 1, 0:3 at 6");
}

#[test]
fn verify_gives_a_true_counterexample() {
    let comparators = [(0, 1), (2, 3), (0, 2), (1, 3)];
    let verified = pipe("network verify - --json", list(&comparators));
    assert_fails_on_its_counterexample(&comparators, verified);
    pipe("network verify - --channels 5", FOUR).exits(1).prints("does not sort").prints("input:");
}

#[test]
fn runs_narrow_the_inputs() {
    let merger = "0:2,1:3,1:2";
    pipe("network verify -", merger).exits(1);
    pipe("network verify - --runs 2,2", merger).exits(0).prints("sorted runs of 2+2");
    pipe("network verify - --runs 1,3", merger).exits(1);
    pipe("network verify - --runs 2,3", merger).exits(2).says("add up to 5");
}

#[test]
fn one_network_gives_one_answer_however_it_was_saved() {
    let expected = pipe("network verify - --json", FOUR).exits(0).json();
    for text in [
        "(1,2);(3,4);(1,3);(2,4);(2,3)",
        "Réseau à 4 entrées\r\n\r\nde;à\r\n0;1\r\n2;3\r\n;\r\n0;2\r\n1;3\r\n1;2\r\n",
        "{\"N\": 4, \"nw\": [[0,1], [2,3], [0,2], [1,3], [1,2]]}",
    ] {
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            text.chars().map(|latin_1| latin_1 as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            zstd::encode_all(text.as_bytes(), 1).unwrap(),
        ] {
            assert_eq!(pipe("network verify - --json", bytes).exits(0).json(), expected, "{text}");
        }
    }
}

#[test]
fn decisions_are_told_and_doubts_name_their_flag() {
    pipe("network verify -", "(1,2)").exits(0).says("counting channels from 1");
    assert_eq!(pipe("network verify - --quiet", "(1,2)").exits(0).stderr, "");
    pipe("network verify - --base 0", "(1,2)").exits(1).prints("3 channels");
    pipe("network verify -", "[(2,3)]").exits(2).says("standard input: ").says("--base");
    pipe("network verify -", "0:1\n2:x").exits(2).says("line 2: expected a channel");
    run("network verify missing").exits(2).says("cannot read missing");
}

#[test]
fn reversed_comparators_are_kept_unless_asked() {
    pipe("network verify -", "1:0").exits(1).says("1 reversed comparator").says("--standardize");
    pipe("network verify - --standardize", "1:0").exits(0);
    // This bitonic sorter would not sort if its one reversed comparator were just turned round.
    let bitonic = "0:1,3:2,0:2,1:3,0:1,2:3";
    pipe("network verify -", bitonic).exits(0);
    pipe("network emit - --format list --standardize", bitonic).prints("0:1,2:3\n0:3,1:2\n");
}

#[test]
fn results_and_certificates_are_networks() {
    let scratch = Scratch::new();
    let results = scratch.run("find --n 3..5 --json").exits(0).stdout;
    scratch.pipe("network verify -", &results).exits(2).says("--pick 1 to 3");
    scratch.pipe("network verify - --pick 2", &results).exits(0).prints("4 channels, 5 comp");
    for format in ["native", "text"] {
        scratch.run(&format!("certify --n 5 --format {format} -o proof")).exits(0);
        scratch.run("network verify proof").exits(0).prints("5 channels, 9 comparators");
        let checked = scratch.run("check proof --json").stdout;
        scratch.pipe("network verify -", checked).exits(0).prints("9 comparators");
        let whole = scratch.read("proof");
        scratch.pipe("network verify -", &whole[..whole.len() / 2]).exits(2);
    }
    scratch.run("certify --n 5 --at-least 4 -o bound").exits(0);
    scratch.run("network draw bound").exits(2).says("no network");
}

#[test]
fn limits_are_named() {
    let bubble: Vec<_> = (1..64).flat_map(|k| (0..64 - k).map(|i| (i, i + 1))).collect();
    pipe("network verify -", list(&bubble)).exits(0).prints("64 channels");
    pipe("network verify - --memory 5K", list(&bubble)).exits(2).says("(--memory)");
    pipe("network verify -", "0:256").exits(2).says("256 channels");
    let blanks = zstd::encode_all(&vec![b' '; 33 << 20][..], 1).unwrap();
    pipe("network verify -", blanks).exits(2).says("the limit for a network's text");
}

#[test]
fn every_drawing_shows_every_comparator() {
    let scratch = Scratch::new();
    scratch.write("four", format!("<script>\\input{{x}}\n{FOUR}"));
    for (format, file, mark, count) in [
        ("text", "a.txt", "●", 10),
        ("svg", "a.svg", "<circle", 10),
        ("tikz", "a.tex", "\\filldraw", 5),
    ] {
        let drawing = scratch.run(&format!("network draw four --format {format}")).exits(0);
        assert_eq!(drawing.stdout.matches(mark).count(), count);
        assert!(!drawing.stdout.contains("<script") && !drawing.stdout.contains("\\input"));
        scratch.run(&format!("network draw four -o {file}")).exits(0);
        assert_eq!(scratch.read(file), drawing.bytes);
    }
    let first = r"\filldraw[comparator] (10,0) -- (10,12) circle[] (10,0) circle[];";
    scratch.run("network draw four --format tikz").prints(first);
    scratch.run("network draw four -o missing/a.svg").exits(2).says("cannot write missing/a.svg");
}

#[test]
fn drawings_mark_the_selected_outputs() {
    let marked = |options: &str| {
        let drawing = pipe(&format!("network draw - {options}"), FOUR).exits(0).stdout;
        String::from_iter(drawing.lines().filter(|line| line.ends_with('▶')).map(|line| &line[..1]))
    };
    let options = ["", "--median", "--top 1", "--top 1 --descending"];
    assert_eq!(options.map(marked), ["", "12", "3", "0"]);
    for (format, mark) in [("svg", "selected"), ("tikz", "\\fill[")] {
        let drawing = pipe(&format!("network draw - --median --format {format}"), FOUR).stdout;
        assert_eq!(drawing.matches(mark).count(), 2);
    }
}

#[test]
fn a_name_that_promises_another_picture_is_refused() {
    let scratch = Scratch::new();
    for name in ["a.png", "a.PDF", ".Png", "a.svg.pdf"] {
        let refusal =
            scratch.pipe(&format!("network draw - --format svg -o {name}"), FOUR).exits(2);
        refusal.says(name).says("rsvg-convert");
        assert!(!scratch.path(name).exists());
    }
    scratch.pipe("network draw - -o png.SVG", FOUR).exits(0);
    assert!(scratch.read("png.SVG").starts_with(b"<svg"));
}

#[test]
fn find_draws_the_network_that_it_found() {
    let drawing = pipe("network draw -", run("find --n 5 --json").stdout).exits(0).stdout;
    assert_eq!(drawing.matches('●').count(), 18);
    run("find --n 5").exits(0).prints(&drawing);
}

fn verify_sample(name: &str) -> Run {
    let mut command = Scratch::new().command("network verify --json");
    Run::of(command.current_dir(sample("networks")).arg(name), &[])
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_with_sorterhunter() {
    let mut count = 0;
    for entry in sample("networks/sorterhunter").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let Some(kind) = name.ends_with(".json").then(|| name.split('_').next()) else { continue };
        let name = format!("sorterhunter/{name}");
        let text = std::fs::read(sample("networks").join(&name)).unwrap();
        let published: Value = serde_json::from_slice(&text).unwrap();
        if kind == Some("Median") {
            assert_fails_on_its_counterexample(&pairs(&published["nw"]), verify_sample(&name));
        } else {
            let expected = json!({
                "sorts": true, "n": published["N"], "size": published["L"], "depth": published["D"],
                "redundant": [], "counterexample": null
            });
            assert_eq!(verify_sample(&name).exits(0).json(), expected, "{name}");
        }
        count += 1;
    }
    assert!(count > 40, "only {count} samples");
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_with_pursley() {
    for (name, n) in [("4-input", 4), ("8-input-bitonic", 8), ("16-input", 16), ("28-input", 28)] {
        assert_eq!(verify_sample(&format!("pursley/{name}.cn")).exits(0).json()["n"], n);
    }
}
