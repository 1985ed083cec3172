//! Bad fixtures, and what the user is told.

use stabcheck_paper::Paper;

use crate::{BASE, check_refused};

#[track_caller]
fn check_added(added: &str, parts: &[&str]) {
    check_refused(&format!("{BASE}{added}"), parts);
}

#[test]
fn an_error_has_file_line_caret_and_suggestion() {
    let error = Paper::parse("test.toml", &BASE.replace("- alpha*", "- alhpa*")).unwrap_err();
    let expected = "\
error: unknown name `alhpa`
 --> test.toml:7:22
  |
7 | x = \"r*x*(1 - x/K) - alhpa*x*y\"
  |                      ^^^^^
  |
  = help: did you mean `alpha`?";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn all_errors_come_at_once_and_only_once() {
    let text = BASE
        .replace("title", "titel")
        .replace("[\"K\", 0]", "[\"K\"]")
        .replace("r = 1, ", "")
        + "[claims.c]\nkind = 'stability'\nequilibrium = 'E2'\nis = 'stabel'\nif = ['r <', 'q > 0']\n[readings.other]\nequations.y = 'w'";
    let parts = [
        "`title`?",
        "wrong length",
        "no value for `r`",
        "`E1`?",
        "`stable`?",
        "ends here",
        "`q`",
        "reading `other`",
    ];
    check_refused(&text, &parts);
    assert_eq!(
        Paper::parse("test", &text).unwrap_err().to_string().matches("error:").count(),
        parts.len()
    );
}

#[test]
fn a_newer_format_is_the_only_error() {
    let error = Paper::parse("test", "format = 2\nnew-key = 1").unwrap_err().to_string();
    assert!(error.contains("newer") && !error.contains("new-key"), "{error}");
    check_refused(&BASE.replace("format = 1", ""), &["missing the key `format`"]);
}

#[test]
fn circles_are_named() {
    check_added("[define]\nu = 'v'\nv = 'w + 1'\nw = 'u'", &["circular", "u -> v -> w -> u"]);
    check_added("[scenarios.a]\nbase = 'b'\n[scenarios.b]\nbase = 'a'", &["a -> b -> a"]);
    check_refused(
        &(BASE.replace("[\"K\", 0]", "['y', 'u']") + "[define]\nu = 'x'"),
        &["x -> y -> x"],
    );
}

#[test]
fn values_must_be_finite_and_inside_their_domain() {
    for (value, message) in [
        ("0", "outside its domain (0, inf)"),
        ("'1/0'", "not a finite number"),
        ("'9^9^9'", "not a finite number"),
        ("'K'", "depends on `K`"),
        ("'1,000'", "`1.000` or `1000`"),
        ("true", "expected text or a number"),
    ] {
        check_refused(&BASE.replace("r = 1", &format!("r = {value}")), &[message]);
    }
    check_added("initial = [1, -1]", &["y = -1 is outside", "y = \"real\""]);
    check_added("[model.domain]\nr = '(2, 1)'\nK = '0..1'", &["is empty", "expected an interval"]);
}

#[test]
fn names_are_declared_once_and_not_reserved() {
    for (name, message) in [
        ("alpha", "duplicate name"),
        ("x", "duplicate name"),
        ("exp", "reserved"),
        ("a b", "not a valid name"),
    ] {
        check_refused(&BASE.replace("\"α\"]", &format!("\"α\", \"{name}\"]")), &[message]);
    }
    check_refused(&BASE.replace("r = 1", "r = 1, 'α' = 2"), &["given twice"]);
}

#[test]
fn keys_and_names_must_suit_the_kind() {
    for (keys, message) in [
        ("kind = 'positive', is = 'stable'", "unknown key `is` in the `positive` claim"),
        ("kind = 'exists'", "missing the key `equilibrium`"),
        ("kind = 'stabilty'", "did you mean `stability`?"),
        ("kind = 'holds', conditions = 'x > 1'", "cannot use the state `x`"),
        ("kind = 'holds', conditions = 'x_eq > 1', equilibrium = 'E1'", "cannot use `x_eq`"),
        ("kind = 'holds', conditions = 't > 1'", "cannot use the time"),
        ("kind = 'holds', conditions = []", "nothing to check"),
        ("kind = 'positive', iff = true", "needs conditions"),
        ("kind = 'positive', vary.r = '(0, 1)'", "needs a scenario"),
        ("kind = 'positive', reading = 'other'", "unknown reading"),
        ("kind = 'jacobian', value = [[1, 2], [3]]", "this row has 1, but needs 2"),
        ("kind = 'characteristic', equilibrium = 'E1', value = [1, 2, 3]", "leading 1"),
        ("kind = 'outcome', is = 'periodic', to = 'E1'", "does not suit"),
        ("kind = 'outcome', is = 'extinct', species = 'r'", "unknown state"),
        ("kind = 'count', value = -1", "whole number"),
        (
            "kind = 'r0', equilibrium = 'E1', infected = 'y', new-infections = [1, 2], value = 1",
            "has 2, but needs 1",
        ),
    ] {
        check_added(&format!("[claims]\nc = {{ {keys} }}"), &[message]);
    }
}

#[test]
fn a_reading_changes_only_what_exists() {
    check_added(
        "[readings.r]\nequations.z = '1'\nclaims.c.if = 'r > 1'",
        &["unknown state `z`", "unknown claim `c`"],
    );
    check_added("[readings.printed]", &["as written"]);
}

#[test]
fn broken_toml_says_how_to_mend_it() {
    check_added(
        "[define]\nu = \"\\alpha x\"\nv = “r”\nβ = 1\nw = r*K",
        &["single quotes", "curly", "Greek", "in quotes; commas"],
    );
    // These are valid escapes, so the first would otherwise read as r*a*c.
    check_added("[define]\nu = \"\\frac{r}{K}\"", &["`\\frac` starts an escape"]);
    check_added("[define]\nu = \"r\\times K\"", &["`\\times` starts an escape"]);
}

#[test]
fn json_errors_have_lines_too() {
    check_refused(
        "{\"format\": 1,\n\"paper\": {\"title\": \"a\", \"title\": \"b\"}}",
        &["duplicate key", ":2:"],
    );
    check_refused("{\"format\": 1,\n\"paper\": {“title”: 1}}", &["invalid JSON", "curly"]);
}

#[test]
fn terminal_controls_in_a_file_do_not_reach_the_terminal() {
    let error =
        Paper::parse("test", &format!("\"\\u001b[2J\" = 1\n{BASE}")).unwrap_err().to_string();
    assert!(error.contains("unknown key") && !error.contains('\u{1b}'));
}
