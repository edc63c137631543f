//! Values as text. `Debug` is the form inside a list, where strings have their quotes.

use std::fmt::{self, Write};

use super::Value;
use crate::algebra::Field;
use crate::runtime::checkpoint;

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Boolean(truth) => write!(f, "{truth}"),
            Self::Integer(small) => write!(f, "{small}"),
            Self::BigInteger(big) => write!(f, "{big}"),
            Self::Rational(fraction) => write!(f, "{fraction}"),
            Self::Real(real) => write!(f, "{real}"),
            Self::Infinity { is_negative } => f.write_str(if *is_negative { "-inf" } else { "inf" }),
            Self::Text(text) => f.write_str(text),
            Self::List(list) | Self::Vector(list) => write_list(f, list.iter()),
            Self::Matrix(grid) => write_list(f, (0..grid.row_count()).map(|row| grid.row(row))),
            Self::Formal(formal) => write!(f, "{formal}"),
            Self::FiniteField(field) => f.write_str(&field_text(field)),
            Self::Constant(constant) => f.write_str(&constant.field.display(&constant.scalar)),
            Self::Function(function) => write!(f, "{}", function.quotient),
            Self::FunctionField(field) => write!(f, "{field}"),
            Self::Element(element) => write!(f, "{element}"),
            Self::Place(place) => write!(f, "{place}"),
            Self::Divisor(divisor) => write!(f, "{divisor}"),
            Self::Space(space) => write!(f, "{space}"),
            Self::Closure(closure) => write!(f, "fn {}", closure.function.heading),
            Self::Builtin(entry) => write!(f, "built-in {}", entry.name),
            Self::Object(object) => write!(f, "{object}"),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => {
                let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
                write!(f, "\"{}\"", escaped.replace('\n', "\\n").replace('\t', "\\t"))
            }
            Self::Space(space) => write!(f, "{space:?}"),
            _ => write!(f, "{self}"),
        }
    }
}

/// `GF(9)`, with the modulus where it is not the standard one.
pub(super) fn field_text(field: &Field) -> String {
    match field.modulus().filter(|_| Field::of_size(field.size()).is_ok_and(|standard| standard != *field)) {
        Some(modulus) => format!("GF({}, modulus={})", field.size(), modulus.display("a")),
        None => field.to_string(),
    }
}

fn write_list(f: &mut fmt::Formatter, items: impl Iterator<Item = impl fmt::Debug>) -> fmt::Result {
    f.write_str("[")?;
    for (index, item) in items.enumerate() {
        checkpoint();
        write!(f, "{}{item:?}", if index == 0 { "" } else { ", " })?;
    }
    f.write_str("]")
}

/// Takes characters until it is full, and then stops whoever writes.
struct Beginning {
    text: String,
    room: usize,
}

impl Write for Beginning {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(character);
        }
        Ok(())
    }
}

pub fn with_article(noun: &str) -> String {
    match noun {
        "nothing" | "infinity" => noun.into(),
        _ => format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" }),
    }
}

impl Value {
    /// The first `width` characters, and `…` if there are more. It computes no basis.
    pub fn preview(&self, width: usize) -> String {
        let mut beginning = Beginning { text: String::new(), room: width };
        match write!(beginning, "{self:?}") {
            Ok(()) => beginning.text,
            Err(_) => beginning.text + "…",
        }
    }

    /// For messages: `the integer 3`.
    pub fn describe(&self) -> String {
        match self {
            Self::Nothing | Self::Boolean(_) | Self::Infinity { .. } => self.to_string(),
            Self::BigInteger(big) if big.bits() > 1000 => format!("an integer of {} bits", big.bits()),
            Self::Closure(closure) => format!("the function `{}`", closure.function.name),
            Self::Builtin(entry) => format!("the built-in function `{}`", entry.name),
            Self::Object(object) if object.type_name() == "equation" => "an expression in y".into(),
            _ => format!("the {} {}", self.type_name(), self.preview(50)),
        }
    }

    /// One line that costs little to compute.
    pub fn summary(&self) -> String {
        let detail = match self {
            Self::FunctionField(field) => format!("genus {}", field.genus()),
            Self::List(list) | Self::Vector(list) if list.len() > 3 => format!("{} entries", list.len()),
            Self::Matrix(grid) => grid.shape(),
            Self::Constant(constant) => format!("in {}", constant.field),
            Self::Place(place) => format!("degree {}", place.degree()),
            Self::Divisor(divisor) => format!("degree {}", divisor.degree()),
            _ => return self.preview(70),
        };
        format!("{}  ({detail})", self.preview(60))
    }

    /// The names that may follow a dot without brackets.
    pub fn member_names(&self) -> Vec<&'static str> {
        match self {
            Self::Object(object) => object.members().into_iter().map(|(name, _)| name).collect(),
            Self::FiniteField(_) => vec!["a", "x"],
            Self::FunctionField(_) => {
                let variables = crate::language::table::entries().into_iter().filter(|entry| entry.is_variable());
                variables.map(|entry| entry.name).filter(|name| !matches!(*name, "t" | "inf" | "pi")).collect()
            }
            _ => Vec::new(),
        }
    }
}
