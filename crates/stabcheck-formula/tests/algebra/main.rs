//! Exact algebra against direct evaluation and known identities.

use fastrand::Rng;
use stabcheck_formula::algebra::{
    Budget, Fraction, Polynomial, Ring, is_identically_zero, simplify,
};
use stabcheck_formula::{Expr, Function, Node, Operator, Rational};

const NAMES: [&str; 4] = ["a", "b", "x", "y"];

fn budget() -> Budget {
    Budget::new(5_000_000)
}

fn n(value: i32) -> Expr {
    Expr::number(value)
}

fn random_formula(rng: &mut Rng, depth: u32, roots: bool) -> Expr {
    if depth == 0 {
        return if rng.u8(..4) == 0 {
            n(rng.i32(-3..4))
        } else {
            Expr::symbol(NAMES[rng.usize(..4)])
        };
    }
    let left = random_formula(rng, depth - 1, roots);
    let (operator, right) = match rng.u8(..10) {
        0 if roots => return left.call([Function::Sqrt, Function::Exp][rng.usize(..2)]),
        1 if roots => (Operator::Pow, Expr::symbol("a") / n(rng.i32(1..3)) - n(1)),
        0 | 1 => (Operator::Pow, n(rng.i32(-2..3))),
        choice => {
            let operators = [Operator::Add, Operator::Sub, Operator::Mul, Operator::Div];
            let depth = rng.u32(..depth);
            (operators[choice as usize % 4], random_formula(rng, depth, roots))
        }
    };
    Expr::new(Node::Binary(operator, left, right))
}

fn exact_value(formula: &Expr, point: &[Rational]) -> Option<Rational> {
    let value = |name: &str| NAMES.iter().position(|&known| known == name).map(|at| &point[at]);
    formula.substitute(|name| value(name).cloned().map(Expr::number)).folded().as_number().cloned()
}

fn random_polynomial(rng: &mut Rng) -> Polynomial {
    (0..rng.usize(2..5)).fold(Polynomial::default(), |sum, _| {
        let term = (0..rng.usize(..4)).fold(Polynomial::constant(rng.i32(-5..6)), |term, _| {
            term.times(&Polynomial::variable(rng.usize(..4) * 7), &budget()).unwrap()
        });
        sum.plus(&term)
    })
}

#[test]
fn rational_formulas_keep_their_exact_values() {
    let (mut rng, mut compared) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        let formula = random_formula(&mut rng, 4, false);
        let point: Vec<_> =
            (0..4).map(|_| Rational::from(rng.i32(1..9999)) / Rational::from(101)).collect();
        let mut ring = Ring::default();
        let Some(value) = ring.fraction(&formula, &budget()) else { continue };
        let expected = exact_value(&formula, &point);
        let simple = simplify(&formula);
        assert!(simple.to_string().len() <= formula.to_string().len(), "{formula}: {simple}");
        for form in [ring.expr(&value), ring.expr(&value.factored(&budget())), simple] {
            assert_eq!(exact_value(&form, &point), expected, "{formula} as {form}");
        }
        let slope = value.derivative(ring.variable("x").unwrap(), &budget()).unwrap();
        assert!(is_identically_zero(&(ring.expr(&slope) - formula.derivative("x"))), "{formula}");
        let (x, inner) =
            (ring.variable("x").unwrap(), Expr::symbol("y") / (Expr::symbol("a") + n(7)));
        let inner_value = ring.fraction(&inner, &budget()).unwrap();
        let composed = ring.expr(&value.substitute(x, &inner_value, &budget()).unwrap());
        let direct = formula.substitute(|name| (name == "x").then(|| inner.clone()));
        assert_eq!(exact_value(&composed, &point), exact_value(&direct, &point), "{formula}");
        compared += 1;
    }
    assert!(compared > 300);
}

