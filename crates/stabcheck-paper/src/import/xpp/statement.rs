//! What each line of an `.ode` file declares.

use super::lines::Text;
use crate::import::inline::refuse;
use crate::source::Diagnostics;

pub enum Statement<'t> {
    Equation(Text<'t>, Text<'t>),
    Parameter(Text<'t>, Text<'t>),
    Initial(Text<'t>, Text<'t>),
    /// A fixed quantity or a derived parameter.
    Fixed(Text<'t>, Text<'t>),
    Function(Text<'t>, Vec<Text<'t>>, Text<'t>),
    /// `aux`.
    Output(Text<'t>, Text<'t>),
    Option(Text<'t>, Text<'t>),
    Set(Text<'t>, Vec<(Text<'t>, Text<'t>)>),
    Ignored(Text<'t>, &'static str),
    /// A name that a refused line declares; using it is no further error.
    Refused(Text<'t>),
}

pub fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub fn read<'t>(line: Text<'t>, out: &mut Diagnostics) -> Vec<Statement<'t>> {
    if line.text.starts_with("#include") {
        out.error(&line.span(), "cannot import `#include`", "paste the included file in its place");
        return Vec::new();
    }
    if line.text.starts_with('@') {
        let options = pairs(line.split_at(1).1).into_iter();
        return options.map(|(name, value)| Statement::Option(name, value)).collect();
    }
    let (word, rest) = line.take_while(is_name_part);
    let is_command = !word.text.is_empty()
        && rest.text.starts_with(char::is_whitespace)
        && !rest.trimmed().text.starts_with(['=', '(', '\'', '/']);
    let read = if is_command {
        command(word, rest.trimmed(), out)
    } else {
        assignment(line, out).map(|one| vec![one])
    };
    read.unwrap_or_default()
}

/// XPPAUT goes by a command's first one or two letters.
fn command<'t>(
    word: Text<'t>,
    rest: Text<'t>,
    out: &mut Diagnostics,
) -> Option<Vec<Statement<'t>>> {
    let each = |make: fn(Text<'t>, Text<'t>) -> Statement<'t>| {
        Some(pairs(rest).into_iter().map(|(name, value)| make(name, value)).collect())
    };
    let (what, declares) = match word.text.to_lowercase().as_bytes() {
        [b'p' | b'n', ..] => return each(Statement::Parameter),
        [b'i', ..] => return each(Statement::Initial),
        [b'a', ..] if rest.text.contains('=') => {
            return rest
                .split_once('=')
                .map(|(name, formula)| vec![Statement::Output(name, formula)]);
        }
        [b's', b'e', ..] if rest.text.contains('{') => {
            return rest
                .split_once('{')
                .map(|(name, values)| vec![Statement::Set(name, pairs(values))]);
        }
        [b'b', ..] => return Some(vec![Statement::Ignored(word, "a boundary condition")]),
        [b'o', ..] => return Some(vec![Statement::Ignored(word, "a choice of output or options")]),
        [b'g', ..] => ("an event (`global`)", 0),
        [b'w', ..] => ("noise (`wiener`)", usize::MAX),
        [b'm', ..] => ("a random process (`markov`), which is noise", 1),
        [b't', ..] => ("a lookup `table`", 1),
        [b'v', ..] => ("an integral equation (`volterra`)", 1),
        [b's', b'o', ..] => ("an algebraic rule (`solve`)", 1),
        [b's', b'p', ..] => ("a `special` function", 1),
        [b'e', ..] => ("a call to compiled code (`export`)", 0),
        _ => return unreadable(word, out),
    };
    refuse::<()>(what, &word.span(), out);
    Some(pairs(rest).into_iter().take(declares).map(|(name, _)| Statement::Refused(name)).collect())
}

fn assignment<'t>(line: Text<'t>, out: &mut Diagnostics) -> Option<Statement<'t>> {
    let Some((left, formula)) = line.split_once('=') else { return unreadable(line, out) };
    let left = if left.text.starts_with('!') { left.split_at(1).1.trimmed() } else { left };
    let (name, rest) = left.take_while(is_name_part);
    let shape = rest.text.replace(char::is_whitespace, "").to_lowercase();
    let what = match shape.as_str() {
        "" if name.text == "0" => return refuse("an algebraic rule (`0=`)", &left.span(), out),
        "" => return Some(Statement::Fixed(name, formula)),
        "'" | "’" => return Some(Statement::Equation(name, formula)),
        "/dt" if name.text.starts_with(['d', 'D']) => {
            return Some(Statement::Equation(name.split_at(1).1, formula));
        }
        "(0)" => return Some(Statement::Initial(name, formula)),
        "(t+1)" => "a difference equation",
        "(t)" if formula.text.to_lowercase().contains("int{") || formula.text.contains("int[") => {
            "an integral (Volterra) equation"
        }
        "(t)"
            if formula
                .text
                .split(|c| !is_name_part(c))
                .any(|word| word.eq_ignore_ascii_case(name.text)) =>
        {
            "a quantity that is given in terms of itself, as in a map or a Volterra equation"
        }
        _ if shape.starts_with('(') && shape.ends_with(')') => {
            let arguments =
                pairs(rest.trimmed().split_at(1).1).into_iter().map(|(argument, _)| argument);
            return Some(Statement::Function(name, arguments.collect(), formula));
        }
        _ => return unreadable(left, out),
    };
    refuse::<()>(what, &left.span(), out);
    Some(Statement::Refused(name))
}

/// `a=1, b = 2 c`. XPPAUT gives 0 to a name without a value.
fn pairs(mut rest: Text) -> Vec<(Text, Text)> {
    let is_separator = |character: char| character.is_whitespace() || ",;})".contains(character);
    let mut pairs = Vec::new();
    loop {
        let (name, after) =
            rest.take_while(is_separator).1.take_while(|c| c != '=' && !is_separator(c));
        let after = after.trimmed();
        if name.text.is_empty() && after.text.is_empty() {
            return pairs;
        }
        let value;
        (value, rest) = if after.text.starts_with('=') {
            split_value(after.split_at(1).1.trimmed())
        } else {
            after.split_at(0)
        };
        let mut zero = value;
        zero.text = "0";
        pairs.push((name, if after.text.starts_with('=') { value } else { zero }));
    }
}

/// A value ends at a space or a comma outside brackets.
fn split_value(text: Text) -> (Text, Text) {
    let mut depth = 0;
    let ends = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth <= 0 && (character.is_whitespace() || ",;}".contains(character))
    };
    text.split_at(text.text.find(ends).unwrap_or(text.text.len()))
}

fn unreadable<T>(text: Text, out: &mut Diagnostics) -> Option<T> {
    let help = "expected a line such as `x'=a*x`, `par a=1`, `init x=1` or `f(u)=u^2`";
    out.error(&text.span(), "cannot read this line as XPPAUT", help);
    None
}
