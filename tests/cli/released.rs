//! What worked in a release keeps working: each row of `tests/fixtures/released.tsv` is what that
//! release's own binary did.

use serde_json::Value;

use crate::check::fixture;
use crate::common::Scratch;

const INPUTS: [(&str, &str); 5] = [
    ("four", "0:1,2:3,0:2,1:3,1:2"),
    ("tangled", "0:1,3:2,0:2,1:3,0:1,2:3"),
    ("from-one", "1:2,2:3,1:2"),
    ("several", "{\"n\":2,\"network\":[[0,1]]}\n{\"n\":3,\"network\":[[0,1],[1,2],[0,1]]}\n"),
    ("false.log", "snsearch witness-log 1\nchannels 2\nclaim optimal 2\nlevel 1\n"),
];

#[test]
fn released_command_lines_give_the_released_results() {
    let scratch = Scratch::new();
    INPUTS.iter().for_each(|(name, text)| scratch.write(name, text));
    for name in ["native-1-log.cert", "text-1-problem.log", "sortnetopt.bin"] {
        scratch.write(name, fixture(name));
    }
    let table = String::from_utf8(fixture("released.tsv")).unwrap();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let cells = Vec::from_iter(row.split('\t').chain([""]));
        let (code, arguments, printed) = (cells[1].parse().unwrap(), cells[2], cells[3]);
        let run = scratch.run(arguments).exits(code);
        let Ok(Value::Array(expected)) = serde_json::from_str(printed) else {
            run.prints(printed);
            continue;
        };
        assert_eq!(run.json_lines().len(), expected.len(), "{arguments}");
        for (line, expected) in run.json_lines().iter().zip(&expected) {
            for (field, value) in expected.as_object().unwrap() {
                assert_eq!(line.get(field), Some(value), "{arguments}: {field}");
            }
        }
    }
}
