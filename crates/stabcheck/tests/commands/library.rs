//! The library's front door, as another project would use it.

use stabcheck::{Fixture, Options, Verdict};

use crate::{FALSE_CLAIM, Folder, SOUND, assert_mentions};

#[test]
fn the_library_gives_what_the_command_prints() {
    let folder = Folder::new();
    let path = folder.path("flawed.toml");
    let options =
        Options::default().seed(4).tolerances(1e-8, 1e-11).unwrap().solver("bdf").unwrap();
    let audit = Fixture::load(&path).unwrap().audit_with(&options);
    let mut command = folder.command("verify --seed 4 --solver bdf --rtol 1e-8 --atol 1e-11");
    assert_eq!(audit.to_string(), crate::Outcome::of(command.arg(&path), 1).output);
    assert_eq!(audit.to_json(), crate::Outcome::of(command.args(["--format", "json"]), 1).output);

    let verdicts: Vec<_> = audit.claims().map(|claim| claim.verdict()).collect();
    assert_eq!(verdicts, [Verdict::Proved, Verdict::Reproduced, Verdict::Refuted]);
    assert!(audit.claim("dies-out").unwrap().is_certified());
    assert!(audit.claim("absent").is_none());
}

#[test]
#[should_panic(expected = "dies-out is refuted")]
fn a_false_claim_fails_the_assertion() {
    Fixture::parse("flawed", &format!("{SOUND}{FALSE_CLAIM}")).unwrap().audit().assert_holds();
}

#[test]
#[should_panic(expected = "has no claims")]
fn a_fixture_without_claims_fails_the_assertion() {
    let model = SOUND.split("[claims").next().unwrap();
    Fixture::parse("bare", model).unwrap().audit().assert_holds();
}

#[test]
fn bad_input_is_an_error_with_its_cause() {
    let error = Fixture::parse("draft", &SOUND.replace("x/K", "x/Q")).unwrap_err();
    assert_mentions(&format!("{error:?}"), &["draft", "Q", "^"]);
    assert_mentions(&Options::default().solver("dopri").unwrap_err().to_string(), &["`dopri5`"]);
    assert!(Options::default().tolerances(0.0, 1e-9).is_err());
    assert!(Options::default().tolerances(1e-9, f64::NAN).is_err());
}
