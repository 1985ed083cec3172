//! Formulas as MathML, and sentences with their symbols set as in a journal.

mod formula;
mod line;
mod matrix;
mod name;
mod prose;

pub use line::Line;
pub use matrix::matrix;
pub use prose::Vocabulary;

/// HTML in which all outside text is already escaped. Only this may pass a template's `safe`.
pub type Markup = String;
