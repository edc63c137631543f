//! The public Rust interface: evaluate source text in a session, and get values and errors.

use std::fmt;

use super::diagnostic::Diagnostic;
use super::session::{self, Event};
use super::source::Source;
use super::value;
use crate::runtime::{Control, Stop};

/// Definitions and a current field, kept from one evaluation to the next.
///
/// ```
/// let mut session = radical_fields::Session::new();
/// session.evaluate("let K = radical(y^5 = x^3 + 1, q=7)")?;
/// let values = session.evaluate("genus(K); L(3*P_inf)")?;
/// assert_eq!(values[0].to_i64(), Some(4));
/// assert_eq!(values[1].to_string(), "L(3*P_inf) = <1, y>, dimension 2");
/// # Ok::<(), radical_fields::Error>(())
/// ```
#[derive(Default)]
pub struct Session(session::Session);

/// A value of the language. `Display` gives its printed form.
#[derive(Clone, Debug)]
pub struct Value(value::Value);

/// Why a statement failed. `Display` gives the report that the command prints.
#[derive(Clone, Debug)]
pub struct Error(Box<Diagnostic>);

/// Stops a session's evaluation from another thread.
#[derive(Clone)]
pub struct Interrupter(Control);

impl Session {
    /// A session without definitions, whose random choices start from seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs `source` and returns what it prints; a line from `print` or `explain` is a string.
    ///
    /// # Errors
    /// At the first statement that fails. That statement is undone, and those before it stay.
    pub fn evaluate(&mut self, source: &str) -> Result<Vec<Value>, Error> {
        let mut values = Vec::new();
        self.evaluate_with(source, |value| values.push(value))?;
        Ok(values)
    }

    /// Like [`Session::evaluate`], but hands over each value as soon as it is printed.
    ///
    /// # Errors
    /// At the first statement that fails.
    pub fn evaluate_with(&mut self, source: &str, mut receive: impl FnMut(Value) + Send) -> Result<(), Error> {
        let mut output = |event: Event| {
            let value =
                if let Event::Value(value) = event { Some(value.clone()) } else { event.text().map(Into::into) };
            value.into_iter().for_each(|value| receive(Value(value)));
            Ok(())
        };
        self.0.run(&Source::new("", source), &mut output).map_err(Error)
    }

    /// The value that a program has given to `name`.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.0.get(name).cloned().map(Value)
    }

    /// A handle for stopping this session's evaluations.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.0.control().clone())
    }
}

impl Interrupter {
    /// Makes the running evaluation fail, or the next one if none is running.
    pub fn interrupt(&self) {
        self.0.stop(Stop::Interrupted);
    }
}

impl Value {
    /// What the built-in `type` answers, such as `integer` or `divisor`.
    pub fn type_name(&self) -> &'static str {
        self.0.type_name()
    }

    /// The value, if it is `true` or `false`.
    pub fn to_bool(&self) -> Option<bool> {
        if let value::Value::Boolean(truth) = self.0 { Some(truth) } else { None }
    }

    /// The value, if it is an integer that fits. A larger one is read from its printed form.
    pub fn to_i64(&self) -> Option<i64> {
        if let value::Value::Integer(small) = self.0 { Some(small) } else { None }
    }

    /// The entries, if it is a list or a vector.
    pub fn to_list(&self) -> Option<Vec<Value>> {
        self.0.as_list().map(|items| items.iter().cloned().map(Value).collect())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error {
    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The way out, if one is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The line and column of the spot, from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.render(false))
    }
}

impl std::error::Error for Error {}
