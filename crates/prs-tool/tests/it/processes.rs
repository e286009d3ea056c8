//! Pipes and signals.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use crate::{Desk, Ran, random_bytes};

fn spawn(desk: &Desk, line: &str) -> Child {
    desk.command(line)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn finish(child: Child) -> Ran {
    Ran::of(child.wait_with_output().unwrap())
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    let status = Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(status.success());
}

#[test]
fn endless_input_ends_with_the_streams() {
    let desk = Desk::new();
    let mut child = spawn(&desk, "nist - --streams 2 --tests Runs");
    let mut input = child.stdin.take().unwrap();
    let bytes = random_bytes(8, 1 << 20);
    thread::spawn(move || while input.write_all(&bytes).is_ok() {});
    finish(child)
        .ending(0)
        .says("standard input")
        .says("2000000 used in 2 streams of 1000000, at least");
}

#[test]
fn input_that_stays_open_is_not_waited_for() {
    let desk = Desk::new();
    let mut child = spawn(&desk, "nist - --length 1000 --tests Runs");
    let mut input = child.stdin.take().unwrap();
    input.write_all(&random_bytes(9, 70_000)).unwrap();
    finish(child).ending(0).says("1000 used, at least");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new().with("bits", random_bytes(10, 200_000));
    for line in [
        "generate --thue-morse --length 8e9",
        "generate bits",
        "nist bits --length 1e4 --streams all --output json",
    ] {
        let mut child = spawn(&desk, line);
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let ran = finish(child).ending(0);
        assert!(
            ran.err.lines().all(|line| line.starts_with("input: ")),
            "{}",
            ran.err
        );
    }
}

/// A signal that comes before the search has begun ends the command, so later ones are tried.
#[test]
fn an_interrupted_search_prints_its_interval() {
    let desk = Desk::new().with("bits", random_bytes(11, 10_000));
    let interrupted_after = |delay: u64| {
        let child = spawn(
            &desk,
            "measure bits --measures C5 --budget 60s --output csv",
        );
        thread::sleep(Duration::from_millis(delay));
        send("INT", &child);
        Some(child.wait_with_output().unwrap()).filter(|output| !output.stdout.is_empty())
    };
    let ran = Ran::of(
        [300, 2000, 10_000]
            .into_iter()
            .find_map(interrupted_after)
            .unwrap(),
    );
    let row = &ran.ending(130).says("C5 was interrupted").rows()[0];
    assert!(row["exact"] == "false" && row["witness"].contains("lags=0;") && row["lower"] != "0");
}

/// A pipe holds far less than is written, so the command has read whole streams before the signal.
fn signalled(signal: &str, options: &str) -> Output {
    let desk = Desk::new();
    let line = format!("nist - --length 10^5 --streams 1000 --tests Runs {options}");
    let mut child = spawn(&desk, &line);
    let mut input = child.stdin.take().unwrap();
    input.write_all(&random_bytes(14, 4_000_000)).unwrap();
    send(signal, &child);
    child.wait_with_output().unwrap()
}

#[test]
fn an_interrupted_assessment_reports_the_streams_that_were_done() {
    let ran = Ran::of(signalled("INT", "")).ending(130);
    ran.says("PARTIAL: interrupted after")
        .says("of 1000 streams");

    let terminated = signalled("TERM", "--output json");
    assert_eq!(terminated.status.signal(), Some(15));
    let json: serde_json::Value = serde_json::from_slice(&terminated.stdout).unwrap();
    assert_eq!(json["partial"], true);
    assert!((1..=320).contains(&json["streams"].as_array().unwrap().len()));
}

#[test]
fn a_pipe_that_ends_a_stream_short_reports_the_others() {
    let desk = Desk::new().with("bits", random_bytes(15, 124_999));
    let options = "--length 10^5 --tests Runs --output";
    let short = |form: &str| {
        desk.shell(&format!(
            "cat bits | prs nist - --streams 10 {options} {form}"
        ))
        .ending(2)
    };
    for form in ["text", "csv", "sts", "html"] {
        short(form).says("PARTIAL: the input ended after 9 of 10 streams.");
    }
    assert_eq!(short("json").json()["partial"], true);
    let whole = |form: &str| desk.run(&format!("nist bits --streams 9 {options} {form}"));
    assert_eq!(short("csv").out, whole("csv").out);
    assert_eq!(whole("json").json()["partial"], false);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_cannot_be_had_is_an_error() {
    let limited = |line: &str| {
        let script = format!("ulimit -v 1000000; prs {line} --thue-morse --threads 1");
        Desk::new().shell(&script).ending(2)
    };
    limited("nist --length 2^27 --tests FFT").says("out of memory: a test needs");
    limited("nist --length 2^33 --tests Runs").says("out of memory: 8589934592 terms");
    limited("measure --length 2^30 --measures C2").says("memory allocation of");
}

#[test]
fn an_endless_pipe_is_refuted_and_a_stalled_one_is_given_up() {
    let desk = Desk::new();
    let mut child = spawn(&desk, "refute -");
    let mut input = child.stdin.take().unwrap();
    let bytes = random_bytes(8, 5003);
    thread::spawn(move || while input.write_all(&bytes).is_ok() {});
    finish(child).ending(1).says("The first proof came within");

    let mut child = spawn(&desk, "refute - --budget 1s");
    let mut input = child.stdin.take().unwrap();
    input.write_all(&random_bytes(9, 1000)).unwrap();
    finish(child)
        .ending(0)
        .says("The input gave only 8000 bits");
}

#[test]
fn a_slow_log_is_given_up_after_a_whole_line() {
    let log = "Random: 0x0D25CF73\n".repeat(200) + "Random: 0x0D2";
    let desk = Desk::new().with("log", log);
    let ran = desk.shell("(cat log; sleep 2) | prs refute - --budget 500ms");
    ran.ending(1).says("6400 bits");
    desk.shell("cat log | prs generate -")
        .ending(2)
        .says("line 201");
}
