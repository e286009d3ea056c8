//! The library reads the JSON of the command, and writes the same members.

use prs_bounds::prs_measures::Refutation;
use prs_bounds::prs_nist::{Assessment, Battery, Parameters};
use prs_bounds::sweep::{Sweep, Table};
use prs_bounds::{Certificate, Construction, Finding, Measure, Prime, Report, Search, certify};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use crate::{Desk, random, random_bytes, run};

#[track_caller]
fn read<T: Serialize + DeserializeOwned>(of_command: &Value, members: &[&str]) -> T {
    let result = from_value(of_command.clone()).unwrap();
    let of_library = json!(result);
    for member in members {
        assert!(
            !of_command[member].is_null() && of_library[member] == of_command[member],
            "{member}"
        );
    }
    result
}

#[test]
fn each_result_is_that_of_the_library() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 500));
    let sequence = random(1, 4000);
    let measured = desk
        .run("measure a.bin --measures W,C2,N3,L,S --output json")
        .json();
    let findings: Vec<Finding> = from_value(measured["measures"].clone()).unwrap();
    assert_eq!(json!(findings), measured["measures"]);
    for finding in findings {
        assert_eq!(
            finding,
            Search::new().measure(&sequence, finding.measure).unwrap()
        );
    }

    let tested = desk
        .run("nist a.bin --length 1000 --streams 4 --output json")
        .json();
    let battery = Battery::new(1000, &Parameters::new()).unwrap();
    let assessment = battery.assess_all(sequence.blocks(1000).unwrap()).unwrap();
    assert_eq!(
        read::<Assessment>(&tested, &["summary", "nist", "state"]),
        assessment
    );
    let first = json!(battery.run(sequence.slice(..1000).unwrap()).unwrap());
    assert_eq!(first["tests"], tested["streams"][0]["tests"]);

    let legendre = |prime| Construction::legendre("x^2+1".parse().unwrap(), prime);
    let certified = run("certify --legendre x^2+1 --prime 1019 --output json").json();
    let certificate = certify(&legendre(Prime::new(1019).unwrap()).unwrap()).unwrap();
    assert_eq!(
        read::<Certificate>(&certified, &["length", "bounds", "period", "tests"]),
        certificate
    );

    let swept = run("sweep --legendre x^2+1 --primes 2..60 --measures C2 --output json").json();
    let table = Sweep::new(2..=60, [Measure::Correlation(2)])
        .run(legendre)
        .unwrap();
    assert_eq!(read::<Table>(&swept, &["rows", "skipped"]), table);

    let checked = run("check --thue-morse --length 3000 --output json").json();
    read::<Report>(&checked, &["measures", "theorems"]).assert_holds();
    assert_eq!(
        read::<Assessment>(&checked, &["summary", "nist"]).streams(),
        1
    );
    assert!(read::<Refutation>(&checked["refutation"], &["findings"]).is_refuted());
    let refuted = run("refute --thue-morse --length 3000 --output json").json();
    assert!(read::<Refutation>(&refuted, &["findings", "searched", "proof_length"]).is_refuted());
}
