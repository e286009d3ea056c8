//! The search for the primes of a sweep.

use prs_constructions::Answer;

use super::{Skipped, Sweep};
use crate::{BigInt, Doubt, Prime};

/// Below 2⁶⁴ this many numbers are tried in milliseconds. They are tried even after a cancellation,
/// so that a short range still has all its primes listed.
const NUMBERS_ALWAYS_TRIED: u32 = 1 << 13;

impl Sweep {
    /// The primes that are dealt to the parts. If the search is cancelled, the last item says where.
    pub(super) fn primes(&self) -> impl Iterator<Item = Result<Prime, Skipped>> + '_ {
        let least = self.primes.start();
        let is_quick = move |number: &BigInt| {
            number.bits() <= u64::BITS.into() && number - least < NUMBERS_ALWAYS_TRIED.into()
        };
        let mut numbers = std::iter::successors(Some(least.clone()), |number| Some(number + 1))
            .take_while(|number| self.primes.contains(number))
            .filter(|number| number.bit(0) || *number == 2.into());
        let mut has_stopped = false;
        std::iter::from_fn(move || {
            while !has_stopped {
                let number = numbers.next()?;
                has_stopped = self.search.is_cancelled() && !is_quick(&number);
                if has_stopped {
                    return Some(Err(Skipped {
                        prime: number.into_parts().1,
                        reason: "the sweep was cancelled, and tried no number from this one on"
                            .to_owned(),
                    }));
                }
                if let Ok(prime) = Prime::new(number)
                    && (!self.is_restricted || prime.has_primitive_root_two() != Answer::No)
                {
                    return Some(Ok(prime));
                }
            }
            None
        })
    }

    /// Why a prime of [`primes`](Self::primes) may not belong to the sweep.
    pub(super) fn doubt(&self, prime: &Prime) -> Option<Doubt> {
        match self.is_restricted.then(|| prime.has_primitive_root_two())? {
            Answer::Unknown(Doubt::ProbablePrime) | Answer::Yes | Answer::No => None,
            Answer::Unknown(doubt) => Some(doubt),
        }
    }
}
