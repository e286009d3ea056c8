//! The figures of findings, and of the share of ones along an input.

use std::collections::BTreeMap;
use std::ops::Range;

use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::refutation::{Diagnosis, Flaw, Hearing, Slice};
use prs_bounds::prs_measures::{AnyWitness, Testimony, Witness};
use prs_bounds::prs_nist::{Balance, Tally};

use crate::report::document::{BitRow, Estimate, Figure, Plot};
use crate::report::number::listed;

/// The band of a chart reaches this many standard deviations.
const BAND_DEVIATIONS: f64 = 3.0;
const BAND: &str = "Random data nearly always stays in the band, which is three standard deviations wide on each side.";

/// A report has the pictures of so many flaws.
const MOST_PICTURED: usize = 4;

/// The terms of a parity are drawn in rows of this size if its step is no size of a word.
const ROW_BITS: usize = 32;
const MOST_WORD_BITS: usize = 256;
const MOST_ROWS: usize = 16;
const MOST_NAMED: usize = 8;

/// Those of sums that are known by themselves, without the input.
pub fn of_findings<'a>(
    findings: impl IntoIterator<Item = (&'a Testimony, Numbering)>,
    alpha: f64,
) -> Vec<Figure> {
    let findings = Vec::from_iter(findings);
    let sizes = sizes(
        "Finding",
        findings.iter().map(|&(finding, _)| finding),
        alpha,
    );
    let first = findings.first();
    let bits = first.and_then(|&(finding, numbering)| bits("the finding", finding, numbering));
    [sizes].into_iter().chain(bits).collect()
}

fn sizes<'a>(noun: &str, sums: impl Iterator<Item = &'a Testimony>, alpha: f64) -> Figure {
    let estimate = |(number, sum): (usize, &Testimony)| {
        let size = sum.size(alpha);
        Estimate {
            label: format!("{noun} {number}: {}", sum.witness().kind()),
            caption: size.to_string(),
            value: size.share,
            interval: (size.lower, size.upper),
            ideal: size.ideal,
        }
    };
    Figure::Estimates((1..).zip(sums).map(estimate).collect())
}

/// Each flaw with its size, its bits and its course, and the share of ones.
pub fn of_diagnosis(diagnosis: &Diagnosis, numbering: Numbering) -> Vec<Figure> {
    let sums = diagnosis.flaws().iter().map(Flaw::measured);
    let mut figures = vec![sizes("Flaw", sums, diagnosis.alpha())];
    for (number, flaw) in (1..).zip(diagnosis.flaws()).take(MOST_PICTURED) {
        let name = format!("flaw {number}");
        figures.extend(bits(&name, flaw.measured(), numbering));
        let sentence = flaw.measured().explain(numbering);
        let title = format!("The course of {name}");
        let quantity = match flaw.measured().witness() {
            AnyWitness::Wave(_) => "Its amplitude",
            _ => "How often that happens",
        };
        let legend =
            format!("Flaw {number}: {sentence}. {quantity} in each part of the input, in percent.");
        let marks = if flaw.is_throughout() {
            Vec::new()
        } else {
            flaw.stretches()
        };
        figures.extend(along_bits(title, &legend, flaw.slices(), &marks));
    }
    let legend = "The share of ones in each part of the input, in percent.";
    let slices = diagnosis.ones_along_input().slices().collect();
    figures.extend(along_bits(
        "Bias along the input".to_owned(),
        legend,
        slices,
        &[],
    ));
    figures
}

/// The terms that one product of a parity takes.
fn bits(name: &str, finding: &Testimony, numbering: Numbering) -> Option<Figure> {
    let AnyWitness::Parity(parity) = finding.witness() else {
        return None;
    };
    let rows = match parity.step() {
        1 if parity.lags().len() == 1 => return None,
        2..=MOST_WORD_BITS => in_words(parity, numbering),
        _ => in_order(parity),
    };
    let more = match rows.len().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        more => format!(" {more} more rows are left out."),
    };
    Some(Figure::Bits {
        title: format!("The bits of {name}"),
        legend: format!("One case is the parity of the marked bits.{more}"),
        rows: rows.into_iter().take(MOST_ROWS).collect(),
    })
}

fn by_row(positions: impl Iterator<Item = usize>, size: usize) -> BTreeMap<usize, Vec<usize>> {
    let mut rows: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    positions.for_each(|position| {
        rows.entry(position / size)
            .or_default()
            .push(position % size)
    });
    rows
}

fn after_n(offset: usize) -> String {
    match offset {
        0 => "n".to_owned(),
        _ => format!("n + {offset}"),
    }
}

fn named(names: Vec<String>) -> String {
    match names.len() {
        1 => format!("bit {}", names[0]),
        ..=MOST_NAMED => format!("bits {}", listed(names)),
        count => format!("{count} bits"),
    }
}

/// The highest bit stands at the left.
fn in_words(parity: &Witness, numbering: Numbering) -> Vec<BitRow> {
    let step = parity.step();
    let size = numbering.word_bits(step);
    let first = (parity.start() + parity.lags()[0]) % step;
    let positions = parity
        .lags()
        .iter()
        .map(|lag| first + lag - parity.lags()[0]);
    let row = |(word, places): (usize, Vec<usize>)| {
        let mut names = Vec::from_iter(places.iter().map(|&place| numbering.name(place, step)));
        names.sort_unstable();
        BitRow {
            label: format!("word {}, bits {} to 0", after_n(word), size - 1),
            caption: named(names.iter().map(usize::to_string).collect()),
            size,
            marked: names.iter().map(|name| size - 1 - name).collect(),
        }
    };
    by_row(positions, step).into_iter().map(row).collect()
}

