//! Renders stabcheck findings as HTML, text, Markdown and JUnit. It computes no verdict.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod command;
mod escape;
mod html;
mod junit;
mod markdown;
mod overview;
mod svg;
mod text;
mod typeset;
mod wording;

pub use html::write_html;
pub use junit::junit;
pub use markdown::{markdown, summary};
pub use text::{Detail, text};
