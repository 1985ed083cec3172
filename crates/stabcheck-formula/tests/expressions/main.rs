//! Seeded properties of derivatives, printing and float bounds, on random formulas.

use approx::relative_eq;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use stabcheck_formula::{Bounds, Expr, Function, Node, Operator, Rational, number};

const NAMES: [&str; 2] = ["x", "y"];

fn formulas(
    functions: &'static [Function],
    operators: &'static [Operator],
) -> impl Strategy<Value = Expr> {
    let numbers = (-30..30, 1..8)
        .prop_map(|(top, bottom)| Expr::number(Rational::from(top) / Rational::from(bottom)));
    let leaves = prop_oneof![numbers, prop::sample::select(&NAMES[..]).prop_map(Expr::symbol)];
    leaves.prop_recursive(4, 24, 2, move |inner| {
        let binary = |operator, left, right| Expr::new(Node::Binary(operator, left, right));
        prop_oneof![
            4 => (prop::sample::select(operators), inner.clone(), inner.clone()).prop_map(move |(operator, a, b)| binary(operator, a, b)),
            1 => (inner.clone(), -3..5).prop_map(move |(base, power)| binary(Operator::Pow, base, Expr::number(power))),
            1 => inner.clone().prop_map(|part| Expr::new(Node::Neg(part))),
            2 => (prop::sample::select(functions), inner).prop_map(|(function, part)| Expr::new(Node::Call(function, part))),
        ]
    })
}

fn any_formula() -> impl Strategy<Value = Expr> {
    use Function::{Abs, Cos, Cosh, Exp, Ln, Sin, Sinh, Sqrt, Tan, Tanh};
    use Operator::{Add, Div, Max, Min, Mul, Pow, Sub};
    formulas(
        &[Sqrt, Exp, Ln, Sin, Cos, Tan, Sinh, Cosh, Tanh, Abs],
        &[Add, Sub, Mul, Div, Pow, Min, Max],
    )
}

fn rational_formula() -> impl Strategy<Value = Expr> {
    formulas(&[Function::Abs], &[Operator::Add, Operator::Sub, Operator::Mul, Operator::Div])
}

fn exact_value(formula: &Expr, x: f64, y: f64) -> Option<Rational> {
    let substituted = formula.substitute(|name| {
        Rational::try_from(if name == "x" { x } else { y }).ok().map(Expr::number)
    });
    let value = substituted.rewrite(|node| match node {
        Node::Call(_, inner) if inner.as_number().is_some_and(|value| *value < Rational::ZERO) => {
            -inner
        }
        Node::Call(_, inner) => inner,
        other => Expr::new(other).folded(),
    });
    value.as_number().cloned()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 600, max_global_rejects: 20_000, ..Config::default() })]

    #[test]
    fn a_derivative_matches_central_differences(formula in any_formula(), x in 0.2..2.0f64, y in 0.2..2.0f64) {
        let difference = |step: f64| (formula.evaluate(&NAMES, &[x + step, y]) - formula.evaluate(&NAMES, &[x - step, y])) / (2.0 * step);
        let (coarse, fine) = (difference(1e-4), difference(1e-5));
        // Differences say nothing near a pole or a kink, or where the values swamp them.
        let is_smooth = relative_eq!(coarse, fine, epsilon = 1e-7, max_relative = 1e-6) && formula.evaluate(&NAMES, &[x, y]).abs() < 1e3;
        let slope = formula.derivative("x").evaluate(&NAMES, &[x, y]);
        prop_assume!(is_smooth && fine.is_finite() && slope.is_finite() && formula.mentions("x"));
        prop_assert!(relative_eq!(slope, fine, epsilon = 1e-5, max_relative = 1e-4), "{formula}: {slope} against {fine}");
    }

    #[test]
    fn bounds_enclose_the_exact_value(formula in rational_formula(), x in -9.0..9.0f64, y in -9.0..9.0f64) {
        let bounds = formula.evaluate(&NAMES, &[Bounds::exact(x), Bounds::exact(y)]);
        prop_assume!(bounds.is_defined());
        let exact = exact_value(&formula, x, y).expect("a formula with defined bounds has a value");
        prop_assert!(Rational::try_from(bounds.lo).unwrap() <= exact && exact <= Rational::try_from(bounds.hi).unwrap(), "{formula}");
    }

    #[test]
    fn a_printed_formula_reads_back_with_the_same_value(formula in rational_formula(), x in 0.1..9.0f64, y in 0.1..9.0f64) {
        prop_assume!(formula.evaluate(&NAMES, &[Bounds::exact(x), Bounds::exact(y)]).is_defined());
        let reread: Expr = formula.to_string().parse().unwrap();
        prop_assert_eq!(exact_value(&reread, x, y), exact_value(&formula, x, y), "{}", formula);
    }
}

#[test]
fn decimals_are_exact_and_print_in_their_shortest_form() {
    let read = |text| number::parse_decimal(text).unwrap();
    assert_eq!(read("0.1") * Rational::from(10), Rational::ONE);
    for (text, shortest) in [
        ("0.350", "0.35"),
        ("-12.5e-3", "-0.0125"),
        ("25e-10", "2.5e-9"),
        ("3E7", "3e7"),
        ("1200", "1200"),
        ("0.0", "0"),
    ] {
        assert_eq!(number::exact_text(&read(text)), shortest);
    }
    assert_eq!(number::exact_text(&(read("1") / read("3"))), "1/3");
    assert_eq!(number::rounded_text(-0.000_123_456_78, 4), "-0.0001235");
    assert_eq!(number::parse_decimal("1e999999999"), None);
}

#[test]
fn a_tower_of_powers_is_left_unevaluated() {
    let tower: Expr = "9^9^9".parse().unwrap();
    assert_eq!(tower.folded().as_number(), None);
    assert!(!tower.constant::<Bounds>().is_defined());
}
