//! A shell and a small language for function fields yⁿ = D(x) over finite fields.

mod algebra;
mod class_group;
mod codes;
mod function_field;
mod jacobian;
mod language;
mod runtime;
mod shell;
mod zeta;

pub use language::api::*;
pub use shell::run;
