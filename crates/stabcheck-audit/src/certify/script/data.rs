//! A claim's formulas as the constants of a script. SymPy reads each formula from a string that
//! is printed from its tree, with plain names, so no text of a fixture can become code.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use stabcheck_formula::{Comparison, Condition, Expr, Rational, Slot, number};
use stabcheck_paper::{Eigenvalue, Printed, Quantity, Scope};

use super::assemble::{Constant, quoted};
use crate::Witness;
use crate::certify::hints::constant;
use crate::context::Context;

pub struct Data<'a> {
    context: &'a Context<'a>,
    /// The name that the paper gives to each written-out definition.
    abbreviations: FxHashMap<&'a Expr, &'a str>,
    /// Those that are used, with their own formulas.
    pub definitions: IndexMap<String, String>,
    pub constants: IndexMap<&'static str, Constant>,
    pub is_too_long: bool,
}

/// Python's keywords, and the names that SymPy's parser writes into a formula.
const RESERVED: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return \
    try while with yield Float Function Integer Rational Symbol pi";

impl<'a> Data<'a> {
    /// With what every kind of claim may need.
    pub fn new(context: &'a Context<'a>, witness: &Witness) -> Option<Self> {
        let (model, claim) = (context.model, context.claim);
        let named = context.reading.definitions.iter().rev();
        let named = named.filter(|(_, formula)| formula.size() > 5 && claim.given.is_empty());
        let mut data = Self {
            context,
            abbreviations: named.map(|(name, formula)| (formula, name.as_str())).collect(),
            definitions: IndexMap::new(),
            constants: IndexMap::new(),
            is_too_long: false,
        };
        let states = || model.states.iter().map(|state| &state.name);
        data.table("EQUATIONS", states().zip(&model.equations));
        let exact = |text: &String| Some(constant(text)?.folded());
        let values: Vec<_> = witness.parameters.values().map(exact).collect::<Option<_>>()?;
        data.table("PARAMETERS", witness.parameters.keys().zip(&values));
        let start: Vec<_> = witness.initial.iter().flatten().map(exact).collect::<Option<_>>()?;
        data.formulas("START", &start);
        let limits = model.states.iter().flat_map(|x| x.domain.comparisons(&Expr::symbol(&x.name)));
        data.comparisons("DOMAIN", limits);
        let total =
            |law: &Vec<Expr>| law.iter().zip(states()).map(|(w, x)| w * Expr::symbol(x)).sum();
        data.formulas(
            "TOTALS",
            &context.system.conservation_laws().iter().map(total).collect::<Vec<_>>(),
        );
        data.conditions("CONDITIONS", &claim.hypotheses);
        let entries = states().zip(context.reading.entries_of(claim).unwrap_or_default());
        data.table("FORMULA", entries.filter_map(|(state, entry)| Some((state, entry.formula()?))));
        let pattern = states().zip(context.pattern()).filter_map(|(state, slot)| match slot {
            Slot::Zero => Some(format!("{} = 0", plain(state))),
            Slot::Positive => Some(format!("{} > 0", plain(state))),
            Slot::Free => None,
        });
        data.list("PATTERN", pattern);
        let given = claim.given.iter().map(|(name, printed)| entry(name, &digits(printed)));
        data.constants.insert("GIVEN", Constant::Table(given.collect()));
        Some(data)
    }

    pub fn list(&mut self, key: &'static str, texts: impl IntoIterator<Item = String>) {
        self.constants
            .insert(key, Constant::List(texts.into_iter().map(|text| quoted(&text)).collect()));
    }

