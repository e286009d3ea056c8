//! Scripts and files from the last release keep working. Its command wrote all of `figures/released`,
//! but for the inputs and `calls.txt`.

use std::fs;
use std::path::Path;

use prs_bounds::prs_measures::{AnyWitness, Refutation};
use prs_bounds::prs_nist::Assessment;
use prs_bounds::sweep::Table;
use prs_bounds::{Certificate, Finding, Report};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Desk;

/// Members and columns in words for people, which may change.
const WORDING: [&str; 8] = [
    "advisories",
    "caveat",
    "explanation",
    "hypothesis",
    "not_applicable",
    "reason",
    "statement",
    "warnings",
];

fn released_files() -> Desk {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/figures/released");
    let entries = fs::read_dir(directory).unwrap().map(Result::unwrap);
    entries.fold(Desk::new(), |desk, entry| {
        let content = fs::read(entry.path()).unwrap();
        desk.with(entry.file_name().to_str().unwrap(), content)
    })
}

fn text(desk: &Desk, name: &str) -> String {
    fs::read_to_string(desk.path(name)).unwrap()
}

/// `new` may have more members, and more items at the end of a list.
fn assert_extends(new: &Value, old: &Value, place: &str) {
    match old {
        Value::Object(members) => {
            for (name, member) in members {
                assert!(new.get(name).is_some(), "{place} lacks {name}");
                // A measure that had no typical range may gain one.
                let was_left_open =
                    name.starts_with("typical") && (member.is_null() || member == "");
                if !WORDING.contains(&name.as_str()) && !was_left_open {
                    assert_extends(&new[name], member, &format!("{place}.{name}"));
                }
            }
        }
        Value::Array(items) => {
            assert!(new.is_array(), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_extends(&new[index], item, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

/// The names of the columns in their order, and then an object for each row.
fn csv_as_json(text: &str) -> Value {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let columns = json!(Vec::from_iter(reader.headers().unwrap()));
    let rows = reader.deserialize::<std::collections::BTreeMap<String, String>>();
    json!([columns, Vec::from_iter(rows.map(Result::unwrap))])
}

/// A line of `calls.txt` has an exit status, the file with the output, and the arguments.
#[test]
fn calls_give_what_they_gave() {
    let desk = released_files();
    for call in text(&desk, "calls.txt").lines() {
        let [status, name, line] = Vec::from_iter(call.splitn(3, ' '))[..] else {
            panic!("{call}")
        };
        let (_, form) = name.rsplit_once('.').unwrap();
        let ran = desk.run(&format!("{line} --output {form}"));
        let ran = ran.ending(status.parse().unwrap());
        let parse = |text: &str| match form {
            "csv" => csv_as_json(text),
            _ => serde_json::from_str(text).unwrap(),
        };
        assert_extends(&parse(&ran.out), &parse(&text(&desk, name)), call);
    }
}

/// Reads `stored` in the library, and finds these members in what that writes.
fn opened<T: Serialize + DeserializeOwned>(stored: &Value, members: &[&str]) -> T {
    let result = serde_json::from_value(stored.clone()).unwrap();
    for member in members {
        assert!(!stored[member].is_null(), "{member}");
        assert_extends(&json!(result)[member], &stored[member], member);
    }
    result
}

#[test]
fn stored_results_open_whole_in_the_library() {
    let desk = released_files();
    let stored = |name: &str| -> Value { serde_json::from_str(&text(&desk, name)).unwrap() };

    for finding in stored("measure.json")["measures"].as_array().unwrap() {
        opened::<Finding>(finding, &["measure", "lower", "upper", "witness"]);
    }
    let assessment: Assessment = opened(&stored("nist.json"), &["summary", "nist", "state"]);
    assert_eq!(assessment.streams(), 4);
    opened::<Report>(&stored("check.json"), &["measures", "theorems"]).assert_holds();
    opened::<Certificate>(&stored("certify.json"), &["bounds", "tests"]);
    opened::<Table>(&stored("sweep.json"), &["rows", "skipped"]);
    for kind in ["parity", "wave"] {
        let refutation: Refutation = opened(&stored(&format!("{kind}.json")), &["findings"]);
        let witness: &AnyWitness = refutation.findings()[0].witness();
        assert_eq!(witness.kind(), kind);
    }
}
