//! An assessment in parts. A [`Deal`] says which streams fall to a part, and a [`Tally`] sums them.

pub(crate) mod deal;
pub(crate) mod tally;
pub(crate) mod timeline;

use prs_core::View;
use prs_core::internal::{Fingerprint, Fingerprinter};
use prs_core::parts::{Merge, Part, PartError, Share};

use crate::{Assessment, Battery, Deal, Error, Tally};

impl Battery {
    /// [Assesses](Self::assess) one part's share of the whole streams in `sequence`.
    /// [`Share::merge`] gives exactly the assessment of all of them.
    ///
    /// Each part needs the whole sequence, by which it knows its fellows. Where the data is too
    /// large for that, give each part its [`Deal`], and [merge](Tally::merge) their tallies.
    ///
    /// ```
    /// use prs_nist::{Battery, Parameters, Part, Sequence, Share};
    /// let sequence: Sequence = (0..100_000u64).map(|n| n.pow(3) % 100_003 < 50_002).collect();
    /// let battery = Battery::new(10_000, &Parameters::new())?;
    /// let mut shares = Vec::new();
    /// for part in Part::all(3)? {
    ///     shares.push(battery.assess_part(&sequence, part)?);
    /// }
    /// assert_eq!(Share::merge(shares)?.result, battery.assess_all(sequence.blocks(10_000)?)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] if there is no whole stream, and those of [`run`](Self::run).
    pub fn assess_part<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        part: Part,
    ) -> Result<Share<Assessment>, Error> {
        let sequence = sequence.into();
        let len = self.sequence_len();
        let too_short = Error::Length {
            planned: len,
            found: sequence.len(),
        };
        let blocks = sequence.blocks(len).ok().filter(|_| sequence.len() >= len);
        let numbered = (0..).zip(blocks.ok_or(too_short)?);
        let deal = Deal::new(part, Some((sequence.len() / len) as u64));
        let own = numbered.filter(|&(stream, _)| deal.next_from(stream) == Some(stream));
        let streams = own.map(|(stream, terms)| Ok::<_, Error>((stream, terms.to_sequence())));
        let Tally { assessment, .. } = self.tally(streams, |_, _| Ok(()))?;
        let work = format!("the NIST tests on streams of {len} bits");
        Ok(Share::new(
            work,
            Fingerprint::of_terms(sequence),
            part,
            assessment,
        ))
    }
}

impl Merge for Assessment {
    type Whole = Self;

    fn join(parts: Vec<Self>, _: bool) -> Result<Self, PartError> {
        let mut parts = parts.into_iter();
        let mut whole = parts.next().ok_or(PartError::NoParts)?;
        for part in parts {
            whole.merge(&part).map_err(|_| {
                let [own, other] = ["the NIST tests", "those with other parameters"];
                PartError::DifferentWork(own.to_owned(), other.to_owned())
            })?;
        }
        Ok(whole)
    }

    fn add_to(&self, checksum: &mut Fingerprinter) {
        checksum.add_number(self.streams());
        for row in self.rows() {
            row.add_to(checksum);
        }
    }
}
