//! Claims that printed formulas equal true ones. They are shown wherever the printed ones have a value.

use indexmap::IndexMap;
use stabcheck_formula::algebra::{Fraction, Polynomial};
use stabcheck_formula::{Expr, Function, Node, Operator, Range, Rational};
use stabcheck_paper::{Eigenvalue, Kind, Quantity};

use super::matrix::{self, Matrix, Monic};
use super::range::Edge;
use super::{Checker, Signs, Statement, World};

impl Checker<'_> {
    /// `holds` and `value`.
    pub(super) fn comparisons(&mut self) -> Option<()> {
        let (claim, budget) = (self.claim, self.budget);
        let edge =
            if matches!(claim.kind, Kind::Holds { .. }) { Edge::Included } else { Edge::Excluded };
        let goal = |checker: &mut Self, world: &mut World| match &claim.kind {
            Kind::Value { formula, value } => {
                let truth = world.value(formula, budget)?;
                checker.agreement(world, &truth, Some(value))
            }
            Kind::Holds { conditions } => {
                world.gaps.clear();
                let goal =
                    world.all(conditions.iter().flat_map(|condition| &condition.links), budget);
                checker.defined(world).and(goal)
            }
            _ => None,
        };
        self.in_every_case(edge, "comparison", goal)?;
        for mut world in self.converse_cases(edge)? {
            let goal = goal(self, &mut world)?;
            self.show("converse", &world, goal.negated())?;
        }
        Some(())
    }

    pub(super) fn equilibrium(&mut self, printed: Option<&[Option<Quantity>]>) -> Option<()> {
        let Some(formulas) = self.closed_form() else {
            let entries = self.reading.entries_of(self.claim)?.iter();
            let entries: Vec<_> =
                entries.map(|entry| entry.formula().cloned().map(Quantity::Formula)).collect();
            return self.in_every_case(Edge::Excluded, "coordinate", |checker, world| {
                let point = checker.state(world)?;
                checker.agreements(world, &point, printed.unwrap_or(&entries))
            });
        };
        let base = self.base()?;
        let mut world = self.printed_point(&base, &formulas)?;
        world.assume_all(self.links(false), self.budget)?;
        let point = self.state(&mut world)?;
        let goal = self.agreements(&mut world, &point, printed.unwrap_or_default())?;
        self.inhabited([&world])?;
        self.show("coordinate", &world, goal)
    }

    pub(super) fn jacobian(&mut self, printed: &[Vec<Option<Quantity>>]) -> Option<()> {
        self.in_every_case(Edge::Excluded, "entry", |checker, world| {
            if checker.claim.equilibrium.is_none() {
                // A general matrix is meant for the states where the equations have derivatives.
                let states = checker.model.state_names();
                world.allow_time()?;
                for equation in &checker.model.equations {
                    world.value(equation, checker.budget)?;
                    states.iter().try_for_each(|state| {
                        world.value(&equation.derivative(state), checker.budget).map(drop)
                    })?;
                }
            }
            let rows = checker.jacobian_at(world)?.into_iter().zip(printed);
            rows.map(|(row, printed)| checker.agreements(world, &row, printed))
                .collect::<Option<_>>()
                .map(Statement::All)
        })
    }

    pub(super) fn characteristic(&mut self, printed: &[Option<Quantity>]) -> Option<()> {
        self.in_every_case(Edge::Excluded, "coefficient", |checker, world| {
            let jacobian = checker.jacobian_at(world)?;
            let whole = checker.characteristic_of(world, &jacobian)?;
            if printed.len() == jacobian.len() {
                return checker.agreements(world, &whole[1..], printed);
            }
            let coefficients =
                printed.iter().map(|entry| world.value(&entry.as_ref()?.expr(), checker.budget));
            let factor = [Some(Fraction::constant(1))]
                .into_iter()
                .chain(coefficients)
                .collect::<Option<_>>()?;
            Some(all_zero(&matrix::divide(&whole, &factor, checker.budget)?.1))
        })
    }

    /// A square root that may be imaginary is kept as a symbol, whose square is its radicand.
    pub(super) fn eigenvalues(&mut self, printed: &[Eigenvalue]) -> Option<()> {
        let budget = self.budget;
        self.in_every_case(Edge::Excluded, "eigenvalue", |checker, world| {
            let jacobian = checker.jacobian_at(world)?;
            let whole = checker.characteristic_of(world, &jacobian)?;
            let (mut roots, mut factors) = (Vec::new(), Vec::new());
            for eigenvalue in printed {
                let formula = checker.with_symbols_for_roots(
                    world,
                    &eigenvalue_formula(eigenvalue),
                    &mut roots,
                )?;
                factors.push(matrix::linear(&world.value(&formula, budget)?));
            }
            let (_, remainder) =
                matrix::divide(&whole, &matrix::product(&factors, budget)?, budget)?;
            let mut parts: Vec<Polynomial> =
                remainder.iter().map(|part| part.numerator(budget)).collect::<Option<_>>()?;
            for (root, radicand) in &roots {
                // Up to a denominator, p(root) is even(radicand) + root·odd(radicand).
                let (top, bottom) = (radicand.numerator(budget)?, radicand.denominator(budget)?);
                let relation = Polynomial::variable(*root)
                    .power(2, budget)?
                    .times(&bottom, budget)?
                    .minus(&top);
                let reduced = parts.iter().map(|part| {
                    Some(part.pseudo_remainder(&relation, *root, budget)?.0.coefficients_in(*root))
                });
                parts = reduced.collect::<Option<Vec<_>>>()?.concat();
            }
            Some(all_zero(&parts.iter().map(Fraction::from).collect::<Vec<_>>()))
        })
    }

    /// Such a symbol may only be added, multiplied and divided, which is the same for complex numbers.
    fn with_symbols_for_roots(
        &self,
        world: &mut World,
        formula: &Expr,
        roots: &mut Vec<(usize, Fraction)>,
    ) -> Option<Expr> {
        let is_complex = |part: &Expr| part.symbols().iter().any(|name| name.starts_with('√'));
        let half = Rational::ONE / Rational::from(2);
        let mut symbol_for = |radicand: &Expr| {
            let value = (!is_complex(radicand)).then(|| world.value(radicand, self.budget))??;
            if world.facts.sign(&value).within(Signs::NONNEGATIVE) {
                return Some(radicand.call(Function::Sqrt));
            }
            let known = roots
                .iter()
                .find(|(_, other)| other.minus(&value, self.budget).is_some_and(|d| d.is_zero()));
            let root = known.map(|(root, _)| *root).or_else(|| {
                let root = world.facts.new_variable(Signs::ANY)?;
                roots.push((root, value));
                Some(root)
            })?;
            let name = format!("√{root}");
            world.bind(&name, Fraction::variable(root));
            Some(Expr::symbol(&name))
        };
        let mut valid = true;
        let rewritten = formula.rewrite(|node| {
            let replaced = match &node {
                Node::Call(Function::Sqrt, radicand) => symbol_for(radicand),
                Node::Binary(Operator::Pow, radicand, n)
                    if n.folded().as_number() == Some(&half) =>
                {
                    symbol_for(radicand)
                }
                Node::Binary(Operator::Pow, _, n)
                    if n.as_number().is_some_and(Rational::is_int) =>
                {
                    Some(Expr::new(node.clone()))
                }
                // Another power may be complex where the real one has no value.
                Node::Binary(Operator::Pow, ..) => None,
                Node::Call(..) | Node::Binary(Operator::Min | Operator::Max, ..)
                    if node.children().any(is_complex) =>
                {
                    None
                }
                _ => Some(Expr::new(node.clone())),
            };
            valid &= replaced.is_some();
            replaced.unwrap_or_else(|| Expr::new(node))
        });
        valid.then_some(rewritten)
    }

    /// A matrix with no negative entry has its spectral radius as its largest real eigenvalue.
    pub(super) fn r0(
        &mut self,
        infected: &[String],
        new_infections: &[Expr],
        printed: &Quantity,
    ) -> Option<()> {
        let (budget, states) = (self.budget, self.model.state_names());
        let indices: Vec<_> = infected
            .iter()
            .map(|name| states.iter().position(|state| state == name))
            .collect::<Option<_>>()?;
        (new_infections.len() == indices.len()).then_some(())?;
        self.in_every_case(Edge::Excluded, "spectral radius", |checker, world| {
            let jacobian = matrix::part(&checker.jacobian_at(world)?, &indices, &indices);
            let slopes = |term: &Expr| {
                infected.iter().map(|name| world.value(&term.derivative(name), budget)).collect()
            };
            let new: Matrix = new_infections.iter().map(slopes).collect::<Option<_>>()?;
            let less = |(new, all): (&Vec<Fraction>, &Vec<Fraction>)| {
                new.iter().zip(all).map(|(a, b)| a.minus(b, budget)).collect()
            };
            let transitions: Matrix = new.iter().zip(&jacobian).map(less).collect::<Option<_>>()?;
            let inverse =
                world.whole_power(&matrix::determinant(&transitions, budget)?, -1, budget)?;
            checker.defined(world)?;
            // Cramer's rule for the rows of K in K·V = F.
            let entry = |row: &Vec<Fraction>, column: usize| {
                let mut replaced = transitions.clone();
                replaced[column].clone_from(row);
                matrix::determinant(&replaced, budget)?.times(&inverse, budget)
            };
            let next: Matrix = new
                .iter()
                .map(|row| (0..row.len()).map(|column| entry(row, column)).collect())
                .collect::<Option<_>>()?;
            let mut goals: Vec<_> = next
                .iter()
                .flatten()
                .map(|entry| Statement::sign(entry, Signs::NONNEGATIVE))
                .collect();
            // It is a root, and no Taylor coefficient there is negative, so no root is larger.
            let radius = matrix::linear(&world.value(&printed.expr(), budget)?);
            let mut rest = checker.characteristic_of(world, &next)?;
            for order in 0..next.len() {
                let (quotient, value) = matrix::divide(&rest, &radius, budget)?;
                goals.push(Statement::sign(
                    value.first()?,
                    if order == 0 { Signs::ZERO } else { Signs::NONNEGATIVE },
                ));
                rest = quotient;
            }
            Some(Statement::All(goals))
        })
    }

    /// Shown for all real values of the original names, so for those in any range.
    pub(super) fn rescaling(
        &mut self,
        original: &IndexMap<String, Expr>,
        substitutions: &IndexMap<String, Expr>,
        time: &Expr,
    ) -> Option<()> {
        let base = self.base().filter(|_| self.links(false).is_empty())?;
        self.inhabited([&base])?;
        let in_original_names =
            |formula: &Expr| formula.substitute(|name| substitutions.get(name).cloned());
        let (mut world, mut goals) = (World::default(), Vec::new());
        for (state, equation) in self.model.states.iter().zip(&self.model.equations) {
            let scaled = in_original_names(&Expr::symbol(&state.name));
            let rate = original.iter().map(|(name, rate)| scaled.derivative(name) * rate).sum();
            let sides = [
                Expr::new(Node::Binary(Operator::Div, rate, time.clone())),
                in_original_names(equation),
            ];
            for name in sides.iter().flat_map(Expr::symbols) {
                if !world.knows(&Expr::symbol(name)) {
                    world.bind_any(name, &Range::REAL, self.budget)?;
                }
            }
            let values = world.values(&sides, self.budget)?;
            goals.push(values[0].minus(&values[1], self.budget)?);
        }
        self.inhabited([&world])?;
        self.show_zero("equation", &world, &goals)
    }

    /// Shows the goal that `goal_of` sets in each of the claim's cases.
    pub(super) fn in_every_case(
        &mut self,
        edge: Edge,
        name: &'static str,
        goal_of: impl Fn(&mut Self, &mut World) -> Option<Statement>,
    ) -> Option<()> {
        let mut worlds = self.cases(edge)?;
        self.inhabited(&worlds)?;
        for world in &mut worlds {
            let goal = goal_of(self, world)?;
            self.show(name, world, goal)?;
        }
        // A printed formula may turn out to have no value anywhere.
        self.inhabited(&worlds)
    }

    pub(super) fn show_zero(
        &mut self,
        name: &'static str,
        world: &World,
        values: &[Fraction],
    ) -> Option<()> {
        self.show(name, world, all_zero(values))
    }

    fn characteristic_of(&self, world: &mut World, square: &Matrix) -> Option<Monic> {
        let lambda = world.facts.new_variable(Signs::ANY)?;
        let factors = matrix::blocks(square)
            .into_iter()
            .map(|block| matrix::characteristic_factors(&block, lambda, self.budget));
        matrix::product(&factors.collect::<Option<Vec<_>>>()?.concat(), self.budget)
    }

    fn agreements(
        &self,
        world: &mut World,
        truths: &[Fraction],
        printed: &[Option<Quantity>],
    ) -> Option<Statement> {
        let goals = truths
            .iter()
            .zip(printed)
            .map(|(truth, printed)| self.agreement(world, truth, printed.as_ref()));
        goals.collect::<Option<_>>().map(Statement::All)
    }

    /// Equal to a formula, or within a unit of a printed number's last digit.
    fn agreement(
        &self,
        world: &mut World,
        truth: &Fraction,
        printed: Option<&Quantity>,
    ) -> Option<Statement> {
        let Some(printed) = printed else { return Some(Statement::truth(true)) };
        let error = truth.minus(&world.value(&printed.expr(), self.budget)?, self.budget)?;
        Some(match printed {
            Quantity::Printed(number) if !number.unit.is_zero() => {
                let unit = Fraction::constant(number.unit.clone());
                let margins = [unit.minus(&error, self.budget)?, unit.plus(&error, self.budget)?];
                Statement::All(
                    margins
                        .iter()
                        .map(|margin| Statement::sign(margin, Signs::NONNEGATIVE))
                        .collect(),
                )
            }
            _ => Statement::sign(&error, Signs::ZERO),
        })
    }
}

fn all_zero(values: &[Fraction]) -> Statement {
    Statement::All(values.iter().map(|value| Statement::sign(value, Signs::ZERO)).collect())
}

/// Printed digits are taken as exact.
fn eigenvalue_formula(eigenvalue: &Eigenvalue) -> Expr {
    match eigenvalue {
        Eigenvalue::Formula(formula) => formula.clone(),
        Eigenvalue::Printed { real, imaginary } => {
            let [real, imaginary] = [real, imaginary].map(|part| {
                Expr::number(part.as_ref().map(|own| own.value.clone()).unwrap_or_default())
            });
            real + imaginary * Expr::number(-1).call(Function::Sqrt)
        }
    }
}
