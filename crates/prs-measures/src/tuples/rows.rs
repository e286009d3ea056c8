//! The terms, dealt into one row for each residue of the step, so that a progression is a window.

use std::borrow::Cow;
use std::sync::OnceLock;

use prs_core::{CpuLevel, View};

use crate::adders::Moving;
use crate::product::{decimate, progression_len};
use crate::shifts::Padded;

/// The terms of one residue class, or one member of a family.
pub(crate) struct Row<'a> {
    pub(super) words: Cow<'a, [u64]>,
    pub(super) padded: Padded,
    /// The first search that takes the adders builds it.
    pub(super) moving: OnceLock<Moving>,
}

impl<'a> Row<'a> {
    fn new(words: Cow<'a, [u64]>) -> Self {
        Self {
            padded: Padded::new(&words),
            moving: OnceLock::new(),
            words,
        }
    }
}

/// Position P is term ⌊P/step⌋ of row P mod step. The first task that needs the rows builds them.
pub(crate) struct Rows<'a> {
    pub(super) step: usize,
    pub(super) cpu: CpuLevel,
    /// A family has none.
    source: Option<Source<'a>>,
    rows: OnceLock<Vec<Row<'a>>>,
}

/// The one sequence that is dealt.
#[derive(Clone, Copy, Default)]
struct Source<'a> {
    words: &'a [u64],
    len: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn of_sequence(words: &'a [u64], len: usize, cpu: CpuLevel) -> Self {
        Self {
            step: 1,
            cpu,
            source: Some(Source { words, len }),
            rows: vec![Row::new(words.into())].into(),
        }
    }

    pub(crate) fn of_family(members: &[View<'a>], cpu: CpuLevel) -> Self {
        let row = |member: &View<'a>| Row::new(member.to_words());
        let rows: Vec<Row<'a>> = members.iter().map(row).collect();
        Self {
            step: members.len(),
            cpu,
            source: None,
            rows: rows.into(),
        }
    }

    pub(super) fn with_step(&self, step: usize) -> Option<Self> {
        Some(Self {
            step,
            cpu: self.cpu,
            source: Some(self.source?),
            rows: OnceLock::new(),
        })
    }

    pub(super) fn get(&self) -> &[Row<'a>] {
        self.rows.get_or_init(|| {
            let source = self.source.unwrap_or_default();
            let row = |first: usize| {
                let len = progression_len(source.len, first, self.step);
                let mut row = Vec::new();
                decimate(&mut row, source.words, first, self.step, len, self.cpu);
                Row::new(row.into())
            };
            (0..self.step).map(row).collect()
        })
    }
}
