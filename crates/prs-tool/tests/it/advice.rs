//! What prs proposes for numbers passes good data, and keeps a flaw in sight.

use std::f64::consts::TAU;
use std::fmt::Display;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::{Desk, Ran};

const SEARCH: &str = "--budget work=10^10";

struct Draws(ChaCha8Rng);

impl Draws {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.0.next_u64() % bound
    }

    fn fraction(&mut self) -> f64 {
        self.0.next_u64() as f64 / 2_f64.powi(64)
    }

    fn normal(&mut self, mean: f64, deviation: f64) -> f64 {
        let radius = (-2.0 * self.fraction().ln()).sqrt();
        mean + deviation * radius * (TAU * self.fraction()).cos()
    }

    fn lines<T: Display>(&mut self, count: usize, draw: impl Fn(&mut Self) -> T) -> String {
        (0..count).map(|_| format!("{}\n", draw(self))).collect()
    }
}

fn file_of<T: Display>(count: usize, draw: impl Fn(&mut Draws) -> T) -> Desk {
    Desk::new().with("f", Draws::new(1).lines(count, draw))
}

/// The directory `d`, with so many files of `count` normal numbers.
fn normal_files(files: usize, count: usize) -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("d")).unwrap();
    let mut draws = Draws::new(2);
    (0..files).fold(desk, |desk, index| {
        let numbers = draws.lines(count, |draws| draws.normal(5.0, 1.0));
        desk.with(&format!("d/{index}"), numbers)
    })
}

/// The options that the refusal of `f` ends in.
fn proposal(desk: &Desk) -> String {
    let refused = desk.run("nist f").ending(2);
    let (_, options) = refused.err.rsplit_once(" with ").unwrap();
    options.trim().to_owned()
}

#[track_caller]
fn assert_no_warning(ran: Ran) {
    assert!(!ran.out.contains("Warning"), "{}", ran.out);
}

#[test]
fn uniform_integers_get_their_range_and_pass() {
    for (least, size, count) in [
        (0, 32_700, 600_000),
        (0, 601, 200_000),
        (1, 6, 100_000),
        (1, 49, 50_000),
        (-10, 21, 50_000),
        (0, 1_000_000, 50_000),
    ] {
        let desk = file_of(count, |draws| least + draws.below(size) as i64);
        let options = proposal(&desk);
        let range = format!("--range {least}..{}", least + size as i64 - 1);
        assert!(options.ends_with(&range), "{options}");
        assert_no_warning(desk.run(&format!("nist f {options}")).ending(0));
        desk.run(&format!("refute f {options} {SEARCH}")).ending(0);
    }
}

#[test]
fn a_range_keeps_uneven_values_in_sight() {
    for modulus in [100, 96] {
        let desk = file_of(500_000, |draws| draws.below(256) % modulus);
        let options = proposal(&desk);
        assert!(options.ends_with(&format!("--range 0..{}", modulus - 1)));
        desk.run(&format!("refute f {options} --budget work=10^12"))
            .ending(1);
    }
}

#[test]
fn a_rule_that_is_biased_or_hides_a_flaw_gets_a_warning() {
    let wide = file_of(600_000, |draws| draws.below(32_700));
    wide.run("nist f --word-bits 15").says("--range 0..32699");
    let odd = file_of(200_000, |draws| draws.below(601));
    odd.run("nist f --low-bits 6").says("--range 0..600");
    let uneven = file_of(100_000, |draws| draws.below(256) % 100);
    uneven.run("nist f --low-bits 2").says("--range 0..99");

    let stuck = file_of(100_000, |draws| {
        format!("{:x}", draws.below(1 << 16) & 0x0f0f)
    });
    stuck.run("nist f --format hex --low-bits 4").says("stuck");
    stuck.run(&format!("nist f {}", proposal(&stuck))).ending(1);
}

#[test]
fn ties_are_read_without_bias_or_refused() {
    let rounded = file_of(300_000, |draws| format!("{:.2}", draws.fraction()));
    for line in ["nist f", "nist f --threshold 0.5"] {
        rounded.run(line).ending(2).says("seem to be rounded");
    }
    let cut_off = file_of(300_000, |draws| format!("0.{:02}", draws.below(100)));
    assert_no_warning(cut_off.run("nist f --threshold 0.5").ending(0));

    let whole = file_of(100_000, |draws| draws.normal(100.0, 2.0).round());
    whole
        .run("refute f --threshold median")
        .ending(2)
        .says("the median has ties");
}

#[test]
fn one_median_serves_all_files() {
    normal_files(100, 1000)
        .run("nist d --threshold median")
        .ending(0)
        .says("d/0 and 99 more: the bit is 1")
        .says("the median of all inputs");
    let short = normal_files(1000, 6);
    short
        .run("refute d --threshold median --budget work=10^8")
        .ending(0);
    short
        .shell("prs nist d/0 - --threshold median < d/1")
        .ending(2)
        .says("cannot be read twice");
}

#[test]
fn a_proof_pays_for_a_median() {
    // Each number comes twice. 2^1000/C(1000, 500) is 39.6.
    let desk = file_of(500, |draws| format!("{0}\n{0}", draws.fraction()));
    let json = |options: &str| {
        let line = format!("refute f {options} --output json");
        desk.run(&line).ending(1).json()
    };
    let found = json("--threshold median");
    std::fs::write(desk.path("w"), found.to_string()).unwrap();
    let level = &found["input"]["file"]["median"];
    let fixed = json(&format!("--threshold {level} --witness w"));
    let log10_p = |json: &serde_json::Value| json["findings"][0]["log10_p"].as_f64().unwrap();
    assert!((log10_p(&found) - log10_p(&fixed) - 39.6_f64.log10()).abs() < 0.003);
}
