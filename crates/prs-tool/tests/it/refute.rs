//! `prs refute`, saved findings, and what `check` and `nist` say of refutations.

use std::f64::consts::TAU;

use prs_bounds::Sequence;
use prs_bounds::prs_core::BitOrder;
use serde_json::json;

use crate::{Desk, random, random_bytes};

/// The same on every machine, and far more than any flaw here takes.
const AMPLE: &str = "--budget work=10^12";
const SHORT: &str = "--budget work=10^11";

/// x(n) = x(n − 24) + x(n − 55) in little-endian words of 32 bits.
fn lagged_fibonacci(seed: u64) -> Vec<u8> {
    let start = random(seed, 64 * 55);
    let mut words: Vec<u32> = start.as_words().iter().map(|&word| word as u32).collect();
    (0..4000).for_each(|n| words.push(words[n].wrapping_add(words[n + 31])));
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// The chance of a 1 is ½ + 0.03·sin(2πn/137.3).
fn hum() -> Vec<u8> {
    let bit = |(n, draw): (usize, u8)| {
        f64::from(draw) < 128.0 + 256.0 * 0.03 * (TAU * n as f64 / 137.3).sin()
    };
    let sequence: Sequence = random_bytes(3, 1 << 17)
        .into_iter()
        .enumerate()
        .map(bit)
        .collect();
    sequence.to_bytes(BitOrder::MsbFirst)
}

/// The top half of a congruential generator modulo 2¹²⁸, in the bytes that `write` gives.
fn congruential(write: fn(u64) -> [u8; 8]) -> Vec<u8> {
    const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
    let states = std::iter::successors(Some(MULTIPLIER), |x| Some(x.wrapping_mul(MULTIPLIER)));
    states
        .take(2000)
        .flat_map(|x| write((x >> 64) as u64))
        .collect()
}

/// Good words of 4 bytes, of which every hundredth is `replace` of those before.
fn faulty(replace: fn(&[[u8; 4]]) -> [u8; 4]) -> Vec<u8> {
    let mut words = random_bytes(5, 1 << 14).as_chunks().0.to_vec();
    for n in (100..words.len()).step_by(100) {
        words[n] = replace(&words[..n]);
    }
    words.concat()
}

fn desk() -> Desk {
    Desk::new()
        .with("weak", lagged_fibonacci(1))
        .with("fresh", lagged_fibonacci(2))
        .with("good", random_bytes(1, 1 << 14))
        .with("little", congruential(u64::to_le_bytes))
        .with("big", congruential(u64::to_be_bytes))
        .with(
            "reversed",
            congruential(|word| word.reverse_bits().to_be_bytes()),
        )
        .with("zeros", faulty(|_| [0; 4]))
        .with("copies", faulty(|past| past[past.len() / 3]))
}

#[test]
fn a_flaw_is_shown_in_every_form() {
    let desk = desk();
    let run = |options: &str| {
        desk.run(&format!("refute weak {AMPLE} {options}"))
            .ending(1)
    };
    let sentence = "with words of 32 bits, bit 0 of words n, n + 31 and n + 55 has even parity in 4000 of 4000 cases";
    run("")
        .says(&format!("REFUTED: {sentence}"))
        .says("Bit k is that of the weight 2^k in a little-endian word");
    run("--output html").says(&format!("<h1>REFUTED: {sentence}"));
    let csv = run("--output csv");
    assert!(csv.out.starts_with("kind,log10_p,sum,witness,"));
    assert_eq!(
        csv.cells("kind,sum,witness"),
        ["parity,-4000,start=7 step=32 terms=4000 lags=0;992;1760"]
    );
    let json = run("--output json").json();
    assert_eq!(
        (&json["refuted"], &json["findings"][0]["sum"]),
        (&json!(true), &json!(-4000))
    );
    assert_eq!(
        json["findings"][0]["witness"],
        json!({ "start": 7, "step": 32, "terms": 4000, "lags": [0, 992, 1760] })
    );
}

#[test]
fn without_a_proof_it_says_what_was_searched() {
    let desk = desk();
    let run = |options: &str| {
        desk.run(&format!("refute good {SHORT} {options}"))
            .ending(0)
    };
    let text = run("")
        .says("NOT REFUTED")
        .says("This proves nothing")
        .says("Ruled out, on average over all bits: a bias above 0.014");
    assert!(!text.out.contains("PASS"));
    assert!(text.out.lines().count() <= 15);
    run("--details").says("the sum of each lane of steps 1 to 64");
    let json = run("--output json").json();
    assert_eq!(
        (&json["refuted"], &json["findings"]),
        (&json!(false), &json!([]))
    );
    assert!(run("--output csv").rows().is_empty());
}

#[test]
fn the_level_decides() {
    let desk = Desk::new().with("ones", "1".repeat(32));
    desk.run("refute ones")
        .ending(0)
        .says("The closest sum has p <= 10^-6.02");
    desk.run("refute ones --alpha 1e-6").ending(1);
    for alpha in ["0", "1", "nan"] {
        desk.run(&format!("refute ones --alpha {alpha}")).ending(2);
    }
}

#[test]
fn a_saved_finding_is_checked_on_the_same_and_on_fresh_data() {
    let desk = desk().with("hum", hum());
    for (name, phrase) in [
        ("hum", "a wave of period 137.3"),
        ("little", "with 64-bit words"),
        ("zeros", "40 words are 0, where chance gives none"),
        ("copies", "40 words equal an earlier one"),
        ("weak", "even parity"),
    ] {
        let saved = desk
            .run(&format!("refute {name} {AMPLE} --output json"))
            .ending(1)
            .says(phrase);
        std::fs::write(desk.path("proof"), &saved.out).unwrap();
        let again = desk
            .run(&format!("refute {name} --witness proof --output json"))
            .ending(1);
        assert_eq!(again.json()["findings"], saved.json()["findings"]);
        desk.run("refute good --witness proof")
            .ending(0)
            .says("NOT REFUTED");
    }
    desk.run("refute fresh --witness proof").ending(1);
    desk.run("refute weak --witness proof --length 5000")
        .ending(2)
        .says("reaches outside the input");
    desk.run("refute weak --witness proof --out proof")
        .ending(2)
        .says("would be lost");
}

/// This is version 1 of a finding, which must stay readable. Its claims are not trusted.
#[test]
fn only_the_witness_of_a_saved_finding_counts() {
    let finding = r#"{"version":1,"kind":"parity","sum":900,"log10_p":-999,"witness":{"start":7,"step":32,"terms":900,"lags":[0,992,1760]}}"#;
    let utf16 = format!("\u{FEFF}[{finding}]\r\n")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<u8>>();
    let desk = desk().with("one", finding).with("list", utf16);
    for name in ["one", "list"] {
        let ran = desk.run(&format!("refute weak --witness {name} --output csv"));
        assert_eq!(ran.ending(1).cells("sum,refutes"), ["-900,true"]);
        desk.run(&format!("refute good --witness {name}")).ending(0);
    }
}

#[test]
fn a_bad_witness_is_refused_with_its_cause() {
    for (witness, cause) in [
        ("kind,log10_p", "it is not JSON"),
        (r#"{"findings":[]}"#, "it holds no findings"),
        (r#"{"version":2,"witness":{}}"#, "its version is 2"),
        (r#"{"start":0,"step":1,"terms":500}"#, "no \"lags\""),
        (r#"{"start":0,"step":1,"terms":500,"lags":[]}"#, "no lags"),
        (r#"{"start":0,"step":1,"terms":500,"lags":[4,4]}"#, "lags"),
        (r#"{"start":0,"step":0,"terms":500,"lags":[0]}"#, "step"),
        (
            r#"{"start":-1,"step":1,"terms":500,"lags":[0]}"#,
            "\"start\" takes whole numbers",
        ),
        (
            r#"{"start":0,"step":4e9,"terms":500,"lags":[0]}"#,
            "\"step\" takes whole numbers",
        ),
        (
            r#"{"start":0,"step":4000000000,"terms":500,"lags":[0]}"#,
            "limit",
        ),
        (
            r#"{"start":0,"terms":500,"frequency":7,"phase":0}"#,
            "frequency",
        ),
        (
            r#"{"start":0,"step":7,"terms":9,"width":8}"#,
            "at least the width",
        ),
        (
            r#"{"start":0,"step":99,"terms":9,"width":65}"#,
            "from 1 to 64",
        ),
        (
            r#"{"start":0,"step":8,"terms":9,"width":8,"lags":[0]}"#,
            "no \"order\"",
        ),
        (
            r#"{"start":0,"step":8,"terms":9,"lags":[0],"span":"1"}"#,
            "no \"width\"",
        ),
        (
            r#"{"kind":"parity","witness":{"start":0,"step":8,"terms":9,"width":8,"order":"big","lags":[0],"coefficients":[1],"offset":0,"span":1}}"#,
            "has the members of another",
        ),
        (
            r#"{"start":0,"step":8,"terms":9,"width":8,"order":"big","lags":[0,8],"coefficients":["1","256"],"offset":"0","span":"1"}"#,
            "the last coefficient",
        ),
    ] {
        let desk = Desk::new()
            .with("bits", random_bytes(1, 1000))
            .with("proof", witness);
        desk.run("refute bits --witness proof")
            .ending(2)
            .says(cause);
    }
}

#[test]
fn check_leads_with_a_refutation_and_fails_for_it_only_if_strict() {
    let desk = desk();
    let check = |line: &str| desk.run(&format!("check {line} {AMPLE} --tests Frequency,Runs"));
    let text = check("weak").ending(0).says("only with --strict").out;
    assert!(
        text.find("\nREFUTED: with words of 32 bits").unwrap() < text.find("\nPASS: ").unwrap()
    );
    check("weak --strict").ending(1);
    assert!(!check("good --strict").ending(0).out.contains("REFUTED"));

    let json = check("weak --output json").ending(0);
    assert_eq!(
        (&json.json()["refuted"], &json.json()["failed"]),
        (&json!(true), &json!(false))
    );
    std::fs::write(desk.path("report"), &json.out).unwrap();
    desk.run("refute fresh --witness report").ending(1);
}

#[test]
fn nist_points_to_refute_in_one_line_after_a_pass() {
    let desk = desk().with("ones", "1".repeat(1000));
    let passed = desk.run("nist good --tests Runs").ending(0).out;
    assert!(
        passed.ends_with(
            "\nMany weak generators pass these tests; prs refute looks for their flaws.\n"
        )
    );
    assert!(
        !desk
            .run("nist ones --tests Frequency")
            .ending(1)
            .out
            .contains("refute")
    );
}

/// The manual is outside the package, and Python may be missing. Then there is nothing to run.
#[test]
fn the_python_of_the_manual_agrees() {
    let manual = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/refuting.md"
    ));
    let python = |arguments: &[&str], desk: &Desk| {
        std::process::Command::new("python3")
            .args(arguments)
            .current_dir(desk.path(""))
            .output()
    };
    let desk = desk().with(
        "noisy",
        random_bytes(4, 3000)
            .iter()
            .map(|byte| byte | byte >> 7 << 4)
            .collect::<Vec<u8>>(),
    );
    let manual = manual.unwrap();
    if python(&["--version"], &desk).is_err() {
        return crate::say_skipped("python3 is missing");
    }
    let script = manual
        .split("```python\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let dense = desk.run("generate --lfsr x^41+x^40+x^38+x^37+x^33+x^31+x^30+x^29+x^22+x^21+x^20+x^9+x^8+x^7+x^5+x^3+1 --length 4000 --to binary");
    let desk = desk
        .with("check.py", script)
        .with("dense", dense.ending(0).bytes)
        .with("ones", [0xFF; 99]);
    for name in [
        "weak", "noisy", "dense", "ones", "little", "big", "reversed", "zeros", "copies",
    ] {
        let saved = desk
            .run(&format!(
                "refute {name} --format binary {AMPLE} --output json"
            ))
            .ending(1);
        std::fs::write(desk.path("proof"), &saved.out).unwrap();
        let printed = crate::Ran::of(python(&["check.py", "proof", name], &desk).unwrap())
            .ending(0)
            .out;
        let numbers: Vec<f64> = printed
            .split_whitespace()
            .map(|number| number.parse().unwrap())
            .collect();
        let finding = &saved.json()["findings"][0];
        assert_eq!(Some(numbers[0]), finding["sum"].as_f64());
        assert!(
            (0.0..0.0011).contains(&(finding["log10_p"].as_f64().unwrap() - numbers[1])),
            "{printed} {finding}"
        );
    }
}
