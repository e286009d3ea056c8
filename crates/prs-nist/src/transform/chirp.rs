//! The transform of any length, by Bluestein's method on a smooth grid.
//!
//! Let w = e^(−2πi/n) and c(t) = e^(−πi·t²/n), so that w^(jk) = conj c(j)·conj c(k)·c(j + k). Then
//! bin k has the modulus of Σ_j x_j·conj c(j)·c(j + k). That sum is a correlation: a forward
//! transform, a product with the filter, and a forward transform again. For A terms and B bins the
//! grid needs A + B points.
//!
//! To save memory a long input is taken in segments of A terms, and its bins in ranges of B:
//!
//! ```text
//! X(k₀ + k) = Σ over the segments j₀ of w^(j₀(k₀ + k))·Σ_{j<A} [x(j₀ + j)·w^(k₀j)]·w^(jk)
//! ```
//!
//! The inner sum is the same correlation for every segment and range, and conj c(k) is a common
//! factor of modulus 1.

use fearless_simd::Simd;
use prs_core::internal::{low_mask, word_at};
use prs_core::{CpuLevel, with_cpu};

use super::cell::{Cell, LANES, Scalar, grow, signs, transpose};
use super::grid::{Grid, Shape, is_smooth};
use super::peaks::Peaks;
use super::roots::Roots;
use crate::Error;
use crate::error::check_memory;
use crate::passes::Bits;

/// The weights, the filter, the bands and the sums take about 26 bytes for each point. These limits
/// make that 55 MB, or 7 bytes a bit.
const ALWAYS_ALLOWED_POINTS: usize = 1 << 21;
const POINTS_PER_BIT: f64 = 0.27;

/// The next smooth sizes, among which the cheapest is taken. They are a few percent apart in all.
const TRIED_SIZES: usize = 12;

/// The greatest A + B for `len` terms.
pub(super) fn most_points(len: usize) -> usize {
    ALWAYS_ALLOWED_POINTS.max((POINTS_PER_BIT * len as f64) as usize)
}

pub(super) struct Chirp {
    grid: Grid,
    cut: Cut,
    /// Of order 2n, so that w is the square of the root.
    roots: Roots,
    /// conj c(j) for the rows that hold terms, sixteen columns after sixteen columns.
    weights: Vec<Cell>,
    /// The transform of c(−t), as bands.
    filter: Vec<Cell>,
}

/// A and B.
#[derive(Clone, Copy)]
struct Cut {
    terms: usize,
    bins: usize,
}

impl Cut {
    /// The fewest pairs of a segment and a range that fit `most_points`.
    fn best(len: usize, most_points: usize) -> Self {
        let all_bins = len / 2;
        let with_segments = |segments: usize| {
            let terms = len.div_ceil(segments);
            let ranges = all_bins.div_ceil(most_points - terms);
            let bins = all_bins.div_ceil(ranges);
            (segments * ranges, Self { terms, bins })
        };
        // The best cut has A near B, so near twice the fewest segments that leave room for a bin.
        let fewest = len.div_ceil(most_points - 1);
        let cuts = (fewest..=4 * fewest).map(with_segments);
        let best = cuts.min_by_key(|&(pairs, _)| pairs);
        best.unwrap_or_else(|| with_segments(fewest)).1
    }
}

/// One segment with one range.
#[derive(Clone, Copy)]
struct Piece {
    /// j₀.
    first_term: usize,
    /// k₀.
    first_bin: usize,
    /// What is left of the input and of the bins from there on, up to A and B.
    left: Cut,
    is_last_segment: bool,
}

impl Chirp {
    pub(super) fn new(len: usize, most_points: usize) -> Result<Self, Error> {
        let cut = Cut::best(len, most_points);
        let sizes = (cut.terms + cut.bins..).filter(|&size| is_smooth(size));
        let shapes = sizes.take(TRIED_SIZES).map(Shape::best);
        let shape = shapes.min().unwrap_or_default();
        check_memory(Grid::table_bytes(shape, shape.rows))?;
        let mut chirp = Self {
            grid: Grid::new(shape, shape.rows),
            cut,
            roots: Roots::new(2 * len),
            weights: Vec::new(),
            filter: Vec::new(),
        };
        chirp.weights = chirp.make_weights()?;
        chirp.filter = chirp.make_filter()?;
        Ok(chirp)
    }

    /// The points of the grid. Two transforms multiply the result by it.
    pub(super) fn size(&self) -> usize {
        self.grid.rows() * self.grid.columns()
    }

