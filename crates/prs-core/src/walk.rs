//! The highest and lowest prefix sum of a packed sequence.
//!
//! A first pass takes one popcount a word, and finds the extremes at word boundaries. A word that
//! starts at the sum s and has u ones stays between s + u − 64 and s + u, as if its zeros or its
//! ones came first. The true extremes are at least as far out as those at the boundaries, so a word
//! whose range reaches neither of those holds none. A second pass goes through the other words, in
//! order and a byte at a time.

use crate::internal::bit;

/// The highest and lowest of the prefix sums S₀ = 0, S₁, …, S_N, and where each first occurs.
///
/// The largest window sum in absolute value is `max − min`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Extremes {
    /// The highest prefix sum, at least 0.
    pub max: i64,
    /// The length of the shortest prefix with that sum.
    pub max_at: usize,
    /// The lowest prefix sum, at most 0.
    pub min: i64,
    /// The length of the shortest prefix with that sum.
    pub min_at: usize,
    /// The sum S_N of all terms.
    pub sum: i64,
}

impl Extremes {
    /// Takes in the walk over one byte, which starts at `sum` after `position` terms.
    #[inline(always)]
    fn extend(&mut self, sum: i64, position: usize, byte: ByteWalk) {
        if sum + i64::from(byte.max) > self.max {
            self.max = sum + i64::from(byte.max);
            self.max_at = position + usize::from(byte.max_at);
        }
        if sum + i64::from(byte.min) < self.min {
            self.min = sum + i64::from(byte.min);
            self.min_at = position + usize::from(byte.min_at);
        }
    }
}

/// The extremes of the walk over one byte, from 0.
#[derive(Clone, Copy)]
struct ByteWalk {
    max: i8,
    max_at: u8,
    min: i8,
    min_at: u8,
}

impl ByteWalk {
    const fn over(byte: usize, terms: u8) -> Self {
        let mut walk = Self {
            max: 0,
            max_at: 0,
            min: 0,
            min_at: 0,
        };
        let mut sum = 0;
        let mut taken = 0;
        while taken < terms {
            sum += 2 * (byte >> taken & 1) as i8 - 1;
            taken += 1;
            if sum > walk.max {
                walk.max = sum;
                walk.max_at = taken;
            }
            if sum < walk.min {
                walk.min = sum;
                walk.min_at = taken;
            }
        }
        walk
    }
}

static BYTE_WALKS: [ByteWalk; 256] = {
    let mut walks = [ByteWalk::over(0, 0); 256];
    let mut byte = 0;
    while byte < 256 {
        walks[byte] = ByteWalk::over(byte, 8);
        byte += 1;
    }
    walks
};

/// The extremes of the walk over the first `len` bits.
#[inline(always)]
pub fn extremes(words: &[u64], len: usize) -> Extremes {
    let words = &words[..len.div_ceil(64)];
    refine(words, len, &outline(&words[..len / 64]))
}

/// The same, or `None` when popcounts alone show that `max − min` is below `range`.
#[inline(always)]
pub fn extremes_reaching(words: &[u64], len: usize, range: usize) -> Option<Extremes> {
    let outline = outline(&words[..len / 64]);
    if outline.range_bound + len % 64 < range {
        return None;
    }
    Some(refine(words, len, &outline))
}

/// How far the highest point of the walk over a word is above its end.
#[inline(always)]
pub fn peak_above_end(word: u64) -> i64 {
    let mut sum = 0;
    let mut peak = 0;
    for byte in word.to_le_bytes() {
        peak = peak.max(sum + i64::from(BYTE_WALKS[usize::from(byte)].max));
        sum += 2 * i64::from(byte.count_ones()) - 8;
    }
    peak - sum
}

/// The walk as seen at word boundaries.
struct Outline {
    max: i64,
    min: i64,
    /// At least the true `max − min`.
    range_bound: usize,
}

#[inline(always)]
fn outline(words: &[u64]) -> Outline {
    let mut sum = 0;
    let mut max = 0;
    let mut min = 0;
    // Within a word the walk stays between `peak − 64` and `peak = sum + ones`.
    let mut highest_peak = 0;
    let mut lowest_peak = 64;
    for word in words {
        let ones = i64::from(word.count_ones());
        highest_peak = highest_peak.max(sum + ones);
        lowest_peak = lowest_peak.min(sum + ones);
        sum += 2 * ones - 64;
        max = max.max(sum);
        min = min.min(sum);
    }
    Outline {
        max,
        min,
        range_bound: (highest_peak - lowest_peak + 64) as usize,
    }
}

/// Looks inside only those words that can reach the outline's extremes.
#[inline(always)]
fn refine(words: &[u64], len: usize, outline: &Outline) -> Extremes {
    let mut found = Extremes::default();
    let mut sum = 0;
    for (index, word) in words[..len / 64].iter().enumerate() {
        let ones = i64::from(word.count_ones());
        if sum + ones >= outline.max || sum + ones - 64 <= outline.min {
            let mut inner_sum = sum;
            for (place, byte) in word.to_le_bytes().into_iter().enumerate() {
                found.extend(
                    inner_sum,
                    64 * index + 8 * place,
                    BYTE_WALKS[usize::from(byte)],
                );
                inner_sum += 2 * i64::from(byte.count_ones()) - 8;
            }
        }
        sum += 2 * ones - 64;
    }
    for position in len / 64 * 64..len {
        let term = usize::from(bit(words, position));
        found.extend(sum, position, ByteWalk::over(term, 1));
        sum += 2 * term as i64 - 1;
    }
    Extremes { sum, ..found }
}
