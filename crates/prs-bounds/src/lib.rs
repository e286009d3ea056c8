//! The theorems that link the measures of pseudorandomness to the NIST tests: evaluated from numbers,
//! checked against sequences, and turned into certificates for constructions.
//!
//! ```
//! use prs_bounds::{Claim, Construction, Facts, Measure, Prime, Theorem, Verdict};
//!
//! // Check: compute both sides of each theorem.
//! let f = "x^31 + 1".parse()?;
//! let legendre = Construction::legendre(f, Prime::new(100_003)?)?;
//! let report = prs_bounds::check_construction(&legendre)?;
//! let weil = report.get(Theorem::WeilW).unwrap();
//! assert_eq!(weil.verdict, Verdict::Holds);
//! assert_eq!(weil.lhs, Some(379.into()));
//!
//! // Decide an inequality of your own.
//! let claim: Claim = "C2 <= 4*sqrt(p)".parse()?;
//! assert_eq!(claim.check_construction(&legendre)?.verdict, Verdict::Violated);
//!
//! // Evaluate: what does Theorem 1 allow if W = 100 at N = 10⁶?
//! let facts = Facts::new(1_000_000).measure(Measure::WellDistribution, 100);
//! assert_eq!(facts.bound(Theorem::One)?.value, Some(200.into()));
//!
//! // Certify: proven bounds, with nothing generated.
//! let huge = Construction::legendre("x^3 + x".parse()?, "2^127 - 1".parse()?)?;
//! let certificate = prs_bounds::certify(&huge)?;
//! assert!(certificate.get(Theorem::Frequency).unwrap().forces_pass(0.01));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This crate is enough for the whole job. It re-exports [`prs_core`], [`prs_measures`],
//! [`prs_constructions`] and [`prs_nist`], and the types that its own signatures name. "The paper" is
//! Mérai, Rivat and Sárközy, *The measures of pseudorandomness and the NIST tests* (2018,
//! [doi:10.1007/978-3-319-76620-1_12](https://doi.org/10.1007/978-3-319-76620-1_12)).
//!
//! # Map
//!
//! | to | use |
//! |---|---|
//! | read a theorem, with its proof | [`theorems`]; [`Theorem`] names them |
//! | check theorems on a sequence | [`check`], [`check_construction`], [`Checker`]; a [`Report`] has a [`Check`] for each |
//! | evaluate a bound from numbers | [`Facts`], [`least_useful_prime`] |
//! | prove bounds with nothing generated | [`certify`]; a [`Certificate`] has a [`Bound`] for each |
//! | do the same for a family | [`check_family`], [`certify_family`], [`certify_all_irreducible`] |
//! | decide an inequality of your own, or find its least counterexample | [`claim`] |
//! | try a construction of your own | [`Construction::from_fn`] |
//! | write property tests | `strategy`, with the feature `proptest` |
//! | measure at many primes or lengths | [`sweep`] |
//! | run theorems, NIST tests and a search for a refutation at once | [`Audit`] |
//! | recompute the paper's tables | [`paper`] |
//! | store results, or read those of the `prs` command | [`json`] |
//!
//! # Conventions
//!
//! - A [`Verdict`] is a proof. Both sides are held as [`Enclosure`]s of rationals, and `holds` needs the
//!   worst ends to agree.
//! - A [`Bound`] also says what it is worth: the least p-value that it guarantees, and whether it is
//!   *vacuous*, which means that every sequence meets it.
//! - N is the length, and log the natural logarithm. Positions count from 0, and bit 1 is +1, as in
//!   [`prs_core`].
//! - No thread count, CPU level or feature changes a result.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` (default) | all cores |
//! | `proptest` | the `strategy` module, the methods `require` and proptest itself, for property tests of your own |
//! | `rand_core` | for the generators of that crate, `prs_measures::refute_generator` and `Battery::assess_generator` |
//! | `serde` | sequences and results can be saved, in the JSON schema of the `prs` command |
//! | `gzip` | that feature of [`prs_core`] |
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1` beside
//! it, the first build takes little more than half the time.

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod audit;
mod bound;
mod certificate;
mod checker;
pub mod claim;
mod draft;
mod enclosure;
mod error;
mod examined;
mod facts;
mod family;
mod formula;
mod hypothesis;
#[doc(hidden)]
pub mod internal;
#[doc = include_str!("json.md")]
pub mod json {}
mod kind;
pub mod paper;
mod relation;
mod report;
mod running;
mod sample;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod schema;
mod setting;
mod signs;
mod sizes;
#[cfg(feature = "proptest")]
pub mod strategy;
pub mod sweep;
mod theorem;
pub mod theorems;
mod threshold;
mod windows;

pub use audit::{Audit, Audited, Phase};
pub use bound::{Bound, Check, Verdict};
pub use certificate::{Certificate, Outlook, certify, certify_from, certify_window, certify_with};
pub use checker::{Checker, check, check_construction};
pub use claim::{Claim, Decision, Survey};
pub use enclosure::{ArithmeticError, Enclosure};
pub use error::Error;
pub use facts::Facts;
pub use family::{
    FamilyCertificate, FamilyReport, certify_all_irreducible, certify_family, check_family,
};
pub use formula::{FormulaError, FormulaErrorKind};
pub use hypothesis::{Hypothesis, Status};
pub use kind::ConstructionKind;
#[cfg(feature = "proptest")]
pub use proptest;
pub use prs_constructions::{
    self, BigInt, BigUint, Construction, Curve, CurveFunction, Doubt, Point, Polynomial, Prime,
    Recipe, Rule,
};
pub use prs_core::parts::{Merged, Part, Share};
pub use prs_core::{self, Generator, Omission, Sequence, Sign, View};
pub use prs_measures::{self, BigRational, Budget, Finding, Measure, Search, ToPrimitive};
pub use prs_nist::{self, Test, rewriting};
pub use relation::Relation;
pub use report::Report;
pub use sizes::Sizes;
pub use theorem::Theorem;
pub use threshold::{least_useful_prime, least_useful_prime_for};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
