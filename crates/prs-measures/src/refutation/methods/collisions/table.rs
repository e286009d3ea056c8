//! All sets of a few columns, in buckets by the XOR of their keys.

use std::ops::{BitXor, Range};

use prs_core::{CpuLevel, with_cpu};

use crate::measure::binomial;

/// With about 2³ halves in a bucket, comparing costs about as much as sorting. A longer key would
/// have an error more often.
const BUCKET_BITS: u32 = 3;

const CHECK_WORDS: usize = 2;
const CHECK_ROWS: u32 = u64::BITS * CHECK_WORDS as u32;

/// The ones of a collision's check must be this far from half, or it is dropped at once. Chance does
/// that once in 170 times, and a bias of 1/3 six times in seven.
const LEAST_EXCESS: u32 = 16;

pub(super) const BYTES_PER_HALF: usize = size_of::<Check>() + 2 * size_of::<u32>();

/// The first rows of a column, or the XOR of those of several.
#[derive(Clone, Copy, Default)]
pub(super) struct Check(pub(super) [u64; CHECK_WORDS]);

impl BitXor for Check {
    type Output = Self;
    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] ^ other.0[index]))
    }
}

impl Check {
    #[inline(always)]
    fn is_biased(self) -> bool {
        let ones: u32 = self.0.iter().map(|word| word.count_ones()).sum();
        ones.abs_diff(CHECK_ROWS / 2) >= LEAST_EXCESS
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) key: u32,
    pub(super) check: Check,
}

/// A set of columns, which can take more from `next` on.
#[derive(Clone, Copy, Default)]
struct Stem {
    sum: Column,
    /// Its columns as digits, to the base of their number.
    name: u32,
    next: usize,
}

pub(super) struct Table {
    half: usize,
    key_bits: u32,
    /// Bucket k is `bounds[k]..bounds[k + 1]`.
    bounds: Vec<u32>,
    checks: Vec<Check>,
    names: Vec<u32>,
}

impl Table {
    /// For the sets of `half` among `columns`.
    pub(super) fn new(half: usize, columns: usize) -> Self {
        let halves = binomial(columns, half).round() as usize;
        Self {
            half,
            key_bits: halves
                .next_power_of_two()
                .ilog2()
                .saturating_sub(BUCKET_BITS),
            bounds: Vec::new(),
            checks: vec![Check::default(); halves],
            names: vec![0; halves],
        }
    }

    pub(super) fn key_bits(&self) -> u32 {
        self.key_bits
    }

    /// A counting sort.
    pub(super) fn fill(&mut self, columns: &[Column]) {
        let longer = |stem: Stem| {
            (stem.next..columns.len()).map(move |index| Stem {
                sum: Column {
                    key: stem.sum.key ^ columns[index].key,
                    check: stem.sum.check ^ columns[index].check,
                },
                name: stem.name * columns.len() as u32 + index as u32,
                next: index + 1,
            })
        };
        let mut stems = vec![Stem::default()];
        for _ in 1..self.half {
            stems = stems.into_iter().flat_map(longer).collect();
        }
        let halves = || stems.iter().copied().flat_map(longer);

        // Each bound starts at the end of its bucket, and comes down to its start.
        self.bounds.clear();
        self.bounds.resize((1 << self.key_bits) + 1, 0);
        halves().for_each(|half| self.bounds[half.sum.key as usize] += 1);
        for key in 1..self.bounds.len() {
            self.bounds[key] += self.bounds[key - 1];
        }
        halves().for_each(|half| {
            let bound = &mut self.bounds[half.sum.key as usize];
            *bound -= 1;
            self.checks[*bound as usize] = half.sum.check;
            self.names[*bound as usize] = half.name;
        });
    }

