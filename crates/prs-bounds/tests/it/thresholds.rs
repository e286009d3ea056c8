//! The least useful primes, against a scan from the definitions.

use prs_bounds::{Error, Facts, Theorem, least_useful_prime};

fn is_prime(number: u32) -> bool {
    number > 1 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

fn has_primitive_root_two(prime: u32) -> bool {
    let powers = std::iter::successors(Some(2), |power| Some(2 * power % prime));
    powers.take_while(|&power| power != 1).count() as u32 == prime - 2
}

/// `constant`·k·√p·log T must be below T − `lost`, and 2 must be primitive modulo T if `needs_root`.
struct Case {
    theorem: Theorem,
    degree: usize,
    constant: f64,
    lost: u32,
    needs_root: bool,
}

impl Case {
    fn new(theorem: Theorem, degree: usize, constant: f64, lost: u32, needs_root: bool) -> Self {
        Self {
            theorem,
            degree,
            constant,
            lost,
            needs_root,
        }
    }

    fn assert_matches_scan(&self, periods: impl Fn(u32) -> std::ops::RangeInclusive<u32>) {
        let is_vacuous = |p: u32| {
            let period = f64::from(*periods(p).start());
            let bound = self.constant * self.degree as f64 * f64::from(p).sqrt() * period.ln();
            bound >= period - f64::from(self.lost)
        };
        let admits =
            |period: u32| is_prime(period) && (!self.needs_root || has_primitive_root_two(period));
        let last_vacuous = (5..3_000_000)
            .rev()
            .find(|&p| is_vacuous(p) && is_prime(p))
            .unwrap();
        let expected = (last_vacuous + 1..).find(|&p| is_prime(p) && periods(p).any(admits));
        let found = least_useful_prime(self.theorem, self.degree).unwrap();
        assert_eq!(found.value(), &expected.unwrap().into(), "{}", self.theorem);
    }
}

#[test]
fn theorem_a_applies_at_its_threshold() {
    let cases = [
        Case::new(Theorem::LegendreW, 1, 10.0, 0, false),
        Case::new(Theorem::LegendreW, 3, 10.0, 0, false),
        Case::new(Theorem::LegendreC(2), 3, 20.0, 1, false),
        Case::new(Theorem::LegendreC(5), 1, 50.0, 4, false),
        Case::new(Theorem::LegendreC(10), 1, 100.0, 9, false),
        Case::new(Theorem::LegendreC(11), 1, 110.0, 10, true),
        Case::new(Theorem::LegendreL, 1, 10.0, 0, true),
        Case::new(Theorem::LegendreL, 3, 10.0, 0, true),
    ];
    for case in cases {
        case.assert_matches_scan(|p| p..=p);
    }
    assert_eq!(
        least_useful_prime(Theorem::LegendreL, 1)
            .unwrap()
            .to_string(),
        "8117"
    );

    let p = least_useful_prime(Theorem::LegendreC(5), 31).unwrap();
    let facts = Facts::new(p.value().clone()).modulus(p.value().clone(), 31);
    assert!(p.has_primitive_root_two() == true.into());
    assert_eq!(
        facts.bound(Theorem::LegendreC(5)).unwrap().vacuous,
        Some(false)
    );
}

#[test]
fn theorem_e_is_useful_on_every_curve_from_its_threshold() {
    let hasse = |p: u32| p + 1 - (4 * p).isqrt()..=p + 1 + (4 * p).isqrt();
    for degree in 2..12 {
        Case::new(Theorem::EllipticW, degree, 6.0, 0, false).assert_matches_scan(hasse);
        Case::new(Theorem::EllipticL, degree, 2.0, 0, true).assert_matches_scan(hasse);
    }
}

#[test]
fn other_theorems_and_impossible_degrees_have_none() {
    assert_eq!(
        least_useful_prime(Theorem::InverseW, 1),
        Err(Error::NoThreshold(Theorem::InverseW))
    );
    assert!(least_useful_prime(Theorem::LegendreW, 0).is_err());
    let error = least_useful_prime(Theorem::EllipticW, 1).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("degree on a curve must be from 2")
    );
    assert!(least_useful_prime(Theorem::EllipticC(64), 1_000_000).is_ok());
}
