//! Printed numbers, real and complex, with the place of their last digit.

use stabcheck_formula::parse::FormulaError;
use stabcheck_formula::{Rational, number};

use crate::{Eigenvalue, Printed};

type Read<T> = Result<Option<T>, Vec<FormulaError>>;

const LONGEST: usize = 200;

/// `0.1550`, `0,5333`, `8.3×10^-7` or `1/3`. `None` if the text is something else, such as a formula.
pub fn printed(text: &str) -> Read<Printed> {
    let Some(plain) = plain(text) else { return Ok(None) };
    let read = real(&plain);
    let grouped = plain.trim_start_matches(['+', '-']).split_once(',').filter(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    });
    match grouped {
        Some((whole, rest)) if read.is_some() && is_digits(rest) => Err(vec![FormulaError {
            span: 0..text.len(),
            message: format!("the comma in `{}` is ambiguous", text.trim()),
            help: Some(format!("write `{whole}.{rest}` or `{whole}{rest}`")),
        }]),
        _ => Ok(read),
    }
}

/// `-0.107+2.667i` is one eigenvalue and `-0.107 ± 2.667i` two. Where `i` is also a name,
/// `1 - i` and `2*i` are left to be read as formulas.
pub fn eigenvalues(text: &str, i_is_a_name: bool) -> Read<Vec<Eigenvalue>> {
    if let Some(real) = printed(text)? {
        return Ok(Some(vec![Eigenvalue::Printed { real: Some(real), imaginary: None }]));
    }
    let Some(plain) = plain(text) else { return Ok(None) };
    let signs: &[&str] = if plain.contains('±') { &["+", "-"] } else { &["+"] };
    Ok(signs.iter().map(|sign| complex(&plain.replace('±', sign), i_is_a_name)).collect())
}

fn complex(text: &str, i_is_a_name: bool) -> Option<Eigenvalue> {
    if let Some(real) = real(text) {
        return Some(Eigenvalue::Printed { real: Some(real), imaginary: None });
    }
    let mut signs = text.rmatch_indices(['+', '-']).map(|(at, _)| at);
    let (first, second) =
        text.split_at(signs.find(|&at| !text[..at].ends_with(['e', 'E'])).unwrap_or(0));
    let (real_text, imaginary_text) =
        if first.contains(['i', 'j']) { (second, first) } else { (first, second) };
    let unsigned = imaginary_text.strip_prefix(['+', '-']).unwrap_or(imaginary_text);
    let written =
        unsigned.strip_suffix(['i', 'j']).or_else(|| unsigned.strip_prefix(['i', 'j']))?;
    let digits = written.trim_matches('*');
    let could_be_formula = digits.is_empty()
        || real_text.is_empty() && !digits.contains(['.', ','])
        || digits != written && (real_text.is_empty() || !real_text.contains(['.', ',']));
    if could_be_formula && (i_is_a_name || unsigned.contains('j'))
        || unsigned.starts_with(['i', 'j']) && is_digits(written)
    {
        return None;
    }
    let sign = if imaginary_text.starts_with('-') { "-" } else { "" };
    let imaginary = decimal(&format!("{sign}{}", if digits.is_empty() { "1" } else { digits }))?;
    let real = if real_text.is_empty() { None } else { Some(real(real_text)?) };
    Some(Eigenvalue::Printed { real, imaginary: Some(imaginary) })
}

fn real(text: &str) -> Option<Printed> {
    let Some((above, below)) = text.split_once('/') else { return decimal(text) };
    let (above, below) = (decimal(above)?, decimal(below)?);
    let is_fraction = above.unit.is_zero() && below.unit.is_zero() && !below.value.is_zero();
    is_fraction.then(|| Printed {
        text: text.into(),
        value: above.value / below.value,
        unit: Rational::ZERO,
    })
}

fn decimal(text: &str) -> Option<Printed> {
    let text = text.strip_prefix('+').unwrap_or(text).replacen(',', ".", 1);
    let value = number::parse_decimal(&text)?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let unit = if text.contains(['.', 'e', 'E']) {
        number::powi(&Rational::from(10), exponent.parse::<i32>().ok()? - decimals as i32)?
    } else {
        Rational::ZERO
    };
    Some(Printed { text, value, unit })
}

/// The text in ASCII without spaces, and with `e-7` for `×10^{-7}`.
fn plain(text: &str) -> Option<String> {
    const TEX: [(&str, &str); 7] = [
        ("{,}", ","),
        ("\\times", "*"),
        ("\\cdot", "*"),
        ("\\pm", "±"),
        ("+/-", "±"),
        ("\\,", " "),
        ("**", "^"),
    ];
    let is_foreign = |c: char| c.is_ascii_alphabetic() && !"eEijx".contains(c);
    if text.len() > LONGEST || !text.contains('\\') && text.contains(is_foreign) {
        return None;
    }
    let text = TEX.iter().fold(text.to_owned(), |text, (tex, sign)| text.replace(tex, sign));
    let (mut plain, mut after_space, mut raised) = (String::new(), false, false);
    for character in text.chars() {
        let superscript =
            "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|pair| pair.0 == character);
        if superscript.is_some() && !raised {
            plain.push('^');
        }
        raised = superscript.is_some();
        let character = match superscript.map_or(character, |pair| pair.1) {
            '−' | '‐'..='—' => '-',
            '×' | '·' | '⋅' | '∙' | 'x' => '*',
            '𝑖' => 'i',
            '$' => continue,
            other => other,
        };
        // `1 000` and `2 e - 3` are not single numbers.
        let splits_a_number = plain.ends_with(['e', 'E', '.', ','])
            || plain.ends_with(|c: char| c.is_ascii_digit()) && "0123456789.eE".contains(character);
        if character.is_whitespace() {
            after_space = true;
        } else if std::mem::take(&mut after_space) && splits_a_number {
            return None;
        } else {
            plain.push(character);
        }
    }
    let mut parts = plain.split("*10^");
    let first = parts.next()?.to_owned();
    let joined = parts.try_fold(first, |joined, part| {
        let bracketed = part.strip_prefix(['{', '(']).and_then(|rest| rest.split_once(['}', ')']));
        match bracketed {
            Some((exponent, rest)) => {
                exponent.parse::<i32>().ok().map(|_| format!("{joined}e{exponent}{rest}"))
            }
            None => Some(format!("{joined}e{part}")),
        }
    })?;
    // An `x` stands for "times" only before a power of ten.
    (!text.contains('x') || !joined.contains('*')).then_some(joined)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
