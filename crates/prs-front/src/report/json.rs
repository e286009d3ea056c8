//! Reports as one JSON object, written member by member so that a long one needs no memory.

use std::fmt::Display;
use std::io::Write;

use anyhow::{Result, bail};
use serde::Serialize;
use serde_json::Value;

/// Members may be added within a version. None is removed or changes its meaning.
pub const SCHEMA_VERSION: u32 = 1;

pub struct Json<'a> {
    out: &'a mut dyn Write,
    has_items: bool,
}

impl<'a> Json<'a> {
    pub fn new(out: &'a mut dyn Write, command: &str) -> Result<Self> {
        write!(out, "{{\n  \"schema_version\": {SCHEMA_VERSION}")?;
        let mut json = Self {
            out,
            has_items: false,
        };
        json.member("command", command)?;
        Ok(json)
    }

    pub fn member(&mut self, key: &str, value: impl Serialize) -> Result<()> {
        // No string holds a raw line break, so this only indents.
        let value = serde_json::to_string_pretty(&value)?.replace('\n', "\n  ");
        Ok(write!(self.out, ",\n  \"{key}\": {value}")?)
    }

    /// An array with one item a line, which `fill` gives to [`item`](Self::item).
    pub fn array<T>(&mut self, key: &str, fill: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        write!(self.out, ",\n  \"{key}\": [")?;
        self.has_items = false;
        let result = fill(self)?;
        write!(self.out, "\n  ]")?;
        Ok(result)
    }

    /// `value` prints as JSON on one line.
    pub fn item(&mut self, value: &impl Display) -> Result<()> {
        let separator = if std::mem::replace(&mut self.has_items, true) {
            ","
        } else {
            ""
        };
        Ok(write!(self.out, "{separator}\n    {value}")?)
    }

    pub fn items(
        &mut self,
        key: &str,
        values: impl IntoIterator<Item = impl Serialize>,
    ) -> Result<()> {
        self.array(key, |json| {
            values.into_iter().try_for_each(|value| json.record(&value))
        })
    }

    /// An [`item`](Self::item).
    pub fn record(&mut self, value: &impl Serialize) -> Result<()> {
        self.item(&serde_json::to_string(value)?)
    }

    /// A member that stays on one line, however much it holds.
    pub fn compact_member(&mut self, key: &str, value: impl Serialize) -> Result<()> {
        Ok(write!(
            self.out,
            ",\n  \"{key}\": {}",
            serde_json::to_string(&value)?
        )?)
    }

    /// Each member of `record`.
    pub fn members(&mut self, record: impl Serialize) -> Result<()> {
        let Value::Object(members) = serde_json::to_value(record)? else {
            bail!("the record has no members");
        };
        members
            .into_iter()
            .try_for_each(|(key, value)| match value {
                Value::Array(items) => self.items(&key, items),
                // Only the library reads it.
                state if key == "state" => self.compact_member(&key, state),
                other => self.member(&key, other),
            })
    }

    pub fn finish(self) -> Result<()> {
        Ok(writeln!(self.out, "\n}}")?)
    }
}
