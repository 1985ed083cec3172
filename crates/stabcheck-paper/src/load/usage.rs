//! What is declared and what is used, over all readings, and how much work the formulas hold.

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::Expr;

use crate::source::{Diagnostics, Span};
use crate::{Kind, Reading, limits};

#[derive(Default)]
pub struct Usage {
    /// Parameters and definitions: which of the two, and where.
    pub declared: IndexMap<String, (&'static str, Span)>,
    pub mentioned: HashSet<String>,
    pub scenarios: IndexMap<String, Span>,
    pub scenarios_used: HashSet<String>,
    size: u64,
}

impl Usage {
    /// Counts towards the limit on the whole fixture. `None` once that is passed.
    pub fn charge(&mut self, size: u64, span: &Span, out: &mut Diagnostics) -> Option<()> {
        if self.is_spent() {
            return None;
        }
        self.size += size;
        if self.is_spent() {
            let message = format!(
                "with its definitions, bases and readings written out, the fixture passes the limit \
                 of {} terms here",
                limits::TOTAL_SIZE
            );
            out.error(span, message, "divide it into several fixtures");
        }
        (!self.is_spent()).then_some(())
    }

    pub fn is_spent(&self) -> bool {
        self.size > limits::TOTAL_SIZE
    }

    /// A parameter that claims speak of and no equation uses points to a term that was left out.
    pub fn warn_of_idle_parameters(&self, readings: &[Reading], out: &mut Diagnostics) {
        if out.has_errors() {
            return;
        }
        let at_work: HashSet<String> = readings.iter().flat_map(names_at_work).collect();
        for name in readings[0].model.iter().flat_map(|model| model.parameter_names()) {
            if self.mentioned.contains(name)
                && !at_work.contains(name)
                && let Some((_, span)) = self.declared.get(name)
            {
                let message =
                    format!("no equation uses the parameter `{name}`, though other formulas do");
                out.warn(span, message, "check that no term was left out of the equations");
            }
        }
    }

    /// A fixture without claims is there to be explored or simulated, so its scenarios are in use.
    pub fn warn_of_unused(&self, has_claims: bool, out: &mut Diagnostics) {
        for (name, (what, span)) in &self.declared {
            if !self.mentioned.contains(name) {
                let help = "check that no term was left out or misspelled, or remove it";
                out.warn(span, format!("unused {what} `{name}`: no formula mentions it"), help);
            }
        }
        for (name, span) in self.scenarios.iter().filter(|_| has_claims) {
            if !self.scenarios_used.contains(name) {
                let help = "a claim without `scenario` is about every parameter set";
                out.warn(span, format!("unused scenario `{name}`: no claim names it"), help);
            }
        }
    }
}

/// The names in the equations, and those that a claim may bring itself: the free weights of a
/// Lyapunov function or a bound, and the names of a rescaling.
fn names_at_work(reading: &Reading) -> Vec<String> {
    let reading = reading.expanded();
    let mut formulas: Vec<&Expr> =
        reading.model.iter().flat_map(|model| &model.equations).collect();
    for claim in &reading.claims {
        match &claim.kind {
            Kind::Lyapunov { function, .. } => formulas.push(function),
            Kind::Bounded { bound } => {
                let links = bound.iter().flat_map(|condition| &condition.links);
                formulas.extend(links.flat_map(|link| [&link.left, &link.right]));
            }
            Kind::Rescaling { original, substitutions, time } => {
                formulas.extend(original.values().chain(substitutions.values()).chain([time]));
            }
            _ => {}
        }
    }
    formulas.into_iter().flat_map(Expr::symbols).map(Into::into).collect()
}
