//! Sorters and medians with and without a slip, compiled and run. What is wrong when run must not
//! verify unless its cause is among the assumptions, and what has no slip must.

use fastrand::Rng;

use crate::common::Scratch;

const PROGRAMS: usize = 150;
/// Sorters of 3, 4 and 5 values, and medians of 3 and 5.
const NETWORKS: [&[(usize, usize)]; 5] = [
    &[(0, 1), (1, 2), (0, 1)],
    &[(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)],
    &[(0, 3), (1, 4), (0, 2), (1, 3), (0, 1), (2, 4), (1, 2), (3, 4), (2, 3)],
    &[(0, 1), (1, 2), (0, 1)],
    &[(0, 1), (3, 4), (0, 3), (1, 4), (1, 2), (2, 3), (1, 2)],
];

/// In its texts, `@` is the program's number, `$n` the width, `$m` the middle, `$s` the size, `$net`
/// the calls on the array `p`, `$table` the pairs, and `$all` the elements of `v`.
struct Language {
    file: &'static str,
    /// Each definition of a comparator, with its call on `$i` and `$j`.
    helpers: &'static [(&'static str, &'static str)],
    sorters: &'static [&'static str],
    medians: &'static [&'static str],
    pair: &'static str,
    /// A text, what a slip makes of it, and words of the assumption that would be its cause.
    slips: &'static [(&'static str, &'static str, &'static str)],
    /// The whole file, with `$programs` and `$trials`, and the trial of a sorter and of a median.
    main: &'static str,
    trials: [&'static str; 2],
    script: &'static str,
}

const C_MAIN: &str = "$programs
static int input[8], sorted[8];
static int next(int n, int k) {
    for (int i = 0; i < n; i++, k /= n) {
        int at = i;
        input[i] = 1000 * (k % n) + 7;
        for (; at > 0 && sorted[at - 1] > input[i]; at--) sorted[at] = sorted[at - 1];
        sorted[at] = input[i];
    }
    return k == 0;
}
int main(void) {\n$trials\n}\n";

const C: Language = Language {
    file: "all.c",
    helpers: &[
        ("#define S@(a, b) if (a > b) { int t = a; a = b; b = t; }", "S@(p[$i], p[$j]);"),
        (
            "#define S@(a, b) { int t = a < b ? a : b; b = a < b ? b : a; a = t; }",
            "S@(p[$i], p[$j]);",
        ),
        (
            "static void order@(int *a, int *b) { if (*a > *b) { int t = *a; *a = *b; *b = t; } }",
            "order@(&p[$i], &p[$j]);",
        ),
        (
            "static void swap@(int *a, int *b) { int t = *a; *a = *b; *b = t; }\n\
             static void order@(int *p, int i, int j) { if (p[i] > p[j]) swap@(p + i, p + j); }",
            "order@(p, $i, $j);",
        ),
    ],
    sorters: &[
        "void f@(int *p, int n) {\n if (n < $n) return;\n $net\n}",
        "void f@(int *v, int n) {\n int p[$n] = {0};\n memcpy(p, v, $n * sizeof(int));\n $net\n memcpy(v, p, sizeof p);\n}",
        "void f@(int *v, int n) {\n int p[$n] = {$all};\n $net\n for (int k = 0; k < $n; k++) v[k] = p[k];\n}",
        "static const int net@[$s][2] = {$table};\nvoid f@(int *p, int n) {\n for (int k = 0; k < $s; k++) { $each }\n}",
    ],
    medians: &[
        "int f@(int *p, int n) {\n $net\n return p[$m];\n}",
        "int f@(int *v, int n) {\n int p[$n] = {0};\n for (int k = 0; k < $n; k++) p[k] = v[k];\n $net\n return p[$m];\n}",
        "int f@(int *v, int n) {\n int p[$n] = {$all};\n $net\n int m = p[$m];\n return m;\n}",
    ],
    pair: "{$i, $j}",
    slips: &[
        ("> b) {", "> b); {", ""),
        ("> *b) {", "< *b) {", ""),
        ("if (a > b) { int t = a;", "{ int t = 0; if (a > b) t = a;", ""),
        ("{ int t = a; a = b; b = t; }", "a, b = b, a;", ""),
        ("*b = t;", "*b = *a;", ""),
        ("int t = *a; *a = *b; *b = t;", "int *t = a; a = b; b = t;", ""),
        ("b = a < b ? b : a; a = t;", "a = t; b = a < b ? b : a;", ""),
        ("int t =", "char t =", "`char`"),
        ("n < $n", "n <= $n", "`n<="),
        ("$n * sizeof(int)", "$n", ""),
        ("sizeof p)", "sizeof v)", ""),
        ("memcpy(v, p, sizeof p);", "", ""),
        ("k < $n;", "k < $n - 1;", ""),
        ("k < $s;", "k < $s - 1;", ""),
        ("int k = 0", "int k = 1", ""),
        ("p[$m];", "p[$m + 1];", ""),
        ("p[$m];", "(p[$m] + p[$m + 1]) / 2;", ""),
        ("int m = p[$m]", "int m = v[$m]", ""),
    ],
    main: C_MAIN,
    trials: [
        "{ int ok = 1; for (int k = 0; next($n, k); k++) { f@(input, $n); ok &= !memcmp(input, sorted, $n * sizeof(int)); } printf(\"%d\\n\", ok); }",
        "{ int ok = 1; for (int k = 0; next($n, k); k++) ok &= f@(input, $n) == sorted[$m]; printf(\"%d\\n\", ok); }",
    ],
    script: "gcc -w -include stdio.h -include string.h all.c -o all && ./all",
};

