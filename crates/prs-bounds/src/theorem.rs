use std::fmt;
use std::str::FromStr;

use prs_constructions::{Construction, Definition};

use crate::Error;
use crate::error::check_range;

/// A statement that can be evaluated and checked. It prints and parses as its id.
///
/// N is the length, and [`Sizes`](crate::Sizes) holds M, k and m. In the theorems about
/// constructions k is the degree, and the number in a variant is the order ℓ, from 1 to 64. They
/// hold for any window of at most one period. The repository's `docs/theorems.md` has the proofs.
///
/// ```
/// use prs_bounds::Theorem;
/// assert_eq!("theorem-a-c2".parse(), Ok(Theorem::LegendreC(2)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Theorem {
    /// `theorem-1`: X₁ ≤ 2·10⁴·W²/N, if M ≥ 20, M > N/100 and there are t < 100 blocks.
    One,
    /// `theorem-1-sharp`: X₁ ≤ t·W²/M for any M. Under the same hypothesis that is below 10⁴·W²/N.
    OneSharp,
    /// `theorem-2`: X₂ ≤ (Σ C(M, r)·Q_r)²/t, summed over r = 1..M, for the t whole blocks.
    Two,
    /// `normality`: N_k ≤ 2⁻ᵏ·Σ C(k, t)·C_t, summed over t = 1..k.
    Normality,
    /// `normality-max`: N_k ≤ max C_t over t ≤ k.
    NormalityMax,
    /// `brandstatter-winterhof`: L ≥ N − max C_k over k ≤ L + 1.
    BrandstatterWinterhof,
    /// `frequency`: |S_N| ≤ C₁ ≤ W.
    Frequency,
    /// `cumulative-sums`: z ≤ C₁ ≤ W, forward and in reverse.
    CumulativeSums,
    /// `runs`: |V − (N + 1)/2| ≤ C₂/2.
    Runs,
    /// `serial`: ψ²_m ≤ 4^m·(N_m + m − 1)²/N.
    Serial,
    /// `serial-differences`: ∇ψ², ∇²ψ² ≤ ψ²_m.
    SerialDifferences,
    /// `approximate-entropy`: χ² ≤ 2ψ²_(m+1).
    ApproximateEntropy,
    /// `non-overlapping-template`: |W_j − μ| ≤ 2N_m for every block and aperiodic template.
    NonOverlappingTemplate,
    /// `theorem-a-w`: W < 10k·√p·log p for a Legendre sequence of a squarefree f.
    LegendreW,
    /// `theorem-a-c2`, …: C_ℓ < 10kℓ·√p·log p, if also ℓ = 2, or ℓ < p and 2 is a primitive root,
    /// or (4k)^ℓ < p.
    LegendreC(usize),
    /// `theorem-a-l`: L ≥ (N − B)/(1 + B) with B = 10k·√p·log p, if 2 is a primitive root.
    LegendreL,
    /// `theorem-b-w`: W ≪ k·√p·(log p)² for an inverse sequence of a squarefree f with k < p.
    InverseW,
    /// `theorem-b-c2`, …: C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1), if f has distinct linear factors and
    /// 2 ≤ ℓ ≤ p/2ᵏ.
    InverseC(usize),
    /// `theorem-c-c2`, …: the same if 0 is the only root of f and ℓ < p.
    InverseOnlyRootC(usize),
    /// `theorem-e-w`: W ≤ 6k·√p·log T, if G generates a group of prime order T and f is no square.
    EllipticW,
    /// `theorem-e-c2`, …: C_ℓ < 2ℓk·√p·log T, under one of the conditions of Theorem A for T.
    EllipticC(usize),
    /// `theorem-e-l`: L ≥ (N − B)/(1 + B) with B = 2k·√p·log T, if 2 is a primitive root modulo T.
    EllipticL,
    /// `example-7-1`: Q₄ ≥ N/4 for (+1, −1, −1, +1) repeated.
    PeriodicExample,
    /// `remark-q2`, …: the paper's remark that Q_ℓ ≤ C_ℓ + 2ℓ under Theorem A. It is **false**, for
    /// instance at p = 271, f = x² + 1, so no default set has it.
    RefutedRemark(usize),
}

