//! The least prime at which an explicit bound says something.

use num_bigint::BigInt;
use prs_constructions::{Prime, hasse_interval};

use crate::error::check_range;
use crate::setting::{ClaimedPrime, Kind, LEAST_CURVE_DEGREE, LEAST_MODULUS};
use crate::{ConstructionKind, Error, Facts, Theorem};

const MAX_DEGREE: usize = 1_000_000;

/// Up to here every bound is vacuous. Past its last vacuous p, each falls as a share of p.
const ALWAYS_VACUOUS: u8 = 5;

/// The least number of points stands still now and then as p rises. So within this distance of the
/// first useful p, a bound on a curve may turn vacuous again.
const WAVERING: u8 = 4;

/// The least prime p at which a bound with a constant on a whole period applies and is not vacuous, for a
/// polynomial or function of this degree.
///
/// It is not vacuous at any larger prime.
///
/// p meets the theorem's conditions on the order ℓ and on 2 as a primitive root, which a larger
/// prime need not. On curves, some curve over p meets them, and the bound is not vacuous on any
/// curve, whatever its number T of points. It takes milliseconds, or seconds for a prime of
/// hundreds of digits. A theorem about all constructions is taken for Legendre sequences.
///
/// ```
/// use prs_bounds::{Theorem, least_useful_prime};
/// assert_eq!(least_useful_prime(Theorem::LegendreW, 1)?.to_string(), "8101");
/// // The bound on L needs 2 as a primitive root.
/// assert_eq!(least_useful_prime(Theorem::LegendreL, 1)?.to_string(), "8117");
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoThreshold`] for any other theorem, and a degree outside 1 to 10⁶, or below 2 on a curve.
pub fn least_useful_prime(theorem: Theorem, degree: usize) -> Result<Prime, Error> {
    let kinds = theorem.definition().explicit_for();
    least_useful_prime_for(
        *kinds.first().ok_or(Error::NoThreshold(theorem))?,
        theorem,
        degree,
    )
}

/// The least prime at which a bound on this kind of construction applies and is not vacuous.
///
/// The rest is as for [`least_useful_prime`].
///
/// ```
/// use prs_bounds::{ConstructionKind, Theorem, least_useful_prime_for};
/// let p = least_useful_prime_for(ConstructionKind::Inverse, Theorem::WeilW, 1)?;
/// assert_eq!(p.to_string(), "347");
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// As there, also for a theorem about another kind.
pub fn least_useful_prime_for(
    kind: ConstructionKind,
    theorem: Theorem,
    degree: usize,
) -> Result<Prime, Error> {
    if !theorem.definition().explicit_for().contains(&kind) {
        return Err(Error::NoThreshold(theorem));
    }
    match Kind::from(kind) {
        Kind::Legendre | Kind::Inverse => check_range("degree", degree, 1, MAX_DEGREE)?,
        Kind::Elliptic => check_range("degree on a curve", degree, LEAST_CURVE_DEGREE, MAX_DEGREE)?,
    }
    let question = Question {
        theorem,
        kind,
        degree,
    };

    let mut vacuous = BigInt::from(ALWAYS_VACUOUS);
    let mut useful = vacuous.pow(2);
    while !question.is_useful(&useful)? {
        useful = useful.pow(2);
    }
    while &useful - &vacuous > 1.into() {
        let middle = (&vacuous + &useful) / 2u8;
        if question.is_useful(&middle)? {
            useful = middle;
        } else {
            vacuous = middle;
        }
    }

    let mut p = (useful - WAVERING).max(BigInt::from(ALWAYS_VACUOUS) + 1u8);
    loop {
        if let Ok(prime) = Prime::new(p.clone())
            && question.stays_useful(&p)?
            && question.applies(&p)?
        {
            return Ok(prime);
        }
        p += 1u8;
    }
}

struct Question {
    theorem: Theorem,
    kind: ConstructionKind,
    degree: usize,
}

impl Question {
    /// The shortest and the longest period that a sequence over p elements can have.
    fn periods(&self, p: &BigInt) -> [BigInt; 2] {
        match Kind::from(self.kind) {
            Kind::Legendre | Kind::Inverse => [p.clone(), p.clone()],
            Kind::Elliptic => hasse_interval(p.magnitude()).map(BigInt::from),
        }
    }

    /// The facts of one whole period.
    fn facts(&self, p: &BigInt, period: &BigInt, claim: fn(BigInt) -> ClaimedPrime) -> Facts {
        let primes = [p.clone(), period.clone()].map(claim);
        Facts::new(period.clone())
            .numbers(primes, self.degree, self.kind)
            .kind(self.kind)
    }

    /// By the formula alone, for any p. A bound grows more slowly than the period, so the shortest
    /// period is the worst.
    fn is_useful(&self, p: &BigInt) -> Result<bool, Error> {
        let [period, _] = self.periods(p);
        if period < LEAST_MODULUS.into() {
            return Ok(false);
        }
        let facts = self.facts(p, &period, ClaimedPrime::Untested);
        Ok(facts.bound(self.theorem)?.vacuous == Some(false))
    }

    fn stays_useful(&self, p: &BigInt) -> Result<bool, Error> {
        let near = (0..=WAVERING).map(|distance| p + distance);
        for prime in near.filter(|number| Prime::new(number.clone()).is_ok()) {
            if !self.is_useful(&prime)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn applies(&self, p: &BigInt) -> Result<bool, Error> {
        let [mut period, longest] = self.periods(p);
        while period <= longest {
            if self
                .facts(p, &period, ClaimedPrime::tested)
                .bound(self.theorem)?
                .status()
                .is_granted()
            {
                return Ok(true);
            }
            period += 1;
        }
        Ok(false)
    }
}
