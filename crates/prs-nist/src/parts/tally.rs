//! What some streams of one source have come to.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};

use prs_core::Sequence;

use super::timeline::{self, Balance, Failing, Timeline, Worst};
use crate::{Assessment, Battery, Error, Outcome, Report, Test};

/// The [`Assessment`] of any streams of one source, with what the first of them tells and where its flaws
/// are.
///
/// Tallies merge in any order to exactly that of one whole run. Its serde form has the version of its
/// assessment.
///
/// ```
/// use prs_nist::{Battery, Deal, Error, Parameters, Part, Sequence, Tally, Test};
/// // No part needs the streams of another.
/// let stream = |number: u64| Sequence::from_iter((0..1000).map(|n| (n + 1000 * number).pow(3) % 10_007 < 5004));
/// let battery = Battery::new(1000, &Parameters::new())?;
/// let mut whole = Tally::new(&battery);
/// for part in Part::all(3)? {
///     let own = Deal::new(part, Some(10)).streams().map(|number| Ok::<_, Error>((number, stream(number))));
///     whole.merge(&battery.tally(own, |_number, _report| Ok(()))?)?;
/// }
/// assert_eq!(whole.assessment, battery.assess_all((0..10).map(stream))?);
/// assert!(whole.excuse(Test::Universal).is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Tally {
    /// The assessment of all its streams.
    pub assessment: Assessment,
    pub(crate) first: Option<First>,
    /// It lacks the streams of a tally that was stored without one.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) timeline: Timeline,
}

/// The stream with the least number.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct First {
    pub(crate) stream: u64,
    /// Why some tests do not apply to it.
    excuses: BTreeMap<Test, String>,
}

impl First {
    fn new(stream: u64, report: &Report) -> Self {
        let mut excuses = BTreeMap::new();
        for (test, outcome) in report.outcomes() {
            if let Outcome::NotApplicable(reason) = outcome {
                excuses.insert(*test, reason.to_string());
            }
        }
        Self { stream, excuses }
    }

    /// Whether `stream` is to take the place of `first`.
    fn yields_to(first: &Option<Self>, stream: u64) -> bool {
        first.as_ref().is_none_or(|first| stream < first.stream)
    }
}

impl Tally {
    /// A tally of no streams yet.
    pub fn new(battery: &Battery) -> Self {
        Self {
            assessment: Assessment::new(battery),
            first: None,
            timeline: Timeline::default(),
        }
    }

    /// Takes in the report of the stream with this number.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn add(&mut self, stream: u64, report: &Report) -> Result<(), Error> {
        self.assessment.add(report)?;
        self.note(stream, report);
        Ok(())
    }

    /// Takes in all of the report that depends on its number.
    fn note(&mut self, stream: u64, report: &Report) {
        if First::yields_to(&self.first, stream) {
            self.first = Some(First::new(stream, report));
        }
        let own = self.assessment.of_one(report);
        let worst = own.map(|(p_value, test)| Worst {
            p_value,
            stream,
            test,
        });
        self.timeline.add(stream, report.ones(), worst);
    }

    /// Takes in the streams of `other`. If both begin with the same number, its own counts as the first.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.assessment.merge(&other.assessment)?;
        self.timeline.merge(&other.timeline);
        if let Some(first) = &other.first
            && First::yields_to(&self.first, first.stream)
        {
            self.first = Some(first.clone());
        }
        Ok(())
    }

    /// Why `test` does not apply to the first stream, if it does not.
    pub fn excuse(&self, test: Test) -> Option<&str> {
        self.first.as_ref()?.excuses.get(&test).map(String::as_str)
    }

    /// The streams whose own verdict is a failure even at α over the number of streams. A flaw that is
    /// slight in each stream leaves none. `None` if it was stored, wholly or in part, without them.
    ///
    /// ```
    /// use prs_nist::{Battery, Error, Parameters, Sequence};
    /// use rand_chacha::{ChaCha8Rng, rand_core::{Rng, SeedableRng}};
    ///
    /// let mut rng = ChaCha8Rng::seed_from_u64(1);
    /// let streams = (0..10).map(|number| {
    ///     let is_stuck = number == 7;
    ///     let stream: Sequence = (0..10_000).map(|_| is_stuck || rng.next_u32() % 2 == 1).collect();
    ///     Ok::<_, Error>((number, stream))
    /// });
    /// let tally = Battery::new(10_000, &Parameters::new())?.tally(streams, |_, _| Ok(()))?;
    /// assert_eq!(tally.failing().unwrap()[0].streams, 7..8);
    /// assert_eq!(tally.most_biased().unwrap().share(), 1.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn failing(&self) -> Option<Vec<Failing>> {
        let level = self.alpha() / self.assessment.streams() as f64;
        Some(self.whole_timeline()?.failing(level))
    }

    /// The ones of each stream in order, or of up to 1024 runs of streams. `None` as for
    /// [`failing`](Self::failing), or if Frequency is not among the tests.
    pub fn balances(&self) -> Option<Vec<Balance>> {
        self.whole_timeline()?.balances(self.assessment.design.len)
    }

    /// The ones of all streams together.
    pub fn balance(&self) -> Option<Balance> {
        let balances = self.balances()?.into_iter();
        balances.reduce(|earlier, later| earlier.and(&later))
    }

    /// The run of [`balances`](Self::balances) with the most evident bias, if that is proven at the level α
    /// with an allowance for all runs. It is all of them unless a part stands out.
    pub fn most_biased(&self) -> Option<Balance> {
        timeline::most_biased(&self.balances()?, self.alpha())
    }

    fn whole_timeline(&self) -> Option<&Timeline> {
        Some(&self.timeline).filter(|timeline| timeline.streams() == self.assessment.streams())
    }

    fn alpha(&self) -> f64 {
        self.assessment.design.parameters.alpha
    }
}

impl Battery {
    /// [Assesses](Self::assess) streams that come with their numbers, as in the example of [`Tally`].
    ///
    /// # Errors
    /// As [`assess`](Self::assess).
    pub fn tally<E: From<Error>>(
        &self,
        streams: impl IntoIterator<Item = Result<(u64, Sequence), E>>,
        mut each: impl FnMut(u64, &Report) -> Result<(), E>,
    ) -> Result<Tally, E> {
        // Streams are drawn ahead of their reports.
        let waiting = RefCell::new(VecDeque::new());
        let streams = streams.into_iter().map(|numbered| {
            let (number, stream) = numbered?;
            waiting.borrow_mut().push_back(number);
            Ok(stream)
        });
        let mut notes = Tally::new(self);
        let assessment = self.assess(streams, |report| {
            let stream = waiting
                .borrow_mut()
                .pop_front()
                .expect("a report is of a stream that was drawn");
            notes.note(stream, report);
            each(stream, report)
        })?;
        Ok(Tally {
            assessment,
            ..notes
        })
    }
}
