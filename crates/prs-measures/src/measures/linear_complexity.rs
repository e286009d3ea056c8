//! Linear complexity by a divide-and-conquer Berlekamp–Massey algorithm.
//!
//! Let C be the connection polynomial, B the shifted one before the last jump, and G the bits.
//! Step n reads only coefficient n of U = C·G and V = B·G + 1, and changes (C, B) and (U, V) by the
//! same 2×2 matrix. So the matrix of a run of steps depends only on that stretch of U and V, and
//! two runs combine by polynomial products.

use std::fmt;

use prs_core::internal::{combine_shifted, join, ones_of, sequence_of};
use prs_core::{CpuLevel, Sequence, View};

use crate::budget::Meter;
use crate::gf2::{add_product, significant};
use crate::witness::write_list;
use crate::{Interval, Measured, Outcome, Witness};

/// The shortest linear recurrence of the bits, with the profile that led to it.
///
/// ```
/// use prs_measures::{Sequence, linear_complexity};
/// let sequence: Sequence = "10010111001011".parse()?;
/// let found = linear_complexity(&sequence)?;
/// // s(n) + s(n+1) + s(n+3) = 0
/// assert_eq!((found.value, found.witness.taps()), (3, vec![0, 1, 3]));
/// assert!(found.witness.profile().take(5).eq([1, 1, 1, 3, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recurrence {
    complexity: usize,
    connection: Vec<u64>,
    /// Term n is +1 if the complexity jumps there.
    jumps: Sequence,
}

impl Recurrence {
    /// The rising offsets d with Σ s(n + d) ≡ 0 (mod 2) for all n < N − L. The last is L.
    pub fn taps(&self) -> Vec<usize> {
        let words = (0..).step_by(64).zip(&self.connection);
        let mut taps: Vec<usize> = words
            .flat_map(|(first, &word)| {
                ones_of(word).map(move |place| self.complexity - first - place)
            })
            .collect();
        taps.reverse();
        taps
    }

    /// The linear complexities of the first 1, 2, …, N terms.
    pub fn profile(&self) -> impl Iterator<Item = usize> {
        self.jumps
            .iter()
            .enumerate()
            .scan(0, |complexity, (position, jump)| {
                if jump.is_plus() {
                    *complexity = position + 1 - *complexity;
                }
                Some(*complexity)
            })
    }

    /// The taps as the lags of a correlation sum. Its N − L products are all equal.
    pub fn to_witness(&self) -> Witness {
        Witness::new(0, 1, self.jumps.len() - self.complexity, self.taps())
            .expect("the taps rise and include L")
    }
}

/// Prints as `taps=0;1;3`.
impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, "taps=", self.taps())
    }
}

/// About the work of `len` steps.
pub(crate) fn work(len: usize) -> f64 {
    let words = len.div_ceil(64).max(1);
    let levels = 0..words.next_power_of_two().ilog2();
    levels
        .map(|level| f64::from(1u32 << level.min(31)) * merge_work(words >> level))
        .sum::<f64>()
        + LEAF_WORK * words as f64
}

const LEAF_WORK: f64 = 1e6;
const PARALLEL_WORDS: usize = 256;

fn merge_work(words: usize) -> f64 {
    4000.0 * words as f64 * (words as f64).sqrt()
}

type Matrix = [[Vec<u64>; 2]; 2];

struct Solver<'a, 'b> {
    meter: &'a mut Meter<'b>,
    len: usize,
    complexity: usize,
    /// One word for each 64 steps taken.
    jumps: Vec<u64>,
}

pub(crate) fn search(sequence: View<'_>, meter: &mut Meter<'_>) -> Outcome<Recurrence, ()> {
    let (len, u) = (sequence.len(), sequence.to_words());
    let v: Vec<u64> = u
        .iter()
        .scan(1, |carry, word| {
            Some(word << 1 | std::mem::replace(carry, word >> 63))
        })
        .collect();
    let mut solver = Solver {
        meter,
        len,
        complexity: 0,
        jumps: Vec::with_capacity(u.len()),
    };
    let Some([[mut connection, from_b], _]) = solver.solve(&u, &v, 1) else {
        // A later jump leads from some L ≥ `lower` to at most N − L.
        let lower = solver.complexity;
        return Outcome::CutShort(Interval {
            lower,
            upper: lower.max(len - lower),
            witness: (),
        });
    };
    // The steps began with C = 1 and B = x.
    connection.resize(connection.len().max(from_b.len() + 1), 0);
    combine_shifted(
        &mut connection,
        &[&[0], &from_b[..]].concat(),
        63,
        |left, right| left ^ right,
    );
    connection.truncate(significant(&connection).len());
    let witness = Recurrence {
        complexity: solver.complexity,
        connection,
        jumps: sequence_of(solver.jumps, len),
    };
    Outcome::Exact(Measured {
        value: witness.complexity,
        witness,
    })
}

