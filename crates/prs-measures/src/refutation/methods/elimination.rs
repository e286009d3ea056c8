//! Exact relations among any bits of neighbouring words, by elimination over F₂.
//!
//! Take the w lanes as power series s₁, …, s_w. A relation is a vector of polynomials with
//! Σ p_i·s_i + r = 0, where r has a lower degree. Beckermann and Labahn's algorithm keeps a basis of
//! the vectors that meet this up to x^n, each with its remainder:
//!
//! ```text
//! for each n:
//!     pivot = of the rows whose remainder has the term x^n, one of least degree
//!     add the pivot to the other such rows, and multiply it by x
//! ```
//!
//! A row that is left alone for long is a relation. A state of L bits shows in little more than L
//! words, where one lane needs 2L, and in time w·L² in place of the L³ of Gauss. One more series of all
//! ones admits relations of odd parity.
//!
//! If all bits of a word are linear, any v lanes show it in L·(1 + 1/v) words. So a few lanes serve as a
//! cheap screen for a large state. If only some are, the others take their part of the degrees, and the
//! relation shows far sooner without them.

use std::ops::Range;

use prs_core::internal::{bit, ones_of};
use prs_core::with_cpu;

use crate::Witness;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::{Sample, lanes_nanoseconds};
use crate::refutation::sparse::sparsest;

const FIRST_ROWS: usize = 128;

/// Seconds of work for one step.
const MOST_ROWS: usize = 1 << 17;

/// Chance leaves a row alone for this many words once in 2⁴⁸ times.
const SETTLED_AFTER: usize = 48;

/// The series of ones has a relation of its own, which says nothing.
const TRIVIAL_RELATIONS: usize = 1;

/// With this many lanes, the cost (v + 2)·(1 + 1/v)² is near its least, and the words are few.
const FEW_LANES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lanes {
    All,
    /// The first [`FEW_LANES`] as a screen, and all if those have a relation.
    Few,
    /// The same with each later group of as many.
    LaterGroups,
}

impl Lanes {
    fn screens(self, step: usize) -> Vec<Range<usize>> {
        let groups_of = |size: usize| {
            let firsts = (0..step).step_by(size);
            firsts.map(move |first| first..step.min(first + size))
        };
        match self {
            Self::All => groups_of(step).collect(),
            Self::Few => groups_of(FEW_LANES).take(1).collect(),
            Self::LaterGroups => groups_of(FEW_LANES).skip(1).collect(),
        }
    }
}

pub(super) struct Elimination(pub(super) Steps, pub(super) Lanes);

impl Method for Elimination {
    fn name(&self) -> &'static str {
        "elimination"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let terms = doubled(FIRST_ROWS, level, MOST_ROWS.min(available / self.0.first));
        // As many words again, for the proof.
        let len = available.min(2 * terms * self.0.last);
        Scope {
            terms,
            ..Scope::of_len(len)
        }
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let task = |step: usize, screened: Range<usize>| {
            let rows_in = |scope: Scope| scope.terms.min(scope.len / step);
            let rows = rows_in(scope);
            let nanoseconds = lanes_nanoseconds(step, rows) + nanoseconds(screened.len(), rows);
            let run = move |sample: Sample<'_>| relation(sample, 0, step, rows, screened.clone());
            (rows > rows_in(done)).then(|| Task::new(nanoseconds, run).with_bytes(rows * step))
        };
        let of_step = |step: usize| {
            let screens = self.1.screens(step).into_iter();
            screens.filter_map(move |screened| task(step, screened))
        };
        self.0.all().flat_map(of_step).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        let bits = match self.1 {
            Lanes::All => "all bits".to_owned(),
            Lanes::Few => format!("{FEW_LANES} bits"),
            Lanes::LaterGroups => format!("any group of {FEW_LANES} bits"),
        };
        format!(
            "{bits} of each of the first {} words of {}",
            scope.terms, self.0
        )
    }
}

