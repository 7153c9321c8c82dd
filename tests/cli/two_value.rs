//! The two-value rule, as the bound search uses it.

use crate::common::{Scratch, checkout};

fn version(scratch: &Scratch, file: &str) -> u8 {
    zstd::decode_all(&scratch.read(file)[..]).unwrap()[8]
}

#[test]
fn a_game_gives_one_comparator_more_than_two_huffman_steps() {
    let scratch = Scratch::new();
    std::fs::copy(checkout("certs/n10.cert"), scratch.path("n10.cert")).unwrap();
    scratch.run("certify --n 15 --at-least 49 --from n10.cert -o plain").exits(0);
    assert_eq!(version(&scratch, "plain"), 1);

    let certify = "certify --n 15 --at-least 50 --from n10.cert --checkpoint saved -o played";
    for _fresh_and_resumed in 0..2 {
        scratch.run(certify).exits(0);
        assert_eq!(version(&scratch, "played"), 2);
        assert_eq!(scratch.run("check played --json").exits(0).json()["lower"], 50);
    }
    scratch.run("convert played --format sortnetopt -o bin").exits(2).says("two-value");

    scratch.run("certify --n 16 --at-least 54 --from played -o wider").exits(0);
    assert_eq!(scratch.run("check wider --json").exits(0).json()["lower"], 54);
}

#[test]
fn sortnetopts_format_does_without_the_rule() {
    let scratch = Scratch::new();
    std::fs::copy(checkout("certs/n10.cert"), scratch.path("n10.cert")).unwrap();
    let certify = "certify --n 15 --at-least 50 --from n10.cert --format sortnetopt -o proof";
    let stopped = scratch.run(&format!("{certify} --time-limit 2s --json")).json();
    assert_eq!(scratch.run("check proof --json").exits(0).json()["lower"], stopped["lower"]);
}
