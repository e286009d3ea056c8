//! Relations of up to seven lags that meet in the middle, too long or too many for trying them all.
//!
//! Write the sequence in rows that start one step apart. A relation is a set of columns whose XOR is
//! nearly constant. A trial takes a few random rows as a key, and hopes that the relation has no error
//! there. Then its two halves have equal keys, and a [`table`] of all halves brings them together. An
//! odd order takes one more column, the anchor.
//!
//! A sum of words breaks in its carries, which are fair, but agree in neighbouring bits three times in
//! four. So relations of words with + or − show in the products of neighbouring terms.

mod table;

use prs_core::internal::word_at;

use self::table::{Check, Column, Table};
use crate::Witness;
use crate::measure::binomial;
use crate::product::multiply_lags;
use crate::refutation::chance::Chance;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::{Sample, lanes_nanoseconds};

/// The tables have this many halves, times the powers of four.
const LEAST_HALVES: usize = 1 << 9;
const MOST_HALVES: usize = 1 << 21;

/// Over all levels a size of table takes in at most so many halves for each term, which lets a short
/// input be done soon.
const MOST_HALVES_PER_TERM: usize = 64;

/// The rows grow with the effort, from the fewest that can prove anything.
const LEAST_ROWS: usize = 128;
const FIRST_ROWS: usize = 1 << 9;
const MOST_ROWS: usize = 1 << 15;

/// A collision is summed over these numbers of rows in turn, while it has so many deviations. A bias
/// of 1/5 passes most times, and chance about once in 10¹².
const STAGES: [Stage; 3] = [
    Stage {
        rows: 256,
        deviations: 2.0,
    },
    Stage {
        rows: 512,
        deviations: 3.5,
    },
    Stage {
        rows: CHECKED_ROWS,
        deviations: 7.0,
    },
];
const CHECKED_ROWS: usize = 2048;

struct Stage {
    rows: usize,
    deviations: f64,
}

/// The anchors in one track, from its first column to its last. More would spare little of the sorting.
const SPREAD_ANCHORS: usize = 4;

/// The trials of one task take in about this many halves, or one table.
const HALVES_PER_TASK: usize = 1 << 18;

/// Where the columns come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Among {
    /// All bits of the words of each step.
    Words(Steps),
    /// One random lane of each step, for each trial.
    Lanes(Steps),
    /// The products of neighbours, with step 1.
    Neighbours,
}

#[derive(Clone, Copy)]
pub(super) struct Collisions {
    /// The columns of a half. The orders are twice that, and one more.
    pub(super) half: usize,
    pub(super) among: Among,
}

impl Collisions {
    fn steps(self) -> Steps {
        match self.among {
            Among::Words(steps) | Among::Lanes(steps) => steps,
            Among::Neighbours => Steps::ONE,
        }
    }

    /// The most columns that have at most `halves` halves.
    fn columns(self, halves: usize) -> usize {
        match self.half {
            1 => halves,
            half => (half..)
                .take_while(|&columns| binomial(columns, half) <= halves as f64)
                .last()
                .unwrap_or(half),
        }
    }

    /// The terms that the columns come from.
    fn track_len(self, len: usize, step: usize) -> usize {
        match self.among {
            Among::Words(_) => len,
            Among::Lanes(_) => len / step,
            Among::Neighbours => len.saturating_sub(1),
        }
    }

    /// The terms of the track from one row to the next.
    fn row_step(self, step: usize) -> usize {
        match self.among {
            Among::Words(_) => step,
            Among::Lanes(_) | Among::Neighbours => 1,
        }
    }
}

