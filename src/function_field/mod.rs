//! Radical function fields: elements, places, divisors, ideals and Riemann-Roch spaces.
