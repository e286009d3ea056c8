//! The linear complexity, as in section 6 of the paper.
//!
//! L is the length of the shortest linear recurrence of the bits over F₂.
//!
//! The method is a divide-and-conquer Berlekamp–Massey algorithm.
//! Let C be the connection polynomial, B the shifted one before the last jump, and G the bits.
//! Step n reads only coefficient n of U = C·G and V = B·G + 1, and changes (C, B) and (U, V) by the
//! same 2×2 matrix. So the matrix of a run of steps depends only on that stretch of U and V, and
//! two runs combine by polynomial products.

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::internal::{join, ones_of, sequence_of};
use prs_core::{CpuLevel, Sequence, View};

use super::Definition;
use crate::gf2::{add_product, significant};
use crate::product::xor_shifted;
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::witness::write_list;
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search, Witness};

/// The work of the 64 steps of one word, which take about a microsecond.
const LEAF_WORK: f64 = 1e6;

/// Words are paid for this many at a time.
const LEAF_BATCH: usize = 64;

/// Joining two runs of w words in all takes about this times w^1.5 of work. That is fitted to
/// Karatsuba's w^1.59.
const MERGE_WORK: f64 = 4000.0;

/// From this many words on, a product is worth a thread and a look at the budget.
const PARALLEL_WORDS: usize = 256;

/// The linear complexity L: the length of the shortest linear recurrence of the bits over F₂.
///
/// It is 0 for all zeros and N for 0…01.
///
/// It depends on which sign is bit 1. Here that is +1, and in most papers −1, so their values are those
/// of the [negated](View::negated) sequence. For 1000 Thue–Morse terms they are 501 and 500.
///
/// Time about (N/64)^1.59. Memory: some 20 bits a term.
///
/// ```
/// use prs_measures::{Sequence, linear_complexity};
/// assert_eq!(linear_complexity(&"10010111001011".parse::<Sequence>()?)?.value, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn linear_complexity<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Recurrence>, Error> {
    Ok(Search::new().linear_complexity(sequence)?.finished())
}

impl Search {
    /// [L](crate::linear_complexity), within the budget. Cut short, the lower bound is L of a prefix.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// assert_eq!(Search::new().linear_complexity(&"0001".parse::<Sequence>()?)?.lower(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn linear_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Recurrence, ()>, Error> {
        let sequence = sequence.into();
        LinearComplexity.validate(sequence.len())?;
        let mut meter = Meter::new(self, LinearComplexity.work(sequence.len()));
        Ok(search(sequence, &mut meter))
    }
}

pub(crate) struct LinearComplexity;

impl Definition for LinearComplexity {
    fn symbol(&self) -> &'static str {
        "L"
    }

    fn description(&self) -> &'static str {
        "linear complexity"
    }

    /// A register of N cells holds any N terms.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=len.clone()
    }

    fn work(&self, len: usize) -> f64 {
        let words = len.div_ceil(64).max(1);
        let levels = 0..words.next_power_of_two().ilog2();
        let of_level = |level: u32| f64::from(1u32 << level.min(31)) * merge_work(words >> level);
        levels.map(of_level).sum::<f64>() + LEAF_WORK * words as f64
    }

    fn depends_on_sign(&self) -> bool {
        true
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Recurrence(_))
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.linear_complexity(sequence)?;
        Ok(Finding::of(
            Measure::LinearComplexity,
            sequence.len(),
            outcome,
            Evidence::Recurrence,
            |()| None,
        ))
    }
}

