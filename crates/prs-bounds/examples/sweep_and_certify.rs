//! A sweep over primes, and a certificate for a prime that is too large to measure.

use prs_bounds::sweep::Sweep;
use prs_bounds::{Construction, Measure, Outlook, Polynomial, Test, certify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let f: Polynomial = "x^2 + 1".parse()?;

    let sweep = Sweep::new(10_000..=10_040, [Measure::Correlation(2)]);
    let table = sweep.run(|prime| Construction::legendre(f.clone(), prime))?;
    assert!(table.rows.iter().all(|row| row.ratio() < 3.8));

    let huge = Construction::legendre(f, "2^127 - 1".parse()?)?;
    assert_eq!(certify(&huge)?.outlook(Test::Runs, 0.01), Outlook::Passes);
    Ok(())
}
