//! The `prs` command: measures of pseudorandomness, the NIST tests, and the theorems between them.
//!
//! ```sh
//! prs check --legendre "x^31+1" --prime 100003
//! prs nist random.bin --length 10^6 --streams 100
//! prs --help
//! ```
//!
//! It only reads arguments and presents results. The library behind it is [`prs_bounds`].

mod args;
mod commands;
mod interrupt;
mod progress;
mod report;
mod sink;
mod source;
mod views;

use std::io;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::args::Cli;
use crate::commands::Finish;
use crate::report::text::tell;

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    match run(&Cli::parse()) {
        Ok(Finish::Failed) => ExitCode::from(FAILED),
        Ok(Finish::Passed) if interrupt::has_happened() => ExitCode::from(interrupt::STATUS),
        Ok(Finish::Passed) => ExitCode::SUCCESS,
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(sink::is_closed_pipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            tell("error", &format!("{error:#}"));
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn run(cli: &Cli) -> Result<Finish> {
    if let Some(threads) = cli.common.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()?;
    }
    interrupt::listen()?;
    commands::run(&cli.command, &cli.common)
}
