//! A source, cut into streams of equal length.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_core::io::MAX_TERMS;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{BigInt, Construction, Sequence};

use super::feed::{Feed, too_few};
use super::pipe::Patience;
use super::{Input, Origin, Request};
use crate::caller::Dialect;

/// Without a length, a longer input is tested in streams of the standard's usual length.
const LONGEST_UNCUT: usize = 10_000_000;
const DEFAULT_STREAM_LEN: usize = 1_000_000;

/// Searches keep several copies of a sequence, so they take less than [`MAX_TERMS`].
const MAX_SEARCHED_TERMS: u64 = 1 << 30;

/// How long the count of the unused rest of a pipe may take.
const COUNTING_TIME: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq)]
pub enum StreamCount {
    Exactly(u64),
    All,
}

/// Which streams of a source are taken.
#[derive(Clone, Copy, PartialEq)]
pub enum StreamChoice {
    Count(StreamCount),
    Lines,
}

/// What a job does with a source that is given no length, and how long a stream it takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    /// One sequence to search.
    Search,
    /// One sequence to write.
    Write,
    /// One sequence if it is short, else streams of the standard length.
    Test,
}

impl Cut {
    fn limit(self) -> u64 {
        match self {
            Self::Search => MAX_SEARCHED_TERMS,
            Self::Write | Self::Test => MAX_TERMS,
        }
    }

    fn check(self, len: u64, dialect: Dialect) -> Result<usize> {
        let limit = self.limit();
        ensure!(
            len <= limit,
            "the sequence is past the limit of {limit} terms; take a part with {}",
            dialect.option("length")
        );
        Ok(len.try_into()?)
    }
}

pub struct Streams {
    feed: Feed,
    start: BigInt,
    negate: bool,
    stream_len: usize,
    count: StreamCount,
    /// The terms handed out.
    used: u64,
    /// Whether it is cut into streams of the standard length, as no other was given.
    is_cut_unasked: bool,
    cancel: Cancel,
}

impl Streams {
    pub fn open(
        origin: Origin,
        request: &Request,
        cut: Cut,
        choice: Option<StreamChoice>,
    ) -> Result<Self> {
        let dialect = request.caller.dialect;
        let count = match choice {
            None => None,
            Some(StreamChoice::Count(count)) => Some(count),
            Some(StreamChoice::Lines) => return Self::of_lines(origin, request, cut),
        };
        let given_len = request
            .length
            .map(|len| cut.check(len as u64, dialect))
            .transpose()?;
        let (mut feed, start) = Feed::open(origin, request, request.reading, &Patience::default())?;
        let (stream_len, wanted) = match (given_len, count) {
            (Some(len), count) => (len, count.unwrap_or(StreamCount::Exactly(1))),
            (None, Some(count @ StreamCount::Exactly(2..))) => (DEFAULT_STREAM_LEN, count),
            (None, count) if cut == Cut::Test => match feed.len_up_to(LONGEST_UNCUT as u64)? {
                len if len <= LONGEST_UNCUT as u64 => (len as usize, StreamCount::Exactly(1)),
                _ => (DEFAULT_STREAM_LEN, count.unwrap_or(StreamCount::All)),
            },
            (None, _) => (
                cut.check(feed.len_up_to(cut.limit())?, dialect)?,
                StreamCount::Exactly(1),
            ),
        };
        let count = feed.settle_count(&start, wanted, stream_len)?;
        Ok(Self {
            feed,
            start,
            negate: request.negate,
            stream_len,
            count,
            used: 0,
            is_cut_unasked: given_len.is_none() && wanted != StreamCount::Exactly(1),
            cancel: request.caller.cancel.clone(),
        })
    }

