//! How far the search for a maximum has come.

use prs_core::internal::Fingerprinter;
use prs_core::parts::Part;

use crate::Interval;
use crate::search::waves::Candidate;

/// The best sum of one part so far, and what it has left.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Frontier {
    pub(crate) best: Candidate,
    /// `None` once the part is done.
    pub(crate) rest: Option<Rest>,
    /// The work of all runs so far, for reports of progress.
    #[cfg_attr(feature = "serde", serde(with = "prs_core::schema::text"))]
    pub(crate) work: f64,
}

/// The sums that a part has not been through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Rest {
    /// Where they begin: see [`Space::place`](crate::search::waves::Space::place).
    pub(crate) place: Vec<usize>,
    /// A bound on all of them.
    pub(crate) ceiling: usize,
}

/// Which sums a search takes, and who hears how far it has come.
#[derive(Clone, Copy)]

pub(crate) struct Scope<'a> {
    /// Only the sums that are dealt to this part.
    pub(crate) part: Part,
    /// Where an earlier search of that part has stopped.
    pub(crate) from: Option<&'a Frontier>,
    /// It is called before each wave of tasks.
    pub(crate) listener: &'a dyn Fn(&Frontier),
}

impl Scope<'_> {
    pub(crate) const WHOLE: Self = Self {
        part: Part::WHOLE,
        from: None,
        listener: &|_| {},
    };
}

impl Frontier {
    /// Whether no sum of the part is left.
    pub(crate) fn is_finished(&self) -> bool {
        self.rest.is_none()
    }

    /// A bound on every sum of the part.
    pub(crate) fn upper(&self) -> usize {
        let unsearched = self.rest.as_ref().map_or(0, |rest| rest.ceiling);
        self.best.value.max(unsearched)
    }

    /// Its part in the checksum of a share.
    pub(crate) fn add_to(&self, checksum: &mut Fingerprinter) {
        let best = &self.best;
        checksum.add_list(&[best.value, best.step, best.skipped, best.terms]);
        checksum.add_list(&best.positions);
        if let Some(rest) = &self.rest {
            checksum.add_list(&rest.place);
            checksum.add_number(rest.ceiling as u64);
        }
    }

    /// What is proven of the sums of the part.
    pub(crate) fn into_interval(self) -> Interval<Candidate> {
        Interval {
            lower: self.best.value,
            upper: self.upper(),
            witness: self.best,
        }
    }
}
