//! Values as LaTeX for math mode, with `amsmath` and `amssymb`.

mod formula;

use self::formula::formula;
use super::value::{Record, Value};
use crate::runtime::checkpoint;

pub fn latex(value: &Value) -> String {
    checkpoint();
    match value {
        Value::Text(string) => text(string),
        Value::Nothing | Value::Boolean(_) | Value::Closure(_) | Value::Builtin(_) => text(&value.to_string()),
        Value::Real(_) => {
            let decimal = value.to_string();
            match decimal.split_once('e') {
                Some((digits, exponent)) => format!("{} \\cdot 10^{{{exponent}}}", formula(digits)),
                None => formula(&decimal),
            }
        }
        Value::List(items) => format!("\\left[{}\\right]", joined(items, ", ")),
        Value::Vector(items) => format!("\\left({}\\right)", joined(items, ", ")),
        Value::Matrix(grid) => {
            let rows = grid.rows();
            // `pmatrix` stops at ten columns.
            let columns = "c".repeat(rows.first().map_or(1, |row| row.len().max(1)));
            let body = rows.iter().map(|row| joined(row, " & ")).collect::<Vec<_>>().join(" \\\\ ");
            format!("\\left(\\begin{{array}}{{{columns}}} {body} \\end{{array}}\\right)")
        }
        Value::FiniteField(field) => format!("\\mathbb{{F}}_{{{}}}", field.size()),
        Value::FunctionField(field) => {
            format!("{} \\text{{ over }} {}", formula(&field.equation()), latex(&field.constants().clone().into()))
        }
        Value::Object(object) => object.latex().unwrap_or_else(|| match value.downcast::<Record>() {
            Some(Record(members)) => {
                let member = |(name, value): &(&str, Value)| format!("{}: {}", text(name), latex(value));
                format!("\\left\\{{{}\\right\\}}", members.iter().map(member).collect::<Vec<_>>().join(",\\ "))
            }
            None => printed(value),
        }),
        _ => printed(value),
    }
}

/// The printed form of `value`. The dimension that follows a span is left out.
fn printed(value: &Value) -> String {
    let printed = value.to_string().replace("<>", "{0}");
    formula(printed.split(", dimension ").next().unwrap_or(&printed))
}

fn joined(items: &[Value], separator: &str) -> String {
    items.iter().map(latex).collect::<Vec<_>>().join(separator)
}

/// `string` as upright text, with nothing in it read as a command.
pub fn text(string: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' | '>' | '|' => format!("\\ensuremath{{{character}}}"),
        _ if character.is_control() => " ".into(),
        _ => formula::symbol(character).map_or_else(|| character.into(), |symbol| format!("\\ensuremath{{{symbol}}}")),
    };
    format!("\\text{{{}}}", string.chars().map(escape).collect::<String>())
}
