//! Where terms come from: an open file, a construction, or what the caller holds.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_constructions::Error as ConstructionError;
use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_core::io::{MAX_TERMS, ReadOptions};
use prs_bounds::prs_measures::Allowance;
use prs_bounds::sweep::Member;
use prs_bounds::{BigInt, Construction};

use super::file::{BitFile, CutOff};
use super::input::{Provenance, allowance_of};
use super::pipe::Patience;
use super::{Held, Origin, Request, StreamCount};
use crate::report::number::counted;

pub(super) enum Feed {
    File(Box<BitFile>),
    /// Only the command has these, so their messages name its options.
    Formula(Box<Construction>),
    Held(Held),
}

impl Feed {
    /// With the index of its first term.
    pub(super) fn open(
        origin: Origin,
        request: &Request,
        options: ReadOptions,
        patience: &Patience,
    ) -> Result<(Self, BigInt)> {
        let caller = &request.caller;
        let mut file = match origin {
            Origin::Formula(member) => {
                let Member {
                    construction,
                    start,
                } = *member;
                let start = start.unwrap_or(construction.first_index().into());
                construction
                    .validate_window(start.clone(), 0u8)
                    .context("--start")?;
                return Ok((Self::Formula(construction.into()), start));
            }
            Origin::Held(held) => {
                ensure!(held.terms.count() > 0, "the sequence is empty");
                let start = held.start();
                return Ok((Self::Held(held), start));
            }
            Origin::File(path) => BitFile::open(&path, options, patience, caller)?,
            Origin::Content(content) => BitFile::of_content(content, options, caller)?,
            Origin::Tap(tap) => BitFile::of_tap(tap, options, caller)?,
        };
        let start = request.start.clone().unwrap_or(1.into());
        file.begin_at(u64::try_from(&start).unwrap_or(u64::MAX))?;
        Ok((Self::File(Box::new(file)), start))
    }

    /// Its name, and where its terms came from.
    pub(super) fn finish(self, pipe_time: Duration) -> Result<(String, Provenance)> {
        Ok(match self {
            Self::Formula(construction) => {
                (construction.to_string(), Provenance::Formula(construction))
            }
            Self::Held(held) => held.into_account(),
            Self::File(file) => (file.name.to_string(), file.finish(pipe_time)?),
        })
    }

    /// What a p-value has to allow for, if the terms were cut at their own median.
    pub(super) fn allowance(&self) -> Allowance {
        match self {
            Self::File(file) => allowance_of(&file.layout()),
            Self::Formula(_) => Allowance::NONE,
            Self::Held(held) => held.terms.allowance(),
        }
    }

    /// The names of the bits of words that begin at the index `start`.
    pub(super) fn numbering(&self, start: &BigInt) -> Numbering {
        match self {
            Self::File(file) => u64::try_from(start - 1).map_or(Numbering::AS_READ, |skipped| {
                file.layout().numbering(skipped)
            }),
            Self::Formula(_) => Numbering::AS_READ,
            Self::Held(held) => held.terms.numbering(),
        }
    }

    /// The number of terms there are, or some number above `most` if there are more than that.
    pub(super) fn len_up_to(&mut self, most: u64) -> Result<u64> {
        match self {
            Self::Formula(construction) => match construction.sequence_len() {
                Ok(period) => Ok(period.try_into().unwrap_or(u64::MAX)),
                Err(error @ ConstructionError::Unknown(_)) => {
                    bail!("{error}; give --order or --length")
                }
                Err(error) => bail!("{error}; give --length"),
            },
            Self::Held(held) => Ok(held.terms.count()),
            Self::File(file) => match file.known_rest() {
                Some(bits) => Ok(bits),
                None => Ok(file.look_ahead((most + 1).try_into()?)? as u64),
            },
        }
    }

    /// Turns "all" into a number, and refuses too many, where the length is known beforehand.
    pub(super) fn settle_count(
        &mut self,
        start: &BigInt,
        count: StreamCount,
        stream_len: usize,
    ) -> Result<StreamCount> {
        let terms = match (&*self, count) {
            (Self::Formula(construction), StreamCount::Exactly(streams)) => {
                construction
                    .validate_window(start.clone(), u128::from(streams) * stream_len as u128)?;
                return Ok(count);
            }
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
            (Self::Held(held), StreamCount::All) if held.construction().is_some() => {
                ensure!(
                    held.terms.count() <= MAX_TERMS,
                    "the sequence is past the limit of {MAX_TERMS} terms; take a slice of it, or give a number of streams"
                );
                held.terms.count()
            }
            (Self::Held(held), _) => held.terms.count(),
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
            Self::Held(held) if wanted > there => {
                bail!(shortage(&held.name, terms, stream_len, count))
            }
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
    let shortage = shortage(&file.name.to_string(), bits, stream_len, count);
    CutOff(format!("{shortage}; it is read as {}", file.layout())).into()
}

fn shortage(name: &str, bits: u64, stream_len: usize, count: StreamCount) -> String {
    match count {
        StreamCount::Exactly(wanted @ 2..) => {
            let there = counted((bits / stream_len as u64) as usize, "whole stream");
            format!("{name} has only {there} of {stream_len} bits, not {wanted}: {bits} bits")
        }
        StreamCount::Exactly(_) | StreamCount::All => {
            format!("{name} has only {bits} bits, not {stream_len}")
        }
    }
}
