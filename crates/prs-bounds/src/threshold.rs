use num_bigint::BigInt;
use prs_constructions::Prime;

use crate::error::check_range;
use crate::{Error, Facts, Theorem};

/// The least prime p at which a bound of Theorem A or E on a whole period is not vacuous, for a
/// polynomial or function of this degree. It is not vacuous at any larger prime either.
///
/// For Theorem E it takes T = p. Whether p meets a condition on the order ℓ is not asked.
///
/// ```
/// use prs_bounds::{Theorem, least_useful_prime};
/// assert_eq!(least_useful_prime(Theorem::LegendreW, 1)?.to_string(), "8101");
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoThreshold`] for any other theorem, and a degree outside 1 to 10⁶.
pub fn least_useful_prime(theorem: Theorem, degree: usize) -> Result<Prime, Error> {
    use Theorem::{EllipticC, EllipticL, EllipticW, LegendreC, LegendreL, LegendreW};
    if !matches!(
        theorem,
        LegendreW | LegendreC(_) | LegendreL | EllipticW | EllipticC(_) | EllipticL
    ) {
        return Err(Error::NoThreshold(theorem));
    }
    check_range("degree", degree, 1, 1_000_000)?;
    // √p/log p rises from p = 8 on, and below that every bound is vacuous.
    let (mut vacuous, mut useful) = (7u128, 1 << 80);
    while useful - vacuous > 1 {
        let middle = vacuous.midpoint(useful);
        let is_useful = Facts::new(middle)
            .modulus(middle, degree)
            .bound(theorem)?
            .vacuous
            == Some(false);
        *if is_useful { &mut useful } else { &mut vacuous } = middle;
    }
    Ok((useful..)
        .find_map(|number| Prime::new(BigInt::from(number)).ok())
        .ok_or(prs_constructions::Error::NotFound)?)
}
