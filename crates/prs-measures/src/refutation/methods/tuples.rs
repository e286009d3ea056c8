//! Every set of a few lags in a lane: a sparse recurrence, even under heavy noise.
//!
//! The product of all factors but the last is held fixed, and the kernel of C_k screens 64 last lags at
//! a time. What survives is summed over more terms.

use std::ops::Range;

use prs_core::internal::ones_of;

use crate::Witness;
use crate::measure::binomial;
use crate::product::{Products, xor_shifted};
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::{Sample, lanes_nanoseconds, sum_of_signs};
use crate::shifts::{self, Padded, SHIFTS};

/// The range of a walk that passes the screen, over √terms. Chance gives about one survivor in 5000.
const SCREEN_DEVIATIONS: f64 = 4.6;

/// A survivor is summed over this many times the terms, and is a suspect at so many deviations.
const CONFIRMING_FACTOR: usize = 8;
const LEAST_DEVIATIONS: f64 = 6.5;

/// The pass reads this many times the terms that it screens, for the proof.
const PROVING_FACTOR: usize = 16;

/// Fewer terms cannot prove anything of three lags.
const LEAST_TERMS: usize = 96;

const FIRST_TERMS: usize = 256;
const MOST_TERMS: usize = 1 << 26;
const FIRST_LAG: usize = 16;

/// A pass has at most about this many sets of lags in a lane.
const MOST_TUPLES: f64 = 4e9;

/// A task of step 1 takes as many second lags as make about this time.
const TASK_NANOSECONDS: f64 = 2e6;

#[derive(Clone, Copy)]
pub(super) enum Growth {
    /// These lags, on ever more terms.
    Terms { lag: usize },
    /// Ever more lags, on these terms.
    Lags { terms: usize },
}

#[derive(Clone, Copy)]
pub(super) struct Tuples {
    pub(super) order: usize,
    pub(super) steps: Steps,
    pub(super) growth: Growth,
}

impl Method for Tuples {
    fn name(&self) -> &'static str {
        "tuples"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let (lag, terms) = match self.growth {
            Growth::Terms { lag } => (lag, doubled(FIRST_TERMS, level, MOST_TERMS)),
            Growth::Lags { terms } => {
                // The lags double up to a whole screen, and then grow by whole screens, by about half.
                let grown = |&lag: &usize| Some((lag + lag / 2).next_multiple_of(lag.min(SHIFTS)));
                let lags = std::iter::successors(Some(FIRST_LAG), grown).take(level as usize + 1);
                let affordable =
                    lags.take_while(|&lag| binomial(lag, self.order - 1) <= MOST_TUPLES);
                (affordable.last().unwrap_or(FIRST_LAG), terms)
            }
        };
        let longest_lane = available / self.steps.first;
        let lag = lag.min(longest_lane / 2);
        let terms = terms.min(longest_lane - lag);
        let len = available.min((PROVING_FACTOR * terms + lag).saturating_mul(self.steps.last));
        Scope {
            lag,
            terms,
            ..Scope::of_len(len)
        }
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let done_lag = match self.growth {
            Growth::Terms { .. } => 0,
            Growth::Lags { .. } => done.lag,
        };
        let mut tasks = Vec::new();
        for step in self.steps.all() {
            let rows = scope.len / step;
            let lag = scope.lag.min(rows / 2);
            let terms = scope.terms.min(rows - lag);
            if lag <= done_lag || terms < LEAST_TERMS {
                continue;
            }
            let mut part = Part {
                order: self.order,
                step,
                second_lags: 1..1,
                last_lags: done_lag + 1..lag + 1,
                terms,
                rows: rows.min(CONFIRMING_FACTOR * terms + lag),
            };
            let mut nanoseconds = 0.0;
            for second in 1..lag {
                part.second_lags.end = second + 1;
                nanoseconds += part.nanoseconds_of(second);
                if second + 1 == lag || (step == 1 && nanoseconds > TASK_NANOSECONDS) {
                    tasks.push(part.clone().task(std::mem::take(&mut nanoseconds)));
                    part.second_lags.start = second + 1;
                }
            }
        }
        tasks
    }

    fn describe(&self, scope: Scope) -> String {
        let Self { order, steps, .. } = self;
        let Scope { lag, terms, .. } = scope;
        format!("all sets of {order} lags up to {lag}, on {terms} terms of each lane of {steps}")
    }
}

