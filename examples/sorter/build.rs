//! Finds the smallest network for seven values, checks the proof, and writes it out as Rust.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use snsearch::emit::{Format, Options};
use snsearch::{Check, Problem, Search};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let certificate = out.join("n7.cert");
    Search::new(Problem::sorting(7)).certify(&certificate)?;

    let proof = Check::new().file(&certificate)?;
    let network = proof.network().ok_or("the certificate has no network")?;
    let code = network.emit(proof.problem(), &Options::new(Format::Rust))?;
    fs::write(out.join("sort7.rs"), code.text)?;

    println!("cargo::rustc-env=PROVEN={proof}");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
