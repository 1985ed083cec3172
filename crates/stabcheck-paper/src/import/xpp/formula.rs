//! XPPAUT's formulas: no juxtaposition, names in any case, and users' functions.

use std::collections::HashMap;

use stabcheck_formula::parse::{MAX_NESTING, closest, product_of, sum_of};
use stabcheck_formula::{Expr, Node, Operator, number};

use super::lines::Text;
use super::statement::is_name_part;
use crate::import::inline::{Budget, Template, binary, elementary, placeholder, refuse};
use crate::source::Diagnostics;

/// The file's names, by their lower-case spelling.
pub struct Scope<'t, 'o, 's> {
    pub out: &'o mut Diagnostics<'s>,
    names: indexmap::IndexMap<String, &'t str>,
    functions: HashMap<String, (Vec<Text<'t>>, Text<'t>)>,
    /// Filled on first use, so that a function that nothing calls cannot stop the import.
    templates: HashMap<String, Option<Template>>,
    budget: Budget,
    nesting: usize,
}

/// The unread part of a formula, and the arguments of the function whose body it is.
struct Cursor<'t> {
    rest: Text<'t>,
    arguments: HashMap<String, usize>,
}

impl Cursor<'_> {
    fn take(&mut self, sign: &str) -> bool {
        let found = self.rest.text.starts_with(sign);
        if found {
            self.rest = self.rest.split_at(sign.len()).1.trimmed();
        }
        found
    }

    /// Takes one of two signs, and says whether it was the second.
    fn take_either(&mut self, first: &str, second: &str) -> Option<bool> {
        if self.take(first) { Some(false) } else { self.take(second).then_some(true) }
    }
}

impl<'t, 'o, 's> Scope<'t, 'o, 's> {
    pub fn new(out: &'o mut Diagnostics<'s>) -> Self {
        let (names, functions, templates) = Default::default();
        Self { out, names, functions, templates, budget: Budget::default(), nesting: 0 }
    }

    pub fn declare(&mut self, name: &Text<'t>) {
        let is_valid = name.text.starts_with(|first: char| !first.is_ascii_digit())
            && name.text.chars().all(is_name_part);
        if !is_valid {
            self.out.error(&name.span(), format!("`{}` is not a valid name", name.text), "");
        } else if let Some(earlier) = self.names.insert(name.text.to_lowercase(), name.text) {
            let message = format!("duplicate name: `{earlier}` is already declared");
            self.out.error(&name.span(), message, "XPPAUT ignores case");
        }
    }

