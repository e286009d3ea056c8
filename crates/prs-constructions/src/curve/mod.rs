//! Elliptic curves over prime fields.

mod find;
pub(crate) mod group;
pub(crate) mod order;

use std::fmt;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use self::group::{Affine, Group};
use crate::error::check_bits;
use crate::field::{Field, with_field};
use crate::ring::Coefficients;
use crate::{Answer, Doubt, Error, Order, Polynomial, Prime};

/// A coefficient less than this below p prints as a negative number.
const SMALL_NEGATIVE: u8 = 100;

/// A point (x, y), other than the one at infinity. A curve reduces the coordinates modulo p.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    x: BigInt,
    y: BigInt,
}

impl Point {
    /// The point with these coordinates.
    pub fn new(x: impl Into<BigInt>, y: impl Into<BigInt>) -> Self {
        Self {
            x: x.into(),
            y: y.into(),
        }
    }

    /// The first coordinate.
    pub fn x(&self) -> &BigInt {
        &self.x
    }

    /// The second coordinate.
    pub fn y(&self) -> &BigInt {
        &self.y
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// A non-singular curve y² = x³ + Ax + B over the field of p > 3 elements.
///
/// ```
/// use prs_constructions::{Curve, Order, Point, Prime};
/// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
/// assert_eq!(curve.point_order(&Point::new(85_611, 76_395))?, Order::Proven(100_523u32.into()));
/// # Ok::<(), prs_constructions::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve {
    prime: Prime,
    a: BigUint,
    b: BigUint,
    order: OnceLock<Order>,
    prime_order: OnceLock<Option<Prime>>,
    /// A supplied order. Even if it is not proven, it gives the order of each point that it annihilates.
    supplied: Option<BigUint>,
}

impl Curve {
    /// The curve with these coefficients.
    ///
    /// # Errors
    /// [`Error::SingularCurve`] and [`Error::SmallPrime`].
    pub fn new(prime: Prime, a: impl Into<BigInt>, b: impl Into<BigInt>) -> Result<Self, Error> {
        prime.at_least(5)?;
        let a = prime.reduce(&a.into());
        let b = prime.reduce(&b.into());
        if ((a.pow(3) * 4u8 + b.pow(2) * 27u8) % prime.value()).is_zero() {
            return Err(Error::SingularCurve);
        }
        Ok(Self {
            prime,
            a,
            b,
            order: OnceLock::new(),
            prime_order: OnceLock::new(),
            supplied: None,
        })
    }

    /// Supplies the number of points, for a p that is too large to count them. It is proven or
    /// refuted from the orders of points on the curve and its twist. If too few factors are found for
    /// that, [`order`](Self::order) stays unknown. It takes a few seconds at most.
    ///
    /// ```
    /// use prs_constructions::{Curve, Prime};
    /// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
    /// assert!(curve.clone().with_order(100_523).is_ok() && curve.with_order(100_524).is_err());
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongOrder`] and [`Error::TooManyBits`].
    pub fn with_order(self, order: impl Into<BigInt>) -> Result<Self, Error> {
        let order = order.into();
        check_bits(&order, 2)?;
        let value = order.to_biguint().unwrap_or_default();
        let certainty = match self.order() {
            Order::Proven(counted) => Answer::from(*counted == value),
            _ => with_field!(self.prime, field => order::verify(field, &self, &value)),
        };
        if certainty == Answer::No {
            return Err(Error::WrongOrder(order));
        }
        Ok(self.knowing(Order::new(value.clone(), certainty), value))
    }

    /// [`with_order`](Self::with_order), where `order` may also be that of `point`, as standards print it.
    /// Above 4√p that gives the number of points too.
    ///
    /// ```
    /// use prs_constructions::{Curve, Order, Point, Prime};
    /// let curve = Curve::new(Prime::new(1009)?, 2, 18)?.with_order_or_that_of(&Point::new(606, 704), 263)?;
    /// assert_eq!(curve.order(), &Order::Proven((4 * 263_u32).into()));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::PointOffCurve`], [`Error::WrongPointOrder`] and [`Error::TooManyBits`].
    pub fn with_order_or_that_of(
        self,
        point: &Point,
        order: impl Into<BigInt>,
    ) -> Result<Self, Error> {
        let order = order.into();
        check_bits(&order, 2)?;
        let wrong = || Error::WrongPointOrder(order.clone());
        let value = order
            .to_biguint()
            .filter(|value| !value.is_zero())
            .ok_or_else(wrong)?;
        if !self.contains(point) {
            return Err(Error::PointOffCurve);
        }
        if !self.annihilates(&value, point) {
            return Err(wrong());
        }
        if let Ok(curve) = self.clone().with_order(order.clone()) {
            return Ok(curve);
        }
        let (least, certainty) = self.least_annihilator(point, value.clone());
        if least != value {
            return Err(wrong());
        }
        let of_curve = match (
            self.order(),
            order::only_multiple(self.prime.value(), &value),
        ) {
            (Order::Unknown(_), Some(count)) => {
                Order::new(count, certainty.and(self.prime.is_proven()))
            }
            (known, _) => known.clone(),
        };
        Ok(self.knowing(of_curve, value))
    }

    fn knowing(self, order: Order, supplied: BigUint) -> Self {
        Self {
            order: order.into(),
            prime_order: OnceLock::new(),
            supplied: Some(supplied),
            ..self
        }
    }

    fn annihilates(&self, multiple: &BigUint, point: &Point) -> bool {
        with_field!(self.prime, field => self.group(field).times(multiple, &self.affine(field, point)).is_none())
    }

