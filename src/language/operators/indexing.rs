//! Reading and replacing entries. Indices run from 1, and from -1 backwards.

use std::sync::Arc;

use crate::language::value::{Grid, List, Value};
use crate::runtime::{Error, Result};

#[inline]
fn position(index: &Value, length: usize) -> Result<usize> {
    match *index {
        Value::Integer(index) if index > 0 && index as u64 <= length as u64 => Ok(index as usize - 1),
        Value::Integer(index) if index < 0 && index.unsigned_abs() <= length as u64 => {
            Ok(length - index.unsigned_abs() as usize)
        }
        _ => Err(bad_index(index, length)),
    }
}

#[cold]
fn bad_index(index: &Value, length: usize) -> Error {
    match index {
        Value::Integer(0) => Error::undefined("there is no entry 0: lists are indexed from 1")
            .with_help("`v[1]` is the first entry, and `v[-1]` the last"),
        _ if !index.is_integer() => index.unexpected("an integer as an index"),
        _ if length == 0 => {
            Error::undefined(format!("the index {} is out of range: there are no entries", index.preview(30)))
        }
        _ => Error::undefined(format!("the index {} is out of range: the entries are 1..{length}", index.preview(30))),
    }
}

/// `whole[index]`; a list of indices picks those entries.
pub fn entry(whole: &Value, index: &Value) -> Result<Value> {
    match (whole, index) {
        (Value::List(list) | Value::Vector(list), Value::Integer(_)) => Ok(list[position(index, list.len())?].clone()),
        (Value::Matrix(grid), Value::Integer(_)) => Ok(grid.row(position(index, grid.row_count())?)),
        (_, Value::List(indices)) => {
            let (items, mut picked) = (whole.items()?, List::default());
            indices.iter().try_for_each(|index| picked.push(items[position(index, items.len())?].clone()))?;
            of_same_kind(whole, picked)
        }
        _ => whole.items().and_then(|items| Ok(items[position(index, items.len())?].clone())),
    }
}

/// `whole[first..last]`, which is empty when `last` comes before `first`.
pub fn slice(whole: &Value, first: &Value, last: &Value) -> Result<Value> {
    let items = whole.items()?;
    let start = match *first {
        Value::Integer(first) if first == items.len() as i64 + 1 => items.len(),
        _ => position(first, items.len())?,
    };
    let end = match *last {
        Value::Integer(last) if last == 0 || last == -(items.len() as i64) - 1 => 0,
        _ => position(last, items.len())? + 1,
    };
    of_same_kind(whole, List::new(items[start..end.max(start)].to_vec()))
}

fn of_same_kind(whole: &Value, items: List) -> Result<Value> {
    Ok(match whole {
        Value::Text(_) => items.iter().map(Value::to_string).collect::<String>().into(),
        Value::Vector(_) => Value::Vector(Arc::new(items)),
        Value::Matrix(_) => Value::from(items).to_grid()?.into_owned().into(),
        _ => items.into(),
    })
}

/// `whole[i][j]… = value`, in place where nobody shares `whole`.
pub fn replace(whole: &mut Value, indices: &[Value], value: Value) -> Result<()> {
    let Some((index, deeper)) = indices.split_first() else {
        *whole = value;
        return Ok(());
    };
    match (&mut *whole, deeper, &value) {
        (Value::List(list), ..) => {
            let position = position(index, list.len())?;
            Arc::make_mut(list).update(position, |item| replace(item, deeper, value))
        }
        (Value::Vector(list), ..) => {
            let position = position(index, list.len())?;
            let mut entries = list.to_vec();
            replace(&mut entries[position], deeper, value)?;
            Value::vector_of(entries).map(|vector| *whole = vector)
        }
        (Value::Matrix(grid), [column], Value::Integer(_) | Value::Constant(_)) if grid.as_constant().is_some() => {
            let (row, column) = (position(index, grid.row_count())?, position(column, grid.column_count())?);
            if let Grid::Constant(matrix) = Arc::make_mut(grid) {
                matrix.set(row, column, &value.to_scalar(matrix.field())?);
            }
            Ok(())
        }
        (Value::Matrix(grid), ..) => {
            let mut rows = Value::from(grid.rows());
            replace(&mut rows, indices, value)?;
            rows.to_grid().map(|grid| *whole = grid.into_owned().into())
        }
        _ => Err(whole.unexpected("a list, a vector or a matrix to change an entry of")),
    }
}
