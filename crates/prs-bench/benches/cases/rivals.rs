//! Methods that are faster than a plain twin, and that the fast routines have to beat too.

use prs_core::internal::combine_shifted;
use prs_core::{CpuLevel, Sequence, with_cpu};

/// Berlekamp–Massey on whole words, compiled for the best vector instructions of the machine.
pub(super) fn word_parallel_linear_complexity(sequence: &Sequence) -> usize {
    // Instead of C and B it keeps their products with the bits, from the current position on.
    let len = sequence.len();
    let mut current = sequence.as_words().to_vec();
    let mut previous: Vec<u64> = [&[0, 1 << 63], sequence.as_words()].concat();
    let mut complexity = 0;
    let mut jumped_at = 127;
    let mut spare = Vec::new();
    with_cpu!(CpuLevel::detect(), _ => for position in 0..len {
        let rest = &mut current[position / 64..];
        if rest[0] >> (position % 64) & 1 == 1 {
            let jumps = 2 * complexity <= position;
            if jumps {
                spare.clear();
                spare.push(0);
                spare.extend_from_slice(rest);
            }
            combine_shifted(rest, &previous, jumped_at - position % 64, |left, right| left ^ right);
            if jumps {
                std::mem::swap(&mut previous, &mut spare);
                (complexity, jumped_at) = (position + 1 - complexity, 64 + position % 64);
            }
        }
    });
    complexity
}
