//! Runs `stabcheck verify` on one fixture, and collects every way in which its findings disappoint.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub struct Audit {
    pub paper: Value,
    problems: Vec<String>,
}

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Audit {
    pub fn of_file(path: &Path) -> Self {
        let output = Command::new(env!("CARGO_BIN_EXE_stabcheck"))
            .args(["verify", "--format", "json"])
            .arg(path)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(0 | 1)), "{}: {errors}", path.display());
        let mut result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let audit = Self { paper: result["papers"][0].take(), problems: Vec::new() };
        let refutes = audit.claims().iter().any(|claim| claim["verdict"] == "refuted");
        assert_eq!(output.status.code(), Some(refutes.into()));
        audit
    }

    pub fn of_text(fixture: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("fixture.toml");
        std::fs::write(&path, fixture).unwrap();
        Self::of_file(&path)
    }

    pub fn claims(&self) -> &[Value] {
        self.paper["claims"].as_array().unwrap()
    }

    pub fn claim(&self, id: &str) -> &Value {
        let found = self.claims().iter().find(|claim| claim["id"] == id);
        found.unwrap_or_else(|| panic!("there is no claim {id}"))
    }

    /// `ids` are separated by white space. "holds" stands for `proved` or `unrefuted`.
    pub fn expect(&mut self, expected: &str, ids: &str) {
        for id in ids.split_whitespace() {
            let verdict = self.claim(id)["verdict"].as_str().unwrap();
            let holds = expected == "holds" && matches!(verdict, "proved" | "unrefuted");
            let problem = format!("is {verdict}, expected {expected}");
            self.require(id, holds || verdict == expected, &problem);
        }
    }

    pub fn require(&mut self, id: &str, is_met: bool, problem: &str) {
        if !is_met {
            self.problems.push(format!("{id}: {problem}\n    {}", self.claim(id)["summary"]));
        }
    }

    pub fn finish(self) {
        assert!(self.problems.is_empty(), "\n{}", self.problems.join("\n"));
    }
}
