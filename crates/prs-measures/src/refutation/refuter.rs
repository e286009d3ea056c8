//! The search for a proof: its options, and its course from the input to the result.
//!
//! The [`methods`](super::methods) point at suspects, [`sharpen`](super::sharpen) evaluates them, and
//! [`schedule`](super::schedule) shares out the budget. Whatever is reported is evaluated once more,
//! by [`AnyWitness::testify`].

use std::time::Duration;

use prs_core::internal::thread_count;
use prs_core::{Generator, Sequence, View};

use super::methods::Entry;
use super::prefix::Prefix;
use super::proof::code::parity_bits;
use super::schedule::{Hunt, Proof, WORK_PER_NANOSECOND};
use super::{Refutation, conclude, methods};
use crate::search::meter::Meter;
use crate::{Allowance, AnyWitness, Budget, Error, Search, Testimony, Witness};

/// Searches for a proof that `sequence` is not random: one sum that independent fair terms would not
/// give once in 10⁹ times, among all sums that could be tried.
///
/// It stops at a proof, or after ten seconds. Memory: under 1 GB. A [`Refuter`] has the options.
///
/// ```
/// use prs_measures::{Sequence, refute};
/// // The lowest bit of each word of xorshift32.
/// let mut x = 1u32;
/// let mut next = || { x ^= x << 13; x ^= x >> 17; x ^= x << 5; x & 1 == 1 };
/// let sequence: Sequence = (0..1000).map(|_| next()).collect();
/// let refutation = refute(&sequence)?;
/// let finding = &refutation.findings()[0];
/// // Anyone can check it in linear time.
/// assert_eq!(&finding.witness().testify(&sequence)?, finding);
/// # Ok::<(), prs_measures::Error>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn refute<'a>(sequence: impl Into<View<'a>>) -> Result<Refutation, Error> {
    Refuter::new().refute(sequence)
}

/// Searches for a proof against the output of a generator, of which it draws as much as it has time for.
///
/// ```
/// use rand_core::{Infallible, TryRng, utils};
///
/// struct Congruential(u64);
///
/// impl TryRng for Congruential {
///     type Error = Infallible;
///     fn try_next_u32(&mut self) -> Result<u32, Infallible> {
///         self.0 = self.0.wrapping_mul(0x5DEE_CE66D).wrapping_add(11);
///         Ok((self.0 >> 16) as u32)
///     }
///     fn try_next_u64(&mut self) -> Result<u64, Infallible> {
///         utils::next_u64_via_u32(self)
///     }
///     fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
///         utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
///     }
/// }
///
/// assert!(prs_measures::refute_generator(&mut Congruential(1)).is_refuted());
/// ```
#[cfg(feature = "rand_core")]
pub fn refute_generator<R: rand_core::Rng + ?Sized>(generator: &mut R) -> Refutation {
    Refuter::new().refute_generator(generator)
}

/// The search for a proof that an input is not random, with a level and a [`Search`] of the caller's.
///
/// The search is blind: it knows no generator and no word size. It takes growing prefixes of the input,
/// up to [`MAX_LEN`](Self::MAX_LEN) terms. A second of one core is about 10¹² units of work.
///
/// ```
/// use prs_measures::{Budget, Refuter, Sequence};
/// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
///
/// let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(1), 100_000);
/// let refuter = Refuter::new().alpha(1e-6)?.budget(Budget::work(1 << 36));
/// refuter.refute(&sequence)?.assert_not_refuted();
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Refuter {
    pub(super) search: Search,
    pub(super) alpha: f64,
    pub(super) allowance: Allowance,
    pub(super) tolerance: Option<f64>,
    pub(super) is_thorough: bool,
    pub(super) suspects: Vec<AnyWitness>,
}

impl Default for Refuter {
    fn default() -> Self {
        Self::new()
    }
}

impl Refuter {
    /// The level, unless another is set.
    pub const DEFAULT_ALPHA: f64 = 1e-9;

    /// The budget, unless another is set.
    pub const DEFAULT_BUDGET: Budget = Budget::time(Duration::from_secs(10));

    /// A search reads no more terms than this, which are 128 MiB.
    pub const MAX_LEN: usize = 1 << 30;

    /// A refuter with the default level and budget.
    pub fn new() -> Self {
        Self {
            search: Search::new().budget(Self::DEFAULT_BUDGET),
            alpha: Self::DEFAULT_ALPHA,
            allowance: Allowance::NONE,
            tolerance: None,
            is_thorough: false,
            suspects: Vec::new(),
        }
    }

    /// Refute at p ≤ `alpha`.
    ///
    /// # Errors
    /// [`Error::BadAlpha`] unless 0 < `alpha` < 1.
    pub fn alpha(self, alpha: f64) -> Result<Self, Error> {
        if alpha > 0.0 && alpha < 1.0 {
            Ok(Self { alpha, ..self })
        } else {
            Err(Error::BadAlpha)
        }
    }

