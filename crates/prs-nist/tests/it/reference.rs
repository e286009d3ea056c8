//! Comparisons with the output of sts 2.1.2 on NIST's sample files, and with mpmath.

use approx::assert_relative_eq;
use prs_nist::special::chi_square_tail;
use prs_nist::{Battery, Mode, Parameters, Row, Sequence};

use crate::constants::{E, PI, square_root};
use crate::{assess_pieces, sample};

/// The lines of a file of figures, without its comments and its header.
fn figures(file: &'static str) -> impl Iterator<Item = &'static str> {
    file.lines().filter(|line| !line.starts_with('#')).skip(1)
}

fn assert_has_the_p_values_of_sts(name: &str, sequence: &Sequence) {
    let battery = Battery::new(1_000_000, &Parameters::new().mode(Mode::Compatible)).unwrap();
    let report = battery.run(sequence.slice(..1_000_000).unwrap()).unwrap();
    let mut own = Vec::new();
    for (test, outcome) in report.outcomes() {
        let p_values: Vec<String> = outcome.p_values().map(|p| format!("{p:.6}")).collect();
        if !p_values.is_empty() {
            own.push(format!("{name},{test},{}", p_values.join(" ")));
        }
    }
    let printed = figures(include_str!("../figures/sts-p-values.csv"));
    let printed: Vec<&str> = printed.filter(|line| line.starts_with(name)).collect();
    assert_eq!(own, printed);
}

#[test]
fn every_p_value_of_sts_on_the_four_constants_is_matched() {
    assert_has_the_p_values_of_sts("e", &E);
    assert_has_the_p_values_of_sts("pi", &PI);
    assert_has_the_p_values_of_sts("sqrt2", &square_root(2));
    assert_has_the_p_values_of_sts("sqrt3", &square_root(3));
}

#[test]
#[ignore = "it needs NIST's sample files in ../shared"]
fn so_is_every_one_on_its_two_generators() {
    for name in ["sha1", "bad_rng"] {
        let sequence = sample(&format!("data.{name}"));
        assert_has_the_p_values_of_sts(name, &sequence);
    }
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

fn assert_has_the_rows_of_sts(sequence: &Sequence, streams: usize, len: usize, file: &'static str) {
    let parameters = Parameters::new().mode(Mode::Compatible);
    let assessment = assess_pieces(sequence, len, streams, &parameters);
    let tested = assessment.rows().iter().filter(|row| row.tested() > 0);
    let own: Vec<String> = tested.map(words_of).collect();
    assert_eq!(own, figures(file).collect::<Vec<&str>>());
}

#[test]
fn every_row_of_the_summary_of_pi_is_matched() {
    assert_has_the_rows_of_sts(&PI, 10, 100_000, include_str!("../figures/sts-rows-pi.txt"));
}

#[test]
#[ignore = "it needs NIST's sample files in ../shared"]
fn so_is_every_row_of_that_of_the_bad_generator() {
    let sequence = sample("data.bad_rng");
    let file = include_str!("../figures/sts-rows-bad-rng.txt");
    assert_has_the_rows_of_sts(&sequence, 12, 1_000_000, file);
}

#[test]
fn tails_meet_mpmath() {
    for line in figures(include_str!("../figures/incomplete-gamma.csv")) {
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
