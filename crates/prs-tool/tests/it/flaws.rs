//! What an engineer asks after a verdict: how bad, how many, where, and what a script makes of it.

use serde_json::json;

use crate::{Desk, random_bytes};

const WORK: &str = "--budget work=10^11";

/// Little-endian words of 32 bits. Bit 5 is 1 with the chance ⅝, and bit 20 copies bit 11 in one of 8.
fn device() -> Vec<u32> {
    let bytes = random_bytes(1, 5 << 15);
    let spoil = |&[a, b, c, d, coins]: &[u8; 5]| {
        let word = u32::from_le_bytes([a, b, c, d]) | u32::from(coins % 4 == 0) << 5;
        word ^ ((word >> 11 ^ word >> 20) & u32::from(coins < 32)) << 20
    };
    bytes.as_chunks().0.iter().map(spoil).collect()
}

fn desk() -> Desk {
    let words = device();
    let lines = |line: fn(&u32) -> String| String::from_iter(words.iter().map(line));
    let mut dead = random_bytes(2, 25_000);
    dead[9000..9200].fill(0);
    Desk::new()
        .with(
            "bytes",
            Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())),
        )
        .with("numbers", lines(|word| format!("{word}\n")))
        .with(
            "floats",
            lines(|&word| format!("{}\n", f64::from(word) / 2f64.powi(32))),
        )
        .with("dead", dead)
        .with("few", "0110")
}

#[test]
fn bits_have_their_weights_for_names_however_they_are_read() {
    let desk = desk();
    for source in [
        "bytes",
        "bytes --bit-order lsb",
        "bytes --dtype uint32 --word-bits 32",
        "numbers --word-bits 32",
        "floats --fraction-bits 32",
    ] {
        let report = desk.run(&format!("refute {source} {WORK}")).ending(1);
        let report = report
            .says("Flaw 1: with words of 32 bits, bit 5 is 1 in 62.")
            .says("Flaw 2: with words of 32 bits, bits 11 and 20 of word n are equal in 56.")
            .says("It has 2 distinct flaws");
        assert!(!report.out.contains("words n to n"));
    }
    let json = desk
        .run(&format!("refute bytes {WORK} --output json"))
        .json();
    let size = &json["flaws"][0]["size"];
    assert!(size["lower"].as_f64() < Some(0.625) && Some(0.625) < size["upper"].as_f64());
    let explanation = json["flaws"][0]["explanation"].as_str().unwrap();
    assert!(explanation.contains("bit 2 is 1"));
}

#[test]
fn a_tolerance_and_strictness_set_the_exit_status() {
    let desk = desk();
    let refute = |options: &str| desk.run(&format!("refute {options} {WORK}"));
    refute("bytes --tolerance 0.2 --strict")
        .ending(0)
        .says("TOLERATED");
    refute("bytes --tolerance 0.1")
        .ending(1)
        .says("not proven to be within");
    refute("bytes --tolerance 0.5").ending(2).says("tolerance");
    let json = refute("bytes --tolerance 0.2 --output json").json();
    assert_eq!(
        (&json["refuted"], &json["verdict"]),
        (&json!(true), &json!("tolerated"))
    );
    for command in ["refute", "nist", "check"] {
        desk.run(&format!("{command} few"))
            .ending(0)
            .says("No verdict");
        desk.run(&format!("{command} few --strict")).ending(1);
    }
    desk.run("nist dead --length 10^4 --strict").ending(0);
}

#[test]
fn a_local_flaw_is_placed_and_pictured() {
    let desk = desk();
    let nist = |options: &str| {
        desk.run(&format!("nist dead --length 10^4 --streams all {options}"))
            .ending(1)
    };
    let json = nist("--output json").json();
    assert_eq!(
        json["failing_streams"][0]["streams"],
        json!({ "start": 7, "end": 8 })
    );
    assert!(
        !nist("--details")
            .says("in stream 7")
            .out
            .contains("0.000000")
    );
    nist("--output html").says("Bias along the input");

    desk.run(&format!("refute dead {WORK}"))
        .says("between 36.0% and 36.8% of the 200000 bits");
    desk.run(&format!("refute bytes {WORK} --output html"))
        .says("The bits of flaw 2")
        .says("The course of flaw 2")
        .says("Bias along the input");
}
