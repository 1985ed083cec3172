//! Time and memory of the real command, on all cores: the papers, many files and many states.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use stabcheck_audit::findings::Findings;
use stabcheck_batch::read_result;

use super::python::{self, Usage};
use super::{duration, table};
use crate::{cargo, root};

pub fn papers() -> anyhow::Result<String> {
    let command = Stabcheck::build()?;
    let (papers, report) = (root().join("papers"), command.path("report"));
    let mut rows = Vec::new();
    for (name, arguments) in [
        ("verdicts", &[papers.as_os_str()][..]),
        (
            "verdicts and HTML report",
            &[papers.as_os_str(), "--report".as_ref(), report.as_os_str()],
        ),
    ] {
        let mut best = command.verify(arguments)?;
        for _ in 0..2 {
            let again = command.verify(arguments)?;
            if again.0.seconds < best.0.seconds {
                best = again;
            }
        }
        let (usage, findings) = best;
        rows.push([name.into(), claims(&findings), duration(usage.seconds), memory(&usage)]);
    }
    Ok(table("The papers", ["Work", "Claims", "Time", "Memory"], &rows))
}

pub fn many_fixtures() -> anyhow::Result<String> {
    let command = Stabcheck::build()?;
    let mut rows = Vec::new();
    for count in [125, 250, 500, 1000] {
        let folder = command.path(&count.to_string());
        fs::create_dir(&folder)?;
        let text = fs::read_to_string(python::source("many.toml"))?;
        for index in 0..count {
            // No two are alike, so nothing can be shared between them.
            let capacity = format!("K = {}", f64::from(1500 + index) / 1000.0);
            fs::write(folder.join(format!("{index:04}.toml")), text.replace("K = 2", &capacity))?;
        }
        let (usage, findings) = command.verify(&[folder.as_os_str()])?;
        let (all, each) = (duration(usage.seconds), duration(usage.seconds / f64::from(count)));
        rows.push([count.to_string(), claims(&findings), all, each, memory(&usage)]);
    }
    Ok(table("Many fixtures in one call", ["Fixtures", "Claims", "Time", "Each", "Memory"], &rows))
}

pub fn chains() -> anyhow::Result<String> {
    let command = Stabcheck::build()?;
    let file = command.path("chain.toml");
    let mut rows = Vec::new();
    for states in [3, 6, 9, 12, 20, 30] {
        let cell = |saturating, claim: &str| {
            fs::write(&file, chain(states, saturating))?;
            let (usage, findings) =
                command.verify(&[file.as_os_str(), "--claim".as_ref(), claim.as_ref()])?;
            let verdict = findings.papers[0].claims[0].judgement.verdict;
            anyhow::Ok(format!("{}, {verdict}", duration(usage.seconds)))
        };
        rows.push([
            states.to_string(),
            cell(false, "interior")?,
            cell(true, "interior")?,
            cell(false, "invaded")?,
            cell(false, "count")?,
        ]);
    }
    let header = [
        "States",
        "Interior point is stable",
        "The same, Holling II",
        "Theorem on a boundary point",
        "Count of all equilibria",
    ];
    Ok(table("Food chains", header, &rows))
}

/// Each species limits itself and eats the one before it. (1, ..., 1) is a stable equilibrium,
/// and with linear feeding each of the 2^n faces has exactly one.
fn chain(states: u32, saturating: bool) -> String {
    let divisor = |prey| if saturating { format!("*2/(1 + x{prey})") } else { String::new() };
    let equation = |k: u32| {
        let gain = if k > 1 { format!("a*x{}{}", k - 1, divisor(k - 1)) } else { "a".into() };
        let loss = if k < states { format!("a*x{}{}", k + 1, divisor(k)) } else { "a".into() };
        format!("x{k} = \"x{k}*(r - x{k} + {gain} - {loss})\"\n")
    };
    let equations: String = (1..=states).map(equation).collect();
    let (plus, zeros) =
        (r#", "+""#.repeat(states as usize - 1), r#", "0""#.repeat(states as usize - 1));
    format!(
        r#"format = 1
paper.title = "A food chain"
equilibria.interior = ["+"{plus}]
equilibria.first = ["r + a"{zeros}]
scenarios.weak.parameters = {{ r = 1, a = 0.25 }}
claims.interior = {{ kind = "stability", scenario = "weak", equilibrium = "interior", is = "stable" }}
claims.invaded = {{ kind = "stability", equilibrium = "first", is = "unstable" }}
claims.count = {{ kind = "count", scenario = "weak", value = {count} }}
[model]
parameters = ["r", "a"]
[model.equations]
{equations}"#,
        count = 1u64 << states,
    )
}

/// The built command, with a folder for its input and output.
struct Stabcheck {
    binary: PathBuf,
    folder: tempfile::TempDir,
}

impl Stabcheck {
    fn build() -> anyhow::Result<Self> {
        let build = ["build", "--quiet", "--release", "--workspace", "--bin", "stabcheck"];
        ensure!(cargo().args(build).status()?.success(), "cannot build stabcheck");
        let binary = std::env::current_exe()?.with_file_name("stabcheck");
        Ok(Self { binary, folder: tempfile::tempdir()? })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn verify(&self, arguments: &[&OsStr]) -> anyhow::Result<(Usage, Findings)> {
        let result = self.path("result.json");
        let command = [&result, &self.binary, Path::new("verify"), Path::new("--format=json")];
        let usage = python::measure(&[&command.map(Path::as_os_str), arguments].concat())?;
        ensure!(matches!(usage.status, 0 | 1), "stabcheck ended with status {}", usage.status);
        Ok((usage, read_result(&result)?))
    }
}

fn claims(findings: &Findings) -> String {
    findings.papers.iter().map(|paper| paper.claims.len()).sum::<usize>().to_string()
}

fn memory(usage: &Usage) -> String {
    format!("{:.0} MB", usage.bytes / 1e6)
}