impl Method for Collisions {
    fn name(&self) -> &'static str {
        "collisions"
    }

    /// `trials` is the number of halves for each step and each size of table.
    fn scope(&self, level: u32, available: usize) -> Scope {
        let steps = self.steps();
        let trials = doubled(
            LEAST_HALVES,
            level,
            available.saturating_mul(MOST_HALVES_PER_TERM),
        );
        let largest = sizes(trials).last().unwrap_or(LEAST_HALVES);
        let lag = self
            .columns(largest)
            .min(self.track_len(available, steps.first) / 2);
        let terms = doubled(FIRST_ROWS, level / 2, MOST_ROWS);
        let wanted = match self.among {
            Among::Words(_) | Among::Neighbours => lag + terms * steps.last,
            Among::Lanes(_) => (lag + terms) * steps.last,
        };
        Scope {
            len: available.min((2 * wanted).next_power_of_two()),
            lag,
            terms: terms.min(available),
            trials,
        }
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        let mut tasks = Vec::new();
        for step in self.steps().all() {
            let track_len = self.track_len(scope.len, step);
            let mut smaller = 0;
            for size in sizes(scope.trials) {
                let columns = self.columns(size).min(track_len / 2);
                let rows = scope.terms.min((track_len - columns) / self.row_step(step));
                if columns == std::mem::replace(&mut smaller, columns) || rows < LEAST_ROWS {
                    continue;
                }
                let trials = scope.trials / size;
                let per_task = (HALVES_PER_TASK / size).clamp(1, trials);
                for first in (0..trials).step_by(per_task) {
                    let part = Part {
                        method: *self,
                        step,
                        columns,
                        rows,
                        trials: per_task,
                        seed: trials + first,
                    };
                    tasks.push(part.task());
                }
            }
        }
        tasks
    }

    fn describe(&self, scope: Scope) -> String {
        let orders = format!(
            "sampled sets of {} or {} lags up to {}",
            2 * self.half,
            2 * self.half + 1,
            scope.lag
        );
        match self.among {
            Among::Words(Steps::ONE) => format!("{orders}, at step 1"),
            Among::Words(steps) => format!("{orders}, across the lanes of {steps}"),
            Among::Lanes(steps) => format!("{orders}, in some lanes of {steps}"),
            Among::Neighbours => format!("{orders}, in the products of neighbours"),
        }
    }
}

fn sizes(most: usize) -> impl Iterator<Item = usize> {
    let sizes = std::iter::successors(Some(LEAST_HALVES), |size| Some(4 * size));
    sizes.take_while(move |&size| size <= most.min(MOST_HALVES))
}

/// The trials of one task.
struct Part {
    method: Collisions,
    step: usize,
    columns: usize,
    rows: usize,
    trials: usize,
    seed: usize,
}

impl Part {
    fn halves(&self) -> usize {
        binomial(self.columns, self.method.half) as usize
    }

    /// The anchors of one trial.
    fn anchors(&self, chance: &mut Chance) -> Vec<usize> {
        let first_word = self.method.row_step(self.step).min(self.columns);
        match (first_word, self.method.half) {
            // Each shift of a relation that meets an anchor has its own chance.
            (1, _) => (0..SPREAD_ANCHORS)
                .map(|index| index * (self.columns - 1) / (SPREAD_ANCHORS - 1))
                .collect(),
            // Single columns are cheap to join.
            (_, 1) => (0..first_word).collect(),
            _ => vec![chance.below(first_word)],
        }
    }

    fn task(self) -> Task {
        const EACH_COLUMN: f64 = 6.0;
        const EACH_HALF: f64 = 8.0;
        const EACH_JOIN: f64 = 8.0;
        let joins = 1 + self.anchors(&mut Chance::new(&[])).len();
        let each_half = EACH_HALF + EACH_JOIN * joins as f64;
        let each_trial = EACH_COLUMN * self.columns as f64 + each_half * self.halves() as f64;
        let nanoseconds = lanes_nanoseconds(self.step, self.rows) + each_trial * self.trials as f64;
        let bytes = table::BYTES_PER_HALF * self.halves() + size_of::<Column>() * self.columns;
        Task::new(nanoseconds, move |sample| self.run(sample)).with_bytes(bytes)
    }

