//! Looks for a solution of some facts in floating point. Where there is one, no refutation is sought.

use fastrand::Rng;
use stabcheck_certificate::proof::{Facts, Signs, Statement};
use stabcheck_formula::algebra::{Budget, Polynomial};
use stabcheck_formula::number;

/// How many points are tried.
pub const BRIEF: usize = 60;
pub const CAREFUL: usize = 300;
pub const THOROUGH: usize = 1200;

/// Relative to the size of the terms: below the first a value is zero, above the second it has a sign.
const ZERO: f64 = 1e-12;
const CLEAR: f64 = 1e-8;

pub fn find(facts: &Facts, tries: usize, budget: &Budget) -> Option<Vec<f64>> {
    let sampler = Sampler::new(facts);
    let (count, mut random) = (facts.variables().len(), Rng::with_seed(1));
    let cost = 2 + sampler.terms / 4 + 40 * sampler.equations.len();
    let tries = tries.min(40 * tries / cost).max(8);
    budget.spend(3 * sampler.terms)?;
    let (mut best, mut least) = (vec![1.0; count], f64::INFINITY);
    for attempt in 0..tries {
        budget.spend(cost)?;
        // Each round draws afresh, and then moves a few coordinates of its best point at a time.
        let phase = attempt % 150;
        if phase == 0 {
            least = f64::INFINITY;
        }
        let spread = [1.0, 3.0, 0.3, 6.0][attempt % 4];
        let coordinates = best.iter().zip(facts.variables()).map(|(&old, &signs)| {
            let factor = libm::exp(spread * (2.0 * random.f64() - 1.0));
            let sign = match (signs.meets(Signs::POSITIVE), signs.meets(Signs::NEGATIVE)) {
                (true, true) if random.bool() => -1.0,
                (true, _) => 1.0,
                (false, true) => -1.0,
                (false, false) => 0.0,
            };
            match phase {
                0..20 => sign * factor,
                _ if random.usize(..count) < 2 => (old * factor).clamp(-1e7, 1e7),
                _ => old,
            }
        });
        let mut point: Vec<f64> = coordinates.collect();
        for (variable, coefficients) in &sampler.equations {
            let coefficients: Vec<_> =
                coefficients.iter().map(|part| part.value(&point).0).collect();
            let roots = positive_roots(&coefficients, point[*variable].signum());
            point[*variable] = random.choice(roots).unwrap_or(point[*variable]);
        }
        let violation: f64 = sampler.tests.iter().map(|test| test.violation(&point)).sum();
        if violation == 0.0 {
            return Some(point);
        }
        if violation <= least {
            (best, least) = (point, violation);
        }
    }
    None
}

/// A polynomial, for evaluation in floating point.
pub struct Numeric(Vec<(f64, Vec<usize>)>);

impl Numeric {
    pub fn new(polynomial: &Polynomial) -> Self {
        let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
            let factors =
                monomial.powers().flat_map(|(variable, n)| std::iter::repeat_n(variable, n));
            (number::to_f64(coefficient), factors.collect())
        });
        Self(terms.collect())
    }

    /// The value, and the sum of the terms' sizes.
    pub fn value(&self, point: &[f64]) -> (f64, f64) {
        let (mut sum, mut size) = (0.0, 0.0);
        for (coefficient, factors) in &self.0 {
            let mut term = *coefficient;
            for &variable in factors {
                term *= point.get(variable).copied().unwrap_or(f64::NAN);
            }
            (sum, size) = (sum + term, size + term.abs());
        }
        (sum, size)
    }
}

/// The simple roots on one side of 0 that a scan shows. Coefficients are from the power 0 up.
pub fn positive_roots(coefficients: &[f64], side: f64) -> Vec<f64> {
    let is_positive =
        |x: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * x * side + c) > 0.0;
    let (mut roots, mut end) = (Vec::new(), 1e-6);
    while end < 1e6 {
        let (mut low, mut high) = (end, 1.5 * end);
        end = high;
        if is_positive(low) != is_positive(high) {
            for _ in 0..52 {
                let middle = (low + high) / 2.0;
                *(if is_positive(middle) == is_positive(low) { &mut low } else { &mut high }) =
                    middle;
            }
            roots.push(side * low);
        }
    }
    roots
}

struct Sampler {
    tests: Vec<Test>,
    /// Each is solved for a variable that the earlier ones lack.
    equations: Vec<(usize, Vec<Numeric>)>,
    terms: usize,
}

enum Test {
    Sign(Vec<(Numeric, bool)>, Signs),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Sampler {
    fn new(facts: &Facts) -> Self {
        let known = facts
            .known()
            .map(|(polynomial, signs)| Test::Sign(vec![(Numeric::new(polynomial), false)], signs));
        let tests: Vec<_> = known.chain(facts.open().iter().map(Test::new)).collect();
        let mut zeros: Vec<_> = facts.known().filter(|&(_, signs)| signs == Signs::ZERO).collect();
        zeros.sort_by_cached_key(|(zero, _)| zero.variables().len());
        let (mut equations, mut used) = (Vec::new(), Vec::new());
        for (zero, _) in zeros {
            let free = zero.variables().into_iter().rev().find(|variable| !used.contains(variable));
            equations.extend(free.map(|variable| {
                (variable, zero.coefficients_in(variable).iter().map(Numeric::new).collect())
            }));
            used.extend(zero.variables());
        }
        Self { terms: tests.iter().map(Test::terms).sum(), tests, equations }
    }
}

impl Test {
    fn new(statement: &Statement) -> Self {
        match statement {
            Statement::Sign(product, signs) => Self::Sign(
                product.iter().map(|(factor, squared)| (Numeric::new(factor), *squared)).collect(),
                *signs,
            ),
            Statement::All(parts) => Self::All(parts.iter().map(Self::new).collect()),
            Statement::Any(parts) => Self::Any(parts.iter().map(Self::new).collect()),
        }
    }

    fn terms(&self) -> usize {
        match self {
            Self::Sign(product, _) => product.iter().map(|(factor, _)| factor.0.len()).sum(),
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::terms).sum(),
        }
    }

    /// 0 where it clearly holds; otherwise smaller where it is nearer to holding.
    fn violation(&self, point: &[f64]) -> f64 {
        match self {
            Self::All(parts) => parts.iter().map(|part| part.violation(point)).sum(),
            Self::Any(parts) => parts.iter().map(|part| part.violation(point)).fold(9.0, f64::min),
            Self::Sign(product, allowed) => {
                let (mut signs, mut nearest) = (Signs::POSITIVE, 1.0f64);
                for (factor, squared) in product {
                    let (value, size) = factor.value(point);
                    let relative = if size == 0.0 { 0.0 } else { value / size };
                    let own = match relative {
                        _ if relative > CLEAR => Signs::POSITIVE,
                        _ if relative < -CLEAR => Signs::NEGATIVE,
                        _ if relative.abs() < ZERO && (*allowed == Signs::ZERO || size == 0.0) => {
                            Signs::ZERO
                        }
                        _ => return 2.0,
                    };
                    signs = signs * own.squared_if(*squared);
                    nearest = nearest.min(relative.abs());
                }
                if signs.within(*allowed) { 0.0 } else { 0.05 + nearest }
            }
        }
    }
}
