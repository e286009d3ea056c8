//! A claim on all sequences of one size.
//!
//! Very many of them share their values of the measures. So the sequences are only counted by their
//! values, and the claim is decided once for each list of values that occurs.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

use prs_core::internal::{map_all, thread_count};

use super::account::Account;
use super::trial::{Origin, Trial};
use super::{Case, Claim, Row};
use crate::enclosure::compare;
use crate::formula::{Balance, Name, Statistic, Values};
use crate::{BigRational, BigUint, Enclosure, Error, Measure, Search, Sequence};

/// The work that one thread takes at a time, between two looks at the clock: a few milliseconds.
const CHUNK_WORK: u64 = 1 << 32;

/// The chunks for each thread between two reports of progress.
const CHUNKS_OF_THREAD: usize = 32;

/// The work of counting a sequence, and of starting a search or a statistic on it.
const COUNTING_WORK: f64 = 1e5;
const STARTING_WORK: f64 = 1e7;

/// The code for one word has no vectors, so a term costs it this many units.
const WORD_TERM_WORK: f64 = 256.0;

/// That code cannot be interrupted, and is taken for up to this many terms.
const MOST_WORD_TERMS: f64 = 1e7;

/// The sequences of one size, by their indices. All have the same length.
pub(super) trait Population: Sync {
    fn size(&self) -> BigUint;

    fn origin(&self) -> Origin;

    fn sequence_len(&self) -> usize;

    fn indices(&self) -> u64;

    /// About the work of making one of them.
    fn work(&self) -> f64;

    /// `None` for an index that stands for no sequence.
    fn terms(&self, index: u64) -> Result<Option<Sequence>, Error>;

    /// What a report calls it.
    fn example(&self, index: u64) -> String;
}

/// The exact value of a name. One name always has the same variant.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    OfWord(usize),
    Any(BigRational),
}

/// The sequences that have one list of values.
#[derive(Clone, Copy)]
struct Class {
    first: u64,
    count: u64,
}

/// By the values of [`Census::varying`].
type Classes = BTreeMap<Vec<Value>, Class>;

pub(super) fn row_of(
    claim: &Claim,
    population: &dyn Population,
    account: &mut Account<'_>,
) -> Result<Row, Error> {
    let len = population.sequence_len();
    let constants = claim.constants(len, &population.origin())?;
    if let Some(obstacle) = claim.obstacle(len) {
        return Ok(Row::not_applicable(population.size(), obstacle));
    }
    let census = Census {
        claim,
        population,
        constants,
        varying: claim
            .names
            .iter()
            .filter_map(|&name| Route::of(name, len))
            .collect(),
    };
    let (classes, is_complete) = census.count(account)?;
    census.judge(classes, is_complete)
}

/// How the value of a name is found for each sequence.
#[derive(Clone, Copy)]
enum Route {
    Word(Measure),
    Search(Measure),
    Statistic(Statistic),
}

impl Route {
    /// `None` for a name that has one value for all sequences.
    fn of(name: Name, len: usize) -> Option<Self> {
        let has_quick_word_code = |measure: Measure| {
            measure.work(len) <= MOST_WORD_TERMS && measure.of_word(0, len).is_some()
        };
        match name {
            Name::Measure(measure) if has_quick_word_code(measure) => Some(Self::Word(measure)),
            Name::Measure(measure) => Some(Self::Search(measure)),
            Name::Statistic(statistic) => Some(Self::Statistic(statistic)),
            Name::Len | Name::Prime | Name::Degree => None,
        }
    }

    fn name(self) -> Name {
        match self {
            Self::Word(measure) | Self::Search(measure) => Name::Measure(measure),
            Self::Statistic(statistic) => Name::Statistic(statistic),
        }
    }

    fn work(self, len: usize) -> f64 {
        match self {
            Self::Word(measure) => WORD_TERM_WORK * measure.work(len),
            Self::Search(measure) => STARTING_WORK + measure.work(len),
            Self::Statistic(_) => STARTING_WORK,
        }
    }
}

struct Census<'a> {
    claim: &'a Claim,
    population: &'a dyn Population,
    constants: Values,
    /// The other names.
    varying: Vec<Route>,
}

