//! `--part` and `prs merge`.

use serde_json::json;

use crate::{Desk, Ran, random, random_bytes};

fn desk() -> Desk {
    let lines: String = (0..23)
        .map(|seed| format!("{:b}\n", random(seed, 256)))
        .collect();
    Desk::new()
        .with("a.bin", random_bytes(1, 200_000))
        .with("b.bin", random_bytes(2, 200_000))
        .with("short.bin", random_bytes(3, 700))
        .with("a.txt", format!("{:b}\n", random(4, 50_000)))
        .with("lines.txt", lines)
        .with("bad.txt", format!("{:b}2\n", random(5, 900_000)))
}

/// Writes the files `1.part` and so on, and gives their names, the last first.
fn split(desk: &Desk, line: &str, count: usize) -> String {
    let name = |number| {
        let machine = ["--threads 1", "--cpu portable", "--cpu avx2 --threads 3"][number % 3];
        desk.run(&format!(
            "{line} --part {number}/{count} --out {number}.part {machine}"
        ))
        .ending(0);
        format!("{number}.part ")
    };
    (1..=count).rev().map(name).collect()
}

#[track_caller]
fn assert_merges_to_the_whole(desk: &Desk, line: &str, counts: &[usize], forms: &[&str]) {
    let wholes: Vec<Ran> = forms
        .iter()
        .map(|form| desk.run(&format!("{line} --output {form}")))
        .collect();
    for &count in counts {
        let parts = split(desk, line, count);
        for (form, whole) in forms.iter().zip(&wholes) {
            let merged = desk
                .run(&format!("merge {parts} --output {form}"))
                .ending(whole.status);
            assert!(
                !merged.out.is_empty() && merged.out == whole.out,
                "{line} in {count} parts as {form}"
            );
        }
    }
}

#[test]
fn measures_merge_to_the_whole() {
    let desk = desk();
    for line in [
        "measure short.bin --length 1500 --measures W,C2,C3,Q2,N3,L,S --lags 0,5 --profile",
        "measure a.txt",
        "measure --thue-morse --length 200 --measures C4,Q3,E,W",
        "measure short.bin --measures C3,Q2 --max-lag 40",
        "measure lines.txt --streams lines --measures C2,L,Phi2,family-complexity,distance,avalanche,collisions",
        "measure --legendre x^3+i --for i=1..3 --prime 101 --measures W,Phi3",
    ] {
        assert_merges_to_the_whole(&desk, line, &[1, 2, 7], &["json", "csv", "html"]);
    }
}

#[test]
fn assessments_merge_to_the_whole() {
    let desk = desk();
    for line in [
        "nist a.bin --length 99999 --streams all --start 6 --negate --template-length 3",
        "nist a.bin --length 700001 --streams 2 --compat --tests Frequency,Runs,RandomExcursions",
        "nist a.txt --length 4000 --streams all --template-length 3",
        "nist a.txt --length 4000 --streams 9 --template-length 3",
        "nist lines.txt --streams lines --template-length 3",
        "nist --thue-morse --length 1000 --streams 11 --template-length 3",
        "nist a.txt --template-length 3",
        "nist a.bin b.bin a.txt --length 20000 --streams 2 --template-length 3",
        "nist short.bin bad.txt a.txt nowhere --template-length 3",
        "nist --legendre x^3+i --for i=1..4 --prime 1009 --template-length 3",
    ] {
        assert_merges_to_the_whole(&desk, line, &[1, 5], &["json", "csv", "html", "sts"]);
    }
}

#[test]
fn sweeps_merge_to_the_whole() {
    for line in [
        "sweep --legendre x^2+1 --primes 2..300 --measures W,C2,L",
        "sweep --elliptic x+i --for i=0..1 --curve=0,-2 --point 3,5 --primes 3..30",
    ] {
        assert_merges_to_the_whole(&Desk::new(), line, &[1, 12], &["json", "csv", "html"]);
    }
}

