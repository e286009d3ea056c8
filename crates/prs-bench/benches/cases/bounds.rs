//! Checks of the theorems, certificates and claims.

use prs_bounds::{
    Checker, Claim, Construction, Error, Measure, Search, Sequence, Theorem, certify,
};
use prs_measures::plain;

use super::inputs::random;
use super::{Case, Group};

/// p − 1 has only small factors, and 2 is a primitive root.
const SETTLED_PRIME: &str =
    "34883994323051911515232488572675766400477429797144640863190846469470031908717";

pub(super) fn groups() -> Vec<Group> {
    vec![
        Group::differing("bounds", || {
            vec![
                checking("every general theorem at 10^6", Theorem::GENERAL),
                checking(
                    "the three by witnesses at 10^6",
                    &[
                        Theorem::Two,
                        Theorem::Normality,
                        Theorem::BrandstatterWinterhof,
                    ],
                ),
                Case::new("certificate for p of 255 bits", || {
                    certified().expect("the parameters are valid")
                }),
            ]
        }),
        Group::agreeing("claims/all 2^18 sequences", || {
            vec![plain_loop(18), all_sequences(18)]
        }),
        Group::differing("long/claims/all 2^24 sequences", || vec![all_sequences(24)]),
        Group::agreeing("claims/C2 at 10^6 in rounds", in_rounds),
    ]
}

/// Its answer is the least slack.
fn all_sequences(len: usize) -> Case {
    let claim: Claim = "W^2 <= N + 2*(N - 1)*C2".parse().expect("it is a claim");
    Case::new("survey", move || {
        let survey = claim
            .over_sequences(len..=len)
            .expect("the length is within the limit");
        survey.assert_holds();
        let slack = survey
            .rows
            .into_iter()
            .find_map(|row| row.tightest?.decision.slack);
        slack.map_or(0, |slack| slack.to_f64()[0] as u64)
    })
}

fn plain_loop(len: usize) -> Case {
    let slack = move |index: u64| {
        let signs = Sequence::from_iter((0..len).map(|place| index >> place & 1 == 1)).to_signs();
        let w = plain::well_distribution(&signs);
        len + 2 * (len - 1) * plain::correlation(&signs, 2, len) - w * w
    };
    Case::new("plain", move || {
        (0..1 << len).map(slack).min().unwrap_or(0) as u64
    })
}

/// What the rounds of a claim cost where only the exact value decides.
fn in_rounds() -> Vec<Case> {
    let exact = |sequence: &Sequence| {
        let finding = Search::new()
            .measure(sequence, Measure::Correlation(2))
            .ok();
        finding
            .and_then(|finding| finding.to_u64())
            .expect("nothing limits the search")
    };
    let sequence = random(1_000_000);
    let claim: Claim = format!("C2 <= {}", exact(&sequence))
        .parse()
        .expect("it is a claim");
    let same = sequence.clone();
    vec![
        Case::new("measure", move || exact(&sequence)),
        Case::new("claim", move || {
            let decision = claim.check(&same).expect("the sequence is not empty");
            decision.findings[0].to_u64().unwrap_or(0)
        }),
    ]
}

fn checking(name: &str, theorems: &[Theorem]) -> Case {
    let checker = Checker::new().theorems(theorems.iter().copied());
    let sequence = random(1_000_000);
    Case::new(name, move || {
        let report = checker.check(&sequence).expect("the sequence is not empty");
        report.assert_holds();
        report.checks().len() as u64
    })
}

/// The prime is made anew, as it remembers what was proven of it.
fn certified() -> Result<u64, Error> {
    let polynomial = prs_bounds::Polynomial::new([1, 1, 0, 1])?;
    Ok(
        certify(&Construction::legendre(polynomial, SETTLED_PRIME.parse()?)?)?
            .measures
            .len() as u64,
    )
}
