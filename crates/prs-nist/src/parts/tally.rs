//! What some streams of one source have come to.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};

use prs_core::Sequence;

use crate::{Assessment, Battery, Error, Outcome, Report, Test};

/// The [`Assessment`] of any streams of one source, with what the first of them tells. Tallies merge
/// in any order to exactly that of one whole run. Its serde form has the version of its assessment.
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
    /// Of all its streams.
    pub assessment: Assessment,
    pub(crate) first: Option<First>,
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
    /// That of no streams yet.
    pub fn new(battery: &Battery) -> Self {
        Self {
            assessment: Assessment::new(battery),
            first: None,
        }
    }

    /// Takes in the report of the stream with this number.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn add(&mut self, stream: u64, report: &Report) -> Result<(), Error> {
        self.assessment.add(report)?;
        if First::yields_to(&self.first, stream) {
            self.first = Some(First::new(stream, report));
        }
        Ok(())
    }

    /// Takes in the streams of `other`. If both begin with the same number, its own counts as the first.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.assessment.merge(&other.assessment)?;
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
        let mut first = None;
        let assessment = self.assess(streams, |report| {
            let stream = waiting
                .borrow_mut()
                .pop_front()
                .expect("a report is of a stream that was drawn");
            if First::yields_to(&first, stream) {
                first = Some(First::new(stream, report));
            }
            each(stream, report)
        })?;
        Ok(Tally { assessment, first })
    }
}
