//! Packed ±1 sequences, borrowed views, and bit files.
//!
//! ```
//! use prs_core::{Sequence, Sign};
//!
//! let sequence: Sequence = "++-+---+".parse()?;
//! assert_eq!(sequence[2], Sign::Minus);
//! assert_eq!(sequence.slice(1..6)?.sum(), -1);
//! assert_eq!(format!("{:b}", -sequence), "00101110");
//! # Ok::<(), prs_core::Error>(())
//! ```
//!
//! This is the base of the `prs` crates, which measure and test the pseudorandomness of such sequences.
//! "The paper" is Mérai, Rivat and Sárközy, *The measures of pseudorandomness and the NIST tests* (2018,
//! [doi:10.1007/978-3-319-76620-1_12](https://doi.org/10.1007/978-3-319-76620-1_12)).
//!
//! # Map
//!
//! | to | use |
//! |---|---|
//! | hold terms | [`Sequence`], from text, [bytes](Sequence::from_bytes), [signs](Sequence::from_signs) or any iterator; [`Sign`] |
//! | borrow, cut and sum them | [`View`], with [`Iter`], [`Blocks`] and [`Extremes`] |
//! | read and write files | [`io`] |
//! | take the output of a generator | [`Generator`]; [`Omission`] leaves bits out, and [`Numbering`] names them |
//! | steer long work | [`Cancel`], [`CpuLevel`], and [`parts`] for several machines |
//! | draw sequences in property tests | `strategy`, with the feature `proptest` |
//!
//! # Conventions
//!
//! These hold in every `prs` crate.
//!
//! - Positions count from 0: the paper's e₁ is `sequence[0]`.
//! - Bit 1 and `true` are +1. Bit 0 and `false` are −1.
//! - In a `u64` word the first term is the lowest bit. For bytes the caller names a [`BitOrder`]; files
//!   default to the highest bit first, as NIST's do. So `Sequence::random` and a packed file of the same
//!   generator differ, unless the file is read with [`BitOrder::LsbFirst`].
//! - A function that reads a sequence takes `impl Into<View>`: pass `&sequence` or a [`View`].
//! - Costs are in terms of the length N. A [`Sequence`] takes one bit of memory a term.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `gzip` | the reading of gzip files |
//! | `rand_core` | `Sequence::random` and `Sequence::fill`; a [`Generator`] needs no feature |
//! | `rayon` | threads for the other `prs` crates, which switch it on by default |
//! | `serde` | `Serialize` and `Deserialize` for [`Sequence`] and the [`parts`] |
//! | `proptest` | the `strategy` module, and `Arbitrary` for [`Sequence`] |

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod cancel;
mod convert;
mod cpu;
mod definitions;
mod dispatch;
mod error;
mod fingerprint;
mod generator;
#[doc(hidden)]
pub mod internal;
pub mod io;
mod iter;
mod memory;
mod numbering;
mod omission;
pub mod parts;
#[cfg(feature = "rand_core")]
mod random;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod schema;
mod sequence;
#[cfg(feature = "serde")]
mod serialize;
mod sign;
mod sliced;
mod sorting;
#[cfg(feature = "proptest")]
pub mod strategy;
mod threads;
mod unsliced;
mod view;
mod walk;

pub use cancel::Cancel;
pub use convert::BitOrder;
pub use cpu::CpuLevel;
pub use error::Error;
pub use generator::{Generator, GeneratorError};
pub use iter::{Blocks, IntoIter, Iter};
pub use numbering::Numbering;
pub use omission::Omission;
pub use sequence::Sequence;
pub use sign::Sign;
pub use view::View;
pub use walk::Extremes;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
