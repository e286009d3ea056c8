//! The manual is true: its commands run and print what it shows, and its links lead somewhere.
//!
//! A block `sh` is a script that must succeed. A block `console` has commands after `$ `, each
//! with its output, in which a line `...` stands for any text and the width of blanks is free.

use std::fs;
use std::path::{Path, PathBuf};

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
fn each_page_with_rust_or_python_is_a_doctest() {
    for page in pages() {
        let name = page.path.file_name().unwrap().to_str().unwrap();
        for (language, _) in page.blocks() {
            let tests = match language {
                "rust" => "crates/prs-bounds/src/manual.rs",
                "pycon" => "crates/prs-python/tests/test_docs.py",
                _ => continue,
            };
            let tests = fs::read_to_string(root().join(tests)).unwrap();
            assert!(tests.contains(name), "{name} has {language}");
        }
    }
}

/// The guide's copy is the one that runs, as a doctest.
#[test]
fn the_guides_show_their_examples() {
    for (name, page) in [
        ("own_construction", "study-a-construction"),
        ("test_a_generator", "test-a-generator"),
    ] {
        let example =
            fs::read_to_string(root().join(format!("crates/prs-bounds/examples/{name}.rs")))
                .unwrap();
        let (_, program) = example.split_once("\n\n").unwrap();
        let guide = Page::open(root().join(format!("docs/{page}.md")));
        assert!(
            guide
                .blocks()
                .any(|block| block == ("rust", program.trim_end())),
            "{name}"
        );
        assert!(example.lines().count() <= 40, "{name}");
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
