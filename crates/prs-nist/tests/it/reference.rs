//! Comparisons with the output of sts 2.1.2 on NIST's sample files, and with mpmath.

use approx::assert_relative_eq;
use prs_nist::special::chi_square_tail;
use prs_nist::{Battery, Mode, Parameters, Row, Test};

use crate::{assess_pieces, sample, shared_text};

#[test]
fn every_p_value_of_sts_is_matched() {
    let Some(table) = shared_text("vectors/sts-2.1.2-p-values.csv") else {
        return;
    };
    let battery = Battery::new(1_000_000, &Parameters::new().mode(Mode::Compatible)).unwrap();
    let mut lines = vec!["file,test,index,p_value".to_owned()];
    for file in [
        "data.e",
        "data.pi",
        "data.sqrt2",
        "data.sqrt3",
        "data.sha1",
        "data.bad_rng",
    ] {
        let Some(sequence) = sample(file) else { return };
        for (test, outcome) in battery
            .run(sequence.slice(..1_000_000).unwrap())
            .unwrap()
            .outcomes()
        {
            lines.extend(
                outcome
                    .p_values()
                    .enumerate()
                    .map(|(index, p_value)| format!("{file},{test},{index},{p_value:.6}")),
            );
        }
    }
    assert_eq!(lines.len(), table.lines().count());
    lines
        .iter()
        .zip(table.lines())
        .for_each(|(own, printed)| assert_eq!(own, printed));
}

fn words_of(row: &Row) -> String {
    let star = |fails: bool| if fails { " *" } else { "" };
    let histogram = row.histogram().map(|count| count.to_string()).join(" ");
    let uniformity = row
        .uniformity()
        .map_or("----".to_owned(), |p_value| format!("{p_value:.6}"));
    let proportion = format!(
        "{}/{}{}",
        row.passed(),
        row.tested(),
        star(row.fails_proportion())
    );
    format!(
        "{histogram} {uniformity}{} {proportion} {}",
        star(row.fails_uniformity()),
        row.test()
    )
}

#[test]
fn every_row_of_the_sample_reports_is_matched() {
    for (name, streams, len, rows) in [("bad_rng", 12, 1_000_000, 188), ("pi", 10, 100_000, 187)] {
        let report = shared_text(&format!(
            "vectors/sts-2.1.2-report-{name}-{streams}x{len}.txt"
        ));
        let (Some(report), Some(sequence)) = (report, sample(&format!("data.{name}"))) else {
            return;
        };
        let assessment = assess_pieces(
            &sequence,
            len,
            streams,
            &Parameters::new().mode(Mode::Compatible),
        );
        let own: Vec<String> = assessment
            .rows()
            .iter()
            .filter(|row| row.tested() > 0)
            .map(words_of)
            .collect();
        let is_row = |line: &&str| {
            line.starts_with(' ')
                && line
                    .split(' ')
                    .next_back()
                    .is_some_and(|name| name.parse::<Test>().is_ok())
        };
        let printed = report
            .lines()
            .filter(is_row)
            .map(|line| line.split_whitespace().collect::<Vec<&str>>().join(" "));
        assert_eq!(own, printed.collect::<Vec<String>>());
        assert_eq!(own.len(), rows);
    }
}

#[test]
fn tails_meet_mpmath() {
    let Some(table) = shared_text("vectors/igamc.csv") else {
        return;
    };
    for line in table.lines().skip(1) {
        let numbers: Vec<f64> = line
            .split(',')
            .map(|number| number.parse().unwrap())
            .collect();
        let tail = chi_square_tail(2.0 * numbers[1], (2.0 * numbers[0]) as u64);
        assert_relative_eq!(tail, numbers[2], epsilon = 0.0, max_relative = 1e-10);
    }
}

/// With 2k degrees of freedom the tail is a Poisson sum.
#[test]
fn tails_meet_the_closed_form_for_even_degrees() {
    for half_degrees in [1, 2, 7, 49, 50, 51, 300] {
        for mean in
            [0.01, 0.5, 0.99, 1.0, 1.01, 1.3, 2.0].map(|share| share * f64::from(half_degrees))
        {
            let chances = (1..half_degrees).scan(1.0, |term, count| {
                *term *= mean / f64::from(count);
                Some(*term)
            });
            let expected = (1.0 + chances.sum::<f64>()) * (-mean).exp();
            let tail = chi_square_tail(2.0 * mean, 2 * half_degrees as u64);
            assert_relative_eq!(tail, expected, epsilon = 0.0, max_relative = 1e-11);
        }
    }
}
