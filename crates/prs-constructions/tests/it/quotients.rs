//! Rational functions on a curve.

use proptest::prelude::*;
use prs_constructions::{
    Answer, Construction, Curve, CurveFunction, Error, ParseErrorKind, Point, Sequence, plain,
};
use prs_core::strategy::seeded;

use crate::prime;

fn function(text: &str) -> CurveFunction {
    text.parse().unwrap()
}

/// y² = x³ + 3x + 4 over 103 has a point of order 2 and small points that small factors pass through.
fn curve() -> Curve {
    Curve::new(prime(103), 3, 4).unwrap()
}

fn terms(text: &str, point: &Point) -> Sequence {
    Construction::elliptic(function(text), curve(), point.clone())
        .unwrap()
        .window(0, 130)
        .unwrap()
}

#[test]
fn quotients_parse_and_print_back() {
    for (text, printed) in [
        ("y/x", "y/x"),
        ("-y/x^2", "(-y)/x^2"),
        ("1/x + 1/y", "(x + y)/(xy)"),
        ("1/(2x)", "1/(2x)"),
        ("x/2*y", "(xy)/2"),
        ("(y/(x+1))^2", "y^2/(x^2 + 2x + 1)"),
        ("x/(1/y)", "xy"),
        ("y/x/x", "y/x^2"),
    ] {
        assert_eq!(function(text).to_string(), printed);
        assert_eq!(function(printed), function(text));
    }
    for (text, kind, column) in [
        ("1/2x", ParseErrorKind::AmbiguousDivisor, 4),
        ("y/(x)(x+1)", ParseErrorKind::AmbiguousDivisor, 6),
        ("y/(x - x)", ParseErrorKind::DivisionByZero, 2),
        ("y/", ParseErrorKind::MissingTerm, 3),
        ("1/x^600/x^600", ParseErrorKind::Degree, 8),
    ] {
        let error = text.parse::<CurveFunction>().unwrap_err();
        assert_eq!((error.kind, error.column), (kind, column), "{text}");
    }
}

#[test]
fn a_denominator_that_vanishes_on_the_curve_is_refused() {
    for text in ["y/103", "1/(y^2 - x^3 - 3x - 4)"] {
        let built = Construction::elliptic(function(text), curve(), Point::new(0, 2));
        assert_eq!(built, Err(Error::ZeroDenominator));
        assert_eq!(
            (
                function(text).degree(&curve()),
                function(text).is_non_square(&curve())
            ),
            (None, Answer::No)
        );
    }
}

#[test]
fn degrees_count_the_poles_that_do_not_cancel() {
    for (text, degree, at_infinity, is_square) in [
        ("y/x", 3, 1, false),
        ("1/x", 2, -2, false),
        ("(x + 1)/x", 2, 0, false),
        // The slope from (0, 2), and y over a factor of y².
        ("(y - 2)/x", 2, 1, false),
        ("y/(x + 1)", 2, 1, false),
        ("(x^2 - 1)/(x - 1)", 2, 2, false),
        ("(y + x)^3/(y + x)", 6, 6, true),
        ("(x + 5)/(x + 5)", 0, 0, true),
        ("y^2/x^2", 6, 2, true),
    ] {
        let function = function(text);
        let found = (
            function.degree(&curve()),
            function.pole_at_infinity(&curve()),
            function.is_non_square(&curve()),
        );
        assert_eq!(
            found,
            (Some(degree), Some(at_infinity), (!is_square).into()),
            "{text}"
        );
    }
}

#[test]
fn a_common_zero_takes_the_value_of_the_function() {
    // (y − 2)/x = (x² + 3)/(y + 2), which at (0, 2) is 3/4: no square modulo 103.
    assert_eq!(terms("(y - 2)/x", &Point::new(0, 2))[1].value(), -1);
    assert_eq!(
        terms("(y - 2)/x", &Point::new(0, 2)),
        terms("(x^2 + 3)/(y + 2)", &Point::new(0, 2))
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Away from common zeros the symbol of g/h is that of g·h. A common factor changes no term.
    #[test]
    fn the_terms_follow_the_definition(above in [0..4u64, 0..4, 0..4], below in [0..4u64, 0..4, 0..4], seed in 0..103u64, root in 0..103u64) {
        let text = |[constant, slope, of_y]: [u64; 3]| format!("({constant} + {slope}x + {of_y}y)");
        prop_assume!(below != [0; 3]);
        let on_curve = |&[x, y]: &[u64; 2]| (y * y) % 103 == plain::horner(&[4, 3, 0, 1], x, 103);
        let base = (0..103 * 103).map(|n| [(seed + n / 103) % 103, n % 103]).find(on_curve).unwrap();
        let point = Point::new(base[0], base[1]);
        let found = terms(&format!("{}/{}", text(above), text(below)), &point);
        let [of_above, of_below] = [above, below].map(|line| terms(&text(line), &point));
        for n in 0..found.len() {
            let at = plain::multiple(&n.into(), base, 3, 103);
            let vanishes = |[constant, slope, of_y]: [u64; 3]| at.is_some_and(|[x, y]| (constant + slope * x + of_y * y) % 103 == 0);
            match (vanishes(above), vanishes(below)) {
                (false, false) => prop_assert_eq!(found[n].value(), of_above[n].value() * of_below[n].value()),
                (true, true) => {}
                _ => prop_assert_eq!(found[n].value(), 1),
            }
        }
        let common = format!("(x - {root})(y + x + {root})");
        prop_assert_eq!(terms(&format!("{}{common}/({}{common})", text(above), text(below)), &point), found);
    }
}