#[cfg(unix)]
#[test]
fn parts_of_a_pipe_are_compared_by_all_their_streams() {
    let mut changed = random_bytes(1, 200_000);
    changed[199_000] ^= 1;
    let desk = desk().with("changed.bin", changed);
    let nist = "prs nist - --length 10^5 --streams all --tests Runs";
    let whole = desk.shell(&format!("{nist} --output csv < a.bin"));
    let merged = |second: &str| {
        desk.shell(&format!(
            "{nist} --part 1/2 < a.bin > 1 && {nist} --part 2/2 < {second} > 2 && prs merge 2 1 --output csv"
        ))
    };
    assert_eq!(merged("a.bin").ending(0).out, whole.out);
    merged("changed.bin")
        .ending(2)
        .says("the parts have different inputs");
}

#[test]
fn parts_that_do_not_belong_together_are_refused() {
    let desk = desk().with("copy.bin", random_bytes(1, 200_000));
    let merged = |first: &str, second: &str| {
        desk.run(&format!("{first} --part 1/2 --out 1")).ending(0);
        desk.run(&format!("{second} --out 2")).ending(0);
        desk.run("merge 1 2")
    };
    let measure = "measure a.bin --length 1000 --measures W";
    let nist = "nist a.bin --length 1000 --streams 4";
    let sweep = "sweep --legendre x --primes 3..50";
    for (first, second, cause) in [
        (
            measure,
            "measure b.bin --length 1000 --measures W --part 2/2",
            "1 and 2 have different inputs",
        ),
        (
            measure,
            "measure a.bin --length 1000 --measures C2 --part 2/2",
            "--measures W and --measures C2",
        ),
        (
            measure,
            &format!("{measure} --part 1/2"),
            "part 1/2 is given twice",
        ),
        (
            measure,
            &format!("{measure} --part 2/3"),
            "come from different splits",
        ),
        (measure, &format!("{nist} --part 2/2"), "different commands"),
        (
            nist,
            "nist b.bin --length 1000 --streams 4 --part 2/2",
            "different inputs",
        ),
        (
            nist,
            &format!("{nist} --compat --part 2/2"),
            "no --compat and --compat",
        ),
        (
            nist,
            &format!("{nist} --bit-order lsb --part 2/2"),
            "--bit-order lsb",
        ),
        (
            sweep,
            "sweep --inverse x --primes 3..50 --part 2/2",
            "different options",
        ),
        (
            sweep,
            "sweep --legendre x --primes 3..60 --part 2/2",
            "--primes 3..60",
        ),
    ] {
        assert_eq!(merged(first, second).ending(2).says(cause).out, "");
    }
    merged(
        nist,
        "nist copy.bin --length 10^3 --streams 4 --alpha 0.01 --part 2/2",
    )
    .ending(0);
    desk.run("merge 1 2 --out 2")
        .ending(2)
        .says("--out names an input");
    desk.run("merge 1 a.bin")
        .ending(2)
        .says("a.bin: it was not written by --part");
    desk.run(&format!("{measure} --part 3/2"))
        .ending(2)
        .says("is not a part");
}

#[test]
fn a_missing_part_leaves_a_sound_interval() {
    let desk = desk();
    let line = "measure short.bin --length 900 --measures W,C3,S,L,N2";
    let whole = desk.run(&format!("{line} --output csv")).cells("lower");
    split(&desk, line, 3);
    for (parts, missing) in [
        ("1.part 3.part", "part 2/3 is missing"),
        ("2.part", "parts 1/3, 3/3 are missing"),
    ] {
        let merged = desk
            .run(&format!("merge {parts} --output csv"))
            .ending(0)
            .says(missing);
        for (row, value) in merged.rows().iter().zip(&whole) {
            let [lower, value, upper] =
                [&row["lower"], value, &row["upper"]].map(|text| text.parse::<f64>().unwrap());
            assert!(lower <= value && value <= upper, "{row:?}");
        }
        assert_eq!(merged.cells("exact")[..3], ["false"; 3]);
    }
    let json = desk
        .run("merge 3.part --output json")
        .says("parts 1/3, 2/3 are missing")
        .json();
    assert_eq!(json["missing_parts"], json!(["1/3", "2/3"]));
}

