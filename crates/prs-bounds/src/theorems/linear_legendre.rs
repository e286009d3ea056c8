//! Three bounds on L and W of a Legendre sequence of degree 1.
//!
//! They are not in the paper. Let f = ax + b in a Legendre sequence, and N ≤ p. A window is **aligned** if
//! it starts at the root of f or just after it, as n = 0 and n = 1 do for f = ax. That is a checked
//! hypothesis: `prs check` reads it from the terms, a sweep and `prs certify` from the start, and a
//! certificate for every window of `--length` terms does not meet it.
//!
//! | id | statement | window | x mod 100003 | true value |
//! |---|---|---|---|---|
//! | `legendre-l` | L ≥ N − (p + 1)/2 | aligned, or any if p ≡ ±1 mod 8 | 50001; `weil-l` has 171 | 50001 |
//! | `polya-vinogradov` | W ≤ √p·(c·log p + 1) + 1, with c = 2/π² for p ≡ 1 and 1/(2π) for p ≡ 3 mod 4 | any | 896; `weil-w` has 2036 | 409 |
//! | `legendre-w-lower` | W ≥ √((p² − 1)/(3p)) | N = p, aligned; from any other start, 1 less | 183 | 409 |
//!
//! **Proof for L.** Let ζ have the order p over F₂, and g(y) = Σ ζ^(ry) over the (p − 1)/2 residues r. It
//! is one constant on residues, and that plus 1 on non-residues. So off the root, bit n is γ + g(f(n)) for
//! a constant γ. Let a recurrence with the polynomial h, of degree L, hold on M such terms in a row. Then
//! γ·h(1) + Σ h(ζ^(ra))·ζ^(r·f(n)) = 0 for M − L consecutive n. Either M − L ≤ (p − 1)/2, or by Vandermonde
//! every ζ^(ra) is a root of h, and L ≥ (p − 1)/2. An aligned window has M ≥ N − 1. For p ≡ ±1 mod 8, g² =
//! g, so g and γ are bits. The sum over the non-residues, plus γ + 1, differs from γ + g only at the root,
//! so one of the two fits there too, and M = N. ∎ Other starts can fail: x mod 19 from n = 11 has L = 7.
//!
//! **Proof for W.** Let R be the highest minus the lowest partial sum of the Legendre symbol χ. Along a
//! progression, χ(f(n)) is ±χ on an interval with at most one zero, so W ≤ R + 1. An aligned period holds
//! the interval that sums to ±R, so W ≥ R. Any other holds it or its complement, so W ≥ R − 1. By Gauss
//! sums and Parseval's identity the partial sums have the variance Σ 1/(4p·sin²(πt/p)) = (p² − 1)/(12p),
//! summed over 0 < t < p, and a range is at least twice the deviation. ∎
//!
//! The bound R ≤ √p·(c·log p + 1) is cited from Frolenkov and Soundararajan (2013), as the TME-EMT survey
//! states it for arbitrary intervals. It is proven there from p = 1200 on, and a test has every smaller
//! prime.

use num_bigint::BigInt;
use num_traits::Euclid;
use prs_core::{Cancel, View};

use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::setting::{Kind, Origin, Posed, Setting};
use crate::{
    Bound, Construction, Enclosure, Error, Facts, Hypothesis, Measure, Relation, Sizes, Status,
};

const ALIGNED: &str = "the window is aligned: it starts at the root of f or just after it";

/// Windows from other starts mostly differ within so many terms.
const GLANCE_LEN: usize = 64;

/// L ≥ N − (p + 1)/2.
pub(crate) struct Complexity;

