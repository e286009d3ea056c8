//! What statements, hypotheses and verdicts say in words.

use prs_bounds::{Facts, Measure, Theorem, Verdict, certify};

use crate::legendre;

#[test]
fn a_printed_bound_says_why_it_is_worth_nothing() {
    let printed = |f: &str| {
        certify(&legendre(f, "101"))
            .unwrap()
            .get(Theorem::LegendreW)
            .unwrap()
            .to_string()
    };
    assert!(
        printed("x").ends_with(", which is vacuous"),
        "{}",
        printed("x")
    );
    assert!(
        printed("x^2").contains("; not-met: f "),
        "{}",
        printed("x^2")
    );
    assert!(
        !printed("x").contains(".."),
        "a tight enclosure prints as one number"
    );
}

#[test]
fn a_printed_bound_is_short() {
    // 99·7²/1002 = 4.841317…, and 10·√101·log 101 = 463.8138…
    let facts = Facts::new(100_100).measure(Measure::WellDistribution, 7);
    let fraction = facts.bound(Theorem::OneSharp).unwrap().to_string();
    assert!(
        fraction.ends_with("M = 1002; the bound is ~4.84132"),
        "{fraction}"
    );
    let irrational = Facts::new(101).modulus(101, 1).bound(Theorem::LegendreW);
    assert!(irrational.unwrap().to_string().contains("is ~463.814,"));
}

#[test]
fn a_printed_check_has_both_sides_and_the_verdict() {
    let bound = Facts::new(100)
        .measure(Measure::Correlation(2), 30)
        .bound(Theorem::Runs)
        .unwrap();
    assert_eq!(
        bound.check(16).to_string(),
        "runs: |V - (N+1)/2| <= C2/2; the bound is 15; |V - (N+1)/2| is 16; verdict: violated"
    );
    assert_eq!(
        [
            Verdict::Holds,
            Verdict::Undecided,
            Verdict::NotApplicable,
            Verdict::NoConstant
        ]
        .map(|verdict| verdict.to_string()),
        ["holds", "undecided", "not-applicable", "no-constant"]
    );
}

#[test]
fn statements_give_the_constants_that_are_used() {
    let statements = [
        (Theorem::LegendreC(3), "C3 < 10 k l sqrt(p) log p"),
        (Theorem::EllipticC(3), "C3 < 2 l k sqrt(p) log T"),
        (
            Theorem::LegendreL,
            "L >= (N-B)/(1+B), B = 10 k sqrt(p) log p",
        ),
        (
            Theorem::EllipticL,
            "L >= (N-B)/(1+B), B = 2 k sqrt(p) log T",
        ),
        (Theorem::RefutedRemark(3), "Q3 <= C3 + 6"),
        (Theorem::InverseW, "W << k sqrt(p) (log p)^2"),
    ];
    for (theorem, statement) in statements {
        assert_eq!(
            Facts::new(101)
                .modulus(101, 1)
                .bound(theorem)
                .unwrap()
                .statement,
            format!("{statement}, k = 1")
        );
    }
}

#[test]
fn a_derived_bound_names_what_it_rests_on() {
    let certificate = certify(&legendre("x", "101")).unwrap();
    let premise = |theorem: Theorem| {
        certificate.get(theorem).unwrap().hypotheses[0]
            .statement
            .as_str()
    };
    assert_eq!(premise(Theorem::Frequency), "the lemma bounds W");
    assert_eq!(
        premise(Theorem::Runs),
        "the lemma bounds W, Cl and Ql for l <= 2"
    );
}
