//! Pearson's χ² test, for the tests that sort independent blocks into classes.

use std::f64::consts::TAU;

use crate::assessment::Pool;
use crate::passes::Bits;
use crate::plan::Plan;
use crate::special::chi_square_tail;
use crate::{Caveat, Error, Statistic};

/// The probabilities of the classes.
#[derive(Clone)]
pub(crate) struct Classes {
    exact: Vec<f64>,
    /// Those that the p-value takes: the exact ones, or the approximations of sts.
    assumed: Vec<f64>,
}

impl Classes {
    pub(crate) fn new(exact: Vec<f64>) -> Self {
        let assumed = exact.clone();
        Self { exact, assumed }
    }

    /// The p-value takes these probabilities. The verdict keeps to the exact ones.
    pub(crate) fn approximated_by(self, assumed: Vec<f64>) -> Self {
        Self { assumed, ..self }
    }

    /// χ² = Σ (νᵢ − t·πᵢ)²/(t·πᵢ) for the counts νᵢ of t blocks.
    pub(crate) fn statistic(&self, counts: Vec<u64>) -> Statistic {
        let (value, p_value) = pearson(&counts, &self.assumed);
        // Pearson's χ² overrates a few blocks too many in a rare class, and the likelihood ratio
        // overrates an empty one. The verdict believes the milder of the two.
        let (_, by_pearson) = pearson(&counts, &self.exact);
        let chance = by_pearson.max(likelihood_ratio_tail(&counts, &self.exact));
        Statistic::new(value, p_value, counts).with_chance(chance)
    }

    /// The blocks with which the rarest class expects `count` of them.
    pub(crate) fn blocks_expecting(&self, count: f64) -> usize {
        let all = self.exact.iter().chain(&self.assumed).copied();
        let rarest = all.filter(|&chance| chance > 0.0).fold(1.0, f64::min);
        (count / rarest).ceil() as usize
    }

    /// The plan for `len` bits in blocks of `block_len`, which `count` sorts into the classes.
    pub(crate) fn plan(
        self,
        len: usize,
        block_len: usize,
        count: impl Fn(Bits<'_>) -> Result<Vec<u64>, Error> + Send + Sync + 'static,
    ) -> Plan {
        let blocks = (len / block_len) as f64;
        let pool = Pool::Classes(self.exact.as_slice().into());
        let caveats = [
            self.caveat_of_lattice(blocks),
            self.caveat_of_rare_classes(blocks),
            self.caveat_of_approximation(blocks),
        ];
        let plan = Plan::new(len, move |sample| {
            Ok(vec![self.statistic(count(sample.bits)?)])
        });
        caveats.into_iter().fold(plan.pooled(pool), Plan::limited)
    }

    fn possible(&self) -> impl Iterator<Item = f64> {
        self.exact.iter().copied().filter(|&chance| chance > 0.0)
    }

    fn degrees(&self) -> f64 {
        degrees(self.possible().count()) as f64
    }

    /// The likeliest counts have the probability 1/√((2πt)^d·Π πᵢ), with d degrees of freedom.
    fn caveat_of_lattice(&self, blocks: f64) -> Caveat {
        let product: f64 = self.possible().product();
        if self.possible().count() <= 2 {
            return Caveat::of_whole_number((blocks * product).sqrt());
        }
        let volume = (TAU * blocks).powf(self.degrees()) * product;
        Caveat::of_likely_results(volume.sqrt())
    }

    /// With k classes the variance of χ² is not 2d, but (Σ 1/πᵢ − k² − 2k + 2)/t more.
    pub(crate) fn caveat_of_rare_classes(&self, blocks: f64) -> Caveat {
        let k = self.possible().count() as f64;
        let reciprocals: f64 = self.possible().map(f64::recip).sum();
        let excess = (reciprocals - k * k - 2.0 * k + 2.0) / blocks;
        Caveat::of_variance_error(excess / (2.0 * self.degrees()))
    }

    /// Wrong probabilities π′ᵢ add t·Σ (πᵢ − π′ᵢ)²/π′ᵢ to the mean of χ².
    fn caveat_of_approximation(&self, blocks: f64) -> Caveat {
        let pairs = self.exact.iter().zip(&self.assumed);
        let terms = pairs
            .filter(|(exact, assumed)| exact != assumed)
            .map(|(exact, assumed)| (exact - assumed).powi(2) / assumed);
        let bias = blocks * terms.sum::<f64>();
        Caveat::of_shift(bias / (2.0 * self.degrees()).sqrt())
    }
}

fn degrees(classes: usize) -> u64 {
    (classes as u64).saturating_sub(1).max(1)
}

/// The observed and the expected count of each class. One that is impossible and empty is left
/// out, and so takes no degree of freedom.
fn observed_and_expected(
    counts: &[u64],
    probabilities: &[f64],
) -> impl Iterator<Item = (f64, f64)> + Clone {
    let blocks = counts.iter().sum::<u64>() as f64;
    let classes = counts.iter().zip(probabilities);
    classes
        .filter(|&(&count, &probability)| count > 0 || probability > 0.0)
        .map(move |(&count, probability)| (count as f64, blocks * probability))
}

/// χ² and its tail.
fn pearson(counts: &[u64], probabilities: &[f64]) -> (f64, f64) {
    let terms = observed_and_expected(counts, probabilities)
        .map(|(observed, expected)| (observed - expected).powi(2) / expected);
    let value = terms.clone().sum::<f64>().min(f64::MAX);
    (value, chi_square_tail(value, degrees(terms.count())))
}

/// The tail of G = 2·Σ νᵢ·ln(νᵢ/(t·πᵢ)), which has the same limit law as χ².
fn likelihood_ratio_tail(counts: &[u64], probabilities: &[f64]) -> f64 {
    let classes = observed_and_expected(counts, probabilities);
    let terms = classes
        .clone()
        .filter(|&(observed, _)| observed > 0.0)
        .map(|(observed, expected)| 2.0 * observed * (observed / expected).ln());
    chi_square_tail(terms.sum(), degrees(classes.count()))
}

/// The plain way to count: `items` are classes, and those past the last join it.
pub(crate) fn plain_tally(classes: usize, items: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut counts = vec![0; classes];
    for class in items {
        counts[class.min(classes - 1)] += 1;
    }
    counts
}
