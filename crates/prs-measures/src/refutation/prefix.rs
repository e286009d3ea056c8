//! The part of the input that a search has asked for so far.

use std::time::Duration;

use prs_core::Sequence;

use super::Refuter;
use crate::clock::Instant;
use crate::search::meter::Meter;

/// Requests start this small, and double while they are answered within [`QUICK`].
const FIRST_REQUEST: usize = 1 << 12;
const MOST_REQUESTED: usize = 1 << 24;
const QUICK: Duration = Duration::from_millis(20);

/// Gives up to so many more terms, none at the end of the input, and `None` for a fault.
pub(super) type Read<'a> = &'a mut dyn FnMut(usize) -> Option<Sequence>;

enum Store<'a> {
    Whole {
        words: &'a [u64],
        len: usize,
    },
    Stream(Stream<'a>),
    /// `make` gives the first so many terms anew, and `most` are ever wanted.
    Made {
        make: &'a dyn Fn(usize) -> Sequence,
        most: usize,
        terms: Sequence,
    },
}

struct Stream<'a> {
    read: Read<'a>,
    terms: Sequence,
    request: usize,
    reading_time: Duration,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Ended,
    Failed,
}

pub(super) struct Prefix<'a> {
    store: Store<'a>,
    len: usize,
}

impl<'a> Prefix<'a> {
    pub(super) fn of_words(words: &'a [u64], len: usize) -> Self {
        Self {
            store: Store::Whole { words, len },
            len: 0,
        }
    }

    pub(super) fn of_stream(read: Read<'a>) -> Self {
        let stream = Stream {
            read,
            terms: Sequence::new(),
            request: FIRST_REQUEST,
            reading_time: Duration::ZERO,
            state: State::Open,
        };
        Self {
            store: Store::Stream(stream),
            len: 0,
        }
    }

    /// The first `most` terms of a layout, of which `make` gives any prefix.
    pub(super) fn of_layout(make: &'a dyn Fn(usize) -> Sequence, most: usize) -> Self {
        let terms = Sequence::new();
        Self {
            store: Store::Made { make, most, terms },
            len: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn words(&self) -> &[u64] {
        match &self.store {
            Store::Whole { words, .. } => words,
            Store::Stream(stream) => stream.terms.as_words(),
            Store::Made { terms, .. } => terms.as_words(),
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        matches!(&self.store, Store::Stream(stream) if stream.state == State::Failed)
    }

    /// Grows to `wanted` terms if it can, and returns how many of those it has.
    pub(super) fn reach(&mut self, wanted: usize, meter: &Meter<'_>) -> usize {
        let wanted = wanted.min(Refuter::MAX_LEN);
        let there = match &mut self.store {
            Store::Whole { len, .. } => *len,
            Store::Stream(stream) => stream.read_to(wanted, meter),
            Store::Made { make, most, terms } => {
                if terms.len() < wanted.min(*most) {
                    // By doubling, so that all prefixes together take linear time.
                    let asked = wanted.next_power_of_two().min(*most);
                    *terms = make(asked);
                    if terms.len() < asked {
                        *most = terms.len();
                    }
                }
                terms.len()
            }
        };
        let reached = wanted.min(there);
        self.len = self.len.max(reached);
        reached
    }
}

impl Stream<'_> {
    fn read_to(&mut self, wanted: usize, meter: &Meter<'_>) -> usize {
        while self.terms.len() < wanted && self.state == State::Open {
            let request = self.request.min(wanted - self.terms.len());
            let started = Instant::now();
            match (self.read)(request) {
                None => self.state = State::Failed,
                Some(more) if more.is_empty() => self.state = State::Ended,
                Some(more) => self.terms.append(&more),
            }
            let time = started.elapsed();
            if time < QUICK && request == self.request {
                self.request = MOST_REQUESTED.min(2 * request);
            }
            // A slow source must leave time for the search.
            self.reading_time += time;
            let patience = meter.budget().patience();
            let is_too_slow = patience.is_some_and(|patience| self.reading_time > patience);
            if self.state == State::Open && (is_too_slow || meter.is_interrupted()) {
                self.state = State::Ended;
            }
        }
        self.terms.len()
    }
}
