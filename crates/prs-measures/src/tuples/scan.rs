//! Runs one task: the last position goes through a screen, the others are enumerated.

use std::ops::Range;
use std::sync::OnceLock;

use prs_core::internal::{low_mask, ones_of};
use prs_fft::Signs;

use super::Limits;
use super::rows::Row;
use super::space::Task;
use crate::adders::{self, Adders, Crowd, Fixed, Moving};
use crate::blocks::{self, Pair, Planner, Screen, Shifted, Start};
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
    planner: &'a Planner,
    positions: Vec<usize>,
    /// The product of the factors at `positions`.
    base: Vec<u64>,
    padded_base: Padded,
    products: Vec<u64>,
}

/// Goes through the tuples depth first. `None` if it was interrupted.
pub(super) fn run(
    task: &Task<'_>,
    limits: Limits,
    planner: &Planner,
    scan: &mut Scan<'_>,
) -> Option<()> {
    let depth = task.prefix.len();
    let step = task.rows.step;
    let least_last = task.next.start + limits.order - 1 - depth;
    let mut walker = Walker {
        rows: task.rows.get(),
        limits,
        planner,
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
        let dealt = limits.dealt(&walker.positions, step, next);
        if dealt.start < end {
            if walker.positions.len() + 1 == limits.order {
                next = dealt.end.min(end);
                walker.sweep(dealt.start..next, scan)?;
            } else {
                walker.toggle(dealt.start, scan)?;
                walker.positions.push(dealt.start);
                next = dealt.start + 1;
            }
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
            let shifts = first / step..first / step + progression_len(lasts.end, first, step);
            let last = LastFactor {
                positions: &self.positions,
                base: &self.base,
                padded_base: &self.padded_base,
                row: &self.rows[first % step],
                row_len: self.limits.terms(first % step, step),
                residue: first % step,
                step,
                shifts: shifts.clone(),
                fixed: OnceLock::new(),
                crowd: &self.planner.crowd,
            };
            if blocks::are_long(last.row_len - shifts.start, scan.search().screen) {
                blocks::search(&last, shifts, self.planner, scan)?;
            } else {
                last.screen(shifts, &mut self.products, scan)?;
            }
        }
        Some(())
    }
}

/// The tuples that go on from `positions` into one row. Shift s ends in term s of that row.
struct LastFactor<'a> {
    positions: &'a [usize],
    base: &'a [u64],
    padded_base: &'a Padded,
    row: &'a Row<'a>,
    row_len: usize,
    residue: usize,
    step: usize,
    /// All that are to be searched.
    shifts: Range<usize>,
    /// The base, for the adders.
    fixed: OnceLock<Fixed>,
    crowd: &'a Crowd,
}

impl LastFactor<'_> {
    /// Offers every sum of `shifts` that can lead, without transforms.
    #[inline]
    fn screen(
        &self,
        shifts: Range<usize>,
        products: &mut Vec<u64>,
        scan: &mut Scan<'_>,
    ) -> Option<()> {
        if self.takes_adders(scan) {
            self.add_in_lanes(shifts, products, scan)
        } else {
            self.count_bits(shifts, products, scan)
        }
    }

    fn add_in_lanes(
        &self,
        shifts: Range<usize>,
        products: &mut Vec<u64>,
        scan: &mut Scan<'_>,
    ) -> Option<()> {
        let cpu = scan.cpu();
        let longest = self.row_len - self.shifts.start;
        let fixed = self
            .fixed
            .get_or_init(|| Fixed::new(self.base, longest, scan.best(), cpu));
        let moving = self
            .row
            .moving
            .get_or_init(|| Moving::new(&self.row.words, self.row_len, cpu));
        let mut adders = Adders::new(fixed, moving, cpu);
        for first in shifts.clone().step_by(moving.lanes()) {
            let len = self.row_len - first;
            if len < scan.best() {
                break;
            }
            let pass = first..shifts.end.min(first + moving.lanes());
            let survivors = adders.screen(pass.clone(), scan.best());
            self.note(pass.len(), survivors.len());
            for survivor in survivors {
                let positions = || self.positions_with(survivor.shift);
                if scan.can_lead(survivor.ceiling, self.step, &positions) {
                    self.offer(survivor.shift, products, scan)?;
                }
            }
            scan.poll(adders::PASS_COST * len)?;
        }
        Some(())
    }

    #[inline]
    fn count_bits(
        &self,
        shifts: Range<usize>,
        products: &mut Vec<u64>,
        scan: &mut Scan<'_>,
    ) -> Option<()> {
        let mut scanned = 0;
        for first in shifts.clone().step_by(SHIFTS) {
            // Each shift has one product fewer, and one with fewer than `best` cannot reach it.
            let len = self.row_len - first;
            let best = scan.best();
            if len < best {
                break;
            }
            let count = shifts.end - first;
            let mut survivors = low_mask(count.min(len - best + 1));
            if count >= MIN_SCREENED && can_screen(len, best) {
                let fixed = self.padded_base.starting_at(0);
                let moving = self.row.padded.starting_at(first);
                survivors &= screen(fixed, moving, len, best, scan.cpu());
                scan.poll(PASS_COST * len)?;
            }
            for lane in ones_of(survivors) {
                self.offer(first + lane, products, scan)?;
                scanned += 1;
            }
        }
        self.note(shifts.len(), scanned);
        Some(())
    }

    fn note(&self, screened: usize, survivors: usize) {
        // Short walks come so fast that threads would wait for each other here.
        if blocks::are_long(self.row_len, Screen::Fastest) {
            self.crowd.note(screened, survivors);
        }
    }

    #[inline]
    fn offer(&self, shift: usize, products: &mut Vec<u64>, scan: &mut Scan<'_>) -> Option<()> {
        let len = self.row_len - shift;
        products.clear();
        products.extend_from_slice(&self.base[..len.div_ceil(64)]);
        xor_shifted(products, &self.row.words, shift, scan.cpu());
        scan.offer_walk(products, len, self.step, &|| self.positions_with(shift))
    }

    fn positions_with(&self, shift: usize) -> Vec<usize> {
        [self.positions, &[self.residue + shift * self.step]].concat()
    }
}

impl Shifted for LastFactor<'_> {
    fn pair(&self) -> Pair<'_> {
        Pair {
            fixed: self.base,
            moving: Signs {
                words: &self.row.words,
                len: self.row_len,
            },
            start: Start::Zero,
        }
    }

    fn takes_adders(&self, scan: &Scan<'_>) -> bool {
        let can_serve =
            adders::can_screen(self.row_len, self.shifts.len(), scan.best(), scan.cpu());
        match scan.search().screen {
            Screen::Popcounts => false,
            Screen::Adders => can_serve,
            Screen::Fastest | Screen::Transforms => {
                can_serve && self.crowd.favours_adders(scan.cpu())
            }
        }
    }

    fn by_counting(&self, shifts: Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        self.screen(shifts, &mut Vec::new(), scan)
    }

    fn exactly(&self, shift: usize, scan: &mut Scan<'_>) -> Option<()> {
        self.offer(shift, &mut Vec::new(), scan)
    }
}
