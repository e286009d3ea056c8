//! Families of constructions with one prime.

use std::ops::{Range, RangeInclusive};

use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Strategy, any};
use prs_constructions::{Answer, Construction, Polynomial, Prime};

use super::meeting::Untestable;
use super::prime_from;
use crate::{ConstructionKind, Theorem, certify_family};

/// For k = 2 and 3 the bounds up to Φ₃ say something from here on, and Φ₃ takes a few milliseconds.
const TELLING_MODULI: Range<u64> = 400..700;

/// About one polynomial in k is irreducible.
const TRIES_PER_DEGREE: u64 = 64;

/// Families of a number of members in `sizes`, all of one `kind` and with the first prime from a number in
/// `moduli` on.
///
/// Each has a drawn monic squarefree f with a degree in `degrees`. The kind must be Legendre or inverse.
///
/// Members may be translates, as all of the degree 1 are. [`family_meeting`] draws none.
pub fn family(
    kind: ConstructionKind,
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
    sizes: RangeInclusive<usize>,
) -> BoxedStrategy<Vec<Construction>> {
    drawn(kind, moduli, degrees, sizes, |_, _| true)
}

/// Legendre families that meet the hypotheses of `theorem`, at sizes where its bound is not vacuous.
///
/// It serves `family-distance`, and `weil-phi1` to `weil-phi3`. For any other theorem the test fails.
///
/// ```
/// use prs_bounds::proptest::prelude::*;
/// use prs_bounds::{Theorem, check_family, strategy};
///
/// let theorem = Theorem::WeilPhi(2);
/// proptest!(strategy::demanding(8), |(members in strategy::family_meeting(theorem))| {
///     check_family(&members)?.theorems.require(theorem)?;
/// });
/// ```
pub fn family_meeting(theorem: Theorem) -> BoxedStrategy<Vec<Construction>> {
    let (order, sizes, is_wanted): (_, _, Filter) = match theorem {
        Theorem::FamilyDistance => (2, 2..=8, |_, _| true),
        Theorem::WeilPhi(order @ 1..=2) => (order, 2..=8, |_, _| true),
        Theorem::WeilPhi(order @ 3) => (order, 2..=3, |f, p| f.is_irreducible(p) == Answer::Yes),
        _ => return Untestable::new(theorem).boxed(),
    };
    let is_telling = move |members: &Vec<Construction>| {
        let certificate = certify_family(members, None, &[order]).ok();
        let bound = certificate
            .as_ref()
            .and_then(|certificate| certificate.get(theorem));
        bound.is_some_and(|bound| bound.status().is_granted() && bound.vacuous == Some(false))
    };
    drawn(
        ConstructionKind::Legendre,
        TELLING_MODULI,
        2..=3,
        sizes,
        is_wanted,
    )
    .prop_filter(
        format!("{theorem} is vacuous or not applicable"),
        is_telling,
    )
    .boxed()
}

type Filter = fn(&Polynomial, &Prime) -> bool;

fn drawn(
    kind: ConstructionKind,
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
    sizes: RangeInclusive<usize>,
    is_wanted: Filter,
) -> BoxedStrategy<Vec<Construction>> {
    let member = move |prime: &Prime, (degree, seed): (usize, u64)| {
        let degree = degree.clamp(1, Polynomial::MAX_DEGREE);
        let seeds = (0..TRIES_PER_DEGREE * degree as u64).map(|tried| seed.wrapping_add(tried));
        let mut candidates =
            seeds.filter_map(|seed| Polynomial::draw_squarefree(prime, degree, seed).ok());
        let f = candidates.find(|f| is_wanted(f, prime))?;
        match kind {
            ConstructionKind::Legendre => Construction::legendre(f, prime.clone()).ok(),
            ConstructionKind::Inverse => Construction::inverse(f, prime.clone()).ok(),
            ConstructionKind::Elliptic | ConstructionKind::EllipticQuotient => None,
        }
    };
    let construct = move |(least, keys): (u64, Vec<(usize, u64)>)| {
        let prime = prime_from(least)?;
        keys.into_iter().map(|key| member(&prime, key)).collect()
    };
    (moduli, vec((degrees, any::<u64>()), sizes))
        .prop_filter_map("the parameters give no family", construct)
        .boxed()
}
