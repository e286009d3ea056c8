//! A theorem checked, and a claim of one's own in a property test.

use prs_bounds::proptest::prelude::*;
use prs_bounds::{Claim, Construction, Prime, Theorem, Verdict, check_construction, strategy};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A theorem, checked: for this Legendre sequence, C2 is 1412 and Weil's bound gives 50731.
    let legendre = Construction::legendre("x^31 + 1".parse()?, Prime::new(100_003)?)?;
    let report = check_construction(&legendre)?;
    let weil = report.get(Theorem::WeilC(2)).unwrap();
    assert_eq!(weil.verdict, Verdict::Holds);
    assert_eq!(weil.lhs, Some(1412.into()));
    assert_eq!(weil.bound.guarantee().unwrap().to_string(), "50731");

    // A claim of your own, in a property test over random primes and polynomials.
    let claim: Claim = "C2 <= 3*sqrt(p*log(p))".parse()?;
    let sequences = strategy::legendre(1000..20_000, 1..=5);
    proptest!(strategy::demanding(64), |(construction in sequences)| {
        claim.check_construction(&construction)?.require()?;
    });
    Ok(())
}
