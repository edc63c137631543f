//! The parser, the evaluator and the built-ins.
