//! What the reports say of an input, in a form that can be stored with a part.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Input;

#[derive(Clone, Serialize, Deserialize)]
pub struct Account {
    pub name: String,
    /// One line for people.
    pub text: String,
    pub json: Value,
    pub warnings: Vec<String>,
    pub streams: u64,
    pub has_another_stream: bool,
    /// The cells "read as" and "bits used".
    pub reading_cells: [String; 2],
}

impl From<Input> for Account {
    fn from(input: Input) -> Self {
        Self {
            text: input.to_string(),
            json: input.json(),
            warnings: input.warnings(),
            streams: input.streams(),
            has_another_stream: input.has_another_stream(),
            reading_cells: input.reading_cells(),
            name: input.name,
        }
    }
}

impl Account {
    pub fn all_warnings<'a>(accounts: impl IntoIterator<Item = &'a Self>) -> Vec<String> {
        let each = accounts.into_iter().flat_map(|account| &account.warnings);
        each.cloned().collect()
    }
}
