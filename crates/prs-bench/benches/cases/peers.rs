//! Other crates, as yardsticks for the battery. They need the feature `peers`.

use std::hint::black_box;

use prs_core::BitOrder;
use realfft::RealFftPlanner;

use super::Case;
use super::inputs::random;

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
