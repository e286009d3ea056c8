//! From a sum of multiples of words to its strongest witness: the arc of values that it takes far too
//! often, or too seldom.
//!
//! The exponent of the tail is convex in the count and the length of an arc. So the strongest arc has the
//! largest or the least value of count − ρ·(expected count) for some density ρ, and for one ρ a single
//! pass finds that arc. An arc through 0 is the complement of one that is not, and is as strong.

use std::ops::Range;

use super::channel::{Channel, Channels};
use crate::refutation::sample::Sample;
use crate::{Relation, Testimony, WordOrder};

/// The ρ that are tried. The strength of the best arc changes slowly with it.
const DENSITIES: [f64; 7] = [1.0, 0.5, 0.9, 1.1, 2.0, 32.0, 65536.0];

/// An arc with a smaller exponent cannot pay for any witness, so its ends are not rounded.
const LEAST_EXPONENT: f64 = 20.0;

/// A relation that a method has noticed shows clearly in this many trials.
const MOST_TRIALS: usize = 1 << 12;

/// About the time of [`Tally::strongest`], for each cell that is in use.
pub(in crate::refutation) const CELL_NANOSECONDS: f64 = 60.0;

/// The strongest arc of the sum of `relation`, in its first trials within the sample.
pub(in crate::refutation) fn fitted(sample: Sample<'_>, relation: &Relation) -> Option<Testimony> {
    let relation = relation.within(sample.len, MOST_TRIALS);
    let mut sums: Vec<u64> = relation.sums(sample.view()).ok()?.collect();
    sums.sort_unstable();
    let counts = sums.chunk_by(u64::eq).map(|equal| (equal[0], equal.len()));
    Tally::new(counts, 1).strongest(&relation)
}

/// The strongest arc of the same coefficients at the same distances, in words of any size that fits.
pub(in crate::refutation) fn in_best_words(
    sample: Sample<'_>,
    relation: &Relation,
) -> Option<Testimony> {
    let reread = |channel: Channel| {
        let in_words = |(lag, factor): (usize, i64)| {
            lag.is_multiple_of(channel.step)
                .then_some((lag / channel.step, factor))
        };
        let summands: Vec<(usize, i64)> =
            relation.summands().map(in_words).collect::<Option<_>>()?;
        channel.vanishing(&summands, 1, sample.len)
    };
    let is_reversed = |order: WordOrder| order == WordOrder::Reversed;
    let channels = [Channels::Bytes, Channels::Unaligned]
        .into_iter()
        .flat_map(Channels::all);
    let alike =
        channels.filter(|channel| is_reversed(channel.order) == is_reversed(relation.order()));
    let all = [relation.clone()]
        .into_iter()
        .chain(alike.filter_map(reread));
    let testimonies = sample
        .while_wanted(all)
        .filter_map(|relation| fitted(sample, &relation));
    testimonies.reduce(Testimony::stronger)
}

/// The sums below `value` are `count` in number.
#[derive(Clone, Copy)]
struct Edge {
    value: u128,
    count: usize,
}

/// How often a sum has fallen into each cell of values.
pub(in crate::refutation) struct Tally {
    /// Both ends of each cell that is in use, in rising order.
    edges: Vec<Edge>,
    cell_len: u64,
}

impl Tally {
    /// From the first value and the count of each cell, in rising order. `cell_len` is a power of two.
    pub(in crate::refutation) fn new(
        cells: impl Iterator<Item = (u64, usize)>,
        cell_len: u64,
    ) -> Self {
        let mut edges = Vec::new();
        let mut count = 0;
        for (first, in_cell) in cells.filter(|&(_, in_cell)| in_cell > 0) {
            let value = u128::from(first);
            edges.push(Edge { value, count });
            count += in_cell;
            let value = value + u128::from(cell_len);
            edges.push(Edge { value, count });
        }
        Self { edges, cell_len }
    }

