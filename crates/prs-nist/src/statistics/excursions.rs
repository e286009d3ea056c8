//! RandomExcursions and its variant, which share one walk.

use prs_core::with_cpu;

use super::{Bits, goodness_of_fit};
use crate::special::normal_two_sided;
use crate::{Reason, Statistic};

pub(crate) const CYCLE_STATES: i64 = 4;
pub(crate) const VISIT_STATES: i64 = 9;

/// The states from −`reach` to `reach` without 0.
pub(crate) fn states(reach: i64) -> impl Iterator<Item = i64> {
    (-reach..=reach).filter(|&state| state != 0)
}

/// Both arrays are indexed by state + 9.
#[derive(Default)]
pub(crate) struct Cycles {
    count: u64,
    visits: [u64; 19],
    /// `visits` at the start of the open cycle.
    before: [u64; 19],
    /// For each state of RandomExcursions, the cycles with 0, 1, …, 4 and more visits.
    classes: [[u64; 6]; 19],
}

fn index(state: i64) -> usize {
    (state + VISIT_STATES) as usize
}

impl Cycles {
    /// Skips whole words and bytes while the walk is too far from zero to reach a state.
    pub(crate) fn walk(bits: Bits<'_>) -> Result<Self, Reason> {
        let (mut cycles, mut sum) = (Self::default(), 0i64);
        with_cpu!(bits.cpu, _ => for (first, &word) in (0..).step_by(64).zip(bits.words) {
            if sum.abs() > VISIT_STATES + 64 {
                sum += 2 * i64::from(word.count_ones()) - 64;
                continue;
            }
            for (first, byte) in (first..bits.len).step_by(8).zip(word.to_le_bytes()) {
                if sum.abs() > VISIT_STATES + 8 {
                    sum += 2 * i64::from(byte.count_ones()) - 8;
                    continue;
                }
                for place in 0..(bits.len - first).min(8) {
                    sum += 2 * i64::from(byte >> place & 1) - 1;
                    cycles.visit(sum);
                }
            }
        });
        // A skipped last word takes its padding as steps, but cannot come near zero with them.
        if sum != 0 {
            cycles.close();
        }
        let needed = (0.005 * (bits.len as f64).sqrt()).ceil().max(500.0) as u64;
        if cycles.count < needed {
            Err(Reason::TooFewCycles {
                found: cycles.count,
                needed,
            })
        } else {
            Ok(cycles)
        }
    }

    #[inline(always)]
    fn visit(&mut self, state: i64) {
        if state == 0 {
            self.close();
        } else if state.abs() <= VISIT_STATES {
            self.visits[index(state)] += 1;
        }
    }

    fn close(&mut self) {
        self.count += 1;
        for index in index(-CYCLE_STATES)..=index(CYCLE_STATES) {
            self.classes[index][(self.visits[index] - self.before[index]).min(5) as usize] += 1;
            self.before[index] = self.visits[index];
        }
    }

    pub(crate) fn excursions(&self) -> Vec<Statistic> {
        let statistic = |state: i64| {
            // A cycle reaches the state with this chance, and leaves it for good with the same.
            let escape = 0.5 / state.abs() as f64;
            let at_least = |visits: i32| {
                if visits == 0 {
                    1.0
                } else {
                    escape * (1.0 - escape).powi(visits - 1)
                }
            };
            let probabilities = [0, 1, 2, 3, 4, 5].map(|visits| {
                at_least(visits)
                    - if visits < 5 {
                        at_least(visits + 1)
                    } else {
                        0.0
                    }
            });
            goodness_of_fit(self.classes[index(state)].to_vec(), &probabilities)
        };
        states(CYCLE_STATES).map(statistic).collect()
    }

    pub(crate) fn variant(&self) -> Vec<Statistic> {
        let statistic = |state: i64| {
            let (visits, cycles) = (self.visits[index(state)], self.count as f64);
            let value = (visits as f64 - cycles) / (cycles * (4 * state.abs() - 2) as f64).sqrt();
            Statistic::new(value, normal_two_sided(value), vec![visits, self.count])
        };
        states(VISIT_STATES).map(statistic).collect()
    }
}
