//! Theorems that were checked against a sequence.

use num_traits::Signed;
use prs_bounds::prs_measures::decimal::log10;
use prs_bounds::{Check, Verdict};

use super::bounds;
use super::side::{self, OR_LESS, OR_MORE, Side};
use crate::caller::Dialect;
use crate::report::csv::optional;
use crate::report::document::{Figure, Gap, Section, Table};
use crate::report::number::counted;
use crate::report::rows::Cell;

pub const COLUMNS: &str = "theorem,lhs,bound,verdict,vacuous,relation,slack,lhs_lower,lhs_upper,\
    bound_lower,bound_upper,ratio,test,least_p_value,forces_pass,hypothesis,statement";

/// Which rows a table of checks has.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    /// Vacuous and superseded statements are folded into one line.
    Telling,
    All,
    /// All, with more columns.
    Detailed,
}

/// The left side, the bound and the slack.
fn sides(check: &Check) -> [Option<Side<'_>>; 3] {
    let enclosures = [&check.lhs, &check.bound.value, &check.slack];
    Side::all(enclosures, check.bound.relation, check.verdict)
}

/// For people, a lower bound that may be below 0 is 0.
fn bound_text(bound: Side<'_>) -> String {
    if bound.end().is_negative() {
        "0".to_owned()
    } else {
        bound.text()
    }
}

fn verdict(check: &Check, alpha: f64) -> String {
    let ratio = check.ratio.map(|ratio| format!("ratio {ratio:.2e}"));
    match ratio.or(bounds::worth(&check.bound, alpha).map(str::to_owned)) {
        Some(remark) => format!("{}, {remark}", check.verdict),
        None => check.verdict.to_string(),
    }
}

/// Whether its bound comes from the parameters of a construction alone, and says something.
fn is_a_priori(check: &Check) -> bool {
    let Check { bound, .. } = check;
    bound.test.is_none() && bound.vacuous == Some(false) && !bound.theorem.is_general()
}

fn is_telling(check: &Check, all: &[Check]) -> bool {
    let is_better = |other: &Check| {
        let is_alike = other.bound.theorem.is_general() == check.bound.theorem.is_general();
        is_alike && other.bound.vacuous != Some(true) && other.bound.supersedes(&check.bound)
    };
    match check.verdict {
        Verdict::Violated | Verdict::NotApplicable => true,
        Verdict::Holds | Verdict::Undecided | Verdict::NoConstant => {
            let says_little =
                check.bound.vacuous == Some(true) || bounds::never_forces_pass(&check.bound);
            !says_little && !all.iter().any(is_better)
        }
    }
}

/// With the length, a bound from a construction shows its share of that.
pub fn section(
    checks: &[Check],
    len: Option<usize>,
    alpha: f64,
    rows: Shown,
    dialect: Dialect,
) -> Section {
    let columns = [
        "theorem",
        "statement",
        ">left side",
        ">bound",
        "verdict",
        ">slack",
        ">least p-value",
    ];
    let mut table = Table::new(&columns[..if rows == Shown::Detailed { 7 } else { 5 }]);
    let (mut shown, folded): (Vec<&Check>, Vec<&Check>) = checks
        .iter()
        .partition(|check| rows != Shown::Telling || is_telling(check, checks));
    shown.sort_by_key(|check| !is_a_priori(check));
    for check in &shown {
        let [lhs, bound, slack] = sides(check);
        let share = len
            .filter(|_| is_a_priori(check))
            .and_then(|len| bounds::share(&check.bound, &len.into()));
        let cells = [
            check.bound.theorem.to_string(),
            check.bound.statement.clone(),
            optional(lhs.map(Side::text)),
            optional(bound.map(bound_text)),
            verdict(check, alpha) + &optional(share.map(|share| format!("; {share} of N"))),
            optional(slack.map(Side::text)),
            bounds::least_p_value(&check.bound),
        ];
        table.push(check.verdict == Verdict::Violated, cells);
    }
    let mut notes = Vec::from_iter(bounds::legend(shown.iter().map(|check| &check.bound)));
    let mut cells = table.rows.iter().flat_map(|row| &row.cells);
    if cells.any(|cell| cell.ends_with(OR_MORE) || cell.ends_with(OR_LESS)) {
        notes.push(format!("A side with \"{OR_MORE}\" or \"{OR_LESS}\" was not computed exactly; the verdict allows for that."));
    }
    notes.extend(bounds::unmet(
        checks.iter().map(|check| &check.bound),
        dialect,
    ));
    notes.extend(bounds::folded(
        folded.iter().map(|check| &check.bound),
        dialect,
    ));
    table.titled("Theorems", notes)
}

