//! `stabcheck verify` on bad input: exit status 2, a clear message, and nothing lost.

use crate::{Folder, SOUND, assert_mentions, ids};

#[test]
fn each_mistake_is_named() {
    let folder = Folder::new();
    folder.write("bare/notes.txt", "");
    folder.write("other/sound.toml", SOUND);
    for (arguments, parts) in [
        ("absent.toml", &["absent.toml"][..]),
        ("bare", &["bare", "no fixture"]),
        ("sound.toml other", &["sound.toml and other", "same id `sound`"]),
        ("sound.toml --claim setles", &["no claim `setles`", "`settles`"]),
        ("sound.toml --solver euler", &["euler", "dopri5"]),
        ("sound.toml --format pdf", &["pdf", "junit"]),
        ("sound.toml --rtol 0", &["--rtol", "1e-15"]),
        ("sound.toml --rtol -1e-6", &["--rtol", "1e-15"]),
        ("sound.toml --rtol NaN", &["--rtol", "1e-15"]),
        ("sound.toml --rtol 1", &["--rtol", "less than 1"]),
        ("sound.toml --atol inf", &["--atol", "finite"]),
        ("sound.toml --atol tight", &["--atol", "a number"]),
        ("sound.toml --report flawed.toml", &["flawed.toml"]),
    ] {
        assert_mentions(&folder.run(&format!("verify {arguments}"), 2).errors, parts);
    }
}

#[test]
fn the_other_files_are_still_audited() {
    let folder = Folder::new();
    folder.write("broken.toml", SOUND.replace("x/K", "x/Q"));
    folder.write("cut-short.json", "{ \"format\": 1,");
    let outcome = folder.run("verify . --format json", 2);
    assert_eq!(ids(&outcome.json()["papers"]), ["flawed", "sound"]);
    assert_mentions(&outcome.errors, &["broken.toml:7", "^", "cut-short.json"]);
}

#[test]
fn an_earlier_report_stays_as_it_was() {
    let folder = Folder::new();
    folder.run("verify . --report out", 1);
    let pages =
        || ["index", "sound", "flawed"].map(|page| folder.read(&format!("out/{page}.html")));
    let before = pages();
    folder.write("sound.toml", SOUND.replace("Logistic growth", "A new title"));
    folder.write("flawed.toml", "format = ");
    assert_mentions(&folder.run("verify . --report out", 2).errors, &["no report"]);
    assert!(pages() == before);
}
