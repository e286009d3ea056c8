//! The search over tuples of positions behind C_k, Q_k and Φ_k.
//!
//! Every sum is a window of the products along a progression. Going back along it as far as
//! possible gives positions P₁ < … < P_k with P₁ below the step, so those tuples are all there is
//! to search. C_k has step 1 and Q_k every step. Φ_k has the members of a family interleaved, and
//! their number as its step.

mod deal;
mod limits;
mod period;
mod rows;
mod scan;
mod space;

use prs_core::View;

pub(crate) use self::limits::Limits;
use self::period::short_period;
pub(crate) use self::rows::Rows;
pub(crate) use self::space::Tuples;
use crate::error::check_order;
use crate::parts::frontier::{Frontier, Scope};
use crate::search::meter::Meter;
use crate::search::waves::maximise_in;
use crate::{Error, Interval, Outcome, Search, Witness, probe};

/// The steps of the progressions that a search takes.
#[derive(Clone, Copy)]
pub(crate) enum Steps {
    One,
    All,
}

impl Steps {
    pub(crate) fn limits(self, len: usize, order: usize) -> Limits {
        match self {
            Self::One => Limits::all(len, order, 1),
            Self::All => Limits::all(len, order, len),
        }
    }
}

/// The largest sum of one sequence over the tuples with P_k − P₁ ≤ `max_lag`.
pub(crate) fn search(
    search: &Search,
    sequence: View<'_>,
    order: usize,
    steps: Steps,
    max_lag: usize,
) -> Result<Outcome<Witness>, Error> {
    let frontier = search_part(search, sequence, order, steps, max_lag, Scope::WHOLE)?;
    Ok(frontier.into_interval().map(Witness::of).into())
}

/// The same over the tuples of `scope`.
pub(crate) fn search_part(
    search: &Search,
    sequence: View<'_>,
    order: usize,
    steps: Steps,
    max_lag: usize,
    scope: Scope<'_>,
) -> Result<Frontier, Error> {
    let len = sequence.len();
    check_order(order, len)?;
    if max_lag < order - 1 {
        return Err(Error::MaxLagTooSmall { order, max_lag });
    }
    let limits = Limits {
        max_lag: max_lag.min(len),
        period: short_period(sequence).unwrap_or(len),
        part: scope.part,
        ..steps.limits(len, order)
    };
    let mut meter = Meter::in_scope(search, limits.work(), scope);
    let words = sequence.to_words();
    let tuples = Tuples::new(Rows::of_sequence(&words, len, search.cpu), limits);
    let mut first = tuples.first_candidate();
    let is_resumed = scope.from.is_some();
    if max_lag >= len && !is_resumed && probe::is_worthwhile(limits, search.current_budget()) {
        first = meter.with_half(|meter| probe::improve(&words, limits, first, meter));
    }
    Ok(maximise_in(scope, tuples, first, &mut meter)?)
}

/// What the [`probe`] alone finds, and the trivial upper bound.
pub(crate) fn lower_bound(
    search: &Search,
    sequence: View<'_>,
    order: usize,
    steps: Steps,
) -> Result<Interval<Witness>, Error> {
    let len = sequence.len();
    check_order(order, len)?;
    let limits = steps.limits(len, order);
    let words = sequence.to_words();
    let first = Tuples::new(Rows::of_sequence(&words, len, search.cpu), limits).first_candidate();
    let mut meter = Meter::new(search, probe::work(len));
    let best = probe::improve(&words, limits, first, &mut meter);
    Ok(Interval {
        lower: best.value,
        upper: len + 1 - order,
        witness: Witness::of(best),
    })
}
