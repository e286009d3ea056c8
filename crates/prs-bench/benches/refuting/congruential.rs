//! x ↦ ax + c modulo m, without some low bits.

use crate::generator::Generator;

struct Congruence {
    multiplier: u128,
    increment: u128,
    modulus: u128,
}

pub(crate) fn all() -> Vec<Generator> {
    let of = |multiplier, increment, modulus| Congruence {
        multiplier,
        increment,
        modulus,
    };
    vec![
        of(65_539, 0, 1 << 31).bits("randu", 7..31),
        of(16_807, 0, (1 << 31) - 1).bits("minstd", 7..31),
        of(1_664_525, 1_013_904_223, 1 << 32).bits("lcg32", 0..32),
        of(214_013, 2_531_011, 1 << 32).bits("msvc8", 16..24),
        of(25_214_903_917, 11, 1 << 48).bits("java32", 16..48),
        of(
            6_364_136_223_846_793_005,
            1_442_695_040_888_963_407,
            1 << 64,
        )
        .bits("lcg64", 32..64),
    ]
}

impl Congruence {
    fn bits(self, name: &'static str, places: std::ops::Range<usize>) -> Generator {
        let Self {
            multiplier,
            increment,
            modulus,
        } = self;
        let lowest = places.start;
        Generator::new(name, places.len(), move |mut setup| {
            let mut state = u128::from(setup.u64() | 1) % modulus;
            move || {
                state = (multiplier * state + increment) % modulus;
                (state >> lowest) as u64
            }
        })
    }
}
