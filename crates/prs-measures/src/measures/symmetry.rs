//! The symmetry measure. Terms e_a and e_b are paired around the centre a + b, from the inside out.

use std::fmt;
use std::ops::Range;

use prs_core::internal::{combine_shifted, extremes_reaching, ones_of};
use prs_core::{Sequence, View, with_cpu};

use crate::budget::Meter;
use crate::shifts::{Padded, SHIFTS, can_screen, screen};
use crate::waves::{Candidate, GRAIN, Scan, Space, maximise};
use crate::{Error, Interval};

/// One sum of S: Σ over j < ⌊(`right` − `left`)/2⌋ of e(`left` + j)·e(`right` − j).
///
/// Among sums of equal size a search takes the least `left + right`, and then the fewest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mirror {
    /// The first position.
    pub left: usize,
    /// The last position.
    pub right: usize,
}

impl Mirror {
    /// The sum with its sign, in time N/64.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate<'a>(&self, sequence: impl Into<View<'a>>) -> Result<i64, Error> {
        let sum = |part: View<'_>| {
            let terms = part.len().saturating_sub(1) / 2;
            Ok(part
                .slice(..terms)?
                .product(part.reversed().slice(..terms)?)?
                .sum())
        };
        sequence
            .into()
            .slice(self.left..=self.right)
            .and_then(sum)
            .map_err(|_| Error::OutsideSequence)
    }
}

/// Prints as `left=3 right=90`.
impl fmt::Display for Mirror {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "left={} right={}", self.left, self.right)
    }
}

struct Centres<'a> {
    len: usize,
    forward: &'a [u64],
    backward: Sequence,
    padded: [Padded; 2],
    next: usize,
}

/// S of a sequence of at least two terms.
pub(crate) fn search(sequence: View<'_>, meter: &mut Meter<'_>) -> Interval<Mirror> {
    let (len, forward, backward) = (sequence.len(), sequence.to_words(), sequence.reversed());
    let padded = [Padded::new(&forward), Padded::new(backward.as_words())];
    let centres = Centres {
        len,
        forward: &forward,
        backward,
        padded,
        next: 0,
    };
    // A symmetry of the whole sequence has its centre here, and then prunes all the rest.
    let middle = (len.saturating_sub(3)..len + 2)
        .filter_map(|centre| centres.exact(centre, 1, &mut Vec::new()));
    let no_pairs = Candidate {
        value: 0,
        step: 1,
        positions: vec![1],
        skipped: 0,
        terms: 0,
    };
    let first = middle.fold(no_pairs, Candidate::max);
    maximise(centres, first, meter).map(|found| {
        let right = innermost(found.positions[0]) + found.terms - 1;
        Mirror {
            left: found.positions[0] - right,
            right,
        }
    })
}

/// The right position of the first pair. The definition leaves out a pair of neighbours.
fn innermost(centre: usize) -> usize {
    (centre + 3) / 2
}

impl Centres<'_> {
    fn pairs(&self, centre: usize) -> usize {
        self.len.min(centre + 1).saturating_sub(innermost(centre))
    }

    #[inline(always)]
    fn exact(&self, centre: usize, best: usize, products: &mut Vec<u64>) -> Option<Candidate> {
        let (right, pairs) = (innermost(centre), self.pairs(centre));
        if pairs < best.max(1) {
            return None;
        }
        products.resize(pairs.div_ceil(64), 0);
        combine_shifted(products, self.forward, right, |_, bits| bits);
        combine_shifted(
            products,
            self.backward.as_words(),
            self.len - 1 + right - centre,
            |left, right| left ^ right,
        );
        let walk = extremes_reaching(products, pairs, best)?;
        let value = walk.max.max(-walk.min);
        let reaching = |extreme: i64, at: usize| if extreme == value { at } else { usize::MAX };
        let terms = reaching(walk.max, walk.max_at).min(reaching(-walk.min, walk.min_at));
        let value = value as usize;
        (value >= best).then(|| Candidate {
            value,
            step: 1,
            positions: vec![centre],
            skipped: 0,
            terms,
        })
    }
}

impl Space for Centres<'_> {
    type Task = Range<usize>;

    fn next_task(&mut self, best: usize) -> Option<(Range<usize>, f64)> {
        let start = self
            .next
            .max((2 * best).saturating_sub(SHIFTS) / SHIFTS * SHIFTS);
        let each = (self.len / 4 + 256) as f64;
        self.next = start
            + ((GRAIN / each).ceil() as usize)
                .min(2 * self.len)
                .next_multiple_of(SHIFTS);
        let work = each * (self.next - start) as f64;
        (self.ceiling(&(start..start)) >= best.max(1)).then_some((start..self.next, work))
    }

    fn run(&self, centres: &Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        let mut products = Vec::new();
        with_cpu!(scan.cpu(), simd => {
            for first in centres.clone().step_by(SHIFTS).take_while(|first| first / 2 < self.len) {
                let (right, best) = (first / 2, scan.best());
                let len = (self.len - right).min(right + SHIFTS);
                let survivors = match self.len.checked_sub(right + SHIFTS) {
                    Some(left) if can_screen(len, best) => {
                        screen(simd, (&self.padded[0], right), (&self.padded[1], left), len, best).reverse_bits()
                    }
                    _ => !0,
                };
                scan.poll(4 * len)?;
                for centre in ones_of(survivors).map(|lane| first + lane) {
                    if let Some(candidate) = self.exact(centre, scan.best(), &mut products) {
                        scan.offer(candidate);
                    }
                    scan.poll(len)?;
                }
            }
            Some(())
        })
    }

    fn ceiling(&self, centres: &Range<usize>) -> usize {
        if centres.start <= self.len {
            (self.len - 1) / 2
        } else {
            self.pairs(centres.start)
        }
    }
}
