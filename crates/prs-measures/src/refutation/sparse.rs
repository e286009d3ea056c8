//! A sum of exact relations that has few lags, as in decoding by information sets.
//!
//! The relations, and their copies a few words on, are the rows of a matrix. Each round makes a random
//! one of a random row the only one of its column. A light vector of the row space stands as a row
//! whenever just one of its ones is in such a column.

use prs_core::internal::ones_of;

use super::chance::Chance;

/// The copies of each relation.
const COPIES: usize = 3;

/// The words that all rounds together may touch: a few milliseconds.
const MOST_WORDS: usize = 1 << 23;
const ROUNDS_PER_ROW: usize = 64;

/// The rising positions of a relation that is no denser than the sparsest of `relations`, which hold
/// at every multiple of `step`. `None` if all are empty.
pub(super) fn sparsest(relations: &[Vec<usize>], step: usize) -> Option<Vec<usize>> {
    let mut columns: Vec<usize> = copies(relations, step).flatten().collect();
    columns.sort_unstable();
    columns.dedup();
    let words = columns.len().div_ceil(64);
    let to_row = |positions: Vec<usize>| {
        let mut row = vec![0u64; words];
        for column in positions
            .iter()
            .filter_map(|position| columns.binary_search(position).ok())
        {
            row[column / 64] |= 1 << (column % 64);
        }
        row
    };
    let mut rows: Vec<Vec<u64>> = copies(relations, step).map(to_row).collect();
    let mut lightest = rows.iter().min_by_key(|row| weight(row))?.clone();
    let mut least_weight = weight(&lightest);

    let mut chance = Chance::new(&[step]);
    for _ in 0..(ROUNDS_PER_ROW * rows.len()).min(MOST_WORDS / (rows.len() * words)) {
        let chosen = chance.below(rows.len());
        let pivot = std::mem::take(&mut rows[chosen]);
        if let Some(column) = places(&pivot).nth(chance.below(weight(&pivot).max(1))) {
            let has_one = |row: &&mut Vec<u64>| {
                row.get(column / 64)
                    .is_some_and(|word| word >> (column % 64) & 1 == 1)
            };
            for row in rows.iter_mut().filter(has_one) {
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(word, other)| *word ^= other);
                if (1..least_weight).contains(&weight(row)) {
                    least_weight = weight(row);
                    lightest.clone_from(row);
                }
            }
        }
        rows[chosen] = pivot;
    }

    // A copy holds from its own word on, but one that starts in an earlier word has more terms.
    let earliest = relations
        .iter()
        .filter_map(|relation| relation.first())
        .min()?
        / step;
    let first_word = columns[places(&lightest).next()?] / step;
    let back = first_word.saturating_sub(earliest) * step;
    Some(
        places(&lightest)
            .map(|column| columns[column] - back)
            .collect(),
    )
}

fn copies(relations: &[Vec<usize>], step: usize) -> impl Iterator<Item = Vec<usize>> {
    let relations = relations.iter().filter(|relation| !relation.is_empty());
    relations.flat_map(move |relation| {
        (0..COPIES).map(move |copy| {
            relation
                .iter()
                .map(|position| position + copy * step)
                .collect()
        })
    })
}

fn weight(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

fn places(row: &[u64]) -> impl Iterator<Item = usize> {
    let words = (0..).step_by(64).zip(row);
    words.flat_map(|(first, &word)| ones_of(word).map(move |place| first + place))
}
