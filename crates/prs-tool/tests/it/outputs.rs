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

#[test]
fn people_get_short_numbers_and_programs_get_all_digits() {
    let measure = format!("measure {LEGENDRE} --measures N3,N16");
    for form in ["text", "text --details", "html"] {
        let report = run(&format!("{measure} --output {form}"));
        let report = report.says("~7.02359").says("~ is rounded here");
        assert!(report.out.contains("279.5") && !report.out.contains("~279.5"));
        assert!(!report.out.contains("7.023590087890625"));
    }
    assert_eq!(
        run(&format!("{measure} --output csv")).cells("lower"),
        ["279.5", "7.023590087890625"]
    );
    let unrounded = run(&format!("measure {LEGENDRE} --measures W,N3")).ending(0);
    assert!(!unrounded.out.contains('~'));

    let certify = "certify --legendre x --prime 2^127-1";
    run(certify).says("M = ~1.701e36");
    run(&format!("{certify} --output json")).says("M = 1701411834604692317316873037158841058");
}

#[test]
fn a_histogram_says_if_its_test_does_not_count() {
    let page = Desk::new()
        .with("good", random_bytes(3, 25_000))
        .run("nist good --length 10^4 --streams 20 --tests Frequency,ApproximateEntropy --output html")
        .says("<figcaption>Frequency</figcaption>")
        .says("<figcaption>ApproximateEntropy (not counted)</figcaption>");
    assert_eq!(page.out.matches("<span>20 p-values</span>").count(), 3);
}

#[test]
fn a_cell_of_a_page_names_its_column_and_a_long_word_may_break() {
    run(&format!("measure {LEGENDRE} --measures W,L --output html"))
        .says(r#"<td data-of="value" class="number">379</td>"#)
        .says(r#"class="long">taps=0;2;6;9;"#);
}

#[test]
fn a_start_is_written_as_a_length_is() {
    let desk = Desk::new().with("bits", random_bytes(1, 200));
    for source in ["bits", "--thue-morse"] {
        let from = |start| desk.run(&format!("generate {source} --length 64 --start {start}"));
        assert_eq!(from("1e3").ending(0).out, from("1000").out);
        from("1e").ending(2).says("cannot parse --start");
    }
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
