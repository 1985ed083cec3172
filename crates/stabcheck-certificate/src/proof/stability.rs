//! Types of equilibria, as sign conditions on the factors of the characteristic polynomial.

use stabcheck_formula::Range;
use stabcheck_formula::algebra::{Budget, Fraction, Polynomial};
use stabcheck_paper::StabilityType;

use super::matrix::{self, Matrix, Monic};
use super::range::Edge;
use super::{Checker, Signs, Statement, World};

#[derive(Clone)]
struct Factor {
    polynomial: Monic,
    /// Whether it comes from a block with no negative entry off the diagonal. Among the roots
    /// of all such factors, one that lies furthest right is real.
    cooperative: bool,
}

impl Checker<'_> {
    pub(super) fn stability(&mut self, is: StabilityType) -> Option<()> {
        let worlds = self.cases(Edge::Excluded)?;
        self.inhabited(&worlds)?;
        for mut world in worlds {
            let factors = self.spectrum(&mut world)?;
            self.show_type(&world, &factors, is)?;
        }
        for mut world in self.converse_cases(Edge::Excluded)? {
            let factors = self.spectrum(&mut world)?;
            let goal = not_of_type(&factors, is, self.budget)?;
            self.show("converse", &world, goal)?;
        }
        Some(())
    }

    fn show_type(&mut self, world: &World, factors: &[Factor], is: StabilityType) -> Option<()> {
        use StabilityType::{
            Saddle, Stable, StableFocus, StableNode, Unstable, UnstableFocus, UnstableNode,
        };
        let (budget, mirror) = (self.budget, mirrored(factors));
        let attracting = if matches!(is, UnstableNode | UnstableFocus) { &mirror } else { factors };
        if !matches!(is, Unstable | Saddle) {
            self.show_stable(world, attracting)?;
        }
        let goal = match is {
            Stable => return Some(()),
            Unstable => unstable(factors, budget)?,
            Saddle => Statement::All(vec![unstable(factors, budget)?, unstable(&mirror, budget)?]),
            StableNode | UnstableNode => real_root_leads(attracting, budget)?,
            StableFocus | UnstableFocus => complex_pair(factors, budget)?,
        };
        self.show("type", world, goal)
    }

    fn show_stable(&mut self, world: &World, factors: &[Factor]) -> Option<()> {
        if self.show("stable", world, stable(factors, self.budget)?).is_some() {
            return Some(());
        }
        // A paper's conditions may be for a polynomial that it has not factored as far.
        let splits = (0..=factors.len())
            .filter(|&at| factors.get(at).is_none_or(|own| own.polynomial.len() == 2));
        splits.into_iter().find_map(|apart| {
            let rest = factors.iter().enumerate().filter(|&(at, _)| at != apart);
            let polynomial = (rest.clone().count() > 1)
                .then(|| matrix::product(rest.map(|(_, own)| &own.polynomial), self.budget))??;
            let mut coarser =
                (polynomial.len() <= 5).then(|| vec![Factor { polynomial, cooperative: false }])?;
            coarser.extend(factors.get(apart).cloned());
            self.show("stable as a whole", world, stable(&coarser, self.budget)?)
        })
    }

    /// The Jacobian's characteristic polynomial, less a zero root for each conserved total.
    fn spectrum(&mut self, world: &mut World) -> Option<Vec<Factor>> {
        let jacobian = self.jacobian_at(world)?;
        let lambda = world.facts.new_variable(Signs::ANY)?;
        let (mut factors, mut totals) = (Vec::new(), None);
        for block in matrix::blocks(&jacobian) {
            let mut entries = block
                .iter()
                .enumerate()
                .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, entry)| (i == j, entry)));
            let cooperative = entries.all(|(diagonal, entry)| {
                diagonal || world.facts.sign(entry).within(Signs::NONNEGATIVE)
            });
            let (first, mut whole) = (factors.len(), true);
            for polynomial in matrix::characteristic_factors(&block, lambda, self.budget)? {
                if polynomial == matrix::linear(&Fraction::default())
                    && let left @ 1.. =
                        totals.get_or_insert_with(|| self.conserved_totals().unwrap_or(0))
                {
                    (*left, whole) = (*left - 1, false);
                } else {
                    factors.push(Factor { polynomial, cooperative });
                }
            }
            factors[first..].iter_mut().for_each(|factor| factor.cooperative &= whole);
        }
        (!factors.is_empty()).then_some(factors)
    }

    /// The Jacobian where the states' names point, shown to exist.
    pub(super) fn jacobian_at(&mut self, world: &mut World) -> Option<Matrix> {
        world.gaps.clear();
        let rows = self.model.equations.iter().map(|equation| {
            world.value(equation, self.budget)?;
            self.model
                .states
                .iter()
                .map(|state| world.value(&equation.derivative(&state.name), self.budget))
                .collect()
        });
        let jacobian = rows.collect();
        self.defined(world).and(jacobian)
    }

    /// How many independent sums of the states, with constant weights, never change.
    fn conserved_totals(&self) -> Option<usize> {
        let (mut world, budget) = (self.parameters()?, self.budget);
        for state in &self.model.states {
            world.bind_any(&state.name, &Range::positive(), budget)?;
        }
        let mut rates = world.values(&self.model.equations, budget)?;
        // Only a rational identity certainly extends from positive states to all.
        (world.facts.variables().len() == self.parameters()?.facts.variables().len() + rates.len())
            .then_some(())?;
        for index in 0..rates.len() {
            let denominators: Vec<_> = rates[index]
                .factors()
                .filter(|&(_, n)| n < 0)
                .map(|(factor, n)| Fraction::from(factor).power(-n))
                .collect::<Option<_>>()?;
            for (rate, denominator) in
                (0..rates.len()).flat_map(|rate| denominators.iter().map(move |own| (rate, own)))
            {
                rates[rate] = rates[rate].times(denominator, budget)?;
            }
        }
        let mut independent: Vec<Polynomial> = Vec::new();
        for rate in &rates {
            let mut rest = rate.numerator(budget)?;
            while let Some((monomial, value)) = rest.terms().first()
                && let Some(pivot) =
                    independent.iter().find(|pivot| pivot.terms()[0].0 == *monomial)
            {
                budget.spend(rest.weight() + pivot.weight())?;
                rest = rest.minus(&pivot.scaled(&(value / &pivot.terms()[0].1)));
            }
            independent.extend((!rest.is_zero()).then_some(rest));
        }
        Some(rates.len() - independent.len())
    }
}

