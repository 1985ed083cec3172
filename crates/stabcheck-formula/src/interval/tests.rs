//! Intervals against exact rationals, identities and known constants.

use super::*;

fn rational(random: &mut fastrand::Rng) -> Rational {
    let scale = [0, 0, 3, 60, 400][random.usize(..5)];
    let fraction = Rational::from(random.i64(-1000..=1000)) / Rational::from(random.u64(1..1000));
    fraction * number::powi(&Rational::from(2), random.i32(-scale..=scale)).unwrap()
}

/// An interval, and a number in it: an end or a point between.
fn sample(random: &mut fastrand::Rng) -> (Interval, Rational) {
    let (a, b) = (rational(random), rational(random));
    match random.u8(..5) {
        0 => (Interval::from_rational(&a), a),
        1 => (Interval::from_rational(&a).inexact(), a),
        2 => (Interval::between(&a, &Rational::ZERO), a),
        3 => (Interval::between(&a, &b), b),
        _ => (Interval::between(&a, &b), (a + b) / Rational::from(2)),
    }
}

#[track_caller]
fn assert_encloses(interval: &Interval, value: &Rational) {
    let (lo, hi) = interval.ends().unwrap();
    assert!(lo <= *value && *value <= hi, "{value} is outside [{lo}, {hi}]");
}

#[track_caller]
fn assert_close(interval: &Interval, digits: &str) {
    let error = interval - Interval::from(number::parse_decimal(digits).unwrap());
    let allowed = number::parse_decimal("1e-33").unwrap();
    assert!(error.is_inside(&Interval::between(&-&allowed, &allowed)), "{digits}: {error:?}");
}

fn decimal(text: &str) -> Interval {
    number::parse_decimal(text).unwrap().into()
}

#[test]
fn arithmetic_encloses_the_exact_result() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..10_000 {
        let ((x, a), (y, b)) = (sample(&mut random), sample(&mut random));
        assert_encloses(&(&x + &y), &(&a + &b));
        assert_encloses(&(&x - &y), &(&a - &b));
        assert_encloses(&(&x * &y), &(&a * &b));
        assert_encloses(&x.smaller(&y), (&a).min(&b));
        assert_encloses(&x.larger(&y), (&a).max(&b));
        assert_encloses(&x.apply(Function::Abs), (&a).max(&-&a));
        let exponent = random.i32(0..6);
        assert_encloses(&x.integer_power(exponent), &number::powi(&a, exponent).unwrap());
        if y.is_nonzero() {
            assert_encloses(&(&x / &y), &(&a / &b));
            assert_encloses(&y.integer_power(-exponent), &number::powi(&b, -exponent).unwrap());
        } else {
            assert!(!(&x / &y).is_defined());
        }
    }
}

#[test]
fn a_decided_comparison_holds_for_every_value() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut decided = 0;
    for _ in 0..2000 {
        let (x, a) = sample(&mut random);
        let sign = a.cmp(&Rational::ZERO);
        let truths = [
            (Relation::Greater, sign.is_gt()),
            (Relation::AtLeast, sign.is_ge()),
            (Relation::Equal, sign.is_eq()),
        ];
        for (relation, truth) in truths {
            assert_ne!(x.satisfies(relation), Some(!truth));
            decided += usize::from(x.satisfies(relation).is_some());
        }
    }
    assert!(decided > 3000);
}

#[test]
fn functions_enclose_their_identities() {
    use Function::{Cos, Cosh, Exp, Ln, Sin, Sinh, Sqrt};
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..150 {
        let a = Rational::from(random.u32(1..20_000)) / Rational::from(random.u32(1000..9000));
        let x = Interval::from_rational(&a);
        let (lo, hi) = x.apply(Sqrt).ends().unwrap();
        assert!(&lo * &lo <= a && a <= &hi * &hi);
        let (lo, hi) = x.power(&(Interval::from(2) / Interval::from(7))).ends().unwrap();
        let seventh = |end| number::powi(end, 7).unwrap();
        assert!(seventh(&lo) <= &a * &a && &a * &a <= seventh(&hi));
        assert_encloses(&x.apply(Ln).apply(Exp), &a);
        assert_encloses(&(-&x).apply(Exp).apply(Ln), &-&a);
        let square = |function| x.apply(function).integer_power(2);
        assert_encloses(&(square(Sin) + square(Cos)), &Rational::ONE);
        assert_encloses(&(square(Cosh) - square(Sinh)), &Rational::ONE);
    }
}

