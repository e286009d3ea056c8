//! The `prs` command: measures of pseudorandomness, the NIST tests, and the theorems between them.
//!
//! ```sh
//! prs check --legendre "x^31+1" --prime 100003
//! prs nist random.bin --length 10^6 --streams 100
//! prs --help
//! ```
//!
//! It only reads arguments and presents results. The library behind it is [`prs_bounds`].

#![forbid(unsafe_code)]

mod args;
mod commands;
mod identity;
mod interrupt;
mod progress;
mod report;
mod sink;
mod source;
mod stored;

use std::io;
use std::process::ExitCode;

use anyhow::{Context, Result};
use prs_front::source::is_cancellation;

use crate::args::Cli;
use crate::commands::Finish;
use crate::report::notes::tell;

const PASSED: u8 = 0;
const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let status = match run(&Cli::read()) {
        Ok(Finish::Failed) => FAILED,
        Ok(Finish::Interrupted) => interrupt::STATUS,
        Ok(Finish::Passed) if interrupt::has_happened() => interrupt::STATUS,
        Ok(Finish::Passed) => PASSED,
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(sink::is_closed_pipe) =>
        {
            PASSED
        }
        Err(error) if is_cancellation(&error) => interrupt::STATUS,
        Err(error) => {
            tell("error", &format!("{error:#}"));
            // A signal may be what has cut the input short.
            if interrupt::has_happened() {
                interrupt::STATUS
            } else {
                BAD_INPUT
            }
        }
    };
    interrupt::end_if_terminated();
    ExitCode::from(status)
}

/// The libraries ask for their largest buffers beforehand, but any other allocation can fail too.
/// Rust then names the cause and aborts. That is an error like any other, and no crash.
#[cfg(unix)]
fn turn_abort_into_error() -> io::Result<()> {
    let always = std::sync::Arc::new(true.into());
    let abort = signal_hook::consts::SIGABRT;
    signal_hook::flag::register_conditional_shutdown(abort, BAD_INPUT.into(), always).map(drop)
}

fn run(cli: &Cli) -> Result<Finish> {
    #[cfg(unix)]
    turn_abort_into_error()?;
    // 0 leaves the number to rayon. Left to start by itself, it would panic if it could not.
    let threads = cli.common.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global().context("cannot start the threads")?;
    interrupt::listen()?;
    commands::run(&cli.command, &cli.common)
}
