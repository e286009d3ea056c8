//! Values of measures.

use std::collections::HashMap;

use num_traits::ToPrimitive;
use prs_bounds::prs_measures::decimal::{self, Rounding, lossless};
use prs_bounds::prs_measures::{Outcome, Typical};
use prs_bounds::{BigRational, Finding, Measure};
use serde_json::{Value, json};

use super::witness::Attained;
use crate::report::document::{Figure, Range, Section, Table};

/// One value, of one sequence or of a family.
pub(crate) struct Reading {
    pub(crate) name: String,
    pub(crate) meaning: &'static str,
    /// Which sequence, where there are several.
    pub(crate) member: Option<usize>,
    pub(crate) lower: BigRational,
    pub(crate) upper: BigRational,
    pub(crate) witness: Option<Attained>,
    /// The measure and the length, if it is a whole measure of one sequence.
    pub(crate) subject: Option<(Measure, usize)>,
    pub(crate) typical: Option<Typical>,
    /// An estimate of the work of the whole search.
    pub(crate) work: Option<f64>,
}

impl Reading {
    pub(crate) fn between(
        name: impl ToString,
        meaning: &'static str,
        ends: [usize; 2],
        witness: Option<Attained>,
    ) -> Self {
        let [lower, upper] = ends.map(|end| BigRational::from_integer(end.into()));
        Self {
            name: name.to_string(),
            meaning,
            member: None,
            lower,
            upper,
            witness,
            subject: None,
            typical: None,
            work: None,
        }
    }

    pub(crate) fn ends<W, P>(outcome: &Outcome<W, P>) -> [usize; 2] {
        [outcome.lower(), outcome.upper()]
    }

    pub(crate) fn of(finding: &Finding, len: usize) -> Self {
        let Finding {
            measure,
            lower,
            upper,
            witness,
            ..
        } = finding.clone();
        let named = Self::between(
            measure,
            measure.description(),
            [0, 0],
            witness.map(Attained::InOne),
        );
        Self {
            lower,
            upper,
            subject: Some((measure, len)),
            work: Some(measure.work(len)),
            ..named
        }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    pub(crate) fn decimals(&self) -> [String; 2] {
        let roundings = if self.is_exact() {
            [Rounding::Nearest; 2]
        } else {
            [Rounding::Down, Rounding::Up]
        };
        [
            decimal::plain(&self.lower, roundings[0]),
            decimal::plain(&self.upper, roundings[1]),
        ]
    }

    pub(crate) fn label(&self) -> String {
        self.member.map_or(self.name.clone(), |member| {
            format!("{} of member {member}", self.name)
        })
    }

    fn value(&self) -> String {
        let [lower, upper] = self.decimals();
        if self.is_exact() {
            lower
        } else {
            format!("{lower}..{upper}")
        }
    }

    fn typical_range(&self) -> String {
        self.typical
            .map(|typical| format!("{}..{}", typical.low, typical.high))
            .unwrap_or_default()
    }

    /// Half as much again as 95% of random sequences have, which chance all but never gives.
    pub(crate) fn is_far_above_typical(&self) -> bool {
        self.typical.is_some_and(|typical| {
            self.lower > BigRational::from_integer((typical.high * 3 / 2).into())
        })
    }

    pub(crate) fn json(&self) -> Value {
        let typical = self.typical.map(
            |typical| json!({ "low": typical.low, "median": typical.median, "high": typical.high }),
        );
        json!({
            "measure": self.name,
            "member": self.member,
            "lower": lossless(&self.lower),
            "upper": lossless(&self.upper),
            "exact": self.is_exact(),
            "witness": self.witness.as_ref().map(Attained::json),
            "typical": typical,
        })
    }
}

/// Members mostly have one length, so each range is worked out once.
pub(crate) fn add_typical_ranges(readings: &mut [Reading]) {
    let mut known = HashMap::new();
    for reading in readings {
        if let Some((measure, len)) = reading.subject {
            reading.typical = *known
                .entry((measure, len))
                .or_insert_with(|| measure.typical(len));
        }
    }
}

pub(crate) fn section(readings: &[Reading]) -> Section {
    let mut table = Table::new(&[
        ">member",
        "measure",
        "",
        ">value",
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
                reading.typical_range(),
                reading
                    .witness
                    .as_ref()
                    .map(Attained::brief)
                    .unwrap_or_default(),
            ],
        );
    }
    table.titled("Measures", [])
}

pub(crate) fn figure(readings: &[Reading]) -> Figure {
    let range = |reading: &Reading| {
        let typical = reading.typical?;
        Some(Range {
            label: reading.label(),
            caption: format!("{}; typical {}", reading.value(), reading.typical_range()),
            value: reading.lower.to_f64()?,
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

fn cut_short(readings: &[Reading]) -> Option<String> {
    let open = || readings.iter().filter(|reading| !reading.is_exact());
    let names = names(open())?;
    let cause = if crate::interrupt::has_happened() {
        "was interrupted"
    } else {
        "ran out of --budget"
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

/// What was cut short, and what stands out.
pub(crate) fn remarks(readings: &[Reading]) -> Vec<String> {
    let large = names(
        readings
            .iter()
            .filter(|reading| reading.is_far_above_typical()),
    );
    cut_short(readings)
        .into_iter()
        .chain(large.map(|names| format!("Far above what random sequences give: {names}.")))
        .collect()
}
