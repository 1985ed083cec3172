//! The stability of an equilibrium at many parameter sets at once, in plain floating point.
//!
//! The point, its conditions, its Jacobian and the Routh table are one program, run over vector
//! lanes. It has no error bounds: it picks the cases worth a careful look, and decides nothing.

use stabcheck_formula::tape::{LANES, Lanes};
use stabcheck_formula::{Bounds, Comparison, Expr, Node, Operator, Relation, Slot, Tape};

use crate::System;
use crate::elimination::Source;
use crate::equilibria::restrict::{Restricted, Restriction};
use crate::numeric::real_roots;
use crate::spectrum::{blocks, characteristic};

/// Past this size a Routh table in floats is too often wrong.
const LARGEST_BLOCK: usize = 12;
const MAX_FACES: usize = 16;

/// Clone it for each thread.
#[derive(Clone)]
pub struct Screen {
    parameters: usize,
    programs: Vec<Program>,
}

/// What holds among the points that lie in the domain and meet the conditions. If there is no
/// such point, neither does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Screened {
    pub some_stable: bool,
    pub some_unstable: bool,
}

#[derive(Clone)]
struct Program {
    /// Takes the parameters and a root. Gives the least margin of the conditions, and the least
    /// entry of the Routh tables.
    margins: Lanes,
    /// The polynomial of which the point needs a root, if any.
    polynomial: Option<Polynomial>,
}

#[derive(Clone)]
struct Polynomial {
    coefficients: Lanes,
    degree: usize,
    only_positive: bool,
}

impl System {
    /// For a point given by formulas of the parameters. The conditions may use the states.
    /// `None` for a system with conserved totals, a large block, or no Jacobian at the point.
    pub fn screen_point(&self, point: &[Expr], conditions: &[Comparison]) -> Option<Screen> {
        let program =
            Program { margins: self.margins(point, conditions, "root 0")?, polynomial: None };
        Some(Screen { parameters: self.parameters().len(), programs: vec![program] })
    }

    /// For the equilibria of a pattern, which are solved for. `None` also unless each of its
    /// faces reduces to linear equations and one polynomial.
    pub fn screen_pattern(&self, pattern: &[Slot], conditions: &[Comparison]) -> Option<Screen> {
        let atlas = self.atlas(&[], false);
        let (selection, parameters) = (atlas.select(self, pattern), self.parameters().len());
        let mut programs = Vec::new();
        for face in (selection.faces.len() <= MAX_FACES).then_some(&selection.faces)? {
            let reduction = face.reduce(atlas, &face.equations(self, atlas));
            let positive = face
                .present
                .iter()
                .filter(|&&state| atlas.is_positive(state) || pattern[state] == Slot::Positive);
            let positive = positive.map(|&state| Comparison {
                left: Expr::symbol(&self.states()[state].name),
                relation: Relation::Greater,
                right: Expr::number(0),
            });
            let conditions: Vec<_> = conditions.iter().cloned().chain(positive).collect();
            for chain in reduction.is_whole.then_some(reduction.chains)? {
                let Some(point) = &chain.coordinates else { continue };
                let (root, polynomial) = match &chain.stages[..] {
                    [] => ("root 0", None),
                    [stage] => {
                        let (Source::Polynomial(terms) | Source::Known(terms, _)) = &stage.source
                        else {
                            return None;
                        };
                        let polynomial = Polynomial {
                            coefficients: Tape::new(terms, &atlas.names[..parameters]).lanes(),
                            degree: terms.len() - 1,
                            only_positive: atlas.is_positive(stage.unknown),
                        };
                        (atlas.names[parameters + stage.unknown].as_str(), Some(polynomial))
                    }
                    _ => return None,
                };
                programs
                    .push(Program { margins: self.margins(point, &conditions, root)?, polynomial });
            }
        }
        Some(Screen { parameters, programs })
    }

