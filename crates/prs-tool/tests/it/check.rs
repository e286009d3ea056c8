//! `check`, `certify`, `paper` and `find`.

use prs_bounds::BigUint;

use crate::{Desk, LEGENDRE, random_bytes, run};

const SAFE_PRIME: &str = "170141183460469231731687303715884116147";

#[test]
fn the_papers_first_sequence_meets_every_theorem() {
    let text = run(&format!("check {LEGENDRE} --budget none")).ending(0);
    let text = text
        .says("W well-distribution 379 exact")
        .says("C2 correlation 1412 exact")
        .says("lags=0;21173");
    let text = text
        .says("Frequency 0.997477 BlockFrequency")
        .says("379 31958 holds; 32.0% of N")
        .says("50001 50001 or less holds")
        .says("theorem-a-w, theorem-a-c2, theorem-a-l (vacuous)")
        .says("PASS");
    assert!(!text.out.contains("1128639"));
    run(&format!("check {LEGENDRE} --details"))
        .says("379 1128639 holds, vacuous")
        .says("50001 0 holds, vacuous");
    assert!(
        text.out.lines().count() <= 50 && text.out.lines().all(|line| line.len() <= 125),
        "{}",
        text.out
    );

    let csv = run(&format!("check {LEGENDRE} --budget none --output csv"))
        .ending(0)
        .says("input: Legendre");
    assert!(csv.out.starts_with("theorem,lhs,bound,verdict,vacuous,"));
    assert!(
        csv.cells("verdict")
            .iter()
            .all(|verdict| verdict == "holds")
    );
    assert!(
        csv.cells("theorem,lhs,vacuous")
            .contains(&"theorem-a-c2,1412,true".to_owned())
    );
    for row in csv.rows() {
        let [lhs, bound] = ["lhs", "bound"].map(|side| row[side].parse::<f64>().unwrap());
        assert!(
            if row["relation"] == ">=" {
                lhs >= bound
            } else {
                lhs <= bound
            },
            "{row:?}"
        );
    }
}

#[test]
fn the_bits_of_e_have_their_known_measures() {
    // e = Σ 1/k!, to 100100 binary places, of which the last few are not used.
    let mut term = BigUint::from(1u8) << 100_100;
    let mut sum = BigUint::ZERO;
    for k in 1..10_000u32 {
        sum += &term;
        term /= k;
    }
    let digits = sum.to_str_radix(2);
    let ran = Desk::new()
        .with("e", digits)
        .run("check e --length 100000 --budget none")
        .ending(0);
    ran.says("W well-distribution 576 exact")
        .says("C2 correlation 1321 exact")
        .says("102 left over");
}

#[test]
fn failures_and_violations_end_with_status_1() {
    run("check --thue-morse --length 20000")
        .ending(1)
        .says("FAIL")
        .says("Far above what random sequences give: W, C2");
    let remark = "check --legendre x^2+1 --prime 271 --theorems remark-q2";
    run(remark)
        .ending(1)
        .says("VIOLATED: remark-q2")
        .says("known to be false");
    assert_eq!(
        run(&format!("{remark} --output csv")).cells("lhs,bound,verdict,slack"),
        ["47,46,violated,-1"]
    );
}

#[test]
fn what_is_not_proven_is_named() {
    let verdicts =
        |options: &str| run(&format!("check {options} --output csv")).cells("verdict,hypothesis");
    assert_eq!(
        verdicts("--legendre x^3+x^2 --prime 1009 --theorems theorem-a-w"),
        ["not-applicable,not-met: f is squarefree"]
    );
    assert_eq!(
        verdicts("--legendre x --prime 1000003 --theorems theorem-a-c2 --budget work=0"),
        ["undecided,"]
    );
    assert_eq!(
        verdicts("--inverse x^3+x --prime 1009 --theorems theorem-b-w"),
        ["no-constant,"]
    );
    run(&format!(
        "check {LEGENDRE} --theorems theorem-1 --block-frequency-length 128"
    ))
    .says("\"M > N/100, so t < 100\" of theorem-1 is not met");
}

#[test]
fn every_short_length_is_checked_in_every_form() {
    let desk = Desk::new().with("bits", random_bytes(1, 100));
    for (len, form) in [1, 2, 3, 7, 8, 19, 64, 101]
        .into_iter()
        .flat_map(|len| ["text", "csv", "json", "html"].map(|form| (len, form)))
    {
        let ran = desk
            .run(&format!("check bits --length {len} --output {form}"))
            .ending(0);
        assert!(
            !["NaN", "inf%", "violated,", "\"violated\""]
                .iter()
                .any(|word| ran.out.contains(word)),
            "{}",
            ran.out
        );
    }
}

