//! What every algorithm shares: errors, cancellation, progress, limits and randomness.

mod control;
mod error;
mod limits;
mod random;

pub use control::{Control, Progress, Stop, Task, checkpoint};
pub use error::{Error, ErrorKind, Result};
pub use limits::{memory_limit, require_memory, require_time};
pub use random::Random;
