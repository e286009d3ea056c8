//! The bounds on families: the table of the manual, the hypotheses, and drawn families.

use proptest::prelude::*;
use prs_bounds::prs_constructions::{Answer, PaperFamily};
use prs_bounds::prs_measures::Family;
use prs_bounds::strategy::{demanding, family, family_meeting, seeded};
use prs_bounds::{
    Checker, Construction, ConstructionKind, Enclosure, Error, FamilyCertificate, Polynomial,
    Prime, Search, Sequence, Status, Theorem, Verdict, certify_all_irreducible, certify_family,
    check_family,
};

use crate::{elliptic, inverse, legendre};

const PHI2: Theorem = Theorem::WeilPhi(2);

fn of(polynomials: &[&str], prime: &str) -> Vec<Construction> {
    polynomials.iter().map(|f| legendre(f, prime)).collect()
}

fn periods(members: &[Construction]) -> Vec<Sequence> {
    members
        .iter()
        .map(|member| member.sequence().unwrap())
        .collect()
}

fn phi2(members: &[Construction]) -> usize {
    let periods = periods(members);
    let outcome = Family::new(&periods)
        .unwrap()
        .cross_correlation(2, &Search::new());
    outcome.unwrap().exact().unwrap().value
}

fn unmet(members: &[Construction], order: usize) -> Option<String> {
    let certificate = certify_family(members, None, &[order]).unwrap();
    let bound = certificate.get(Theorem::WeilPhi(order)).unwrap();
    assert_eq!(bound.value.is_none(), bound.status() == Status::NotMet);
    Some(bound.weakest_hypothesis()?.statement.clone())
}

#[test]
fn the_family_of_the_paper_meets_its_bounds() {
    let members = PaperFamily::Legendre.members();
    let report = check_family(&members).unwrap();
    report.theorems.assert_holds();
    for (theorem, lhs, bound) in [(PHI2, 1806, 50731), (Theorem::FamilyDistance, 50002, 40168)] {
        let check = report.theorems.get(theorem).unwrap();
        assert_eq!(
            (&check.lhs, &check.bound.value),
            (&Some(lhs.into()), &Some(bound.into()))
        );
    }
    assert_eq!(
        unmet(&members, 3).unwrap(),
        "every f is irreducible (not that of member 0)"
    );
}

#[test]
fn translates_have_no_bound_and_a_large_measure() {
    for (polynomials, value) in [
        (&["x + 1", "x + 2", "x + 3"][..], 10006),
        (&["x^2 + 3x + 1", "x^2 - 3x + 1"], 10004),
    ] {
        let members = of(polynomials, "10007");
        assert_eq!(phi2(&members), value);
        assert_eq!(
            unmet(&members, 2).unwrap(),
            "no two f are translates (those of members 0 and 1 are)"
        );
        let report = check_family(&members).unwrap();
        assert_eq!(
            report.theorems.with_verdict(Verdict::NotApplicable).count(),
            2
        );
    }
}

#[test]
fn squarefree_is_not_enough_for_three_factors() {
    let members = of(&["x(x + 1)", "(x + 1)(x + 3)", "x(x + 3)"], "10007");
    let [first, second, third] = periods(&members).try_into().unwrap();
    assert!(
        first
            .product(&second)
            .unwrap()
            .product(&third)
            .unwrap()
            .sum()
            >= 10005
    );
    assert_eq!(unmet(&members, 2), None);
    assert!(
        unmet(&members, 3)
            .unwrap()
            .starts_with("every f is irreducible")
    );
}

#[test]
fn each_other_hypothesis_is_looked_at() {
    for (polynomials, prime, start) in [
        (["x^2 + 1", "x^2(x + 1)"], "101", "every f is squarefree"),
        (["x^2 + 1", "101x + 5"], "101", "every f has a degree"),
        (["x^2 + 1", "x^7 - x + 1"], "7", "k < p"),
        (
            ["x^2 + 1", "5(x + 9)^2 + 106"],
            "101",
            "no two f are translates",
        ),
    ] {
        assert!(
            unmet(&of(&polynomials, prime), 2)
                .unwrap()
                .starts_with(start),
            "{start}"
        );
    }
    let members = of(&["x^2 + 1", "x^2 + 2"], "101");
    let too_long = certify_family(&members, Some(102.into()), &[2]).unwrap();
    assert!(too_long.bounds.iter().all(|bound| bound.value.is_none()));
    let alone = certify_family(&members[..1], None, &[2]).unwrap();
    assert_eq!(
        alone.get(Theorem::FamilyDistance).unwrap().status(),
        Status::NotMet
    );
}

