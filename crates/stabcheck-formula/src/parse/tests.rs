//! Each form of input against the same formula in strict syntax.

use super::*;
use crate::{Function, Node, Operator};

fn names() -> Names {
    let mut names = Names::new(Undeclared::Refused);
    for state in ["x", "y", "z"] {
        names.declare(state, Role::State);
    }
    for name in "a b c e e1 g m r m_1 alpha beta_h K_max mu epsilon omega s_hat".split(' ') {
        names.declare(name, Role::Constant);
    }
    names.declare("f", Role::Definition);
    names
}

#[track_caller]
fn check(text: &str, strict: &str) {
    let expected: Expr = strict.parse().unwrap();
    assert_eq!(formula(text, &names()).unwrap().to_string(), expected.to_string(), "{text}");
}

#[track_caller]
fn check_refused(text: &str, expected: &str) {
    let message = formula(text, &names()).unwrap_err()[0].to_string();
    assert!(message.contains(expected), "{text}: {message}");
}

#[test]
fn precedence_follows_mathematics() {
    let cases = [
        ("2^3^2", 512.0),
        ("-2^2", -4.0),
        ("2**-1", 0.5),
        ("8/4/2", 1.0),
        ("8/4*2", 4.0),
        ("1 - 2 - 3", -4.0),
        ("2*-3 + .5e1", -1.0),
        ("max(1, 7, 3) - min(4, 2)", 5.0),
        ("sign(-3)", -1.0),
    ];
    for (text, value) in cases {
        assert_eq!(text.parse::<Expr>().unwrap().constant::<f64>(), value, "{text}");
    }
}

#[test]
fn names_have_many_spellings() {
    for text in ["m_1", "m1", "m₁", "m_{1}", "𝑚₁", "{m_1}"] {
        check(text, "m_1");
    }
    check(
        "α + \\alpha + 𝛼 + µ + ϵ + \\varepsilon",
        "alpha + alpha + alpha + mu + epsilon + epsilon",
    );
    check("β_h + βₕ + \\beta_{h} + K_{\\max} + Kmax", "beta_h + beta_h + beta_h + K_max + K_max");
    check("\\hat{s} + ŝ", "s_hat + s_hat");
    let declared = ["m_1", "m₁", "α_1", "K_{max}", "_k", "a b", "2x", ""].map(canonical_name);
    let expected =
        [Some("m_1"), Some("m1"), Some("alpha1"), Some("K_max"), Some("_k"), None, None, None];
    assert_eq!(declared, expected.map(|name| name.map(String::from)));
}

#[test]
fn copied_formulas_read_as_their_plain_forms() {
    check("2x − b(1 - g) × mxy", "2*x - b*(1 - g)*m*x*y");
    check("αxy² - m_1yz·x⁻¹", "alpha*x*y^2 - m_1*y*z*x^(-1)");
    check("rx\\left(1-\\frac{x+y}{c}\\right)", "r*x*(1 - (x + y)/c)");
    check("rx\\{1 - [(x + y)/c]\\}", "r*x*(1 - (x + y)/c)");
    check(
        "\\frac12 x^2y + \\sqrt{a}b + \\sqrt[3]{a} + √c",
        "1/2*x^2*y + sqrt(a)*b + a^(1/3) + sqrt(c)",
    );
    check("a|x - y||z| + \\min\\{1, a\\}", "a*abs(x - y)*abs(z) + min(1, a)");
    check("x(t)y(t) + asin(ωt) + \\ln x + \\sin^2 x", "x*y + a*sin(omega*t) + ln(x) + sin(x)^2");
    check("2e-3 + 2e - 3", "0.002 + 2*e - 3");
}

#[test]
fn what_could_be_misread_is_refused() {
    check_refused("a/bc", "write `a/(b*c)` or `(a/b)*c`");
    check_refused("1/2x", "write `1/(2*x)` or `(1/2)*x`");
    check_refused("a/b(1 + x)", "ambiguous");
    check_refused("x^ab", "write `x^(a*b)` or `(x^a)*b`");
    check_refused("\\ln xy", "ambiguous");
    check_refused("2e1", "`2*10^1` or `2*e1`");
    check_refused("x2", "unknown name");
    check_refused("(a + b)2", "`^2` for a power");
    check_refused("f(x)", "no arguments");
    check_refused("x(t - 1)", "delay");
    check_refused("beta", "unknown name `beta`");
    check_refused("alhpa", "did you mean `alpha`?");
    check_refused("(a + b]", "expected `)`");
    check_refused("(a + b", "never closed");
    check_refused("a ± b", "two formulas");
    check_refused("1e99999", "exponent");
    assert!("2 x".parse::<Expr>().is_err());
}

#[test]
fn a_run_splits_only_in_one_way() {
    let mut names = names();
    names.declare("ab", Role::Constant);
    assert_eq!(formula("ab", &names).unwrap(), Expr::symbol("ab"));
    let errors = formula("abc + q", &names).unwrap_err();
    assert_eq!(errors[0].help.as_deref(), Some("write `a*b*c` or `ab*c`"));
    assert_eq!(errors[1].span, 6..7);
}

#[test]
fn chains_and_double_signs() {
    let chain = condition("0 < a ≤ b \\geq c = 1", &names()).unwrap();
    let links: Vec<_> = chain.links.iter().map(ToString::to_string).collect();
    assert_eq!(links, ["0 < a", "a <= b", "b >= c", "c = 1"]);
    let both = formulas("a ± b ∓ c", &names()).unwrap();
    assert_eq!(both, ["a + b - c".parse().unwrap(), "a - b + c".parse().unwrap()]);
}

