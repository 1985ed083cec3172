//! SBML levels 2 and 3. Each id keeps the meaning that it has in the file's own formulas.

mod mathml;
mod model;
mod species;
mod xml;

use roxmltree::{Document, Node};

use super::draft::Draft;
use super::inline::refuse;
use crate::source::Diagnostics;
use xml::{child, list, span};

pub fn read(out: &mut Diagnostics) -> Option<Draft> {
    let source = out.source;
    xml::check_depth(&source.text, out)?;
    let text = xml::without_late_declaration(&source.text);
    let document = Document::parse(&text).map_err(|error| xml::report(&error, out)).ok()?;
    let root = document.root_element();
    if root.tag_name().name() != "sbml" {
        let message = format!("this XML is not SBML: its root is `<{}>`", root.tag_name().name());
        out.error(&span(root), message, "SBML, XPPAUT and LaTeX can be imported");
        return None;
    }
    let level = root.attribute("level").unwrap_or("?").trim();
    if !["2", "3"].contains(&level) {
        out.error(
            &span(root),
            format!("cannot import SBML level {level}"),
            "convert it to level 2 or 3",
        );
        return None;
    }
    let Some(model) = child(root, "model") else {
        out.error(&span(root), "this SBML has no `<model>`", "");
        return None;
    };
    refuse_the_inexpressible(root, model, out);
    model::read(model, out)
}

fn refuse_the_inexpressible(root: Node, model: Node, out: &mut Diagnostics) {
    let named = |node: Node| node.attribute("id").map_or(String::new(), |id| format!(" `{id}`"));
    for event in list(model, "listOfEvents") {
        refuse::<()>(&format!("the event{}", named(event)), &span(event), out);
    }
    for rule in list(model, "listOfRules").filter(|rule| rule.has_tag_name("algebraicRule")) {
        refuse::<()>(
            &format!("the algebraic rule{} (`algebraicRule`)", named(rule)),
            &span(rule),
            out,
        );
    }
    for reaction in
        list(model, "listOfReactions").filter(|reaction| xml::flag(*reaction, "fast") == Some(true))
    {
        refuse::<()>(
            &format!("the fast reaction{}, which is an algebraic rule", named(reaction)),
            &span(reaction),
            out,
        );
    }
    // A package that can change the mathematics says so, but is often declared and not used.
    let required =
        root.attributes().filter(|flag| flag.name() == "required" && flag.value() != "false");
    for package in required.filter_map(|flag| flag.namespace()).take(20) {
        let is_used = |node: &Node| {
            node.tag_name().namespace() == Some(package)
                && !["listOfPorts", "port"].contains(&node.tag_name().name())
        };
        if let Some(node) = root.descendants().find(is_used) {
            let name = root.lookup_prefix(package).unwrap_or(package);
            let message = format!(
                "cannot import `<{}>` of the SBML package `{name}`",
                node.tag_name().name()
            );
            out.error(
                &span(node),
                message,
                "export the model as plain SBML; one made of submodels can be flattened",
            );
        }
    }
}
