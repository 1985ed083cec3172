//! Plots as inline SVG. The legend is HTML, so that it wraps; `plots.css` has the colours.

mod frame;
mod marks;
mod scale;
mod thin;

use std::collections::HashSet;

use serde::Serialize;
use stabcheck_audit::plot::{Layer, Plot, Role, Shape};

use self::frame::{BOTTOM, Frame, HEIGHT, RIGHT, TOP, WIDTH};
use crate::escape::xml;
use crate::typeset::{Markup, Vocabulary};

#[derive(Serialize)]
pub struct Figure {
    svg: Markup,
    /// Each entry is a sample and its label.
    legend: Vec<Markup>,
    caption: Markup,
}

/// A line with no more points than this is a series of measurements, and each one is marked.
const FEW_POINTS: usize = 16;

impl Figure {
    pub fn new(plot: &Plot, vocabulary: &Vocabulary) -> Self {
        let frame = Frame::around(plot);
        let series: HashSet<_> = plot.layers.iter().filter_map(series_of).collect();
        let is_marked = |layer: &Layer| series.len() > 1 && series_of(layer).is_some();
        let mut layers: Vec<_> = plot.layers.iter().collect();
        layers.sort_by_key(|layer| height_in_stack(layer));
        let drawing: String =
            layers.iter().map(|layer| draw(layer, &frame, is_marked(layer))).collect();
        let svg = format!(
            "<svg class=\"plot\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" aria-label=\"{}\">{drawing}{}</svg>",
            xml(&plot.caption),
            frame.axes(plot, vocabulary)
        );
        let mut seen = HashSet::new();
        let named =
            plot.layers.iter().filter(|layer| !layer.label.is_empty() && !is_empty(&layer.shape));
        let legend = named.filter(|layer| seen.insert(&layer.label)).map(|layer| {
            let (sample, label) = (sample(layer, is_marked(layer)), vocabulary.prose(&layer.label));
            format!(
                "<svg viewBox=\"0 0 30 16\" aria-hidden=\"true\">{sample}</svg><span>{label}</span>"
            )
        });
        Self { svg, legend: legend.collect(), caption: vocabulary.prose(&plot.caption) }
    }
}

fn series_of(layer: &Layer) -> Option<usize> {
    match (layer.role, &layer.shape) {
        (Role::Computed(series) | Role::Claimed(series), Shape::Line(_) | Shape::Horizontal(_)) => {
            Some(series)
        }
        _ => None,
    }
}

fn is_empty(shape: &Shape) -> bool {
    match shape {
        Shape::Line(points) | Shape::Points(points) => points.is_empty(),
        Shape::Area(boxes) => boxes.is_empty(),
        Shape::Horizontal(_) | Shape::Vertical(_) => false,
    }
}

fn height_in_stack(layer: &Layer) -> u8 {
    match (&layer.shape, layer.role) {
        (Shape::Area(_), Role::Hypothesis) => 1,
        (Shape::Area(_), _) => 0,
        (Shape::Points(_), Role::Claimed(_)) => 6,
        (Shape::Points(_), Role::Highlight) => 4,
        (Shape::Points(_), _) => 5,
        (_, Role::Guide) => 2,
        _ => 3,
    }
}

fn draw(layer: &Layer, frame: &Frame, is_marked: bool) -> String {
    let (role, left) = (layer.role, frame.left);
    let straight = |from, to| curve(role, &[from, to], is_marked);
    match &layer.shape {
        Shape::Line(points) => {
            let pixels: Vec<_> = points.iter().map(|&point| frame.pixel(point)).collect();
            // A point that a logarithmic axis cannot show leaves a gap.
            let stretches = pixels.split(Option::is_none).filter(|stretch| !stretch.is_empty());
            stretches
                .map(|stretch| {
                    curve(role, &stretch.iter().flatten().copied().collect::<Vec<_>>(), is_marked)
                })
                .collect()
        }
        Shape::Points(points) => marks::points(
            role,
            &points.iter().filter_map(|&point| frame.pixel(point)).collect::<Vec<_>>(),
        ),
        Shape::Horizontal(value) => {
            frame.y(*value).map(|y| straight([left, y], [RIGHT, y])).unwrap_or_default()
        }
        Shape::Vertical(value) => frame
            .x(*value)
            .map(|x| curve(role, &[[x, TOP], [x, BOTTOM]], false))
            .unwrap_or_default(),
        Shape::Area(boxes) => {
            let outlines = boxes.iter().filter_map(|&[x0, y0, x1, y1]| {
                let ([x0, y0], [x1, y1]) = (frame.pixel([x0, y0])?, frame.pixel([x1, y1])?);
                Some(format!("M{x0:.1} {y0:.1}H{x1:.1}V{y1:.1}H{x0:.1}z"))
            });
            marks::path("area", role, &outlines.collect::<String>())
        }
    }
}

fn curve(role: Role, pixels: &[[f64; 2]], is_marked: bool) -> String {
    let vertices: Vec<_> =
        thin::thinned(pixels).iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    let line = marks::path("line", role, &format!("M{}", vertices.join(" ")));
    let places = match role {
        _ if !is_marked => return line,
        // Staggered, so that series which coincide can still be told apart.
        Role::Computed(series) if pixels.len() > FEW_POINTS => (0..4)
            .map(|quarter| pixels[pixels.len() * (8 * quarter + series % 7 + 1) / 32])
            .collect(),
        _ => pixels.to_vec(),
    };
    line + &marks::markers(role, &places[..places.len().min(FEW_POINTS)])
}

fn sample(layer: &Layer, is_marked: bool) -> String {
    let (role, middle) = (layer.role, [[15.0, 8.0]]);
    match layer.shape {
        Shape::Points(_) => marks::points(role, &middle),
        Shape::Area(_) => {
            marks::path("area", role, "M3 1h24v14h-24z")
                + "<path class=\"frame\" d=\"M3 1h24v14h-24z\"/>"
        }
        _ if is_marked => marks::path("line", role, "M0 8h30") + &marks::markers(role, &middle),
        _ => marks::path("line", role, "M0 8h30"),
    }
}
