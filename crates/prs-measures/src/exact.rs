//! Each measure as a function that runs until it has the exact value.

use num_rational::BigRational;
use prs_core::View;

use crate::{Annihilator, Error, Measured, Mirror, PatternCount, Recurrence, Search, Witness};

/// The well-distribution measure W = max |Σ_{j<t} e(a + j·b)| over all progressions.
///
/// Time about N²/(256·W), so N^1.5 for random terms. Memory: a few bits a term.
///
/// ```
/// use prs_measures::{Sequence, well_distribution};
/// let found = well_distribution(&"+-+-+-+".parse::<Sequence>()?)?;
/// assert_eq!((found.value, found.witness.step()), (4, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn well_distribution<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Witness>, Error> {
    Ok(Search::new().well_distribution(sequence)?.finished())
}

/// The correlation measure C_k = max |Σ_{n<M} e(n + d₁)⋯e(n + d_k)| over 0 ≤ d₁ < … < d_k ≤ N − M.
///
/// Time about C(N, k)/256, which is out of reach for most k > 2: see [`Search`] for budgets.
/// Memory: a few bits a term and thread.
///
/// ```
/// use prs_measures::{Sequence, correlation};
/// let found = correlation(&"+--++--++--+".parse::<Sequence>()?, 2)?;
/// assert_eq!((found.value, found.witness.lags()), (10, &[0, 2][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::ZeroOrder`] or [`Error::OrderExceedsLength`].
pub fn correlation<'a>(
    sequence: impl Into<View<'a>>,
    order: usize,
) -> Result<Measured<Witness>, Error> {
    Ok(Search::new().correlation(sequence, order)?.finished())
}

/// The combined measure Q_k = max |Σ_{j<t} e(a + j·b + d₁)⋯e(a + j·b + d_k)|. Q₁ is W.
///
/// Time: that of [`correlation`] for each step b below N/Q_k. Memory as there.
///
/// # Errors
/// As [`correlation`].
pub fn combined<'a>(
    sequence: impl Into<View<'a>>,
    order: usize,
) -> Result<Measured<Witness>, Error> {
    Ok(Search::new().combined(sequence, order)?.finished())
}

/// The normality measure N_k = max |#{n < M : X stands at n} − M/2^k| over all patterns X of k
/// terms and 0 < M ≤ N + 1 − k.
///
/// Time about N. Memory for each thread: 2^k/4 bytes, or a hash map of the patterns that occur.
///
/// ```
/// use prs_measures::{Sequence, normality};
/// let found = normality(&"100000111100".parse::<Sequence>()?, 2)?;
/// assert_eq!(found.value.to_string(), "11/4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`correlation`], and [`Error::PatternTooLong`].
pub fn normality<'a>(
    sequence: impl Into<View<'a>>,
    order: usize,
) -> Result<Measured<PatternCount, BigRational>, Error> {
    Search::new().normality(sequence, order)
}

/// The symmetry measure S = max |Σ_{j<⌊(b−a)/2⌋} e(a + j)·e(b − j)| over a < b.
///
/// Time about N²/512. Memory: a few bits a term.
///
/// # Errors
/// [`Error::Empty`], or [`Error::OrderExceedsLength`] for a single term.
pub fn symmetry<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Mirror>, Error> {
    Ok(Search::new().symmetry(sequence)?.finished())
}

/// The linear complexity L: the length of the shortest linear recurrence of the bits over F₂.
/// It is 0 for all zeros and N for 0…01.
///
/// Time about (N/64)^1.59. Memory: some 20 bits a term. [`Recurrence`] has an example.
///
/// # Errors
/// [`Error::Empty`].
pub fn linear_complexity<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Recurrence>, Error> {
    Ok(Search::new().linear_complexity(sequence)?.finished())
}

/// The expansion complexity: the least total degree of an h ≠ 0 over F₂ with h(x, G(x)) ≡ 0 mod x^N,
/// where G is the generating function of the bits. It is 0 for all zeros.
///
/// For a result D, time about D·N²/512 at most and memory 3·D·N bits. Random terms have D ≈ √(2N).
///
/// ```
/// use prs_measures::{Sequence, expansion_complexity};
/// let thue_morse: Sequence = (0..10_000u32).map(|n| n.count_ones() % 2 == 1).collect();
/// assert_eq!(expansion_complexity(&thue_morse)?.value, 5);
/// # Ok::<(), prs_measures::Error>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn expansion_complexity<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<Annihilator>, Error> {
    Ok(Search::new().expansion_complexity(sequence)?.finished())
}
