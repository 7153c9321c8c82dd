//! No stop, failed write or redirection costs a certificate, a network or a checkpoint.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::common::{Run, Scratch, checkout, pipe};
use crate::long_runs::{JOURNAL, journal_length, run_until, send};

/// Runs a command as on a disk that has room for this many bytes in each file.
fn run_on_a_small_disk(scratch: &Scratch, bytes: u64, arguments: &str) -> Run {
    let mut command = scratch.command(arguments);
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // Safety: `setrlimit` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_FSIZE, &raw const limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        });
    }
    Run::of(&mut command, &[])
}

#[test]
fn a_stopped_search_leaves_a_certificate_that_claims_as_much() {
    for (format, method) in
        [("native", "prune"), ("native", "bound"), ("text", "prune"), ("sortnetopt", "bound")]
    {
        let scratch = Scratch::new();
        scratch
            .run(&format!("certify --n 6 --format {format} --method {method} -o proof"))
            .exits(0);
        let finished = scratch.read("proof");
        for again in ["--method prune", "--method bound", "--format text"] {
            let certify = format!("certify --n 6 {again} --time-limit 0 -o proof");
            scratch.run(&certify).exits(3).says("already claims S(6)").prints("left as it was");
            let report = scratch.run(&format!("{certify} --json")).exits(3).json();
            assert_eq!(report["kept_earlier_certificate"], true);
            assert!(scratch.read("proof") == finished, "{format} {method} {again}");
        }
        assert_eq!(files(&scratch), 1);
    }
}

#[test]
fn a_stopped_search_replaces_what_proves_less_or_something_else() {
    let scratch = Scratch::new();
    scratch.run("certify --n 6 --at-least 0 --method bound -o weaker").exits(0);
    scratch.run("certify --n 6 --median -o other").exits(0);
    scratch.run("certify --n 6 -o whole").exits(0);
    scratch.run("certify --n 6 --format text -o log").exits(0);
    for (from, to) in [("whole", "cut"), ("log", "cut-log")] {
        let bytes = scratch.read(from);
        scratch.write(to, &bytes[..bytes.len() / 3]);
    }
    scratch.write("prose", "no certificate");
    for file in ["weaker", "other", "cut", "cut-log", "prose"] {
        let stopped = scratch.run(&format!("certify --n 6 --time-limit 0 -o {file}")).exits(3);
        assert!(!stopped.stderr.contains("left as it was"), "{file}");
        assert_eq!(scratch.proven(file), 1, "{file}");
    }
}

fn files(scratch: &Scratch) -> usize {
    fs::read_dir(scratch.path("")).unwrap().count()
}

#[test]
fn a_finished_search_leaves_a_proof_that_claims_more_unless_forced() {
    let (scratch, finished) = (Scratch::new(), fs::read(checkout("certs/n9.cert")).unwrap());
    for (options, code) in [
        ("--at-least 26", 1),
        ("--at-least 20", 0),
        ("--at-least 6 --method prune", 0),
        ("--at-least 6 --format text", 0),
        ("--at-least 20 --format sortnetopt", 0),
    ] {
        scratch.write("proof", &finished);
        let certify = format!("certify --n 9 {options} -o proof --json");
        let report = scratch.run(&certify).exits(code).says("already claims S(9) = 25").json();
        assert!(report["kept_earlier_certificate"] == true && scratch.read("proof") == finished);
        scratch.run(&format!("{certify} --force")).exits(code);
        assert!(scratch.proven("proof") < 25 && files(&scratch) == 1, "{options}");
    }
}

#[test]
fn a_finished_search_replaces_what_claims_no_more_or_is_false() {
    let scratch = Scratch::new();
    for (options, lower) in [("--at-least 4", 4), ("--at-least 6", 6), ("--at-least 6", 6), ("", 9)]
    {
        let run = scratch.run(&format!("certify --n 5 {options} --format text -o proof")).exits(0);
        assert!(scratch.proven("proof") == lower && !run.stderr.contains("left as it was"));
    }
    let log = String::from_utf8(scratch.read("proof")).unwrap();
    scratch.write("proof", log.replace("optimal 9", "at-least 10"));
    scratch.run("certify --n 5 --at-least 4 -o proof").exits(0);
    assert_eq!(scratch.proven("proof"), 4);
}

