//! Writes a network in each notation, as a person might.

use fastrand::Rng;

use crate::model::{Comparator, Network};

/// A way to write a network under a name, with its width stated.
pub type Writer = fn(&Network, &str, &mut Rng) -> String;

/// Each comparator by a pattern in which `I` and `J` stand for its channels.
fn each(comparators: &[Comparator], pattern: &str, between: &str) -> String {
    let one =
        |c: &Comparator| pattern.replace('I', &c.min.to_string()).replace('J', &c.max.to_string());
    Vec::from_iter(comparators.iter().map(one)).join(between)
}

fn all(network: &Network, pattern: &str, between: &str) -> String {
    each(&network.comparators, pattern, between)
}

/// Each stretch without a repeated channel by `layer`, in which `K` is its number and `@` its comparators.
fn layers(network: &Network, layer: &str, pattern: &str, between: &str) -> String {
    let mut layers: Vec<Vec<Comparator>> = Vec::new();
    for &next in &network.comparators {
        let meets =
            |c: &Comparator| [c.min, c.max].iter().any(|end| [next.min, next.max].contains(end));
        match layers.last_mut().filter(|layer| !layer.iter().any(meets)) {
            Some(layer) => layer.push(next),
            None => layers.push(vec![next]),
        }
    }
    let one = |(own, k): (&Vec<_>, usize)| {
        layer.replace('K', &k.to_string()).replace('@', &each(own, pattern, ","))
    };
    Vec::from_iter(layers.iter().zip(1..).map(one)).join(between)
}

fn any<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn heading(network: &Network, rng: &mut Rng) -> String {
    let forms = [
        "# channels: N",
        "n = N",
        "Inputs: N",
        "A network for N inputs:",
        "## N-input network",
        "num_inputs=N",
    ];
    any(rng, &forms).replace('N', &network.channels.to_string())
}

/// Each comparator in one of the forms, chosen anew for each.
fn mixed(network: &Network, forms: &[&str], rng: &mut Rng) -> String {
    let one = |c: &Comparator| format!("    {}\n", each(&[*c], any(rng, forms), ""));
    network.comparators.iter().map(one).collect()
}

