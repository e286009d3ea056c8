//! Tests of the `prs` command, run as its users run it.

mod across;
#[cfg(unix)]
mod advice;
mod bad_input;
mod certify;
mod check;
#[cfg(unix)]
mod checkpoints;
mod claim;
#[cfg(unix)]
mod destinations;
mod families;
mod flaws;
mod generate;
mod inputs;
mod literature;
#[cfg(unix)]
mod manual;
mod many;
mod measure;
mod nist;
mod outputs;
mod parts;
#[cfg(unix)]
mod processes;
mod refute;
mod released;
#[cfg(unix)]
mod remedies;
mod schema;
mod sweep;

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use prs_bounds::Sequence;
use prs_bounds::prs_core::BitOrder;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use serde_json::Value;
use tempfile::TempDir;

const LEGENDRE: &str = "--legendre x^31+1 --prime 100003";

/// An empty directory to run commands in.
struct Desk(TempDir);

struct Ran {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        #[cfg(unix)]
        heed_interrupts();
        Self(TempDir::new().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `line` is split at spaces.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_prs"));
        command
            .current_dir(self.0.path())
            .args(line.split_whitespace());
        command
    }

    fn run(&self, line: &str) -> Ran {
        Ran::of(self.command(line).output().unwrap())
    }

    /// Runs a script in which `prs` is the command.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell
            .current_dir(self.0.path())
            .env("PRS", env!("CARGO_BIN_EXE_prs"))
            .args(["-c", &format!("prs() {{ \"$PRS\" \"$@\"; }}; {script}")]);
        Ran::of(shell.output().unwrap())
    }

    /// Whether `check` succeeds. If not, it says that a test is skipped.
    #[cfg(unix)]
    fn has_tools(&self, check: &str) -> bool {
        let has = self.shell(check).status == 0;
        if !has {
            say_skipped(&format!("`{check}` fails"));
        }
        has
    }
}

/// Tests that run in the background inherit SIGINT as ignored, and would pass that on to the command.
/// A handler is not passed on.
#[cfg(unix)]
fn heed_interrupts() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let always = std::sync::Arc::new(true.into());
        signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always)
            .unwrap();
    });
}

fn run(line: &str) -> Ran {
    Desk::new().run(line)
}

impl Ran {
    fn of(output: std::process::Output) -> Self {
        let [out, err] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Self {
            status: output.status.code().unwrap(),
            bytes: output.stdout,
            out,
            err,
        }
    }

    #[track_caller]
    fn ending(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.err);
        self
    }

    /// Lines may be broken and padded anywhere.
    #[track_caller]
    fn says(self, phrase: &str) -> Self {
        let words = [&self.out, &self.err]
            .iter()
            .flat_map(|text| text.split_whitespace())
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            words.contains(phrase),
            "no {phrase:?} in\n{}{}",
            self.out,
            self.err
        );
        self
    }

    fn rows(&self) -> Vec<HashMap<String, String>> {
        csv::Reader::from_reader(self.out.as_bytes())
            .deserialize()
            .map(Result::unwrap)
            .collect()
    }

    /// The cells of these columns, joined by commas, for each row.
    fn cells(&self, columns: &str) -> Vec<String> {
        let line = |row: &HashMap<String, String>| {
            columns
                .split(',')
                .map(|column| row[column].as_str())
                .collect::<Vec<_>>()
                .join(",")
        };
        self.rows().iter().map(line).collect()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

fn random_bytes(seed: u64, len: usize) -> Vec<u8> {
    random(seed, 8 * len).to_bytes(BitOrder::MsbFirst)
}

/// A file, by its path from this crate.
fn read(path: &str) -> Vec<u8> {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path);
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Written past the test harness, which hides what passing tests print.
fn say_skipped(reason: &str) {
    let line = format!("skipped: {reason}\n");
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
