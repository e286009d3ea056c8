//! What a job has found. Each form of it is made only when Python asks for that.

use std::sync::Arc;

use anyhow::{Result, bail};
use num_traits::{Signed, ToPrimitive};
use prs_bounds::prs_measures::decimal::Rounding;
use prs_bounds::{BigInt, BigRational};
use prs_front::caller::Dialect;
use prs_front::report::rows::Cell;
use prs_front::report::{Report, Wording, html, text};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use serde_json::Value;

use crate::call;

/// Converting this many rows takes a few milliseconds.
const ROWS_BETWEEN_SIGNALS: usize = 4096;

pub(crate) type Shared = Arc<dyn Report + Send + Sync>;

#[pyclass(frozen, module = "pseudorandomness._native")]
pub(crate) struct Outcome {
    /// The JSON of the few values that most callers want, and of those that the report lacks.
    #[pyo3(get)]
    brief: String,
    /// The doubts about how the input was read.
    #[pyo3(get)]
    warnings: Vec<String>,
    report: Arc<dyn Fn() -> Result<Shared> + Send + Sync>,
}

impl Outcome {
    pub(crate) fn new(brief: &Value, report: impl Report + Send + Sync + 'static) -> Self {
        let report: Shared = Arc::new(report);
        Self::deferred(brief, report.warnings(), move || Ok(Arc::clone(&report)))
    }

    /// For a report that takes time to make, or memory to keep.
    pub(crate) fn deferred(
        brief: &Value,
        warnings: Vec<String>,
        report: impl Fn() -> Result<Shared> + Send + Sync + 'static,
    ) -> Self {
        Self {
            brief: brief.to_string(),
            warnings,
            report: Arc::new(report),
        }
    }
}

#[pymethods]
impl Outcome {
    fn render(&self, py: Python<'_>, form: String) -> PyResult<String> {
        let report = Arc::clone(&self.report);
        call::run(py, None, move |_| {
            let report = report()?;
            let document = |details: bool| {
                report.document(Wording {
                    details,
                    dialect: Dialect::Python,
                    is_interrupted: false,
                })
            };
            let mut out = Vec::new();
            match form.as_str() {
                "headline" => {
                    out.extend(text::printable(&document(false).conclusion.headline).bytes())
                }
                "text" => text::write(&document(false), &mut out)?,
                "details" => text::write(&document(true), &mut out)?,
                "page" => html::write(&document(true), &mut out)?,
                "fragment" => html::write_fragment(&document(true), &mut out)?,
                "json" => report.write_json(&mut out)?,
                _ => bail!("{form:?} is no form of a report"),
            }
            Ok(String::from_utf8(out)?)
        })
    }

    /// A dict for each row.
    fn rows<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let report = Arc::clone(&self.report);
        let (columns, rows) = call::run(py, None, move |_| {
            let report = report()?;
            let mut rows: Vec<Vec<Cell>> = Vec::new();
            report.write_rows(&mut rows)?;
            Ok((report.columns(), rows))
        })?;
        let keys = Vec::from_iter(
            columns
                .split(',')
                .map(|column| PyString::intern(py, column)),
        );
        let list = PyList::empty(py);
        for (index, cells) in rows.into_iter().enumerate() {
            if index % ROWS_BETWEEN_SIGNALS == 0 {
                // Other threads get their turn too.
                py.detach(|| ());
                py.check_signals()?;
            }
            let row = PyDict::new(py);
            for (key, cell) in keys.iter().zip(cells) {
                row.set_item(key, object(py, cell)?)?;
            }
            list.append(row)?;
        }
        Ok(list)
    }
}

/// Only the types that a data frame can compute with.
fn object(py: Python<'_>, cell: Cell) -> PyResult<Py<PyAny>> {
    match cell {
        Cell::Empty => Ok(py.None()),
        Cell::Text(text) | Cell::UserText(text) => text.into_py_any(py),
        Cell::Flag(flag) => flag.into_py_any(py),
        Cell::Whole(number) => match number.to_i64() {
            Some(small) => small.into_py_any(py),
            None => number.into_py_any(py),
        },
        Cell::Real(number) => number.into_py_any(py),
        Cell::Exact(value, rounding) => {
            let has_float_places = value.numer().abs() < value.denom() << f64::MANTISSA_DIGITS;
            if value.is_integer() || !has_float_places {
                object(py, Cell::Whole(to_whole(&value, rounding)))
            } else {
                to_float(&value, rounding).into_py_any(py)
            }
        }
    }
}

fn to_whole(value: &BigRational, rounding: Rounding) -> BigInt {
    let whole = match rounding {
        Rounding::Down => value.floor(),
        Rounding::Nearest => value.round(),
        Rounding::Up => value.ceil(),
    };
    whole.to_integer()
}

fn to_float(value: &BigRational, rounding: Rounding) -> Option<f64> {
    let nearest = value.to_f64()?;
    let of_nearest = BigRational::from_float(nearest)?;
    Some(match rounding {
        Rounding::Down if of_nearest > *value => nearest.next_down(),
        Rounding::Up if of_nearest < *value => nearest.next_up(),
        Rounding::Down | Rounding::Nearest | Rounding::Up => nearest,
    })
}
