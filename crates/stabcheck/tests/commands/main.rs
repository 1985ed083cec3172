//! Runs the real binary in temporary folders.

mod bad_input;
mod diff;
mod library;
mod tutorial;
mod verify;
mod watch;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// x' = r x (1 - x/K) has the eigenvalues r at 0 and -r at K. From 0.1, x(4) = 1/(1 + 9 exp(-2)).
const SOUND: &str = r#"format = 1
[paper]
title = "Logistic growth"
[model]
parameters = ["r", "K"]
[model.equations]
x = "r*x*(1 - x/K)"
[equilibria]
empty = ["0"]
full = ["K"]
[scenarios.slow]
parameters = { r = 0.5, K = 1 }
initial = [0.1]
[claims.settles]
kind = "stability"
equilibrium = "full"
is = "stable"
[claims.midway]
kind = "state"
scenario = "slow"
time = 4
value = ["0.451"]
"#;

const FALSE_CLAIM: &str = r#"[claims.dies-out]
kind = "stability"
equilibrium = "empty"
is = "stable"
"#;

struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Outcome {
    status: i32,
    output: String,
    errors: String,
}

impl Folder {
    /// With `sound.toml`, and `flawed.toml`, which has one false claim more.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("sound.toml", SOUND);
        folder.write("flawed.toml", format!("{SOUND}{FALSE_CLAIM}"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stabcheck"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> Outcome {
        Outcome::of(&mut self.command(arguments), status)
    }
}

impl Outcome {
    #[track_caller]
    fn of(command: &mut Command, status: i32) -> Self {
        let finished = command.output().unwrap();
        let outcome = Self {
            status: finished.status.code().unwrap(),
            output: String::from_utf8(finished.stdout).unwrap(),
            errors: String::from_utf8(finished.stderr).unwrap(),
        };
        assert_eq!(outcome.status, status, "{}{}", outcome.output, outcome.errors);
        outcome
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.output).unwrap()
    }
}

fn ids(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item["id"].as_str().unwrap()).collect()
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn completions_name_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::new().run(&format!("completions {shell}"), 0).output;
        assert_mentions(&script, &["recheck", "rtol"]);
    }
}
