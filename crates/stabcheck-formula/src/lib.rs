//! Formulas for stabcheck: parsing, derivatives, exact algebra, intervals and compiled evaluation.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

pub mod algebra;
mod arithmetic;
mod bounds;
mod complex;
mod condition;
mod derivative;
mod domain;
mod expr;
pub mod interval;
pub mod native;
pub mod number;
pub mod parse;
mod print;
mod scalar;
pub mod tape;

pub use bounds::Bounds;
pub use complex::ComplexBounds;
pub use condition::{Comparison, Condition, Relation};
pub use dashu;
pub use domain::{Limit, Range, Slot, Variable};
pub use expr::{Expr, Function, Node, Operator};
pub use num_complex::Complex64;
pub use number::Rational;
pub use scalar::Scalar;
pub use tape::{Machine, Tape};
