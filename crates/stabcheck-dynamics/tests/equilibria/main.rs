//! Spectra, equilibria and branches against answers known from mathematics.

mod branches;
mod points;
mod screen;
mod spectrum;

use stabcheck_dynamics::System;
use stabcheck_dynamics::equilibria::{Effort, Equilibria, Query};
use stabcheck_formula::{Expr, Limit, Range, Slot, Variable};

/// A system with parameter values, from text such as `x' = a - x; y' in real = -y; a = 2`.
struct Model {
    system: System,
    values: Vec<f64>,
}

fn model(text: &str) -> Model {
    let (mut states, mut parameters, mut equations, mut values) = Default::default();
    for (left, right) in text.split(';').map(|entry| entry.split_once('=').unwrap()) {
        let formula: Expr = right.parse().unwrap();
        let (name, domain) = left.trim().split_once(" in ").unwrap_or((left.trim(), ""));
        let domain = match domain {
            "real" => Range::REAL,
            "unit" => {
                let upper = Some(Limit { value: Expr::number(1), included: true });
                Range { upper, ..Range::nonnegative() }
            }
            _ if name.ends_with('\'') => Range::nonnegative(),
            _ => Range::positive(),
        };
        let variable = Variable { name: name.trim_end_matches('\'').into(), domain };
        if name.ends_with('\'') {
            Vec::push(&mut states, variable);
            Vec::push(&mut equations, formula);
        } else {
            Vec::push(&mut parameters, variable);
            Vec::push(&mut values, formula.folded().constant());
        }
    }
    Model { system: System::new(states, parameters, equations), values }
}

/// `0`, `+` or `?` for each state.
fn pattern(text: &str) -> Vec<Slot> {
    let slot = |symbol| match symbol {
        '0' => Slot::Zero,
        '+' => Slot::Positive,
        _ => Slot::Free,
    };
    text.chars().map(slot).collect()
}

impl Model {
    fn find(&self, slots: &str, totals_from: Option<&[f64]>, effort: Effort) -> Equilibria {
        let pattern = &pattern(slots);
        self.system.equilibria(&Query { parameters: &self.values, pattern, totals_from, effort })
    }

    fn all(&self) -> Equilibria {
        self.find(&"?".repeat(self.system.states().len()), None, Effort::Thorough)
    }
}

const RASHEED: &str = "S' = r*S*(1 - (S + I)/K) - (b*I + C)*S + g*I - P1*S*Y/(1 + (I/S)^2 + (S/I)^2);
    I' = (b*I + C)*S - d1*I - g*I - P2*I*Y/(1 + (I/S)^2 + (S/I)^2);
    Y' = -d2*Y + (e1*P1*S*Y + e2*P2*I*Y)/(1 + (I/S)^2 + (S/I)^2);
    r = 1; K = 200; b = 0.2; C = 0.1; g = 0.4; P1 = 1; P2 = 1; d1 = 0.1; d2 = 0.1; e1 = 0.5; e2 = 0.6";
