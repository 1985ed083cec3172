//! Finds the few edits worth trying, by plain arithmetic at one case.

use indexmap::IndexMap;
use stabcheck_formula::{Bounds, Complex64, Expr, Variable, number};
use stabcheck_paper::{Eigenvalue, Kind, Printed, Quantity, Reading, Scope};

use super::edit::{Change, Edit, Place, quantities, reversed};
use super::known::Known;
use super::variations::{of_digits, of_formula};
use crate::assertion::{Answer, Case};
use crate::context::Context;
use crate::decide::{Probe, probe};
use crate::findings::Judgement;
use crate::kinds::compare::best_agreement;
use crate::kinds::local_assertion;

/// The nodes that one claim's edits may evaluate between them.
const BUDGET: u64 = 1_500_000;
const LARGEST_FORMULA: u64 = 400;

pub fn promising_edits(
    context: &Context,
    written: &Reading,
    index: usize,
    failure: &Judgement,
) -> Vec<Edit> {
    let (Some(witness), Some(assertion)) = (&failure.witness, local_assertion(context)) else {
        return Vec::new();
    };
    let Some(case) = Case::of(witness) else { return Vec::new() };
    let (probe, sifter) = (probe(context, &*assertion), Sifter { context, written, index });
    let recorded =
        |name: &str| failure.numbers.get(name).map_or(&[][..], |numbers| &numbers.values);
    let state = witness.state.as_deref().unwrap_or_default();
    let mut edits = sifter.digits(recorded("values"));
    match &context.claim.kind {
        Kind::Equilibrium { value: None } => edits.extend(sifter.point_formula(&case.parameters)),
        Kind::Eigenvalues { value } => edits.extend(sifter.eigenvalue_formulas(
            value,
            &case.parameters,
            state,
            recorded("eigenvalues"),
        )),
        Kind::Stability { .. } | Kind::Exists | Kind::Count { .. } | Kind::Holds { .. }
            if context.scope() == Scope::Theorem =>
        {
            edits.extend(sifter.hypotheses(&probe, &case))
        }
        _ => edits.extend(sifter.value_formulas(&case.parameters, state, recorded("values"))),
    }
    if context.scope() == Scope::Example {
        edits.extend(sifter.parameter_values(&probe, &case));
    }
    edits
}

struct Sifter<'a> {
    context: &'a Context<'a>,
    written: &'a Reading,
    index: usize,
}

