//! Reading 0/1 text 64 bytes at a time.

use fearless_simd::{Simd, prelude::*, u8x64};

use crate::Sequence;

/// What the text reader must know of the place it has reached.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    /// Line ends passed.
    pub(super) lines: u64,
    /// Characters passed in this line.
    pub(super) characters: u64,
    pub(super) after_carriage_return: bool,
    /// Delimiters since the last value of this line, or `None` before its first value.
    pub(super) delimiters: Option<u8>,
}

/// Reads whole blocks of digits and ordinary separators, and returns the number of bytes read.
/// It stops before any block that needs the general reader.
#[inline(always)]
pub(super) fn read_blocks<S: Simd>(simd: S, text: &[u8], cursor: &mut Cursor, terms: &mut Sequence) -> usize {
    let mut read = 0;
    for block in text.chunks_exact(64) {
        let bytes = u8x64::from_slice(simd, block);
        let ones = places(bytes, b'1');
        let digits = ones | places(bytes, b'0');
        let (feeds, returns) = (places(bytes, b'\n'), places(bytes, b'\r'));
        let delimiters = places(bytes, b',') | places(bytes, b';');
        let blanks = places(bytes, b' ') | places(bytes, b'\t');
        let line_ends = feeds | returns;
        if digits | line_ends | delimiters | blanks != !0 {
            break;
        }
        // The carry runs over blanks and lands on the next character after each delimiter.
        let pending = u64::from(cursor.delimiters.is_some_and(|count| count > 0));
        let after_delimiters = blanks.wrapping_add(delimiters << 1 | pending);
        if after_delimiters & delimiters != 0 || cursor.delimiters > Some(1) {
            break;
        }

        terms.push_word(gather(simd, ones, digits), digits.count_ones() as usize);
        let second_halves = feeds & (returns << 1 | u64::from(cursor.after_carriage_return));
        cursor.lines += u64::from((line_ends & !second_halves).count_ones());
        cursor.after_carriage_return = returns >> 63 == 1;
        let kept = if line_ends == 0 { cursor.characters } else { 0 };
        cursor.characters = kept + u64::from(line_ends.leading_zeros());
        // Masks share no bit, so the larger one holds the later character.
        if digits > line_ends {
            cursor.delimiters = Some(u8::from(delimiters > digits));
        } else if line_ends != 0 {
            cursor.delimiters = None;
        } else if delimiters != 0 {
            cursor.delimiters = cursor.delimiters.map(|_| 1);
        }
        read += 64;
    }
    read
}

#[inline(always)]
fn places<S: Simd>(bytes: u8x64<S>, wanted: u8) -> u64 {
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
    let (mut gathered, mut count) = (0, 0);
    while mask != 0 {
        let start = mask.trailing_zeros();
        let run = mask & !mask.wrapping_add(1 << start);
        gathered |= (bits & run) >> start << count;
        count += 64 - run.leading_zeros() - start;
        mask ^= run;
    }
    gathered
}
