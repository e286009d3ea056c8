//! What the paper prints and claims.

use prs_bounds::paper::{Row, Table, periodic_example, reproduce_example};
use prs_bounds::prs_constructions::PaperFamily;
use prs_bounds::{Checker, Facts, Test, Theorem, Verdict, check_construction};

use crate::{legendre, sharp};

#[test]
fn all_63_rows_other_than_universal_are_reproduced() {
    let rows: Vec<(Table, Row)> = Table::ALL
        .into_iter()
        .flat_map(|table| {
            table
                .reproduce()
                .unwrap()
                .into_iter()
                .map(move |row| (table, row))
        })
        .collect();
    for (table, row) in &rows {
        assert!(
            if row.test == Test::Universal {
                row.computed.is_none() && !row.matches()
            } else {
                row.matches()
            },
            "{table}: {row:?}"
        );
    }
    let mut misprinted = *rows
        .iter()
        .map(|(_, row)| row)
        .find(|row| row.matches() && row.published.uniformity > 0.1)
        .unwrap();
    misprinted.published.uniformity += 1e-6;
    assert!(!misprinted.matches());
    assert_eq!(
        (
            rows.len(),
            rows.iter().filter(|(_, row)| row.matches()).count()
        ),
        (68, 63)
    );

    let printed = include_str!("../figures/paper-tables.csv");
    let lines: Vec<&str> = printed
        .lines()
        .filter(|line| !line.starts_with('#'))
        .skip(1)
        .collect();
    assert_eq!(lines.len(), rows.len());
    for (
        (
            table,
            Row {
                test, published, ..
            },
        ),
        line,
    ) in rows.iter().zip(lines)
    {
        let histogram = published.histogram.map(|count| count.to_string()).join(",");
        assert_eq!(
            format!(
                "{table},{test},{histogram},{:.6},{}",
                published.uniformity, published.passed
            ),
            line
        );
    }
}

#[test]
fn the_periodic_example_has_a_large_q4_and_fails_the_fft_test() {
    let example = reproduce_example().unwrap();
    assert_eq!(
        (sharp(&example.check.lhs), sharp(&example.check.bound.value)),
        (1_999_997.0, 500_000.0)
    );
    assert_eq!(
        (
            example.check.verdict,
            example.check.bound.vacuous,
            example.fft.unwrap().passed
        ),
        (Verdict::Holds, Some(false), 0)
    );
    let vacuous = |len: u32| {
        Facts::new(len)
            .construction(&periodic_example())
            .bound(Theorem::PeriodicExample)
            .unwrap()
            .vacuous
    };
    assert_eq!(
        Theorem::about(&periodic_example(), &[2]),
        [Theorem::PeriodicExample]
    );
    assert_eq!(
        Theorem::about(&prs_bounds::Construction::thue_morse(), &[2]),
        []
    );
    assert_eq!(
        [4, 1499, 1500].map(vacuous),
        [Some(true), None, Some(false)]
    );
}

#[test]
fn theorems_a_and_e_are_true_but_vacuous_for_the_paper_s_examples() {
    for family in [PaperFamily::Legendre, PaperFamily::Elliptic] {
        let member = &family.members()[0];
        let report = check_construction(member).unwrap();
        assert_eq!(
            report.with_verdict(Verdict::Holds).count(),
            Theorem::GENERAL.len() + 3 + 4
        );
        assert!(
            Theorem::about(member, &[2])
                .into_iter()
                .all(|theorem| report.get(theorem).unwrap().bound.vacuous == Some(true))
        );
    }
}

#[test]
fn the_remark_is_violated_and_in_no_default_set() {
    let construction = legendre("x^2 + 1", "271");
    let report = Checker::new()
        .construction(&construction)
        .theorems([Theorem::RefutedRemark(2)])
        .check(&construction.sequence().unwrap())
        .unwrap();
    let check = &report.checks()[0];
    assert_eq!(
        (
            sharp(&check.lhs),
            sharp(&check.bound.value),
            sharp(&check.slack),
            check.verdict
        ),
        (47.0, 46.0, -1.0, Verdict::Violated)
    );
    check_construction(&construction).unwrap().assert_holds();
}
