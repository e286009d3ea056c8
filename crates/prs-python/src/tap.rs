//! A Python function that gives bytes, as a reader.

use std::io::{self, Read};
use std::sync::Arc;

use prs_front::source::Tap;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

struct Reader(Arc<Py<PyAny>>);

/// `read`(n) gives up to n bytes, and none at the end. The thread that does the work calls it.
pub(crate) fn of_function(name: String, read: Py<PyAny>) -> Tap {
    let read = Arc::new(read);
    Tap {
        name,
        open: Arc::new(move || Box::new(Reader(Arc::clone(&read)))),
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let fill = |py: Python<'_>| -> io::Result<usize> {
            // Not through `From`, which would have an `InterruptedError` tried again for ever.
            let given = self
                .0
                .bind(py)
                .call1((buffer.len(),))
                .map_err(io::Error::other)?;
            let bytes = given.cast::<PyBytes>().ok().map(PyBytesMethods::as_bytes);
            let bytes = bytes.filter(|bytes| bytes.len() <= buffer.len());
            let mut bytes = bytes
                .ok_or_else(|| io::Error::other("its read() does not give the bytes asked for"))?;
            bytes.read(buffer)
        };
        Python::try_attach(fill).unwrap_or_else(|| Err(io::Error::other("Python is shutting down")))
    }
}
