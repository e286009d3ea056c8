//! The three constructions against their plain twins and the path for large primes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use prs_constructions::prs_core::strategy::seeded;
use prs_constructions::{
    BigInt, BigUint, Construction, CpuLevel, Curve, CurveFunction, Point, Prime, Sequence, plain,
};

use crate::{polynomial, prime};

/// Tiny primes, and those beside each limit of a kind of arithmetic.
const PRIMES: &[u64] = &[
    5,
    7,
    13,
    127,
    1021,
    1031,
    10_007,
    33_554_393,
    (1 << 31) - 1,
    (1 << 31) + 11,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

fn assert_window(construction: &Construction, p: u64, start: u64, expected: &Sequence) {
    for &cpu in CpuLevel::available() {
        assert_eq!(
            &construction
                .clone()
                .cpu(cpu)
                .window(start, expected.len())
                .unwrap(),
            expected,
            "{construction} on {cpu}"
        );
    }
    let len = expected.len().min(1200);
    assert_eq!(
        plain::window_by_big_integers(construction, &prime(p), start, len),
        expected.slice(..len).unwrap()
    );
}

/// Those on both sides of each limit of the fixed widths, and two that leave their top word nearly empty.
const LARGE_PRIMES: &str = "2^64+13 2^128-159 2^128+51 2^192-237 2^255-19 2^256-189 2^256+297 \
                            2^384-317 2^384+231 2^521-1 2^576-789 2^576+243";

#[test]
fn large_primes_give_the_terms_of_the_definitions() {
    const LEN: usize = 1100;
    for text in LARGE_PRIMES.split(' ') {
        let prime: Prime = text.parse().unwrap();
        let p = prime.value();
        let f = || "x^3 - x".parse().unwrap();
        // The first window holds the three roots, and the values next to 0 and p.
        for start in [p - 40u8, BigUint::from(3u8).pow(1000) % p] {
            let value = |offset: usize| ((&start + offset).pow(3) - (&start + offset)) % p;
            let is_square = |offset| value(offset).modpow(&(p / 2u8), p) != p - 1u8;
            let is_low = |offset| {
                value(offset)
                    .modinv(p)
                    .is_some_and(|inverse| inverse <= p / 2u8)
            };
            let is_small = |offset| value(offset) <= p / 2u8;
            let cases: [(_, &dyn Fn(usize) -> bool); 3] = [
                (Construction::legendre(f(), prime.clone()), &is_square),
                (Construction::inverse(f(), prime.clone()), &is_low),
                (Construction::additive(f(), prime.clone()), &is_small),
            ];
            for (construction, is_plus) in cases {
                let construction = construction.unwrap();
                for &cpu in CpuLevel::available() {
                    let terms = construction
                        .clone()
                        .cpu(cpu)
                        .window(start.clone(), LEN)
                        .unwrap();
                    for offset in (0..70).chain(LEN - 10..LEN) {
                        assert_eq!(terms.to_bools()[offset], is_plus(offset), "{construction}");
                    }
                }
            }
        }
        let curve = Curve::new(prime.clone(), 1, -1).unwrap();
        let elliptic = Construction::elliptic("y + x".parse().unwrap(), curve, Point::new(1, 1));
        let elliptic = elliptic.unwrap();
        let expected = plain::window_by_big_integers(&elliptic, &prime, 1 << 40, LEN);
        assert_eq!(
            elliptic.window(1u64 << 40, LEN).unwrap(),
            expected,
            "{text}"
        );
    }
}

/// A prime, and residues that are often at the ends of their range.
fn with_residues() -> impl Strategy<Value = (u64, Vec<u64>, Vec<u64>)> {
    select(PRIMES).prop_flat_map(|p| {
        let residue = || prop_oneof![Just(0), Just(p - 1), 0..p, 0..p];
        (Just(p), vec(residue(), 0..9), vec(residue(), 3..7))
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn legendre_and_inverse((p, coefficients, _) in with_residues(), start in prop_oneof![0..3u64, any::<u64>()], len in 0..3000usize) {
        let f = || polynomial(&coefficients);
        for start in [start, p - 3] {
            assert_window(&Construction::legendre(f(), prime(p)).unwrap(), p, start, &plain::legendre(&coefficients, p, start, len));
            assert_window(&Construction::inverse(f(), prime(p)).unwrap(), p, start, &plain::inverse(&coefficients, p, start, len));
        }
    }

    #[test]
    fn elliptic((p, u, rest) in with_residues(), start in prop_oneof![0..3u64, any::<u64>()], len in 0..3500usize) {
        let [a, x, y] = [rest[0], rest[1], rest[2]];
        let v = &rest[3..];
        let Ok(curve) = Curve::new(prime(p), a, BigInt::from(y).pow(2) - plain::horner(&[0, a, 0, 1], x, p)) else { return Ok(()) };
        let construction = Construction::elliptic(CurveFunction::new(&polynomial(&u), &polynomial(v)), curve, Point::new(x, y)).unwrap();
        assert_window(&construction, p, start, &plain::elliptic([&u, v], [x, y], a, p, start, len));
    }
}

#[test]
fn the_least_prime() {
    let f = [1, 2, 0, 1, 1];
    assert_window(
        &Construction::legendre(polynomial(&f), prime(3)).unwrap(),
        3,
        1,
        &plain::legendre(&f, 3, 1, 2000),
    );
    assert_window(
        &Construction::inverse(polynomial(&f), prime(3)).unwrap(),
        3,
        1,
        &plain::inverse(&f, 3, 1, 2000),
    );
}

#[test]
fn chunks_and_blocks_join_on_any_number_of_threads() {
    let f: Vec<u64> = (1..=32).map(|index| index * index).collect();
    for (p, len) in [(1_000_003, 600_000), ((1 << 32) + 15, 150_000)] {
        let curve = Curve::new(prime(p), 1, -1).unwrap();
        let cases = [
            (
                Construction::legendre(polynomial(&f), prime(p)),
                plain::legendre(&f, p, 7, len),
            ),
            (
                Construction::inverse(polynomial(&f), prime(p)),
                plain::inverse(&f, p, 7, len),
            ),
            (
                Construction::elliptic(polynomial(&f).into(), curve, Point::new(1, 1)),
                plain::elliptic([&f, &[]], [1, 1], 1, p, 7, len),
            ),
        ];
        for (construction, expected) in
            cases.map(|(construction, expected)| (construction.unwrap(), expected))
        {
            for threads in [1, 3] {
                let pool = rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .unwrap();
                assert!(
                    pool.install(|| construction.window(7, len)).unwrap() == expected,
                    "{construction}"
                );
            }
            assert!(
                construction
                    .blocks(7, 1001)
                    .unwrap()
                    .zip(expected.blocks(1001).unwrap())
                    .take(9)
                    .all(|(own, block)| own == block)
            );
            assert_eq!(construction.term(7 + 12_345).unwrap(), expected[12_345]);
        }
    }
}

#[test]
fn primes_of_hundreds_of_bits_follow_the_definitions() {
    let p: Prime = "2^255 - 19".parse().unwrap();
    let modulus = p.value();
    let f = polynomial(&[0, 5, 0, 1]);
    let values = || {
        (0..4200u32)
            .step_by(41)
            .map(|offset| modulus - 41u8 + offset)
            .map(|n| (n.pow(3) + n * 5u8) % modulus)
    };
    let sampled = |construction: Construction| {
        construction
            .window(modulus - 41u8, 4200)
            .unwrap()
            .to_bools()
            .into_iter()
            .step_by(41)
    };
    let symbols = values().map(|value| value.modpow(&(modulus / 2u8), modulus) != modulus - 1u8);
    assert!(sampled(Construction::legendre(f.clone(), p.clone()).unwrap()).eq(symbols));
    let halves = values()
        .map(|value| value.bits() > 0 && value.modpow(&(modulus - 2u8), modulus) <= modulus / 2u8);
    assert!(sampled(Construction::inverse(f, p.clone()).unwrap()).eq(halves));
}
