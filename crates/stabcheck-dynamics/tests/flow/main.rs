//! Solutions and attractors of models whose answers are known, under every built-in solver.

mod attractors;
mod solutions;

use stabcheck_dynamics::System;
use stabcheck_formula::{Expr, Node, Range, Variable};
use stabcheck_solvers::Integrator;

fn solvers() -> impl Iterator<Item = Integrator> {
    Integrator::BUILT_IN.iter().map(|name| Integrator::named(name).unwrap())
}

/// A system of populations from lines such as "x = x*(1 - x)".
fn populations(lines: &[&str]) -> System {
    system(lines, &Range::nonnegative())
}

fn reals(lines: &[&str]) -> System {
    system(lines, &Range::REAL)
}

fn system(lines: &[&str], domain: &Range) -> System {
    let read = |line: &&str| {
        let (name, formula) = line.split_once(" = ").unwrap();
        let time = |name: &str| (name == "t").then(|| Expr::new(Node::Time));
        let equation = formula.parse::<Expr>().unwrap().substitute(time);
        (Variable { name: name.into(), domain: domain.clone() }, equation)
    };
    let (states, equations) = lines.iter().map(read).unzip();
    System::new(states, Vec::new(), equations)
}

fn may_leonard() -> System {
    populations(&[
        "x = x*(1 - x - 0.8*y - 1.3*z)",
        "y = y*(1 - 1.3*x - y - 0.8*z)",
        "z = z*(1 - 0.8*x - 1.3*y - z)",
    ])
}
