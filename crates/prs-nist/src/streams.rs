//! The battery on many streams, a batch at a time.

use std::io::Read;

use prs_core::internal::{beside, map_all, thread_count};
use prs_core::io::{ReadError, Reader};
use prs_core::{Generator, Sequence};

use crate::{Assessment, Battery, Error, ReaderError, Report, Statistic};

/// The most bits that are tested at one time, unless one stream has more.
const BATCH_BITS: usize = 24_000_000;

/// The most p-values that wait to be handed out, unless one stream has more.
const BATCH_P_VALUES: usize = 200_000;

/// The reports of short streams are to stay in a cache until they are handed out.
const P_VALUES_PER_THREAD: usize = 6000;

/// About 50 ms of work, beside which handing it to a thread costs nothing.
const BITS_PER_THREAD: usize = 12_000_000;

impl Battery {
    /// Tests every stream, a few at a time on all threads, and assesses them together. The time is
    /// that of [`run`](Self::run) for each, shared among the threads.
    ///
    /// `each` sees the reports in the order of the streams. The next streams are drawn on the
    /// caller's thread while the last are tested, and memory does not grow with their number.
    ///
    /// [`assess_all`](Self::assess_all), [`assess_reader`](Self::assess_reader) and
    /// [`assess_output`](Self::assess_output) are shorter for the common sources.
    ///
    /// ```
    /// use prs_nist::prs_core::io::{ReadOptions, Reader};
    /// use prs_nist::{Battery, Parameters};
    ///
    /// type Error = Box<dyn std::error::Error>;
    /// let mut reader = Reader::new(std::io::repeat(0xA7), ReadOptions::new())?;
    /// let streams = (0..20).map(|_| reader.read_exact(10_000).map_err(Error::from));
    /// let assessment = Battery::new(10_000, &Parameters::new())?.assess(streams, |_report| Ok(()))?;
    /// assert!(assessment.streams() == 20 && assessment.verdict().is_failure());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error of `streams` or `each`, or one of [`run`](Self::run). `each` has then seen
    /// every stream before the one that failed.
    pub fn assess<E: From<Error>>(
        &self,
        streams: impl IntoIterator<Item = Result<Sequence, E>>,
        mut each: impl FnMut(&Report) -> Result<(), E>,
    ) -> Result<Assessment, E> {
        let mut assessment = Assessment::new(self);
        let batch_bits = BATCH_BITS.min(BITS_PER_THREAD * thread_count());
        let by_bits = batch_bits / self.sequence_len().max(1);
        let rows = assessment.rows().len();
        let cached = (P_VALUES_PER_THREAD * thread_count() / rows).max(thread_count());
        let by_p_values = cached.min(BATCH_P_VALUES / rows);
        let batch_len = by_bits.min(by_p_values).max(1);
        let has_idle_threads = batch_len < thread_count();

        let mut streams = streams.into_iter().fuse();
        let mut batch = Batch::draw(&mut streams, batch_len);
        let mut spares = Vec::new();
        loop {
            let is_last = batch.error.is_some() || batch.streams.is_empty();
            let next_len = if is_last { 0 } else { batch_len };
            let with_spare = |stream: Sequence| (stream, spares.pop().unwrap_or_default());
            let runs = batch.streams.into_iter().map(with_spare).collect();
            let run = |(stream, spare): (Sequence, Vec<Statistic>)| {
                self.run_on_threads(stream.view(), has_idle_threads, spare)
            };
            let (next, reports) = beside(
                || Batch::draw(&mut streams, next_len),
                || map_all(runs, run),
            );
            for report in reports {
                let report = report?;
                assessment.add(&report)?;
                each(&report)?;
                spares.push(report.into_spare());
            }
            if is_last {
                return batch.error.map_or(Ok(assessment), Err);
            }
            batch = next;
        }
    }

