//! The terms behind a `Sequence`, and their conversions.

use std::io;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_core::internal::is_available;
use prs_bounds::prs_core::io::MAX_TERMS;
use prs_bounds::prs_core::{BitOrder, Numbering};
use prs_bounds::prs_measures::{Allowance, Cancel};
use prs_bounds::{BigInt, Sequence};
use prs_front::source::Terms as Inner;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::call;

#[pyclass(frozen, module = "pseudorandomness._native")]
pub(crate) struct Terms(pub(crate) Inner);

impl From<Sequence> for Terms {
    fn from(sequence: Sequence) -> Self {
        Self::packed(sequence, Allowance::NONE)
    }
}

fn order(is_lsb_first: bool) -> BitOrder {
    if is_lsb_first {
        BitOrder::LsbFirst
    } else {
        BitOrder::MsbFirst
    }
}

/// An allocation that fails would end the interpreter.
fn ensure_room(bytes: usize) -> Result<()> {
    let refusal = || {
        io::Error::new(
            io::ErrorKind::OutOfMemory,
            format!("{bytes} bytes of memory cannot be had"),
        )
    };
    Ok(is_available(bytes).then_some(()).ok_or_else(refusal)?)
}

fn unpack(bytes: &[u8], order: BitOrder) -> Result<Sequence> {
    ensure!(
        bytes.len() as u64 <= MAX_TERMS / 8,
        "a sequence in memory is limited to {MAX_TERMS} terms; nist() takes a file of any size"
    );
    ensure_room(bytes.len())?;
    Ok(Sequence::from_bytes(bytes, order))
}

/// Every term, generated if need be.
pub(crate) fn all_of(terms: &Inner, cancel: &Cancel) -> Result<Arc<Sequence>> {
    if let Inner::Packed { sequence, .. } = terms {
        return Ok(Arc::clone(sequence));
    }
    ensure!(
        terms.count() <= MAX_TERMS,
        "the sequence is past the limit of {MAX_TERMS} terms; take a slice of it"
    );
    Ok(terms.take(0, terms.count().try_into()?, cancel)?.into())
}

impl Terms {
    pub(crate) fn packed(sequence: Sequence, allowance: Allowance) -> Self {
        Self::of_words(sequence, allowance, Numbering::AS_READ)
    }

    /// Terms whose bits a report may name by their weights.
    pub(crate) fn of_words(sequence: Sequence, allowance: Allowance, numbering: Numbering) -> Self {
        Self(Inner::Packed {
            sequence: sequence.into(),
            numbering,
            allowance,
        })
    }

    /// Terms that are made from its own, and so need the same allowance.
    fn derive(
        &self,
        py: Python<'_>,
        derivation: impl FnOnce(&Sequence) -> Sequence + Send + 'static,
    ) -> PyResult<Self> {
        let derived = self.convert(py, |sequence| Ok(derivation(sequence)))?;
        Ok(Self::packed(derived, self.0.allowance()))
    }

    fn convert<T: Send + 'static>(
        &self,
        py: Python<'_>,
        conversion: impl FnOnce(&Sequence) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        match self.0.clone() {
            Inner::Packed { sequence, .. } => call::here(py, || conversion(&sequence)),
            window @ Inner::Window { .. } => call::run(py, None, move |cancel| {
                conversion(&*all_of(&window, &cancel)?)
            }),
        }
    }
}

#[pymethods]
impl Terms {
    /// A user's bytes, in which a report may name the bits of a word.
    #[staticmethod]
    fn of_bytes(py: Python<'_>, bytes: &[u8], is_lsb_first: bool) -> PyResult<Self> {
        let order = order(is_lsb_first);
        let numbering = match order {
            BitOrder::MsbFirst => Numbering::high_first(u8::BITS as usize),
            BitOrder::LsbFirst => Numbering::LOW_FIRST,
        };
        call::here(py, || {
            Ok(Self::of_words(
                unpack(bytes, order)?,
                Allowance::NONE,
                numbering,
            ))
        })
    }

