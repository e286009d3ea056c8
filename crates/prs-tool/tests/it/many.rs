//! Several files in one command, and a stream on each line.

use crate::{Desk, random, random_bytes};

const BYTES: usize = 2500;

fn good_files() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("d/sub")).unwrap();
    desk.with("d/a", random_bytes(1, BYTES))
        .with("d/b", format!("{:b}", random(2, 8 * BYTES)))
        .with("d/sub/c", random_bytes(3, BYTES))
        .with("d/.hidden", "no bits")
}

#[test]
fn each_file_has_its_own_result_and_all_have_that_of_their_streams() {
    let joined: Vec<u8> = (1..=3).flat_map(|seed| random_bytes(seed, BYTES)).collect();
    let desk = good_files().with("joined", joined);
    let many = desk.run("nist d --output json").ending(0).json();
    let whole = desk
        .run("nist joined --length 20000 --streams 3 --output json")
        .json();
    assert!(many["nist"] == whole["nist"] && many["summary"] == whole["summary"]);
    let files = many["files"].as_array().unwrap();
    assert_eq!(files.len(), 3);
    for file in files {
        let name = file["name"].as_str().unwrap();
        assert_eq!(
            file["nist"],
            desk.run(&format!("nist {name} --output json")).json()["nist"]
        );
    }
    let columns = "stream,test,index,p_value,status";
    let rows = desk.run("nist d --output csv");
    assert_eq!(
        rows.cells(columns),
        desk.run("nist joined --length 20000 --streams 3 --output csv")
            .cells(columns)
    );
    assert!(rows.cells("source").last().unwrap().ends_with('c'));
    desk.run("nist d")
        .says("NIST tests on all 3 streams")
        .says("PASS");
}

#[test]
fn one_bad_file_loses_no_other_result() {
    let late_fault = "0110\n".repeat(50_000) + "0120\n";
    let desk = good_files().with("=late", late_fault);
    for command in ["nist --length 20000 --streams all", "refute --budget 50ms"] {
        let line = format!("{command} =late missing d/a d/b");
        desk.run(&line)
            .ending(2)
            .says("PARTIAL: there are results for 2 of 4 files")
            .says("line 50001")
            .says("cannot open missing");
        let sources = desk
            .run(&format!("{line} --output csv"))
            .ending(2)
            .cells("source");
        assert!(
            sources.contains(&"d/b".to_owned())
                && !sources.iter().any(|name| name.contains("late"))
        );
        let json = desk.run(&format!("{line} --output json")).ending(2).json();
        assert!(
            json["partial"] == true
                && json["files"][1]["error"].is_string()
                && json["files"][2]["error"].is_null()
        );
    }
    desk.run("nist d --out d/a").ending(2).says("would be lost");
    std::fs::create_dir(desk.path("none")).unwrap();
    desk.run("nist none").ending(2).says("has no files");
}

#[test]
fn one_weak_file_fails_them_all_whatever_the_lengths() {
    let desk = good_files()
        .with("=weak", [0xAA; BYTES])
        .with("short", [0xAA; 100]);
    desk.run("nist d =weak").ending(1).says("1 of 4");
    desk.run("nist d short")
        .ending(1)
        .says("reject short")
        .says("lengths differ");
    assert!(desk.run("nist d short --output json").json()["nist"].is_null());
    assert!(
        desk.run("nist d =weak --output csv")
            .cells("source")
            .contains(&"'=weak".to_owned())
    );
    let ran = desk
        .run("refute d =weak --budget 50ms --output json")
        .ending(1);
    assert_eq!(ran.json()["findings"][0]["source"], "=weak");
    let desk = desk.with("proof", ran.out);
    desk.run("refute =weak --witness proof").ending(1);
    desk.run("refute d --witness proof").ending(0);
}

#[test]
fn files_that_are_good_alone_are_refuted_together() {
    let desk = good_files().with("d/copy", random_bytes(1, BYTES));
    let ran = desk
        .run("refute d --budget work=10^10 --output json")
        .ending(1);
    let json = ran.json();
    assert!(json["joined"]["refuted"] == true && json["files"][0]["refuted"] == false);
    desk.with("proof", ran.out)
        .run("refute d --witness proof")
        .ending(1)
        .says("all 4 files");
}

