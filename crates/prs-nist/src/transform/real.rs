//! The transform of a length with no prime factor above 5.
//!
//! The terms are real. So two columns a and b share one complex transform Z of a + ib, from which
//! 2A(r) = Z(r) + conj Z(−r) and 2B(r) = (Z(r) − conj Z(−r))/i. And only the first half of the rows
//! is needed: bin n − k has the modulus of bin k.

use fearless_simd::Simd;
use prs_core::internal::{low_mask, word_at};
use prs_core::{CpuLevel, with_cpu};

use super::cell::{Cell, Complex, LANES, Square, grow, parts, signs};
use super::grid::{Grid, Shape};
use super::peaks::Peaks;
use crate::Error;
use crate::error::check_memory;
use crate::passes::Bits;

pub(super) struct Real {
    grid: Grid,
    /// The frequency that each place of a transformed band holds.
    column_at: Vec<usize>,
}

impl Real {
    /// Separating the columns leaves out the factor ½.
    pub(super) const SCALE: f64 = 2.0;

    pub(super) fn new(len: usize) -> Result<Self, Error> {
        let shape = Shape::best(len);
        let kept_rows = shape.rows / 2 + 1;
        check_memory(Grid::table_bytes(shape, kept_rows))?;
        let grid = Grid::new(shape, kept_rows);
        let mut column_at = vec![0; shape.columns];
        for (column, &place) in grid.across.place_of.iter().enumerate() {
            column_at[place] = column;
        }
        Ok(Self { grid, column_at })
    }

    /// Hands each of the first ⌊n/2⌋ bins to `peaks` once.
    pub(super) fn run(
        &self,
        bits: Bits<'_>,
        scratch: &mut Vec<Cell>,
        peaks: &mut Peaks,
    ) -> Result<(), Error> {
        let grid = &self.grid;
        grow(scratch, grid.cells() + grid.rows())?;
        let (bands, line) = scratch.split_at_mut(grid.cells());
        let mut squares = [[Cell::default(); LANES]; 2];
        for first_column in (0..grid.columns()).step_by(2 * LANES) {
            self.load(line, bits, first_column);
            grid.down.run(line, bits.cpu);
            for (band, cells) in bands.chunks_exact_mut(grid.band_len).enumerate() {
                with_cpu!(bits.cpu, simd => self.separate(simd, line, band, &mut squares));
                grid.store(&mut squares, cells, band, first_column, bits.cpu);
            }
        }
        for (band, cells) in bands.chunks_exact_mut(grid.band_len).enumerate() {
            grid.across.run(cells, bits.cpu);
            self.sort(cells, LANES * band, peaks, bits.cpu);
        }
        Ok(())
    }

    /// Takes 16 columns as the real parts of `line`, and the next 16 as its imaginary parts.
    fn load(&self, line: &mut [Cell], bits: Bits<'_>, first_column: usize) {
        let columns = self.grid.columns();
        with_cpu!(bits.cpu, simd => for (row, cell) in line.iter_mut().enumerate() {
            let word = word_at(bits.words, row * columns + first_column);
            cell.re = signs(simd, word);
            cell.im = signs(simd, word >> LANES);
        });
    }

    /// Twice the transforms of the real and of the imaginary parts, for the rows of `band`.
    #[inline(always)]
    fn separate<S: Simd>(&self, simd: S, line: &[Cell], band: usize, squares: &mut [Square; 2]) {
        let rows = self.grid.rows();
        let places = &self.grid.down.place_of;
        let [of_real, of_imaginary] = squares;
        for lane in 0..LANES {
            let row = (LANES * band + lane).min(rows / 2);
            let mirror_row = if row == 0 { 0 } else { rows - row };
            for part in parts::<S>() {
                let z = line[places[row]].load(simd, part);
                let w = line[places[mirror_row]].load(simd, part);
                of_real[lane].store(part, Complex::<S>::new(z.re + w.re, z.im - w.im));
                of_imaginary[lane].store(part, Complex::<S>::new(z.im + w.im, w.re - z.re));
            }
        }
    }

    /// Hands the bins of one transformed band to `peaks`.
    fn sort(&self, cells: &[Cell], first_row: usize, peaks: &mut Peaks, cpu: CpuLevel) {
        let rows = self.grid.rows();
        let len = rows * self.grid.columns();
        with_cpu!(cpu, simd => for (cell, &column) in cells.iter().zip(&self.column_at) {
            let first_bin = first_row + rows * column;
            let bin = |lane: usize| (first_bin + lane).min(len - (first_bin + lane));
            peaks.add(simd, cell, self.wanted_lanes(first_row, column), bin);
        });
    }

    /// The lanes that stand for a bin below ⌊n/2⌋ that no other lane stands for.
    #[inline(always)]
    fn wanted_lanes(&self, first_row: usize, column: usize) -> u64 {
        let rows = self.grid.rows();
        let half = rows * self.grid.columns() / 2;
        // In the first half of the spectrum a lane stands for its own bin. In the second it stands
        // for the mirror image, unless that lies in a kept row itself.
        let wanted_rows = match half.checked_sub(rows * column) {
            Some(below_half @ 1..) => 0..below_half.min(rows / 2 + 1),
            Some(0) | None => 1..rows.div_ceil(2),
        };
        let lanes_below = |row: usize| low_mask(row.saturating_sub(first_row).min(LANES));
        lanes_below(wanted_rows.end) & !lanes_below(wanted_rows.start)
    }
}
