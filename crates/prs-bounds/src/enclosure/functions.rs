//! Roots, logarithms and powers of enclosures. Each is exact where its value is rational and not too long.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Enclosure;
use super::series::{PLACES, scaled_exponential, scaled_logarithm};

/// A number is below 2 to this power in size. A longer fraction is rounded outwards.
const MAX_BITS: u64 = Enclosure::MAX_BITS;

/// Why an operation on an [`Enclosure`] has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ArithmeticError {
    /// A divisor that is 0, or 0 to a negative power.
    #[error("division by zero")]
    DivisionByZero,
    /// The logarithm of 0 or less.
    #[error("the logarithm of zero or of a negative number")]
    Logarithm,
    /// A root of a negative number, or a power of one whose exponent is not whole.
    #[error("a root of a negative number")]
    NegativeBase,
    /// A result past [`Enclosure::MAX_BITS`].
    #[error("a number is too large for the limit of {MAX_BITS} bits")]
    TooLarge,
    /// The operands are so wide that one of the other errors may be true, or none.
    #[error("an operand is not known well enough to tell if the result is defined")]
    Unsure,
}

use ArithmeticError::{DivisionByZero, Logarithm, NegativeBase, TooLarge, Unsure};

/// Each function rounds outwards to about 120 bits, and takes microseconds.
impl Enclosure {
    /// A power, and each part of a [`Claim`](crate::Claim), is at most 2 to this power in size.
    pub const MAX_BITS: u64 = 1 << 16;

    /// The range of the square root.
    ///
    /// ```
    /// use prs_bounds::Enclosure;
    /// assert_eq!((Enclosure::from(4) / 9).sqrt()?.to_string(), "2/3");
    /// assert_eq!(Enclosure::from(2).sqrt()?.to_f64(), [std::f64::consts::SQRT_2; 2]);
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is negative, or may be.
    pub fn sqrt(&self) -> Result<Self, ArithmeticError> {
        Precision::USUAL.sqrt(self)
    }

    /// The range of the root of this degree, which is the [power](Self::pow) 1/`degree`.
    ///
    /// ```
    /// assert_eq!(prs_bounds::Enclosure::from(125).root(3)?.to_string(), "5");
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of that power, and the degree 0.
    pub fn root(&self, degree: u32) -> Result<Self, ArithmeticError> {
        self.pow(Self::from(1).over(&degree.into())?)
    }

    /// The range of the natural logarithm.
    ///
    /// ```
    /// assert_eq!(prs_bounds::Enclosure::from(2).log()?.to_f64(), [std::f64::consts::LN_2; 2]);
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is not positive, or may not be.
    pub fn log(&self) -> Result<Self, ArithmeticError> {
        Precision::USUAL.log(self)
    }

    /// The range of the logarithm to the base 2.
    ///
    /// ```
    /// assert_eq!((prs_bounds::Enclosure::from(1) / 8).log2()?.to_string(), "-3");
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`log`](Self::log).
    pub fn log2(&self) -> Result<Self, ArithmeticError> {
        Precision::USUAL.log2(self)
    }

    /// The range of the power. A negative base needs a whole exponent, and 0⁰ is 1.
    ///
    /// ```
    /// use prs_bounds::Enclosure;
    /// assert_eq!(Enclosure::between(-3, 2)?.pow(2)?.to_string(), "0..9");
    /// assert_eq!(Enclosure::from(8).pow(Enclosure::from(-2) / 3)?.to_string(), "1/4");
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not defined or is past [`MAX_BITS`](Self::MAX_BITS), or may be.
    pub fn pow(&self, exponent: impl Into<Self>) -> Result<Self, ArithmeticError> {
        Precision::USUAL.pow(self, &exponent.into())
    }

    pub(crate) fn over(&self, divisor: &Self) -> Result<Self, ArithmeticError> {
        let is_zero = divisor.exact().is_some_and(Zero::is_zero);
        self.checked_div(divisor)
            .ok_or(if is_zero { DivisionByZero } else { Unsure })
    }

    /// One end if it is exact, and else both.
    fn ends(&self) -> Vec<&BigRational> {
        match self.exact() {
            Some(value) => vec![value],
            None => vec![&self.lower, &self.upper],
        }
    }

    /// The range of a monotonic function that is defined on one side of some point.
    fn monotonic(
        &self,
        is_defined: fn(&BigRational) -> bool,
        otherwise: ArithmeticError,
        value_at: impl Fn(&BigRational) -> Self,
    ) -> Result<Self, ArithmeticError> {
        let at_end = |end: &BigRational| is_defined(end).then(|| value_at(end)).ok_or(otherwise);
        hull_of_extremes(self.ends().into_iter().map(at_end).collect())
    }
}