impl Census<'_> {
    fn work_of_each(&self) -> u64 {
        let len = self.population.sequence_len();
        let of_names: f64 = self.varying.iter().map(|route| route.work(len)).sum();
        (COUNTING_WORK + self.population.work() + of_names) as u64
    }

    /// The classes of as many sequences as the budget allows, and whether those are all.
    fn count(&self, account: &mut Account<'_>) -> Result<(Classes, bool), Error> {
        let all = self.population.indices();
        let work = self.work_of_each();
        let paid = account.work_left().map_or(all, |left| all.min(left / work));
        account.book(paid.saturating_mul(work));
        let chunk_len = (CHUNK_WORK / work).max(1);
        let mut chunks = (0..paid.div_ceil(chunk_len))
            .map(|chunk| chunk * chunk_len..paid.min((chunk + 1) * chunk_len));

        let mut classes = Classes::new();
        let mut done = 0;
        while done < paid && !account.running.is_interrupted() {
            account.report(&self.population.size(), done as f64 / all as f64);
            let wave = Vec::from_iter(chunks.by_ref().take(CHUNKS_OF_THREAD * thread_count()));
            for counted in map_all(wave, |chunk| self.count_chunk(chunk, account)) {
                let (of_chunk, tried) = counted?;
                done += tried;
                for (values, class) in of_chunk {
                    // The chunks come in order, so the first index stays the first.
                    classes
                        .entry(values)
                        .and_modify(|known| known.count += class.count)
                        .or_insert(class);
                }
            }
        }
        Ok((classes, done == all))
    }

    /// With the number of indices that it has dealt with, which are all unless it is interrupted.
    fn count_chunk(
        &self,
        chunk: Range<u64>,
        account: &Account<'_>,
    ) -> Result<(Classes, u64), Error> {
        let mut classes = Classes::new();
        if account.running.is_interrupted() {
            return Ok((classes, 0));
        }
        let search = account.running.with_work(None);
        let mut values = Vec::new();
        for index in chunk.clone() {
            let Some(terms) = self.population.terms(index)? else {
                continue;
            };
            values.clear();
            for &route in &self.varying {
                match self.value(route, &terms, &search)? {
                    Some(value) => values.push(value),
                    None => return Ok((classes, index - chunk.start)),
                }
            }
            match classes.get_mut(values.as_slice()) {
                Some(class) => class.count += 1,
                None => {
                    classes.insert(
                        values.clone(),
                        Class {
                            first: index,
                            count: 1,
                        },
                    );
                }
            }
        }
        Ok((classes, chunk.end - chunk.start))
    }

    /// `None` if its search is interrupted.
    fn value(
        &self,
        route: Route,
        terms: &Sequence,
        search: &Search,
    ) -> Result<Option<Value>, Error> {
        Ok(match route {
            Route::Word(measure) => measure
                .of_word(terms.as_words()[0], terms.len())
                .map(Value::OfWord),
            Route::Search(measure) => search
                .measure(terms, measure)?
                .exact()
                .cloned()
                .map(Value::Any),
            Route::Statistic(statistic) => {
                Some(Value::Any(self.claim.statistic(statistic, terms.view())?))
            }
        })
    }

    fn judge(&self, classes: Classes, is_complete: bool) -> Result<Row, Error> {
        let size = self.population.size();
        let cases = classes.values().map(|class| class.count).sum();
        let weigh = |(values, class): (Vec<Value>, Class)| {
            let balance = self.balance(values, class.first)?;
            Ok(Weighed {
                class,
                holds: balance.holds(),
                slack: balance.slack(),
            })
        };
        let weighed = map_all(Vec::from_iter(classes), weigh)
            .into_iter()
            .collect::<Result<Vec<_>, Error>>()?;
        let violated = weighed.iter().filter(|each| each.holds == Some(false));
        let counterexamples = violated.map(|each| each.class.count).sum();
        let case = match weighed.into_iter().min_by(tighter_first) {
            Some(tightest) => self.case(tightest.class.first)?,
            None => None,
        };
        Ok(match case {
            Some(case) => Row::of(size, case, cases, counterexamples, is_complete),
            None => Row::not_reached(size),
        })
    }

    fn balance(&self, of_class: Vec<Value>, index: u64) -> Result<Balance, Error> {
        let mut values = self.constants.clone();
        for (route, value) in self.varying.iter().zip(of_class) {
            let value = match value {
                Value::OfWord(value) => Enclosure::from(value),
                Value::Any(value) => Enclosure::from(value),
            };
            values.insert(route.name(), value);
        }
        self.claim
            .inequality
            .balance(&values)
            .map_err(|cause| Error::InCase {
                case: format!(
                    "{} at size {}",
                    self.population.example(index),
                    self.population.size()
                ),
                cause: Box::new(cause.into()),
            })
    }

    /// Its measures are found again, now with witnesses. That takes no longer than it has taken once.
    fn case(&self, index: u64) -> Result<Option<Case>, Error> {
        let Some(terms) = self.population.terms(index)? else {
            return Ok(None);
        };
        let search = Search::new().cpu(self.claim.search.current_cpu());
        let findings = search.measure_all(&terms, &self.claim.measures())?;
        let trial = Trial::new(self.claim, terms.view(), self.constants.clone())?;
        Ok(Some(Case {
            example: self.population.example(index),
            decision: trial.decision(findings)?,
        }))
    }
}

/// A class, and how the claim fares on it.
struct Weighed {
    class: Class,
    holds: Option<bool>,
    slack: Option<Enclosure>,
}

/// A violation comes before a doubt, and that before what holds. Then the lesser slack comes first, and
/// then the lesser index.
fn tighter_first(left: &Weighed, right: &Weighed) -> Ordering {
    let comfort = |weighed: &Weighed| match weighed.holds {
        Some(false) => 0,
        None => 1,
        Some(true) => 2,
    };
    let by_slack = match (&left.slack, &right.slack) {
        (Some(left), Some(right)) => compare(&left.lower, &right.lower),
        (left, right) => left.is_some().cmp(&right.is_some()),
    };
    let by_index = left.class.first.cmp(&right.class.first);
    comfort(left)
        .cmp(&comfort(right))
        .then(by_slack)
        .then(by_index)
}
