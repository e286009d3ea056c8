//! The names of the measures. Each stands for one file of [`measures`](crate::measures).

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use num_bigint::BigInt;

use crate::measures::*;
use crate::word::Word;
use crate::{BigRational, Error};

/// The name of a measure of one sequence. It prints and parses as its variant says.
///
/// ```
/// use prs_measures::Measure;
/// let measure: Measure = "C5".parse()?;
/// assert_eq!(measure, Measure::Correlation(5));
/// assert!(measure.work(1_000_000) > 1e27);
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// `W`: [`well_distribution`](crate::well_distribution).
    WellDistribution,
    /// `Ck`: [`correlation`](crate::correlation) of order k.
    Correlation(usize),
    /// `Qk`: the [`combined`](crate::combined) measure of order k.
    Combined(usize),
    /// `Nk`: [`normality`](crate::normality) of order k.
    Normality(usize),
    /// `L`: [`linear_complexity`](crate::linear_complexity).
    LinearComplexity,
    /// `S`: [`symmetry`](crate::symmetry).
    Symmetry,
    /// `E`: [`expansion_complexity`](crate::expansion_complexity).
    ExpansionComplexity,
    /// `M`: [`maximum_order_complexity`](crate::maximum_order_complexity).
    MaximumOrder,
    /// `normality`: the [`normality_measure`](crate::normality_measure), which is the greatest N_k.
    NormalityMeasure,
    /// `energy`: the [`energy`](crate::energy) of the autocorrelations, which gives the merit factor.
    Energy,
    /// `sidelobe`: the [`peak_sidelobe`](crate::peak_sidelobe).
    PeakSidelobe,
    /// `periodic-correlation`: the [`periodic_correlation`](crate::periodic_correlation).
    PeriodicCorrelation,
    /// `periodic-L`: the [`periodic_linear_complexity`](crate::periodic_linear_complexity).
    PeriodicLinearComplexity,
    /// `2-adic`: the [`two_adic_complexity`](crate::two_adic_complexity).
    TwoAdic,
}

impl Measure {
    prs_core::definitions! {
        fn variants(order);
        fn definition -> Box<dyn Definition> {
            WellDistribution => Box::new(well_distribution::WellDistribution),
            Correlation(order) => Box::new(correlation::Correlation(order)),
            Combined(order) => Box::new(combined::Combined(order)),
            Normality(order) => Box::new(normality::Normality(order)),
            LinearComplexity => Box::new(linear_complexity::LinearComplexity),
            Symmetry => Box::new(symmetry::Symmetry),
            ExpansionComplexity => Box::new(expansion_complexity::ExpansionComplexity),
            MaximumOrder => Box::new(maximum_order::MaximumOrder),
            NormalityMeasure => Box::new(normality_measure::NormalityMeasure),
            Energy => Box::new(energy::Energy),
            PeakSidelobe => Box::new(sidelobe::PeakSidelobe),
            PeriodicCorrelation => Box::new(periodic_correlation::PeriodicCorrelation),
            PeriodicLinearComplexity => Box::new(periodic_complexity::PeriodicLinearComplexity),
            TwoAdic => Box::new(two_adic::TwoAdic),
        }
    }

    /// Every measure, with this order for those that have one. Later releases add to the end.
    ///
    /// ```
    /// let names = Vec::from_iter(prs_measures::Measure::all(2).iter().map(ToString::to_string));
    /// assert_eq!(names[..4], ["W", "C2", "Q2", "N2"]);
    /// ```
    pub fn all(order: usize) -> Vec<Self> {
        Self::variants(order).into()
    }

