//! The JSON Schema that gives editors completion for fixtures.

use serde_json::{Map, Value, json};

use crate::keys::{self, Key, Shape};

/// The schema of a fixture, in draft 7, which editors support best.
pub fn schema() -> Value {
    let mut schema = record(keys::FIXTURE);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "stabcheck fixture".into();
    schema
}

fn record(keys: &[Key]) -> Value {
    let described = |key: &Key| {
        let mut schema = shape(key.shape);
        schema["description"] = key.about.into();
        (key.name.to_owned(), schema)
    };
    json!({
        "type": "object",
        "properties": keys.iter().map(described).collect::<Map<_, _>>(),
        "required": keys.iter().filter(|key| key.required).map(|key| key.name).collect::<Vec<_>>(),
        "additionalProperties": false,
    })
}

fn shape(of: Shape) -> Value {
    match of {
        Shape::Format => json!({ "const": keys::FORMAT }),
        Shape::Text => json!({ "type": "string" }),
        Shape::Scalar => json!({ "type": ["string", "number"] }),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Word(words) => json!({ "enum": words() }),
        Shape::List(entry) => json!({ "type": "array", "items": shape(*entry) }),
        Shape::OneOrList(entry) => json!({ "anyOf": [shape(Shape::List(entry)), shape(*entry)] }),
        Shape::Map(entry) => json!({ "type": "object", "additionalProperties": shape(*entry) }),
        Shape::Record(keys) => record(keys),
        Shape::Claim(true) => claim(),
        Shape::Claim(false) => {
            let all = keys::CLAIM.iter().chain(keys::KINDS.iter().flat_map(|(_, keys)| *keys));
            let properties =
                all.map(|key| (key.name.to_owned(), json!({ "description": key.about })));
            json!({
                "type": "object",
                "properties": properties.collect::<Map<_, _>>(),
                "additionalProperties": false,
            })
        }
    }
}

/// The kind decides which further keys there are.
fn claim() -> Value {
    let by_kind = keys::KINDS.iter().map(|(kind, own)| {
        json!({
            "if": { "properties": { "kind": { "const": kind } }, "required": ["kind"] },
            "then": record(&[keys::CLAIM, own].concat()),
        })
    });
    let mut schema = record(keys::CLAIM);
    schema["additionalProperties"] = true.into();
    schema["allOf"] = by_kind.collect();
    schema
}
