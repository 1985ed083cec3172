//! A point's eigenvalues in the complex plane, with the printed ones if there are any.

use stabcheck_formula::{Bounds, Expr, number};
use stabcheck_paper::{Eigenvalue, Kind, Printed};

use super::Values;
use crate::Verdict;
use crate::assertion::Case;
use crate::context::Context;
use crate::findings::Judgement;
use crate::plot::{Axis, Layer, Plot, Role, Shape};

/// An eigenvalue this many times further left than the decisive one would press that against the axis.
const MAX_SPREAD: f64 = 60.0;

pub fn plot(context: &Context, judgement: &Judgement, case: &Values) -> Option<Plot> {
    let printed = match &context.claim.kind {
        Kind::Eigenvalues { value } if judgement.verdict != Verdict::Inconclusive => {
            printed_points(context, judgement, case, value)
        }
        // Two plots of a solution already tell the story.
        _ if judgement.verdict == Verdict::Refuted && judgement.plots.len() < 2 => Vec::new(),
        _ => return None,
    };
    let (all, _) = judgement.numbers.get("eigenvalues")?.values.as_chunks::<2>();
    let decisive = all.iter().map(|[real, _]| *real).reduce(f64::max)?;
    let is_near = |[real, _]: &[f64; 2]| {
        !printed.is_empty() || decisive == 0.0 || -real <= MAX_SPREAD * decisive.abs()
    };
    let shown: Vec<_> = all.iter().copied().filter(is_near).collect();

    let name = context.point_name();
    let mut caption = if printed.is_empty() {
        format!(
            "The eigenvalues at {name}. Any to the right of the vertical line makes it unstable."
        )
    } else {
        format!("The eigenvalues at {name}. A printed one is right if its cross lies on a circle.")
    };
    match all.len() - shown.len() {
        0 => {}
        1 => caption += " One more lies far to the left.",
        hidden => caption += &format!(" {hidden} more lie far to the left."),
    }
    let side = |has_sign: fn(f64) -> bool| {
        Shape::Points(shown.iter().copied().filter(|[real, _]| has_sign(*real)).collect())
    };
    // The real axis leaves some room on each side of the imaginary axis.
    let reach = shown.iter().map(|[real, _]| real.abs()).fold(0.0, f64::max);
    let reals = shown.iter().chain(&printed).map(|[real, _]| *real);
    let (left, right) =
        (reals.clone().fold(-0.2 * reach, f64::min), reals.fold(0.2 * reach, f64::max));
    let layers = vec![
        Layer::new("", Role::Guide, Shape::Line(vec![[left, 0.0], [right, 0.0]])),
        Layer::new("", Role::Guide, Shape::Vertical(0.0)),
        Layer::new("negative real part", Role::Stable, side(|real| real < 0.0)),
        Layer::new("zero real part", Role::Guide, side(|real| real == 0.0)),
        Layer::new("positive real part", Role::Unstable, side(|real| real > 0.0)),
        Layer::new("as printed", Role::Claimed(1), Shape::Points(printed)),
    ];
    Some(Plot { caption, x: Axis::linear("Real part"), y: Axis::linear("Imaginary part"), layers })
}

fn printed_points(
    context: &Context,
    judgement: &Judgement,
    values: &Values,
    printed: &[Eigenvalue],
) -> Vec<[f64; 2]> {
    let exact =
        |values: &[f64]| values.iter().map(|&value| Bounds::around(value, 0.0)).collect::<Vec<_>>();
    let case = Case {
        parameters: values.parameters.clone(),
        bounds: exact(&values.parameters),
        start: values.start.clone(),
    };
    let point = judgement.numbers.get("point").map(|point| exact(&point.values));
    let evaluate = |formula: &Expr| {
        context.compile(std::slice::from_ref(formula)).complex_at(&case, point.as_deref())[0].value
    };
    let part =
        |part: &Option<Printed>| part.as_ref().map_or(0.0, |part| number::to_f64(&part.value));
    let points = printed.iter().map(|eigenvalue| match eigenvalue {
        Eigenvalue::Printed { real, imaginary } => [part(real), part(imaginary)],
        Eigenvalue::Formula(formula) => {
            let value = evaluate(formula);
            [value.re, value.im]
        }
    });
    points.filter(|point| point.iter().all(|part| part.is_finite())).collect()
}