/// Every root has a negative real part, by the criterion of Liénard and Chipart. For a
/// cooperative block it is enough that positive coefficients leave no real root at or above 0.
fn stable(factors: &[Factor], budget: &Budget) -> Option<Statement> {
    let mut positive = Vec::new();
    for Factor { polynomial, cooperative } in factors {
        let degree = polynomial.len() - 1;
        let needed = (1..=degree).filter(|&k| *cooperative || k % 2 == 1 || k == degree);
        positive.extend(needed.map(|k| polynomial[k].clone()));
        for order in (2..degree).rev().step_by(2).filter(|_| !cooperative) {
            positive.push(hurwitz(polynomial, order, budget)?);
        }
    }
    Some(Statement::All(
        positive.iter().map(|value| Statement::sign(value, Signs::POSITIVE)).collect(),
    ))
}

/// Some root has a positive real part: otherwise the polynomial is a limit of stable ones, and
/// no coefficient or Hurwitz determinant is negative.
fn unstable(factors: &[Factor], budget: &Budget) -> Option<Statement> {
    let mut candidates = Vec::new();
    for Factor { polynomial, cooperative } in factors {
        candidates.extend_from_slice(&polynomial[1..]);
        for order in (2..polynomial.len() - 1).filter(|_| !cooperative) {
            candidates.extend(budget.limited(100_000, |budget| hurwitz(polynomial, order, budget)));
        }
    }
    Some(Statement::Any(
        candidates.iter().map(|value| Statement::sign(value, Signs::NEGATIVE)).collect(),
    ))
}

