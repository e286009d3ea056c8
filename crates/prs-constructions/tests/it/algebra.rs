//! Questions about polynomials and functions, against exhaustive searches.

use std::collections::HashSet;

use prs_constructions::{Answer, Curve, CurveFunction, Doubt, Error, Polynomial, Prime, plain};

use crate::{all_lists, polynomial, prime};

/// The coefficients modulo `p` of an expression, padded to `len`.
fn expanded(text: &str, p: u64, len: usize) -> Vec<u64> {
    let coefficients = text.parse::<Polynomial>().unwrap().coefficients().to_vec();
    (0..len)
        .map(|power| {
            coefficients
                .get(power)
                .map_or(0, |coefficient| (coefficient % p).try_into().unwrap())
        })
        .collect()
}

#[test]
fn all_polynomials_up_to_degree_four() {
    for p in [2, 3, 5] {
        let mut with_square_factor = HashSet::new();
        for (repeated, other) in [(1, 3), (2, 1)] {
            for (factor, cofactor) in all_lists(p, repeated).flat_map(|factor| {
                all_lists(p, other).map(move |cofactor| (factor.clone(), cofactor))
            }) {
                with_square_factor.insert(expanded(
                    &format!(
                        "(x^{repeated} + {})^2 ({})",
                        polynomial(&factor),
                        polynomial(&cofactor)
                    ),
                    p,
                    5,
                ));
            }
        }
        for list in all_lists(p, 5) {
            let f = polynomial(&list);
            let degree = list.iter().rposition(|&coefficient| coefficient != 0);
            let roots: Vec<u64> = (0..p)
                .filter(|&x| plain::horner(&list, x, p) == 0)
                .collect();
            assert_eq!(f.degree(&prime(p)), degree);
            assert_eq!(
                f.is_squarefree(&prime(p)),
                (!with_square_factor.contains(&list)).into(),
                "{f} mod {p}"
            );
            assert_eq!(
                f.has_distinct_linear_factors(&prime(p)),
                (degree == Some(roots.len())).into(),
                "{f} mod {p}"
            );
            assert_eq!(
                f.has_zero_as_only_root(&prime(p)),
                (roots == [0]).into(),
                "{f} mod {p}"
            );
        }
    }
}

#[test]
fn large_primes_and_their_limit() {
    let answers = |text: &str, prime: &Prime| {
        let f: Polynomial = text.parse().unwrap();
        [
            f.is_squarefree(prime),
            f.has_distinct_linear_factors(prime),
            f.has_zero_as_only_root(prime),
        ]
    };
    // Both are 3 modulo 4, so −1 is no square.
    for p in ["2^61 - 1", "2^127 - 1"].map(|text| text.parse::<Prime>().unwrap()) {
        assert_eq!(
            answers("x(x^2 + 1)(x^2 + 4)", &p),
            [Answer::Yes, Answer::No, Answer::Yes]
        );
        assert_eq!(
            answers("3x(x - 1)(x + 2^100)", &p),
            [Answer::Yes, Answer::Yes, Answer::No]
        );
        assert_eq!(
            answers(&format!("x(x + {p})"), &p),
            [Answer::No, Answer::No, Answer::Yes]
        );
    }
    assert_eq!(
        answers("x^1000 + x", &"2^521 - 1".parse().unwrap())[1..],
        [Answer::Unknown(Doubt::TooCostly); 2]
    );
}

/// Over the closure, the squares with coefficients modulo p are the constant multiples of squares.
#[test]
fn all_functions_up_to_degree_six() {
    for (a, b) in [(1, 1), (4, 0)] {
        let curve = Curve::new(prime(5), a, b).unwrap();
        let cubic = format!("(x^3 + {a}x + {b})");
        let square = |list: Vec<u64>| {
            let [c, s, t] =
                [&list[..1], &list[1..3], &list[3..]].map(|part| format!("({})", polynomial(part)));
            [
                expanded(&format!("{c}({s}^2 + {t}^2 {cubic})"), 5, 4),
                expanded(&format!("2{c}{s}{t}"), 5, 2),
            ]
            .concat()
        };
        let squares: HashSet<Vec<u64>> = all_lists(5, 4).map(square).collect();
        for list in all_lists(5, 6) {
            let f = CurveFunction::new(&polynomial(&list[..4]), &polynomial(&list[4..]));
            assert_eq!(
                f.is_non_square(&curve),
                (!squares.contains(&list)).into(),
                "{f} on {curve}"
            );
            let degree = list
                .iter()
                .zip([0, 2, 4, 6, 3, 5])
                .filter(|(coefficient, _)| **coefficient != 0)
                .map(|(_, degree)| degree)
                .max();
            assert_eq!(f.degree(&curve), degree);
        }
    }
}

