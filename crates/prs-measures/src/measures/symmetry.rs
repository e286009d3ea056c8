//! The symmetry measure of Gyarmati. It is not in the paper.
//!
//! S = max |Σ_{j<⌊(b−a)/2⌋} e(a + j)·e(b − j)| over a < b.
//!
//! Terms are paired around the centre a + b, from the inside out. The sums of one centre are then
//! the prefix sums of a product of the sequence with its reverse, and neighbouring centres are
//! shifts of each other. A prefix sum is at most the range of its walk, so the screens of
//! [`shifts`](crate::shifts) and [`blocks`] rule out centres, and so does having fewer pairs than
//! the best sum.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use num_bigint::BigInt;
use prs_core::internal::{low_mask, ones_of};
use prs_core::parts::Part;
use prs_core::{CpuLevel, Sequence, View};
use prs_fft::Signs;

use super::Definition;
use crate::blocks::{self, Pair, Planner, Screen, Shifted, Start};
use crate::error::check_order;
use crate::parts::frontier::{Frontier, Scope};
use crate::parts::maximum::Maximum;
use crate::parts::runs::next_run;
use crate::product::xor_shifted;
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::search::waves::{
    Candidate, GRAIN, PASS_OVERHEAD, Scan, Space, maximise_in, walk_reaching,
};
use crate::shifts::{PASS_COST, Padded, SHIFTS, can_screen, screen};
use crate::{Error, Evidence, Finding, Measure, Measured, Outcome, Search};

/// The symmetry measure S = max |Σ_{j<⌊(b−a)/2⌋} e(a + j)·e(b − j)| over a < b.
///
/// Time about N²/512, or N^1.5·log N where that is less. Memory: as for [C₂](crate::correlation).
///
/// ```
/// use prs_measures::{Sequence, symmetry};
/// let palindrome: Sequence = "+--+-+--+".parse()?;
/// assert_eq!(symmetry(&palindrome)?.value, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], or [`Error::OrderExceedsLength`] for a single term.
pub fn symmetry<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Mirror>, Error> {
    Ok(Search::new().symmetry(sequence)?.finished())
}

impl Search {
    /// [S](crate::symmetry), within the budget.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let outcome = Search::new().symmetry(&"+--+-+--+".parse::<Sequence>()?)?;
    /// assert_eq!((outcome.witness().left, outcome.witness().right), (0, 8));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`], or [`Error::OrderExceedsLength`] for a single term.
    pub fn symmetry<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Outcome<Mirror>, Error> {
        let frontier = search_part(sequence.into(), self, Scope::WHOLE)?;
        let interval = frontier.into_interval();
        Ok(interval.map(|best| Mirror::of(&best)).into())
    }
}

pub(crate) struct Symmetry;

impl Definition for Symmetry {
    fn symbol(&self) -> &'static str {
        "S"
    }

    fn description(&self) -> &'static str {
        "symmetry"
    }

    fn validate(&self, len: usize) -> Result<(), Error> {
        check_order(2, len)
    }

    /// A sum has at most ⌊(N − 1)/2⌋ pairs.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=(len - 1u8) / 2u8
    }

    /// Every two positions are one pair of one centre.
    fn work(&self, len: usize) -> f64 {
        let n = len as f64;
        n * n / 2.0
    }

    fn maximum(&self, _: usize) -> Option<Maximum> {
        Some(Maximum::Symmetry)
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Mirror(mirror) if mirror.left <= mirror.right)
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.symmetry(sequence)?;
        let partial = |witness: Mirror| Some(Evidence::Mirror(witness));
        Ok(Finding::of(
            Measure::Symmetry,
            sequence.len(),
            outcome,
            Evidence::Mirror,
            partial,
        ))
    }
}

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
    pub(crate) fn of(best: &Candidate) -> Self {
        let centre = best.positions[0];
        let right = innermost(centre) + best.terms - 1;
        Self {
            left: centre - right,
            right,
        }
    }

    /// Whether a saved candidate is a sum within `len` terms.
    pub(crate) fn fits(best: &Candidate, len: usize) -> bool {
        let &[centre] = &best.positions[..] else {
            return false;
        };
        centre / 2 < len && best.terms <= pairs(centre, len)
    }

    /// The sum with its sign, in time N/64.
    ///
    /// ```
    /// use prs_measures::{Sequence, symmetry};
    /// let sequence: Sequence = "+--+--++-".parse()?;
    /// assert_eq!(symmetry(&sequence)?.witness.evaluate(&sequence)?, -4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

impl Attains for Mirror {
    fn numbers(&self) -> Vec<usize> {
        vec![self.left, self.right]
    }

