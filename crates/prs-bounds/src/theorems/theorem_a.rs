//! Theorems A, B, C and E, and the paper's other claims about particular sequences.

use num_bigint::BigInt;
use prs_measures::Measure;

use super::Draft;
use crate::algebra::{Algebra, Kind, Setting};
use crate::{Bound, Enclosure, Hypothesis, Relation, Status, Theorem};

/// From this length on, Hoeffding's inequality over all N⁶ sums leaves a sequence with Q₄ < N/4.
const SMALL_Q4_EXISTS: usize = 1500;

/// The statement with the basic hypotheses of `kind` and `more`.
fn claim<'a>(
    draft: Draft<'a>,
    kind: Kind,
    (subject, relation, formula): (Measure, Relation, &str),
    more: impl FnOnce(&Setting<'_>) -> Vec<Option<Hypothesis>>,
) -> (Bound, Option<Setting<'a>>) {
    match draft.facts.algebra.setting(kind) {
        Ok(setting) => {
            let hypotheses = setting
                .basics(&draft.facts.len)
                .into_iter()
                .chain(more(&setting).into_iter().flatten())
                .collect();
            (
                draft.claim(
                    subject,
                    relation,
                    format!("{formula}, k = {}", setting.degree),
                    hypotheses,
                ),
                Some(setting),
            )
        }
        Err(other_kind) => (
            draft.claim(subject, relation, formula, vec![other_kind]),
            None,
        ),
    }
}

/// k·√p·(log T)^`logarithms`, with T = p but for a curve.
fn unit(setting: Option<Setting<'_>>, logarithms: usize) -> Option<Enclosure> {
    let Setting {
        p, period, degree, ..
    } = setting?;
    Some(
        Enclosure::root(&p)
            .times(degree)
            .times(Enclosure::log(&period?).power(logarithms)),
    )
}

fn without_constant(mut bound: Bound, growth: impl FnOnce() -> Option<Enclosure>) -> Bound {
    bound.statement = bound.statement.replacen("<=", "<<", 1);
    Bound {
        growth: (bound.status() != Status::NotMet).then(growth).flatten(),
        ..bound
    }
}

/// The c of C_ℓ < c·ℓ·k·√p·log T.
fn correlation_constant(kind: Kind) -> usize {
    if kind == Kind::Legendre { 10 } else { 2 }
}

pub(super) fn well_distribution(draft: Draft<'_>, kind: Kind) -> Bound {
    let (relation, formula, constant) = match kind {
        Kind::Legendre => (Relation::Below, "10 k sqrt(p) log p", Some(10)),
        Kind::Elliptic => (Relation::AtMost, "6 k sqrt(p) log T", Some(6)),
        Kind::Inverse => (Relation::AtMost, "k sqrt(p) (log p)^2", None),
    };
    let (bound, setting) = claim(
        draft,
        kind,
        (Measure::WellDistribution, relation, formula),
        |setting| vec![setting.squarefree()],
    );
    match constant {
        Some(constant) => {
            bound.valued(|| Some((unit(setting, 1)?.times(constant), (&draft.facts.len).into())))
        }
        None => without_constant(bound, || unit(setting, 2)),
    }
}

fn for_order(draft: Draft<'_>, setting: &Setting<'_>, order: usize) -> Vec<Option<Hypothesis>> {
    vec![
        setting.squarefree(),
        Some(setting.admissible_order(order)),
        Some(draft.long_enough(order)),
    ]
}

pub(super) fn correlation(draft: Draft<'_>, kind: Kind, order: usize) -> Bound {
    let formula = if kind == Kind::Legendre {
        "10 k l sqrt(p) log p"
    } else {
        "2 l k sqrt(p) log T"
    };
    let (bound, setting) = claim(
        draft,
        kind,
        (Measure::Correlation(order), Relation::Below, formula),
        |setting| for_order(draft, setting, order),
    );
    bound.valued(|| {
        Some((
            unit(setting, 1)?.times(correlation_constant(kind) * order),
            draft.facts.positions(order).into(),
        ))
    })
}

pub(super) fn inverse_correlation(draft: Draft<'_>, order: usize) -> Bound {
    let more = |setting: &Setting<'_>| {
        let own = if draft.theorem == Theorem::InverseC(order) {
            [
                setting.distinct_linear_factors(),
                Hypothesis::new(
                    "2 <= l <= p/2^k",
                    order >= 2 && &setting.p >> setting.degree >= order.into(),
                ),
            ]
        } else {
            [
                setting.zero_as_only_root(),
                Hypothesis::new("l < p", setting.p > order.into()),
            ]
        };
        own.into_iter()
            .chain([draft.long_enough(order)])
            .map(Some)
            .collect()
    };
    let (bound, setting) = claim(
        draft,
        Kind::Inverse,
        (
            Measure::Correlation(order),
            Relation::AtMost,
            "k l sqrt(p) (log p)^(l+1)",
        ),
        more,
    );
    without_constant(bound, || Some(unit(setting, order + 1)?.times(order)))
}

pub(super) fn linear_complexity(draft: Draft<'_>, kind: Kind) -> Bound {
    let formula = if kind == Kind::Legendre {
        "(N-B)/(1+B), B = 10 k sqrt(p) log p"
    } else {
        "(N-B)/(1+B), B = 2 k sqrt(p) log T"
    };
    let more =
        |setting: &Setting<'_>| vec![setting.squarefree(), Some(setting.primitive_root_two())];
    let (bound, setting) = claim(
        draft,
        kind,
        (Measure::LinearComplexity, Relation::AtLeast, formula),
        more,
    );
    bound.valued(|| {
        let b = unit(setting, 1)?.times(correlation_constant(kind));
        Some((
            Enclosure::from(&draft.facts.len + 1u8)
                .over(b.plus(1))
                .minus(1),
            0.into(),
        ))
    })
}

pub(super) fn remark(draft: Draft<'_>, order: usize) -> Bound {
    let formula = format!("C{order} + {}", 2 * order);
    let (bound, _) = claim(
        draft,
        Kind::Legendre,
        (Measure::Combined(order), Relation::AtMost, &formula),
        |setting| for_order(draft, setting, order),
    );
    bound.valued(|| {
        Some((
            draft
                .facts
                .value(Measure::Correlation(order))
                .plus(2 * order),
            draft.facts.positions(order).into(),
        ))
    })
}

pub(super) fn periodic_example(draft: Draft<'_>) -> Bound {
    let len = &draft.facts.len;
    let is_example = matches!(&draft.facts.algebra, Algebra::Of(construction) if crate::paper::is_periodic_example(construction));
    let hypotheses = vec![
        Hypothesis::new("it is (+1, -1, -1, +1) repeated", is_example),
        draft.long_enough(4),
    ];
    draft
        .claim(Measure::Combined(4), Relation::AtLeast, "N/4", hypotheses)
        .valued(|| {
            let least_is_at_most: BigInt = if *len >= SMALL_Q4_EXISTS.into() {
                (len - 1u8) / 4u8
            } else {
                draft.facts.positions(4)
            };
            Some((
                Enclosure::ratio(len.clone(), 4),
                Enclosure::from(1).up_to(least_is_at_most),
            ))
        })
}
