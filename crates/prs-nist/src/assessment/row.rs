//! One p-value of one test over many sequences, and the standard's second-level rule for it
//! (section 4.2 of SP 800-22).

use std::ops::RangeInclusive;
use std::sync::Arc;

use prs_core::internal::Fingerprinter;

use super::caveat::{Caveat, LEAST_FOR_UNIFORMITY};
use super::evidence::Evidence;
use super::pool::Totals;
use crate::battery::Design;
use crate::plan::Plan;
use crate::special::chi_square_tail;
use crate::{Mode, Statistic, Test};

pub(super) const BINS: usize = 10;

/// The least uniformity p-value that the standard accepts.
const UNIFORMITY_LEVEL: f64 = 0.0001;

/// How many deviations the number of passes may be from its mean.
const PROPORTION_DEVIATIONS: f64 = 3.0;

/// One p-value of one test, over the sequences to which the test applied.
///
/// ```
/// use prs_nist::{Battery, Error, Parameters, Sequence, Test};
/// // Perfectly balanced streams all pass, but their p-values are not uniform.
/// let balanced: Sequence = (0..10_000).map(|n| n % 2 == 0).collect();
/// let battery = Battery::new(10_000, &Parameters::new().tests([Test::Frequency]))?;
/// let streams = std::iter::repeat_n(Ok::<_, Error>(balanced), 100);
/// let assessment = battery.assess(streams, |_| Ok(()))?;
/// let row = &assessment.rows()[0];
/// assert_eq!((row.passed(), row.accepted_passes()), (100, 97..=100));
/// assert!(row.fails_uniformity() && !row.fails_proportion() && row.caveat().is_none());
/// assert_eq!(row.pooled_p_value(), Some(1.0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    test: Test,
    index: usize,
    pub(super) histogram: [u64; BINS],
    pub(super) passed: u64,
    pub(super) least_p_value: f64,
    /// Whether no advisory distorts the p-values.
    is_trusted: bool,
    /// `None` if an advisory distorts them, and the test has no correction for that.
    pub(super) evidence: Option<Evidence>,
    pub(super) totals: Option<Totals>,
    caveat: Option<Caveat>,
    design: Arc<Design>,
}

impl Row {
    /// Its part in the checksum of a share.
    pub(crate) fn add_to(&self, checksum: &mut Fingerprinter) {
        for count in self.histogram {
            checksum.add_number(count);
        }
        checksum.add_number(self.passed);
        checksum.add_number(self.least_p_value.to_bits());
        let evidence = self.evidence.into_iter().flat_map(Evidence::sums);
        let totals = self.totals.iter().flat_map(Totals::sums).copied();
        for sum in evidence.chain(totals) {
            checksum.add_bytes(&sum.to_le_bytes());
        }
    }

    pub(super) fn new(test: Test, index: usize, plan: &Plan, design: Arc<Design>) -> Self {
        let is_trusted = plan.is_trusted();
        let never_sound = Caveat::InexactPValues { sound_streams: 0 };
        Self {
            test,
            index,
            histogram: [0; BINS],
            passed: 0,
            least_p_value: 1.0,
            is_trusted,
            evidence: (is_trusted || plan.has_corrected_chance).then(Evidence::default),
            totals: plan.pool.clone().map(Totals::new),
            caveat: if is_trusted {
                plan.caveat
            } else {
                Some(never_sound)
            },
            design,
        }
    }

