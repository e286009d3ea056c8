//! The parameters of the NIST tests, and of the theorems about them.

use clap::Args;
use prs_bounds::prs_core::CpuLevel;
use prs_bounds::prs_nist::{Mode, Parameters};
use prs_bounds::{Sizes, Test};

#[derive(Args)]
#[command(next_help_heading = "Test parameters")]
pub(crate) struct SizeArgs {
    /// The significance level
    #[arg(long, default_value_t = 0.01, value_parser = super::values::level)]
    pub(crate) alpha: f64,
    /// M of BlockFrequency [default: 128; for Theorem 1 the least that meets its hypothesis]
    #[arg(long, value_name = "M")]
    block_frequency_length: Option<usize>,
    /// M of LongestRun [default: by the length; 8 for Theorem 2]
    #[arg(long, value_name = "M")]
    longest_run_length: Option<usize>,
    /// m of NonOverlappingTemplate [default: 9]
    #[arg(long, value_name = "m")]
    template_length: Option<usize>,
    /// The number of blocks of NonOverlappingTemplate [default: 8]
    #[arg(long, value_name = "COUNT")]
    template_blocks: Option<usize>,
    /// m of ApproximateEntropy [default: 10]
    #[arg(long, value_name = "m")]
    entropy_length: Option<usize>,
    /// m of Serial [default: 16]
    #[arg(long, value_name = "m")]
    serial_length: Option<usize>,
    /// The matrices of Rank [default: 32x32; 2x3 for its bound]
    #[arg(long, value_name = "ROWSxCOLUMNS", value_parser = super::values::shape)]
    rank_shape: Option<(usize, usize)>,
    /// m of OverlappingTemplate [default: 9; 2 for its bound, unless M is given]
    #[arg(long, value_name = "m")]
    overlapping_template_length: Option<usize>,
    /// M of OverlappingTemplate [default: 1032; 8 for its bound, unless m is given]
    #[arg(long, value_name = "M")]
    overlapping_block_length: Option<usize>,
    /// M of LinearComplexity [default: 500; 8 for its bound]
    #[arg(long, value_name = "M")]
    linear_complexity_length: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Test parameters")]
pub(crate) struct BatteryArgs {
    /// Run only these tests, as in Frequency,Runs,FFT
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    tests: Vec<Test>,
    /// Use the constants of NIST's program sts 2.1.2 in place of the exact ones
    #[arg(long)]
    compat: bool,
    #[command(flatten)]
    pub(crate) sizes: SizeArgs,
    /// L of Universal [default: by the length]
    #[arg(long, value_name = "L")]
    universal_word_length: Option<usize>,
    /// The divisor in the variance of FFT; some authors use 3.8
    #[arg(long, value_name = "D", default_value_t = 4.0)]
    fft_variance_divisor: f64,
}

/// A size that may have been given, and the method that sets it.
type Setting<T> = (Option<usize>, fn(T, usize) -> T);

fn apply<T>(defaults: T, settings: &[Setting<T>]) -> T {
    settings.iter().fold(defaults, |target, &(size, set)| {
        size.into_iter().fold(target, set)
    })
}

impl SizeArgs {
    pub(crate) fn for_theorems(&self, normality_order: Option<usize>) -> Sizes {
        let shaped = self
            .rank_shape
            .map(|(rows, columns)| Sizes::new().rank_shape(rows, columns));
        apply(
            shaped.unwrap_or_default(),
            &[
                (self.block_frequency_length, Sizes::block_frequency_len),
                (self.longest_run_length, Sizes::longest_run_len),
                (self.template_length, Sizes::template_len),
                (self.template_blocks, Sizes::template_blocks),
                (self.entropy_length, Sizes::entropy_len),
                (self.serial_length, Sizes::serial_len),
                (
                    self.overlapping_template_length,
                    Sizes::overlapping_template_len,
                ),
                (self.overlapping_block_length, Sizes::overlapping_block_len),
                (self.linear_complexity_length, Sizes::linear_complexity_len),
                (normality_order, Sizes::normality_order),
            ],
        )
    }
}

impl BatteryArgs {
    pub(crate) fn parameters(&self, cpu: CpuLevel) -> Parameters {
        let shaped = self
            .sizes
            .rank_shape
            .map(|(rows, columns)| Parameters::new().rank_shape(rows, columns));
        let parameters = shaped
            .unwrap_or_default()
            .tests(
                if self.tests.is_empty() {
                    Test::ALL
                } else {
                    &self.tests
                }
                .iter()
                .copied(),
            )
            .mode(if self.compat {
                Mode::Compatible
            } else {
                Mode::Exact
            })
            .alpha(self.sizes.alpha)
            .fft_variance_divisor(self.fft_variance_divisor)
            .cpu(cpu);
        apply(
            parameters,
            &[
                (
                    self.sizes.block_frequency_length,
                    Parameters::block_frequency_len,
                ),
                (self.sizes.longest_run_length, Parameters::longest_run_len),
                (self.sizes.template_length, Parameters::template_len),
                (self.sizes.template_blocks, Parameters::template_blocks),
                (self.sizes.entropy_length, Parameters::entropy_len),
                (self.sizes.serial_length, Parameters::serial_len),
                (
                    self.sizes.overlapping_template_length,
                    Parameters::overlapping_template_len,
                ),
                (
                    self.sizes.overlapping_block_length,
                    Parameters::overlapping_block_len,
                ),
                (self.universal_word_length, Parameters::universal_word_len),
                (
                    self.sizes.linear_complexity_length,
                    Parameters::linear_complexity_len,
                ),
            ],
        )
    }
}
