//! Searches, in floating point, for the hints that a certificate needs.

use indexmap::IndexMap;
use stabcheck_certificate::case::Hints;
use stabcheck_dynamics::equilibria::{Effort, Query};
use stabcheck_formula::{Bounds, Condition, Expr, Node, Rational, Slot, Tape, number};
use stabcheck_paper::{BifurcationType, Kind, Printed, Quantity};

use crate::assertion::midpoints;
use crate::context::Context;
use crate::decide::round;
use crate::{Verdict, Witness};

const MOST_POINTS: usize = 64;

/// `None` if there is nothing to add to the witness.
pub fn search(context: &Context, verdict: Verdict, witness: &Witness) -> Option<Hints> {
    let names = context.model.parameter_names();
    let parameters = names.iter().map(|&name| float(witness.parameters.get(name)?));
    let case = Floats { context, witness, parameters: parameters.collect::<Option<_>>()? };
    let everywhere = vec![Slot::Free; context.model.states.len()];
    let mut hints = Hints::default();
    match &context.claim.kind {
        Kind::GlobalStability { region } => {
            hints.points = case.equilibria(&everywhere);
            hints.start = case.start_in(region);
        }
        Kind::Bounded { .. } => hints.points = case.equilibria(&everywhere),
        Kind::Count { .. } if verdict == Verdict::Refuted => {
            hints.points = case.equilibria(&context.pattern());
        }
        Kind::Value { formula, value } if verdict != Verdict::Refuted => {
            hints.given = case.inputs_that_annul(&(formula - value.expr()));
        }
        Kind::Bifurcation {
            parameter,
            is: BifurcationType::Hopf,
            value: Quantity::Printed(printed),
        } if verdict != Verdict::Refuted => {
            hints.bracket =
                case.crossing(names.iter().position(|name| name == parameter)?, printed);
        }
        _ => {}
    }
    Some(hints).filter(|hints| *hints != Hints::default())
}

/// A witness's exact number, rounded.
pub fn float(text: &str) -> Option<f64> {
    Some(constant(text)?.constant())
}

pub fn constant(text: &str) -> Option<Expr> {
    let formula: Expr = text.parse().ok()?;
    Some(formula.substitute(|name| (name == "pi").then(|| Expr::new(Node::Pi))))
}

struct Floats<'a> {
    context: &'a Context<'a>,
    witness: &'a Witness,
    parameters: Vec<f64>,
}