#[test]
fn roots_and_powers_keep_their_values() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    for _ in 0..400 {
        let formula = random_formula(&mut rng, 3, true);
        let point: Vec<_> = (0..4).map(|_| n(rng.i32(500..2000)) / n(997)).collect();
        let value = |formula: &Expr| {
            let at = |name: &str| NAMES.iter().position(|&known| known == name);
            formula.substitute(|name| at(name).map(|at| point[at].clone())).constant::<f64>()
        };
        let mut ring = Ring::default();
        let Some(fraction) = ring.fraction(&formula, &budget()) else { continue };
        let (before, after) = (value(&formula), value(&ring.expr(&fraction)));
        if before.is_finite() && after.is_finite() {
            approx::assert_relative_eq!(before, after, epsilon = 1e-9, max_relative = 1e-8);
            compared += 1;
        }
    }
    assert!(compared > 300);
}

#[test]
fn planted_common_factors_are_found() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let [common, a, b] = [(); 3].map(|()| random_polynomial(&mut rng));
        if common.is_zero() || a.is_zero() || b.is_zero() {
            continue;
        }
        let [left, right] = [&a, &b].map(|own| own.times(&common, &budget()).unwrap());
        assert_eq!(left.exact_quotient(&common, &budget()), Some(a));
        let gcd = left.gcd(&right, &budget()).unwrap();
        for (multiple, divisor) in [(&gcd, &common), (&left, &gcd), (&right, &gcd)] {
            assert!(multiple.exact_quotient(divisor, &budget()).is_some());
        }
        let factored = Fraction::from(&left).factored(&budget());
        assert_eq!(factored.numerator(&budget()), Some(left.clone()));
        if common.degree_in(0) > 0 {
            assert!(left.resultant(&right, 0, &budget()).unwrap().is_zero());
            assert_eq!(
                left.plus(&Polynomial::constant(1)).exact_quotient(&common, &budget()),
                None
            );
        }
    }
}

#[test]
fn the_resultant_of_a_quadratic_and_its_slope_is_the_discriminant() {
    let [a, b, x, y] = NAMES.map(Expr::symbol);
    let mut ring = Ring::default();
    let variable = ring.variable("x").unwrap();
    let mut polynomial =
        |f: Expr| ring.fraction(&f, &budget()).unwrap().numerator(&budget()).unwrap();
    let quadratic = polynomial(&a * x.powi(2) + &b * &x + &y);
    let resultant = quadratic.resultant(&quadratic.derivative(variable), variable, &budget());
    assert_eq!(resultant, Some(polynomial(&a * (n(4) * &a * y - b.powi(2)))));
}

#[test]
fn only_identities_are_zero() {
    let [a, b, x, _] = NAMES.map(Expr::symbol);
    let root = (-&a + (a.powi(2) - n(4) * &b).call(Function::Sqrt)) / n(2);
    assert!(is_identically_zero(&(root.powi(2) + &a * &root + &b)));
    assert!(!is_identically_zero(&(root.powi(2) - &a * &root + &b)));
    assert!(!is_identically_zero(&(x.powi(2).call(Function::Sqrt) - &x)));
    assert!(is_identically_zero(&(&x * x.pow(&a).derivative("x") - &a * x.pow(&a))));
}

#[test]
fn simplified_formulas_read_well() {
    let [a, b, x, y] = NAMES.map(Expr::symbol);
    let check =
        |formula: Expr, expected: &str| assert_eq!(simplify(&formula).to_string(), expected);
    check((&a * &x / (n(1) + &b * &x)).derivative("x"), "a/(b*x + 1)^2");
    check((x.powi(2) - y.powi(2)) / (&x + &y), "x - y");
    check(&a * &x + &a * &y + &b * &x + &b * &y, "(a + b)*(x + y)");
    check(&a * &b - &a * &b * &x, "a*b*(1 - x)");
}

#[test]
fn blow_up_spends_the_budget() {
    let sum: Expr = NAMES.map(Expr::symbol).into_iter().sum();
    let formula = (sum + n(1)).powi(100) + n(1);
    assert_eq!(Ring::default().fraction(&formula, &Budget::new(100_000)), None);
    assert!(!is_identically_zero(&formula));
}
