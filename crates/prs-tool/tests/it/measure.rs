//! `prs measure`.

use prs_bounds::prs_measures::Witness;

use crate::{Desk, LEGENDRE, random, run};

#[test]
fn known_values_come_out_for_each_construction() {
    let elliptic = "--elliptic x^31+x+y --prime 100003 --curve=-3,74439 --point 85611,76395";
    for (source, expected) in [
        (
            format!("{LEGENDRE} --start 0"),
            ["379", "1412", "279.625", "50002"],
        ),
        (
            "--paper-family inverse --member 0 --start 0 --length 100002".to_owned(),
            ["337", "1299", "201.125", "49999"],
        ),
        (elliptic.to_owned(), ["684", "1413", "274.75", "50261"]),
    ] {
        let ran = run(&format!("measure {source} --budget none --output csv")).ending(0);
        assert!(ran.out.starts_with("measure,lower,upper,witness"));
        assert_eq!(ran.cells("measure"), ["W", "C2", "N3", "L"]);
        assert!(
            ran.cells("lower") == expected && ran.cells("upper") == expected,
            "{}",
            ran.out
        );
    }
}

#[test]
fn a_hopeless_request_gives_an_interval_with_a_true_witness() {
    let sequence = random(4, 100_000);
    let desk = Desk::new().with("bits", format!("{sequence:b}"));
    desk.run("measure bits --measures C5 --budget 50ms")
        .ending(0)
        .says("not exact")
        .says("ran out of --budget");
    let json = desk
        .run("measure bits --measures C5 --budget work=10^9 --output json")
        .json();
    let found = &json["measures"][0];
    let witness = &json["measures"][0]["witness"];
    let [start, step, terms] =
        ["start", "step", "terms"].map(|key| witness[key].as_u64().unwrap() as usize);
    let witness = Witness::new(
        start,
        step,
        terms,
        serde_json::from_value(witness["lags"].clone()).unwrap(),
    )
    .unwrap();
    assert_eq!(
        found["lower"],
        witness.evaluate(&sequence).unwrap().abs().to_string()
    );
    assert!(found["exact"] == false && found["upper"] != found["lower"]);
}

#[test]
fn restricted_lags_are_named_as_such() {
    let register = "measure --lfsr x^89+x^38+1 --length 10000 --output csv";
    assert_eq!(
        run(&format!("{register} --lags 0,38,89")).cells("measure,lower"),
        ["C3(lags=0;38;89),9911"]
    );
    assert_eq!(
        run(&format!("{register} --measures C3,L --max-lag 89")).cells("measure,upper"),
        ["C3(lag<=89),9911", "L,89"]
    );
}

#[test]
fn a_family_is_several_files_or_streams() {
    let desk = Desk::new()
        .with("a", "0011")
        .with("b", "0101")
        .with("c", "0101")
        .with("all", "0011 0101 0101")
        .with("odd", "011");
    let measures = "--measures W,Phi2,family-complexity,distance,avalanche,collisions --output csv";
    let expected = [
        "W,0,2",
        "W,1,2",
        "W,2,2",
        "Phi2,,4",
        "family-complexity,,0",
        "distance,,0",
        "avalanche,,0",
        "collisions,,1",
    ];
    assert_eq!(
        desk.run(&format!("measure a b c {measures}"))
            .cells("measure,member,lower"),
        expected
    );
    assert_eq!(
        desk.run(&format!("measure all --length 4 --streams 3 {measures}"))
            .cells("measure,member,lower"),
        expected
    );
    assert_eq!(
        desk.run("measure a b --measures avalanche,N2,S,E --output json")
            .json()["measures"][6]["lower"],
        "0.5"
    );
    desk.run("measure a odd --measures distance")
        .ending(2)
        .says("member 1 of the family has 3 terms");
}

#[test]
fn the_profile_has_l_of_each_beginning_at_which_it_rises() {
    let desk = crate::Desk::new().with("a.txt", format!("000{:b}", crate::random(9, 40)));
    let mut steps = Vec::new();
    for len in 1..=43 {
        let alone = desk.run(&format!(
            "measure a.txt --length {len} --measures L --output csv"
        ));
        let complexity: usize = alone.cells("lower")[0].parse().unwrap();
        if complexity > steps.last().map_or(0, |&(_, last)| last) {
            steps.push((len, complexity));
        }
    }
    let with = |form: &str| {
        desk.run(&format!(
            "measure a.txt --measures W --profile --output {form}"
        ))
        .ending(0)
    };
    assert_eq!(
        with("json").json()["profiles"][0]["steps"],
        serde_json::json!(steps)
    );
    let rows = steps
        .iter()
        .map(|(len, complexity)| format!("L(n={len}),{complexity}"));
    assert_eq!(
        with("csv").cells("measure,lower")[2..],
        Vec::from_iter(rows)
    );
    with("text").says(&format!("L rises {} times", steps.len()));
    with("html").says("<h2>Linear complexity profile</h2>");
    crate::run("measure --periodic 0001 --length 4 --profile").says("stays within 2 of n/2");
    crate::run("measure --lfsr x^2+x+1 --length 100 --profile").says("stays within 48 of n/2");
}
