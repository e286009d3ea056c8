//! `prs nist` on several files, whose streams are written as each is read to its end.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use anyhow::{Result, ensure};
use prs_bounds::prs_nist::Battery;
use prs_bounds::prs_nist::schema::StreamRecord;
use prs_front::report::csv::Csv;
use prs_front::views::battery_data;
use serde::Serialize;
use tempfile::SpooledTempFile;

use super::collected::{COLUMNS, Collected};
use super::{COMMAND, Finish, Run, Tester};
use crate::args::{Common, Form};
use crate::interrupt;
use crate::progress::Bar;
use crate::report::{self, Outlet, files, notes};
use crate::sink::Sink;

/// The rows of one file wait until it is read to its end, and past this size they wait on disk.
const HELD_BYTES: usize = 8 << 20;

/// An item of `streams`.
#[derive(Serialize)]
struct StreamOfFile<'a> {
    #[serde(flatten)]
    stream: StreamRecord,
    source: &'a str,
}

pub(super) fn report(
    tester: &mut dyn Tester,
    is_strict: bool,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    let form = common.output;
    let collected = report::write_live(COMMAND, COLUMNS, common, sink, |outlet| {
        let collected = match outlet {
            Outlet::Csv(out) => {
                test_all(tester, form, &mut |rows| Ok(io::copy(rows, out).map(drop)?))?
            }
            Outlet::Json(json) if tester.has_streams() => json.array("streams", |json| {
                test_all(tester, form, &mut |rows| {
                    BufReader::new(rows)
                        .lines()
                        .try_for_each(|row| json.item(&row?))
                })
            })?,
            Outlet::Json(json) => {
                json.member("streams", ())?;
                test_all(tester, Form::Text, &mut |_| Ok(()))?
            }
            Outlet::Closed => test_all(tester, form, &mut |_| Ok(()))?,
        };
        if matches!(form, Form::Csv | Form::Sts) {
            collected
                .outlines()
                .for_each(|line| notes::tell("input", &line));
        }
        Ok(Box::new(collected))
    })?;
    if interrupt::has_happened() {
        return Ok(Finish::Interrupted);
    }
    ensure!(collected.missing.is_empty(), "{}", collected.missing);
    files::fail_if_any_failed(&collected.files)?;
    let collection = &collected.collection;
    Ok(Finish::failed_if(
        collection.is_failure() || is_strict && !collection.is_pass(),
    ))
}

/// `deliver` gets the rows of each file that was read whole.
fn test_all(
    tester: &mut dyn Tester,
    form: Form,
    deliver: &mut dyn FnMut(&mut SpooledTempFile) -> Result<()>,
) -> Result<Collected> {
    let names = tester.names();
    let bar = Bar::new("testing", Some(names.len() as u64));
    let mut collected = Collected::new(names.len(), tester.missing(), form == Form::Sts);
    let mut streams = 0;
    for (source, name) in names.into_iter().enumerate() {
        let mut held = tempfile::spooled_tempfile(HELD_BYTES);
        let run = test_file(tester, source, &name, streams, form, &mut held);
        // A file that a signal has cut short has no result.
        if interrupt::has_happened() {
            break;
        }
        let run = run?;
        if let Ok(Run { input, .. }) = &run {
            held.rewind()?;
            deliver(&mut held)?;
            streams += input.streams;
        }
        collected.add(name, run)?;
        bar.advance(1, "files");
    }
    Ok(collected)
}

/// Writes the file's rows to `held`, with its streams numbered from `first_stream`.
fn test_file(
    tester: &mut dyn Tester,
    source: usize,
    name: &str,
    first_stream: u64,
    form: Form,
    held: &mut SpooledTempFile,
) -> Result<Result<Run>> {
    let mut out = BufWriter::new(held);
    let mut write = |battery: &Battery, mut stream: StreamRecord| {
        stream.stream += first_stream;
        if form == Form::Csv {
            let mut csv = Csv::without_header(&mut out);
            battery_data::write_rows(battery, &stream, Some(name), &mut csv)?;
            return csv.finish();
        }
        serde_json::to_writer(
            &mut out,
            &StreamOfFile {
                stream,
                source: name,
            },
        )?;
        Ok(writeln!(out)?)
    };
    let run = match form {
        Form::Csv | Form::Json => tester.test(source, Some(&mut write))?,
        Form::Text | Form::Html | Form::Sts => tester.test(source, None)?,
    };
    out.flush()?;
    Ok(run)
}