/// For each word, half the rows change, on half their length.
fn nanoseconds(lanes: usize, rows: usize) -> f64 {
    const EACH_CHANGE: f64 = 9.0;
    const EACH_WORD: f64 = 0.15;
    let of_change = EACH_CHANGE + EACH_WORD * (rows / 128) as f64;
    (rows * (lanes / 2 + 3)) as f64 * of_change
}

/// A relation with few lags that shows within `rows` words of `step` bits from `start` on, if the
/// `screened` lanes have one.
pub(in crate::refutation) fn relation(
    sample: Sample<'_>,
    start: usize,
    step: usize,
    rows: usize,
    screened: Range<usize>,
) -> Option<Witness> {
    let lanes = sample.lanes(start, step, rows);
    // The remainders alone tell whether there is one, at half the cost.
    Basis::new(&lanes[screened.clone()], false).settle(sample, rows)?;
    let among = |chosen: Range<usize>| {
        let size = chosen.len();
        let relations = Basis::new(&lanes[chosen.clone()], true).settle(sample, rows)?;
        let position = |place: usize| start + place / size * step + chosen.start + place % size;
        Some(Vec::from_iter(
            sparsest(&relations, size)?.into_iter().map(position),
        ))
    };
    let positions = among(0..step).or_else(|| among(screened))?;
    Some(Witness::along(&positions, step, sample.len))
}

#[derive(Default)]
struct Row {
    remainder: Vec<u64>,
    /// Bit k·w + i is the coefficient of x^k in p_i. It is empty if the polynomials are not kept.
    polynomials: Vec<u64>,
    degree: usize,
    /// The first n at which it has not changed since.
    alone_since: usize,
}

struct Basis {
    rows: Vec<Row>,
    step: usize,
    /// Takes a shifted remainder, since a shift in place is not done in vectors.
    spare: Vec<u64>,
}

impl Basis {
    fn new(lanes: &[Vec<u64>], keeps_polynomials: bool) -> Self {
        let words = lanes[0].len();
        let single_bit = |place: usize, words: usize| {
            Vec::from_iter((0..words).map(|index| u64::from(index == place / 64) << (place % 64)))
        };
        let of_lane = |(index, lane): (usize, &Vec<u64>)| Row {
            remainder: lane.clone(),
            polynomials: single_bit(index, if keeps_polynomials { index / 64 + 1 } else { 0 }),
            ..Row::default()
        };
        let of_ones = Row {
            remainder: vec![!0; words],
            ..Row::default()
        };
        // It counts one degree more, so that r stays below the others.
        let of_r = Row {
            remainder: single_bit(0, words),
            degree: 1,
            ..Row::default()
        };
        Self {
            rows: lanes
                .iter()
                .enumerate()
                .map(of_lane)
                .chain([of_ones, of_r])
                .collect(),
            step: lanes.len(),
            spare: vec![0; words],
        }
    }

    /// The positions of each relation, soon after the first has settled. `None` if none does.
    fn settle(mut self, sample: Sample<'_>, words: usize) -> Option<Vec<Vec<usize>>> {
        let mut end = words;
        let mut done = 0;
        while done < end {
            if (sample.is_called_off)() {
                return None;
            }
            let next = end.min(done + SETTLED_AFTER);
            with_cpu!(sample.cpu, _ => self.advance(done, next));
            done = next;
            if self.settled(done).count() > TRIVIAL_RELATIONS {
                // Its fellows, of up to two degrees more, come within a turn of the rows for each.
                end = end.min(done + 2 * self.rows.len() + SETTLED_AFTER);
            }
        }
        let relations: Vec<Vec<usize>> =
            self.settled(done).map(|row| self.positions(row)).collect();
        (relations.len() > TRIVIAL_RELATIONS).then_some(relations)
    }

    fn settled(&self, done: usize) -> impl Iterator<Item = &Row> {
        self.rows
            .iter()
            .filter(move |row| row.alone_since + SETTLED_AFTER <= done)
    }

