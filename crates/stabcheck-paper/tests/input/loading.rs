//! What valid fixtures mean.

use stabcheck_formula::{Rational, number};
use stabcheck_paper::{Claim, Kind, Paper, Quantity, StabilityType, TEMPLATE};

use crate::{BASE, assert_mentions, expr, load};

fn claim(keys: &str) -> Claim {
    load(&format!("{BASE}[claims.c]\n{keys}")).readings.remove(0).claims.remove(0)
}

fn exact(text: &str) -> Rational {
    expr(text).folded().as_number().unwrap().clone()
}

#[test]
fn the_examples_and_the_template_load() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "toml") {
            assert!(!load(&std::fs::read_to_string(path).unwrap()).readings[0].claims.is_empty());
        }
    }
    assert_eq!(load(TEMPLATE).warnings, [""; 0]);
}

#[test]
fn printed_numbers_keep_their_last_digit() {
    let cases = [
        ("0.1550", "0.155", "0.0001"),
        ("\"0.1550\"", "0.155", "0.0001"),
        ("1_000.50", "1000.5", "0.01"),
        ("\"0,5333\"", "0.5333", "0.0001"),
        ("\"−8.3×10^-7\"", "-8.3e-7", "1e-8"),
        ("\"8.3 x 10⁻⁷\"", "8.3e-7", "1e-8"),
        (r"'8{,}30 \times 10^{-7}'", "8.3e-7", "1e-9"),
        ("\"2.47368E+01\"", "24.7368", "0.0001"),
        ("3e7", "3e7", "1e7"),
        ("12", "12", "0"),
        ("\"-1/3\"", "-1/3", "0"),
    ];
    for (written, value, unit) in cases {
        let kind = claim(&format!("kind = 'value'\nformula = 'r'\nvalue = {written}")).kind;
        let Kind::Value { value: Quantity::Printed(printed), .. } = kind else {
            panic!("{written}")
        };
        assert_eq!((printed.value, printed.unit), (exact(value), exact(unit)), "{written}");
    }
}

#[test]
fn json_keeps_digits_too() {
    let paper = load(
        r#"{"format": 1, "paper": {"title": "T", "authors": "A and B", "year": 2020},
        "claims": {"c": {"kind": "value", "given": {"a": 0.10}, "formula": "a", "value": 0.1}}}"#,
    );
    assert_eq!(number::exact_text(&paper.readings[0].claims[0].given["a"].unit), "0.01");
    assert_eq!(paper.citation.authors, ["A and B"]);
    assert_eq!(paper.citation.year.as_deref(), Some("2020"));
}

