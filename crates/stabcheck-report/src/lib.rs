//! Renders stabcheck findings as HTML, text, Markdown and JUnit