#[test]
fn long_chains_stay_shallow_and_keep_their_value() {
    let terms = (1..=10_000).map(|n| format!("{}{n}", if n % 3 == 0 { '-' } else { '+' }));
    let sum: Expr = terms.collect::<String>().parse().unwrap();
    let expected: i32 = (1..=10_000).map(|n| if n % 3 == 0 { -n } else { n }).sum();
    assert_eq!(sum.folded(), Expr::number(expected));
    let product: Expr = format!("3{}", "*2/2".repeat(300)).parse().unwrap();
    assert_eq!(product.folded(), Expr::number(3));
    assert!(sum.depth().max(product.depth()) < 40);
}

#[test]
fn nesting_is_bounded() {
    let nested = |levels| format!("{}x{}", "(".repeat(levels), ")".repeat(levels));
    check(&nested(MAX_NESTING), "x");
    for text in [nested(100_000), "-".repeat(100_000), "x^".repeat(100_000), "√".repeat(100_000)]
    {
        check_refused(&text, "nests more than");
    }
}

fn random_tree(random: &mut fastrand::Rng, depth: u32) -> Expr {
    use Operator::{Add, Div, Max, Mul, Pow, Sub};
    let choice = if depth == 0 { 0 } else { random.u8(..6) };
    Expr::new(match choice {
        0 => return Expr::number(random.i32(-9..10)) / Expr::number(random.i32(1..5)),
        1 => Node::Neg(random_tree(random, depth - 1)),
        2 => Node::Call(Function::Sin, random_tree(random, depth - 1)),
        _ => Node::Binary(
            [Add, Sub, Mul, Div, Pow, Max][random.usize(..6)],
            random_tree(random, depth - 1),
            random_tree(random, depth - 1),
        ),
    })
}

#[test]
fn printed_formulas_read_back_with_the_same_value() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let tree = random_tree(&mut random, 3);
        let read: Expr = tree.to_string().parse().unwrap();
        let (before, after) = (tree.constant::<crate::Bounds>(), read.constant::<crate::Bounds>());
        assert!(!(before - after).is_nonzero(), "{tree} became {read}");
    }
}

#[test]
fn random_text_never_panics_and_errors_point_into_it() {
    let pieces: Vec<&str> = "x y a e t f sin max α ₁ ² ⁻ ᵃ _ { } ( ) [ ] | ^ * / - + ± , . 1 0 2e \
        \\ \\frac \\sqrt \\hat \\left \\text \\alpha √ < = \u{302} é ﬁ ½ ₔ"
        .split(' ')
        .chain([" "])
        .collect();
    let mut random = fastrand::Rng::with_seed(2);
    for names in [names(), Names::new(Undeclared::Letters), Names::new(Undeclared::Strict)] {
        for _ in 0..20_000 {
            let text: String =
                (0..random.usize(1..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            match formulas(&text, &names) {
                Ok(read) => assert!(read[0].to_string().parse::<Expr>().is_ok(), "{text}"),
                Err(errors) => assert!(errors.iter().all(|e| text.get(e.span.clone()).is_some())),
            }
        }
    }
}

#[test]
fn a_signed_subscript_is_part_of_the_name() {
    let spelled =
        ["k_{-1}", "k₋₁", "k_{+2}", "k_+", "k_{−}"].map(|text| canonical_name(text).unwrap());
    assert_eq!(spelled, ["k_m1", "k_m1", "k_p2", "k_plus", "k_minus"]);
    check_refused("a_{-1}", "unknown name `a_m1`");
    check_refused("a_+ x", "unknown name `a_plus`");
    check_refused("a_(-1)", "subscript");
    check_refused("a_ x", "unknown name `a_`");
    check_refused("x_{t-\\tau}", "delay");
    check_refused("x_{n+1}", "arithmetic");
}

#[test]
fn a_lost_superscript_is_refused() {
    for text in ["8.3×10−7", "8.3 × 10 − 7", "8.3*10-7", "10−7", "a + 2\\times10-7x"] {
        check_refused(text, "write `10^-7`");
    }
    check_refused("2×105", "write `10^5`");
    check("2*10 - 7 + 2×100 + (10-2x) + 3*105", "2*10 - 7 + 2*100 + (10 - 2*x) + 3*105");
}

#[test]
fn labels_and_unknown_functions_are_not_powers_or_products() {
    for text in ["a^+ x", "a^- x", "a^{+}", "a^{(1)}"] {
        check_refused(text, "looks like a label");
    }
    check("x^-a + x^(2) + {a \\over b + c}", "x^(-a) + x^2 + a/(b + c)");
    check_refused("a{-b}", "ambiguous");
    check_refused("f(t - 1)", "delay");
    check_refused("\\operatorname{sgn}(x - 1)", "unknown function `sgn`");
    for text in ["log10(a)", "\\log_{10} a", "log_{10}(a)", "log₁₀(a)"] {
        check_refused(text, "`ln(x)/ln(10)`");
    }
}

#[test]
fn slips_are_named() {
    check_refused("bX", "did you mean `b*x`?");
    check_refused("a\u{ad}b", "U+00AD");
    check_refused("a\u{f02d}b", "U+F02D");
    check_refused("\u{430} + b", "(U+0430), a Cyrillic letter");
    for text in ["a > m and r > 0", "a > m && r > 0"] {
        let message = condition(text, &names()).unwrap_err()[0].to_string();
        assert!(message.contains(r#"["a > m", "r > 0"]"#), "{message}");
    }
    assert_eq!(condition("0 &< a &< 1", &names()).unwrap().links.len(), 2);
}
