//! From terms to answers: the assertion stack, preprocessing, the Tseitin encoder, the
//! combination of theories, and models.
//!
//! An assertion is simplified when it is made. At the next check or push, the new assertions are
//! preprocessed together and encoded.

mod bulk;
mod certify;
mod combination;
mod encode;
mod engine;
mod error;
mod instantiate;
mod model;
mod options;
mod pipeline;
mod preprocess;
mod simplify;
mod solver;
mod statistics;
mod term_map;

pub use chronosmt_sat::{Backtrack, Exhausted, Hints, Interrupt, Progress, Restarts, SyncStyle};
pub use error::Error;
pub use instantiate::{Profile, QuantifierProfile};
pub use options::{OptionError, OptionInfo, Options};
pub use solver::{Answer, Solver, Unknown};
pub use statistics::Statistics;

/// Counts steps against the budget.
type Spend<'a> = &'a mut dyn FnMut(usize) -> Result<(), Exhausted>;

type HashMap<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher>;
type HashSet<K> = hashbrown::HashSet<K, rustc_hash::FxBuildHasher>;
