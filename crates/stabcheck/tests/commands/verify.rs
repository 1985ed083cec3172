//! `stabcheck verify` on good input.

use std::process::Stdio;

use crate::{Folder, Outcome, SOUND, assert_mentions, ids};

#[test]
fn the_exit_status_says_whether_anything_is_refuted() {
    let folder = Folder::new();
    folder.run("verify sound.toml", 0);
    for format in ["text", "markdown", "json", "junit"] {
        let outcome = folder.run(&format!("verify flawed.toml --format {format}"), 1);
        assert_mentions(&outcome.output, &["dies", "refuted"]);
        assert!(!outcome.output.contains('\x1b'), "colour in a pipe");
        assert_eq!(outcome.errors, "", "no progress bar in a pipe");
    }
}

#[test]
fn json_has_the_keys_of_the_contract() {
    let result = Folder::new().run("verify flawed.toml --format json", 1).json();
    assert_eq!(result["format"], 1);
    assert_eq!(ids(&result["papers"]), ["flawed"]);
    let claims = &result["papers"][0]["claims"];
    assert_eq!(ids(claims), ["settles", "midway", "dies-out"]);
    assert_eq!(claims[2]["kind"], "stability");
    assert_eq!(claims[2]["verdict"], "refuted");
    assert_eq!(claims[2]["certified"], true);
    assert!(claims[2]["summary"].is_string());
    assert!(claims[2]["witness"]["parameters"]["r"].is_string());
    assert_eq!(claims[2]["witness"]["state"][0], 0.0);
}

#[test]
fn junit_has_one_failure_for_the_false_claim() {
    let xml = Folder::new().run("verify . --format junit", 1).output;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let count = |name| document.descendants().filter(|node| node.has_tag_name(name)).count();
    assert_eq!((count("testcase"), count("failure")), (5, 1));
}

#[test]
fn folders_are_searched_in_depth_and_in_order_of_name() {
    let folder = Folder::new();
    for name in ["all/c.toml", "all/b/z.TOML", "all/a.toml", "all/.hidden/h.toml", "all/notes.txt"]
    {
        folder.write(name, SOUND);
    }
    let outcome = folder.run("verify sound.toml all ./all/a.toml all/b --format json", 0);
    assert_eq!(ids(&outcome.json()["papers"]), ["sound", "a", "z", "c"]);
}

#[test]
fn an_earlier_result_in_the_folder_is_not_taken_for_a_fixture() {
    let folder = Folder::new();
    folder.write("earlier.json", folder.run("verify sound.toml --format json", 0).output);
    folder.write("redirected.json", "");
    folder.write("Cargo.toml", "[package]");
    let outcome = folder.run("verify . --format json", 1);
    assert_eq!(ids(&outcome.json()["papers"]), ["flawed", "sound"]);
    assert_mentions(&outcome.errors, &["earlier.json is not a fixture"]);
}

#[cfg(unix)]
#[test]
fn a_link_back_to_a_folder_is_followed_once() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(folder.path(""), folder.path("again")).unwrap();
    assert_eq!(ids(&folder.run("verify . --format json", 1).json()["papers"]), ["flawed", "sound"]);
}

#[test]
fn one_claim_alone_gets_the_finding_that_it_gets_among_all() {
    let folder = Folder::new();
    let all = folder.run("verify . --format json", 1).json();
    let one = folder.run("verify . --format json --claim dies-out", 1).json();
    assert_eq!(ids(&one["papers"]), ["flawed"]);
    assert_eq!(ids(&one["papers"][0]["claims"]), ["dies-out"]);
    for key in ["verdict", "summary", "witness"] {
        assert_eq!(one["papers"][0]["claims"][0][key], all["papers"][0]["claims"][2][key]);
    }
    folder.run("verify flawed.toml --claim settles --claim midway", 0);
}

#[test]
fn neither_threads_nor_a_report_change_a_byte() {
    let folder = Folder::new();
    let on_threads = |count| {
        let mut command = folder.command("verify . --format json --seed 5");
        Outcome::of(command.env("RAYON_NUM_THREADS", count), 1).output
    };
    let alone = on_threads("1");
    assert_eq!(alone, on_threads("5"));
    assert_eq!(alone, folder.run("verify . --format json --seed 5 --report out/html", 1).output);
    assert_mentions(&folder.read("out/html/index.html"), &["flawed.html", "sound.html"]);
    assert_mentions(&folder.read("out/html/flawed.html"), &["dies-out"]);
}

#[test]
fn the_flags_reach_the_solver() {
    let folder = Folder::new();
    let run = |flags| folder.run(&format!("verify sound.toml --format json {flags}"), 0).json();
    let loose = run("--solver bdf --rtol 1e-6 --atol 1e-7 --seed 3");
    let tight = run("--solver bdf");
    assert_eq!(loose["solver"], "bdf");
    assert_eq!([&loose["rtol"], &loose["atol"], &loose["seed"]], [1e-6, 1e-7, 3.0]);
    let [loose, tight] = [loose, tight]
        .map(|result| result["papers"][0]["claims"][1]["work"]["steps"].as_u64().unwrap());
    assert!(loose < tight, "{loose} steps, against {tight}");
}

#[test]
fn warnings_stay_out_of_the_output() {
    let folder = Folder::new();
    folder.write("spare.toml", format!("{SOUND}[define]\nleftover = \"2*r\"\n"));
    let outcome = folder.run("verify spare.toml --format json", 0);
    assert_eq!(ids(&outcome.json()["papers"]), ["spare"]);
    assert_mentions(&outcome.errors, &["warning", "leftover"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for (arguments, status) in [
        ("verify flawed.toml", 1),
        ("verify sound.toml --format json", 0),
        ("simulate sound.toml --scenario slow --to 1 --steps 10000", 0),
        ("explore sound.toml", 0),
        ("completions bash", 0),
        ("schema", 0),
        ("new", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::of(folder.command(arguments).stdout(Stdio::from(writer)), status);
        assert_eq!(outcome.errors, "", "{arguments}");
    }
}
