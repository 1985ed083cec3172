//! What a paper asserts.

use indexmap::IndexMap;
use stabcheck_formula::{Condition, Expr, Range};

use crate::{Eigenvalue, Printed, Quantity};

#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub id: String,
    pub source: Option<String>,
    pub says: Option<String>,
    pub kind: Kind,
    /// The key `equilibrium`, or `to` in an outcome.
    pub equilibrium: Option<String>,
    pub scenario: Option<String>,
    pub vary: IndexMap<String, Range>,
    /// The key `if`.
    pub hypotheses: Vec<Condition>,
    pub iff: bool,
    pub reading: Option<String>,
    /// Rounded inputs. They hide any parameter, state or definition of the same name.
    pub given: IndexMap<String, Printed>,
}

/// In lists of printed values, `None` is a `"?"` that skips the entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Equilibrium {
        value: Option<Vec<Option<Quantity>>>,
    },
    Exists,
    Count {
        value: usize,
    },
    Stability {
        is: StabilityType,
    },
    Jacobian {
        value: Vec<Vec<Option<Quantity>>>,
    },
    Eigenvalues {
        value: Vec<Eigenvalue>,
    },
    Characteristic {
        value: Vec<Option<Quantity>>,
    },
    Holds {
        conditions: Vec<Condition>,
    },
    Value {
        formula: Expr,
        value: Quantity,
    },
    /// In `region`, a state's name is the start and `x_eq` is the equilibrium's `x`.
    GlobalStability {
        region: Vec<Condition>,
    },
    Outcome {
        is: Behaviour,
    },
    State {
        time: Expr,
        value: Vec<Option<Quantity>>,
    },
    Bifurcation {
        parameter: String,
        is: BifurcationType,
        value: Quantity,
    },
    Positive,
    Bounded {
        bound: Vec<Condition>,
    },
    Lyapunov {
        function: Expr,
        region: Vec<Condition>,
    },
    R0 {
        infected: Vec<String>,
        new_infections: Vec<Expr>,
        value: Quantity,
    },
    /// `original` and `time` use the original names; `substitutions` (the key `where`) gives
    /// the model's names in terms of them. A name that it leaves out is the same in both.
    Rescaling {
        original: IndexMap<String, Expr>,
        substitutions: IndexMap<String, Expr>,
        time: Expr,
    },
    Statement {
        missing: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StabilityType {
    Stable,
    Unstable,
    Saddle,
    StableNode,
    StableFocus,
    UnstableNode,
    UnstableFocus,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Behaviour {
    /// To the claim's equilibrium, or to any if it names none.
    Converges,
    Extinct {
        species: Vec<String>,
    },
    Periodic,
    Chaotic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BifurcationType {
    Hopf,
    Fold,
    Transcritical,
}

impl Claim {
    /// Every formula in the model's names, hypotheses first.
    pub fn formulas_mut(&mut self) -> Vec<&mut Expr> {
        fn sides(conditions: &mut [Condition]) -> impl Iterator<Item = &mut Expr> {
            conditions
                .iter_mut()
                .flat_map(|condition| &mut condition.links)
                .flat_map(|link| [&mut link.left, &mut link.right])
        }
        fn entries(values: &mut [Option<Quantity>]) -> impl Iterator<Item = &mut Expr> {
            values.iter_mut().flatten().filter_map(Quantity::formula_mut)
        }
        let mut formulas: Vec<_> = sides(&mut self.hypotheses).collect();
        match &mut self.kind {
            Kind::Equilibrium { value: Some(value) }
            | Kind::Characteristic { value }
            | Kind::State { value, .. } => formulas.extend(entries(value)),
            Kind::Jacobian { value } => {
                formulas.extend(value.iter_mut().flat_map(|row| entries(row)))
            }
            Kind::Eigenvalues { value } => {
                formulas.extend(value.iter_mut().filter_map(Eigenvalue::formula_mut))
            }
            Kind::Holds { conditions }
            | Kind::GlobalStability { region: conditions }
            | Kind::Bounded { bound: conditions } => formulas.extend(sides(conditions)),
            Kind::Value { formula, value } => {
                formulas.extend([formula].into_iter().chain(value.formula_mut()))
            }
            Kind::Bifurcation { value, .. } => formulas.extend(value.formula_mut()),
            Kind::Lyapunov { function, region } => {
                formulas.extend([function].into_iter().chain(sides(region)))
            }
            Kind::R0 { new_infections, value, .. } => {
                formulas.extend(new_infections.iter_mut().chain(value.formula_mut()))
            }
            Kind::Equilibrium { value: None }
            | Kind::Exists
            | Kind::Count { .. }
            | Kind::Stability { .. }
            | Kind::Outcome { .. }
            | Kind::Positive
            | Kind::Rescaling { .. }
            | Kind::Statement { .. } => {}
        }
        formulas
    }

    pub fn formulas(&self) -> Vec<Expr> {
        self.clone().formulas_mut().into_iter().map(|formula| formula.clone()).collect()
    }
}

impl Kind {
    /// The name in a fixture.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Equilibrium { .. } => "equilibrium",
            Self::Exists => "exists",
            Self::Count { .. } => "count",
            Self::Stability { .. } => "stability",
            Self::Jacobian { .. } => "jacobian",
            Self::Eigenvalues { .. } => "eigenvalues",
            Self::Characteristic { .. } => "characteristic",
            Self::Holds { .. } => "holds",
            Self::Value { .. } => "value",
            Self::GlobalStability { .. } => "global-stability",
            Self::Outcome { .. } => "outcome",
            Self::State { .. } => "state",
            Self::Bifurcation { .. } => "bifurcation",
            Self::Positive => "positive",
            Self::Bounded { .. } => "bounded",
            Self::Lyapunov { .. } => "lyapunov",
            Self::R0 { .. } => "r0",
            Self::Rescaling { .. } => "rescaling",
            Self::Statement { .. } => "statement",
        }
    }
}

impl StabilityType {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::Saddle => "saddle",
            Self::StableNode => "stable node",
            Self::StableFocus => "stable focus",
            Self::UnstableNode => "unstable node",
            Self::UnstableFocus => "unstable focus",
        }
    }
}

impl BifurcationType {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hopf => "hopf",
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
        }
    }
}
