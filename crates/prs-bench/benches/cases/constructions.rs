//! The constructions, beside their plain twins.

use prs_constructions::{
    BigInt, BigUint, Construction, Curve, CurveFunction, Error, Point, Polynomial, Prime, Recipe,
    plain,
};
use prs_core::{CpuLevel, Sequence};

use super::{Case, Group};

const P: u64 = 10_000_019;
const LEN: usize = P as usize;

/// With a linear f and a period of about 10⁷, after a Legendre sequence to compare with.
const OF_LITERATURE: [&str; 11] = [
    "legendre; polynomial = x; prime = 10000019",
    "sidelnikov; prime = 10000019",
    "two-prime; primes = 3163,3167",
    "liouville",
    "liouville; polynomial = 1000x + 1",
    "thue-morse; along = 3x + 1",
    "rudin-shapiro; along = 3x + 1",
    "discrete-log; polynomial = x; prime = 10000019",
    "additive; polynomial = 12345x; prime = 10000019",
    "hall; prime = 10000141",
    "fermat-quotient; prime = 3163",
];

pub(super) fn groups() -> Vec<Group> {
    vec![
        Group::agreeing("constructions/Legendre", || {
            against_plain(legendre(P), || plain::legendre(&dense(), P, 1, LEN))
        }),
        Group::agreeing("constructions/inverse", || {
            against_plain(inverse(), || plain::inverse(&dense(), P, 1, LEN))
        }),
        Group::agreeing("constructions/elliptic", || {
            against_plain(elliptic(), || {
                plain::elliptic([&dense(), &[1]], [1, 1], 1, P, 1, LEN)
            })
        }),
        Group::agreeing("threads/elliptic", || {
            [1, 2]
                .map(|threads| {
                    case(format!("{threads} threads"), elliptic(), LEN).on_threads(threads)
                })
                .into()
        }),
        Group::differing("literature/10^7 terms", || {
            let of_recipe = |text: &str| {
                let construction = text.parse().and_then(|recipe: Recipe| recipe.build());
                case(text, Ok(construction.expect("the recipe is valid")), LEN)
            };
            OF_LITERATURE.map(of_recipe).into()
        }),
        Group::differing("primes/Legendre", || {
            by_size("legendre; polynomial = x^3+x+1")
        }),
        Group::differing("primes/inverse", || {
            by_size("inverse; polynomial = x^3+x+1")
        }),
        Group::differing("primes/elliptic", || {
            by_size("elliptic; function = y; curve = 1,-1; point = 1,1")
        }),
    ]
}

/// 10⁵ terms from a start that is as large as the prime.
fn by_size(recipe: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for prime in [
        "2^31-1", "2^61-1", "2^127-1", "2^255-19", "2^521-1", "2^607-1",
    ] {
        let recipe = format!("{recipe}; prime = {prime}").parse();
        let construction = recipe.and_then(|recipe: Recipe| recipe.build());
        let construction = construction.expect("the recipe is valid");
        let modulus = construction.prime().expect("it has one").value().clone();
        let start = BigUint::from(3u8).pow(1000) % modulus;
        for &cpu in CpuLevel::available() {
            let construction = construction.clone().cpu(cpu);
            let start = start.clone();
            cases.push(Case::new(format!("{prime}, {cpu}"), move || {
                let terms = construction.window(start.clone(), 100_000);
                checksum(&terms.expect("the window is valid"))
            }));
        }
    }
    cases
}

/// Degree 31, with no coefficient zero.
fn dense() -> Vec<u64> {
    (1..=32).map(|index: u64| index.pow(11) % P).collect()
}

fn legendre(p: impl Into<BigInt>) -> Result<Construction, Error> {
    Construction::legendre(Polynomial::new(dense())?, Prime::new(p)?)
}

fn inverse() -> Result<Construction, Error> {
    Construction::inverse(Polynomial::new(dense())?, Prime::new(P)?)
}

fn elliptic() -> Result<Construction, Error> {
    let function = CurveFunction::new(&Polynomial::new(dense())?, &Polynomial::new([1])?);
    Construction::elliptic(
        function,
        Curve::new(Prime::new(P)?, 1, -1)?,
        Point::new(1, 1),
    )
}

fn checksum(sequence: &Sequence) -> u64 {
    sequence
        .as_words()
        .iter()
        .fold(0, |sum, word| sum.rotate_left(1) ^ word)
}

fn case(name: impl ToString, construction: Result<Construction, Error>, len: usize) -> Case {
    let construction = construction.expect("the parameters are valid");
    Case::new(name, move || {
        checksum(&construction.window(1, len).expect("the window is valid"))
    })
}

fn against_plain(construction: Result<Construction, Error>, plain: fn() -> Sequence) -> Vec<Case> {
    let levels = CpuLevel::available()
        .iter()
        .map(|&cpu| case(cpu, construction.clone().map(|fast| fast.cpu(cpu)), LEN));
    [Case::new("plain", move || checksum(&plain()))]
        .into_iter()
        .chain(levels)
        .collect()
}
