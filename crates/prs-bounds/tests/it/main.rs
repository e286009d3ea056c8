//! Tests of `prs-bounds` through its public API.

mod audits;
mod awkward;
mod blocks;
mod certificates;
mod claims;
mod constructions;
mod edges;
mod evaluation;
mod excursions;
mod exhaustive;
mod families;
mod formulas;
mod linear_legendre;
mod literature;
mod paper;
mod properties;
mod refusals;
mod requiring;
mod saving;
mod spectra;
mod surveys;
mod sweeps;
mod thresholds;
mod universal;
mod violations;
mod weil;
mod whole_periods;
mod wording;

use prs_bounds::{Construction, Curve, Enclosure, Prime, Sequence, Sizes};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

fn legendre(polynomial: &str, prime: &str) -> Construction {
    Construction::legendre(polynomial.parse().unwrap(), prime.parse().unwrap()).unwrap()
}

fn inverse(polynomial: &str, prime: &str) -> Construction {
    Construction::inverse(polynomial.parse().unwrap(), prime.parse().unwrap()).unwrap()
}

/// On a curve of prime order with 2 as a primitive root.
fn elliptic(function: &str, prime: u64) -> Construction {
    let (curve, point) = Curve::find_prime_order(&Prime::new(prime).unwrap(), 1).unwrap();
    Construction::elliptic(function.parse().unwrap(), curve, point).unwrap()
}

/// Sizes that fit short sequences.
fn sizes(size: usize) -> Sizes {
    let blocks = Sizes::new()
        .block_frequency_len(size + 1)
        .longest_run_len(size)
        .template_blocks(size.div_ceil(2));
    blocks
        .normality_order(size)
        .serial_len(size + 1)
        .entropy_len(size)
        .template_len(size + 1)
        .universal_word_len(size.div_ceil(2).min(2))
        .universal_initial_words(size.div_ceil(2))
}

/// The value, which must be known to nine digits.
fn sharp(enclosure: &Option<Enclosure>) -> f64 {
    let [lower, upper] = enclosure.as_ref().unwrap().to_f64();
    approx::assert_relative_eq!(lower, upper, max_relative = 1e-9, epsilon = 1e-20);
    lower
}
