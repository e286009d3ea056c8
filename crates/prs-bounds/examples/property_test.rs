//! A property test as another crate would write it: the theorems must hold for a generator's output.
//!
//!     cargo run --example property_test --features proptest

use prs_bounds::proptest::prelude::*;
use prs_bounds::{Checker, Sequence, Theorem, check, strategy};

/// The generator under test: the top bit of a linear congruential generator.
fn generate(seed: u64, len: usize) -> Sequence {
    let states = std::iter::successors(Some(seed), |state| {
        Some(
            state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1),
        )
    });
    states.take(len).map(|state| state >> 63 == 1).collect()
}

fn main() {
    proptest!(strategy::demanding(32), |(seed in any::<u64>(), len in 1000..5000usize)| {
        let report = check(&generate(seed, len))?;
        report.require(Theorem::Runs)?;
        // No window is so unbalanced that the Frequency test could fail at level 1e-9.
        prop_assert!(report.get(Theorem::Frequency).unwrap().bound.forces_pass(1e-9));
    });
    // Each case meets the hypotheses of its theorem, with a bound that is not vacuous.
    for theorem in [Theorem::LegendreW, Theorem::EllipticW, Theorem::WeilC(2)] {
        proptest!(strategy::demanding(16), |(construction in strategy::meeting(theorem))| {
            let checker = Checker::new().construction(&construction).theorems([theorem]);
            checker.check(&construction.sequence()?)?.require(theorem)?;
        });
    }
    println!("the theorems hold for 32 generated sequences and 48 constructions");
}
