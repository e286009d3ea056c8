//! The right side of a theorem, its hypotheses and its worth.

use num_traits::{ToPrimitive, Zero};
use prs_bounds::prs_measures::decimal::{Rounding, short};
use prs_bounds::{BigInt, BigRational, Bound, Certificate, Doubt, Hypothesis, Relation, Status};

use crate::caller::Dialect;
use crate::report::Wording;
use crate::report::document::{Section, Table};
use crate::report::number::p_value;
use crate::report::rows::Cell;

const NEVER_PASSES: &str = "never forces a pass";

/// The status of a hypothesis, with the reason and the remedy if it is not known.
fn standing(hypothesis: &Hypothesis, dialect: Dialect) -> String {
    let with_remedy =
        |doubt: Doubt, option: &str| format!("unknown: {doubt}; give {}", dialect.option(option));
    match hypothesis.status {
        Status::Unknown(doubt @ Doubt::NotFactored) => with_remedy(doubt, "factors"),
        Status::Unknown(doubt @ Doubt::OrderNotKnown) => with_remedy(doubt, "order"),
        Status::Unknown(doubt) => format!("unknown: {doubt}"),
        Status::Assumed => format!("assumed: {}", Doubt::ProbablePrime),
        Status::Met => "met".to_owned(),
        Status::NotMet => "not met".to_owned(),
    }
}

/// One sentence for each hypothesis that is short of met, with the theorems that need it.
pub fn unmet<'a>(bounds: impl IntoIterator<Item = &'a Bound>, dialect: Dialect) -> Vec<String> {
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
            standing(hypothesis, dialect)
        )
    };
    groups.into_iter().map(sentence).collect()
}

/// Each different hypothesis once. Those that only ask for enough terms are details, if met.
pub fn hypotheses_section<'a>(
    bounds: impl IntoIterator<Item = &'a Bound>,
    Wording {
        details, dialect, ..
    }: Wording,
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
            [hypothesis.statement.clone(), standing(hypothesis, dialect)],
        );
    }
    table.titled("Hypotheses", [])
}

/// "vacuous", "forces a pass", "forces a failure", or nothing.
pub fn worth(bound: &Bound, alpha: f64) -> Option<&'static str> {
    if bound.vacuous == Some(true) {
        Some("vacuous")
    } else if bound.forces_fail(alpha) {
        Some("forces a failure")
    } else if never_forces_pass(bound) {
        Some(NEVER_PASSES)
    } else {
        bound.forces_pass(alpha).then_some("forces a pass")
    }
}

/// Whether it has a value that cannot decide its test, however small the measures are.
pub fn never_forces_pass(bound: &Bound) -> bool {
    bound.value.is_some() && bound.test.and_then(Certificate::obstacle).is_some()
}

/// No left side is negative, so for people a lower bound below 0 is 0.
pub fn shown(bound: &Bound, value: &BigRational) -> BigRational {
    match bound.relation {
        Relation::AtLeast => value.clone().max(BigRational::zero()),
        _ => value.clone(),
    }
}

/// The guarantee over the length: in percent, unless that is very small.
pub fn share(bound: &Bound, len: &BigInt) -> Option<String> {
    const LEAST_PERCENT: f64 = 0.1;
    let share = bound.guarantee()? / len;
    let percent = 100.0 * share.to_f64()?;
    Some(if percent >= LEAST_PERCENT {
        format!("{percent:.1}%")
    } else {
        short(&share, Rounding::Nearest)
    })
}

/// What the names in these statements mean.
pub fn legend<'a>(bounds: impl Iterator<Item = &'a Bound>) -> Option<String> {
    const MEANINGS: [(&[&str], &str); 4] = [
        (
            &["lemma(B"],
            "B bounds the Fourier sums of l factors, and lemma(B) is the bound on a window that follows.",
        ),
        (&["s l "], "s counts the zeros and poles."),
        (&["A^l"], "A = 2(log p + 2)/pi."),
        (
            &["D1", "D2", "Dr"],
            "Dr bounds the sums of r factors around the whole sequence.",
        ),
    ];
    let statements: String = bounds.map(|bound| bound.statement.as_str()).collect();
    let used = MEANINGS
        .iter()
        .filter(|(names, _)| names.iter().any(|name| statements.contains(name)));
    let meanings: Vec<&str> = used.map(|&(_, meaning)| meaning).collect();
    (!meanings.is_empty()).then(|| meanings.join(" "))
}

/// One line for statements that are not worth a row.
pub fn folded<'a>(
    bounds: impl Iterator<Item = &'a Bound> + Clone,
    dialect: Dialect,
) -> Option<String> {
    let reason = |bound: &Bound| match (bound.vacuous, &bound.growth) {
        (Some(true), _) => "vacuous",
        (_, Some(_)) => "no constant",
        (_, None) if never_forces_pass(bound) => NEVER_PASSES,
        (_, None) => "superseded",
    };
    let group = |name: &str| {
        let chosen = bounds.clone().filter(|bound| reason(bound) == name);
        let ids: Vec<String> = chosen.map(|bound| bound.theorem.to_string()).collect();
        (!ids.is_empty()).then(|| format!("{} ({name})", ids.join(", ")))
    };
    let groups: Vec<String> = ["vacuous", "superseded", "no constant", NEVER_PASSES]
        .into_iter()
        .filter_map(group)
        .collect();
    (!groups.is_empty()).then(|| format!("{} also shows {}.", dialect.details(), groups.join("; ")))
}

pub fn least_p_value(bound: &Bound) -> String {
    // As a lower bound, 0 is meant as it stands.
    let shown = |least: f64| {
        if least == 0.0 {
            "0".to_owned()
        } else {
            p_value(least)
        }
    };
    bound.least_p_value.map(shown).unwrap_or_default()
}

pub fn weakest_hypothesis(bound: &Bound) -> Cell {
    Cell::optional(bound.weakest_hypothesis(), |hypothesis| {
        Cell::Text(format!("{}: {}", hypothesis.status, hypothesis.statement))
    })
}
