//! Files that a release wrote must open in every later one. They are never regenerated.

use std::path::Path;
use std::process::Command;

fn stabcheck(arguments: &[&str]) -> (Option<i32>, String) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/format-1");
    let mut command = Command::new(env!("CARGO_BIN_EXE_stabcheck"));
    let finished = command.args(arguments).current_dir(folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&finished.stderr), "");
    (finished.status.code(), String::from_utf8(finished.stdout).unwrap())
}

#[test]
fn the_stored_fixture_keeps_its_verdicts() {
    let (status, output) = stabcheck(&["verify", "kinds.toml", "--format", "json"]);
    assert_eq!(status, Some(1));
    let verdicts = |text: &str| -> Vec<String> {
        let result: serde_json::Value = serde_json::from_str(text).unwrap();
        let claims = result["papers"][0]["claims"].as_array().unwrap().iter();
        // A later version may prove more.
        let lines = claims.map(|claim| format!("{} {}", claim["id"], claim["verdict"]));
        lines.map(|line| line.replace("unrefuted", "proved")).collect()
    };
    assert_eq!(verdicts(&output), verdicts(include_str!("format-1/result.json")));
}

#[test]
fn the_stored_certificates_are_still_valid() {
    let certified = include_str!("format-1/result.json").matches(r#""certified": true"#).count();
    let (status, output) = stabcheck(&["recheck", "result.json"]);
    assert_eq!(status, Some(0), "{output}");
    assert!(certified > 10 && output.contains(&format!("{certified} valid, 0 not")), "{output}");
}
