//! The first 10⁶ bits of e, π, √2 and √3, as in NIST's sample files.

use std::sync::LazyLock;

use num_bigint::BigInt;
use prs_nist::Sequence;

const BITS: usize = 1_000_064;

pub(crate) static E: LazyLock<Sequence> = LazyLock::new(|| {
    let [_, denominator, sum] = split(1, 70_000, &|k| [1.into(), k.into(), 1.into()]);
    leading_bits(((sum + &denominator) << BITS) / denominator)
});

/// By the Chudnovskys' series.
pub(crate) static PI: LazyLock<Sequence> = LazyLock::new(|| {
    let term = |k: i128| {
        let ratio = [
            -(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
            10_939_058_860_032_000 * k.pow(3),
        ];
        [ratio[0], ratio[1], 545_140_134 * k + 13_591_409].map(BigInt::from)
    };
    let [_, denominator, sum] = split(1, 21_300, &term);
    leading_bits(
        426_880 * scaled_root(10_005, BITS) * &denominator / (13_591_409 * denominator + sum),
    )
});

pub(crate) fn square_root(number: u32) -> Sequence {
    leading_bits(scaled_root(number, BITS))
}

/// Binary splitting of Σ weight(k)·Π ratio(j), for terms [numerator, denominator, weight].
fn split(first: i128, end: i128, term: &dyn Fn(i128) -> [BigInt; 3]) -> [BigInt; 3] {
    if end == first + 1 {
        let [numerator, denominator, weight] = term(first);
        return [numerator.clone(), denominator, numerator * weight];
    }
    let middle = (first + end) / 2;
    let [p, q, t] = split(first, middle, term);
    let [next_p, next_q, next_t] = split(middle, end, term);
    [&p * next_p, q * &next_q, t * next_q + p * next_t]
}

/// About √`number`·2^`bits`, by one Newton step from half the precision.
fn scaled_root(number: u32, bits: usize) -> BigInt {
    let square = BigInt::from(number) << (2 * bits);
    if bits < 200 {
        return square.sqrt();
    }
    let known = bits / 2 + 16;
    let root = scaled_root(number, known);
    ((square >> (bits - known)) / &root + (root << (bits - known))) / 2
}

fn leading_bits(number: BigInt) -> Sequence {
    (0..number.bits())
        .rev()
        .take(1_000_000)
        .map(|place| number.bit(place))
        .collect()
}
