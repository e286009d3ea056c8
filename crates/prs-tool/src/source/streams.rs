//! A source, cut into streams of equal length.

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_constructions::Error as ConstructionError;
use prs_bounds::prs_core::io::MAX_TERMS;
use prs_bounds::{BigInt, Construction, Sequence};

use super::construction::integer;
use super::file::{BitFile, CutOff};
use super::input::Provenance;
use super::{Input, Origin};
use crate::args::{Common, SourceArgs, StreamCount};
use crate::progress::Bar;
use crate::report::number::counted;
use crate::report::text::tell;

/// Without `--length`, a longer input is tested in streams of the standard's usual length.
const LONGEST_UNCUT: usize = 10_000_000;
const DEFAULT_STREAM_LEN: usize = 1_000_000;

/// Searches keep several copies of a sequence, so they take less than [`MAX_TERMS`].
const MAX_SEARCHED_TERMS: u64 = 1 << 30;

/// What a command does with a source that has no `--length`, and how long a stream it takes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cut {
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

    fn check(self, len: u64) -> Result<usize> {
        let limit = self.limit();
        ensure!(
            len <= limit,
            "the sequence is past this command's limit of {limit} terms; take a part with --length"
        );
        Ok(len.try_into()?)
    }
}

enum Feed {
    File(Box<BitFile>),
    Formula(Box<Construction>),
}

pub(crate) struct Streams {
    feed: Feed,
    start: BigInt,
    negate: bool,
    stream_len: usize,
    count: StreamCount,
    /// The terms handed out.
    used: u64,
}

impl Streams {
    pub(crate) fn open(
        origin: Origin,
        args: &SourceArgs,
        common: &Common,
        cut: Cut,
        count: Option<StreamCount>,
    ) -> Result<Self> {
        let given_len = args.length.map(|len| cut.check(len as u64)).transpose()?;
        let (mut feed, start) = Feed::open(origin, args, common)?;
        let (stream_len, wanted) = match (given_len, count) {
            (Some(len), count) => (len, count.unwrap_or(StreamCount::Exactly(1))),
            (None, Some(count @ StreamCount::Exactly(2..))) => (DEFAULT_STREAM_LEN, count),
            (None, count) if cut == Cut::Test => match feed.len_up_to(LONGEST_UNCUT as u64)? {
                len if len <= LONGEST_UNCUT as u64 => (len as usize, StreamCount::Exactly(1)),
                _ => (DEFAULT_STREAM_LEN, count.unwrap_or(StreamCount::All)),
            },
            (None, _) => (
                cut.check(feed.len_up_to(cut.limit())?)?,
                StreamCount::Exactly(1),
            ),
        };
        let count = feed.settle_count(wanted, stream_len)?;
        if given_len.is_none() && wanted != StreamCount::Exactly(1) {
            tell(
                "note",
                &format!("no --length: cutting the input into streams of {stream_len} bits"),
            );
        }
        Ok(Self {
            feed,
            start,
            negate: args.negate,
            stream_len,
            count,
            used: 0,
        })
    }

    /// The one sequence of a source.
    pub(crate) fn whole(
        origin: Origin,
        args: &SourceArgs,
        common: &Common,
    ) -> Result<(Sequence, Input)> {
        let _bar = Bar::new("reading", None);
        let mut streams = Self::open(origin, args, common, Cut::Search, None)?;
        Ok((
            streams.next().context("the sequence is empty")??,
            streams.finish()?,
        ))
    }

    pub(crate) fn stream_len(&self) -> usize {
        self.stream_len
    }

    pub(crate) fn known_count(&self) -> Option<u64> {
        if let StreamCount::Exactly(count) = self.count {
            Some(count)
        } else {
            None
        }
    }

    pub(crate) fn is_pipe(&self) -> bool {
        matches!(&self.feed, Feed::File(file) if file.is_pipe())
    }

    pub(crate) fn start(&self) -> &BigInt {
        &self.start
    }

    pub(crate) fn construction(&self) -> Option<&Construction> {
        if let Feed::Formula(construction) = &self.feed {
            Some(construction)
        } else {
            None
        }
    }

