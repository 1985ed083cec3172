//! Plots of local findings, on a model whose regions are known: the origin has the eigenvalues
//! a − b and −c, so it is stable exactly where a < b.

use stabcheck_audit::plot::{Plot, Role, Shape};
use stabcheck_audit::{Settings, audit};
use stabcheck_paper::Paper;

const MODEL: &str = r#"
format = 1
[paper]
title = "Two decoupled species"
[model]
parameters = ["c", "a", "d", "b"]
[model.equations]
x = "x*(a - b - d*x)"
y = "-c*y"
[equilibria]
origin = ["0", "0"]
[scenarios.base]
parameters = { a = 3, b = 1, c = 4, d = 1 }
[claims.claim]
equilibrium = "origin"
"#;

fn plots(claim: &str) -> Vec<Plot> {
    let paper = Paper::parse("model", &format!("{MODEL}{}", claim.replace("; ", "\n"))).unwrap();
    let settings = Settings { illustrate: true, ..Settings::default() };
    audit(&paper, &settings, &|| {}).claims.remove(0).judgement.plots
}

fn shape(plot: &Plot, role: Role) -> &Shape {
    &plot.layers.iter().find(|layer| layer.role == role).unwrap().shape
}

/// The least and the greatest a/b at the corners of an area.
fn ratios(plot: &Plot, role: Role) -> (f64, f64) {
    let Shape::Area(boxes) = shape(plot, role) else { panic!("not an area") };
    let ratios = boxes.iter().flat_map(|[x0, y0, x1, y1]| [x0 / y1, x1 / y0]);
    let ratios = ratios.map(|ratio| if plot.x.label == "a" { ratio } else { 1.0 / ratio });
    ratios.fold((f64::INFINITY, 0.0), |(least, most), ratio| (least.min(ratio), most.max(ratio)))
}

#[test]
fn the_slice_takes_the_parameters_that_matter_and_draws_the_true_regions() {
    let plots = plots(r#"kind = "stability"; is = "stable"; if = ["a < 2*b"]"#);
    let slice = &plots[0];
    let mut axes = [slice.x.label.as_str(), slice.y.label.as_str()];
    axes.sort_unstable();
    assert_eq!(axes, ["a", "b"]);
    let edges = [
        ratios(slice, Role::Stable).1,
        ratios(slice, Role::Unstable).0,
        ratios(slice, Role::Hypothesis).1 / 2.0,
    ];
    assert!(edges.iter().all(|edge| (edge - 1.0).abs() < 0.05), "{edges:?}");
}

#[test]
fn a_slice_keeps_to_the_range_that_the_claim_varies() {
    let plots = plots(
        r#"kind = "stability"; is = "stable"; scenario = "base"; vary = { a = "(0.5, 1.5)" }"#,
    );
    let Shape::Area(boxes) = shape(&plots[0], Role::Unstable) else { panic!("not an area") };
    assert_eq!((plots[0].x.label.as_str(), plots[0].y.label.as_str()), ("a", "b"));
    assert!(boxes.iter().all(|corners| corners[0] >= 0.5 && corners[2] <= 1.5));
    assert_eq!(*shape(&plots[0], Role::Hypothesis), Shape::Horizontal(1.0));
}

#[test]
fn printed_eigenvalues_are_drawn_with_the_true_ones() {
    let plots = plots(r#"kind = "eigenvalues"; scenario = "base"; value = ["a + b", "-1.5+0.5i"]"#);
    let points = |role| match shape(&plots[0], role) {
        Shape::Points(points) => {
            points.iter().map(|point| point.map(|part| (part * 1e6).round() / 1e6)).collect()
        }
        _ => Vec::new(),
    };
    assert_eq!(points(Role::Unstable), [[2.0, 0.0]]);
    assert_eq!(points(Role::Stable), [[-4.0, 0.0]]);
    assert_eq!(points(Role::Claimed(1)), [[4.0, 0.0], [-1.5, 0.5]]);
}

#[test]
fn a_true_theorem_gets_no_plot() {
    assert_eq!(plots(r#"kind = "stability"; is = "stable"; if = ["a < b"]"#), []);
}
