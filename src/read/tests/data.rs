//! Lists, tables and records in their plain forms, and slips in them.

use super::*;

const FROM_0: &[&str] = &[
    "0:1,2:3\n0:2,1:3\n1:2",
    "# best known\r\n\r\n 0 : 1, 2:3 // two\r0:2 1:3;1:2,\n",
    "Four channels (optimal)\nLayer 1: 0:1,2:3\nLayer 2: 0:2,1:3\nLayer 3: 1:2",
    "[(0,1),(2,3),(0,2),(1,3),(1,2)]",
    "[(0,1),(2,3)]\n[(0,2),(1,3)]\n[(1,2)]",
    "1: [(0,1),(2,3)]\n2: [(0,2),(1,3)]\n3: [(1,2)]",
    "[\n [[0, 1], [2, 3]],\n [[0, 2], [1, 3]],\n [[\n1,\n2\n]],\n []\n]",
    "n = 4\nnet = np.array([[0,1],[2,3],[0,2],[1,3],[1,2]])",
    "int net[5][2] = {{0,1},{2,3}, /* two\nmore */ {0,2},{1,3},{1,2}};",
    "const NET: [(u8, u8); 5] = [(0,1),(2,3),(0,2),(1,3),(1,2)];",
    "SWAP(0, 1); SWAP(2, 3);\nSWAP(0, 2); SWAP(1, 3);\nSWAP(1, 2);",
    "(0,1);(2,3);(0,2);(1,3);(1,2)",
    "```json\n[[0,1],[2,3],[0,2],[1,3],[1,2]]\n```",
    "0,1\n2,3\n0,2\n1,3\n1,2\n",
    "0.0e+00 1.0e+00\n2.0e+00 3.0e+00\n0 2\n1E+00 3\n1 2",
    "Network,4\nwire 2,wire 1,note\n1,0,x\n3,2\n2,0\n3,1\n2,1",
    "0 1\n2\t3\n  0   2\n1 3\n1 2 # last",
    "sep=;\nMy network, 2nd try;;\n;;\nKanal A;Kanal B;\n0;1;\n2;3;\n;;\n0;2;\n1,0;3,0;\n1;2;",
    "\"one\",\"other\"\n\"0\",\"1\"\n\"2,3\"\n0.0,2.0\n1,3\n1,2",
    ",layer,i,j,note\n0,1,0,1,\"a, b\"\n1,1,2,3,\n2,2,0,2,\n3,2,1,3,\n4,3,1,2,end",
    "Max channel\tMin channel\n1\t0\n3\t2\n2\t0\n3\t1\n2\t1",
    "| i | j |\n|---|---|\n| 0 | 1 |\n| 2 | 3 |\n| 0 | 2 |\n| 1 | 3 |\n| 1 | 2 |",
    "{\n\"N\": 4, \"L\": 5,\n\"symmetric\": true,\n\"nw\": [\n[0,1], [2,3],\n[0,2], [1,3],\n[1,2]\n]\n}",
    "Prefix size: 0\n {'N':4,'L':5,'sw':'V0.4','Prefix':0,'nw':[(0,1),(2,3),(0,2),(1,3),(1,2)]}\n\
     Most performant: [(5,3)]",
    r#"{"file":"}, #1 \"[","layers":3,"levels":[{"size":1}],"network":"0:1,2:3,0:2,1:3,1:2"}"#,
    r#"{"layers":[[[0,1],[2,3]],[[0,2],[1,3]],[[1,2]]],"runs":[],"prefix":null}"#,
    r#"{"networks":[{"n":"4","comparators":[["0","1"],[2,3],[0,2],[1,3],[1,2],],}]}"#,
    r#"{"network":{"n":4,"nw":[[0,1],[2,3],[0,2],[1,3],[1,2]]}}"#,
];

#[test]
fn every_notation_gives_the_same_network() {
    for &text in FROM_0 {
        let parsed = read(text);
        assert_eq!((parsed.network, parsed.notes), (Network::of(4, &FOUR), vec![]), "{text}");
    }
}

#[test]
fn counting_from_1_is_noted() {
    for text in [
        "(1,2);(3,4);(1,3);(2,4);(2,3).",
        "C = (1,2);(3,4);\n(1,3);(2,4);\n(2,3)",
        "1:2,3:4,1:3,2:4,2:3",
        "i,j\n1,2\n3,4\n1,3\n2,4\n2,3",
        r#"{"n":4,"network":[[1,2],[3,4],[1,3],[2,4],[2,3]]}"#,
    ] {
        let parsed = read(text);
        assert_eq!(parsed.network, Network::of(4, &FOUR), "{text}");
        assert!(parsed.notes[0].contains("from 1"), "{text}");
    }
}

