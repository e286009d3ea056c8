//! `prs nist`.

use crate::{Desk, random_bytes, read, run};

#[test]
#[ignore = "it needs NIST's sample files in ../shared"]
fn the_summary_has_the_rows_of_the_reference_program() {
    for (name, streams, len) in [("bad_rng", 12, 1_000_000), ("pi", 10, 100_000)] {
        let data = format!("data.{name}");
        let bits = read(&format!("../../../shared/nist-data/{data}"));
        let expected = read(&format!(
            "../../../shared/vectors/sts-2.1.2-report-{name}-{streams}x{len}.txt"
        ));
        let ran = Desk::new().with(&data, bits).run(&format!(
            "nist {data} --length {len} --streams {streams} --compat --output sts"
        ));
        // The second sample was made with Universal switched off.
        let table = |text: &str| -> Vec<String> {
            text.lines()
                .take_while(|line| !line.is_empty())
                .filter(|line| !line.ends_with("------     Universal"))
                .map(str::to_owned)
                .collect()
        };
        assert_eq!(
            table(&ran.out),
            table(std::str::from_utf8(&expected).unwrap())
        );
        assert_eq!(ran.status, i32::from(name == "bad_rng"));
    }
}

#[test]
fn csv_has_a_row_for_every_p_value_whatever_the_threads() {
    let desk = Desk::new().with("bits", random_bytes(2, 40_000));
    let command = "nist bits --length 100001 --streams 3 --output csv";
    let ran = desk
        .run(&format!("{command} --threads 1"))
        .ending(0)
        .says("19997 left over");
    assert!(ran.out.starts_with("stream,test,index,p_value,status"));
    let rows = ran.cells("stream,test,index,p_value,status");
    assert!(
        rows.len() == 3 * 188
            && rows[0].starts_with("0,Frequency,0,0.")
            && rows[563].starts_with("2,LinearComplexity,0,")
    );
    assert!(rows.contains(&"1,Universal,0,,not-applicable".to_owned()));
    assert_eq!(
        ran.out,
        desk.run(&format!("{command} --threads 3 --cpu portable"))
            .out
    );
    let last_alone = desk.run("nist bits --start 200003 --length 100001 --output csv");
    assert_eq!(ran.cells("p_value")[376..], last_alone.cells("p_value"));
}

#[test]
fn tiny_p_values_are_plain_decimals() {
    let ran = run("nist --periodic 110 --length 3000 --tests frequency --output csv").ending(1);
    let row = &ran.rows()[0];
    assert!(
        row["p_value"].starts_with("0.0000000000")
            && !row["p_value"].contains('e')
            && row["status"] == "fail"
    );
}

#[test]
fn parameters_reach_the_tests() {
    let desk = Desk::new().with("example", "0110011010");
    let ran = desk
        .run("nist example --tests BlockFrequency --block-frequency-length 3")
        .ending(0);
    ran.says("0.801252")
        .says("No verdict")
        .says("sts (--compat) differs");
    assert_eq!(
        desk.run("nist example --tests NonOverlappingTemplate --template-length 10 --output csv")
            .rows()
            .len(),
        284
    );
}

#[test]
fn more_than_ten_million_bits_are_cut_into_streams() {
    let bytes = random_bytes(3, 1_250_001);
    let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let desk = Desk::new()
        .with("short", &bytes[1..])
        .with("long", &bytes)
        .with("short.hex", &hex[2..])
        .with("long.hex", &hex);
    for suffix in ["", ".hex"] {
        desk.run(&format!("nist short{suffix} --tests Runs"))
            .says("10000000 bits, 10000000 used, 0 left over");
        desk.run(&format!("nist long{suffix} --tests Runs"))
            .says("cutting")
            .says("in 10 streams of 1000000, 8 left over");
        desk.run(&format!("nist long{suffix} --tests Runs --streams 11"))
            .ending(2)
            .says("only 10 whole streams");
        desk.run(&format!("nist long{suffix} --tests Runs --length 3e6"))
            .says("--streams all");
        desk.run(&format!(
            "nist long{suffix} --tests Runs --length 3e6 --streams all"
        ))
        .says("in 3 streams of 3000000, 1000008 left");
    }
}

#[test]
fn constructions_are_cut_into_streams_too() {
    run("nist --rudin-shapiro --length 10^4 --streams 20")
        .ending(1)
        .says("n = 0..199999")
        .says("0/20");
    run("nist --legendre x --prime 1009 --length 1000 --streams 2").says("which repeat after 1009");
}

#[test]
fn a_small_bias_fails_however_the_data_is_cut() {
    // One more bit in 128 is set: 2·10⁶ bits are off by 11 deviations.
    let mut bits = random_bytes(16, 250_000);
    bits.iter_mut().step_by(16).for_each(|byte| *byte |= 1);
    let desk = Desk::new().with("bits", bits);
    for len in [100, 10_000, 1_000_000] {
        let line = format!("nist bits --length {len} --streams all --tests Frequency,Runs");
        desk.run(&line).ending(1).says("FAIL");
        let json = desk.run(&format!("{line} --output json")).json();
        assert!(json["summary"][0]["pooled_p_value"].as_f64().unwrap() < 1e-15);
    }
}

#[test]
fn a_row_says_where_the_rule_of_the_standard_is_unsound() {
    let desk = Desk::new().with("keys", random_bytes(17, 16_000));
    let line = "nist keys --length 128 --tests Frequency";
    let ran = desk.run(&format!("{line} --streams 1000")).ending(0);
    let row = ran.out.lines().find(|row| row.contains("/1000")).unwrap();
    assert!(row.contains("fail") && row.contains("too few possible p-values"));
    for sound in ["--streams 10", "--streams 1000 --output sts"] {
        assert!(!desk.run(&format!("{line} {sound}")).out.contains("unsound"));
    }
}
