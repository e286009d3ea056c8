//! Small constructions that strain the hypotheses: roots in progression, repeated and cancelling factors,
//! degrees near p, and quotients on curves.

use proptest::prelude::*;
use prs_bounds::{Construction, Curve, Prime};

/// A product of up to four factors. Small roots lie close together, and often repeat.
fn polynomial() -> impl Strategy<Value = String> {
    let factor = prop_oneof![
        4 => (0..5u32).prop_map(|root| format!("(x - {root})")),
        2 => (0..999u32).prop_map(|root| format!("(x - {root})")),
        1 => (0..4u32, 0..99u32).prop_map(|(shift, constant)| format!("((x + {shift})^2 + {constant})")),
        1 => (3..8u32, 0..99u32).prop_map(|(power, linear)| format!("(x^{power} + {linear}x + 1)")),
    ];
    let factors = prop_oneof![3 => 1..2usize, 2 => 2..3usize, 1 => 3..5usize]
        .prop_flat_map(move |count| vec![factor.clone(); count]);
    (1..60u32, factors).prop_map(|(leading, factors)| format!("{leading}{}", factors.concat()))
}

fn function() -> impl Strategy<Value = String> {
    let regular = || {
        prop_oneof![
            polynomial(),
            polynomial().prop_map(|u| format!("{u} + y")),
            (0..9u32, 0..9u32).prop_map(|(slope, constant)| format!("y + {slope}x + {constant}")),
            (0..99u32).prop_map(|root| format!("x - {root}")),
            Just("1".to_owned()),
        ]
    };
    prop_oneof![
        regular(),
        (regular(), regular()).prop_map(|(above, below)| format!("({above})/({below})"))
    ]
}

/// Each of the three, over a prime from 5 to about `most`. Its hypotheses may fail.
pub(crate) fn construction(most: u64) -> impl Strategy<Value = Construction> {
    let least = prop_oneof![1 => 5..40u64, 4 => 5..most];
    let build = |(kind, least, polynomial, function, seed): (u8, u64, String, String, u64)| {
        let prime = (least..).find_map(|number| Prime::new(number).ok())?;
        match kind {
            0 | 1 => Construction::legendre(polynomial.parse().unwrap(), prime).ok(),
            2 => Construction::inverse(polynomial.parse().unwrap(), prime).ok(),
            _ => {
                let (curve, point) = Curve::find_prime_order(&prime, seed).ok()?;
                Construction::elliptic(function.parse().unwrap(), curve, point).ok()
            }
        }
    };
    (0..5u8, least, polynomial(), function(), any::<u64>())
        .prop_filter_map("no such construction", build)
}

/// Runs `test` on seeded cases, and returns the total of what it counts, so that a caller can see that
/// its assertions were reached.
pub(crate) fn total<S: Strategy>(
    cases: u32,
    strategy: S,
    test: impl Fn(S::Value) -> usize,
) -> usize {
    let total = std::cell::Cell::new(0);
    let mut runner = proptest::test_runner::TestRunner::new(prs_bounds::strategy::seeded(cases));
    let result = runner.run(&strategy, |value| {
        total.set(total.get() + test(value));
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{error}"));
    total.get()
}
