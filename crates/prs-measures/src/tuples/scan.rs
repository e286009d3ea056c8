//! Runs one task: the last position goes through the vector kernel, the others are enumerated.

use std::ops::Range;

use fearless_simd::Simd;
use prs_core::internal::{combine_shifted, low_mask, ones_of};

use super::rows::Row;
use super::{Limits, Task};
use crate::product::{product_sign, progression_len};
use crate::shifts::{Padded, SHIFTS, can_screen, screen};
use crate::waves::Scan;

/// Fewer shifts than this are scanned exactly at less cost than a pass of the kernel.
const MIN_SCREENED: usize = 4;

struct Walker<'a> {
    rows: &'a [Row<'a>],
    limits: Limits,
    positions: Vec<usize>,
    /// The product of the factors at `positions`.
    base: Vec<u64>,
    padded_base: Padded,
    products: Vec<u64>,
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    task: &Task<'_>,
    limits: Limits,
    scan: &mut Scan<'_>,
) -> Option<()> {
    let (depth, step) = (task.prefix.len(), task.rows.step);
    let words = limits
        .terms(task.next.start + limits.order - 1 - depth, step)
        .div_ceil(64);
    let mut walker = Walker {
        rows: task.rows.get(),
        limits,
        positions: task.prefix.clone(),
        base: vec![product_sign(limits.order); words],
        padded_base: Padded::default(),
        products: Vec::new(),
    };
    for &position in &task.prefix {
        walker.toggle(position, scan)?;
    }
    let mut next = task.next.start;
    loop {
        let is_top = walker.positions.len() == depth;
        let end = limits
            .end(&walker.positions, step, scan.best())
            .min(if is_top { task.next.end } else { usize::MAX });
        if walker.positions.len() + 1 == limits.order {
            walker.sweep(simd, next..end, scan)?;
        } else if next < end {
            walker.toggle(next, scan)?;
            walker.positions.push(next);
            next += 1;
            continue;
        }
        if is_top {
            return Some(());
        }
        let position = walker.positions.pop()?;
        walker.toggle(position, scan)?;
        next = position + 1;
    }
}

impl Walker<'_> {
    /// Multiplies the factor at `position` into the base, or out of it.
    #[inline(always)]
    fn toggle(&mut self, position: usize, scan: &mut Scan<'_>) -> Option<()> {
        let step = self.rows.len();
        combine_shifted(
            &mut self.base,
            &self.rows[position % step].words,
            position / step,
            |left, right| left ^ right,
        );
        scan.poll(8 * self.base.len())
    }

    /// Tries every position of `lasts` as the last one.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, lasts: Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        let step = self.rows.len();
        if lasts.len() > (MIN_SCREENED - 1) * step {
            self.padded_base.load(&self.base);
        }
        for first in lasts.clone().take(step) {
            let (row, first_offset) = (&self.rows[first % step], first / step);
            let (count, first_len) = (
                progression_len(lasts.end, first, step),
                self.limits.terms(first, step),
            );
            for done in (0..count).step_by(SHIFTS) {
                let (len, best) = (first_len - done, scan.best());
                if len < best {
                    break;
                }
                let mut survivors = low_mask((count - done).min(len - best + 1));
                if count - done >= MIN_SCREENED && can_screen(len, best) {
                    survivors &= screen(
                        simd,
                        (&self.padded_base, 0),
                        (&row.padded, first_offset + done),
                        len,
                        best,
                    );
                    scan.poll(4 * len)?;
                }
                for shift in ones_of(survivors).map(|lane| done + lane) {
                    let len = first_len - shift;
                    self.products.clear();
                    self.products
                        .extend_from_slice(&self.base[..len.div_ceil(64)]);
                    combine_shifted(
                        &mut self.products,
                        &row.words,
                        first_offset + shift,
                        |left, right| left ^ right,
                    );
                    let positions = || [&self.positions[..], &[first + shift * step]].concat();
                    scan.offer_walk(&self.products, len, step, positions)?;
                }
            }
        }
        Some(())
    }
}
