//! Refutations and their findings.

use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::refutation::Size;
use prs_bounds::prs_measures::schema::{CELL_BYTES, within};
use prs_bounds::prs_measures::{Allowance, AnyWitness, Refutation, Searched, Testimony};
use serde_json::{Value, json};

use super::flaws;
use crate::report::Wording;
use crate::report::document::{Conclusion, Section, Table, Tone};
use crate::report::rows::Cell;
use crate::source::Input;

/// Text shows at most this much of a witness.
const SHOWN_BYTES: usize = 110;

/// If names differ from places at all, they do among the first of a word.
const MOST_COMPARED: usize = 64;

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

/// The cells `share,share_lower,share_upper,ideal_share`.
pub fn size_cells(size: Size) -> Vec<Cell> {
    [size.share, size.lower, size.upper, size.ideal]
        .map(Cell::Real)
        .into()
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

/// The table of the witnesses.
pub fn section(title: &str, findings: &[Testimony], alpha: f64, input: &Input) -> Section {
    let mut table = Table::new(&["kind", ">log10 p", ">sum", "witness (positions from 0)"]);
    for finding in findings {
        table.push(finding.refutes_at(alpha), cells(finding));
    }
    let legends = findings
        .iter()
        .find_map(|finding| bit_names(finding, input.numbering));
    table.titled(title, legends)
}

/// The sentences of all findings but the first.
pub fn others(findings: &[Testimony], numbering: Numbering) -> impl Iterator<Item = String> {
    let others = findings.iter().skip(1);
    others.map(move |finding| format!("Also: {}.", finding.explain(numbering)))
}

/// How its sentence names the bits of a word, if it names any.
pub fn bit_names(finding: &Testimony, numbering: Numbering) -> Option<String> {
    let AnyWitness::Parity(parity) = finding.witness() else {
        return None;
    };
    let size = parity.step();
    let differs = (0..size.min(MOST_COMPARED)).any(|place| numbering.name(place, size) != place);
    let of_witness = if differs {
        " A witness counts positions in the order of reading."
    } else {
        ""
    };
    (size > 1).then(|| format!("{}{of_witness}", numbering.legend(size)))
}

pub const NOTHING_SEARCHED: &str = "the budget let no method finish a pass";

/// Unless the report has that list.
pub fn pointer_to_searched(wording: Wording) -> Option<String> {
    (!wording.details).then(|| format!("{} lists what was searched.", wording.dialect.details()))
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

/// For a finding that is known by itself.
pub fn refuted(finding: &Testimony, alpha: f64, numbering: Numbering) -> Conclusion {
    Conclusion {
        tone: Tone::Bad,
        headline: format!("REFUTED: {}.", finding.explain(numbering)),
        sentences: vec![flaws::size(finding, alpha), not_random(finding)],
    }
}

pub fn not_random(proof: &Testimony) -> String {
    format!(
        "The input is not random: p <= {}, allowing for every sum that could have been tried.",
        power_of_ten(proof)
    )
}

/// What a reader of the findings has to know of how the terms were got.
pub fn remarks_on_reading(input: &Input) -> Vec<String> {
    let of_omission = input.omission.map(|omission| {
        let kept = omission.kept_bits();
        format!("The bits {omission} are left out, so positions count {kept} bits to a word.")
    });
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
