//! One budget for all layouts.
//!
//! The search goes in rounds. Each starts afresh on every layout, with four times the work of the round
//! before. So a flaw that is cheap to find comes first, one layout is in memory at a time, and a quarter
//! of the work is done twice.

use prs_core::internal::map_all;

use super::FamilyWitness;
use super::layout::{Layout, Streams};
use crate::measure::binomial;
use crate::refutation::methods::{self, Entry};
use crate::refutation::prefix::Prefix;
use crate::refutation::schedule::{Hunt, WORK_PER_NANOSECOND};
use crate::search::meter::Meter;
use crate::{Refutation, Refuter, Searched};

const GROWTH: f64 = 4.0;

/// The work of the first round for each share is from this to [`GROWTH`] times as much.
const LEAST_NANOSECONDS: f64 = 1e6;

/// The layouts that all methods search, with their shares.
const WHOLE: [(Layout, f64); 5] = [
    (Layout::Interleaved { width: 32 }, 1.0),
    (Layout::Joined, 1.0),
    (Layout::Interleaved { width: 1 }, 1.0),
    (Layout::Interleaved { width: 64 }, 0.5),
    (Layout::Interleaved { width: 8 }, 0.25),
];
const SHARE_OF_PAIRS: f64 = 1.0;

/// With less work a pair would not show a shared bit. So an early round takes fewer pairs.
const LEAST_PAIR_NANOSECONDS: f64 = 2e5;

/// The work for the pairs after a proof on another layout.
const MOST_FURTHER_NANOSECONDS: f64 = 5e8;

/// Interleaving cannot be called off, and so many turns take a fifth of a second.
const MOST_TURNS: usize = 1 << 24;

/// The pairs that are searched side by side.
const BATCH: usize = 64;

/// The part of all terms that the streams must have in common, for the rest not to be interleaved.
const LEAST_COMMON_PART: f64 = 0.25;

/// The witnesses of the first proof, if there is one, and what was tried in vain.
pub(super) fn search(
    refuter: &Refuter,
    streams: &Streams<'_>,
) -> (Vec<FamilyWitness>, Vec<Searched>) {
    let mut rounds = Rounds {
        refuter,
        streams,
        meter: Meter::new(&refuter.search, refuter.expected_work()),
        searched: Default::default(),
        is_exhausted: Default::default(),
    };
    let witnesses = rounds.run();
    (witnesses, rounds.searched.into_iter().flatten().collect())
}

/// The last entry of each array is that of the pairs.
struct Rounds<'a> {
    refuter: &'a Refuter,
    streams: &'a Streams<'a>,
    meter: Meter<'a>,
    searched: [Option<Searched>; WHOLE.len() + 1],
    is_exhausted: [bool; WHOLE.len() + 1],
}

