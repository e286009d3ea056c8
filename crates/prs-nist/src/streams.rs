use prs_core::Sequence;
use prs_core::internal::{join, map_all, thread_count};

use crate::{Assessment, Battery, Error, Report};

/// The most bits that are tested at one time, unless one stream has more.
const BATCH_BITS: usize = 24_000_000;

/// The most p-values that wait to be handed out, unless one stream has more.
const BATCH_P_VALUES: usize = 200_000;

const BITS_PER_THREAD: usize = 12_000_000;

impl Battery {
    /// Tests every stream, a few at a time on all threads, and assesses them together.
    ///
    /// `each` sees the reports in the order of the streams. The next streams are drawn while the
    /// last are tested, and memory does not grow with their number.
    ///
    /// ```
    /// use prs_nist::prs_core::io::{ReadOptions, Reader};
    /// use prs_nist::{Battery, Parameters};
    ///
    /// type Error = Box<dyn std::error::Error + Send + Sync>;
    /// let mut reader = Reader::new(std::io::repeat(0xA7), ReadOptions::new())?;
    /// let streams = (0..20).map(|_| reader.read_exact(10_000).map_err(Error::from));
    /// let assessment = Battery::new(10_000, &Parameters::new())?.assess(streams, |_report| Ok(()))?;
    /// assert!(assessment.streams() == 20 && assessment.verdict().is_failure());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error of `streams` or `each`, or [`Error::Length`].
    pub fn assess<E: From<Error> + Send>(
        &self,
        streams: impl IntoIterator<Item = Result<Sequence, E>, IntoIter: Send>,
        mut each: impl FnMut(&Report) -> Result<(), E>,
    ) -> Result<Assessment, E> {
        let (mut assessment, mut streams) = (Assessment::new(self), streams.into_iter().fuse());
        let by_bits = BATCH_BITS.min(BITS_PER_THREAD * thread_count()) / self.sequence_len().max(1);
        let batch_len = by_bits.min(BATCH_P_VALUES / assessment.rows().len()).max(1);
        let mut draw = || {
            streams
                .by_ref()
                .take(batch_len)
                .collect::<Result<Vec<Sequence>, E>>()
        };
        let mut batch = draw()?;
        while !batch.is_empty() {
            let run =
                |stream: Sequence| self.run_on_threads(stream.view(), batch_len < thread_count());
            let (next, reports) = join(&mut draw, || map_all(batch, run));
            for report in reports {
                let report = report?;
                assessment.add(&report)?;
                each(&report)?;
            }
            batch = next?;
        }
        Ok(assessment)
    }
}