    fn margins(&self, point: &[Expr], conditions: &[Comparison], root: &str) -> Option<Lanes> {
        if !self.conservation_laws().is_empty() {
            return None;
        }
        let (states, signs) = (self.states(), self.atlas(&[], false).sign_table());
        let value_of =
            |name: &str| Some(point[states.iter().position(|x| x.name == name)?].clone());
        let (absent, present): (Vec<_>, Vec<_>) =
            states.iter().zip(point).partition(|x| x.1.is_zero());
        let mut restriction =
            Restriction::new(absent.iter().map(|x| x.0.name.as_str()).collect(), &signs);
        let entries = self.jacobian().iter().map(|entry| match restriction.of(entry) {
            Restricted::Finite(entry) => Some(entry.substitute(value_of)),
            Restricted::Infinite | Restricted::Unknown => None,
        });
        let (jacobian, size): (Vec<_>, _) = (entries.collect::<Option<_>>()?, point.len());
        let mut signs_of_stability = Vec::new();
        for group in
            blocks::irreducible(size, |row, column| !jacobian[row * size + column].is_zero())
        {
            let block = (group.len() <= LARGEST_BLOCK)
                .then(|| blocks::submatrix(&jacobian, size, &group))?;
            signs_of_stability.extend(routh_column(characteristic::of(&block, group.len())));
        }
        let limits = present.iter().flat_map(|(state, x)| state.domain.comparisons(x));
        let margins = conditions.iter().map(|link| link.margin().substitute(value_of));
        let margins = limits.map(|link| link.margin()).chain(margins).map(without_zero);
        let least = |a, b| Expr::new(Node::Binary(Operator::Min, a, b));
        let outputs = [margins.reduce(least), signs_of_stability.into_iter().reduce(least)];
        let names = self.parameters().iter().map(|parameter| parameter.name.as_str());
        let names: Vec<_> = names.chain([root]).collect();
        Some(Tape::new(&outputs.map(|output| output.unwrap_or(Expr::number(1))), &names).lanes())
    }
}

fn without_zero(margin: Expr) -> Expr {
    match margin.node() {
        Node::Binary(Operator::Sub, larger, smaller) => larger - smaller,
        _ => margin,
    }
}

/// All of these are positive just if every root lies left of the axis.
fn routh_column(mut table: Vec<Expr>) -> Vec<Expr> {
    for row in 1..table.len() {
        let ratio = &table[row - 1] / &table[row];
        for index in (row + 1..table.len() - 1).step_by(2) {
            table[index] = &table[index] - &ratio * &table[index + 1];
        }
    }
    table.split_off(1)
}

impl Screen {
    /// `cases` holds one parameter set after another, and `results` one entry for each.
    pub fn run(&mut self, cases: &[f64], results: &mut [Screened]) {
        let width = self.parameters;
        let (mut roots, mut terms, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for (index, results) in results.chunks_mut(LANES).enumerate() {
            let cases = &cases[index * LANES * width..][..results.len() * width];
            results.fill(Screened::default());
            for Program { margins, polynomial } in &mut self.programs {
                margins.load(cases, width);
                let Some(polynomial) = polynomial else {
                    judge(margins, results);
                    continue;
                };
                polynomial.coefficients.load(cases, width);
                polynomial.coefficients.run();
                roots.clear();
                for lane in 0..results.len() {
                    let term = |power| Bounds::exact(polynomial.coefficients.output(power)[lane]);
                    terms.splice(.., (0..=polynomial.degree).map(term));
                    real_roots(&terms, polynomial.only_positive, &mut found);
                    roots.resize(roots.len().max(found.len()), [f64::NAN; LANES]);
                    roots
                        .iter_mut()
                        .zip(found.drain(..))
                        .for_each(|(row, x)| row[lane] = x.value.mid());
                }
                for row in &roots {
                    *margins.input(width) = *row;
                    judge(margins, results);
                }
            }
        }
    }
}

fn judge(margins: &mut Lanes, results: &mut [Screened]) {
    margins.run();
    for ((result, &met), &stability) in
        results.iter_mut().zip(margins.output(0)).zip(margins.output(1))
    {
        result.some_stable |= (met > 0.0) & (stability > 0.0);
        result.some_unstable |= (met > 0.0) & (stability < 0.0);
    }
}