    /// Multiply every p-value by this. Terms that were cut at their own median need
    /// [`Allowance::of_median`]: they are not independent, and without it nothing is proven of them.
    pub fn allowance(self, allowance: Allowance) -> Self {
        Self { allowance, ..self }
    }

    /// The budget of each search.
    pub fn budget(self, budget: Budget) -> Self {
        let search = self.search.budget(budget);
        Self { search, ..self }
    }

    /// Cancellation, progress and the CPU level, and the budget if one is set in `search`.
    pub fn search(self, search: Search) -> Self {
        let search = search.or_budget(self.search.current_budget());
        Self { search, ..self }
    }

    /// Evaluate these first, outside the budget: the witnesses of measures, or earlier findings. Those
    /// that reach past the input are passed over.
    pub fn suspects(mut self, witnesses: impl IntoIterator<Item = impl Into<AnyWitness>>) -> Self {
        self.suspects.extend(witnesses.into_iter().map(Into::into));
        self
    }

    /// Searches a sequence, as in the example above.
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn refute<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Refutation, Error> {
        Self::on_sequence(sequence.into(), |prefix| self.run(prefix))
    }

    /// `work` gives `None` for an empty input.
    pub(super) fn on_sequence<T>(
        sequence: View<'_>,
        work: impl FnOnce(Prefix<'_>) -> Option<T>,
    ) -> Result<T, Error> {
        let first_terms = sequence.slice(..Self::MAX_LEN).unwrap_or(sequence);
        let words = first_terms.to_words();
        work(Prefix::of_words(&words, first_terms.len())).ok_or(Error::Empty)
    }

    /// Searches a long or endless input. `read` gives the next terms, about as many as it is asked for,
    /// and none at the end. It is not called again once it has taken half of the time budget.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// use prs_measures::Refuter;
    ///
    /// let mut reader = Reader::new(std::io::repeat(0xA7), ReadOptions::new())?;
    /// let read = |len| Ok::<_, Box<dyn std::error::Error>>(reader.read_up_to(len)?);
    /// assert!(Refuter::new().refute_stream(read)?.is_refuted());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The first of `read`, or [`Error::Empty`].
    pub fn refute_stream<E: From<Error>>(
        &self,
        read: impl FnMut(usize) -> Result<Sequence, E>,
    ) -> Result<Refutation, E> {
        Self::on_stream(read, |prefix| self.run(prefix))
    }

    /// `work` gives `None` for an empty input.
    pub(super) fn on_stream<T, E: From<Error>>(
        mut read: impl FnMut(usize) -> Result<Sequence, E>,
        work: impl FnOnce(Prefix<'_>) -> Option<T>,
    ) -> Result<T, E> {
        let mut fault = None;
        let mut read = |len: usize| read(len).map_err(|error| fault = Some(error)).ok();
        let result = work(Prefix::of_stream(&mut read));
        match fault {
            Some(error) => Err(error),
            None => Ok(result.ok_or(Error::Empty)?),
        }
    }

    /// Searches the output of any generator, of which it draws as much as it has time for.
    ///
    /// ```
    /// use prs_measures::{Generator, Refuter};
    /// let mut x = 1u32;
    /// let xorshift = Generator::of_u32(|| { x ^= x << 13; x ^= x >> 17; x ^= x << 5; x });
    /// assert!(Refuter::new().refute_output(xorshift)?.is_refuted());
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Generator`].
    pub fn refute_output(&self, mut generator: Generator<'_>) -> Result<Refutation, Error> {
        let refutation = self.refute_stream(|len| generator.draw(len).map_err(Error::from))?;
        Ok(Refutation {
            omission: generator.omission(),
            ..refutation
        })
    }

    /// Searches the words of `next_u64` of `rand_core`, lowest bit first. So bit 7 of a word in a finding is that of
    /// value 2⁷.
    ///
    /// ```
    /// use prs_measures::{Budget, Refuter};
    /// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
    ///
    /// let refuter = Refuter::new().budget(Budget::work(1 << 36));
    /// refuter.refute_generator(&mut ChaCha8Rng::seed_from_u64(1)).assert_not_refuted();
    /// ```
    #[cfg(feature = "rand_core")]
    pub fn refute_generator<R: rand_core::Rng + ?Sized>(&self, generator: &mut R) -> Refutation {
        // Whole words, so that no bit is lost between two requests.
        let mut read = |len: usize| Some(Sequence::random(generator, len.next_multiple_of(64)));
        self.run(Prefix::of_stream(&mut read))
            .expect("a generator never ends")
    }

    /// `None` for an empty input.
    fn run(&self, prefix: Prefix<'_>) -> Option<Refutation> {
        let mut meter = Meter::new(&self.search, self.expected_work());
        self.hear(methods::all(), prefix, &mut meter, f64::INFINITY)
    }

    /// The same level with the `allowance` of a layout as well. The suspects are not about a layout.
    pub(super) fn for_layout(&self, allowance: Allowance) -> Self {
        Self {
            allowance: allowance.and(self.allowance),
            suspects: Vec::new(),
            ..self.clone()
        }
    }

    /// A search that gives up if `most_nanoseconds` of work bring no proof. `None` for an empty input.
    pub(super) fn hear(
        &self,
        methods: Vec<Entry>,
        prefix: Prefix<'_>,
        meter: &mut Meter<'_>,
        most_nanoseconds: f64,
    ) -> Option<Refutation> {
        let mut hunt = self.begin(methods, prefix, meter)?;
        Some(self.pursue(&mut hunt, most_nanoseconds))
    }

    /// `None` for an empty input.
    pub(super) fn begin<'a, 'b, 'c>(
        &self,
        methods: Vec<Entry>,
        mut prefix: Prefix<'c>,
        meter: &'a mut Meter<'b>,
    ) -> Option<Hunt<'a, 'b, 'c>> {
        let has_terms = prefix.reach(u64::BITS as usize, meter) > 0;
        has_terms.then(|| Hunt::new(methods, prefix, meter, self.allowance.level(self.alpha)))
    }