#[test]
fn a_proof_of_another_problem_is_not_replaced_in_silence() {
    let scratch = Scratch::new();
    scratch.run("certify --n 6 --method bound -o proof").exits(0);
    scratch.run("certify --n 7 --from proof -o ./proof").exits(2).says("that this builds on");
    scratch.run("certify --n 7 --from proof -o proof --force").exits(0);
    scratch
        .run("certify --n 5 -o proof")
        .exits(0)
        .says("will replace proof, a certificate about S(7)");
    assert_eq!(scratch.proven("proof"), 9);
}

#[test]
fn proofs_about_depth_and_size_never_replace_each_other_and_each_keeps_its_stronger_one() {
    for (own, other) in [("depth", "size"), ("size", "depth")] {
        let scratch = Scratch::new();
        let certify =
            |more: String| scratch.run(&format!("certify --n 5 -o proof --minimize {more}"));
        certify(own.into()).exits(0);
        let proof = scratch.read("proof");
        certify(other.into()).exits(2).says(&format!("a proof about {own}"));
        certify(format!("{own} --at-least 2")).exits(0).says("left as it was");
        assert!(scratch.read("proof") == proof);
    }
}

#[test]
fn no_other_command_writes_over_a_proof_unless_forced() {
    let (scratch, proof) = (Scratch::new(), fs::read(checkout("certs/n5.cert")).unwrap());
    scratch.run("certify --n 5 --at-least 4 -o weaker").exits(0);
    std::os::unix::fs::symlink("n5.cert", scratch.path("link")).unwrap();
    for command in [
        "convert weaker --format native",
        "convert n5.cert --format sortnetopt",
        "network improve n5.cert --trials 1",
        "network build --n 5 --trials 1",
        "network emit n5.cert --format list",
        "network draw n5.cert",
    ] {
        scratch.write("n5.cert", &proof);
        for output in ["n5.cert", "link"] {
            scratch.run(&format!("{command} -o {output}")).exits(2).says("--force");
        }
        assert!(scratch.read("n5.cert") == proof && files(&scratch) == 3, "{command}");
        scratch.run(&format!("{command} -o n5.cert --force")).exits(0);
        assert!(scratch.read("n5.cert") != proof, "{command}");
    }
}

#[test]
fn an_input_is_replaced_only_if_it_holds_no_more_than_the_result() {
    let (scratch, bubbles) = (Scratch::new(), "0:1,1:2,2:3,0:1,1:2,0:1");
    let improve = "improve in.md --trials 8";
    for (text, command, refusal) in [
        (format!("# a\n\n0:1\n\n# b\n\n{bubbles}\n"), "improve in.md --pick 2", "holds 2 networks"),
        (format!("# a\n\n0:1\n\n# b\n\n{bubbles}\n"), "emit in.md --pick 2 --format list", "2 net"),
        (format!("We ship this one.\n\n{bubbles}\n"), improve, "more than the network"),
        (bubbles.into(), "improve in.md --top 1", "another problem too"),
        (bubbles.into(), "draw in.md", "the network to draw"),
    ] {
        scratch.write("in.md", &text);
        scratch.run(&format!("network {command} -o ./in.md")).exits(2).says(refusal);
        assert_eq!(scratch.read("in.md"), text.as_bytes());
    }
    let mut redirected = scratch.command("network draw - -o in.md");
    redirected.stdin(File::open(scratch.path("in.md")).unwrap());
    assert_eq!(redirected.output().unwrap().status.code(), Some(2));

    let json = pipe("network emit - --format json", bubbles).stdout;
    for text in [bubbles, &format!("# bubbles\n{bubbles}"), &json, "1:2,2:3,3:4,1:2,2:3,1:2"] {
        scratch.write("in.md", text);
        scratch.run(&format!("network {improve} -o in.md")).exits(0);
        assert_eq!(scratch.run("network verify in.md --json").json()["size"], 5);
    }
}