    /// The next `len` terms: a stream or a part of one. `None` where all streams of a file are read.
    pub(crate) fn draw(&mut self, len: usize) -> Result<Option<Sequence>> {
        let terms = match &mut self.feed {
            Feed::Formula(construction) => construction.window(&self.start + self.used, len)?,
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

    pub(crate) fn finish(self) -> Result<Input> {
        let (name, provenance) = match self.feed {
            Feed::Formula(construction) => {
                (construction.to_string(), Provenance::Formula(construction))
            }
            Feed::File(file) => {
                let name = file.name.clone();
                let layout = file.layout();
                let rest = file.count_rest()?;
                (name, Provenance::File { layout, rest })
            }
        };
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

impl Feed {
    fn open(origin: Origin, args: &SourceArgs, common: &Common) -> Result<(Self, BigInt)> {
        let start = args
            .start
            .as_deref()
            .map(|text| integer("--start", text))
            .transpose()?;
        match origin {
            Origin::Formula(construction) => {
                let start = start.unwrap_or(construction.first_index().into());
                construction.window(start.clone(), 0).context("--start")?;
                Ok((Self::Formula(construction), start))
            }
            Origin::File(path) => {
                let start = start.unwrap_or(1.into());
                ensure!(
                    start >= 1.into(),
                    "--start counts the bits of a file from 1"
                );
                let mut file = BitFile::open(&path, args.read_options(common.cpu()))?;
                file.begin_at(u64::try_from(&start).unwrap_or(u64::MAX))?;
                Ok((Self::File(Box::new(file)), start))
            }
        }
    }

    /// The number of terms there are, or some number above `most` if there are more than that.
    fn len_up_to(&mut self, most: u64) -> Result<u64> {
        match self {
            Self::Formula(construction) => match construction.period() {
                Ok(period) => Ok(period.try_into().unwrap_or(u64::MAX)),
                Err(error @ ConstructionError::Unknown(_)) => {
                    bail!("{error}; give --order or --length")
                }
                Err(error) => bail!("{error}; give --length"),
            },
            Self::File(file) => match file.known_rest() {
                Some(bits) => Ok(bits),
                None => Ok(file.look_ahead((most + 1).try_into()?)? as u64),
            },
        }
    }

    /// Turns "all" into a number, and refuses too many, where the length is known beforehand.
    fn settle_count(&mut self, count: StreamCount, stream_len: usize) -> Result<StreamCount> {
        let terms = match (&*self, count) {
            (Self::Formula(_), StreamCount::Exactly(_)) => return Ok(count),
            (Self::Formula(_), StreamCount::All) => {
                let period = self
                    .len_up_to(MAX_TERMS)
                    .ok()
                    .filter(|&period| period <= MAX_TERMS);
                period.with_context(|| {
                    format!(
                        "the sequence is past the limit of {MAX_TERMS} terms; give a number \
                         of --streams, or --length"
                    )
                })?
            }
            (Self::File(file), _) => match file.known_rest() {
                Some(bits) => bits,
                None => return Ok(count),
            },
        };
        let there = terms / stream_len as u64;
        let wanted = if let StreamCount::Exactly(wanted) = count {
            wanted
        } else {
            there.max(1)
        };
        match self {
            Self::File(file) if wanted > there => Err(too_few(file, terms, stream_len, count)),
            _ => Ok(StreamCount::Exactly(wanted)),
        }
    }
}

fn too_few(file: &BitFile, bits: u64, stream_len: usize, count: StreamCount) -> anyhow::Error {
    let name = &file.name;
    let layout = file.layout();
    let message = match count {
        StreamCount::Exactly(wanted @ 2..) => {
            let there = counted((bits / stream_len as u64) as usize, "whole stream");
            format!(
                "{name} has only {there} of {stream_len} bits, not {wanted}: {bits} bits, \
                 read as {layout}"
            )
        }
        StreamCount::Exactly(_) | StreamCount::All => {
            format!("{name} has only {bits} bits, not {stream_len}; it is read as {layout}")
        }
    };
    CutOff(message).into()
}
