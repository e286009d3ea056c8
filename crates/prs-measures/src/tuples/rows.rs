use std::borrow::Cow;
use std::sync::OnceLock;

use prs_core::View;

use crate::product::{decimate, progression_len};
use crate::shifts::Padded;

/// The terms of one residue class, or one member of a family.
pub(crate) struct Row<'a> {
    pub(super) words: Cow<'a, [u64]>,
    pub(super) padded: Padded,
}

impl<'a> Row<'a> {
    fn new(words: Cow<'a, [u64]>) -> Self {
        Self {
            padded: Padded::new(&words),
            words,
        }
    }
}

/// Position P is term ⌊P/step⌋ of row P mod step. The first task that needs the rows builds them.
pub(crate) struct Rows<'a> {
    pub(super) step: usize,
    /// The words and length of the one sequence; a family has none.
    source: Option<(&'a [u64], usize)>,
    rows: OnceLock<Vec<Row<'a>>>,
}

impl<'a> Rows<'a> {
    pub(crate) fn of_sequence(words: &'a [u64], len: usize) -> Self {
        Self {
            step: 1,
            source: Some((words, len)),
            rows: vec![Row::new(words.into())].into(),
        }
    }

    pub(crate) fn of_family(members: &[View<'a>]) -> Self {
        let rows: Vec<Row<'a>> = members
            .iter()
            .map(|member| Row::new(member.to_words()))
            .collect();
        Self {
            step: members.len(),
            source: None,
            rows: rows.into(),
        }
    }

    pub(super) fn next_step(&self) -> Option<Self> {
        Some(Self {
            step: self.step + 1,
            source: Some(self.source?),
            rows: OnceLock::new(),
        })
    }

    pub(super) fn get(&self) -> &[Row<'a>] {
        self.rows.get_or_init(|| {
            let (words, len) = self.source.unwrap_or_default();
            let row = |first: usize| {
                let mut row = Vec::new();
                decimate(
                    &mut row,
                    words,
                    first,
                    self.step,
                    progression_len(len, first, self.step),
                );
                Row::new(row.into())
            };
            (0..self.step).map(row).collect()
        })
    }
}