#[test]
fn a_better_network_is_left_in_place_and_a_wrong_one_is_not() {
    let scratch = Scratch::new();
    let size = || scratch.run("network verify best --json").exits(0).json()["size"].take();
    scratch.write("best", "0:1,2:3,4:5,6:7,0:8");
    scratch.run("network build --n 9 --trials 40 -o best").exits(0);
    let worse = "network build --n 9 --trials 0 -o best --json";
    let printed = scratch.run(worse).exits(0).says("left as it was").json()["size"].take();
    assert!(size() == 25 && printed != 25);
    scratch.run(&format!("{worse} --force")).exits(0);
    assert_eq!(size(), printed);
}

#[test]
fn a_network_that_cannot_be_written_is_printed() {
    let scratch = Scratch::new();
    scratch.write("given", "0:1,1:2,2:3,0:1,1:2,0:1");
    for command in ["build --n 4", "improve given", "build --n 4 --json"] {
        let arguments = format!("network {command} --trials 8 -o out");
        let run = run_on_a_small_disk(&scratch, 4, &arguments).exits(2).says("cannot write out");
        assert_eq!(pipe("network verify - --json", run.bytes).exits(0).json()["size"], 5);
    }
    assert_eq!(files(&scratch), 1);
}

#[test]
fn no_failed_write_leaves_a_temporary_file() {
    let scratch = Scratch::new();
    fs::copy(checkout("certs/n7.cert"), scratch.path("n7")).unwrap();
    for command in ["convert n7 --format text", "network draw n7", "network emit n7 --format c"] {
        run_on_a_small_disk(&scratch, 64, &format!("{command} -o out")).exits(2).says("too large");
        assert_eq!(files(&scratch), 1, "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_search_leaves_no_temporary_file() {
    let scratch = Scratch::new();
    let has_nameless_files = rustix::fs::open(
        scratch.path(""),
        rustix::fs::OFlags::TMPFILE | rustix::fs::OFlags::RDWR,
        rustix::fs::Mode::RUSR,
    );
    let certify = scratch.command("certify --n 11 --method prune --checkpoint saved");
    let mut child = run_until(&scratch, certify, 1000);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(files(&scratch), if has_nameless_files.is_ok() { 1 } else { 2 });
}

/// The command, with SIGHUP handled in this way from its start.
fn on_hangup(mut command: Command, handling: libc::sighandler_t) -> Command {
    // Safety: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGHUP, handling);
            Ok(())
        });
    }
    command
}

#[test]
fn a_hangup_stops_cleanly() {
    let scratch = Scratch::new();
    let certify = scratch.command("certify --n 11 --method prune --checkpoint saved -o proof");
    let mut child = run_until(&scratch, on_hangup(certify, libc::SIG_DFL), 1000);
    send("HUP", child.id());
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(scratch.proven("proof") > 1);

    // Under nohup it goes on to its end.
    for (handling, limit, code) in [(libc::SIG_DFL, "1h", 3), (libc::SIG_IGN, "300ms", 0)] {
        let build = format!("network build --n 20 --time-limit {limit} -o best{code}");
        let mut build = on_hangup(scratch.command(&build), handling);
        let mut child = build.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(progress.next().unwrap().unwrap().contains("comparators, depth"));
        send("HUP", child.id());
        assert_eq!(child.wait().unwrap().code(), Some(code));
        scratch.run(&format!("network verify best{code}")).exits(0);
    }
}

