//! What one input has shown, to a search or to witnesses that were found before.

use prs_core::View;
use prs_core::internal::sort_by;

use super::{AnyWitness, Refutation, Refuter, Ruling, Testimony};
use crate::{Error, Witness};

/// What one input has shown: a [`Refutation`], a [`Diagnosis`](super::Diagnosis) or a [`Retrial`].
///
/// An [`Inquiry`](super::Inquiry) takes any of them.
pub trait Hearing {
    /// The level that a p-value has to reach.
    fn alpha(&self) -> f64;

    /// The sums to show, strongest first.
    fn findings(&self) -> &[Testimony];

    /// Whether the input was long enough for all that was to be tried.
    fn is_complete(&self) -> bool;

    /// The strongest finding, if that refutes the input.
    fn proof(&self) -> Option<&Testimony> {
        let strongest = self.findings().first();
        strongest.filter(|finding| finding.refutes_at(self.alpha()))
    }

    /// Whether the input is refuted. `None` if it is too short to tell.
    fn answer(&self) -> Option<bool> {
        let is_refuted = self.proof().is_some();
        (is_refuted || self.is_complete()).then_some(is_refuted)
    }

    /// What it comes to.
    fn ruling(&self) -> Ruling {
        match self.answer() {
            Some(true) => Ruling::Refuted,
            Some(false) => Ruling::NotRefuted,
            None => Ruling::NoVerdict,
        }
    }
}

impl Hearing for Refutation {
    fn alpha(&self) -> f64 {
        self.alpha
    }

    fn findings(&self) -> &[Testimony] {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        true
    }

    fn ruling(&self) -> Ruling {
        if self.is_refuted() {
            Ruling::Refuted
        } else if self.searched.is_empty() || !can_be_refuted(self.terms_read, self.alpha) {
            Ruling::NoVerdict
        } else {
            Ruling::NotRefuted
        }
    }
}

/// Whether `len` terms are refuted at least if they are all equal. A round number of them is cheaper.
fn can_be_refuted(len: usize, alpha: f64) -> bool {
    let refutes = |terms: usize| {
        Testimony::of_parity(Witness::along(&[0], 1, terms), terms as i64).refutes_at(alpha)
    };
    (0..usize::BITS).any(|cut| refutes(len >> cut << cut))
}

/// What given witnesses show on an input. Its findings are those of all that lie within it, whether
/// they refute it or not.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Retrial {
    alpha: f64,
    findings: Vec<Testimony>,
    is_complete: bool,
}

impl Hearing for Retrial {
    fn alpha(&self) -> f64 {
        self.alpha
    }

    fn findings(&self) -> &[Testimony] {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl Refuter {
    /// Evaluates `witnesses` in place of a search, each in the time of [`AnyWitness::testify`].
    ///
    /// ```
    /// use prs_measures::refutation::{Hearing, Refuter};
    /// use prs_measures::{Sequence, Witness};
    /// let sequence: Sequence = (0..200).map(|n| n % 7 < 3).collect();
    /// let period = [Witness::new(0, 1, 128, vec![0, 7])?.into()];
    /// assert_eq!(Refuter::new().retry(&sequence, &period)?.answer(), Some(true));
    /// // The witness reaches over 135 terms.
    /// assert_eq!(Refuter::new().retry(sequence.slice(..134)?, &period)?.answer(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`AnyWitness::testify`], but that a witness past the end is left out.
    pub fn retry<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        witnesses: &[AnyWitness],
    ) -> Result<Retrial, Error> {
        let sequence = sequence.into();
        let mut findings = Vec::new();
        for witness in witnesses {
            if witness.needed_len() <= sequence.len() {
                findings.push(witness.testify(sequence)?.allowing(self.allowance));
            }
        }
        sort_by(&mut findings, Testimony::by_p_value);
        Ok(Retrial {
            alpha: self.alpha,
            is_complete: findings.len() == witnesses.len(),
            findings,
        })
    }
}
