//! `prs sweep`.

use crate::{Desk, run};

#[test]
fn rows_are_those_of_measure_and_certify() {
    let swept =
        run("sweep --legendre x^2+1 --primes 1000..1021 --measures W,C2 --output csv").ending(0);
    assert!(swept.out.starts_with("prime,measure,lower,upper,"));
    let mut rows = swept.rows().into_iter();
    for prime in [1009, 1013, 1019, 1021] {
        let source = format!("--legendre x^2+1 --prime {prime} --output csv");
        let bounds = run(&format!("certify {source}")).rows();
        for alone in run(&format!("measure {source} --measures W,C2")).rows() {
            let row = rows.next().unwrap();
            assert_eq!(row["prime"], prime.to_string());
            for column in [
                "measure",
                "lower",
                "upper",
                "witness",
                "typical_low",
                "typical_high",
                "exact",
            ] {
                assert_eq!(row[column], alone[column]);
            }
            let number = |text: &str| text.parse::<f64>().unwrap();
            assert_eq!(
                number(&row["ratio"]),
                number(&row["lower"]) / f64::from(prime).sqrt()
            );
            let about_it = bounds
                .iter()
                .filter(|bound| bound["subject"] == row["measure"] && bound["status"] == "met");
            let best = about_it
                .map(|bound| number(&bound["bound"]))
                .reduce(f64::min);
            assert_eq!(Some(number(&row["bound"])), best);
        }
    }
    assert_eq!(rows.next(), None);
}

#[test]
fn it_keeps_to_primes_with_two_primitive_and_takes_families_and_windows() {
    let line = "sweep --inverse x+i --for i=0,5 --primes 10..=20 --two-primitive --length 9 --start 2*i --measures W";
    let swept = run(&format!("{line} --output csv")).ending(0);
    assert_eq!(
        swept.cells("prime,member"),
        ["11,0", "11,1", "13,0", "13,1", "19,0", "19,1"]
    );
    let alone =
        run("measure --inverse x+5 --prime 19 --length 9 --start 10 --measures W --output csv");
    assert_eq!(
        swept.cells("lower,witness")[5],
        alone.cells("lower,witness")[0]
    );
}

#[test]
fn skipped_primes_are_named() {
    let line = "sweep --elliptic x --curve=0,-2 --point 3,5 --primes 2..20 --measures W";
    run(line)
        .ending(0)
        .says("Skipped: 2 sequences, first at p = 2");
    let json = run(&format!("{line} --output json")).json();
    assert_eq!(json["skipped"][1]["prime"], "3");
    assert_eq!(json["rows"][0]["prime"], "5");
}

#[test]
fn the_page_has_a_dot_for_each_prime() {
    let page = run("sweep --legendre x --primes 100..200 --measures W,C2 --output html")
        .ending(0)
        .out;
    assert_eq!(page.matches("<div class=\"plot\">").count(), 2);
    assert_eq!(page.matches("h.01").count(), 2 * 21);
    assert!(
        !run("sweep --legendre x --primes 3..3 --output html")
            .ending(0)
            .out
            .contains("NaN")
    );
}

#[test]
fn bad_sweeps_are_refused() {
    let desk = Desk::new();
    for (line, cause) in [
        ("--legendre x --primes 100", "it must be a range"),
        (
            "--legendre x --primes 9..3",
            "its first end is above its last",
        ),
        ("--legendre x --primes 24..28", "the range has no prime"),
        (
            "--legendre x --primes 7..7 --two-primitive",
            "no prime with 2 as a primitive root",
        ),
        (
            "--legendre x --primes 3..10^12",
            "may be at most 100000000 apart",
        ),
        (
            "--legendre x --primes 2^61-1..2^61",
            "take a part of each with --length",
        ),
        (
            "--legendre x --primes 3..9 --prime 5",
            "a sweep has --primes",
        ),
        ("--legendre x+ --primes 3..9", "cannot parse --legendre"),
        ("--thue-morse --primes 3..9", "a sweep needs --legendre"),
        (
            "--legendre x --primes 3..9 --measures C20",
            "no prime of the range can be used",
        ),
        (
            "--legendre x --primes 3..9 --output sts",
            "only for prs nist",
        ),
    ] {
        assert_eq!(
            desk.run(&format!("sweep {line}")).ending(2).says(cause).out,
            ""
        );
    }
}

#[test]
fn it_takes_a_list_a_class_a_length_in_p_and_lengths() {
    let cases = [
        ("--legendre x --primes 101,7", ["7,7", "101,101"]),
        (
            "--legendre x --primes 10..30 --residue -1 --modulus 12 --length p/2",
            ["11,5", "23,11"],
        ),
        ("--thue-morse --lengths 1..250 --step 100", [",101", ",201"]),
        (
            "--legendre x --prime 101 --lengths 50,9",
            ["101,9", "101,50"],
        ),
    ];
    for (line, expected) in cases {
        let desk = Desk::new();
        let sweep = format!("sweep {line} --measures C2");
        let whole = desk.run(&format!("{sweep} --output csv")).ending(0);
        assert_eq!(whole.cells("prime,length"), expected);
        for part in 1..=2 {
            desk.run(&format!("{sweep} --part {part}/2 --out {part}"))
                .ending(0);
        }
        assert_eq!(desk.run("merge 2 1 --output csv").ending(0).out, whole.out);
        assert_eq!(desk.run("merge 2 1").out, desk.run(&sweep).out);
    }
    for (line, cause) in [
        ("--legendre x --primes 7,9", "9 is not prime"),
        ("--legendre x --primes 3..9 --length p/q", "column 3"),
        ("--legendre x --primes 3..9 --step 2", "cannot be used with"),
        ("--legendre x --lengths 1..9", "needs --prime"),
        ("--thue-morse --lengths 0..9", "the length must be from 1"),
        (
            "--thue-morse --lengths 1..10^30",
            "from 1 to 1000000 lengths",
        ),
    ] {
        run(&format!("sweep {line}")).ending(2).says(cause);
    }
}
