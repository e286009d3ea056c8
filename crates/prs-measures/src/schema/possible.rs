//! Refuses a saved finding that contradicts itself. Only the sequence can show that one is true.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::witness::is_sum_of_signs;
use crate::{Evidence, Finding, Measure};

impl Finding {
    /// What is wrong with it, if no sequence can have it.
    pub(super) fn check_possible(&self) -> Result<(), String> {
        let measure = self.measure;
        let len = self.len.unwrap_or(usize::MAX);
        measure.validate(len).map_err(|error| error.to_string())?;
        let greatest = measure.range(len).end().clone();
        // Saved intervals of searches that never ran end at N, even where the range ends before it.
        let is_in_range = !self.lower.is_negative()
            && self.lower <= greatest.clone().into()
            && self.upper <= greatest.max(len.into()).into();
        if !is_in_range {
            return Err(format!("{measure} is outside its range for that length"));
        }
        let denominator = BigInt::from(1) << measure.definition().binary_places();
        if !(&self.lower * &denominator).is_integer() || !(&self.upper * &denominator).is_integer()
        {
            return Err(format!("{measure} cannot be such a fraction"));
        }
        let Some(witness) = &self.witness else {
            return Ok(());
        };
        if !self.has_shape_of(witness) {
            return Err(format!("the witness is not one of {measure}"));
        }
        if needed_len(witness) > len {
            return Err(format!("the witness of {measure} reaches past the length"));
        }
        if !self.can_be_attained_by(witness) {
            return Err(format!("the value of {measure} is not that of its witness"));
        }
        Ok(())
    }

    fn has_shape_of(&self, witness: &Evidence) -> bool {
        match (self.measure, witness) {
            (Measure::WellDistribution, Evidence::Sum(sum)) => sum.lags().len() == 1,
            (Measure::Correlation(order), Evidence::Sum(sum)) => {
                sum.lags().len() == order && sum.step() == 1
            }
            (Measure::Combined(order), Evidence::Sum(sum)) => sum.lags().len() == order,
            (Measure::Normality(order), Evidence::Pattern(found)) => found.pattern.len() == order,
            (Measure::LinearComplexity, Evidence::Recurrence(_)) => true,
            (Measure::Symmetry, Evidence::Mirror(mirror)) => mirror.left <= mirror.right,
            (Measure::ExpansionComplexity, Evidence::Annihilator(polynomial)) => {
                // Over F₂ a monomial that stands twice cancels, and 1 annihilates nothing.
                let monomials = polynomial.monomials();
                monomials.is_sorted_by(|left, right| left < right) && monomials != [(0, 0)]
            }
            _ => false,
        }
    }

    fn can_be_attained_by(&self, witness: &Evidence) -> bool {
        let is_sum_of = |terms: usize| {
            let size = self.lower.to_usize();
            size.is_some_and(|size| is_sum_of_signs(size, terms))
        };
        let is_exactly = |value: u128| self.exact().and_then(ToPrimitive::to_u128) == Some(value);
        match witness {
            Evidence::Sum(sum) => is_sum_of(sum.terms()),
            Evidence::Mirror(mirror) => is_sum_of((mirror.right - mirror.left) / 2),
            Evidence::Pattern(found) => found.deviation(found.count).abs() == self.lower,
            Evidence::Recurrence(recurrence) => {
                (recurrence.taps().last()).is_some_and(|&last| is_exactly(last as u128))
            }
            Evidence::Annihilator(polynomial) => {
                let monomials = polynomial.monomials().iter();
                let degrees = monomials.map(|&(i, j)| i as u128 + j as u128);
                is_exactly(degrees.max().unwrap_or(0))
            }
        }
    }
}

/// The fewest terms that hold all of it.
fn needed_len(witness: &Evidence) -> usize {
    match witness {
        Evidence::Sum(sum) => sum.needed_len(),
        Evidence::Pattern(found) => found.positions.saturating_add(found.pattern.len() - 1),
        Evidence::Mirror(mirror) => mirror.right.saturating_add(1),
        // These speak of the whole sequence.
        Evidence::Recurrence(_) | Evidence::Annihilator(_) => 0,
    }
}
