//! Reports and certificates through serde.

use std::fmt::Debug;

use prs_bounds::{
    Budget, Certificate, Checker, Construction, Prime, Report, Sizes, Theorem, certify,
    certify_window, check_construction,
};
use serde_json::{from_value, json, to_value};

macro_rules! assert_reads_back {
    ($result:expr) => {
        let result = $result;
        assert_same(
            serde_json::from_str(&serde_json::to_string(&result).unwrap()).unwrap(),
            result,
        );
    };
}

fn assert_same<T: PartialEq + Debug>(read: T, saved: T) {
    assert_eq!(read, saved);
}

fn constructions(prime: &str) -> [Construction; 3] {
    let prime: Prime = prime.parse().unwrap();
    [
        Construction::legendre("x".parse().unwrap(), prime.clone()).unwrap(),
        Construction::legendre("x^2*(x+1)".parse().unwrap(), prime.clone()).unwrap(),
        Construction::inverse("x^3+x".parse().unwrap(), prime).unwrap(),
    ]
}

#[test]
fn reports_read_back_equal() {
    for construction in constructions("3").iter().chain(&constructions("2003")) {
        assert_reads_back!(check_construction(construction).unwrap());
        let hurried = Checker::new()
            .construction(construction)
            .budget(Budget::work(0));
        assert_reads_back!(
            hurried
                .check(&construction.window(1, 9000).unwrap())
                .unwrap()
        );
    }
}

#[test]
fn certificates_read_back_equal() {
    let elliptic = prs_bounds::prs_constructions::PaperFamily::Elliptic
        .members()
        .remove(0);
    let modular = ["5", "100003", "2^127-1", "2^521-1"]
        .into_iter()
        .flat_map(constructions);
    for construction in modular.chain([elliptic]) {
        assert_reads_back!(certify(&construction).unwrap());
        assert_reads_back!(certify_window(&construction, 1000, &[5], Sizes::new()).unwrap());
    }
}

#[test]
fn results_that_contradict_themselves_are_refused() {
    let report = check_construction(&constructions("2003")[0]).unwrap();
    let mut saved = to_value(&report).unwrap();
    let index = report
        .checks()
        .iter()
        .position(|check| check.bound.subject == "W")
        .unwrap();
    assert_eq!(saved["theorems"][index]["verdict"], "holds");
    saved["theorems"][index]["lhs"] = json!({ "lower": "99999", "upper": "99999" });
    let error = from_value::<Report>(saved).unwrap_err().to_string();
    assert_eq!(error, "the verdict on theorem-a-w is not that of its sides");

    let mut saved = to_value(&report).unwrap();
    let measures = saved["measures"].as_array_mut().unwrap();
    let w = measures.iter_mut().find(|found| found["measure"] == "W");
    *w.unwrap() = json!({
        "measure": "W", "lower": "2003", "upper": "2003", "exact": true, "length": 2003,
        "witness": { "start": 0, "step": 1, "terms": 2003, "lags": [0] },
    });
    let error = from_value::<Report>(saved).unwrap_err().to_string();
    assert!(error.starts_with("W cannot be 2003 where"), "{error}");

    let mut saved = to_value(certify(&constructions("2003")[0]).unwrap()).unwrap();
    saved["bounds"][0]["bound"]["upper"] = "0".into();
    assert!(from_value::<Certificate>(saved).is_err());
}

#[test]
fn every_theorem_reads_back_from_its_name_and_from_serde() {
    for theorem in [1, 2, 64].into_iter().flat_map(Theorem::all) {
        assert_eq!(theorem.to_string().parse(), Ok(theorem));
        let stored = serde_json::to_string(&theorem).unwrap();
        assert_eq!(stored, format!("\"{theorem}\""));
        assert_eq!(serde_json::from_str(&stored).ok(), Some(theorem));
    }
}