    pub fn formulas<'f>(
        &mut self,
        key: &'static str,
        formulas: impl IntoIterator<Item = &'f Expr>,
    ) {
        let texts: Vec<_> = formulas.into_iter().map(|formula| self.text(formula)).collect();
        self.list(key, texts);
    }

    pub fn table<'f>(
        &mut self,
        key: &'static str,
        rows: impl IntoIterator<Item = (&'f String, &'f Expr)>,
    ) {
        let rows =
            rows.into_iter().map(|(name, formula)| entry(name, &self.text(formula))).collect();
        self.constants.insert(key, Constant::Table(rows));
    }

    pub fn conditions(&mut self, key: &'static str, conditions: &[Condition]) {
        self.comparisons(key, conditions.iter().flat_map(|condition| condition.links.clone()));
    }

    fn comparisons(&mut self, key: &'static str, links: impl Iterator<Item = Comparison>) {
        let text = |link: Comparison| {
            format!(
                "{} {} {}",
                self.text(&link.left),
                link.relation.symbol(),
                self.text(&link.right)
            )
        };
        let texts: Vec<_> = links.map(text).collect();
        self.list(key, texts);
    }

    pub fn guesses<'p>(
        &mut self,
        key: &'static str,
        points: impl IntoIterator<Item = &'p Vec<f64>>,
    ) {
        let row = |point: &Vec<f64>| {
            let coordinates: Vec<_> =
                point.iter().map(|&x| quoted(&number::rounded_text(x, 10))).collect();
            format!("[{}]", coordinates.join(", "))
        };
        let rows: indexmap::IndexSet<_> = points.into_iter().map(row).collect();
        self.constants.insert(key, Constant::List(rows.into_iter().collect()));
    }

    pub fn printed(&mut self, values: &[Option<Quantity>]) {
        let text = |value: &Option<Quantity>| match value {
            Some(Quantity::Printed(printed)) => self.number(printed),
            Some(Quantity::Formula(formula)) => self.text(formula),
            None => "?".into(),
        };
        let texts: Vec<_> = values.iter().map(text).collect();
        self.list("PRINTED", texts);
    }

    /// A formula, or "real part; imaginary part".
    pub fn eigenvalue(&mut self, eigenvalue: &Eigenvalue) -> String {
        match eigenvalue {
            Eigenvalue::Formula(formula) => self.text(formula),
            Eigenvalue::Printed { real, imaginary } => {
                let unit = real.iter().chain(imaginary).map(|part| part.unit.clone()).max();
                let zero = Printed {
                    text: "0".into(),
                    value: Rational::ZERO,
                    unit: unit.unwrap_or_default(),
                };
                [real, imaginary].map(|part| self.number(part.as_ref().unwrap_or(&zero))).join("; ")
            }
        }
    }

    /// In a theorem a bare integer or fraction must be met exactly.
    fn number(&self, printed: &Printed) -> String {
        let is_exact = printed.unit.is_zero() && self.context.scope() == Scope::Theorem;
        if is_exact { number::exact_text(&printed.value) } else { digits(printed) }
    }

    fn text(&mut self, formula: &Expr) -> String {
        let short = self.abbreviated(formula, true);
        // Python's parser stops at 200 nested brackets.
        if formula.size() > 200_000 || short.depth() > 150 {
            self.is_too_long = true;
            return String::new();
        }
        short.to_string()
    }

    /// With the paper's definitions put back, and plain names.
    fn abbreviated(&mut self, formula: &Expr, whole_too: bool) -> Expr {
        match (self.abbreviations.get(formula).filter(|_| whole_too), formula.as_symbol()) {
            _ if formula.size() > 200_000 => formula.clone(),
            (Some(name), _) => {
                let name = plain(name);
                if !self.definitions.contains_key(&name) {
                    let text = self.abbreviated(formula, false).to_string();
                    self.definitions.insert(name.clone(), text);
                }
                Expr::symbol(&name)
            }
            (None, Some(name)) => Expr::symbol(&plain(name)),
            (None, None) => Expr::new(formula.node().map(|part| self.abbreviated(part, true))),
        }
    }
}

fn entry(name: &str, text: &str) -> String {
    format!("{}: {}", quoted(&plain(name)), quoted(text))
}

fn digits(printed: &Printed) -> String {
    format!("{} +- {}", number::exact_text(&printed.value), number::exact_text(&printed.unit))
}

/// A distinct Python identifier for each name. That of `x_eq` is that of `x`, then `_eq`.
fn plain(name: &str) -> String {
    if let Some(state) = name.strip_suffix("_eq") {
        return format!("{}_eq", plain(state));
    }
    let letter = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => letter.to_string(),
        _ => format!("_u{:x}_", u32::from(letter)),
    };
    let is_reserved = RESERVED.split(' ').any(|word| word == name.trim_end_matches('_'));
    name.chars().map(letter).chain(is_reserved.then(|| "_".into())).collect()
}
