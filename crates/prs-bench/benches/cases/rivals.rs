//! Methods that are faster than a plain twin, and that the fast routines have to beat too.

use std::hint::black_box;

use prs_core::internal::combine_shifted;
use prs_core::{BitOrder, CpuLevel, Sequence, with_cpu};
use realfft::RealFftPlanner;

use super::Case;
use super::inputs::random;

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

/// One f64 transform by realfft, planned beforehand.
pub(super) fn bare_transform(len: usize) -> Case {
    let plan = RealFftPlanner::<f64>::new().plan_fft_forward(len);
    // The time does not depend on the values. Zeros stay zeros, so the input, which the transform
    // overwrites, need not be restored within the timed work.
    let mut input = plan.make_input_vec();
    let mut output = plan.make_output_vec();
    let mut scratch = plan.make_scratch_vec();
    Case::new("bare f64 realfft", move || {
        plan.process_with_scratch(&mut input, &mut output, &mut scratch)
            .expect("the buffers fit");
        output.len() as u64
    })
}

/// All 15 tests of the nistrs crate, with the default parameters of sts.
pub(super) fn nistrs_battery(len: usize) -> Case {
    use nistrs::prelude::*;
    let data = BitsData::from_binary(random(len).to_bytes(BitOrder::MsbFirst));
    Case::new("nistrs 0.1.2", move || {
        black_box((
            frequency_test(&data),
            block_frequency_test(&data, 128).ok(),
            cumulative_sums_test(&data),
        ));
        black_box((
            runs_test(&data),
            longest_run_of_ones_test(&data).ok(),
            rank_test(&data).ok(),
            fft_test(&data),
        ));
        black_box((
            non_overlapping_template_test(&data, 9).ok(),
            overlapping_template_test(&data, 9),
        ));
        black_box((
            universal_test(&data),
            approximate_entropy_test(&data, 10),
            serial_test(&data, 16),
        ));
        black_box((
            random_excursions_test(&data).ok(),
            random_excursions_variant_test(&data).ok(),
        ));
        u64::from(linear_complexity_test(&data, 500).0)
    })
}
