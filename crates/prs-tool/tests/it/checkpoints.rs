//! `--checkpoint`: runs that are killed, and files that must not be trusted.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::{Desk, random_bytes};

const MACHINES: [&str; 4] = ["--threads 1", "--cpu avx2", "--threads 3", "--cpu portable"];

fn start(desk: &Desk, line: &str) -> Child {
    let mut command = desk.command(line);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command.spawn().unwrap()
}

/// Waits until the checkpoint `c` is other than `before`, or the run has ended.
fn await_save(desk: &Desk, child: &mut Child, before: Option<&[u8]>) -> Vec<u8> {
    loop {
        let has_ended = child.try_wait().unwrap().is_some();
        match fs::read(desk.path("c")) {
            Ok(saved) if has_ended || Some(&saved[..]) != before => return saved,
            _ => assert!(!has_ended, "there is no checkpoint"),
        }
        thread::sleep(Duration::from_millis(5));
    }
}

fn signal(child: &mut Child, name: &str) {
    if child.try_wait().unwrap().is_none() {
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap();
    }
    // Waiting would close it, and the end of the input might then come before the signal.
    let _open = child.stdin.take();
    child.wait().unwrap();
}

/// Ends a run by each of the signals, at random moments, and lets the last one finish.
fn assert_survives(line: &str) {
    let desk = Desk::new()
        .with("a.bin", random_bytes(1, 1_500_000))
        .with("b.bin", random_bytes(2, 1_500_000));
    let whole = desk.run(line);
    let mut rng = ChaCha8Rng::seed_from_u64(line.len() as u64);
    let mut saved = None;
    for (round, name) in ["KILL", "KILL", "INT", "KILL", "TERM", "KILL"]
        .into_iter()
        .enumerate()
    {
        let mut child = start(
            &desk,
            &format!("{line} --checkpoint c {}", MACHINES[round % 4]),
        );
        if round < 2 {
            saved = Some(await_save(&desk, &mut child, saved.as_deref()));
        }
        thread::sleep(Duration::from_millis(rng.next_u64() % 300));
        signal(&mut child, name);
    }
    for _ in 0..2 {
        let resumed = desk
            .run(&format!("{line} --checkpoint c"))
            .ending(whole.status)
            .says("resuming from c");
        assert!(resumed.out == whole.out, "{line}");
    }
}

#[test]
fn a_search_survives_kills() {
    assert_survives("measure a.bin --length 11000 --measures W,C3,L --budget none --output json");
}

#[test]
fn an_assessment_survives_kills() {
    assert_survives("nist a.bin --length 30001 --streams all --template-length 4 --output csv");
    assert_survives("nist a.bin b.bin --length 2000 --streams all");
}

#[test]
fn a_sweep_survives_kills() {
    assert_survives("sweep --legendre x^2+1 --primes 1000..7000 --budget none --output csv");
}

#[test]
fn a_signal_saves_what_is_done() {
    for name in ["INT", "TERM"] {
        let desk = Desk::new().with("a.bin", random_bytes(1, 100_000));
        let mut child = start(
            &desk,
            "measure a.bin --measures C4 --checkpoint c --output json --out so-far",
        );
        let first = await_save(&desk, &mut child, None);
        await_save(&desk, &mut child, Some(&first));
        signal(&mut child, name);
        let merged = desk.run("merge c --output json").ending(0);
        assert_eq!(merged.bytes, fs::read(desk.path("so-far")).unwrap());
        assert_eq!(merged.json()["measures"][0]["exact"], false);
    }
}

#[test]
fn runs_with_a_budget_add_up() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 400));
    let line = "measure a.bin --measures C3 --output csv";
    for part in ["1/2", "2/2"] {
        let slice = format!(
            "{line} --part {part} --checkpoint c{0} --out p{0} --budget work=5e8",
            &part[..1]
        );
        let runs = (0..100)
            .take_while(|_| desk.run(&slice).ending(0).err.contains("unfinished"))
            .count();
        assert!((2..100).contains(&runs), "{runs}");
    }
    assert_eq!(desk.run("merge p2 c1 --output csv").out, desk.run(line).out);
    desk.run(&format!("{line} --part 2/2 --checkpoint c1"))
        .ending(2)
        .says("it is of part 1/2, not 2/2");
}

