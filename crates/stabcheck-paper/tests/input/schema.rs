//! The schema and the loader accept the same keys.

use serde_json::{Value, json};
use stabcheck_paper::{Paper, TEMPLATE, schema};

use crate::load;

/// The part of JSON Schema that the schema uses; any other keyword fails the test.
fn is_valid(schema: &Value, value: &Value) -> bool {
    let Some(keywords) = schema.as_object() else { return *schema == true };
    let list = |rule: &Value| rule.as_array().cloned().unwrap_or(vec![rule.clone()]);
    let members = || value.as_object().into_iter().flatten();
    let own_type = match value {
        Value::Object(_) => "object",
        Value::Array(_) => "array",
        Value::String(_) => "string",
        Value::Number(_) => "number",
        _ => "boolean",
    };
    keywords.iter().all(|(keyword, rule)| match keyword.as_str() {
        "$schema" | "title" | "description" | "then" => true,
        "type" => list(rule).contains(&own_type.into()),
        "const" | "enum" => list(rule).contains(value),
        "required" => list(rule).iter().all(|key| value.get(key.as_str().unwrap()).is_some()),
        "properties" => {
            members().all(|(key, member)| rule.get(key).is_none_or(|rule| is_valid(rule, member)))
        }
        "additionalProperties" => members()
            .all(|(key, member)| schema["properties"].get(key).is_some() || is_valid(rule, member)),
        "items" => value.as_array().into_iter().flatten().all(|item| is_valid(rule, item)),
        "anyOf" => list(rule).iter().any(|rule| is_valid(rule, value)),
        "allOf" => list(rule).iter().all(|rule| is_valid(rule, value)),
        "if" => !is_valid(rule, value) || is_valid(&schema["then"], value),
        other => panic!("unexpected keyword {other}"),
    })
}

#[test]
fn every_fixture_in_the_repository_meets_the_schema() {
    let schema = schema();
    for folder in ["docs/examples", "papers"] {
        let folder = format!("{}/../../{folder}", env!("CARGO_MANIFEST_DIR"));
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in
            paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
        {
            assert!(is_valid(&schema, &Paper::load(&path).unwrap().fixture), "{}", path.display());
        }
    }
}

#[test]
fn schema_and_loader_agree_on_added_and_removed_keys() {
    let (schema, fixture) = (schema(), load(TEMPLATE).fixture);
    let additions = [
        ("is", json!("stable")),
        ("note", json!("text")),
        ("iff", json!(1)),
        ("region", json!("x > 0")),
    ];
    for place in [
        "",
        "/paper",
        "/model",
        "/scenarios/figure-1",
        "/claims/theorem-1",
        "/claims/figure-1-point",
    ] {
        let mut variants = Vec::new();
        let mut vary = |change: &dyn Fn(&mut serde_json::Map<String, Value>)| {
            let mut variant = fixture.clone();
            change(variant.pointer_mut(place).unwrap().as_object_mut().unwrap());
            variants.push(variant);
        };
        for (key, value) in &additions {
            vary(&|table| drop(table.insert((*key).into(), value.clone())));
        }
        for key in ["format", "title", "equations", "kind", "equilibrium", "is", "value", "source"]
        {
            vary(&|table| drop(table.shift_remove(key)));
        }
        for variant in variants {
            assert_eq!(
                is_valid(&schema, &variant),
                Paper::from_json("test", &variant).is_ok(),
                "{variant:#}"
            );
        }
    }
}
