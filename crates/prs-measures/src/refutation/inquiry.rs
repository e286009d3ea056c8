//! One answer for several inputs.

use prs_core::internal::sort_by;
use prs_core::{Sequence, View};

use super::{Allowance, Hearing, Refutation, Refuter, Ruling, Testimony};
use crate::Error;

/// What k inputs have shown, each by itself and perhaps all of them one after another.
///
/// The best p-value of k inputs has to be multiplied by k. The joined inputs need no factor of their
/// own: they begin with the first, so their sums take the place of its sums in the union bound.
///
/// [`Refuter::refute_each`] makes one. For inputs that are not in memory, [`push`](Self::push) what
/// each has shown at the [`level`](Self::level).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Inquiry<H = Refutation> {
    count: usize,
    alpha: f64,
    each: Vec<H>,
    joined: Option<H>,
}

impl<H: Hearing> Inquiry<H> {
    /// An inquiry into `count` inputs, none of which has been heard, at the level of `refuter`.
    pub fn new(refuter: &Refuter, count: usize) -> Self {
        Self {
            count,
            alpha: refuter.alpha,
            each: Vec::new(),
            joined: None,
        }
    }

    /// The factor k. It counts also the inputs that gave no result.
    fn allowance(&self) -> Allowance {
        Allowance::of_choice(self.count.max(self.each.len()))
    }

    /// What the p-value of one input has to reach: α/k.
    pub fn level(&self) -> f64 {
        self.allowance().level(self.alpha)
    }

    /// Takes in the next input.
    pub fn push(&mut self, hearing: H) {
        self.each.push(hearing);
    }

    /// Whether there is more to learn from the inputs one after another.
    pub fn wants_joined(&self) -> bool {
        self.each.len() > 1 && !self.ruling().is_failure()
    }

    /// Takes in what the inputs have shown one after another, from the first on.
    pub fn set_joined(&mut self, hearing: H) {
        self.joined = Some(hearing);
    }

    /// What each input has shown by itself, in order.
    pub fn each(&self) -> &[H] {
        &self.each
    }

    /// What the inputs have shown one after another, if that was tried.
    pub fn joined(&self) -> Option<&H> {
        self.joined.as_ref()
    }

    /// The findings of all hearings, strongest first. Their p-values lack the factor k.
    pub fn findings(&self) -> Vec<(&H, &Testimony)> {
        let mut findings = Vec::new();
        for hearing in self.each.iter().chain(&self.joined) {
            findings.extend(hearing.findings().iter().map(|finding| (hearing, finding)));
        }
        sort_by(&mut findings, |(_, left), (_, right)| {
            left.by_p_value(right)
        });
        findings
    }

    /// The strongest proof and where it is, with its p-value for all inputs together.
    pub fn proof(&self) -> Option<(&H, Testimony)> {
        let (hearing, strongest) = *self.findings().first()?;
        let proof = strongest.clone().allowing(self.allowance());
        strongest
            .refutes_at(self.level())
            .then_some((hearing, proof))
    }

    /// The strongest [proof](Self::proof), where a hearing whose flaws are tolerated comes after all others.
    pub fn worst_proof(&self) -> Option<(&H, Testimony)> {
        let mut findings = self.findings().into_iter();
        let untolerated = findings.find(|(hearing, finding)| {
            hearing.ruling().is_failure() && finding.refutes_at(self.level())
        });
        let allowing =
            |(hearing, proof): (_, &Testimony)| (hearing, proof.clone().allowing(self.allowance()));
        untolerated.map(allowing).or_else(|| self.proof())
    }

    /// The worst of those of the hearings. The joined inputs answer for those that have no verdict.
    pub fn ruling(&self) -> Ruling {
        let joined = self.joined.as_ref().map(H::ruling);
        // A hearing may have had a higher level than it should.
        let at_level = |ruling: Ruling| match ruling {
            Ruling::Refuted if self.proof().is_none() => Ruling::NotRefuted,
            other => other,
        };
        let counts = |ruling: &Ruling| *ruling != Ruling::NoVerdict || joined.is_none();
        let each = self.each.iter().map(H::ruling).filter(counts);
        let worst = each.chain(joined).map(at_level).max();
        worst.unwrap_or(Ruling::NoVerdict)
    }

    /// The inputs that were too short to tell, unless the joined inputs have answered for them.
    pub fn unanswered(&self) -> Vec<&H> {
        let is_open = self.joined.as_ref().and_then(H::answer).is_none();
        let is_unanswered = |hearing: &&H| is_open && hearing.answer().is_none();
        self.each.iter().filter(is_unanswered).collect()
    }
}

impl Refuter {
    /// Searches each input with the whole budget. If none falls and they agree in length, it also
    /// searches all of them one after another.
    ///
    /// ```
    /// use prs_measures::{Budget, Refuter, Sequence};
    /// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
    ///
    /// // Two keys that are good by themselves, and equal.
    /// let key = Sequence::random(&mut ChaCha8Rng::seed_from_u64(1), 256);
    /// let inquiry = Refuter::new().budget(Budget::work(1 << 34)).refute_each([&key, &key])?;
    /// assert!(inquiry.each().iter().all(|alone| !alone.is_refuted()));
    /// assert!(inquiry.proof().unwrap().1.log10_p() < -50.0);
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`] if there is no input, or one has no terms.
    pub fn refute_each<'a>(
        &self,
        inputs: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<Inquiry, Error> {
        let inputs: Vec<View<'a>> = inputs.into_iter().map(Into::into).collect();
        let len = inputs.first().ok_or(Error::Empty)?.len();
        let mut inquiry = Inquiry::new(self, inputs.len());
        let of_one = self.clone().alpha(inquiry.level())?;
        for &input in &inputs {
            inquiry.push(of_one.refute(input)?);
        }
        if inquiry.wants_joined() && inputs.iter().all(|input| input.len() == len) {
            let mut joined = Sequence::new();
            for &input in inputs.iter().take(Self::MAX_LEN.div_ceil(len)) {
                joined.append(input);
            }
            inquiry.set_joined(of_one.refute(&joined)?);
        }
        Ok(inquiry)
    }
}
