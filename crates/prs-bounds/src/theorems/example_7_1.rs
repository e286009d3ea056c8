//! Example 7.1, in section 7 of the paper.
//!
//! (+1, −1, −1, +1) repeated has Q₄ ≥ N/4.
//!
//! **Proof.** Any four consecutive terms have the product +1, so one sum has N − 3 equal products. ∎

use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::setting::Origin;
use crate::{
    Bound, Construction, Enclosure, Error, Hypothesis, Measure, Relation, Sequence, Sizes,
};

const ORDER: usize = 4;

/// From this length on, Hoeffding's inequality over all N⁶ sums leaves a sequence with Q₄ < N/4.
const SMALL_Q4_EXISTS: usize = 1500;

/// The sequence of Example 7.1: (+1, −1, −1, +1) repeated.
///
/// ```
/// assert_eq!(prs_bounds::paper::periodic_example().window(0, 6)?.to_string(), "+--++-");
/// # Ok::<(), prs_bounds::prs_constructions::Error>(())
/// ```
pub fn periodic_example() -> Construction {
    let pattern = Sequence::from_bools(&[true, false, false, true]);
    Construction::periodic(&pattern).expect("the pattern is not empty")
}

pub(crate) struct Example;

impl Definition for Example {
    fn id(&self) -> &'static str {
        "example-7-1"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let is_example = matches!(&facts.origin, Origin::Construction(own) if own.construction == periodic_example());
        let hypotheses = vec![
            Hypothesis::new("it is (+1, -1, -1, +1) repeated", is_example),
            draft.long_enough(ORDER),
        ];
        let sides = || {
            // The least Q₄ of this length is not known, only that it is at most this.
            let least_at_most = if facts.len >= SMALL_Q4_EXISTS.into() {
                (&facts.len - 1u8) / 4u8
            } else {
                facts.positions(ORDER)
            };
            Some(Sides {
                bound: Enclosure::from(&facts.len) / 4,
                trivial: Enclosure::from(1).up_to(least_at_most),
            })
        };
        let statement = Statement::new(Measure::Combined(ORDER), Relation::AtLeast, "N/4");
        Ok(draft.claim(statement, hypotheses).valued(sides))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::Combined(ORDER))
    }
}
