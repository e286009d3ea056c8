//! [`proptest`] strategies for sequences. Each shrinks towards short and constant.
//!
//! ```
//! use proptest::prelude::*;
//! use prs_core::strategy;
//!
//! proptest!(strategy::seeded(64), |(sequence in strategy::mixed(0..500))| {
//!     prop_assert_eq!(sequence.reversed().sum(), sequence.sum());
//! });
//! ```
//!
//! All but [`periodic`] and [`nearly_periodic`] may shrink to any shorter sequence that their lengths
//! allow, also to one that is drawn anew: a rare counterexample seldom stays one when a term is taken out.

mod plant;
mod shrink;

use proptest::collection::{SizeRange, vec};
use proptest::prelude::{Arbitrary, BoxedStrategy, Strategy, any};
use proptest::prop_oneof;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use self::plant::Plant;
use self::shrink::shrinking_freely;
use crate::Sequence;

/// By itself proptest takes only four steps for each case.
const MAX_SHRINK_STEPS: u32 = 1 << 20;

const REJECTIONS_FOR_CASE: u32 = 9;

/// A configuration that tries the same `cases` on every run, shrinks a counterexample to the end, and
/// writes no files.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        max_shrink_iters: MAX_SHRINK_STEPS,
        ..Config::default()
    }
}

/// A [`seeded`] configuration under which a test fails once more than nine in ten cases are rejected. By
/// itself proptest allows 1024 rejections, however few cases are asked for.
///
/// ```should_panic
/// use proptest::prelude::*;
/// use prs_core::strategy;
///
/// proptest!(strategy::demanding(8), |(sequence in strategy::uniform(1..100))| {
///     prop_assume!(sequence.len() < 3);
/// });
/// ```
pub fn demanding(cases: u32) -> Config {
    Config {
        max_global_rejects: cases.saturating_mul(REJECTIONS_FOR_CASE),
        ..seeded(cases)
    }
}

/// Independent fair terms.
pub fn uniform(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    let len = len.into();
    let drawn = vec(any::<bool>(), len.clone()).prop_map(Sequence::from_iter);
    shrinking_freely(drawn.boxed(), &len)
}

/// Independent terms that are +1 with a probability drawn for each sequence.
pub fn biased(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    let len = len.into();
    let drawn = (any::<u8>(), vec(any::<u8>(), len.clone()))
        .prop_map(|(threshold, draws)| draws.into_iter().map(|draw| draw < threshold).collect());
    shrinking_freely(drawn.boxed(), &len)
}

/// Fair terms, but for one large sum.
///
/// Along a progression with a step up to 3, the terms or their products at a lag up to 4 are all equal. That
/// sets the measures apart, as fair terms seldom do.
pub fn planted(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    let len = len.into();
    let drawn = (uniform(len.clone()), any::<u32>())
        .prop_map(|(fair, number)| Plant::of(number).in_terms(&fair));
    shrinking_freely(drawn.boxed(), &len)
}

/// A pattern of 1 to 24 terms, repeated.
pub fn periodic(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    (
        vec(any::<bool>(), 1..=24),
        vec(proptest::strategy::Just(()), len),
    )
        .prop_map(|(pattern, terms)| pattern.into_iter().cycle().take(terms.len()).collect())
        .boxed()
}

/// A periodic sequence with one to three terms flipped.
pub fn nearly_periodic(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    (periodic(len), vec(any::<Index>(), 1..=3))
        .prop_map(|(sequence, flips)| {
            let flipped =
                |index: usize| flips.iter().any(|flip| flip.index(sequence.len()) == index);
            sequence
                .iter()
                .enumerate()
                .map(|(index, sign)| sign.is_plus() != flipped(index))
                .collect()
        })
        .boxed()
}

/// Uniform, biased, periodic and nearly periodic sequences.
pub fn mixed(len: impl Into<SizeRange>) -> BoxedStrategy<Sequence> {
    let len = len.into();
    let drawn = prop_oneof![
        3 => uniform(len.clone()),
        1 => biased(len.clone()),
        1 => periodic(len.clone()),
        1 => nearly_periodic(len.clone()),
    ];
    shrinking_freely(drawn.boxed(), &len)
}

/// [`mixed`] sequences of up to 300 terms.
impl Arbitrary for Sequence {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        mixed(0..=300)
    }
}
