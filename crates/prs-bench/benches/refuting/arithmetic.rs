//! Generators whose flaw is a relation between whole words, or equal words.

use prs_measures::{BigUint, ToPrimitive};

use crate::generator::{Generator, Setup};

pub(crate) fn all() -> Vec<Generator> {
    let power = |bits: usize| BigUint::from(1u8) << bits;
    let congruential = |name, bits, multiplier: u128, increment: u8, modulus: BigUint| {
        Generator::new(name, bits, move |mut setup| {
            fractions(&mut setup, multiplier, increment, modulus.clone(), bits)
        })
    };
    let carried = |name, bits, multiplier, lag| {
        Generator::new(name, bits, move |mut setup| {
            with_carry(&mut setup, multiplier, lag, 1 << bits, |digit| digit)
        })
    };
    vec![
        congruential("lcg96", 32, 0xDC87_9768_60B1_1728_995D_EB95, 1, power(96)),
        congruential(
            "lcg128",
            64,
            0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645,
            1,
            power(128),
        ),
        congruential("lcg61", 32, 2_137_866_620_694_229_420, 0, power(61) - 1u8),
        congruential(
            "lcg127",
            64,
            0x5851_F42D_4C95_7F2D_1405_7B7E_F767_814F,
            0,
            power(127) - 1u8,
        ),
        carried("mwc64", 32, 4_294_957_665, 1),
        carried("mwc128", 64, 0xFFEB_B71D_94FC_DAF9, 1),
        carried("mwc256", 64, 0xFFF6_2CF2_CCC0_CDAF, 3),
        Generator::new("cmwc4096", 32, |mut setup| {
            const BASE: u128 = u32::MAX as u128;
            with_carry(&mut setup, 18_782, 4096, BASE, |digit| BASE - 1 - digit)
        }),
        Generator::new("mrg32k3a", 32, combined_recursive),
        Generator::new("wichmann-hill", 32, wichmann_hill),
        lagged("lfib607-top", 273, 607, u64::wrapping_add),
        lagged("lfib19937", 9842, 19_937, u64::wrapping_add),
        lagged("lfib110503", 53_719, 110_503, u64::wrapping_sub),
        ranlux("ranlux48", 48, [5, 12], 11, 389),
        ranlux("ranlux24", 24, [10, 24], 23, 223),
        Generator::new("counter32", 32, mixed_counter),
        faulty("zeros", 2000, |_, _| 0),
        faulty("duplicates", 500, |past, chosen| past[chosen % past.len()]),
    ]
}

/// The first `bits` binary places of x/`modulus`, for x ↦ ax + c.
fn fractions(
    setup: &mut Setup,
    multiplier: u128,
    increment: u8,
    modulus: BigUint,
    bits: usize,
) -> impl FnMut() -> u64 + use<> {
    let mut state = BigUint::from(setup.u64() | 1) % &modulus;
    move || {
        state = (&state * multiplier + increment) % &modulus;
        let places = (&state << bits) / &modulus;
        places.to_u64().expect("a word has at most 64 bits")
    }
}

/// x(n) is `finish` of the last digit of a·x(n − `lag`) + carry, and the other digit is the next carry.
fn with_carry<F: Fn(u128) -> u128>(
    setup: &mut Setup,
    multiplier: u128,
    lag: usize,
    base: u128,
    finish: F,
) -> impl FnMut() -> u64 + use<F> {
    let mut past: Vec<u128> = (0..lag).map(|_| u128::from(setup.u64()) % base).collect();
    let mut carry = 1;
    let mut oldest = 0;
    move || {
        let product = multiplier * past[oldest] + carry;
        let word = finish(product % base);
        carry = product / base;
        past[oldest] = word;
        oldest = (oldest + 1) % lag;
        word as u64
    }
}