    fn needed_len(&self) -> usize {
        self.right.saturating_add(1)
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        finding.can_be_sum_of((self.right - self.left) / 2)
    }
}

/// Prints as `left=3 right=90`.
impl fmt::Display for Mirror {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "left={} right={}", self.left, self.right)
    }
}

/// The centres of one part from `next` on. A [`Candidate`] has its centre as its only position.
struct Centres<'a> {
    len: usize,
    forward: &'a [u64],
    backward: Sequence,
    padded_forward: Padded,
    padded_backward: Padded,
    cpu: CpuLevel,
    part: Part,
    next: usize,
    planner: Planner,
}

/// S over the centres of `scope`.
pub(crate) fn search_part(
    sequence: View<'_>,
    search: &Search,
    scope: Scope<'_>,
) -> Result<Frontier, Error> {
    let len = sequence.len();
    Symmetry.validate(len)?;
    let mut meter = Meter::in_scope(search, Symmetry.work(len), scope);
    let forward = sequence.to_words();
    let backward = sequence.reversed();
    let centres = Centres {
        len,
        forward: &forward,
        padded_forward: Padded::new(&forward),
        padded_backward: Padded::new(backward.as_words()),
        backward,
        cpu: meter.cpu(),
        part: scope.part,
        next: 0,
        planner: Planner::default(),
    };
    // A symmetry of the whole sequence has its centre within 2 of N − 1, and prunes all the rest.
    let middle = len.saturating_sub(3)..len + 2;
    let in_middle = middle.filter_map(|centre| centres.exact(centre, 1, &mut Vec::new()));
    let no_pairs = candidate(0, 1, 0);
    let first = in_middle.fold(no_pairs, Candidate::max);
    Ok(maximise_in(scope, centres, first, &mut meter)?)
}

fn candidate(value: usize, centre: usize, terms: usize) -> Candidate {
    Candidate {
        value,
        step: 1,
        positions: vec![centre],
        skipped: 0,
        terms,
    }
}

/// The right position of the first pair. The definition leaves out a pair of neighbours.
fn innermost(centre: usize) -> usize {
    (centre + 3) / 2
}

fn pairs(centre: usize, len: usize) -> usize {
    len.min(centre + 1).saturating_sub(innermost(centre))
}

/// The most pairs of any centre from this one on. Their number rises up to the middle, and falls
/// after it.
pub(crate) fn ceiling(len: usize, centre: usize) -> usize {
    if centre <= len {
        (len - 1) / 2
    } else {
        pairs(centre, len)
    }
}

impl Centres<'_> {
    /// The best sum of one centre, if it reaches `best`.
    fn exact(&self, centre: usize, best: usize, products: &mut Vec<u64>) -> Option<Candidate> {
        let pairs = pairs(centre, self.len);
        if pairs < best.max(1) {
            return None;
        }
        let right = innermost(centre);
        let left_in_reverse = self.len - 1 + right - centre;
        // An XOR alone gives the negated products, which have the same absolute sums.
        products.clear();
        products.resize(pairs.div_ceil(64), 0);
        xor_shifted(products, self.forward, right, self.cpu);
        xor_shifted(
            products,
            self.backward.as_words(),
            left_in_reverse,
            self.cpu,
        );

        let walk = walk_reaching(products, pairs, best, self.cpu)?;
        let value = walk.max.max(-walk.min);
        let reaching = |extreme: i64, at: usize| if extreme == value { at } else { usize::MAX };
        let terms = reaching(walk.max, walk.max_at).min(reaching(-walk.min, walk.min_at));
        (value as usize >= best).then(|| candidate(value as usize, centre, terms))
    }

    /// Offers every sum of `centres` that reaches the best, by popcounts.
    fn screen(&self, centres: Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        let mut products = Vec::new();
        for first in (centres.start / SHIFTS * SHIFTS..centres.end)
            .step_by(SHIFTS)
            .take_while(|first| first / 2 < self.len)
        {
            // All 64 centres are walked from one right position, at or before their innermost.
            let right = first / 2;
            let len = (self.len - right).min(right + SHIFTS);
            let best = scan.best();
            let survivors = match self.len.checked_sub(right + SHIFTS) {
                Some(left) if can_screen(len, best) => {
                    let fixed = self.padded_forward.starting_at(right);
                    let moving = self.padded_backward.starting_at(left);
                    // A larger shift of the reverse is a smaller centre.
                    screen(fixed, moving, len, best, self.cpu).reverse_bits()
                }
                Some(_) | None => !0,
            };
            scan.poll(PASS_COST * len)?;
            let wanted =
                low_mask(centres.end - first) & !low_mask(centres.start.saturating_sub(first));
            for centre in ones_of(survivors & wanted).map(|lane| first + lane) {
                if let Some(candidate) = self.exact(centre, scan.best(), &mut products) {
                    scan.offer(candidate);
                }
                scan.poll(len)?;
            }
        }
        Some(())
    }
}

