//! Sums and differences of earlier words.

use crate::generator::{Generator, Setup, recurrence};

pub(crate) fn all() -> Vec<Generator> {
    vec![
        Generator::new("lfib55", 32, |mut setup| sum(&mut setup, 24, 55)),
        Generator::new("lfib607", 32, |mut setup| sum(&mut setup, 273, 607)),
        // The low half of glibc's random().
        Generator::new("glibc16", 16, |mut setup| {
            let mut next = sum(&mut setup, 3, 31);
            move || next() >> 1
        }),
        // Marsaglia and Zaman's subtract with borrow, which is C++'s ranlux24_base.
        Generator::new("swb24", 24, |mut setup| {
            const MODULUS: u32 = 1 << 24;
            let mut borrow = 0;
            recurrence(&mut setup, move |past| {
                let minuend = past.ago(10) % MODULUS;
                let subtrahend = past.ago(24) % MODULUS + borrow;
                borrow = u32::from(minuend < subtrahend);
                minuend + borrow * MODULUS - subtrahend
            })
        }),
    ]
}

fn sum(setup: &mut Setup, short: usize, long: usize) -> impl FnMut() -> u64 + use<> {
    recurrence(setup, move |past| {
        past.ago(short).wrapping_add(past.ago(long))
    })
}
