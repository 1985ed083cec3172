//! What solutions do in the long run, as plain data.

use num_complex::Complex64;
use stabcheck_solvers::{Failure, Integrator};

use super::Flow;

#[derive(Clone, Debug)]
pub enum Attractor {
    /// A state that has died out is exactly 0.
    Equilibrium {
        point: Vec<f64>,
        hold: Hold,
    },
    Cycle(Cycle),
    Chaos {
        exponent: Exponent,
        ranges: Vec<Range>,
    },
    /// Populations crash and recover in turn, each time more deeply.
    Heteroclinic,
    /// This state grows without bound; in finite time, if a time is given.
    Escape {
        state: usize,
        blow_up: Option<f64>,
    },
    /// None of the above was shown within the budget: a slow spiral, a torus, a long transient.
    /// The ranges are those of the last half of the run.
    Unsettled {
        /// Whether it reached new peaks to the end.
        is_growing: bool,
        ranges: Vec<Range>,
        exponent: Option<Exponent>,
    },
    Failed(Failure),
}

/// How an equilibrium holds a solution that has come to rest at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// Its linearisation is stable, at least among the species that are present.
    Stable,
    /// Its linearisation decides nothing, but the solution stays.
    Marginal,
    /// The solution lies on its stable manifold, or is closer to that than rounding can tell.
    Unstable,
}

#[derive(Clone, Debug)]
pub struct Cycle {
    pub period: f64,
    pub ranges: Vec<Range>,
    /// The Floquet multipliers but for the trivial ones, largest first.
    pub multipliers: Vec<Complex64>,
    /// Whether a multiplier lies on the unit circle, as for the closed orbits round a centre.
    pub is_neutral: bool,
}

/// The least and greatest value of a state; both 0 for one that has died out.
pub type Range = [f64; 2];

/// The largest Lyapunov exponent.
#[derive(Clone, Copy, Debug)]
pub struct Exponent {
    pub value: f64,
    /// Two standard errors of the mean over blocks of the run.
    pub uncertainty: f64,
}

/// An attractor, with the indices of the starts that reach it.
#[derive(Clone, Debug)]
pub struct Basin {
    pub attractor: Attractor,
    pub starts: Vec<usize>,
}

impl Flow<'_> {
    /// Where each of these starts leads, the largest share first.
    pub fn basins(
        &self,
        integrator: &Integrator,
        parameters: &[f64],
        starts: &[Vec<f64>],
        max_steps_each: u64,
    ) -> Vec<Basin> {
        let fate = |start: &Vec<f64>| self.fate(integrator, parameters, start, max_steps_each);
        Basin::group(starts.iter().map(|start| fate(start).attractor))
    }
}

impl Basin {
    /// Groups the attractors that starts 0, 1, … reach, the largest share first.
    pub fn group(reached: impl IntoIterator<Item = Attractor>) -> Vec<Self> {
        let mut basins: Vec<Self> = Vec::new();
        for (index, attractor) in reached.into_iter().enumerate() {
            match basins.iter_mut().find(|basin| basin.attractor.is_like(&attractor)) {
                Some(basin) => basin.starts.push(index),
                None => basins.push(Self { attractor, starts: vec![index] }),
            }
        }
        basins.sort_by_key(|basin| std::cmp::Reverse(basin.starts.len()));
        basins
    }
}

impl Attractor {
    /// Whether the long run is known.
    pub fn is_settled(&self) -> bool {
        !matches!(self, Self::Unsettled { .. } | Self::Failed(_))
    }

    /// The long-run range of each state, where there is one.
    pub fn ranges(&self) -> Option<Vec<Range>> {
        match self {
            Self::Equilibrium { point, .. } => Some(point.iter().map(|&at| [at, at]).collect()),
            Self::Cycle(Cycle { ranges, .. }) | Self::Chaos { ranges, .. } => Some(ranges.clone()),
            _ => None,
        }
    }

    /// Whether two runs found the same thing. The orbits round a centre count as one family.
    pub fn is_like(&self, other: &Self) -> bool {
        let tolerance = match (self, other) {
            (Self::Equilibrium { hold, .. }, Self::Equilibrium { .. }) => match hold {
                Hold::Marginal => 1e-3,
                Hold::Stable | Hold::Unstable => 1e-5,
            },
            (Self::Cycle(a), Self::Cycle(b)) if a.is_neutral && b.is_neutral => return true,
            (Self::Cycle(a), Self::Cycle(b)) if (a.period / b.period - 1.0).abs() < 1e-3 => 1e-2,
            (Self::Chaos { .. }, Self::Chaos { .. }) => 0.3,
            (Self::Cycle(_), _) => return false,
            _ => return std::mem::discriminant(self) == std::mem::discriminant(other),
        };
        let (ours, theirs) =
            (self.ranges().unwrap_or_default(), other.ranges().unwrap_or_default());
        let overall = super::largest(ours.iter().flatten().copied());
        ours.iter().zip(&theirs).all(|(a, b)| {
            let size = super::largest([a[0], a[1], b[0], b[1], 1e-9 * overall]);
            super::largest([a[0] - b[0], a[1] - b[1]]) <= tolerance * size
        })
    }
}
