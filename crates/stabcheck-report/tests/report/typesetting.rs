//! Typesetting keeps a formula's meaning, and leaves ordinary words alone.

use serde_json::json;

use crate::{between, claim, claim_with, page};

/// Markup as one line of text: a fraction is `{above|below}`, and scripts are `_{…}` and `^{…}`.
fn flattened(markup: &str) -> String {
    fn text(node: roxmltree::Node) -> String {
        let parts: Vec<_> = node.children().map(text).collect();
        match node.tag_name().name() {
            "" => node.text().unwrap().into(),
            "mfrac" => format!("{{{}|{}}}", parts[0], parts[1]),
            "msub" => format!("{}_{{{}}}", parts[0], parts[1]),
            "msup" => format!("{}^{{{}}}", parts[0], parts[1]),
            "msqrt" => format!("√{{{}}}", parts.concat()),
            "i" => format!("‹{}›", parts.concat()),
            "sub" => format!("_{{{}}}", parts.concat()),
            "sup" => format!("^{{{}}}", parts.concat()),
            _ => parts.concat(),
        }
    }
    let xml = format!("<p>{}</p>", markup.replace("<wbr>", "").replace('\u{a0}', " "));
    text(roxmltree::Document::parse(&xml).unwrap().root_element())
}

fn check_formula(written: &str, expected: &str) {
    let correction = json!({ "corrections": [{ "subject": "", "correct": written }] });
    let page = page(vec![claim_with("any", "refuted", correction)]);
    let instead = page.split_once("What is true instead").unwrap().1;
    assert_eq!(
        flattened(between(instead, "<div class=\"formula\">", "</div>")[0]),
        expected,
        "{written}"
    );
}

fn check_sentence(written: &str, expected: &str) {
    let page = page(vec![claim_with("any", "refuted", json!({ "summary": written }))]);
    assert_eq!(flattened(between(&page, "<p class=\"finding\">", "</p>")[0]), expected);
}

#[test]
fn brackets_stay_wherever_they_carry_meaning() {
    check_formula("a - (b - c)", "a−(b−c)");
    check_formula("-(a + b)*c", "−(a+b)c");
    check_formula("a*(-b)", "a(−b)");
    check_formula("a - (-2)", "a−(−2)");
    check_formula("(-a)^2 - a^2", "(−a)^{2}−a^{2}");
    check_formula("(a*b)^2 + (a/b)^2 + (a^2)^3", "(ab)^{2}+({a|b})^{2}+(a^{2})^{3}");
    check_formula("(a + b)/(c*(1 - x))", "{a+b|c(1−x)}");
    check_formula("sqrt(a + b)*exp(-x)", "√{a+b}exp(−x)");
    check_formula("0 < x <= a/b", "0<x≤{a|b}");
}

#[test]
fn neighbouring_factors_cannot_run_together() {
    check_formula("2*3*a*2", "2⋅3a⋅2");
    check_formula("2*(1/3)", "2⋅{1|3}");
    check_formula("a*rate*b", "a⋅rate⋅b");
}

#[test]
fn names_and_numbers_look_as_in_print() {
    check_formula("alpha*m_1*beta2*K_max*x_star", "αm_{1}β_{2}K_{max}x^{∗}");
    check_formula("0.1550", "0.1550");
    check_formula("2.5e-9*a", "2.5×10^{−9}a");
    check_formula("a stable focus", "a stable focus");
}

#[test]
fn a_fraction_too_wide_to_stack_keeps_the_next_factor_out_of_its_denominator() {
    let sum = ["a*b*c"; 20].join(" + ");
    check_formula(&format!("x/({sum})*y"), &format!("(x/({}))y", ["abc"; 20].join("+")));
}

#[test]
fn sentences_have_their_symbols_set_and_nothing_else() {
    check_sentence(
        "At a = 2, alpha = 1e-9, E1 is a saddle.",
        "At ‹a› = 2, ‹α› = 1×10^{−9}, ‹E›_{1} is a saddle.",
    );
    check_sentence(
        "It needs c < alpha*m_1/b, not c <= -1.",
        "It needs c<{αm_{1}|b}, not ‹c› ≤ −1.",
    );
    check_sentence("The prey-only rate is a 2*b guess.", "The prey-only rate is a 2b guess.");
    check_sentence(
        "Here x* - y*a and unknown*a/b stay.",
        "Here ‹x›* − ya and unknown*‹a›/‹b› stay.",
    );
}

#[test]
fn only_the_wrong_entry_of_a_matrix_is_marked() {
    let correction = json!({ "corrections": [{ "subject": "entry (1,2)", "correct": "-a*b" }] });
    let page = page(vec![claim_with("matrix", "refuted", correction), claim("theorem", "refuted")]);
    let marked = between(&page, "<mtd class=\"wrong\">", "</mtd>");
    assert_eq!(marked.into_iter().map(flattened).collect::<Vec<_>>(), ["ab"]);
    let formulas: Vec<_> =
        between(&page, "<div class=\"formula\">", "</div>").into_iter().map(flattened).collect();
    for expected in ["{dx|dt}=x(1−x)−abxy", "c≤2α"] {
        assert!(formulas.iter().any(|formula| formula == expected), "{formulas:?}");
    }
}
