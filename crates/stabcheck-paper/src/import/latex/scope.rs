//! The names that a LaTeX system is read with: its states, its time and its functions.

use stabcheck_formula::parse::{Names, Role, Undeclared, UserFunction};
use stabcheck_formula::{Expr, Node};

use super::side;
use super::system::System;

/// How long a chain of functions that call later ones may be.
const MOST_PASSES: usize = 8;

pub fn names(text: &str, system: &System, keeps_words: bool) -> Names {
    let mut names = Names::new(if keeps_words { Undeclared::Words } else { Undeclared::Letters });
    system.equations.keys().for_each(|state| names.declare(state, Role::State));
    if let Some(time) = &system.time {
        names.declare_as(time, Expr::new(Node::Time), Role::Constant);
        if time != "t" && !system.equations.contains_key("t") {
            names.declare("t", Role::Constant);
        }
    }
    let time = system.time.as_deref().unwrap_or("t");
    let mut unread = Vec::new();
    for (name, assignments) in
        system.assignments.iter().filter(|(name, _)| !system.equations.contains_key(*name))
    {
        let Some(assignment) = assignments.iter().find(|assignment| !assignment.is_start()) else {
            continue;
        };
        match assignment.arguments() {
            Some(arguments) if arguments == [time] => names.declare(name, Role::Definition),
            Some(arguments) => {
                let meaning = |name: &String| {
                    if name == time { Expr::new(Node::Time) } else { Expr::symbol(name) }
                };
                let arguments = arguments.iter().map(meaning).collect();
                let function = UserFunction { arguments, body: Err("it calls itself".into()) };
                names.declare_function(name, function.clone());
                unread.push((name, function, assignment.value(text)));
            }
            None if assignment.left.contains('\\') || name == "pi" => {
                names.declare(name, Role::Constant)
            }
            None => {}
        }
    }
    for _ in 0..MOST_PASSES {
        unread.retain_mut(|(name, function, span)| {
            function.body = side::read(text, span, &names).formula.map_err(|fault| fault.cause());
            names.declare_function(name, function.clone());
            function.body.is_err()
        });
    }
    names
}
