//! The right side of a theorem, its hypotheses and its worth.

use prs_bounds::prs_measures::decimal::lossless;
use prs_bounds::{Bound, Doubt, Enclosure, Hypothesis, Status};
use serde_json::{Value, json};

use crate::report::document::{Section, Table};
use crate::report::number::p_value;

/// The status of a hypothesis, with the reason and the remedy if it is not known.
pub(crate) fn standing(hypothesis: &Hypothesis) -> String {
    match hypothesis.status {
        Status::Unknown(doubt @ Doubt::NotFactored) => format!("unknown: {doubt}; give --factors"),
        Status::Unknown(doubt @ Doubt::OrderNotKnown) => format!("unknown: {doubt}; give --order"),
        Status::Unknown(doubt) => format!("unknown: {doubt}"),
        Status::Assumed => format!("assumed: {}", Doubt::ProbablePrime),
        Status::Met => "met".to_owned(),
        Status::NotMet => "not met".to_owned(),
    }
}

/// One sentence for each hypothesis that is short of met, with the theorems that need it.
pub(crate) fn unmet<'a>(bounds: impl IntoIterator<Item = &'a Bound>) -> Vec<String> {
    let mut groups: Vec<(&Hypothesis, Vec<String>)> = Vec::new();
    for bound in bounds {
        let Some(weakest) = bound.weakest_hypothesis() else {
            continue;
        };
        match groups
            .iter_mut()
            .find(|(hypothesis, _)| *hypothesis == weakest)
        {
            Some((_, theorems)) => theorems.push(bound.theorem.to_string()),
            None => groups.push((weakest, vec![bound.theorem.to_string()])),
        }
    }
    let sentence = |(hypothesis, theorems): (&Hypothesis, Vec<String>)| {
        format!(
            "Hypothesis \"{}\" of {} is {}.",
            hypothesis.statement,
            theorems.join(", "),
            standing(hypothesis)
        )
    };
    groups.into_iter().map(sentence).collect()
}

/// Each different hypothesis once. Those that only ask for enough terms are details, if met.
pub(crate) fn hypotheses_section<'a>(
    bounds: impl IntoIterator<Item = &'a Bound>,
    details: bool,
) -> Section {
    let is_shown = |hypothesis: &Hypothesis| {
        details || hypothesis.status != Status::Met || !hypothesis.statement.starts_with("N ")
    };
    let mut table = Table::new(&["hypothesis", "status"]);
    let mut seen = std::collections::HashSet::new();
    for hypothesis in bounds
        .into_iter()
        .flat_map(|bound| &bound.hypotheses)
        .filter(|&hypothesis| is_shown(hypothesis) && seen.insert(hypothesis))
    {
        table.push(
            hypothesis.status == Status::NotMet,
            [hypothesis.statement.clone(), standing(hypothesis)],
        );
    }
    table.titled("Hypotheses", [])
}

/// "vacuous", "forces a pass", or nothing.
pub(crate) fn worth(bound: &Bound, alpha: f64) -> Option<&'static str> {
    if bound.vacuous == Some(true) {
        Some("vacuous")
    } else {
        bound.forces_pass(alpha).then_some("forces a pass")
    }
}

pub(crate) fn least_p_value(bound: &Bound) -> String {
    bound.least_p_value.map(p_value).unwrap_or_default()
}

/// For a CSV cell.
pub(crate) fn weakest_hypothesis(bound: &Bound) -> String {
    bound
        .weakest_hypothesis()
        .map(|hypothesis| format!("{}: {}", hypothesis.status, hypothesis.statement))
        .unwrap_or_default()
}

pub(crate) fn enclosure_json(enclosure: &Enclosure) -> Value {
    json!({
        "lower": lossless(enclosure.lower()),
        "upper": lossless(enclosure.upper()),
        "approximate": enclosure.to_f64(),
    })
}

pub(crate) fn json(bound: &Bound, alpha: f64) -> Value {
    let hypothesis = |hypothesis: &Hypothesis| {
        let reason = if let Status::Unknown(doubt) = hypothesis.status {
            Some(doubt.to_string())
        } else {
            None
        };
        json!({
            "statement": hypothesis.statement,
            "status": hypothesis.status.to_string(),
            "reason": reason,
        })
    };
    json!({
        "theorem": bound.theorem.to_string(),
        "statement": bound.statement,
        "subject": bound.subject,
        "relation": bound.relation.to_string(),
        "hypotheses": bound.hypotheses.iter().map(hypothesis).collect::<Value>(),
        "bound": bound.value.as_ref().map(enclosure_json),
        "growth": bound.growth.as_ref().map(enclosure_json),
        "vacuous": bound.vacuous,
        "test": bound.test.map(|test| test.name()),
        "least_p_value": bound.least_p_value,
        "forces_pass": bound.forces_pass(alpha),
    })
}
