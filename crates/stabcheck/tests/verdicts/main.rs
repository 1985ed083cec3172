//! The verdicts of the real binary, against answers that were worked out without it.

mod audit;
mod papers;
mod stated;
