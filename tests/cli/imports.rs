//! The import rules: no circles, each room above those that it uses, and a checker that can reach
//! nothing of the searches.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::common::checkout;

/// The checker, and all that it may reach. It believes nothing that `hints` says.
const TRUSTED: [&str; 6] = ["check", "hints", "certificate", "files", "error", "model"];
/// What the checker's tests may reach beside those.
const BESIDE: [&str; 2] = ["convert", "verified"];
const CHECKERS_TESTS: &str = "check::tests";
/// What only the command line may name.
const PRINTING: [&str; 7] =
    ["println!", "print!(", "clap::", "console::", "indicatif::", "humantime::", "signal_hook::"];

/// The source of each module without its comments, by its path from the crate's root. Only the
/// checker keeps its tests, which are in [`CHECKERS_TESTS`].
type Sources = BTreeMap<String, String>;

fn sources() -> Sources {
    fn visit(path: &Path, module: &str, found: &mut Sources) {
        for entry in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
            let name = entry.file_stem().unwrap().to_str().unwrap();
            let own =
                if ["mod", "lib"].contains(&name) { module.into() } else { join(module, name) };
            if ["tests", "main"].contains(&name) && own != CHECKERS_TESTS {
            } else if entry.is_dir() {
                visit(&entry, &own, found);
            } else if entry.extension().is_some_and(|ending| ending == "rs") {
                let text = fs::read_to_string(entry).unwrap();
                let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                assert!(product == text || !lies_in(&own, "check"), "{own} has tests of its own");
                let code = product.lines().filter(|line| !line.trim_start().starts_with("//"));
                found.insert(own, Vec::from_iter(code).join("\n"));
            }
        }
    }
    let mut found = Sources::new();
    visit(&checkout("src"), "", &mut found);
    found
}

fn join(module: &str, name: &str) -> String {
    if module.is_empty() { name.into() } else { format!("{module}::{name}") }
}

fn lies_in(module: &str, room: &str) -> bool {
    room.is_empty() || module == room || module.starts_with(&format!("{room}::"))
}

/// Every path that the code names, with the braces of `use` multiplied out.
fn paths(code: &str) -> Vec<Vec<String>> {
    let (mut found, mut stems, mut path) = (Vec::new(), Vec::<Vec<String>>::new(), Vec::new());
    let spaced = code.replace("::", " \0 ").replace(|c: char| "()[]<>&!.=*|:;".contains(c), " ; ");
    let spaced = spaced.replace('{', " { ").replace('}', " } ").replace(',', " , ");
    let mut goes_on = false;
    for token in spaced.split_whitespace() {
        match token {
            "\0" => {}
            "{" if goes_on => stems.push(std::mem::take(&mut path)),
            _ if goes_on => path.push(token.into()),
            _ => {
                found.push(std::mem::take(&mut path));
                if token == "}" {
                    stems.pop();
                } else if token != "," {
                    path = stems.last().cloned().unwrap_or_default();
                    path.push(token.into());
                }
            }
        }
        goes_on = token == "\0";
    }
    found.into_iter().chain([path]).filter(|path| path.len() > 1).collect()
}

/// The module that defines what `path` names in the module `from`, if that is one of the crate's.
fn resolve(sources: &Sources, from: &str, path: &[String]) -> Option<String> {
    let mut module = from.to_owned();
    for (place, name) in path.iter().enumerate() {
        module = match name.as_str() {
            "crate" => String::new(),
            "self" => module,
            "super" => module.rsplit_once("::").map_or("", |(parent, _)| parent).into(),
            _ if sources.contains_key(&join(&module, name)) => join(&module, name),
            _ if place == 0 => return None,
            _ => {
                let uses = sources[&module].split(';').filter_map(|item| item.rsplit_once("use "));
                let mut imports = uses.flat_map(|(_, tree)| paths(tree));
                let origin = imports.find(|import| import.last() == Some(name));
                let origin = origin.and_then(|import| resolve(sources, &module, &import));
                return Some(origin.unwrap_or(module));
            }
        };
    }
    Some(module)
}

