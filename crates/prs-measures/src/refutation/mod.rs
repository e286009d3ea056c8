//! Proofs that a sequence is not random, and the search for them.
//!
//! ```
//! use prs_measures::Sequence;
//! use prs_measures::refutation::{Hearing, Refuter};
//!
//! let sequence: Sequence = (0..4096).map(|n| n % 7 < 3).collect();
//! let refutation = Refuter::new().refute(&sequence)?;
//! let proof = refutation.proof().unwrap();
//! // Anyone can check it in linear time.
//! assert_eq!(&proof.witness().testify(&sequence)?, proof);
//! # Ok::<(), prs_measures::Error>(())
//! ```
//!
//! | job | entry | result |
//! |---|---|---|
//! | give one sum its proven p-value | [`AnyWitness::testify`] | [`Testimony`] |
//! | search one input | [`Refuter::refute`] | [`Refutation`] |
//! | search the output of any generator | [`Refuter::refute_output`] | [`Refutation`] |
//! | list the flaws with their sizes and places, or what is ruled out | [`Refuter::diagnose`] | [`Diagnosis`] |
//! | search between streams, or seeds | [`Refuter::refute_across`], [`Refuter::refute_seeds`] | [`FamilyRefutation`] |
//! | try saved witnesses on an input | [`Refuter::retry`] | [`Retrial`] |
//! | one answer for several inputs | [`Refuter::refute_each`] | [`Inquiry`] |
//!
//! # The proof
//!
//! For independent fair terms, one fixed sum is as large as it is with a chance of at most its *tail*.
//! Each witness has a *weight* from a prefix code, so the weights sum to at most 1. Let p = tail/weight.
//! One witness has p ≤ α with a chance of at most α·weight, so the chance that any has is at most α.
//! That holds however the witness was found, so the methods of [`search`] need no proof. [`proven`] has
//! the details.

mod across;
mod arithmetic;
mod chance;
mod conclude;
mod diagnosis;
mod hearing;
mod inquiry;
mod ladder;
mod method;
mod methods;
mod prefix;
mod proof;
#[doc = include_str!("proof.md")]
pub mod proven {}
mod refuter;
mod result;
mod ruling;
mod sample;
mod schedule;
#[doc = include_str!("search.md")]
pub mod search {}
mod sharpen;
mod sparse;
mod spectrum;
mod tally;

pub use self::across::{FamilyFinding, FamilyRefutation, FamilyWitness, Layout, Place};
pub use self::diagnosis::{Diagnosis, Flaw, Profile, RuledOut, Slice};
pub use self::hearing::{Hearing, Retrial};
pub use self::inquiry::Inquiry;
#[cfg(feature = "serde")]
pub(crate) use self::methods::method_names;
pub use self::proof::allowance::Allowance;
pub use self::proof::relation::Relation;
pub use self::proof::repeats::Repeats;
pub use self::proof::size::Size;
pub use self::proof::wave::Wave;
pub use self::proof::words::{WordOrder, Words, WordsError};
pub use self::proof::{AnyWitness, Testimony};
#[cfg(feature = "rand_core")]
pub use self::refuter::refute_generator;
pub(crate) use self::refuter::relations;
pub use self::refuter::{Refuter, refute};
pub use self::result::{Refutation, Searched};
pub use self::ruling::Ruling;