/// The range of a function from its values at all points where it may be extreme. It is undefined
/// everywhere between them if it is undefined, for one reason, at each.
fn hull_of_extremes(
    extremes: Vec<Result<Enclosure, ArithmeticError>>,
) -> Result<Enclosure, ArithmeticError> {
    let joined = extremes
        .into_iter()
        .reduce(|left, right| match (left, right) {
            (Ok(left), Ok(right)) => Ok(left.hull(right)),
            (Err(left), Err(right)) if left == right => Err(left),
            (Ok(_) | Err(_), Err(_)) | (Err(_), Ok(_)) => Err(Unsure),
        });
    joined.unwrap_or(Err(Unsure))
}

/// The binary places to which an irrational value is computed.
#[derive(Clone, Copy)]
pub(crate) struct Precision(usize);

impl Precision {
    pub(crate) const USUAL: Self = Self(PLACES);

    /// The most places.
    pub(crate) const FINEST: usize = 4096;

    /// Those that are tried in turn, until a question is decided.
    pub(crate) const LADDER: [Self; 3] = [Self::USUAL, Self(4 * PLACES), Self(Self::FINEST)];

    pub(crate) fn sqrt(self, x: &Enclosure) -> Result<Enclosure, ArithmeticError> {
        x.monotonic(
            |end| !end.is_negative(),
            NegativeBase,
            |end| self.sqrt_at(end),
        )
    }

    pub(crate) fn log(self, x: &Enclosure) -> Result<Enclosure, ArithmeticError> {
        x.monotonic(Signed::is_positive, Logarithm, |end| self.log_at(end))
    }

    pub(crate) fn log2(self, x: &Enclosure) -> Result<Enclosure, ArithmeticError> {
        x.monotonic(Signed::is_positive, Logarithm, |end| self.log2_at(end))
    }

    pub(crate) fn pow(
        self,
        base: &Enclosure,
        exponent: &Enclosure,
    ) -> Result<Enclosure, ArithmeticError> {
        let is_whole = exponent.exact().is_some_and(BigRational::is_integer);
        if base.lower.is_negative() && !is_whole {
            let may_be_whole = exponent.lower.ceil() <= exponent.upper;
            let is_undefined = base.upper.is_negative() && !may_be_whole;
            return Err(if is_undefined { NegativeBase } else { Unsure });
        }
        // The power is monotonic in its exponent, and in its base on either side of 0.
        let zero = BigRational::zero();
        let mut bases = base.ends();
        bases.extend((base.lower.is_negative() && base.upper.is_positive()).then_some(&zero));
        let mut extremes = Vec::new();
        for x in bases {
            extremes.extend(exponent.ends().into_iter().map(|y| self.pow_at(x, y)));
        }
        hull_of_extremes(extremes)
    }

    /// `x` itself, unless an end is a longer fraction than the limit allows.
    pub(crate) fn within_limit(self, x: Enclosure) -> Result<Enclosure, ArithmeticError> {
        if bits_of(&x.lower).max(bits_of(&x.upper)) <= MAX_BITS {
            return Ok(x);
        }
        let is_too_large = |size: &BigRational| size.to_integer() > BigInt::one() << MAX_BITS;
        let size = x.abs();
        if is_too_large(&size.upper) {
            return Err(if is_too_large(&size.lower) {
                TooLarge
            } else {
                Unsure
            });
        }
        let places = self.places_for(&size.upper).min(MAX_BITS as usize);
        Ok(Enclosure::scaled(in_units(&x, places), places))
    }

    /// A number below 1 needs more places, to keep as many digits.
    fn places_for(self, x: &BigRational) -> usize {
        self.0 + x.denom().bits().saturating_sub(x.numer().bits()) as usize
    }

