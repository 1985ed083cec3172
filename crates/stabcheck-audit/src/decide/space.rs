//! The cases that a claim ranges over, as a list of free axes.

use indexmap::IndexMap;
use stabcheck_formula::{Bounds, Comparison, Expr, Relation, Tape, number};
use stabcheck_paper::{Scenario, Scope};

use super::equalities;
use super::locate::closed_form;
use super::scale::Scale;
use crate::Witness;
use crate::assertion::{Case, Start};
use crate::context::Context;

/// A value for each axis. Each stands for the shortest decimal that reads back as that float.
pub type Draw = Vec<f64>;

pub struct Space<'a> {
    context: &'a Context<'a>,
    /// The free parameters, then the states if a start is drawn.
    pub axes: Vec<Scale>,
    free: Vec<&'a str>,
    /// Each parameter in terms of the free ones.
    formulas: Vec<Expr>,
    tape: Tape,
    domains: Vec<Scale>,
    printed_start: Option<&'a [Expr]>,
    /// Equalities among the hypotheses that have no solution by algebra.
    pub unsolved: Vec<&'a Comparison>,
}

impl<'a> Space<'a> {
    pub fn new(context: &'a Context<'a>, start: Start, solve_equalities: bool) -> Self {
        let scenario = context.reading.scenario_of(context.claim);
        let mut ranges: IndexMap<&str, Scale> = IndexMap::new();
        let mut formulas = Vec::new();
        for parameter in &context.model.parameters {
            let (name, domain) = (parameter.name.as_str(), Scale::new(&parameter.domain));
            let range = context.claim.vary.get(name).map(Scale::new);
            formulas.push(match scenario.and_then(|scenario| scenario.parameters.get(name)) {
                Some(value) if range.is_none() => value.clone(),
                None if range.is_none() && context.scope() == Scope::Example => {
                    decimal(domain.value(0.0))
                }
                _ => {
                    ranges.insert(name, range.unwrap_or(domain));
                    Expr::symbol(name)
                }
            });
        }
        let mut domains: Vec<_> = context
            .model
            .parameters
            .iter()
            .map(|parameter| Scale::new(&parameter.domain))
            .collect();
        let mut unsolved = Vec::new();
        let links = context.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        for link in links.filter(|link| solve_equalities && link.relation == Relation::Equal) {
            let unknowns: Vec<_> = ranges.keys().copied().collect();
            let sides = [&link.left, &link.right]
                .map(|side| side_to_solve(context, side, &formulas, &unknowns));
            let solution = match &sides {
                [Some(left), Some(right)] => equalities::solve(left, right, &unknowns),
                _ => None,
            };
            let Some((name, value)) = solution else {
                unsolved.push(link);
                continue;
            };
            let index =
                context.model.parameters.iter().position(|parameter| parameter.name == name);
            if let (Some(index), Some(range)) = (index, ranges.shift_remove(name))
                && context.claim.vary.contains_key(name)
            {
                domains[index] = range;
            }
            for formula in &mut formulas {
                *formula = formula.substitute(|used| (used == name).then(|| value.clone()));
            }
        }
        let free: Vec<_> = ranges.keys().copied().collect();
        let mut axes: Vec<_> = ranges.into_values().collect();
        if start == Start::Sampled {
            axes.extend(
                context.model.states.iter().map(|state| Scale::new(&state.domain).interior()),
            );
        }
        let printed_start = scenario.and_then(|scenario| scenario.initial.as_deref());
        Self {
            context,
            axes,
            tape: Tape::new(&formulas, &free),
            free,
            formulas,
            domains,
            printed_start,
            unsolved,
        }
    }

    /// The names of the axes that are parameters.
    pub fn free_names(&self) -> &[&'a str] {
        &self.free
    }

    pub fn in_free_parameters(&self, formula: &Expr) -> Expr {
        substituted(formula, &self.context.model.parameter_names(), &self.formulas)
    }

    /// `None` outside the claim's range. The axes in `blurred` are known only to ten digits.
    pub fn case(&self, draw: &[f64], blurred: &[usize]) -> Option<Case> {
        if !self.axes.iter().zip(draw).all(|(axis, &value)| axis.contains(value)) {
            return None;
        }
        let (free, drawn_start) = draw.split_at(self.free.len());
        let mut inputs: Vec<_> = free.iter().map(|&value| enclose_decimal(value)).collect();
        for &axis in blurred {
            inputs[axis] = Bounds::around(free[axis], 1e-10 * free[axis].abs());
        }
        let bounds = self.tape.evaluate(&inputs);
        let parameters: Vec<_> = bounds.iter().map(|value| value.mid()).collect();
        let solved_are_inside = (0..bounds.len()).all(|index| {
            let domain = self.domains[index];
            self.formulas[index].as_number().is_some()
                || domain.contains(parameters[index])
                    && (bounds[index].is_nonzero() || bounds[index].is_zero())
        });
        let start = match drawn_start {
            [] => self.printed_start.map(|start| start.iter().map(Expr::constant).collect()),
            drawn => Some(drawn.to_vec()),
        };
        solved_are_inside.then_some(Case { parameters, bounds, start })
    }

