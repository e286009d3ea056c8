//! The names of the theorems. Each stands for one file of [`theorems`](crate::theorems), or a part of one.

use std::fmt;
use std::str::FromStr;

use prs_constructions::Construction;

use crate::Error;
use crate::error::check_range;
use crate::setting::Kind;
use crate::theorems::blocks::Blocks;
use crate::theorems::theorem_a::Part;
use crate::theorems::theorem_e::TheoremE;
use crate::theorems::*;

const MAX_ORDER: usize = 64;

/// A statement that can be evaluated and checked. It prints and parses as its id.
///
/// N is the length, and [`Sizes`](crate::Sizes) holds M, k and m. In the theorems about
/// constructions k is the degree, and the number in a variant is the order ℓ, from 1 to 64. They
/// hold for any window of at most one period. Each variant links to its page in
/// [`theorems`](crate::theorems), which has its hypotheses, its source and its proof.
///
/// ```
/// use prs_bounds::Theorem;
/// assert_eq!("theorem-a-c2".parse(), Ok(Theorem::LegendreC(2)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Theorem {
    /// `theorem-1`: X₁ ≤ 2·10⁴·W²/N, if M ≥ 20, M > N/100 and there are t < 100 blocks.
    ///
    /// See [`theorem_1`](crate::theorems::theorem_1).
    One,
    /// `theorem-1-sharp`: X₁ ≤ t·W²/M for any M. Under the same hypothesis that is below 10⁴·W²/N.
    ///
    /// See [`theorem_1`](crate::theorems::theorem_1).
    OneSharp,
    /// `theorem-2`: X₂ ≤ (Σ C(M, r)·Q_r)²/t, summed over r = 1..M, for the t whole blocks.
    ///
    /// See [`theorem_2`](crate::theorems::theorem_2).
    Two,
    /// `normality`: N_k ≤ 2⁻ᵏ·Σ C(k, t)·C_t, summed over t = 1..k.
    ///
    /// See [`normality`](crate::theorems::normality).
    Normality,
    /// `normality-max`: N_k ≤ max C_t over t ≤ k.
    ///
    /// See [`normality`](crate::theorems::normality).
    NormalityMax,
    /// `brandstatter-winterhof`: L ≥ N − max C_k over k ≤ L + 1.
    ///
    /// See [`brandstatter_winterhof`](crate::theorems::brandstatter_winterhof).
    BrandstatterWinterhof,
    /// `frequency`: |S_N| ≤ C₁ ≤ W.
    ///
    /// See [`frequency`](crate::theorems::frequency).
    Frequency,
    /// `cumulative-sums`: z ≤ C₁ ≤ W, forward and in reverse.
    ///
    /// See [`cumulative_sums`](crate::theorems::cumulative_sums).
    CumulativeSums,
    /// `runs`: |V − (N + 1)/2| ≤ C₂/2.
    ///
    /// See [`runs`](crate::theorems::runs).
    Runs,
    /// `serial`: ψ²_m ≤ 4^m·(N_m + m − 1)²/N.
    ///
    /// See [`serial`](crate::theorems::serial).
    Serial,
    /// `serial-differences`: ∇ψ², ∇²ψ² ≤ ψ²_m.
    ///
    /// See [`serial`](crate::theorems::serial).
    SerialDifferences,
    /// `approximate-entropy`: χ² ≤ 2ψ²_(m+1).
    ///
    /// See [`approximate_entropy`](crate::theorems::approximate_entropy).
    ApproximateEntropy,
    /// `non-overlapping-template`: |W_j − μ| ≤ 2N_m for every block and aperiodic template.
    ///
    /// See [`non_overlapping_template`](crate::theorems::non_overlapping_template).
    NonOverlappingTemplate,
    /// `theorem-a-w`: W < 10k·√p·log p for a Legendre sequence of a squarefree f.
    ///
    /// See [`theorem_a`](crate::theorems::theorem_a).
    LegendreW,
    /// `theorem-a-c2`, …: C_ℓ < 10kℓ·√p·log p, if also ℓ = 2, or ℓ < p and 2 is a primitive root,
    /// or (4k)^ℓ < p.
    ///
    /// See [`theorem_a`](crate::theorems::theorem_a).
    LegendreC(usize),
    /// `theorem-a-l`: L ≥ (N − B)/(1 + B) with B = 10k·√p·log p, if 2 is a primitive root.
    ///
    /// See [`theorem_a`](crate::theorems::theorem_a).
    LegendreL,
    /// `theorem-b-w`: W ≪ k·√p·(log p)² for an inverse sequence of a squarefree f with k < p.
    ///
    /// See [`theorem_b`](crate::theorems::theorem_b).
    InverseW,
    /// `theorem-b-c2`, …: C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1), if f has distinct linear factors and
    /// 2 ≤ ℓ ≤ p/2ᵏ.
    ///
    /// See [`theorem_b`](crate::theorems::theorem_b).
    InverseC(usize),
    /// `theorem-c-c2`, …: C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1) for an inverse sequence, if 0 is the only root of f and ℓ < p.
    ///
    /// See [`theorem_c`](crate::theorems::theorem_c).
    InverseOnlyRootC(usize),
    /// `theorem-e-w`: W ≤ 6k·√p·log T, if G generates a group of prime order T and f is no square.
    ///
    /// See [`theorem_e`](crate::theorems::theorem_e).
    EllipticW,
    /// `theorem-e-c2`, …: C_ℓ < 2ℓk·√p·log T, under one of the conditions of Theorem A for T.
    ///
    /// See [`theorem_e`](crate::theorems::theorem_e).
    EllipticC(usize),
    /// `theorem-e-l`: L ≥ (N − B)/(1 + B) with B = 2k·√p·log T, if 2 is a primitive root modulo T.
    ///
    /// See [`theorem_e`](crate::theorems::theorem_e).
    EllipticL,
    /// `example-7-1`: Q₄ ≥ N/4 for (+1, −1, −1, +1) repeated.
    ///
    /// See [`example_7_1`](crate::theorems::example_7_1).
    PeriodicExample,
    /// `remark-q2`, …: the paper's remark that Q_ℓ ≤ C_ℓ + 2ℓ under Theorem A. It is **false**, for
    /// instance at p = 271, f = x² + 1, so no default set has it.
    ///
    /// See [`remark`](crate::theorems::remark).
    RefutedRemark(usize),
    /// `theorem-2-sharp`: X₂ ≤ Σ C(M, r)·Q_r²/t.
    ///
    /// See [`theorem_2_sharp`](crate::theorems::theorem_2_sharp).
    TwoSharp,
    /// `rank`: χ² ≤ Σ C(M, r)·Q_r²/t for Rank, whose blocks are its matrices.
    ///
    /// See [`rank`](crate::theorems::rank).
    Rank,
    /// `overlapping-template`: χ² ≤ Σ C(M, r)·Q_r²/t for OverlappingTemplate.
    ///
    /// See [`overlapping_template`](crate::theorems::overlapping_template).
    OverlappingTemplate,
    /// `linear-complexity`: X₃ ≤ Σ C(M, r)·Q_r²/t, for the χ² of LinearComplexity.
    ///
    /// See [`linear_complexity`](crate::theorems::linear_complexity).
    LinearComplexity,
    /// `weil-w`: [`WeilQ`](Self::WeilQ) with ℓ = 1.
    ///
    /// See [`weil`](crate::theorems::weil).
    WeilW,
    /// `weil-c2`, …: the bound of [`WeilQ`](Self::WeilQ), for C_ℓ.
    ///
    /// See [`weil`](crate::theorems::weil).
    WeilC(usize),
    /// `weil-q2`, …: Q_ℓ is at most about min(1.5·(B²N)^⅓, B·(N/P + 2 + (2/π)·log(N/B))), for any of the
    /// three constructions, of period P. B bounds the Fourier sums of a product of ℓ shifts, and is
    /// kℓ·(√p + 1) for a Legendre sequence. The hypotheses are those of Theorems A and E, and for an
    /// inverse sequence k + ℓ ≤ p.
    ///
    /// See [`weil`](crate::theorems::weil).
    WeilQ(usize),
    /// `weil-l`: L is at least the least l such that l plus the bound of `weil-c` on C_(l+1) is N or more.
    ///
    /// See [`weil::complexity`](crate::theorems::weil::complexity).
    WeilL,
    /// `fft`: on one whole period of a Legendre sequence of degree 1, every bin of the FFT test is low.
    /// With the standard's variance, the test then fails from p = 167 on.
    ///
    /// See [`fft`](crate::theorems::fft).
    Fft,
    /// `lower-c2`, `lower-c4`, …: C_k > √(⌊N/(k + 1)⌋/2) for an even k ≤ N.
    ///
    /// See [`even_correlation`](crate::theorems::even_correlation).
    EvenCorrelation(usize),
    /// `w-by-c2`: W² ≤ N + 2(N − 1)·C₂.
    ///
    /// See [`well_distribution`](crate::theorems::well_distribution).
    WellDistributionByCorrelation,
    /// `roth`: W > N^¼/5.
    ///
    /// See [`roth`](crate::theorems::roth).
    Roth,
    /// `lower-s`: S > √(N/8) − 1.
    ///
    /// See [`symmetry`](crate::theorems::symmetry).
    LeastSymmetry,
    /// `e-by-l`: E ≤ min(L + 1, N + 2 − L), for the expansion complexity E.
    ///
    /// See [`expansion`](crate::theorems::expansion).
    ExpansionByLinear,
    /// `e-by-n`: E(E + 1)/2 ≤ N.
    ///
    /// See [`expansion`](crate::theorems::expansion).
    ExpansionByLength,
    /// `isik-winterhof`: M ≥ N − 2^(M/2)·max C_k over k ≤ M + 1, for the maximum-order complexity M.
    ///
    /// See [`isik_winterhof`](crate::theorems::isik_winterhof).
    IsikWinterhof,
    /// `m-by-l`: M ≤ L.
    ///
    /// See [`maximum_order`](crate::theorems::maximum_order).
    MaximumOrderByLinear,
    /// `c2-c3`: C₂·C₃ ≫ N. It has no constant, and gives a ratio.
    ///
    /// See [`correlation_product`](crate::theorems::correlation_product).
    CorrelationProduct,
    /// `universal`: for Maurer's statistic f and its expected value E, with Q initial and K tested words
    /// of L terms, q = 1 − 2^−L and 1 ≤ s ≤ d ≤ Q,
    ///
    /// |f − E|·log 2 ≤ ε·Σ_{j=1..s} C(d, j)/j + C(d, s)/(s·2^(Ls)) + 2^L·(q^(d+1) + Q/K)/(d + 1),
    ///
    /// where ε is the greatest Q_r/K for r ≤ (s + 1)L. The bound has 10⁻⁶ more, for the rounded E of the
    /// test. It **never forces a pass**, and gives no least p-value.
    ///
    /// See [`universal`](crate::theorems::universal).
    Universal,
    /// `legendre-l`: L ≥ N − (p + 1)/2 for a Legendre sequence of degree 1. Unless p ≡ ±1 mod 8, the window
    /// must be aligned: it starts at the root of f or just after it.
    ///
    /// See [`linear_legendre`](crate::theorems::linear_legendre).
    LinearLegendreL,
    /// `polya-vinogradov`: W ≤ √p·(c·log p + 1) + 1 for a Legendre sequence of degree 1, with c = 2/π² for
    /// p ≡ 1 and c = 1/(2π) for p ≡ 3 mod 4. The constants are those of Frolenkov and Soundararajan (2013).
    ///
    /// See [`linear_legendre`](crate::theorems::linear_legendre).
    PolyaVinogradov,
    /// `legendre-w-lower`: W ≥ √((p² − 1)/(3p)) for one aligned period of a Legendre sequence of degree 1,
    /// and 1 less from any other start.
    ///
    /// See [`linear_legendre`](crate::theorems::linear_legendre).
    LinearLegendreLeastW,
    /// `weil-phi2`, …: the bound of [`WeilQ`](Self::WeilQ) on Φ_ℓ, for a family of Legendre or of inverse
    /// sequences with one p and degrees from 1 to k < p. No two f may be translates, f(x + d) = c·g(x). For
    /// ℓ = 2 each must be squarefree, and from ℓ = 3 on irreducible. See [`certify_family`](crate::certify_family).
    ///
    /// See [`weil::family`](crate::theorems::weil::family).
    WeilPhi(usize),
    /// `family-distance`: under the hypotheses of `weil-phi2`, any two members differ in at least (N − Φ₂)/2
    /// terms, with Φ₂ at its bound. Over a whole period B takes the place of that.
    ///
    /// See [`weil::family`](crate::theorems::weil::family).
    FamilyDistance,
}