    /// Terms that were packed only to be handed over, the highest bit first.
    #[staticmethod]
    #[pyo3(signature = (bytes, length, log10_allowance = 0.0))]
    fn of_packed(
        py: Python<'_>,
        bytes: &[u8],
        length: usize,
        log10_allowance: f64,
    ) -> PyResult<Self> {
        call::here(py, || {
            let allowance = Allowance::from_log10(log10_allowance)
                .context("the allowance for a median must be finite and at least 1")?;
            ensure!(
                bytes.len() == length.div_ceil(8),
                "{} bytes do not make {length} terms",
                bytes.len()
            );
            let mut sequence = unpack(bytes, BitOrder::MsbFirst)?;
            sequence.truncate(length);
            Ok(Self::packed(sequence, allowance))
        })
    }

    #[staticmethod]
    fn of_text(py: Python<'_>, text: PyBackedStr) -> PyResult<Self> {
        call::here(py, move || Ok(text.parse::<Sequence>()?.into()))
    }

    #[getter]
    fn length(&self) -> BigInt {
        match &self.0 {
            Inner::Packed { sequence, .. } => sequence.len().into(),
            Inner::Window { len, .. } => len.clone(),
        }
    }

    /// That of the median which they were cut at, and else 0.
    #[getter]
    fn log10_allowance(&self) -> f64 {
        self.0.allowance().log10()
    }

    /// The index of the first term of a window.
    #[getter]
    fn start(&self) -> Option<BigInt> {
        match &self.0 {
            Inner::Packed { .. } => None,
            Inner::Window { start, .. } => Some(start.clone()),
        }
    }

    /// The formula of a window, for people.
    #[getter]
    fn formula(&self) -> Option<String> {
        match &self.0 {
            Inner::Packed { .. } => None,
            Inner::Window { construction, .. } => Some(construction.to_string()),
        }
    }

    /// The `length` terms after the first `offset`, all of which are there.
    fn part(&self, py: Python<'_>, offset: BigInt, length: BigInt) -> PyResult<Self> {
        call::here(py, || match &self.0 {
            Inner::Packed { .. } => {
                let terms = self
                    .0
                    .take(offset.try_into()?, length.try_into()?, &Cancel::new())?;
                Ok(Self::packed(terms, self.0.allowance()))
            }
            Inner::Window {
                construction,
                start,
                ..
            } => Ok(Self(Inner::Window {
                construction: Arc::clone(construction),
                start: start + offset,
                len: length,
            })),
        })
    }

    /// Every `step`-th term from the first on, or from the last back.
    fn every(&self, py: Python<'_>, step: usize, is_reversed: bool) -> PyResult<Self> {
        self.derive(py, move |sequence| {
            let reversed = is_reversed.then(|| sequence.reversed());
            let in_order = reversed.as_ref().unwrap_or(sequence);
            let positions = (0..in_order.len()).step_by(step);
            positions.map(|position| in_order[position]).collect()
        })
    }

    fn negated(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, |sequence| sequence.negated())
    }

    fn to_bytes(&self, py: Python<'_>, is_lsb_first: bool) -> PyResult<Vec<u8>> {
        self.convert(py, move |sequence| {
            ensure_room(sequence.len() / 8)?;
            Ok(sequence.to_bytes(order(is_lsb_first)))
        })
    }

    /// A byte for each term: `plus` or `minus`.
    fn spelled(&self, py: Python<'_>, minus: u8, plus: u8) -> PyResult<Vec<u8>> {
        self.convert(py, move |sequence| {
            // Python makes a copy of them.
            ensure_room(sequence.len().saturating_mul(2))?;
            let signs = sequence.iter();
            Ok(signs
                .map(|sign| if sign.is_plus() { plus } else { minus })
                .collect())
        })
    }
}