/// No complex pair lies to the right of every real root.
fn real_root_leads(factors: &[Factor], budget: &Budget) -> Option<Statement> {
    let mut goals = Vec::new();
    for Factor { polynomial, .. } in
        factors.iter().filter(|own| !own.cooperative && own.polynomial.len() > 2)
    {
        // The mean of the roots. A cubic's real root is not left of its pair if it is not left of this.
        let mean = polynomial[1].over(&Fraction::constant(1 - polynomial.len() as i64), budget)?;
        let mut ways =
            vec![Statement::sign(&discriminant(polynomial, budget)?, Signs::NONNEGATIVE)];
        let others =
            factors.iter().map(|other| &other.polynomial).filter(|_| polynomial.len() == 3);
        for other in others.chain([polynomial]) {
            // A monic polynomial that is not positive here has a real root here or further right.
            let (_, value) = matrix::divide(other, &matrix::linear(&mean), budget)?;
            ways.push(Statement::sign(value.first()?, Signs::NONPOSITIVE));
        }
        goals.push(Statement::Any(ways));
    }
    Some(Statement::All(goals))
}

fn complex_pair(factors: &[Factor], budget: &Budget) -> Option<Statement> {
    let discriminants = factors
        .iter()
        .filter(|own| own.polynomial.len() > 2)
        .map(|own| discriminant(&own.polynomial, budget));
    let negative = discriminants.map(|value| Some(Statement::sign(&value?, Signs::NEGATIVE)));
    negative.collect::<Option<_>>().map(Statement::Any)
}

/// Enough for the point not to be of a type. A root on the imaginary axis alone is never enough.
fn not_of_type(factors: &[Factor], is: StabilityType, budget: &Budget) -> Option<Statement> {
    use StabilityType::{
        Saddle, Stable, StableFocus, StableNode, Unstable, UnstableFocus, UnstableNode,
    };
    let mirror = mirrored(factors);
    let attracting = if matches!(is, UnstableNode | UnstableFocus) { &mirror } else { factors };
    Some(Statement::Any(match is {
        Stable => vec![unstable(factors, budget)?],
        Unstable => vec![stable(factors, budget)?],
        Saddle => vec![stable(factors, budget)?, stable(&mirror, budget)?],
        StableFocus | UnstableFocus => {
            vec![unstable(attracting, budget)?, complex_pair(factors, budget)?.negated()]
        }
        StableNode | UnstableNode => match factors {
            [only] if only.polynomial.len() == 3 => {
                vec![unstable(attracting, budget)?, complex_pair(factors, budget)?]
            }
            _ => vec![unstable(attracting, budget)?],
        },
    }))
}

/// The factors for the negated matrix.
fn mirrored(factors: &[Factor]) -> Vec<Factor> {
    let mirror = |Factor { polynomial, .. }: &Factor| {
        let coefficients = polynomial.iter().enumerate();
        let polynomial =
            coefficients.map(|(k, a)| if k % 2 == 1 { a.negated() } else { a.clone() });
        Factor { polynomial: polynomial.collect(), cooperative: false }
    };
    factors.iter().map(mirror).collect()
}

fn hurwitz(polynomial: &Monic, order: usize, budget: &Budget) -> Option<Fraction> {
    let entry = |row: usize, column: usize| {
        (2 * column + 1)
            .checked_sub(row)
            .and_then(|k| polynomial.get(k))
            .cloned()
            .unwrap_or_default()
    };
    let rows = (0..order).map(|row| (0..order).map(|column| entry(row, column)).collect());
    matrix::determinant(&rows.collect(), budget)
}

/// Of a quadratic or a cubic: negative exactly where it has a complex pair.
fn discriminant(polynomial: &Monic, budget: &Budget) -> Option<Fraction> {
    let terms: Vec<(i32, Vec<&Fraction>)> = match polynomial.as_slice() {
        [_, a, b] => vec![(1, vec![a, a]), (-4, vec![b])],
        [_, a, b, c] => vec![
            (1, vec![a, a, b, b]),
            (-4, vec![b, b, b]),
            (-4, vec![a, a, a, c]),
            (18, vec![a, b, c]),
            (-27, vec![c, c]),
        ],
        _ => return None,
    };
    terms.into_iter().try_fold(Fraction::default(), |sum, (weight, factors)| {
        let product = factors
            .into_iter()
            .try_fold(Fraction::constant(weight), |product, factor| product.times(factor, budget));
        sum.plus(&product?, budget)
    })
}
