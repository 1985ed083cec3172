//! `stabcheck diff`.

use serde_json::{Value, json};

use crate::{Folder, Outcome, SOUND, assert_mentions};

#[track_caller]
fn diff(old: &Value, new: &Value, status: i32) -> Outcome {
    let folder = Folder::new();
    folder.write("old.json", old.to_string());
    folder.write("new.json", new.to_string());
    folder.run("diff old.json new.json", status)
}

/// One refuted theorem, with these fields replaced.
fn result(solver: &str, fields: Value) -> Value {
    let mut claim = json!({
        "id": "t1", "kind": "stability", "verdict": "refuted", "certified": true, "summary": "",
        "witness": { "parameters": { "r": "1/2" }, "state": [0.1, 0.0] },
        "numbers": measured([2.0, 0.0], 1e-6),
        "work": { "steps": 1000, "evaluations": 6000 },
    });
    claim.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    json!({ "format": 1, "solver": solver, "papers": [{ "id": "p", "claims": [claim] }] })
}

fn measured(values: [f64; 2], relative: f64) -> Value {
    json!({ "point": { "values": values, "tolerance": { "relative": relative, "absolute": 1e-9 } } })
}

#[test]
fn each_kind_of_change_has_its_own_line() {
    let old = result("auto", json!({}));
    for (fields, line) in [
        (json!({ "verdict": "unrefuted" }), "changed verdict  p/t1: refuted -> unrefuted"),
        (json!({ "id": "t2" }), "changed claims   p/t1: the claim was removed"),
        (json!({ "id": "t2" }), "changed claims   p/t2: the claim was added"),
        (json!({ "certified": false }), "certificate      p/t1: lost"),
        (json!({ "numbers": measured([2.000_003, 0.0], 1e-6) }), "p/t1: point[0] 2 -> 2.000003"),
        (json!({ "numbers": measured([2.0, 2e-9], 1e-6) }), "numerical drift  p/t1: point[1]"),
        (json!({ "numbers": measured([2.1, 0.0], 0.5) }), "point[0] 2 -> 2.1"),
        (json!({ "numbers": {} }), "point (2, 0) -> none"),
        (json!({ "witness": { "parameters": { "r": "3" } } }), "witness r 1/2 -> 3"),
        (
            json!({ "witness": { "parameters": { "r": "1/2" }, "state": [0.2, 0.0] } }),
            "witness state[0] 0.1 -> 0.2",
        ),
        (
            json!({ "work": { "steps": 1000, "evaluations": 9000 } }),
            "more work        p/t1: evaluations 6000 -> 9000",
        ),
    ] {
        assert_mentions(&diff(&old, &result("auto", fields), 1).output, &[line]);
    }
}

#[test]
fn what_may_differ_is_no_change() {
    let old = result("auto", json!({}));
    for (solver, fields) in [
        ("auto", json!({ "summary": "Other words.", "a-later-key": 1 })),
        ("auto", json!({ "numbers": measured([2.000_001, -5e-10], 1e-6) })),
        ("auto", json!({ "work": { "steps": 1100, "evaluations": 3000 } })),
        ("bdf", json!({ "work": { "steps": 90000, "evaluations": 90000 } })),
        ("bdf", json!({ "witness": { "parameters": { "r": "3" } } })),
    ] {
        diff(&old, &result(solver, fields), 0);
    }
}

#[test]
fn a_result_with_only_the_required_keys_compares_with_a_full_one() {
    let full = Folder::new().run("verify flawed.toml --format json", 1).json();
    let claims = full["papers"][0]["claims"].as_array().unwrap().iter().map(|claim| {
        let keys = ["id", "kind", "verdict", "certified", "summary"];
        Value::from_iter(keys.map(|key| (key, claim[key].clone())))
    });
    let mut bare =
        json!({ "format": 1, "papers": [{ "id": "flawed", "claims": Value::from_iter(claims) }] });
    diff(&bare, &full, 0);
    diff(&full, &bare, 0);
    bare["papers"][0]["claims"][2]["verdict"] = "proved".into();
    assert_mentions(&diff(&bare, &full, 1).output, &["flawed/dies-out: proved -> refuted"]);
}

#[test]
fn real_runs_differ_only_where_the_model_or_the_accuracy_does() {
    let folder = Folder::new();
    let run = |flags| folder.run(&format!("verify sound.toml --format json {flags}"), 0).json();
    let accepted = run("");
    for flags in ["--seed 9", "--solver dopri5", "--solver dop853", "--solver bdf"] {
        diff(&accepted, &run(flags), 0);
    }
    let loose = diff(&accepted, &run("--solver bdf --rtol 1e-4"), 1);
    assert_mentions(&loose.output, &["numerical drift  sound/midway"]);
    folder.write("sound.toml", SOUND.replace("r*x*", "1.0001*r*x*"));
    assert_mentions(&diff(&accepted, &run(""), 1).output, &["numerical drift  sound/midway"]);
}

#[test]
fn a_result_saved_as_utf_16_opens() {
    let folder = Folder::new();
    let text = result("auto", json!({})).to_string();
    let wide: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("narrow.json", text);
    folder.write("wide.json", wide);
    folder.run("diff narrow.json wide.json", 0);
}

#[test]
fn what_is_not_a_result_is_bad_input() {
    let good = result("auto", json!({}));
    let twice = json!({ "format": 1, "papers": [good["papers"][0], good["papers"][0]] });
    for (bad, part) in [
        (json!({ "format": 2, "audits": [] }), "format 2"),
        (json!({ "format": 1 }), "papers"),
        (json!("text"), "not the output of"),
        (result("auto", json!({ "verdict": "fine" })), "fine"),
        (twice, "two papers"),
    ] {
        assert_mentions(&diff(&good, &bad, 2).errors, &["new.json", part]);
    }
    assert_mentions(&Folder::new().run("diff a.json b.json", 2).errors, &["cannot read a.json"]);
}
