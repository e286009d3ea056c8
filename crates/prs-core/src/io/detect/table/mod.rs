//! The first lines of data as a table: its header, its columns, and which of them are the data.

mod choice;
mod columns;
mod difference;
pub(crate) mod header;
mod profile;

pub(crate) use self::choice::Choice;
pub(crate) use self::columns::{Table, means_cells};
