//! The budget of one survey, and what it tells while it runs.

use std::ops::RangeInclusive;

use super::Claim;
use crate::enclosure::approximate;
use crate::running::Running;
use crate::{BigInt, BigUint};

/// How far a [`Survey`](super::Survey) has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advance {
    /// The length or the prime that it is at.
    pub size: BigUint,
    /// The share of the range of sizes that is done, from 0 to 1. The later sizes take longer.
    pub share: f64,
}

pub(super) struct Account<'a> {
    claim: &'a Claim,
    sizes: RangeInclusive<BigInt>,
    pub(super) running: Running<'a>,
    /// What is not booked yet, if the work is limited.
    work: Option<u64>,
}

impl<'a> Account<'a> {
    pub(super) fn new(claim: &'a Claim, sizes: RangeInclusive<BigInt>) -> Self {
        Self {
            claim,
            sizes,
            running: Running::new(&claim.search),
            work: claim.search.current_budget().work,
        }
    }

    pub(super) fn work_left(&self) -> Option<u64> {
        self.work
    }

    /// Books `work`, or all that is left.
    pub(super) fn book(&mut self, work: u64) {
        self.work = self.work.map(|left| left.saturating_sub(work));
    }

    /// `of_size` is the share of the sequences of `size` that is done.
    pub(super) fn report(&self, size: &BigUint, of_size: f64) {
        let Some(listener) = &self.claim.listener else {
            return;
        };
        let from_least = |size: BigInt| approximate(&(size - self.sizes.start()).into());
        let done = from_least(size.clone().into()) + of_size;
        listener(Advance {
            size: size.clone(),
            share: done / from_least(self.sizes.end() + 1),
        });
    }
}
