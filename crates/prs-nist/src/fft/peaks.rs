//! Sorts the bins of an f32 spectrum into low, high and doubtful.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::ones_of;

use super::THRESHOLD;
use super::cell::{Cell, parts};

/// Half the width of the guard band, over √n. A test shows that the error stays far below it.
pub(super) const GUARD: f64 = 6e-6;

/// The highest peak, over √n, for which the guard band is wide enough.
const MAX_PEAK: f64 = 8.0;

/// More doubtful bins than this cost more than one f64 transform.
const MAX_DOUBTFUL: usize = 64;

pub(super) struct Peaks {
    /// Bounds on the squared modulus: surely low, surely high, and too high to trust the rest.
    limits: [f32; 3],
    low: usize,
    doubtful: Vec<usize>,
    is_trusted: bool,
    #[cfg(test)]
    pub(super) squares: Vec<(usize, f32)>,
}

impl Peaks {
    /// For a spectrum of `len` terms that comes multiplied by `scale`.
    pub(super) fn new(len: usize, scale: f64) -> Self {
        let limits = [THRESHOLD.sqrt() - GUARD, THRESHOLD.sqrt() + GUARD, MAX_PEAK];
        Self {
            limits: limits.map(|limit| ((limit * scale).powi(2) * len as f64) as f32),
            low: 0,
            doubtful: Vec::new(),
            is_trusted: true,
            #[cfg(test)]
            squares: Vec::new(),
        }
    }

    /// Takes in the lanes of `cell` that are set in `wanted`; `bin` names the bin of a lane.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &mut self,
        simd: S,
        cell: &Cell,
        wanted: u64,
        bin: impl Fn(usize) -> usize,
    ) {
        let (mut low, mut not_high, mut too_high) = (0, 0, 0);
        for part in parts::<S>() {
            let (square, first) = (cell.load(simd, part).norm_squared(), part * S::f32s::LEN);
            low |= square.simd_lt(self.limits[0]).to_bitmask() << first;
            not_high |= square.simd_le(self.limits[1]).to_bitmask() << first;
            too_high |= square.simd_gt(self.limits[2]).to_bitmask();
        }
        self.low += (low & wanted).count_ones() as usize;
        if (low ^ not_high) | too_high != 0 {
            self.is_trusted &= too_high == 0 && self.doubtful.len() <= MAX_DOUBTFUL;
            if self.is_trusted {
                self.doubtful
                    .extend(ones_of((low ^ not_high) & wanted).map(&bin));
            }
        }
        #[cfg(test)]
        self.squares.extend(
            ones_of(wanted).map(|lane| (bin(lane), cell.re[lane].powi(2) + cell.im[lane].powi(2))),
        );
    }

    /// The number of low bins, with `is_low` deciding the doubtful ones. `None` if f32 is too coarse.
    pub(super) fn settle(self, is_low: impl Fn(usize) -> bool) -> Option<usize> {
        self.is_trusted
            .then(|| self.low + self.doubtful.into_iter().filter(|&bin| is_low(bin)).count())
    }
}
