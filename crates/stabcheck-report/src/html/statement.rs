//! A claim as it was checked, in words and displayed formulas.

use serde::Serialize;
use stabcheck_audit::findings::Finding;
use stabcheck_formula::{Condition, Expr};
use stabcheck_paper::{
    Behaviour, BifurcationType, Claim, Eigenvalue, Entry, Kind, Quantity, Reading, Scope,
    StabilityType,
};

use super::model::{coordinates, membership};
use super::names;
use crate::escape::xml;
use crate::typeset::{Line, Markup, Vocabulary, matrix};

/// A formula that cannot break to less than this needs the page's full width.
const COLUMN_WIDTH: usize = 44;
/// Definitions up to this many nodes in all are repeated beside the claim; others are linked.
const MAX_REPEATED_NODES: u64 = 80;

#[derive(Default, Serialize)]
pub struct Statement {
    markup: Markup,
    is_wide: bool,
}

impl Statement {
    pub fn new(reading: &Reading, claim: &Claim, finding: &Finding) -> Self {
        let mut statement = Self::default();
        statement.assertion(reading, claim, finding);
        if !claim.hypotheses.is_empty() {
            statement.conditions(
                if claim.iff { "if and only if" } else { "whenever" },
                &claim.hypotheses,
            );
        }
        if !claim.given.is_empty() {
            let given = claim
                .given
                .iter()
                .map(|(name, value)| Line::name(name).equals(Line::digits(&value.text)));
            statement.words("given the printed values").display(Line::list(given));
        }
        statement.definitions(reading, claim);
        statement.range(reading, claim, finding);
        statement
    }

    fn assertion(&mut self, reading: &Reading, claim: &Claim, finding: &Finding) -> &mut Self {
        let name = claim.equilibrium.as_deref();
        let point = name.map_or("an equilibrium".into(), point_name);
        let at = name.map(|_| format!(" at {point}")).unwrap_or_default();
        let subject = crate::wording::capitalised(&point);
        match &claim.kind {
            Kind::Equilibrium { value: Some(value) } => {
                self.words(&format!("{subject} lies at")).display(tuple(value))
            }
            Kind::Equilibrium { value: None } => {
                let entries = reading.entries_of(claim).unwrap_or_default();
                let states = reading.model.iter().flat_map(|model| &model.states);
                self.words(&format!("{subject} solves the steady-state equations, with"));
                for line in coordinates(states.map(|state| state.name.as_str()), entries) {
                    self.display(line);
                }
                self
            }
            Kind::Exists => self.words(&format!("{subject} exists and is feasible")),
            Kind::Count { value } => {
                let form = name.map(|_| format!(" of the form of {point}")).unwrap_or_default();
                self.words(&format!("The number of feasible equilibria{form} is {value}"))
            }
            Kind::Stability { is } => self.words(&format!("{subject} is {}", stability(*is))),
            Kind::Jacobian { value } => {
                let subjects: Vec<_> = finding
                    .judgement
                    .corrections
                    .iter()
                    .map(|each| each.subject.replace(' ', ""))
                    .collect();
                let is_wrong = |row, column| {
                    subjects.iter().any(|each| each.contains(&format!("({row},{column})")))
                };
                self.words(&format!("The Jacobian{at} is"));
                for (line, wrong) in matrix(value, is_wrong) {
                    self.display_as(if wrong { "formula wrong" } else { "formula" }, line);
                }
                if self.markup.contains("wrong\"") {
                    self.aside("A box marks an entry that differs from the true one.")
                } else {
                    self
                }
            }
            Kind::Eigenvalues { value } => self
                .words(&format!("The eigenvalues{at} include"))
                .display(Line::list(value.iter().map(eigenvalue))),
            Kind::Characteristic { value } => self.characteristic(reading, &at, value),
            Kind::Holds { conditions } => {
                self.conditions(&format!("The following holds{at}"), conditions)
            }
            Kind::Value { formula, value } => self
                .words(&format!("The following holds{at}"))
                .display(Line::formula(formula).equals(Line::quantity(value))),
            Kind::GlobalStability { region } => {
                self.words(&format!(
                    "{subject} attracts every solution that starts in the interior"
                ));
                self.conditions("and within", region)
            }
            Kind::Outcome { is } => self.words(&outcome(is, &point)),
            Kind::State { time, value } => {
                let time = Line::name("t").equals(Line::formula(time)).markup();
                self.words(&format!("At {time} the solution is")).display(tuple(value))
            }
            Kind::Bifurcation { parameter, is, value } => {
                let threshold = Line::name(parameter).equals(Line::quantity(value));
                self.words(&format!("{subject} has a {} bifurcation at", bifurcation(*is)))
                    .display(threshold)
            }
            Kind::Positive => {
                self.words("A solution that starts in the feasible region stays in it")
            }
            Kind::Bounded { bound } => {
                self.words("Solutions are bounded").conditions("and in the long run", bound)
            }
            Kind::Lyapunov { function, region } => {
                self.words(&format!("A Lyapunov function for {point} is"))
                    .display(Line::formula(function));
                self.conditions("in the region", region)
            }
            Kind::R0 { infected, new_infections, value } => {
                self.words(&format!("The basic reproduction number{at} is"))
                    .display(Line::quantity(value));
                self.words(&format!("with new infections in {} at the rates", symbols(infected)));
                self.display(Line::list(new_infections.iter().map(Line::formula)))
            }
            Kind::Rescaling { original, substitutions, time } => {
                self.words("The model is the system");
                for (state, rate) in original {
                    self.display(Line::rate(state).equals(Line::formula(rate)));
                }
                let changes = substitutions
                    .iter()
                    .map(|(name, value)| Line::name(name).equals(Line::formula(value)));
                let time = Line::formula(time).markup();
                self.words(&format!("with time multiplied by {time}, in the variables"))
                    .display(Line::list(changes))
            }
            Kind::Statement { .. } => self,
        }
    }

