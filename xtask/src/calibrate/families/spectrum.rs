//! Lotka-Volterra systems with a chosen spectrum.
//!
//! x_i' = k x_i Σ J_ij (x_j/s_j - 1) has one interior equilibrium, s, where its Jacobian is
//! similar to k J. J is a block diagonal matrix mixed by integer shears, which keep its
//! eigenvalues: (mu - threshold) ± iw, and others with real parts -1, -2 and so on.

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, float, numbered, printed};
use crate::calibrate::fixture::{Fixture, named};

type Matrix = Vec<Vec<i64>>;

pub fn generate(draw: &mut Draw) -> Fixture {
    let n = draw.states();
    let blocks = blocks(n, draw);
    let (fixed, moving) = mixed(n, &blocks, draw);
    let states = numbered("x", n);
    let scales: Vec<_> = (0..n).map(|_| draw.population_scale() * draw.moderate()).collect();
    let (threshold, rate) = (draw.tenths(5..=20), draw.rate_scale());
    let (side, unstable) = draw.either_side();
    let mu = &threshold * side;
    let (lead, k) = (float(&(&mu - &threshold)), float(&rate));

    let equations = (0..n).map(|i| {
        let terms = (0..n).filter_map(|j| {
            let entry = match (fixed[i][j], moving[i][j]) {
                (0, 0) => return None,
                (fixed, 0) => fixed.to_string(),
                (fixed, moving) => format!("{fixed} + ({moving})*lead"),
            };
            Some(format!("({entry})*({}/({}) - 1)", states[j], scales[j]))
        });
        format!("k*{}*({})", states[i], terms.collect::<Vec<_>>().join(" + "))
    });
    let mut fixture = Fixture::new(named(&states, equations), named(&["mu", "k"], [mu, rate]));
    fixture.define("lead", &format!("mu - {threshold}"));
    let formulas: Vec<_> = scales.iter().map(RBig::to_string).collect();
    let entries = if draw.random.bool() { json!(formulas) } else { json!(vec!["+"; n]) };
    fixture.equilibrium("interior", entries);
    let about = |kind: &str| json!({ "kind": kind, "equilibrium": "interior" });

    let located = draw.printed_and_slipped(&scales.iter().map(float).collect::<Vec<_>>());
    fixture.examples(about("equilibrium"), "value", located);
    fixture.stability("interior", !unstable);
    // The leading pair is nearer to the imaginary axis than any other eigenvalue.
    let types = match (unstable, n) {
        (false, _) => ("stable focus", "stable node"),
        (true, 2) => ("unstable focus", "saddle"),
        (true, _) => ("saddle", "unstable focus"),
    };
    fixture.examples(about("stability"), "is", types);
    let reach = draw.overreach();
    fixture.theorems(
        json!({ "kind": "stability", "equilibrium": "interior", "is": "stable" }),
        "if",
        (vec![format!("mu < {threshold}")], vec![format!("mu < {reach}*{threshold}")]),
    );

    let mut scaled: Vec<_> =
        blocks.iter().map(|&(re, im)| (k * re as f64, k * im as f64)).collect();
    scaled[0].0 = k * lead;
    let mut slipped = scaled.clone();
    let (block, slip) = (draw.random.usize(..scaled.len()), draw.slip());
    slipped[block] = (scaled[block].0 * slip, scaled[block].1 * slip);
    fixture.examples(about("eigenvalues"), "value", (eigenvalues(&scaled), eigenvalues(&slipped)));
    // Only with every root on the left are the coefficients sums of positive terms, and accurate.
    if !unstable {
        let coefficients = draw.printed_and_slipped(&coefficients(&scaled));
        fixture.examples(about("characteristic"), "value", coefficients);
    }
    let square = blocks[0].1.pow(2);
    let factor = |sign: &str| vec![format!("{sign}2*k*lead"), format!("k^2*(lead^2 + {square})")];
    fixture.theorems(about("characteristic"), "value", (factor("-"), factor("")));
    let hopf = json!({ "kind": "bifurcation", "equilibrium": "interior", "parameter": "mu", "is": "hopf" });
    fixture.number(hopf, float(&threshold), draw);
    fixture
}

/// Real and imaginary parts, for each real eigenvalue or conjugate pair, at the threshold.
fn blocks(n: usize, draw: &mut Draw) -> Vec<(i64, i64)> {
    let mut blocks = vec![(0, draw.random.i64(1..=4))];
    let mut left = n - 2;
    while left > 0 {
        let is_pair = left >= 2 && draw.random.bool();
        blocks.push((-(blocks.len() as i64), if is_pair { draw.random.i64(1..=4) } else { 0 }));
        left -= if is_pair { 2 } else { 1 };
    }
    blocks
}

/// J at the threshold, and its derivative in mu.
fn mixed(n: usize, blocks: &[(i64, i64)], draw: &mut Draw) -> (Matrix, Matrix) {
    let (mut fixed, mut moving) = (vec![vec![0; n]; n], vec![vec![0; n]; n]);
    (moving[0][0], moving[1][1]) = (1, 1);
    let mut row = 0;
    for &(real, imaginary) in blocks {
        fixed[row][row] = real;
        if imaginary != 0 {
            fixed[row + 1][row + 1] = real;
            (fixed[row][row + 1], fixed[row + 1][row]) = (-imaginary, imaginary);
            row += 1;
        }
        row += 1;
    }
    for target in 0..n {
        let source = (target + draw.random.usize(1..n)) % n;
        let sign = if draw.random.bool() { 1 } else { -1 };
        for matrix in [&mut fixed, &mut moving] {
            let added = matrix[source].clone();
            matrix[target].iter_mut().zip(added).for_each(|(entry, term)| *entry += sign * term);
            matrix.iter_mut().for_each(|row| row[source] -= sign * row[target]);
        }
    }
    (fixed, moving)
}

fn eigenvalues(blocks: &[(f64, f64)]) -> Vec<String> {
    let texts = blocks.iter().flat_map(|&(real, imaginary)| {
        let pair = ['+', '-'].map(|sign| format!("{}{sign}{}i", printed(real), printed(imaginary)));
        if imaginary == 0.0 { vec![printed(real)] } else { pair.to_vec() }
    });
    texts.collect()
}

/// a1 to an of the monic polynomial with these roots.
fn coefficients(blocks: &[(f64, f64)]) -> Vec<f64> {
    let mut product = vec![1.0];
    for &(real, imaginary) in blocks {
        let quadratic = vec![1.0, -2.0 * real, real * real + imaginary * imaginary];
        let factor = if imaginary == 0.0 { vec![1.0, -real] } else { quadratic };
        let mut next = vec![0.0; product.len() + factor.len() - 1];
        for (i, left) in product.iter().enumerate() {
            for (j, right) in factor.iter().enumerate() {
                next[i + j] += left * right;
            }
        }
        product = next;
    }
    product.split_off(1)
}
