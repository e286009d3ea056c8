//! The constructions that are taken modulo a prime, before it is chosen.

use std::fmt;

use anyhow::Result;
use prs_bounds::{BigInt, Construction, Curve, CurveFunction, Point, Polynomial, Prime};

pub enum Modular {
    Legendre(Polynomial),
    Inverse(Polynomial),
    Elliptic {
        function: CurveFunction,
        curve: (BigInt, BigInt),
        point: Point,
    },
}

impl Modular {
    /// `order` is the number of points of the curve, if it is known.
    pub fn at(&self, prime: Prime, order: Option<BigInt>) -> Result<Construction> {
        Ok(match self {
            Self::Legendre(polynomial) => Construction::legendre(polynomial.clone(), prime)?,
            Self::Inverse(polynomial) => Construction::inverse(polynomial.clone(), prime)?,
            Self::Elliptic {
                function,
                curve: (a, b),
                point,
            } => {
                let curve = Curve::new(prime, a.clone(), b.clone())?;
                let curve = order
                    .into_iter()
                    .try_fold(curve, |curve, order| curve.with_order(order))?;
                Construction::elliptic(function.clone(), curve, point.clone())?
            }
        })
    }
}

impl fmt::Display for Modular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Legendre(polynomial) => write!(f, "Legendre sequence of {polynomial}"),
            Self::Inverse(polynomial) => write!(f, "inverse sequence of {polynomial}"),
            Self::Elliptic {
                function,
                curve: (a, b),
                point,
            } => write!(
                f,
                "elliptic sequence of {function} on the curve {a},{b} at the point ({}, {})",
                point.x(),
                point.y()
            ),
        }
    }
}
