//! Values of measures.

use std::collections::HashMap;

use num_traits::ToPrimitive;
use prs_bounds::prs_measures::agenda::{self, Quantity};
use prs_bounds::prs_measures::decimal::{self, Rounding};
use prs_bounds::prs_measures::schema::{Attained, FindingRecord, Proven};
use prs_bounds::prs_measures::{FamilyMeasure, Typical};
use prs_bounds::{Finding, Measure};

use crate::report::Wording;
use crate::report::csv::optional;
use crate::report::document::{Figure, Range, Section, Table};
use crate::report::rows::Cell;

/// Every number of 40 digits has no more bits than this. A longer one is rounded for people.
const MOST_SHOWN_BITS: u64 = 133;

/// One value, of one sequence or of a family.
#[derive(Clone)]
pub struct Reading {
    pub name: String,
    pub meaning: &'static str,
    /// Which sequence, where there are several.
    pub member: Option<usize>,
    pub len: usize,
    pub proven: Proven,
    /// The measure, if it is a whole measure of one sequence.
    pub measure: Option<Measure>,
    pub typical: Option<Typical>,
    /// An estimate of the work of the whole search.
    pub work: Option<f64>,
}

impl Reading {
    pub fn new(name: impl ToString, meaning: &'static str, len: usize, proven: Proven) -> Self {
        Self {
            name: name.to_string(),
            meaning,
            member: None,
            len,
            proven,
            measure: None,
            typical: None,
            work: None,
        }
    }

    fn of_measure(measure: Measure, len: usize, proven: Proven) -> Self {
        Self {
            measure: Some(measure),
            work: Some(measure.work(len)),
            ..Self::new(measure, measure.description(), len, proven)
        }
    }

    pub fn of(finding: &Finding, len: usize) -> Self {
        Self::of_measure(finding.measure, len, finding.into())
    }

    pub fn in_family(found: &agenda::Reading, members: usize) -> Self {
        let agenda::Reading { quantity, len, .. } = found;
        let mut reading = match quantity {
            Quantity::Measure(measure) => Self::of_measure(*measure, *len, found.into()),
            other => Self::new(other, other.description(), *len, found.into()),
        };
        if let Quantity::OfFamily(measure @ FamilyMeasure::CrossCorrelation(_)) = quantity {
            reading.typical = measure.typical(members, *len);
            reading.work = Some(quantity.work(members, *len));
        }
        reading.member = found.member.filter(|_| members > 1);
        reading
    }

    pub fn is_exact(&self) -> bool {
        self.proven.lower == self.proven.upper
    }

    pub fn witness(&self) -> Option<&Attained> {
        self.proven.witness.as_ref()
    }

    /// The lower and the upper end. Those of an interval may only be rounded outwards.
    pub fn end_cells(&self) -> [Cell; 2] {
        let [lower, upper] = [&self.proven.lower.0, &self.proven.upper.0];
        let ends = if self.is_exact() {
            [(lower, Rounding::Nearest); 2]
        } else {
            [(lower, Rounding::Down), (upper, Rounding::Up)]
        };
        ends.map(|(end, rounding)| Cell::exact(end, rounding))
    }

    pub fn typical_cells(&self) -> [Cell; 2] {
        let ends = [
            self.typical.map(|typical| typical.low),
            self.typical.map(|typical| typical.high),
        ];
        ends.map(|end| Cell::optional(end, Cell::whole))
    }

    pub fn witness_cell(&self) -> Cell {
        Cell::optional(self.witness(), |witness| Cell::text(&witness.cell))
    }

    pub fn label(&self) -> String {
        self.member.map_or(self.name.clone(), |member| {
            format!("{} of member {member}", self.name)
        })
    }

    /// For people.
    pub fn value(&self) -> String {
        let [lower, upper] = [&self.proven.lower.0, &self.proven.upper.0];
        if !self.is_exact() {
            decimal::short_ends(lower, upper).join("..")
        } else if lower.numer().bits() > MOST_SHOWN_BITS {
            format!("~{}", decimal::short(lower, Rounding::Nearest))
        } else {
            decimal::brief(lower)
        }
    }

    /// What else people want to know of the value, such as the merit factor.
    pub fn remark(&self) -> String {
        let [lower, upper] = [&self.proven.lower.0, &self.proven.upper.0];
        optional(
            self.measure
                .and_then(|measure| measure.remark(self.len, lower, upper)),
        )
    }

    pub fn typical_range(&self) -> String {
        self.typical
            .map(|typical| format!("{}..{}", typical.low, typical.high))
            .unwrap_or_default()
    }

    pub fn is_far_above_typical(&self) -> bool {
        self.typical
            .is_some_and(|typical| typical.is_far_below(&self.proven.lower.0))
    }

