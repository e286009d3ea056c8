//! One large sum, planted in a sequence.

use crate::{Sequence, Sign};

const STEPS: usize = 3;
const LAGS: usize = 5;

/// Along one progression, e(n)·e(n + `lag`) is always `sign`. For the lag 0, e(n) itself is.
#[derive(Clone, Copy)]
pub(super) struct Plant {
    first: usize,
    step: usize,
    lag: usize,
    sign: Sign,
}

impl Plant {
    /// Any number stands for one.
    pub(super) fn of(number: u32) -> Self {
        let mut rest = number as usize;
        let mut digit = |base: usize| {
            let digit = rest % base;
            rest /= base;
            digit
        };
        let step = 1 + digit(STEPS);
        Self {
            first: digit(step),
            step,
            lag: digit(LAGS),
            sign: Sign::from(digit(2) == 1),
        }
    }

    pub(super) fn in_terms(self, terms: &Sequence) -> Sequence {
        let mut signs = Vec::from_iter(terms);
        for n in (self.first..signs.len().saturating_sub(self.lag)).step_by(self.step) {
            let partner = if self.lag == 0 { Sign::Plus } else { signs[n] };
            signs[n + self.lag] = partner * self.sign;
        }
        signs.into_iter().collect()
    }
}