    /// The coefficient of x^k stands for the word that is k before the last.
    fn positions(&self, row: &Row) -> Vec<usize> {
        let words = (0..).step_by(64).zip(&row.polynomials);
        let places = words.flat_map(|(first, &word)| ones_of(word).map(move |place| first + place));
        let position =
            |place: usize| (row.degree - place / self.step) * self.step + place % self.step;
        let mut positions: Vec<usize> = places.map(position).collect();
        positions.sort_unstable();
        positions
    }

    #[inline(always)]
    fn advance(&mut self, from: usize, to: usize) {
        let mut changing = vec![0; self.rows.len() + 1];
        for n in from..to {
            // With no branch, as half the rows have the term.
            let mut count = 0;
            for (index, row) in self.rows.iter().enumerate() {
                changing[count] = index;
                count += usize::from(bit(&row.remainder, n));
            }
            let changing = &changing[..count];
            let Some(&chosen) = changing
                .iter()
                .min_by_key(|&&index| self.rows[index].degree)
            else {
                continue;
            };
            let mut pivot = std::mem::take(&mut self.rows[chosen]);
            // Earlier terms count as zero, and are never read again.
            let first = n / 64;
            for &index in changing.iter().filter(|&&index| index != chosen) {
                let row = &mut self.rows[index];
                add(&mut row.remainder[first..], &pivot.remainder[first..]);
                if row.polynomials.len() < pivot.polynomials.len() {
                    row.polynomials.resize(pivot.polynomials.len(), 0);
                }
                add(&mut row.polynomials, &pivot.polynomials);
                row.alone_since = n + 1;
            }
            shift_up(&mut self.spare[first..], &pivot.remainder[first..], 1);
            std::mem::swap(&mut self.spare, &mut pivot.remainder);
            if !pivot.polynomials.is_empty() {
                pivot.polynomials.push(0);
                let whole_words = self.step / 64;
                let mut shifted = vec![0; whole_words + pivot.polynomials.len()];
                shift_up(
                    &mut shifted[whole_words..],
                    &pivot.polynomials,
                    self.step % 64,
                );
                shifted.pop_if(|last| *last == 0);
                pivot.polynomials = shifted;
            }
            pivot.degree += 1;
            pivot.alone_since = n + 1;
            self.rows[chosen] = pivot;
        }
    }
}

#[inline(always)]
fn add(sum: &mut [u64], other: &[u64]) {
    for (sum, other) in sum.iter_mut().zip(other) {
        *sum ^= other;
    }
}

/// Moves all bits up by `places` < 64. The highest are lost.
#[inline(always)]
fn shift_up(shifted: &mut [u64], words: &[u64], places: usize) {
    shifted[0] = words[0] << places;
    let neighbours = words.iter().zip(&words[1..]);
    for (shifted, (lower, word)) in shifted[1..].iter_mut().zip(neighbours) {
        *shifted = word << places | lower >> 1 >> (63 - places);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::Sequence;
    use prs_core::strategy::seeded;
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;

    proptest! {
        #![proptest_config(seeded(40))]

        /// Gauss's elimination would find the planted relation, and no other.
        #[test]
        fn the_one_planted_relation_is_found(
            seed: u64, step in 2..140usize, is_odd: bool,
            positions in proptest::collection::btree_set(0..700usize, 2..30),
        ) {
            let mut bits = Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), 1500 * step).to_bools();
            let random: Sequence = bits.iter().copied().collect();
            let planted = Witness::along(&Vec::from_iter(positions), step, bits.len());
            let (last, earlier) = planted.lags().split_last().unwrap();
            for n in (planted.start()..).step_by(step).take(planted.terms()) {
                bits[n + last] = earlier.iter().fold(is_odd, |sum, lag| sum ^ bits[n + lag]);
            }
            let sequence: Sequence = bits.into_iter().collect();
            let start = planted.start() / step * step;
            let rows = 1500 - start / step;
            Sample::on_every_level(&sequence, |sample| {
                assert_eq!(relation(sample, start, step, rows, 0..step).as_ref(), Some(&planted));
            });
            Sample::on_every_level(&random, |sample| assert_eq!(relation(sample, start, step, rows, 0..step), None));
        }
    }
}
