//! `prs refute --across` and `--without-bits`, and `check` and `certify` on a family.

use serde_json::json;

use crate::{Desk, random_bytes, run};

const WORK: &str = "--budget work=10^11";
const FILES: &str = "s0 s1 s2 =s3";

/// Bit 4 of each word of 4 bytes is the same in `s1` and `=s3`, which is shorter.
fn desk() -> Desk {
    let first = random_bytes(1, 4096);
    let mut last = random_bytes(3, 2048);
    for (byte, shared) in last.iter_mut().zip(&first).step_by(4) {
        *byte = *byte & !8 | shared & 8;
    }
    let desk = Desk::new()
        .with("s0", random_bytes(0, 4096))
        .with("s1", first);
    desk.with("s2", random_bytes(2, 3000)).with("=s3", last)
}

#[test]
fn a_finding_names_the_files_and_is_checked_again() {
    let desk = desk();
    let across = |options: &str| {
        desk.run(&format!("refute {FILES} --across {WORK} {options}"))
            .ending(1)
    };
    let sentence =
        "with words of 32 bits, bit 4 of each word is equal in s1 and =s3, in 512 of 512 cases";
    let by_weight = sentence.replace("bit 4", "bit 3");
    across("").says(&format!("REFUTED: {by_weight}"));
    across("--output html").says("<h1>REFUTED");
    assert_eq!(
        across("--output csv").cells("kind,sum,layout"),
        ["parity,-512,xor members=1;3"]
    );
    let saved = across("--output json");
    let finding = &saved.json()["findings"][0];
    assert_eq!(
        finding["layout"],
        json!({ "kind": "xor", "members": [1, 3] })
    );
    assert_eq!(finding["explanation"], sentence);

    std::fs::write(desk.path("proof"), &saved.out).unwrap();
    for flag in ["--across", ""] {
        let again = desk.run(&format!(
            "refute {FILES} {flag} --witness proof --output json"
        ));
        assert_eq!(again.ending(1).json()["findings"], saved.json()["findings"]);
    }
    desk.run("refute s1 s0 s2 =s3 --witness proof")
        .ending(0)
        .says("NOT REFUTED");
    desk.run("refute s0 s1 --witness proof")
        .ending(2)
        .says("does not fit these streams");
    desk.run("refute s1 --witness proof")
        .ending(2)
        .says("needs at least two");
}

#[test]
fn good_streams_and_bad_usage() {
    let desk = desk()
        .with("empty", "")
        .with("bare", r#"{"start":0,"step":1,"terms":500,"lags":[0]}"#);
    let good = desk.run(&format!("refute s0 s1 s2 --across {WORK} --details"));
    good.ending(0)
        .says("on 3 of 3 pairs")
        .says("across 3 streams");
    desk.run("refute s0 s1 --budget work=10^9")
        .ending(0)
        .says("--across searches between");
    desk.run("refute s0 --across")
        .ending(2)
        .says("needs at least two");
    desk.run("refute s0 empty --across").ending(2).says("empty");
    desk.run("refute s0 s1 --across --witness bare")
        .ending(2)
        .says("has no \"layout\"");
    run(&format!(
        "refute --legendre x+i --for i=1..3 --prime 10007 --across {WORK}"
    ))
    .ending(1);
}

#[test]
fn a_known_flaw_can_be_set_aside() {
    let stuck: Vec<u8> = random_bytes(1, 9000)
        .iter()
        .map(|byte| byte | 0x11)
        .collect();
    let desk = desk().with("stuck", &stuck).with("too", &stuck[1..]);
    let without = |bits: &str| desk.run(&format!("refute stuck {WORK} --without-bits {bits}"));
    without("0,4/8").ending(0);
    without("0/8").ending(1).says("bit 4 is 1");
    without("0..7/8").ending(2).says("some, and not all");
    desk.run(&format!(
        "refute {FILES} --across {WORK} --without-bits 3/32"
    ))
    .ending(0);

    let saved = without("0/8 --output json").ending(1);
    std::fs::write(desk.path("proof"), &saved.out).unwrap();
    let again = desk.run("refute stuck --witness proof --without-bits 0/8 --output json");
    assert_eq!(again.ending(1).json()["findings"], saved.json()["findings"]);
    desk.run("refute stuck --witness proof")
        .says("found with --without-bits 0/8");
}

#[test]
fn a_family_is_certified_and_checked() {
    let family = "--legendre x^2+i --for i=1..8 --prime 1009";
    let certified = run(&format!("certify {family} --orders 2,3 --output csv")).ending(0);
    assert_eq!(
        certified.cells("theorem,status"),
        [
            "weil-phi2,met",
            "weil-phi3,not-met",
            "family-distance,met",
            "weil-w,met"
        ]
    );
    let checked = run(&format!("check {family} --output csv")).ending(0);
    assert_eq!(
        checked.cells("theorem,verdict"),
        ["weil-phi2,holds", "family-distance,holds"]
    );
    assert_eq!(checked.cells("bound")[0], certified.cells("bound")[0]);
    run(&format!("check {family}"))
        .ending(0)
        .says("Proven for this family");
    run("check --legendre x+i --for i=1..3 --prime 1009")
        .ending(0)
        .says("members 0 and 1 are");
    run(&format!("check {family} --theorems weil-w"))
        .ending(2)
        .says("is about one sequence");
    for command in ["check", "certify"] {
        run(&format!("{command} --paper-family elliptic"))
            .ending(2)
            .says("--member");
    }
}

#[test]
fn all_keys_are_certified_from_the_prime_and_the_degree() {
    let certificate = run("certify --all-irreducible 3 --prime 100003 --output json")
        .ending(0)
        .json();
    assert_eq!(
        certificate["members"],
        ((100_003u64.pow(2) - 1) / 3).to_string()
    );
    let inverse = run("certify --all-irreducible 2 --prime 2^61-1 --construction inverse");
    inverse
        .ending(0)
        .says("bounds on Phi2, Phi3, Phi4, distance, W");
    run("certify --all-irreducible 7 --prime 7")
        .ending(0)
        .says("\"k < p\"");
    for bad in [
        "3",
        "1 --prime 101",
        "3 --prime 100",
        "3 --prime 101 --legendre x",
    ] {
        run(&format!("certify --all-irreducible {bad}")).ending(2);
    }
}
