//! A result with named parts.

use std::fmt;

use super::{Object, Value};
use crate::language::operators::equals;
use crate::runtime::Result;

pub struct Record(pub Vec<(&'static str, Value)>);

impl From<Record> for Value {
    fn from(record: Record) -> Self {
        Self::object(record)
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, (name, value)) in self.0.iter().enumerate() {
            write!(f, "{}{name}: {value:?}", if index == 0 { "{" } else { ", " })?;
        }
        f.write_str("}")
    }
}

impl Object for Record {
    fn type_name(&self) -> &'static str {
        "record"
    }

    fn equals(&self, other: &Value) -> Option<Result<bool>> {
        let same = |(left, right): (&(&str, Value), &(&str, Value))| {
            left.0 == right.0
                && match (&left.1, &right.1) {
                    (Value::Real(left), Value::Real(right)) => left == right,
                    (left, right) => equals(left, right) == Ok(true),
                }
        };
        other.downcast::<Self>().map(|other| Ok(self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(same)))
    }

    fn members(&self) -> Vec<(&'static str, Value)> {
        self.0.clone()
    }
}