impl Definition for Complexity {
    fn id(&self) -> &'static str {
        "legendre-l"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let least = |setting: &Setting<'_>| &facts.len - (&setting.p + 1u8) / 2u8;
        let statement = Statement::new(Measure::LinearComplexity, Relation::AtLeast, "N - (p+1)/2");
        let conditions = |setting: &Setting<'_>| {
            let is_two_a_residue = [1, 7].map(BigInt::from).contains(&(&setting.p % 8u8));
            let needs_alignment = !is_two_a_residue && least(setting) > BigInt::ZERO;
            Vec::from_iter(needs_alignment.then(|| alignment(facts, setting)))
        };
        let Posed { bound, setting } = claim(draft, statement, conditions);
        Ok(bound.valued(|| {
            Some(Sides {
                bound: least(&setting?).into(),
                trivial: 0.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::LinearComplexity)
    }
}

/// W ≤ √p·(c·log p + 1) + 1, by the bound on R of Frolenkov and Soundararajan (2013). They prove it from
/// p = 1200 on, and a test has the smaller primes.
pub(crate) struct PolyaVinogradov;

impl Definition for PolyaVinogradov {
    fn id(&self) -> &'static str {
        "polya-vinogradov"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let p = Setting::of(draft.facts, Kind::Legendre).map(|setting| setting.p);
        let (name, constant) = if p.is_some_and(|p| p % 4u8 == 3.into()) {
            ("/(2 pi)", Enclosure::two_over_pi() / 4)
        } else {
            (" 2/pi^2", Enclosure::two_over_pi().power(2) / 2)
        };
        let right_side = format!("sqrt(p) (log(p){name} + 1) + 1");
        let statement = Statement::at_most(Measure::WellDistribution, right_side);
        let Posed { bound, setting } = claim(draft, statement, |_| Vec::new());
        Ok(bound.valued(|| {
            let p = setting?.p;
            let range = Enclosure::root_of(&p) * (constant * Enclosure::log_of(&p) + 1);
            Some(Sides {
                bound: (range.upper.to_integer() + 1u8).into(),
                trivial: (&draft.facts.len).into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::WellDistribution)
    }
}

/// Over a period, R ≥ √((p² − 1)/(3p)): that is twice the deviation of the partial sums.
pub(crate) struct LeastW;

impl Definition for LeastW {
    fn id(&self) -> &'static str {
        "legendre-w-lower"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let aligned = Setting::of(facts, Kind::Legendre)
            .map(|setting| alignment(facts, &setting))
            .filter(|hypothesis| hypothesis.status.is_granted());
        let (loss, right_side) = match aligned {
            Some(_) => (0u8, "sqrt((p^2-1)/(3p))"),
            None => (1, "sqrt((p^2-1)/(3p)) - 1"),
        };
        let statement = Statement::new(Measure::WellDistribution, Relation::AtLeast, right_side);
        let conditions = |setting: &Setting<'_>| {
            let is_period = Hypothesis::new("N = p", facts.len == setting.p);
            [is_period].into_iter().chain(aligned.clone()).collect()
        };
        let Posed { bound, setting } = claim(draft, statement, conditions);
        Ok(bound.valued(|| {
            let p = setting?.p;
            let square = Enclosure::from(p.pow(2) - 1u8) / (p * 3u8);
            let least_range = square.sqrt().ok()?.lower.ceil().to_integer();
            Some(Sides {
                bound: (least_range - loss).into(),
                trivial: 1.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::WellDistribution)
    }
}

/// A claim about a Legendre sequence of degree 1, under `more` conditions.
fn claim<'a>(
    draft: Draft<'a>,
    statement: Statement,
    more: impl Fn(&Setting<'_>) -> Vec<Hypothesis>,
) -> Posed<'a> {
    let mut posed = draft.claim_about(Kind::Legendre, statement, &|setting| {
        let is_linear = Hypothesis::new("k = 1", setting.degree == 1);
        [setting.assumed_kind(), vec![is_linear], more(setting)].concat()
    });
    // A row of a table has no room for the hypotheses that are met.
    let mut hypotheses = posed.bound.hypotheses.iter();
    if hypotheses.any(|hypothesis| hypothesis.statement.starts_with(ALIGNED)) {
        posed.bound.statement += ", if aligned";
    }
    posed
}

/// It is not met for a window from any start, and assumed where f is not known.
fn alignment(facts: &Facts, setting: &Setting<'_>) -> Hypothesis {
    if let Origin::Numbers(_) = facts.origin {
        return Hypothesis::new(ALIGNED, Status::Assumed);
    }
    let Some(root) = setting.linear_root() else {
        return Hypothesis::new(ALIGNED, false);
    };
    let is_aligned = |start: &BigInt| (start - &root).rem_euclid(&setting.p) <= 1.into();
    let statement = format!("{ALIGNED}, n = {root} or {}", &root + 1u8);
    Hypothesis::new(statement, facts.start.as_ref().is_some_and(is_aligned))
}

/// The aligned start whose terms, or their negatives, are `sequence`. Up to (p + 1)/2 terms no bound
/// asks for one.
pub(crate) fn aligned_start(
    facts: &Facts,
    construction: &Construction,
    sequence: View<'_>,
    cancel: &Cancel,
) -> Option<BigInt> {
    let setting = Setting::of(facts, Kind::Legendre)?;
    let root = setting.linear_root()?;
    if facts.len <= (&setting.p + 1u8) / 2u8 || facts.len > setting.p {
        return None;
    }
    let agrees = |start: &BigInt, len: usize| {
        let window = construction
            .cancellable_window(start.clone(), len, cancel)
            .ok()?;
        let products = window.product(sequence.slice(..len).ok()?).ok()?;
        Some(products.sum().unsigned_abs() == len as u64)
    };
    let lens = [sequence.len().min(GLANCE_LEN), sequence.len()];
    let after_root = &root + 1u8;
    let mut starts = [after_root, root].into_iter();
    starts.find(|start| lens.iter().all(|&len| agrees(start, len) == Some(true)))
}
