//! Certificates that are huge, or would explode: each limit refuses by its name, with exit code 2.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};

use crate::check::{fixture, text_log, zstd};
use crate::common::{Scratch, pipe};

/// A log that claims much and removes nothing.
fn unpruned(channels: u32) -> String {
    let levels: String = (1..60).map(|level| format!("level {level}\n")).collect();
    format!("snsearch witness-log 1\nchannels {channels}\nclaim optimal 59\n{levels}")
}

/// The start of a file in sortnetopt's format whose steps have these offsets and lengths.
fn table(count: u32, entries: impl IntoIterator<Item = (u64, usize)>) -> Vec<u8> {
    let mut bytes = count.to_le_bytes().to_vec();
    for (offset, length) in entries {
        bytes.extend(offset.to_le_bytes().into_iter().chain((length as u32).to_le_bytes()));
    }
    bytes
}

/// The bytes of each step of the fixture in sortnetopt's format.
fn steps() -> Vec<Vec<u8>> {
    let file = fixture("sortnetopt.bin");
    let number = |at: usize| u32::from_le_bytes(file[at..][..4].try_into().unwrap()) as usize;
    (0..number(0)).map(|k| file[number(4 + 12 * k)..][..number(12 + 12 * k)].to_vec()).collect()
}

#[test]
fn a_log_that_would_explode_is_refused() {
    pipe("check -", unpruned(16)).exits(2).says("level 3").says("growth limit");
    pipe("convert - --format native -o out", unpruned(16)).exits(2).says("growth limit");
    pipe("check - --memory 14M", unpruned(9)).exits(2).says("memory limit of 14 MiB (--memory)");
    pipe("check -", unpruned(17)).exits(2).says("17 channels: the limit is 1 to 16");
    let long = text_log().replace("level 2\n", &format!("level 2\n#{}\n", "-".repeat(1 << 20)));
    pipe("check -", long).exits(2).says("line 11: it passes the line limit of 1 MiB");
}

#[test]
fn an_archive_that_would_explode_is_refused() {
    let comments = zstd(format!("#{}\n", " ".repeat(1022)).repeat(8 << 10).as_bytes());
    let log = [zstd(text_log().as_bytes()), comments.repeat(1000)].concat();
    pipe("check -", log).exits(2).says("expansion limit of 250 to 1");

    let entries = zstd(&table(0, [(1 << 40, 4)])[4..].repeat(1 << 20));
    let derivation = [zstd(&table(1 << 28, [])), entries.repeat(256)].concat();
    pipe("check - --memory 8G", derivation).exits(2).says("expansion limit of 2000 to 1");
}

#[test]
fn a_size_in_a_file_is_refused_before_it_is_allocated() {
    let start = &zstd::decode_all(&fixture("native-1-log.cert")[..]).unwrap()[..10];
    let record = |length: u32| [start, &length.to_le_bytes()].concat();
    pipe("check -", record(u32::MAX)).exits(2).says("record limit of 64 MiB");
    pipe("check - --memory 64M", record(60 << 20)).exits(2).says("--memory");
    let huge = table(u32::MAX, [(1 << 40, 4)]);
    pipe("check - --memory 1G", huge).exits(2).says("4294967295 steps").says("--memory");
    pipe("check -", table(1, [(1 << 40, 4)])).exits(2).says("gap limit of 8 GiB");
}

#[test]
fn the_steps_of_a_derivation_are_held_to_the_memory_limit() {
    let (scratch, steps) = (Scratch::new(), steps());
    // In a plain file, any number of steps may share their bytes.
    // This count has the bytes of gzip's magic number.
    let count = 559_903;
    let entries = (0..count).map(|_| (4 + 12 * u64::from(count), steps[0].len()));
    scratch.write("many", [table(count, entries), steps[0].clone()].concat());
    scratch.run("check many --memory 48M").exits(0).prints("559,903 steps");
    scratch.run("check many --memory 24M").exits(2).says("the steps so far").says("--memory");
    scratch.pipe("check -", scratch.read("many")).exits(2).says("only a plain file allows");
}

#[test]
fn steps_may_be_stored_in_any_order() {
    let (scratch, steps) = (Scratch::new(), steps());
    let mut offset = fixture("sortnetopt.bin").len();
    let entries = steps.iter().map(|step| {
        offset -= step.len();
        (offset as u64, step.len())
    });
    let mut file = table(steps.len() as u32, entries);
    file.extend(steps.iter().rev().flatten());
    scratch.write("reversed", &file);
    scratch.pipe("check reversed -", file).exits(0).prints("standard input: S(5) >= 9");
}

#[test]
fn offsets_pass_two_to_the_31() {
    const GAP: usize = 16 << 20;
    let (scratch, steps) = (Scratch::new(), steps());
    // The first step follows the table, and the others follow a gap of this many times 16 MiB.
    for (name, gaps) in [("plain-2g", 128), ("plain-4g", 256), ("packed", 128)] {
        let (gap, mut offset) = ((gaps * GAP) as u64, 4 + 12 * steps.len() as u64);
        let entries = steps.iter().enumerate().map(|(number, step)| {
            offset += step.len() as u64 + if number == 1 { gap } else { 0 };
            (offset - step.len() as u64, step.len())
        });
        let head = [table(steps.len() as u32, entries), steps[0].clone()].concat();
        let tail = steps[1..].concat();
        if name == "packed" {
            let zeros = zstd(&vec![0; GAP]).repeat(gaps);
            scratch.write(name, [zstd(&head), zeros, zstd(&tail)].concat());
        } else {
            let mut sparse = File::create(scratch.path(name)).unwrap();
            sparse.write_all(&head).unwrap();
            sparse.seek(SeekFrom::Current(gap as i64)).unwrap();
            sparse.write_all(&tail).unwrap();
        }
        scratch.run(&format!("check {name} --memory 64M")).exits(0).prints("S(5) >= 9");
    }
}
