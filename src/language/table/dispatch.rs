//! Choosing the overload that fits the arguments best, and saying why none does.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use super::signature::{Parameter, Presence, Signature};
use super::{Builtin, Call, Entry};
use crate::language::current::Current;
use crate::language::value::{Value, with_article};
use crate::runtime::{Error, Random, Result};

pub type Values = SmallVec<[Value; 4]>;

/// What a call passes: the values without a name, then those with one.
pub struct Arguments<'a> {
    pub values: &'a [Value],
    pub keywords: &'a [&'a str],
}

/// An error, and the argument that it is about.
pub type Blamed = (Error, Option<usize>);

/// For each parameter, the argument that it takes.
type Placement = SmallVec<[Option<usize>; 4]>;

enum Misfit<'a> {
    TooMany(usize),
    UnknownKeyword(usize),
    Twice(usize),
    Missing(&'a Parameter),
    WrongType(&'a Parameter, usize),
}

impl Arguments<'_> {
    fn unnamed(&self) -> usize {
        self.values.len() - self.keywords.len()
    }
}

impl Signature {
    fn place(&self, arguments: &Arguments) -> std::result::Result<(u32, Placement), Misfit<'_>> {
        let (unnamed, parameters) = (arguments.unnamed(), &self.parameters);
        let is_repeated = parameters.last().is_some_and(|last| last.presence == Presence::Repeated);
        let omits_field = parameters.first().is_some_and(|first| {
            let is_given = unnamed > 0 && first.distance(&arguments.values[0]).is_some();
            first.presence == Presence::Implied && !is_given && (unnamed < parameters.len() || is_repeated)
        });
        let mut placement: Placement = omits_field.then_some(None).into_iter().chain((0..unnamed).map(Some)).collect();
        if placement.len() > parameters.len() && !is_repeated {
            return Err(Misfit::TooMany(parameters.len()));
        }
        placement.resize(placement.len().max(parameters.len() - usize::from(is_repeated)), None);
        for (index, keyword) in (unnamed..).zip(arguments.keywords) {
            let position = parameters.iter().position(|it| it.name == *keyword && it.presence != Presence::Repeated);
            if placement[position.ok_or(Misfit::UnknownKeyword(index))?].replace(index).is_some() {
                return Err(Misfit::Twice(index));
            }
        }
        let parameter = |position: usize| &parameters[position.min(parameters.len() - 1)];
        if let Some(missing) = (0..placement.len())
            .find(|&position| placement[position].is_none() && parameter(position).presence == Presence::Required)
        {
            return Err(Misfit::Missing(parameter(missing)));
        }
        let mut distance = 0;
        for (position, index) in
            placement.iter().enumerate().filter_map(|(position, index)| Some((position, (*index)?)))
        {
            let parameter = parameter(position);
            distance += parameter.distance(&arguments.values[index]).ok_or(Misfit::WrongType(parameter, index))?;
        }
        Ok((distance, placement))
    }
}

impl Entry {
    /// Hands the chosen overload and its arguments to `work`.
    pub fn dispatch<T>(
        &self,
        arguments: &Arguments,
        current: &Current,
        random: &RefCell<Random>,
        work: impl FnOnce(&'static Builtin, &Call) -> Result<T>,
    ) -> std::result::Result<T, Blamed> {
        let fits = self.overloads.iter().filter_map(|overload| Some((overload.1.place(arguments).ok()?, overload)));
        let Some(((_, placement), (builtin, signature))) = fits.min_by_key(|((distance, _), _)| *distance) else {
            return Err(self.refusal(arguments));
        };
        let field = arguments.values.iter().find_map(Value::function_field);
        for (index, value) in arguments.values.iter().enumerate() {
            field.map_or(Ok(()), |field| value.require_field(field)).map_err(|error| (error, Some(index)))?;
        }
        let is_in_order = placement.iter().enumerate().all(|(position, index)| *index == Some(position));
        let mut filled = Values::new();
        for (position, index) in placement.iter().enumerate().filter(|_| !is_in_order) {
            filled.push(match index {
                Some(index) => arguments.values[*index].clone(),
                None => match (&signature.parameters[position], field) {
                    (Parameter { presence: Presence::Default(default), .. }, _) => Value::Integer(*default),
                    (Parameter { presence: Presence::Implied, name: "K", .. }, Some(field)) => field.clone().into(),
                    (Parameter { presence: Presence::Implied, name, .. }, _) => {
                        implied(name, current).map_err(|error| (error, None))?
                    }
                    _ => Value::Nothing,
                },
            });
        }
        let values = if is_in_order { arguments.values } else { &filled };
        let call = Call { signature, values, current, random, blamed: Cell::new(None) };
        work(builtin, &call).map_err(|error| (error, call.blamed.get().and_then(|position| *placement.get(position)?)))
    }

    #[cold]
    fn refusal(&self, arguments: &Arguments) -> Blamed {
        let misfits: Vec<_> = self.overloads.iter().filter_map(|(_, it)| it.place(arguments).err()).collect();
        let wrong_types: Vec<_> = misfits.iter().filter(|misfit| matches!(misfit, Misfit::WrongType(..))).collect();
        let (name, keyword) = (self.name, |index: usize| arguments.keywords[index - arguments.unnamed()]);
        let (message, index) = match (wrong_types.as_slice(), &misfits[0]) {
            ([Misfit::WrongType(parameter, index)], _) => {
                let wanted: Vec<_> = parameter.types.iter().map(|(name, _)| wanted(name)).collect();
                let (wanted, found) = (wanted.join(" or "), arguments.values[*index].describe());
                (format!("`{name}` needs {wanted} as `{}`, but this is {found}", parameter.name), Some(*index))
            }
            ([], Misfit::UnknownKeyword(index)) => {
                (format!("`{name}` has no parameter named `{}`", keyword(*index)), Some(*index))
            }
            ([], Misfit::Twice(index)) => (format!("`{}` is given twice", keyword(*index)), Some(*index)),
            ([], Misfit::Missing(parameter)) if misfits.len() == 1 => {
                (format!("`{name}` needs its argument `{}`", parameter.name), None)
            }
            ([], Misfit::TooMany(most)) if misfits.len() == 1 => {
                (format!("too many arguments: `{name}` takes at most {most}"), Some(*most))
            }
            _ if arguments.values.is_empty() => (format!("`{name}` needs arguments"), None),
            _ => {
                let found: Vec<_> = arguments.values.iter().take(6).map(Value::describe).collect();
                (format!("`{name}` does not apply to {}", found.join(" and ")), None)
            }
        };
        let signatures: Vec<_> = self.overloads().map(|builtin| builtin.signature).collect();
        let separator = if signatures.len() == 1 { " " } else { "\n" };
        (Error::undefined(message).with_help(format!("call it as{separator}{}", signatures.join("\n"))), index)
    }
}

fn implied(name: &str, current: &Current) -> Result<Value> {
    Ok(if name == "K" { current.function_field()?.clone().into() } else { current.constants()?.clone().into() })
}

fn wanted(type_name: &str) -> String {
    match type_name {
        "base place" => "an irreducible polynomial or `inf`".into(),
        "constant" => "an element of a finite field".into(),
        "element" => "an element of a function field".into(),
        "collection" => "a list".into(),
        "real" => "a number".into(),
        _ => with_article(type_name),
    }
}
