//! Elliptic curves: the group law, orders, and the search for curves.

use prs_constructions::{
    Answer, BigInt, BigUint, Construction, Curve, Doubt, Error, Order, Point, Prime, plain,
};

use crate::{prime, small_primes};

fn points(a: u64, b: u64, p: u64) -> Vec<[u64; 2]> {
    let mut roots = vec![Vec::new(); p as usize];
    (0..p).for_each(|y| roots[(y * y % p) as usize].push(y));
    (0..p)
        .flat_map(|x| {
            roots[plain::horner(&[b, a, 0, 1], x, p) as usize]
                .iter()
                .map(move |&y| [x, y])
        })
        .collect()
}

#[test]
fn orders_against_listing_every_point() {
    for p in small_primes(5..40).chain(small_primes(990..1300)) {
        for (a, b) in (0..6).flat_map(|a| (0..6).map(move |b| (a % p, b % p))) {
            let Ok(curve) = Curve::new(prime(p), a, b) else {
                assert_eq!((4 * a * a * a + 27 * b * b) % p, 0);
                continue;
            };
            let points = points(a, b, p);
            assert_eq!(
                curve.order(),
                &Order::Proven((points.len() + 1).into()),
                "{curve}"
            );
            assert_eq!(
                curve.first_point(),
                points.first().map(|&[x, y]| Point::new(x, y))
            );
            for &[x, y] in points.iter().take(2) {
                let order = std::iter::successors(Some([x, y]), |&sum| {
                    plain::add(Some(sum), Some([x, y]), a, p)
                })
                .count()
                    + 1;
                assert_eq!(
                    curve.point_order(&Point::new(x, y)),
                    Ok(Order::Proven(order.into()))
                );
                let is_generator = order == points.len() + 1 && Prime::new(order).is_ok();
                assert_eq!(
                    curve.is_generator_of_prime_order(&Point::new(x, y)),
                    is_generator.into()
                );
            }
        }
    }
}

#[test]
fn orders_at_the_top_of_a_word() {
    // y² = x³ + 1 has p + 1 points if p is 2 modulo 3.
    let p = u64::MAX - 58;
    assert_eq!(
        Curve::new(prime(p), 0, 1).unwrap().order(),
        &Order::Proven((p + 1).into())
    );
    for b in 1..4 {
        let curve = Curve::new(prime(p), 5, b * b).unwrap();
        let order = curve.order().value().unwrap();
        assert_eq!(plain::multiple(order, [0, b], 5, p), None);
        assert!((BigInt::from(order.clone()) - p - 1u8).pow(2) <= BigInt::from(p) * 4);
    }
}

/// The curve secp256k1 of SEC 2.
#[test]
fn a_supplied_order_is_verified() {
    let order = BigUint::parse_bytes(
        b"FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141",
        16,
    )
    .unwrap();
    let curve = Curve::new("2^256 - 2^32 - 977".parse().unwrap(), 0, 7).unwrap();
    let point = curve.first_point().unwrap();
    assert_eq!(
        curve.is_generator_of_prime_order(&point),
        Answer::Unknown(Doubt::OrderNotKnown)
    );
    assert!(matches!(
        curve.clone().with_order(&order * 2u8),
        Err(Error::WrongOrder(_))
    ));
    let curve = curve.with_order(order.clone()).unwrap();
    assert_eq!(curve.point_order(&point).unwrap().value(), Some(&order));
    let construction = Construction::elliptic("x + y".parse().unwrap(), curve, point).unwrap();
    assert_eq!(construction.window(order, 70), construction.window(0, 70));
}

