//! The 15 statistical tests of NIST SP 800-22 rev 1a, and one verdict over all of them.
//!
//! ```
//! use prs_nist::{Assessment, Battery, Parameters, Sequence, Test};
//!
//! // One test, on the standard's example.
//! let example: Sequence = "1011010101".parse()?;
//! let outcome = Test::Frequency.run(&example, &Parameters::new())?;
//! assert_eq!(format!("{:.6}", outcome.statistics()[0].p_value), "0.527089");
//!
//! // The battery is planned once, and run on any number of sequences.
//! let battery = Battery::new(100_000, &Parameters::new())?;
//! let mut assessment = Assessment::new(&battery);
//! let periodic: Sequence = (0..100_000).map(|n| n % 4 < 2).collect();
//! assessment.add(&battery.run(&periodic)?)?;
//! assert!(assessment.verdict().is_failure());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! "The paper" is Mérai, Rivat and Sárközy, *The measures of pseudorandomness and the NIST tests* (2018,
//! [doi:10.1007/978-3-319-76620-1_12](https://doi.org/10.1007/978-3-319-76620-1_12)).
//!
//! # Map
//!
//! | to | use |
//! |---|---|
//! | run one test | [`Test`] with [`Parameters`]; its [`Outcome`] has each [`Statistic`] |
//! | run all on a sequence | [`Battery`], which gives a [`Report`] |
//! | judge many sequences, a file or a generator | [`Battery::assess_all`], [`assess`](Battery::assess) if they can fail, [`assess_reader`](Battery::assess_reader), [`assess_output`](Battery::assess_output); an [`Assessment`] has the [`Verdict`] |
//! | tell which streams fail | [`Battery::tally`], and [`Tally::failing`] |
//! | judge several sources, or split one among machines | [`Collection`]; [`Deal`] and [`Tally`] |
//! | compute the paper's X₁, X₂ and X₃ exactly | [`paper`] |
//! | compute a tail probability | [`special`] |
//! | see why no measure bounds the excursion tests | [`rewriting`] |
//!
//! # Conventions
//!
//! - For every sequence a test gives p-values in [0, 1], or a [`Reason`] why it does not apply.
//! - The constants are exact by default. [`Mode::Compatible`] gives the numbers of NIST's program sts
//!   2.1.2.
//! - Bit 1 is +1, as in [`prs_core`]. Streams count from 0.
//! - No thread count, CPU level or feature changes a result.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` (default) | streams are tested on all cores |
//! | `rand_core` | `Battery::assess_generator` |
//! | `serde` | reports, assessments and their [shares](Battery::assess_part) can be saved |
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1` beside
//! it, the first build takes little more than half the time.

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod assessment;
mod battery;
mod collection;
mod error;
mod known_tails;
mod outcome;
pub mod paper;
mod parameters;
mod parts;
mod passes;
#[doc(hidden)]
pub mod plain;
mod plan;
mod report;
pub mod rewriting;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod schema;
mod shown;
pub mod special;
mod streams;
mod suite;
mod test;
mod transform;

pub use assessment::{Assessment, Caveat, Row, Verdict};
pub use battery::Battery;
pub use collection::Collection;
pub use error::{Error, ReaderError};
pub use num_rational::BigRational;
pub use outcome::{Advisory, Computed, Outcome, Reason, Statistic};
pub use parameters::{Mode, Parameters};
pub use parts::deal::Deal;
pub use parts::tally::Tally;
pub use parts::timeline::{Balance, Failing};
pub use prs_core::parts::{Merged, Part, Share};
pub use prs_core::{self, CpuLevel, Sequence, Sign, View};
pub use report::Report;
pub use shown::ShownPValue;
pub use suite::non_overlapping_template::aperiodic_templates;
pub use test::Test;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
