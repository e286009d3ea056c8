//! A construction of one's own: a conjecture on it, a property test, and a counterexample.

use prs_bounds::proptest::prelude::*;
use prs_bounds::prs_constructions::Error;
use prs_bounds::{Claim, Construction, Prime, strategy};

/// e(n) is +1 where n^3 + a*n, reduced modulo p, is below p/2.
fn cubic(prime: Prime, a: u64) -> Result<Construction, Error> {
    let p = prime.to_u64().expect("the primes here are small");
    let term = move |n: u64| 2 * ((n.pow(3) + a * n) % p) < p;
    Construction::from_fn(format!("n^3 + {a}n"), prime, term)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Sweep a conjecture over primes.
    let conjecture: Claim = "C2 <= 3*sqrt(p*log(p))".parse()?;
    let survey = conjecture.over_primes(100..=2000, |prime| cubic(prime, 1))?;
    survey.assert_holds();
    println!("{conjecture} holds at {} primes", survey.rows.len());

    // Test it on random primes and coefficients. Only cases where it is not vacuous count.
    let cases = (strategy::prime(100..20_000), 0..1000u64);
    proptest!(strategy::demanding(64), |((prime, a) in cases)| {
        conjecture.check_construction(&cubic(prime, a)?)?.require()?;
    });

    // Find the least counterexample to a bolder one.
    let bolder: Claim = "C2 <= 3*sqrt(p)".parse()?;
    let survey = bolder.over_primes(3..=2000, |prime| cubic(prime, 1))?;
    let least = survey.counterexample().expect("the claim is false");
    println!("for {}, {}", least.example, least.decision);
    Ok(())
}
