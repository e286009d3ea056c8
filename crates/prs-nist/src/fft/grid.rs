//! A long transform as a matrix. Term j is in row j / `columns` and column j mod `columns`.
//!
//! Transforming the columns, turning entry (r, c) by the root to the power r·c, and transforming
//! the rows leaves bin r + `rows`·c at (r, c). Sixteen rows make a band, with one cell a column.

use fearless_simd::Simd;

use super::cell::{Cell, LANES, Scalar};
use super::lanes::{LaneTransform, radices};
use super::roots::Roots;

pub(super) fn is_smooth(len: usize) -> bool {
    let without = |len: usize, prime: usize| {
        std::iter::successors(Some(len), |len| (len % prime == 0).then(|| len / prime)).last()
    };
    len > 0 && [2, 3, 5].into_iter().try_fold(len, without) == Some(1)
}

/// The best rows and columns for a smooth length, and a measure of their cost.
pub(super) fn best_shape(len: usize) -> (usize, [usize; 2]) {
    let sides = (len.isqrt() / 3..=3 * len.isqrt())
        .filter(|&rows| len.is_multiple_of(rows))
        .map(|rows| [rows, len / rows]);
    let cost = |shape: [usize; 2]| {
        // Strides that are multiples of 64 cells collide in the cache.
        let passes: usize = shape
            .iter()
            .map(|&side| 2 * radices(side).len() + usize::from(side % 256 == 0))
            .sum();
        let padded: usize = shape
            .iter()
            .map(|side| side.next_multiple_of(2 * LANES))
            .product();
        (passes + 8) * padded + 100 * shape[0].abs_diff(shape[1])
    };
    sides
        .map(|shape| (cost(shape), shape))
        .min()
        .unwrap_or((usize::MAX, [len, 1]))
}

pub(super) struct Grid {
    /// The transform down a column; its length is the number of rows.
    pub(super) down: LaneTransform,
    pub(super) across: LaneTransform,
    /// The cells of a band: the columns, rounded up.
    pub(super) band_len: usize,
    pub(super) bands: usize,
    /// The factor of entry (16·band + lane, column) is `lane_turns[column]` in that lane, times
    /// `band_turns[column · bands + band]`.
    lane_turns: Vec<Cell>,
    band_turns: Vec<Scalar>,
}

impl Grid {
    /// A grid that keeps the first `kept_rows` rows.
    pub(super) fn new([rows, columns]: [usize; 2], kept_rows: usize) -> Self {
        let (roots, band_len, bands) = (
            Roots::new(rows * columns),
            columns.next_multiple_of(2 * LANES),
            kept_rows.div_ceil(LANES),
        );
        Self {
            down: LaneTransform::new(rows),
            across: LaneTransform::new(columns),
            band_len,
            bands,
            lane_turns: (0..band_len)
                .map(|column| Cell::from_fn(|lane| roots.single(column, lane)))
                .collect(),
            band_turns: (0..band_len * bands)
                .map(|index| roots.single(index / bands, LANES * (index % bands)))
                .collect(),
        }
    }

    /// Cell `column` of `band`, turned.
    #[inline(always)]
    pub(super) fn turned<S: Simd>(&self, simd: S, cell: &Cell, band: usize, column: usize) -> Cell {
        let turn = self.lane_turns[column].times(
            simd,
            &Cell::splat(self.band_turns[column * self.bands + band]),
        );
        cell.times(simd, &turn)
    }

    /// Splits `scratch` into the bands and a line of `line_len` cells.
    pub(super) fn buffers<'a>(
        &self,
        scratch: &'a mut Vec<Cell>,
        line_len: usize,
    ) -> (&'a mut [Cell], &'a mut [Cell]) {
        scratch.resize(self.bands * self.band_len + line_len, Cell::default());
        scratch.split_at_mut(self.bands * self.band_len)
    }
}
