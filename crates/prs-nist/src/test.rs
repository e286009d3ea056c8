//! The names of the tests. Each stands for one file of [`suite`].

use std::fmt;
use std::str::FromStr;

use prs_core::View;

use crate::suite::{self, Definition};
use crate::{Battery, Error, Outcome, Parameters};

/// One of the 15 tests, in the order of NIST's reports. It prints and parses by NIST's name.
///
/// Each entry gives the [`Statistic`](crate::Statistic): its value, and its counts. n is the number
/// of bits, M a block length and t the number of blocks. Time is linear in n unless stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Test {
    /// |Sₙ|/√n. Counts: zeros, ones.
    Frequency,
    /// χ² = 4M·Σ(πᵢ − ½)², with πᵢ the share of ones in block i. Counts: t, and the ones in them.
    BlockFrequency,
    /// The largest absolute partial sum z, forward and then in reverse. Counts: z.
    CumulativeSums,
    /// The number of runs V. The p-value is 0 if the share of ones is more than 2/√n from ½.
    /// Counts: V, ones.
    Runs,
    /// χ² of the blocks' longest runs of ones. Counts: the blocks in each class.
    LongestRun,
    /// χ² of the ranks of binary matrices. Counts: full rank, one less, and lower.
    Rank,
    /// d = (N₁ − 0.95·n/2)/√(n·0.95·0.05/4), where N₁ of the bins 0..n/2 − 1 are below
    /// √(2.995732274·n). Counts: N₁, bins. Time n·log n.
    Fft,
    /// χ² of the matches in each block, for each [aperiodic template](crate::aperiodic_templates).
    /// Counts: the matches in each block.
    NonOverlappingTemplate,
    /// χ² of the matches of m ones in each block. Counts: the blocks with 0, 1, … matches.
    OverlappingTemplate,
    /// Maurer's mean log₂ distance between equal words. Counts: L, Q, K.
    Universal,
    /// χ² = 2n·(ln 2 − ApEn(m)). Counts: the patterns of m and of m + 1 bits that occur.
    ApproximateEntropy,
    /// χ² of the visits in each cycle, for the states −4..4 without 0. Counts: the cycles with 0, 1,
    /// …, 4 and more visits.
    RandomExcursions,
    /// (ξ − J)/√(J·(4|x| − 2)) for the states x in −9..9 without 0. Counts: visits ξ, cycles J.
    RandomExcursionsVariant,
    /// ∇ψ² and then ∇²ψ². Counts: the patterns of m bits that occur.
    Serial,
    /// χ² of the blocks' linear complexities. Counts: the blocks in the seven classes. Time n·M.
    LinearComplexity,
}

impl Test {
    /// All tests, in order.
    pub const ALL: &[Self] = &Self::variants();

    /// The name in NIST's reports.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// What the test looks at, in a few plain words.
    pub fn description(self) -> &'static str {
        self.definition().description
    }

    prs_core::definitions! {
        fn variants();
        fn definition -> &'static Definition {
            Frequency => &suite::frequency::DEFINITION,
            BlockFrequency => &suite::block_frequency::DEFINITION,
            CumulativeSums => &suite::cumulative_sums::DEFINITION,
            Runs => &suite::runs::DEFINITION,
            LongestRun => &suite::longest_run::DEFINITION,
            Rank => &suite::rank::DEFINITION,
            Fft => &suite::fft::DEFINITION,
            NonOverlappingTemplate => &suite::non_overlapping_template::DEFINITION,
            OverlappingTemplate => &suite::overlapping_template::DEFINITION,
            Universal => &suite::universal::DEFINITION,
            ApproximateEntropy => &suite::approximate_entropy::DEFINITION,
            RandomExcursions => &suite::random_excursions::DEFINITION,
            RandomExcursionsVariant => &suite::random_excursions_variant::DEFINITION,
            Serial => &suite::serial::DEFINITION,
            LinearComplexity => &suite::linear_complexity::DEFINITION,
        }
    }

    /// Runs this test alone; its entry above has the formula and the cost. For many sequences a
    /// [`Battery`] saves the planning.
    ///
    /// ```
    /// use prs_nist::{Parameters, Sequence, Test};
    /// let sequence: Sequence = "0110011010".parse()?;
    /// let outcome = Test::BlockFrequency.run(&sequence, &Parameters::new().block_frequency_len(3))?;
    /// assert_eq!(format!("{:.6}", outcome.statistics()[0].p_value), "0.801252");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A parameter outside its range, or [`Error::OutOfMemory`].
    pub fn run<'a>(
        self,
        sequence: impl Into<View<'a>>,
        parameters: &Parameters,
    ) -> Result<Outcome, Error> {
        let sequence = sequence.into();
        let battery = Battery::new(sequence.len(), &parameters.clone().tests([self]))?;
        let report = battery.run(sequence)?;
        report.into_outcomes().next().ok_or(Error::NoTests)
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Case, hyphens and underscores do not matter.
impl FromStr for Test {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.replace(['-', '_', ' '], "");
        let found = Self::ALL
            .iter()
            .find(|test| test.name().eq_ignore_ascii_case(&name));
        found
            .copied()
            .ok_or_else(|| Error::UnknownTest(text.to_owned()))
    }
}
