//! Thue–Morse, Rudin–Shapiro, periodic sequences and shift registers.

use proptest::prelude::*;
use prs_constructions::prs_core::strategy::{seeded, uniform};
use prs_constructions::{BigUint, Construction, Error, Polynomial, Sequence, plain};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn thue_morse_and_rudin_shapiro(high in any::<u64>(), shift in prop_oneof![Just(0), 38..42u32, 0..64u32], back in 0..300u128, len in 0..400u128) {
        let start = (u128::from(high) << shift).saturating_sub(back);
        let twins = [
            (Construction::thue_morse(), plain::thue_morse as fn(&BigUint) -> bool),
            (Construction::rudin_shapiro(), plain::rudin_shapiro),
        ];
        for (construction, term) in twins {
            let expected: Sequence = (start..start + len).map(|n| term(&n.into())).collect();
            prop_assert_eq!(construction.window(start, len as usize).unwrap(), expected);
        }
    }

    #[test]
    fn periodic(pattern in uniform(1..150), start in 0..500usize, len in 0..400usize) {
        let expected: Sequence = pattern.iter().cycle().skip(start).take(len).collect();
        prop_assert_eq!(Construction::periodic(&pattern).unwrap().window(start, len).unwrap(), expected);
    }

    #[test]
    fn lfsr((taps, state) in (1..70usize).prop_flat_map(|degree| (uniform(degree), uniform(degree))), start in 0..500usize, len in 0..6000usize) {
        let taps = taps.to_bools();
        let mut bits = state.to_bools();
        for n in 0..start + len {
            bits.push(taps.iter().zip(&bits[n..]).fold(false, |sum, (tap, bit)| sum ^ (tap & bit)));
        }
        let polynomial = Polynomial::new(taps.iter().map(|&tap| u8::from(tap)).chain([1])).unwrap();
        prop_assert_eq!(Construction::lfsr(polynomial, &state).unwrap().window(start, len).unwrap().to_bools(), &bits[start..start + len]);
    }
}

#[test]
fn a_primitive_trinomial_has_its_full_period() {
    let state: Sequence = (0..89).map(|index| index % 7 == 0).collect();
    let register = Construction::lfsr("x^89 + x^38 + 1".parse().unwrap(), &state).unwrap();
    assert_eq!(register.window((1u128 << 89) - 1, 89).unwrap(), state);
}

#[test]
fn bad_requests_are_errors() {
    let (state, endless): (Sequence, Construction) =
        ("101".parse().unwrap(), Construction::thue_morse());
    assert_eq!(
        Construction::periodic(&Sequence::new()),
        Err(Error::EmptyPattern)
    );
    assert_eq!(
        Construction::lfsr("2x^3 + 1".parse().unwrap(), &state),
        Err(Error::Degree(0))
    );
    assert_eq!(
        Construction::lfsr("x^4 + 1".parse().unwrap(), &state),
        Err(Error::StateLength {
            degree: 4,
            found: 3
        })
    );
    assert_eq!(
        (endless.sequence(), endless.window(-1, 5)),
        (Err(Error::Endless), Err(Error::NegativeIndex))
    );
    assert!(matches!(
        endless.window(0, usize::MAX),
        Err(Error::TooLong(_))
    ));
    assert!(matches!(
        endless.window(BigUint::from(1u8) << 4096, 1),
        Err(Error::TooManyBits { .. })
    ));
    let legendre =
        |prime: &str| Construction::legendre("x".parse().unwrap(), prime.parse().unwrap());
    assert_eq!(legendre("2"), Err(Error::SmallPrime { least: 3 }));
    assert!(matches!(
        legendre("2^127 - 1").unwrap().sequence(),
        Err(Error::TooLong(_))
    ));
}

#[test]
fn a_cancelled_window_is_an_error_and_never_a_part() {
    let cancel = prs_constructions::prs_core::Cancel::new();
    let prime = "2^1279-1".parse().unwrap();
    let construction = Construction::inverse("x^3+x".parse().unwrap(), prime).unwrap();
    assert_eq!(
        construction.cancellable_window(5, 99, &cancel),
        construction.window(5, 99)
    );
    cancel.cancel();
    assert_eq!(
        construction.cancellable_window(5, 1 << 28, &cancel),
        Err(Error::Cancelled)
    );
}
