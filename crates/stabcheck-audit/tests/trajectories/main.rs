//! The kinds that integrate, on models whose answers follow from mathematics. In each fixture the
//! comment after a claim's name lists the verdicts that are right for it.

use std::sync::LazyLock;

use approx::relative_eq;
use stabcheck_audit::findings::{Evidence, Finding};
use stabcheck_audit::plot::Shape;
use stabcheck_audit::{Settings, Verdict, audit};
use stabcheck_paper::Paper;
use stabcheck_solvers::{Integrator, Problem, Solver, Step};

const FIXTURES: [&str; 7] = [
    include_str!("competition.toml"),
    include_str!("epidemic.toml"),
    include_str!("growth.toml"),
    include_str!("predation.toml"),
    include_str!("rings.toml"),
    include_str!("sensitive.toml"),
    include_str!("slow.toml"),
];

static FOUND: LazyLock<Vec<Finding>> = LazyLock::new(|| findings(&FIXTURES, &Settings::default()));

fn findings(fixtures: &[&str], settings: &Settings) -> Vec<Finding> {
    let papers = fixtures.iter().map(|text| Paper::parse("test", text).unwrap());
    papers.flat_map(|paper| audit(&paper, settings, &|| {}).claims).collect()
}

fn found(id: &str) -> &'static Finding {
    FOUND.iter().find(|finding| finding.id == id).unwrap()
}

fn check_verdicts(findings: &[Finding]) {
    let lines = FIXTURES.iter().flat_map(|text| text.lines());
    let expected: Vec<_> = lines.filter(|line| line.starts_with("[claims.")).collect();
    assert_eq!(findings.len(), expected.len());
    let wrong = findings.iter().zip(expected).filter_map(|(finding, line)| {
        let (verdict, summary) = (finding.judgement.verdict, &finding.judgement.summary);
        let mut allowed = line.split_once('#').unwrap().1.split_whitespace();
        (!allowed.any(|word| word == verdict.name()))
            .then(|| format!("{line}: {verdict}: {summary}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>().join("\n"), "");
}

/// The recorded numbers that differ from the default solver's by more than their tolerance.
fn drift(findings: &[Finding]) -> Vec<String> {
    let mut drifted = Vec::new();
    for finding in findings {
        for (name, old) in &found(&finding.id).judgement.numbers {
            let (epsilon, max_relative) = (old.tolerance.absolute, old.tolerance.relative);
            let new = finding.judgement.numbers.get(name).map_or(&[][..], |new| &new.values);
            if !relative_eq!(&old.values[..], new, epsilon = epsilon, max_relative = max_relative) {
                drifted.push(format!("{} {name}: {:?} to {new:?}", finding.id, old.values));
            }
        }
    }
    drifted
}

/// A solver that alters the tolerance or the states of `auto`.
struct Faulty {
    slack: f64,
    spoil: fn(&mut [f64]),
}

impl Solver for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn solve(&self, given: &Problem, proceed: &mut dyn FnMut(Step) -> bool) -> Result<(), String> {
        let mut initial = given.initial.to_vec();
        (self.spoil)(&mut initial);
        let mut problem = *given;
        (problem.initial, problem.rtol) = (&initial, self.slack * given.rtol);
        Integrator::default().solver().solve(&problem, proceed)
    }
}

fn with(integrator: Integrator) -> Settings {
    Settings { integrator, ..Settings::default() }
}

#[test]
fn claims_get_their_verdicts() {
    check_verdicts(&FOUND);
}

#[test]
fn every_solver_gives_the_same_verdicts_and_numbers() {
    for name in ["dopri5", "dop853", "bdf"] {
        let findings = findings(&FIXTURES, &with(Integrator::named(name).unwrap()));
        check_verdicts(&findings);
        assert_eq!(drift(&findings).join("\n"), "", "{name}");
    }
}

#[test]
fn a_solver_that_loses_three_digits_moves_the_numbers() {
    let loose = Integrator::custom(Faulty { slack: 1e3, spoil: |_| {} });
    assert!(!drift(&findings(&FIXTURES[..4], &with(loose))).is_empty());
}

#[test]
fn a_wrong_solver_cannot_refute_a_true_claim() {
    let swapped = Faulty { slack: 1.0, spoil: |state| state.sort_by(f64::total_cmp) };
    let findings = findings(&FIXTURES[..1], &with(Integrator::custom(swapped)));
    let finding = findings.iter().find(|finding| finding.id == "the-leader-wins").unwrap();
    assert_eq!(finding.judgement.verdict, Verdict::Inconclusive);
    assert!(finding.judgement.summary.contains("second solver"), "{finding:?}");
}

#[test]
fn a_cycle_refutes_global_stability_with_a_start_outside_its_inner_ring() {
    let judgement = &found("the-centre-attracts-all").judgement;
    assert_eq!(judgement.evidence, Evidence::Trajectory);
    let start = judgement.witness.as_ref().unwrap().initial.as_ref().unwrap();
    assert!(start.iter().map(|value| value.parse::<f64>().unwrap().powi(2)).sum::<f64>() > 0.25);
    assert!(judgement.summary.contains("period 6.2832"), "{}", judgement.summary);
}

#[test]
fn a_figure_that_does_not_reproduce_says_what_does_happen() {
    for id in ["the-follower-wins", "an-infeasible-limit"] {
        let corrections = &found(id).judgement.corrections;
        assert!(corrections.iter().any(|it| it.subject.contains("settles at (1, 0)")), "{id}");
    }
}

#[test]
fn plots_are_small_and_change_nothing_else() {
    let mut illustrated =
        findings(&FIXTURES, &Settings { illustrate: true, ..Settings::default() });
    for finding in &mut illustrated {
        let plots = std::mem::take(&mut finding.judgement.plots);
        assert!(finding.id != "the-follower-wins" || plots.len() >= 2);
        for layer in plots.iter().flat_map(|plot| &plot.layers) {
            if let Shape::Line(points) = &layer.shape {
                assert!(points.len() <= 410 && points.iter().flatten().all(|it| it.is_finite()));
            }
        }
        finding.judgement.script = None;
        assert_eq!(finding, found(&finding.id));
    }
}