/// L'Ecuyer's MRG32k3a.
fn combined_recursive(mut setup: Setup) -> impl FnMut() -> u64 {
    const MODULI: [i128; 2] = [(1 << 32) - 209, (1 << 32) - 22_853];
    /// Of the oldest word first.
    const FACTORS: [[i128; 3]; 2] = [[-810_728, 1_403_580, 0], [-1_370_589, 0, 527_612]];
    let mut states = MODULI.map(|modulus| [(); 3].map(|()| i128::from(setup.u32()) % modulus));
    move || {
        for ((state, factors), modulus) in states.iter_mut().zip(FACTORS).zip(MODULI) {
            let sum: i128 = state
                .iter()
                .zip(factors)
                .map(|(x, factor)| x * factor)
                .sum();
            *state = [state[1], state[2], sum.rem_euclid(modulus)];
        }
        let difference = (states[0][2] - states[1][2]).rem_euclid(MODULI[0]);
        ((difference << 32) / MODULI[0]) as u64
    }
}

/// The sum of four fractions, as in its version of 2006.
fn wichmann_hill(mut setup: Setup) -> impl FnMut() -> u64 {
    const PARTS: [(u128, u32); 4] = [
        (11_600, 2_147_483_579),
        (47_003, 2_147_483_543),
        (23_000, 2_147_483_423),
        (33_000, 2_147_483_123),
    ];
    let mut parts = PARTS.map(|(a, modulus)| fractions(&mut setup, a, 0, modulus.into(), 64));
    move || {
        parts
            .iter_mut()
            .map(|next| next())
            .fold(0, u64::wrapping_add)
            >> 32
    }
}

/// The top half of x(n) = `combine`(x(n − `long`), x(n − `short`)).
fn lagged(
    name: &'static str,
    short: usize,
    long: usize,
    combine: fn(u64, u64) -> u64,
) -> Generator {
    Generator::new(name, 32, move |mut setup| {
        let mut words: Vec<u64> = (0..long).map(|_| setup.u64()).collect();
        move || {
            let n = words.len();
            words.push(combine(words[n - long], words[n - short]));
            words[n] >> 32
        }
    })
}

/// Subtract with borrow, of which the first `kept` words of each `block` are given out.
fn ranlux(
    name: &'static str,
    bits: usize,
    [short, long]: [usize; 2],
    kept: usize,
    block: usize,
) -> Generator {
    Generator::new(name, bits, move |mut setup| {
        let modulus = 1 << bits;
        let mut past: Vec<u64> = (0..long).map(|_| setup.u64() % modulus).collect();
        let mut borrow = 0;
        let mut words = (0..).filter_map(move |n: usize| {
            let minuend = past[(n + long - short) % long];
            let subtrahend = past[n % long] + borrow;
            borrow = u64::from(minuend < subtrahend);
            past[n % long] = minuend + borrow * modulus - subtrahend;
            (n % block < kept).then_some(past[n % long])
        });
        move || words.next().expect("it never ends")
    })
}

/// A permutation of a counter, so that no word comes twice.
fn mixed_counter(mut setup: Setup) -> impl FnMut() -> u64 {
    let mut counter = setup.u32();
    move || {
        counter = counter.wrapping_add(0x9E37_79B9);
        let mut mixed = counter;
        for (shift, factor) in [(16, 0x85EB_CA6B), (13, 0xC2B2_AE35)] {
            mixed = (mixed ^ mixed >> shift).wrapping_mul(factor);
        }
        (mixed ^ mixed >> 16).into()
    }
}

/// Good words, of which one in so many is `replace` of the earlier ones and a random number.
fn faulty(name: &'static str, one_in: u32, replace: fn(&[u32], usize) -> u32) -> Generator {
    Generator::new(name, 32, move |mut setup| {
        let mut past = vec![setup.u32()];
        move || {
            let word = match setup.u32() % one_in {
                0 => replace(&past, setup.u32() as usize),
                _ => setup.u32(),
            };
            past.push(word);
            word.into()
        }
    })
}
