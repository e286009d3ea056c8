//! Where terms come from: an open file or a construction.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_constructions::Error as ConstructionError;
use prs_bounds::prs_core::io::{MAX_TERMS, ReadOptions};
use prs_bounds::sweep::Member;
use prs_bounds::{BigInt, Construction};

use super::Origin;
use super::construction::integer;
use super::file::{BitFile, CutOff};
use super::input::Provenance;
use super::pipe::Patience;
use crate::args::{SourceArgs, StreamCount};
use crate::report::number::counted;

pub(super) enum Feed {
    File(Box<BitFile>),
    Formula(Box<Construction>),
}

impl Feed {
    pub(super) fn open(
        origin: Origin,
        args: &SourceArgs,
        options: ReadOptions,
        patience: &Patience,
    ) -> Result<(Self, BigInt)> {
        match origin {
            Origin::Formula(member) => {
                let Member {
                    construction,
                    start,
                } = *member;
                let start = start.unwrap_or(construction.first_index().into());
                construction.window(start.clone(), 0).context("--start")?;
                Ok((Self::Formula(construction.into()), start))
            }
            Origin::File(path) => {
                let start = args
                    .start
                    .as_deref()
                    .map_or(Ok(1.into()), |text| integer("--start", text))?;
                ensure!(
                    start >= 1.into(),
                    "--start counts the bits of a file from 1"
                );
                let mut file = BitFile::open(&path, options, patience)?;
                file.begin_at(u64::try_from(&start).unwrap_or(u64::MAX))?;
                Ok((Self::File(Box::new(file)), start))
            }
        }
    }

    /// Its name, and where its terms came from.
    pub(super) fn finish(self, pipe_time: Duration) -> Result<(String, Provenance)> {
        Ok(match self {
            Self::Formula(construction) => {
                (construction.to_string(), Provenance::Formula(construction))
            }
            Self::File(file) => {
                let name = file.name.to_string();
                let warnings = file.warnings();
                let (layout, rest) = file.count_rest(pipe_time)?;
                (
                    name,
                    Provenance::File {
                        layout,
                        rest,
                        warnings,
                    },
                )
            }
        })
    }

    /// The number of terms there are, or some number above `most` if there are more than that.
    pub(super) fn len_up_to(&mut self, most: u64) -> Result<u64> {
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
    pub(super) fn settle_count(
        &mut self,
        count: StreamCount,
        stream_len: usize,
    ) -> Result<StreamCount> {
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

pub(super) fn too_few(
    file: &BitFile,
    bits: u64,
    stream_len: usize,
    count: StreamCount,
) -> anyhow::Error {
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
