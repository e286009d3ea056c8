//! The sums of a product along every residue of a step, in one pass.
//!
//! In scalar terms: `ones[n mod step] += product(n)`. Rows of a whole number of words, and of steps,
//! have each residue in the same columns. So the kernel adds rows: fifteen at a time in fields of four
//! bits, those in fields of eight, and those in counters.

use std::f64::consts::LN_2;

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use num_integer::Integer;
use prs_core::with_cpu;

use super::method::Steps;
use super::sample::Sample;
use crate::product::progression_len;
use crate::{Testimony, Witness};

/// The rows that fields of four bits can count, and the blocks of those that bytes can.
const BLOCK_ROWS: usize = 15;
const BLOCKS_IN_BYTES: usize = u8::MAX as usize / BLOCK_ROWS;

/// A row has at least this many words, so that its last, partly filled vector costs little.
const LEAST_ROW_WORDS: usize = 48;

/// The words of the widest vector.
const VECTOR_WORDS: usize = 8;

/// One tally serves all divisors of its step. Past this many times the largest wanted step, its
/// counters cost more than that saves.
const MOST_COMMON_MULTIPLE: usize = 4;

/// A few steps that have all of `steps` among their divisors.
pub(super) fn covering(steps: Steps) -> Vec<usize> {
    covering_within(steps, MOST_COMMON_MULTIPLE * steps.last)
}

/// A few numbers up to `most`. Each of `steps` that is not larger divides one of them.
pub(super) fn covering_within(steps: Steps, most: usize) -> Vec<usize> {
    let mut multiples: Vec<usize> = Vec::new();
    for step in (steps.first..=steps.last.min(most)).rev() {
        if multiples
            .iter()
            .any(|&multiple| multiple.is_multiple_of(step))
        {
            continue;
        }
        let has_room = |multiple: &&mut usize| step.lcm(&**multiple) <= most;
        match multiples.iter_mut().find(has_room) {
            Some(multiple) => *multiple = step.lcm(&*multiple),
            None => multiples.push(step),
        }
    }
    multiples
}

/// About the time of [`strongest_lane`].
pub(super) fn nanoseconds(len: usize, order: usize, step: usize) -> f64 {
    const EACH_WORD: f64 = 0.6;
    const EACH_FACTOR: f64 = 0.25;
    const EACH_COUNTER: f64 = 1.0;
    let each_word = EACH_WORD + EACH_FACTOR * order as f64;
    each_word * (len / 64) as f64 + EACH_COUNTER * (64 * row_words(step)) as f64
}

/// The strongest sum over a part of `all`, which has step 1, along a divisor of `step`.
pub(super) fn strongest_lane(sample: Sample<'_>, all: &Witness, step: usize) -> Testimony {
    let ones = count(sample, all, step);
    let of_divisor = |divisor: usize| {
        let ones = fold(&ones, divisor);
        let highest = ones.iter().copied().max().unwrap_or(0);
        let lowest = ones.iter().copied().min().unwrap_or(0);
        // The lanes are equally long, to within a term.
        let is_high = (highest + lowest) as usize * divisor >= all.terms();
        let count = if is_high { highest } else { lowest };
        let lane = ones.iter().position(|&ones| ones == count).unwrap_or(0);
        let terms = progression_len(all.terms(), lane, divisor);
        let sum = 2 * i64::from(count) - terms as i64;
        // About the surprise, in which the step and the lane take three bits for each of theirs.
        let merit = (sum * sum) as f64 / (2 * terms.max(1)) as f64
            - 3.0 * LN_2 * f64::from(divisor.ilog2());
        Lane {
            merit,
            first: lane,
            step: divisor,
            terms,
            sum,
        }
    };
    let divisors = (2..=step).filter(|&divisor| step.is_multiple_of(divisor));
    let better = |best: Lane, next: Lane| if next.merit > best.merit { next } else { best };
    let lane = divisors.map(of_divisor).fold(of_divisor(1), better);
    let witness = Witness::new(
        all.start() + lane.first,
        lane.step,
        lane.terms,
        all.lags().to_vec(),
    );
    Testimony::of_parity(witness.expect("the lags are those of a witness"), lane.sum)
}

/// The sum over each residue of `step` in `all`, which has step 1, from that of its first product on.
pub(super) fn every_lane(
    sample: Sample<'_>,
    all: &Witness,
    step: usize,
) -> impl Iterator<Item = Testimony> {
    let lanes = count(sample, all, step).into_iter().enumerate();
    lanes.filter_map(move |(first, ones)| {
        let terms = progression_len(all.terms(), first, step);
        let lane = Witness::new(all.start() + first, step, terms, all.lags().to_vec()).ok()?;
        Some(Testimony::of_parity(
            lane,
            2 * i64::from(ones) - terms as i64,
        ))
    })
}

struct Lane {
    merit: f64,
    first: usize,
    step: usize,
    terms: usize,
    sum: i64,
}

fn row_words(step: usize) -> usize {
    let period = step / step.gcd(&64);
    LEAST_ROW_WORDS.next_multiple_of(period)
}

