//! The account that every report gives of its input.

use std::fmt;

use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_core::io::Layout;
use prs_bounds::prs_measures::Allowance;
use prs_bounds::{BigInt, Construction, Omission};
use serde_json::{Value, json};

use super::file::Rest;
use crate::report::number::counted;

pub struct Input {
    /// The path as it was given, or the formula.
    pub name: String,
    pub(super) provenance: Provenance,
    pub(super) start: BigInt,
    pub(super) negate: bool,
    pub(super) stream_len: usize,
    pub(super) used: u64,
    /// The bits that were then left out.
    pub omission: Option<Omission>,
    pub numbering: Numbering,
}

pub(super) enum Provenance {
    File {
        layout: Box<Layout>,
        rest: Rest,
        warnings: Vec<String>,
    },
    Formula(Box<Construction>),
    /// Terms that the caller has at hand.
    Memory {
        bits: u64,
        allowance: Allowance,
        /// Each with the name of its file.
        warnings: Vec<String>,
    },
    /// Several files, which have their own accounts.
    Joined(Allowance),
}

pub(super) fn allowance_of(layout: &Layout) -> Allowance {
    layout.median.map_or(Allowance::NONE, Allowance::of_median)
}

/// The clause that counts the lines passed over, if there are any.
fn passed_over(layout: &Layout) -> String {
    let lines = counted(layout.passed_lines as usize, "line");
    match (layout.passed_lines, layout.closing_line) {
        (0, _) => String::new(),
        (_, None) => format!("; {lines} passed over"),
        (_, Some(first)) => format!("; the data ends before line {first}; {lines} passed over"),
    }
}

impl Input {
    /// Of so many files, which were read one after another.
    pub fn joined(
        files: usize,
        negate: bool,
        used: u64,
        allowance: Allowance,
        numbering: Numbering,
    ) -> Self {
        Self {
            name: format!("all {files} files, one after another"),
            provenance: Provenance::Joined(allowance),
            start: 1.into(),
            negate,
            stream_len: used.max(1) as usize,
            used,
            omission: None,
            numbering,
        }
    }

    /// With so many streams left over, which were read and then not used.
    pub fn without_last(mut self, streams: u64) -> Self {
        let bits = streams * self.stream_len as u64;
        self.used -= bits;
        if let Provenance::File { rest, .. } = &mut self.provenance {
            rest.bits += bits;
        }
        self
    }

    pub fn construction(&self) -> Option<&Construction> {
        if let Provenance::Formula(construction) = &self.provenance {
            Some(construction)
        } else {
            None
        }
    }

    /// Whether the terms were cut at their own median, which evens out ones and zeros.
    pub fn has_median(&self) -> bool {
        self.allowance() != Allowance::NONE
    }

    /// What a p-value has to allow for, if the terms were cut at their own median.
    pub fn allowance(&self) -> Allowance {
        match &self.provenance {
            Provenance::File { layout, .. } => allowance_of(layout),
            Provenance::Memory { allowance, .. } | Provenance::Joined(allowance) => *allowance,
            Provenance::Formula(_) => Allowance::NONE,
        }
    }

    /// The doubts about how it was read, each with its name.
    pub fn warnings(&self) -> Vec<String> {
        let named = |warning: &String| format!("{}: {warning}", self.name);
        match &self.provenance {
            Provenance::File { warnings, .. } => warnings.iter().map(named).collect(),
            Provenance::Memory { warnings, .. } => warnings.clone(),
            Provenance::Formula(_) | Provenance::Joined(_) => Vec::new(),
        }
    }

    /// The bits that a file has from the start on, if all were counted.
    pub fn counted_bits(&self) -> Option<u64> {
        let Provenance::File { rest, .. } = &self.provenance else {
            return None;
        };
        rest.is_complete.then_some(self.used + rest.bits)
    }

    /// The cells "read as" and "bits used".
    pub fn reading_cells(&self) -> [String; 2] {
        let used = self.used;
        let Provenance::File { layout, .. } = &self.provenance else {
            return [String::new(), used.to_string()];
        };
        let of_all = match self.counted_bits() {
            Some(bits) if bits == used => used.to_string(),
            Some(bits) => format!("{used} of {bits}"),
            None => format!("{used} of more"),
        };
        [format!("{layout}{}", passed_over(layout)), of_all]
    }

