//! Every key and keyword of the format. The loader and the JSON Schema both work from these tables.

use crate::{BifurcationType, StabilityType};
use Shape::{Claim, Flag, Format, List, Map, OneOrList, Record, Scalar, Text, Word};

pub const FORMAT: i32 = 1;

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    pub required: bool,
    pub about: &'static str,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Format,
    Text,
    /// A formula, a number, or text that may look like a number.
    Scalar,
    Flag,
    /// One of the keywords that the function lists.
    Word(fn() -> Vec<&'static str>),
    List(&'static Shape),
    OneOrList(&'static Shape),
    /// A table whose keys the user chooses.
    Map(&'static Shape),
    Record(&'static [Key]),
    /// A claim, or with `false`, only some of a claim's keys.
    Claim(bool),
}

const fn optional(name: &'static str, shape: Shape, about: &'static str) -> Key {
    Key { name, shape, required: false, about }
}

const fn required(name: &'static str, shape: Shape, about: &'static str) -> Key {
    Key { name, shape, required: true, about }
}

pub const FIXTURE: &[Key] = &[
    optional("$schema", Text, "Where an editor finds the schema; stabcheck ignores it"),
    required("format", Format, "The version of the fixture format, as in `format = 1`"),
    required("paper", Record(PAPER), "The table `[paper]`, with the paper's `title`"),
    optional(
        "model",
        Record(MODEL),
        "The equations; leave it out if the paper's are not available",
    ),
    DEFINE,
    EQUILIBRIA,
    SCENARIOS,
    optional("claims", Map(&Claim(true)), "What the paper asserts, by id"),
    optional("readings", Map(&Record(READING)), "Other ways to read the text, by name"),
];

const DEFINE: Key = optional("define", Map(&Scalar), "Named formulas, usable everywhere");
const EQUILIBRIA: Key = optional(
    "equilibria",
    Map(&OneOrList(&Scalar)),
    "Named points; for each state a formula, \"+\" (positive) or \"?\" (any)",
);
const SCENARIOS: Key = optional("scenarios", Map(&Record(SCENARIO)), "Named sets of values");

pub const PAPER: &[Key] = &[
    required("title", Text, "The paper's title"),
    optional("authors", OneOrList(&Text), "The authors, as one string or a list"),
    optional("year", Scalar, "The year of publication"),
    optional("journal", Text, "Where it appeared"),
    optional("doi", Text, "Its DOI"),
    optional("note", Text, "Anything that a reader of the report should know"),
];

pub const MODEL: &[Key] = &[
    optional("parameters", OneOrList(&Text), "The names of the parameters"),
    optional("states", OneOrList(&Text), "The order of the states, if not that of `equations`"),
    required("equations", Map(&Scalar), "For each state, in order, the formula for its derivative"),
    optional(
        "domain",
        Map(&Text),
        "Intervals such as \"(0, 1]\", or \"real\"; by default states are >= 0 and parameters > 0",
    ),
];

pub const SCENARIO: &[Key] = &[
    optional("base", Scalar, "A scenario whose values this one starts from"),
    optional("parameters", Map(&Scalar), "The value of each parameter"),
    optional("initial", OneOrList(&Scalar), "The start of each state, if the paper prints it"),
];

pub const READING: &[Key] = &[
    optional("why", Text, "Why the text can be read in this way"),
    optional("equations", Map(&Scalar), "Equations that replace the printed ones"),
    DEFINE,
    EQUILIBRIA,
    SCENARIOS,
    optional("claims", Map(&Claim(false)), "Keys that replace those of the claims"),
];

/// The keys that suit every kind.
pub const CLAIM: &[Key] = &[
    required(
        "kind",
        Word(|| words(KINDS)),
        "What sort of statement this is, such as \"stability\"",
    ),
    optional("source", Scalar, "Where the paper says it, such as \"Theorem 2\""),
    optional("says", Text, "The claim in your own words"),
    optional("scenario", Scalar, "The scenario that it is about; without one, every parameter set"),
    optional("vary", Map(&Text), "Intervals that replace the scenario's values"),
    optional("if", OneOrList(&Text), "Conditions under which it is claimed"),
    optional("iff", Flag, "Whether it is also claimed to fail wherever the conditions do"),
    optional("reading", Scalar, "The one reading under which to judge it"),
];

const POINT: Key = required("equilibrium", Scalar, "The name of an entry of `[equilibria]`");
const ANY_POINT: Key = Key { required: false, ..POINT };
const GIVEN: Key = optional("given", Map(&Scalar), "Rounded inputs, with their printed digits");
const REGION: Key = optional("region", OneOrList(&Text), "Conditions on the states considered");
const fn values(about: &'static str) -> Key {
    required("value", OneOrList(&Scalar), about)
}

/// The further keys of each kind.
pub const KINDS: &[(&str, &[Key])] = &[
    ("equilibrium", &[POINT, Key { required: false, ..values("The printed coordinates") }]),
    ("exists", &[POINT]),
    ("count", &[ANY_POINT, required("value", Scalar, "The number of equilibria")]),
    (
        "stability",
        &[POINT, required("is", Word(|| words(STABILITY)), "The claimed type, such as \"stable\"")],
    ),
    (
        "jacobian",
        &[
            ANY_POINT,
            required("value", List(&OneOrList(&Scalar)), "The printed matrix, as a list of rows"),
        ],
    ),
    ("eigenvalues", &[POINT, values("The printed eigenvalues, in any order")]),
    ("characteristic", &[POINT, values("The polynomial's coefficients after the leading 1")]),
    (
        "holds",
        &[
            ANY_POINT,
            GIVEN,
            required("conditions", OneOrList(&Text), "The conditions said to be true"),
        ],
    ),
    (
        "value",
        &[
            ANY_POINT,
            GIVEN,
            required("formula", Scalar, "The formula to evaluate"),
            required("value", Scalar, "The printed number or formula that it equals"),
        ],
    ),
    ("global-stability", &[POINT, REGION]),
    (
        "outcome",
        &[
            required("is", Word(|| words(OUTCOMES)), "What solutions do, such as \"converges\""),
            optional("to", Scalar, "The equilibrium that they converge to"),
            optional("species", OneOrList(&Text), "The states that die out"),
        ],
    ),
    (
        "state",
        &[
            required("time", Scalar, "The time since the start"),
            values("The printed value of each state"),
        ],
    ),
    (
        "bifurcation",
        &[
            POINT,
            required("parameter", Text, "The parameter that changes"),
            required("is", Word(|| words(BIFURCATIONS)), "The type of point, such as \"hopf\""),
            required("value", Scalar, "The printed threshold"),
        ],
    ),
    ("positive", &[]),
    ("bounded", &[optional("bound", OneOrList(&Text), "Conditions that solutions end up meeting")]),
    (
        "lyapunov",
        &[
            POINT,
            REGION,
            required("function", Text, "The function, in which `x_eq` is the point's `x`"),
        ],
    ),
    (
        "r0",
        &[
            POINT,
            required("infected", OneOrList(&Text), "The infected states"),
            required(
                "new-infections",
                OneOrList(&Scalar),
                "The rate of new infections into each infected state",
            ),
            required("value", Scalar, "The printed number or formula"),
        ],
    ),
    (
        "rescaling",
        &[
            required("original", Map(&Scalar), "The equations before rescaling"),
            required("where", Map(&Scalar), "The model's names in terms of the original ones"),
            required("time", Scalar, "New time divided by old time"),
        ],
    ),
    (
        "statement",
        &[ANY_POINT, required("missing", Text, "What the paper would have to give for a test")],
    ),
];

pub const STABILITY: &[(&str, StabilityType)] = &[
    ("stable", StabilityType::Stable),
    ("unstable", StabilityType::Unstable),
    ("saddle", StabilityType::Saddle),
    ("stable node", StabilityType::StableNode),
    ("stable focus", StabilityType::StableFocus),
    ("unstable node", StabilityType::UnstableNode),
    ("unstable focus", StabilityType::UnstableFocus),
    ("stable spiral", StabilityType::StableFocus),
    ("unstable spiral", StabilityType::UnstableFocus),
    ("saddle point", StabilityType::Saddle),
    ("asymptotically stable", StabilityType::Stable),
    ("locally asymptotically stable", StabilityType::Stable),
];

pub const BIFURCATIONS: &[(&str, BifurcationType)] = &[
    ("hopf", BifurcationType::Hopf),
    ("fold", BifurcationType::Fold),
    ("transcritical", BifurcationType::Transcritical),
    ("saddle-node", BifurcationType::Fold),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Converges,
    Extinct,
    Periodic,
    Chaotic,
}

pub const OUTCOMES: &[(&str, Outcome)] = &[
    ("converges", Outcome::Converges),
    ("extinct", Outcome::Extinct),
    ("periodic", Outcome::Periodic),
    ("chaotic", Outcome::Chaotic),
];

pub fn words<T>(table: &[(&'static str, T)]) -> Vec<&'static str> {
    table.iter().map(|(word, _)| *word).collect()
}

/// Keys and keywords ignore case, and take spaces, hyphens and underscores alike.
pub fn same_keyword(written: &str, keyword: &str) -> bool {
    let parts = |text| str::split(text, [' ', '-', '_', '–']).filter(|part| !part.is_empty());
    parts(written).count() == parts(keyword).count()
        && parts(written).zip(parts(keyword)).all(|(left, right)| left.eq_ignore_ascii_case(right))
}
