//! A witness as a line of text and as JSON. A stored part holds both.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use super::WitnessRecord;

/// Text shows at most this much of a witness.
const SHOWN_BYTES: usize = 52;

/// Spreadsheets take no more than 32767 characters in a cell.
pub const CELL_BYTES: usize = 32_000;

/// A witness, as each form of output shows it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attained {
    /// For a table.
    pub brief: String,
    /// For CSV.
    pub cell: String,
    /// For JSON.
    pub record: WitnessRecord,
}

impl Attained {
    /// All three forms of `witness`.
    pub fn new<'a, W: Display>(witness: &'a W) -> Self
    where
        WitnessRecord: From<&'a W>,
    {
        let text = witness.to_string();
        Self {
            brief: within(text.clone(), SHOWN_BYTES),
            cell: within(text, CELL_BYTES),
            record: witness.into(),
        }
    }
}

/// A long list is cut after a whole item. JSON always has all of it.
pub fn within(text: String, bytes: usize) -> String {
    match text
        .get(..bytes - 20)
        .and_then(|head| head.rfind(';'))
        .filter(|_| text.len() > bytes)
    {
        Some(end) => format!(
            "{};... ({} more)",
            &text[..end],
            text[end..].bytes().filter(|&byte| byte == b';').count()
        ),
        None => text,
    }
}
