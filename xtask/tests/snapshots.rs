//! `verify` and `bless`, run on a small checkout in a temporary folder.

use std::fs;
use std::process::Command;

/// The equilibrium is sqrt(2), so the printed 1.5 is refuted: a finding, which is not drift.
const PAPER: &str = r#"format = 1
paper.title = "A square root"
model.parameters = ["a"]
model.equations.x = "a - x^2"
equilibria.root = ["+"]
scenarios.two.parameters = { a = 2 }
claims.stable = { kind = "stability", scenario = "two", equilibrium = "root", is = "stable" }
claims.place = { kind = "equilibrium", scenario = "two", equilibrium = "root", value = ["1.500"] }
"#;

struct Checkout(tempfile::TempDir);

impl Checkout {
    fn blessed() -> Self {
        let checkout = Self(tempfile::tempdir().unwrap());
        checkout.write("papers/one.toml", PAPER);
        checkout.write("papers/two.v2.toml", PAPER);
        checkout.run("bless", 0, "one: the paper has no snapshot");
        checkout
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.0.path().join(name)).unwrap();
    }

    #[track_caller]
    fn run(&self, arguments: &str, status: i32, expected: &str) {
        let finished = Command::new(env!("CARGO_BIN_EXE_xtask"))
            .args(arguments.split_whitespace())
            .env("CARGO_MANIFEST_DIR", self.0.path().join("xtask"))
            // Neither may make `verify` write a snapshot, or keep `bless` from it.
            .envs([("INSTA_UPDATE", "always"), ("CI", "true")])
            .current_dir(self.0.path().join("papers"))
            .output()
            .unwrap();
        let text = String::from_utf8([finished.stdout, finished.stderr].concat()).unwrap();
        assert_eq!(finished.status.code(), Some(status), "{text}");
        assert!(text.contains(expected), "no {expected:?} in:\n{text}");
    }
}

#[test]
fn accepted_findings_pass_and_are_reported() {
    let checkout = Checkout::blessed();
    checkout.run("verify", 0, "match");
    assert!(checkout.read("reports/index.html").contains("one.html"));
    assert!(checkout.read("reports/work-precision.html").contains("Robertson"));
    assert!(checkout.read("reports/result.json").contains("papers/one.toml"));
    let snapshot = checkout.read("snapshots/one.snap");
    assert!(snapshot.contains("1.414213") && !snapshot.contains("1.41421356237"), "{snapshot}");

    let summary = checkout.read("reports/summary.md");
    checkout.run("verify two.v2 --solver bdf", 0, "match");
    assert_eq!(checkout.read("reports/summary.md"), summary);
    checkout.run("verify ome", 2, "did you mean `one`");
}

#[test]
fn drift_fails_until_it_is_blessed() {
    let checkout = Checkout::blessed();
    let accepted = checkout.read("snapshots/one.snap");
    checkout.write("papers/one.toml", &PAPER.replace("a - x^2", "1.0001*a - x^2"));
    checkout.run("verify", 1, "numerical drift  one/stable");
    assert_eq!(checkout.read("snapshots/one.snap"), accepted);
    checkout.run("bless two.v2", 0, "Nothing had moved");
    checkout.run("verify", 1, "one/stable");
    checkout.run("bless", 0, "one/stable");
    checkout.run("verify", 0, "match");
}

#[test]
fn a_missing_stale_or_damaged_snapshot_is_drift() {
    let checkout = Checkout::blessed();
    checkout.remove("papers/two.v2.toml");
    checkout.write("papers/three.toml", PAPER);
    checkout.run("verify", 1, "two.v2: the snapshot has no paper");
    checkout.run("verify three", 1, "three: the paper has no snapshot");
    checkout.write("snapshots/one.snap", "---\n[ <<<<<<< HEAD\n---\n");
    checkout.run("verify one", 1, "snapshots/one.snap cannot be read");
    checkout.run("bless", 0, "Accepted");
    checkout.run("verify", 0, "match");
}

#[test]
fn bad_input_leaves_the_report_and_the_snapshots() {
    let checkout = Checkout::blessed();
    checkout.run("verify", 0, "match");
    let names =
        ["reports/index.html", "reports/summary.md", "reports/result.json", "snapshots/one.snap"];
    let before = names.map(|name| checkout.read(name));
    checkout.write("papers/one.toml", &PAPER.replace("1.500", "1.414"));
    checkout.write("papers/two.v2.toml", "format = 1\n[paper");
    checkout.run("verify", 2, "two.v2.toml:2");
    checkout.run("bless", 2, "left as it was");
    assert!(names.map(|name| checkout.read(name)) == before);
}

#[test]
fn a_snapshot_of_format_1_still_opens() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/stabcheck/tests/stored/format-1");
    let read = |name: &str| fs::read_to_string(format!("{stored}/{name}")).unwrap();
    let checkout = Checkout(tempfile::tempdir().unwrap());
    // A later version may find other witnesses, so the change is one that it must see.
    checkout.write("papers/kinds.toml", &read("kinds.toml").replace("value = 3", "value = 4"));
    checkout.write("snapshots/kinds.snap", &read("kinds.snap"));
    checkout.run("verify", 1, "kinds/three: reproduced -> refuted");
}