#[test]
fn functions_of_a_range_enclose_those_of_its_points() {
    use Function::{Cos, Cosh, Exp, Ln, Sin, Sinh, Sqrt, Tan, Tanh};
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..60 {
        let (from, width) = (random.f64() * 10.0 - 4.0, random.f64().powi(3) * 4.0);
        let range = Interval::from_f64(from).hull(&Interval::from_f64(from + width));
        let point = from + width * (0.01 + 0.98 * random.f64());
        for function in [Sqrt, Exp, Ln, Sin, Cos, Tan, Sinh, Cosh, Tanh] {
            let values = range.apply(function);
            let float = Interval::from_f64(point.apply(function));
            assert!(!values.is_defined() || float.is_inside(&values), "{function:?} at {point}");
        }
    }
}

/// The digits are mpmath's.
#[test]
fn known_constants() {
    let one = |function| Interval::ONE.apply(function);
    assert_close(&Interval::pi(), "3.141592653589793238462643383279502884");
    assert_close(&decimal("2").apply(Function::Sqrt), "1.414213562373095048801688724209698079");
    assert_close(&decimal("2").apply(Function::Ln), "0.6931471805599453094172321214581765681");
    assert_close(&decimal("2").power(&Interval::pi()), "8.824977827076287623856429604208001582");
    assert_close(&one(Function::Exp), "2.718281828459045235360287471352662498");
    assert_close(&one(Function::Sin), "0.8414709848078965066525023216302989996");
    assert_close(&one(Function::Cos), "0.5403023058681397174009366074429766037");
    assert_close(&one(Function::Tan), "1.557407724654902230506974807458360173");
    assert_close(&one(Function::Sinh), "1.175201193643801456882381850595600815");
    assert_close(&one(Function::Cosh), "1.543080634815243778477905620757061683");
    assert_close(&one(Function::Tanh), "0.7615941559557648881194582826047935904");
}

#[test]
fn rational_results_stay_exact() {
    assert_eq!(decimal("0.1") + decimal("0.2"), decimal("0.3"));
    assert_eq!(decimal("2.25").apply(Function::Sqrt), decimal("1.5"));
    assert_eq!(decimal("0.0081").power(&decimal("0.75")), decimal("0.027"));
    assert_eq!(decimal("-2").power(&decimal("3")), decimal("-8"));
    assert_eq!(Interval::ONE.power(&Interval::pi()), Interval::ONE);
    assert!((Interval::ZERO * Interval::pi()).is_zero());
    assert!(Interval::ZERO.power(&decimal("0.371")).is_zero());
}

#[test]
fn what_may_not_exist_is_undefined() {
    let around_zero = decimal("-1").hull(&Interval::ONE);
    let undefined = [
        Interval::ZERO / Interval::ZERO,
        Interval::ZERO * Interval::UNDEFINED,
        Interval::UNDEFINED.integer_power(0),
        Interval::UNDEFINED.larger(&Interval::ONE),
        Interval::ZERO.apply(Function::Ln),
        Interval::ZERO.apply(Function::Sign),
        Interval::ZERO.power(&decimal("-0.5")),
        around_zero.apply(Function::Sqrt),
        decimal("-8").power(&(Interval::ONE / decimal("3"))),
        (Interval::pi() / decimal("2")).apply(Function::Tan),
    ];
    for (index, value) in undefined.iter().enumerate() {
        assert!(!value.is_defined(), "{index}");
    }
}

#[test]
fn extreme_sizes_stay_bounded_and_enclosed() {
    assert!(!decimal("9").integer_power(i32::MAX).is_defined());
    assert!(!decimal("1e300").apply(Function::Exp).is_defined());
    for tiny in [
        decimal("-1e300").apply(Function::Exp),
        decimal("9").integer_power(-9).integer_power(99_999),
    ] {
        let (lo, hi) = tiny.ends().unwrap();
        assert!(lo.is_zero() && hi > lo && tiny.to_f64() == 0.0);
    }
    assert_encloses(&decimal("1e300").apply(Function::Sin), &Rational::ONE);
    assert_close(&decimal("1e300").apply(Function::Tanh), "1");
}
