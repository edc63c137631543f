//! The built-ins, by topic.

mod basics;
mod binomials;
mod class_groups;
mod codes;
mod differentials;
mod divisors;
mod euler;
mod fields;
mod finite_fields;
mod function_fields;
mod ideals;
mod lists;
mod matrices;
mod numbers;
mod pictures;
mod places;
mod polynomials;
mod zeta;
mod zeta_methods;

pub use self::basics::random_between;
pub use self::fields::explain_field;
use super::table::Builtin;

/// The chapters of the reference manual, in order. Several files may share a title.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    ("Basics", basics::BUILTINS),
    ("Lists", lists::BUILTINS),
    ("Numbers", numbers::BUILTINS),
    ("Vectors and matrices", matrices::BUILTINS),
    ("The current field", fields::BUILTINS),
    ("Finite fields", finite_fields::BUILTINS),
    ("Polynomials", polynomials::BUILTINS),
    ("Binomials", binomials::BUILTINS),
    ("Function fields", function_fields::BUILTINS),
    ("Places", places::BUILTINS),
    ("Divisors and Riemann-Roch spaces", divisors::BUILTINS),
    ("Ideals", ideals::BUILTINS),
    ("Zeta functions", euler::BUILTINS),
    ("Zeta functions", zeta::BUILTINS),
    ("Class groups and units", class_groups::BUILTINS),
    ("Differentials", differentials::BUILTINS),
    ("Codes", codes::BUILTINS),
    ("Pictures and LaTeX", pictures::BUILTINS),
];