    pub fn record(&self) -> FindingRecord {
        FindingRecord {
            member: self.member,
            typical: self.typical,
            ..self.proven.record(self.name.clone(), self.len)
        }
    }
}

/// Members mostly have one length, so each range is worked out once.
pub fn add_typical_ranges(readings: &mut [Reading]) {
    let mut known = HashMap::new();
    for reading in readings {
        if let Some(measure) = reading.measure {
            let len = reading.len;
            reading.typical = *known
                .entry((measure, len))
                .or_insert_with(|| measure.typical(len));
        }
    }
}

pub fn section(readings: &[Reading]) -> Section {
    let mut table = Table::new(&[
        ">member",
        "measure",
        "",
        ">value",
        "",
        "",
        "typical if random",
        "witness (positions from 0)",
    ]);
    for reading in readings {
        table.push(
            reading.is_far_above_typical(),
            [
                reading
                    .member
                    .map(|member| member.to_string())
                    .unwrap_or_default(),
                reading.name.clone(),
                reading.meaning.to_owned(),
                reading.value(),
                if reading.is_exact() {
                    "exact"
                } else {
                    "not exact"
                }
                .to_owned(),
                reading.remark(),
                reading.typical_range(),
                reading
                    .witness()
                    .map(|witness| witness.brief.clone())
                    .unwrap_or_default(),
            ],
        );
    }
    table.titled("Measures", rounding_note(readings))
}

/// What the mark of a rounded value means, if one is shown.
pub fn rounding_note<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> Option<String> {
    let is_rounded = |reading: &Reading| reading.value().starts_with('~');
    let note = "A value with ~ is rounded here; JSON has it in full.";
    readings
        .into_iter()
        .any(is_rounded)
        .then(|| note.to_owned())
}

/// Which values depend on the map from signs to bits, if any does.
pub fn sign_note<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> Option<String> {
    let depends = |reading: &&Reading| reading.measure.is_some_and(Measure::depends_on_sign);
    let names = names(readings.into_iter().filter(depends))?;
    Some(format!(
        "For {names}, +1 is bit 1. Most papers take -1: negate the sequence to get their values."
    ))
}

/// The [`section`] with that note.
pub fn section_with_signs(readings: &[Reading]) -> Section {
    let mut section = section(readings);
    section.notes.extend(sign_note(readings));
    section
}

pub fn figure(readings: &[Reading]) -> Figure {
    let range = |reading: &Reading| {
        let typical = reading.typical?;
        Some(Range {
            label: reading.label(),
            caption: format!("{}; typical {}", reading.value(), reading.typical_range()),
            value: reading.proven.lower.0.to_f64()?,
            is_exact: reading.is_exact(),
            typical: (typical.low as f64, typical.high as f64),
        })
    };
    Figure::Ranges(readings.iter().filter_map(range).collect())
}

/// The different names among `readings`, as in `W, C2`.
fn names<'a>(readings: impl Iterator<Item = &'a Reading>) -> Option<String> {
    let mut names: Vec<&str> = Vec::new();
    for reading in readings {
        if !names.contains(&reading.name.as_str()) {
            names.push(&reading.name);
        }
    }
    (!names.is_empty()).then(|| names.join(", "))
}

/// A search with less work is over in a millisecond, so its size is not why it was cut short.
const LEAST_NOTABLE_WORK: f64 = 1e9;

fn cut_short(readings: &[Reading], wording: Wording) -> Option<String> {
    let open = || readings.iter().filter(|reading| !reading.is_exact());
    let names = names(open())?;
    let cause = if wording.is_interrupted {
        "was interrupted".to_owned()
    } else {
        format!("ran out of {}", wording.dialect.option("budget"))
    };
    let most_work = open().filter_map(|reading| reading.work).reduce(f64::max);
    let cost = match most_work.filter(|&work| work >= LEAST_NOTABLE_WORK) {
        Some(work) => format!(
            " (all of it takes 10^{:.0} operations or more, \
             and a core does about 10^12 a second)",
            work.log10().floor()
        ),
        None => String::new(),
    };
    Some(format!(
        "The search for {names} {cause}{cost}, so only an interval is proven."
    ))
}

pub fn standing_out<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> Option<String> {
    let large = readings
        .into_iter()
        .filter(|reading| reading.is_far_above_typical());
    names(large).map(|names| format!("Far above what random sequences give: {names}."))
}

/// What was cut short, and what stands out.
pub fn remarks(readings: &[Reading], wording: Wording) -> Vec<String> {
    cut_short(readings, wording)
        .into_iter()
        .chain(standing_out(readings))
        .collect()
}