impl Rounds<'_> {
    /// The witnesses of the first proof, or none.
    fn run(&mut self) -> Vec<FamilyWitness> {
        let mut unit = self.first_unit();
        while self.can_afford(unit) && self.is_exhausted.contains(&false) {
            if let Some(of_pair) = self.search_pairs(SHARE_OF_PAIRS * unit) {
                return of_pair;
            }
            let mut shares = WHOLE.into_iter().map(|(_, share)| share).enumerate();
            if let Some(mut found) =
                shares.find_map(|(index, share)| self.search_whole(index, share * unit))
            {
                // A flaw of two streams shows in all together too, but far more clearly in their pair.
                let for_pairs =
                    (self.pairs() * LEAST_PAIR_NANOSECONDS).min(MOST_FURTHER_NANOSECONDS);
                if for_pairs > SHARE_OF_PAIRS * unit {
                    found.extend(self.search_pairs(for_pairs).into_iter().flatten());
                }
                return found;
            }
            unit *= GROWTH;
        }
        Vec::new()
    }

    /// The work of a share in the first round, such that some round ends with the budget.
    fn first_unit(&self) -> f64 {
        let shares = SHARE_OF_PAIRS + WHOLE.iter().map(|(_, share)| share).sum::<f64>();
        let whole = self.refuter.expected_work() / WORK_PER_NANOSECOND;
        let mut unit = whole * (1.0 - 1.0 / GROWTH) / shares;
        while unit > GROWTH * LEAST_NANOSECONDS {
            unit /= GROWTH;
        }
        unit
    }

    fn can_afford(&self, unit: f64) -> bool {
        let needed = self.meter.booked() + unit * WORK_PER_NANOSECOND;
        let limit = self.meter.budget().work;
        unit > 0.0
            && limit.is_none_or(|limit| needed <= limit as f64)
            && !self.meter.is_interrupted()
    }

    fn search_whole(&mut self, index: usize, nanoseconds: f64) -> Option<Vec<FamilyWitness>> {
        if self.is_exhausted[index] || self.meter.is_interrupted() {
            return None;
        }
        let (layout, _) = WHOLE[index];
        let refutation = self.search_layout(layout, methods::all(), nanoseconds)?;
        self.is_exhausted[index] = refutation.is_exhausted();
        let (method, scope) = match layout {
            Layout::Interleaved { width } => (
                "interleaved",
                format!("all methods, with the width {width}"),
            ),
            Layout::Joined | Layout::Xor { .. } => ("joined", "all methods".to_owned()),
        };
        let len = longest(refutation.searched());
        let before = self.searched[index].as_ref().map(|searched| searched.len);
        self.searched[index] = len.max(before).map(|len| Searched { method, scope, len });
        witnesses(layout, &refutation)
    }

    /// The search of one layout, with the work of `nanoseconds` until a proof.
    fn search_layout(
        &mut self,
        layout: Layout,
        methods: Vec<Entry>,
        nanoseconds: f64,
    ) -> Option<Refutation> {
        let streams = self.streams;
        let lay_out = |len: usize| streams.laid_out(layout, len);
        let prefix = Prefix::of_layout(&lay_out, searched_len(streams, layout));
        let refuter = self.refuter.for_layout(layout.allowance(streams.count()));
        refuter.hear(methods, prefix, &mut self.meter, nanoseconds)
    }

    fn pairs(&self) -> f64 {
        binomial(self.streams.count(), 2).round()
    }

    /// Neighbours come first, as their seeds are the closest.
    fn search_pairs(&mut self, nanoseconds: f64) -> Option<Vec<FamilyWitness>> {
        const INDEX: usize = WHOLE.len();
        if self.is_exhausted[INDEX] {
            return None;
        }
        let count = self.streams.count();
        let all = self.pairs();
        let each = (nanoseconds / all).max(LEAST_PAIR_NANOSECONDS);
        let at_distance =
            |distance: usize| (distance..count).map(move |second| (second - distance, second));
        let mut pairs = (1..count)
            .flat_map(at_distance)
            .take((nanoseconds / each).round() as usize);

        let mut done = 0;
        let mut least_len = usize::MAX;
        let mut are_exhausted = true;
        loop {
            let batch: Vec<(usize, usize)> = pairs.by_ref().take(BATCH).collect();
            if batch.is_empty() || self.meter.is_interrupted() {
                break;
            }
            let glances = map_all(batch.clone(), |members| self.glance(members, each));
            for (members, glance) in batch.into_iter().zip(glances) {
                if glance.has_proof {
                    let layout = Layout::Xor { members };
                    return witnesses(layout, &self.search_layout(layout, methods::cheap(), each)?);
                }
                self.meter
                    .charge(glance.nanoseconds * WORK_PER_NANOSECOND)?;
                done += 1;
                least_len = least_len.min(glance.len);
                are_exhausted &= glance.is_exhausted;
            }
            self.meter.report(0);
        }
        self.is_exhausted[INDEX] = are_exhausted && done as f64 == all;
        if done > 0 && !self.meter.is_interrupted() {
            self.searched[INDEX] = Some(Searched {
                method: "xor",
                scope: format!("the cheap methods, on {done} of {all} pairs"),
                len: least_len,
            });
        }
        None
    }

    /// Whether the cheap methods have a proof for one pair. It books no work, so many can run at once.
    fn glance(&self, members: (usize, usize), nanoseconds: f64) -> Glance {
        let layout = Layout::Xor { members };
        let streams = self.streams;
        let lay_out = |len: usize| streams.laid_out(layout, len);
        let search = self.meter.time_left();
        let mut meter = Meter::new(&search, 0.0);
        let refuter = self.refuter.for_layout(layout.allowance(streams.count()));
        let prefix = Prefix::of_layout(&lay_out, usize::MAX);
        let mut hunt = Hunt::new(
            methods::cheap(),
            prefix,
            &mut meter,
            refuter.allowance.level(refuter.alpha),
        );
        Glance {
            has_proof: hunt.next_proof(nanoseconds).is_some(),
            nanoseconds: hunt.nanoseconds,
            len: longest(&hunt.searched()).unwrap_or(0),
            is_exhausted: hunt.is_exhausted(),
        }
    }
}

struct Glance {
    has_proof: bool,
    nanoseconds: f64,
    len: usize,
    is_exhausted: bool,
}

fn longest(searched: &[Searched]) -> Option<usize> {
    searched.iter().map(|searched| searched.len).max()
}

/// Once a stream has ended the turns are shorter, and no witness holds across that point. So the
/// search stops there, unless that is early.
fn searched_len(streams: &Streams<'_>, layout: Layout) -> usize {
    let Layout::Interleaved { width } = layout else {
        return usize::MAX;
    };
    let shortest = streams.lens().min().unwrap_or(0);
    let common = shortest / width * width * streams.count();
    let total: usize = streams.lens().sum();
    let is_enough = common as f64 >= LEAST_COMMON_PART * total as f64;
    let len = if is_enough { common } else { total };
    len.min(MOST_TURNS.saturating_mul(width))
}

fn witnesses(layout: Layout, refutation: &Refutation) -> Option<Vec<FamilyWitness>> {
    let on_layout =
        |finding: &crate::Testimony| FamilyWitness::new(layout, finding.witness().clone());
    refutation
        .is_refuted()
        .then(|| refutation.findings().iter().map(on_layout).collect())
}
