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
//! The free functions run until they have the exact value. A [`Search`] does the same within a [`Budget`],
//! reports progress and can be cancelled; cut short, it returns an [`Interval`]. "The paper" is Mérai,
//! Rivat and Sárközy, *The measures of pseudorandomness and the NIST tests* (2018,
//! [doi:10.1007/978-3-319-76620-1_12](https://doi.org/10.1007/978-3-319-76620-1_12)).
//!
//! # Map
//!
//! | module | has |
//! |---|---|
//! | [`sums`] | the measures that are a largest sum: W, C_k, Q_k, N_k, S and the autocorrelations |
//! | [`complexities`] | the linear, maximum-order, expansion and 2-adic complexities |
//! | [`families`] | the measures of several sequences: Φ_k, the family complexity, distances |
//! | [`searching`] | budgets, results, and measures by name; searches in parts |
//! | [`agenda`] | many measures of a whole family on one budget |
//! | [`refutation`] | proofs that a sequence or a generator is not random, and the size of each flaw |
//! | [`decimal`] | exact values as text |
//!
//! The items of the first four, and the main ones of [`refutation`], are also at the root of the crate.
//!
//! # Conventions
//!
//! - Positions count from 0, and bit 1 is +1, as in [`prs_core`]. N is the length.
//! - A value comes with a *witness* that attains it, and that anyone can evaluate again.
//! - L, the periodic L, the expansion complexity and the 2-adic complexity depend on which sign is bit 1.
//!   Most papers choose −1, so their values are those of the [negated](View::negated) sequence.
//! - No thread count, CPU level or feature changes a value or a witness.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` (default) | searches on all cores |
//! | `rand_core` | `refute_generator`; a [`Generator`] needs no feature |
//! | `serde` | results are written and read in the JSON schema of the `prs` command |
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1` beside
//! it, the first build takes little more than half the time.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod adders;
pub mod agenda;
mod autocorrelation;
mod blocks;
#[doc(hidden)]
pub mod clock;
pub mod complexities;
pub mod decimal;
mod error;
pub mod families;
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
pub mod searching;
mod shifts;
pub mod sums;
mod tuples;
mod typical;
mod witness;
mod word;

#[doc(hidden)]
pub use blocks::Screen;
pub use complexities::*;
pub use error::Error;
pub use families::*;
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
pub use searching::*;
pub use sums::*;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
