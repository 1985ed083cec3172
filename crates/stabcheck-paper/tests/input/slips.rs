//! Slips in copying a paper or handling a file, which must not change a fixture's meaning unseen.

use stabcheck_paper::Paper;

use crate::{BASE, assert_mentions, check_not_imported, check_refused, load};

#[test]
fn a_lost_superscript_is_refused_wherever_a_number_goes() {
    check_refused(&BASE.replace("r = 1", "r = '8.3×10−7'"), &["`10^-7`"]);
    for keys in ["kind = 'value'\nformula = 'r'", "kind = 'eigenvalues'\nequilibrium = 'E1'"] {
        check_refused(&format!("{BASE}[claims.c]\n{keys}\nvalue = '8.3×10−7'"), &["`10^-7`"]);
    }
}

#[test]
fn a_parameter_that_only_claims_use_gets_a_warning() {
    let base = BASE.replace("\"α\"]", "\"α\", \"h\"]").replace("r = 1", "r = 1, h = 1");
    let warnings = |added: &str| {
        load(&format!("{base}[claims.c]\nscenario = 'one'\nequilibrium = 'E1'\n{added}")).warnings
    };
    let claim = "kind = 'exists'\nif = 'h < 1'";
    assert_mentions(&warnings(claim).concat(), &["no equation uses the parameter `h`"]);
    assert_eq!(warnings(&format!("{claim}\n[readings.r]\nequations.y = '-h*y'")), [""; 0]);
    assert_eq!(warnings("kind = 'lyapunov'\nfunction = 'x + h*y'"), [""; 0]);
}

#[test]
fn the_fixtures_in_the_repository_have_no_warnings() {
    for folder in ["docs/examples", "papers"] {
        let folder = format!("{}/../../{folder}", env!("CARGO_MANIFEST_DIR"));
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "toml") {
                assert_eq!(Paper::load(&path).unwrap().warnings, [""; 0]);
            }
        }
    }
}

#[test]
fn the_order_of_states_survives_sorted_keys() {
    let mut fixture =
        load("format = 1\npaper.title = 'T'\n[model.equations]\nS = '-S'\nI = 'S'").fixture;
    fixture.sort_all_objects();
    let model = Paper::from_json("test", &fixture).unwrap().readings.remove(0).model.unwrap();
    assert_eq!(model.state_names(), ["S", "I"]);
    assert_eq!(model.equations[0], crate::expr("-S"));
    for (list, message) in [
        ("['x']", "leaves out `y`"),
        ("['x', 'y', 'z']", "unknown state `z`"),
        ("['x', 'y', 'x']", "twice"),
    ] {
        check_refused(&BASE.replace("[model]", &format!("[model]\nstates = {list}")), &[message]);
    }
}

#[test]
fn keys_that_toml_cannot_take_are_explained() {
    for id in ["theorem-2.1", "theorem 2"] {
        let text = format!("{BASE}[claims.{id}]\nkind = 'positive'");
        let error = Paper::parse("test", &text).unwrap_err().to_string();
        assert_mentions(&error, &[&format!("[claims.\"{id}\"]")]);
        assert_eq!(error.matches("error:").count(), 1);
    }
    for key in ["x' =", "x'=", "dx/dt ="] {
        check_refused(&BASE.replace("x =", key), &["the state's name alone"]);
    }
    check_refused(&BASE.replace("\"K\", \"α\"", "\"\u{41a}\", \"α\""), &["U+041A"]);
}

#[test]
fn the_wrong_kind_of_file_points_to_the_right_command() {
    check_not_imported("model.txt", BASE, "already a fixture");
    check_not_imported("model.json", &load(BASE).fixture.to_string(), "already a fixture");
    check_refused(r#"{"format": 1, "papers": []}"#, &["result file", "stabcheck recheck"]);
}
