//! Systems whose equilibria are known in closed form, or by construction.

use approx::assert_relative_eq;
use stabcheck_dynamics::equilibria::{Effort, Equilibria};
use stabcheck_formula::Bounds;

use crate::{RASHEED, model};

#[track_caller]
fn assert_points<const N: usize>(found: &Equilibria, expected: &[[f64; N]]) {
    assert_eq!(found.points.len(), expected.len(), "{found:?}");
    for (x, &truth) in found.points.iter().flatten().zip(expected.iter().flatten()) {
        let rounding = 1e-15 * truth.abs();
        assert!(x.lo - rounding <= truth && truth <= x.hi + rounding, "{truth} {found:?}");
        assert!(x.radius() <= 1e-12 * truth.abs(), "{truth} is loose in {found:?}");
    }
}

#[track_caller]
fn check<const N: usize>(text: &str, expected: &[[f64; N]]) {
    let found = model(text).all();
    assert_points(&found, expected);
    assert!(found.complete && !found.continuum, "{found:?}");
}

fn exact(values: &[f64]) -> Vec<Bounds> {
    values.iter().map(|&value| Bounds::exact(value)).collect()
}

#[test]
fn every_face() {
    let competition = "x' = x*(3 - x - a*y); y' = y*(2 - x - y); a = 2";
    check(competition, &[[0.0, 0.0], [0.0, 2.0], [1.0, 1.0], [3.0, 0.0]]);
    let holling = "x' = x*(1 - x/4) - x*y/(1 + x); y' = x*y/(1 + x) - m*y; m = 0.5";
    check(holling, &[[0.0, 0.0], [1.0, 1.5], [4.0, 0.0]]);
}

#[test]
fn several_on_one_face() {
    check("x' = x*(x - a)*(1 - x); a = 0.25", &[[0.0], [0.25], [1.0]]);
    check("x' = a - 11*x + 6*x^2 - x^3; a = 6", &[[1.0], [2.0], [3.0]]);
    check("x' = x^2 + y^2 - a; y' = x^2*y^2 + x + y - 7; a = 5", &[[1.0, 2.0], [2.0, 1.0]]);
}

#[test]
fn close_pairs_and_double_roots() {
    check("x' = x^2 - 2*x + 1 - a; a = 1e-24", &[[1.0 - 1e-12], [1.0 + 1e-12]]);
    let gap = 2e-20f64.sqrt();
    check("x' = x^2 - 2*x + 1 - a; a = 2e-20", &[[1.0 - gap], [1.0 + gap]]);
    check::<1>("x' = x^2 - 2*x + 1 + a; a = 1e-24", &[]);
    check("x' = x*(1 - x/K) - h; K = 4/3; h = 1/3", &[[2.0 / 3.0]]);
    check("x' = x^4 - 2*a*x^2 + 4; a = 2", &[[2f64.sqrt()]]);
}

#[test]
fn a_threshold_met_exactly_and_barely_passed() {
    let epidemic =
        |b| format!("S' = m - m*S - b*S*I; I' = b*S*I - (m + g)*I; m = 0.1; g = 0.2; b = {b}");
    check(&epidemic("0.3"), &[[1.0, 0.0]]);
    assert_eq!(model(&epidemic("0.3000000000001")).all().points.len(), 2);
}

#[test]
fn extreme_scales() {
    let text = "x' = x*(1 - x/K) - a*x*y; y' = y*(b*x - 1); K = 1e10; a = 5e7; b = 2e-10";
    check(text, &[[0.0, 0.0], [5e9, 1e-8], [1e10, 0.0]]);
    check(
        "x' = x^3 - (a + b + 1)*x^2 + (a*b + a + b)*x - a*b; a = 1e-8; b = 1e10",
        &[[1e-8], [1.0], [1e10]],
    );
}

#[test]
fn zero_over_zero_on_the_boundary() {
    let ratio = "x' = x*(1 - x) - x*y/(x + y); y' = y*(2*x/(x + y) - d); d = 1";
    check(ratio, &[[0.0, 0.0], [0.5, 0.5], [1.0, 0.0]]);
    // y²/x has no limit at the origin.
    check("x' = x*(1 - x - y); y' = s*y*(1 - y/x); s = 1", &[[0.5, 0.5], [1.0, 0.0]]);
    check("x' = r*x*ln(K/x); r = 1; K = 3", &[[0.0], [3.0]]);

    let system = model(ratio).system;
    assert_eq!(system.rates(&[Bounds::ONE], &[Bounds::ZERO; 2]), [Bounds::ZERO; 2]);
    assert!(system.jacobian_at(&[Bounds::ONE], &[Bounds::ZERO; 2]).eigenvalues().is_none());
    let smooth = model("x' = (1 - exp(-2*x))/x - 2").system;
    assert_relative_eq!(
        smooth.jacobian_at(&[], &[Bounds::ZERO]).entries[0].mid(),
        -2.0,
        epsilon = 1e-13
    );
}