    /// The rows that `count` points fill.
    fn rows_of(&self, count: usize) -> usize {
        count.div_ceil(self.grid.columns())
    }

    fn first_columns(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        (0..self.grid.columns()).step_by(LANES)
    }

    /// c(t) below `end`, and 0 from there on.
    fn chirp(&self, t: usize, end: usize) -> Scalar {
        if t < end {
            self.roots.single(t, t)
        } else {
            [0.0; 2]
        }
    }

    /// Fills `line` with `value` of the points in sixteen columns.
    fn fill(&self, line: &mut [Cell], first_column: usize, value: &dyn Fn(usize) -> Scalar) {
        let columns = self.grid.columns();
        for (row, cell) in line.iter_mut().enumerate() {
            *cell = Cell::from_fn(|lane| match first_column + lane {
                column if column < columns => value(row * columns + column),
                _ => [0.0; 2],
            });
        }
    }

    fn make_weights(&self) -> Result<Vec<Cell>, Error> {
        let rows = self.rows_of(self.cut.terms);
        let mut weights = Vec::new();
        grow(&mut weights, self.first_columns().len() * rows)?;
        let conjugate = |j: usize| {
            let [re, im] = self.chirp(j, self.cut.terms);
            [re, -im]
        };
        for (first_column, line) in self.first_columns().zip(weights.chunks_mut(rows)) {
            self.fill(line, first_column, &conjugate);
        }
        Ok(weights)
    }

    fn make_filter(&self) -> Result<Vec<Cell>, Error> {
        let grid = &self.grid;
        let cpu = CpuLevel::detect();
        let mut filter = Vec::new();
        grow(&mut filter, grid.cells() + grid.rows())?;
        let (bands, line) = filter.split_at_mut(grid.cells());
        let end = self.cut.terms + self.cut.bins;
        let mirrored = |t: usize| self.chirp(if t == 0 { 0 } else { self.size() - t }, end);
        for first_column in self.first_columns() {
            self.fill(line, first_column, &mirrored);
            self.columns_to_bands(line, bands, first_column, cpu);
        }
        for cells in bands.chunks_exact_mut(grid.band_len) {
            grid.across.run(cells, cpu);
        }
        Ok(filter)
    }

    /// Hands each of the first ⌊n/2⌋ bins to `peaks` once.
    pub(super) fn run(
        &self,
        bits: Bits<'_>,
        scratch: &mut Vec<Cell>,
        peaks: &mut Peaks,
    ) -> Result<(), Error> {
        let grid = &self.grid;
        let line_len = grid.band_len.max(LANES * grid.bands);
        let has_segments = self.cut.terms < bits.len;
        let sum_rows = if has_segments {
            self.rows_of(self.cut.bins)
        } else {
            0
        };
        grow(
            scratch,
            grid.cells() + line_len + self.first_columns().len() * sum_rows,
        )?;
        let (bands, rest) = scratch.split_at_mut(grid.cells());
        let (line, sums) = rest.split_at_mut(line_len);

        for piece in self.pieces(bits.len) {
            let weights = self.weights.chunks(self.rows_of(self.cut.terms));
            for (first_column, weights) in self.first_columns().zip(weights) {
                self.load(line, weights, bits, piece, first_column);
                self.columns_to_bands(line, bands, first_column, bits.cpu);
            }
            self.filter_bands(bands, line, bits.cpu);
            for (group, first_column) in self.first_columns().enumerate() {
                self.bands_to_columns(bands, line, first_column, bits.cpu);
                let sums = &mut sums[group * sum_rows..][..sum_rows];
                with_cpu!(bits.cpu, simd => {
                    self.collect(simd, line, sums, piece, first_column, peaks);
                });
            }
        }
        Ok(())
    }

    /// All segments for the first range, then all for the second, and so on.
    fn pieces(&self, len: usize) -> impl Iterator<Item = Piece> + use<> {
        let cut = self.cut;
        let piece = move |first_term: usize, first_bin: usize| Piece {
            first_term,
            first_bin,
            left: Cut {
                terms: cut.terms.min(len - first_term),
                bins: cut.bins.min(len / 2 - first_bin),
            },
            is_last_segment: first_term + cut.terms >= len,
        };
        (0..len / 2).step_by(cut.bins).flat_map(move |first_bin| {
            let first_terms = (0..len).step_by(cut.terms);
            first_terms.map(move |first_term| piece(first_term, first_bin))
        })
    }

