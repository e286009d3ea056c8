//! One measure of one sequence, in parts or over several runs.

use prs_core::View;
use prs_core::internal::{Fingerprint, Fingerprinter};
use prs_core::parts::{Merge, Part, PartError, Share};

use super::frontier::{Frontier, Scope};
use super::maximum::{BestSum, Maximum};
use crate::{BigRational, Error, Evidence, Finding, Measure, Search};

/// How far one part of the search for a measure has come. It is the state of a [`Share`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stage {
    measure: Measure,
    length: usize,
    reached: Reached,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
enum Reached {
    Frontier(Frontier),
    /// Of a measure that cannot be split, in the first part.
    Finding(Box<Finding>),
    /// Of such a measure, in the other parts.
    NothingToDo,
}

impl Stage {
    /// Whether the part has nothing left, so that [resuming](Search::resume) would not change it.
    pub fn is_finished(&self) -> bool {
        match &self.reached {
            Reached::Frontier(frontier) => frontier.is_finished(),
            Reached::Finding(finding) => finding.exact().is_some(),
            Reached::NothingToDo => true,
        }
    }

    /// Whether a search for `measure` in `len` terms can have come to it.
    fn check(&self, measure: Measure, len: usize) -> Result<(), PartError> {
        let can_be_split = Maximum::of(measure, None).is_some();
        let is_of_measure = match &self.reached {
            Reached::Frontier(_) => can_be_split,
            Reached::Finding(finding) => {
                !can_be_split && finding.measure == measure && finding.len == Some(len)
            }
            Reached::NothingToDo => !can_be_split,
        };
        let is_right = is_of_measure
            && self.measure == measure
            && self.length == len
            && measure.validate(len).is_ok();
        is_right.then_some(()).ok_or(PartError::Damaged)
    }
}

impl Search {
    /// Does one part of [`measure`](Self::measure), within the budget. [`Share::merge`] gives the
    /// value and the witness of one whole search, or a proven interval if some work is missing.
    ///
    /// The parts of W, C_k, Q_k and S take about equal times. A part does not know what the others
    /// find, so where a single one finds a far larger sum, the others prune less than a whole search.
    /// N_k, L and E cannot be split, and fall to part 1.
    ///
    /// ```
    /// use prs_measures::{Measure, Part, Search, Sequence, Share};
    /// let sequence: Sequence = (0..500u64).map(|n| n.pow(4) % 1009 < 505).collect();
    /// let (search, c3) = (Search::new(), Measure::Correlation(3));
    /// let mut shares = Vec::new();
    /// for part in Part::all(4)? {
    ///     shares.push(search.measure_part(&sequence, c3, part)?);
    /// }
    /// assert_eq!(Share::merge(shares)?.result, search.measure(&sequence, c3)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Measure::validate`].
    pub fn measure_part<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        measure: Measure,
        part: Part,
    ) -> Result<Share<Stage>, Error> {
        let sequence = sequence.into();
        let stage = self.advance(sequence, measure, part, None)?;
        let input = Fingerprint::of_terms(sequence);
        Ok(Share::new(measure.to_string(), input, part, stage))
    }

    /// Goes on with a share that a budget or a flag has cut short, with any thread count and CPU
    /// level. Saving the share after each call makes a checkpoint. N_k, L and E start again.
    ///
    /// A budget of less than about 10⁸ units of work, or 1000·k·N, may pay for no further sum.
    ///
    /// ```
    /// use prs_measures::{Budget, Measure, Part, Search, Sequence, Share};
    /// let sequence: Sequence = (0..2000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
    /// let (slice, c3) = (Search::new().budget(Budget::work(1 << 28)), Measure::Correlation(3));
    /// let mut share = slice.measure_part(&sequence, c3, Part::WHOLE)?;
    /// while !share.state().is_finished() {
    ///     share = slice.resume(&sequence, &share)?;
    /// }
    /// assert_eq!(Share::merge([share])?.result, Search::new().measure(&sequence, c3)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Part`] if the share is of another sequence, or is damaged.
    pub fn resume<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        share: &Share<Stage>,
    ) -> Result<Share<Stage>, Error> {
        let sequence = sequence.into();
        let measure = share.state().measure;
        let input = Fingerprint::of_terms(sequence);
        share.check_same(&measure.to_string(), input)?;
        share.check_unchanged()?;
        share.state().check(measure, sequence.len())?;
        let from = match &share.state().reached {
            // Also a finished one, whose sum is evaluated again.
            Reached::Frontier(frontier) => Some(frontier),
            _ if share.state().is_finished() => return Ok(share.clone()),
            Reached::Finding(_) | Reached::NothingToDo => None,
        };
        let stage = self.advance(sequence, measure, share.part(), from)?;
        Ok(Share::new(measure.to_string(), input, share.part(), stage))
    }

    fn advance(
        &self,
        sequence: View<'_>,
        measure: Measure,
        part: Part,
        from: Option<&Frontier>,
    ) -> Result<Stage, Error> {
        measure.validate(sequence.len())?;
        let scope = Scope {
            part,
            from,
            ..Scope::WHOLE
        };
        let reached = match Maximum::of(measure, None) {
            Some(maximum) => Reached::Frontier(maximum.search(&[sequence], self, scope)?),
            None if part.number() == 1 => Reached::Finding(self.measure(sequence, measure)?.into()),
            None => Reached::NothingToDo,
        };
        Ok(Stage {
            measure,
            length: sequence.len(),
            reached,
        })
    }
}

