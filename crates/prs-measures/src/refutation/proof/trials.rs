//! What all kinds of witness have in common: a run of trials, which can be cut and extended.

use std::ops::Range;

use super::{AnyWitness, Testimony};
use crate::Repeats;

impl AnyWitness {
    /// The number of terms of its sum.
    pub(crate) fn trials(&self) -> usize {
        match self {
            Self::Parity(parity) => parity.terms(),
            Self::Wave(wave) => wave.terms(),
            Self::Relation(relation) => relation.words().terms(),
            Self::Repeats(repeats) => repeats.words().terms(),
        }
    }

    /// The distance from one trial to the next.
    pub(crate) fn step(&self) -> usize {
        match self {
            Self::Parity(parity) => parity.step(),
            Self::Wave(_) => 1,
            Self::Relation(relation) => relation.words().step(),
            Self::Repeats(repeats) => repeats.words().step(),
        }
    }

    /// The position of the last term of its first trial, or of the start of the last word there.
    pub(crate) fn first_end(&self) -> usize {
        match self {
            Self::Parity(parity) => parity.start() + parity.last_lag(),
            Self::Wave(wave) => wave.start(),
            Self::Relation(relation) => relation.words().start() + relation.last_lag(),
            Self::Repeats(repeats) => repeats.words().start(),
        }
    }

    /// The positions at which its trials end. Given all before, those terms are the ones that are flawed.
    pub(crate) fn stretch(&self) -> Range<usize> {
        self.first_end()..self.needed_len()
    }

    /// The same sum over some of its trials.
    pub(crate) fn part(&self, trials: Range<usize>) -> Self {
        match self {
            Self::Parity(parity) => parity.part(trials).into(),
            Self::Wave(wave) => wave.over(wave.start() + trials.start, trials.len()).into(),
            Self::Relation(relation) => relation.on(relation.words().part(trials)).into(),
            Self::Repeats(repeats) => Repeats::new(repeats.words().part(trials)).into(),
        }
    }

    /// The same sum over all trials that fit into `len` terms. `None` for repeats, whose trials depend on
    /// where they begin.
    pub(crate) fn spread(&self, len: usize) -> Option<Self> {
        match self {
            Self::Parity(parity) => Some(parity.in_lane(parity.start(), parity.step(), len).into()),
            Self::Wave(wave) => Some(wave.over(0, len).into()),
            Self::Relation(relation) => {
                let from_first = relation.on(relation.words().rewound());
                Some(from_first.within(len, usize::MAX).into())
            }
            Self::Repeats(_) => None,
        }
    }

    /// The share of the trials that are hits if it has this `sum`, or the amplitude of a wave.
    pub(crate) fn share(&self, sum: f64) -> f64 {
        let trials = self.trials().max(1) as f64;
        match self {
            Self::Parity(_) => (1.0 + sum / trials) / 2.0,
            Self::Wave(wave) => wave.amplitude(sum),
            Self::Relation(_) | Self::Repeats(_) => sum / trials,
        }
    }

    /// The mean of [`share`](Self::share) for independent fair terms.
    pub(crate) fn ideal_share(&self) -> f64 {
        match self {
            Self::Parity(_) => 0.5,
            Self::Wave(_) => 0.0,
            Self::Relation(relation) => relation.span() as f64 / relation.words().modulus() as f64,
            Self::Repeats(repeats) => self.share(repeats.mean()),
        }
    }

    /// The testimony for a `sum` that is known already.
    pub(crate) fn with_sum(self, sum: f64) -> Testimony {
        match self {
            Self::Parity(parity) => Testimony::of_parity(parity, sum as i64),
            Self::Wave(wave) => Testimony::of_wave(wave, sum),
            Self::Relation(relation) => Testimony::of_relation(relation, sum as usize),
            Self::Repeats(repeats) => Testimony::of_repeats(repeats, sum as usize),
        }
    }
}
