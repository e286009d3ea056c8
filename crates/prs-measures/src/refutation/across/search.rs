//! The entries of a search across streams.

use prs_core::internal::sort_by;
use prs_core::{Generator, Sequence, View};

use super::layout::Streams;
use super::{FamilyFinding, FamilyRefutation, FamilyWitness, rounds};
use crate::{Error, Refuter};

impl Refuter {
    /// Searches for a proof that `streams` are not independent and fair, in each [`Layout`](crate::Layout). One budget
    /// serves all. The streams may differ in length.
    ///
    /// ```
    /// use prs_measures::{Refuter, Sequence};
    /// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
    ///
    /// // A fault in the seeding: the seeds 2 and 7 give one stream.
    /// let stream = |seed: u64| Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed % 5), 4096);
    /// let streams = [0, 1, 2, 3, 7].map(stream);
    /// let refutation = Refuter::new().refute_across(&streams)?;
    /// let finding = refutation.proof().unwrap();
    /// // Anyone can check it in linear time.
    /// assert_eq!(&finding.witness().testify(&streams)?, finding);
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooFewMembers`] for fewer than two streams, and [`Error::Empty`] if one has no terms.
    pub fn refute_across<'a>(
        &self,
        streams: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<FamilyRefutation, Error> {
        let streams = Streams::new(streams)?;
        let (witnesses, searched) = rounds::search(self, &streams);
        Ok(FamilyRefutation {
            searched,
            ..self.retry_on(&streams, &witnesses)?
        })
    }

    /// [`refute_across`](Self::refute_across) the first `len` terms of `generator`(seed), for each seed
    /// below `seeds`. Stream i in a finding is that of the seed i.
    ///
    /// ```
    /// use prs_measures::{Generator, Refuter};
    /// // Its increment is the seed, so the streams differ by multiples of one sequence.
    /// let congruential = |seed: u64| {
    ///     let mut state = 42u64;
    ///     Generator::of_u32(move || {
    ///         state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(2 * seed + 1);
    ///         (state >> 32) as u32
    ///     })
    /// };
    /// assert!(Refuter::new().refute_seeds(64, 1 << 12, congruential)?.is_refuted());
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of that method, and [`Error::Generator`].
    pub fn refute_seeds<'g>(
        &self,
        seeds: u64,
        len: usize,
        mut generator: impl FnMut(u64) -> Generator<'g>,
    ) -> Result<FamilyRefutation, Error> {
        let count = usize::try_from(seeds).unwrap_or(usize::MAX);
        let len = len.min(Self::most_len_across(count)?);
        let mut omission = None;
        let mut streams: Vec<Sequence> = Vec::new();
        for seed in 0..seeds {
            let mut generator = generator(seed);
            omission = generator.omission();
            streams.push(generator.draw(len)?);
        }
        Ok(FamilyRefutation {
            omission,
            ..self.refute_across(&streams)?
        })
    }

    /// Evaluates `witnesses` on `streams` in place of a search.
    ///
    /// # Errors
    /// Those of [`FamilyWitness::testify`].
    pub fn retry_across<'a>(
        &self,
        streams: impl IntoIterator<Item = impl Into<View<'a>>>,
        witnesses: &[FamilyWitness],
    ) -> Result<FamilyRefutation, Error> {
        self.retry_on(&Streams::new(streams)?, witnesses)
    }

    /// The most streams of a search across them.
    pub const MAX_STREAMS: usize = 1 << 20;

    /// The terms that are read of each of so many streams.
    ///
    /// # Errors
    /// [`Error::TooFewMembers`], [`Error::TooManyStreams`].
    #[doc(hidden)]
    pub fn most_len_across(streams: usize) -> Result<usize, Error> {
        match streams {
            found @ ..2 => Err(Error::TooFewMembers { needed: 2, found }),
            2..=Self::MAX_STREAMS => Ok(Self::MAX_LEN / streams),
            _ => Err(Error::TooManyStreams),
        }
    }

    fn retry_on(
        &self,
        streams: &Streams<'_>,
        witnesses: &[FamilyWitness],
    ) -> Result<FamilyRefutation, Error> {
        let mut findings: Vec<FamilyFinding> = Vec::new();
        for witness in witnesses {
            let finding = witness.testify_on(streams)?;
            findings.push(FamilyFinding {
                testimony: finding.testimony.allowing(self.allowance),
                ..finding
            });
        }
        sort_by(&mut findings, |left, right| {
            left.testimony.by_p_value(&right.testimony)
        });
        Ok(FamilyRefutation {
            alpha: self.alpha,
            streams: streams.count(),
            findings,
            searched: Vec::new(),
            omission: None,
        })
    }
}
