//! Reads the plain stretches of a text many bytes at a time.
//!
//! In scalar terms: for each byte, append a term if it is a value, and count it if it is a line end
//! or a delimiter. Here a comparison turns 64 bytes into a mask for each kind of byte. The terms are
//! the bits of the mask of ones that lie under the mask of values, and the counts are popcounts.
//!
//! A block with any other byte, or with a field that may be empty, is left whole to the general
//! reader. So every error comes from there, and a kernel only takes what that would accept.

use fearless_simd::{Simd, prelude::*, u8x64};

use super::lines::Cursor;
use crate::Sequence;
use crate::internal::low_mask;

/// The separators of a block, with one bit for each byte.
#[derive(Clone, Copy)]
pub(crate) struct Separators {
    feeds: u64,
    returns: u64,
    delimiters: u64,
    blanks: u64,
}

impl Separators {
    #[inline(always)]
    pub(crate) fn of<S: Simd>(bytes: u8x64<S>) -> Self {
        Self {
            feeds: places(bytes, b'\n'),
            returns: places(bytes, b'\r'),
            delimiters: places(bytes, b',') | places(bytes, b';'),
            blanks: places(bytes, b' ') | places(bytes, b'\t'),
        }
    }

    #[inline(always)]
    pub(crate) fn all(self) -> u64 {
        self.feeds | self.returns | self.delimiters | self.blanks
    }
}

impl Cursor {
    /// Moves over the first `len` bytes of a block, which are `values` or separators. It stays, and
    /// returns `false`, if a field may be empty.
    #[inline(always)]
    pub(crate) fn pass(&mut self, separators: Separators, values: u64, len: usize) -> bool {
        let Separators {
            feeds,
            returns,
            delimiters,
            blanks,
        } = separators;
        let [feeds, returns, delimiters, values] =
            [feeds, returns, delimiters, values].map(|mask| mask & low_mask(len));
        // The carry runs over blanks and lands on the next character after each delimiter.
        let pending = u64::from(self.delimiters.is_some_and(|count| count > 0));
        if blanks.wrapping_add(delimiters << 1 | pending) & delimiters != 0
            || self.delimiters > Some(1)
        {
            return false;
        }
        let line_ends = feeds | returns;
        let second_halves = feeds & (returns << 1 | u64::from(self.after_carriage_return));
        self.lines += u64::from((line_ends & !second_halves).count_ones());
        self.after_carriage_return = returns >> (len - 1) == 1;
        let kept = if line_ends == 0 { self.characters } else { 0 };
        self.characters = kept + u64::from(line_ends.leading_zeros()) + len as u64 - 64;
        // Masks share no bit, so the larger one holds the later character.
        if values > line_ends {
            self.delimiters = Some(u8::from(delimiters > values));
        } else if line_ends != 0 {
            self.delimiters = None;
        } else if delimiters != 0 {
            self.delimiters = self.delimiters.map(|_| 1);
        }
        true
    }
}

/// Reads whole blocks of the two characters of `alphabet` and ordinary separators, and returns the
/// number of bytes read. It stops before any block that needs the general reader.
#[inline(always)]
pub(crate) fn read_characters<S: Simd>(
    simd: S,
    alphabet: [u8; 2],
    text: &[u8],
    cursor: &mut Cursor,
    terms: &mut Sequence,
) -> usize {
    let mut read = 0;
    for block in text.chunks_exact(64) {
        let bytes = u8x64::from_slice(simd, block);
        let ones = places(bytes, alphabet[1]);
        let separators = Separators::of(bytes);
        let values = ones | places(bytes, alphabet[0]);
        if values | separators.all() != !0 || !cursor.pass(separators, values, 64) {
            break;
        }
        terms.push_word(gather(simd, ones, values), values.count_ones() as usize);
        read += 64;
    }
    read
}

/// The same for `1`, `+1` and `-1`. It starts between two values, and stops between two.
#[inline(always)]
pub(crate) fn read_signed_ones<S: Simd>(
    simd: S,
    text: &[u8],
    cursor: &mut Cursor,
    terms: &mut Sequence,
) -> usize {
    let mut read = 0;
    while let Some(block) = text.get(read..read + 64) {
        let bytes = u8x64::from_slice(simd, block);
        let separators = Separators::of(bytes);
        let len = 64 - separators.all().leading_zeros() as usize;
        let [ones, minuses, pluses] = [
            places(bytes, b'1'),
            places(bytes, b'-'),
            places(bytes, b'+'),
        ]
        .map(|mask| mask & low_mask(len));
        let signs = minuses | pluses;
        let values = ones | minuses | pluses;
        let is_plain = values | separators.all() == low_mask(len)
            && signs << 1 & !ones == 0
            && ones << 1 & values == 0;
        if len == 0 || !is_plain || !cursor.pass(separators, values, len) {
            break;
        }
        terms.push_word(
            gather(simd, ones & !(minuses << 1), ones),
            ones.count_ones() as usize,
        );
        read += len;
    }
    read
}

/// The leading hex digits of `text`, at most 16, as terms with the high bit first, and their number.
#[inline(always)]
pub(crate) fn leading_hex_digits(text: &[u8]) -> (u64, usize) {
    const NO_DIGIT: u8 = 16;
    const REVERSED: [u8; 256] = {
        let mut table = [NO_DIGIT; 256];
        let mut byte = 0;
        while byte < 128 {
            if let Some(digit) = (byte as u8 as char).to_digit(16) {
                table[byte] = (digit as u8).reverse_bits() >> 4;
            }
            byte += 1;
        }
        table
    };
    let digits = text
        .iter()
        .take(16)
        .map(|&byte| REVERSED[usize::from(byte)])
        .take_while(|&digit| digit != NO_DIGIT);
    digits.fold((0, 0), |(word, count), digit| {
        (word | u64::from(digit) << (4 * count), count + 1)
    })
}

#[inline(always)]
pub(crate) fn places<S: Simd>(bytes: u8x64<S>, wanted: u8) -> u64 {
    bytes.simd_eq(wanted).to_bitmask()
}

#[cfg(all(target_arch = "x86_64", not(prs_portable)))]
fearless_simd::kernel!(
    #[inline(always)]
    fn gather_bmi2(_token: Avx2, bits: u64, mask: u64) -> u64 {
        std::arch::x86_64::_pext_u64(bits, mask)
    }
);

/// The bits under `mask`, moved together at the low end. `bits` has none outside the mask.
#[inline(always)]
fn gather<S: Simd>(_simd: S, bits: u64, mut mask: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", not(prs_portable)))]
    if let Some(token) = _simd.level().as_avx2() {
        return gather_bmi2(token, bits, mask);
    }
    let mut gathered = 0;
    let mut count = 0;
    while mask != 0 {
        let start = mask.trailing_zeros();
        let run = mask & !mask.wrapping_add(1 << start);
        gathered |= (bits & run) >> start << count;
        count += 64 - run.leading_zeros() - start;
        mask ^= run;
    }
    gathered
}
