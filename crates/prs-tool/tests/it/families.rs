//! Families of one's own, from `--for`.

use crate::run;

#[test]
fn each_member_is_its_construction_written_out() {
    for (family, last) in [
        (
            "--legendre 3ix^i+i --prime 101 --for i=1..4",
            "--legendre 12x^4+4 --prime 101",
        ),
        (
            "--inverse x^3-i^2 --prime 101 --for i=-6..-3",
            "--inverse x^3-9 --prime 101",
        ),
        (
            "--legendre x^2+ax+b --prime 101 --for a=1,2 --for b=5..6",
            "--legendre x^2+2x+6 --prime 101",
        ),
        (
            "--legendre f --prime p --for f=x,x^2+1 --for p=11,2^5-1",
            "--legendre x^2+1 --prime 31",
        ),
        (
            "--elliptic x+i --prime 101 --curve=(i,1) --point 0,(1-2) --for i=1..4",
            "--elliptic x+4 --prime 101 --curve=4,1 --point 0,100",
        ),
        (
            "--lfsr x^7+x^i+1 --state i --length 50 --for i=1..4",
            "--lfsr x^7+x^4+1 --state 0000100 --length 50",
        ),
        (
            "--periodic 0i --length 20 --for i=3..6",
            "--periodic 0110 --length 20",
        ),
        (
            "--periodic s --length 20 --for s=1,10,+--,001",
            "--periodic 001 --length 20",
        ),
        (
            "--thue-morse --start 7i --length 50 --for i=0..3",
            "--thue-morse --start 21 --length 50",
        ),
        (
            "--rudin-shapiro --start 2^i --length 50 --for i=0..3",
            "--rudin-shapiro --start 8 --length 50",
        ),
    ] {
        let generated = run(&format!("generate {family} --member 3")).ending(0);
        assert_eq!(
            generated.out,
            run(&format!("generate {last}")).ending(0).out,
            "{family}"
        );
        let measured = |source| {
            run(&format!("measure {source} --measures W --output csv"))
                .ending(0)
                .cells("lower,witness")
        };
        assert_eq!(measured(family)[3..], measured(last));
    }
}

#[test]
fn every_command_takes_a_member_and_nist_all() {
    let family = "--legendre x^3+i --prime 1009 --for i=1..3";
    for command in [
        "check --budget work=10^9",
        "certify",
        "refute --budget work=10^9",
        "nist",
    ] {
        let chosen = run(&format!("{command} {family} --member 1 --output csv"));
        assert!(chosen.status < 2, "{}", chosen.err);
        assert_eq!(
            chosen.out,
            run(&format!(
                "{command} --legendre x^3+2 --prime 1009 --output csv"
            ))
            .out
        );
    }
    let json = run(&format!("nist {family} --output json")).json();
    assert_eq!(
        json["files"][2]["input"]["construction"]["polynomial"],
        "x^3 + 3"
    );
    assert_eq!(json["summary"][0]["tested"], 3);
}

#[test]
fn bad_families_are_refused() {
    for (options, cause) in [
        ("--for j=1..3", "the construction has no j"),
        ("--for x=1..3", "not x or y"),
        ("--for i", "write it as i=1..20"),
        ("--for i=3..1", "its first end is above its last"),
        ("--for i=1,,2", "a value is missing"),
        ("--for i=1..10^30", "limited to 65536 members"),
        ("--for i=1..2 --for i=3..4", "i has values already"),
        ("--for i=1..3 --member 3", "--member 3 is not in 0..2"),
        ("--for i=1,?", "with i = ?: cannot parse --legendre"),
    ] {
        run(&format!("measure --legendre x+i --prime 11 {options}"))
            .ending(2)
            .says(cause);
    }
    run("generate --legendre x+i --prime 11 --for i=1..2")
        .ending(2)
        .says("choose it with --member");
}

/// Generating the members that fit would take days.
#[test]
fn a_family_past_the_limit_is_refused_before_it_is_generated() {
    for members in [
        "--prime 2^1279-1 --start 3^700 --length 2^30 --for i=1..20",
        "--prime 2^1279-1 --start 3^700 --length 2^28 --streams 3 --for i=1..20",
        "--prime 10^9+7 --for i=1..20",
    ] {
        crate::run(&format!(
            "measure --inverse x^99+i {members} --measures Phi2"
        ))
        .ending(2)
        .says("a family is limited to 8589934592 terms");
    }
}

#[test]
fn the_letter_e_leaves_an_exponent_alone() {
    let terms = |options: &str| {
        let line = format!("generate --prime 10007 --length 99 {options}");
        crate::run(&line).ending(0).out
    };
    assert_eq!(
        terms("--legendre x+e --for e=1..2 --member 1 --start 1e3"),
        terms("--legendre x+2 --start 1000")
    );
    assert_eq!(
        terms("--legendre x --for e=1..2 --member 1 --start 500e"),
        terms("--legendre x --start 1000")
    );
}
