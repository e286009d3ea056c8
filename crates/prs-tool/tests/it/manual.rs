//! The manual is true: its commands run and print what it shows, and its links lead somewhere.
//!
//! A block `sh` is a script that must succeed. A block `console` has commands after `$ `, each
//! with its output, in which a line `...` stands for any text and the width of blanks is free.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::{Desk, Ran, random, random_bytes, run};

/// Stands for `prs`. Work of about the default time takes the place of that time, so that a slow
/// machine prints the same.
const WRAPPER: &str = r#"#!/bin/sh
case "$*" in
    *--budget* | *--witness* | *--part* | *--checkpoint*) ;;
    check* | claim* | measure* | refute* | sweep*) set -- "$@" --budget work=10^13 ;;
esac
exec "$PRS" "$@"
"#;

/// Lines that build, install or time the project. A test cannot run them inside itself.
const BUILDING: [&str; 4] = ["cargo ", "pip ", "cd crates/", "pytest"];

/// Programs that a machine may lack, with a command that tells.
const TOOLS: [(&str, &str); 2] = [
    ("python3 ", "python3 -c 'from itertools import pairwise'"),
    ("parallel ", "parallel --version | grep GNU"),
];

struct Page {
    path: PathBuf,
    text: String,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<Page> {
    let docs = fs::read_dir(root().join("docs")).unwrap();
    docs.map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")])
        .map(Page::open)
        .collect()
}

impl Page {
    fn open(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap();
        Self { path, text }
    }

    /// The language and the content of each fenced block.
    fn blocks(&self) -> impl Iterator<Item = (&str, &str)> {
        let fenced = self.text.split("\n```").skip(1).step_by(2);
        fenced.map(|block| block.split_once('\n').unwrap())
    }

    fn prose(&self) -> String {
        self.text.split("\n```").step_by(2).collect()
    }

    /// As GitHub makes them from the headings.
    fn anchors(&self) -> Vec<String> {
        let anchor = |heading: &str| {
            let mut words = heading.trim_start_matches('#').trim().to_lowercase();
            words.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
            words.replace(' ', "-")
        };
        let prose = self.prose();
        let headings = prose.lines().filter(|line| line.starts_with('#'));
        headings.map(anchor).collect()
    }
}

/// With the files that the manual takes its reader to have.
fn reader_desk() -> Desk {
    let desk = Desk::new()
        .with("bits.txt", format!("{:b}", random(1, 2000)))
        .with("capture.bin", random_bytes(2, 12_500_000))
        .with("wrapper", WRAPPER);
    // Written by this process, it could be busy in a child that another test is just starting.
    desk.shell("mkdir bin && cp wrapper bin/prs && chmod +x bin/prs")
        .ending(0);
    desk
}

/// Here `prs` is the wrapper, which a scheduler can start too, and the shell is a task of Slurm.
fn shell(desk: &Desk, script: &str) -> Ran {
    desk.shell(&format!(
        "set -e; unset -f prs; PATH=\"$PWD/bin:$PATH\"
        SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_PER_TASK=1
        {script}"
    ))
}

fn run_script(desk: &Desk, script: &str) {
    let script = script.replace("cargo run --release --", "prs");
    let is_run = |line: &&str| !BUILDING.iter().any(|start| line.starts_with(start));
    let script = Vec::from_iter(script.lines().filter(is_run)).join("\n");
    let ran = shell(desk, &script);
    assert_eq!(ran.status, 0, "{script}\n{}{}", ran.out, ran.err);
}

fn run_session(desk: &Desk, session: &str) {
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let ran = shell(desk, command);
        assert!(
            ran.status < 2 && ran.err.is_empty(),
            "{command}\n{}",
            ran.err
        );
        assert!(is_excerpt(shown, &ran.out), "{command} prints\n{}", ran.out);
    }
}

fn is_excerpt(shown: &str, printed: &str) -> bool {
    fn words(line: &str) -> Vec<&str> {
        line.split_whitespace().collect()
    }
    fn fits(shown: &[Vec<&str>], printed: &[Vec<&str>]) -> bool {
        match shown.split_first() {
            None => printed.is_empty(),
            Some((line, rest)) if line == &["..."] => {
                (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..]))
            }
            Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
        }
    }
    let [shown, printed] = [shown, printed].map(|text| Vec::from_iter(text.lines().map(words)));
    fits(&shown, &printed)
}

#[test]
fn an_excerpt_may_differ_only_in_blanks_and_at_its_dots() {
    let printed = "a  1\nb  2\nc  3\n";
    for shown in ["a 1\nb 2\nc 3", "...\nb 2\n...", "a 1\n...\nc 3"] {
        assert!(is_excerpt(shown, printed), "{shown}");
    }
    for shown in [
        "",
        "a 1\nc 3",
        "...\nb 2",
        "...\nb 22\n...",
        "...\nc 3\n...\na 1",
    ] {
        assert!(!is_excerpt(shown, printed), "{shown}");
    }
}

#[test]
fn the_commands_run_and_print_what_is_shown() {
    for page in pages() {
        let desk = reader_desk();
        for (language, block) in page.blocks() {
            let mut needed = TOOLS.iter().filter(|(name, _)| block.contains(name));
            // Later blocks may need the files that this one writes.
            if !needed.all(|(_, check)| desk.has_tools(check)) {
                break;
            }
            match language {
                "sh" => run_script(&desk, block),
                "console" => run_session(&desk, block),
                "python" => fs::write(desk.path("check.py"), block).unwrap(),
                "pycon" | "rust" | "text" | "toml" => {}
                other => panic!("{}: nothing tests a block {other:?}", page.path.display()),
            }
        }
    }
}