impl Sifter<'_> {
    /// Edits to the one printed number that is wrong.
    fn digits(&self, truth: &[f64]) -> Vec<Edit> {
        let mut claim = self.written.claims[self.index].clone();
        let agrees = |printed: &Printed, truth: f64| {
            best_agreement(printed, Bounds::around(truth, 1e-12 * truth.abs())) == Answer::Holds
        };
        let mut edits = Vec::new();
        for (position, (quantity, &truth)) in
            quantities(&mut claim).into_iter().zip(truth).enumerate()
        {
            let Some(Quantity::Printed(printed)) = quantity else { continue };
            let others = of_digits(&printed.text).into_iter().filter_map(|text| {
                Some(Printed {
                    value: number::parse_decimal(&text)?,
                    text,
                    unit: printed.unit.clone(),
                })
            });
            let fitting = others.filter(|other| {
                !printed.unit.is_zero() && !agrees(printed, truth) && agrees(other, truth)
            });
            let best = fitting.min_by(|a, b| {
                (number::to_f64(&a.value) - truth)
                    .abs()
                    .total_cmp(&(number::to_f64(&b.value) - truth).abs())
            });
            edits.extend(best.map(|other| Edit {
                words: format!("{} in place of {}", other.text, printed.text),
                change: Change::Number(self.index, position, other),
                oddness: 1,
            }));
        }
        edits
    }

    /// Values that the paper uses elsewhere come first, then those that differ by one digit.
    fn parameter_values(&self, probe: &Probe, case: &Case) -> Vec<Edit> {
        let Some((scenario_name, scenario)) =
            self.context.claim.scenario.as_ref().zip(self.written.scenario_of(self.context.claim))
        else {
            return Vec::new();
        };
        let mut edits = Vec::new();
        for (position, parameter) in self.context.model.parameters.iter().enumerate() {
            let Some(printed) = scenario.parameters.get(&parameter.name) else { continue };
            let elsewhere = self
                .written
                .scenarios
                .values()
                .filter_map(|other| other.parameters.get(&parameter.name))
                .map(|value| (value.clone(), 3));
            let retyped = of_digits(&printed.to_string())
                .into_iter()
                .filter_map(|text| Some((Expr::number(number::parse_decimal(&text)?), 100)));
            let mut values: IndexMap<Expr, u32> = IndexMap::new();
            for (value, oddness) in elsewhere.chain(retyped).filter(|(value, _)| value != printed) {
                values.entry(value).or_insert(oddness);
            }
            for (value, oddness) in values {
                let (mut parameters, (lower, upper)) =
                    (case.parameters.clone(), parameter.domain.ends());
                parameters[position] = value.constant();
                let change = (parameters[position] / case.parameters[position]).abs().ln().abs();
                if lower < parameters[position]
                    && parameters[position] <= upper
                    && probe.at(&parameters, case.start.as_deref()).assertion_holds == Some(true)
                {
                    let words =
                        format!("{0} = {value} in place of {0} = {printed}", parameter.name);
                    let place = Place::Parameter(scenario_name.clone(), parameter.name.clone());
                    edits.push(Edit {
                        change: Change::Formula(place, value),
                        words,
                        oddness: oddness + (10.0 * change.min(9.0)) as u32,
                    });
                }
            }
        }
        edits
    }

    /// Edits to the printed point or the equations that make the rates vanish.
    fn point_formula(&self, parameters: &[f64]) -> Vec<Edit> {
        let (claim, mut known) = (self.context.claim, self.known(parameters, &[]));
        let (Some(name), Some(entries), Some(model)) =
            (&claim.equilibrium, self.written.entries_of(claim), &self.written.model)
        else {
            return Vec::new();
        };
        for (index, (state, entry)) in model.states.iter().zip(entries).enumerate() {
            let Some(formula) = entry.formula() else { return Vec::new() };
            known.formulas.insert(&state.name, (Place::Coordinate(name.clone(), index), formula));
        }
        let roots: Vec<_> = model
            .equations
            .iter()
            .enumerate()
            .map(|(index, equation)| (Place::Equation(index), equation))
            .collect();
        self.sift(&known, &roots, |rates| rates.iter().map(|rate| rate.norm()).sum())
    }

    /// Edits to the one printed formula that misses its true value.
    fn value_formulas(&self, parameters: &[f64], state: &[f64], truth: &[f64]) -> Vec<Edit> {
        let mut claim = self.written.claims[self.index].clone();
        let (formulas, known) = (claim.formulas(), self.known(parameters, state));
        let printed = quantities(&mut claim)
            .into_iter()
            .zip(truth)
            .filter_map(|(quantity, &truth)| Some((quantity?.formula_mut()?.clone(), truth)));
        let printed: Vec<_> = printed.collect();
        // The printed values are the last of a claim's formulas.
        let first = formulas.len() - printed.len();
        let roots = printed.iter().enumerate().map(|(position, (formula, truth))| {
            ((Place::Claim(self.index, first + position), formula), *truth)
        });
        let is_wrong = |((_, formula), truth): &((Place, &Expr), f64)| {
            (known.value(formula, None) - truth).norm() > 1e-9 * truth.abs() + 1e-13
        };
        let (roots, truth): (Vec<_>, Vec<_>) = roots.filter(is_wrong).unzip();
        let mut edits = self.sift(&known, &roots, |values| {
            values.iter().zip(&truth).map(|(value, truth)| (value - truth).norm()).sum()
        });
        // Many an edit makes a formula vanish; only an absent state explains why it should.
        let has_state = |formula: &Expr| {
            self.context.model.states.iter().any(|state| formula.mentions(&state.name))
        };
        edits.retain(|edit| {
            truth.iter().any(|&truth| truth != 0.0)
                || matches!(&edit.change, Change::Formula(_, formula) if has_state(formula))
        });
        edits
    }

    fn eigenvalue_formulas(
        &self,
        claimed: &[Eigenvalue],
        parameters: &[f64],
        state: &[f64],
        truth: &[f64],
    ) -> Vec<Edit> {
        let formulas = self.written.claims[self.index].formulas();
        let first = formulas.len()
            - claimed
                .iter()
                .filter(|eigenvalue| matches!(eigenvalue, Eigenvalue::Formula(_)))
                .count();
        let roots: Vec<_> = formulas
            .iter()
            .enumerate()
            .skip(first)
            .map(|(position, formula)| (Place::Claim(self.index, position), formula))
            .collect();
        let distance = |value: &Complex64| {
            truth
                .chunks_exact(2)
                .map(|pair| (value - Complex64::new(pair[0], pair[1])).norm())
                .fold(f64::INFINITY, f64::min)
        };
        self.sift(&self.known(parameters, state), &roots, |values| {
            values.iter().map(distance).sum()
        })
    }

    /// A hypothesis turned round, or edited so that it ends exactly where the claim stops being true.
    fn hypotheses(&self, probe: &Probe, case: &Case) -> Vec<Edit> {
        let links: Vec<_> = self.written.claims[self.index]
            .hypotheses
            .iter()
            .flat_map(|condition| &condition.links)
            .collect();
        let mut edits = Vec::new();
        for (parameters, state) in probe.edges_near(case) {
            let known = self.known(&parameters, &state);
            for (position, link) in links.iter().enumerate() {
                let sides = [
                    (Place::Claim(self.index, 2 * position), &link.left),
                    (Place::Claim(self.index, 2 * position + 1), &link.right),
                ];
                let gap = |sides: &[Complex64]| (sides[0] - sides[1]).norm();
                let (left, right) = (known.value(&link.left, None), known.value(&link.right, None));
                let reversal = Edit {
                    change: Change::Reversal(self.index, position),
                    words: format!(
                        "{} in place of {}",
                        reversed(link).relation.symbol(),
                        link.relation.symbol()
                    ),
                    oddness: 0,
                };
                // A condition that already ends at this edge can only be facing the wrong way.
                let found = if gap(&[left, right]) <= 1e-7 * (1.0 + left.norm()) {
                    vec![reversal]
                } else {
                    self.sift(&known, &sides, gap)
                };
                edits.extend(
                    found.into_iter().filter(|edit| !edits.contains(edit)).collect::<Vec<_>>(),
                );
            }
        }
        edits
    }

    /// The edits, to these formulas or those that they use, that all but remove the misfit.
    fn sift(
        &self,
        known: &Known,
        roots: &[(Place, &Expr)],
        misfit: impl Fn(&[Complex64]) -> f64,
    ) -> Vec<Edit> {
        let misfit_with = |edit: Option<(&Place, &Expr)>| {
            let value = |(place, formula): &(Place, &Expr)| {
                known.value(
                    edit.filter(|(edited, _)| *edited == place).map_or(formula, |(_, new)| new),
                    edit,
                )
            };
            misfit(&roots.iter().map(value).collect::<Vec<_>>())
        };
        let mut sites = roots.to_vec();
        let mut next = 0;
        while let Some(&(_, formula)) = sites.get(next) {
            let used = formula.symbols().into_iter().filter_map(|name| known.formulas.get(name));
            sites.extend(
                used.filter(|(place, _)| sites.iter().all(|(site, _)| site != place))
                    .cloned()
                    .collect::<Vec<_>>(),
            );
            next += 1;
        }
        let cost = 1 + roots.iter().map(|(_, formula)| known.cost(formula)).sum::<u64>();
        if cost > BUDGET / 10 {
            return Vec::new();
        }
        let (before, model) = (misfit_with(None), self.context.model);
        let symbols = |variables: &[Variable]| {
            variables.iter().map(|variable| Expr::symbol(&variable.name)).collect()
        };
        let families: [Vec<_>; 2] = [symbols(&model.parameters), symbols(&model.states)];
        let variations = sites
            .iter()
            .filter(|(_, formula)| formula.size() <= LARGEST_FORMULA)
            .flat_map(|(place, formula)| {
                // A coordinate in terms of another state could go round in a circle.
                let is_circular = known.defines_states() && !matches!(place, Place::Equation(_));
                of_formula(formula, &families[..if is_circular { 1 } else { 2 }])
                    .into_iter()
                    .map(move |variation| (place, variation))
            });
        let fitting = variations.take((BUDGET / cost) as usize).filter(|(place, variation)| {
            misfit_with(Some((place, &variation.formula))) < 1e-6 * before
        });
        let edit = |(place, variation): (&Place, super::variations::Variation)| {
            let oddness = variation.kind.oddness() + u32::from(matches!(place, Place::Equation(_)));
            Edit {
                words: variation.kind.words(),
                oddness,
                change: Change::Formula(place.clone(), variation.formula),
            }
        };
        fitting.map(edit).collect()
    }

    fn known(&self, parameters: &[f64], state: &[f64]) -> Known<'_> {
        let model = self.context.model;
        let values = model
            .parameter_names()
            .into_iter()
            .zip(parameters)
            .chain(model.state_names().into_iter().zip(state));
        let definitions = self
            .written
            .definitions
            .iter()
            .map(|(name, formula)| (name.as_str(), (Place::Definition(name.clone()), formula)));
        Known {
            values: values.map(|(name, &value)| (name, value)).collect(),
            formulas: definitions.collect(),
        }
    }
}
