//! Which construction some numbers stand for.

use std::fmt;
use std::str::FromStr;

use prs_constructions::{Construction, Definition};

use crate::Error;
use crate::setting::Kind;

/// A construction without its parameters. It prints and parses as `legendre`, `inverse`, `elliptic` or
/// `elliptic-quotient`.
///
/// ```
/// use prs_bounds::{ConstructionKind, Facts, Theorem};
/// let facts = Facts::new(100_003).modulus(100_003, 31);
/// assert_eq!(facts.bound(Theorem::WeilW)?.vacuous, Some(false));
/// assert_eq!(facts.kind(ConstructionKind::Inverse).bound(Theorem::WeilW)?.vacuous, Some(true));
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConstructionKind {
    /// [`Construction::legendre`].
    Legendre,
    /// [`Construction::inverse`].
    Inverse,
    /// [`Construction::elliptic`], for a function u(x) + v(x)·y.
    Elliptic,
    /// An elliptic sequence of any rational function, which has up to twice as many zeros and poles.
    EllipticQuotient,
}

impl ConstructionKind {
    pub(crate) const ALL: &[Self] = &[
        Self::Legendre,
        Self::Inverse,
        Self::Elliptic,
        Self::EllipticQuotient,
    ];

    /// `None` for a construction that has no proven bounds.
    ///
    /// ```
    /// use prs_bounds::{Construction, ConstructionKind};
    /// assert_eq!(ConstructionKind::of(&Construction::thue_morse()), None);
    /// ```
    pub fn of(construction: &Construction) -> Option<Self> {
        if let Definition::Elliptic {
            function, curve, ..
        } = construction.definition()
        {
            let degree = function.degree(curve).map(usize::cast_signed);
            if function.pole_at_infinity(curve) != degree {
                return Some(Self::EllipticQuotient);
            }
        }
        Kind::of_construction(construction).map(|kind| match kind {
            Kind::Legendre => Self::Legendre,
            Kind::Inverse => Self::Inverse,
            Kind::Elliptic => Self::Elliptic,
        })
    }
}

impl fmt::Display for ConstructionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Legendre => "legendre",
            Self::Inverse => "inverse",
            Self::Elliptic => "elliptic",
            Self::EllipticQuotient => "elliptic-quotient",
        })
    }
}

impl FromStr for ConstructionKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut all = Self::ALL.iter().copied();
        all.find(|kind| kind.to_string().eq_ignore_ascii_case(text))
            .ok_or_else(|| Error::UnknownKind(text.to_owned()))
    }
}