#[test]
fn each_page_with_python_is_a_doctest() {
    let tests = fs::read_to_string(root().join("crates/prs-python/tests/test_docs.py")).unwrap();
    for page in pages() {
        let name = page.path.file_name().unwrap().to_str().unwrap();
        let has_python = page.blocks().any(|(language, _)| language == "pycon");
        assert!(!has_python || tests.contains(name), "{name}");
    }
}

/// The examples run as tests of `prs-bounds`.
#[test]
fn each_block_of_rust_is_an_example() {
    let files = fs::read_dir(root().join("crates/prs-bounds/examples")).unwrap();
    let examples =
        Vec::from_iter(files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()));
    for page in pages() {
        for (_, block) in page.blocks().filter(|&(language, _)| language == "rust") {
            let is_it =
                |example: &&String| example.split_once("\n\n").unwrap().1.trim_end() == block;
            let example = examples.iter().find(is_it).expect(block);
            assert!(example.lines().count() <= 40, "{block}");
        }
    }
}

#[test]
fn the_manual_is_short() {
    let words = |page: &Page| page.text.split_whitespace().count();
    let all: usize = pages().iter().map(words).sum();
    assert!(
        all < 28_000,
        "{all} words; detail belongs in the API reference"
    );
}

/// Whether `shown` is `printed`, where "…" stands for a value or for the rest of a list.
fn is_example(shown: &Value, printed: &Value) -> bool {
    let are_examples = |shown: &[Value], printed: &[Value]| {
        shown
            .iter()
            .zip(printed)
            .all(|(shown, printed)| is_example(shown, printed))
    };
    match (shown, printed) {
        _ if shown == "…" => true,
        (Value::Object(shown), Value::Object(printed)) => {
            let mut members = shown.values().zip(printed.values());
            shown.keys().eq(printed.keys())
                && members.all(|(shown, printed)| is_example(shown, printed))
        }
        (Value::Array(shown), Value::Array(printed)) => {
            let is_cut =
                shown.last().is_some_and(|last| last == "…") && shown.len() < printed.len();
            (is_cut || shown.len() == printed.len()) && are_examples(shown, printed)
        }
        // The last digits of a p-value depend on the platform's logarithm.
        (Value::Number(shown), Value::Number(printed)) => {
            let [shown, printed] = [shown, printed].map(|number| number.as_f64().unwrap());
            (shown - printed).abs() <= 1e-12 * shown.abs()
        }
        _ => shown == printed,
    }
}

#[test]
fn the_examples_of_the_json_schema_are_what_the_commands_print() {
    let page = Page::open(root().join("crates/prs-bounds/src/json.md"));
    let desk = Desk::new();
    let (_, setup) = page.blocks().next().unwrap();
    desk.shell(setup).ending(0);
    let examples = Vec::from_iter(page.text.split("\nFrom `").skip(1));
    assert_eq!(examples.len(), page.blocks().count() - 1);
    for example in examples {
        let (source, rest) = example.split_once("`:\n\n```json").unwrap();
        let (command, pointer) = source.split_once("`, at `").unwrap_or((source, ""));
        let shown = serde_json::from_str(rest.split("```").next().unwrap()).unwrap();
        let printed = desk.shell(&format!("{command} --output json")).json();
        let printed = printed.pointer(pointer).unwrap();
        assert!(is_example(&shown, printed), "{source} is {printed}");
        assert!(!is_example(&shown, &Value::Object(Default::default())));
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let prose = page.prose();
        let links = prose.split("](").skip(1);
        let links = links.map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => page.path.clone(),
                file => page.path.parent().unwrap().join(file),
            };
            let is_found = target.exists()
                && (anchor.is_empty() || Page::open(target).anchors().contains(&anchor.into()));
            assert!(is_found, "{}: {link}", page.path.display());
        }
    }
}

#[test]
fn every_option_in_the_prose_exists() {
    let completions = run("completions bash").ending(0).out;
    let known: Vec<&str> = completions.split([' ', '"']).collect();
    for page in pages() {
        let prose = page.prose();
        let quoted = prose.split('`').skip(1).step_by(2);
        let of_prs = |code: &&str| code.starts_with("prs ") || code.starts_with("--");
        let words = quoted
            .filter(of_prs)
            .flat_map(|code| code.split([' ', '\n', '=']));
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(known.contains(&option), "{}: {option}", page.path.display());
        }
    }
}

#[test]
fn the_budget_of_the_guide_s_rust_test_refutes_the_mersenne_twister() {
    use prs_bounds::Budget;
    use prs_bounds::prs_measures::Refuter;

    let is_guide = |page: &Page| page.path.ends_with("test-a-generator.md");
    for guide in pages().into_iter().filter(is_guide) {
        let (_, rest) = guide.text.split_once("Budget::work(").unwrap();
        let (units, _) = rest.split_once(')').unwrap();
        let budget = Budget::work(units.replace('_', "").parse().unwrap());
        let refuter = Refuter::new().budget(budget);
        assert!(
            refuter
                .refute_generator(&mut rand_mt::Mt::new(1))
                .is_refuted()
        );
        assert!(
            refuter
                .refute_generator(&mut rand_mt::Mt64::new(1))
                .is_refuted()
        );
    }
}
