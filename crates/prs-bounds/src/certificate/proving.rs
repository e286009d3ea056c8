//! How a certificate is made from the parameters of a construction.

use num_bigint::BigInt;
use prs_constructions::Construction;
use prs_measures::Measure;

use super::premises::Premises;
use super::{Certificate, strongest};
use crate::setting::{Kind, Setting};
use crate::theorems::LeftSide;
use crate::{Bound, Error, Facts, Sizes, Theorem};

/// The bounds on statistics that follow from those on the measures, in a certificate's order.
const STATISTICS: [Theorem; 13] = [
    Theorem::Frequency,
    Theorem::One,
    Theorem::OneSharp,
    Theorem::CumulativeSums,
    Theorem::Runs,
    Theorem::NonOverlappingTemplate,
    Theorem::ApproximateEntropy,
    Theorem::Serial,
    Theorem::Two,
    Theorem::TwoSharp,
    Theorem::Rank,
    Theorem::OverlappingTemplate,
    Theorem::LinearComplexity,
];

/// Proves bounds on one period of a construction, with nothing generated.
///
/// This is [`certify_with`] the orders ℓ = 2, 3 and 4, and the default sizes.
///
/// ```
/// use prs_bounds::{Construction, Theorem, certify};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let w = certify(&legendre)?.get(Theorem::LegendreW).unwrap().value.clone().unwrap();
/// assert!(w.to_f64()[1] < 6.5e11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_with`].
pub fn certify(construction: &Construction) -> Result<Certificate, Error> {
    certify_with(construction, &[2, 3, 4], Sizes::new())
}

/// Proves the hypotheses and evaluates the bounds for one whole period from n = 1, with nothing generated.
///
/// The time is that of the algebra, mostly of factoring p − 1: about a second at most for each number.
///
/// ```
/// use prs_bounds::{Construction, Sizes, Theorem, certify_with};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let certificate = certify_with(&legendre, &[7], Sizes::new().serial_len(4))?;
/// assert_eq!(certificate.get(Theorem::LegendreC(7)).unwrap().vacuous, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NoTheorem`], an order or size outside its range, or a curve of unknown order.
pub fn certify_with(
    construction: &Construction,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    certify_from(
        construction,
        construction.first_index(),
        None,
        orders,
        sizes,
    )
}

/// Proves bounds on every window of `len` terms, as [`certify_with`] does on a period. For more than a period
/// no hypothesis is met.
///
/// ```
/// use prs_bounds::{Construction, Measure, Sizes, certify_window};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let certificate = certify_window(&legendre, 10u64.pow(12), &[2], Sizes::new())?;
/// assert_eq!(certificate.best_on(Measure::Combined(2)).unwrap().vacuous, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_with`], and [`Error::Empty`].
pub fn certify_window(
    construction: &Construction,
    len: impl Into<BigInt>,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    certify_part(construction, None, Some(len.into()), orders, sizes)
}

/// Proves bounds on the terms from n = `start` on: `len` of them, or else one period. The start matters only
/// to the [bounds for a linear f](Theorem::LINEAR_LEGENDRE).
///
/// ```
/// use prs_bounds::{Construction, Measure, Sizes, certify_from};
/// let legendre = Construction::legendre("x + 5".parse()?, "100003".parse()?)?;
/// let certificate = certify_from(&legendre, -5, Some(60_000.into()), &[2], Sizes::new())?;
/// assert_eq!(certificate.best_on(Measure::LinearComplexity).unwrap().value, Some(9998.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_window`].
pub fn certify_from(
    construction: &Construction,
    start: impl Into<BigInt>,
    len: Option<BigInt>,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    certify_part(construction, Some(start.into()), len, orders, sizes)
}

fn certify_part(
    construction: &Construction,
    start: Option<BigInt>,
    len: Option<BigInt>,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    let kind = Kind::of_construction(construction).ok_or(Error::NoTheorem)?;
    let period = construction.period()?;
    let mut facts = Facts::new(len.unwrap_or(period.clone().into()))
        .sizes(sizes)
        .construction(construction);
    facts.start = start;
    let evaluate = |theorems: Vec<Theorem>| {
        let bounds = theorems.into_iter().map(|theorem| facts.bound(theorem));
        bounds.collect::<Result<Vec<Bound>, Error>>()
    };
    let mut measures = evaluate(Theorem::about(construction, orders))?;
    let sharp = evaluate(Theorem::weil(orders))?;

    let setting = Setting::of(&facts, kind).ok_or(Error::NoTheorem)?;
    let of_w = &sharp[0];
    let mut premises = Premises::new(&facts, setting, period.clone().into(), of_w.status());
    measures.extend(premises.derive(Theorem::Normality)?);
    measures.extend(sharp);
    measures.extend(evaluate(Theorem::of_linear(construction).to_vec())?);
    let mut statistics = Vec::new();
    for theorem in STATISTICS {
        statistics.extend(premises.derive(theorem)?);
    }
    statistics.extend(Some(facts.bound(Theorem::Fft)?).filter(Bound::is_not_refuted));
    statistics.extend(premises.derive(Theorem::Universal)?);
    Ok(Certificate {
        len: facts.len.magnitude().clone(),
        measures,
        statistics,
        period,
    })
}

/// What [`Certificate::best_on`] gives for the `facts` of a window of `construction`, without the other
/// bounds of a certificate.
pub(crate) fn best_on(
    construction: &Construction,
    facts: &Facts,
    measure: Measure,
) -> Option<Bound> {
    let kind = Kind::of_construction(construction)?;
    let (orders, sizes) = match measure {
        Measure::Correlation(order) | Measure::Combined(order) => (vec![order], Sizes::new()),
        Measure::Normality(order) => (Vec::new(), Sizes::new().normality_order(order)),
        _ => (Vec::new(), Sizes::new()),
    };
    let facts = facts.clone().sizes(sizes);
    if let Measure::Normality(_) = measure {
        let status = facts.bound(Theorem::WeilW).ok()?.status();
        let period = construction.period().ok()?.into();
        let mut premises = Premises::new(&facts, Setting::of(&facts, kind)?, period, status);
        return strongest(premises.derive(Theorem::Normality).ok()?.iter()).cloned();
    }
    let is_about_it = |theorem: &Theorem| matches!(theorem.definition().left_side(&sizes), LeftSide::Measure(own) if own == measure);
    let theorems = [
        Theorem::about(construction, &orders),
        Theorem::weil(&orders),
        Theorem::of_linear(construction).to_vec(),
    ]
    .concat();
    let evaluated = theorems
        .into_iter()
        .filter(is_about_it)
        .map(|theorem| facts.bound(theorem));
    // An order past the limit of the theorems has no bound.
    let bounds: Vec<Bound> = evaluated.filter_map(Result::ok).collect();
    strongest(bounds.iter()).cloned()
}
