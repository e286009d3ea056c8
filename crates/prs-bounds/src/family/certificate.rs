//! What is proven of all members of a family at once, with nothing generated.

use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use prs_constructions::{Construction, Prime};

use super::kinship::Kinship;
use crate::{Bound, ConstructionKind, Error, Theorem};

/// What is proven of a family from its polynomials alone.
///
/// It holds for a window of each member from any start. A bound whose [status](Bound::status) is `Assumed`
/// rests on a probable prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FamilyCertificate {
    /// The construction of all members.
    pub kind: ConstructionKind,
    /// p.
    pub period: BigUint,
    /// The greatest degree k.
    pub degree: usize,
    /// The number of members. It is not worked out for all irreducible f of a degree k ≥ p.
    pub members: Option<BigUint>,
    /// The length N of each window.
    pub len: BigUint,
    /// The bounds on Φ_ℓ, which also bound C_ℓ of each member, on the distance, and on W of each member.
    pub bounds: Vec<Bound>,
}

impl FamilyCertificate {
    /// The bound from this theorem.
    pub fn get(&self, theorem: Theorem) -> Option<&Bound> {
        self.bounds.iter().find(|bound| bound.theorem == theorem)
    }
}

/// Proves the hypotheses from the polynomials of `members`, and evaluates the bounds on Φ_ℓ for each of
/// `orders`.
///
/// The windows have `len` terms, or else one period.
///
/// For each member it takes the time k², and from ℓ = 3 on that of
/// [`is_irreducible`](crate::Polynomial::is_irreducible).
///
/// ```
/// use prs_bounds::prs_constructions::PaperFamily;
/// use prs_bounds::{Theorem, certify_family};
/// let certificate = certify_family(&PaperFamily::Legendre.members(), None, &[2])?;
/// assert_eq!(certificate.get(Theorem::WeilPhi(2)).unwrap().value, Some(50731.into()));
/// assert_eq!(certificate.get(Theorem::FamilyDistance).unwrap().value, Some(40168.into()));
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoFamily`], [`Error::Empty`], or an order outside its range.
pub fn certify_family(
    members: &[Construction],
    len: Option<BigInt>,
    orders: &[usize],
) -> Result<FamilyCertificate, Error> {
    certify(Kinship::of(members)?, len, orders)
}

/// Proves the bounds of [`certify_family`] for every key of one degree k ≥ 2.
///
/// The keys are all monic irreducible f that have no term x^(k−1). There are about p^(k−1)/k, and every other
/// irreducible f of that degree is a translate of one.
///
/// ```
/// use prs_bounds::{ConstructionKind, Theorem, certify_all_irreducible};
/// let p = "2^127 - 1".parse()?;
/// let certificate = certify_all_irreducible(ConstructionKind::Legendre, &p, 3, None, &[2, 8])?;
/// assert_eq!(certificate.members.as_ref().unwrap().bits(), 253);
/// assert_eq!(certificate.get(Theorem::WeilPhi(8)).unwrap().vacuous, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_family`], and a degree outside its range.
pub fn certify_all_irreducible(
    kind: ConstructionKind,
    prime: &Prime,
    degree: usize,
    len: Option<BigInt>,
    orders: &[usize],
) -> Result<FamilyCertificate, Error> {
    certify(
        Kinship::of_all_irreducible(kind, prime, degree)?,
        len,
        orders,
    )
}

fn certify(
    kinship: Kinship,
    len: Option<BigInt>,
    orders: &[usize],
) -> Result<FamilyCertificate, Error> {
    let kinship = Arc::new(kinship);
    let period = kinship.prime.value().clone();
    let facts = kinship.facts(len.unwrap_or_else(|| period.clone().into()));
    let theorems = orders
        .iter()
        .copied()
        .map(Theorem::WeilPhi)
        .chain([Theorem::FamilyDistance]);
    let mut bounds = theorems
        .map(|theorem| facts.bound(theorem))
        .collect::<Result<Vec<_>, _>>()?;

    // From p and k alone it assumes of f what is proven here of every member.
    let mut of_w = facts.bound(Theorem::WeilW)?;
    of_w.hypotheses = kinship.hypotheses(1, &facts.len);
    if !of_w.is_not_refuted() {
        (of_w.value, of_w.vacuous) = (None, None);
    }
    bounds.push(of_w);

    Ok(FamilyCertificate {
        kind: kinship.kind,
        period,
        degree: kinship.degree,
        members: kinship.count().cloned(),
        len: facts.len.magnitude().clone(),
        bounds,
    })
}

/// A line for the length, and one for each bound.
impl fmt::Display for FamilyCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N = {}, of the period {}", self.len, self.period)?;
        self.bounds
            .iter()
            .try_for_each(|bound| write!(f, "\n{bound}"))
    }
}