/// The shortest linear recurrence of the bits, with the profile that led to it. Each method takes
/// linear time.
///
/// ```
/// use prs_measures::{Sequence, linear_complexity};
/// let sequence: Sequence = "10010111001011".parse()?;
/// let found = linear_complexity(&sequence)?;
/// // s(n) + s(n+1) + s(n+3) = 0
/// assert_eq!((found.value, found.witness.taps()), (3, vec![0, 1, 3]));
/// assert!(found.witness.profile().take(5).eq([1, 1, 1, 3, 3]));
/// assert_eq!(found.witness.to_witness().evaluate(&sequence)?.abs(), 11);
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

    /// The profile in short: each length n at which it rises, with the complexity of the first n terms.
    ///
    /// ```
    /// use prs_measures::{Sequence, linear_complexity};
    /// let found = linear_complexity(&"10010111001011".parse::<Sequence>()?)?;
    /// assert!(found.witness.jumps().eq([(1, 1), (4, 3)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn jumps(&self) -> impl Iterator<Item = (usize, usize)> {
        let words = (1..).step_by(64).zip(self.jumps.as_words());
        let lens = words.flat_map(|(first, &word)| ones_of(word).map(move |place| first + place));
        lens.scan(0, |complexity, len| {
            *complexity = len - *complexity;
            Some((len, *complexity))
        })
    }

    /// From what was saved. `None` if no sequence of `len` terms has these taps and jumps.
    #[cfg(feature = "serde")]
    pub(crate) fn restore(taps: &[usize], jump_lens: &[usize], len: usize) -> Option<Self> {
        let can_be_held =
            len as u64 <= prs_core::io::MAX_TERMS && prs_core::internal::is_available(len / 4);
        can_be_held.then_some(())?;
        let mut jumps = vec![0; len.div_ceil(64)];
        let mut complexity = 0;
        for &jump_len in jump_lens {
            (2 * complexity < jump_len && jump_len <= len).then_some(())?;
            complexity = jump_len - complexity;
            jumps[(jump_len - 1) / 64] |= 1 << ((jump_len - 1) % 64);
        }
        crate::witness::check_lags(taps).ok()?;
        (taps.last() == Some(&complexity)).then_some(())?;
        let mut connection = vec![0; (complexity - taps[0]) / 64 + 1];
        for power in taps.iter().map(|tap| complexity - tap) {
            connection[power / 64] |= 1 << (power % 64);
        }
        Some(Self {
            complexity,
            connection,
            jumps: sequence_of(jumps, len),
        })
    }

    /// The taps as the lags of a correlation sum. Its N − L products are all equal.
    pub fn to_witness(&self) -> Witness {
        Witness::new(0, 1, self.jumps.len() - self.complexity, self.taps())
            .expect("the taps rise and include L")
    }
}

impl Attains for Recurrence {
    fn numbers(&self) -> Vec<usize> {
        let jumps = self.jumps().map(|(len, _)| len);
        jumps.chain(self.taps()).collect()
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        finding.to_u64() == Some(self.complexity as u64)
    }
}

/// Prints as `taps=0;1;3`.
impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, "taps=", self.taps())
    }
}

fn merge_work(words: usize) -> f64 {
    MERGE_WORK * words as f64 * (words as f64).sqrt()
}

/// The rows give the new C and the new B, each from the old C and the old B.
type Matrix = [[Vec<u64>; 2]; 2];

struct Solver<'a, 'b> {
    meter: &'a mut Meter<'b>,
    len: usize,
    complexity: usize,
    /// One word for each 64 steps taken.
    jumps: Vec<u64>,
}