#[test]
fn an_unused_first_channel_needs_a_convention_or_a_flag() {
    let five = Options { channels: Some(5), ..Options::default() };
    let network = |text, options| parse(text, &options).unwrap().network;
    let (from_0, from_1) = (Network::of(5, &[(1, 2), (3, 4)]), Network::of(5, &[(0, 1), (2, 3)]));
    assert_eq!(network("1:2,3:4", five.clone()), from_0);
    assert_eq!(network("(1,2);(3,4)", five.clone()), from_1);
    assert_eq!(read("# channels: 5\n1:2,3:4").network, from_0);
    assert_eq!(read(r#"{"n":5,"network":[[1,2],[3,4]]}"#).network, from_0);
    assert_refused("[(1,2),(3,4)]", &five, "--base");
    assert_refused("[(2,3)]", &Options::default(), "--base");
    assert_eq!(network("[(1,2),(3,4)]", Options { base: Some(0), ..five.clone() }), from_0);
    assert_eq!(network("[(1,2),(3,4)]", Options { base: Some(1), ..five.clone() }), from_1);
    assert_refused("0:1", &Options { base: Some(1), ..five.clone() }, "channel 0 is out of range");
}

#[test]
fn reversed_comparators_stay_reversed() {
    for text in ["1:0", "[(1,0)]", "1,0", "max,min\n0,1"] {
        assert_eq!(read(text).network, Network::of(2, &[(1, 0)]), "{text}");
    }
}

#[test]
fn a_result_comes_with_its_runs_and_prefix() {
    let parsed = read(r#"{"n":4,"runs":[2,2],"network":[[1,3],[1,2]],"prefix":[[0,2]]}"#);
    assert_eq!(parsed.network, Network::of(4, &[(0, 2), (1, 3), (1, 2)]));
    assert!(parsed.problem.runs == [2, 2] && parsed.notes[0].contains("prefix of size 1"));
    assert!(read(r#"{"L":2,"nw":[[0,1]]}"#).notes[0].contains("size of 2, but lists 1"));
}

#[test]
fn one_of_several_networks_must_be_picked() {
    let text = "{'nw':[(0,1)]}\nMost performant: [(1,1)]\n{'nw':[(0,2)]}\n{'nw':[(0,3)]}";
    assert_refused(text, &Options::default(), "--pick 1 to 3");
    assert_eq!(parse(text, &picking("2")).unwrap().network.channels, 3);
    assert_eq!(parse(text, &picking("last")).unwrap().network.channels, 4);
    assert_refused(text, &picking("4"), "holds 3 networks");
    assert_refused("0:1", &picking("2"), "holds 1 network");
}

#[test]
fn a_slip_is_an_error_with_its_line() {
    for (text, words) in [
        ("", "no comparators"),
        ("just words", "no comparators"),
        ("[]", "--channels"),
        ("0:1\n2:2", "line 2: channel 2 is compared with itself"),
        ("0:1\n\n2:256", "line 3: channel 256 is out of range: the limit is 256"),
        ("0:1,2:", "line 1: expected a channel"),
        ("0:1,2\n3:4", "expected `:`"),
        ("0:1\n0:-1", "line 2: expected a channel, and found `-`"),
        ("0:1.5", "found `1.5`"),
        ("0:99999999999999999999999", "expected a channel"),
        ("O:1,2:3\n0:2", "line 1: expected only comparators, and found `O:1,2:3`"),
        ("0:1\nand then\n1:2", "2: and then, line 3: 1 comparator"),
        ("[(0,1),\n(1,2)", "line 1: the list that begins here has no `]`"),
        ("[(0,1)))", "found `)`"),
        ("[0,1,2,3]", "expected `]` after"),
        ("a = [(0,1)]\nb = [(0,1)]", "2: b, line 2: 1 comparator"),
        ("0,1\n2", "line 2: expected two channels"),
        ("0,l\n2,3", "line 1: expected two channels"),
        ("n/a,1\n2,3", "line 1: expected two channels"),
        ("#N/A,1\n2,3", "line 1: expected two channels"),
        ("i,j\n0,1\n#REF!,1", "line 3: expected two channels"),
        ("layer,lo\n1,0", "line 1: expected two channels"),
        ("1,0,1\n1,2,3", "a header names their columns"),
        ("i,j\n0,1\n2,", "line 3: expected two channels in the columns"),
        ("{\"n\":4,\n\"nw\":[[0,1],", "line 2: the file ends inside"),
        ("{\"n\":2,\"nw\":[[0,2]]}", "there are 2 channels"),
        ("{\"n\":257,\"nw\":[]}", "the limit is 1 to 256"),
        ("{\"n\":9,\"network\":null}", "no network"),
        ("{\"n\":9,\"pairs\":9}", "a field named network"),
        ("\0\u{1}", "neither text"),
    ] {
        assert_refused(text, &Options::default(), words);
    }
}
