//! Plots put each value where their axes say it is.

use serde_json::{Value, json};

use crate::{between, claim_with, page};

fn svg(shape: Value, logarithmic: bool) -> String {
    let axis = |label| json!({ "label": label, "logarithmic": logarithmic });
    let layer = json!({ "label": "curve", "role": "stable", "shape": shape });
    let plot =
        json!({ "caption": "A plot.", "x": axis("time"), "y": axis("alpha"), "layers": [layer] });
    let page = page(vec![claim_with("plotted", "refuted", json!({ "plots": [plot] }))]);
    format!("<svg {}</svg>", between(&page, "<svg class=\"plot\"", "</svg>")[0])
}

/// The vertices of the curve, in pixels.
fn vertices(svg: &str) -> Vec<f64> {
    let path = between(svg, "class=\"line stable\" d=\"M", "\"").join(" ");
    path.split(' ').map(|number| number.parse().unwrap()).collect()
}

/// The labels along the horizontal axis, with their places.
fn ticks(svg: &str) -> Vec<(String, f64)> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let labels = document
        .descendants()
        .filter(|node| node.has_tag_name("text") && !node.has_attribute("class"));
    labels
        .map(|node| (node.text().unwrap().into(), node.attribute("x").unwrap().parse().unwrap()))
        .collect()
}

#[test]
fn a_vertex_lies_over_the_tick_with_its_value() {
    for (middle, end, logarithmic) in [(4.0, 10.0, false), (100.0, 1e4, true)] {
        let svg = svg(json!({ "line": [[1, 1], [middle, 9], [end, 1]] }), logarithmic);
        let vertices = vertices(&svg);
        assert!(ticks(&svg).contains(&(middle.to_string(), vertices[2])), "{svg}");
        assert!(vertices[3] < vertices[1], "larger values are higher");
        assert!(svg.contains(">time") && svg.contains(">α<"));
    }
}

#[test]
fn extreme_data_still_gives_distinct_ticks_and_finite_places() {
    let ranges = [
        [0.0, 0.0],
        [5.0, 5.0],
        [1.0, 1.000001],
        [-1.7e308, 1.7e308],
        [1e-320, 2e-320],
        [1e-8, 1e10],
        [0.9, 9.5],
        [-2.0, -1.0],
    ];
    for ([low, high], logarithmic) in
        ranges.into_iter().flat_map(|range| [(range, false), (range, true)])
    {
        let svg = svg(json!({ "line": [[low, low], [high, high]] }), logarithmic);
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        let ticks = ticks(&svg);
        assert!((2..=9).contains(&ticks.len()), "{low} to {high}, {logarithmic}: {ticks:?}");
        assert!(
            ticks.windows(2).all(|pair| pair[0].0 != pair[1].0 && pair[0].1 < pair[1].1),
            "{ticks:?}"
        );
    }
}

#[test]
fn a_long_series_is_thinned_but_keeps_its_spike() {
    let series: Vec<_> = (0..50_000).map(|step| [step, i32::from(step == 31_337)]).collect();
    let vertices = vertices(&svg(json!({ "line": series }), false));
    assert!(vertices.len() < 200);
    assert!(vertices.chunks(2).any(|vertex| vertex[1] < vertices[1] - 200.0));
}