pub fn figure(checks: &[Check], alpha: f64) -> Figure {
    let gap = |check: &Check| {
        let [Some(lhs), Some(bound), _] = sides(check) else {
            return None;
        };
        Some(Gap {
            label: check.bound.theorem.to_string(),
            caption: format!(
                "{} against {}: {}",
                lhs.text(),
                bound_text(bound),
                verdict(check, alpha)
            ),
            statistic: log10(lhs.end()),
            bound: log10(bound.end()),
            is_violated: check.verdict == Verdict::Violated,
        })
    };
    Figure::Gaps(checks.iter().filter_map(gap).collect())
}

/// Those of the chosen theorems as a list, if there are any.
fn ids(checks: &[Check], is_chosen: impl Fn(&Check) -> bool) -> Option<String> {
    let ids: Vec<String> = checks
        .iter()
        .filter(|check| is_chosen(check))
        .map(|check| check.bound.theorem.to_string())
        .collect();
    (!ids.is_empty()).then(|| ids.join(", "))
}

pub fn ids_with(checks: &[Check], verdict: Verdict) -> Option<String> {
    ids(checks, |check| check.verdict == verdict)
}

pub fn undecided_remark(checks: &[Check]) -> Option<String> {
    ids_with(checks, Verdict::Undecided)
        .map(|ids| format!("Left undecided by the budget or by an unknown hypothesis: {ids}."))
}

/// The verdicts in plain words.
pub fn remarks(checks: &[Check], alpha: f64) -> Vec<String> {
    let holding = checks
        .iter()
        .filter(|check| check.verdict == Verdict::Holds)
        .count();
    let remarks = [
        Some(format!(
            "Proven for this sequence: {holding} of {}.",
            counted(checks.len(), "statement")
        )),
        undecided_remark(checks),
        ids_with(checks, Verdict::NoConstant)
            .map(|_| "A theorem with no constant can only give the ratio of its sides.".to_owned()),
        Some(ids(checks, |check| check.bound.forces_pass(alpha)).map_or(
            "No bound is strong enough to force a pass of its NIST test.".to_owned(),
            |ids| format!("With exact constants and the sizes stated, these force a pass: {ids}."),
        )),
    ];
    remarks.into_iter().flatten().collect()
}

pub fn row(check: &Check, alpha: f64) -> Vec<Cell> {
    let Check { bound, .. } = check;
    let all = sides(check);
    let [lhs, value, slack] = all.map(side::cell);
    let ends = [all[0], all[1]].map(side::end_cells);
    let head = [
        Cell::text(bound.theorem),
        lhs,
        value,
        Cell::text(check.verdict),
        Cell::optional(bound.vacuous, Cell::Flag),
        Cell::text(bound.relation),
        slack,
    ];
    let tail = [
        Cell::optional(check.ratio, Cell::Real),
        Cell::optional(bound.test, Cell::text),
        Cell::optional(bound.least_p_value, Cell::Real),
        Cell::Flag(bound.forces_pass(alpha)),
        bounds::weakest_hypothesis(bound),
        Cell::text(&bound.statement),
    ];
    head.into_iter().chain(ends.concat()).chain(tail).collect()
}
