//! Differences at a distance that is a power of two, which break generators modulo a power of two.
//!
//! If x ↦ ax + c has an odd a, each difference x(n + 2^s) − x(n) brings a factor of about 2^s. So a
//! difference of order r vanishes in some r·s low bits. It is an alternating sum over the corners of
//! a cube, and a bit of such a sum is the parity of the corners' bits, but for a carry that is not fair.
//! The fewer the corners, the larger the bias. So sides are chosen for corners that cancel.

use crate::Witness;
use crate::product::multiply_lags;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sharpen::most_promising;
use crate::refutation::tally;

/// The sides of each cube, in units. They leave 2, 4, 4, 6, 8, 8 and 10 corners.
const SIDES: [&[usize]; 7] = [
    &[1],
    &[1, 2],
    &[1, 4],
    &[1, 2, 3],
    &[1, 2, 4],
    &[1, 2, 3, 5],
    &[1, 2, 3, 5, 7],
];

const FIRST_LEN: usize = 1 << 14;

/// Enough products to prove the bias of eight corners, about 1/20, in a lane of 64. A longer input
/// serves only for larger cubes.
const MOST_PRODUCTS: usize = 1 << 23;

/// The steps are an odd number times the powers of two that keep them within this.
const MOST_STEP: usize = 2 * Steps::WORDS.last;

pub(super) struct Cubes;

impl Method for Cubes {
    fn name(&self) -> &'static str {
        "cubes"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(FIRST_LEN, 2 * level, available))
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let odd_numbers = Steps::ONE_AND_WORDS.all().step_by(2);
        let task = |odd: usize| {
            let step = odd << (MOST_STEP / odd).ilog2();
            let is_new = |cube: &Witness| cube.last_lag() + MOST_PRODUCTS > done.len;
            let cubes: Vec<Witness> = cubes(odd, scope.len).filter(is_new).collect();
            let of_cube =
                |cube: &Witness| tally::nanoseconds(cube.terms(), cube.lags().len(), step);
            Task::new(cubes.iter().map(of_cube).sum(), move |sample| {
                let cubes = sample.while_wanted(&cubes);
                most_promising(cubes.map(|cube| tally::strongest_lane(sample, cube, step)))
            })
        };
        odd_numbers.map(task).collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!(
            "differences at powers of two in each lane of {}",
            Steps::ONE_AND_WORDS
        )
    }
}

/// The cubes that fit in `len` terms, with a unit of `odd` times a power of two.
fn cubes(odd: usize, len: usize) -> impl Iterator<Item = Witness> {
    SIDES.into_iter().flat_map(move |sides| {
        let corners = sides.iter().fold(vec![0], |corners, &side| {
            multiply_lags(&corners, 0, &corners, side)
        });
        let span: usize = sides.iter().sum();
        let units = std::iter::successors(Some(odd), |unit| unit.checked_mul(2));
        units
            .take_while(move |&unit| unit < len / span)
            .map(move |unit| {
                let lags: Vec<usize> = corners.iter().map(|corner| corner * unit).collect();
                Witness::along(&lags, 1, len.min(span * unit + MOST_PRODUCTS))
            })
    })
}
