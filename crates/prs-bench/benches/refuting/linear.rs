//! Generators that are linear over F₂, or nearly, each from its published recurrence.

use crate::generator::{Generator, Setup, recurrence};

pub(crate) fn all() -> Vec<Generator> {
    vec![
        noisy_trinomial("lfsr89", 0.0),
        noisy_trinomial("lfsr89-n5", 0.05),
        noisy_trinomial("lfsr89-n20", 0.2),
        Generator::new("lfsr521", 1, dense),
        Generator::new("geffe", 1, geffe),
        Generator::new("r250", 32, |mut setup| trinomial(&mut setup, 250, 147)),
        Generator::new("mt19937", 32, mersenne_twister),
        Generator::new("well512", 32, well),
        Generator::new("xorshift32", 32, |mut setup| {
            recurrence(&mut setup, |past| left(right(left(past.ago(1), 13), 17), 5))
        }),
        Generator::new("xorshift64", 64, |setup| {
            iterated(setup, |x| left(right(left(x, 13), 7), 17))
        }),
        Generator::new("xorshift128", 32, |mut setup| {
            recurrence(&mut setup, |past| {
                right(past.ago(1), 19) ^ right(left(past.ago(4), 11), 8)
            })
        }),
        Generator::new("xorwow", 32, xorwow),
        Generator::new("xorshift64star", 64, |setup| {
            let mut next = iterated(setup, |x| right(left(right(x, 12), 25), 27));
            move || next().wrapping_mul(0x2545_F491_4F6C_DD1D)
        }),
        with_sum("xorshift128plus", |[older, newer]| {
            [newer, right(left(older, 23), 18) ^ right(newer, 5)]
        }),
        with_sum("xoroshiro128plus", |[first, second]| {
            let both = first ^ second;
            [first.rotate_left(24) ^ left(both, 16), both.rotate_left(37)]
        }),
        with_sum("xoshiro256plus", |[a, b, c, d]| {
            [
                a ^ b ^ d,
                a ^ b ^ c,
                a ^ c ^ b << 17,
                (b ^ d).rotate_left(45),
            ]
        }),
        tausworthe("taus88", &[(31, 13, 12), (29, 2, 4), (28, 3, 17)]),
        tausworthe(
            "lfsr113",
            &[(31, 6, 18), (29, 2, 2), (28, 13, 7), (25, 3, 13)],
        ),
    ]
}

/// The two operations of an xorshift.
fn left<T: Copy + std::ops::Shl<u32, Output = T> + std::ops::BitXor<Output = T>>(
    x: T,
    places: u32,
) -> T {
    x ^ x << places
}

fn right<T: Copy + std::ops::Shr<u32, Output = T> + std::ops::BitXor<Output = T>>(
    x: T,
    places: u32,
) -> T {
    x ^ x >> places
}

/// x^`degree` + x^`tap` + 1 in each bit of a word.
fn trinomial(setup: &mut Setup, degree: usize, tap: usize) -> impl FnMut() -> u64 + use<> {
    recurrence(setup, move |past| past.ago(degree) ^ past.ago(degree - tap))
}

fn noisy_trinomial(name: &'static str, noise: f64) -> Generator {
    Generator::new(name, 1, move |mut setup| {
        let mut next = trinomial(&mut setup, 89, 38);
        move || next() ^ setup.coin(noise)
    })
}

/// Degree 521, with random taps.
fn dense(mut setup: Setup) -> impl FnMut() -> u64 {
    const DEGREE: usize = 521;
    let mut lags: Vec<usize> = (1..DEGREE).filter(|_| setup.coin(0.5) == 1).collect();
    lags.push(DEGREE);
    recurrence(&mut setup, move |past| {
        lags.iter().fold(0, |sum, &lag| sum ^ past.ago(lag))
    })
}

/// One register chooses between two others.
fn geffe(mut setup: Setup) -> impl FnMut() -> u64 {
    let mut registers =
        [(41, 3), (47, 5), (49, 9)].map(|(degree, tap)| trinomial(&mut setup, degree, tap));
    move || {
        let [choice, first, second] = registers.each_mut().map(|next| next());
        choice & first | !choice & second
    }
}

fn mersenne_twister(mut setup: Setup) -> impl FnMut() -> u64 {
    const TOP_BIT: u32 = 1 << 31;
    let mut next = recurrence(&mut setup, |past| {
        let joined = past.ago(624) & TOP_BIT | past.ago(623) & !TOP_BIT;
        past.ago(227) ^ joined >> 1 ^ ((joined & 1) * 0x9908_B0DF)
    });
    move || {
        let mut tempered = right(next() as u32, 11);
        tempered ^= tempered << 7 & 0x9D2C_5680;
        tempered ^= tempered << 15 & 0xEFC6_0000;
        right(tempered, 18).into()
    }
}

/// WELL512a.
fn well(mut setup: Setup) -> impl FnMut() -> u64 {
    let mut state: [u32; 16] = std::array::from_fn(|_| setup.u32());
    move || {
        let first = left(state[0], 16) ^ left(state[13], 15);
        let second = right(state[9], 11);
        let both = first ^ second;
        let newest =
            left(state[15], 2) ^ left(first, 18) ^ second << 28 ^ both ^ (both << 5 & 0xDA44_2D24);
        state.rotate_right(1);
        state[1] = both;
        state[0] = newest;
        newest.into()
    }
}

fn xorwow(mut setup: Setup) -> impl FnMut() -> u64 {
    let mut counter = setup.u32();
    let mut next = recurrence(&mut setup, |past| {
        left(past.ago(1), 4) ^ left(right(past.ago(5), 2), 1)
    });
    move || {
        counter = counter.wrapping_add(362_437);
        next() + u64::from(counter)
    }
}

fn iterated(mut setup: Setup, step: fn(u64) -> u64) -> impl FnMut() -> u64 {
    let mut state = setup.u64();
    move || {
        state = step(state);
        state
    }
}

/// The sum of the first and the last word of a linear state.
fn with_sum<const WORDS: usize>(
    name: &'static str,
    step: fn([u64; WORDS]) -> [u64; WORDS],
) -> Generator {
    Generator::new(name, 64, move |mut setup| {
        let mut state = std::array::from_fn(|_| setup.u64());
        move || {
            state = step(state);
            state[0].wrapping_add(state[WORDS - 1])
        }
    })
}

/// L'Ecuyer's sums of registers, each with its degree, its tap, and the bits by which it moves on.
fn tausworthe(name: &'static str, registers: &'static [(u32, u32, u32)]) -> Generator {
    Generator::new(name, 32, move |mut setup| {
        let mut states: Vec<u32> = registers.iter().map(|_| setup.u32()).collect();
        move || {
            for (state, &(degree, tap, advance)) in states.iter_mut().zip(registers) {
                let unused = u32::BITS - degree;
                let fresh = left(*state, tap) >> (degree - advance);
                *state = (*state >> unused << unused << advance) ^ fresh;
            }
            states.iter().fold(0, |sum, state| sum ^ state).into()
        }
    })
}