impl Theorem {
    /// The theorems about every sequence.
    pub const GENERAL: &[Self] = &[
        Self::One,
        Self::OneSharp,
        Self::Two,
        Self::Normality,
        Self::NormalityMax,
        Self::BrandstatterWinterhof,
        Self::Frequency,
        Self::CumulativeSums,
        Self::Runs,
        Self::Serial,
        Self::SerialDifferences,
        Self::ApproximateEntropy,
        Self::NonOverlappingTemplate,
    ];

    /// The theorems about this kind of construction, with correlations of these orders.
    pub fn about(construction: &Construction, orders: &[usize]) -> Vec<Self> {
        let each = |theorem: fn(usize) -> Self| orders.iter().map(move |&order| theorem(order));
        match construction.definition() {
            Definition::Legendre { .. } => [Self::LegendreW]
                .into_iter()
                .chain(each(Self::LegendreC))
                .chain([Self::LegendreL])
                .collect(),
            Definition::Inverse { .. } => [Self::InverseW]
                .into_iter()
                .chain(each(Self::InverseC))
                .chain(each(Self::InverseOnlyRootC))
                .collect(),
            Definition::Elliptic { .. } => [Self::EllipticW]
                .into_iter()
                .chain(each(Self::EllipticC))
                .chain([Self::EllipticL])
                .collect(),
            _ if crate::paper::is_periodic_example(construction) => vec![Self::PeriodicExample],
            _ => Vec::new(),
        }
    }

    pub(crate) fn validate(self) -> Result<(), Error> {
        self.id()
            .1
            .map_or(Ok(()), |order| check_range("order", order, 1, 64))
    }

    /// The id without its order, and the order.
    fn id(self) -> (&'static str, Option<usize>) {
        let name = match self {
            Self::LegendreC(order) => return ("theorem-a-c", Some(order)),
            Self::InverseC(order) => return ("theorem-b-c", Some(order)),
            Self::InverseOnlyRootC(order) => return ("theorem-c-c", Some(order)),
            Self::EllipticC(order) => return ("theorem-e-c", Some(order)),
            Self::RefutedRemark(order) => return ("remark-q", Some(order)),
            Self::One => "theorem-1",
            Self::OneSharp => "theorem-1-sharp",
            Self::Two => "theorem-2",
            Self::Normality => "normality",
            Self::NormalityMax => "normality-max",
            Self::BrandstatterWinterhof => "brandstatter-winterhof",
            Self::Frequency => "frequency",
            Self::CumulativeSums => "cumulative-sums",
            Self::Runs => "runs",
            Self::Serial => "serial",
            Self::SerialDifferences => "serial-differences",
            Self::ApproximateEntropy => "approximate-entropy",
            Self::NonOverlappingTemplate => "non-overlapping-template",
            Self::LegendreW => "theorem-a-w",
            Self::LegendreL => "theorem-a-l",
            Self::InverseW => "theorem-b-w",
            Self::EllipticW => "theorem-e-w",
            Self::EllipticL => "theorem-e-l",
            Self::PeriodicExample => "example-7-1",
        };
        (name, None)
    }
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.id() {
            (name, Some(order)) => f.pad(&format!("{name}{order}")),
            (name, None) => f.pad(name),
        }
    }
}

impl FromStr for Theorem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let order = text
            .trim_start_matches(|character: char| !character.is_ascii_digit())
            .parse()
            .unwrap_or(0);
        let with_order = [
            Self::LegendreC,
            Self::InverseC,
            Self::InverseOnlyRootC,
            Self::EllipticC,
            Self::RefutedRemark,
        ]
        .map(|theorem| theorem(order));
        let others = [
            Self::LegendreW,
            Self::LegendreL,
            Self::InverseW,
            Self::EllipticW,
            Self::EllipticL,
            Self::PeriodicExample,
        ];
        let mut all = Self::GENERAL
            .iter()
            .copied()
            .chain(with_order)
            .chain(others);
        let theorem = all
            .find(|theorem| theorem.to_string().eq_ignore_ascii_case(text))
            .ok_or_else(|| Error::UnknownTheorem(text.to_owned()))?;
        theorem.validate().map(|()| theorem)
    }
}