#[test]
fn each_line_is_a_stream() {
    let bytes = random_bytes(7, 16 * 200);
    let key = |key: &[u8]| {
        format!(
            "key: {:032x}\n",
            u128::from_be_bytes(key.try_into().unwrap())
        )
    };
    let keys: String = bytes.chunks(16).map(key).collect();
    let desk = Desk::new()
        .with("keys", &keys)
        .with("packed", &bytes)
        .with("uneven", "0110\n011\n");
    let by_length = desk.run("nist packed --length 128 --streams all --output csv");
    assert_eq!(
        desk.run("nist keys --streams lines --output csv").out,
        by_length.out
    );
    desk.run("measure keys --streams lines --measures distance")
        .ending(0)
        .says("200 streams of 128");
    desk.run("nist uneven --streams lines")
        .ending(2)
        .says("line 2");
    desk.run("nist packed --streams lines")
        .ending(2)
        .says("need text");
    desk.run("nist keys --streams lines --length 64")
        .ending(2)
        .says("no --length");
    desk.run("measure keys --streams 2")
        .ending(2)
        .says("--length");
}

#[cfg(unix)]
#[test]
fn a_file_is_taken_once_under_any_of_its_names() {
    let desk = good_files();
    let line = "refute d --budget work=10^9 --output json";
    let alone = desk.run(line).ending(0);
    desk.shell("ln -s a d/soft && ln d/a d/twin").ending(0);
    let linked = desk.run(line).ending(0);
    assert_eq!(linked.out, alone.out);
    linked
        .says("d/a and d/soft are the same file")
        .says("d/a and d/twin are the same file");
    let repeated = desk.run("nist d/a ./d/a d/b d --output json").json();
    assert_eq!(repeated["files"].as_array().unwrap().len(), 3);
}

#[test]
fn the_conclusion_over_files_has_their_number_as_a_factor() {
    let desk = good_files().with("d/zeros", [0; 100]);
    let line = "refute d --budget work=10^9";
    let json = desk.run(&format!("{line} --output json")).ending(1).json();
    let of_file = json["findings"][0]["log10_p"].as_f64().unwrap();
    let overall = json["log10_p"].as_f64().unwrap();
    assert!((overall - of_file - 4_f64.log10()).abs() < 0.002);
    desk.run(line).says("has the factor 4");

    // This level is reached by the file, and not by the four.
    let alpha = 10_f64.powf(of_file.midpoint(overall));
    std::fs::write(desk.path("w"), json["findings"][0].to_string()).unwrap();
    let options = format!("--witness w --alpha {alpha:e} --length 800");
    desk.run(&format!("refute d/zeros {options}")).ending(1);
    desk.run(&format!("refute d {options}")).ending(0);
}

#[test]
fn a_file_that_is_too_short_for_a_witness_gets_no_answer() {
    let witness = r#"{"start": 0, "step": 1, "terms": 8000, "lags": [0]}"#;
    let desk = good_files()
        .with("w", witness)
        .with("short", [0; 100])
        .with("zeros", [0; 1000]);
    let line = "refute short d/a --witness w";
    desk.run(line).ending(2).says("too short").says("PARTIAL");
    let files = &desk.run(&format!("{line} --output json")).json()["files"];
    assert!(files[0]["refuted"].is_null() && files[1]["refuted"] == false);
    desk.run("refute short zeros --witness w").ending(1);
}

#[test]
fn results_in_the_directory_are_no_input() {
    let desk = good_files();
    let before = desk.run("nist d --output csv").out;
    let mut lines = vec![
        "nist d --part 1/2".to_owned(),
        "nist d --checkpoint d/checkpoint".to_owned(),
        "nist d/a --output sts".to_owned(),
    ];
    for command in [
        "nist d",
        "nist d/a",
        "refute d --budget work=10^8",
        "refute d/a --budget work=10^8",
        "measure d/a d/sub/c --measures W",
        "check d/a --length 500",
        "certify --legendre x --prime 101",
        "sweep --legendre x --primes 5..20",
    ] {
        let forms = ["text", "csv", "json", "html"];
        lines.extend(forms.map(|form| format!("{command} --output {form}")));
    }
    for (index, line) in lines.iter().enumerate() {
        desk.run(&format!("{line} --out d/out-{index}"));
        let after = desk.run("nist d --output csv");
        assert!(after.out == before, "{line}");
        after.says(&format!("d/out-{index} holds results of prs"));
    }
}
