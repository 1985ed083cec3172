//! Bifurcations with known places: normal forms, closed forms and independently computed values.

use approx::assert_relative_eq;
use stabcheck_dynamics::branch::{Diagram, Kind, Sweep};
use stabcheck_formula::Bounds;

use crate::{Model, RASHEED, model, pattern};

const PREDATION: &str = "R' = r*R*(1 - R/K) - a*R*C/(1 + a*h*R); C' = e*a*R*C/(1 + a*h*R) - m*C;
    r = 0.5; K = 0.1; a = 5; h = 3; e = 0.5; m = 0.05";
const LORENZ: &str = "x' in real = s*(y - x); y' in real = r*x - y - x*z; z' in real = x*y - b*z; s = 10; b = 8/3; r = 30";

impl Model {
    fn varied(&self, name: &str) -> usize {
        self.system.input_names().iter().position(|other| *other == name).unwrap()
    }

    fn sweep(
        &self,
        slots: &str,
        name: &str,
        focus: &[f64],
        totals_from: Option<&[f64]>,
    ) -> Diagram {
        let (varied, pattern) = (self.varied(name), &pattern(slots));
        let range = self.system.parameters()[varied].domain.ends();
        self.system.diagram(&Sweep {
            parameters: &self.values,
            varied,
            range,
            pattern,
            totals_from,
            focus,
        })
    }
}

#[track_caller]
fn assert_found(diagram: &Diagram, expected: &[(&str, f64)]) {
    let found = &diagram.bifurcations;
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (point, &(kind, value)) in found.iter().zip(expected) {
        assert!(format!("{:?}", point.kind).starts_with(kind), "{found:#?}");
        assert!(point.parameter.lo <= value && value <= point.parameter.hi, "{value} {found:#?}");
        assert!(point.parameter.radius() <= 1e-9 * value.abs().max(1e-3), "{found:#?}");
    }
}

#[track_caller]
fn check(text: &str, slots: &str, name: &str, expected: &[(&str, f64)]) {
    assert_found(&model(text).sweep(slots, name, &[], None), expected);
    let focus: Vec<_> = expected.iter().map(|pair| pair.1).collect();
    assert_found(&model(text).sweep(slots, name, &focus, None), expected);
}

fn lyapunov_coefficient(text: &str, slots: &str, name: &str) -> f64 {
    let model = model(text);
    let hopf = model.sweep(slots, name, &[], None).bifurcations.into_iter().find_map(|point| {
        let Kind::Hopf { frequency } = point.kind else { return None };
        let mut parameters: Vec<_> = model.values.iter().map(|&p| Bounds::exact(p)).collect();
        parameters[model.varied(name)] = point.parameter;
        model.system.lyapunov_coefficient(&parameters, &point.state, frequency)
    });
    hopf.unwrap()
}

#[test]
fn predator_and_prey() {
    check(PREDATION, "++", "m", &[("Hopf", 1.0 / 30.0), ("Transcritical", 0.1)]);
    check(PREDATION, "+0", "m", &[("Transcritical", 0.1)]);
    check(PREDATION, "00", "m", &[]);
}

#[test]
fn lorenz() {
    let hopf = ("Hopf", 470.0 / 19.0);
    check(LORENZ, "???", "r", &[("Pitchfork", 1.0), hopf, hopf]);
    assert!(lyapunov_coefficient(LORENZ, "???", "r") > 0.0);
}

#[test]
fn folds_and_isolated_loops() {
    check("x' = x*(1 - x/K) - h; K = 1e9; h = 1e4", "+", "h", &[("Fold", 2.5e8)]);
    check("x' in real = m - x^2; m in real = 1", "?", "m", &[("Fold", 0.0)]);
    check("x' = 1 - (x - 3)^2 - (p - 5)^2; p = 1", "+", "p", &[("Fold", 4.0), ("Fold", 6.0)]);
    let speck = model("x' = 1e-6 - (x - 3)^2 - (p - 5)^2; p = 1").sweep("+", "p", &[5.001], None);
    assert_found(&speck, &[("Fold", 4.999), ("Fold", 5.001)]);
}

#[test]
fn branches_that_cross() {
    check("x' in real = m*x - x^2; m in real = 1", "?", "m", &[("Transcritical", 0.0)]);
    let seir = "S' = 1 - S - b*S*I; E' = b*S*I - 3*E; I' = 2*E - 4*I; b = 10";
    check(seir, "+++", "b", &[("Transcritical", 6.0)]);
    check(seir, "+00", "b", &[("Transcritical", 6.0)]);
    let closed = model("S' = g*I - b*S*I; I' = b*S*I - g*I; b = 2; g = 0.5");
    assert_found(&closed.sweep("++", "b", &[], Some(&[1.5, 0.5])), &[("Transcritical", 0.25)]);
}

#[test]
fn neither_a_neutral_saddle_nor_a_kink_is_a_bifurcation() {
    check("x' in real = y; y' in real = x + (p - 1)*y; p = 2", "??", "p", &[]);
    check("x' in real = p - 1 - abs(x); p = 2", "?", "p", &[]);
}

#[test]
fn two_hopf_points_close_to_the_focus() {
    let bubble = "x' in real = (1e-8 - (p - 2)^2)*x - y; y' in real = x; p = 1";
    let diagram = model(bubble).sweep("00", "p", &[2.0001], None);
    assert_found(&diagram, &[("Hopf", 1.9999), ("Hopf", 2.0001)]);
}

#[test]
fn lyapunov_coefficients() {
    // With z = x + iy this is z' = (m + 3i)z − z|z|², and q·z has length |z|·√2.
    let normal = "x' in real = m*x - 3*y - x*(x^2 + y^2); y' in real = 3*x + m*y - y*(x^2 + y^2); m in real = 1";
    assert_relative_eq!(lyapunov_coefficient(normal, "00", "m"), -2.0 / 3.0, max_relative = 1e-8);
    // The planar formula gives a = f_xy·f_xx / 16 = 1/8, and the coefficient is 2a.
    let quadratic = "x' in real = m*x - y + x^2 + x*y; y' in real = x + m*y; m in real = 1";
    assert_relative_eq!(lyapunov_coefficient(quadratic, "00", "m"), 0.25, max_relative = 1e-8);
    assert!(lyapunov_coefficient(PREDATION, "++", "m") < 0.0);
}

/// The values were computed with SymPy and SciPy.
#[test]
fn ratio_dependent_predation() {
    let cases = [("+++", "P2", 0.7268194), ("+++", "d2", 0.5162548), ("+++", "P1", 1.4016506)];
    for (slots, name, value) in
        cases.into_iter().chain([("+++", "C", 1.1314946), ("++0", "d2", 0.1799473)])
    {
        let found = model(RASHEED).sweep(slots, name, &[], None).bifurcations;
        let point = found.iter().find(|point| (point.parameter.mid() - value).abs() <= 5e-8);
        assert_eq!(matches!(point.expect(name).kind, Kind::Hopf { .. }), slots == "+++");
    }
}
