//! No stop, failed write or redirection costs a finished certificate or a checkpoint.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use crate::common::{Run, Scratch, checkout};
use crate::long_runs::{JOURNAL, journal_length};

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
        assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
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

#[test]
fn a_failed_write_leaves_the_earlier_certificate_whole() {
    for options in ["--method prune", "--method bound", "--format text", "--format sortnetopt"] {
        let scratch = Scratch::new();
        scratch.write("proof", "an earlier proof");
        let certify = format!("certify --n 7 {options} -o proof");
        run_on_a_small_disk(&scratch, 512, &certify).exits(2).says("cannot write proof");
        assert_eq!(scratch.read("proof"), b"an earlier proof");
        assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1, "{options}");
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
