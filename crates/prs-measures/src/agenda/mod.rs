//! Many values on one budget: measures of each member of a family and of the family, whole or in parts.
//!
//! ```
//! use prs_measures::agenda::{Agenda, Quantity};
//! use prs_measures::{Search, Sequence};
//!
//! let members: [Sequence; 2] = ["+--++--+".parse()?, "++++-+-+".parse()?];
//! let agenda = Agenda::new(["W".parse::<Quantity>()?, "distance".parse()?]);
//! let readings = agenda.run(&members, &Search::new())?;
//! // W of each member, and then the distance.
//! assert!(readings.iter().map(|reading| reading.lower.to_string()).eq(["2", "4", "4"]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For one measure of one sequence, [`Search::measure`] and [`Search::measure_part`] are shorter.

mod quantity;
mod reading;
pub(crate) mod stage;
pub(crate) mod task;
mod tasks;

use prs_core::View;
use prs_core::internal::{Fingerprint, Fingerprinter};
use prs_core::parts::{Merge, Part, Share};

pub use self::quantity::Quantity;
pub use self::reading::{Attainment, Reading};
use self::task::{Extent, Task, Topic};
pub use self::tasks::Tasks;
use crate::{Error, Family, Measure, Search};

const USUAL: [Measure; 4] = [
    Measure::WellDistribution,
    Measure::Correlation(2),
    Measure::Normality(3),
    Measure::LinearComplexity,
];

/// With this many members for each part, whole members are dealt. Nothing is then done twice.
const LEAST_MEMBERS_PER_PART: usize = 4;

/// The values to find.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Agenda {
    quantities: Vec<Quantity>,
    max_lag: Option<usize>,
}

impl Agenda {
    /// An agenda of `quantities`. With none, each member gets those of W, C₂, N₃ and L that it is long enough
    /// for.
    pub fn new(quantities: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self {
            quantities: quantities.into_iter().map(Into::into).collect(),
            max_lag: None,
        }
    }

    /// Turns each C_k and Q_k into its maximum over only the lags up to `max_lag`.
    pub fn max_lag(self, max_lag: usize) -> Self {
        Self {
            max_lag: Some(max_lag),
            ..self
        }
    }

