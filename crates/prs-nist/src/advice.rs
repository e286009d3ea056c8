//! Where the sizes of a test are outside those that the standard recommends.

use crate::statistics::universal;
use crate::step::{Tables, least_len};
use crate::{Advisory, Parameters, Test};

/// The length from which the limit law behind the p-value is good enough.
fn trusted_len(test: Test, len: usize, parameters: &Parameters, tables: &Tables) -> usize {
    let expecting = |count: f64, probabilities: &[f64], block_len: usize| {
        let rarest = probabilities
            .iter()
            .copied()
            .filter(|&probability| probability > 0.0)
            .fold(1.0, f64::min);
        ((count / rarest).ceil() as usize).saturating_mul(block_len)
    };
    let least = least_len(test, len, parameters);
    match (test, tables) {
        (
            _,
            Tables::LongestRun {
                block_len,
                probabilities,
                ..
            },
        ) => expecting(3.0, probabilities, *block_len),
        (Test::LinearComplexity, _) => 200 * least,
        (_, Tables::Classes(probabilities)) => expecting(5.0, probabilities, least),
        (Test::Fft, _) => 1000,
        (Test::NonOverlappingTemplate, _) => parameters
            .template_blocks
            .saturating_mul(20 << parameters.template_len),
        (Test::Universal, _) => universal::recommended_len(universal::sizes(len, parameters).0),
        (Test::ApproximateEntropy, _) => 64 << parameters.entropy_len,
        (Test::Serial, _) => 8 << parameters.serial_len,
        _ => 100,
    }
}

pub(crate) fn advisories(
    test: Test,
    len: usize,
    parameters: &Parameters,
    tables: &Tables,
) -> Vec<Advisory> {
    let (word_len, initial) = universal::sizes(len, parameters);
    let has_small_blocks = match test {
        Test::BlockFrequency => parameters.block_frequency_len < 20,
        Test::Universal => word_len < 6 || initial < 10 << word_len,
        _ => false,
    };
    let unusual = match test {
        Test::BlockFrequency if len / parameters.block_frequency_len >= 100 => {
            Some("fewer than 100 blocks")
        }
        Test::NonOverlappingTemplate if !(9..=10).contains(&parameters.template_len) => {
            Some("templates of 9 or 10 bits")
        }
        Test::NonOverlappingTemplate if parameters.template_blocks > 100 => {
            Some("at most 100 blocks")
        }
        Test::OverlappingTemplate if !(9..=10).contains(&parameters.overlapping_template_len) => {
            Some("templates of 9 or 10 bits")
        }
        Test::LinearComplexity if !(500..=5000).contains(&parameters.linear_complexity_len) => {
            Some("blocks of 500 to 5000 bits")
        }
        _ => None,
    };
    let wants_a_million = matches!(
        test,
        Test::OverlappingTemplate
            | Test::RandomExcursions
            | Test::RandomExcursionsVariant
            | Test::LinearComplexity
    );
    let trusted = trusted_len(test, len, parameters, tables);
    let advisories = [
        (len < trusted).then_some(Advisory::TooLittleData {
            recommended: trusted,
        }),
        has_small_blocks.then_some(Advisory::SmallBlocks),
        (wants_a_million && len < 1_000_000).then_some(Advisory::ShortSequence {
            recommended: 1_000_000,
        }),
        unusual.map(|recommended| Advisory::UnusualParameters { recommended }),
    ];
    advisories.into_iter().flatten().collect()
}
