//! The three families of section 8 of the paper.

use std::fmt;
use std::str::FromStr;

use crate::{Construction, Curve, Error, Point, Prime};

/// The three families of 20 sequences that the paper tests. They print and parse in lower case.
///
/// ```
/// use prs_constructions::PaperFamily;
/// let members = "elliptic".parse::<PaperFamily>()?.members();
/// assert_eq!((members.len(), members[0].sequence()?.len()), (20, 100_523));
/// # Ok::<(), prs_constructions::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperFamily {
    /// fᵢ = x³¹ + i modulo 100003, for i = 1..20.
    Legendre,
    /// fᵢ = x·Π(x² + j²) over 15(i − 1) < j ≤ 15i, modulo 200003, for i = 1..20. The paper tests
    /// only the first half of each, as eₙ = −e₍p−n₎.
    Inverse,
    /// fᵢ = x³¹ + x + y + i for i = 0..19, on y² = x³ − 3x + 74439 modulo 100003, with
    /// G = (85611, 76395) of order 100523.
    Elliptic,
}

impl PaperFamily {
    /// The 20 constructions, in the paper's order.
    /// Nothing is generated yet.
    ///
    /// ```
    /// let members = prs_constructions::PaperFamily::Legendre.members();
    /// assert_eq!(members[1].to_string(), "Legendre sequence of x^31 + 2 mod 100003");
    /// ```
    pub fn members(self) -> Vec<Construction> {
        (1..=20)
            .map(|i| self.member(i).expect("the paper's parameters are valid"))
            .collect()
    }

    fn member(self, i: u32) -> Result<Construction, Error> {
        match self {
            Self::Legendre => {
                Construction::legendre(format!("x^31 + {i}").parse()?, Prime::new(100_003)?)
            }
            Self::Inverse => {
                let factors: Vec<String> = (15 * i - 14..=15 * i)
                    .map(|j| format!("(x^2 + {j}^2)"))
                    .collect();
                Construction::inverse(
                    format!("x{}", factors.concat()).parse()?,
                    Prime::new(200_003)?,
                )
            }
            Self::Elliptic => {
                let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
                Construction::elliptic(
                    format!("x^31 + x + y + {}", i - 1).parse()?,
                    curve,
                    Point::new(85_611, 76_395),
                )
            }
        }
    }
}

impl fmt::Display for PaperFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Legendre => "legendre",
            Self::Inverse => "inverse",
            Self::Elliptic => "elliptic",
        })
    }
}

impl FromStr for PaperFamily {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut families = [Self::Legendre, Self::Inverse, Self::Elliptic].into_iter();
        families
            .find(|family| family.to_string().eq_ignore_ascii_case(text))
            .ok_or_else(|| Error::UnknownFamily(text.to_owned()))
    }
}
