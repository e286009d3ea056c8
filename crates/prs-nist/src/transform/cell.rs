//! Sixteen complex numbers, and arithmetic on as many of them as one register holds.

use std::ops::{Add, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f32x16, mask32x16};
use prs_core::{CpuLevel, with_cpu};

use crate::Error;
use crate::error::check_memory;

pub(super) const LANES: usize = 16;

/// A complex number as its real and imaginary part.
pub(super) type Scalar = [f32; 2];

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Cell {
    pub(super) re: [f32; LANES],
    pub(super) im: [f32; LANES],
}

/// A 16 × 16 matrix of complex numbers.
pub(super) type Square = [Cell; LANES];

/// Brings a buffer to `len` cells, if the memory can be had.
pub(super) fn grow(cells: &mut Vec<Cell>, len: usize) -> Result<(), Error> {
    let missing = len.saturating_sub(cells.len());
    let bytes = missing * size_of::<Cell>();
    check_memory(bytes)?;
    // Another thread may have taken them since.
    cells
        .try_reserve_exact(missing)
        .map_err(|_| Error::OutOfMemory { bytes })?;
    cells.resize(len, Cell::default());
    Ok(())
}

/// The lowest 16 bits as ±1.
#[inline(always)]
pub(super) fn signs<S: Simd>(simd: S, word: u64) -> [f32; LANES] {
    let is_plus = mask32x16::from_bitmask(simd, word);
    is_plus
        .select(f32x16::splat(simd, 1.0), f32x16::splat(simd, -1.0))
        .to_array()
}

/// The registers that make up the real part of a cell.
#[inline(always)]
pub(super) fn parts<S: Simd>() -> std::ops::Range<usize> {
    0..LANES / S::f32s::LEN
}

impl Cell {
    pub(super) fn from_fn(value: impl FnMut(usize) -> Scalar) -> Self {
        let values: [Scalar; LANES] = std::array::from_fn(value);
        Self {
            re: values.map(|[re, _]| re),
            im: values.map(|[_, im]| im),
        }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S, part: usize) -> Complex<S> {
        let lanes = part * S::f32s::LEN..(part + 1) * S::f32s::LEN;
        Complex {
            re: S::f32s::from_slice(simd, &self.re[lanes.clone()]),
            im: S::f32s::from_slice(simd, &self.im[lanes]),
        }
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, part: usize, value: Complex<S>) {
        let lanes = part * S::f32s::LEN..(part + 1) * S::f32s::LEN;
        value.re.store_slice(&mut self.re[lanes.clone()]);
        value.im.store_slice(&mut self.im[lanes]);
    }

    #[inline(always)]
    pub(super) fn times<S: Simd>(&self, simd: S, other: &Self) -> Self {
        let mut product = Self::default();
        for part in parts::<S>() {
            product.store(part, self.load(simd, part).times(other.load(simd, part)));
        }
        product
    }

    #[inline(always)]
    pub(super) fn plus<S: Simd>(&self, simd: S, other: &Self) -> Self {
        let mut sum = Self::default();
        for part in parts::<S>() {
            sum.store(part, self.load(simd, part) + other.load(simd, part));
        }
        sum
    }

    #[inline(always)]
    pub(super) fn splat([re, im]: Scalar) -> Self {
        Self {
            re: [re; LANES],
            im: [im; LANES],
        }
    }
}

/// Makes lane l of cell c lane c of cell l, in each square.
pub(super) fn transpose(squares: &mut [Square], cpu: CpuLevel) {
    with_cpu!(cpu, simd => for square in squares {
        transpose_one(simd, square);
    });
}

/// An entry has four bits of row and four of lane. Interleaving the upper rows with the lower ones
/// rotates those eight bits by one place, so four rounds exchange row and lane.
#[inline(always)]
fn transpose_one<S: Simd>(simd: S, cells: &mut Square) {
    for imaginary in [false, true] {
        let mut rows = [f32x16::splat(simd, 0.0); LANES];
        for (row, cell) in rows.iter_mut().zip(cells.iter()) {
            *row = f32x16::load_array(simd, if imaginary { cell.im } else { cell.re });
        }
        let rows = interleave(interleave(interleave(interleave(rows))));
        for (row, cell) in rows.iter().zip(cells.iter_mut()) {
            row.store_array(if imaginary {
                &mut cell.im
            } else {
                &mut cell.re
            });
        }
    }
}

#[inline(always)]
fn interleave<S: Simd>(rows: [f32x16<S>; LANES]) -> [f32x16<S>; LANES] {
    let mut mixed = rows;
    for index in 0..LANES / 2 {
        (mixed[2 * index], mixed[2 * index + 1]) = rows[index].interleave(rows[index + LANES / 2]);
    }
    mixed
}

/// As many complex numbers as one register holds.
#[derive(Clone, Copy)]
pub(super) struct Complex<S: Simd> {
    pub(super) re: S::f32s,
    pub(super) im: S::f32s,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub(super) fn new(re: S::f32s, im: S::f32s) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub(super) fn splat(simd: S, [re, im]: Scalar) -> Self {
        Self {
            re: S::f32s::splat(simd, re),
            im: S::f32s::splat(simd, im),
        }
    }

    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Self {
        Self {
            re: self.re.mul_sub(other.re, self.im * other.im),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }

    #[inline(always)]
    pub(super) fn scaled(self, factor: f32) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }

    /// `self + factor·other`.
    #[inline(always)]
    pub(super) fn plus_scaled(self, factor: f32, other: Self) -> Self {
        Self {
            re: other.re.mul_add(factor, self.re),
            im: other.im.mul_add(factor, self.im),
        }
    }

    /// `self − i·other`.
    #[inline(always)]
    pub(super) fn minus_i(self, other: Self) -> Self {
        Self::new(self.re + other.im, self.im - other.re)
    }

    /// `self + i·other`.
    #[inline(always)]
    pub(super) fn plus_i(self, other: Self) -> Self {
        Self::new(self.re - other.im, self.im + other.re)
    }

    #[inline(always)]
    pub(super) fn norm_squared(self) -> S::f32s {
        self.re.mul_add(self.re, self.im * self.im)
    }
}

impl<S: Simd> Add for Complex<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl<S: Simd> Sub for Complex<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}