    /// [Assesses](Self::assess) streams that cannot fail: sequences, references to them, or views.
    ///
    /// ```
    /// use prs_nist::{Battery, Parameters, Sequence};
    /// let sequence: Sequence = (0..100_000).map(|n| n % 5 < 2).collect();
    /// let assessment = Battery::new(10_000, &Parameters::new())?.assess_all(sequence.blocks(10_000)?)?;
    /// assert!(assessment.streams() == 10 && assessment.verdict().is_failure());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    pub fn assess_all(
        &self,
        streams: impl IntoIterator<Item = impl Into<Sequence>>,
    ) -> Result<Assessment, Error> {
        let streams = streams.into_iter().map(|stream| Ok(stream.into()));
        self.assess(streams, |_| Ok(()))
    }

    /// [Assesses](Self::assess) all whole streams that `reader` has left. The terms after the last
    /// stay to be read. Show its [warnings](Reader::warnings) beside the verdict.
    ///
    /// ```
    /// use prs_nist::prs_core::io::{ReadOptions, Reader};
    /// use prs_nist::{Battery, Parameters};
    /// let mut reader = Reader::new(&[0xA7u8; 5000][..], ReadOptions::new())?;
    /// let assessment = Battery::new(10_000, &Parameters::new())?.assess_reader(&mut reader)?;
    /// assert!(assessment.streams() == 4 && assessment.verdict().is_failure());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A fault in the input, [`ReadError::TooShort`] if it has no whole stream, or an error of
    /// [`run`](Self::run).
    pub fn assess_reader(&self, reader: &mut Reader<impl Read>) -> Result<Assessment, ReaderError> {
        let len = self.sequence_len();
        let streams = reader.streams(len)?.map(|stream| Ok(stream?));
        let assessment = self.assess::<ReaderError>(streams, |_| Ok(()))?;
        if assessment.streams() == 0 {
            let wanted = reader.position() + len as u64;
            let found = reader.position() + reader.look_ahead(len)? as u64;
            return Err(ReadError::TooShort { wanted, found }.into());
        }
        Ok(assessment)
    }

    /// [Assesses](Self::assess) the next `count` streams of any generator.
    ///
    /// ```
    /// use prs_nist::prs_core::Generator;
    /// use prs_nist::{Battery, Parameters};
    /// let battery = Battery::new(10_000, &Parameters::new())?;
    /// assert!(battery.assess_output(Generator::of_u32(|| 4), 20)?.verdict().is_failure());
    /// # Ok::<(), prs_nist::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Generator`], and those of [`run`](Self::run).
    pub fn assess_output(
        &self,
        mut generator: Generator<'_>,
        count: u64,
    ) -> Result<Assessment, Error> {
        let streams = (0..count).map(|_| Ok(generator.draw(self.sequence_len())?));
        self.assess(streams, |_| Ok(()))
    }

    /// [Assesses](Self::assess) `count` streams of a generator of `rand_core`, each drawn by [`Sequence::random`].
    ///
    /// ```
    /// use prs_nist::{Battery, Parameters};
    /// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
    /// let mut rng = ChaCha8Rng::seed_from_u64(1);
    /// let assessment = Battery::new(10_000, &Parameters::new())?.assess_generator(&mut rng, 20)?;
    /// assert!(assessment.verdict().is_pass());
    /// # Ok::<(), prs_nist::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    #[cfg(feature = "rand_core")]
    pub fn assess_generator<R: rand_core::Rng + ?Sized>(
        &self,
        rng: &mut R,
        count: u64,
    ) -> Result<Assessment, Error> {
        self.assess_all((0..count).map(|_| Sequence::random(rng, self.sequence_len())))
    }
}

/// Streams, and the error that came after them.
struct Batch<E> {
    streams: Vec<Sequence>,
    error: Option<E>,
}

impl<E> Batch<E> {
    fn draw(source: &mut impl Iterator<Item = Result<Sequence, E>>, len: usize) -> Self {
        let mut streams = Vec::new();
        let keep = |stream: Result<Sequence, E>| stream.map(|stream| streams.push(stream));
        let error = source.take(len).try_for_each(keep).err();
        Self { streams, error }
    }
}
