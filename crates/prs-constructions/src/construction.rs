use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;
use prs_core::io::MAX_TERMS;
use prs_core::{CpuLevel, Sequence, Sign, View};

use crate::error::check_bits;
use crate::field::{Field, with_field};
use crate::terms::{classical, lfsr, modular};
use crate::{Curve, CurveFunction, Error, Order, Point, Polynomial, Prime};

/// The formula of a [`Construction`], with its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "the fields are the arguments of the constructors"
)]
pub enum Definition {
    /// See [`Construction::legendre`].
    Legendre {
        polynomial: Polynomial,
        prime: Prime,
    },
    /// See [`Construction::inverse`].
    Inverse {
        polynomial: Polynomial,
        prime: Prime,
    },
    /// See [`Construction::elliptic`].
    Elliptic {
        function: CurveFunction,
        curve: Curve,
        point: Point,
    },
    /// See [`Construction::thue_morse`].
    ThueMorse,
    /// See [`Construction::rudin_shapiro`].
    RudinShapiro,
    /// See [`Construction::periodic`].
    Periodic { pattern: Sequence },
    /// See [`Construction::lfsr`].
    Lfsr {
        polynomial: Polynomial,
        state: Sequence,
    },
}

/// A sequence e₀, e₁, … given by a formula. Any window of it can be generated.
///
/// A polynomial that breaks the hypothesis of a theorem still gives a sequence.
#[derive(Clone, Debug)]
pub struct Construction {
    definition: Definition,
    cpu: CpuLevel,
}

impl Construction {
    fn of(definition: Definition) -> Self {
        Self {
            definition,
            cpu: CpuLevel::detect(),
        }
    }

    /// eₙ = (f(n)/p), the Legendre symbol, and +1 where p divides f(n). A term costs k additions,
    /// and a table look-up or a modular power.
    ///
    /// # Errors
    /// p = 2.
    pub fn legendre(polynomial: Polynomial, prime: Prime) -> Result<Self, Error> {
        prime.at_least(3)?;
        Ok(Self::of(Definition::Legendre { polynomial, prime }))
    }

    /// eₙ = +1 if the least residue of 1/f(n) is below p/2, and −1 if it is above or p divides f(n).
    /// A term costs k additions and four products.
    ///
    /// # Errors
    /// p = 2.
    pub fn inverse(polynomial: Polynomial, prime: Prime) -> Result<Self, Error> {
        prime.at_least(3)?;
        Ok(Self::of(Definition::Inverse { polynomial, prime }))
    }

    /// eₙ = (f(nG)/p), and +1 where f(nG) is 0 or nG is at infinity. A term costs a product for
    /// each coefficient, six more, and a table look-up or a modular power.
    ///
    /// # Errors
    /// [`Error::PointOffCurve`].
    pub fn elliptic(function: CurveFunction, curve: Curve, point: Point) -> Result<Self, Error> {
        if curve.contains(&point) {
            Ok(Self::of(Definition::Elliptic {
                function,
                curve,
                point,
            }))
        } else {
            Err(Error::PointOffCurve)
        }
    }

    /// eₙ = (−1) to the number of ones in the binary digits of n.
    pub fn thue_morse() -> Self {
        Self::of(Definition::ThueMorse)
    }

    /// eₙ = (−1) to the number of adjacent pairs of ones in the binary digits of n.
    pub fn rudin_shapiro() -> Self {
        Self::of(Definition::RudinShapiro)
    }

