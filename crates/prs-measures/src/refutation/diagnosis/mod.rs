//! What follows a search: which flaws there are, how large and where, and what is ruled out.
//!
//! A flaw is followed over the whole input ([`extent`]) and then set aside, by flipping terms of a copy
//! at random until its sum is fair ([`repair`]). The search goes on in that copy ([`rounds`]). Whatever
//! it finds there is evaluated on the input itself, so each flaw that is listed has its own proof.
//! Only which of them count as one ([`kinship`]) is a judgement.

mod extent;
mod flaw;
mod kinship;
mod profile;
mod repair;
mod result;
mod rounds;

use prs_core::{Generator, Sequence, View};

pub use self::flaw::Flaw;
pub use self::profile::{Profile, Slice};
pub use self::result::{Diagnosis, RuledOut};
use super::Refuter;
use crate::Error;

impl Refuter {
    /// Let a [`Diagnosis`] tolerate flaws that move the chance of their event by at most `tolerance`. So
    /// 0.01 allows a bit that is 1 with a chance from 49% to 51%, and a correlation of 0.02.
    ///
    /// # Errors
    /// [`Error::BadTolerance`] unless 0 < `tolerance` < ½.
    pub fn tolerance(self, tolerance: f64) -> Result<Self, Error> {
        if tolerance > 0.0 && tolerance < 0.5 {
            let tolerance = Some(tolerance);
            Ok(Self { tolerance, ..self })
        } else {
            Err(Error::BadTolerance)
        }
    }

    /// Let a [`Diagnosis`] seek further flaws with all that is left of the budget, and not for a second
    /// or two. It does so anyway while all flaws are within its tolerance.
    pub fn thorough(self) -> Self {
        Self {
            is_thorough: true,
            ..self
        }
    }

    /// [Searches](Self::refute), and goes on past a proof: it lists the distinct flaws, each with its size
    /// and its place. Without a proof it tells which bias and correlation are ruled out.
    ///
    /// ```
    /// use prs_measures::{Budget, Refuter, Sequence};
    /// use rand_chacha::{ChaCha8Rng, rand_core::{Rng, SeedableRng}};
    ///
    /// // Bit 5 is 1 too often, and bit 20 now and then copies bit 11.
    /// let mut rng = ChaCha8Rng::seed_from_u64(1);
    /// let mut word = || {
    ///     let mut word = rng.next_u64();
    ///     if rng.next_u32() % 10 == 0 { word |= 1 << 5; }
    ///     if rng.next_u32() % 20 == 0 { word ^= (word >> 11 ^ word >> 20) % 2 << 20; }
    ///     word
    /// };
    /// let sequence = Sequence::from_words((0..100_000).map(|_| word()).collect(), 6_400_000)?;
    ///
    /// let diagnosis = Refuter::new().budget(Budget::work(1 << 39)).diagnose(&sequence)?;
    /// let [bias, copy] = diagnosis.flaws() else { panic!("{diagnosis}") };
    /// assert!(bias.to_string().contains("bit 5 is 1 in 55."));
    /// assert!(copy.size().lower < 0.525 && 0.525 < copy.size().upper);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn diagnose<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Diagnosis, Error> {
        Self::on_sequence(sequence.into(), |prefix| rounds::diagnose(self, prefix))
    }

    /// [`diagnose`](Self::diagnose) for an input as in [`refute_stream`](Self::refute_stream). After a proof
    /// it reads on, as far as the budget allows.
    ///
    /// # Errors
    /// The first of `read`, or [`Error::Empty`].
    pub fn diagnose_stream<E: From<Error>>(
        &self,
        read: impl FnMut(usize) -> Result<Sequence, E>,
    ) -> Result<Diagnosis, E> {
        Self::on_stream(read, |prefix| rounds::diagnose(self, prefix))
    }

    /// [`diagnose`](Self::diagnose) for the output of any generator.
    ///
    /// # Errors
    /// [`Error::Generator`].
    pub fn diagnose_output(&self, mut generator: Generator<'_>) -> Result<Diagnosis, Error> {
        let mut diagnosis = self.diagnose_stream(|len| generator.draw(len).map_err(Error::from))?;
        diagnosis.refutation.omission = generator.omission();
        Ok(diagnosis)
    }
}
