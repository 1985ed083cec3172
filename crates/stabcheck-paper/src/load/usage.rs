//! What is declared and what is used, over all readings, and how much work the formulas hold.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::limits;
use crate::source::{Diagnostics, Span};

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
