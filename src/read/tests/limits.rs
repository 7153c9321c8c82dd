//! The limits are errors, and no shape of text overflows the stack or runs for ever.

use super::*;
use crate::model::MAX_COMPARATORS;

#[test]
fn the_most_comparators_and_channels_are_read_and_no_more() {
    assert_eq!(read(&"0:255,".repeat(MAX_COMPARATORS)).network.channels, 256);
    assert_refused(&"0:1,".repeat(MAX_COMPARATORS + 1), &Options::default(), "100000 comparators");
    assert_eq!(read("order(v[0], v[255]);").network, Network::of(256, &[(0, 255)]));
    assert_refused("order(v[0], v[256]);", &Options::default(), "channel 256 is out of range");
}

#[test]
fn deep_nesting_is_refused() {
    let options = Options::default();
    assert_refused(&"{a:".repeat(10_000), &options, "nested brackets");
    for (open, close) in [
        ("{", "}"),
        ("(", ")"),
        ("if (x) ", ""),
        ("x = ", ""),
        ("f(", ")"),
        ("!", ""),
        ("a ? b : ", ""),
    ] {
        let (open, close) = (open.repeat(2000), close.repeat(2000));
        let text = format!("void f(int *v) {{ SWAP(0, 1); {open} SWAP(1, 2) {close}; }}");
        assert_refused(&text, &options, "line 1");
    }
}

#[test]
fn macros_and_calls_that_multiply_or_never_end_are_refused() {
    let options = Options::default();
    let chain = String::from_iter((1..100).map(|k| format!("#define M{k} M{} x\n", k - 1)));
    assert_refused(&(chain + "SWAP(0, 1); M99"), &options, "too deeply nested");
    let text = "void f(int *v) { SWAP(0, 1); f(v); SWAP(1, 2); }";
    assert_refused(text, &options, "line 1");
}
