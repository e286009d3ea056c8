//! Reports and assessments through serde.

use prs_nist::{Assessment, Battery, CpuLevel, Mode, Parameters, Report, Share, Test};
use serde_json::{Value, from_str, from_value, json, to_string, to_value};

use crate::{periodic, random};

#[test]
fn reports_and_assessments_read_back_equal() {
    let choices = [
        Parameters::new(),
        Parameters::new()
            .mode(Mode::Compatible)
            .alpha(0.1 + 0.2)
            .cpu(CpuLevel::Portable),
        Parameters::new()
            .fft_variance_divisor(3.8)
            .template_len(3)
            .universal_word_len(2),
    ];
    for (parameters, len) in choices
        .iter()
        .flat_map(|p| [1, 9, 300, 70_001, 1_000_000].map(|n| (p, n)))
    {
        let battery = Battery::new(len, parameters).unwrap();
        let mut assessment = Assessment::new(&battery);
        for stream in [
            random(5, len),
            periodic("1", len),
            periodic("0110", len),
            periodic("01", len),
        ] {
            let report = battery.run(&stream).unwrap();
            let read: Report = from_str(&to_string(&report).unwrap()).unwrap();
            assert_eq!(read, report);
            let mut saved: Assessment = from_str(&to_string(&assessment).unwrap()).unwrap();
            saved.add(&read).unwrap();
            assessment.add(&report).unwrap();
            assert_eq!(saved, assessment);
        }
    }
}

/// The places of all numbers and strings.
fn leaves(value: &Value, path: String) -> Vec<String> {
    let below = |(key, value): (String, &Value)| leaves(value, format!("{path}/{key}"));
    match value {
        Value::Array(items) => (0..)
            .map(|n: u32| n.to_string())
            .zip(items)
            .flat_map(below)
            .collect(),
        Value::Object(members) => members
            .iter()
            .map(|(k, v)| (k.clone(), v))
            .flat_map(below)
            .collect(),
        _ => vec![path],
    }
}

#[test]
fn damage_gives_an_error_or_a_usable_result() {
    let tests = [
        Test::Frequency,
        Test::BlockFrequency,
        Test::LongestRun,
        Test::Universal,
    ];
    let battery = Battery::new(2000, &Parameters::new().tests(tests)).unwrap();
    let report = battery.run(&random(1, 2000)).unwrap();
    let assessment = battery
        .assess_all(random(2, 40_000).blocks(2000).unwrap())
        .unwrap();
    let wrong = [
        json!(0),
        json!(u64::MAX),
        json!(u128::MAX.to_string()),
        json!("NaN"),
        json!("0"),
        json!(null),
    ];
    let mut refused = 0;
    for saved in [to_value(&report).unwrap(), to_value(&assessment).unwrap()] {
        for (path, value) in leaves(&saved, String::new())
            .iter()
            .flat_map(|p| wrong.iter().map(move |v| (p, v)))
        {
            let mut damaged = saved.clone();
            *damaged.pointer_mut(path).unwrap() = value.clone();
            let mut sum = assessment.clone();
            let added = match (
                from_value::<Report>(damaged.clone()),
                from_value::<Assessment>(damaged),
            ) {
                (Ok(report), _) => sum.add(&report).is_ok(),
                (_, Ok(read)) => sum.merge(&read).is_ok(),
                _ => false,
            };
            refused += usize::from(!added);
            assert!(
                (0.0..=1.0).contains(&sum.verdict().p_value.unwrap()),
                "{path}"
            );
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn a_failure_cannot_be_read_as_a_pass() {
    let battery = Battery::new(1000, &Parameters::new().tests([Test::Frequency])).unwrap();
    let mut saved = to_value(battery.assess_all([periodic("1", 1000)]).unwrap()).unwrap();
    assert_eq!(saved["nist"]["verdict"], "fail");
    saved["state"]["rows"][0]["evidence"] = json!(["0", "0", "0"]);
    let error = from_value::<Assessment>(saved).unwrap_err();
    assert_eq!(error.to_string(), "the verdict is not that of the state");
}

#[test]
fn version_1_opens() {
    let (report, share): (Report, Share<Assessment>) =
        from_str(include_str!("../figures/saved-1.json")).unwrap();
    let parameters = Parameters::new().template_len(2);
    let battery = Battery::new(10_000, &parameters).unwrap();
    assert_eq!(report, battery.run(&random(7, 10_000)).unwrap());
    assert_eq!(
        share,
        battery
            .assess_part(&random(7, 50_000), "2/2".parse().unwrap())
            .unwrap()
    );
}

#[test]
fn every_test_reads_back_from_its_name_and_from_serde() {
    for test in Test::ALL.iter().copied() {
        assert_eq!(test.to_string().parse(), Ok(test));
        let stored = serde_json::to_string(&test).unwrap();
        assert_eq!(stored, format!("\"{test}\""));
        assert_eq!(serde_json::from_str(&stored).ok(), Some(test));
    }
}
