//! Reads the streams of one source that fall to a part, and knows how far it has come.

use anyhow::{Context, Result};
use prs_bounds::prs_core::internal::{Fingerprint, Fingerprinter};
use prs_bounds::prs_nist::Deal;
use prs_bounds::{Part, Sequence};
use prs_front::source::Streams;
use serde::{Deserialize, Serialize};

use crate::interrupt;

/// How far a source has been read.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Mark {
    /// The number of the next stream.
    pub(super) next: u64,
    /// Of all streams that were read, where nothing else tells that the source is still the same.
    pub(super) digest: Option<Fingerprint>,
}

pub(super) struct Dealer {
    streams: Streams,
    deal: Deal,
    /// The number of streams, unless the source can only be read through.
    count: Option<u64>,
    /// The first stream, until it is dealt.
    head: Option<Sequence>,
    mark: Mark,
}

impl Dealer {
    /// Reads the first stream, whoever has it.
    pub(super) fn new(
        mut streams: Streams,
        part: Part,
        source: usize,
        keeps_digest: bool,
    ) -> Result<Self> {
        let count = streams.known_count().filter(|_| !streams.is_pipe());
        let head = Some(streams.next().context("there is no stream")??);
        let digest = keeps_digest.then(|| Fingerprint::of_text(""));
        Ok(Self {
            streams,
            deal: Deal::new(part, count).of_source(source),
            count,
            head,
            mark: Mark { next: 0, digest },
        })
    }

    pub(super) fn head(&self) -> Option<&Sequence> {
        self.head.as_ref()
    }

    pub(super) fn streams(&self) -> &Streams {
        &self.streams
    }

    pub(super) fn into_streams(self) -> Streams {
        self.streams
    }

    pub(super) fn mark(&self) -> Mark {
        self.mark
    }

    /// How many streams the part has, if that is known.
    pub(super) fn own_count(&self) -> Option<u64> {
        Some(self.deal.most_of(self.streams.known_count()?))
    }

    /// Goes to where an earlier run has stopped, and tells whether the way there was the same.
    pub(super) fn returns_to(&mut self, mark: Mark) -> Result<bool> {
        if let (Some(count), None) = (self.count, mark.digest) {
            self.pass_to(mark.next.min(count))?;
        }
        while self.mark.next < mark.next && !interrupt::has_happened() {
            if self.next().transpose()?.is_none() {
                break;
            }
        }
        Ok(self.mark == mark)
    }

    fn pass_to(&mut self, next: u64) -> Result<()> {
        if next > self.mark.next {
            let in_hand = u64::from(self.head.take().is_some());
            self.streams.pass_over(next - self.mark.next - in_hand)?;
            self.mark.next = next;
        }
        Ok(())
    }

    fn draw(&mut self) -> Result<Option<Sequence>> {
        let Some(stream) = self
            .head
            .take()
            .map(Ok)
            .or_else(|| self.streams.next())
            .transpose()?
        else {
            return Ok(None);
        };
        self.mark.next += 1;
        if let Some(digest) = &mut self.mark.digest {
            let mut chain = Fingerprinter::default();
            chain.add_text(&digest.to_string());
            chain.add_terms(stream.view());
            *digest = chain.fingerprint();
        }
        Ok(Some(stream))
    }

    fn next_own(&mut self) -> Result<Option<Sequence>> {
        let own = self.deal.next_from(self.mark.next);
        match self.count {
            Some(count) => self.pass_to(own.unwrap_or(count))?,
            None => {
                while Some(self.mark.next) < own {
                    if self.draw()?.is_none() {
                        return Ok(None);
                    }
                }
            }
        }
        self.draw()
    }
}

/// After each stream, the [mark](Dealer::mark) is just behind it.
impl Iterator for Dealer {
    type Item = Result<Sequence>;

    fn next(&mut self) -> Option<Result<Sequence>> {
        self.next_own().transpose()
    }
}