#[test]
fn a_certificate_loses_no_digit() {
    let command = format!("certify --legendre x^3+x+1 --prime {SAFE_PRIME}");
    run(&format!("{command} --details"))
        .ending(0)
        .says("2 is a primitive root modulo p met")
        .says("3.445e22 not vacuous");
    let json = run(&format!("{command} --output json")).json();
    assert!(json["length"] == SAFE_PRIME && json["construction"]["prime"] == SAFE_PRIME);
    let rows = run(&format!("{command} --output csv")).rows();
    let p: f64 = SAFE_PRIME.parse().unwrap();
    assert!(
        (rows[0]["bound"].parse::<f64>().unwrap() / (30.0 * p.sqrt() * p.ln()) - 1.0).abs() < 1e-14
    );
}

#[test]
fn a_vacuous_certificate_says_from_where_it_would_bite() {
    run("certify --legendre x^31+1 --prime 1009").says("That on W is vacuous below p = 3359");
    run("certify --legendre x --prime 1009 --details")
        .ending(0)
        .says("vacuous below p = 8101");
    assert_eq!(
        run("find threshold --theorem theorem-a-w --degree 1").out,
        "8101\n"
    );
}

#[test]
fn found_parameters_meet_the_hypotheses() {
    let found = |what: &str| run(&format!("find {what}")).ending(0).out;
    assert_eq!(found("prime --from 10^5"), "100003\n");
    let polynomial = found("polynomial --prime 100003 --degree 5 --seed 7").replace(' ', "");
    for construction in [
        format!("--legendre {polynomial} --prime 100003"),
        format!("--elliptic x+y {}", found("curve --prime 100003")),
    ] {
        assert_eq!(
            run(&format!("certify {construction} --output csv")).cells("status")[..2],
            ["met", "met"]
        );
    }
}

#[test]
fn the_papers_tables_come_out() {
    let statuses = run("paper --output csv")
        .ending(0)
        .says("63 of 63 rows match")
        .cells("test,status");
    let others: Vec<&String> = statuses
        .iter()
        .filter(|row| !row.ends_with(",match"))
        .collect();
    assert_eq!(
        (statuses.len(), others),
        (68, vec![&"Universal,not-applicable".to_owned(); 5])
    );
    run("paper")
        .says("example-7-1")
        .says("FFT test passes 0 of its 20");
}

#[test]
fn a_threshold_is_a_prime_at_which_the_theorem_applies() {
    assert_eq!(
        run("find threshold --theorem theorem-a-l --degree 1").out,
        "8117\n"
    );
    run("find threshold --theorem theorem-e-w --degree 1")
        .ending(2)
        .says("the degree on a curve must be from 2");
    run("certify --elliptic x --prime 13399 --curve 1940,10934 --point 9198,7715 --details")
        .says("13176.2 vacuous; on no curve from p = 13417");
}

#[test]
fn a_prime_that_could_not_be_decided_is_named() {
    let undecided = "1532495540865888858358347027150309183618739122183602291";
    let ran = run("find prime --from 2^180 --output json")
        .ending(0)
        .says(&format!("passed over {undecided}"));
    assert_eq!(ran.json()["passed_over"][0], undecided);
}

#[test]
fn a_probable_prime_proves_nothing() {
    let ran = run("certify --legendre x --prime 2^255-19")
        .ending(0)
        .says("Conditional on a probable prime");
    assert!(!ran.out.contains("Proven"));
    run("certify --legendre x^2+1 --prime 1009")
        .says("Proven")
        .says("for l = 3 met")
        .says("for l = 4 not met");
}

#[test]
fn the_theorem_on_fft_takes_the_divisor_of_the_test() {
    let line = "check --legendre x --prime 167 --theorems fft --output json";
    for (divisor, fails) in [(4.0, true), (3.8, false)] {
        let json = crate::run(&format!("{line} --fft-variance-divisor {divisor}")).json();
        let tests = json["streams"][0]["tests"].as_array().unwrap();
        let fft = tests.iter().find(|test| test["test"] == "FFT").unwrap();
        assert_eq!(fft["results"][0]["status"] == "fail", fails);
        assert_eq!(json["theorems"][0]["forces_fail"], fails);
    }
}