    pub(super) fn pursue(&self, hunt: &mut Hunt<'_, '_, '_>, most_nanoseconds: f64) -> Refutation {
        let proof = self
            .proof_by_suspect(hunt)
            .or_else(|| hunt.next_proof(most_nanoseconds));
        let proof_len = proof.as_ref().map(|proof| proof.len);
        let findings = proof.map_or(Vec::new(), |proof| conclude::findings(hunt, proof));

        let evaluate_again = |testimony: &Testimony| {
            let again = hunt.with_sample(hunt.prefix.len(), |sample| {
                testimony.witness().testify(sample.view())
            });
            debug_assert_eq!(again.as_ref(), Ok(testimony));
            Some(again.ok()?.allowing(self.allowance))
        };
        let findings = findings.iter().filter_map(evaluate_again);
        let findings: Vec<Testimony> = findings
            .filter(|finding| finding.refutes_at(self.alpha))
            .collect();
        let closest = hunt.closest.as_ref().filter(|_| findings.is_empty());
        let closest = closest.and_then(evaluate_again);
        Refutation {
            alpha: self.alpha,
            proof_len: proof_len.filter(|_| !findings.is_empty()),
            closest: closest.filter(|closest| closest.log10_p() < 0.0),
            findings,
            terms_read: hunt.prefix.len(),
            searched: hunt.searched(),
            is_exhausted: hunt.is_exhausted(),
            omission: None,
        }
    }

    /// For the listener: a search that finds nothing uses its whole budget.
    pub(super) fn expected_work(&self) -> f64 {
        let budget = self.search.current_budget();
        let of_time =
            |time: Duration| time.as_nanos() as f64 * WORK_PER_NANOSECOND * thread_count() as f64;
        let limits = budget
            .work
            .map(|work| work as f64)
            .into_iter()
            .chain(budget.time.map(of_time));
        limits.fold(f64::MAX, f64::min)
    }

    fn proof_by_suspect(&self, hunt: &mut Hunt<'_, '_, '_>) -> Option<Proof> {
        let testify = |suspect: &AnyWitness| {
            let len = hunt.prefix.reach(suspect.needed_len(), hunt.meter);
            let is_hopeless = match suspect {
                // As the recurrence of random terms is, which is slow to evaluate.
                AnyWitness::Parity(parity) => {
                    len < suspect.needed_len()
                        || parity.terms() == 0
                        || parity_bits(parity) >= parity.terms() as u64
                }
                AnyWitness::Wave(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => false,
            };
            (!is_hopeless)
                .then(|| hunt.with_sample(len, |sample| suspect.testify(sample.view()).ok()))?
        };
        let testimony = self
            .suspects
            .iter()
            .filter_map(testify)
            .reduce(Testimony::stronger)?;
        if !testimony.refutes_at(hunt.alpha) {
            hunt.note(testimony);
            return None;
        }
        let len = testimony.witness().needed_len();
        Some(Proof { testimony, len })
    }
}

/// The parities that the methods prove biased within `most_work`, each also in a shorter form if it has
/// one. It stops after one of this `order`.
pub(crate) fn relations(
    words: &[u64],
    len: usize,
    order: usize,
    most_work: f64,
    meter: &mut Meter<'_>,
) -> Vec<Witness> {
    let mut hunt = Hunt::new(
        methods::of_bits(),
        Prefix::of_words(words, len),
        meter,
        Refuter::DEFAULT_ALPHA,
    );
    let mut relations: Vec<Witness> = Vec::new();
    while relations
        .iter()
        .all(|relation| relation.lags().len() != order)
        && let Some(proof) = hunt.next_proof(most_work / WORK_PER_NANOSECOND)
    {
        let shorter = hunt.with_sample(proof.len, |sample| {
            conclude::shorten(sample, &proof.testimony)
        });
        let both = shorter.iter().chain([&proof.testimony]);
        relations.extend(both.filter_map(Testimony::parity).cloned());
    }
    relations
}
