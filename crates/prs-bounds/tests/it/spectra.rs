//! Each B against the true spectrum, and each bound on a complete sum against that sum.

use std::f64::consts::TAU;

use proptest::prelude::*;
use prs_bounds::internal::spectrum;
use prs_bounds::{BigInt, Construction, Curve, Facts, Prime, Status, Theorem};

use crate::{awkward, inverse, legendre};

/// The sum at frequency 0, and the greatest size of any, of the product at `lags` over one period.
fn true_spectrum(construction: &Construction, lags: &[usize]) -> (i64, f64) {
    let signs = construction.sequence().unwrap().to_signs();
    let period = signs.len();
    let product = |n: usize| {
        f64::from(
            lags.iter()
                .map(|lag| signs[(n + lag) % period])
                .product::<i8>(),
        )
    };
    let products: Vec<f64> = (0..period).map(product).collect();
    let units: Vec<(f64, f64)> = (0..period)
        .map(|n| (TAU * n as f64 / period as f64).sin_cos())
        .collect();
    let size = |a: usize| {
        let terms = products
            .iter()
            .enumerate()
            .map(|(n, product)| (product, units[a * n % period]));
        let (im, re) = terms.fold((0.0, 0.0), |(im, re), (product, (sin, cos))| {
            (im + product * sin, re + product * cos)
        });
        f64::hypot(re, im)
    };
    (
        products.iter().sum::<f64>() as i64,
        (0..=period / 2).map(size).fold(0.0, f64::max),
    )
}

/// Whether the true spectrum is within B, and the complete sum within its bound.
fn is_within(construction: &Construction, lags: &[usize]) -> [bool; 2] {
    let (b, of_complete_sum) = spectrum(construction, lags.len()).unwrap();
    let (sum, highest) = true_spectrum(construction, lags);
    [
        highest <= b.to_f64()[1] + 1e-9,
        BigInt::from(sum.abs()) <= of_complete_sum,
    ]
}

fn status(construction: &Construction, order: usize) -> Status {
    let facts = Facts::new(construction.period().unwrap()).construction(construction);
    facts.bound(Theorem::WeilQ(order)).unwrap().status()
}

#[test]
fn every_b_holds_under_its_hypotheses() {
    let lags = proptest::collection::btree_set(prop_oneof![0..5usize, 0..2000usize], 1..5);
    let telling = awkward::total(
        700,
        (awkward::construction(1500), lags),
        |(construction, lags)| {
            let period = construction.sequence().unwrap().len();
            let lags = Vec::from_iter(std::collections::BTreeSet::from_iter(
                lags.iter().map(|lag| lag % period),
            ));
            if status(&construction, lags.len()) != Status::Met {
                return 0;
            }
            assert_eq!(is_within(&construction, &lags), [true; 2], "{construction}");
            usize::from(spectrum(&construction, lags.len()).unwrap().0.to_f64()[1] < period as f64)
        },
    );
    assert!(telling > 250, "{telling}");
}

#[test]
fn b_fails_where_a_hypothesis_does() {
    // Squares. As z³ + z + 1 divides z⁷ − 1 over F₂, four shifts of the roots 0, 1 and 3 make one.
    assert_eq!(is_within(&legendre("x^2", "1009"), &[0]), [false; 2]);
    assert_eq!(status(&legendre("x^2", "1009"), 1), Status::NotMet);
    assert_eq!(status(&legendre("x(x + 1)(x + 3)", "7"), 4), Status::NotMet);
    assert_eq!(
        is_within(&crate::elliptic("(x + y)^2", 1009), &[0]),
        [false; 2]
    );
    assert_eq!(
        status(&crate::elliptic("(x + y)^2", 1009), 1),
        Status::NotMet
    );
    // A constant.
    assert_eq!(is_within(&inverse("1009x + 1", "1009"), &[0]), [false; 2]);
    assert_eq!(status(&inverse("1009x + 1", "1009"), 1), Status::NotMet);
}

#[test]
fn b_is_nearly_met_by_a_gauss_sum() {
    let construction = legendre("x", "1009");
    let (_, highest) = true_spectrum(&construction, &[0]);
    assert!((highest - spectrum(&construction, 1).unwrap().0.to_f64()[1]).abs() < 1e-9);
}

#[test]
fn a_quotient_has_more_places_than_its_degree_and_one() {
    let curve = Curve::new(Prime::new(1009).unwrap(), 29, 950).unwrap();
    let point = curve.first_point().unwrap();
    let construction = Construction::elliptic("y/x".parse().unwrap(), curve, point).unwrap();
    let (_, highest) = true_spectrum(&construction, &[0]);
    let each_place = 1009f64.sqrt() + 1.0;
    assert!((highest - 146.36).abs() < 0.005 && highest > 4.0 * each_place);
    assert!((spectrum(&construction, 1).unwrap().0.to_f64()[1] - 6.0 * each_place).abs() < 1e-9);
    assert_eq!(status(&construction, 1), Status::Met);
}
