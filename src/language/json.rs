//! Values and events as the JSON objects of `--json`.

use serde_json::{Value as Json, json};

use super::session::Event;
use super::value::Value;

/// Beyond this, readers that hold numbers as doubles would round an integer.
const LARGEST_NUMBER: u64 = (1 << 53) - 1;

fn data(value: &Value) -> Json {
    match value {
        Value::Boolean(truth) => json!(truth),
        Value::Integer(small) if small.unsigned_abs() <= LARGEST_NUMBER => json!(small),
        Value::List(list) | Value::Vector(list) => list.iter().map(data).collect(),
        Value::Matrix(grid) => (0..grid.row_count()).map(|row| data(&grid.row(row))).collect(),
        Value::Object(object) if object.type_name() == "record" => {
            object.members().iter().map(|(name, member)| (*name, data(member))).collect()
        }
        Value::Object(object) if object.type_name() == "factorization" => {
            object.items().and_then(Result::ok).unwrap_or_default().iter().map(data).collect()
        }
        _ => json!(value.to_string()),
    }
}

impl Event<'_> {
    /// The line for standard output, without its line end.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Value(value) => Some(value.to_string()),
            Self::Print(values) => Some(values.iter().map(Value::to_string).collect::<Vec<_>>().join(" ")),
            Self::Explanation(explanation) => Some(explanation.to_string()),
            Self::Defined(..) | Self::Time(_) | Self::Finished(_) => None,
        }
    }

    pub fn json(&self) -> Option<Json> {
        let text = self.text()?;
        let (kind, value) = match self {
            &Self::Value(value) | &Self::Print([value]) => (value.type_name(), data(value)),
            Self::Print(values) => ("values", values.iter().map(data).collect()),
            _ => ("explanation", json!(text)),
        };
        Some(json!({"type": kind, "value": value, "text": text}))
    }
}
