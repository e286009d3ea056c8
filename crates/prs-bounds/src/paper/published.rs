//! The five result tables of Mérai, Rivat and Sárközy, as printed.

use prs_nist::Test::{self, *};

use super::Summary;

pub(super) struct Line {
    pub(super) test: Test,
    pub(super) summary: Summary,
}

const fn line(test: Test, histogram: [u64; 10], uniformity: f64, passed: u64) -> Line {
    let summary = Summary {
        histogram,
        uniformity,
        passed,
    };
    Line { test, summary }
}

#[rustfmt::skip]
pub(super) const RUDIN_SHAPIRO: &[Line] = &[
    line(Frequency, [3, 3, 0, 2, 3, 3, 1, 2, 3, 0], 0.637119, 20),
    line(BlockFrequency, [4, 0, 0, 0, 3, 2, 0, 0, 0, 11], 0.0, 16),
    line(CumulativeSums, [2, 3, 5, 2, 1, 2, 1, 1, 1, 2], 0.637119, 20),
    line(CumulativeSums, [2, 1, 6, 2, 0, 3, 2, 1, 1, 2], 0.213309, 20),
    line(Runs, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(LongestRun, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Rank, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Fft, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Universal, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(ApproximateEntropy, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Serial, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Serial, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(LinearComplexity, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
];

#[rustfmt::skip]
pub(super) const THUE_MORSE: &[Line] = &[
    line(Frequency, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(BlockFrequency, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(CumulativeSums, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(CumulativeSums, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(Runs, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(LongestRun, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Rank, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Fft, [19, 0, 0, 0, 0, 0, 0, 0, 1, 0], 0.0, 2),
    line(Universal, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(ApproximateEntropy, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Serial, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(Serial, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
    line(LinearComplexity, [20, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 0),
];

#[rustfmt::skip]
pub(super) const LEGENDRE: &[Line] = &[
    line(Frequency, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(BlockFrequency, [1, 4, 2, 2, 2, 2, 3, 3, 1, 0], 0.739918, 20),
    line(CumulativeSums, [0, 1, 0, 0, 0, 1, 1, 4, 7, 6], 0.000199, 20),
    line(CumulativeSums, [0, 1, 0, 0, 0, 1, 1, 4, 7, 6], 0.000199, 20),
    line(Runs, [4, 4, 1, 1, 3, 1, 1, 3, 0, 2], 0.437274, 20),
    line(LongestRun, [1, 2, 2, 1, 5, 1, 2, 3, 1, 2], 0.637119, 20),
    line(Rank, [2, 1, 0, 3, 1, 0, 4, 2, 5, 2], 0.213309, 20),
    line(Fft, [0, 0, 0, 0, 0, 10, 0, 10, 0, 0], 0.0, 20),
    line(OverlappingTemplate, [2, 6, 0, 0, 1, 6, 2, 1, 2, 0], 0.006196, 19),
    line(Universal, [0, 20, 0, 0, 0, 0, 0, 0, 0, 0], 0.0, 20),
    line(ApproximateEntropy, [1, 1, 6, 1, 1, 2, 2, 1, 4, 1], 0.162606, 20),
    line(Serial, [1, 2, 1, 1, 3, 2, 2, 5, 1, 2], 0.637119, 20),
    line(Serial, [0, 4, 1, 3, 1, 5, 0, 2, 0, 4], 0.066882, 20),
    line(LinearComplexity, [1, 4, 1, 2, 2, 3, 0, 1, 3, 3], 0.637119, 20),
];

#[rustfmt::skip]
pub(super) const INVERSE: &[Line] = &[
    line(Frequency, [3, 2, 1, 3, 0, 2, 3, 4, 1, 1], 0.637119, 20),
    line(BlockFrequency, [5, 2, 0, 1, 3, 4, 2, 1, 1, 1], 0.275709, 19),
    line(CumulativeSums, [3, 1, 0, 2, 2, 1, 3, 0, 3, 5], 0.275709, 20),
    line(CumulativeSums, [3, 2, 2, 1, 4, 0, 3, 1, 4, 0], 0.350485, 20),
    line(Runs, [2, 3, 2, 5, 3, 1, 1, 2, 0, 1], 0.437274, 20),
    line(LongestRun, [2, 1, 1, 2, 5, 2, 3, 0, 2, 2], 0.534146, 20),
    line(Rank, [2, 3, 3, 3, 0, 0, 2, 1, 4, 2], 0.534146, 20),
    line(Fft, [2, 2, 1, 5, 3, 3, 1, 0, 2, 1], 0.437274, 20),
    line(OverlappingTemplate, [4, 1, 1, 1, 3, 0, 2, 4, 1, 3], 0.437274, 20),
    line(Universal, [0, 0, 0, 0, 0, 0, 20, 0, 0, 0], 0.0, 20),
    line(ApproximateEntropy, [5, 4, 1, 2, 2, 2, 1, 1, 2, 0], 0.350485, 20),
    line(Serial, [1, 2, 1, 2, 1, 0, 2, 7, 4, 0], 0.017912, 20),
    line(Serial, [2, 1, 2, 0, 3, 3, 3, 2, 0, 4], 0.534146, 19),
    line(LinearComplexity, [1, 3, 3, 0, 3, 2, 1, 4, 1, 2], 0.637119, 20),
];

#[rustfmt::skip]
pub(super) const ELLIPTIC: &[Line] = &[
    line(Frequency, [4, 1, 3, 0, 1, 2, 2, 2, 2, 3], 0.739918, 20),
    line(BlockFrequency, [0, 3, 4, 0, 3, 2, 2, 1, 2, 3], 0.534146, 20),
    line(CumulativeSums, [1, 5, 2, 1, 3, 1, 0, 2, 3, 2], 0.437274, 20),
    line(CumulativeSums, [4, 0, 2, 4, 2, 1, 3, 1, 2, 1], 0.534146, 20),
    line(Runs, [4, 2, 4, 3, 2, 0, 2, 1, 1, 1], 0.534146, 20),
    line(LongestRun, [5, 3, 1, 3, 4, 0, 0, 3, 1, 0], 0.090936, 20),
    line(Rank, [3, 4, 1, 0, 2, 1, 1, 1, 4, 3], 0.437274, 19),
    line(Fft, [3, 3, 2, 2, 4, 1, 1, 1, 1, 2], 0.834308, 20),
    line(OverlappingTemplate, [4, 1, 1, 2, 1, 1, 6, 2, 0, 2], 0.122325, 20),
    line(Universal, [0, 0, 0, 0, 0, 0, 0, 0, 0, 20], 0.0, 20),
    line(ApproximateEntropy, [5, 1, 2, 1, 0, 5, 3, 1, 1, 1], 0.122325, 20),
    line(Serial, [1, 2, 2, 3, 4, 0, 1, 3, 2, 2], 0.739918, 19),
    line(Serial, [1, 1, 4, 2, 1, 2, 4, 1, 2, 2], 0.739918, 19),
    line(LinearComplexity, [1, 3, 3, 6, 0, 2, 2, 1, 1, 1], 0.162606, 20),
];
