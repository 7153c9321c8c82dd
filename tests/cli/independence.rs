//! The checker, and all that it imports, can reach nothing of the searches or their sets.

use std::fs;
use std::path::Path;

use crate::common::checkout;

/// The trusted code, and the paths from the crate's root that it may name.
const TRUSTED: [&str; 6] =
    ["check", "certificate", "files", "comparator.rs", "problem.rs", "network/plain.rs"];
const ALLOWED: [&str; 8] = [
    "comparator::",
    "problem::",
    "check::",
    "certificate::",
    "files::",
    "network::Comparator",
    "network::Network",
    "network::{Comparator,Network}",
];

/// The ways out of the trusted code in a module that lies `depth` levels below the crate's root.
fn escapes(source: &str, depth: usize) -> Vec<String> {
    let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = product.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = lines.flat_map(str::split_whitespace).collect();
    let paths = code.split("crate::").skip(1);
    let foreign = paths.filter(|path| !ALLOWED.iter().any(|allowed| path.starts_with(allowed)));
    let detours = ["super::".repeat(depth), "#[path".into(), "include!".into(), "crateas".into()];
    let detours = detours.into_iter().filter(|detour| code.contains(detour));
    foreign.map(|path| path.chars().take(30).collect()).chain(detours).collect()
}

/// Holds the files under `path` to the rule, and counts them.
fn inspect(path: &Path) -> usize {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries.filter(|path| !path.ends_with("tests")).map(|path| inspect(&path)).sum();
    }
    let levels = path.strip_prefix(checkout("src")).unwrap().components().count();
    let depth = levels - usize::from(path.ends_with("mod.rs"));
    assert_eq!(escapes(&fs::read_to_string(path).unwrap(), depth), [""; 0], "{}", path.display());
    1
}

#[test]
fn the_checker_imports_nothing_of_the_searches() {
    for part in TRUSTED {
        assert!(inspect(&checkout("src").join(part)) > 0, "{part}");
    }
    let root = fs::read_to_string(checkout("src/check/mod.rs")).unwrap();
    assert!(root.contains("#![forbid(unsafe_code)]"));
}

#[test]
fn each_way_to_import_them_would_be_noticed() {
    for import in [
        "use crate::sets::Set;",
        "use crate::{files, search};",
        "let set = crate :: sets :: full(3);",
        "use crate::network::verify;",
        "use super::super::sets;",
        "use crate as root;",
        "#[path = \"../sets/set.rs\"] mod set;",
    ] {
        assert_eq!(escapes(import, 2).len(), 1, "{import}");
    }
    assert_eq!(escapes("use super::Set;\nuse crate::network::Network;", 2), [""; 0]);
}
