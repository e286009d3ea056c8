//! The measures: beside their plain twins, as they grow, and on structured input.

use prs_core::{CpuLevel, Sequence};
use prs_measures::{Family, Measure, Screen, Search, plain};

use super::inputs::{kinds, legendre, lfsr, lfsr_period, periodic, random, thue_morse};
use super::{Case, Group, rivals};

const W: Measure = Measure::WellDistribution;
const C2: Measure = Measure::Correlation(2);
const C3: Measure = Measure::Correlation(3);
const Q2: Measure = Measure::Combined(2);
const S: Measure = Measure::Symmetry;
const L: Measure = Measure::LinearComplexity;

pub(super) fn groups() -> Vec<Group> {
    vec![
        Group::agreeing("measures/W at 10^6", || against_plain(W, 1_000_000)),
        Group::agreeing("measures/C2 at 1.5*10^5", || against_plain(C2, 150_000)),
        Group::agreeing("measures/C3 at 4000", || against_plain(C3, 4000)),
        Group::agreeing("measures/Q2 at 10^4", || against_plain(Q2, 10_000)),
        Group::agreeing("measures/L at 10^6", || against_plain(L, 1_000_000)),
        Group::agreeing("threads/C2 at 10^6", || {
            [1, 2]
                .map(|threads| {
                    case(format!("{threads} threads"), C2, random(1_000_000)).on_threads(threads)
                })
                .into()
        }),
        Group::agreeing("screens/C2 at 4*10^4", || screens(C2, random(40_000))),
        Group::agreeing("screens/C2 at 10^5", || screens(C2, random(100_000))),
        Group::agreeing("screens/C2 at 3*10^5", || screens(C2, random(300_000))),
        Group::agreeing("screens/C2 at 10^6", || screens(C2, random(1_000_000))),
        Group::agreeing("screens/S at 10^6", || screens(S, random(1_000_000))),
        Group::agreeing("screens/Phi2 of 2 at 5*10^5", || {
            screens_of_family(2, 500_000)
        }),
        Group::differing("codes/64 of 10230", || codes(64, 10_230)),
        Group::agreeing("long/screens/C2 at 10^7", || {
            screens(C2, random(10_000_000))
        }),
        Group::differing("long/growth/C2", || growth(C2, 10_000_000)),
        Group::differing("long/structure/C2 at 10^7", || structure_of_c2(10_000_019)),
        Group::differing("growth/W", || growth(W, 1_000_000)),
        Group::differing("growth/C2", || growth(C2, 1_000_000)),
        Group::differing("growth/N3", || growth(Measure::Normality(3), 1_000_000)),
        Group::differing("growth/N24", || growth(Measure::Normality(24), 20_000_000)),
        Group::differing("growth/L", || growth(L, 1_000_000)),
        Group::differing("growth/S", || growth(S, 1_000_000)),
        Group::differing("structure/W at 10^6", || structure(W, 1_000_000)),
        Group::differing("structure/C2 at 10^6", || structure_of_c2(1_000_003)),
        Group::differing("structure/C3 at 5000", || structure(C3, 5000)),
        Group::differing("structure/Q2 at 10^4", || structure(Q2, 10_000)),
        Group::differing("structure/S at 10^6", || structure(S, 1_000_000)),
        Group::differing("structure/C2 of an LFSR period", tied_lags),
        Group::differing("lower bounds", lower_bounds),
        Group::differing("literature/measures at 10^7", || {
            of_literature(
                &[
                    "M",
                    "normality",
                    "energy",
                    "sidelobe",
                    "periodic-correlation",
                ],
                10_000_000,
            )
        }),
        Group::differing("literature/measures at 10^6", || {
            of_literature(&["periodic-L", "2-adic"], 1_000_000)
        }),
    ]
}

fn value(search: &Search, measure: Measure, sequence: &Sequence) -> u64 {
    let value = match measure {
        Measure::Correlation(order) => search
            .correlation(sequence, order)
            .map(|found| found.lower()),
        Measure::Combined(order) => search.combined(sequence, order).map(|found| found.lower()),
        Measure::Normality(order) => search
            .normality(sequence, order)
            .map(|found| found.witness.count),
        Measure::LinearComplexity => search
            .linear_complexity(sequence)
            .map(|found| found.lower()),
        Measure::Symmetry => search.symmetry(sequence).map(|found| found.lower()),
        _ => search
            .well_distribution(sequence)
            .map(|found| found.lower()),
    };
    value.expect("the measure is defined") as u64
}

fn case(name: impl ToString, measure: Measure, sequence: Sequence) -> Case {
    Case::new(name, move || value(&Search::new(), measure, &sequence))
}

