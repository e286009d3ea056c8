//! Roots of unity, from two tables of about √`order` entries.

use std::f64::consts::TAU;

use realfft::num_complex::Complex64;

use super::cell::{Cell, Scalar};

/// The powers of e^(−2πi/`order`), each the product of two table entries.
pub(super) struct Roots {
    order: u64,
    fine_bits: u32,
    fine: Vec<Complex64>,
    coarse: Vec<Complex64>,
}

impl Roots {
    pub(super) fn new(order: usize) -> Self {
        let fine_bits = order.ilog2().div_ceil(2);
        let root = |power: usize| Complex64::cis(-TAU * power as f64 / order as f64);
        Self {
            order: order as u64,
            fine_bits,
            fine: (0..1 << fine_bits).map(root).collect(),
            coarse: (0..order).step_by(1 << fine_bits).map(root).collect(),
        }
    }

    /// The root to the power `left · right`.
    pub(super) fn double(&self, left: usize, right: usize) -> Complex64 {
        let power = (left as u64 * right as u64 % self.order) as usize;
        self.coarse[power >> self.fine_bits] * self.fine[power & (self.fine.len() - 1)]
    }

    pub(super) fn single(&self, left: usize, right: usize) -> Scalar {
        let root = self.double(left, right);
        [root.re as f32, root.im as f32]
    }

    /// The root to the power `step · lane`, in each lane.
    pub(super) fn ramp(&self, step: usize) -> Cell {
        Cell::from_fn(|lane| self.single(step, lane))
    }
}
