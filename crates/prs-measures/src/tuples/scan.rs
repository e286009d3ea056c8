//! Runs one task: the last position goes through the vector kernel, the others are enumerated.

use std::ops::Range;

use prs_core::internal::{low_mask, ones_of};

use super::Limits;
use super::rows::Row;
use super::space::Task;
use crate::product::{product_sign, progression_len, xor_shifted};
use crate::search::waves::Scan;
use crate::shifts::{PASS_COST, Padded, SHIFTS, can_screen, screen};

/// Fewer shifts than this are scanned exactly at less cost than a pass of the kernel.
const MIN_SCREENED: usize = PASS_COST;

/// An XOR of one word takes about as long as the exact scan of this many terms.
const TERMS_PER_XOR: usize = 8;

struct Walker<'a> {
    rows: &'a [Row<'a>],
    limits: Limits,
    positions: Vec<usize>,
    /// The product of the factors at `positions`.
    base: Vec<u64>,
    padded_base: Padded,
    products: Vec<u64>,
}

/// Goes through the tuples depth first. `None` if it was interrupted.
pub(super) fn run(task: &Task<'_>, limits: Limits, scan: &mut Scan<'_>) -> Option<()> {
    let depth = task.prefix.len();
    let step = task.rows.step;
    let least_last = task.next.start + limits.order - 1 - depth;
    let mut walker = Walker {
        rows: task.rows.get(),
        limits,
        positions: task.prefix.clone(),
        base: vec![product_sign(limits.order); limits.terms(least_last, step).div_ceil(64)],
        padded_base: Padded::default(),
        products: Vec::new(),
    };
    for &position in &task.prefix {
        walker.toggle(position, scan)?;
    }
    let mut next = task.next.start;
    loop {
        let is_top = walker.positions.len() == depth;
        let mut end = limits.end(&walker.positions, step, scan.best());
        if is_top {
            end = end.min(task.next.end);
        }
        if walker.positions.len() + 1 == limits.order {
            walker.sweep(next..end, scan)?;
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
    fn toggle(&mut self, position: usize, scan: &mut Scan<'_>) -> Option<()> {
        let step = self.rows.len();
        let row = &self.rows[position % step];
        xor_shifted(&mut self.base, &row.words, position / step, scan.cpu());
        scan.poll(TERMS_PER_XOR * self.base.len())
    }

    /// Tries every position of `lasts` as the last one. Those of one row are shifts of each other.
    fn sweep(&mut self, lasts: Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        let step = self.rows.len();
        if lasts.len() > (MIN_SCREENED - 1) * step {
            self.padded_base.load(&self.base);
        }
        for first in lasts.clone().take(step) {
            self.sweep_row(first, progression_len(lasts.end, first, step), scan)?;
        }
        Some(())
    }

    /// Tries `first`, `first + step`, …, `count` in all.
    fn sweep_row(&mut self, first: usize, count: usize, scan: &mut Scan<'_>) -> Option<()> {
        let step = self.rows.len();
        let row = &self.rows[first % step];
        let first_offset = first / step;
        let first_len = self.limits.terms(first, step);
        for done in (0..count).step_by(SHIFTS) {
            // Each shift has one product fewer, and one with fewer than `best` cannot reach it.
            let len = first_len - done;
            let best = scan.best();
            if len < best {
                break;
            }
            let mut survivors = low_mask((count - done).min(len - best + 1));
            if count - done >= MIN_SCREENED && can_screen(len, best) {
                let moving = row.padded.starting_at(first_offset + done);
                survivors &= screen(
                    self.padded_base.starting_at(0),
                    moving,
                    len,
                    best,
                    scan.cpu(),
                );
                scan.poll(PASS_COST * len)?;
            }
            for shift in ones_of(survivors).map(|lane| done + lane) {
                let len = first_len - shift;
                self.products.clear();
                self.products
                    .extend_from_slice(&self.base[..len.div_ceil(64)]);
                xor_shifted(
                    &mut self.products,
                    &row.words,
                    first_offset + shift,
                    scan.cpu(),
                );
                let positions = || [&self.positions[..], &[first + shift * step]].concat();
                scan.offer_walk(&self.products, len, step, &positions)?;
            }
        }
        Some(())
    }
}
