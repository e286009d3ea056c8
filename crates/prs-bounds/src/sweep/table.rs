//! What a sweep has found.

use std::fmt;

use prs_core::internal::{Fingerprinter, sort_by};
use prs_core::parts::{Merge, PartError};
use prs_measures::Typical;
use prs_measures::decimal::short;

use crate::enclosure::approximate;
use crate::{BigUint, Bound, Finding};

/// The result of a [`Sweep`](super::Sweep). Its serde form is the members `rows` and `skipped` in
/// the JSON of `prs sweep`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Table {
    /// In the order of the primes, and for each prime in that of the measures.
    pub rows: Vec<Row>,
    /// The primes that have no rows, in order.
    pub skipped: Vec<Skipped>,
}

/// One measure at one prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The modulus.
    pub prime: BigUint,
    /// The length N.
    pub len: usize,
    /// The value. That of L has no witness, which would be about as long as the sequence.
    pub finding: Finding,
    /// What random sequences of this length have, where that is known.
    pub typical: Option<Typical>,
    /// The [strongest bound](crate::Certificate::best_on) whose hypotheses are granted.
    pub bound: Option<Bound>,
}

/// A prime at which the construction or a measure is not defined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Skipped {
    /// The modulus, or the number at which a cancelled search for primes stopped.
    pub prime: BigUint,
    /// The cause, for people to read.
    pub reason: String,
}

impl Row {
    /// The value over √N. If the search was cut short, it is the lower end over √N.
    pub fn ratio(&self) -> f64 {
        approximate(&self.finding.lower) / (self.len as f64).sqrt()
    }
}

impl Merge for Table {
    type Whole = Self;

    fn join(parts: Vec<Self>, _: bool) -> Result<Self, PartError> {
        let mut whole = Self::default();
        for part in parts {
            whole.rows.extend(part.rows);
            whole.skipped.extend(part.skipped);
        }
        // The sort is stable, and all rows of a prime come from one part.
        sort_by(&mut whole.rows, |left, right| left.prime.cmp(&right.prime));
        sort_by(&mut whole.skipped, |left, right| {
            left.prime.cmp(&right.prime)
        });
        Ok(whole)
    }

    fn add_to(&self, checksum: &mut Fingerprinter) {
        for row in &self.rows {
            checksum.add_text(&row.prime.to_string());
            checksum.add_number(row.len as u64);
            row.finding.add_to(checksum);
            let guarantee = row.bound.as_ref().and_then(Bound::guarantee);
            checksum.add_text(&guarantee.map(ToString::to_string).unwrap_or_default());
        }
        for skipped in &self.skipped {
            checksum.add_text(&skipped.prime.to_string());
        }
    }
}

/// One line for people to read.
impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "p = {}: {}; {:.3} sqrt(N)",
            self.prime,
            self.finding,
            self.ratio()
        )?;
        if let Some(typical) = self.typical {
            write!(f, "; typical {}..{}", typical.low, typical.high)?;
        }
        if let Some(bound) = &self.bound
            && let Some(value) = bound.guarantee()
        {
            write!(
                f,
                "; {} {} by {}",
                bound.relation,
                short(value, bound.relation.outwards()),
                bound.theorem
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "p = {} is skipped: {}", self.prime, self.reason)
    }
}

/// A line for each row, and then one for each skipped prime.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.rows.iter().map(Row::to_string);
        let lines: Vec<String> = rows
            .chain(self.skipped.iter().map(Skipped::to_string))
            .collect();
        f.write_str(&lines.join("\n"))
    }
}
