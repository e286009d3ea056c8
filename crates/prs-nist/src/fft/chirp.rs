//! The transform of any length, by Bluestein's method on a smooth grid of at least 1.5·n points.
//!
//! With c(t) = e^(−πi·t²/n), bin k has the modulus of Σ_j x_j·conj(c(j))·c(j + k). That sum is a
//! correlation: a forward transform, a product with the filter, and a forward transform again.

use fearless_simd::Simd;
use prs_core::internal::{low_mask, word_at};
use prs_core::{CpuLevel, with_cpu};

use super::cell::{Cell, LANES, Scalar, transpose};
use super::grid::{Grid, best_shape, is_smooth};
use super::peaks::Peaks;
use super::real::signs;
use super::roots::Roots;
use crate::statistics::Bits;

pub(super) struct Chirp {
    grid: Grid,
    /// conj(c(j)) for the rows that hold terms, in the order in which they are used.
    weights: Vec<Cell>,
    /// The transform of c(−t), as bands.
    filter: Vec<Cell>,
}

impl Chirp {
    pub(super) fn new(len: usize) -> Self {
        let (least, cpu) = (len + len / 2, CpuLevel::detect());
        let shapes = (least..)
            .filter(|&size| is_smooth(size))
            .take(12)
            .map(best_shape);
        let (_, [rows, columns]) = shapes.min().unwrap_or_default();
        let (grid, size, roots) = (
            Grid::new([rows, columns], rows),
            rows * columns,
            Roots::new(2 * len),
        );
        let cell_at = |row: usize, first_column: usize, value: &dyn Fn(usize) -> Scalar| {
            Cell::from_fn(|lane| {
                if first_column + lane < columns {
                    value(row * columns + first_column + lane)
                } else {
                    [0.0; 2]
                }
            })
        };
        let chirp = |t: usize, end: usize| {
            if t < end {
                roots.single(t, t)
            } else {
                [0.0; 2]
            }
        };

        let weight = |j: usize| {
            let [re, im] = chirp(j, len);
            [re, -im]
        };
        let cells = (0..columns)
            .step_by(LANES)
            .flat_map(|column| (0..len.div_ceil(columns)).map(move |row| (row, column)));
        let weights = cells
            .map(|(row, column)| cell_at(row, column, &weight))
            .collect();

        let mut filter = Vec::new();
        let (bands, line) = grid.buffers(&mut filter, rows);
        for first_column in (0..columns).step_by(LANES) {
            for (row, cell) in line.iter_mut().enumerate() {
                *cell = cell_at(row, first_column, &|t| {
                    chirp(if t == 0 { 0 } else { size - t }, least)
                });
            }
            with_cpu!(cpu, simd => columns_to_bands(simd, &grid, line, bands, first_column, cpu));
        }
        bands
            .chunks_exact_mut(grid.band_len)
            .for_each(|cells| grid.across.run(cells, cpu));
        Self {
            grid,
            weights,
            filter,
        }
    }

    /// The points of the grid. Two transforms multiply the result by it.
    pub(super) fn size(&self) -> usize {
        self.grid.down.len() * self.grid.across.len()
    }

    #[inline(always)]
    pub(super) fn peaks<S: Simd>(&self, simd: S, bits: Bits<'_>, scratch: &mut Vec<Cell>) -> Peaks {
        let (grid, rows, columns) = (&self.grid, self.grid.down.len(), self.grid.across.len());
        let (bands, line) = grid.buffers(scratch, grid.band_len.max(LANES * grid.bands));
        for (first_column, weights) in (0..)
            .step_by(LANES)
            .zip(self.weights.chunks(bits.len.div_ceil(columns)))
        {
            for (row, (cell, weight)) in line.iter_mut().zip(weights).enumerate() {
                let re = signs(simd, word_at(bits.words, row * columns + first_column));
                *cell = weight.times(
                    simd,
                    &Cell {
                        re,
                        im: [0.0; LANES],
                    },
                );
            }
            line[weights.len()..rows].fill(Cell::default());
            columns_to_bands(simd, grid, line, bands, first_column, bits.cpu);
        }
        let filters = self.filter.chunks_exact(grid.band_len);
        for (band, (cells, filter)) in bands
            .chunks_exact_mut(grid.band_len)
            .zip(filters)
            .enumerate()
        {
            grid.across.run(cells, bits.cpu);
            for (cell, &place) in line.iter_mut().zip(&grid.across.place_of) {
                *cell = cells[place].times(simd, &filter[place]);
            }
            grid.across.run(line, bits.cpu);
            for (column, (cell, &place)) in cells.iter_mut().zip(&grid.across.place_of).enumerate()
            {
                *cell = grid.turned(simd, &line[place], band, column);
            }
        }
        let (mut peaks, half) = (Peaks::new(bits.len, self.size() as f64), bits.len / 2);
        for first_column in (0..columns).step_by(LANES) {
            for (square, cells) in line
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(bands.chunks_exact(grid.band_len))
            {
                square.copy_from_slice(&cells[first_column..first_column + LANES]);
                transpose(simd, square);
            }
            grid.down.run(line, bits.cpu);
            for (first, &place) in (first_column..half)
                .step_by(columns)
                .zip(&grid.down.place_of)
            {
                let wanted = low_mask(LANES.min(columns - first_column).min(half - first));
                peaks.add(simd, &line[place], wanted, |lane| first + lane);
            }
        }
        peaks
    }
}

/// Transforms the sixteen columns in `line`, and stores them turned.
#[inline(always)]
fn columns_to_bands<S: Simd>(
    simd: S,
    grid: &Grid,
    line: &mut [Cell],
    bands: &mut [Cell],
    first_column: usize,
    cpu: CpuLevel,
) {
    grid.down.run(line, cpu);
    for (band, (cells, places)) in bands
        .chunks_exact_mut(grid.band_len)
        .zip(grid.down.place_of.chunks(LANES))
        .enumerate()
    {
        let mut square = [Cell::default(); LANES];
        for (cell, &place) in square.iter_mut().zip(places) {
            *cell = line[place];
        }
        transpose(simd, &mut square);
        for (column, cell) in (first_column..).zip(&square) {
            cells[column] = grid.turned(simd, cell, band, column);
        }
    }
}
