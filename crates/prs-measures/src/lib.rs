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
//! [`Search::measure_part`] splits a search among machines, and [`Search::resume`] goes on with one.
//! An [`agenda`] does the same for many values of a whole family.
//!
//! | measure | function | time for random terms |
//! |---|---|---|
//! | W | [`well_distribution`] | N^1.5 |
//! | C_k | [`correlation`] | N^k / k!, and N^(k−½)·log N for long sequences |
//! | Q_k | [`combined`] | N^(k+½) / k! |
//! | N_k | [`normality`] | N |
//! | S | [`symmetry`] | N^1.5·log N |
//! | L | [`linear_complexity`] | N^1.59 |
//! | expansion complexity | [`expansion_complexity`] | N^2.5 |
//! | maximum-order complexity M | [`maximum_order_complexity`] | N·log N |
//! | the greatest N_k | [`normality_measure`] | N·log N |
//! | energy, merit factor | [`energy`], [`Finding::merit_factor`] | N·log N |
//! | peak sidelobe, periodic correlation | [`peak_sidelobe`], [`periodic_correlation`] | N·log N |
//! | periodic L | [`periodic_linear_complexity`] | N^1.59 |
//! | 2-adic complexity | [`two_adic_complexity`] | N^1.5 |
//! | Φ_k, family complexity, distance | [`Family`] | |
//!
//! L, the periodic L, the expansion complexity and the 2-adic complexity depend on which sign is bit 1.
//! Here it is +1. Most papers choose −1, so their values are those of the [negated](View::negated) sequence.
//!
//! One large sum proves that a sequence is not random. [`refute`] searches for one, and
//! the module [`refutation`] has the proof and all options. [`Refuter::refute_output`] tests any
//! generator, and [`Refuter::refute_seeds`] the streams of its seeds. [`Refuter::diagnose`] tells how large
//! each flaw is, and where.
//!
//! No thread count, CPU level or feature changes a value or a witness. Positions and signs follow
//! the conventions of [`prs_core`]. The default feature `rayon` runs searches on all cores. With
//! `serde`, results are written and read in the JSON schema of the `prs` command.
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1`
//! beside it, the first build takes little more than half the time.

mod adders;
pub mod agenda;
mod autocorrelation;
mod blocks;
#[doc(hidden)]
pub mod clock;
pub mod decimal;
mod error;
mod family;
mod gf2;
mod measure;
mod measures;
mod parts;
#[doc(hidden)]
pub mod plain;
mod probe;
mod product;
pub mod refutation;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod schema;
mod search;
mod shifts;
mod tuples;
mod typical;
mod witness;
mod word;

pub use agenda::stage::Stage;
pub use autocorrelation::Shift;
#[doc(hidden)]
pub use blocks::Screen;
pub use error::Error;
pub use family::Family;
pub use family::code_correlation::CodeShift;
pub use family::complexity::Specification;
pub use family::cross_correlation::CrossWitness;
pub use family::distance::Distances;
pub use family::measure::FamilyMeasure;
pub use measure::Measure;
pub use measures::combined::combined;
pub use measures::correlation::correlation;
pub use measures::energy::energy;
pub use measures::expansion_complexity::{Annihilator, expansion_complexity};
pub use measures::linear_complexity::{Recurrence, linear_complexity};
pub use measures::maximum_order::{Fork, maximum_order_complexity};
pub use measures::normality::{MAX_PATTERN_LEN, PatternCount, normality};
pub use measures::normality_measure::normality_measure;
pub use measures::periodic_complexity::{PeriodicRecurrence, periodic_linear_complexity};
pub use measures::periodic_correlation::periodic_correlation;
pub use measures::sidelobe::peak_sidelobe;
pub use measures::symmetry::{Mirror, symmetry};
pub use measures::two_adic::{Approximation, two_adic_complexity};
pub use measures::well_distribution::well_distribution;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use num_traits::ToPrimitive;
pub use prs_core::parts::{Merged, Part, Share};
pub use prs_core::{self, Cancel, CpuLevel, Generator, Numbering, Omission, Sequence, Sign, View};
#[cfg(feature = "rand_core")]
pub use refutation::refute_generator;
pub use refutation::{
    Allowance, AnyWitness, FamilyFinding, FamilyRefutation, FamilyWitness, Layout, Place,
    Refutation, Refuter, Relation, Repeats, Searched, Testimony, Wave, WordOrder, Words,
    WordsError, refute,
};
pub use search::Search;
pub use search::budget::{Budget, Progress};
pub use search::evidence::Evidence;
pub use search::finding::Finding;
pub use search::outcome::{Interval, Measured, Outcome};
pub use search::schedule::Job;
pub use typical::Typical;
pub use witness::Witness;
