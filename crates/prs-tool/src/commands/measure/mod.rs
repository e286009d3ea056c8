//! `prs measure`: measures of one sequence, or of each member of a family and of the family.

mod readings;

use anyhow::{Result, ensure};
use prs_bounds::Sequence;
use prs_bounds::prs_core::io::MAX_TERMS;

use super::Finish;
use crate::args::{Common, MeasureArgs, StreamChoice};
use crate::progress::Bar;
use crate::report::csv::{Csv, optional, user_text};
use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::{self, Report};
use crate::sink::Sink;
use crate::source::{self, Cut, Input, Streams};
use crate::views::measures::{self, Reading};
use crate::views::walk;
use crate::views::witness::Attained;

const MAX_MEMBERS: usize = 1 << 16;

struct Measured {
    inputs: Vec<Input>,
    /// For each member, the index of its input.
    input_of_member: Vec<usize>,
    walk: Walk,
    readings: Vec<Reading>,
}

pub(super) fn run(args: &MeasureArgs, common: &Common, sink: Sink) -> Result<Finish> {
    ensure!(
        args.source.length.is_some() || !matches!(args.streams, Some(StreamChoice::Count(_))),
        "--streams needs --length, the number of terms of each member"
    );
    let mut inputs = Vec::new();
    let mut input_of_member = Vec::new();
    let mut members = Vec::<Sequence>::new();
    let reading = Bar::new("reading", None);
    let mut terms = 0;
    for origin in source::origins(&args.source, common)? {
        let mut streams = Streams::open(origin, &args.source, common, Cut::Search, args.streams)?;
        let check_room = |count: u64, terms: u64| {
            ensure!(
                count <= MAX_MEMBERS as u64 && terms <= MAX_TERMS,
                "a family is limited to {MAX_MEMBERS} members and {MAX_TERMS} terms in all"
            );
            Ok(())
        };
        let count = streams.known_count().unwrap_or(0);
        check_room(count, count.saturating_mul(streams.stream_len() as u64))?;
        for member in &mut streams {
            let member = member?;
            terms += member.len() as u64;
            members.push(member);
            input_of_member.push(inputs.len());
            check_room(members.len() as u64, terms)?;
        }
        inputs.push(streams.finish()?);
    }
    drop(reading);
    let readings = readings::find(args, common, &members)?;
    report::write(
        &Measured {
            inputs,
            input_of_member,
            walk: walk::outline(&members[0]),
            readings,
        },
        common,
        sink,
    )?;
    Ok(Finish::Passed)
}

impl Measured {
    /// The input of a reading, unless it is of a family with several.
    fn source(&self, reading: &Reading) -> Option<&str> {
        let index = reading
            .member
            .map(|member| self.input_of_member[member])
            .or((self.inputs.len() == 1).then_some(0));
        index.map(|index| self.inputs[index].name.as_str())
    }
}

impl Report for Measured {
    const COMMAND: &'static str = "measure";
    const CSV_COLUMNS: &'static str =
        "measure,lower,upper,witness,exact,typical_low,typical_high,member,source";

    fn warnings(&self) -> Vec<String> {
        report::warnings(&self.inputs)
    }

    fn document(&self, _: bool) -> Document {
        let is_exact = self.readings.iter().all(Reading::is_exact);
        let headline = if is_exact {
            "Every value is exact."
        } else {
            "Some values are not exact."
        };
        let mut section = measures::section(&self.readings);
        section.notes.extend(
            (self.input_of_member.len() > 1)
                .then(|| "Members count from 0, in the order of the inputs.".to_owned()),
        );
        Document {
            title: format!("prs measure: {}", self.inputs[0].name),
            inputs: report::describe_inputs(&self.inputs),
            warnings: self.warnings(),
            sections: vec![section],
            figures: vec![
                Figure::Walk(self.walk.clone()),
                measures::figure(&self.readings),
            ],
            afterword: None,
            conclusion: Conclusion {
                tone: Tone::Neutral,
                headline: headline.to_owned(),
                sentences: measures::remarks(&self.readings),
            },
        }
    }

    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()> {
        self.readings.iter().try_for_each(|reading| {
            let [lower, upper] = reading.decimals();
            csv.row([
                reading.name.clone(),
                lower,
                upper,
                optional(reading.witness.as_ref().map(Attained::cell)),
                reading.is_exact().to_string(),
                optional(reading.typical.map(|typical| typical.low)),
                optional(reading.typical.map(|typical| typical.high)),
                optional(reading.member),
                optional(self.source(reading).map(user_text)),
            ])
        })
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        json.items("inputs", self.inputs.iter().map(Input::json))?;
        json.items("measures", self.readings.iter().map(Reading::json))
    }
}