    /// `pattern`, repeated from n = 0.
    ///
    /// # Errors
    /// [`Error::EmptyPattern`].
    pub fn periodic<'a>(pattern: impl Into<View<'a>>) -> Result<Self, Error> {
        let pattern = pattern.into().to_sequence();
        if pattern.is_empty() {
            Err(Error::EmptyPattern)
        } else {
            Ok(Self::of(Definition::Periodic { pattern }))
        }
    }

    /// The bits with this characteristic polynomial modulo 2 that begin with `state`. For
    /// x⁸⁹ + x³⁸ + 1 they have s(n + 89) = s(n + 38) + s(n). A window costs k²·log n to reach.
    ///
    /// ```
    /// use prs_constructions::{Construction, Sequence};
    /// let register = Construction::lfsr("x^3 + x + 1".parse()?, &"100".parse::<Sequence>()?)?;
    /// assert_eq!(format!("{:b}", register.window(0, 10)?), "1001011100");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degree`] and [`Error::StateLength`].
    pub fn lfsr<'a>(polynomial: Polynomial, state: impl Into<View<'a>>) -> Result<Self, Error> {
        let state = state.into().to_sequence();
        match odd_powers(&polynomial).pop().unwrap_or(0) {
            0 => Err(Error::Degree(0)),
            degree if degree != state.len() => Err(Error::StateLength {
                degree,
                found: state.len(),
            }),
            _ => Ok(Self::of(Definition::Lfsr { polynomial, state })),
        }
    }

    /// Use at most this CPU level.
    #[must_use]
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// The formula and its parameters.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// Where the sequence begins by custom: 1 for the paper's three constructions, else 0.
    pub fn first_index(&self) -> u64 {
        matches!(
            self.definition,
            Definition::Legendre { .. } | Definition::Inverse { .. } | Definition::Elliptic { .. }
        )
        .into()
    }

    /// The length that the definition gives, after which the terms repeat: p, the order T of the
    /// point, or the length of the pattern.
    ///
    /// # Errors
    /// [`Error::Endless`], or [`Error::Unknown`] for a point of unknown order.
    pub fn period(&self) -> Result<BigUint, Error> {
        match &self.definition {
            Definition::Legendre { prime, .. } | Definition::Inverse { prime, .. } => {
                Ok(prime.value().clone())
            }
            Definition::Elliptic { curve, point, .. } => match curve.point_order(point)? {
                Order::Proven(order) | Order::Probable(order) => Ok(order),
                Order::Unknown(doubt) => Err(Error::Unknown(doubt)),
            },
            Definition::Periodic { pattern } => Ok(pattern.len().into()),
            _ => Err(Error::Endless),
        }
    }

    /// One [`period`](Self::period) from the [`first_index`](Self::first_index): the paper's E_p or E_T.
    ///
    /// # Errors
    /// Those of `period`, and [`Error::TooLong`].
    pub fn sequence(&self) -> Result<Sequence, Error> {
        let period = self.period()?;
        self.window(
            self.first_index(),
            period.to_usize().ok_or(Error::TooLong(period))?,
        )
    }

    /// The `len` terms from n = `start` on. Time and memory go with `len`, not with p.
    ///
    /// # Errors
    /// A start that is negative or has over 4096 bits, and [`Error::TooLong`].
    pub fn window(&self, start: impl Into<BigInt>, len: usize) -> Result<Sequence, Error> {
        Ok(self.terms(&checked_start(start.into(), len)?, len))
    }

    /// The term eₙ.
    ///
    /// # Errors
    /// As [`window`](Self::window).
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Sign, Error> {
        Ok(self.window(index, 1)?[0])
    }

    /// An endless stream of consecutive windows of `block_len` terms, from n = `start` on.
    ///
    /// ```
    /// let mut blocks = prs_constructions::Construction::thue_morse().blocks(0, 4)?;
    /// assert_eq!(blocks.nth(1).unwrap().to_string(), "-++-");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`window`](Self::window).
    pub fn blocks<I: Into<BigInt>>(
        &self,
        start: I,
        block_len: usize,
    ) -> Result<impl Iterator<Item = Sequence> + Send + use<I>, Error> {
        let (construction, start) = (self.clone(), checked_start(start.into(), block_len)?);
        Ok((0u64..).map(move |block| {
            construction.terms(&(&start + BigUint::from(block) * block_len), block_len)
        }))
    }

    fn terms(&self, start: &BigUint, len: usize) -> Sequence {
        match &self.definition {
            Definition::ThueMorse => classical::digital(0, start, len),
            Definition::RudinShapiro => classical::digital(1, start, len),
            Definition::Periodic { pattern } => classical::periodic(pattern, start, len),
            Definition::Lfsr { polynomial, state } => {
                let powers = odd_powers(polynomial);
                lfsr::window(&powers[..powers.len() - 1], state, start, len)
            }
            Definition::Legendre { prime, .. } | Definition::Inverse { prime, .. } => {
                with_field!(prime, self.cpu, field => self.terms_in(field, start, len))
            }
            Definition::Elliptic { curve, .. } => {
                with_field!(curve.prime(), self.cpu, field => self.terms_in(field, start, len))
            }
        }
    }

    pub(crate) fn terms_in<F: Field>(&self, field: &F, start: &BigUint, len: usize) -> Sequence {
        match &self.definition {
            Definition::Legendre { polynomial, prime } => {
                modular::legendre(field, polynomial, prime, start, len)
            }
            Definition::Inverse { polynomial, prime } => {
                modular::inverse(field, polynomial, prime, start, len)
            }
            Definition::Elliptic {
                function,
                curve,
                point,
            } => modular::elliptic(field, (function, curve, point), start, len),
            _ => self.terms(start, len),
        }
    }
}

fn odd_powers(polynomial: &Polynomial) -> Vec<usize> {
    (0..polynomial.coefficients().len())
        .filter(|&power| polynomial.coefficients()[power].is_odd())
        .collect()
}

fn checked_start(start: BigInt, len: usize) -> Result<BigUint, Error> {
    check_bits(&start, 2)?;
    if len as u64 > MAX_TERMS {
        return Err(Error::TooLong(len.into()));
    }
    start.try_into().map_err(|_| Error::NegativeIndex)
}

impl PartialEq for Construction {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl Eq for Construction {}

impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.definition {
            Definition::Legendre { polynomial, prime } => {
                write!(f, "Legendre sequence of {polynomial} mod {prime}")
            }
            Definition::Inverse { polynomial, prime } => {
                write!(f, "inverse sequence of {polynomial} mod {prime}")
            }
            Definition::Elliptic {
                function,
                curve,
                point,
            } => {
                write!(
                    f,
                    "elliptic sequence of {function} on {curve} with G = {point}"
                )
            }
            Definition::ThueMorse => f.write_str("Thue-Morse sequence"),
            Definition::RudinShapiro => f.write_str("Rudin-Shapiro sequence"),
            Definition::Periodic { pattern } => write!(f, "periodic sequence of {pattern}"),
            Definition::Lfsr { polynomial, state } => {
                write!(f, "LFSR sequence of {polynomial} from {state:b}")
            }
        }
    }
}
