//! A generated fixture, with the truth of each claim kept beside it.

use dashu::rational::RBig;
use serde_json::{Map, Value, json};

use super::draw::{Draw, printed};

/// It has one scenario, which the claims added by the `example` methods are about.
pub struct Fixture {
    pub id: String,
    document: Value,
    pub claims: Vec<Claim>,
}

pub struct Claim {
    pub id: String,
    pub is_true: bool,
    keys: Value,
}

impl Fixture {
    pub fn new(equations: Vec<(String, String)>, parameters: Vec<(String, RBig)>) -> Self {
        let names: Vec<_> = parameters.iter().map(|(name, _)| name.clone()).collect();
        let values: Map<_, _> =
            parameters.into_iter().map(|(name, value)| (name, json!(value.to_string()))).collect();
        let equations: Map<_, _> =
            equations.into_iter().map(|(state, rate)| (state, json!(rate))).collect();
        let document = json!({
            "format": 1,
            "paper": { "title": "A generated model" },
            "model": { "parameters": names, "equations": equations },
            "scenarios": { "drawn": { "parameters": values } },
        });
        Self { id: String::new(), document, claims: Vec::new() }
    }

    pub fn define(&mut self, name: &str, formula: &str) {
        self.document["define"][name] = json!(formula);
    }

    pub fn equilibrium(&mut self, name: &str, entries: Value) {
        self.document["equilibria"][name] = entries;
    }

    pub fn start_at(&mut self, state: &[RBig]) {
        let state: Vec<_> = state.iter().map(RBig::to_string).collect();
        self.document["scenarios"]["drawn"]["initial"] = json!(state);
    }

    pub fn theorem(&mut self, is_true: bool, keys: Value) {
        let id = format!("{}-{}", if is_true { "true" } else { "planted" }, self.claims.len());
        self.claims.push(Claim { id, is_true, keys });
    }

    pub fn example(&mut self, is_true: bool, keys: Value) {
        self.theorem(is_true, with(keys, "scenario", json!("drawn")));
    }

    /// A true theorem and a planted one that differ in one key.
    pub fn theorems<T: Into<Value>>(&mut self, keys: Value, key: &str, (right, wrong): (T, T)) {
        self.theorem(true, with(keys.clone(), key, right.into()));
        self.theorem(false, with(keys, key, wrong.into()));
    }

    /// A true example and a planted one that differ in one key.
    pub fn examples<T: Into<Value>>(&mut self, keys: Value, key: &str, values: (T, T)) {
        self.theorems(with(keys, "scenario", json!("drawn")), key, values);
    }

    /// Examples whose `value` is this number, and this number with a slip.
    pub fn number(&mut self, keys: Value, value: f64, draw: &mut Draw) {
        self.examples(keys, "value", (printed(value), printed(value * draw.slip())));
    }

    /// Examples that call a hyperbolic point stable and unstable.
    pub fn stability(&mut self, equilibrium: &str, is_stable: bool) {
        let words = if is_stable { ("stable", "unstable") } else { ("unstable", "stable") };
        self.examples(json!({ "kind": "stability", "equilibrium": equilibrium }), "is", words);
    }

    /// Examples with the right number of equilibria, and with one too many or too few.
    pub fn count(&mut self, count: usize, draw: &mut Draw) {
        let wrong = if count == 0 || draw.random.bool() { count + 1 } else { count - 1 };
        self.examples(json!({ "kind": "count" }), "value", (count, wrong));
    }

    /// The fixture as JSON, with only these claims.
    pub fn text(&self, claims: &[Claim]) -> String {
        let claims = claims.iter().map(|claim| (claim.id.clone(), claim.keys.clone())).collect();
        format!("{:#}\n", with(self.document.clone(), "claims", Value::Object(claims)))
    }
}

/// Gives each of a list of values its name.
pub fn named<T>(names: &[impl ToString], values: impl IntoIterator<Item = T>) -> Vec<(String, T)> {
    names.iter().map(ToString::to_string).zip(values).collect()
}

fn with(mut table: Value, key: &str, value: Value) -> Value {
    table[key] = value;
    table
}
