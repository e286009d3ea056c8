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

use self::published::Line;
pub use crate::theorems::example_7_1::periodic_example;
use crate::{Check, Checker, Error, Theorem};

const STREAMS: usize = 20;

/// The prime of the Legendre and elliptic-curve tables, and the length of the other three.
const PRIME: usize = 100_003;
const PIECE_LEN: usize = 100_002;

/// The length of Example 7.1.
const EXAMPLE_LEN: usize = 2_000_000;

/// A table of the paper, of which there are five. It prints in lower case, as in `thue-morse`.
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
    /// ```
    /// let rows = prs_bounds::paper::Table::ThueMorse.reproduce()?;
    /// assert!(rows[0].matches());
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// None is expected: the parameters are fixed.
    pub fn reproduce(self) -> Result<Vec<Row>, Error> {
        let printed = self.published();
        let negated = self.sequences()?.iter().map(Sequence::negated).collect();
        let assessment = assess(negated, printed.iter().map(|line| line.test))?;
        let row = |(line, row): (&Line, &prs_nist::Row)| Row {
            test: line.test,
            index: row.index(),
            published: line.summary,
            computed: summary(row),
        };
        Ok(printed.iter().zip(assessment.rows()).map(row).collect())
    }

    fn published(self) -> &'static [Line] {
        match self {
            Self::RudinShapiro => published::RUDIN_SHAPIRO,
            Self::ThueMorse => published::THUE_MORSE,
            Self::Legendre => published::LEGENDRE,
            Self::Inverse => published::INVERSE,
            Self::Elliptic => published::ELLIPTIC,
        }
    }

    fn sequences(self) -> Result<Vec<Sequence>, Error> {
        let pieces = |construction: Construction| {
            Ok(construction.blocks(0, PIECE_LEN)?.take(STREAMS).collect())
        };
        let windows = |family: PaperFamily, len: usize| {
            let window = |member: &Construction| Ok(member.window(0, len)?);
            family.members().iter().map(window).collect()
        };
        match self {
            Self::RudinShapiro => pieces(Construction::rudin_shapiro()),
            Self::ThueMorse => pieces(Construction::thue_morse()),
            Self::Legendre => windows(PaperFamily::Legendre, PRIME),
            Self::Inverse => windows(PaperFamily::Inverse, PIECE_LEN),
            Self::Elliptic => elliptic_sequences(),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::RudinShapiro => "rudin-shapiro",
            Self::ThueMorse => "thue-morse",
            Self::Legendre => "legendre",
            Self::Inverse => "inverse",
            Self::Elliptic => "elliptic",
        })
    }
}

fn elliptic_sequences() -> Result<Vec<Sequence>, Error> {
    // At (0, 1) the function x³¹ + x + y + i is 1 + i.
    let symbols =
        Construction::legendre(Polynomial::new([1, 1])?, Prime::new(PRIME)?)?.window(0, STREAMS)?;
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

/// Computes Example 7.1 again.
/// It takes well under a second.
///
/// ```
/// let example = prs_bounds::paper::reproduce_example()?;
/// assert_eq!(example.fft.unwrap().passed, 0);
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// None is expected: the parameters are fixed.
pub fn reproduce_example() -> Result<Example, Error> {
    let construction = periodic_example();
    let checker = Checker::new()
        .construction(&construction)
        .theorems([Theorem::PeriodicExample]);
    let check = checker
        .check(&construction.window(0, EXAMPLE_LEN)?)?
        .checks
        .swap_remove(0);
    let assessment = assess(
        construction
            .blocks(0, EXAMPLE_LEN / STREAMS)?
            .take(STREAMS)
            .collect(),
        [Test::Fft],
    )?;
    Ok(Example {
        check,
        fft: summary(&assessment.rows()[0]),
    })
}
