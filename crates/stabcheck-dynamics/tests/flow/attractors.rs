use std::f64::consts::TAU;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::{Attractor, Cycle, Flow, Hold};
use stabcheck_solvers::Integrator;

use crate::{may_leonard, populations, reals, solvers};

/// What each solver finds.
fn fates(system: &System, start: &[f64]) -> Vec<Attractor> {
    let flow = Flow::new(system);
    solvers().map(|solver| flow.fate(&solver, &[], start, 200_000).attractor).collect()
}

#[track_caller]
fn check_rest(system: &System, start: &[f64], expected: &[f64], expected_hold: Hold) {
    for fate in fates(system, start) {
        let Attractor::Equilibrium { point, hold } = &fate else { panic!("{fate:?}") };
        assert_relative_eq!(&point[..], expected, max_relative = 1e-6, epsilon = 1e-20);
        assert_eq!(*hold, expected_hold);
    }
}

#[track_caller]
fn cycles(system: &System, start: &[f64]) -> Vec<Cycle> {
    let cycle = |fate| if let Attractor::Cycle(cycle) = fate { cycle } else { panic!("{fate:?}") };
    fates(system, start).into_iter().map(cycle).collect()
}

/// In polar coordinates, r' = r·growth and θ' = 1.
fn rotation(growth: &str) -> System {
    let growth = growth.replace('R', "(x^2 + y^2)");
    let shifted = |line: String| line.replace('x', "(u - 3)").replace('y', "(v - 3)");
    let lines = [format!("u = x*({growth}) - y"), format!("v = y*({growth}) + x")].map(shifted);
    reals(&[&lines[0], &lines[1]])
}

#[test]
fn the_loser_of_a_competition_dies_out() {
    let rivals = populations(&["x = x*(1 - x - 0.5*y)", "y = y*(1 - y - 1.5*x)"]);
    check_rest(&rivals, &[1e-20, 1.0], &[1.0, 0.0], Hold::Stable);
    check_rest(&rivals, &[0.0, 0.1], &[0.0, 1.0], Hold::Stable);
}

#[test]
fn a_low_equilibrium_is_not_extinction() {
    let allee =
        populations(&["x = x*(1 - x/0.00000001)*(x/0.000000001 - 1)/(1 + (x/0.00000001)^2)"]);
    check_rest(&allee, &[1.0], &[1e-8], Hold::Stable);
}

#[test]
fn algebraic_convergence_is_followed_to_its_end() {
    check_rest(&populations(&["x = -x^3"]), &[1.0], &[0.0], Hold::Marginal);
}

#[test]
fn a_slow_drift_is_not_rest() {
    let slow = populations(&["x = y - x", "y = 0.000000000001*(2 - y)"]);
    check_rest(&slow, &[0.1, 1.0], &[2.0, 2.0], Hold::Stable);
}

/// The final size solves ln(S/0.99) = 2(S − 1).
#[test]
fn an_epidemic_ends_on_a_line_of_equilibria() {
    let sir = populations(&["S = -2*S*I", "I = 2*S*I - I"]);
    check_rest(&sir, &[0.99, 0.01], &[0.199_796_032_3, 0.0], Hold::Marginal);
}

#[test]
fn a_slowly_damped_spiral_is_not_a_cycle() {
    check_rest(&rotation("-0.000001"), &[4.0, 3.0], &[3.0, 3.0], Hold::Stable);
}

#[test]
fn a_limit_cycle_has_its_period_range_and_multiplier() {
    for cycle in cycles(&rotation("0.05*(1 - R)"), &[3.01, 3.0]) {
        assert_relative_eq!(cycle.period, TAU, max_relative = 1e-7);
        assert_abs_diff_eq!(&cycle.ranges[0][..], &[2.0, 4.0][..], epsilon = 1e-3);
        assert_abs_diff_eq!(cycle.multipliers[0].re, (-0.1 * TAU).exp(), epsilon = 1e-4);
        assert!(!cycle.is_neutral);
    }
}

#[test]
fn a_weak_cycle_round_a_stable_point_is_not_skipped() {
    for fate in fates(&rotation("-0.00001*(R - 0.25)*(R - 1)"), &[4.5, 3.0]) {
        assert!(!matches!(fate, Attractor::Equilibrium { .. }), "{fate:?}");
    }
}

/// The period is the known one for μ = 1.
#[test]
fn van_der_pol_has_its_period() {
    for cycle in cycles(&reals(&["x = y", "y = (1 - x^2)*y - x"]), &[0.1, 0.0]) {
        assert_relative_eq!(cycle.period, 6.663_286_859, max_relative = 1e-7);
    }
}