    /// Fills `line` with x(j₀ + j)·conj c(j)·w^(k₀j) for sixteen columns.
    fn load(
        &self,
        line: &mut [Cell],
        weights: &[Cell],
        bits: Bits<'_>,
        piece: Piece,
        first_column: usize,
    ) {
        let rate = 2 * piece.first_bin;
        let ramp = self.roots.ramp(rate);
        let rows = line.iter_mut().zip(weights).enumerate();
        with_cpu!(bits.cpu, simd => for (row, (cell, weight)) in rows {
            let j = row * self.grid.columns() + first_column;
            let mut re = signs(simd, word_at(bits.words, piece.first_term + j));
            if j + LANES > piece.left.terms {
                re[piece.left.terms.saturating_sub(j)..].fill(0.0);
            }
            *cell = weight.times(simd, &Cell { re, im: [0.0; LANES] });
            if rate > 0 {
                let turn = ramp.times(simd, &Cell::splat(self.roots.single(rate, j)));
                *cell = cell.times(simd, &turn);
            }
        });
        line[weights.len()..self.grid.rows()].fill(Cell::default());
    }

    /// Transforms the sixteen columns in `line`, and stores them turned.
    fn columns_to_bands(
        &self,
        line: &mut [Cell],
        bands: &mut [Cell],
        first_column: usize,
        cpu: CpuLevel,
    ) {
        let grid = &self.grid;
        grid.down.run(line, cpu);
        let places = grid.down.place_of.chunks(LANES);
        let mut squares = [[Cell::default(); LANES]];
        for (band, (cells, places)) in bands
            .chunks_exact_mut(grid.band_len)
            .zip(places)
            .enumerate()
        {
            with_cpu!(cpu, _ => for (cell, &place) in squares[0].iter_mut().zip(places) {
                *cell = line[place];
            });
            squares[0][places.len()..].fill(Cell::default());
            grid.store(&mut squares, cells, band, first_column, cpu);
        }
    }

    /// Ends the first transform, multiplies by the filter, and begins the second, band by band.
    fn filter_bands(&self, bands: &mut [Cell], line: &mut [Cell], cpu: CpuLevel) {
        let grid = &self.grid;
        let places = &grid.across.place_of;
        let filters = self.filter.chunks_exact(grid.band_len);
        for (band, (cells, filter)) in bands
            .chunks_exact_mut(grid.band_len)
            .zip(filters)
            .enumerate()
        {
            grid.across.run(cells, cpu);
            with_cpu!(cpu, simd => for (cell, &place) in line.iter_mut().zip(places) {
                *cell = cells[place].times(simd, &filter[place]);
            });
            grid.across.run(line, cpu);
            let columns = cells.iter_mut().zip(places).enumerate();
            with_cpu!(cpu, simd => for (column, (cell, &place)) in columns {
                *cell = grid.turned(simd, &line[place], band, column);
            });
        }
    }

    /// Ends the second transform for sixteen columns, in `line`.
    fn bands_to_columns(
        &self,
        bands: &[Cell],
        line: &mut [Cell],
        first_column: usize,
        cpu: CpuLevel,
    ) {
        let squares = line.as_chunks_mut().0.iter_mut();
        for (square, cells) in squares.zip(bands.chunks_exact(self.grid.band_len)) {
            *square = cells[first_column..].as_chunks().0[0];
            transpose(std::slice::from_mut(square), cpu);
        }
        self.grid.down.run(line, cpu);
    }

    /// Adds w^(j₀(k₀ + k)) times the bins in `line` to those of the earlier segments in `sums`.
    /// After the last segment the result goes to `peaks`.
    #[inline(always)]
    fn collect<S: Simd>(
        &self,
        simd: S,
        line: &[Cell],
        sums: &mut [Cell],
        piece: Piece,
        first_column: usize,
        peaks: &mut Peaks,
    ) {
        let columns = self.grid.columns();
        let rate = 2 * piece.first_term;
        let ramp = self.roots.ramp(rate);
        let starts = (first_column..piece.left.bins).step_by(columns);
        for (row, (k, &place)) in starts.zip(&self.grid.down.place_of).enumerate() {
            let first_bin = piece.first_bin + k;
            let mut cell = line[place];
            if rate > 0 {
                let turn = ramp.times(simd, &Cell::splat(self.roots.single(rate, first_bin)));
                cell = cell.times(simd, &turn).plus(simd, &sums[row]);
            }
            if piece.is_last_segment {
                let lanes = LANES.min(columns - first_column).min(piece.left.bins - k);
                peaks.add(simd, &cell, low_mask(lanes), |lane| first_bin + lane);
            } else {
                sums[row] = cell;
            }
        }
    }
}