impl Solver<'_, '_> {
    /// The first `rows` rows of the matrix of the next 64·`u.len()` steps.
    fn solve(&mut self, u: &[u64], v: &[u64], rows: usize) -> Option<Matrix> {
        if let (&[u], &[v]) = (u, v) {
            return (!self.jumps.len().is_multiple_of(64)
                || self
                    .meter
                    .charge(LEAF_WORK * self.words_left().min(64) as f64))
            .then(|| self.word_of_steps(u, v));
        }
        let (half, cpu, is_large) = (u.len() / 2, self.meter.cpu(), u.len() >= PARALLEL_WORDS);
        let first = self.solve(&u[..half], &v[..half], 2)?;
        if is_large {
            self.meter.report(self.complexity);
            self.meter.charge(merge_work(u.len())).then_some(())?;
        }
        let advance = |row: &[Vec<u64>; 2]| {
            // Words of U and V this far down do not reach the second half.
            let skipped = half.saturating_sub(row[0].len().max(row[1].len()));
            let mut sum = dot(row, [&u[skipped..], &v[skipped..]], cpu);
            sum.resize(u.len() - skipped, 0);
            sum.split_off(half - skipped)
        };
        let [next_u, next_v] = both(is_large, |row| advance(&first[row]));
        let second = self.solve(&next_u, &next_v, rows)?;
        let entry = |row: usize, column: usize| {
            dot(&second[row], [&first[0][column], &first[1][column]], cpu)
        };
        let row = |row: usize| {
            let is_wanted = row < rows && !(is_large && self.meter.is_interrupted());
            is_wanted.then(|| both(is_large, |column| entry(row, column)))
        };
        Some([
            row(0)?,
            if rows == 2 {
                row(1)?
            } else {
                Default::default()
            },
        ])
    }

    fn words_left(&self) -> usize {
        self.len.div_ceil(64) - self.jumps.len()
    }

    fn word_of_steps(&mut self, mut u: u64, mut v: u64) -> Matrix {
        let done = 64 * self.jumps.len();
        // Row B is kept divided by x, so that it fits a word after the last step.
        let (mut c, mut b, mut next_b) = ([1u64, 0], [0u64; 2], [0u64, 1]);
        let mut jumps = 0;
        for step in 0..(self.len - done).min(64) {
            let differs = (u & 1).wrapping_neg();
            let jump = differs & u64::from(2 * self.complexity <= done + step).wrapping_neg();
            self.complexity ^=
                (self.complexity ^ (done + step + 1 - self.complexity)) & jump as usize;
            jumps |= jump & 1 << step;
            (u, v) = ((u ^ (v & differs)) >> 1, v ^ ((u ^ v) & jump));
            for column in 0..2 {
                b[column] = next_b[column] ^ ((next_b[column] ^ c[column]) & jump);
                c[column] ^= next_b[column] & differs;
                next_b[column] = b[column] << 1;
            }
        }
        self.jumps.push(jumps);
        [
            c.map(|word| vec![word]),
            b.map(|word| significant(&[word << 1, word >> 63]).to_vec()),
        ]
    }
}

fn dot(left: &[Vec<u64>; 2], right: [&[u64]; 2], cpu: CpuLevel) -> Vec<u64> {
    let mut sum = vec![0; (left[0].len() + right[0].len()).max(left[1].len() + right[1].len())];
    add_product(&mut sum, &left[0], right[0], cpu);
    add_product(&mut sum, &left[1], right[1], cpu);
    sum.truncate(significant(&sum).len());
    sum
}

fn both(in_parallel: bool, work: impl Fn(usize) -> Vec<u64> + Sync) -> [Vec<u64>; 2] {
    if in_parallel {
        join(|| work(0), || work(1)).into()
    } else {
        [work(0), work(1)]
    }
}
