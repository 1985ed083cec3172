//! A claim as it was checked, in words and displayed formulas.

mod layout;
mod setting;

use serde::Serialize;
use stabcheck_audit::findings::Finding;
use stabcheck_formula::Expr;
use stabcheck_paper::{
    Behaviour, BifurcationType, Claim, Eigenvalue, Kind, Quantity, Reading, StabilityType,
};

use super::model::coordinates;
use crate::typeset::{Line, Markup, Vocabulary, matrix};

#[derive(Default, Serialize)]
pub struct Statement {
    markup: Markup,
    is_wide: bool,
    /// Sentences for the small print at the end.
    #[serde(skip)]
    asides: Vec<Markup>,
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
            statement.words("given the printed values").display_all(given);
        }
        statement.definitions(reading, claim);
        statement.range(reading, claim, finding);
        statement.reading(reading, finding);
        statement.finish();
        statement
    }

    fn assertion(&mut self, reading: &Reading, claim: &Claim, finding: &Finding) -> &mut Self {
        let name = claim.equilibrium.as_deref();
        let point = name.map_or("an equilibrium".into(), point_name);
        let at = name.map(|_| format!(" at {point}")).unwrap_or_default();
        let holds = format!("The following is true{at}:");
        let subject = crate::wording::capitalised(&point);
        match &claim.kind {
            Kind::Equilibrium { value: Some(value) } => {
                self.words(&format!("{subject} lies at")).display(tuple(value))
            }
            Kind::Equilibrium { value: None } => {
                let entries = reading.entries_of(claim).unwrap_or_default();
                let states = reading.model.iter().flat_map(|model| &model.states);
                self.words(&format!("{subject} is an equilibrium, with"));
                self.display_all(coordinates(states.map(|state| state.name.as_str()), entries))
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
                .display_all(value.iter().map(eigenvalue)),
            Kind::Characteristic { value } => self.characteristic(reading, &at, value),
            Kind::Holds { conditions } => self.conditions(&holds, conditions),
            Kind::Value { formula, value } => {
                self.words(&holds).display(Line::formula(formula).equals(Line::quantity(value)))
            }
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
                    .display_all(changes)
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
        // A coefficient that the paper names keeps that name; the others get a letter that is free.
        let formulas: Vec<_> =
            coefficients.iter().map(|each| each.as_ref().map(Quantity::expr)).collect();
        let is_free = |letter: &char| {
            !formulas.iter().flatten().flat_map(Expr::symbols).any(|name| name.starts_with(*letter))
        };
        let letter = "apqkw".chars().find(is_free).unwrap_or('z');
        let name = |index: usize| {
            let named = formulas[index - 1].clone().filter(|formula| formula.as_symbol().is_some());
            named.unwrap_or_else(|| Expr::symbol(&format!("{letter}_{index}")))
        };
        let power = |exponent: usize| Expr::symbol("lambda").powi(exponent as i32);
        let polynomial = (1..=degree)
            .fold(power(degree), |sum, index| sum + name(index) * power(degree - index));
        let verb = if is_factor { "has the factor" } else { "is" };
        self.words(&format!("The characteristic polynomial{at} {verb}"))
            .display(Line::formula(&polynomial));
        let unnamed = (1..).zip(coefficients).filter_map(|(index, coefficient)| {
            let coefficient = coefficient.as_ref().filter(|each| each.expr() != name(index))?;
            Some(Line::formula(&name(index)).equals(Line::quantity(coefficient)))
        });
        let unnamed: Vec<_> = unnamed.collect();
        if unnamed.is_empty() { self } else { self.words("with").display_all(unnamed) }
    }
}

/// A symbol such as E₂ stands alone; a word needs saying what it is.
fn point_name(name: &str) -> Markup {
    let symbol = Vocabulary::symbol(name);
    if Vocabulary::is_letter(name) { symbol } else { format!("the equilibrium “{symbol}”") }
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
