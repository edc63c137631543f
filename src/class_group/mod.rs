//! Group structure, logarithms, units and regulators.
