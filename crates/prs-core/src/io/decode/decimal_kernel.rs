//! Reads decimal integers many bytes at a time.
//!
//! In scalar terms: split the text at its separators, parse each integer, and give it to the rule.
//! Here comparisons turn 64 bytes into masks, whose edges are where the integers start and end, and
//! eight digits at a time are joined by three multiplications.
//!
//! As in [`kernel`](super::kernel), whatever is unusual or wrong is left to the general reader.

use fearless_simd::{Simd, prelude::*, u8x64};

use super::kernel::{Separators, places};
use super::lines::Cursor;
use super::rule::Words;
use crate::Sequence;
use crate::internal::low_mask;
use crate::io::value::Value;

/// The digits of `u64::MAX`.
const MOST_DIGITS: usize = 20;

/// Zeros before a block, so that three words can be read back from the end of any integer.
const MARGIN: usize = 24;

/// Reads from between two values to between two, and returns the number of bytes read.
#[inline(always)]
pub(crate) fn read_integers<S: Simd>(
    simd: S,
    text: &[u8],
    cursor: &mut Cursor,
    words: &mut Words,
    terms: &mut Sequence,
) -> usize {
    let mut read = 0;
    let mut padded = [0; MARGIN + 64];
    while let Some(block) = text.get(read..read + 64) {
        let bytes = u8x64::from_slice(simd, block);
        let separators = Separators::of(bytes);
        // Up to the last separator, so that no integer is cut.
        let len = 64 - separators.all().leading_zeros() as usize;
        let digits = (bytes - b'0').simd_lt(10).to_bitmask() & low_mask(len);
        let minuses = places(bytes, b'-') & low_mask(len);
        let values = digits | minuses;
        let is_plain = values | separators.all() == low_mask(len)
            && minuses << 1 & !digits == 0
            && digits << 1 & minuses == 0;
        let mut after = *cursor;
        if len == 0 || !is_plain || !after.pass(separators, values, len) {
            break;
        }
        padded[MARGIN..].copy_from_slice(block);
        if let Err(start) = push_integers(&padded, digits, minuses, words, terms) {
            if start > 0 {
                cursor.pass(separators, values, start);
            }
            return read + start;
        }
        *cursor = after;
        read += len;
    }
    read
}

/// Stops at an integer that is too long or that the rule refuses, and returns where it starts.
#[inline(always)]
fn push_integers(
    padded: &[u8; MARGIN + 64],
    digits: u64,
    minuses: u64,
    words: &mut Words,
    terms: &mut Sequence,
) -> Result<(), usize> {
    let mut starts = digits & !(digits << 1);
    let mut ends = !digits & digits << 1;
    while starts != 0 {
        let start = starts.trailing_zeros() as usize;
        let end = ends.trailing_zeros() as usize;
        let sign_len = (minuses << 1 >> start & 1) as usize;
        let refused = start - sign_len;
        let magnitude = i128::from(parse(padded, MARGIN + end, end - start).ok_or(refused)?);
        let value = if sign_len == 1 { -magnitude } else { magnitude };
        words
            .push(&Value::Integer(value), terms)
            .map_err(|_| refused)?;
        starts &= starts - 1;
        ends &= ends - 1;
    }
    Ok(())
}

/// The `count` digits before `end`, if they fit in 64 bits.
#[inline(always)]
fn parse(padded: &[u8], end: usize, count: usize) -> Option<u64> {
    const GROUP: u64 = 100_000_000;
    let low = last_digits(padded, end, count.min(8));
    if count <= 8 {
        return Some(low);
    }
    let both = last_digits(padded, end - 8, (count - 8).min(8)) * GROUP + low;
    if count <= 16 {
        return Some(both);
    }
    let high = (count <= MOST_DIGITS).then(|| last_digits(padded, end - 16, count - 16))?;
    high.checked_mul(GROUP * GROUP)?.checked_add(both)
}

/// The value of the `count` digits before `end`, from 1 to 8.
#[inline(always)]
fn last_digits(padded: &[u8], end: usize, count: usize) -> u64 {
    let word = padded[..end]
        .last_chunk()
        .map_or(0, |&bytes| u64::from_le_bytes(bytes));
    // The first digit is the lowest byte, and the low half of a digit's byte is its value.
    let ones = word & 0x0F0F_0F0F_0F0F_0F0F << (8 * (8 - count));
    // Each step joins neighbours: a lane becomes itself times the base plus the lane above it, and
    // the mask keeps every other lane. So 1 2 3 4 5 6 7 8 gives 12 34 56 78, then 1234 5678, then
    // 12345678. No lane carries, as 99 < 2⁸, 9999 < 2¹⁶ and 10⁸ < 2³².
    let pairs = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xFFFF_FFFF
}
