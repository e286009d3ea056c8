//! The report of `prs sweep`.

use std::cell::RefCell;

use anyhow::{Error, Result, bail};
use prs_bounds::prs_measures::decimal;
use prs_bounds::schema::SkippedRecord;
use prs_bounds::sweep::{Row, Skipped};
use prs_bounds::{BigRational, BigUint, Relation, Theorem};

use super::{COMMAND, Entry, State, Subject, plot};
use crate::interrupt;
use crate::report::Report;
use crate::report::csv::{Csv, optional};
use crate::report::document::{Conclusion, Document, Section, Table, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::stored::{Entries, Missing, Parts};
use crate::views::bounds;
use crate::views::measures::{self, Reading};

/// Without `--details`, text names this many skipped primes.
const SHOWN_SKIPPED: usize = 10;

pub(super) struct Swept {
    subject: Subject,
    lines: Vec<Line>,
    skipped: Vec<SkippedRecord>,
    /// JSON has more of each row than a line keeps.
    entries: RefCell<Entries>,
    missing: Missing,
}

/// One measure of one member at one prime.
pub(super) struct Line {
    pub(super) prime: BigUint,
    pub(super) reading: Reading,
    pub(super) ratio: f64,
    pub(super) bound: Option<Best>,
}

/// The best bound on it.
pub(super) struct Best {
    theorem: Theorem,
    pub(super) relation: Relation,
    pub(super) value: BigRational,
    vacuous: Option<bool>,
}

impl Line {
    fn new(row: Row, member: Option<usize>) -> Self {
        let best = row.bound.as_ref().and_then(|bound| {
            Some(Best {
                theorem: bound.theorem,
                relation: bound.relation,
                value: bounds::shown(bound, bound.guarantee()?),
                vacuous: bound.vacuous,
            })
        });
        Self {
            reading: Reading {
                member,
                typical: row.typical,
                ..Reading::of(&row.finding, row.len)
            },
            ratio: row.ratio(),
            bound: best,
            prime: row.prime,
        }
    }
}

impl Swept {
    pub(super) fn read(parts: Parts<State>) -> Result<Self> {
        let subject = parts.first().subject.clone();
        let Parts {
            mut entries,
            missing,
            ..
        } = parts;
        let mut lines = Vec::new();
        let mut skipped = Vec::new();
        for place in entries.places(..) {
            let entry: Entry = entries.read(place)?;
            for record in entry.rows {
                let member = record.finding.member;
                lines.push(Line::new(record.try_into().map_err(Error::msg)?, member));
            }
            skipped.extend(entry.skipped);
        }
        if let Some(last) = skipped
            .last()
            .filter(|_| lines.is_empty() && missing.is_empty())
        {
            bail!(prs_bounds::Error::AllSkipped(
                Skipped::from(last.clone()).into()
            ));
        }
        Ok(Self {
            subject,
            lines,
            skipped,
            entries: entries.into(),
            missing,
        })
    }

    pub(super) fn missing(&self) -> Option<&Missing> {
        (!self.missing.is_empty()).then_some(&self.missing)
    }

    fn readings(&self) -> impl Iterator<Item = &Reading> + Clone {
        self.lines.iter().map(|line| &line.reading)
    }

    fn rows_section(&self) -> Section {
        let mut table = Table::new(&[
            ">prime",
            ">member",
            ">N",
            "measure",
            ">value",
            ">/ sqrt(N)",
            "typical if random",
            ">best bound",
            "by",
            "",
        ]);
        for Line {
            prime,
            reading,
            ratio,
            bound,
        } in &self.lines
        {
            let of_bound = |cell: fn(&Best) -> String| optional(bound.as_ref().map(cell));
            let cells = [
                prime.to_string(),
                optional(reading.member),
                optional(Some(reading.len).filter(|&len| *prime != len.into())),
                reading.name.clone(),
                reading.value(),
                format!("{ratio:.3}"),
                reading.typical_range(),
                of_bound(|best| {
                    format!(
                        "{} {}",
                        best.relation,
                        decimal::short(&best.value, best.relation.outwards())
                    )
                }),
                of_bound(|best| best.theorem.to_string()),
                of_bound(|best| optional((best.vacuous == Some(true)).then_some("vacuous"))),
            ];
            table.push(reading.is_far_above_typical(), cells);
        }
        table.titled(
            "Measures",
            ["N is p where it is not shown. CSV and JSON also have the witnesses.".to_owned()],
        )
    }

    fn skipped_section(&self, details: bool) -> Section {
        let shown = if details { usize::MAX } else { SHOWN_SKIPPED };
        let mut table = Table::new(&[">prime", ">member", "reason"]);
        for record in self.skipped.iter().take(shown) {
            let Skipped { prime, reason, .. } = record.clone().into();
            table.push(false, [prime.to_string(), optional(record.member), reason]);
        }
        let rest = (self.skipped.len() > shown).then(|| "--details and JSON show all.".to_owned());
        table.titled("Skipped", rest)
    }

    fn conclusion(&self) -> Conclusion {
        let primes = self
            .lines
            .chunk_by(|left, right| left.prime == right.prime)
            .count();
        let open = self
            .readings()
            .filter(|reading| !reading.is_exact())
            .count();
        let exactness = match open {
            0 => "every value is exact".to_owned(),
            open => format!("--budget has left {} as intervals", counted(open, "value")),
        };
        let results = format!("{}; {exactness}.", counted(primes, "prime"));
        let mut sentences = Vec::from_iter(measures::standing_out(self.readings()));
        sentences.extend(self.skipped.first().map(|first| {
            let first = Skipped::from(first.clone());
            format!(
                "Skipped: {}, first at p = {} ({}).",
                counted(self.skipped.len(), "sequence"),
                first.prime,
                first.reason
            )
        }));
        let mut conclusion = Conclusion {
            tone: Tone::Neutral,
            headline: results,
            sentences,
        };
        if let Some(shortfall) = self.shortfall() {
            conclusion.make_partial(format!("PARTIAL: {shortfall}."), "Of the range");
        }
        conclusion
    }
}

impl Report for Swept {
    const COMMAND: &'static str = COMMAND;
    const CSV_COLUMNS: &'static str = "prime,measure,lower,upper,ratio,typical_low,typical_high,\
        bound,relation,theorem,vacuous,exact,length,member,witness";

    fn shortfall(&self) -> Option<String> {
        let missing = self.missing()?;
        Some(if interrupt::has_happened() {
            "the sweep was interrupted".to_owned()
        } else {
            missing.to_string()
        })
    }

    fn document(&self, details: bool) -> Document {
        let Subject { names, range, .. } = &self.subject;
        let mut inputs: Vec<String> = match &names[..] {
            [name] => vec![format!("{name}: {range}")],
            _ => (0..)
                .zip(names)
                .map(|(member, name): (usize, _)| format!("member {member}: {name}"))
                .collect(),
        };
        inputs.extend((names.len() > 1).then(|| range.clone()));
        let mut sections = vec![self.rows_section(), self.skipped_section(details)];
        sections.retain(|section| !section.table.rows.is_empty());
        Document {
            title: format!("prs sweep: {}", optional(names.first())),
            inputs,
            warnings: Vec::new(),
            sections,
            figures: plot::figures(&self.lines),
            conclusion: self.conclusion(),
            afterword: None,
        }
    }

    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()> {
        self.lines.iter().try_for_each(
            |Line {
                 prime,
                 reading,
                 ratio,
                 bound,
             }| {
                let [lower, upper] = reading.decimals();
                let bound = bound.as_ref();
                csv.row([
                    prime.to_string(),
                    reading.name.clone(),
                    lower,
                    upper,
                    ratio.to_string(),
                    optional(reading.typical.map(|typical| typical.low)),
                    optional(reading.typical.map(|typical| typical.high)),
                    optional(
                        bound.map(|best| decimal::plain(&best.value, best.relation.outwards())),
                    ),
                    optional(bound.map(|best| best.relation)),
                    optional(bound.map(|best| best.theorem)),
                    optional(bound.and_then(|best| best.vacuous)),
                    reading.is_exact().to_string(),
                    reading.len.to_string(),
                    optional(reading.member),
                    optional(reading.witness().map(|witness| &witness.cell)),
                ])
            },
        )
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        json.members(&self.subject.json)?;
        let mut entries = self.entries.borrow_mut();
        json.array("rows", |json| {
            entries.places(..).into_iter().try_for_each(|place| {
                let entry: Entry = entries.read(place)?;
                entry.rows.iter().try_for_each(|row| json.record(row))
            })
        })?;
        json.items("skipped", &self.skipped)?;
        json.member("partial", self.missing().is_some())?;
        json.compact_member("missing_parts", self.missing.all())
    }
}
