//! A stretch that comes twice, negated or not, at any distance: a replayed buffer, or a cycle.
//!
//! An anchor is a place where the products of neighbours show a given short pattern, so both copies of
//! a stretch have the same anchors. Sorting the anchors by the bits that follow brings the copies
//! together. Each task takes another pattern.

use std::f64::consts::LN_2;

use prs_core::internal::{bit, low_mask, mark_matches, ones_of, word_at};
use prs_core::with_cpu;

use crate::Witness;
use crate::refutation::Refuter;
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::proof::tail;
use crate::refutation::sample::{Sample, sum_of_signs};

const FIRST_LEN: usize = 1 << 12;

/// A task has about 2¹⁸ anchors. Input that has twice as many is far from random in simpler ways.
const ANCHOR_BITS: u32 = 18;
const MOST_ANCHORS: usize = 2 << ANCHOR_BITS;

/// An anchor is a word: the bits that follow it, above its position.
const POSITION_BITS: u32 = Refuter::MAX_LEN.ilog2();
const KEY_BITS: usize = (u64::BITS - POSITION_BITS) as usize;

/// All patterns begin with these bits. As they are not all equal, few anchors overlap.
const FIRST_BITS: u64 = 0b0011;

/// The products that are held at a time.
const CHUNK_LEN: usize = 1 << 17;

/// Copies are suspects if they agree as well as on this many terms, which chance gives once in 2⁷² pairs.
const LEAST_AGREEMENT: usize = 72;

/// A suspect has this many terms on both sides of its anchor.
const MARGIN: usize = 1 << 16;

/// One place in 2^`sparseness` is an anchor.
pub(super) struct Repeats {
    pub(super) sparseness: u32,
}

impl Method for Repeats {
    fn name(&self) -> &'static str {
        "repeats"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(FIRST_LEN, level, available))
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        const EACH_WORD: f64 = 1.5;
        const EACH_PATTERN_BIT: f64 = 0.15;
        const EACH_ANCHOR: f64 = 30.0;
        let len_bits = scope.len.next_power_of_two().ilog2();
        let pattern_bits = self.sparseness.max(len_bits.saturating_sub(ANCHOR_BITS));
        let each_word = EACH_WORD + EACH_PATTERN_BIT * f64::from(pattern_bits);
        let nanoseconds =
            each_word * (scope.len / 64) as f64 + EACH_ANCHOR * (scope.len >> pattern_bits) as f64;
        let task = |index: u64| {
            let pattern = FIRST_BITS | index << self.sparseness;
            let run = move |sample: Sample<'_>| {
                repeat(sample, anchors(sample, pattern, pattern_bits as usize))
            };
            Task::new(nanoseconds, run).with_bytes(MOST_ANCHORS * size_of::<u64>())
        };
        (0..1 << (pattern_bits - self.sparseness))
            .map(task)
            .collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!(
            "copies at any distance, from one place in {}",
            1 << self.sparseness
        )
    }
}

fn anchors(sample: Sample<'_>, pattern: u64, pattern_bits: usize) -> Vec<u64> {
    let reach = pattern_bits + KEY_BITS;
    let end = sample.len.saturating_sub(reach);
    let mut anchors = Vec::new();
    let mut marks = Vec::new();
    for first in sample.while_wanted((0..end).step_by(CHUNK_LEN)) {
        let places = CHUNK_LEN.min(end - first);
        let products = sample.products(first, &[0, 1], places + reach - 1);
        marks.resize(places.div_ceil(64), 0);
        with_cpu!(sample.cpu, _ => mark_matches(&mut marks, &products, 0, pattern, pattern_bits));
        for (index, &word) in marks.iter().enumerate().filter(|&(_, &word)| word != 0) {
            for place in
                ones_of(word & low_mask(places - 64 * index)).map(|place| 64 * index + place)
            {
                let key = word_at(&products, place + pattern_bits);
                anchors.push(key << POSITION_BITS | (first + place) as u64);
            }
        }
        if anchors.len() > MOST_ANCHORS {
            break;
        }
    }
    anchors
}

fn repeat(sample: Sample<'_>, mut anchors: Vec<u64>) -> Option<Witness> {
    anchors.sort_unstable();
    let equal_keys = anchors
        .windows(2)
        .filter(|pair| (pair[0] ^ pair[1]) >> POSITION_BITS == 0);
    let position = |anchor: u64| (anchor & low_mask(POSITION_BITS as usize)) as usize;
    let copies = equal_keys.map(|pair| {
        Witness::along(&[position(pair[0]), position(pair[1])], 1, sample.len).part(0..1)
    });
    let agreements = copies.map(|anchor| (agreement(sample, &anchor), anchor));
    let long_enough = agreements.filter(|&(agreement, _)| agreement >= LEAST_AGREEMENT);
    // Of many, a few are enough to choose from.
    let (_, longest) = long_enough
        .take(u8::MAX.into())
        .max_by_key(|&(agreement, _)| agreement)?;
    Some(longest.widened(MARGIN, sample.len))
}

/// The longest run of equal products near the one product of `anchor`, or for a noisy copy the run that
/// is as unlikely as their sum.
fn agreement(sample: Sample<'_>, anchor: &Witness) -> usize {
    let around = anchor.widened(2 * LEAST_AGREEMENT, sample.len);
    let products = sample.products(around.start(), around.lags(), around.terms());
    let signs: Vec<bool> = (0..around.terms())
        .map(|place| bit(&products, place))
        .collect();
    let runs = signs
        .chunk_by(|left, right| left == right)
        .map(<[bool]>::len);
    let sum = sum_of_signs(&products, around.terms(), sample.cpu);
    let as_unlikely = tail::of_signs(sum, around.terms()) / LN_2;
    runs.fold(as_unlikely as usize, usize::max)
}
