//! A system of ODEs, differentiated and compiled once.

use std::sync::OnceLock;

use stabcheck_formula::{Expr, Tape, Variable};

use crate::branch::Forms;
use crate::conservation::Conservation;
use crate::equilibria::atlas::Atlas;
use crate::signs::Signs;

/// Its tapes take the parameters, then the states.
pub struct System {
    states: Vec<Variable>,
    parameters: Vec<Variable>,
    equations: Vec<Expr>,
    jacobian: Vec<Expr>,
    rate_tape: Tape,
    jacobian_tape: Tape,
    conservation: OnceLock<Conservation>,
    forms: OnceLock<Forms>,
    atlases: [[OnceLock<Atlas>; 2]; 2],
}

impl System {
    pub fn new(states: Vec<Variable>, parameters: Vec<Variable>, equations: Vec<Expr>) -> Self {
        let jacobian: Vec<_> = equations
            .iter()
            .flat_map(|equation| states.iter().map(|state| equation.derivative(&state.name)))
            .collect();
        let inputs: Vec<_> =
            parameters.iter().chain(&states).map(|variable| &variable.name).collect();
        let (rate_tape, jacobian_tape) =
            (Tape::new(&equations, &inputs), Tape::new(&jacobian, &inputs));
        let (conservation, forms, atlases) = Default::default();
        Self {
            states,
            parameters,
            equations,
            jacobian,
            rate_tape,
            jacobian_tape,
            conservation,
            forms,
            atlases,
        }
    }

    pub fn states(&self) -> &[Variable] {
        &self.states
    }

    pub fn parameters(&self) -> &[Variable] {
        &self.parameters
    }

    /// The inputs of this system's tapes.
    pub fn input_names(&self) -> Vec<&str> {
        self.parameters.iter().chain(&self.states).map(|variable| variable.name.as_str()).collect()
    }

    pub fn equations(&self) -> &[Expr] {
        &self.equations
    }

    /// Row by row.
    pub fn jacobian(&self) -> &[Expr] {
        &self.jacobian
    }

    pub fn rate_tape(&self) -> &Tape {
        &self.rate_tape
    }

    pub fn jacobian_tape(&self) -> &Tape {
        &self.jacobian_tape
    }

    pub fn is_autonomous(&self) -> bool {
        !self.equations.iter().any(Expr::uses_time)
    }

    /// A basis of the weights w for which w·x is constant on every solution. They may use parameters.
    pub fn conservation_laws(&self) -> &[Vec<Expr>] {
        &self.conservation().laws
    }

    /// A Jacobian of formulas with the conserved quantities factored out.
    pub fn without_conserved(&self, jacobian: &[Expr]) -> Vec<Expr> {
        let weights = self.conservation_laws().concat();
        self.conservation().reduced_entries(jacobian, &weights, self.states.len())
    }

    pub(crate) fn conservation(&self) -> &Conservation {
        self.conservation.get_or_init(|| Conservation::of(self))
    }

    pub(crate) fn forms(&self) -> &Forms {
        self.forms.get_or_init(|| Forms::of(self))
    }

    /// What is prepared for the parameters' domains, or for any sign if these values stray from them.
    pub(crate) fn atlas(&self, parameters: &[f64], has_totals: bool) -> &Atlas {
        let fixes_totals = has_totals && !self.conservation_laws().is_empty();
        let atlas = |trusts_domains: bool| {
            self.atlases[usize::from(trusts_domains)][usize::from(fixes_totals)]
                .get_or_init(|| Atlas::new(self, trusts_domains, fixes_totals))
        };
        let mut pairs = atlas(true).parameter_signs.iter().zip(parameters);
        atlas(pairs.all(|(signs, &value)| signs.allows(Signs::of_value(value))))
    }
}