    fn characteristic(
        &mut self,
        reading: &Reading,
        at: &str,
        coefficients: &[Option<Quantity>],
    ) -> &mut Self {
        let degree = coefficients.len();
        let is_factor = reading.model.as_ref().is_some_and(|model| degree < model.states.len());
        let name = |index: usize| Expr::symbol(&format!("a_{index}"));
        let power = |exponent: usize| Expr::symbol("lambda").powi(exponent as i32);
        let polynomial = (1..=degree)
            .fold(power(degree), |sum, index| sum + name(index) * power(degree - index));
        let verb = if is_factor { "has the factor" } else { "is" };
        self.words(&format!("The characteristic polynomial{at} {verb}"))
            .display(Line::formula(&polynomial));
        self.words("with");
        for (index, coefficient) in (1..).zip(coefficients) {
            if let Some(coefficient) = coefficient {
                self.display(Line::formula(&name(index)).equals(Line::quantity(coefficient)));
            }
        }
        self
    }

    /// The named formulas that the claim uses.
    fn definitions(&mut self, reading: &Reading, claim: &Claim) {
        let mut formulas = claim.formulas();
        if claim.kind == (Kind::Equilibrium { value: None }) {
            formulas.extend(
                reading.entries_of(claim).into_iter().flatten().filter_map(Entry::formula).cloned(),
            );
        }
        let mut used = Vec::new();
        // A definition comes after those that it uses, so one pass backwards finds them all.
        for (name, formula) in reading.definitions.iter().rev() {
            if !claim.given.contains_key(name) && formulas.iter().any(|each| each.mentions(name)) {
                formulas.push(formula.clone());
                used.push((name, formula));
            }
            if used.iter().map(|(_, formula)| formula.size()).sum::<u64>() > MAX_REPEATED_NODES {
                self.words(
                    "with the <a href=\"#section:definitions\">abbreviations listed below</a>",
                );
                return;
            }
        }
        if !used.is_empty() {
            self.words("where");
        }
        for (name, formula) in used.into_iter().rev() {
            self.display(Line::name(name).equals(Line::formula(formula)));
        }
    }

