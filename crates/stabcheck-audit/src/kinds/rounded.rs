//! The range of a formula over the digits of its `given` numbers.

use stabcheck_formula::{Bounds, Expr};

use crate::assertion::Case;
use crate::context::{Context, Formulas};

pub struct RoundedInputs {
    formula: Formulas,
    /// Its derivative by each given number.
    slopes: Formulas,
}

impl RoundedInputs {
    pub fn new(context: &Context, formula: &Expr) -> Self {
        let slopes: Vec<_> =
            context.claim.given.keys().map(|name| formula.derivative(name)).collect();
        Self {
            formula: context.compile(std::slice::from_ref(formula)),
            slopes: context.compile(&slopes),
        }
    }

    /// Plain intervals overstate the range where a number occurs twice, so each input in which
    /// the formula is monotonic is taken at its ends.
    pub fn range(&self, case: &Case, point: Option<&[Bounds]>) -> Bounds {
        let slopes = self.slopes.at(case, point);
        let extreme = |direction: f64| {
            let inputs =
                self.formula.given().iter().zip(&slopes).map(|(&input, slope)| {
                    match slope.is_nonzero() {
                        true => Bounds::exact(if direction * slope.lo > 0.0 {
                            input.hi
                        } else {
                            input.lo
                        }),
                        false => input,
                    }
                });
            self.formula.with_given(case, point, point, &inputs.collect::<Vec<_>>())[0]
        };
        Bounds { lo: extreme(-1.0).lo, hi: extreme(1.0).hi }
    }
}