    /// Finds the values of each member in turn, and then those of the family. They share the budget
    /// as in [`Search::run_all`].
    ///
    /// # Errors
    /// [`Error::Of`] a quantity that is not defined, [`Error::NoLags`], and those of [`Family::new`]
    /// if there are no members or a quantity is of the family.
    pub fn run<'a>(
        &self,
        members: impl IntoIterator<Item = impl Into<View<'a>>>,
        search: &Search,
    ) -> Result<Vec<Reading>, Error> {
        let members = views(members);
        let tasks = self.plan(&members, Part::WHOLE)?;
        let tasks = tasks.advance(&members, Part::WHOLE, search, &|_| {})?;
        Ok(Tasks::join(vec![tasks], true)?)
    }

    /// Does one part of [`run`](Self::run), within the budget. [`Share::merge`] gives the readings of one
    /// whole run, or proven intervals where some work is missing.
    ///
    /// The parts share each search for W, C_k, Q_k, S and Φ_k, and the other values fall to them in turn.
    /// With four members or more for each part, so do all values of members.
    ///
    /// ```
    /// use prs_measures::agenda::Agenda;
    /// use prs_measures::{FamilyMeasure, Part, Search, Sequence, Share};
    /// let member = |i: u64| Sequence::from_iter((0..200u64).map(|n| (n + i).pow(4) % 1009 < 505));
    /// let members = [1, 300, 600].map(member);
    /// let agenda = Agenda::new([FamilyMeasure::CrossCorrelation(2), FamilyMeasure::Distance]);
    /// let mut shares = Vec::new();
    /// for part in Part::all(3)? {
    ///     shares.push(agenda.run_part(&members, &Search::new(), part)?);
    /// }
    /// assert_eq!(Share::merge(shares)?.result, agenda.run(&members, &Search::new())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_part<'a>(
        &self,
        members: impl IntoIterator<Item = impl Into<View<'a>>>,
        search: &Search,
        part: Part,
    ) -> Result<Share<Tasks>, Error> {
        let members = views(members);
        let tasks = self
            .plan(&members, part)?
            .advance(&members, part, search, &|_| {})?;
        Ok(Share::new(
            self.description(),
            fingerprint(&members),
            part,
            tasks,
        ))
    }

    /// Goes on with a share that a budget or a flag has cut short, as [`Search::resume`] does.
    ///
    /// ```
    /// use prs_measures::agenda::Agenda;
    /// use prs_measures::{Budget, Measure, Part, Search, Sequence};
    /// let sequence: Sequence = (0..2000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
    /// let agenda = Agenda::new([Measure::Correlation(3), Measure::Symmetry]);
    /// let share = agenda.run_part([&sequence], &Search::new().budget(Budget::work(0)), Part::WHOLE)?;
    /// assert!(!share.state().is_finished());
    /// assert!(agenda.resume([&sequence], &Search::new(), &share)?.state().is_finished());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Part`] if the share is of another agenda or of other members, or is damaged.
    pub fn resume<'a>(
        &self,
        members: impl IntoIterator<Item = impl Into<View<'a>>>,
        search: &Search,
        share: &Share<Tasks>,
    ) -> Result<Share<Tasks>, Error> {
        let members = views(members);
        share.resumed(self.description(), fingerprint(&members), |tasks| {
            tasks
                .clone()
                .advance(&members, share.part(), search, &|_| {})
        })
    }

    /// The tasks of `part`, with nothing done. It is for a caller that saves them while they
    /// [advance](Tasks::advance).
    #[doc(hidden)]
    pub fn plan(&self, members: &[View<'_>], part: Part) -> Result<Tasks, Error> {
        let of_family = Vec::from_iter(
            self.quantities
                .iter()
                .filter(|quantity| quantity.is_of_family()),
        );
        if members.is_empty() || !of_family.is_empty() {
            Family::new(members)?;
        }
        let has_few_members = members.len() < LEAST_MEMBERS_PER_PART * part.count();
        let mut tasks = Vec::new();
        for (member, sequence) in members.iter().enumerate() {
            for (place, quantity) in self.of_member(sequence.len())?.into_iter().enumerate() {
                let topic = Topic::of_member(quantity, member, sequence.len());
                tasks.push(Task::new(topic, part, member + place, has_few_members));
            }
        }
        for (place, quantity) in of_family.into_iter().enumerate() {
            let topic = Topic {
                quantity: quantity.clone(),
                member: None,
                extent: Extent {
                    members: members.len(),
                    len: members[0].len(),
                },
            };
            tasks.push(Task::new(topic, part, place, true));
        }
        let has_lags = |task: &Task| matches!(task.topic.quantity, Quantity::UpToLag(..));
        if self.max_lag.is_some() && !tasks.iter().any(has_lags) {
            return Err(Error::NoLags);
        }
        Ok(Tasks(tasks))
    }

    /// The quantities of a member of `len` terms.
    fn of_member(&self, len: usize) -> Result<Vec<Quantity>, Error> {
        let mut quantities = self.quantities.clone();
        if quantities.is_empty() {
            let defined = USUAL
                .into_iter()
                .filter(|measure| measure.validate(len).is_ok());
            quantities.extend(defined.map(Quantity::Measure));
        }
        quantities.retain(|quantity| !quantity.is_of_family());
        for quantity in &mut quantities {
            quantity
                .validate(len)
                .map_err(|cause| quantity.blame(cause))?;
            if let (&Quantity::Measure(measure), Some(max_lag)) = (&*quantity, self.max_lag)
                && measure.has_lags()
            {
                *quantity = Quantity::UpToLag(measure, max_lag);
            }
        }
        Ok(quantities)
    }

    /// Saved shares hold these words.
    fn description(&self) -> String {
        let names = Vec::from_iter(self.quantities.iter().map(Quantity::to_string));
        let mut words = format!("the measures [{}]", names.join(","));
        words.extend(self.max_lag.map(|max_lag| format!(" up to lag {max_lag}")));
        words
    }
}

fn views<'a>(members: impl IntoIterator<Item = impl Into<View<'a>>>) -> Vec<View<'a>> {
    members.into_iter().map(Into::into).collect()
}

fn fingerprint(members: &[View<'_>]) -> Fingerprint {
    let mut all = Fingerprinter::default();
    members.iter().for_each(|&member| all.add_terms(member));
    all.fingerprint()
}