    fn range(&mut self, reading: &Reading, claim: &Claim, finding: &Finding) {
        let varied: Vec<_> =
            claim.vary.iter().map(|(name, range)| membership(name, range)).collect();
        let varied = if varied.is_empty() {
            String::new()
        } else {
            format!(", with any {}", varied.join(" and "))
        };
        if let Some(name) = &claim.scenario {
            let values =
                reading.scenario_of(claim).into_iter().flat_map(|scenario| &scenario.parameters);
            let moved = |parameter: &String| {
                claim.vary.contains_key(parameter)
                    || matches!(&claim.kind, Kind::Bifurcation { parameter: moved, .. } if moved == parameter)
            };
            let values = values.filter(|(name, _)| !moved(name)).map(|(name, value)| {
                format!(
                    "{}\u{a0}=\u{a0}{}",
                    Vocabulary::symbol(name),
                    Vocabulary::default().prose(&value.to_string())
                )
            });
            let values = values.collect::<Vec<_>>().join(", ");
            let link = format!("<a href=\"#scenario:{}\">{}</a>", names::anchor(name), xml(name));
            self.aside(&format!(
                "Parameter set {link}{}{values}{varied}.",
                if values.is_empty() { "" } else { ": " }
            ));
        } else if finding.scope == Some(Scope::Theorem)
            && !matches!(claim.kind, Kind::Statement { .. })
        {
            self.aside(&format!("For all admissible parameter values{varied}."));
        }
    }

    fn conditions(&mut self, lead_in: &str, conditions: &[Condition]) -> &mut Self {
        if !conditions.is_empty() {
            self.words(lead_in);
        }
        conditions
            .iter()
            .fold(self, |statement, condition| statement.display(Line::condition(condition)))
    }

    fn words(&mut self, markup: &str) -> &mut Self {
        // Words that follow words go on in the same paragraph.
        self.markup = match self.markup.strip_suffix("</p>") {
            Some(open) => format!("{open} {markup}</p>"),
            None => format!("{}<p>{markup}</p>", self.markup),
        };
        self
    }

    fn aside(&mut self, markup: &str) -> &mut Self {
        if let Some(open) = self.markup.strip_suffix("</p>") {
            self.markup = format!("{open}.</p>");
        }
        self.markup += &format!("<div class=\"aside\">{markup}</div>");
        self
    }

    fn display(&mut self, line: Line) -> &mut Self {
        self.display_as("formula", line)
    }

    fn display_as(&mut self, class: &str, line: Line) -> &mut Self {
        self.is_wide |= line.least_width() > COLUMN_WIDTH;
        self.markup += &format!("<div class=\"{class}\">{}</div>", line.markup());
        self
    }
}

/// A symbol such as E₂ stands alone; a word needs saying what it is.
fn point_name(name: &str) -> Markup {
    let symbol = Vocabulary::symbol(name);
    if symbol.starts_with("<i>") { symbol } else { format!("the equilibrium “{symbol}”") }
}

fn symbols(names: &[String]) -> Markup {
    names.iter().map(|name| Vocabulary::symbol(name)).collect::<Vec<_>>().join(", ")
}

fn tuple(values: &[Option<Quantity>]) -> Line {
    Line::list(
        values.iter().map(|value| value.as_ref().map_or_else(|| Line::words("?"), Line::quantity)),
    )
    .bracketed()
}

fn eigenvalue(value: &Eigenvalue) -> Line {
    match value {
        Eigenvalue::Formula(formula) => Line::formula(formula),
        Eigenvalue::Printed { imaginary: None, .. } => Line::digits(&value.to_string()),
        Eigenvalue::Printed { .. } => Line::words(&value.to_string().replace('-', "−")),
    }
}

fn stability(is: StabilityType) -> String {
    match is {
        StabilityType::Stable => "locally asymptotically stable".into(),
        StabilityType::Unstable => is.name().into(),
        StabilityType::UnstableNode | StabilityType::UnstableFocus => format!("an {}", is.name()),
        _ => format!("a {}", is.name()),
    }
}

fn bifurcation(is: BifurcationType) -> &'static str {
    if is == BifurcationType::Hopf { "Hopf" } else { is.name() }
}

fn outcome(is: &Behaviour, point: &str) -> Markup {
    match is {
        Behaviour::Converges => format!("The solution converges to {point}"),
        Behaviour::Extinct { species } => format!(
            "In the long run {} die{} out",
            symbols(species),
            if species.len() == 1 { "s" } else { "" }
        ),
        Behaviour::Periodic => "The solution settles on a periodic orbit".into(),
        Behaviour::Chaotic => "The solution is chaotic".into(),
    }
}