fn in_order(parity: &Witness) -> Vec<BitRow> {
    let offsets = parity.lags().iter().map(|lag| lag - parity.lags()[0]);
    let row = |(row, places): (usize, Vec<usize>)| BitRow {
        label: format!("{ROW_BITS} bits from {}", after_n(row * ROW_BITS)),
        caption: named(
            places
                .iter()
                .map(|place| after_n(row * ROW_BITS + place))
                .collect(),
        ),
        size: ROW_BITS,
        marked: places,
    };
    by_row(offsets, ROW_BITS).into_iter().map(row).collect()
}

/// One level of a chart, from `from` to `to`.
struct Step {
    from: f64,
    to: f64,
    share: f64,
    ideal: f64,
    deviation: f64,
}

fn along_bits(
    title: String,
    legend: &str,
    slices: Vec<Slice>,
    marks: &[Range<usize>],
) -> Option<Figure> {
    let end = slices.last()?.terms.end;
    let step = |slice: Slice| Step {
        from: slice.terms.start as f64,
        to: slice.terms.end as f64,
        share: slice.share,
        ideal: slice.ideal,
        deviation: slice.deviation,
    };
    let mut plot = steps(slices.into_iter().map(step).collect());
    plot.marks = Vec::from_iter(
        marks
            .iter()
            .map(|mark| (mark.start as f64, mark.end.min(end) as f64)),
    );
    plot.ends = ["bit 0".to_owned(), format!("bit {}", end - 1)];
    Some(titled(plot, title, legend, "Red marks where it is proven."))
}

/// The share of ones in each stream of a source, unless it has only one or the tally does not tell.
pub fn of_streams(tally: &Tally) -> Option<Figure> {
    let balances = tally.balances().filter(|balances| balances.len() > 1)?;
    let end = balances.last()?.streams.end;
    let step = |balance: &Balance| {
        of_ones(
            balance.streams.start as f64,
            balance.streams.end as f64,
            balance,
        )
    };
    let mut plot = steps(balances.iter().map(step).collect());
    let failing = tally.failing().into_iter().flatten();
    plot.marks =
        Vec::from_iter(failing.map(|run| (run.streams.start as f64, run.streams.end as f64)));
    plot.ends = ["stream 0".to_owned(), format!("stream {}", end - 1)];
    let title = "Bias along the input".to_owned();
    let legend = "The share of ones in the streams, in percent.";
    Some(titled(
        plot,
        title,
        legend,
        "Red marks the streams that fail by themselves.",
    ))
}

/// The same for files, each with its name and whether it fails.
pub fn of_files(files: &[(&str, &Balance, bool)]) -> Option<Figure> {
    let [(first, ..), .., (last, ..)] = files else {
        return None;
    };
    let places = || (0..).map(f64::from).zip(files);
    let mut plot = steps(
        places()
            .map(|(place, (_, balance, _))| of_ones(place, place + 1.0, balance))
            .collect(),
    );
    let failing = places().filter(|(_, (.., fails))| *fails);
    plot.marks = failing.map(|(place, _)| (place, place + 1.0)).collect();
    plot.ends = [first, last].map(|name| (*name).to_owned());
    let title = "Bias of the files".to_owned();
    let legend = "The share of ones in each file, in percent.";
    Some(titled(
        plot,
        title,
        legend,
        "Red marks the files that fail by themselves.",
    ))
}

fn of_ones(from: f64, to: f64, balance: &Balance) -> Step {
    Step {
        from,
        to,
        share: balance.share(),
        ideal: 0.5,
        deviation: balance.deviation(),
    }
}

fn steps(steps: Vec<Step>) -> Plot {
    let line = |height: &dyn Fn(&Step) -> f64| -> Vec<(f64, f64)> {
        let ends = |step: &Step| [step.from, step.to].map(|x| (x, 100.0 * height(step)));
        steps.iter().flat_map(ends).collect()
    };
    // A share cannot be negative, as an amplitude can.
    let least = if steps.iter().any(|step| step.ideal > 0.0) {
        0.0
    } else {
        -1.0
    };
    let edge = |side: f64| {
        line(&|step| (step.ideal + side * BAND_DEVIATIONS * step.deviation).clamp(least, 1.0))
    };
    Plot {
        width: steps.last().map_or(0.0, |last| last.to),
        is_cropped: true,
        band: [edge(-1.0), edge(1.0)],
        trace: line(&|step| step.share),
        guide: line(&|step| step.ideal),
        ..Plot::default()
    }
}

fn titled(plot: Plot, title: String, legend: &str, of_marks: &str) -> Figure {
    let of_marks = if plot.marks.is_empty() { "" } else { of_marks };
    let legend = format!("{legend} {BAND} {of_marks}").trim_end().to_owned();
    Figure::Plot(
        Plot {
            title,
            legend,
            ..plot
        }
        .into(),
    )
}
