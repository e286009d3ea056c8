use std::ops::RangeInclusive;
use std::sync::Arc;

use super::verdict::Evidence;
use crate::battery::Design;
use crate::special::chi_square_tail;
use crate::{Mode, Statistic, Test};

/// The least uniformity p-value that the standard accepts.
const UNIFORMITY_LEVEL: f64 = 0.0001;

/// One p-value of one test, over the sequences to which the test applied.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    test: Test,
    index: usize,
    histogram: [u64; 10],
    passed: u64,
    least_p_value: f64,
    /// `None` if an advisory distorts the p-values.
    pub(super) evidence: Option<Evidence>,
    design: Arc<Design>,
}

impl Row {
    pub(super) fn new(test: Test, index: usize, counts: bool, design: Arc<Design>) -> Self {
        Self {
            test,
            index,
            histogram: [0; 10],
            passed: 0,
            least_p_value: 1.0,
            evidence: counts.then(Evidence::default),
            design,
        }
    }

    pub(super) fn add(&mut self, statistic: &Statistic) {
        self.histogram[((self.design.rounded(statistic.p_value) * 10.0) as usize).min(9)] += 1;
        self.passed += u64::from(self.design.passes(statistic.p_value));
        self.least_p_value = self.least_p_value.min(statistic.p_value);
        self.evidence = self
            .evidence
            .map(|evidence| evidence.and(Evidence::of(statistic.chance)));
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.histogram
            .iter_mut()
            .zip(other.histogram)
            .for_each(|(count, other)| *count += other);
        self.passed += other.passed;
        self.least_p_value = self.least_p_value.min(other.least_p_value);
        self.evidence = self
            .evidence
            .zip(other.evidence)
            .map(|(own, other)| own.and(other));
    }

    /// The test.
    pub fn test(&self) -> Test {
        self.test
    }

    /// Which of the test's p-values this is.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The p-values in [0, 0.1), …, [0.9, 1].
    pub fn histogram(&self) -> [u64; 10] {
        self.histogram
    }

    /// The number of sequences to which the test applied.
    pub fn tested(&self) -> u64 {
        self.histogram.iter().sum()
    }

    /// The number of them that passed.
    pub fn passed(&self) -> u64 {
        self.passed
    }

    /// The least p-value, if there is one.
    pub fn least_p_value(&self) -> Option<f64> {
        (self.tested() > 0).then_some(self.least_p_value)
    }

    /// Whether the row counts in the [`Verdict`](crate::Verdict): it has p-values, and no advisory
    /// distorts them.
    pub fn counts_in_verdict(&self) -> bool {
        self.evidence.is_some() && self.tested() > 0
    }

    /// The p-value of a χ² test that the histogram is flat. It needs ten sequences.
    pub fn uniformity(&self) -> Option<f64> {
        let expected = match self.design.parameters.mode {
            Mode::Exact => self.tested() as f64 / 10.0,
            Mode::Compatible => (self.tested() / 10) as f64,
        };
        let squares: f64 = self
            .histogram
            .iter()
            .map(|&count| (count as f64 - expected).powi(2))
            .sum();
        (self.tested() >= 10).then(|| chi_square_tail(squares / expected, 9))
    }

    /// Whether the uniformity is below the standard's 0.0001.
    pub fn fails_uniformity(&self) -> bool {
        self.uniformity()
            .is_some_and(|p_value| p_value < UNIFORMITY_LEVEL)
    }

    /// The numbers of passes that the standard accepts: at least s·(1 − α) − 3·√(s·α·(1 − α)) of s.
    /// Compatible mode truncates that, and has the matching upper limit too.
    pub fn accepted_passes(&self) -> RangeInclusive<u64> {
        let (tested, alpha) = (self.tested() as f64, self.design.parameters.alpha);
        let (expected, margin) = (
            tested * (1.0 - alpha),
            3.0 * (tested * alpha * (1.0 - alpha)).sqrt(),
        );
        match self.design.parameters.mode {
            Mode::Exact => (expected - margin).ceil() as u64..=self.tested(),
            Mode::Compatible => (expected - margin) as u64..=(expected + margin) as u64,
        }
    }

    /// Whether the number of passes is outside [`accepted_passes`](Self::accepted_passes).
    pub fn fails_proportion(&self) -> bool {
        !self.accepted_passes().contains(&self.passed)
    }
}
