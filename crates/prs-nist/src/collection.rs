//! One verdict over several sources.

use crate::{Error, Tally, Verdict};

/// The verdicts of several sources, such as files, and one on all of them.
///
/// They fail if the assessment of all their streams does, which needs streams of one length. That may
/// lose one bad source among many good ones, so they also fail if the p-value of one source is below α
/// over the number of sources. The level of the whole is therefore 2α.
///
/// ```
/// use prs_nist::{Battery, Collection, Parameters, Sequence, Tally};
/// let good: Sequence = (0..10_000u64).map(|n| n.pow(4) % 100_003 < 50_002).collect();
/// let stuck: Sequence = std::iter::repeat_n(true, 5000).collect();
/// let mut collection = Collection::new();
/// for source in [good, stuck] {
///     let battery = Battery::new(source.len(), &Parameters::new())?;
///     let mut tally = Tally::new(&battery);
///     tally.add(0, &battery.run(&source)?)?;
///     collection.add(&tally)?;
/// }
/// assert!(collection.is_failure() && collection.together().is_none());
/// assert_eq!(collection.rejected(), Some(1));
/// # Ok::<(), prs_nist::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Collection {
    verdicts: Vec<Verdict>,
    together: Together,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Together {
    #[default]
    Empty,
    Agreeing(Tally),
    Differing {
        shortest: usize,
    },
}

impl Collection {
    /// A collection of no sources yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes in the next source. Only its verdict is kept apart.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`] if it has the length of the others, and other parameters.
    pub fn add(&mut self, source: &Tally) -> Result<(), Error> {
        let len_of = |tally: &Tally| tally.assessment.design.len;
        let len = len_of(source);
        match &mut self.together {
            Together::Empty => self.together = Together::Agreeing(source.clone()),
            Together::Agreeing(all) if len_of(all) == len => {
                all.assessment.merge(&source.assessment)?
            }
            Together::Agreeing(all) => {
                self.together = Together::Differing {
                    shortest: len_of(all).min(len),
                }
            }
            Together::Differing { shortest } => *shortest = len.min(*shortest),
        }
        self.verdicts.push(source.assessment.verdict());
        Ok(())
    }

    /// The verdict of each source by itself, in order.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The streams of all sources, if they agree in length.
    pub fn together(&self) -> Option<&Tally> {
        match &self.together {
            Together::Agreeing(all) => Some(all),
            Together::Empty | Together::Differing { .. } => None,
        }
    }

    /// The least length of a stream, if the lengths differ.
    pub fn shortest_len(&self) -> Option<usize> {
        match self.together {
            Together::Differing { shortest } => Some(shortest),
            Together::Empty | Together::Agreeing(_) => None,
        }
    }

    /// The source with the least p-value, if that is below α even when it is multiplied by the number
    /// of sources that have one.
    pub fn rejected(&self) -> Option<usize> {
        let numbered = self.verdicts.iter().enumerate();
        let p_values = numbered.filter_map(|(source, verdict)| Some((source, verdict.p_value?)));
        let count = p_values.clone().count() as f64;
        let (source, least) = p_values.min_by(|(_, left), (_, right)| left.total_cmp(right))?;
        (least * count < self.verdicts[source].alpha).then_some(source)
    }

    /// Whether the sources are rejected as not random.
    pub fn is_failure(&self) -> bool {
        let fails = |all: &Tally| all.assessment.verdict().is_failure();
        self.together().is_some_and(fails) || self.rejected().is_some()
    }

    /// Whether they are not rejected, and there is a verdict on all their streams together, or else on
    /// each source.
    pub fn is_pass(&self) -> bool {
        let has_verdict = match &self.together {
            Together::Empty => false,
            Together::Agreeing(all) => all.assessment.verdict().p_value.is_some(),
            Together::Differing { .. } => self
                .verdicts
                .iter()
                .all(|verdict| verdict.p_value.is_some()),
        };
        has_verdict && !self.is_failure()
    }
}
