//! Content MathML to formulas.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;
use stabcheck_formula::parse::{MAX_DEPTH, product_of, sum_of};
use stabcheck_formula::{Expr, Function, Node as Formula, Operator, number};

use super::xml::{child, elements, span};
use crate::import::draft::Located;
use crate::import::inline::{Budget, Template, binary, elementary, placeholder, refuse};
use crate::source::Diagnostics;

/// Names that hide the model's ids: local parameters, or a function's arguments.
pub type Locals<'a> = HashMap<&'a str, Expr>;

pub struct Converter<'a, 'x, 'o, 's> {
    pub out: &'o mut Diagnostics<'s>,
    pub ids: HashSet<&'a str>,
    pub functions: HashMap<&'a str, Node<'a, 'x>>,
    /// Filled on first use, so that a function that nothing calls cannot stop the import.
    templates: HashMap<&'a str, Option<Template>>,
    budget: Budget,
    depth: u32,
}

impl<'a, 'x, 'o, 's> Converter<'a, 'x, 'o, 's> {
    pub fn new(out: &'o mut Diagnostics<'s>) -> Self {
        let (ids, functions, templates) = Default::default();
        Self { out, ids, functions, templates, budget: Budget::default(), depth: 0 }
    }

    /// The `<math>` of an element.
    pub fn math(&mut self, owner: Node<'a, 'x>, locals: &Locals) -> Option<Located> {
        let Some(content) = child(owner, "math").and_then(|math| elements(math).next()) else {
            return self.malformed(owner, "has no formula");
        };
        let formula = self.convert(content, locals)?;
        Some((self.budget.admit(formula, &span(owner), self.out)?, span(owner)))
    }

    fn convert(&mut self, node: Node<'a, 'x>, locals: &Locals) -> Option<Expr> {
        if self.depth > MAX_DEPTH {
            return self.malformed(node, &format!("nests more than {MAX_DEPTH} levels deep"));
        }
        self.depth += 1;
        let formula = match node.tag_name().name() {
            "apply" => self.apply(node, locals),
            "piecewise" => self.piecewise(node, locals),
            "semantics" | "degree" | "logbase" => match elements(node).next() {
                Some(inner) => self.convert(inner, locals),
                None => self.malformed(node, "is empty"),
            },
            _ => self.leaf(node, locals),
        };
        self.depth -= 1;
        formula
    }

    fn leaf(&mut self, node: Node, locals: &Locals) -> Option<Expr> {
        let text = node.text().unwrap_or_default().trim();
        match (node.tag_name().name(), symbol_name(node)) {
            ("ci", _) if locals.contains_key(text) => locals.get(text).cloned(),
            ("ci", _) if self.ids.contains(text) => Some(Expr::symbol(text)),
            ("ci", _) => {
                self.malformed(node, &format!("names `{text}`, which the model does not declare"))
            }
            ("cn", _) => number_of(node).or_else(|| self.malformed(node, "is not a finite number")),
            ("pi", _) => Some(Expr::new(Formula::Pi)),
            ("exponentiale", _) => Some(Expr::number(1).call(Function::Exp)),
            ("csymbol", "time") => Some(Expr::new(Formula::Time)),
            // The value that SBML level 3 fixes.
            ("csymbol", "avogadro") => number::parse_decimal("6.02214179e23").map(Expr::number),
            (_, name) => refuse(&format!("`{name}`"), &span(node), self.out),
        }
    }

    fn apply(&mut self, node: Node<'a, 'x>, locals: &Locals) -> Option<Expr> {
        let mut parts = elements(node);
        let Some(head) = parts.next() else { return self.malformed(node, "is empty") };
        let (mut arguments, mut qualifier) = (Vec::new(), None);
        for part in parts {
            let converted = self.convert(part, locals);
            match part.tag_name().name() {
                "degree" | "logbase" => qualifier = Some(converted?),
                _ => arguments.push(converted),
            }
        }
        let arguments: Vec<Expr> = arguments.into_iter().collect::<Option<_>>()?;
        match head.tag_name().name() {
            "ci" => self.call(head, &arguments),
            _ => self.operation(head, &arguments, qualifier),
        }
    }

    fn operation(
        &mut self,
        head: Node,
        arguments: &[Expr],
        qualifier: Option<Expr>,
    ) -> Option<Expr> {
        let plain =
            || arguments.iter().map(|argument| (false, argument.clone())).collect::<Vec<_>>();
        let name = symbol_name(head);
        let formula = match (name, arguments, qualifier) {
            ("plus", ..) => Some(sum_of(&plain())),
            ("times", ..) => Some(product_of(&plain())),
            ("minus", [only], _) => Some(-only),
            ("minus", [left, right], _) => Some(binary(Operator::Sub, left, right)),
            ("divide", [left, right], _) => Some(binary(Operator::Div, left, right)),
            ("power", [left, right], _) => Some(binary(Operator::Pow, left, right)),
            ("root", [inner], Some(degree)) if degree != Expr::number(2) => {
                Some(inner.pow(&(Expr::number(1) / degree)))
            }
            ("root", [inner], _) => elementary("sqrt", inner),
            ("log", [inner], Some(base)) => {
                Some(inner.call(Function::Ln) / base.call(Function::Ln))
            }
            ("log", [inner], None) => elementary("log10", inner),
            ("min" | "max", [first, rest @ ..], _) if rest.len() < MAX_DEPTH as usize => {
                let operator = if name == "min" { Operator::Min } else { Operator::Max };
                Some(rest.iter().fold(first.clone(), |left, right| binary(operator, &left, right)))
            }
            (_, [inner], _) => elementary(name, inner),
            _ => None,
        };
        let what = match name {
            "delay" => "a delay".into(),
            "minus" | "divide" | "power" | "root" | "log" => {
                format!("`{name}` with {} arguments", arguments.len())
            }
            _ => format!("the function `{name}`"),
        };
        formula.or_else(|| refuse(&what, &span(head), self.out)).filter(|formula| {
            formula.depth() <= MAX_DEPTH
                || self.budget.admit(formula.clone(), &span(head), self.out).is_some()
        })
    }

