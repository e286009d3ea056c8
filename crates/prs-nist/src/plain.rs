//! A plain twin of each test's counting, with one `bool` a bit, for tests. Not public API.

use std::collections::HashMap;

use realfft::RealFftPlanner;

fn tally(classes: usize, items: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut counts = vec![0; classes];
    items.for_each(|class| counts[class.min(classes - 1)] += 1);
    counts
}

fn walk(bits: impl Iterator<Item = bool>) -> impl Iterator<Item = i64> {
    bits.scan(0, |sum, bit| {
        *sum += if bit { 1 } else { -1 };
        Some(*sum)
    })
}

pub fn ones(bits: &[bool]) -> u64 {
    bits.iter().filter(|&&bit| bit).count() as u64
}

pub fn block_frequency(bits: &[bool], block_len: usize) -> f64 {
    let m = block_len as f64;
    4.0 * m
        * bits
            .chunks_exact(block_len)
            .map(|block| (ones(block) as f64 / m - 0.5).powi(2))
            .sum::<f64>()
}

pub fn largest_excursion(bits: impl Iterator<Item = bool>) -> u64 {
    walk(bits).map(i64::unsigned_abs).max().unwrap_or(0)
}

pub fn runs(bits: &[bool]) -> u64 {
    bits.chunk_by(|left, right| left == right).count() as u64
}

pub fn longest_runs(bits: &[bool], block_len: usize) -> Vec<usize> {
    bits.chunks_exact(block_len)
        .map(|block| {
            block
                .split(|bit| !bit)
                .map(<[bool]>::len)
                .max()
                .unwrap_or(0)
        })
        .collect()
}

pub fn ranks(bits: &[bool], rows: usize, columns: usize) -> Vec<u64> {
    let defect = |matrix: &[bool]| {
        let mut left: Vec<Vec<bool>> = matrix.chunks(columns).map(<[bool]>::to_vec).collect();
        for column in 0..columns {
            let Some(pivot) = left
                .iter()
                .position(|row| row[column])
                .map(|index| left.remove(index))
            else {
                continue;
            };
            for row in left.iter_mut().filter(|row| row[column]) {
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(bit, other)| *bit ^= other);
            }
        }
        rows.min(columns) - (rows - left.len())
    };
    tally(3, bits.chunks_exact(rows * columns).map(defect))
}

pub fn low_peaks(bits: &[bool]) -> u64 {
    let plan = RealFftPlanner::<f64>::new().plan_fft_forward(bits.len());
    let mut terms: Vec<f64> = bits
        .iter()
        .map(|&bit| if bit { 1.0 } else { -1.0 })
        .collect();
    let mut spectrum = plan.make_output_vec();
    plan.process(&mut terms, &mut spectrum)
        .expect("the buffers have the planned lengths");
    let threshold = (2.995732274 * bits.len() as f64).sqrt();
    spectrum[..bits.len() / 2]
        .iter()
        .filter(|bin| bin.norm() < threshold)
        .count() as u64
}

/// The matches in each block, where the search goes on after the end of a match.
pub fn non_overlapping_matches(bits: &[bool], template: &[bool], blocks: usize) -> Vec<u64> {
    let matches = |mut rest: &[bool]| {
        let mut count = 0;
        while let Some(start) = rest
            .windows(template.len())
            .position(|window| window == template)
        {
            (rest, count) = (&rest[start + template.len()..], count + 1);
        }
        count
    };
    bits.chunks_exact(bits.len() / blocks)
        .take(blocks)
        .map(matches)
        .collect()
}

pub fn overlapping_matches(
    bits: &[bool],
    len: usize,
    block_len: usize,
    classes: usize,
) -> Vec<u64> {
    tally(
        classes,
        bits.chunks_exact(block_len).map(|block| {
            block
                .windows(len)
                .filter(|window| !window.contains(&false))
                .count()
        }),
    )
}

pub fn universal(bits: &[bool], word_len: usize, initial: usize) -> f64 {
    let mut last_seen = HashMap::new();
    let words = (1..).zip(bits.chunks_exact(word_len));
    let logs: Vec<f64> = words
        .map(|(index, word)| f64::from(index - last_seen.insert(word, index).unwrap_or(0)).log2())
        .collect();
    logs[initial..].iter().sum::<f64>() / (logs.len() - initial) as f64
}

/// The share of each pattern that occurs among the cyclic windows.
fn shares(bits: &[bool], len: usize) -> Vec<f64> {
    let (cycle, mut counts) = ([bits, &bits[..len]].concat(), HashMap::new());
    (0..bits.len())
        .for_each(|start| *counts.entry(&cycle[start..start + len]).or_insert(0.0) += 1.0);
    counts
        .into_values()
        .map(|count| count / bits.len() as f64)
        .collect()
}

pub fn approximate_entropy(bits: &[bool], len: usize) -> f64 {
    let phi = |len: usize| {
        shares(bits, len)
            .iter()
            .map(|share| share * share.ln())
            .sum::<f64>()
    };
    2.0 * bits.len() as f64 * (2f64.ln() - (phi(len) - phi(len + 1)))
}

pub fn psi_squared(bits: &[bool], len: usize) -> f64 {
    bits.len() as f64
        * (2f64.powi(len as i32)
            * shares(bits, len)
                .iter()
                .map(|share| share * share)
                .sum::<f64>()
            - 1.0)
}

/// The visits to `state` in each cycle of the walk.
pub fn visits(bits: &[bool], state: i64) -> Vec<usize> {
    let sums: Vec<i64> = walk(bits.iter().copied()).collect();
    sums.split_inclusive(|&sum| sum == 0)
        .map(|cycle| cycle.iter().filter(|&&sum| sum == state).count())
        .collect()
}

pub fn excursions(bits: &[bool], state: i64) -> Vec<u64> {
    tally(6, visits(bits, state).into_iter())
}

/// The classes of the standard's T, for blocks with these linear complexities.
pub fn linear_complexity_classes(
    complexities: impl Iterator<Item = usize>,
    block_len: usize,
) -> Vec<u64> {
    let (m, sign) = (
        block_len as f64,
        if block_len.is_multiple_of(2) {
            1.0
        } else {
            -1.0
        },
    );
    let mean = m / 2.0 + (9.0 - sign) / 36.0 - (m / 3.0 + 2.0 / 9.0) / m.exp2();
    let class = |t: f64| {
        [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5]
            .iter()
            .filter(|&&limit| t > limit)
            .count()
    };
    tally(
        7,
        complexities.map(|complexity| class(sign * (complexity as f64 - mean) + 2.0 / 9.0)),
    )
}
