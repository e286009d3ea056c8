//! What a certificate claims, against the sequences themselves.

use approx::assert_relative_eq;
use prs_bounds::{
    Checker, Construction, Error, Sizes, Status, Theorem, Verdict, certify, certify_with,
};

use crate::{elliptic, inverse, legendre, sharp, sizes};

#[test]
fn a_safe_prime_of_128_bits_has_every_bound_proven() {
    let certificate = certify(&legendre(
        "x^3 + x + 1",
        "170141183460469231731687303715884116147",
    ))
    .unwrap();
    assert_eq!(
        (certificate.measures.len(), certificate.statistics.len()),
        (6, 8)
    );
    for bound in certificate.measures.iter().chain(&certificate.statistics) {
        assert_eq!(
            (bound.status(), bound.vacuous, bound.forces_pass(0.01)),
            (Status::Met, Some(false), false),
            "{}",
            bound.theorem
        );
    }
    // Σ C(k,t)·t = k·2^(k−1), so N_k is at most k/2 times the bound on W.
    let len = 2f64.powi(127);
    let w = 30.0 * 2f64.powf(63.5) * 127.0 * 2f64.ln();
    let psi_squared = |m: i32| 4f64.powi(m) * (f64::from(m) / 2.0 * w).powi(2) / len;
    let expected = [
        (Theorem::LegendreW, w),
        (Theorem::LegendreC(4), 4.0 * w),
        (Theorem::LegendreL, len / w),
        (Theorem::Normality, 1.5 * w),
        (Theorem::Frequency, w),
        (Theorem::One, 2e4 * w * w / len),
        (Theorem::Runs, w),
        (Theorem::NonOverlappingTemplate, 9.0 * w),
        (Theorem::ApproximateEntropy, 2.0 * psi_squared(11)),
        (Theorem::Serial, psi_squared(16)),
    ];
    for (theorem, value) in expected {
        assert_relative_eq!(
            sharp(&certificate.get(theorem).unwrap().value),
            value,
            max_relative = 1e-12
        );
    }
}

#[test]
fn the_generated_sequence_meets_its_certificate() {
    for construction in [legendre("x + 5", "100003"), elliptic("y", 100_003)] {
        let certificate = certify_with(&construction, &[2], sizes(3)).unwrap();
        let report = Checker::new()
            .sizes(sizes(3))
            .construction(&construction)
            .check(&construction.sequence().unwrap())
            .unwrap();
        for bound in certificate
            .measures
            .iter()
            .chain(&certificate.statistics)
            .filter(|bound| bound.theorem != Theorem::One)
        {
            assert_eq!(
                bound
                    .check(report.get(bound.theorem).unwrap().lhs.clone().unwrap())
                    .verdict,
                Verdict::Holds,
                "{}",
                bound.theorem
            );
        }
    }
}

#[test]
fn nothing_follows_from_a_hypothesis_that_is_not_met() {
    // 2 is no primitive root here, and (4k)^l < p only up to l = 10.
    let certificate = certify(&legendre("x^2 + 1", "2^31 - 1")).unwrap();
    let missing = certificate
        .measures
        .iter()
        .chain(&certificate.statistics)
        .filter(|bound| bound.value.is_none());
    assert!(missing.clone().map(|bound| bound.theorem).eq([
        Theorem::LegendreL,
        Theorem::ApproximateEntropy,
        Theorem::Serial
    ]));
    assert!(
        missing
            .clone()
            .all(|bound| (bound.status(), bound.vacuous, bound.least_p_value)
                == (Status::NotMet, None, None))
    );
    let squared = certify(&legendre("x^2", "2^31 - 1")).unwrap();
    assert!(
        squared
            .measures
            .iter()
            .chain(&squared.statistics)
            .all(|bound| bound.guarantee().is_none())
    );
    assert!(
        certify(&legendre("x", "3"))
            .unwrap()
            .statistics
            .iter()
            .all(|bound| bound.vacuous != Some(false))
    );
}

#[test]
fn other_constructions_have_no_constants() {
    let certificate = certify(&inverse("x^3 + x", "2^61 - 1")).unwrap();
    assert!(
        certificate.statistics.is_empty()
            && certificate
                .measures
                .iter()
                .all(|bound| bound.value.is_none())
    );
    assert_eq!(
        certificate
            .measures
            .iter()
            .filter(|bound| bound.growth.is_some())
            .count(),
        4
    );
    assert_eq!(certify(&Construction::thue_morse()), Err(Error::NoTheorem));
    assert!(
        certify_with(
            &legendre("x", "101"),
            &[],
            Sizes::new().serial_len(usize::MAX)
        )
        .is_err()
    );
}