    fn call(&mut self, head: Node<'a, 'x>, arguments: &[Expr]) -> Option<Expr> {
        let name = head.text().unwrap_or_default().trim();
        if !self.templates.contains_key(name) {
            // It is out of the table while it is read, so recursion ends here too.
            let Some(definition) = self.functions.remove(name) else {
                return self
                    .malformed(head, &format!("calls `{name}`, which is undefined or recursive"));
            };
            let template = self.template(definition);
            self.templates.insert(name, template);
        }
        self.budget.call((name, &span(head)), self.templates[name].as_ref()?, arguments, self.out)
    }

    fn template(&mut self, definition: Node<'a, 'x>) -> Option<Template> {
        // By convention, an annotation turns a function that returns a mean into a random draw.
        if definition.descendants().any(|node| node.has_tag_name("distribution")) {
            return refuse("a random function (noise)", &span(definition), self.out);
        }
        let lambda = child(definition, "math")
            .and_then(|math| math.descendants().find(|node| node.has_tag_name("lambda")));
        let parts: Vec<Node> = lambda.into_iter().flat_map(elements).collect();
        let Some((body, variables)) = parts.split_last() else {
            return self.malformed(definition, "has no formula");
        };
        let names = variables.iter().map(|variable| {
            child(*variable, "ci").and_then(|name| name.text()).unwrap_or_default()
        });
        let locals =
            names.enumerate().map(|(index, name)| (name.trim(), placeholder(index))).collect();
        Some(Template { body: self.convert(*body, &locals)?, arguments: variables.len() })
    }

    /// Level 2 has no `min` or `max`, so tools write them as a choice between the two sides of a comparison.
    fn piecewise(&mut self, node: Node<'a, 'x>, locals: &Locals) -> Option<Expr> {
        let parts = |node| elements(node).collect::<Vec<_>>();
        if let [piece, otherwise] = parts(node)[..]
            && let ([chosen, test], [other]) = (&parts(piece)[..], &parts(otherwise)[..])
            && let [relation, left, right] = parts(*test)[..]
            && let relation @ ("lt" | "leq" | "gt" | "geq") = relation.tag_name().name()
        {
            let mut sides = Vec::new();
            for side in [*chosen, *other, left, right] {
                sides.push(self.convert(side, locals)?);
            }
            let same_order = sides[..2] == sides[2..];
            if same_order || sides[0] == sides[3] && sides[1] == sides[2] {
                let operator = if relation.starts_with('l') == same_order {
                    Operator::Min
                } else {
                    Operator::Max
                };
                return Some(binary(operator, &sides[0], &sides[1]));
            }
        }
        refuse("a `piecewise` formula", &span(node), self.out)
    }

    pub fn malformed<T>(&mut self, node: Node, fault: &str) -> Option<T> {
        self.out.error(&span(node), format!("this `<{}>` {fault}", node.tag_name().name()), "");
        None
    }
}

/// An element's name, or for a `<csymbol>`, the last part of its address.
fn symbol_name<'a>(node: Node<'a, '_>) -> &'a str {
    let address = node.attribute("definitionURL").filter(|_| node.tag_name().name() == "csymbol");
    address.and_then(|address| address.trim().rsplit('/').next()).unwrap_or(node.tag_name().name())
}

fn number_of(node: Node) -> Option<Expr> {
    let texts = node.children().filter(Node::is_text).filter_map(|part| part.text());
    let parts: Vec<&str> = texts.map(str::trim).filter(|part| !part.is_empty()).collect();
    if node.attribute("base").is_some_and(|base| base.trim() != "10") {
        return None;
    }
    match (node.attribute("type").map(str::trim), &parts[..]) {
        (Some("e-notation"), [mantissa, exponent]) => {
            Some(decimal(mantissa)? * decimal(&format!("1e{exponent}"))?)
        }
        (Some("rational"), [above, below]) => Some(decimal(above)? / decimal(below)?),
        (_, [only]) => decimal(only),
        _ => None,
    }
}

pub fn decimal(text: &str) -> Option<Expr> {
    number::parse_decimal(Some(text.trim()).filter(|text| text.len() < 400)?).map(Expr::number)
}