#[test]
fn a_failed_write_leaves_the_earlier_certificate_whole() {
    for options in ["--method prune", "--method bound", "--format text", "--format sortnetopt"] {
        let scratch = Scratch::new();
        scratch.write("proof", "an earlier proof");
        let certify = format!("certify --n 7 {options} -o proof");
        run_on_a_small_disk(&scratch, 512, &certify).exits(2).says("cannot write proof");
        assert_eq!(scratch.read("proof"), b"an earlier proof");
        assert_eq!(files(&scratch), 1, "{options}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    Scratch::new().run("certify --n 5 -o /dev/full").exits(2).says("No space left on device");
}

#[test]
fn after_writes_fail_at_any_offset_the_same_command_finishes() {
    let mut rng = fastrand::Rng::with_seed(11);
    for (job, size, rounds) in
        [("--n 7 --method prune", 16, 16), ("--n 7 --method bound", 16, 16), ("--n 9", 25, 1)]
    {
        let certify = format!("certify {job} --threads 1 --checkpoint saved -o proof");
        let whole = Scratch::new();
        whole.run(&certify).exits(0);
        for _ in 0..rounds {
            let scratch = Scratch::new();
            let mut saves = [(); 3].map(|()| rng.u64(..journal_length(&whole) * 4 / 5));
            saves.sort_unstable();
            for (attempt, offset) in saves.into_iter().enumerate() {
                let find = format!("find {job} --threads 1 --checkpoint saved");
                let command = if rng.bool() { &find } else { &certify };
                let run = run_on_a_small_disk(&scratch, offset, command);
                // A resumed run may get by with a shorter checkpoint than a fresh one.
                if attempt == 0 || run.code != Some(0) {
                    run.exits(2).says("File too large");
                }
            }
            scratch.run(&certify).exits(0);
            assert_eq!(scratch.proven("proof"), size);

            // The checkpoint is complete, so now it is the certificate that fails.
            let finished = scratch.read("proof");
            let offset = rng.u64(..finished.len() as u64 * 4 / 5);
            run_on_a_small_disk(&scratch, offset, &certify).exits(2).says("File too large");
            assert!(scratch.read("proof") == finished);
            fs::remove_file(scratch.path("proof")).unwrap();
            scratch.run(&certify).exits(0);
            assert_eq!(scratch.proven("proof"), size);
        }
    }
}

#[test]
fn a_checkpoint_that_has_lost_a_record_of_lemmas_resumes() {
    let scratch = Scratch::new();
    scratch.run("find --n 9 --threads 1 --checkpoint saved").exits(0);
    let journal = scratch.read(JOURNAL);
    let (mut records, mut start) = (Vec::new(), 20);
    while start < journal.len() {
        let end =
            start + 8 + u32::from_le_bytes(journal[start..][..4].try_into().unwrap()) as usize;
        records.push(start..end);
        start = end;
    }
    records.retain(|record| journal[record.start + 8] == 1);
    for lost in [&records[records.len() / 2], &records[records.len() - 1]] {
        scratch.write(JOURNAL, [&journal[..lost.start], &journal[lost.end..]].concat());
        scratch.run("certify --n 9 --checkpoint saved -o proof").exits(0).says("resuming");
        assert_eq!(scratch.proven("proof"), 25);
    }
}

#[test]
fn no_report_is_written_into_a_redirected_certificate() {
    let scratch = Scratch::new();
    fs::copy(checkout("certs/n5.cert"), scratch.path("n5.cert")).unwrap();
    for command in ["certify --n 5 --method bound", "convert n5.cert --format sortnetopt"] {
        for (output, redirected) in [
            ("/dev/stdout", [true, false]),
            ("/dev/fd/1", [true, false]),
            ("/dev/stderr", [false, true]),
            ("/dev/stdout", [true, true]),
            ("-", [true, true]),
        ] {
            let file = File::create(scratch.path("proof")).unwrap();
            let [stdout, stderr] = redirected.map(|to_file| {
                if to_file { file.try_clone().unwrap().into() } else { Stdio::null() }
            });
            let mut command = scratch.command(&format!("{command} -o {output}"));
            assert!(command.stdout(stdout).stderr(stderr).status().unwrap().success());
            assert_eq!(scratch.proven("proof"), 9, "{command:?}");
        }
    }
}

#[cfg(not(feature = "mpi"))]
#[test]
fn without_mpi_only_a_lone_rank_runs() {
    for (variables, code) in [
        (&[("PMIX_RANK", "1")][..], 2),
        (&[("PMI_RANK", "3")], 2),
        (&[("PMI_RANK", "0"), ("PMI_SIZE", "2")], 2),
        (&[("PMIX_RANK", "0"), ("SLURM_STEP_NUM_TASKS", "4")], 2),
        (&[("OMPI_COMM_WORLD_SIZE", "2")], 2),
        (&[("PMIX_RANK", "0"), ("SLURM_STEP_NUM_TASKS", "1")], 0),
        (&[("SLURM_STEP_NUM_TASKS", "4")], 0),
    ] {
        let scratch = Scratch::new();
        let run = Run::of(scratch.command("certify --n 4").envs(variables.iter().copied()), &[]);
        assert_eq!(run.exits(code).stderr.contains("--features mpi"), code == 2);
        assert_eq!(scratch.path("n4.cert").exists(), code == 0);
    }
}
