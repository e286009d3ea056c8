//! Rewritings of a few first terms that make both excursion tests fail.
//!
//! Rewriting the first n terms moves W, C_k and Q_k by at most 2n for every k, as a product changes
//! only if its first factor is among them. Here n is of the order √N, which is that of the measures
//! themselves. So no bound on the measures can force a pass of RandomExcursions or of its variant.
//!
//! ```
//! use prs_nist::{Parameters, Sequence, Test, rewriting};
//! let sequence: Sequence = (0..100_000u64).map(|n| n.pow(3) % 100_043 < 50_022).collect();
//! let rewritten = rewriting::fail_excursions(&sequence)?;
//! assert_eq!(rewritten.prefix_len, 4686);
//! for test in [Test::RandomExcursions, Test::RandomExcursionsVariant] {
//!     assert!(test.run(&rewritten.sequence, &Parameters::new())?.p_values().any(|p| p < 0.01));
//! }
//! # Ok::<(), prs_nist::Error>(())
//! ```
//!
//! [`with_cycles`] leaves just J cycles, as the rest cannot fall by more than C₁. None visits −1, so χ² = J
//! there. The last two columns are p-values:
//!
//! | x mod 1000003 | W | C₂ | J | RandomExcursions | the variant |
//! |---|---|---|---|---|---|
//! | as it is, at +1 | 1205 | 2753 | 3500 | 0.18 | 0.36 |
//! | `with_pairs` for m = 500, which changes 511 terms | 1205 | 2753 | 3904 | 2.8·10⁻⁵ | 1.3·10⁻⁵ |
//! | `with_cycles` for J = 500, at −1 | 1978 | 3034 | 500 | 8.0·10⁻¹⁰⁶ | 2.6·10⁻⁵⁶ |

use prs_core::{Sequence, View};

use crate::error::check_range;
use crate::passes::cycles::{CYCLE_REACH, VISIT_REACH, states};
use crate::plan::require_len;
use crate::suite::{random_excursions, random_excursions_variant};
use crate::{Error, Parameters, Test};

/// The level at which the tests are made to fail.
const ALPHA: f64 = 0.01;

/// The tests apply from this many cycles on, and from √N/200.
const LEAST_CYCLES: usize = 500;

/// For at most this many values of a, times √(N + 1), and 2 more, one of the tests passes.
const PASSING_PER_ROOT: f64 = 7.4;

/// A sequence whose first terms are rewritten.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewritten {
    /// All its N terms.
    pub sequence: Sequence,
    /// The number n of terms that are rewritten. No W, C_k or Q_k has moved by more than 2n.
    pub prefix_len: usize,
}

/// Makes both excursion tests fail at the state +1 and the level 0.01, whatever the sequence.
///
/// This is [`with_pairs`] for m = max(500, ⌈7.4·√(N + 1)⌉ + 2). The [module](self) has an example.
///
/// Some a serves. The later walk and the number J of cycles do not depend on a, and m ≤ J ≤ (N + 1)/2, so
/// both tests apply. Raising a by 1 adds a visit, so the variant passes on an interval of a at most
/// 2·2.576·√(2J) long. It moves a cycle from no visit to one, so χ² is a quadratic 6a²/J + … that is never
/// negative, and is below 15.087 on an interval at most 2·√(15.087·J/6) long. The two hold fewer than m + 1
/// whole numbers. ∎
///
/// # Errors
/// Fewer than 1000 terms.
#[expect(clippy::missing_panics_doc, reason = "the proof rules it out")]
pub fn fail_excursions<'a>(sequence: impl Into<View<'a>>) -> Result<Rewritten, Error> {
    let sequence = sequence.into();
    let root = ((sequence.len() + 1) as f64).sqrt();
    let passing = (PASSING_PER_ROOT * root).ceil() as usize + 2;
    let rewritten = with_pairs(sequence, passing.max(LEAST_CYCLES))?;
    Ok(rewritten.expect("more values of a are tried than can pass"))
}