/// With p = n² + 1, y² = x³ + x has the group Z/n × Z/n, so no point tells n² from n² + n.
#[test]
fn a_square_group_has_its_order_and_no_other() {
    let n = 8_589_934_610_u128;
    let curve = Curve::new(Prime::new(n * n + 1).unwrap(), 1, 0).unwrap();
    let point = Point::new(3, 12_457_658_200_324_776_879_u64);
    let given = |order: u128| curve.clone().with_order_or_that_of(&point, order);
    assert!(curve.clone().with_order(n * n + n).is_err());
    assert_eq!(
        given(n * n + n),
        Err(Error::WrongPointOrder((n * n + n).into()))
    );

    let counted = given(n * n).unwrap();
    assert_eq!(counted.order(), &Order::Proven((n * n).into()));
    let of_point = counted.point_order(&point).unwrap();
    let period = u128::try_from(of_point.value().unwrap()).unwrap();
    assert!(n.is_multiple_of(period) && given(period * 3).is_err());
    // The order of the point is proven without that of the curve.
    let uncounted = given(period).unwrap();
    assert_eq!(
        uncounted.point_order(&point),
        Ok(Order::Proven(period.into()))
    );
    assert_eq!(uncounted.order().value(), None);
}

/// y² = x³ + x has p + 1 = 2⁸⁹ points. A point of a large order settles that.
#[test]
fn the_order_of_a_point_gives_that_of_its_curve() {
    let curve = Curve::new(Prime::new(i128::MAX >> 38).unwrap(), 1, 0).unwrap();
    let point = (2..).find_map(|a| {
        let x = BigUint::from(a as u32).pow(2);
        let p = curve.prime().value();
        let y = ((x.pow(3) + &x) % p).modpow(&((p + 1u8) / 4u8), p);
        Some(Point::new(x, y)).filter(|point| curve.contains(point))
    });
    let point = point.unwrap();
    let counted = curve.clone().with_order(1_u128 << 89).unwrap();
    let period = counted
        .point_order(&point)
        .unwrap()
        .value()
        .unwrap()
        .clone();
    assert!((48..=89).contains(&period.bits()));
    let derived = curve.with_order_or_that_of(&point, period).unwrap();
    assert_eq!(derived.order(), counted.order());
}

#[test]
fn a_supplied_order_is_proven_or_refuted() {
    // y² = x³ + x has p + 1 points if p is 3 modulo 4.
    let p = i128::MAX >> 38;
    let paper = Curve::new(prime(100_003), -3, 74_439).unwrap();
    let curve = Curve::new(Prime::new(p).unwrap(), 1, 0).unwrap();
    assert_eq!(
        curve.clone().with_order(p + 1).unwrap().order(),
        &Order::Proven((p as u128 + 1).into())
    );
    assert_eq!(
        curve.with_order(p + 3),
        Err(Error::WrongOrder((p + 3).into()))
    );
    assert!(paper.clone().with_order(100_523).is_ok() && paper.with_order(100_519).is_err());
}

#[test]
fn found_curves_have_prime_order() {
    for p in [5, 7, 1009, 100_003, (1 << 40) - 87] {
        let (curve, point) = Curve::find_prime_order(&prime(p), 3).unwrap();
        assert_eq!(curve.is_generator_of_prime_order(&point), Answer::Yes);
        assert_eq!(
            curve.prime_order().unwrap().has_primitive_root_two(),
            Answer::Yes
        );
    }
    assert_eq!(
        Curve::find_prime_order(&"2^89 - 1".parse().unwrap(), 0),
        Err(Error::Unknown(Doubt::OrderNotKnown))
    );
}

#[test]
fn bad_curves_and_points_are_errors() {
    assert_eq!(Curve::new(prime(101), -3, 2), Err(Error::SingularCurve));
    assert_eq!(
        Curve::new(prime(3), 1, 1),
        Err(Error::SmallPrime { least: 5 })
    );
    let curve = Curve::new(prime(101), 1, 1).unwrap();
    assert!(curve.contains(&Point::new(101, -1)));
    assert_eq!(
        curve.point_order(&Point::new(0, 2)),
        Err(Error::PointOffCurve)
    );
    assert_eq!(
        Construction::elliptic("x".parse().unwrap(), curve, Point::new(0, 2)),
        Err(Error::PointOffCurve)
    );
}
