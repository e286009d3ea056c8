//! Refutations and their findings.

use prs_bounds::prs_core::{BitOrder, Omission};
use prs_bounds::prs_measures::schema::{CELL_BYTES, within};
use prs_bounds::prs_measures::{Allowance, AnyWitness, Refutation, Searched, Testimony};
use serde_json::{Value, json};

use crate::report::document::{Conclusion, Section, Table, Tone};
use crate::report::rows::Cell;
use crate::source::Input;

pub const COLUMNS: &str = "kind,log10_p,sum,witness,refutes,explanation";

/// Text shows at most this much of a witness.
const SHOWN_BYTES: usize = 110;

/// The bits of a word that a note turns into powers of two.
const MOST_TRANSLATED: usize = 12;

pub fn row(finding: &Testimony, alpha: f64) -> Vec<Cell> {
    vec![
        Cell::text(finding.witness().kind()),
        Cell::Real(finding.log10_p()),
        Cell::Real(sum(finding)),
        Cell::Text(within(finding.witness().to_string(), CELL_BYTES)),
        Cell::Flag(finding.refutes_at(alpha)),
        Cell::text(finding),
    ]
}

/// A wave's sum keeps three places, which are all true.
fn sum(finding: &Testimony) -> f64 {
    (finding.sum() * 1e3).round() / 1e3 + 0.0
}

/// As a member of another report, which leaves out how far the search came.
pub fn json(refutation: &Refutation) -> Value {
    const KEPT: [&str; 4] = ["refuted", "alpha", "proof_length", "findings"];
    let mut whole = json!(refutation);
    KEPT.into_iter()
        .map(|key| (key, whole[key].take()))
        .collect()
}

/// The kind, log10 p, the sum and the witness, for people.
pub fn cells(finding: &Testimony) -> [String; 4] {
    [
        finding.witness().kind().to_owned(),
        finding.log10_p().to_string(),
        sum(finding).to_string(),
        within(finding.witness().to_string(), SHOWN_BYTES),
    ]
}

pub fn section(title: &str, findings: &[Testimony], alpha: f64, input: &Input) -> Section {
    let mut table = Table::new(&["kind", ">log10 p", ">sum", "witness (positions from 0)"]);
    for finding in findings {
        table.push(finding.refutes_at(alpha), cells(finding));
    }
    let others = findings
        .iter()
        .skip(1)
        .map(|finding| format!("Also: {finding}."));
    table.titled(
        title,
        findings
            .first()
            .and_then(|first| bit_numbers(first, input))
            .into_iter()
            .chain(others),
    )
}

/// How the bits of a word are counted, which for packed bytes is not as a programmer does.
fn bit_numbers(finding: &Testimony, input: &Input) -> Option<String> {
    let AnyWitness::Parity(parity) = finding.witness() else {
        return None;
    };
    let size = parity.step();
    let rule = "Words and their bits count from 0, in the order in which they are read.";
    let mut bits: Vec<usize> = parity
        .lags()
        .iter()
        .map(|lag| (parity.start() + lag) % size)
        .collect();
    bits.sort_unstable();
    bits.dedup();
    let has_whole_bytes =
        size.is_multiple_of(8) && input.aligned_bit_order() == Some(BitOrder::MsbFirst);
    if !has_whole_bytes || bits.len() > MOST_TRANSLATED {
        return (size > 1).then(|| rule.to_owned());
    }
    let translated = |bit: usize| format!("bit {bit} is 2^{}", bit / 8 * 8 + (7 - bit % 8));
    let values: Vec<String> = bits.into_iter().map(translated).collect();
    Some(format!(
        "{rule} In a little-endian word, {}.",
        values.join(", ")
    ))
}

pub fn searched_section(searched: &[Searched]) -> Section {
    let note = match searched {
        [] => "No method finished a pass within the budget.",
        _ => {
            "A lane is one residue of a step, such as one bit of every word. Lags within a lane count in steps."
        }
    };
    searched_by("method", searched, Some(note))
}

/// `heading` says what tells the entries apart.
pub fn searched_by(heading: &'static str, searched: &[Searched], note: Option<&str>) -> Section {
    let mut table = Table::new(&[heading, ">bits", "tried"]);
    for entry in searched {
        table.push(
            false,
            [
                entry.method.to_owned(),
                entry.len.to_string(),
                entry.scope.clone(),
            ],
        );
    }
    table.titled("Searched, with no proof", note.map(str::to_owned))
}

pub fn refuted(finding: &Testimony) -> Conclusion {
    Conclusion {
        tone: Tone::Bad,
        headline: format!("REFUTED: {finding}."),
        sentences: vec![format!(
            "The input is not random: p <= {}, allowing for every sum that could have been tried.",
            power_of_ten(finding)
        )],
    }
}

/// What a reader of the findings has to know of how the terms were got.
pub fn remarks_on_reading(input: &Input) -> Vec<String> {
    let of_omission = input.omission.map(Omission::legend);
    of_omission
        .into_iter()
        .chain(median_remark(input))
        .collect()
}

/// What the p-values of terms that were cut at their own median have in them.
fn median_remark(input: &Input) -> Option<String> {
    let allowance = input.allowance();
    (allowance != Allowance::NONE).then(|| {
        format!(
            "Bits that are cut at their own median are not independent, so each p has the factor \
             10^{:.2} in it, which keeps it proven.",
            allowance.log10()
        )
    })
}

/// The p-value, rounded up to a power of ten where that loses little.
pub fn power_of_ten(finding: &Testimony) -> String {
    const LEAST_WITH_PLACES: f64 = -20.0;
    match finding.log10_p() {
        0.0 => "1".to_owned(),
        log10_p if log10_p < LEAST_WITH_PLACES => format!("10^{}", log10_p.ceil()),
        log10_p => format!("10^{log10_p}"),
    }
}
