//! The names that the editor completes, gathered before each entry.

use super::commands::COMMANDS;
use crate::language::session::Session;
use crate::language::table::{self, Entry};
use crate::language::value::Value;
use crate::shell::editor::{Meaning, Vocabulary};

pub fn of(session: &Session) -> Vocabulary {
    let commands = COMMANDS.iter().map(|command| (command.name, command.argument == "FILE")).collect();
    let mut vocabulary = Vocabulary { commands, ..Vocabulary::default() };
    for entry in table::entries() {
        vocabulary.names.insert(entry.name.into(), Meaning { signatures: signatures(entry), members: Vec::new() });
    }
    for (name, value) in session.definitions().into_iter().chain(session.get("_").map(|last| ("_", last))) {
        // A name that cannot be called leaves the built-in of that name within reach.
        let meaning = vocabulary.names.entry(name.into()).or_default();
        meaning.members = value.member_names().iter().map(ToString::to_string).collect();
        match value {
            Value::Closure(_) => meaning.signatures = vec![value.to_string().trim_start_matches("fn ").into()],
            Value::Builtin(entry) => meaning.signatures = signatures(entry),
            _ => {}
        }
    }
    vocabulary
}

fn signatures(entry: &Entry) -> Vec<String> {
    entry.overloads().filter(|_| !entry.is_variable()).map(|builtin| builtin.signature.into()).collect()
}
