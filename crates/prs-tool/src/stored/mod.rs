//! Parts and checkpoints. Both are a [`Record`] of some work, in one format.

mod entries;
mod journal;
mod lock;
mod parts;
mod record;

pub(crate) use self::entries::{Entries, Key};
pub(crate) use self::journal::Journal;
pub(crate) use self::parts::Parts;
pub(crate) use self::record::{BEGINNING, Record};