    /// For x ≥ 0.
    pub(super) fn sqrt_at(self, x: &BigRational) -> Enclosure {
        if let Some(root) = exact_root(x, &2.into()) {
            return root.into();
        }
        let places = self.places_for(x);
        let floor = ((x.numer() << (2 * places)) / x.denom()).sqrt();
        Enclosure::scaled([floor.clone(), floor + 1], places)
    }

    /// For x > 0.
    pub(super) fn log_at(self, x: &BigRational) -> Enclosure {
        let of_whole = |number: &BigInt| {
            if number.is_one() {
                return 0.into();
            }
            Enclosure::scaled(scaled_logarithm(number, self.0), self.0)
        };
        of_whole(x.numer()) - of_whole(x.denom())
    }

    fn log_two(self) -> Enclosure {
        self.log_at(&BigRational::from_integer(2.into()))
    }

    /// For x > 0.
    fn log2_at(self, x: &BigRational) -> Enclosure {
        let is_power_of_two = |number: &BigInt| number.magnitude().count_ones() == 1;
        if is_power_of_two(x.numer()) && is_power_of_two(x.denom()) {
            return Enclosure::from(x.numer().bits()) - x.denom().bits();
        }
        self.log_at(x) / self.log_two()
    }

    /// x^y, where y is whole if x is negative.
    fn pow_at(self, x: &BigRational, y: &BigRational) -> Result<Enclosure, ArithmeticError> {
        if y.is_zero() {
            return Ok(1.into());
        }
        if x.is_zero() {
            return y.is_positive().then(|| 0.into()).ok_or(DivisionByZero);
        }
        if x.is_negative() {
            let size = self.pow_at(&-x, y)?;
            let is_odd = y.numer().bit(0);
            return Ok(if is_odd { -size } else { size });
        }
        if let Some(root) = exact_root(x, y.denom())
            && y.numer().magnitude() * (bits_of(&root) - 1) <= MAX_BITS.into()
            && let Some(times) = y.numer().to_i32()
        {
            return self.within_limit(root.pow(times).into());
        }
        let doublings = self.log2_at(x) * y.clone();
        let at_ends = doublings.ends().into_iter().map(|end| self.exp2_at(end));
        hull_of_extremes(at_ends.collect())
    }

    /// 2^t = 2^⌊t⌋·exp((t − ⌊t⌋)·ln 2).
    fn exp2_at(self, t: &BigRational) -> Result<Enclosure, ArithmeticError> {
        let limit = BigRational::from_integer(MAX_BITS.into());
        if *t > limit {
            return Err(TooLarge);
        }
        if *t < -&limit {
            return Ok(Enclosure::from(0).up_to(self.exp2_at(&-limit)?));
        }
        let whole = t.floor();
        let of_whole = BigRational::from_integer(2.into()).pow(whole.to_i32().ok_or(TooLarge)?);
        if t.is_integer() {
            return Ok(of_whole.into());
        }
        let [least, most] = in_units(&(self.log_two() * (t - whole)), self.0);
        let [lower, _] = scaled_exponential(&least, self.0);
        let [_, upper] = scaled_exponential(&most, self.0);
        Ok(Enclosure::scaled([lower, upper], self.0) * of_whole)
    }
}

/// The ends in units of 2^−`places`, rounded outwards.
fn in_units(x: &Enclosure, places: usize) -> [BigInt; 2] {
    let scaled =
        |end: &BigRational| BigRational::new_raw(end.numer() << places, end.denom().clone());
    [scaled(&x.lower).floor(), scaled(&x.upper).ceil()].map(|end| end.to_integer())
}

/// The length of the numerator or the denominator, whichever is longer.
fn bits_of(x: &BigRational) -> u64 {
    x.numer().bits().max(x.denom().bits())
}

/// The root of x ≥ 0, if it is rational.
fn exact_root(x: &BigRational, degree: &BigInt) -> Option<BigRational> {
    let degree = degree.to_u32()?;
    let of_whole = |number: &BigInt| {
        let root = number.nth_root(degree);
        (root.pow(degree) == *number).then_some(root)
    };
    // The roots of coprime numbers are coprime.
    Some(BigRational::new_raw(
        of_whole(x.numer())?,
        of_whole(x.denom())?,
    ))
}
