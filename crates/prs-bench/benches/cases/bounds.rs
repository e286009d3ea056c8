//! Checks of the theorems, and certificates.

use prs_bounds::{Checker, Construction, Error, Theorem, certify};

use super::inputs::random;
use super::{Case, Group};

/// p − 1 has only small factors, and 2 is a primitive root.
const SETTLED_PRIME: &str =
    "34883994323051911515232488572675766400477429797144640863190846469470031908717";

pub(super) fn groups() -> Vec<Group> {
    vec![Group::differing("bounds", || {
        vec![
            checking("every general theorem at 10^6", Theorem::GENERAL),
            checking(
                "the three by witnesses at 10^6",
                &[
                    Theorem::Two,
                    Theorem::Normality,
                    Theorem::BrandstatterWinterhof,
                ],
            ),
            Case::new("certificate for p of 255 bits", || {
                certified().expect("the parameters are valid")
            }),
        ]
    })]
}

fn checking(name: &str, theorems: &[Theorem]) -> Case {
    let checker = Checker::new().theorems(theorems.iter().copied());
    let sequence = random(1_000_000);
    Case::new(name, move || {
        let report = checker.check(&sequence).expect("the sequence is not empty");
        report.assert_holds();
        report.checks().len() as u64
    })
}

/// The prime is made anew, as it remembers what was proven of it.
fn certified() -> Result<u64, Error> {
    let polynomial = prs_bounds::Polynomial::new([1, 1, 0, 1])?;
    Ok(
        certify(&Construction::legendre(polynomial, SETTLED_PRIME.parse()?)?)?
            .measures
            .len() as u64,
    )
}