#[test]
fn powers_of_y_are_reduced_by_the_curve() {
    let curve = Curve::new("2^127 - 1".parse().unwrap(), -3, 7).unwrap();
    let facts = |text: &str| {
        text.parse::<CurveFunction>()
            .map(|f| (f.degree(&curve), f.is_non_square(&curve)))
            .unwrap()
    };
    assert_eq!(facts("y^2 - x^3 + 3x - 7"), (None, Answer::No));
    assert_eq!(facts("y^2 - x^3"), (Some(2), Answer::Yes));
    assert_eq!(facts("-(x^5 + x y^3 + 2)^2"), (Some(22), Answer::No));
    assert_eq!(facts("x(x^5 + x y^3 + 2)^2"), (Some(24), Answer::Yes));
}

#[test]
fn drawn_polynomials_are_squarefree_of_the_degree_asked() {
    for (p, seed) in [2, 3, 100_003]
        .into_iter()
        .flat_map(|p| (0..20).map(move |seed| (prime(p), seed)))
    {
        let f = Polynomial::draw_squarefree(&p, 9, seed).unwrap();
        assert_eq!((f.degree(&p), f.is_squarefree(&p)), (Some(9), Answer::Yes));
    }
    assert_eq!(
        Polynomial::draw_squarefree(&prime(5), 0, 0),
        Err(Error::Degree(0))
    );
    assert_eq!(Polynomial::new(vec![1; 1002]), Err(Error::Degree(1001)));
}

/// The plain twin multiplies all pairs of smaller monic polynomials.
#[test]
fn the_irreducible_polynomials_are_those_that_are_no_product() {
    for (p, degree) in [(3, 1), (3, 6), (5, 4), (7, 3)] {
        let monic = |degree: u32| all_lists(p, degree).map(|low| [low, vec![1]].concat());
        let mut products = std::collections::HashSet::new();
        for smaller in 1..degree {
            for (f, g) in
                monic(smaller).flat_map(|f| monic(degree - smaller).map(move |g| (f.clone(), g)))
            {
                let mut product = vec![0; degree as usize + 1];
                for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
                    product[i + j] = (product[i + j] + f[i] * g[j]) % p;
                }
                products.insert(product);
            }
        }
        for f in monic(degree) {
            let doubled = polynomial(&Vec::from_iter(f.iter().map(|coefficient| 2 * coefficient)));
            assert_eq!(
                doubled.is_irreducible(&prime(p)),
                (!products.contains(&f)).into(),
                "{f:?}"
            );
        }
    }
    // It is 3 modulo 4, so −1 is no square.
    let large = "2^127 - 1".parse().unwrap();
    assert_eq!(polynomial(&[1, 0, 1]).is_irreducible(&large), true.into());
    assert_eq!(
        polynomial(&[1, 0, 2, 0, 1]).is_irreducible(&large),
        false.into()
    );
}

/// The plain twin compares the values under every shift and factor.
#[test]
fn translates_and_no_others_have_one_centred_form() {
    const P: u64 = 5;
    let value = |f: &[u64], x: u64| {
        f.iter()
            .rev()
            .fold(0, |sum, coefficient| (sum * x + coefficient) % P)
    };
    let all = Vec::from_iter(all_lists(P, 4).filter(|f| f[1..] != [0; 3]));
    let forms = Vec::from_iter(
        all.iter()
            .map(|f| polynomial(f).centred(&prime(P)).unwrap()),
    );
    for (f, of_f) in all.iter().zip(&forms).step_by(7) {
        for (g, of_g) in all.iter().zip(&forms) {
            let is_moved_by =
                |d: u64, c: u64| (0..P).all(|x| value(f, x + d) == c * value(g, x) % P);
            let are_translates = (0..P).any(|d| (1..P).any(|c| is_moved_by(d, c)));
            assert_eq!(of_f == of_g, are_translates, "{f:?} and {g:?}");
        }
    }
    assert_eq!(polynomial(&[1, 1, 0, 0, 0, 1]).centred(&prime(P)), None);
}