impl Floats<'_> {
    fn start(&self) -> Option<Vec<f64>> {
        self.witness.initial.as_ref()?.iter().map(|text| float(text)).collect()
    }

    /// Brackets the value, near the printed one, at which the witness's state changes stability.
    fn crossing(&self, varied: usize, printed: &Printed) -> Option<[String; 2]> {
        let (system, state) = (self.context.system, self.witness.state.as_ref()?);
        let unstable = |value: f64| {
            let mut parameters = self.parameters.clone();
            parameters[varied] = value;
            let point = system.equilibrium_near(&parameters, state, self.start().as_deref())?;
            let parameters: Vec<_> = parameters.into_iter().map(Bounds::exact).collect();
            Some(system.linearisation(&parameters, &point).inertia().right)
        };
        let centre = number::to_f64(&printed.value);
        let reach = number::to_f64(&printed.unit).max(centre.abs() / 999.0);
        let (mut lo, mut hi) = (centre - reach, centre + reach);
        let below = unstable(lo).filter(|&below| unstable(hi) != Some(below))?;
        for _ in 0..40 {
            let middle = 0.5 * (lo + hi);
            *(if unstable(middle)? == below { &mut lo } else { &mut hi }) = middle;
        }
        Some([-1e-9, 1e-9].map(|share| number::rounded_text(lo * (1.0 + share), 11)))
    }

    fn equilibria(&self, pattern: &[Slot]) -> Vec<Vec<f64>> {
        let start = self.start();
        let found = self.context.system.equilibria(&Query {
            parameters: &self.parameters,
            pattern,
            totals_from: start.as_deref(),
            effort: Effort::Thorough,
        });
        let rounded = |point: &Vec<_>| midpoints(point).iter().map(|&x| round(x, 10)).collect();
        // A paper may count a curve of equilibria as one.
        let is_blurred = found.continuum && matches!(self.context.claim.kind, Kind::Count { .. });
        found.points.iter().take(if is_blurred { 0 } else { MOST_POINTS }).map(rounded).collect()
    }

    /// A state with short decimals, drawn around the equilibrium, that is inside the region.
    fn start_in(&self, region: &[Condition]) -> Option<Vec<String>> {
        let (model, target) = (self.context.model, self.witness.state.as_ref()?);
        (!region.is_empty()).then_some(())?;
        let domain = model.states.iter().flat_map(|x| x.domain.comparisons(&Expr::symbol(&x.name)));
        let links = region.iter().flat_map(|condition| condition.links.clone()).chain(domain);
        let margins: Vec<_> = links.map(|link| link.margin()).collect();
        let at_target = model.states.iter().map(|state| format!("{}_eq", state.name));
        let declared = self.context.system.input_names().into_iter().map(String::from);
        let tape = Tape::new(&margins, &at_target.chain(declared).collect::<Vec<_>>());
        let mut random = self.context.random(0);
        let mut draw = |(state, &centre): (&stabcheck_formula::Variable, &f64)| {
            let size = if centre == 0.0 { 1.0 } else { centre.abs() };
            let sign = if state.domain.admits_negatives() && random.bool() { -1.0 } else { 1.0 };
            round(sign * size * libm::exp(14.0 * (random.f64() - 0.5) * random.f64()), 3)
        };
        let starts = (0..2000).map(|_| model.states.iter().zip(target).map(&mut draw).collect());
        let is_inside = |start: &Vec<f64>| {
            let inputs = [&target[..], &self.parameters, start].concat();
            tape.evaluate(&inputs).iter().all(|&margin| margin > 1e-9)
        };
        let start = { starts }.find(is_inside)?;
        Some(start.iter().map(|&value| number::rounded_text(value, 3)).collect())
    }

    /// Moves one `given` number after another within its last digit, until the gap closes.
    fn inputs_that_annul(&self, gap: &Expr) -> IndexMap<String, String> {
        let given = &self.context.claim.given;
        let mut names = self.context.system.input_names();
        let mut inputs =
            [&self.parameters[..], self.witness.state.as_deref().unwrap_or(&[])].concat();
        inputs.resize(names.len(), f64::NAN);
        names.extend(given.keys().map(String::as_str));
        let tape = Tape::new(std::slice::from_ref(gap), &names);
        // An input is its printed value plus `step` of `STEPS` parts of a unit.
        const STEPS: i64 = 1_000_000_000;
        let exact = |steps: &[i64]| -> Vec<Rational> {
            let parts = steps.iter().map(|&step| Rational::from(step) / Rational::from(STEPS));
            given
                .values()
                .zip(parts)
                .map(|(printed, part)| &printed.value + &printed.unit * part)
                .collect()
        };
        let mut steps = vec![0; given.len()];
        for index in 0..steps.len() {
            let mut gap_at = |step: i64| {
                steps[index] = step;
                let chosen: Vec<_> = exact(&steps).iter().map(number::to_f64).collect();
                tape.evaluate(&[&inputs[..], &chosen].concat())[0]
            };
            let side = gap_at(0).signum();
            let mut far = if side * gap_at(STEPS) < side * gap_at(-STEPS) { STEPS } else { -STEPS };
            if side * gap_at(far) < 0.0 {
                let mut near = 0;
                while (far - near).abs() > 1 {
                    let middle = (near + far) / 2;
                    *(if side * gap_at(middle) > 0.0 { &mut near } else { &mut far }) = middle;
                }
                break;
            }
        }
        given.keys().cloned().zip(exact(&steps).iter().map(number::exact_text)).collect()
    }
}
