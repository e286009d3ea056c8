//! Polynomials and functions as text.

use proptest::prelude::*;
use prs_constructions::ParseErrorKind::{self, *};
use prs_constructions::prs_core::strategy::seeded;
use prs_constructions::{BigInt, CurveFunction, Polynomial, parse_integer};

#[test]
fn text_as_people_type_it() {
    let cases = [
        ("x^31+1", "x^31 + 1"),
        ("x*(x^2+1)*(x^2+4)", "x^5 + 5x^3 + 4x"),
        (" 3x^2 - 7\n", "3x^2 - 7"),
        ("-X**2 + -3", "-x^2 - 3"),
        ("x³¹ − 2·x^{10} - -x^(2)", "x^31 - 2x^10 + x^2"),
        ("(x+1)[x-1]x", "x^3 - x"),
        ("+2^70x - x + x", "1180591620717411303424x"),
        ("x - x", "0"),
        ("0^0 + 1^99999999999999999999999", "2"),
    ];
    for (text, expected) in cases {
        assert_eq!(text.parse::<Polynomial>().unwrap().to_string(), expected);
    }
    assert_eq!(
        "1 + y + x^31 + 2yx + x"
            .parse::<CurveFunction>()
            .unwrap()
            .to_string(),
        "x^31 + 2xy + x + y + 1"
    );
    assert_eq!(
        "(x+1)^1000".parse::<Polynomial>().unwrap().coefficients()[998],
        499_500.into()
    );
}

#[test]
fn errors_point_at_the_place() {
    let deep = "(".repeat(100_000);
    let long = "9".repeat(1_000_000);
    let cases: [(&str, ParseErrorKind, usize); 19] = [
        ("", MissingTerm, 1),
        ("x^2 +", MissingTerm, 6),
        ("x++1", MissingTerm, 3),
        ("x*/2", Character('/'), 3),
        ("x² + y", Character('y'), 6),
        ("1.5x", Character('.'), 2),
        ("x2", MissingOperator, 2),
        ("x^-1", Exponent, 3),
        ("x^", Exponent, 3),
        ("x^2^3", RepeatedPower, 4),
        ("1 + (x]", Bracket, 5),
        ("x + 1)", Bracket, 6),
        ("x^99999999999", Degree, 3),
        ("x^1001", Degree, 3),
        ("x^600 * x^401", Degree, 7),
        ("9^99999999999", NumberSize, 3),
        (&long, NumberSize, 1),
        (&deep, Nesting, 65),
        ("(2^60 x + 3^37)^1000", Expansion, 17),
    ];
    for (text, kind, column) in cases {
        assert_eq!(
            text.parse::<Polynomial>()
                .map_err(|error| (error.kind, error.column)),
            Err((kind, column)),
            "{text:.20}"
        );
    }
    assert_eq!(
        parse_integer("2x").unwrap_err().to_string(),
        "unexpected character 'x' at column 2"
    );
}

#[test]
fn pasted_numbers_and_polynomials_mean_what_they_print() {
    for (pasted, plain) in [
        ("0x10001", "65537"),
        ("-0XfF + 0x1e3", "228"),
        ("0xFFFFFFFF 00000001\n 0000_0000", "2^96 - 2^64 + 2^32"),
        ("(2^61+1)/3", "768614336404564651"),
        (r"$2^{5} \cdot 3 \times \frac{9}{3} \div 2$", "144"),
        (r"x \left(x^{2} + 5\right)", "x^3 + 5x"),
        (r"\Bigl[x\,\bigl\{x + 6/2\bigr\}\Bigr]", "x^2 + 3x"),
        ("x^2 + 0x + 0x2x", "x^2 + 2x"),
    ] {
        assert_eq!(
            pasted.parse(),
            Ok(plain.parse::<Polynomial>().unwrap()),
            "{pasted}"
        );
    }
    assert_eq!(r"\frac{y}{x+1}".parse(), "y/(x+1)".parse::<CurveFunction>());
    for (text, kind, column) in [
        ("(2^61+1)/7", Remainder, 9),
        ("7/2*2", Remainder, 2),
        ("1/(2-2)", DivisionByZero, 2),
        ("FFFFFFFF 00000001", BareHex, 1),
        ("0x10 5", MissingOperator, 6),
        (r"\sqrt{4}", Character('\\'), 1),
    ] {
        let found = parse_integer(text).map_err(|error| (error.kind, error.column));
        assert_eq!(found, Err((kind, column)), "{text}");
    }
}

/// An expression with its value at x = 3.
fn expression() -> impl Strategy<Value = (String, BigInt)> {
    let leaf = prop_oneof![
        Just(("x".to_owned(), 3.into())),
        (0..50u8).prop_map(|number| (number.to_string(), BigInt::from(number)))
    ];
    leaf.prop_recursive(4, 20, 2, |inner| {
        (inner.clone(), inner, 0..5).prop_map(
            |((left, a), (right, b), operation)| match operation {
                0 => (format!("{left} + {right}"), a + b),
                1 => (format!("{left}-({right})"), a - b),
                2 => (format!("({left})({right})"), a * b),
                3 => (format!("-({left}) * ({right})"), -a * b),
                _ => (format!("({left})^3"), a.pow(3)),
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn expressions_keep_their_value_and_print_back((text, value) in expression()) {
        let f: Polynomial = text.parse().unwrap();
        prop_assert_eq!(f.coefficients().iter().rev().fold(BigInt::ZERO, |sum, coefficient| sum * 3 + coefficient), value);
        prop_assert_eq!(f.to_string().parse(), Ok(f));
    }

    #[test]
    fn any_text_parses_or_names_a_place_in_it(text in prop_oneof![r"[-+*/^xy(){}0-3²a\\ ]{0,14}", ".{0,12}"]) {
        for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
            match text[..end].parse::<CurveFunction>() {
                Ok(f) => prop_assert_eq!(f.to_string().parse(), Ok(f)),
                Err(error) => prop_assert!((1..=text[..end].chars().count() + 1).contains(&error.column)),
            }
        }
    }
}