#[test]
fn eigenvalues_are_numbers_or_formulas() {
    let cases: [(&str, &[&str]); 7] = [
        ("\"-0.107 ± 2.667i\"", &["-0.107+2.667i", "-0.107-2.667i"]),
        ("[\"1e-3-2.5e-2i\", \"?\"]", &["1e-3-2.5e-2i"]),
        ("\"±0,50i\"", &["0.50i", "-0.50i"]),
        ("\"-1 + i*0.5\"", &["-1+0.5i"]),
        ("\"±i sqrt(r)\"", &["sqrt(-1)*sqrt(r)", "-sqrt(-1)*sqrt(r)"]),
        ("\"(r ± sqrt(K))/2\"", &["(r + sqrt(K))/2", "(r - sqrt(K))/2"]),
        ("[\"-r\", -1]", &["-r", "-1"]),
    ];
    for (written, expected) in cases {
        let kind =
            claim(&format!("kind = 'eigenvalues'\nequilibrium = 'E₁'\nvalue = {written}")).kind;
        let Kind::Eigenvalues { value } = kind else { panic!() };
        assert_eq!(value.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_declared_i_is_not_imaginary_in_a_formula() {
    let text = "format = 1\npaper.title = 'T'\nmodel.equations = { s = '-s', i = '-i' }\nequilibria.E = [0, 0]
        claims.c = { kind = 'eigenvalues', equilibrium = 'E', value = ['1 - 2*i', '0.5+1.5i'] }";
    assert_eq!(load(text).readings[0].claims[0].formulas(), [expr("1 - 2*i")]);
}

#[test]
fn keywords_ignore_case_and_spiral_means_focus() {
    let kind = claim("Kind = 'Stability'\nequilibrium = 'E1'\nis = 'Stable Spiral'").kind;
    assert_eq!(kind, Kind::Stability { is: StabilityType::StableFocus });
}

#[test]
fn names_come_out_as_declared() {
    let paper = load(
        r#"format = 1
        paper.title = "T"
        model.parameters = ["m_1", "β₂", "k1", "k_1"]
        model.equations = { S_h = 'm₁Sₕ + \beta_2 S_{h} + k1 - k_1' }
        scenarios.s.parameters = { m1 = 1, beta_2 = 2, k1 = 3, k_1 = 4 }"#,
    );
    let model = paper.readings[0].model.as_ref().unwrap();
    assert_eq!(model.equations, [expr("m_1*S_h + beta2*S_h + k1 - k_1")]);
    assert!(paper.readings[0].scenarios["s"].parameters.keys().eq(model.parameter_names()));
}

#[test]
fn bases_and_definitions_come_in_any_order() {
    let paper = load(&format!(
        "{BASE}[scenarios.three]\nbase = 'two'\nparameters.r = '1/year'
        [scenarios.two]\nbase = 'one'\ninitial = [1, '0,5']\n[define]\nyear = '52*week'\nweek = 7"
    ));
    let scenario = &paper.readings[0].scenarios["three"];
    assert_eq!(scenario.parameters["r"].to_string(), "1/364");
    assert_eq!(scenario.parameters["K"], expr("2.5"));
    assert_eq!(scenario.initial, Some(vec![expr("1"), expr("0.5")]));
    assert!(paper.readings[0].definitions.keys().eq(["week", "year"]));
}

#[test]
fn a_reading_replaces_single_entries() {
    let paper = load(&format!(
        "{BASE}
        [claims.a]\nkind = 'stability'\nequilibrium = 'E1'\nis = 'stable'\nif = 'alpha*K < 1'
        [claims.b]\nkind = 'statement'\nmissing = 'all'\nsource = 'Table 1'
        [readings.other]\nwhy = 'A misprint.'\nequations.y = '-y'\nscenarios.one.parameters.'α' = 3
        claims.a.if = 'K < 1'\nclaims.b.kind = 'positive'"
    ));
    let [printed, other] = &paper.readings[..] else { panic!() };
    let equations = |reading: &stabcheck_paper::Reading| reading.model.clone().unwrap().equations;
    assert_eq!(equations(other), [equations(printed)[0].clone(), expr("-y")]);
    assert!(other.scenarios["one"].parameters.values().eq(&["1", "2.5", "3"].map(expr)));
    assert_eq!(
        (&other.claims[0].kind, other.claims[0].hypotheses[0].text.as_str()),
        (&printed.claims[0].kind, "K < 1")
    );
    assert_eq!(
        (&other.claims[1].kind, other.claims[1].source.as_deref()),
        (&Kind::Positive, Some("Table 1"))
    );
}

#[test]
fn a_varied_parameter_needs_no_value_and_stays_in_its_domain() {
    let paper = load(&format!(
        "{BASE}[scenarios.part]\nparameters = {{ K = 1, alpha = 1 }}
        [claims.c]\nkind = 'positive'\nscenario = 'part'\nvary.r = '(-∞, 0.2]'"
    ));
    assert_eq!(paper.readings[0].claims[0].vary["r"].to_string(), "(0, 0.2]");
}

#[test]
fn without_a_model_every_kind_still_loads() {
    let paper = load(
        "format = 1\npaper.title = 'T'\nequilibria.E = ['+', 'k/q', '?']
        scenarios.s = { parameters = { a = -1, b = 2 }, initial = [1, 2] }
        claims.a = { kind = 'stability', equilibrium = 'E', is = 'stable', if = 'x > c' }
        claims.b = { kind = 'value', scenario = 's', formula = 'ab', value = -2 }
        claims.c = { kind = 'outcome', is = 'extinct', species = 'z' }",
    );
    assert_eq!(paper.readings[0].claims[1].formulas(), [expr("a*b")]);
}

#[test]
fn a_rescaling_has_names_of_its_own() {
    let kind = claim("kind = 'rescaling'\noriginal = { S = 'bS - S P', P = 'SP' }\nwhere = { x = 'S', y = 'P', r = 'b' }\ntime = 1").kind;
    let Kind::Rescaling { original, .. } = kind else { panic!() };
    assert_eq!(original["S"], expr("b*S - S*P"));
}

#[test]
fn what_is_unused_gets_a_warning() {
    let text = BASE.replace("\"α\"]", "\"α\", \"q\"]").replace("r = 1", "r = 1, q = 1");
    let paper =
        Paper::parse("test", &format!("{text}[define]\nidle = 'r'\n[claims.c]\nkind = 'positive'"))
            .unwrap();
    assert_eq!(paper.warnings.len(), 3);
    assert_mentions(
        &paper.warnings.concat(),
        &["parameter `q`", "scenario `one`", "definition `idle`"],
    );
}
