//! What Python keeps of some consecutive streams: their tally, and the figures for its rows.

use anyhow::{Context, Error, Result};
use prs_bounds::Sequence;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::prs_nist::schema::TallyRecord;
use prs_bounds::prs_nist::{Battery, Report, Tally};
use prs_front::report::document::Walk;
use prs_front::views::walk;
use serde::{Deserialize, Serialize};

use super::Options;

/// So many rows take 80 MB here, and about 2 GB as dicts.
pub(super) const MOST_ROWS: usize = 5_000_000;

pub(super) struct Results {
    pub(super) stream_len: usize,
    pub(super) tally: Tally,
    pub(super) first: First,
    /// For each stream, one for each row of the assessment. `None` past [`MOST_ROWS`].
    pub(super) figures: Option<Vec<Figures>>,
}

/// What the figure of a stream's walk needs.
pub(super) enum First {
    Terms(Sequence),
    Outline(Walk),
}

impl First {
    /// Up to this length the outline takes a tenth of the time of the tests, and the terms little room.
    const LONGEST_KEPT: usize = 1 << 21;

    fn of(stream: &Sequence) -> Self {
        if stream.len() <= Self::LONGEST_KEPT {
            Self::Terms(stream.clone())
        } else {
            Self::Outline(walk::outline(stream))
        }
    }

    pub(super) fn walk(&self) -> Walk {
        match self {
            Self::Terms(terms) => walk::outline(terms),
            Self::Outline(walk) => walk.clone(),
        }
    }
}

/// A p-value and its statistic, without the third word that an `Option` of them would take.
#[derive(Clone, Copy)]
pub(super) struct Figures([f64; 2]);

impl Figures {
    const NOT_APPLICABLE: Self = Self([f64::NAN; 2]);

    /// The p-value and the statistic, unless the test does not apply.
    pub(super) fn get(self) -> Option<[f64; 2]> {
        Some(self.0).filter(|[p_value, _]| !p_value.is_nan())
    }
}

/// On their way from a worker, but for the figures.
#[derive(Serialize, Deserialize)]
struct Packed {
    tally: TallyRecord,
    walk: Walk,
    has_figures: bool,
}

impl Results {
    pub(super) fn of(
        mut streams: impl Iterator<Item = Result<Sequence>>,
        first_number: u64,
        options: &Options,
        cancel: &Cancel,
    ) -> Result<Self> {
        // Planning for a long stream takes a while, so the input has to prove that long first.
        let head = streams.next().context("there is no stream")??;
        let stream_len = head.len();
        let battery = options.battery(stream_len)?;
        let first = First::of(&head);

        let mut figures = Some(Vec::new());
        let streams = [Ok(head)].into_iter().chain(streams);
        let numbered = (first_number..)
            .zip(streams)
            .map(|(number, stream)| Ok((number, stream?)));
        let tally = battery.tally(numbered, |_, report| {
            anyhow::ensure!(!cancel.is_cancelled(), "interrupted");

            keep(&mut figures, figures_of(&battery, report));
            Ok(())
        })?;
        Ok(Self {
            stream_len,
            tally,
            first,
            figures,
        })
    }

    /// Takes in the streams that follow its own.
    pub(super) fn append(&mut self, more: Self) -> Result<()> {
        self.tally.merge(&more.tally)?;
        match more.figures {
            Some(figures) => keep(&mut self.figures, figures),
            None => self.figures = None,
        }
        Ok(())
    }

    pub(super) fn pack(self) -> Result<(String, Vec<u8>)> {
        let packed = Packed {
            tally: (&self.tally).into(),
            walk: self.first.walk(),
            has_figures: self.figures.is_some(),
        };
        let numbers = self
            .figures
            .into_iter()
            .flatten()
            .flat_map(|Figures(pair)| pair);
        Ok((
            serde_json::to_string(&packed)?,
            numbers.flat_map(f64::to_le_bytes).collect(),
        ))
    }

    pub(super) fn unpack((json, bytes): &(String, Vec<u8>), battery: &Battery) -> Result<Self> {
        let Packed {
            tally,
            walk,
            has_figures,
        } = serde_json::from_str(json)?;
        let (numbers, _) = bytes.as_chunks();
        let (pairs, _) = numbers.as_chunks();
        let figures = pairs
            .iter()
            .map(|pair| Figures(pair.map(f64::from_le_bytes)));
        Ok(Self {
            stream_len: battery.sequence_len(),
            tally: tally.restore(battery).map_err(Error::msg)?,
            first: First::Outline(walk),
            figures: has_figures.then(|| figures.collect()),
        })
    }
}

fn figures_of<'a>(battery: &'a Battery, report: &'a Report) -> impl Iterator<Item = Figures> + 'a {
    report.outcomes().iter().flat_map(|(test, outcome)| {
        (0..battery.p_value_count(*test)).map(|index| match outcome.statistics().get(index) {
            Some(statistic) => Figures([statistic.p_value, statistic.value]),
            None => Figures::NOT_APPLICABLE,
        })
    })
}

fn keep(figures: &mut Option<Vec<Figures>>, more: impl IntoIterator<Item = Figures>) {
    if let Some(kept) = figures {
        kept.extend(more);
    }
    figures.take_if(|kept| kept.len() > MOST_ROWS);
}