impl Space for Centres<'_> {
    type Task = Range<usize>;

    fn largest_wave(&self) -> f64 {
        blocks::wave(self.len / 2, 1)
    }

    fn next_task(&mut self, best: usize) -> Option<(Range<usize>, f64)> {
        // A centre c has fewer than c/2 + 1 pairs. Tasks begin at multiples of the kernel's width.
        let first_hopeful = (2 * best).saturating_sub(SHIFTS) / SHIFTS * SHIFTS;
        let dealt = next_run(
            self.part,
            2 * self.len,
            SHIFTS,
            self.next.max(first_hopeful),
        );
        let start = dealt.start;
        let each = (self.len / 4 + PASS_OVERHEAD) as f64;
        let count = ((GRAIN / each).ceil() as usize).min(2 * self.len);
        self.next = dealt.end.min(start + count.next_multiple_of(SHIFTS));
        let task = start..self.next;
        let work = each * task.len() as f64;
        (self.ceiling(&task) >= best.max(1)).then_some((task, work))
    }

    fn join(&self, centres: &mut Range<usize>, next: &Range<usize>) -> bool {
        let joins = blocks::are_long(self.len / 2, Screen::Fastest) && centres.end == next.start;
        if joins {
            centres.end = next.end;
        }
        joins
    }

    fn run(&self, centres: &Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        if !blocks::are_long(self.len / 2, scan.search().screen) {
            return self.screen(centres.clone(), scan);
        }
        let middle = self.len - 1;
        let up_to_middle =
            self.len.saturating_sub(centres.end)..self.len.saturating_sub(centres.start);
        let after_middle = centres.start.max(self.len) - middle..centres.end.saturating_sub(middle);
        blocks::search(&Half::Left(self), up_to_middle, &self.planner, scan)?;
        blocks::search(&Half::Right(self), after_middle, &self.planner, scan)
    }

    fn ceiling(&self, centres: &Range<usize>) -> usize {
        ceiling(self.len, centres.start)
    }

    fn place(&self, centres: &Range<usize>) -> Vec<usize> {
        vec![centres.start]
    }

    fn seek(&mut self, place: &[usize]) -> Option<()> {
        let &[centre] = place else { return None };
        (centre / 2 < self.len).then(|| self.next = centre)
    }
}

/// The centres on one side of N − 1, each by its distance s from there.
///
/// On the left the pairs are `forward[n]`·`backward[n + s]`, with n the right position. On the right
/// the two change places. In both, n goes from beyond (N − s)/2 up to N − s.
enum Half<'a> {
    Left(&'a Centres<'a>),
    Right(&'a Centres<'a>),
}

impl Half<'_> {
    fn centres(&self) -> &Centres<'_> {
        let (Self::Left(centres) | Self::Right(centres)) = self;
        centres
    }
}

impl Shifted for Half<'_> {
    fn pair(&self) -> Pair<'_> {
        let (fixed, words) = match self {
            Self::Left(centres) => (centres.forward, centres.backward.as_words()),
            Self::Right(centres) => (centres.backward.as_words(), centres.forward),
        };
        let len = self.centres().len;
        Pair {
            fixed,
            moving: Signs { words, len },
            start: Start::Halfway,
        }
    }

    fn by_counting(&self, shifts: Range<usize>, scan: &mut Scan<'_>) -> Option<()> {
        let len = self.centres().len;
        let centres = match self {
            Self::Left(_) => len - shifts.end..len - shifts.start,
            Self::Right(_) => len - 1 + shifts.start..len - 1 + shifts.end,
        };
        self.centres().screen(centres, scan)
    }

    fn exactly(&self, shift: usize, scan: &mut Scan<'_>) -> Option<()> {
        let centres = self.centres();
        let centre = match self {
            Self::Left(_) => centres.len - 1 - shift,
            Self::Right(_) => centres.len - 1 + shift,
        };
        if let Some(candidate) = centres.exact(centre, scan.best(), &mut Vec::new()) {
            scan.offer(candidate);
        }
        Some(())
    }
}

/// The plain twin.
#[inline]
pub fn plain(terms: &[i8]) -> usize {
    let mut best = 0;
    for b in 0..terms.len() {
        for a in 0..b {
            let products = (0..(b - a) / 2).map(|j| isize::from(terms[a + j] * terms[b - j]));
            best = products.sum::<isize>().unsigned_abs().max(best);
        }
    }
    best
}
