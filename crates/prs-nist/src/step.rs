//! One test, planned for a length: its tables, its advisories, or why it does not apply.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use crate::advice::advisories;
use crate::fft::Spectrum;
use crate::statistics::excursions::Cycles;
use crate::statistics::patterns::Patterns;
use crate::statistics::{
    Bits, frequency, goodness_of_fit, linear_complexity, longest_run, overlapping, rank, templates,
    universal,
};
use crate::{Advisory, Computed, Outcome, Parameters, Reason, Statistic, Test};

pub(crate) enum Tables {
    None,
    Classes(Vec<f64>),
    LongestRun {
        block_len: usize,
        classes: RangeInclusive<usize>,
        probabilities: Vec<f64>,
    },
    Spectrum(Box<Spectrum>),
}

pub(crate) struct Step {
    pub(crate) test: Test,
    pub(crate) advisories: Vec<Advisory>,
    tables: Result<Tables, Reason>,
}

/// What several tests need of one sequence.
pub(crate) struct Shared<'a> {
    pub(crate) bits: Bits<'a>,
    pub(crate) parameters: &'a Parameters,
    pub(crate) templates: &'a [u32],
    pub(crate) patterns: OnceCell<Patterns>,
    pub(crate) cycles: OnceCell<Result<Cycles, Reason>>,
}

impl Step {
    pub(crate) fn plan(test: Test, len: usize, parameters: &Parameters) -> Self {
        let needed = least_len(test, len, parameters);
        let tables = if len < needed {
            Err(Reason::TooShort { needed })
        } else {
            tables(test, len, parameters)
        };
        let advisories = tables
            .as_ref()
            .map(|tables| advisories(test, len, parameters, tables))
            .unwrap_or_default();
        Self {
            test,
            advisories,
            tables,
        }
    }

    pub(crate) fn run(&self, shared: &Shared<'_>) -> Outcome {
        match self.statistics(shared) {
            Ok(statistics) => Outcome::Computed(Computed {
                statistics,
                advisories: self.advisories.clone(),
            }),
            Err(reason) => Outcome::NotApplicable(reason),
        }
    }

    fn statistics(&self, shared: &Shared<'_>) -> Result<Vec<Statistic>, Reason> {
        let Shared {
            bits, parameters, ..
        } = *shared;
        let cycles = || {
            shared
                .cycles
                .get_or_init(|| Cycles::walk(bits))
                .as_ref()
                .map_err(|reason| *reason)
        };
        let patterns = || {
            shared
                .patterns
                .get_or_init(|| Patterns::count(bits, longest_pattern(bits.len, parameters)))
        };
        let single = match (self.tables.as_ref().map_err(|reason| *reason)?, self.test) {
            (Tables::Spectrum(spectrum), _) => {
                spectrum.statistic(bits, parameters.fft_variance_divisor)
            }
            (
                Tables::LongestRun {
                    block_len,
                    classes,
                    probabilities,
                },
                _,
            ) => goodness_of_fit(
                longest_run::counts(bits, *block_len, classes.clone()),
                probabilities,
            ),
            (Tables::Classes(probabilities), test) => {
                let counts = match test {
                    Test::Rank => rank::counts(bits, parameters.rank_shape),
                    Test::OverlappingTemplate => overlapping::counts(bits, parameters),
                    _ => linear_complexity::counts(bits, parameters.linear_complexity_len),
                };
                goodness_of_fit(counts, probabilities)
            }
            (_, Test::BlockFrequency) => {
                frequency::block_frequency(bits, parameters.block_frequency_len)
            }
            (_, Test::CumulativeSums) => return Ok(frequency::cumulative_sums(bits)),
            (_, Test::Runs) => frequency::runs(bits),
            (_, Test::NonOverlappingTemplate) => {
                let Parameters {
                    template_len,
                    template_blocks,
                    ..
                } = *parameters;
                return Ok(templates::non_overlapping(
                    bits,
                    shared.templates,
                    template_len,
                    template_blocks,
                ));
            }
            (_, Test::Universal) => {
                universal::universal(bits, universal::sizes(bits.len, parameters))
            }
            (_, Test::ApproximateEntropy) => patterns().approximate_entropy(parameters.entropy_len),
            (_, Test::RandomExcursions) => return Ok(cycles()?.excursions()),
            (_, Test::RandomExcursionsVariant) => return Ok(cycles()?.variant()),
            (_, Test::Serial) => return Ok(patterns().serial(parameters.serial_len)),
            _ => frequency::frequency(bits),
        };
        Ok(vec![single])
    }
}

/// The longest pattern that a chosen test counts.
fn longest_pattern(len: usize, parameters: &Parameters) -> usize {
    let chosen = [Test::Serial, Test::ApproximateEntropy]
        .into_iter()
        .filter(|test| parameters.tests.contains(test));
    chosen
        .map(|test| least_len(test, len, parameters))
        .filter(|&pattern_len| pattern_len <= len)
        .max()
        .unwrap_or(1)
}

pub(crate) fn least_len(test: Test, len: usize, parameters: &Parameters) -> usize {
    match test {
        Test::BlockFrequency => parameters.block_frequency_len,
        Test::LongestRun => parameters.longest_run_len.unwrap_or(128),
        Test::Rank => parameters.rank_shape.0 * parameters.rank_shape.1,
        Test::Fft => 2,
        Test::NonOverlappingTemplate => parameters.template_len * parameters.template_blocks,
        Test::OverlappingTemplate => parameters.overlapping_block_len,
        Test::Universal => {
            let (word_len, initial) = universal::sizes(len, parameters);
            let standard = if parameters.universal_word_len.is_none() {
                universal::recommended_len(6)
            } else {
                0
            };
            initial
                .saturating_add(1)
                .saturating_mul(word_len)
                .max(standard)
        }
        Test::ApproximateEntropy => parameters.entropy_len + 1,
        Test::Serial => parameters.serial_len,
        Test::LinearComplexity => parameters.linear_complexity_len,
        _ => 1,
    }
}

fn tables(test: Test, len: usize, parameters: &Parameters) -> Result<Tables, Reason> {
    Ok(match test {
        Test::LongestRun => {
            let block_len = parameters
                .longest_run_len
                .unwrap_or(longest_run::default_block_len(len));
            let classes = longest_run::classes(block_len);
            let probabilities =
                longest_run::probabilities(block_len, classes.clone(), parameters.mode);
            Tables::LongestRun {
                block_len,
                classes,
                probabilities,
            }
        }
        Test::Rank => Tables::Classes(rank::probabilities(parameters.rank_shape)),
        Test::Fft => Tables::Spectrum(Box::new(Spectrum::plan(len)?)),
        Test::OverlappingTemplate => Tables::Classes(overlapping::probabilities(parameters)),
        Test::LinearComplexity => Tables::Classes(linear_complexity::probabilities(
            parameters.linear_complexity_len,
            parameters.mode,
        )),
        _ => Tables::None,
    })
}
