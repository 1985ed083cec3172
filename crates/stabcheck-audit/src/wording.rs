//! Numbers and lists as they appear in findings.

use num_complex::Complex64;
use stabcheck_formula::number::rounded_text;

/// Six significant digits.
pub fn number(value: f64) -> String {
    rounded_text(value, 6)
}

/// Two numbers with enough digits to tell them apart.
pub fn told_apart(first: f64, second: f64) -> (String, String) {
    let digits = (5..15)
        .find(|&digits| rounded_text(first, digits) != rounded_text(second, digits))
        .map_or(6, |digits| digits + 1);
    (rounded_text(first, digits), rounded_text(second, digits))
}

/// "(0.5, 0, 1.25)".
pub fn point(coordinates: &[f64]) -> String {
    format!("({})", coordinates.iter().map(|&value| number(value)).collect::<Vec<_>>().join(", "))
}

/// "0.11 ± 1.1i" for either member of a complex pair.
pub fn eigenvalue(value: Complex64) -> String {
    if value.im == 0.0 {
        number(value.re)
    } else {
        format!("{} ± {}i", number(value.re), number(value.im.abs()))
    }
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl Into<String>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "entries (1,2) and (2,2)" for "entry (1,2)" and "entry (2,2)"; otherwise a plain list.
pub fn list_of_kind(items: &[&str]) -> String {
    let kinds =
        [("entry ", "entries"), ("coefficient ", "coefficients"), ("eigenvalue ", "eigenvalues")];
    let shortened = kinds.into_iter().find_map(|(one, many)| {
        let labels: Option<Vec<_>> = items.iter().map(|item| item.strip_prefix(one)).collect();
        Some(format!("{many} {}", list(labels?)))
    });
    shortened.unwrap_or_else(|| list(items.iter().copied()))
}
