//! Legendre, inverse, elliptic-curve and other sequences at any size, and the algebra of their hypotheses.
//!
//! ```
//! use prs_constructions::{Answer, Construction, Polynomial, Prime};
//!
//! let f: Polynomial = "x^31 + 1".parse()?;
//! let p = Prime::new(100_003)?;
//! assert_eq!((f.is_squarefree(&p), p.has_primitive_root_two()), (Answer::Yes, Answer::Yes));
//! let legendre = Construction::legendre(f, p)?;
//! assert_eq!(legendre.sequence()?.len(), 100_003);
//! assert_eq!(legendre.window(0, 16)?.to_string(), "+--+---++-++++-+");
//!
//! // Any window of any size of prime, through the same functions.
//! let huge = Construction::inverse("x^3 + x".parse()?, "2^521 - 1".parse()?)?;
//! assert_eq!(huge.window(u128::MAX, 100)?.len(), 100);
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
//! | build the paper's sequences | [`Construction::legendre`], [`inverse`](Construction::inverse), [`elliptic`](Construction::elliptic), [`thue_morse`](Construction::thue_morse), [`rudin_shapiro`](Construction::rudin_shapiro); [`PaperFamily`] |
//! | build those of the literature | [`lfsr`](Construction::lfsr), [`liouville`](Construction::liouville), [`sidelnikov`](Construction::sidelnikov), [`two_prime`](Construction::two_prime), [`discrete_log`](Construction::discrete_log), [`additive`](Construction::additive), [`hall`](Construction::hall), [`fermat_quotient`](Construction::fermat_quotient), [`periodic`](Construction::periodic) |
//! | build your own | [`Construction::from_fn`], [`from_terms`](Construction::from_terms), and the trait [`Rule`] |
//! | give parameters, and ask about them | [`Prime`], [`Polynomial`], [`Curve`], [`Point`], [`CurveFunction`]; the replies are an [`Answer`] or an [`Order`] |
//! | name one by text, also for a family or any prime | [`Recipe`], [`Letters`] |
//!
//! # Conventions
//!
//! - A [`Construction`] is indexed by the n of its formula, so the paper's sequences begin at n = 1.
//!   Positions in a [`Sequence`] count from 0, as in [`prs_core`].
//! - k is a degree, and p a prime.
//! - A question of algebra gets yes, no, or unknown with a reason. A yes or a no is a proof.
//! - No thread count, CPU level or feature changes a result.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` (default) | terms are generated on all cores |
//! | `serde` | a [`Recipe`] can be stored |
//!
//! Unoptimised, the kernels are very slow. For tests and debug builds, set `opt-level = 2` under
//! `[profile.dev.package."*"]` in your `Cargo.toml`. With `debug = false` and `codegen-units = 1` beside
//! it, the first build takes little more than half the time.

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod answer;
mod construction;
mod curve;
mod error;
mod factoring;
mod field;
mod function;
mod generate;
mod paper;
#[doc(hidden)]
pub mod plain;
mod polynomial;
mod prime;
mod quotient;
mod recipe;
mod ring;
mod roots;
mod seeded;
mod sequences;
mod text;
#[cfg(test)]
mod twins;
mod values;

pub use answer::{Answer, Doubt, Order};
pub use construction::Construction;
#[doc(hidden)]
pub use curve::order::hasse_interval;
pub use curve::{Curve, Point};
pub use error::Error;
pub use function::CurveFunction;
pub use num_bigint::{BigInt, BigUint};
pub use paper::PaperFamily;
pub use polynomial::Polynomial;
pub use prime::{Prime, PrimeSearch, primality};
pub use prs_core::{self, Cancel, CpuLevel, Sequence, Sign, View};
pub use recipe::{Letters, Recipe, RecipeError};
pub use sequences::Definition;
pub use sequences::own::{OwnRule, Rule};
pub use text::{ParseError, ParseErrorKind, parse_integer};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
