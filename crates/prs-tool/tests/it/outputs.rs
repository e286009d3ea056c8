//! Pages, files and help.

use crate::{Desk, LEGENDRE, random_bytes, run};

#[test]
fn the_page_has_the_verdict_first_and_needs_nothing_else() {
    let page = run(&format!("check {LEGENDRE} --output html"))
        .ending(0)
        .out;
    let parts = [
        "<h1>PASS",
        "P-value histograms",
        "Random walk",
        "typical random range",
        "against their bounds",
        "<table>",
    ];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
    assert!(
        !["<script", "src=", "href=", "url(", "NaN"]
            .iter()
            .any(|word| page.contains(word))
    );
}

#[cfg(unix)]
#[test]
fn file_names_stay_text() {
    let desk = Desk::new()
        .with("<b>x.txt", "0110")
        .with("=1+1.txt", "0110")
        .with("a\nb\x1b", "0110");
    for command in ["check", "nist", "measure", "refute"] {
        let page = desk.run(&format!("{command} <b>x.txt --output html")).out;
        assert!(page.contains("&lt;b&gt;x.txt") && !page.contains("<b>x"));
    }
    assert_eq!(
        desk.run("measure =1+1.txt <b>x.txt --measures W --output csv")
            .cells("source"),
        ["'=1+1.txt", "<b>x.txt"]
    );
    assert_eq!(
        desk.run("nist =1+1.txt --output json").json()["input"]["name"],
        "=1+1.txt"
    );
    crate::Ran::of(desk.command("measure").arg("a\nb\x1b").output().unwrap())
        .says("Input: a\\nb\\u{1b}, read as");
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let desk = Desk::new()
        .with("report", "old")
        .with("good", random_bytes(7, 1000))
        .with("bad", "01\n".repeat(100_000) + "2");
    let report = || std::fs::read_to_string(desk.path("report")).unwrap();
    desk.run("nist bad --length 100 --streams all --output csv --out report")
        .ending(2);
    assert_eq!(report(), "old");
    assert_eq!(
        desk.run("nist good --output csv --out report")
            .ending(0)
            .out,
        ""
    );
    assert_eq!(report(), desk.run("nist good --output csv").out);
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    for command in [
        "",
        "check",
        "nist",
        "refute",
        "measure",
        "generate",
        "certify",
        "paper",
        "find",
        "completions",
    ] {
        run(&format!("{command} --help")).ending(0).says("Example");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        run(&format!("completions {shell}"))
            .ending(0)
            .says("rudin-shapiro");
    }
}