impl Merge for Stage {
    type Whole = Finding;

    fn join(stages: Vec<Self>, are_all: bool) -> Result<Finding, PartError> {
        let first = stages.first().ok_or(PartError::NoParts)?;
        let measure = first.measure;
        let len = first.length;

        let mut frontiers = Vec::new();
        let mut found = None;
        for stage in stages {
            stage.check(measure, len)?;
            match stage.reached {
                Reached::Frontier(frontier) => frontiers.push(frontier),
                Reached::Finding(finding) => found = Some(*finding),
                Reached::NothingToDo => {}
            }
        }
        match Maximum::of(measure, None) {
            Some(_) => Finding::of_frontiers(measure, &frontiers, are_all, len),
            None => Ok(found.unwrap_or_else(|| Finding::unsearched(measure, len))),
        }
    }

    fn add_to(&self, checksum: &mut Fingerprinter) {
        checksum.add_text(&self.measure.to_string());
        checksum.add_number(self.length as u64);
        match &self.reached {
            Reached::Frontier(frontier) => frontier.add_to(checksum),
            Reached::Finding(finding) => finding.add_to(checksum),
            Reached::NothingToDo => {}
        }
    }
}

impl Finding {
    /// What the frontiers of different parts prove.
    fn of_frontiers(
        measure: Measure,
        frontiers: &[Frontier],
        are_all: bool,
        len: usize,
    ) -> Result<Self, PartError> {
        let maximum = Maximum::of(measure, None).ok_or(PartError::Damaged)?;
        let interval = maximum.join(frontiers, are_all, len, 1)?;
        let witness = match interval.witness {
            Some(BestSum::InOne(evidence)) => Some(evidence),
            Some(BestSum::Cross(_)) | None => None,
        };
        Ok(Self {
            measure,
            lower: BigRational::from_integer(interval.lower.into()),
            upper: BigRational::from_integer(interval.upper.into()),
            witness,
            len: Some(len),
        })
    }

    /// Its part in the checksum of a [`Share`].
    #[doc(hidden)]
    pub fn add_to(&self, checksum: &mut Fingerprinter) {
        checksum.add_text(&self.measure.to_string());
        checksum.add_text(&self.lower.to_string());
        checksum.add_text(&self.upper.to_string());
        checksum.add_list(
            match &self.witness {
                Some(Evidence::Sum(sum)) => {
                    [&[sum.start(), sum.step(), sum.terms()], sum.lags()].concat()
                }
                Some(Evidence::Pattern(found)) => {
                    let terms = found.pattern.to_bools().into_iter().map(usize::from);
                    terms.chain([found.positions, found.count]).collect()
                }
                Some(Evidence::Recurrence(recurrence)) => {
                    let jumps = recurrence.jumps().map(|(len, _)| len);
                    jumps.chain(recurrence.taps()).collect()
                }
                Some(Evidence::Mirror(mirror)) => vec![mirror.left, mirror.right],
                Some(Evidence::Annihilator(polynomial)) => {
                    let monomials = polynomial.monomials().iter();
                    monomials.flat_map(|&(i, j)| [i, j]).collect()
                }
                None => Vec::new(),
            }
            .as_slice(),
        );
    }

    /// What holds with no search at all: no measure exceeds the length.
    #[doc(hidden)]
    pub fn unsearched(measure: Measure, len: usize) -> Self {
        Self {
            measure,
            lower: BigRational::from_integer(0.into()),
            upper: BigRational::from_integer(len.into()),
            witness: None,
            len: Some(len),
        }
    }
}