/// The products of `all` that are +1, for each residue of their number.
fn count(sample: Sample<'_>, all: &Witness, step: usize) -> Vec<u32> {
    let row_words = row_words(step);
    let block_len = 64 * row_words * BLOCK_ROWS;
    // Entry k has bit k of each byte of a row.
    let mut counters = vec![vec![0u32; 8 * row_words]; 8];
    let mut bytes = vec![vec![0u64; row_words.next_multiple_of(VECTOR_WORDS)]; 8];
    for first in (0..all.terms()).step_by(BLOCKS_IN_BYTES * block_len) {
        let len = (all.terms() - first).min(BLOCKS_IN_BYTES * block_len);
        let mut products = sample.products(all.start() + first, all.lags(), len);
        let rows = products.len().div_ceil(row_words);
        products.resize(rows * row_words + VECTOR_WORDS, 0);
        with_cpu!(sample.cpu, simd => {
            for first_row in (0..rows).step_by(BLOCK_ROWS) {
                let block = &products[first_row * row_words..];
                add_rows(simd, &mut bytes, block, row_words, BLOCK_ROWS.min(rows - first_row));
            }
            for (counters, bytes) in counters.iter_mut().zip(&mut bytes) {
                for (counters, word) in counters.as_chunks_mut::<8>().0.iter_mut().zip(bytes.iter()) {
                    let bytes = word.to_le_bytes();
                    *counters = std::array::from_fn(|place| counters[place] + u32::from(bytes[place]));
                }
                bytes.fill(0);
            }
        });
    }

    let mut ones = vec![0; step];
    let period_bytes = step / step.gcd(&8);
    for (bit, counters) in counters.iter().enumerate() {
        // Each byte is 8 residues on from the one before.
        let mut residue = bit;
        for count in fold(counters, period_bytes) {
            while residue >= step {
                residue -= step;
            }
            ones[residue] += count;
            residue += 8;
        }
    }
    ones
}

/// The totals of each residue of the index modulo `period`.
fn fold(counts: &[u32], period: usize) -> Vec<u32> {
    // Short periods are first added many at a time, as a whole vector.
    const LEAST_RUN: usize = 16;
    let run = LEAST_RUN.next_multiple_of(period);
    let add_runs = |counts: &[u32], run: usize| {
        let mut totals = vec![0; run];
        for part in counts.chunks(run) {
            for (total, count) in totals.iter_mut().zip(part) {
                *total += count;
            }
        }
        totals
    };
    let totals = add_runs(counts, run);
    if run == period {
        totals
    } else {
        add_runs(&totals, period)
    }
}

/// Adds bit k of each byte of the rows to that byte of `bytes[k]`.
#[inline(always)]
fn add_rows<S: Simd>(
    simd: S,
    bytes: &mut [Vec<u64>],
    block: &[u64],
    row_words: usize,
    rows: usize,
) {
    let lowest_of_fields = S::u64s::splat(simd, u64::MAX / 0xF);
    let low_fields = S::u64s::splat(simd, u64::MAX / 0x11);
    for column in (0..row_words).step_by(S::u64s::LEN) {
        let mut fields = [S::u64s::splat(simd, 0); 4];
        for row in 0..rows {
            let vector =
                S::u64s::from_slice(simd, &block[row * row_words + column..][..S::u64s::LEN]);
            for (bit, field) in fields.iter_mut().enumerate() {
                *field += (vector >> bit as u32) & lowest_of_fields;
            }
        }
        for (bit, bytes) in bytes.iter_mut().enumerate().take(8) {
            let bytes = &mut bytes[column..][..S::u64s::LEN];
            let counts = (fields[bit % 4] >> (bit / 4 * 4) as u32) & low_fields;
            (S::u64s::from_slice(simd, bytes) + counts).store_slice(bytes);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::Sequence;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    fn assert_counts_agree(sequence: &Sequence, positions: &[usize], step: usize) {
        let all = Witness::along(positions, 1, sequence.len());
        let signs = sequence.to_signs();
        let mut plain = vec![0; step];
        for n in 0..all.terms() {
            let product: i8 = positions
                .iter()
                .map(|position| signs[n + position])
                .product();
            plain[n % step] += u32::from(product == 1);
        }
        Sample::on_every_level(sequence, |sample| {
            assert_eq!(count(sample, &all, step), plain);
            let strongest = strongest_lane(sample, &all, step);
            assert_eq!(strongest.witness().testify(sequence).unwrap(), strongest);
        });
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn counts_follow_the_definition(
            sequence in mixed(200..100_000), step in 1..300usize,
            positions in proptest::collection::btree_set(0..150usize, 1..5),
        ) {
            assert_counts_agree(&sequence, &Vec::from_iter(positions), step);
        }
    }

    #[test]
    fn no_field_overflows() {
        let all_plus: Sequence = (0..2_000_000).map(|_| true).collect();
        assert_counts_agree(&all_plus, &[0], 24);
    }

    #[test]
    fn every_step_is_covered() {
        for steps in [Steps::ONE_AND_WORDS, Steps::wide(300)] {
            let multiples = covering(steps);
            assert!(
                steps
                    .all()
                    .all(|step| multiples.iter().any(|multiple| multiple % step == 0))
            );
        }
    }
}
