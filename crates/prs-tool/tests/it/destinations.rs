//! `--out` does what the shell's `>` would, and loses nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::{Desk, random_bytes};

const MEASURE: &str = "measure bits --measures W --output csv";

fn desk() -> Desk {
    Desk::new()
        .with("bits", random_bytes(12, 200))
        .with("log", "old\n")
}

fn text(desk: &Desk, name: &str) -> String {
    fs::read_to_string(desk.path(name)).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn a_log_that_is_open_for_appending_keeps_its_lines() {
    for target in [
        "/dev/stdout >> log",
        "/dev/fd/1 >> log",
        "/proc/self/fd/1 >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "/proc/thread-self/fd/7 7>> log",
        "link 3>> log",
        "log >> log",
    ] {
        let desk = desk();
        symlink("/dev/fd/3", desk.path("link")).unwrap();
        desk.shell(&format!("prs {MEASURE} --out {target}"))
            .ending(0);
        let log = text(&desk, "log");
        assert!(log.starts_with("old\n"), "{target}: {log}");
        assert!(log.contains(&desk.run(MEASURE).out), "{target}: {log}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_that_is_closed_or_for_reading_is_refused() {
    let desk = desk();
    for target in ["/dev/fd/3 3< log", "/dev/fd/99"] {
        desk.shell(&format!("prs {MEASURE} --out {target}"))
            .ending(2)
            .says("not open for writing");
    }
    assert_eq!(text(&desk, "log"), "old\n");
}

#[test]
fn the_input_is_never_the_output_under_any_name() {
    let desk = desk();
    fs::hard_link(desk.path("bits"), desk.path("twin")).unwrap();
    symlink("bits", desk.path("link")).unwrap();
    for line in [
        "nist - --out bits < bits",
        "nist /dev/stdin --out bits < bits",
        "measure - --out link < twin",
        "check bits --out twin",
        "generate link --out ./bits",
    ] {
        desk.shell(&format!("prs {line}")).ending(2).says("input");
        assert_eq!(fs::read(desk.path("bits")).unwrap(), random_bytes(12, 200));
    }
}

#[test]
fn a_read_only_file_is_left_alone() {
    let desk = desk();
    fs::set_permissions(desk.path("log"), Permissions::from_mode(0o444)).unwrap();
    desk.run(&format!("{MEASURE} --out log"))
        .ending(2)
        .says("it is read-only");
    assert_eq!(text(&desk, "log"), "old\n");
}

#[test]
fn links_and_permissions_stay() {
    let desk = desk().with("long", "x".repeat(10_000));
    let expected = desk.run(MEASURE).out;
    symlink("missing", desk.path("dangling")).unwrap();
    desk.run(&format!("{MEASURE} --out dangling")).ending(0);
    assert!(desk.path("dangling").is_symlink());
    assert_eq!(text(&desk, "missing"), expected);

    for name in ["log", "long"] {
        let twin = format!("{name}-twin");
        fs::hard_link(desk.path(name), desk.path(&twin)).unwrap();
        desk.run(&format!("{MEASURE} --out {name}")).ending(0);
        assert_eq!(text(&desk, &twin), expected);
    }

    fs::set_permissions(desk.path("missing"), Permissions::from_mode(0o640)).unwrap();
    desk.run(&format!("{MEASURE} --out missing")).ending(0);
    let mode = desk
        .path("missing")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o640);

    symlink("loop", desk.path("loop")).unwrap();
    desk.run(&format!("{MEASURE} --out loop"))
        .ending(2)
        .says("a loop of symbolic links");
}

#[test]
fn an_unusable_temporary_directory_is_named() {
    let desk = Desk::new().with("bits", random_bytes(13, 300_000));
    let large = "prs nist bits --length 1000 --streams all --output csv";
    desk.shell(&format!("export TMPDIR=nowhere; {large}"))
        .ending(2)
        .says("temporary directory nowhere")
        .says("TMPDIR");
    desk.shell(&format!("export TMPDIR=nowhere; {large} --out report"))
        .ending(0);
    desk.shell("export TMPDIR=nowhere; prs nist bits --length 1000")
        .ending(0);
}
