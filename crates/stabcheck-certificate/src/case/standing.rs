//! What is known about whether an assertion holds.

use stabcheck_formula::interval::Interval;
use stabcheck_paper::Agreement::{self, Agrees, Differs};
use stabcheck_paper::{Printed, Quantity};

use super::names::Names;
use super::setting::Setting;

/// The truth lies between the two, so nothing is shown until they meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Standing {
    pub best: Agreement,
    pub worst: Agreement,
}

impl Standing {
    pub const HOLDS: Self = Self { best: Agrees, worst: Agrees };
    pub const FAILS: Self = Self { best: Differs, worst: Differs };
    pub const UNKNOWN: Self = Self { best: Agrees, worst: Differs };

    pub fn of(truth: Option<bool>) -> Self {
        truth.map_or(Self::UNKNOWN, |holds| if holds { Self::HOLDS } else { Self::FAILS })
    }

    /// For an assertion that one case can break but never establish.
    pub fn broken_if(shown: bool) -> Self {
        if shown { Self::FAILS } else { Self::UNKNOWN }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::HOLDS, |all, part| Self {
            best: all.best.max(part.best),
            worst: all.worst.max(part.worst),
        })
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::FAILS, |any, part| Self {
            best: any.best.min(part.best),
            worst: any.worst.min(part.worst),
        })
    }

    pub fn of_difference(difference: &Interval) -> Self {
        Self::of(difference.sign().map(|sign| sign.is_eq()))
    }
}

impl Setting<'_> {
    /// In a theorem a bare integer or fraction is a formula like any other.
    pub fn compare_digits(&self, printed: &Printed, truth: &Interval) -> Standing {
        if printed.unit.is_zero() && !self.is_example {
            return Standing::of_difference(&(truth - Interval::from(printed.value.clone())));
        }
        truth.ends().map_or(Standing::UNKNOWN, |(lo, hi)| {
            let (best, worst) = printed.agreement(&lo, &hi);
            Standing { best, worst }
        })
    }

    /// A printed number agrees to its digits; a formula must be equal.
    pub fn compare(&self, quantity: &Quantity, truth: &Interval, names: &Names) -> Standing {
        match quantity {
            Quantity::Printed(printed) => self.compare_digits(printed, truth),
            Quantity::Formula(formula) => Standing::of_difference(&(names.value(formula) - truth)),
        }
    }
}

/// Three-valued "and".
pub fn all_true(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut all = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return Some(false),
            Some(true) => {}
            None => all = None,
        }
    }
    all
}