#[test]
fn what_is_no_family_is_refused() {
    let own = legendre("x^2 + 1", "101");
    for other in [
        legendre("x^2 + 2", "103"),
        inverse("x^2 + 2", "101"),
        elliptic("x", 101),
    ] {
        assert_eq!(check_family(&[own.clone(), other]), Err(Error::NoFamily));
    }
    assert_eq!(certify_family(&[], None, &[2]), Err(Error::NoFamily));
    let members = of(&["x^2 + 1", "x^2 + 2"], "101");
    let of_one = Checker::new()
        .theorems([Theorem::WeilW])
        .check_family(&members, &periods(&members));
    assert_eq!(of_one, Err(Error::NotOfFamily(Theorem::WeilW)));
}

/// Two members can agree in all N terms, where two shifts of one sequence have N − 1.
#[test]
fn the_trivial_bound_counts_every_term() {
    let members = of(&["x^2 + 1", "x^2 + 2"], "1009");
    for len in 1..=40usize {
        let certificate = certify_family(&members, Some(len.into()), &[2]).unwrap();
        assert!(
            *certificate.get(PHI2).unwrap().guarantee().unwrap() >= *Enclosure::from(len).lower()
        );
    }
}

#[test]
fn all_keys_of_a_degree_are_counted_and_meet_their_bounds() {
    for (p, degree) in [(211u64, 2), (13, 3), (7, 4), (7, 6)] {
        let prime = Prime::new(p).unwrap();
        let key = |number: u64| {
            let low = (0..degree as u32 - 1).map(|place| number / p.pow(place) % p);
            Polynomial::new(low.chain([0, 1])).unwrap()
        };
        let keys = (0..p.pow(degree as u32 - 1))
            .map(key)
            .filter(|f| f.is_irreducible(&prime) == Answer::Yes);
        let members =
            Vec::from_iter(keys.map(|f| Construction::legendre(f, prime.clone()).unwrap()));
        let all =
            certify_all_irreducible(ConstructionKind::Legendre, &prime, degree, None, &[2, 5])
                .unwrap();
        assert_eq!(all, certify_family(&members, None, &[2, 5]).unwrap());
        let saved = serde_json::to_value(&all).unwrap();
        assert_eq!(
            serde_json::from_value::<FamilyCertificate>(saved).unwrap(),
            all
        );
        if degree == 2 {
            assert_eq!(all.get(PHI2).unwrap().vacuous, Some(false));
            check_family(&members).unwrap().theorems.assert_holds();
        }
    }
}

/// The B of an inverse sequence says something only from a few million terms on.
#[test]
fn inverse_sequences_keep_their_distance() {
    let members = ["x^2 + 1", "x^2 + 2", "x + 5"].map(|f| inverse(f, "4000037"));
    let checker = Checker::new().theorems([Theorem::FamilyDistance]);
    let report = checker.check_family(&members, &periods(&members)).unwrap();
    assert!(
        report.theorems.require(Theorem::FamilyDistance).is_ok(),
        "{report}"
    );
}

#[test]
fn drawn_families_meet_each_bound_and_not_a_far_stronger_one() {
    for theorem in [
        Theorem::WeilPhi(1),
        PHI2,
        Theorem::WeilPhi(3),
        Theorem::FamilyDistance,
    ] {
        proptest!(demanding(12), |(members in family_meeting(theorem))| {
            let report = Checker::new().theorems([theorem]).check_family(&members, &periods(&members))?;
            report.theorems.require(theorem)?;
            let check = &report.theorems.checks()[0];
            let [lhs, bound] = [&check.lhs, &check.bound.value].map(|side| side.as_ref().unwrap().to_f64()[0]);
            prop_assert!(lhs.max(bound) < 10.0 * lhs.min(bound), "{}", check);
        });
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_window_of_any_family_violates_a_bound(
        members in prop_oneof![
            family(ConstructionKind::Legendre, 5..400, 1..=4, 1..=5),
            family(ConstructionKind::Inverse, 5..100, 1..=4, 1..=5),
        ],
        part in 0.0..1.3f64, starts: [u16; 5],
    ) {
        let period = members[0].sequence()?.len();
        let len = ((part * period as f64) as usize).clamp(3, period);
        let window = |(member, start): (&Construction, u16)| member.window(start, len).unwrap();
        let windows = Vec::from_iter(members.iter().zip(starts).map(window));
        let report = Checker::new().check_family(&members, &windows)?;
        for check in report.theorems.checks() {
            prop_assert!(matches!(check.verdict, Verdict::Holds | Verdict::NotApplicable), "{}", check);
        }
    }
}