#[test]
fn conserved_totals() {
    let closed = model("S' = g*I - b*S*I; I' = b*S*I - g*I; b = 2; g = 0.5");
    let found = closed.find("??", Some(&[0.99, 0.01]), Effort::Thorough);
    assert_points(&found, &[[0.25, 0.75], [1.0, 0.0]]);
    assert!(found.complete && closed.all().continuum);
    let reduced = closed.system.linearisation(&exact(&closed.values), &found.points[0]);
    assert_eq!(reduced.size, 1);
    assert_relative_eq!(reduced.entries[0].mid(), -1.5, epsilon = 1e-13);

    let weighted =
        model("x' = -a*x*y/(1 + x) + m*y/e; y' = e*a*x*y/(1 + x) - m*y; a = 1; e = 3; m = 1");
    let [law] = weighted.system.conservation_laws() else { panic!("one law") };
    assert_eq!(law.iter().map(ToString::to_string).collect::<Vec<_>>(), ["e", "1"]);
    assert!(model("x' = y - x; y' = x - a*y; a = 1").system.conservation_laws().is_empty());
}

#[test]
fn curves_of_equilibria() {
    assert!(model("x' = x*(1 - x - y); y' = y*(a - x - y); a = 1").all().continuum);
    assert!(!model("x' = x*(1 - x - y); y' = y*(a - x - y); a = 2").all().continuum);
    let circle = model("x' in real = x^2 + y^2 - 1; y' in real = y*(x^2 + y^2 - 1)").all();
    assert!(circle.continuum && !circle.complete);
    for point in circle.points {
        assert_relative_eq!(point[0].mid().hypot(point[1].mid()), 1.0, epsilon = 1e-12);
    }
}

#[test]
fn real_and_bounded_domains() {
    let lorenz =
        "x' in real = s*(y - x); y' in real = r*x - y - x*z; z' in real = x*y - b*z; s = 10; b = 2";
    check(&format!("{lorenz}; r = 3"), &[[-2.0, -2.0, 2.0], [0.0; 3], [2.0; 3]]);
    check(&format!("{lorenz}; r = 1"), &[[0.0; 3]]);
    let game = "x' in unit = x*(1 - x)*(a - y); y' in unit = y*(1 - y)*(x - 0.5)";
    let corners = [[0.0, 0.0], [0.0, 1.0], [0.5, 0.25], [1.0, 0.0], [1.0, 1.0]];
    check(&format!("{game}; a = 0.25"), &corners);
    check(&format!("{game}; a = 2"), &[corners[0], corners[1], corners[3], corners[4]]);
}

#[test]
fn terms_that_are_not_rational() {
    let x = 2f64.ln();
    let ivlev = "x' = x*(1 - x) - y*(1 - exp(-x)); y' = y*(1 - exp(-x) - m); m = 0.5";
    check(ivlev, &[[0.0, 0.0], [x, 2.0 * x * (1.0 - x)], [1.0, 0.0]]);
    check("S' = 5 - S - S^p*I; I' = S^p*I - 2*I; p = 0.5", &[[4.0, 0.5], [5.0, 0.0]]);
    check("S' = 6 - S - S*sqrt(I); I' = S*sqrt(I) - I", &[[2.0, 4.0], [6.0, 0.0]]);
    check("x' = a*x^n/(1 + x^n) - x; a = 2.5; n = 2", &[[0.0], [0.5], [2.0]]);
    check("x' = min(1, a*x) - x; a = 3", &[[0.0], [1.0]]);
    let tiny = model("x' = x*(a - x^p); a = 0.5; p = 0.01").all();
    assert_relative_eq!(tiny.points[1][0].mid(), 0.5f64.powi(100), max_relative = 1e-10);
    let neurons = "x' in real = tanh(a*x + y) - x; y' in real = tanh(x + a*y) - y; a = 4";
    let found = model(neurons).all();
    assert!(found.complete && found.points.len() == 9, "{found:?}");
}

#[test]
fn twelve_states_have_4096_equilibria() {
    let others = |i| (0..12).filter(|&j| j != i).map(|j| format!(" - a*x{j}")).collect::<String>();
    let equations: String =
        (0..12).map(|i| format!("x{i}' = x{i}*(1 - x{i}{});", others(i))).collect();
    let found = model(&format!("{equations} a = 0.25")).all();
    assert!(found.complete && found.points.len() == 4096);
    for point in found.points {
        let present: Vec<_> = point.into_iter().filter(|x| !x.is_zero()).collect();
        let level = 1.0 / (0.75 + 0.25 * present.len() as f64);
        present.iter().for_each(|x| assert_relative_eq!(x.mid(), level, max_relative = 1e-12));
    }
}