fn imports(sources: &Sources) -> BTreeSet<(String, String)> {
    let named =
        sources.iter().flat_map(|(from, code)| paths(code).into_iter().map(move |p| (from, p)));
    named.filter_map(|(from, path)| Some((from.clone(), resolve(sources, from, &path)?))).collect()
}

/// The imports between siblings, at any depth, that lie on a circle or lead from one to another.
fn circles(imports: &BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    let siblings = |(from, to): &(String, String)| {
        let (from, to): (Vec<_>, Vec<_>) = (from.split("::").collect(), to.split("::").collect());
        let depth =
            from.iter().zip(&to).position(|(a, b)| a != b && !a.is_empty() && !b.is_empty())?;
        Some((from[..=depth].join("::"), to[..=depth].join("::")))
    };
    let of_product = imports.iter().filter(|(from, _)| !lies_in(from, CHECKERS_TESTS));
    let mut edges: BTreeSet<_> = of_product.filter_map(siblings).collect();
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let count = edges.len();
        edges.retain(|(from, to)| used.contains(from) && users.contains(to));
        if edges.len() == count {
            return edges;
        }
    }
}

fn escapes(imports: &BTreeSet<(String, String)>) -> Vec<&(String, String)> {
    let within = |module: &str, rooms: &[&str]| rooms.iter().any(|room| lies_in(module, room));
    let is_allowed = |from: &str, to: &str| {
        if lies_in(from, "hints") {
            within(to, &["hints", "certificate"])
        } else if lies_in(from, CHECKERS_TESTS) || within(from, &BESIDE) {
            within(to, &TRUSTED) || within(to, &BESIDE)
        } else {
            within(to, &TRUSTED) || !within(from, &TRUSTED)
        }
    };
    imports.iter().filter(|(from, to)| !is_allowed(from, to)).collect()
}

#[test]
fn no_import_runs_in_a_circle() {
    assert_eq!(circles(&imports(&sources())), BTreeSet::new());
}

#[test]
fn the_checker_imports_nothing_of_the_searches() {
    let sources = sources();
    assert_eq!(escapes(&imports(&sources)), Vec::<&(String, String)>::new());
    for (module, code) in sources.iter().filter(|(m, _)| TRUSTED.iter().any(|r| lies_in(m, r))) {
        let detours = ["#[path", "include!", "crate as"];
        assert!(!detours.iter().any(|detour| code.contains(detour)), "{module}");
    }
    for room in ["check", "hints", "verified"] {
        assert!(sources[room].contains("#![forbid(unsafe_code)]"), "{room}");
    }
}

#[test]
fn only_the_command_line_prints() {
    for (module, code) in sources().iter().filter(|(module, _)| !lies_in(module, "cli")) {
        assert_eq!(PRINTING.iter().find(|name| code.contains(*name)), None, "{module}");
    }
}

#[test]
fn each_way_to_break_the_rules_would_be_noticed() {
    let with = |module: &str, line: &str| {
        let mut sources = sources();
        sources.get_mut(module).unwrap().insert_str(0, line);
        imports(&sources)
    };
    for line in [
        "use crate::sets::Set;",
        "use crate::{files, search::{self, Control}};",
        "let set = crate :: sets :: full(3);",
        "use crate::network::{emit, verify};",
        "use super::super::finder;",
        "use crate::Search;",
    ] {
        assert!(!escapes(&with("check::set", line)).is_empty(), "{line}");
    }
    for (module, line) in [
        ("check::tests::games", "use crate::search::game;"),
        ("check::clauses", "use crate::convert::Item;"),
        ("convert::replay", "use crate::read;"),
        ("hints::explain", "use crate::model::Problem;"),
    ] {
        assert!(!escapes(&with(module, line)).is_empty(), "{module}");
    }
    assert!(!circles(&with("sets::set", "use crate::search::Control;")).is_empty());
    assert!(!circles(&with("solve::progress", "use super::Search;")).is_empty());
}