    /// The name in a few plain words, such as `well-distribution`.
    pub fn description(self) -> &'static str {
        self.definition().description()
    }

    /// The names of all measures for people, as in `W, Ck, Qk`.
    #[doc(hidden)]
    pub fn names() -> String {
        Self::listed(|definition| definition.symbol().to_owned())
    }

    /// The same for their [identifiers](Self::identifier).
    #[doc(hidden)]
    pub fn identifiers() -> String {
        Self::listed(|definition| definition.identifier())
    }

    fn listed(spell: fn(&dyn Definition) -> String) -> String {
        let name = |measure: Self| {
            let definition = measure.definition();
            spell(&*definition) + definition.order().map_or("", |_| "k")
        };
        Self::variants(0).map(name).join(", ")
    }

    /// The name as one word of a formula, which parses too.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert_eq!([Measure::TwoAdic.identifier(), Measure::Correlation(2).identifier()], ["two_adic", "C2"]);
    /// ```
    pub fn identifier(self) -> String {
        self.with_order(self.definition().identifier())
    }

    fn with_order(self, mut name: String) -> String {
        name.extend(self.definition().order().map(|order| order.to_string()));
        name
    }

    /// Whether the value depends on which sign is bit 1, as those of L, the periodic L, the expansion
    /// complexity and the 2-adic complexity do. Here it is +1, and in most papers −1.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert!(Measure::LinearComplexity.depends_on_sign() && !Measure::MaximumOrder.depends_on_sign());
    /// ```
    pub fn depends_on_sign(self) -> bool {
        self.definition().depends_on_sign()
    }

    /// Whether all its values are whole numbers.
    #[doc(hidden)]
    pub fn is_whole(self) -> bool {
        self.definition().binary_places() == 0
    }

    /// What people also want to know of a value from `lower` to `upper`, such as the merit factor.
    #[doc(hidden)]
    pub fn remark(self, len: usize, lower: &BigRational, upper: &BigRational) -> Option<String> {
        self.definition().remark(len, lower, upper)
    }

    /// The most terms for which it is computed. With no limit of its own it is `usize::MAX`.
    ///
    /// ```
    /// assert_eq!(prs_measures::Measure::TwoAdic.max_len(), 1 << 24);
    /// ```
    pub fn max_len(self) -> usize {
        self.definition().max_len()
    }

    /// Whether it is a maximum over lags, which a largest lag can limit.
    pub(crate) fn has_lags(self) -> bool {
        matches!(self, Self::Correlation(_) | Self::Combined(_))
    }

    /// Says whether the measure is defined for `len` terms and within its [limit](Self::max_len), in constant time.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert!(Measure::Correlation(3).validate(3).is_ok() && Measure::Correlation(3).validate(2).is_err());
    /// ```
    ///
    /// # Errors
    /// The error that computing it would give.
    pub fn validate(self, len: usize) -> Result<(), Error> {
        if len > self.max_len() {
            return Err(Error::TooLong { measure: self, len });
        }
        self.definition().validate(len)
    }

    /// Bounds on the value for every sequence of `len` terms, if it is [defined](Self::validate) for
    /// them. They need not be attained, and the upper one may exceed the length.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert_eq!(Measure::Correlation(3).range(100), 1.into()..=98.into());
    /// assert_eq!(Measure::Symmetry.range(100), 0.into()..=49.into());
    /// ```
    pub fn range(self, len: impl Into<BigInt>) -> RangeInclusive<BigInt> {
        self.definition().range(&len.into())
    }

    /// An estimate of the work for `len` random terms, in the units of a [`Budget`](crate::Budget).
    ///
    /// Structured sequences mostly take less. The estimate is finite: it stops at 10³⁰⁰.
    ///
    /// ```
    /// // C₂ has one product for each pair of positions.
    /// assert_eq!(prs_measures::Measure::Correlation(2).work(1000), 499_500.0);
    /// ```
    pub fn work(self, len: usize) -> f64 {
        self.definition().work(len).min(HUGE)
    }

    /// The value for the terms in the `len` lowest bits of `bits`, the first in the lowest, with no
    /// witness. It is for loops over very many short sequences: W and C₂ of 24 terms take about 100 ns each.
    /// No budget stops it, and its time grows as the [work](Self::work) does.
    ///
    /// Only W, C_k and Q_k have it. It is `None` for the others, past 64 terms, and where the measure is
    /// not [defined](Self::validate).
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert_eq!(Measure::WellDistribution.of_word(0b1010101, 7), Some(4));
    /// ```
    pub fn of_word(self, bits: u64, len: usize) -> Option<usize> {
        let definition = self.definition();
        let is_defined = len <= u64::BITS as usize && definition.validate(len).is_ok();
        is_defined.then(|| definition.of_word(Word { bits, len }))?
    }
}

/// Estimates stop here, so that sums of them stay finite.
const HUGE: f64 = 1e300;

/// C(n, k), or `HUGE` if it is larger.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return 0.0;
    }
    let mut value = 1.0;
    for taken in 0..k.min(n - k) {
        value *= (n - taken) as f64 / (taken + 1) as f64;
        if value >= HUGE {
            return HUGE;
        }
    }
    value
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.with_order(self.definition().symbol().to_owned()))
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim();
        let (letter, rest) = name.split_at_checked(1).unwrap_or_default();
        let order: Option<usize> = rest.strip_prefix('_').unwrap_or(rest).parse().ok();
        let is_named = |measure: &Self| {
            let definition = measure.definition();
            let symbol = definition.symbol();
            match definition.order() {
                Some(_) => order.is_some() && letter.eq_ignore_ascii_case(symbol),
                None => [symbol, &definition.identifier()]
                    .iter()
                    .any(|own| name.eq_ignore_ascii_case(own)),
            }
        };
        let found = Self::variants(order.unwrap_or(0))
            .into_iter()
            .find(is_named);
        found.ok_or_else(|| Error::UnknownMeasure(text.to_owned()))
    }
}
