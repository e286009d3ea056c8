use num_bigint::BigUint;
use prs_constructions::{Construction, Definition};
use prs_measures::Measure;

use crate::{Bound, Error, Facts, Hypothesis, Sizes, Status, Theorem};

/// What is proven of one whole period of a construction, from its parameters alone.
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
/// # Errors
/// As [`certify_with`].
pub fn certify(construction: &Construction) -> Result<Certificate, Error> {
    certify_with(construction, &[2, 3, 4], Sizes::new())
}

/// Proves the hypotheses and evaluates the bounds, with nothing generated. The time is that of the
/// algebra, mostly of factoring p − 1: about a second at most for each number.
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
        // Each with the highest order of correlation that it rests on.
        let derived = [
            (Theorem::Frequency, 1),
            (Theorem::One, 1),
            (Theorem::OneSharp, 1),
            (Theorem::CumulativeSums, 1),
            (Theorem::Runs, 2),
            (Theorem::NonOverlappingTemplate, sizes.template_len),
            (Theorem::ApproximateEntropy, sizes.entropy_len + 1),
            (Theorem::Serial, sizes.serial_len),
        ];
        let highest = derived
            .iter()
            .map(|&(_, order)| order)
            .fold(sizes.normality_order, usize::max);
        let premises = sources.premises(&facts, highest)?;
        measures.push(sources.derive(
            &facts,
            Theorem::Normality,
            &premises[..sizes.normality_order],
        )?);
        for (theorem, order) in derived {
            statistics.push(sources.derive(&facts, theorem, &premises[..order])?);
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
        let (order, mut known) = (premises.len(), facts.clone());
        let status = premises
            .iter()
            .map(Bound::status)
            .min_by_key(|status| status.strength())
            .unwrap_or(Status::Met);
        let subjects = if order == 1 {
            "W".to_owned()
        } else {
            format!("W and Cl for l <= {order}")
        };
        let premise = Hypothesis::new(format!("Theorem {} bounds {subjects}", self.name), status);
        let mut bound = if status.is_granted() {
            for (order, most) in (1..).zip(premises.iter().filter_map(Bound::guarantee)) {
                known = known.measure(Measure::Correlation(order), most.floor());
            }
            let widest = known.value(Measure::Correlation(1));
            with_patterns(known.measure(Measure::WellDistribution, widest), order).bound(theorem)?
        } else {
            Bound {
                value: None,
                vacuous: None,
                least_p_value: None,
                ..facts.bound(theorem)?
            }
        };
        bound.hypotheses.insert(0, premise);
        Ok(bound)
    }
}

/// Adds the bounds on N_k and ψ² that follow from C₁ to C_k.
fn with_patterns(facts: Facts, order: usize) -> Facts {
    let normality = crate::formulas::normality_bound(&facts, order);
    let facts = facts.measure(Measure::Normality(order), normality);
    let psi_squared = crate::formulas::serial_bound(&facts, order);
    facts.psi_squared(order, psi_squared)
}