const CPP: Language = Language {
    file: "all.cpp",
    helpers: &[
        (
            "template <class T> void order@(T &a, T &b) { if (b < a) std::swap(a, b); }",
            "order@(p[$i], p[$j]);",
        ),
        (
            "struct Order@ { void operator()(int &a, int &b) const { if (b < a) std::swap(a, b); } };",
            "Order@()(p[$i], p[$j]);",
        ),
        (
            "using Values@ = std::vector<int>;\nvoid order@(Values@ &w, int i, int j) { if (w[j] < w[i]) std::swap(w[i], w[j]); }",
            "order@(p, $i, $j);",
        ),
        (
            "template <class C = std::less<int>> void order@(int *a, int *b, C c = C()) { if (c(*b, *a)) std::swap(*a, *b); }",
            "order@(&p[$i], &p[$j]);",
        ),
        (
            "",
            "{ auto order = [&](int i, int j) mutable { int t = std::min(p[i], p[j]); p[j] = std::max(p[i], p[j]); p[i] = t; }; order($i, $j); }",
        ),
    ],
    sorters: &[
        "void f@(std::vector<int> &p) {\n $net\n}",
        "void f@(std::vector<int> &v) {\n auto &p = v;\n $net\n}",
        "void f@(std::vector<int> &v) {\n std::vector<int> p = v;\n $net\n v = p;\n}",
    ],
    medians: &[
        "int f@(std::vector<int> p) {\n $net\n return p[$m];\n}",
        "int f@(const std::vector<int> &v) {\n std::vector<int> p = {$all};\n $net\n return p.at($m);\n}",
    ],
    pair: "",
    slips: &[
        ("T &a, T &b", "T a, T b", ""),
        ("int &a, int &b", "int &a, int b", ""),
        ("(b < a)", "(a < b)", ""),
        ("Values@ &w", "Values@ w", ""),
        ("std::less", "std::greater", ""),
        ("swap(*a, *b)", "swap(a, b)", ""),
        ("[&]", "[=]", ""),
        ("std::max", "std::min", ""),
        ("<int> &p", "<int> p", ""),
        ("auto &p", "auto p", ""),
        (" v = p;", "", ""),
        ("p[$m]", "p[$m - 1]", ""),
        ("p.at", "v.at", ""),
    ],
    main: C_MAIN,
    trials: [
        "{ int ok = 1; for (int k = 0; next($n, k); k++) { std::vector<int> v(input, input + $n); f@(v); ok &= std::equal(v.begin(), v.end(), sorted); } printf(\"%d\\n\", ok); }",
        "{ int ok = 1; for (int k = 0; next($n, k); k++) ok &= f@(std::vector<int>(input, input + $n)) == sorted[$m]; printf(\"%d\\n\", ok); }",
    ],
    script: "g++ -w -include cstdio -include vector -include algorithm -include functional all.cpp -o all && ./all",
};

