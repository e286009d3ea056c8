//! What detection is given, and what it comes to.

use super::survey::Survey;
use crate::io::{Doubt, Layout, ReadOptions};

/// The first bytes of an input.
#[derive(Clone, Copy)]
pub(crate) struct Head<'a> {
    pub(crate) bytes: &'a [u8],
    /// Whether they are the whole input.
    pub(crate) is_all: bool,
    /// Whether a plan may wait for a longer head.
    pub(crate) may_grow: bool,
    pub(crate) is_from_gzip: bool,
}

pub(crate) struct Plan<D> {
    pub(crate) decoder: D,
    pub(crate) layout: Layout,
    pub(crate) warnings: Vec<Doubt>,
    /// The bytes at the start that the decoder must not see.
    pub(crate) header_len: usize,
    /// The first numbers and the options with their rule, which later numbers may turn out not to suit.
    pub(crate) watch: Option<(Survey, ReadOptions)>,
}

impl<D> Plan<D> {
    pub(crate) fn new(decoder: D, layout: Layout) -> Self {
        Self {
            decoder,
            layout,
            warnings: Vec::new(),
            header_len: 0,
            watch: None,
        }
    }

    pub(crate) fn warning(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        self.warnings.extend(doubts);
        self
    }

    pub(crate) fn skipping(mut self, lines: usize) -> Self {
        self.layout.skipped_lines = lines;
        self
    }

    pub(crate) fn watching(self, survey: Option<Survey>, options: &ReadOptions) -> Self {
        let watch = survey
            .filter(|_| options.has_rule())
            .map(|survey| (survey, *options));
        Self { watch, ..self }
    }

    pub(crate) fn map<E>(self, wrap: impl FnOnce(D) -> E) -> Plan<E> {
        Plan {
            decoder: wrap(self.decoder),
            layout: self.layout,
            warnings: self.warnings,
            header_len: self.header_len,
            watch: self.watch,
        }
    }
}
