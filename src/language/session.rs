//! The definitions and the current field, kept from one input to the next.

use std::cell::RefCell;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use super::current::Current;
use super::diagnostic::Located;
use super::evaluator::{Evaluator, Globals};
use super::explanation::Explanation;
use super::source::Source;
use super::syntax::ast::Symbol;
use super::syntax::{self, Symbols};
use super::value::Value;
use crate::runtime::{Control, Random};

/// Only the pages that are touched take memory.
pub(super) const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") { 256 << 20 } else { 64 << 20 };

/// What a running program has to say.
pub enum Event<'a> {
    /// The value of an expression statement at top level.
    Value(&'a Value),
    /// The arguments of `print`.
    Print(&'a [Value]),
    /// A statement at top level defined this name.
    Defined(&'a str, &'a Value),
    /// Its answer follows as a `Value`.
    Explanation(&'a Explanation),
    Time(Duration),
    /// The text of a statement at top level that has run to its end.
    Finished(&'a str),
}

pub type Output<'a> = dyn FnMut(Event) -> io::Result<()> + Send + 'a;

#[derive(Default)]
pub struct Session {
    pub(super) symbols: Symbols,
    pub(super) globals: Globals,
    pub(super) current: Current,
    pub(super) random: RefCell<Random>,
    pub(super) control: Control,
}

impl Session {
    pub fn new(seed: u64, arguments: &[String]) -> Self {
        let mut session = Self { random: RefCell::new(Random::new(seed)), ..Self::default() };
        session.globals.arguments = arguments.iter().map(|argument| argument.as_str().into()).collect();
        session
    }

    /// Runs the statements up to the first that fails, which leaves every definition as it was.
    /// Nothing runs if there is a syntax error.
    pub fn run(&mut self, source: &Arc<Source>, output: &mut Output) -> Located<()> {
        on_large_stack(|| Evaluator::new(self, output).run(source))
    }

    /// Saves the cost of undoing a failed statement, for a session that ends at its first error.
    pub fn never_undo(&mut self) {
        self.globals.is_final = true;
    }

    /// Stops this session's computations and shows their progress, from any thread.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Forgets the definitions and the current field.
    pub fn reset(&mut self) {
        self.globals.clear();
        self.current = Current::None;
    }

    /// The current function field or finite field.
    pub fn current_field(&self) -> Option<Value> {
        self.current.value()
    }

    /// The user's definition of `name`; `_` is the last printed value.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.globals.get(self.symbols.find(name)?)
    }

    /// The user's names, without `_`, in alphabetical order.
    pub fn definitions(&self) -> Vec<(&str, &Value)> {
        let symbols = (0..self.symbols.count() as u32).map(Symbol).filter(|&symbol| symbol != Symbol::LAST);
        let mut all: Vec<_> = symbols.filter_map(|it| Some((self.symbols.name(it), self.globals.get(it)?))).collect();
        all.sort_by_key(|&(name, _)| name);
        all
    }
}

/// The byte ranges of the statements at top level in `source.text`.
pub fn split_statements(source: &Arc<Source>) -> Located<Vec<std::ops::Range<usize>>> {
    on_large_stack(|| {
        let program = syntax::parse(source, &mut Symbols::default())?;
        Ok(program.iter().map(|top| top.statement.span.range()).collect())
    })
}

/// Parsing and evaluation recurse as deep as the program nests.
fn on_large_stack<T: Send>(work: impl FnOnce() -> Located<T> + Send) -> Located<T> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).map_err(|_| {
            crate::runtime::Error::infeasible(format!("there is no room for a stack of {} MiB", STACK_BYTES >> 20))
                .with_help("raise the limit on virtual memory")
        })?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
