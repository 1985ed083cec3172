//! The long run of a solution in words.

use stabcheck_dynamics::flow::{Attractor, Exponent, Hold, Range};
use stabcheck_formula::number::rounded_text;

use crate::wording;

/// A clause that can follow "the solution": "settles at (1, 0)".
pub fn describe(attractor: &Attractor, states: &[&str]) -> String {
    match attractor {
        Attractor::Equilibrium { point, hold: Hold::Unstable } => {
            format!("stays at the unstable equilibrium {}", wording::point(point))
        }
        Attractor::Equilibrium { point, .. } => format!("settles at {}", wording::point(point)),
        Attractor::Cycle(cycle) => {
            let kind =
                if cycle.is_neutral { "follows a neutral closed orbit" } else { "approaches a limit cycle" };
            let period = rounded_text(cycle.period, 5);
            format!("{kind} of period {period}, {}", extent(&cycle.ranges, states))
        }
        Attractor::Chaos { exponent, .. } => {
            format!("is chaotic, with a largest Lyapunov exponent of {}", estimate(*exponent))
        }
        Attractor::Heteroclinic => {
            "approaches a heteroclinic cycle, in which populations crash in turn and ever more deeply"
                .into()
        }
        Attractor::Escape { state, blow_up: None } => {
            format!("grows without bound in {}", states[*state])
        }
        Attractor::Escape { state, blow_up: Some(time) } => {
            format!("blows up in {} near t = {}", states[*state], rounded_text(*time, 4))
        }
        Attractor::Unsettled { exponent: None, .. } => "has not settled".into(),
        Attractor::Unsettled { exponent: Some(exponent), .. } => format!(
            "keeps oscillating with no period found, and a largest Lyapunov exponent of {}",
            estimate(*exponent)
        ),
        Attractor::Failed(failure) => format!("cannot be followed, because {failure}"),
    }
}

/// "with x between 0.1 and 2 while y dies out".
fn extent(ranges: &[Range], states: &[&str]) -> String {
    const MOST_SHOWN: usize = 4;
    let (lost, living): (Vec<_>, Vec<_>) =
        states.iter().zip(ranges).partition(|(_, range)| **range == [0.0; 2]);
    let spans = living.iter().take(MOST_SHOWN).map(|(name, [least, greatest])| {
        let digits = if greatest - least < 0.02 * greatest.abs() { 5 } else { 3 };
        format!(
            "{name} from {} to {}",
            rounded_text(*least, digits),
            rounded_text(*greatest, digits)
        )
    });
    let names = wording::list(lost.iter().map(|(name, _)| **name));
    let ending = match lost.len() {
        0 => String::new(),
        1 => format!(", while {names} dies out"),
        _ => format!(", while {names} die out"),
    };
    format!("with {}{ending}", wording::list(spans))
}

fn estimate(Exponent { value, uncertainty }: Exponent) -> String {
    format!("{} ± {}", rounded_text(value, 3), rounded_text(uncertainty, 1))
}