    /// The order of `point` from a `multiple` of it, and whether the factors that were found prove it.
    fn least_annihilator(&self, point: &Point, multiple: BigUint) -> (BigUint, Answer) {
        let mut factoring = self.prime.factoring();
        let factors = factoring.factors(&multiple);
        let least = with_field!(self.prime, field => {
            order::reduce(&self.group(field), &self.affine(field, point), multiple, &factors)
        });
        (least, factoring.certainty(&factors))
    }

    /// The prime p.
    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    /// A modulo p.
    pub fn a(&self) -> &BigUint {
        &self.a
    }

    /// B modulo p.
    pub fn b(&self) -> &BigUint {
        &self.b
    }

    /// Whether `point` satisfies the equation.
    /// It costs a few products.
    ///
    /// ```
    /// use prs_constructions::{Curve, Point, Prime};
    /// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
    /// assert!(curve.contains(&Point::new(85_611, 76_395)) && !curve.contains(&Point::new(1, 1)));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn contains(&self, point: &Point) -> bool {
        self.prime.reduce(&point.y).pow(2) % self.prime.value()
            == self.cubic_at(&self.prime.reduce(&point.x))
    }

    /// The number of points, that at infinity included. For p below 2⁶⁴ they are counted once, in
    /// time and memory p^¼.
    ///
    /// ```
    /// use prs_constructions::{Curve, Order, Prime};
    /// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
    /// assert_eq!(curve.order(), &Order::Proven(100_523u32.into()));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn order(&self) -> &Order {
        self.order.get_or_init(|| {
            let counted = (self.prime.value().bits() <= 64)
                .then(|| with_field!(self.prime, field => order::count(field, self)));
            counted
                .flatten()
                .map_or(Order::Unknown(Doubt::OrderNotKnown), Order::Proven)
        })
    }

    /// The number of points as a [`Prime`], if it is known and is one.
    /// It costs what [`order`](Self::order) does.
    ///
    /// ```
    /// use prs_constructions::{Curve, Prime};
    /// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
    /// assert_eq!(curve.prime_order(), Some(Prime::new(100_523)?));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn prime_order(&self) -> Option<Prime> {
        self.prime_order
            .get_or_init(|| self.prime.sibling(self.order().value()?))
            .clone()
    }

    /// The least T with T·`point` at infinity. It needs the order of the curve, or a supplied
    /// multiple of T, and its factors.
    /// Beyond those it costs a few multiples of the point.
    ///
    /// ```
    /// use prs_constructions::{Curve, Order, Point, Prime};
    /// // A point with y = 0 is its own negative.
    /// let curve = Curve::new(Prime::new(101)?, -1, 0)?;
    /// assert_eq!(curve.point_order(&Point::new(1, 0))?, Order::Proven(2u8.into()));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::PointOffCurve`].
    pub fn point_order(&self, point: &Point) -> Result<Order, Error> {
        if !self.contains(point) {
            return Err(Error::PointOffCurve);
        }
        let annihilates = |supplied: &&BigUint| self.annihilates(supplied, point);
        let (multiple, is_multiple) = match (self.order().value(), self.prime_order()) {
            (Some(count), Some(prime)) => {
                let certainty = self.order().certainty().and(prime.is_proven());
                return Ok(Order::new(count.clone(), certainty));
            }
            (Some(count), None) => (count, self.order().certainty()),
            (None, _) => match self.supplied.as_ref().filter(annihilates) {
                Some(supplied) => (supplied, self.prime.is_proven()),
                None => return Ok(self.order().clone()),
            },
        };
        let (order, is_least) = self.least_annihilator(point, multiple.clone());
        Ok(Order::new(order, is_multiple.and(is_least)))
    }

    /// Whether the group has prime order and `point` generates it, as Theorem E asks.
    /// It costs what [`order`](Self::order) does.
    ///
    /// ```
    /// use prs_constructions::{Answer, Curve, Point, Prime};
    /// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
    /// assert_eq!(curve.is_generator_of_prime_order(&Point::new(85_611, 76_395)), Answer::Yes);
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn is_generator_of_prime_order(&self, point: &Point) -> Answer {
        let is_prime = self.order().value().map(|_| {
            self.prime_order()
                .map_or(Answer::No, |order| order.is_proven())
        });
        Answer::from(self.contains(point))
            .and(self.order().certainty())
            .and(is_prime.unwrap_or(Answer::Yes))
    }

    fn cubic_at(&self, x: &BigUint) -> BigUint {
        (x.pow(3) + &self.a * x + &self.b) % self.prime.value()
    }

    pub(crate) fn cubic<F: Field>(&self, field: &F) -> Coefficients<F> {
        vec![
            field.element(&self.b),
            field.element(&self.a),
            F::Element::default(),
            field.one(),
        ]
    }

    pub(crate) fn group<'a, F: Field>(&self, field: &'a F) -> Group<'a, F> {
        Group {
            field,
            a: field.element(&self.a),
        }
    }

    pub(crate) fn affine<F: Field>(&self, field: &F, point: &Point) -> Affine<F> {
        Some([&point.x, &point.y].map(|coordinate| field.element(&self.prime.reduce(coordinate))))
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        (&self.prime, &self.a, &self.b) == (&other.prime, &other.a, &other.b)
    }
}

impl Eq for Curve {}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Small negative coefficients, such as the usual A = −3, print as such.
        let signed = |residue: &BigUint| {
            let below = self.prime.value() - residue;
            if below < SMALL_NEGATIVE.into() && below < *residue {
                -BigInt::from(below)
            } else {
                residue.clone().into()
            }
        };
        write!(
            f,
            "y^2 = {} mod {}",
            Polynomial::of(vec![signed(&self.b), signed(&self.a), 0.into(), 1.into()]),
            self.prime
        )
    }
}
