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
//! For every sequence a test gives p-values in [0, 1] or a [`Reason`] why it does not apply. The
//! constants are exact by default; [`Mode::Compatible`] gives the numbers of NIST's program sts
//! 2.1.2. [`paper`] has the statistics X₁, X₂ and X₃ of Mérai, Rivat and Sárközy.
//!
//! A [`Collection`] gives one verdict over several sources. A [`Deal`] splits the streams of one among
//! machines, and a [`Tally`] joins their results.
//!
//! No thread count, CPU level or feature changes a result. Bit 1 is +1, as everywhere in
//! [`prs_core`].
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` (default) | streams are tested on all cores |
//! | `rand_core` | `Battery::assess_generator` |
//! | `serde` | reports, assessments and their [shares](Battery::assess_part) can be saved |
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1`
//! beside it, the first build takes little more than half the time.

#![forbid(unsafe_code)]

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