#[test]
fn a_wrong_checkpoint_is_refused_and_left_alone() {
    for line in [
        "measure a.bin --measures W,C2",
        "nist a.bin --length 4000 --streams all",
    ] {
        let mut bytes = random_bytes(1, 3000);
        let desk = Desk::new().with("a.bin", &bytes).with("c", "");
        let line = format!("{line} --checkpoint c");
        desk.run(&line).ending(0);
        let saved = fs::read(desk.path("c")).unwrap();
        let refuses = |content: &[u8], more: &str, cause: &str| {
            fs::write(desk.path("c"), content).unwrap();
            assert_eq!(
                desk.run(&format!("{line} {more}"))
                    .ending(2)
                    .says(cause)
                    .out,
                ""
            );
            assert_eq!(fs::read(desk.path("c")).unwrap(), content);
        };
        for len in [1, 40, saved.len() / 2, saved.len() - 2] {
            refuses(
                &saved[..len],
                "",
                "--checkpoint c: it is cut off or damaged",
            );
        }
        refuses(
            b"my notes",
            "",
            "it was not written by --part or --checkpoint",
        );
        refuses(
            &saved,
            "--negate",
            "different options: no --negate and --negate",
        );
        refuses(&saved, "--out ./c", "--out names the same file");
        bytes[2999] ^= 1;
        fs::write(desk.path("a.bin"), &bytes).unwrap();
        refuses(&saved, "", "it and this run have different inputs");
    }
}

#[test]
fn a_pipe_is_read_again_and_compared() {
    let bytes = random_bytes(1, 8_000_000);
    let mut changed = bytes.clone();
    changed[10_000] ^= 1;
    let desk = Desk::new()
        .with("a.bin", &bytes)
        .with("changed.bin", changed);
    let line = "nist - --length 10^5 --streams all --tests Runs --output csv --checkpoint c";
    let mut child = start(&desk, line);
    let empty = await_save(&desk, &mut child, None);
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(&bytes[..7_000_000])
        .unwrap();
    await_save(&desk, &mut child, Some(&empty));
    signal(&mut child, "TERM");

    let whole = desk.run("nist a.bin --length 10^5 --streams all --tests Runs --output csv");
    for _ in ["unfinished", "finished"] {
        desk.shell(&format!("prs {line} < changed.bin"))
            .ending(2)
            .says("is not the input of the checkpoint");
        assert_eq!(
            desk.shell(&format!("prs {line} < a.bin")).ending(0).out,
            whole.out
        );
    }
    desk.shell(&format!("cat a.bin a.bin | prs {line}"))
        .ending(2)
        .says("is not the input of the checkpoint");
}

#[test]
fn a_pipe_that_a_signal_cuts_to_one_stream_is_not_saved() {
    let bytes = random_bytes(1, 400_000);
    let desk = Desk::new().with("a.bin", &bytes);
    let line = "nist - --tests Runs --output csv --checkpoint c";
    let mut child = start(&desk, line);
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(&bytes[..300_000])
        .unwrap();
    signal(&mut child, "INT");
    let whole = desk.run("nist a.bin --tests Runs --output csv");
    assert_eq!(
        desk.shell(&format!("prs {line} < a.bin")).ending(0).out,
        whole.out
    );
}

#[test]
fn a_checkpoint_needs_a_place_and_a_failed_start_leaves_none() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 3000));
    desk.run("measure a.bin --checkpoint nowhere/c")
        .ending(2)
        .says("its directory does not exist");
    desk.run("measure a.bin --checkpoint /dev/null")
        .ending(2)
        .says("must be a regular file");
    desk.run("nist a.bin --length 10^6 --checkpoint c")
        .ending(2)
        .says("has only 24000 bits");
    desk.run("nist c --checkpoint c")
        .ending(2)
        .says("--checkpoint names an input");
    assert!(!desk.path("c").exists());
    // It is no input, although it lies in the directory.
    let first = desk.run("nist . --checkpoint c").ending(0);
    assert_eq!(desk.run("nist . --checkpoint c").ending(0).out, first.out);
}

