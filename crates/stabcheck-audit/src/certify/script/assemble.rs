//! Joins a claim's constants, its steps, and just those parts of the library that they reach.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::data::Data;

/// Its items are Python source.
pub enum Constant {
    List(Vec<String>),
    Table(Vec<String>),
}

const LIBRARY: &str = include_str!("library.py");

/// Ends a line of the library that is needed only if the model conserves something.
const WITH_TOTALS: &str = "  # with totals";

const HEADER: &str = r#""""Rebuilds the failure of one published claim from the model's equations.

Written by stabcheck, but needs only SymPy. The exit status is 0 if the failure shows.
"""
"#;

pub fn assemble(about: &[String], data: Data, steps: &[String]) -> Option<String> {
    (!data.is_too_long).then_some(())?;
    let has_totals =
        matches!(data.constants.get("TOTALS"), Some(Constant::List(sums)) if !sums.is_empty());
    let lines = LIBRARY.lines().filter(|line| has_totals || !line.ends_with(WITH_TOTALS));
    let library: Vec<_> = lines.map(|line| line.trim_end_matches(WITH_TOTALS)).collect();
    let library = library.join("\n");
    let (preamble, functions) = library.split_once("\n\n\n")?;

    let mut code = format!(
        "def main() -> None:\n    print(*ABOUT, sep=\"\\n\")\n    {}",
        steps.join("\n    ")
    );
    let mut unused: Vec<_> = functions.split("\n\n\n").enumerate().collect();
    let (mut kept, mut used) =
        (Vec::new(), words(&code).map(String::from).collect::<BTreeSet<_>>());
    while let Some(at) = unused
        .iter()
        .position(|(_, source)| name_of(source).is_some_and(|name| used.contains(name)))
    {
        used.extend(words(unused[at].1).map(String::from));
        kept.push(unused.remove(at));
    }
    kept.sort_unstable();
    for (_, source) in kept {
        write!(code, "\n\n\n{source}").ok()?;
    }

    let definitions =
        data.definitions.iter().map(|(name, text)| format!("{}: {}", quoted(name), quoted(text)));
    let definitions = Constant::Table(definitions.collect());
    let mut script = format!("{HEADER}\n");
    let mut comment = String::new();
    for line in preamble.split_once("\"\"\"\n\n")?.1.lines() {
        match line.split_once(": ").zip(line.split_once(" = ")) {
            _ if line.starts_with("# ") => comment = format!("{line}\n"),
            _ if line.contains("import ")
                && !used.contains(words(line.split("  #").next()?).last()?) => {}
            Some(((name, _), (declaration, empty))) => {
                let own = if name == "DEFINITIONS" {
                    Some(&definitions)
                } else {
                    data.constants.get(name)
                };
                let comment = std::mem::take(&mut comment);
                if name == "ABOUT" {
                    let lines = about.iter().map(|text| quoted(text)).collect();
                    writeln!(script, "{name} = {}", Constant::List(lines).source()).ok()?;
                } else if used.contains(name) {
                    let value = own.map_or(empty.into(), Constant::source);
                    writeln!(
                        script,
                        "{comment}{} = {value}",
                        if value == empty { declaration } else { name }
                    )
                    .ok()?;
                }
            }
            None => writeln!(script, "{line}").ok()?,
        }
    }
    Some(format!("{script}\n\n{code}\n\n\nif __name__ == \"__main__\":\n    main()\n"))
}

impl Constant {
    fn source(&self) -> String {
        let (open, items, close) = match self {
            Self::List(items) => ('[', items, ']'),
            Self::Table(items) => ('{', items, '}'),
        };
        match items.join(", ") {
            line if line.len() <= 70 => format!("{open}{line}{close}"),
            _ => format!("{open}\n    {},\n{close}", items.join(",\n    ")),
        }
    }
}

/// A Python string literal in printable ASCII, whatever the text.
pub fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|letter| match (letter, u32::from(letter)) {
        ('\\' | '"', code) => format!("\\x{code:02x}"),
        (' '..='~', _) => letter.to_string(),
        _ if letter.is_control() => " ".into(),
        (_, code @ ..=0xffff) => format!("\\u{code:04x}"),
        (_, code) => format!("\\U{code:08x}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn name_of(function: &str) -> Option<&str> {
    Some(function.split_once("def ")?.1.split_once('(')?.0)
}

/// The names that code uses, leaving out docstrings and attributes.
fn words(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("\"\"\""));
    let is_gap = |letter: char| !letter.is_ascii_alphanumeric() && !matches!(letter, '_' | '.');
    lines.flat_map(move |line| line.split(is_gap)).filter_map(|path| path.split('.').next())
}