    /// The parameters for draws that lie one after another, in plain floating point.
    pub fn parameters_of(&self, draws: &[f64]) -> Vec<f64> {
        let (mut machine, mut values) = (self.tape.machine::<f64>(), Vec::new());
        for draw in draws.chunks_exact(self.axes.len()) {
            machine.set(0, &draw[..self.free.len()]);
            machine.run();
            values.extend(machine.outputs());
        }
        values
    }

    pub fn levels(&self, draw: &[f64]) -> Vec<f64> {
        self.axes.iter().zip(draw).map(|(axis, &value)| axis.level(value)).collect()
    }

    pub fn at_levels(&self, levels: impl IntoIterator<Item = f64>) -> Draw {
        self.axes.iter().zip(levels).map(|(axis, level)| axis.value(level)).collect()
    }

    pub fn typical(&self) -> Draw {
        self.at_levels(std::iter::repeat(0.0))
    }

    /// The paper's own parameter sets, with their names.
    pub fn scenarios(&self) -> Vec<(&'a str, Draw)> {
        let draws = self
            .context
            .reading
            .scenarios
            .iter()
            .map(|(name, scenario)| (name.as_str(), self.draw_of(scenario)));
        let mut distinct: Vec<(&str, Draw)> = Vec::new();
        for (name, draw) in draws {
            if distinct.iter().all(|(_, known)| *known != draw) {
                distinct.push((name, draw));
            }
        }
        distinct
    }

    pub fn scenario_draws(&self) -> Vec<Draw> {
        self.scenarios().into_iter().map(|(_, draw)| draw).collect()
    }

    fn draw_of(&self, scenario: &Scenario) -> Draw {
        let printed = self.free.iter().map(|&name| scenario.parameters.get(name));
        let start = (0..).map(|index| scenario.initial.as_ref()?.get(index));
        let values = self.axes.iter().zip(printed.chain(start));
        values
            .map(|(axis, value)| {
                value
                    .map(Expr::constant)
                    .filter(|&value| axis.contains(value))
                    .unwrap_or(axis.value(0.0))
            })
            .collect()
    }

    /// The exact case. `start` replaces the drawn or printed one.
    pub fn witness(&self, draw: &[f64], start: Option<&[f64]>) -> Witness {
        let (free, drawn_start) = draw.split_at(self.free.len());
        let value_of = |name: &str| {
            self.free.iter().position(|&known| known == name).map(|axis| decimal(free[axis]))
        };
        let values =
            self.formulas.iter().map(|formula| formula.substitute(value_of).folded().to_string());
        let names = self.context.model.parameters.iter().map(|parameter| parameter.name.clone());
        let initial = match start.unwrap_or(drawn_start) {
            [] => self
                .printed_start
                .map(|start| start.iter().map(|value| value.folded().to_string()).collect()),
            start => Some(start.iter().map(|&value| decimal(value).to_string()).collect()),
        };
        Witness { parameters: names.zip(values).collect(), state: None, initial }
    }
}

/// A side of an equality in the free parameters alone, with a state replaced by its printed formula.
fn side_to_solve(context: &Context, side: &Expr, formulas: &[Expr], free: &[&str]) -> Option<Expr> {
    let side = closed_form(context)
        .map_or(side.clone(), |point| substituted(side, &context.model.state_names(), &point));
    let side = substituted(&side, &context.model.parameter_names(), formulas);
    side.symbols().iter().all(|name| free.contains(name)).then_some(side.clone())
}

fn substituted(formula: &Expr, names: &[&str], values: &[Expr]) -> Expr {
    formula.substitute(|name| Some(values[names.iter().position(|&known| known == name)?].clone()))
}

fn decimal(value: f64) -> Expr {
    Expr::number(number::shortest_decimal(value).unwrap_or_default())
}

/// Bounds on the shortest decimal that reads back as this float.
pub fn enclose_decimal(value: f64) -> Bounds {
    let is_exact = value.abs() < 1e9 && (value * 64.0) as i64 as f64 == value * 64.0;
    if is_exact { Bounds::exact(value) } else { Bounds::around(value, 0.0) }
}
