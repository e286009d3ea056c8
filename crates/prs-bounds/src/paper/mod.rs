//! The paper's five tables and its Example 7.1, computed again.
//!
//! ```
//! let table = prs_bounds::paper::Table::Legendre.reproduce()?;
//! assert_eq!(table.iter().filter(|row| row.matches()).count(), 13);
//! # Ok::<(), prs_bounds::Error>(())
//! ```
//!
//! The tables come out only with conventions that the paper does not state. They belong to this
//! module; the constructions keep the paper's definitions.
//!
//! - Its files hold bit 1 for −1, so each sequence is negated.
//! - Legendre has n = 0..p − 1, and inverse n = 0..100001.
//! - Elliptic has n = 1..T, with the point at infinity read as (x, y) = (0, 1).
//! - Thue–Morse and Rudin–Shapiro are 20 consecutive pieces of 100002 terms from n = 0.
//!
//! The Universal rows cannot be reproduced. That test needs 387840 bits, and what the paper prints
//! is the summary of an empty file.

mod published;

use std::fmt;

use prs_constructions::{Construction, PaperFamily, Polynomial, Prime};
use prs_core::{Sequence, Sign};
use prs_nist::{Assessment, Battery, Mode, Parameters, Test};

use crate::{Check, Checker, Error, Theorem};

const STREAMS: usize = 20;
const PIECE_LEN: usize = 100_002;

/// One of the five tables. It prints in lower case, as in `thue-morse`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is named after its sequence")]
pub enum Table {
    RudinShapiro,
    ThueMorse,
    Legendre,
    Inverse,
    Elliptic,
}

/// The results of one test on 20 sequences.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The p-values in ten bins.
    pub histogram: [u64; 10],
    /// The p-value of their uniformity.
    pub uniformity: f64,
    /// The sequences that pass.
    pub passed: u64,
}

/// One row of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The test.
    pub test: Test,
    /// Which of its p-values.
    pub index: usize,
    /// What the paper prints.
    pub published: Summary,
    /// What compatible mode gives; `None` if the test does not apply.
    pub computed: Option<Summary>,
}

impl Row {
    /// Whether the counts are equal, and the uniformity to six decimals.
    pub fn matches(&self) -> bool {
        let printed = |summary: Summary| {
            (
                summary.histogram,
                (summary.uniformity * 1e6).round(),
                summary.passed,
            )
        };
        self.computed.map(printed) == Some(printed(self.published))
    }
}

impl Table {
    /// All five, in the paper's order.
    pub const ALL: [Self; 5] = [
        Self::RudinShapiro,
        Self::ThueMorse,
        Self::Legendre,
        Self::Inverse,
        Self::Elliptic,
    ];

    /// Generates the 20 sequences and tests them, in well under a second.
    ///
    /// # Errors
    /// None is expected: the parameters are fixed.
    pub fn reproduce(self) -> Result<Vec<Row>, Error> {
        let pieces = |construction: Construction| {
            Ok::<_, Error>(construction.blocks(0, PIECE_LEN)?.take(STREAMS).collect())
        };
        let windows = |family: PaperFamily, len: usize| {
            family
                .members()
                .iter()
                .map(|member| member.window(0, len))
                .collect::<Result<_, _>>()
        };
        let (printed, sequences): (_, Vec<Sequence>) = match self {
            Self::RudinShapiro => (
                published::RUDIN_SHAPIRO,
                pieces(Construction::rudin_shapiro())?,
            ),
            Self::ThueMorse => (published::THUE_MORSE, pieces(Construction::thue_morse())?),
            Self::Legendre => (
                published::LEGENDRE,
                windows(PaperFamily::Legendre, 100_003)?,
            ),
            Self::Inverse => (
                published::INVERSE,
                windows(PaperFamily::Inverse, PIECE_LEN)?,
            ),
            Self::Elliptic => (published::ELLIPTIC, elliptic_sequences()?),
        };
        let assessment = assess(
            sequences.iter().map(Sequence::negated).collect(),
            printed.iter().map(|row| row.0),
        )?;
        let rows = printed.iter().zip(assessment.rows()).map(
            |(&(test, histogram, uniformity, passed), row)| Row {
                test,
                index: row.index(),
                published: Summary {
                    histogram,
                    uniformity,
                    passed,
                },
                computed: summary(row),
            },
        );
        Ok(rows.collect())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            [
                "rudin-shapiro",
                "thue-morse",
                "legendre",
                "inverse",
                "elliptic",
            ][*self as usize],
        )
    }
}

fn elliptic_sequences() -> Result<Vec<Sequence>, Error> {
    // At (0, 1) the function x³¹ + x + y + i is 1 + i.
    let symbols = Construction::legendre(Polynomial::new([1, 1])?, Prime::new(100_003)?)?
        .window(0, STREAMS)?;
    let sequence = |(member, last): (&Construction, Sign)| {
        let mut sequence = member.sequence()?;
        sequence.truncate(sequence.len() - 1);
        sequence.push(last);
        Ok(sequence)
    };
    PaperFamily::Elliptic
        .members()
        .iter()
        .zip(&symbols)
        .map(sequence)
        .collect()
}

fn assess(
    sequences: Vec<Sequence>,
    tests: impl IntoIterator<Item = Test>,
) -> Result<Assessment, Error> {
    let battery = Battery::new(
        sequences[0].len(),
        &Parameters::new().mode(Mode::Compatible).tests(tests),
    )?;
    battery.assess(sequences.into_iter().map(Ok), |_| Ok(()))
}

fn summary(row: &prs_nist::Row) -> Option<Summary> {
    Some(Summary {
        histogram: row.histogram(),
        uniformity: row.uniformity()?,
        passed: row.passed(),
    })
}

/// Example 7.1: (+1, −1, −1, +1) repeated to N = 2·10⁶ has a large Q₄ and fails the FFT test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Example {
    /// Q₄ ≥ N/4.
    pub check: Check,
    /// The FFT test on 20 pieces of 10⁵ terms.
    pub fft: Option<Summary>,
}

/// The sequence of Example 7.1.
pub fn periodic_example() -> Construction {
    Construction::periodic(&Sequence::from_bools(&[true, false, false, true]))
        .expect("the pattern is not empty")
}

pub(crate) fn is_periodic_example(construction: &Construction) -> bool {
    *construction == periodic_example()
}

/// Computes Example 7.1 again.
///
/// # Errors
/// None is expected: the parameters are fixed.
pub fn reproduce_example() -> Result<Example, Error> {
    let construction = periodic_example();
    let checker = Checker::new()
        .construction(&construction)
        .theorems([Theorem::PeriodicExample]);
    let check = checker
        .check(&construction.window(0, 2_000_000)?)?
        .checks
        .swap_remove(0);
    let assessment = assess(
        construction.blocks(0, 100_000)?.take(STREAMS).collect(),
        [Test::Fft],
    )?;
    Ok(Example {
        check,
        fft: summary(&assessment.rows()[0]),
    })
}
