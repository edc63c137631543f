//! Lists.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::language::operators::{Operator, combine, order};
use crate::language::table::{Builtin, Call};
use crate::language::value::{List, Value};
use crate::runtime::{Error, Result, checkpoint};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "len(v: collection)",
        "The number of entries of a list, or of characters of a string.",
        "len([2, 3, 5])",
        |call| {
            Ok(match call.value(0) {
                Value::Text(text) => text.chars().count().into(),
                Value::FiniteField(k) => k.size().clone().into(),
                Value::Matrix(grid) => grid.row_count().into(),
                _ => call.list(0)?.len().into(),
            })
        },
    ),
    Builtin::new(
        "sum(v: collection)",
        "The sum of the entries; 0 if there are none.",
        "sum([1/n for n in 1..4])",
        |call| combine(Operator::Add, &call.list(0)?),
    ),
    Builtin::new("prod(v: collection)", "The product of the entries; 1 if there are none.", "prod(1..20)", |call| {
        combine(Operator::Multiply, &call.list(0)?)
    }),
    Builtin::new(
        "min(values...)",
        "The least entry of a list, or the least of several values.",
        "min([3, 1, 2])",
        |call| extreme(call, Ordering::Less),
    ),
    Builtin::new(
        "max(values...)",
        "The greatest entry of a list, or the greatest of several values.",
        "max(3, 7/2)",
        |call| extreme(call, Ordering::Greater),
    ),
    Builtin::new(
        "sort(v: collection)",
        "The entries in ascending order. Lists are compared entry by entry, so `[key, item]` sorts by a key.",
        "sort([[2, \"b\"], [1, \"c\"], [2, \"a\"]])",
        |call| sorted(&call.list(0)?).map(Value::from),
    ),
    Builtin::new("reverse(v: collection)", "The entries from last to first.", "reverse(1..4)", |call| {
        Ok(match call.value(0) {
            Value::Text(text) => text.chars().rev().collect::<String>().into(),
            _ => call.list(0)?.iter().rev().cloned().collect(),
        })
    }),
    Builtin::new("all(v: list)", "Whether every entry is true.", "all([is_prime(n) for n in [2, 3, 5]])", |call| {
        Ok((!truths(call)?.contains(&false)).into())
    }),
    Builtin::new("any(v: list)", "Whether some entry is true.", "any([is_prime(n) for n in 24..28])", |call| {
        Ok(truths(call)?.contains(&true).into())
    }),
    Builtin::new(
        "zip(lists: collection...)",
        "The first entries of the lists, then the second, and so on, as far as the shortest list goes.",
        "zip(1..3, [\"a\", \"b\", \"c\"])",
        |call| {
            let lists = (0..call.rest(0).len()).map(|index| call.list(index)).collect::<Result<Vec<_>>>()?;
            let mut zipped = List::default();
            for index in 0..lists.iter().map(|list| list.len()).min().unwrap_or(0) {
                zipped.push(lists.iter().map(|list| list[index].clone()).collect())?;
            }
            Ok(zipped.into())
        },
    ),
];

fn truths(call: &Call) -> Result<Vec<bool>> {
    call.each(
        0,
        |entry| if let Value::Boolean(truth) = entry { Ok(*truth) } else { Err(entry.unexpected("true or false")) },
    )
}

fn extreme(call: &Call, wanted: Ordering) -> Result<Value> {
    let items = if call.rest(0).len() == 1 { call.list(0)? } else { Cow::Borrowed(call.rest(0)) };
    let first = items.first().ok_or_else(|| Error::undefined("an empty list has no least or greatest entry"))?;
    items[1..].iter().try_fold(first, |best, item| Ok(if order(item, best)? == wanted { item } else { best })).cloned()
}

/// A merge sort of our own, since a comparison may fail and the library's sorts need a total order.
fn sorted(items: &[Value]) -> Result<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    checkpoint();
    let (front, back) = items.split_at(items.len() / 2);
    let (mut front, mut back) = (sorted(front)?.into_iter().peekable(), sorted(back)?.into_iter().peekable());
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(first), Some(second)) = (front.peek(), back.peek()) {
        merged.extend(if order(first, second)?.is_le() { front.next() } else { back.next() });
    }
    merged.extend(front.chain(back));
    Ok(merged)
}
