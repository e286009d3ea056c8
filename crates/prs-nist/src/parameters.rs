use prs_core::CpuLevel;

use crate::error::check_range;
use crate::statistics::{linear_complexity, longest_run};
use crate::{Error, Test};

/// Which constants the tests use.
///
/// The modes differ in the class probabilities of OverlappingTemplate, LinearComplexity and
/// LongestRun with M = 10⁴, and in the rounding of an [`Assessment`](crate::Assessment).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Computed exactly for the parameters.
    #[default]
    Exact,
    /// Those of NIST's program sts 2.1.2.
    Compatible,
}

/// The choice of tests and all their parameters. The defaults are those of sts 2.1.2.
///
/// Ranges are checked when a [`Battery`](crate::Battery) is planned.
///
/// ```
/// use prs_nist::{Battery, Mode, Parameters, Test};
/// let parameters = Parameters::new().mode(Mode::Compatible).tests([Test::Serial]).serial_len(8);
/// assert!(Battery::new(10_000, &parameters).is_ok());
/// assert!(Battery::new(10_000, &parameters.serial_len(99)).is_err());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Parameters {
    pub(crate) tests: Vec<Test>,
    pub(crate) mode: Mode,
    pub(crate) alpha: f64,
    pub(crate) cpu: CpuLevel,
    pub(crate) block_frequency_len: usize,
    pub(crate) longest_run_len: Option<usize>,
    pub(crate) rank_shape: (usize, usize),
    pub(crate) fft_variance_divisor: f64,
    pub(crate) template_len: usize,
    pub(crate) template_blocks: usize,
    pub(crate) overlapping_template_len: usize,
    pub(crate) overlapping_block_len: usize,
    pub(crate) overlapping_classes: usize,
    pub(crate) universal_word_len: Option<usize>,
    pub(crate) universal_initial_words: Option<usize>,
    pub(crate) entropy_len: usize,
    pub(crate) serial_len: usize,
    pub(crate) linear_complexity_len: usize,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            tests: Test::ALL.to_vec(),
            mode: Mode::Exact,
            alpha: 0.01,
            cpu: CpuLevel::detect(),
            block_frequency_len: 128,
            longest_run_len: None,
            rank_shape: (32, 32),
            fft_variance_divisor: 4.0,
            template_len: 9,
            template_blocks: 8,
            overlapping_template_len: 9,
            overlapping_block_len: 1032,
            overlapping_classes: 6,
            universal_word_len: None,
            universal_initial_words: None,
            entropy_len: 10,
            serial_len: 16,
            linear_complexity_len: 500,
        }
    }
}

impl Parameters {
    /// All tests, with exact constants.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only these tests. They run in the order of [`Test::ALL`].
    pub fn tests(self, tests: impl IntoIterator<Item = Test>) -> Self {
        let tests = std::collections::BTreeSet::from_iter(tests)
            .into_iter()
            .collect();
        Self { tests, ..self }
    }

    /// The set of constants.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// The significance level of each p-value and of the overall verdict: 0.01 by default.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Use at most this CPU level.
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// M of BlockFrequency, at least 1: 128 by default.
    pub fn block_frequency_len(self, len: usize) -> Self {
        Self {
            block_frequency_len: len,
            ..self
        }
    }

    /// M of LongestRun, 1 to 2²⁴. By default 8, 128 and 10⁴ from n = 128, 6272 and 750000.
    pub fn longest_run_len(self, len: usize) -> Self {
        Self {
            longest_run_len: Some(len),
            ..self
        }
    }

    /// The matrices of Rank, each side 2 to 64: 32 × 32 by default.
    pub fn rank_shape(self, rows: usize, columns: usize) -> Self {
        Self {
            rank_shape: (rows, columns),
            ..self
        }
    }

    /// The divisor in the variance n·0.95·0.05/4 of FFT, 1 to 100. Some authors use 3.8.
    pub fn fft_variance_divisor(self, divisor: f64) -> Self {
        Self {
            fft_variance_divisor: divisor,
            ..self
        }
    }

