//! Where the terms of a call come from, and how they are read.

use std::fs::File;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use prs_bounds::prs_core::BitOrder;
use prs_bounds::prs_core::io::{ReadError, ReadOptions, Reader, Setting, Threshold};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{Omission, Sequence};
use prs_front::caller::{Caller, Dialect};
use prs_front::options::{FORMATS, apply, format_named, integer_range};
use prs_front::source::{Cut, Held, Input, Origin, Request, Streams, is_standard_input};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Deserialize;

use crate::terms::Terms;
use crate::{call, tap};

#[pyclass(frozen, from_py_object, module = "pseudorandomness._native")]
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) origin: Origin,
    reading: Reading,
    /// That of the sequence, or of each stream.
    length: Option<usize>,
    omission: Option<Omission>,
}

/// The keywords that say how a file is read.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Reading {
    format: Option<String>,
    bit_order: Option<String>,
    column: Option<Column>,
    skip_lines: Option<usize>,
    word_bits: Option<usize>,
    low_bits: Option<usize>,
    fraction_bits: Option<usize>,
    threshold: Option<Level>,
    range: Option<String>,
    dtype: Option<String>,
    skip: Option<u64>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Column {
    One(NonZeroUsize),
    Range(NonZeroUsize, NonZeroUsize),
    Named(String),
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Level {
    Value(f64),
    Named(String),
}

impl Reading {
    fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::new();
        if let Some(name) = self.format.as_ref().filter(|&name| name != "auto") {
            let format = format_named(name).with_context(|| {
                let names = FORMATS.map(|format| format.to_string());
                format!("format is {name:?}, and not auto, {}", names.join(", "))
            })?;
            options = options.format(format);
        }
        if self.bit_order.as_deref() == Some("lsb") {
            options = options.bit_order(BitOrder::LsbFirst);
        }
        options = match &self.column {
            None => options,
            Some(Column::One(column)) => options.column(*column),
            Some(Column::Range(first, last)) => options.columns(*first, *last),
            Some(Column::Named(name)) => options.column_named(name),
        };
        options = match &self.threshold {
            None => options,
            Some(Level::Value(level)) => options.threshold(Threshold::Value(*level)),
            Some(Level::Named(name)) if name == "median" => options.threshold(Threshold::Median),
            Some(Level::Named(name)) => {
                bail!("threshold is {name:?}, and not a number or \"median\"")
            }
        };
        if let Some(text) = &self.range {
            let range = integer_range(text).with_context(|| format!("range is {text}"))?;
            options = options.range(range);
        }
        if let Some(name) = &self.dtype {
            options = options.dtype(name.parse()?);
        }
        Ok(apply(
            options,
            &[
                (self.skip_lines, ReadOptions::skip_lines),
                (self.word_bits, ReadOptions::word_bits),
                (self.low_bits, ReadOptions::low_bits),
                (self.fraction_bits, ReadOptions::fraction_bits),
            ],
        ))
    }
}

impl Source {
    pub(crate) fn request(&self, cancel: &Cancel) -> Result<Request> {
        Ok(Request {
            start: self.reading.skip.map(|skip| (u128::from(skip) + 1).into()),
            length: self.length,
            negate: false,
            reading: self.reading.options()?,
            omission: self.omission,
            caller: Caller {
                dialect: Dialect::Python,
                cancel: cancel.clone(),
                open_pipe: |path| File::open(path),
            },
        })
    }

    /// The sources of one call, which are all read in one way and cut at one median.
    pub(crate) fn together(sources: Vec<Self>, cancel: &Cancel) -> Result<(Vec<Origin>, Request)> {
        // Terms that are held have been read, and have kept none of the keywords.
        let is_held = |source: &&Self| matches!(source.origin, Origin::Held(_));
        let model = sources.iter().min_by_key(is_held);
        let request = model
            .context("the family has no members")?
            .request(cancel)?;
        let origins = Vec::from_iter(sources.into_iter().map(|source| source.origin));
        let request = request.sharing_median(&origins)?;
        Ok((origins, request))
    }

    pub(crate) fn with_length(self, length: usize) -> Self {
        Self {
            length: Some(length),
            ..self
        }
    }

    /// Its one sequence.
    pub(crate) fn whole(self, cut: Cut, cancel: &Cancel) -> Result<(Sequence, Input)> {
        let request = self.request(cancel)?;
        Streams::whole(self.origin, &request, cut)
    }
}

#[pymethods]
impl Source {
    /// `omission` is as in "0..2/64".
    fn without(&self, omission: &str) -> PyResult<Self> {
        let omission = omission.parse::<Omission>();
        Ok(Self {
            omission: Some(omission.map_err(|error| PyValueError::new_err(error.to_string()))?),
            ..self.clone()
        })
    }

    #[staticmethod]
    fn file(py: Python<'_>, path: PathBuf, reading: &str, length: Option<usize>) -> PyResult<Self> {
        // Here that is the name of a file like any other.
        let path = if is_standard_input(&path) {
            "./-".into()
        } else {
            path
        };
        Ok(Self {
            origin: Origin::File(path),
            reading: call::here(py, || call::parse(reading))?,
            length,
            omission: None,
        })
    }

    #[staticmethod]
    fn content(
        py: Python<'_>,
        content: &[u8],
        reading: &str,
        length: Option<usize>,
    ) -> PyResult<Self> {
        call::here(py, || {
            Ok(Self {
                origin: Origin::Content(content.into()),
                reading: call::parse(reading)?,
                length,
                omission: None,
            })
        })
    }

    /// `read`(n) gives up to n more bytes of what a file would hold, and none at the end.
    #[staticmethod]
    fn tap(
        py: Python<'_>,
        name: String,
        read: Py<PyAny>,
        reading: &str,
        length: Option<usize>,
    ) -> PyResult<Self> {
        Ok(Self {
            origin: Origin::Tap(tap::of_function(name, read)),
            reading: call::here(py, || call::parse(reading))?,
            length,
            omission: None,
        })
    }

    #[staticmethod]
    fn held(terms: &Terms, name: String, warnings: Vec<String>, length: Option<usize>) -> Self {
        let terms = terms.0.clone();
        Self {
            origin: Origin::Held(Held {
                name,
                warnings,
                terms,
            }),
            reading: Reading::default(),
            length,
            omission: None,
        }
    }
}

/// The terms of a file, what reports call them, and the doubts about their reading.
#[pyfunction]
pub(crate) fn read(py: Python<'_>, source: Source) -> PyResult<(Terms, String, Vec<String>)> {
    call::run(py, Some(1), move |cancel| {
        let (sequence, input) = source.whole(Cut::Write, &cancel)?;
        let [layout, _] = input.reading_cells();
        let name = format!("{}, read as {layout}", input.name);
        let terms = Terms::of_words(sequence, input.allowance(), input.numbering);
        Ok((terms, name, input.warnings()))
    })
}

/// What numbers that are no terms seem to be, with the keyword that reads them so.
#[pyfunction]
pub(crate) fn proposal(py: Python<'_>, content: &[u8]) -> PyResult<Option<String>> {
    let spell = |setting: Setting<'_>| Dialect::Python.setting(setting, None);
    call::here(py, || {
        Ok(match Reader::new(content, ReadOptions::new()) {
            Ok(reader) => reader.layout().word_bits.map(|bits| {
                let keyword = spell(Setting::WordBits(bits));
                format!("the numbers look like words of {bits} bits; give {keyword}")
            }),
            Err(error @ ReadError::Doubt(_)) => Some(error.explain(&spell)),
            Err(_) => None,
        })
    })
}