const RUST: Language = Language {
    file: "all.rs",
    helpers: &[
        ("fn order@(w: &mut [i32], i: usize, j: usize) { if w[i] > w[j] { w.swap(i, j); } }", "order@(&mut p[..], $i, $j);"),
        ("fn order@(w: &mut [i32; $n], i: usize, j: usize) { (w[i], w[j]) = (w[i].min(w[j]), w[i].max(w[j])); }", "order@(&mut p, $i, $j);"),
        ("macro_rules! order@ { ($a:expr, $b:expr) => { if $b < $a { let t = $a; $a = $b; $b = t; } }; }", "order@!(p[$i], p[$j]);"),
    ],
    sorters: &[
        "fn f@(v: &mut [i32; $n]) {\n let mut p = *v;\n $net\n *v = p;\n}",
        "fn f@(v: &mut [i32; $n]) {\n let mut p = [$all];\n $net\n v[..$n].copy_from_slice(&p[..$n]);\n}",
        "const NET@: [[usize; 2]; $s] = [$table];\nfn f@(v: &mut [i32; $n]) {\n let mut p = v.clone();\n for k in 0..$s { $each }\n for k in 0..$n { v[k] = p[k]; }\n}",
    ],
    medians: &[
        "fn f@(v: &mut [i32; $n]) -> i32 {\n let mut p = *v;\n $net\n p[$m]\n}",
        "fn f@(v: &mut [i32; $n]) -> i32 {\n let mut p = [0; $n];\n for k in 0..$n { p[k] = v[k]; }\n $net\n return p[$m];\n}",
    ],
    pair: "[$i, $j]",
    slips: &[
        ("w[i] > w[j]", "w[i] < w[j]", ""),
        ("w[i].max", "w[i].min", ""),
        ("&mut p,", "&mut p.clone(),", ""),
        ("$b = t", "$b = $a", ""),
        (" *v = p;", "", ""),
        ("v[..$n].copy_from_slice(&p[..$n])", "v[..2].copy_from_slice(&p[..2])", ""),
        ("0..$n", "1..$n", ""),
        ("0..$s", "0..$s - 1", ""),
        ("p[$m]", "p[$m + 1]", ""),
        ("p[$m]", "v[$m]", ""),
    ],
    main: "$programs
fn all<const N: usize>(mut is_right: impl FnMut([i32; N], [i32; N]) -> bool) {
    let input = |k: usize| std::array::from_fn(|i| (k / N.pow(i as u32) % N) as i32 + 7);
    let mut inputs = (0..N.pow(N as u32)).map(input);
    println!(\"{}\", u8::from(inputs.all(|v| { let mut sorted = v; sorted.sort(); is_right(v, sorted) })));
}
fn main() {\n$trials\n}\n",
    trials: [
        "all::<$n>(|mut v, sorted| { f@(&mut v); v == sorted });",
        "all::<$n>(|mut v, sorted| f@(&mut v) == sorted[$m]);",
    ],
    script: "rustc --edition 2021 -A warnings all.rs -o all && ./all",
};

const PYTHON: Language = Language {
    file: "all.py",
    helpers: &[
        (
            "def order@(w, i, j):\n    if w[i] > w[j]:\n        w[i], w[j] = w[j], w[i]",
            "order@(p, $i, $j);",
        ),
        (
            "def order@(a, b):\n    return min(a, b), max(a, b)",
            "p[$i], p[$j] = order@(p[$i], p[$j]);",
        ),
        (
            "def order@(a, b):\n    if b < a:\n        return b, a\n    return a, b",
            "p[$i], p[$j] = order@(p[$i], p[$j]);",
        ),
    ],
    sorters: &[
        "def f@(p):\n    $net\n    return p",
        "def f@(v):\n    p = v[:]\n    $net\n    return p",
        "NET@ = [$table]\ndef f@(v):\n    p = list(v)\n    for k in range($s):\n        $each\n    return p",
    ],
    medians: &[
        "def f@(p):\n    $net\n    return p[$m]",
        "def f@(v):\n    p = [$all]\n    $net\n    return p[len(p) // 2]",
    ],
    pair: "($i, $j)",
    slips: &[
        ("w[i], w[j] = w[j], w[i]", "w[i] = w[j]; w[j] = w[i]", ""),
        ("order@(p, ", "order@(p[:], ", ""),
        ("p[$i], p[$j] = order", "order", ""),
        ("max(a, b)", "b", ""),
        ("return b, a", "a, b = a, b", ""),
        ("v[:]\n    $net\n    return p", "v[:]\n    $net\n    return v", ""),
        ("list(v)", "list(v)[1:] + [0]", "fills"),
        ("range($s)", "range($s - 1)", ""),
        ("p[$m]", "p[$m - 1]", ""),
        ("// 2]", "// 2 + 1]", ""),
        ("return p[len", "return v[len", ""),
    ],
    main: "import itertools\n$programs\ndef inputs(n):\n    return map(list, itertools.product(range(1, n + 1), repeat=n))\n$trials\n",
    trials: [
        "print(int(all(f@(v[:]) == sorted(v) for v in inputs($n))))",
        "print(int(all(f@(v[:]) == sorted(v)[$m] for v in inputs($n))))",
    ],
    script: "python3 all.py",
};

struct Program {
    text: String,
    trial: String,
    is_median: bool,
    /// Words of the assumption that would be the cause of its slip, if it has a slip.
    slip: Option<&'static str>,
}

fn program(language: &Language, number: usize, rng: &mut Rng) -> Program {
    let kind = rng.usize(..NETWORKS.len());
    let (mut network, is_median) = (NETWORKS[kind].to_vec(), kind > 2);
    let n = network.iter().map(|pair| pair.1).max().unwrap() + 1;
    let (helper, call) = *rng.choice(language.helpers).unwrap();
    let body = rng.choice(if is_median { language.medians } else { language.sorters }).unwrap();
    let (mut text, mut slip) = (format!("{helper}\n{body}\n§{call}"), None);
    let at = rng.usize(..network.len());
    match number % 6 {
        0 | 1 => {}
        2 if rng.bool() => {
            network.remove(at);
            slip = Some("just the 2 values");
        }
        2 => (network[at], slip) = ((network[at].1, network[at].0), Some("")),
        _ => {
            let slips = Vec::from_iter(language.slips.iter().filter(|slip| text.contains(slip.0)));
            let (right, wrong, cause) = *rng.choice(slips).unwrap();
            (text, slip) = (text.replacen(right, wrong, 1), Some(cause));
        }
    }
    let (text, call) = text.split_once('§').unwrap();
    let on = |pattern: &str, i: &str, j: &str| pattern.replace("$i", i).replace("$j", j);
    let each = |pattern| {
        Vec::from_iter(network.iter().map(|(i, j)| on(pattern, &i.to_string(), &j.to_string())))
    };
    let table = if text.contains("NET@") { "NET@[k]" } else { "net@[k]" };
    let filled = |text: &str| {
        text.replace("$net", &each(call).join(" "))
            .replace("$each", &on(call, &format!("{table}[0]"), &format!("{table}[1]")))
            .replace("$table", &each(language.pair).join(", "))
            .replace("$all", &Vec::from_iter((0..n).map(|k| format!("v[{k}]"))).join(", "))
            .replace("$n", &n.to_string())
            .replace("$m", &(n / 2).to_string())
            .replace("$s", &network.len().to_string())
            .replace('@', &format!("_{number}"))
    };
    Program {
        text: filled(text),
        trial: filled(language.trials[usize::from(is_median)]),
        is_median,
        slip,
    }
}

fn judge(language: &Language) {
    let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(1));
    let programs = Vec::from_iter((0..PROGRAMS).map(|number| program(language, number, &mut rng)));
    let all = |part: fn(&Program) -> &str| Vec::from_iter(programs.iter().map(part)).join("\n");
    let main = language.main.replace("$programs", &all(|own| &own.text));
    scratch.write(language.file, main.replace("$trials", &all(|own| &own.trial)));
    let results =
        Vec::from_iter(scratch.shell(language.script).stdout.lines().map(|line| line == "1"));
    assert_eq!(results.len(), PROGRAMS);

    let mut misjudged = Vec::new();
    for (Program { text, is_median, slip, .. }, &is_right) in programs.iter().zip(&results) {
        let run = scratch
            .pipe(&format!("network verify - {}", if *is_median { "--median" } else { "" }), text);
        let states = |cause: &str| {
            run.stdout.lines().any(|line| line.contains("assumed:") && line.contains(cause))
        };
        let is_judged_well = match (run.code, slip) {
            (Some(0), _) => {
                is_right || slip.is_some_and(|cause| !cause.is_empty() && states(cause))
            }
            (Some(1), Some(_)) => !is_right,
            (Some(2), Some(_)) => run.stderr.contains("line "),
            _ => false,
        };
        misjudged.extend((!is_judged_well).then(|| format!("{text}{}{}", run.stdout, run.stderr)));
    }
    assert!(misjudged.is_empty(), "{} of {PROGRAMS}:\n{}", misjudged.len(), misjudged.join("\n"));
    assert!(results.iter().filter(|&&is_right| !is_right).count() > PROGRAMS / 2);
}

#[test]
fn c_is_judged_as_it_runs() {
    judge(&C);
}

#[test]
fn cpp_is_judged_as_it_runs() {
    judge(&CPP);
}

#[test]
fn rust_is_judged_as_it_runs() {
    judge(&RUST);
}

#[test]
fn python_is_judged_as_it_runs() {
    judge(&PYTHON);
}