    fn run(&self, sample: Sample<'_>) -> Option<Witness> {
        let row_step = self.method.row_step(self.step);
        let track_len = self.columns + self.rows * row_step;
        let tracks = match self.method.among {
            Among::Words(_) => sample.lanes(0, 1, track_len),
            Among::Lanes(_) => sample.lanes(0, self.step, track_len),
            Among::Neighbours => vec![sample.products(0, &[0, 1], track_len)],
        };
        let mut matrices: Vec<Option<Matrix<'_>>> = tracks.iter().map(|_| None).collect();
        let mut chance = Chance::new(&[self.step, self.columns, self.seed]);
        let mut table = Table::new(self.method.half, self.columns);
        sample.while_wanted(0..self.trials).find_map(|_| {
            let lane = chance.below(tracks.len());
            let track = Sample {
                words: &tracks[lane],
                len: track_len,
                ..sample
            };
            let matrix = matrices[lane].get_or_insert_with(|| Matrix::new(track, row_step, self));
            let columns = self.trial(matrix, &mut table, &mut chance)?;
            let positions: Vec<usize> = match self.method.among {
                Among::Words(_) => columns,
                Among::Lanes(_) => columns
                    .iter()
                    .map(|column| lane + column * self.step)
                    .collect(),
                Among::Neighbours => multiply_lags(&columns, 0, &columns, 1),
            };
            let first = positions[0] / self.step * self.step;
            let positions: Vec<usize> = positions.iter().map(|position| position - first).collect();
            Some(Witness::along(&positions, self.step, sample.len))
        })
    }

    /// The rising columns of a relation.
    fn trial(
        &self,
        matrix: &mut Matrix<'_>,
        table: &mut Table,
        chance: &mut Chance,
    ) -> Option<Vec<usize>> {
        matrix.draw_keys(table.key_bits(), chance);
        table.fill(&matrix.columns);
        let anchors = self.anchors(chance).into_iter().map(Some);
        let sample = matrix.track;
        sample
            .while_wanted([None].into_iter().chain(anchors))
            .find_map(|anchor| {
                table.join(&matrix.columns, anchor, sample.cpu, &|columns| {
                    matrix.is_relation(columns)
                })
            })
    }
}

/// Entry (r, c) is term r·`step` + c of the track.
struct Matrix<'a> {
    track: Sample<'a>,
    step: usize,
    rows: usize,
    /// Column c is lane c mod `step` from its term c/`step` on.
    lanes: Vec<Vec<u64>>,
    columns: Vec<Column>,
}

impl<'a> Matrix<'a> {
    fn new(track: Sample<'a>, step: usize, part: &Part) -> Self {
        let mut matrix = Self {
            track,
            step,
            rows: part.rows,
            lanes: track.lanes(
                0,
                step,
                part.columns.div_ceil(step) + part.rows.min(CHECKED_ROWS),
            ),
            columns: Vec::new(),
        };
        let column = |index: usize| Column {
            key: 0,
            check: Check(std::array::from_fn(|block| matrix.word(index, block))),
        };
        matrix.columns = (0..part.columns).map(column).collect();
        matrix
    }

    fn word(&self, column: usize, block: usize) -> u64 {
        match self.step {
            1 => word_at(&self.lanes[0], column + 64 * block),
            step => word_at(&self.lanes[column % step], column / step + 64 * block),
        }
    }

    /// Each bit of a key is the XOR of a random row and of one more that all share. So a relation of
    /// odd parity has equal keys too.
    fn draw_keys(&mut self, key_bits: u32, chance: &mut Chance) {
        let words = self.track.words;
        let mut row_start = || chance.below(self.rows) * self.step;
        let shared = row_start();
        let starts: Vec<usize> = (0..key_bits).map(|_| row_start()).collect();
        for (first, columns) in (0..)
            .step_by(u32::BITS as usize)
            .zip(self.columns.chunks_mut(u32::BITS as usize))
        {
            let mut keys = [0u32; u32::BITS as usize];
            for start in &starts {
                let row = (word_at(words, start + first) ^ word_at(words, shared + first)) as u32;
                for (place, key) in keys.iter_mut().enumerate() {
                    *key = *key << 1 | u32::from(row & 1 << place != 0);
                }
            }
            for (column, key) in columns.iter_mut().zip(keys) {
                column.key = key;
            }
        }
    }

    fn is_relation(&self, columns: &[usize]) -> bool {
        let mut blocks = 0;
        let mut ones = 0;
        STAGES.iter().all(|stage| {
            while 64 * (blocks + 1) <= stage.rows.min(self.rows) {
                let product = columns
                    .iter()
                    .fold(0, |product, &column| product ^ self.word(column, blocks));
                ones += product.count_ones() as usize;
                blocks += 1;
            }
            let rows = 64 * blocks;
            (2 * ones).abs_diff(rows) as f64 >= stage.deviations * (rows as f64).sqrt()
        })
    }
}