    pub fn used(&self) -> u64 {
        self.used
    }

    pub fn streams(&self) -> u64 {
        self.used / self.stream_len as u64
    }

    /// Whether a file has at least one more whole stream than was used.
    pub fn has_another_stream(&self) -> bool {
        match self.provenance {
            Provenance::File { rest, .. } => {
                rest.is_complete && rest.bits >= self.stream_len as u64
            }
            Provenance::Memory { bits, .. } => bits - self.used >= self.stream_len as u64,
            Provenance::Formula(_) | Provenance::Joined(_) => false,
        }
    }

    pub fn json(&self) -> Value {
        let (file, construction) = match &self.provenance {
            Provenance::Memory { .. } | Provenance::Joined(_) => (Value::Null, Value::Null),
            Provenance::Formula(formula) => (Value::Null, json!(formula.recipe())),
            Provenance::File {
                layout,
                rest,
                warnings,
            } => {
                let file = json!({
                    "format": layout.format.to_string(),
                    "detected": layout.detected,
                    "encoding": layout.encoding.map(|encoding| encoding.to_string()),
                    "bit_order": layout.bit_order.map(|order| order.to_string()),
                    "skipped_lines": layout.skipped_lines,
                    "column": layout.column,
                    "left_over": rest.bits,
                    "read_to_end": rest.is_complete,
                    "last_column": layout.last_column,
                    "passed_lines": layout.passed_lines,
                    "gzip": layout.gzip,
                    "dtype": layout.dtype.map(|dtype| dtype.to_string()),
                    "word_bits": layout.word_bits,
                    "low_bits": layout.low_bits,
                    "threshold": layout.threshold.map(|level| level.to_string()),
                    "warnings": warnings,
                    "range": layout.range.map(|range| range.to_string()),
                    "median": layout.median.map(|median| median.level()),
                    "fraction_bits": layout.fraction_bits,
                });
                (file, Value::Null)
            }
        };
        let mut account = json!({
            "name": self.name,
            "start": self.start.to_string(),
            "negated": self.negate,
            "streams": self.streams(),
            "length": self.stream_len,
            "used": self.used,
            "file": file,
            "construction": construction,
        });
        if let Some(omission) = self.omission {
            account["without_bits"] = omission.to_string().into();
        }
        account
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            name,
            start,
            used,
            stream_len,
            ..
        } = self;
        let negated = if self.negate { ", negated" } else { "" };
        let cut = if self.streams() > 1 {
            format!(" in {} streams of {stream_len}", self.streams())
        } else {
            String::new()
        };
        match &self.provenance {
            Provenance::Joined(_) => write!(f, "{name}{negated}: {used} bits used"),
            Provenance::Memory { bits, .. } => {
                write!(
                    f,
                    "{name}{negated}: {bits} bits, {used} used{cut}, {} left over",
                    bits - used
                )
            }
            Provenance::Formula(formula) => {
                write!(
                    f,
                    "{name}{negated}, n = {start}..{}: {used} bits{cut}",
                    start + used - 1
                )?;
                if let Some(recurrence) = formula.recurrence() {
                    write!(f, ", with {recurrence}")?;
                }
                // The name of a pattern shows its period.
                let period = formula.prime().and(formula.evident_period());
                match period.filter(|period| *period < (*used).into()) {
                    Some(period) => write!(f, ", which repeat after {period}"),
                    None => Ok(()),
                }
            }
            Provenance::File { layout, rest, .. } => {
                let at_least = if rest.is_complete { "" } else { "at least " };
                let skipped: BigInt = start - 1;
                write!(
                    f,
                    "{name}, read as {layout}{negated}: {at_least}{} bits, ",
                    &skipped + used + rest.bits
                )?;
                if skipped > BigInt::ZERO {
                    write!(f, "{skipped} skipped, ")?;
                }
                write!(f, "{used} used{cut}, {at_least}{} left over", rest.bits)?;
                f.write_str(&passed_over(layout))
            }
        }
    }
}
