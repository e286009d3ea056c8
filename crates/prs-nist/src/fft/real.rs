//! The transform of a length with no prime factor above 5.
//!
//! The terms are real. So two columns share one complex transform, and only the first half of the
//! rows is needed: bin n − k has the modulus of bin k.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f32x16, mask32x16};
use prs_core::internal::{low_mask, word_at};

use super::cell::{Cell, Complex, LANES, parts, transpose};
use super::grid::{Grid, best_shape};
use super::peaks::Peaks;
use crate::statistics::Bits;

pub(super) struct Real {
    grid: Grid,
    /// The frequency that each place of a transformed band holds.
    column_at: Vec<usize>,
}

/// The lowest 16 bits as ±1.
#[inline(always)]
pub(super) fn signs<S: Simd>(simd: S, word: u64) -> [f32; LANES] {
    mask32x16::from_bitmask(simd, word)
        .select(f32x16::splat(simd, 1.0), f32x16::splat(simd, -1.0))
        .to_array()
}

impl Real {
    pub(super) fn new(len: usize) -> Self {
        let (_, shape) = best_shape(len);
        let grid = Grid::new(shape, shape[0] / 2 + 1);
        let mut column_at = vec![0; shape[1]];
        grid.across
            .place_of
            .iter()
            .enumerate()
            .for_each(|(column, &place)| column_at[place] = column);
        Self { grid, column_at }
    }

    #[inline(always)]
    pub(super) fn peaks<S: Simd>(&self, simd: S, bits: Bits<'_>, scratch: &mut Vec<Cell>) -> Peaks {
        let (grid, rows, columns) = (&self.grid, self.grid.down.len(), self.grid.across.len());
        let (bands, line) = grid.buffers(scratch, rows);
        for first_column in (0..columns).step_by(2 * LANES) {
            for (row, cell) in line.iter_mut().enumerate() {
                let word = word_at(bits.words, row * columns + first_column);
                *cell = Cell {
                    re: signs(simd, word),
                    im: signs(simd, word >> LANES),
                };
            }
            grid.down.run(line, bits.cpu);
            for (band, cells) in bands.chunks_exact_mut(grid.band_len).enumerate() {
                let mut squares = self.separate(simd, line, band);
                for (first, square) in (first_column..).step_by(LANES).zip(&mut squares) {
                    transpose(simd, square);
                    for (column, cell) in (first..).zip(square.iter()) {
                        cells[column] = grid.turned(simd, cell, band, column);
                    }
                }
            }
        }
        // Separating the columns left out a factor ½.
        let mut peaks = Peaks::new(bits.len, 2.0);
        for (band, cells) in bands.chunks_exact_mut(grid.band_len).enumerate() {
            grid.across.run(cells, bits.cpu);
            let first_row = LANES * band;
            for (cell, &column) in cells.iter().zip(&self.column_at) {
                let bin = |lane: usize| {
                    (first_row + lane + rows * column)
                        .min(bits.len - (first_row + lane + rows * column))
                };
                peaks.add(simd, cell, self.wanted_lanes(first_row, column), bin);
            }
        }
        peaks
    }

    /// Twice the transforms of the real and of the imaginary parts, for the rows of `band`.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "the lane indexes both squares")]
    fn separate<S: Simd>(&self, simd: S, line: &[Cell], band: usize) -> [[Cell; LANES]; 2] {
        let (places, mut squares) = (&self.grid.down.place_of, [[Cell::default(); LANES]; 2]);
        for lane in 0..LANES {
            let row = (LANES * band + lane).min(places.len() / 2);
            let (cell, mirror) = (
                &line[places[row]],
                &line[places[if row == 0 { 0 } else { places.len() - row }]],
            );
            for part in parts::<S>() {
                let (z, w) = (cell.load(simd, part), mirror.load(simd, part));
                squares[0][lane].store(
                    part,
                    Complex::<S> {
                        re: z.re + w.re,
                        im: z.im - w.im,
                    },
                );
                squares[1][lane].store(
                    part,
                    Complex::<S> {
                        re: z.im + w.im,
                        im: w.re - z.re,
                    },
                );
            }
        }
        squares
    }

    /// The lanes that stand for a bin below ⌊n/2⌋ that no other lane stands for.
    #[inline(always)]
    fn wanted_lanes(&self, first_row: usize, column: usize) -> u64 {
        let (rows, columns) = (self.grid.down.len(), self.grid.across.len());
        let half = rows * columns / 2;
        // In the first half of the spectrum a lane stands for its own bin. In the second it stands
        // for the mirror image, unless that lies in a kept row itself.
        let (skipped, end) = match half.checked_sub(rows * column) {
            Some(below_half @ 1..) => (0, below_half.min(rows / 2 + 1)),
            _ => (1, rows.div_ceil(2)),
        };
        low_mask(end.saturating_sub(first_row).min(LANES))
            & !low_mask(usize::saturating_sub(skipped, first_row))
    }
}
