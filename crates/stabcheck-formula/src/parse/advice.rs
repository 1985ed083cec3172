//! What an unknown name was probably meant to be.

use super::Names;
use super::divide::product_text;
use super::word::Word;

/// The candidate that the text is most likely a slip for.
pub fn closest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let simplified = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let wanted = simplified(text);
    let distance = |candidate: &str| {
        let candidate = simplified(candidate);
        let (short, long) = (candidate.len().min(wanted.len()), candidate.len().max(wanted.len()));
        if long > 80 {
            return None;
        }
        let edits = strsim::osa_distance(&wanted, &candidate);
        let abridged =
            short >= 3 && (candidate.starts_with(&wanted) || wanted.starts_with(&candidate));
        (edits <= (long + 1) / 3 || abridged).then_some(edits)
    };
    let scored = candidates.into_iter().filter_map(|name| Some((distance(name)?, name)));
    scored.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

impl Names {
    pub(super) fn advice(&self, word: &Word, name: &str, before_bracket: bool) -> String {
        let stem = |suffix| name.strip_suffix(suffix).and_then(|stem| self.resolve(stem));
        if let Some(state) = ["_star", "_bar", "_hat", "_tilde", "_eq"].into_iter().find_map(stem) {
            return format!(
                "write `{state}`: in a claim, a state's name means its value at the equilibrium \
                 (in `lyapunov` and `region`, that is `{state}_eq`)"
            );
        }
        let functions = ["sqrt", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "log"];
        let function = || closest(name, functions).filter(|_| before_bracket);
        let meant = self.suggestion(name).or_else(function);
        if meant.is_none_or(|meant| meant.len() < name.len())
            && let Some(product) = self.product_in_other_case(word)
        {
            return format!("did you mean `{product}`?");
        }
        match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if name == "e" => "write `exp(x)` for the exponential, or declare `e`".into(),
            None if self.is_empty() => {
                "only a number, or a formula without names, can stand here".into()
            }
            None => "add it to the model's `parameters`, or give its formula in `[define]`".into(),
        }
    }

    /// The product that a word would be with one letter in the other case: `b*K` for `bk`.
    fn product_in_other_case(&self, word: &Word) -> Option<String> {
        const LONGEST: usize = 12;
        word.starts.iter().take(LONGEST).find_map(|&(at, _)| {
            let letter = word.text.get(at..=at)?;
            let upper = letter.to_uppercase();
            let mut changed = word.clone();
            let other = if upper == letter { letter.to_lowercase() } else { upper };
            changed.text.replace_range(at..=at, &other);
            let split = self.splits(&changed, false).pop().filter(|split| split.len() > 1)?;
            Some(product_text(&split))
        })
    }
}
