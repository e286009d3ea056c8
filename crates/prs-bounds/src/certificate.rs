//! Certificates: the bounds on a construction, and what follows from them, with nothing generated.

use num_bigint::BigUint;
use prs_constructions::{Construction, Definition};
use prs_measures::Measure;

use crate::theorems::{normality, serial};
use crate::{Bound, Error, Facts, Hypothesis, Sizes, Status, Theorem};

/// The bounds on statistics that a certificate has, in its order.
const STATISTICS: [Theorem; 8] = [
    Theorem::Frequency,
    Theorem::One,
    Theorem::OneSharp,
    Theorem::CumulativeSums,
    Theorem::Runs,
    Theorem::NonOverlappingTemplate,
    Theorem::ApproximateEntropy,
    Theorem::Serial,
];

/// What is proven of one whole period of a construction, from its parameters alone. A bound whose
/// [status](Bound::status) is `Assumed` is proven only if a probable prime is prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The length N: p, or the order T of the point.
    pub len: BigUint,
    /// The bounds on W, C_ℓ and L, and on N_k where those have constants.
    pub measures: Vec<Bound>,
    /// What follows for the NIST statistics. An inverse sequence has none, for want of constants.
    /// Theorem 2 is not among them: it needs Q_r, which no true theorem bounds.
    pub statistics: Vec<Bound>,
}

impl Certificate {
    /// The bound from this theorem.
    pub fn get(&self, theorem: Theorem) -> Option<&Bound> {
        self.measures
            .iter()
            .chain(&self.statistics)
            .find(|bound| bound.theorem == theorem)
    }
}

/// [`certify_with`] the orders ℓ = 2, 3 and 4, and the default sizes.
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

/// Proves the hypotheses and evaluates the bounds, with nothing generated. The time is that of the
/// algebra, mostly of factoring p − 1: about a second at most for each number.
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
    let sources = match construction.definition() {
        Definition::Legendre { .. } => Some(Sources {
            name: 'A',
            w: Theorem::LegendreW,
            correlation: Theorem::LegendreC,
        }),
        Definition::Elliptic { .. } => Some(Sources {
            name: 'E',
            w: Theorem::EllipticW,
            correlation: Theorem::EllipticC,
        }),
        Definition::Inverse { .. } => None,
        _ => return Err(Error::NoTheorem),
    };
    let len = construction.period()?;
    let facts = Facts::new(len.clone())
        .sizes(sizes)
        .construction(construction);
    let mut measures = Theorem::about(construction, orders)
        .into_iter()
        .map(|theorem| facts.bound(theorem))
        .collect::<Result<Vec<Bound>, Error>>()?;
    let mut statistics = Vec::new();
    if let Some(sources) = sources {
        let order_of = |theorem: Theorem| theorem.definition().rests_on_order(&sizes);
        let derived = [Theorem::Normality].into_iter().chain(STATISTICS);
        let with_orders: Vec<(Theorem, usize)> = derived
            .filter_map(|theorem| Some((theorem, order_of(theorem)?)))
            .collect();
        let highest = with_orders.iter().map(|&(_, order)| order).max();
        let premises = sources.premises(&facts, highest.unwrap_or(1))?;
        for (theorem, order) in with_orders {
            let bound = sources.derive(&facts, theorem, &premises[..order])?;
            let list = if bound.test.is_some() {
                &mut statistics
            } else {
                &mut measures
            };
            list.push(bound);
        }
    }
    Ok(Certificate {
        len,
        measures,
        statistics,
    })
}

/// The theorems that bound W and C_ℓ with a constant.
struct Sources {
    name: char,
    w: Theorem,
    correlation: fn(usize) -> Theorem,
}

impl Sources {
    /// The bounds on W, which serves for C₁, and on C₂ up to C_`highest`.
    fn premises(&self, facts: &Facts, highest: usize) -> Result<Vec<Bound>, Error> {
        [self.w]
            .into_iter()
            .chain((2..=highest).map(self.correlation))
            .map(|theorem| facts.bound(theorem))
            .collect()
    }

    /// Every bound grows with the measures, so it is evaluated at the bounds on those.
    fn derive(&self, facts: &Facts, theorem: Theorem, premises: &[Bound]) -> Result<Bound, Error> {
        let statuses = premises.iter().map(Bound::status);
        let weakest = statuses
            .min_by_key(|status| status.strength())
            .unwrap_or(Status::Met);
        let mut bound = if weakest.is_granted() {
            at_the_bounds(facts.clone(), premises).evaluate(theorem)?
        } else {
            Bound {
                value: None,
                vacuous: None,
                least_p_value: None,
                ..facts.bound(theorem)?
            }
        };
        let subjects = match premises.len() {
            1 => "W".to_owned(),
            order => format!("W and Cl for l <= {order}"),
        };
        let premise = Hypothesis::new(format!("Theorem {} bounds {subjects}", self.name), weakest);
        bound.hypotheses.insert(0, premise);
        Ok(bound)
    }
}

/// Sets W and C₁ to C_k to their bounds, and N_k and ψ²_k to the bounds that follow from those.
fn at_the_bounds(mut facts: Facts, premises: &[Bound]) -> Facts {
    for (order, most) in (1..).zip(premises.iter().filter_map(Bound::guarantee)) {
        facts = facts.measure(Measure::Correlation(order), most.floor());
    }
    let widest = facts.value(Measure::Correlation(1));
    facts = facts.measure(Measure::WellDistribution, widest);

    let order = premises.len();
    let deviation = normality::mean_bound(&facts, order);
    facts = facts.measure(Measure::Normality(order), deviation);
    let psi_squared = serial::psi_squared_bound(&facts, order);
    facts.psi_squared(order, psi_squared)
}
