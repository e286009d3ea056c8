//! The Mauduit–Sárközy measures of pseudorandomness: exact, and with witnesses.
//!
//! ```
//! use prs_measures::{Sequence, correlation, well_distribution};
//!
//! let sequence: Sequence = "1011101011000111111100000101111".parse()?;
//! assert_eq!(well_distribution(&sequence)?.value, 8);
//!
//! let c2 = correlation(&sequence, 2)?;
//! assert_eq!(c2.value, 12);
//! // Anyone can check the witness in linear time.
//! assert_eq!(c2.witness.evaluate(&sequence)?.abs(), 12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The free functions run until they have the exact value. A [`Search`] does the same within a
//! [`Budget`], reports progress and can be cancelled; cut short, it returns an [`Interval`].
//!
//! | measure | function | time for random terms |
//! |---|---|---|
//! | W | [`well_distribution`] | N^1.5 |
//! | C_k | [`correlation`] | N^k / k! |
//! | Q_k | [`combined`] | N^(k+½) / k! |
//! | N_k | [`normality`] | N |
//! | S | [`symmetry`] | N² |
//! | L | [`linear_complexity`] | N^1.59 |
//! | expansion complexity | [`expansion_complexity`] | N^2.5 |
//! | Φ_k, family complexity, distance | [`Family`] | |
//!
//! No thread count, CPU level or feature changes a value or a witness. Positions and signs follow
//! the conventions of [`prs_core`]. The default feature `rayon` runs searches on all cores.
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`.

#[forbid(unsafe_code)]
mod budget;
#[forbid(unsafe_code)]
mod error;
#[forbid(unsafe_code)]
mod exact;
#[forbid(unsafe_code)]
mod expansion;
#[forbid(unsafe_code)]
mod family;
#[forbid(unsafe_code)]
mod finding;
mod gf2;
#[forbid(unsafe_code)]
mod linear;
#[forbid(unsafe_code)]
mod measure;
#[forbid(unsafe_code)]
mod normality;
#[forbid(unsafe_code)]
mod outcome;
#[doc(hidden)]
#[forbid(unsafe_code)]
pub mod plain;
#[forbid(unsafe_code)]
mod probe;
#[forbid(unsafe_code)]
mod product;
#[forbid(unsafe_code)]
mod progressions;
#[forbid(unsafe_code)]
mod search;
#[forbid(unsafe_code)]
mod shifts;
#[forbid(unsafe_code)]
mod symmetry;
#[forbid(unsafe_code)]
mod tuples;
#[forbid(unsafe_code)]
mod typical;
#[forbid(unsafe_code)]
mod waves;
#[forbid(unsafe_code)]
mod witness;

pub use budget::{Budget, Cancel, Progress};
pub use error::Error;
pub use exact::{
    combined, correlation, expansion_complexity, linear_complexity, normality, symmetry,
    well_distribution,
};
pub use expansion::Annihilator;
pub use family::{CrossWitness, Distances, Family, Specification};
pub use finding::{Evidence, Finding};
pub use linear::Recurrence;
pub use measure::Measure;
pub use normality::{MAX_PATTERN_LEN, PatternCount};
pub use num_rational::BigRational;
pub use outcome::{Interval, Measured, Outcome};
pub use prs_core::{self, CpuLevel, Sequence, Sign, View};
pub use search::Search;
pub use symmetry::Mirror;
pub use typical::Typical;
pub use witness::Witness;
