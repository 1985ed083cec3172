//! Runs the scripts of `xtask/bench/`, the peers in a virtual environment of their own.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use stabcheck_batch::warn;

use crate::root;

/// What `peers.py` prints.
#[derive(Deserialize)]
pub struct Peers {
    pub reference: Vec<f64>,
    pub peers: Vec<Timing>,
}

#[derive(Deserialize)]
pub struct Timing {
    pub name: String,
    pub seconds: f64,
    pub answer: Vec<f64>,
}

/// What `measure.py` prints.
#[derive(Deserialize)]
pub struct Usage {
    pub seconds: f64,
    pub bytes: f64,
    pub status: i32,
}

pub fn peers(arguments: &[&OsStr]) -> anyhow::Result<Peers> {
    let mut command = Command::new(environment()?);
    command.envs(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"].map(|name| (name, "1")));
    json_from(command.arg("-B").arg(source("peers.py")).args(arguments))
}

/// The first argument is the file for standard output, and the rest are the command.
pub fn measure(arguments: &[&OsStr]) -> anyhow::Result<Usage> {
    json_from(Command::new("python3").arg(source("measure.py")).args(arguments))
}

pub fn source(name: &str) -> PathBuf {
    root().join("xtask/bench").join(name)
}

/// Its interpreter. It is made on first use, and updated when the requirements change.
fn environment() -> anyhow::Result<PathBuf> {
    let folder = root().join("target/bench-python");
    let (python, installed) = (folder.join("bin/python"), folder.join("installed.txt"));
    let requirements = source("requirements.txt");
    if !python.exists() || fs::read(&installed).ok() != Some(fs::read(&requirements)?) {
        warn(&format!("Installing the peers into {}", folder.display()));
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        output_of(Command::new(&python).args(["-m", "pip", "install", "-r"]).arg(&requirements))?;
        fs::copy(requirements, installed)?;
    }
    Ok(python)
}

fn json_from<T: DeserializeOwned>(command: &mut Command) -> anyhow::Result<T> {
    serde_json::from_slice(&output_of(command)?)
        .with_context(|| format!("bad output of {command:?}"))
}

fn output_of(command: &mut Command) -> anyhow::Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(output.stdout)
}