pub(crate) fn search(sequence: View<'_>, meter: &mut Meter<'_>) -> Outcome<Recurrence, ()> {
    let len = sequence.len();
    // The steps begin with C = 1 and B = x.
    let u = sequence.to_words();
    let shift_up =
        |carry: &mut u64, word: &u64| Some(word << 1 | std::mem::replace(carry, word >> 63));
    let v: Vec<u64> = u.iter().scan(1, shift_up).collect();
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
    // Adds x times the second entry: a word up, and 63 bits down.
    connection.resize(connection.len().max(from_b.len() + 1), 0);
    let word_up = [&[0], &from_b[..]].concat();
    xor_shifted(&mut connection, &word_up, 63, solver.meter.cpu());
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
    /// The first `rows` rows of the matrix of the next 64·`u.len()` steps. `None` if the budget ends.
    fn solve(&mut self, u: &[u64], v: &[u64], rows: usize) -> Option<Matrix> {
        if let (&[u], &[v]) = (u, v) {
            if self.jumps.len().is_multiple_of(LEAF_BATCH) {
                let words_left = self.len.div_ceil(64) - self.jumps.len();
                self.meter
                    .charge(LEAF_WORK * words_left.min(LEAF_BATCH) as f64)?;
            }
            return Some(self.word_of_steps(u, v));
        }
        let half = u.len() / 2;
        let cpu = self.meter.cpu();
        let is_large = u.len() >= PARALLEL_WORDS;

        let first = self.solve(&u[..half], &v[..half], 2)?;
        if is_large {
            self.meter.report(self.complexity);
            self.meter.charge(merge_work(u.len()))?;
        }
        let second_half = |row: &[Vec<u64>; 2]| {
            // Words of U and V this far down do not reach the second half.
            let skipped = half.saturating_sub(row[0].len().max(row[1].len()));
            let mut sum = dot(row, [&u[skipped..], &v[skipped..]], cpu);
            sum.resize(u.len() - skipped, 0);
            sum.split_off(half - skipped)
        };
        let [next_u, next_v] = both(is_large, &|row| second_half(&first[row]));
        let second = self.solve(&next_u, &next_v, rows)?;

        let mut product = Matrix::default();
        for (row, entries) in product.iter_mut().enumerate().take(rows) {
            if is_large && self.meter.is_interrupted() {
                return None;
            }
            let entry =
                |column: usize| dot(&second[row], [&first[0][column], &first[1][column]], cpu);
            *entries = both(is_large, &entry);
        }
        Some(product)
    }

    /// Up to 64 steps of the textbook algorithm, with masks in place of its two branches:
    ///
    /// ```text
    /// differs = U[n]
    /// jump    = differs and 2L ≤ n
    /// C, B    = C + differs·B, x·(C if jump, else B)        and U, V likewise
    /// L       = n + 1 − L if jump
    /// ```
    ///
    /// `u` and `v` hold the coefficients from n on, so `u` moves down where V would move up.
    fn word_of_steps(&mut self, mut u: u64, mut v: u64) -> Matrix {
        let done = 64 * self.jumps.len();
        let mut c = [1u64, 0];
        let mut b = [0u64, 1];
        // Row B divided by x, so that it fits a word after the last step.
        let mut unshifted_b = [0u64; 2];
        let mut jumps = 0;
        for step in 0..(self.len - done).min(64) {
            let n = done + step;
            let differs = (u & 1).wrapping_neg();
            let jump = differs & u64::from(2 * self.complexity <= n).wrapping_neg();
            let if_jump = |chosen: u64, otherwise: u64| otherwise ^ ((otherwise ^ chosen) & jump);

            self.complexity =
                if_jump((n + 1 - self.complexity) as u64, self.complexity as u64) as usize;
            jumps |= jump & 1 << step;
            let next_v = if_jump(u, v);
            u = (u ^ (v & differs)) >> 1;
            v = next_v;
            for column in 0..2 {
                unshifted_b[column] = if_jump(c[column], b[column]);
                c[column] ^= b[column] & differs;
                b[column] = unshifted_b[column] << 1;
            }
        }
        self.jumps.push(jumps);
        let times_x = |word: u64| significant(&[word << 1, word >> 63]).to_vec();
        [c.map(|word| vec![word]), unshifted_b.map(times_x)]
    }
}

/// A row times a column.
fn dot(left: &[Vec<u64>; 2], right: [&[u64]; 2], cpu: CpuLevel) -> Vec<u64> {
    let product_len = |index: usize| left[index].len() + right[index].len();
    let mut sum = vec![0; product_len(0).max(product_len(1))];
    add_product(&mut sum, &left[0], right[0], cpu);
    add_product(&mut sum, &left[1], right[1], cpu);
    sum.truncate(significant(&sum).len());
    sum
}

fn both(in_parallel: bool, work: &(dyn Fn(usize) -> Vec<u64> + Sync)) -> [Vec<u64>; 2] {
    if in_parallel {
        join(|| work(0), || work(1)).into()
    } else {
        [work(0), work(1)]
    }
}

/// The plain twin: the linear complexity of every prefix, by the textbook algorithm.
#[inline]
pub fn plain(bits: &[bool]) -> Vec<usize> {
    let mut connection = vec![false; bits.len() + 1];
    connection[0] = true;
    let mut before_jump = connection.clone();
    let mut since_jump = 1;
    let mut complexity = 0;
    let mut profile = Vec::new();
    for n in 0..bits.len() {
        let differs = (0..=complexity).fold(false, |sum, i| sum ^ (connection[i] & bits[n - i]));
        if differs {
            let before = connection.clone();
            for (sum, term) in connection[since_jump..].iter_mut().zip(&before_jump) {
                *sum ^= term;
            }
            if 2 * complexity <= n {
                before_jump = before;
                since_jump = 0;
                complexity = n + 1 - complexity;
            }
        }
        since_jump += 1;
        profile.push(complexity);
    }
    profile
}
