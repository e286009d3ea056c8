//! The two operands, as the kernel reads them.

use std::sync::OnceLock;

use prs_core::{CpuLevel, with_cpu};

use super::peaks::PIECE;
use super::{MAX_LANES, MAX_TERMS, vector_bytes};

/// The positions that go through one tree of adders.
pub(super) const GROUP: usize = 32;

/// A block has room for half of its terms.
pub(super) const TERMS_PER_GROUP: usize = 2 * GROUP;

/// With this many groups in a block, its end costs nothing beside its adders.
const MAX_BLOCK_GROUPS: usize = 16;

/// Fewer than one random walk in a hundred has a range of this many times the root of its length.
const RARE_RANGE_OVER_ROOT: f64 = 3.2;

/// A block is at least the range over the first of these, and at most that over the second.
const RANGE_OVER_BLOCK: [usize; 2] = [10, 2];

/// The terms that may be read after the last word of an operand.
const OVERHANG: usize = MAX_BLOCK_GROUPS * TERMS_PER_GROUP + MAX_LANES + PIECE + 64;

/// The places of the ones in each byte.
static PLACES: [[u32; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let mut rest: usize = byte;
        let mut found = 0;
        while rest != 0 {
            places[byte][found] = rest.trailing_zeros();
            rest &= rest - 1;
            found += 1;
        }
        byte += 1;
    }
    places
};

/// The positions of the +1 of the fixed operand, in blocks of equally many.
pub(crate) struct Fixed {
    /// The most terms of a block. It ends earlier if it has half as many positions by then.
    pub(super) block_len: usize,
    /// A block that has fewer is filled up with a position past the end of the moving operand.
    pub(super) positions: Vec<u32>,
    /// The start, and the end of each block.
    pub(super) boundaries: Vec<Boundary>,
    /// The terms, and zeros after them.
    pub(super) bytes: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Boundary {
    /// e, the terms before it.
    pub(super) terms: usize,
    /// F(e), their sum.
    pub(super) sum: i64,
}

impl Fixed {
    /// For walks of up to `len` terms, of which few are to survive a screen for `range`.
    pub(crate) fn new(words: &[u64], len: usize, range: usize, cpu: CpuLevel) -> Self {
        let rare_range = (RARE_RANGE_OVER_ROOT * (len as f64).sqrt()) as usize;
        let [least, most] = RANGE_OVER_BLOCK.map(|divisor| range / divisor);
        let slack = range.saturating_sub(rare_range).clamp(least, most);
        let groups = (slack / TERMS_PER_GROUP).clamp(1, MAX_BLOCK_GROUPS);
        with_cpu!(cpu, _ => Self::in_blocks(words, len, groups))
    }

    #[inline(always)]
    fn in_blocks(words: &[u64], len: usize, groups: usize) -> Self {
        let room = groups * GROUP;
        let block_len = groups * TERMS_PER_GROUP;
        let padded = padded_bytes(&words[..len.div_ceil(64)]);
        let mut bytes = &padded[..len.div_ceil(8)];
        let mut positions = Vec::with_capacity(len / 2 + len / 8 + 2 * room);
        let mut boundaries = Vec::with_capacity(len / block_len + len / (4 * block_len) + 2);
        let mut end = Boundary::default();
        boundaries.push(end);
        // Each byte writes eight places, and the next one overwrites those that are not used.
        let mut block = vec![0; room + 8];
        while !bytes.is_empty() {
            let mut ones = 0;
            let mut terms = 0;
            for &byte in bytes.iter().take(block_len / 8) {
                let more = byte.count_ones() as usize;
                if ones + more > room {
                    break;
                }
                let first = (end.terms + terms) as u32;
                let places = PLACES[usize::from(byte)].map(|place| first.wrapping_add(place));
                block[ones..ones + 8].copy_from_slice(&places);
                ones += more;
                terms += 8;
            }
            block[ones..room].fill(u32::MAX);
            positions.extend_from_slice(&block[..room]);
            bytes = &bytes[terms / 8..];
            end.terms += terms;
            end.sum += 2 * ones as i64 - terms as i64;
            boundaries.push(end);
        }
        Self {
            block_len,
            positions,
            boundaries,
            bytes: padded,
        }
    }

    /// The number of blocks that hold the first `terms` terms.
    pub(super) fn blocks_up_to(&self, terms: usize) -> usize {
        self.boundaries.partition_point(|end| end.terms < terms)
    }
}

fn padded_bytes(words: &[u64]) -> Vec<u8> {
    let words = words.iter().chain(&[0; OVERHANG / 64]);
    Vec::from_iter(words.map(|word| word.to_le_bytes())).into_flattened()
}

/// The moving operand, and its prefix counts.
pub(crate) struct Moving {
    pub(super) len: usize,
    pub(super) vector_bytes: usize,
    /// Bit i of byte m is x(m + i·`vector_bytes`). So a load from m on has every term of a pass.
    pub(super) interleaved: Vec<u8>,
    /// The terms, and zeros after them.
    pub(super) bytes: Vec<u8>,
    /// P(8·k).
    before_byte: Vec<u32>,
    /// By the logarithm of the unit.
    rounded: [OnceLock<Vec<u8>>; MAX_TERMS.ilog2() as usize],
}

impl Moving {
    pub(crate) fn new(words: &[u64], len: usize, cpu: CpuLevel) -> Self {
        let vector_bytes = vector_bytes(cpu);
        let bytes = padded_bytes(&words[..len.div_ceil(64)]);
        let mut interleaved = vec![0; 8 * bytes.len()];
        for (terms, byte) in interleaved.as_chunks_mut::<8>().0.iter_mut().zip(&bytes) {
            *terms = std::array::from_fn(|place| byte >> place & 1);
        }
        for start in (vector_bytes..interleaved.len())
            .step_by(vector_bytes)
            .rev()
        {
            let (earlier, later) = interleaved.split_at_mut(start);
            for (byte, later) in earlier[start - vector_bytes..].iter_mut().zip(later) {
                *byte |= *later << 1;
            }
        }
        let count = |before: &mut u32, byte: &u8| {
            Some(std::mem::replace(before, *before + byte.count_ones()))
        };
        Self {
            len,
            vector_bytes,
            interleaved,
            before_byte: bytes.iter().scan(0, count).collect(),
            bytes,
            rounded: Default::default(),
        }
    }

    /// The shifts that one pass covers.
    pub(crate) fn lanes(&self) -> usize {
        8 * self.vector_bytes
    }

    /// P(`position`).
    #[inline(always)]
    pub(super) fn ones_before(&self, position: usize) -> usize {
        let in_byte = self.bytes[position / 8] & !(u8::MAX << (position % 8));
        (self.before_byte[position / 8] + in_byte.count_ones()) as usize
    }

    /// ⌊2·P(m)/`unit`⌋ modulo 256, for every m.
    pub(super) fn rounded(&self, unit: usize) -> &[u8] {
        self.rounded[unit.ilog2() as usize].get_or_init(|| {
            let count = |before: &mut usize, byte: &u8| {
                let rounded = (2 * *before) >> unit.ilog2();
                *before += usize::from(byte & 1);
                Some(rounded as u8)
            };
            self.interleaved.iter().scan(0, count).collect()
        })
    }
}
