//! Primality, primitive roots, and the search for primes.

use prs_constructions::{Answer, BigInt, Doubt, Error, Prime, parse_integer, primality};

use crate::{prime, small_primes};

#[test]
fn small_numbers_against_trial_division_and_powers() {
    assert!(
        (-5..70_000)
            .filter(|&number| primality(number) == Answer::Yes)
            .eq(small_primes(0..70_000).map(|p| p as i32))
    );
    for p in small_primes(0..2000) {
        let order = std::iter::successors(Some(2 % p), |power| Some(power * 2 % p))
            .take(p as usize)
            .position(|power| power == 1);
        assert_eq!(
            prime(p).has_primitive_root_two(),
            (order == Some(p as usize - 2)).into(),
            "{p}"
        );
    }
    let firsts =
        [0, 4, 6, 14, 30, 100_000].map(|least| Prime::next_with_primitive_root_two(least).unwrap());
    assert_eq!(firsts, [3, 5, 11, 19, 37, 100_003].map(prime));
}

#[test]
fn strong_pseudoprimes_are_composite() {
    for text in [
        "3215031751",
        "3825123056546413051",
        "318665857834031151167461",
        "3317044064679887385961981",
        "2^67 - 1",
        "2^128 + 1",
        "(2^89 - 1)^2",
    ] {
        assert_eq!(
            primality(parse_integer(text).unwrap()),
            Answer::No,
            "{text}"
        );
    }
}

#[test]
fn large_primes_are_proven_where_their_predecessor_factors() {
    for text in ["2^64 + 13", "2^89 - 1", "2^127 - 1", "3*2^189 + 1"] {
        assert_eq!(
            primality(parse_integer(text).unwrap()),
            Answer::Yes,
            "{text}"
        );
    }
    let safe: Prime = "170141183460469231731687303715884116147".parse().unwrap();
    assert_eq!(
        (safe.is_proven(), safe.has_primitive_root_two()),
        (Answer::Yes, Answer::Yes)
    );
    assert_eq!(
        "2^127 - 1"
            .parse::<Prime>()
            .unwrap()
            .has_primitive_root_two(),
        Answer::No
    );
    let next = Prime::next_with_primitive_root_two(1u128 << 70).unwrap();
    assert!(next.value().bits() == 71 && next.has_primitive_root_two() == Answer::Yes);
}

#[test]
fn supplied_factors_settle_what_the_search_cannot() {
    let factors = [(1i128 << 89) - 1, (1 << 107) - 1].map(BigInt::from);
    let candidates = (1..).map(|multiple| 4 * (2 * multiple + 1) * &factors[0] * &factors[1] + 1);
    let mut primes = candidates.filter_map(|candidate: BigInt| Prime::new(candidate).ok());
    let p = primes
        .find(|p| p.with_factors(factors.clone()).has_primitive_root_two() == Answer::Yes)
        .unwrap();
    let misled = p.with_factors([0, 1, 12_345]);
    assert_eq!(
        misled.has_primitive_root_two(),
        Answer::Unknown(Doubt::NotFactored)
    );
    assert_eq!(misled.is_proven(), Answer::Unknown(Doubt::ProbablePrime));
    assert_eq!(
        p.with_factors([factors[0].clone()]).is_proven(),
        Answer::Yes
    );
}

#[test]
fn errors_name_the_cause() {
    assert_eq!(
        Prime::new(100_001).unwrap_err().to_string(),
        "100001 is not prime: it is composite, divisible by 11"
    );
    assert_eq!(Prime::new(-7).unwrap_err().to_string(), "-7 is not prime");
    assert_eq!(
        "2^2203 - 1".parse::<Prime>(),
        Err(Error::TooManyBits {
            bits: 2203,
            limit: 2048
        })
    );
}

#[test]
fn answers_combine() {
    let probable = Answer::Unknown(Doubt::ProbablePrime);
    let open = Answer::Unknown(Doubt::NotFactored);
    let rising = [Answer::No, open, probable, Answer::Yes];
    for (left, right) in (0..4).flat_map(|left| (0..4).map(move |right| (left, right))) {
        assert_eq!(
            (
                rising[left].and(rising[right]),
                rising[left].or(rising[right])
            ),
            (rising[left.min(right)], rising[left.max(right)])
        );
    }
}
