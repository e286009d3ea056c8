//! Any generator, given as a closure.

use std::convert::Infallible;
use std::fmt::{self, Display};

use crate::{BitOrder, Omission, Sequence};

/// The bytes that are filled at a time. The terms must not depend on how many are asked for.
const FILLED_BYTES: usize = 512;

/// Appends the terms of one call of the closure.
type Step<'a> = Box<dyn FnMut(&mut Sequence) -> Result<(), GeneratorError> + 'a>;

/// The output of a generator as terms. It takes a closure, so it fits every crate and every version.
///
/// Each word or byte gives its lowest bit first, so bit 7 of a word in a finding is that of value 2⁷.
///
/// ```
/// use prs_core::Generator;
/// let mut counter = 4u32;
/// let mut generator = Generator::of_u32(|| { counter += 1; counter });
/// assert_eq!(generator.draw(4)?.to_string(), "+-+-");
/// // No bit is lost between two draws.
/// assert_eq!(generator.draw(31)?.to_string(), "-".repeat(29) + "++");
/// # Ok::<(), prs_core::GeneratorError>(())
/// ```
#[must_use]
pub struct Generator<'a> {
    step: Step<'a>,
    omission: Option<Omission>,
    /// What the closure has given of a word that the omission has yet to see whole.
    raw: Sequence,
    /// Terms that are not yet drawn.
    ready: Sequence,
}

/// What the error of a [`Generator`] that can fail prints as.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the generator has failed: {0}")]
pub struct GeneratorError(String);

impl<'a> Generator<'a> {
    /// From a closure such as `|| rng.next_u32()`.
    pub fn of_u32(mut next: impl FnMut() -> u32 + 'a) -> Self {
        Self::try_of_u32(move || Ok::<_, Infallible>(next()))
    }

    /// From a closure such as `|| rng.next_u64()`.
    pub fn of_u64(mut next: impl FnMut() -> u64 + 'a) -> Self {
        Self::try_of_u64(move || Ok::<_, Infallible>(next()))
    }

    /// From a closure such as `|bytes| rng.fill_bytes(bytes)`. It is given 512 zeros at a time.
    pub fn of_bytes(mut fill: impl FnMut(&mut [u8]) + 'a) -> Self {
        Self::try_of_bytes(move |bytes| {
            fill(bytes);
            Ok::<_, Infallible>(())
        })
    }

    /// [`of_u32`](Self::of_u32) for a source that can fail.
    pub fn try_of_u32<E: Display>(mut next: impl FnMut() -> Result<u32, E> + 'a) -> Self {
        Self::new(move |terms| next().map(|word| terms.push_word(word.into(), u32::BITS as usize)))
    }

    /// [`of_u64`](Self::of_u64) for a source that can fail.
    pub fn try_of_u64<E: Display>(mut next: impl FnMut() -> Result<u64, E> + 'a) -> Self {
        Self::new(move |terms| next().map(|word| terms.push_word(word, u64::BITS as usize)))
    }

    /// [`of_bytes`](Self::of_bytes) for a source that can fail.
    ///
    /// ```
    /// use std::io::Read;
    /// let mut device = &[0xA7u8; 600][..];
    /// let mut generator = prs_core::Generator::try_of_bytes(|bytes| device.read_exact(bytes));
    /// assert!(generator.draw(4096).is_ok() && generator.draw(1).is_err());
    /// ```
    pub fn try_of_bytes<E: Display>(mut fill: impl FnMut(&mut [u8]) -> Result<(), E> + 'a) -> Self {
        Self::new(move |terms| {
            let mut bytes = [0; FILLED_BYTES];
            fill(&mut bytes).map(|()| terms.push_bytes(&bytes, BitOrder::LsbFirst))
        })
    }

    fn new<E: Display>(mut step: impl FnMut(&mut Sequence) -> Result<(), E> + 'a) -> Self {
        let failure = |error: E| GeneratorError(error.to_string());
        Self {
            step: Box::new(move |terms| step(terms).map_err(failure)),
            omission: None,
            raw: Sequence::new(),
            ready: Sequence::new(),
        }
    }

    /// Leaves out bits that are known to be weak, in place of any earlier choice. Bit 0 is the lowest.
    ///
    /// ```
    /// use prs_core::{Generator, Omission};
    /// let mut upper = Generator::of_u64(|| 0b10_000).without(Omission::new(64, 0..3)?);
    /// assert_eq!(upper.draw(122)?.to_string(), ("-+".to_owned() + &"-".repeat(59)).repeat(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn without(self, omission: Omission) -> Self {
        Self {
            omission: Some(omission),
            ..self
        }
    }

    /// The bits that it leaves out.
    pub fn omission(&self) -> Option<Omission> {
        self.omission
    }

    /// The next `len` terms.
    ///
    /// # Errors
    /// That of the closure. The terms that came before it are kept for the next draw.
    pub fn draw(&mut self, len: usize) -> Result<Sequence, GeneratorError> {
        let missing = len.saturating_sub(self.ready.len());
        match self.omission {
            None => {
                while self.ready.len() < len {
                    (self.step)(&mut self.ready)?;
                }
            }
            Some(omission) => {
                let words = missing.div_ceil(omission.kept_bits());
                let raw_len = words.saturating_mul(omission.word_bits());
                while self.raw.len() < raw_len {
                    (self.step)(&mut self.raw)?;
                }
                self.ready
                    .append(&omission.apply(&take(&mut self.raw, raw_len)));
            }
        }
        Ok(take(&mut self.ready, len))
    }
}

/// Removes the first `len` terms, which are there.
fn take(terms: &mut Sequence, len: usize) -> Sequence {
    let rest = terms.view().part(len, terms.len() - len).to_sequence();
    terms.truncate(len);
    std::mem::replace(terms, rest)
}

impl fmt::Debug for Generator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("omission", &self.omission)
            .finish_non_exhaustive()
    }
}