    /// `relation`, whose sums these are, with its strongest arc. `None` if no arc stands out.
    pub(in crate::refutation) fn strongest(&self, relation: &Relation) -> Option<Testimony> {
        let words = relation.words();
        let mean_density = words.terms() as f64 / words.modulus() as f64;
        let arcs = DENSITIES
            .into_iter()
            .flat_map(|density| self.extremes(density * mean_density));
        let rated = arcs.filter_map(|arc| {
            let (relation, count) = self.counted(relation, &arc)?;
            Some((relation.exponent(count), arc))
        });
        let (exponent, arc) = rated.max_by(|(left, _), (right, _)| left.total_cmp(right))?;
        if exponent < LEAST_EXPONENT {
            return None;
        }
        // Round ends have shorter code words.
        let units = (self.cell_len.ilog2() as usize..words.width()).map(|power| 1u128 << power);
        let rounded = units.flat_map(|unit| {
            let nearby = |value: u128| [value / unit * unit, value.next_multiple_of(unit)];
            let ends = nearby(arc.end);
            nearby(arc.start)
                .into_iter()
                .flat_map(move |start| ends.map(|end| start..end))
        });
        let testimonies = rounded.filter_map(|arc| {
            let (relation, count) = self.counted(relation, &arc)?;
            Some(Testimony::of_relation(relation, count))
        });
        testimonies.reduce(Testimony::stronger)
    }

    /// The arcs with the largest and the least count − `density`·length.
    fn extremes(&self, density: f64) -> [Range<u128>; 2] {
        let excess = |edge: &Edge| edge.count as f64 - density * edge.value as f64;
        let excesses: Vec<f64> = self.edges.iter().map(excess).collect();
        [1.0, -1.0].map(|sign: f64| {
            let (mut lowest, mut lowest_at) = (f64::INFINITY, 0);
            let (mut greatest_rise, mut arc) = (0.0, 0..0);
            for (edge, excess) in self.edges.iter().zip(&excesses) {
                let height = sign * excess;
                if height < lowest {
                    (lowest, lowest_at) = (height, edge.value);
                } else if height - lowest > greatest_rise {
                    (greatest_rise, arc) = (height - lowest, lowest_at..edge.value);
                }
            }
            arc
        })
    }

    /// `relation` on `arc` or on its complement, whichever is shorter, and its count.
    fn counted(&self, relation: &Relation, arc: &Range<u128>) -> Option<(Relation, usize)> {
        let words = relation.words();
        let span = arc.end.checked_sub(arc.start)?;
        let count = self.below(arc.end) - self.below(arc.start);
        let (offset, span, count) = if 2 * span <= words.modulus() {
            (arc.start, span, count)
        } else {
            (arc.end, words.modulus() - span, words.terms() - count)
        };
        Some((relation.on_arc(offset as u64, span as u64).ok()?, count))
    }

    /// The number of sums below `value`, which is the end of a cell.
    fn below(&self, value: u128) -> usize {
        let passed = self.edges.partition_point(|edge| edge.value <= value);
        passed
            .checked_sub(1)
            .map_or(0, |last| self.edges[last].count)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::seeded;
    use prs_core::{BitOrder, Sequence};
    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::Words;

    proptest! {
        #![proptest_config(seeded(20))]

        /// The plain twin tries every arc.
        #[test]
        fn the_arc_is_true_and_nearly_the_strongest(seed: u64, first: u8, span in 1..200u32, one_in in 1..4u32) {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let mut draw = || match rng.next_u32() % one_in {
                0 => first.wrapping_add((rng.next_u32() % span) as u8),
                _ => rng.next_u32() as u8,
            };
            let bytes: Vec<u8> = (0..MOST_TRIALS).map(|_| draw()).collect();
            let sequence = Sequence::from_bytes(&bytes, BitOrder::MsbFirst);
            let relation = Relation::new(Words::new(0, 8, bytes.len(), 8)?, WordOrder::Big, [(0, 1)], 0, 1)?;

            let mut counts = [0; 256];
            bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
            let surprise = |offset: usize, span: usize| {
                let count = (offset..offset + span).map(|value| counts[value % 256]).sum();
                Testimony::of_relation(relation.on_arc(offset as u64, span as u64).unwrap(), count).surprise
            };
            let all = (0..256).flat_map(|offset| (1..256).map(move |span| (offset, span)));
            let plain = all.map(|(offset, span)| surprise(offset, span)).fold(f64::MIN, f64::max);
            Sample::on_every_level(&sequence, |sample| {
                let found = fitted(sample, &relation).unwrap();
                assert_eq!(found.witness().testify(&sequence).unwrap(), found);
                assert!(found.surprise >= 0.9 * plain - 10.0, "{found} against {plain}");
            });
        }
    }
}
