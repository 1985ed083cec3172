//! A digest of JSON that depends on its meaning and not on its layout.

use serde_json::Value;
use sha2::{Digest, Sha256};

/// 128 bits of SHA-256, in hexadecimal. Keys count in sorted order.
pub fn digest(value: &Value) -> String {
    let mut hasher = Sha256::new();
    feed(&mut hasher, value);
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn feed(hasher: &mut Sha256, value: &Value) {
    match value {
        Value::Array(items) => {
            hasher.update(format!("[{}", items.len()));
            items.iter().for_each(|item| feed(hasher, item));
        }
        Value::Object(table) => {
            let mut entries: Vec<_> = table.iter().collect();
            entries.sort_by_key(|&(key, _)| key);
            hasher.update(format!("{{{}", entries.len()));
            for (key, item) in entries {
                feed(hasher, &key.as_str().into());
                feed(hasher, item);
            }
        }
        // 2 and 2.0 are one number, and so are 0 and -0.
        Value::Number(number) => {
            hasher
                .update(format!("#{:016x}", (number.as_f64().unwrap_or(f64::NAN) + 0.0).to_bits()));
        }
        Value::String(text) => hasher.update(format!("\"{}:{text}", text.len())),
        Value::Bool(_) | Value::Null => hasher.update(value.to_string()),
    }
}
