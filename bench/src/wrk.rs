//! Runs the load generator `wrk` against a server on loopback.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::installation::output;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/load.lua");

pub struct Load {
    url: String,
    headers: Vec<String>,
    bodies: NamedTempFile,
}

#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    pub per_second: f64,
    pub p99_milliseconds: f64,
}

impl Load {
    /// Prepares a load that POSTs these bodies in rotation. An empty body sends a GET.
    pub fn new(url: String, key: Option<&str>, bodies: impl Iterator<Item = String>) -> Result<Self> {
        let authorization = key.map(|key| format!("Authorization: Bearer {key}"));
        let headers = authorization.into_iter().chain(["Content-Type: application/json".into()]).collect();
        let load = Self { url, headers, bodies: NamedTempFile::new()? };
        std::fs::write(&load.bodies, String::from_iter(bodies.map(|body| body + "\n")))?;
        Ok(load)
    }

    pub fn run(&self) -> Result<Outcome> {
        let mut wrk = Command::new("wrk");
        wrk.args(["--threads=1", "--connections=32", "--duration=4s", "--script", SCRIPT]);
        wrk.args(self.headers.iter().flat_map(|header| ["--header", header]));
        let printed = output(wrk.args([&self.url, "--"]).arg(self.bodies.path()))?;
        let figures = printed.lines().last().unwrap_or_default().split('\t').map(str::parse);
        let figures: Vec<f64> = figures.collect::<Result<_, _>>()?;
        let [per_second, p99_milliseconds, failures] =
            figures.try_into().ok().context("wrk printed no figures")?;
        ensure!(failures == 0.0, "{failures} requests to {} failed", self.url);
        Ok(Outcome { per_second, p99_milliseconds })
    }
}
