//! `prs claim`.

use prs_bounds::{Claim, Survey};

use crate::{Desk, random, run};

#[test]
fn one_sequence_has_one_row_with_the_ends_that_decide() {
    let desk = Desk::new()
        .with("=a.txt", "---+---+-+-----")
        .with("long.txt", format!("{:b}", random(1, 50_000)));
    let columns = "size,lhs,rhs,verdict,example";
    let violated = desk.run("claim Q2<=C2+1 =a.txt --output csv").ending(1);
    assert!(violated.out.starts_with(columns));
    assert_eq!(violated.cells(columns), ["15,7,6,violated,'=a.txt"]);
    desk.run("claim -Q2<0 =a.txt")
        .ending(0)
        .says("HOLDS: -Q2<0")
        .says("start=");
    desk.run("claim C20>0 =a.txt")
        .ending(0)
        .says("NOT APPLICABLE");
    desk.run("claim X1>1 =a.txt --block-frequency-length 5")
        .ending(0)
        .says("X1 = 7 (M = 5)");

    let quick = &desk
        .run("claim C7>100 long.txt --budget none --output csv")
        .ending(0)
        .rows()[0];
    assert_eq!(
        [&quick["lhs"], &quick["lhs_upper"], &quick["verdict"]],
        [&quick["lhs_lower"], "49994", "holds"]
    );
    desk.run("claim C7<9000 long.txt --budget work=10^8")
        .ending(0)
        .says("UNDECIDED")
        .says("A larger --budget");
    let page = desk.run("claim W<N long.txt --output html").ending(0).out;
    assert!(page.contains("W&lt;N") && !page.contains("W<N"));

    let window =
        run("claim N+k>p --legendre x^3+1 --prime 101 --length p/2 --output csv").ending(1);
    assert_eq!(window.cells("lhs,rhs"), ["53,101"]);
}

#[test]
fn each_search_ends_at_its_least_counterexample() {
    let cases = [
        (
            "Q2<=C2+1 --all-sequences 1..30",
            15,
            "15,7,6,violated,-----+-+---+---,24",
        ),
        (
            "C2<=3*sqrt(p) --all-legendre 2 --primes 3..999",
            4,
            "11,10,9.949874371066,violated,x^2 + 10x + 5,1",
        ),
        (
            "N<12 --inverse x --primes 2..99 --residue 3 --modulus 4 --length p/2",
            6,
            "31,15,12,violated,inverse sequence of x mod 31,1",
        ),
        (
            "N<12 --thue-morse --lengths 1..99 --step 5",
            4,
            "16,16,12,violated,Thue-Morse sequence,1",
        ),
        (
            "p<12 --legendre x --primes 101,7,13",
            2,
            "13,13,12,violated,Legendre sequence of x mod 13,1",
        ),
    ];
    for (line, count, last) in cases {
        let ran = run(&format!("claim {line} --output csv")).ending(1);
        let rows = ran.cells("size,lhs,rhs,verdict,example,counterexamples");
        assert_eq!((rows.len(), rows.last().unwrap().as_str()), (count, last));
        assert_eq!(
            run(&format!("claim {line} --output csv --threads 1")).out,
            ran.out
        );
        run(&format!("claim {line}"))
            .ending(1)
            .says("The least counterexample has the");
    }
    let cut = run("claim W<=N --all-sequences 1..40 --budget work=10^9").ending(0);
    cut.says("UNDECIDED").says("the search was cut short here");
}

#[test]
fn the_library_reads_its_json() {
    let json = run("claim L+N2<N --all-sequences 1..6 --output json")
        .ending(1)
        .json();
    let survey = "L+N2<N"
        .parse::<Claim>()
        .unwrap()
        .over_sequences(1..=6)
        .unwrap();
    assert_eq!(json["verdict"], "violated");
    assert_eq!(serde_json::from_value::<Survey>(json).unwrap(), survey);
}

#[test]
fn bad_claims_are_refused_with_their_cause() {
    let deep = format!("W<{}1 --all-sequences 1..3", "(".repeat(50_000));
    let cases = [
        ("W<1/0 --all-sequences 1..3", "column 4: division by zero"),
        (
            "W<9^9^9^9 --thue-morse --length 9",
            "column 6: a number is too large",
        ),
        (
            "W<log(N-2) --all-sequences 2..3",
            "column 3: the logarithm of zero",
        ),
        (&deep, "column 68: brackets, signs and powers nest deeper"),
        (
            "W<p --thue-morse --length 9",
            "column 3: p needs a construction with a prime",
        ),
        (
            "W<N --thue-morse --length p/2",
            "needs a construction with a prime",
        ),
        ("W<N --legendre x --prime 7 --length p/8", "is below 1"),
        ("W<N", "no source"),
        ("W<N a.txt --all-sequences 1..3", "cannot be used with"),
        (
            "W<N --legendre x --all-legendre 2 --primes 3..9",
            "cannot be used with",
        ),
        ("W<N --all-legendre 2", "--primes"),
        (
            "W<N --all-legendre 2 --primes 3..9 --lengths 1..9",
            "cannot be used with",
        ),
        (
            "W<N --all-sequences 1..3 --two-primitive",
            "cannot be used with",
        ),
        ("W<N --legendre x --prime 7 --two-primitive", "--primes"),
        ("W<N a.txt --primes 3..9", "no file"),
        ("W<N --all-sequences 1..64", "the limit of 2^40 sequences"),
        (
            "C9<N --all-sequences 1..8",
            "the claim applies at no length; at 8: C9: order 9 needs",
        ),
        (
            "W<N --legendre x+i --for i=1..2 --primes 3..9",
            "choose it with --member",
        ),
    ];
    for (line, cause) in cases {
        assert_eq!(run(&format!("claim {line}")).ending(2).says(cause).out, "");
    }
}