#[test]
fn a_missing_part_is_never_a_pass() {
    let desk = desk();
    for (line, text) in [
        (
            "nist a.bin --length 10^4 --streams 30",
            "PARTIAL: part 2/3 is missing, which leaves 20 of 30 streams.",
        ),
        (
            "nist a.bin b.bin --length 10^4 --streams 30",
            "PARTIAL: part 2/3 is missing.",
        ),
        (
            "sweep --legendre x --primes 3..50",
            "PARTIAL: part 2/3 is missing.",
        ),
    ] {
        split(&desk, line, 3);
        desk.run("merge 1.part 3.part").ending(2).says(text);
        let json = desk
            .run("merge 1.part 3.part --output json")
            .ending(2)
            .json();
        assert_eq!(
            [&json["partial"], &json["missing_parts"]],
            [&json!(true), &json!(["2/3"])]
        );
    }
}

#[test]
fn past_the_limit_single_streams_are_kept_only_on_request() {
    let desk = desk();
    let line = "nist a.bin --length 100 --streams 10001 --tests Frequency";
    split(&desk, line, 1);
    desk.run("merge 1.part --output csv")
        .ending(2)
        .says("were not kept");
    assert_eq!(desk.run("merge 1.part").out, desk.run(line).out);
    assert!(desk.run("merge 1.part --output json").json()["streams"].is_null());
    split(&desk, &format!("{line} --output csv"), 1);
    assert_eq!(desk.run("merge 1.part --output csv").rows().len(), 10_001);
}

#[test]
fn every_cut_and_every_changed_byte_is_noticed() {
    let desk = Desk::new();
    let part = desk.run("sweep --legendre x --primes 5..7 --measures W --part 1/1");
    assert_eq!(part.json()["version"], 1);
    let merge = |bytes: &[u8]| {
        std::fs::write(desk.path("p"), bytes).unwrap();
        desk.run("merge p")
    };
    for place in (0..part.bytes.len() - 1).rev().step_by(47) {
        merge(&part.bytes[..place]).ending(2);
        let mut changed = part.bytes.clone();
        changed[place] ^= 1;
        merge(&changed).ending(2);
    }
    merge(part.out.replace('\n', "\r\n").as_bytes()).ending(0);
    merge(part.out.repeat(2).as_bytes())
        .ending(2)
        .says("goes on after its end");
    let later = part.out.replacen("\"version\":1", "\"version\":2", 1);
    merge(later.as_bytes())
        .ending(2)
        .says("its version is 2, and this prs reads only 1");
}

/// Parts of two releases must fit together.
#[test]
fn parts_of_version_1_merge_with_new_ones() {
    for (stored, line) in [
        (
            include_str!("../figures/measure-1.part"),
            "measure a.txt --length 300 --streams 2 --measures W,C3,N2,L,Phi2",
        ),
        (
            include_str!("../figures/nist-1.part"),
            "nist a.txt short.bin --length 1000 --streams 5 --tests Runs,Rank",
        ),
        (
            include_str!("../figures/nist-formula-1.part"),
            "nist --legendre x^3+1 --prime 10007 --length 1000 --streams 5 --tests Runs",
        ),
        (
            include_str!("../figures/sweep-1.part"),
            "sweep --inverse x^3+x --primes 2..13",
        ),
    ] {
        let desk = desk().with("old.part", stored);
        desk.run(&format!("{line} --part 2/2 --out new.part"))
            .ending(0);
        let whole = desk.run(&format!("{line} --output csv"));
        assert_eq!(
            desk.run("merge old.part new.part --output csv")
                .ending(whole.status)
                .out,
            whole.out
        );
    }
}
