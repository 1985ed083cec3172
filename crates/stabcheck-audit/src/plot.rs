//! Plots as data. The report decides how each role looks.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    /// A sentence that says what to see in it.
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub logarithmic: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    /// Its legend entry; layers with the same label share one.
    pub label: String,
    pub role: Role,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// Computed; the number tells series apart, such as a state's index.
    Computed(usize),
    /// What the paper prints for the series of that number.
    Claimed(usize),
    Stable,
    Unstable,
    Hypothesis,
    /// The witness, a start or a bifurcation point.
    Highlight,
    /// A reference line, such as the imaginary axis.
    Guide,
}

/// Coordinates are finite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Line(Vec<[f64; 2]>),
    Points(Vec<[f64; 2]>),
    Horizontal(f64),
    Vertical(f64),
    /// Rectangles as x0, y0, x1, y1.
    Area(Vec<[f64; 4]>),
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), logarithmic: false }
    }
}

impl Layer {
    pub fn new(label: impl Into<String>, role: Role, shape: Shape) -> Self {
        Self { label: label.into(), role, shape }
    }
}
