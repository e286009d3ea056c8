//! Values from an independent brute-force computation.

use prs_constructions::{Answer, Construction, Definition, PaperFamily, Polynomial};
use prs_measures::{correlation, linear_complexity, normality, symmetry, well_distribution};

use crate::prime;

#[test]
fn the_first_member_of_each_family() {
    let cases = [
        (
            PaperFamily::Legendre,
            0,
            100_003,
            "+--+---++-++++-+",
            [379, 1412, 50_002],
            "2237/8",
        ),
        (
            PaperFamily::Inverse,
            0,
            100_002,
            "-+++-+----+---++",
            [337, 1299, 49_999],
            "1609/8",
        ),
        (
            PaperFamily::Elliptic,
            1,
            100_523,
            "--+--+--+---++--",
            [684, 1413, 50_261],
            "1099/4",
        ),
    ];
    for (family, start, len, first_terms, measures, normality_3) in cases {
        let sequence = family.members()[0].window(start, len).unwrap();
        assert_eq!(sequence.slice(..16).unwrap().to_string(), first_terms);
        let w = well_distribution(&sequence).unwrap().value;
        let c2 = correlation(&sequence, 2).unwrap().value;
        assert_eq!(
            [w, c2, linear_complexity(&sequence).unwrap().value],
            measures
        );
        assert_eq!(
            normality(&sequence, 3).unwrap().value.to_string(),
            normality_3
        );
    }
}

#[test]
fn the_classical_sequences() {
    for (construction, expected) in [
        (Construction::thue_morse(), [5103, 49_152]),
        (Construction::rudin_shapiro(), [512, 32_768]),
    ] {
        let sequence = construction
            .window(construction.first_index(), 100_000)
            .unwrap();
        assert_eq!(
            [
                well_distribution(&sequence).unwrap().value,
                correlation(&sequence, 2).unwrap().value
            ],
            expected
        );
    }
}

#[test]
fn symmetry_exposes_a_full_inverse_sequence() {
    let found = symmetry(&PaperFamily::Inverse.members()[0].sequence().unwrap()).unwrap();
    assert!(found.value >= 100_000, "{found:?}");
}

#[test]
fn the_families_meet_their_hypotheses() {
    for member in [
        PaperFamily::Legendre,
        PaperFamily::Inverse,
        PaperFamily::Elliptic,
    ]
    .map(PaperFamily::members)
    .concat()
    {
        let (answer, degree, expected) = match member.definition() {
            Definition::Legendre { polynomial, prime } => (
                polynomial
                    .is_squarefree(prime)
                    .and(prime.has_primitive_root_two()),
                polynomial.degree(prime),
                31,
            ),
            Definition::Inverse { polynomial, prime } => (
                polynomial
                    .is_squarefree(prime)
                    .and(polynomial.has_zero_as_only_root(prime)),
                polynomial.degree(prime),
                31,
            ),
            Definition::Elliptic {
                function,
                curve,
                point,
            } => {
                let order = curve.prime_order().unwrap();
                assert_eq!(order, prime(100_523));
                (
                    function
                        .is_non_square(curve)
                        .and(curve.is_generator_of_prime_order(point))
                        .and(order.has_primitive_root_two()),
                    function.degree(curve),
                    62,
                )
            }
            other => panic!("{other:?}"),
        };
        assert_eq!((answer, degree), (Answer::Yes, Some(expected)), "{member}");
    }
}

/// SplitMix64 from 0 begins 0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4.
#[test]
fn a_seed_draws_the_same_in_every_release() {
    let drawn = Polynomial::draw_squarefree(&prime(100_003), 1, 0).unwrap();
    assert_eq!(
        drawn,
        Polynomial::new([0xE220_A839_7B1D_CDAF_6E78_9E6A_A1B9_65F4_u128 % 100_003, 1]).unwrap()
    );
}