    pub fn define(&mut self, name: &Text<'t>, arguments: &[Text<'t>], body: &Text<'t>) {
        if self.functions.insert(name.text.to_lowercase(), (arguments.into(), *body)).is_some() {
            self.out.error(
                &name.span(),
                format!("the function `{}` is defined twice", name.text),
                "",
            );
        }
    }

    pub fn is_uncalled(&self, function: &Text) -> bool {
        self.functions.contains_key(&function.text.to_lowercase())
    }

    pub fn declared(&self, name: &str) -> Option<&'t str> {
        self.names.get(&name.to_lowercase()).copied()
    }

    pub fn resolve(&mut self, name: &Text) -> Option<&'t str> {
        let found = self.declared(name.text);
        if found.is_none() && !self.out.is_full() {
            let help = closest(name.text, self.names.values().copied())
                .map(|meant| format!("did you mean `{meant}`?"));
            self.out.error(
                &name.span(),
                format!("unknown name `{}`", name.text),
                help.unwrap_or_default(),
            );
        }
        found
    }

    pub fn formula(&mut self, text: &Text<'t>) -> Option<Expr> {
        self.whole(Cursor { rest: *text, arguments: HashMap::new() })
    }

    fn whole(&mut self, mut cursor: Cursor<'t>) -> Option<Expr> {
        let span = cursor.rest.span();
        let formula = self.sum(&mut cursor)?;
        cursor.take(";");
        if !cursor.rest.text.is_empty() {
            return self.unexpected(&cursor, "an operator");
        }
        self.budget.admit(formula, &span, self.out)
    }

    fn sum(&mut self, cursor: &mut Cursor<'t>) -> Option<Expr> {
        let mut terms = vec![(cursor.take("-"), self.product(cursor)?)];
        while let Some(minus) = cursor.take_either("+", "-") {
            terms.push((minus, self.product(cursor)?));
        }
        Some(sum_of(&terms))
    }

    fn product(&mut self, cursor: &mut Cursor<'t>) -> Option<Expr> {
        let mut factors = vec![(false, self.factor(cursor, false)?)];
        while let Some(divides) = cursor.take_either("*", "/") {
            factors.push((divides, self.factor(cursor, false)?));
        }
        Some(product_of(&factors))
    }

    fn factor(&mut self, cursor: &mut Cursor<'t>, is_exponent: bool) -> Option<Expr> {
        if self.nesting > MAX_NESTING {
            self.out.error(
                &cursor.rest.span(),
                format!("this formula nests more than {MAX_NESTING} levels deep"),
                "",
            );
            return None;
        }
        self.nesting += 1;
        let factor = match cursor.take_either("+", "-") {
            Some(minus) => {
                self.factor(cursor, is_exponent).map(|inner| if minus { -inner } else { inner })
            }
            None => self.power(cursor, is_exponent),
        };
        self.nesting -= 1;
        factor
    }

    fn power(&mut self, cursor: &mut Cursor<'t>, is_exponent: bool) -> Option<Expr> {
        let base = self.operand(cursor)?;
        let span = cursor.rest.span();
        if cursor.take_either("^", "**").is_none() {
            return Some(base);
        }
        if is_exponent {
            self.out.error(
                &span,
                "a power of a power is ambiguous",
                "write `(a^b)^c` or `a^(b^c)`",
            );
            return None;
        }
        Some(binary(Operator::Pow, &base, &self.factor(cursor, true)?))
    }

    fn operand(&mut self, cursor: &mut Cursor<'t>) -> Option<Expr> {
        if cursor.take("(") {
            let inner = self.sum(cursor)?;
            return if cursor.take(")") { Some(inner) } else { self.unexpected(cursor, "`)`") };
        }
        if cursor.rest.text.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return self.number(cursor);
        }
        let (name, rest) = cursor.rest.take_while(is_name_part);
        if name.text.is_empty() {
            return self.unexpected(cursor, "a number, a name or a bracket");
        }
        cursor.rest = rest.trimmed();
        let lower = name.text.to_lowercase();
        if cursor.rest.text.starts_with('(')
            || lower == "int" && cursor.rest.text.starts_with(['{', '['])
        {
            return self.call(name, &lower, cursor);
        }
        match (cursor.arguments.get(&lower), self.declared(&lower), lower.as_str()) {
            (Some(&index), ..) => Some(placeholder(index)),
            (None, None, "t") => Some(Expr::new(Node::Time)),
            (None, None, "pi") => Some(Expr::new(Node::Pi)),
            _ => self.resolve(&name).map(Expr::symbol),
        }
    }

    fn number(&mut self, cursor: &mut Cursor<'t>) -> Option<Expr> {
        let bytes = cursor.rest.text.as_bytes();
        let belongs = |&at: &usize| match bytes[at] {
            b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
            byte => byte.is_ascii_digit() || b".eE".contains(&byte),
        };
        let (digits, rest) =
            cursor.rest.split_at((0..bytes.len().min(400)).take_while(belongs).count());
        let Some(value) = number::parse_decimal(digits.text) else {
            return self.unexpected(cursor, "a number");
        };
        cursor.rest = rest.trimmed();
        Some(Expr::number(value))
    }

    fn call(&mut self, name: Text<'t>, lower: &str, cursor: &mut Cursor<'t>) -> Option<Expr> {
        let is_users = self.functions.contains_key(lower) || self.templates.contains_key(lower);
        if let Some(what) = inexpressible(lower).filter(|_| !is_users) {
            return refuse(&format!("{what} (`{lower}`)"), &name.span(), self.out);
        }
        cursor.take("(");
        let mut arguments = vec![self.sum(cursor)?];
        while cursor.take(",") {
            arguments.push(self.sum(cursor)?);
        }
        if !cursor.take(")") {
            return self.unexpected(cursor, "`)`");
        }
        // It is in neither table while it is read, so recursion ends as an unknown function.
        if let Some((names, body)) = self.functions.remove(lower) {
            let arguments = names
                .iter()
                .enumerate()
                .map(|(index, name)| (name.text.to_lowercase(), index))
                .collect();
            let body = self.whole(Cursor { rest: body, arguments });
            self.templates
                .insert(lower.into(), body.map(|body| Template { body, arguments: names.len() }));
        }
        let built_in = match (self.templates.get(lower), lower, &arguments[..]) {
            (Some(template), ..) => {
                return self.budget.call(
                    (name.text, &name.span()),
                    template.as_ref()?,
                    &arguments,
                    self.out,
                );
            }
            (_, "min", [left, right]) => Some(binary(Operator::Min, left, right)),
            (_, "max", [left, right]) => Some(binary(Operator::Max, left, right)),
            (_, _, [inner]) => elementary(lower, inner),
            _ => None,
        };
        if built_in.is_none() {
            let message = format!(
                "unknown or recursive function `{}` of {} arguments",
                name.text,
                arguments.len()
            );
            self.out.error(&name.span(), message, "for a product, write its `*`");
        }
        built_in
    }

    fn unexpected<T>(&mut self, cursor: &Cursor, wanted: &str) -> Option<T> {
        let found = cursor.rest.split_at(cursor.rest.text.ceil_char_boundary(1)).0;
        if found.text.starts_with(['<', '>', '=', '&', '|', '!']) {
            return refuse(
                &format!("a switch (the comparison `{}`)", found.text),
                &found.span(),
                self.out,
            );
        }
        let instead = if found.text.is_empty() {
            "the end of the line".into()
        } else {
            format!("`{}`", found.text)
        };
        self.out.error(&found.span(), format!("expected {wanted}, found {instead}"), "");
        None
    }
}

fn inexpressible(function: &str) -> Option<&'static str> {
    Some(match function {
        "delay" | "del_shft" => "a delay",
        "ran" | "normal" | "poisson" => "noise",
        "heav" | "sign" | "if" | "not" | "mod" | "flr" | "ceil" => "a discontinuous switch",
        "int" => "an integral (Volterra) term",
        "sum" | "shift" | "ishift" => "an indexed term",
        "asin" | "acos" | "atan" | "atan2" | "erf" | "erfc" | "besselj" | "bessely" | "besseli"
        | "lgamma" => "a function that fixtures lack",
        _ => return None,
    })
}