impl Theorem {
    /// The theorems about every sequence that are checked by default. There are [more](Self::is_general).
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
        Self::TwoSharp,
        Self::Rank,
        Self::OverlappingTemplate,
        Self::LinearComplexity,
        Self::Universal,
    ];

    /// The closest bounds on a Legendre sequence of degree 1.
    pub const LINEAR_LEGENDRE: &[Self] = &[
        Self::LinearLegendreL,
        Self::PolyaVinogradov,
        Self::LinearLegendreLeastW,
    ];

    prs_core::definitions! {
        fn variants(order);
        fn definition -> Box<dyn Definition> {
            One => Box::new(theorem_1::Form::Printed),
            OneSharp => Box::new(theorem_1::Form::Sharp),
            Two => Box::new(theorem_2::Theorem2),
            Normality => Box::new(normality::Form::Mean),
            NormalityMax => Box::new(normality::Form::Max),
            BrandstatterWinterhof => Box::new(brandstatter_winterhof::BrandstatterWinterhof),
            Frequency => Box::new(frequency::Frequency),
            CumulativeSums => Box::new(cumulative_sums::CumulativeSums),
            Runs => Box::new(runs::Runs),
            Serial => Box::new(serial::PsiSquared),
            SerialDifferences => Box::new(serial::Differences),
            ApproximateEntropy => Box::new(approximate_entropy::ApproximateEntropy),
            NonOverlappingTemplate => Box::new(non_overlapping_template::NonOverlappingTemplate),
            LegendreW => Box::new(Part::W),
            LegendreC(order) => Box::new(Part::Correlation(order)),
            LegendreL => Box::new(Part::LinearComplexity),
            InverseW => Box::new(theorem_b::W),
            InverseC(order) => Box::new(theorem_b::Correlation(order)),
            InverseOnlyRootC(order) => Box::new(theorem_c::Correlation(order)),
            EllipticW => Box::new(TheoremE(Part::W)),
            EllipticC(order) => Box::new(TheoremE(Part::Correlation(order))),
            EllipticL => Box::new(TheoremE(Part::LinearComplexity)),
            PeriodicExample => Box::new(example_7_1::Example),
            RefutedRemark(order) => Box::new(remark::Remark(order)),
            TwoSharp => Box::new(Blocks::<theorem_2_sharp::LongestRun>::BOUND),
            Rank => Box::new(Blocks::<rank::Rank>::BOUND),
            OverlappingTemplate => Box::new(Blocks::<overlapping_template::OverlappingTemplate>::BOUND),
            LinearComplexity => Box::new(Blocks::<linear_complexity::LinearComplexity>::BOUND),
            WeilW => Box::new(weil::Sums::W),
            WeilC(order) => Box::new(weil::Sums::Correlation(order)),
            WeilQ(order) => Box::new(weil::Sums::Combined(order)),
            WeilL => Box::new(weil::complexity::Complexity),
            Fft => Box::new(fft::Fft),
            EvenCorrelation(order) => Box::new(even_correlation::of_order(order)),
            WellDistributionByCorrelation => Box::new(well_distribution::by_correlation()),
            Roth => Box::new(roth::theorem()),
            LeastSymmetry => Box::new(symmetry::lower_bound()),
            ExpansionByLinear => Box::new(expansion::by_linear_complexity()),
            ExpansionByLength => Box::new(expansion::by_length()),
            IsikWinterhof => Box::new(isik_winterhof::IsikWinterhof),
            MaximumOrderByLinear => Box::new(maximum_order::by_linear_complexity()),
            CorrelationProduct => Box::new(correlation_product::growth()),
            Universal => Box::new(universal::Universal),
            LinearLegendreL => Box::new(linear_legendre::Complexity),
            PolyaVinogradov => Box::new(linear_legendre::PolyaVinogradov),
            LinearLegendreLeastW => Box::new(linear_legendre::LeastW),
            WeilPhi(order) => Box::new(weil::family::CrossCorrelation(order)),
            FamilyDistance => Box::new(weil::family::Distance),
        }
    }

    /// Every theorem, with this order for those that have one. That includes the false
    /// [remark](Self::RefutedRemark). Later releases add to the end.
    ///
    /// ```
    /// use prs_bounds::Theorem;
    /// assert!(Theorem::all(3).contains(&Theorem::WeilC(3)));
    /// ```
    pub fn all(order: usize) -> Vec<Self> {
        Self::variants(order).into()
    }

    /// Whether it is about every sequence, as those of [`GENERAL`](Self::GENERAL) are.
    ///
    /// ```
    /// use prs_bounds::{Checker, Sequence, Theorem};
    /// let general = Theorem::all(2).into_iter().filter(|theorem| theorem.is_general());
    /// let report = Checker::new().theorems(general).check(&"1111100110101".parse::<Sequence>()?)?;
    /// assert_eq!(report.get(Theorem::MaximumOrderByLinear).unwrap().lhs, Some(5.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_general(self) -> bool {
        Self::GENERAL.contains(&self) || self.definition().is_optional()
    }

    /// The paper's theorems about this kind of construction, with correlations of these orders.
    ///
    /// ```
    /// use prs_bounds::{Construction, Prime, Theorem};
    /// let legendre = Construction::legendre("x".parse()?, Prime::new(101)?)?;
    /// let expected = [Theorem::LegendreW, Theorem::LegendreC(2), Theorem::LegendreL];
    /// assert_eq!(Theorem::about(&legendre, &[2]), expected);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn about(construction: &Construction, orders: &[usize]) -> Vec<Self> {
        let lists = match Kind::of_construction(construction) {
            Some(Kind::Legendre) => [
                vec![Self::LegendreW],
                each(orders, Self::LegendreC),
                vec![Self::LegendreL],
            ],
            Some(Kind::Inverse) => [
                vec![Self::InverseW],
                each(orders, Self::InverseC),
                each(orders, Self::InverseOnlyRootC),
            ],
            Some(Kind::Elliptic) => [
                vec![Self::EllipticW],
                each(orders, Self::EllipticC),
                vec![Self::EllipticL],
            ],
            None if *construction == crate::paper::periodic_example() => {
                return vec![Self::PeriodicExample];
            }
            None => return Vec::new(),
        };
        lists.concat()
    }

    /// The sharper bounds on all three constructions, with correlations of these orders.
    ///
    /// ```
    /// use prs_bounds::Theorem::{self, WeilC, WeilL, WeilQ, WeilW};
    /// assert_eq!(Theorem::weil(&[2]), [WeilW, WeilC(2), WeilQ(2), WeilL]);
    /// ```
    pub fn weil(orders: &[usize]) -> Vec<Self> {
        [
            vec![Self::WeilW],
            each(orders, Self::WeilC),
            each(orders, Self::WeilQ),
            vec![Self::WeilL],
        ]
        .concat()
    }

    /// [`LINEAR_LEGENDRE`](Self::LINEAR_LEGENDRE) for such a sequence, and else none.
    pub(crate) fn of_linear(construction: &Construction) -> &'static [Self] {
        let is_legendre = Kind::of_construction(construction) == Some(Kind::Legendre);
        if is_legendre && construction.degree() == Some(1) {
            Self::LINEAR_LEGENDRE
        } else {
            &[]
        }
    }

    pub(crate) fn validate(self) -> Result<(), Error> {
        let check = |order: usize| check_range("order", order, 1, MAX_ORDER);
        self.definition().order().map_or(Ok(()), check)
    }
}

fn each(orders: &[usize], theorem: fn(usize) -> Theorem) -> Vec<Theorem> {
    orders.iter().copied().map(theorem).collect()
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definition = self.definition();
        let order = definition.order().map(|order| order.to_string());
        f.pad(&format!("{}{}", definition.id(), order.unwrap_or_default()))
    }
}

impl FromStr for Theorem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.trim_start_matches(|character: char| !character.is_ascii_digit());
        let is_named = |theorem: &Self| theorem.to_string().eq_ignore_ascii_case(text);
        let found = Self::variants(digits.parse().unwrap_or(0))
            .into_iter()
            .find(is_named);
        let theorem = found.ok_or_else(|| Error::UnknownTheorem(text.to_owned()))?;
        theorem.validate().map(|()| theorem)
    }
}
