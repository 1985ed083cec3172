//! The stored form of a proof. Nothing in it is trusted.
//!
//! Variables are numbered as the checker makes them: free parameters first, then coordinates,
//! roots and the like as they arise. Stored proofs depend on that order, and on the lemmas' names.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use stabcheck_formula::Rational;
use stabcheck_formula::algebra::{Monomial, Polynomial};
use stabcheck_formula::dashu::integer::UBig;

use super::Signs;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// A lemma that is evident from the start has no entry.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub lemmas: IndexMap<String, Vec<Step>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<Points>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub envelope: Option<Envelope>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// Eliminates a variable by a polynomial that is zero and is linear in it.
    Solve { variable: usize, zero: Text },
    /// From here on the variable stands for this ratio, which is linear in it above and below.
    Trade { variable: usize, value: Ratio },
    /// A sum of products has the sign that the signs of their factors give it.
    Sum(Vec<Vec<Text>>),
    /// n nonnegative terms whose product is meanⁿ add up to at least n·mean.
    Mean { terms: Vec<Text>, mean: Text },
    /// A polynomial does not have these signs, since further steps then reach a contradiction.
    Exclude { polynomial: Text, signs: Signs, because: Vec<Step> },
}

/// Equilibria, each as its coordinates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Points {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root: Option<Root>,
    pub coordinates: Vec<Vec<Ratio>>,
}

/// A new variable: a root of a polynomial that changes sign between 0 and `below`, or infinity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Root {
    pub of: Text,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub below: Option<Ratio>,
}

/// Weights for the states, and a limit on the rate at which their weighted sum grows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Envelope {
    pub weights: Vec<Ratio>,
    pub rate: Ratio,
}

/// Numerator and denominator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ratio(pub Text, pub Text);

/// A polynomial, stored as `3/2 v0^2 v4 + -1 v1`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Text(pub Polynomial);

const MAX_DIGITS: usize = 5000;

impl From<Text> for String {
    fn from(Text(polynomial): Text) -> Self {
        let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
            let powers = monomial.powers().map(|(variable, exponent)| match exponent {
                1 => format!(" v{variable}"),
                _ => format!(" v{variable}^{exponent}"),
            });
            format!("{coefficient}{}", powers.collect::<Self>())
        });
        if polynomial.is_zero() { "0".into() } else { terms.collect::<Vec<_>>().join(" + ") }
    }
}

impl TryFrom<String> for Text {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let terms: Option<Vec<_>> = text.split(" + ").map(read_term).collect();
        Ok(Self(Polynomial::from_terms(terms.ok_or("a proof has a malformed polynomial")?)))
    }
}

fn read_term(text: &str) -> Option<(Monomial, Rational)> {
    let mut words = text.split(' ');
    let number = words.next().filter(|number| number.len() <= MAX_DIGITS)?;
    let (top, bottom) = number.split_once('/').unwrap_or((number, "1"));
    let bottom = bottom.parse::<UBig>().ok().filter(|bottom| !bottom.is_zero())?;
    let monomial = words.try_fold(Monomial::ONE, |product, word| {
        let (name, exponent) = word.split_once('^').unwrap_or((word, "1"));
        product
            .times(&Monomial::power(name.strip_prefix('v')?.parse().ok()?, exponent.parse().ok()?)?)
    })?;
    Some((monomial, Rational::from_parts(top.parse().ok()?, bottom)))
}
