//! Small helpers over the XML tree.

use std::borrow::Cow;

use roxmltree::Node;
use stabcheck_formula::parse::MAX_DEPTH;

use crate::source::{Diagnostics, Span};

pub fn elements<'a, 'x>(node: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(|child| {
        child.is_element() && !["notes", "annotation"].contains(&child.tag_name().name())
    })
}

pub fn child<'a, 'x>(node: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    elements(node).find(|child| child.tag_name().name() == name)
}

/// The members of a `listOf…`.
pub fn list<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    elements(node).filter(move |child| child.tag_name().name() == name).flat_map(elements)
}

pub fn flag(node: Node, name: &str) -> Option<bool> {
    node.attribute(name).map(|value| ["true", "1"].contains(&value.trim()))
}

/// The start of an element's opening tag.
pub fn span(node: Node) -> Span {
    node.range().start..node.range().start + 1 + node.tag_name().name().len()
}

/// XML forbids anything before its declaration, but a pasted file often has a blank line there.
pub fn without_late_declaration(text: &str) -> Cow<'_, str> {
    match text.find("?>") {
        Some(end) if !text.starts_with('<') && text.trim_start().starts_with("<?xml") => {
            (" ".repeat(end + 2) + &text[end + 2..]).into()
        }
        _ => text.into(),
    }
}

/// The XML parser recurses, so depth is checked before it runs.
pub fn check_depth(text: &str, out: &mut Diagnostics) -> Option<()> {
    let (mut depth, mut at) = (0u32, 0);
    while let Some(start) = text[at..].find('<').map(|offset| at + offset) {
        let rest = &text[start..];
        let unparsed = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(opener, _)| rest.starts_with(opener));
        let length = match unparsed {
            Some((_, closer)) => rest.find(closer),
            None => tag_length(rest),
        };
        let Some(length) = length else { break };
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if unparsed.is_none() && !rest[..length].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            out.error(
                &(start..start + 1),
                format!("the XML nests more than {MAX_DEPTH} levels deep"),
                "",
            );
            return None;
        }
        at = start + length.max(1);
    }
    Some(())
}

/// Up to the `>` that is not in quotes.
fn tag_length(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    })
}

pub fn report(error: &roxmltree::Error, out: &mut Diagnostics) {
    let (text, position) = (&out.source.text, error.pos());
    let line: usize =
        text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column: usize =
        text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
    let (at, help) = match error {
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            (text.trim_end().len(), "the file seems to be cut short")
        }
        roxmltree::Error::DtdDetected => {
            (text.find("<!DOCTYPE").unwrap_or(0), "SBML has no `<!DOCTYPE>`; remove it")
        }
        _ => (line + column, ""),
    };
    out.error(&(at..at), format!("invalid XML: {error}"), help);
}
