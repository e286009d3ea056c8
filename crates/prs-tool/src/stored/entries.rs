//! Results that never change once they are there. There may be too many to keep in memory.

use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::{Bound, RangeBounds};

use anyhow::{Context, Result};
use prs_bounds::Part;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::SpooledTempFile;

/// More than this waits in a nameless temporary file.
const MEMORY_BYTES: usize = 8 << 20;

/// Orders the entries of all parts as one whole run has them.
pub(crate) type Key = (u64, u64);

pub(crate) struct Entries {
    /// The JSON of each, one after another.
    texts: SpooledTempFile,
    end: u64,
    /// In the order of their keys and parts, once they are [sorted](Self::sort).
    places: Vec<Place>,
}

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) key: Key,
    pub(crate) part: Part,
    start: u64,
    len: usize,
}

impl Entries {
    pub(super) fn new() -> Self {
        Self {
            texts: tempfile::spooled_tempfile(MEMORY_BYTES),
            end: 0,
            places: Vec::new(),
        }
    }

    /// A run adds its entries in the order of their keys.
    pub(super) fn push(&mut self, key: Key, part: Part, value: &impl Serialize) -> Result<()> {
        self.push_text(key, part, &serde_json::to_vec(value)?)
    }

    pub(super) fn push_text(&mut self, key: Key, part: Part, text: &[u8]) -> Result<()> {
        self.texts.seek(SeekFrom::Start(self.end))?;
        self.texts.write_all(text).with_context(|| {
            let directory = std::env::temp_dir();
            format!(
                "cannot hold the results in {}; set TMPDIR to a directory that has room",
                directory.display()
            )
        })?;
        self.places.push(Place {
            key,
            part,
            start: self.end,
            len: text.len(),
        });
        self.end += text.len() as u64;
        Ok(())
    }

    pub(super) fn sort(&mut self) {
        self.places.sort_by_key(|place| (place.key, place.part));
    }

    /// Those with a key in `keys`, in order.
    pub(crate) fn places(&self, keys: impl RangeBounds<Key>) -> Vec<Place> {
        let from_start = (keys.start_bound().cloned(), Bound::Unbounded);
        let first = self
            .places
            .partition_point(|place| !from_start.contains(&place.key));
        let inside = self.places[first..]
            .iter()
            .take_while(|place| keys.contains(&place.key));
        inside.copied().collect()
    }

    pub(super) fn text(&mut self, place: Place) -> Result<Vec<u8>> {
        let mut text = vec![0; place.len];
        self.texts.seek(SeekFrom::Start(place.start))?;
        self.texts.read_exact(&mut text)?;
        Ok(text)
    }

    pub(crate) fn read<T: DeserializeOwned>(&mut self, place: Place) -> Result<T> {
        let value = serde_json::from_slice(&self.text(place)?);
        value.with_context(|| format!("an entry of part {} is damaged", place.part))
    }
}
