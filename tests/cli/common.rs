//! Running the binary in a scratch folder, and asserting on what it did.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// A temporary folder in which commands run, so that tests name their files without a path.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The command `snsearch` with these blank-separated arguments, not yet started.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_snsearch"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, [])
    }

    /// The lower bound that `check` proves from a file, whose whole claim must hold.
    #[track_caller]
    pub fn proven(&self, file: &str) -> u64 {
        self.run(&format!("check {file} --json")).exits(0).json()["lower"].as_u64().unwrap()
    }

    /// Runs with `input` on standard input.
    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), input.as_ref())
    }

    /// Runs a script of other tools, such as compilers. It must succeed, and warn of nothing.
    #[track_caller]
    pub fn shell(&self, script: &str) -> Run {
        const NOT_FOUND: i32 = 127;
        let ran = Run::of(Command::new("sh").args(["-ec", script]).current_dir(self.0.path()), &[]);
        assert!(
            ran.code != Some(NOT_FOUND),
            "install the tool that this test needs: {}",
            ran.stderr
        );
        let ran = ran.exits(0);
        assert_eq!(ran.stderr, "", "{script}");
        ran
    }
}

/// Runs a command that leaves no file behind.
pub fn run(arguments: &str) -> Run {
    Scratch::new().run(arguments)
}

/// Runs a command that leaves no file behind, with `input` on standard input.
pub fn pipe(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Scratch::new().pipe(arguments, input)
}

/// A path in the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path in the folder that `$SAMPLES` names, for the conformance tests.
pub fn sample(path: &str) -> PathBuf {
    let samples = std::env::var("SAMPLES").expect("set SAMPLES to the folder of samples");
    checkout(&samples).join(path)
}

/// A finished process. The assertions return it, so that they chain.
pub struct Run {
    command: String,
    /// `None` if a signal ended the process.
    pub code: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command may rightly stop reading early.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Self {
            command: format!("{command:?}"),
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
            bytes: output.stdout,
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}{}", self.command, self.stdout, self.stderr);
        self
    }

    /// Standard output holds this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "{}: no {text:?} in\n{}", self.command, self.stdout);
        self
    }

    /// Standard error holds this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{}: no {text:?} in\n{}", self.command, self.stderr);
        self
    }

    /// Standard output, as one JSON value a line.
    #[track_caller]
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// Standard output, as a single line of JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        let mut lines = self.json_lines();
        assert_eq!(lines.len(), 1, "{}\n{}{}", self.command, self.stdout, self.stderr);
        lines.remove(0)
    }
}