#[test]
fn a_second_run_is_refused_until_the_first_is_gone() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 100_000));
    let line = "measure a.bin --measures C4";
    let mut child = start(&desk, &format!("{line} --checkpoint c"));
    await_save(&desk, &mut child, None);
    std::os::unix::fs::symlink("c", desk.path("link")).unwrap();
    let second = |name: &str| desk.run(&format!("{line} --budget work=10^9 --checkpoint {name}"));
    let refusals = ["c", "link"].map(second);
    signal(&mut child, "KILL");
    for refusal in refusals {
        refusal.ending(2).says("another run is using it");
    }
    second("c").ending(0).says("resuming from c");
}

#[test]
fn an_unfinished_part_leaves_a_finished_one_alone() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 100_000));
    let line = "measure a.bin --length 3000 --measures C3 --part 1/2 --out p";
    desk.run(line).ending(0);
    let finished = fs::read(desk.path("p")).unwrap();
    desk.run(&format!("{line} --budget work=10^6"))
        .says("keeps its finished one");
    for endless in [
        "measure a.bin --measures C4",
        "nist --thue-morse --length 10^6 --streams 10^9",
        "sweep --legendre x --primes 10^5..10^6 --measures C4",
    ] {
        let line = format!("{endless} --part 1/2 --out p --checkpoint c");
        let mut child = start(&desk, &line);
        await_save(&desk, &mut child, None);
        signal(&mut child, "INT");
        assert!(fs::read(desk.path("p")).unwrap() == finished, "{endless}");
        fs::remove_file(desk.path("c")).unwrap();
    }
}

/// Each of these would go on for hours.
#[test]
fn a_signal_ends_generation_and_the_search_for_primes() {
    for line in [
        "sweep --legendre x --primes 2^1000..2^1000+10^6 --start 3^600 --length 10^9 --measures W",
        "sweep --legendre x --primes 2^2000..2^2000+10^8 --length 10 --two-primitive",
        "nist --inverse x^3+x --prime 2^1279-1 --start 3^700 --length 10^9 --tests Runs",
    ] {
        let desk = Desk::new();
        let mut child = start(&desk, &format!("{line} --checkpoint c"));
        await_save(&desk, &mut child, None);
        signal(&mut child, "INT");
        assert_eq!(child.wait().unwrap().code(), Some(130), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_that_is_inherited_as_ignored_stays_ignored() {
    use std::os::unix::process::ExitStatusExt;

    let desk = Desk::new().with("a.bin", random_bytes(1, 100_000));
    let script = "trap '' INT; exec \"$0\" measure a.bin --measures C4 --checkpoint c >out 2>&1";
    let mut child = Command::new("sh")
        .current_dir(desk.path(""))
        .args(["-c", script, env!("CARGO_BIN_EXE_prs")])
        .spawn()
        .unwrap();
    let mut saved = await_save(&desk, &mut child, None);
    desk.shell(&format!("kill -INT {}", child.id())).ending(0);
    // A run that has heeded the signal saves once more at most.
    for _ in 0..3 {
        saved = await_save(&desk, &mut child, Some(&saved));
    }
    signal(&mut child, "KILL");
    assert_eq!(child.wait().unwrap().signal(), Some(9));
}

#[test]
fn a_long_stream_that_a_signal_abandons_is_tested_by_the_next_run() {
    let desk = Desk::new().with("a.bin", random_bytes(1, 6 << 21));
    let line = "nist a.bin --length 2^24 --streams 6 --tests FFT,Serial --threads 1 --output json";
    let mut child = start(&desk, &format!("{line} --checkpoint c --out so-far"));
    let empty = await_save(&desk, &mut child, None);
    await_save(&desk, &mut child, Some(&empty));
    signal(&mut child, "INT");
    let so_far: serde_json::Value =
        serde_json::from_slice(&fs::read(desk.path("so-far")).unwrap()).unwrap();
    let tested = so_far["streams"].as_array().unwrap().len();
    assert_eq!(so_far["partial"], tested < 6);
    assert_eq!(so_far["input"]["used"], tested << 24);
    assert_eq!(so_far["input"]["file"]["left_over"], (6 - tested) << 24);
    let resumed = desk.run(&format!("{line} --checkpoint c"));
    assert_eq!(resumed.out, desk.run(line).out);
}