    pub(super) fn add(&mut self, statistic: &Statistic) {
        // It is at most 10, and a narrow integer converts in fewer instructions.
        let bin = (self.design.rounded(statistic.p_value) * BINS as f64) as u8;
        self.histogram[usize::from(bin).min(BINS - 1)] += 1;
        self.passed += u64::from(self.design.passes(statistic.p_value));
        self.least_p_value = self.least_p_value.min(statistic.p_value);
        if let Some(evidence) = &mut self.evidence {
            evidence.add(Evidence::of(statistic.chance));
        }
        if let Some(totals) = &mut self.totals {
            totals.add(statistic);
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for (count, other) in self.histogram.iter_mut().zip(other.histogram) {
            *count += other;
        }
        self.passed += other.passed;
        self.least_p_value = self.least_p_value.min(other.least_p_value);
        if let (Some(evidence), Some(other)) = (&mut self.evidence, other.evidence) {
            evidence.add(other);
        }
        if let (Some(totals), Some(other)) = (&mut self.totals, &other.totals) {
            totals.merge(other);
        }
    }

    pub(super) fn is_of_same_test(&self, other: &Self) -> bool {
        self.test == other.test
    }

    /// The p-value of the strongest sign in the streams' own p-values, if those are evidence.
    pub(super) fn strongest_sign(&self) -> Option<f64> {
        let evidence = self.evidence.filter(|_| self.tested() > 0)?;
        Some(evidence.strongest_sign(self.tested()))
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

    /// Whether the row's p-values count in the [`Verdict`](crate::Verdict): there are some, and no
    /// advisory distorts them.
    pub fn counts_in_verdict(&self) -> bool {
        self.is_trusted && self.tested() > 0
    }

    /// A proven p-value for the test's counts, added up over two or more sequences: Chernoff's
    /// bound on their exact law. It holds at any length, whatever the advisories.
    ///
    /// Frequency, BlockFrequency, Runs, LongestRun, Rank, both template tests and LinearComplexity
    /// have one.
    pub fn pooled_p_value(&self) -> Option<f64> {
        let totals = self.totals.as_ref().filter(|_| self.tested() > 1)?;
        Some(totals.p_value(self.tested()))
    }

    /// Why the standard's rule on proportion and uniformity is unsound for this many sequences, if
    /// it is. A good source may then fail that rule.
    pub fn caveat(&self) -> Option<Caveat> {
        self.caveat
            .filter(|caveat| self.tested() > caveat.sound_streams())
    }

    /// The p-value of a χ² test that the histogram is flat. It needs ten sequences.
    pub fn uniformity(&self) -> Option<f64> {
        if self.tested() < LEAST_FOR_UNIFORMITY {
            return None;
        }
        let expected = match self.design.parameters.mode {
            Mode::Exact => self.tested() as f64 / BINS as f64,
            Mode::Compatible => (self.tested() / BINS as u64) as f64,
        };
        let square = |&count: &u64| (count as f64 - expected).powi(2);
        let squares: f64 = self.histogram.iter().map(square).sum();
        Some(chi_square_tail(squares / expected, BINS as u64 - 1))
    }

    /// Whether the uniformity is below the standard's 0.0001.
    pub fn fails_uniformity(&self) -> bool {
        self.uniformity()
            .is_some_and(|p_value| p_value < UNIFORMITY_LEVEL)
    }

    /// The numbers of passes that the standard accepts: at least s·(1 − α) − 3·√(s·α·(1 − α)) of s.
    /// Compatible mode truncates that, and has the matching upper limit too.
    pub fn accepted_passes(&self) -> RangeInclusive<u64> {
        let tested = self.tested() as f64;
        let alpha = self.design.parameters.alpha;
        let expected = tested * (1.0 - alpha);
        let margin = PROPORTION_DEVIATIONS * (tested * alpha * (1.0 - alpha)).sqrt();
        match self.design.parameters.mode {
            Mode::Exact => (expected - margin).ceil() as u64..=self.tested(),
            Mode::Compatible => (expected - margin) as u64..=(expected + margin) as u64,
        }
    }

    /// Whether the number of passes is outside [`accepted_passes`](Self::accepted_passes).
    pub fn fails_proportion(&self) -> bool {
        !self.accepted_passes().contains(&self.passed)
    }

    /// Whether its [pooled p-value](Self::pooled_p_value) is below 0.0001, the level for uniformity.
    pub fn fails_pooled(&self) -> bool {
        self.pooled_p_value()
            .is_some_and(|p_value| p_value < UNIFORMITY_LEVEL)
    }
}
