//! A name as a letter with its marks: `alpha_1` is α₁, and `x_hat` is x̂.

use crate::escape::xml;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε eps ϵ zeta ζ eta η \
    theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ \
    upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π \
    Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω";

pub struct Name<'a> {
    base: &'a str,
    subscript: &'a str,
    mark: Option<Mark>,
}

#[derive(Clone, Copy)]
enum Mark {
    Raised(char),
    /// As it stands alone, and as it combines with a letter.
    Accent(char, char),
}

const MARKS: [(&str, Mark); 6] = [
    ("*", Mark::Raised('*')),
    ("star", Mark::Raised('*')),
    ("_prime", Mark::Raised('′')),
    ("_hat", Mark::Accent('ˆ', '\u{302}')),
    ("_tilde", Mark::Accent('˜', '\u{303}')),
    ("_bar", Mark::Accent('¯', '\u{304}')),
];

impl<'a> Name<'a> {
    pub fn new(name: &'a str) -> Self {
        let symbol = |text: &'a str, mark| {
            let letters = text.trim_end_matches(|character: char| character.is_ascii_digit());
            let (base, subscript) =
                text.split_once('_').unwrap_or((letters, &text[letters.len()..]));
            let name = Self { base: greek(base), subscript: greek(subscript), mark };
            (name.is_letter() && !text.ends_with('_')).then_some(name)
        };
        let marked = MARKS.iter().find_map(|&(ending, mark)| {
            symbol(name.strip_suffix(ending)?.trim_end_matches(['_', '-']), Some(mark))
        });
        marked.or_else(|| symbol(name, None)).unwrap_or(Self {
            base: name,
            subscript: "",
            mark: None,
        })
    }

    /// Whether it is a symbol, which can stand next to another in a product, and not a word.
    pub fn is_letter(&self) -> bool {
        self.base.chars().count() == 1 && self.base.chars().all(char::is_alphabetic)
    }

    /// How a sentence would write it: "α1" for `alpha1`, "E*" for `Estar`.
    pub fn in_prose(&self) -> String {
        let (letter, raised) = self.letter_and_raised();
        format!("{letter}{}{raised}", self.subscript)
    }

    pub fn width(&self) -> usize {
        self.base.chars().count() + self.subscript.chars().count()
    }

    pub fn mathml(&self) -> String {
        let mut base = format!("<mi>{}</mi>", xml(self.base));
        let tag =
            if self.subscript.bytes().all(|byte| byte.is_ascii_digit()) { "mn" } else { "mi" };
        let subscript = format!("<{tag}>{}</{tag}>", xml(self.subscript));
        let mut raised = None;
        match self.mark {
            Some(Mark::Accent(accent, _)) => {
                base = format!(
                    "<mover accent=\"true\">{base}<mo stretchy=\"false\">{accent}</mo></mover>"
                )
            }
            Some(Mark::Raised('*')) => raised = Some('∗'),
            Some(Mark::Raised(mark)) => raised = Some(mark),
            None => {}
        }
        match (self.subscript.is_empty(), raised) {
            (true, None) => base,
            (true, Some(mark)) => format!("<msup>{base}<mo>{mark}</mo></msup>"),
            (false, None) => format!("<msub>{base}{subscript}</msub>"),
            (false, Some(mark)) => format!("<msubsup>{base}{subscript}<mo>{mark}</mo></msubsup>"),
        }
    }

    pub fn html(&self) -> String {
        self.inline(("<i>", "</i>"), ("<sub>", "</sub>"))
    }

    pub fn svg(&self) -> String {
        // Firefox has no baseline-shift, and the shift back needs a character to act on.
        let lowered =
            ("<tspan dy=\"3\" class=\"subscript\">", "</tspan><tspan dy=\"-3\">\u{200a}</tspan>");
        self.inline(("<tspan class=\"symbol\">", "</tspan>"), lowered)
    }

    fn inline(&self, italic: (&str, &str), lowered: (&str, &str)) -> String {
        let enclosed = |(open, close), text: &str| format!("{open}{}{close}", xml(text));
        let (letter, raised) = self.letter_and_raised();
        let letter = if self.is_letter() { enclosed(italic, &letter) } else { xml(&letter) };
        let subscript = if self.subscript.is_empty() {
            String::new()
        } else {
            enclosed(lowered, self.subscript)
        };
        letter + &subscript + &raised
    }

    fn letter_and_raised(&self) -> (String, String) {
        match self.mark {
            Some(Mark::Accent(_, accent)) => (format!("{}{accent}", self.base), String::new()),
            Some(Mark::Raised(mark)) => (self.base.into(), mark.into()),
            None => (self.base.into(), String::new()),
        }
    }
}

fn greek(word: &str) -> &str {
    if word.len() < 2 || !word.is_ascii() {
        return word;
    }
    GREEK.split(' ').skip_while(|&entry| entry != word).nth(1).unwrap_or(word)
}