/// On random terms, on automatic ones, and on two periods of random ones.
fn of_literature(names: &[&str], len: usize) -> Vec<Case> {
    let repeated: Sequence = random(len / 2).iter().cycle().take(len).collect();
    let mut cases = Vec::new();
    for name in names {
        let measure: Measure = name.parse().expect("it is a measure");
        for (kind, sequence) in [
            ("random", random(len)),
            ("Thue-Morse", thue_morse(len)),
            ("repeated", repeated.clone()),
        ] {
            cases.push(Case::new(format!("{name}, {kind}"), move || {
                let finding = Search::new().measure(&sequence, measure);
                finding
                    .expect("the measure is defined")
                    .lower
                    .numer()
                    .bits()
            }));
        }
    }
    cases
}

fn against_plain(measure: Measure, len: usize) -> Vec<Case> {
    let sequence = random(len);
    let signs = random(len).to_signs();
    let mut cases = vec![match measure {
        Measure::Correlation(order) => Case::new("plain", move || {
            plain::correlation(&signs, order, len) as u64
        }),
        Measure::Combined(order) => {
            Case::new("plain", move || plain::combined(&signs, order, len) as u64)
        }
        Measure::LinearComplexity => Case::new("word-parallel", move || {
            rivals::word_parallel_linear_complexity(&sequence) as u64
        }),
        _ => Case::new("plain", move || plain::well_distribution(&signs) as u64),
    }];
    for &cpu in CpuLevel::available() {
        let sequence = random(len);
        cases.push(Case::new(cpu, move || {
            value(&Search::new().cpu(cpu), measure, &sequence)
        }));
    }
    cases
}

const SCREENS: [(&str, Screen); 2] = [
    ("popcounts", Screen::Popcounts),
    ("as chosen", Screen::Fastest),
];

fn screens(measure: Measure, sequence: Sequence) -> Vec<Case> {
    let with = |(name, screen): (&str, Screen)| {
        let sequence = sequence.clone();
        Case::new(name, move || {
            value(&Search::new().screen(screen), measure, &sequence)
        })
    };
    SCREENS.map(with).into()
}

fn codes(members: usize, len: usize) -> Vec<Case> {
    let case = |(name, is_even): (&str, bool)| {
        let all = random(members * len);
        Case::new(name, move || {
            let members = all.blocks(len).expect("the length is not 0");
            let family = Family::new(members).expect("the members are equally long");
            let found = if is_even {
                family.even_correlation(&Search::new())
            } else {
                family.odd_correlation(&Search::new())
            };
            found.expect("the codes are short").lower() as u64
        })
    };
    [("even", true), ("odd", false)].map(case).into()
}

fn screens_of_family(members: usize, len: usize) -> Vec<Case> {
    let with = |(name, screen): (&str, Screen)| {
        let all = random(members * len);
        Case::new(name, move || {
            let members = all.blocks(len).expect("the length is not 0");
            let family = Family::new(members).expect("the members are equally long");
            let found = family.cross_correlation(2, &Search::new().screen(screen));
            found.expect("the order fits").lower() as u64
        })
    };
    SCREENS.map(with).into()
}

/// The Legendre symbol has a small C₂, which leaves room only for short blocks.
fn structure_of_c2(prime: usize) -> Vec<Case> {
    let mut cases = structure(C2, prime);
    cases.push(case("Legendre symbol", C2, legendre(prime)));
    cases
}

fn tied_lags() -> Vec<Case> {
    let mut cases = Vec::new();
    for &cpu in CpuLevel::available().iter().rev() {
        for (kind, sequence) in [("random", random(1 << 20)), ("period", lfsr_period())] {
            cases.push(Case::new(format!("{kind}, {cpu}"), move || {
                value(&Search::new().cpu(cpu), C2, &sequence)
            }));
        }
    }
    cases
}

fn growth(measure: Measure, len: usize) -> Vec<Case> {
    [len, 10 * len]
        .map(|len| case(len, measure, random(len)))
        .into()
}

fn structure(measure: Measure, len: usize) -> Vec<Case> {
    kinds(len)
        .map(|(name, sequence)| case(name, measure, sequence))
        .into()
}

fn lower_bounds() -> Vec<Case> {
    let bound = |name: &str, sequence: Sequence, order: usize| {
        Case::new(name, move || {
            let search = Search::new();
            let found = if order == 4 {
                search.combined_lower_bound(&sequence, order)
            } else {
                search.correlation_lower_bound(&sequence, order)
            };
            let lower = found.expect("the order fits").lower;
            assert!(4 * lower > sequence.len());
            lower as u64
        })
    };
    vec![
        bound("C3 of an LFSR at 10^6", lfsr(1_000_000), 3),
        bound("C2 of Thue-Morse at 10^7", thue_morse(10_000_000), 2),
        bound(
            "Q4 of the periodic example at 2*10^6",
            periodic(2_000_000),
            4,
        ),
    ]
}
