//! A source that is read only as far as a search asks for.

use std::time::Duration;

use anyhow::Result;
use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::{Allowance, Cancel};
use prs_bounds::{BigInt, Omission, Sequence};

use super::feed::{Feed, too_few};
use super::file::CutOff;
use super::pipe::Patience;
use super::{Input, Origin, Request, StreamCount, is_cancellation};

/// An answer does not wait longer than this for the count of a pipe's rest.
const COUNTING_TIME: Duration = Duration::from_millis(50);

/// What a search reads its terms from.
pub trait Supply {
    /// Up to `most` more terms. There are fewer only at the end.
    fn read(&mut self, most: usize) -> Result<Sequence>;
    /// Whether the input came too slowly to be read as far as it was wanted.
    fn is_too_slow(&self) -> bool;
    /// That of the [`Input`] to come.
    fn allowance(&self) -> Allowance;
    fn finish(self) -> Result<Input>;
}

pub struct Growing {
    feed: Feed,
    start: BigInt,
    negate: bool,
    /// The length that was asked for, or else that of the source if it is known.
    len: Option<u64>,
    used: u64,
    patience: Patience,
    cancel: Cancel,
    omission: Option<Omission>,
    numbering: Numbering,
    /// What the omission has left of the last word, and has not been given out.
    spare: Sequence,
}

impl Growing {
    /// A pipe seems to end once it has kept us waiting for `patience` in all.
    pub fn open(origin: Origin, request: &Request, patience: Option<Duration>) -> Result<Self> {
        let patience = Patience::new(patience);
        let (mut feed, start) = Feed::open(origin, request, request.reading, &patience)?;
        let len = match (request.length, &feed) {
            (Some(len), _) => {
                feed.settle_count(&start, StreamCount::Exactly(1), len)?;
                Some(len as u64)
            }
            (None, Feed::Formula(construction)) => construction
                .sequence_len()
                .ok()
                .and_then(|len| len.try_into().ok()),
            (None, Feed::Held(held)) => Some(held.terms.count()),
            (None, Feed::File(_)) => None,
        };
        let numbering = feed.numbering(&start);
        Ok(Self {
            numbering: request
                .omission
                .into_iter()
                .fold(numbering, Numbering::without),
            feed,
            start,
            negate: request.negate,
            len,
            used: 0,
            patience,
            cancel: request.caller.cancel.clone(),
            omission: request.omission,
            spare: Sequence::new(),
        })
    }

    pub fn numbering(&self) -> Numbering {
        self.numbering
    }

    fn read_all_bits(&mut self, most: usize) -> Result<Sequence> {
        let wanted = self
            .len
            .map_or(most, |len| (len - self.used).min(most as u64) as usize);
        let terms = match &mut self.feed {
            Feed::Formula(construction) => {
                let first = &self.start + self.used;
                let window = construction.cancellable_window(first, wanted, &self.cancel);
                ended_if_cancelled(window.map_err(Into::into))?
            }
            Feed::Held(held) => {
                ended_if_cancelled(held.terms.take(self.used, wanted, &self.cancel))?
            }
            Feed::File(file) => {
                let there = file.look_ahead(wanted);
                // We ended it ourselves, perhaps inside a number.
                let is_given_up = self.patience.has_run_out() || self.cancel.is_cancelled();
                match (there, self.len) {
                    (Err(error), _) if !(is_given_up && error.is::<CutOff>()) => return Err(error),
                    (Ok(there), Some(len)) if there < wanted && !is_given_up => {
                        return Err(too_few(
                            file,
                            self.used + there as u64,
                            len as usize,
                            StreamCount::Exactly(1),
                        ));
                    }
                    _ => file.take_up_to(wanted)?,
                }
            }
        };
        self.used += terms.len() as u64;
        Ok(if self.negate { terms.negated() } else { terms })
    }
}

/// The search then concludes from the terms that it has.
fn ended_if_cancelled(terms: Result<Sequence>) -> Result<Sequence> {
    match terms {
        Err(error) if is_cancellation(&error) => Ok(Sequence::new()),
        other => other,
    }
}

impl Supply for Growing {
    fn read(&mut self, most: usize) -> Result<Sequence> {
        let Some(omission) = self.numbering.omission() else {
            return self.read_all_bits(most);
        };
        let words = most
            .saturating_sub(self.spare.len())
            .div_ceil(omission.kept_bits());
        let mut terms = std::mem::take(&mut self.spare);
        terms.append(&omission.apply(&self.read_all_bits(words * omission.word_bits())?));
        if let Ok(rest) = terms.slice(most..) {
            self.spare = rest.to_sequence();
        }
        terms.truncate(most);
        Ok(terms)
    }

    fn is_too_slow(&self) -> bool {
        self.patience.has_run_out()
    }

    fn allowance(&self) -> Allowance {
        self.feed.allowance()
    }

    fn finish(self) -> Result<Input> {
        let (name, provenance) = self.feed.finish(COUNTING_TIME)?;
        Ok(Input {
            name,
            provenance,
            start: self.start,
            negate: self.negate,
            stream_len: self.used.max(1) as usize,
            used: self.used,
            omission: self.omission,
            numbering: self.numbering,
        })
    }
}
