//! The group law on divisor classes.
