//! One measure of one sequence, in parts or over several runs.

use prs_core::View;
use prs_core::internal::Fingerprint;
use prs_core::parts::{Merge, Part, PartError, Share};

use super::frontier::{Frontier, Scope};
use super::maximum::{BestSum, Maximum};
use crate::{BigRational, Error, Finding, Measure, Search};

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
        let from = match &share.state().reached {
            _ if share.state().is_finished() => return Ok(share.clone()),
            Reached::Frontier(frontier) => Some(frontier),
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
        measure.validate(len).map_err(|_| PartError::Damaged)?;
        let maximum = Maximum::of(measure, None);

        let mut frontiers = Vec::new();
        let mut found = None;
        for stage in stages {
            match (stage.reached, maximum) {
                _ if stage.measure != measure || stage.length != len => {
                    return Err(PartError::Damaged);
                }
                (Reached::Frontier(frontier), Some(_)) => frontiers.push(frontier),
                (Reached::Finding(finding), None) => found = Some(*finding),
                (Reached::NothingToDo, None) => {}
                (Reached::Frontier(_), None)
                | (Reached::Finding(_) | Reached::NothingToDo, Some(_)) => {
                    return Err(PartError::Damaged);
                }
            }
        }
        match maximum {
            Some(_) => Finding::of_frontiers(measure, &frontiers, are_all, len),
            None => Ok(found.unwrap_or_else(|| Finding::unsearched(measure, len))),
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