    /// m of NonOverlappingTemplate, 2 to 21: 9 by default. Every aperiodic template is tested.
    pub fn template_len(self, len: usize) -> Self {
        Self {
            template_len: len,
            ..self
        }
    }

    /// The number of blocks of NonOverlappingTemplate, 1 to 2²⁸⁻ᵐ: 8 by default.
    pub fn template_blocks(self, blocks: usize) -> Self {
        Self {
            template_blocks: blocks,
            ..self
        }
    }

    /// m of OverlappingTemplate, 2 to 21: 9 by default.
    pub fn overlapping_template_len(self, len: usize) -> Self {
        Self {
            overlapping_template_len: len,
            ..self
        }
    }

    /// M of OverlappingTemplate, long enough for every class and at most 2²⁰: 1032 by default.
    pub fn overlapping_block_len(self, len: usize) -> Self {
        Self {
            overlapping_block_len: len,
            ..self
        }
    }

    /// The number K + 1 of classes of OverlappingTemplate, 2 to 16: 6 by default.
    pub fn overlapping_classes(self, classes: usize) -> Self {
        Self {
            overlapping_classes: classes,
            ..self
        }
    }

    /// L of Universal, 1 to 16. By default the standard's choice, from 6 at n = 387840.
    pub fn universal_word_len(self, len: usize) -> Self {
        Self {
            universal_word_len: Some(len),
            ..self
        }
    }

    /// Q of Universal, below 2³²: 10·2^L by default.
    pub fn universal_initial_words(self, words: usize) -> Self {
        Self {
            universal_initial_words: Some(words),
            ..self
        }
    }

    /// m of ApproximateEntropy, 1 to 23: 10 by default.
    pub fn entropy_len(self, len: usize) -> Self {
        Self {
            entropy_len: len,
            ..self
        }
    }

    /// m of Serial, 2 to 24: 16 by default.
    pub fn serial_len(self, len: usize) -> Self {
        Self {
            serial_len: len,
            ..self
        }
    }

    /// M of LinearComplexity, 1 to 2¹⁶: 500 by default.
    pub fn linear_complexity_len(self, len: usize) -> Self {
        Self {
            linear_complexity_len: len,
            ..self
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.tests.is_empty() {
            return Err(Error::NoTests);
        }
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            return Err(Error::Alpha);
        }
        if !(1.0..=100.0).contains(&self.fft_variance_divisor) {
            return Err(Error::VarianceDivisor);
        }
        check_range(
            "block length of BlockFrequency",
            self.block_frequency_len,
            1..=usize::MAX,
        )?;
        check_range(
            "block length of LongestRun",
            self.longest_run_len.unwrap_or(8),
            1..=longest_run::MAX_BLOCK_LEN,
        )?;
        check_range("number of rows of Rank", self.rank_shape.0, 2..=64)?;
        check_range("number of columns of Rank", self.rank_shape.1, 2..=64)?;
        check_range(
            "template length of NonOverlappingTemplate",
            self.template_len,
            2..=21,
        )?;
        check_range(
            "number of blocks of NonOverlappingTemplate",
            self.template_blocks,
            1..=1 << (28 - self.template_len),
        )?;
        check_range(
            "template length of OverlappingTemplate",
            self.overlapping_template_len,
            2..=21,
        )?;
        check_range(
            "number of classes of OverlappingTemplate",
            self.overlapping_classes,
            2..=16,
        )?;
        let least_block = self.overlapping_template_len + self.overlapping_classes - 2;
        check_range(
            "block length of OverlappingTemplate",
            self.overlapping_block_len,
            least_block..=1 << 20,
        )?;
        check_range(
            "word length of Universal",
            self.universal_word_len.unwrap_or(6),
            1..=16,
        )?;
        check_range(
            "number of initial words of Universal",
            self.universal_initial_words.unwrap_or(0),
            0..=u32::MAX as usize,
        )?;
        check_range(
            "pattern length of ApproximateEntropy",
            self.entropy_len,
            1..=23,
        )?;
        check_range("pattern length of Serial", self.serial_len, 2..=24)?;
        check_range(
            "block length of LinearComplexity",
            self.linear_complexity_len,
            1..=linear_complexity::MAX_BLOCK_LEN,
        )
    }
}
