//! A space as text: `L(3*P_inf) = <1, y>, dimension 2`.

use std::fmt;

use super::{Generator, RiemannRochSpace};
use crate::runtime::Result;

/// A larger space is shown in its compact form.
const LARGEST_LISTED_DIMENSION: u32 = 1000;

impl RiemannRochSpace {
    fn span(&self) -> Result<Vec<String>> {
        if self.dimension()? <= LARGEST_LISTED_DIMENSION.into() {
            return Ok(self.basis()?.iter().map(ToString::to_string).collect());
        }
        let e = self.field().infinite_fiber().ramification_index as i64;
        let chain = |Generator { element, excess }: Generator| match element.to_string().as_str() {
            "1" => format!("x^j for j in 0..{}", -excess / e),
            text if text.contains(' ') => format!("x^j*({text}) for j in 0..{}", -excess / e),
            text => format!("x^j*{text} for j in 0..{}", -excess / e),
        };
        Ok(self.generators()?.into_iter().map(chain).collect())
    }
}

/// What is too large to compute is left out.
impl fmt::Display for RiemannRochSpace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "L({})", self.divisor())?;
        if let Ok(span) = self.span() {
            write!(f, " = <{}>", span.join(", "))?;
        }
        self.dimension().map_or(Ok(()), |dimension| write!(f, ", dimension {dimension}"))
    }
}

impl fmt::Debug for RiemannRochSpace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "L({})", self.divisor())
    }
}
