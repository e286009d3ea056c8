//! The inputs of a transform.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::word_at;

use crate::{Float, LANES, parts};

/// Real terms, followed by zeros.
pub trait Terms<T: Float>: Copy {
    /// The sixteen terms from `position` on.
    fn lanes<S: Simd>(self, simd: S, position: usize) -> [T; LANES];
}

/// Packed bits as ±1.
#[derive(Clone, Copy, Debug)]
pub struct Signs<'a> {
    /// The bits. Those from `len` on may be anything.
    pub words: &'a [u64],
    /// The position of the first zero.
    pub len: usize,
}

impl<T: Float> Terms<T> for Signs<'_> {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, position: usize) -> [T; LANES] {
        // A block is mostly zeros.
        if position >= self.len {
            return [T::default(); LANES];
        }
        let word = word_at(self.words, position);
        let plus = T::Native::<S>::splat(simd, T::from(1i8));
        let width = T::Native::<S>::LEN;
        let mut signs = [T::default(); LANES];
        for part in parts::<S, T>() {
            let bits = word >> (part * width);
            let is_plus = <T::Native<S> as SimdBase<S>>::Mask::from_bitmask(simd, bits);
            let lanes = &mut signs[part * width..][..width];
            is_plus.select(plus, -plus).store_slice(lanes);
        }
        if position + LANES > self.len {
            return with_zeros(signs, self.len - position);
        }
        signs
    }
}

/// Apart, so that the lanes of the usual case stay in registers.
#[cold]
#[inline(never)]
fn with_zeros<T: Float>(mut lanes: [T; LANES], kept: usize) -> [T; LANES] {
    lanes[kept..].fill(T::default());
    lanes
}

impl<T: Float> Terms<T> for &[T] {
    #[inline(always)]
    fn lanes<S: Simd>(self, _: S, position: usize) -> [T; LANES] {
        let rest = self.get(position..).unwrap_or_default();
        let padded = || std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or_default());
        rest.first_chunk().copied().unwrap_or_else(padded)
    }
}
