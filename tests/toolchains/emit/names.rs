//! The names that users give, in each language.

use std::collections::BTreeSet;

use snsearch::emit::{Format, Options};
use snsearch::{Network, Problem};

use crate::common::Scratch;

/// Tries each word of the code as its name, and some others that mean something.
#[test]
fn a_name_works_or_gets_a_warning() {
    const OTHERS: &str = "main min max len std abs sqrtf class int8_t NULL lambda fn logic sort";
    let network = Network::new(3, [(0, 1), (1, 2), (0, 1)]).unwrap();
    let scratch = Scratch::new();
    for (format, check) in [
        (Format::C, "gcc -Wall -Wextra -pedantic -Werror -fsyntax-only -x c"),
        (Format::Cpp, "g++ -std=c++11 -Wall -Wextra -pedantic -Werror -fsyntax-only -x c++"),
        (Format::Rust, "rustc --edition 2024 -D warnings --crate-type lib --emit metadata"),
        (Format::Python, "python3"),
        (Format::Verilog, "iverilog -g2012 -t null"),
    ] {
        for value in [false, true] {
            let named = |name: &str| {
                let mut options = Options::new(format);
                options.element = (format == Format::C).then(|| "float".into());
                (options.name, options.value) = (Some(name.into()), value);
                options.pipeline = format == Format::Verilog;
                let emitted = network.emit(&Problem::sorting(3), &options).ok()?;
                emitted.clashes.is_empty().then_some(emitted.text)
            };
            let code = named("own").unwrap() + OTHERS;
            let lines = code.lines().filter(|line| !line.starts_with("//"));
            let words =
                lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
            let call = |name| match (format, value) {
                (Format::Python, false) => format!("assert {name}([3, 1, 2]) == [1, 2, 3]\n"),
                (Format::Python, true) => format!("assert {name}([3, 1, 2]) == 2\n"),
                _ => String::new(),
            };
            let names = BTreeSet::from_iter(words.filter(|word| !word.contains("own")));
            let accepted = names.into_iter().filter_map(|name| Some(named(name)? + &call(name)));
            let accepted = Vec::from_iter(accepted);
            assert!(accepted.len() > 10, "{format:?}");
            scratch.write("all", accepted.concat());
            scratch.shell(&format!("{check} all"));
        }
    }
}