#[test]
fn orbits_round_a_centre_are_neutral() {
    let centre = populations(&["x = x*(1 - y)", "y = y*(x - 1)"]);
    assert!(cycles(&centre, &[2.0, 1.0]).iter().all(|cycle| cycle.is_neutral));
}

#[test]
fn a_species_dies_out_beside_a_cycle() {
    let chain = populations(&[
        "x = x*(1 - x/4) - x*y/(1 + x)",
        "y = x*y/(1 + x) - 0.5*y - y*z",
        "z = z*(0.01*y - 0.1)",
    ]);
    for cycle in cycles(&chain, &[1.0, 1.0, 1.0]) {
        assert!(cycle.ranges[2] == [0.0; 2] && cycle.ranges[1][0] > 0.0, "{cycle:?}");
    }
}

#[test]
fn a_forced_response_has_the_period_of_the_forcing() {
    for cycle in cycles(&reals(&["x = cos(2*t) - x"]), &[5.0]) {
        assert_relative_eq!(cycle.period, TAU / 2.0, max_relative = 1e-12);
        assert_abs_diff_eq!(cycle.multipliers[0].re, (-TAU / 2.0).exp(), epsilon = 1e-4);
    }
}

/// With a = b = 0.1, Rössler's system has one loop at c = 4 and two at c = 6, of about 6 each.
#[test]
fn a_doubled_period_is_found_whole_and_a_single_one_is_not_doubled() {
    for (c, laps) in [(4.0, 1.0), (5.3, 1.0), (6.0, 2.0)] {
        let rossler = reals(&["x = -y - z", "y = x + 0.1*y", &format!("z = 0.1 + z*(x - {c})")]);
        for cycle in cycles(&rossler, &[1.0, 1.0, 0.0]) {
            assert_abs_diff_eq!(cycle.period / laps, 6.0, epsilon = 0.1);
        }
    }
}

/// The exponent is known to be 0.9056.
#[test]
fn lorenz_is_chaotic() {
    let lorenz = reals(&["x = 10*(y - x)", "y = 28*x - y - x*z", "z = x*y - 8/3*z"]);
    for fate in fates(&lorenz, &[1.0, 1.0, 1.0]) {
        let Attractor::Chaos { exponent, .. } = fate else { panic!("{fate:?}") };
        assert!((exponent.value - 0.9056).abs() < 2.0 * exponent.uncertainty, "{exponent:?}");
        assert!(exponent.uncertainty < 0.1);
    }
}

#[test]
fn a_torus_is_neither_chaos_nor_a_cycle() {
    let pair = ["x = x*(1 - y)", "y = y*(x - 1)", "u = 1.7*u*(1 - v)", "v = 1.3*v*(u - 1)"];
    for fate in fates(&populations(&pair), &[2.0, 1.0, 3.0, 1.0]) {
        assert!(matches!(fate, Attractor::Unsettled { .. }), "{fate:?}");
    }
}

#[test]
fn may_leonard_is_heteroclinic() {
    for fate in fates(&may_leonard(), &[0.6, 0.6, 0.1]) {
        assert!(matches!(fate, Attractor::Heteroclinic), "{fate:?}");
    }
}

#[test]
fn growth_without_bound_is_escape_at_any_speed() {
    for (line, is_finite) in [("x = x^2", true), ("x = x", false), ("x = 1", false)] {
        for fate in fates(&populations(&[line]), &[1.0]) {
            let Attractor::Escape { blow_up, .. } = fate else { panic!("{line}: {fate:?}") };
            assert_eq!(blow_up.is_some(), is_finite);
        }
    }
}

#[test]
fn starts_are_shared_out_between_two_attractors() {
    let system = populations(&["x = x*(1 - x - 2*y)", "y = y*(1 - y - 2*x)"]);
    let flow = Flow::new(&system);
    let mut starts =
        flow.starts(&[], &[vec![1.0, 0.0]], None, 30, &mut fastrand::Rng::with_seed(1));
    starts.retain(|start| start[0] != start[1]);
    let basins = flow.basins(&Integrator::default(), &[], &starts, 10_000);
    assert_eq!(basins.len(), 2);
    for basin in basins {
        let x_wins = basin.attractor.ranges().unwrap()[1] == [0.0; 2];
        assert!(basin.starts.iter().all(|&index| (starts[index][0] > starts[index][1]) == x_wins));
    }
}