#[test]
fn long_chains() {
    for eaten in ["X", "2*X/(1 + X)"] {
        let of = |i: i32| if i < 0 { "1".into() } else { eaten.replace('X', &format!("x{i}")) };
        let equation = |i| {
            let loss =
                if i < 29 { format!("a*({} *x{} - x{i})", of(i), i + 1) } else { "0".into() };
            format!("x{i}' = x{i}*({} - x{i}) - {loss};", of(i - 1))
        };
        let chain = model(&format!("{} a = 0.5", (0..30).map(equation).collect::<String>()));
        for effort in [Effort::Quick, Effort::Thorough] {
            let found = chain.find(&"+".repeat(30), None, effort);
            let is_unit = |point: &Vec<Bounds>| point.iter().all(|x| (x.mid() - 1.0).abs() < 1e-11);
            assert!(found.points.iter().any(is_unit), "{eaten} {found:?}");
        }
    }
}

#[test]
fn too_many_faces_are_admitted() {
    let equations: String = (0..14).map(|i| format!("x{i}' = x{i}*(a - x{i});")).collect();
    assert!(!model(&format!("{equations} a = 1")).all().complete);
}

/// Newton's method is independent of the reduction, so it would expose a missed point.
#[test]
fn quick_lists_hold_all_that_newton_finds() {
    let chain = "x' = x*(1 - x) - a*x*y/(1 + b*x); y' = a*x*y/(1 + b*x) - c*y*z/(1 + d*y) - e*y - h*y^2;
        z' = c*y*z/(1 + d*y) - f*z - g*z^2; a = 5; b = 3; c = 1; d = 2; e = 0.4; f = 0.1; g = 0.1; h = 0.1";
    let humped = "x' = x*(1 - x/K) - x*y/(a + x^2) - h*x/(c + x); y' = y*(b*x/(a + x^2) - d - m*y/(1 + y^2));
        K = 3; a = 1; b = 2; c = 1; d = 0.3; h = 0.3; m = 0.5";
    let mut random = fastrand::Rng::with_seed(2);
    for text in [RASHEED, chain, humped] {
        let mut model = model(text);
        let (base, size) = (model.values.clone(), model.system.states().len());
        let (mut complete, mut compared) = (0, 0);
        for _ in 0..200 {
            let mut spread = |decades: f64| 10f64.powf(decades * (2.0 * random.f64() - 1.0));
            model.values = base.iter().map(|value| value * spread(1.0)).collect();
            let found = model.find(&"+".repeat(size), None, Effort::Quick);
            complete += usize::from(found.complete);
            for _ in 0..10 {
                let guess: Vec<_> = (0..size).map(|_| spread(1.5)).collect();
                let near = model.system.equilibrium_near(&model.values, &guess, None);
                let Some(point) = near.filter(|point| point.iter().all(|x| x.lo > 1e-9)) else {
                    continue;
                };
                let same = |other: &Vec<Bounds>| {
                    other.iter().zip(&point).all(|(a, b)| a.lo <= b.hi && b.lo <= a.hi)
                };
                assert!(
                    !found.complete || found.points.iter().any(same),
                    "{:?} {point:?} {found:?}",
                    model.values
                );
                compared += 1;
            }
        }
        assert!(
            complete >= 190 && compared > 50,
            "{text}: {complete} complete, {compared} compared"
        );
    }
}

#[test]
fn closed_forms_are_the_points_found() {
    for (text, slots) in
        [(RASHEED, "++0"), ("x' = x*(1 - x/K) - x*y; y' = y*(x - m); K = 3; m = 2", "??")]
    {
        let model = model(text);
        let names = &model.system.input_names()[..model.values.len()];
        let forms = model.system.closed_forms(&crate::pattern(slots));
        let values =
            forms.iter().map(|point| point.iter().map(|x| x.evaluate(names, &model.values)));
        let mut feasible: Vec<Vec<f64>> = values.map(Iterator::collect).collect();
        feasible.retain(|point| point.iter().all(|&x| x >= 0.0));
        feasible.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let found = model.find(slots, None, Effort::Thorough).points;
        assert_eq!(feasible.len(), found.len(), "{forms:?}");
        for (value, x) in feasible.iter().flatten().zip(found.iter().flatten()) {
            assert_relative_eq!(*value, x.mid(), max_relative = 1e-11);
        }
    }
}

#[test]
fn exponents_that_are_parameters() {
    check("x' in real = x^n - 4; n = 2", &[[-2.0], [2.0]]);
    for power in ["1e-6", "20.5", "5000.5"] {
        check(&format!("x' = 2/(1 + y^n) - x; y' = x - y; n = {power}"), &[[1.0; 2]]);
    }
}

#[test]
fn a_tie_that_holds_only_to_rounding_gives_a_curve() {
    let tie =
        model("x' = x*(a - x - y); y' = y*(b - c*x - c*y); a = sqrt(2); b = sqrt(6); c = sqrt(3)");
    let found = tie.find("++", None, Effort::Quick);
    assert!(found.continuum && !found.complete, "{found:?}");
    for point in found.points {
        assert_relative_eq!((point[0] + point[1]).mid(), 2f64.sqrt(), epsilon = 1e-12);
    }
}
