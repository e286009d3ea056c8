//! Bad input gets one line that names the cause, status 2, and no results.

use crate::{Desk, random_bytes};

#[test]
fn each_fault_is_named_in_one_line() {
    let late_fault = "0110\n".repeat(50_000) + "0120\n";
    let desk = Desk::new()
        .with("empty", "")
        .with("bits", "0110")
        .with("late", late_fault)
        .with("mixed", "1 0 -1 1");
    let desk = desk.with("bytes", random_bytes(5, 1000));
    for (line, cause) in [
        ("check --legendre x+1 --prime 100001", "100001 is not prime"),
        ("check --legendre x+1 --prime -7", "not prime"),
        ("check --legendre x^^2 --prime 7", "at column 3"),
        ("check --legendre x^99999999999 --prime 7", "limit"),
        ("check --legendre x", "needs --prime"),
        ("check --legendre x --prime 2^127-1", "--length"),
        (
            "nist --legendre x --prime 2^127-1 --streams all",
            "--length",
        ),
        ("generate --legendre x --prime 2^127-1", "--length"),
        (
            "check --elliptic x --prime 101 --curve=0,0 --point 0,0",
            "singular",
        ),
        (
            "check --elliptic x --prime 101 --curve=1,1 --point 0,2",
            "not on the curve",
        ),
        (
            "check --elliptic x --prime 101 --curve=1 --point 0,1",
            "A,B",
        ),
        (
            "certify --elliptic x --prime 2^127-1 --curve=1,1 --point 0,1",
            "--order",
        ),
        (
            "certify --thue-morse",
            "only Legendre, inverse and elliptic",
        ),
        ("check --thue-morse", "--length"),
        ("check --thue-morse --length 2^31", "limit of 1073741824"),
        ("check --thue-morse --length 9 --start -1", "negative"),
        ("check --paper-family elliptic", "--member"),
        ("check", "no source"),
        ("check bits --thue-morse", "not both"),
        ("check bits bits", "one file"),
        ("check empty", "empty"),
        ("check missing", "cannot open missing"),
        ("check .", "directory"),
        ("check mixed", "mixes 0 and -1"),
        ("check bits --length 5", "only 4 bits"),
        ("check bits --start 5", "only 4 bits"),
        ("check bits --start 0", "from 1"),
        ("check bits --output sts", "only for prs nist"),
        (
            "check bits --out nowhere/report",
            "cannot write nowhere/report",
        ),
        ("check bits --out bits", "would be lost"),
        ("nist bits --serial-length 99", "from 2 to 24"),
        (
            "nist bytes --length 3000 --streams 3",
            "only 2 whole streams",
        ),
        (
            "nist late --length 1000 --streams all --output csv",
            "line 50001, column 3",
        ),
        (
            "nist late --length 1000 --output json",
            "line 50001, column 3",
        ),
        ("generate late", "line 50001, column 3"),
        ("measure bits --measures C0", "at least 1"),
        ("measure bits --measures W,Q5", "Q5: order 5"),
        ("measure bits --measures distance", "at least 2 members"),
        (
            "measure --thue-morse --length 10 --streams 10^9",
            "limited to",
        ),
    ] {
        let ran = desk.run(line);
        let is_one_line = ran.err.starts_with("error: ") && ran.err.lines().count() == 1;
        assert!(
            ran.status == 2 && ran.out.is_empty() && is_one_line && ran.err.contains(cause),
            "{line}: {}",
            ran.err
        );
    }
}

#[test]
fn bad_options_are_refused_by_name() {
    for options in [
        "--length 0",
        "--length 10^15",
        "--length 1.5",
        "--threads 0",
        "--budget NaN",
        "--budget 1e400",
        "--measures X",
        "--prime 7",
    ] {
        let ran = Desk::new()
            .run(&format!("measure --thue-morse {options}"))
            .ending(2);
        ran.says(options.split(' ').next().unwrap());
    }
}

#[cfg(unix)]
#[test]
fn a_huge_file_is_refused_unread() {
    let desk = Desk::new().with("huge", random_bytes(6, 1 << 17));
    std::fs::File::options()
        .write(true)
        .open(desk.path("huge"))
        .unwrap()
        .set_len(1 << 36)
        .unwrap();
    desk.run("check huge").ending(2).says("limit");
    desk.run("nist huge --tests Frequency --length 1000")
        .ending(0)
        .says("549755812888 left over");
}