    fn of_lines(origin: Origin, request: &Request, cut: Cut) -> Result<Self> {
        let dialect = request.caller.dialect;
        let lines = dialect.with_word("streams", "lines");
        ensure!(
            request.length.is_none() && request.start.is_none(),
            "{lines} takes each line whole, with no {} or {}",
            dialect.option("length"),
            dialect.option("start")
        );
        let options = request.reading.line_streams();
        let (feed, start) = Feed::open(origin, request, options, &Patience::default())?;
        let line_terms = match &feed {
            Feed::File(file) => file.layout().line_terms,
            Feed::Formula(_) | Feed::Held(_) => None,
        };
        let line_terms = line_terms.with_context(|| format!("{lines} needs a file with lines"))?;
        Ok(Self {
            feed,
            start,
            negate: request.negate,
            stream_len: cut.check(line_terms as u64, dialect)?,
            count: StreamCount::All,
            used: 0,
            is_cut_unasked: false,
            cancel: request.caller.cancel.clone(),
        })
    }

    /// The one sequence of a source.
    pub fn whole(origin: Origin, request: &Request, cut: Cut) -> Result<(Sequence, Input)> {
        let mut streams = Self::open(origin, request, cut, None)?;
        let sequence = streams.next().context("the sequence is empty")??;
        Ok((sequence, streams.finish()?))
    }

    pub fn is_cut_unasked(&self) -> bool {
        self.is_cut_unasked
    }

    pub fn stream_len(&self) -> usize {
        self.stream_len
    }

    pub fn known_count(&self) -> Option<u64> {
        if let StreamCount::Exactly(count) = self.count {
            Some(count)
        } else {
            None
        }
    }

    pub fn is_pipe(&self) -> bool {
        matches!(&self.feed, Feed::File(file) if file.is_pipe())
    }

    pub fn start(&self) -> &BigInt {
        &self.start
    }

    pub fn construction(&self) -> Option<&Construction> {
        if let Feed::Formula(construction) = &self.feed {
            Some(construction)
        } else {
            None
        }
    }

    /// The next `len` terms: a stream or a part of one. `None` where all streams of a file are read.
    pub fn draw(&mut self, len: usize) -> Result<Option<Sequence>> {
        let terms = match &mut self.feed {
            Feed::Formula(construction) => {
                construction.cancellable_window(&self.start + self.used, len, &self.cancel)?
            }
            Feed::Held(held) => held.terms.take(self.used, len, &self.cancel)?,
            Feed::File(file) => match file.take(len)? {
                Some(terms) => terms,
                None if self.count == StreamCount::All && self.used > 0 => return Ok(None),
                None => {
                    let bits = self.used + file.look_ahead(len)? as u64;
                    return Err(too_few(file, bits, self.stream_len, self.count));
                }
            },
        };
        self.used += len as u64;
        Ok(Some(if self.negate { terms.negated() } else { terms }))
    }

    /// Passes over `count` streams, which [must be there](Self::known_count).
    pub fn pass_over(&mut self, count: u64) -> Result<()> {
        let bits = count
            .checked_mul(self.stream_len as u64)
            .filter(|bits| bits.checked_add(self.used).is_some());
        let bits = bits.context("the streams have more than 2^64 bits in all")?;
        if let Feed::File(file) = &mut self.feed {
            let there = file.skip(bits)?;
            if there < bits {
                return Err(too_few(
                    file,
                    self.used + there,
                    self.stream_len,
                    self.count,
                ));
            }
        }
        self.used += bits;
        Ok(())
    }

    pub fn finish(self) -> Result<Input> {
        let numbering = self.feed.numbering(&self.start);
        let (name, provenance) = self.feed.finish(COUNTING_TIME)?;
        let Self {
            start,
            negate,
            stream_len,
            used,
            ..
        } = self;
        Ok(Input {
            name,
            provenance,
            start,
            negate,
            stream_len,
            used,
            omission: None,
            numbering,
        })
    }
}

impl Iterator for Streams {
    type Item = Result<Sequence>;

    fn next(&mut self) -> Option<Result<Sequence>> {
        let is_done = self.count == StreamCount::Exactly(self.used / self.stream_len as u64);
        if is_done {
            None
        } else {
            self.draw(self.stream_len).transpose()
        }
    }
}