/// Rewrites the first 2m terms as (+−)^a (−+)^(m−a), with the least a for which both excursion tests apply,
/// and fail at the state +1 and the level 0.01.
///
/// `None` if there is no such a. Time N.
///
/// ```
/// use prs_nist::{Sequence, rewriting};
/// let alternating: Sequence = (0..2000).map(|n| n % 2 == 0).collect();
/// assert!(rewriting::with_pairs(&alternating, 10)?.is_none());
/// # Ok::<(), prs_nist::Error>(())
/// ```
///
/// # Errors
/// No pair, or fewer than 2m terms.
pub fn with_pairs<'a>(
    sequence: impl Into<View<'a>>,
    pairs: usize,
) -> Result<Option<Rewritten>, Error> {
    let sequence = sequence.into();
    check_range("number of pairs", pairs, 1..=usize::MAX / 2)?;
    let with_rising = |rising: usize| {
        rewritten(sequence, 2 * pairs, |index| {
            let is_first_of_pair = index % 2 == 0;
            is_first_of_pair == (index / 2 < rising)
        })
    };

    let all_falling = with_rising(0)?.sequence;
    let classes = counts_at_one(Test::RandomExcursions, CYCLE_REACH, &all_falling)?;
    let totals = counts_at_one(Test::RandomExcursionsVariant, VISIT_REACH, &all_falling)?;
    let (Some(classes), Some(&[visits, cycles])) = (classes, totals.as_deref()) else {
        return Ok(None);
    };
    let of_cycles = random_excursions::classes(1);
    let fails_both = |&rising: &usize| {
        let rising = rising as u64;
        let mut classes = classes.clone();
        classes[0] -= rising;
        classes[1] += rising;
        let variant = random_excursions_variant::statistic(visits + rising, cycles, 1);
        variant.p_value < ALPHA && of_cycles.statistic(classes).p_value < ALPHA
    };
    (0..=pairs).find(fails_both).map(with_rising).transpose()
}

/// Rewrites the first 2J − 1 + C₁ terms as (+−)^(J−1) and then C₁ + 1 times +. Time N.
///
/// The rest cannot fall by more than C₁, so the walk has just J cycles, and none visits −1. At that
/// state RandomExcursions has χ² = J, and its variant −√(J/2). With fewer than max(500, √N/200) cycles,
/// neither test applies.
///
/// ```
/// use prs_nist::{Sequence, rewriting};
/// let sequence: Sequence = "0101010101".parse()?;
/// assert_eq!(rewriting::with_cycles(&sequence, 3)?.sequence, "1010110101".parse::<Sequence>()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// No cycle, or fewer terms than are to be rewritten.
pub fn with_cycles<'a>(sequence: impl Into<View<'a>>, cycles: usize) -> Result<Rewritten, Error> {
    let sequence = sequence.into();
    check_range("number of cycles", cycles, 1..=usize::MAX / 2)?;
    let walk = sequence.extremes();
    let greatest_fall = (walk.max - walk.min) as usize;
    let in_pairs = 2 * (cycles - 1);
    let prefix_len = in_pairs.saturating_add(greatest_fall + 1);
    rewritten(sequence, prefix_len, |index| {
        index >= in_pairs || index % 2 == 0
    })
}

fn rewritten(
    sequence: View<'_>,
    prefix_len: usize,
    is_plus: impl Fn(usize) -> bool,
) -> Result<Rewritten, Error> {
    require_len(sequence.len(), prefix_len)?;
    let mut terms: Sequence = (0..prefix_len).map(is_plus).collect();
    terms.append(sequence.slice(prefix_len..).expect("the length is checked"));
    Ok(Rewritten {
        sequence: terms,
        prefix_len,
    })
}

/// The counts of `test` at the state +1. `None` if it does not apply.
fn counts_at_one(test: Test, reach: i64, sequence: &Sequence) -> Result<Option<Vec<u64>>, Error> {
    let outcome = test.run(sequence, &Parameters::new())?;
    let mut by_state = states(reach).zip(outcome.statistics());
    let at_one = by_state.find(|&(state, _)| state == 1);
    Ok(at_one.map(|(_, statistic)| statistic.counts.clone()))
}