pub const DATA: [Writer; 6] = [
    |network, _, rng| {
        let pattern = any(rng, &["I:J", "(I,J)", "[I, J]", "{I,J}", "Swap(I, J)"]);
        let layer = any(rng, &["[@]", "Layer K: @", "LK = {@}", "- stage K: @"]);
        format!("{}\n{}\n", heading(network, rng), layers(network, layer, pattern, "\n"))
    },
    |network, name, rng| {
        let list = layers(network, "  [@],", any(rng, &["(I, J)", "[I,J]"]), "\n");
        format!("{}\n{name} = [\n{list}\n]\n", heading(network, rng))
    },
    |network, _, rng| {
        let row = any(rng, &["I,J", "I;J", "I\tJ", "  I  J", "\"I\",\"J\""]);
        format!("{}\n{}\n", heading(network, rng), all(network, row, "\n"))
    },
    |network, _, rng| {
        let tables = [
            ("note,to,from", "\"a, b\",J,I"),
            ("| i | j |\n|---|---|", "| I | J |"),
            ("a;b;direction", "J;I;down"),
            ("wire 1\twire 2\treversed", "I\tJ\tno"),
        ];
        let (header, row) = tables[rng.usize(..tables.len())];
        format!("{}\n{header}\n{}\n", heading(network, rng), all(network, row, "\n"))
    },
    |network, _, rng| {
        let width = any(rng, &["n", "N", "num_inputs", "channels", "width"]);
        let field = any(rng, &["network", "nw", "comparators", "pairs"]);
        let list =
            all(network, any(rng, &["[I,J]", r#"{"i":I,"j":J}"#, r#"{"hi":J,"lo":I}"#]), ", ");
        format!("{{\"{width}\": {},\n \"{field}\": [{list}]}}\n", network.channels)
    },
    |network, _, _| {
        let list = all(network, "(I,J)", ",");
        format!(" {{'N':{},'sw':'v1','nw':[{list}]}}\nMost performant: [(9,3)]\n", network.channels)
    },
];

/// Each with the mark of its comments.
pub const CODE: [(&str, Writer); 9] = [
    ("//", |network, name, rng| {
        let forms = [
            "SWAP(I, J);",
            "order(v[I], v[J]);",
            "order(&v[I], &v[J]);",
            "order(v, I, J, less);",
            "order(v + I, v + J);",
            "order<I, J>(v);",
        ];
        let body = all(network, any(rng, &forms), "\n    ");
        format!("void {name}(int v[{}]) {{\n    {body}\n}}\n", network.channels)
    }),
    ("//", |network, name, rng| {
        let forms = [
            "if (v[I] > v[J]) { t = v[I]; v[I] = v[J]; v[J] = t; }",
            "if (v[J] <= v[I]) std::swap(v[J], v[I]);",
            "t = std::max(v[J], v[I]); v[I] = std::min(v[I], v[J]); v[J] = t;",
            "up(I, J);",
            "down(&v[J], &v[I]); /* up(J, I); */",
        ];
        let (n, body) = (network.channels, mixed(network, &forms, rng));
        format!(
            "#define up(i, j) do {{ int x = v[i], y = v[j]; v[i] = x < y ? x : y; v[j] = x < y ? y : x; }} while (0)\n\
             static void down(int *a, int *b) {{ if (*a < *b) {{ int t = *a; *a = *b; *b = t; }} }}\n\
             void {name}(int v[{n}])\n{{\n    int t;\n{body}#if 0\n    up(0, 1);\n#endif\n}}\n"
        )
    }),
    ("//", |network, name, rng| {
        let forms = [
            "if v[I] > v[J] { v.swap(I, J); }",
            "(v[J], v[I]) = (v[I].max(v[J]), v[I].min(v[J]));",
        ];
        let (n, body) = (network.channels, mixed(network, &forms, rng));
        format!("pub fn {name}(v: &mut [u8; {n}]) {{\n{body}}}\n")
    }),
    ("//", |network, name, rng| {
        let forms = [
            "if v[J] < v[I] {\n v[I], v[J] = v[J], v[I]\n }",
            "v[I], v[J] = min(v[I], v[J]), max(v[I], v[J])",
        ];
        format!("func {name}(v *[{}]int) {{\n{}}}\n", network.channels, mixed(network, &forms, rng))
    }),
    ("#", |network, name, rng| {
        let forms = [
            "if v[I] > v[J]:\n        v[J], v[I] = v[I], v[J]",
            "v[I], v[J] = sorted([v[J], v[I]])",
        ];
        let (n, body) = (network.channels, mixed(network, &forms, rng));
        format!("# {n} inputs\ndef {name}(v):\n{body}    return v\n")
    }),
    ("//", |network, name, rng| {
        let forms = ["if (a[I] > a[J]) [a[I], a[J]] = [a[J], a[I]];", "order(J, I);"];
        let (n, body) = (network.channels, mixed(network, &forms, rng));
        format!(
            "/** Sorts {n} values. */\nfunction {name}(a) {{\n    const order = (i, j) => {{ const t = Math.max(a[i], a[j]); \
             a[j] = Math.min(a[i], a[j]); a[i] = t; }};\n{body}}}\n"
        )
    }),
    ("//", |network, name, _| {
        let (n, list) = (network.channels, all(network, "{I, J}", ", "));
        format!("// n = {n}\nstatic final int[][] {name} = new int[][] {{{list}}};\n")
    }),
    ("//", |network, name, _| {
        let list = all(network, "{I, J},", "\n\t");
        format!("var {name} = Net{{Width: {}, Ops: []Pair{{\n\t{list}\n}}}}\n", network.channels)
    }),
    ("//", |network, name, _| {
        let body = all(network, "CAS(I, J);", " \\\n    ");
        format!("/* for {} inputs */\n#define {name}() \\\n    {body}\n", network.channels)
    }),
];
