//! The file of a part or a checkpoint. It is one JSON object, and is read a line at a time:
//!
//! ```text
//! {"format":"prs-part","version":1,"command":…,"part":…,"options":…,"input":…,"entries":[
//! [KEY,KEY,ENTRY]
//! ,[KEY,KEY,ENTRY]
//! ],"state":STATE,
//! "checksum":"…"}
//! ```
//!
//! Each command has its own entries and state. The checksum is the fingerprint of the lines before
//! it. Later releases read this version, so what is stored can only gain members with defaults.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::Part;
use prs_bounds::prs_core::internal::{Fingerprint, Fingerprinter};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Entries, Key};
use crate::args::Options;

const VERSION: u32 = 1;

/// What the file of every version begins with, before the number of its version.
pub(crate) const BEGINNING: &str = r#"{"format":"prs-part","version":"#;
const BEFORE_ENTRIES: &str = r#","entries":["#;
const BEFORE_STATE: &str = r#"],"state":"#;

const DAMAGED: &str = "it is cut off or damaged";

/// What the work is.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Heading {
    pub(crate) command: String,
    pub(crate) part: Part,
    pub(super) options: Options,
    pub(super) input: Fingerprint,
}

pub(crate) struct Record<S> {
    pub(super) heading: Heading,
    pub(crate) entries: Entries,
    pub(crate) state: S,
}

impl Heading {
    /// How the work of `other` differs, whatever its part.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        if self.command != other.command {
            return Some(format!(
                "different commands: prs {} and prs {}",
                self.command, other.command
            ));
        }
        let mut names = self.options.keys().chain(other.options.keys());
        if let Some(name) = names.find(|&name| self.options.get(name) != other.options.get(name)) {
            let spelled = |heading: &Self| match heading.options.get(name).map(String::as_str) {
                Some("true") => format!("--{name}"),
                Some(value) => format!("--{name} {value}"),
                None => format!("no --{name}"),
            };
            return Some(format!(
                "different options: {} and {}",
                spelled(self),
                spelled(other)
            ));
        }
        (self.input != other.input).then(|| "different inputs".to_owned())
    }
}

impl<S> Record<S> {
    pub(crate) fn push(&mut self, key: Key, entry: &impl Serialize) -> Result<()> {
        self.entries.push(key, self.heading.part, entry)
    }
}

impl<S: Serialize> Record<S> {
    pub(super) fn write(&mut self, out: &mut impl Write) -> Result<()> {
        let mut checksum = Fingerprinter::default();
        let mut line = |pieces: &[&[u8]]| -> Result<()> {
            for piece in pieces {
                checksum.add_bytes(piece);
                out.write_all(piece)?;
            }
            checksum.add_bytes(b"\n");
            Ok(writeln!(out)?)
        };
        let heading = serde_json::to_string(&self.heading)?;
        let members = &heading[1..heading.len() - 1];
        line(&[format!("{BEGINNING}{VERSION},{members}{BEFORE_ENTRIES}").as_bytes()])?;
        for (index, place) in self.entries.places(..).into_iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            let opening = format!("{comma}[{},{},", place.key.0, place.key.1);
            line(&[opening.as_bytes(), &self.entries.text(place)?, b"]"])?;
        }
        line(&[
            BEFORE_STATE.as_bytes(),
            &serde_json::to_vec(&self.state)?,
            b",",
        ])?;
        Ok(writeln!(out, "{}", last_line(&checksum))?)
    }
}

fn last_line(checksum: &Fingerprinter) -> String {
    format!(r#""checksum":"{}"}}"#, checksum.fingerprint())
}

/// The heading and the text of the state of a file, whose entries are added to `entries`.
pub(super) fn read(path: &Path, entries: &mut Entries) -> Result<(Heading, String)> {
    let file: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut file = BufReader::new(file);
    // Any other file may have no end of a line for gigabytes.
    let mut beginning = Vec::new();
    (&mut file)
        .take(BEGINNING.len() as u64)
        .read_to_end(&mut beginning)?;
    ensure!(!beginning.is_empty(), "it is empty");
    ensure!(
        BEGINNING.as_bytes().starts_with(&beginning),
        "it was not written by --part or --checkpoint"
    );
    let mut lines = Lines {
        file: beginning.as_slice().chain(file),
        checksum: Fingerprinter::default(),
    };

    let heading = heading(&lines.next()?)?;
    let state = loop {
        let line = lines.next()?;
        if let Some(state) = line.strip_prefix(BEFORE_STATE) {
            break state.strip_suffix(',').context(DAMAGED)?.to_owned();
        }
        let (key, text) = entry(&line).context(DAMAGED)?;
        entries.push_text(key, heading.part, text.as_bytes())?;
    };
    let expected = last_line(&lines.checksum);
    ensure!(lines.next()? == expected, DAMAGED);
    ensure!(
        lines.file.fill_buf()?.trim_ascii().is_empty(),
        "it goes on after its end; give each part a file"
    );
    Ok((heading, state))
}

pub(super) fn parse_state<S: DeserializeOwned>(text: &str) -> Result<S> {
    serde_json::from_str(text).context("its state is damaged")
}

fn heading(line: &str) -> Result<Heading> {
    let rest = line.strip_prefix(BEGINNING).context(DAMAGED)?;
    let (version, rest) = rest.split_once(',').context(DAMAGED)?;
    let version: u32 = version.parse().ok().context(DAMAGED)?;
    if version != VERSION {
        bail!("its version is {version}, and this prs reads only {VERSION}");
    }
    let members = rest.strip_suffix(BEFORE_ENTRIES).context(DAMAGED)?;
    serde_json::from_str(&format!("{{{members}}}"))
        .ok()
        .context(DAMAGED)
}

fn entry(line: &str) -> Option<(Key, &str)> {
    let inside = line
        .trim_start_matches(',')
        .strip_prefix('[')?
        .strip_suffix(']')?;
    let (major, rest) = inside.split_once(',')?;
    let (minor, text) = rest.split_once(',')?;
    Some(((major.parse().ok()?, minor.parse().ok()?), text))
}

struct Lines<R> {
    file: R,
    checksum: Fingerprinter,
}

impl<R: BufRead> Lines<R> {
    /// Without its end, which may have become that of Windows on its way.
    fn next(&mut self) -> Result<String> {
        let mut line = Vec::new();
        self.file.read_until(b'\n', &mut line)?;
        line.truncate(line.trim_ascii_end().len());
        self.checksum.add_bytes(&line);
        self.checksum.add_bytes(b"\n");
        String::from_utf8(line).ok().context(DAMAGED)
    }
}
