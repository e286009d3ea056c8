//! The least prime at which an explicit bound says something.

use num_bigint::BigInt;
use prs_constructions::{Prime, hasse_interval};

use crate::error::check_range;
use crate::setting::{Kind, LEAST_CURVE_DEGREE};
use crate::{Error, Facts, Theorem};

const MAX_DEGREE: usize = 1_000_000;

/// √p/log p rises from p = 8 on, and below that every bound is vacuous.
const ALWAYS_VACUOUS: u128 = 7;

/// Every bound is useful here, for the highest degree and order.
const ALWAYS_USEFUL: u128 = 1 << 80;

/// The least number of points stands still now and then as p rises. So within this distance of the
/// first useful p, a bound on a curve may turn vacuous again.
const WAVERING: u128 = 4;

/// The least prime p at which a bound of Theorem A or E on a whole period applies and is not
/// vacuous, for a polynomial or function of this degree. It is not vacuous at any larger prime.
///
/// p meets the theorem's conditions on the order ℓ and on 2 as a primitive root, which a larger
/// prime need not. For Theorem E, some curve over p meets them, and the bound is not vacuous on any
/// curve, whatever its number T of points. It takes milliseconds.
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
    let kind = theorem
        .definition()
        .explicit_for()
        .ok_or(Error::NoThreshold(theorem))?;
    match kind {
        Kind::Legendre | Kind::Inverse => check_range("degree", degree, 1, MAX_DEGREE)?,
        Kind::Elliptic => check_range("degree on a curve", degree, LEAST_CURVE_DEGREE, MAX_DEGREE)?,
    }
    let question = Question {
        theorem,
        kind,
        degree,
    };

    let mut vacuous = ALWAYS_VACUOUS;
    let mut useful = ALWAYS_USEFUL;
    while useful - vacuous > 1 {
        let middle = vacuous.midpoint(useful);
        if question.is_useful(middle)? {
            useful = middle;
        } else {
            vacuous = middle;
        }
    }

    for p in useful - WAVERING.. {
        if let Ok(prime) = Prime::new(p)
            && question.stays_useful(p)?
            && question.applies(p)?
        {
            return Ok(prime);
        }
    }
    Err(prs_constructions::Error::NotFound.into())
}

struct Question {
    theorem: Theorem,
    kind: Kind,
    degree: usize,
}

impl Question {
    /// The shortest and the longest period that a sequence over p elements can have.
    fn periods(&self, p: u128) -> [BigInt; 2] {
        match self.kind {
            Kind::Legendre | Kind::Inverse => [p.into(), p.into()],
            Kind::Elliptic => hasse_interval(&p.into()).map(BigInt::from),
        }
    }

    /// By the formula alone, for any p. T/log T rises, so the shortest period is the worst.
    fn is_useful(&self, p: u128) -> Result<bool, Error> {
        let [period, _] = self.periods(p);
        let facts = Facts::new(period.clone()).untested_group(p.into(), period, self.degree);
        Ok(facts.bound(self.theorem)?.vacuous == Some(false))
    }

    fn stays_useful(&self, p: u128) -> Result<bool, Error> {
        for prime in (p..=p + WAVERING).filter(|&number| Prime::new(number).is_ok()) {
            if !self.is_useful(prime)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn applies(&self, p: u128) -> Result<bool, Error> {
        let [mut period, longest] = self.periods(p);
        while period <= longest {
            let facts = Facts::new(period.clone()).group(p, period.clone(), self.degree);
            if facts.bound(self.theorem)?.status().is_granted() {
                return Ok(true);
            }
            period += 1;
        }
        Ok(false)
    }
}