/// The tuples of one task. Lags count in steps.
#[derive(Clone)]
struct Part {
    order: usize,
    step: usize,
    second_lags: Range<usize>,
    last_lags: Range<usize>,
    /// The products that are screened.
    terms: usize,
    /// The terms of a lane.
    rows: usize,
}

impl Part {
    /// About the time of the tuples with this second lag.
    fn nanoseconds_of(&self, second: usize) -> f64 {
        const EACH_SCREEN: f64 = 100.0;
        const EACH_TERM: f64 = 0.3;
        let room = self.last_lags.end - 1 - second;
        let fixed_products = binomial(room - 1, self.order - 3);
        // The later lags share the room about equally.
        let last_lags = (room / (self.order - 2)).clamp(1, self.last_lags.len());
        let screens = fixed_products * last_lags.div_ceil(SHIFTS) as f64;
        self.step as f64 * screens * (EACH_SCREEN + EACH_TERM * self.terms as f64)
    }

    fn task(self, nanoseconds: f64) -> Task {
        let bytes = self.rows * self.step / 2;
        let nanoseconds = nanoseconds + lanes_nanoseconds(self.step, self.rows);
        Task::new(nanoseconds, move |sample| self.run(sample)).with_bytes(bytes)
    }

    fn run(&self, sample: Sample<'_>) -> Option<Witness> {
        let lanes = sample.lanes(0, self.step, self.rows);
        lanes.iter().enumerate().find_map(|(residue, words)| {
            let mut lane = Lane {
                part: self,
                sample,
                words,
                moving: Padded::new(words),
                fixed: Padded::default(),
                lags: vec![0],
            };
            let lags = lane.extend(&words[..self.terms.div_ceil(64)], self.second_lags.clone())?;
            let positions: Vec<usize> = lags.iter().map(|lag| residue + lag * self.step).collect();
            Some(Witness::along(&positions, self.step, sample.len))
        })
    }
}

struct Lane<'a> {
    part: &'a Part,
    sample: Sample<'a>,
    words: &'a [u64],
    moving: Padded,
    fixed: Padded,
    /// Those that are chosen so far.
    lags: Vec<usize>,
}

impl Lane<'_> {
    /// The first suspect among the tuples that go on with one of `next_lags`. `product` is that of the
    /// chosen lags, up to its sign.
    fn extend(&mut self, product: &[u64], next_lags: Range<usize>) -> Option<Vec<usize>> {
        if (self.sample.is_called_off)() {
            return None;
        }
        let mut longer = product.to_vec();
        for lag in next_lags {
            longer.copy_from_slice(product);
            xor_shifted(&mut longer, self.words, lag, self.sample.cpu);
            self.lags.push(lag);
            let found = if self.lags.len() + 1 == self.part.order {
                self.screen(&longer, lag + 1)
            } else {
                self.extend(&longer, lag + 1..self.part.last_lags.end - 1)
            };
            self.lags.pop();
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn screen(&mut self, product: &[u64], least_lag: usize) -> Option<Vec<usize>> {
        let Part {
            terms, last_lags, ..
        } = self.part;
        let range = (SCREEN_DEVIATIONS * (*terms as f64).sqrt()) as usize;
        self.fixed.load(product);
        let firsts = (least_lag.max(last_lags.start)..last_lags.end).step_by(SHIFTS);
        firsts.into_iter().find_map(|first| {
            let fixed = self.fixed.starting_at(0);
            let survivors = shifts::screen(
                fixed,
                self.moving.starting_at(first),
                *terms,
                range,
                self.sample.cpu,
            );
            let lasts = ones_of(survivors).map(|shift| first + shift);
            let mut tuples = lasts
                .filter(|last| last_lags.contains(last))
                .map(|last| [&self.lags[..], &[last]].concat());
            tuples.find(|lags| self.is_confirmed(lags))
        })
    }

    fn is_confirmed(&self, lags: &[usize]) -> bool {
        let len = self.part.rows - lags[lags.len() - 1];
        let products = Products::new(self.words, lags, len, self.sample.cpu);
        let sum = sum_of_signs(&products.words, len, self.sample.cpu);
        sum.abs() as f64 >= LEAST_DEVIATIONS * (len as f64).sqrt()
    }
}
