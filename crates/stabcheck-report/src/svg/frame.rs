//! The box that a plot is drawn in, with its ticks and axis labels.

use stabcheck_audit::plot::{Axis, Plot, Shape};

use super::scale::{Scale, Tick};
use crate::typeset::Vocabulary;

/// Narrow enough that the text is still legible when a phone shrinks it.
pub const WIDTH: f64 = 420.0;
pub const HEIGHT: f64 = 290.0;
pub const TOP: f64 = 10.0;
pub const BOTTOM: f64 = HEIGHT - 44.0;
pub const RIGHT: f64 = WIDTH - 18.0;
const DIGIT_WIDTH: f64 = 7.0;

pub struct Frame {
    x: Scale,
    y: Scale,
    pub left: f64,
}

impl Frame {
    pub fn around(plot: &Plot) -> Self {
        let is_map = plot.layers.iter().any(|layer| matches!(layer.shape, Shape::Area(_)));
        let scale = |axis: usize, logarithmic| {
            let values = plot.layers.iter().flat_map(|layer| coordinates(&layer.shape, axis));
            Scale::covering(values, logarithmic, if is_map { 0.0 } else { 0.05 })
        };
        let (x, y) = (scale(0, plot.x.logarithmic), scale(1, plot.y.logarithmic));
        let left = 32.0 + widest(&y.ticks(6));
        Self { x, y, left }
    }

    pub fn x(&self, value: f64) -> Option<f64> {
        Some(self.across(self.x.position(value)?))
    }

    pub fn y(&self, value: f64) -> Option<f64> {
        Some(up(self.y.position(value)?))
    }

    pub fn pixel(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        Some([self.x(x)?, self.y(y)?])
    }

    fn across(&self, position: f64) -> f64 {
        self.left + position * (RIGHT - self.left)
    }

    pub fn axes(&self, plot: &Plot, vocabulary: &Vocabulary) -> String {
        let left = self.left;
        let mut strokes = format!("M{left} {TOP}H{RIGHT}V{BOTTOM}H{left}z");
        let mut labels = String::new();
        let fitting = ((RIGHT - left) / (widest(&self.x.ticks(7)) + 14.0)) as usize;
        for Tick { at, label } in self.x.ticks(fitting.clamp(3, 7)) {
            let x = self.across(at);
            strokes += &format!("M{x:.1} {BOTTOM}v4");
            labels += &format!("<text x=\"{x:.1}\" y=\"{}\">{label}</text>", BOTTOM + 18.0);
        }
        for Tick { at, label } in self.y.ticks(6) {
            let y = up(at);
            strokes += &format!("M{left} {y:.1}h-4");
            labels += &format!(
                "<text class=\"end\" x=\"{}\" y=\"{:.1}\">{label}</text>",
                left - 7.0,
                y + 4.0
            );
        }
        let title = |axis: &Axis| {
            let says_so = axis.label.contains("log scale");
            vocabulary.label(&axis.label)
                + if axis.logarithmic && !says_so { " (log scale)" } else { "" }
        };
        format!(
            "<path class=\"frame\" d=\"{strokes}\"/>{labels}\
             <text class=\"axis\" x=\"{:.1}\" y=\"{}\">{}</text>\
             <text class=\"axis\" transform=\"translate(14 {}) rotate(-90)\">{}</text>",
            self.across(0.5),
            HEIGHT - 6.0,
            title(&plot.x),
            up(0.5),
            title(&plot.y)
        )
    }
}

fn up(position: f64) -> f64 {
    BOTTOM - position * (BOTTOM - TOP)
}

fn widest(ticks: &[Tick]) -> f64 {
    DIGIT_WIDTH * ticks.iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0) as f64
}

/// What a shape needs an axis to cover.
fn coordinates(shape: &Shape, axis: usize) -> Vec<f64> {
    match (shape, axis) {
        (Shape::Line(points) | Shape::Points(points), _) => {
            points.iter().map(|point| point[axis]).collect()
        }
        (Shape::Area(boxes), _) => {
            boxes.iter().flat_map(|each| [each[axis], each[axis + 2]]).collect()
        }
        (Shape::Vertical(value), 0) | (Shape::Horizontal(value), 1) => vec![*value],
        _ => Vec::new(),
    }
}