    /// The first two halves that, with `anchor`, have the key 0 and a biased check, and are accepted.
    pub(super) fn join(
        &self,
        columns: &[Column],
        anchor: Option<usize>,
        cpu: CpuLevel,
        accept: &dyn Fn(&[usize]) -> bool,
    ) -> Option<Vec<usize>> {
        let offset = anchor.map_or(Column::default(), |anchor| columns[anchor]);
        let mut union = Vec::new();
        let mut is_accepted = |left: usize, right: usize| {
            self.unite(&mut union, [left, right], anchor, columns.len());
            accept(&union)
        };
        let is_found = with_cpu!(cpu, _ => self.any_collision(offset, &mut is_accepted));
        is_found.then_some(union)
    }

    #[inline(always)]
    fn any_collision(
        &self,
        offset: Column,
        is_accepted: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        for key in 0..1 << self.key_bits {
            let partner = key ^ offset.key as usize;
            if partner < key {
                continue;
            }
            let partners = self.bucket(partner);
            for left in self.bucket(key) {
                let check = self.checks[left] ^ offset.check;
                let first = if partner == key {
                    left + 1
                } else {
                    partners.start
                };
                for (right, &other) in (first..).zip(&self.checks[first..partners.end]) {
                    if (check ^ other).is_biased() && is_accepted(left, right) {
                        return true;
                    }
                }
            }
        }
        false
    }

    #[inline(always)]
    fn bucket(&self, key: usize) -> Range<usize> {
        self.bounds[key] as usize..self.bounds[key + 1] as usize
    }

    /// The columns that stand an odd number of times in two different halves and the anchor: never none.
    fn unite(
        &self,
        union: &mut Vec<usize>,
        halves: [usize; 2],
        anchor: Option<usize>,
        base: usize,
    ) {
        union.clear();
        union.extend(anchor);
        for mut name in halves.map(|half| self.names[half]) {
            for _ in 0..self.half {
                let column = (name % base as u32) as usize;
                name /= base as u32;
                match union.binary_search(&column) {
                    Ok(place) => drop(union.remove(place)),
                    Err(place) => union.insert(place, column),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::BTreeSet;

    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_join_offers_just_the_sets_that_collide() {
        const COLUMNS: usize = 15;
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let members =
            |set: u32| Vec::from_iter((0..COLUMNS).filter(|column| set >> column & 1 == 1));
        for (half, anchor) in (1..=3).flat_map(|half| [(half, None), (half, Some(2))]) {
            let mut table = Table::new(half, COLUMNS);
            let mut sparse = || rng.next_u64() & rng.next_u64() & rng.next_u64();
            let mut column = |_| Column {
                key: (sparse() % (1 << table.key_bits())) as u32,
                check: Check([sparse(), sparse()]),
            };
            let columns: Vec<Column> = (0..COLUMNS).map(&mut column).collect();
            let halves = Vec::from_iter(
                (0..1u32 << COLUMNS).filter(|set| set.count_ones() as usize == half),
            );
            let pairs = halves
                .iter()
                .flat_map(|left| halves.iter().map(move |right| left ^ right));
            let sets = pairs
                .filter(|&set| set != 0)
                .map(|set| members(set ^ anchor.map_or(0, |anchor| 1 << anchor)));
            let collides = |set: &Vec<usize>| {
                let key = set.iter().fold(0, |key, &index| key ^ columns[index].key);
                let check = set.iter().fold(Check::default(), |check, &index| {
                    check ^ columns[index].check
                });
                key == 0 && check.is_biased()
            };
            let plain: BTreeSet<Vec<usize>> = sets.filter(collides).collect();
            assert!(!plain.is_empty());

            table.fill(&columns);
            for &cpu in CpuLevel::available() {
                let offered = RefCell::new(BTreeSet::new());
                let refuse =
                    |set: &[usize]| offered.borrow_mut().insert(set.to_vec()) && set.is_empty();
                assert_eq!(table.join(&columns, anchor, cpu, &refuse), None);
                assert_eq!(offered.into_inner(), plain);
            }
        }
    }
}
