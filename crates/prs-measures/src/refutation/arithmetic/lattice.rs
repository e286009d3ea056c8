//! Small integers h for which several sums Σ hᵢ·aᵢ are all nearly whole, by the reduction of Lenstra,
//! Lenstra and Lovász.
//!
//! At a precision of p bits, a point of the lattice is h followed by each 2^p·(Σ hᵢ·aᵢ − an integer),
//! with the aᵢ cut to p places. The precision rises a few bits at a time, and the basis is reduced after
//! each rise. So its entries stay small enough to be exact in floats, and a relation is seen at whatever
//! precision it holds.
//!
//! No sum is fused or reordered, so every CPU level gives the same basis.

use prs_core::with_cpu;

use crate::refutation::sample::Sample;

/// The bits that are added at a time. The entries have this many more than half the precision.
pub(in crate::refutation) const RISE: usize = 4;

/// The cut places add an error of about |h|/3 to each sum. This makes h weigh about as much as those.
const WEIGHT: f64 = 2.0;

/// Two neighbours change places if that shortens the square of the first to this part.
const LOVASZ: f64 = 0.8;

/// Above ½, so that rounding cannot make a row go to and fro.
const SIZE_BOUND: f64 = 0.51;

/// A sweep shortens a point only by its neighbour, and the entries grow by a bit or two. To shorten by
/// all points costs as much as a dozen sweeps, and after 24 the floats begin to fail.
const SWEEPS_BETWEEN: usize = 16;

/// Rows are padded to whole vectors.
const LANES: usize = 8;

pub(in crate::refutation) struct Lattice {
    /// For each hᵢ, its aᵢ in each sum: the places not yet used, in units of 2⁻¹²⁸.
    fractions: Vec<Vec<u128>>,
    /// Each is a point, and then its coordinates along the orthogonalised points up to itself.
    rows: Vec<Vec<f64>>,
    /// The padded length of a point.
    half: usize,
}

impl Lattice {
    /// At the precision 0. There is at least one hᵢ.
    pub(in crate::refutation) fn new(fractions: Vec<Vec<u128>>) -> Self {
        let factors = fractions.len();
        let dimension = factors + fractions[0].len();
        let half = dimension.next_multiple_of(LANES);
        let row = |index: usize| {
            let mut row = vec![0.0; 2 * half];
            row[index] = if index < factors { WEIGHT } else { 1.0 };
            row
        };
        Self {
            fractions,
            rows: (0..dimension).map(row).collect(),
            half,
        }
    }

    /// About the time to reach `precision`.
    pub(in crate::refutation) fn nanoseconds(factors: usize, sums: usize, precision: usize) -> f64 {
        const EACH_SWAP: f64 = 35.0;
        const EACH_ENTRY: f64 = 1.8;
        // A swap gains about half a bit, of factors·sums/2 for each bit of precision.
        let swaps = factors * sums * precision;
        swaps as f64 * (EACH_SWAP + EACH_ENTRY * (factors + sums) as f64)
    }

    /// The h of each point of the basis, about the shortest first.
    pub(in crate::refutation) fn factors(&self) -> impl Iterator<Item = Vec<i64>> {
        let of_row = |row: &Vec<f64>| {
            let weighted = row[..self.fractions.len()].iter();
            weighted.map(|entry| (entry / WEIGHT) as i64).collect()
        };
        self.rows.iter().map(of_row)
    }

    /// Adds [`RISE`] bits. `None` if the task is called off, or the floats have lost the basis.
    pub(in crate::refutation) fn refine(&mut self, sample: Sample<'_>) -> Option<()> {
        with_cpu!(sample.cpu, _ => {
            self.add_places();
            self.orthogonalise();
            self.reduce(sample)
        })
    }

    #[inline(always)]
    fn add_places(&mut self) {
        let factors = self.fractions.len();
        let dimension = self.rows.len();
        let take_places = |fraction: &mut u128| {
            let places = *fraction >> (u128::BITS as usize - RISE);
            *fraction <<= RISE;
            f64::from(places as u32)
        };
        let places: Vec<Vec<f64>> = (self.fractions.iter_mut())
            .map(|fractions| fractions.iter_mut().map(take_places).collect())
            .collect();
        for row in &mut self.rows {
            let (weighted, sums) = row[..dimension].split_at_mut(factors);
            sums.iter_mut().for_each(|sum| *sum *= f64::from(1 << RISE));
            for (entry, places) in weighted.iter().zip(&places) {
                subtract(sums, -entry / WEIGHT, places);
            }
        }
    }

    /// Gram and Schmidt's process, in its stable form.
    #[inline(always)]
    fn orthogonalise(&mut self) {
        let mut units: Vec<Vec<f64>> = Vec::new();
        for row in &mut self.rows {
            let (point, coordinates) = row.split_at_mut(self.half);
            let mut rest = point.to_vec();
            coordinates.fill(0.0);
            for (coordinate, unit) in coordinates.iter_mut().zip(&units) {
                *coordinate = dot(&rest, unit);
                subtract(&mut rest, *coordinate, unit);
            }
            let length = dot(&rest, &rest).sqrt();
            coordinates[units.len()] = length;
            rest.iter_mut().for_each(|entry| *entry /= length);
            units.push(rest);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, sample: Sample<'_>) -> Option<()> {
        let dimension = self.rows.len();
        // A rise adds at most RISE·dimension²/2 bits to the potential, and a swap takes some away.
        let least_gain = -libm::log2(LOVASZ) / 2.0;
        let most_sweeps = ((RISE * dimension.pow(2)) as f64 / least_gain) as usize;
        for sweep in 0..most_sweeps {
            if sweep % SWEEPS_BETWEEN == 0 {
                if (sample.is_called_off)() {
                    return None;
                }
                self.shorten_all();
            }
            if !self.sweep() {
                self.shorten_all();
                let mut entries = self.rows.iter().flatten();
                return entries.all(|entry| entry.is_finite()).then_some(());
            }
        }
        None
    }

    /// Compares all pairs of neighbours, and tells whether any have changed places. Pairs that follow
    /// each other share no point, so the CPU works on several at once.
    #[inline(always)]
    fn sweep(&mut self) -> bool {
        let mut has_swapped = false;
        for first in [1, 2] {
            for row in (first..self.rows.len()).step_by(2) {
                self.shorten(row, row - 1);
                let before = self.coordinate(row - 1, row - 1);
                let [along, across] = [row - 1, row].map(|axis| self.coordinate(row, axis));
                if along * along + across * across < LOVASZ * before * before {
                    self.swap(row);
                    has_swapped = true;
                }
            }
        }
        has_swapped
    }

    #[inline(always)]
    fn shorten_all(&mut self) {
        for row in 1..self.rows.len() {
            for earlier in (0..row).rev() {
                self.shorten(row, earlier);
            }
        }
    }

    #[inline(always)]
    fn coordinate(&self, row: usize, axis: usize) -> f64 {
        self.rows[row][self.half + axis]
    }

    /// Takes the nearest multiple of an earlier point from that of `row`.
    #[inline(always)]
    fn shorten(&mut self, row: usize, earlier: usize) {
        let length = self.coordinate(earlier, earlier);
        let along = self.coordinate(row, earlier);
        if along.abs() > SIZE_BOUND * length.abs() {
            let used = self.half + (earlier + 1).next_multiple_of(LANES);
            let (before, from_row) = self.rows.split_at_mut(row);
            let multiple = (along / length).round_ties_even();
            subtract(&mut from_row[0][..used], multiple, &before[earlier][..used]);
        }
    }

    /// Puts `row` before its neighbour, and rotates their two axes to keep the coordinates triangular.
    #[inline(always)]
    fn swap(&mut self, row: usize) {
        let [along, across] = [row - 1, row].map(|axis| self.coordinate(row, axis));
        let length = (along * along + across * across).sqrt();
        let (cosine, sine) = (along / length, across / length);
        self.rows.swap(row - 1, row);
        let axes = self.half + row - 1..=self.half + row;
        self.rows[row - 1][axes.clone()].copy_from_slice(&[length, 0.0]);
        for later in &mut self.rows[row..] {
            let pair = &mut later[axes.clone()];
            let (x, y) = (pair[0], pair[1]);
            pair[0] = cosine * x + sine * y;
            pair[1] = cosine * y - sine * x;
        }
    }
}

#[inline(always)]
fn subtract(target: &mut [f64], multiple: f64, other: &[f64]) {
    for (entry, other) in target.iter_mut().zip(other) {
        *entry -= multiple * other;
    }
}

/// Of whole vectors, with one running sum for each lane.
#[inline(always)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (left, right) in left
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(right.as_chunks::<LANES>().0)
    {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    sums.iter().sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::Sequence;
    use prs_core::strategy::seeded;

    use super::*;

    /// The square of the length of the shortest point that has this h.
    fn plain_norm(factors: &[i64], fractions: &[Vec<u128>], precision: usize) -> i128 {
        let modulus = 1i128 << precision;
        let of_sum = |sum: usize| {
            let cut = fractions
                .iter()
                .map(|row| (row[sum] >> (128 - precision)) as i128);
            let total: i128 = cut.zip(factors).map(|(a, &h)| a * i128::from(h)).sum();
            let residue = total.rem_euclid(modulus);
            residue.min(modulus - residue).pow(2)
        };
        let of_factors = factors
            .iter()
            .map(|&h| (WEIGHT as i128 * i128::from(h)).pow(2));
        of_factors.chain((0..fractions[0].len()).map(of_sum)).sum()
    }

    fn reduced_on_every_level(fractions: &[Vec<u128>], precision: usize) -> Vec<i64> {
        let mut bases = Vec::new();
        Sample::on_every_level(&Sequence::new(), |sample| {
            let mut lattice = Lattice::new(fractions.to_vec());
            (0..precision / RISE).for_each(|_| lattice.refine(sample).unwrap());
            bases.push(Vec::from_iter(lattice.factors()));
        });
        assert!(bases.iter().all(|basis| *basis == bases[0]));
        bases[0][0].clone()
    }

    proptest! {
        #![proptest_config(seeded(30))]

        /// The plain twin tries every small h.
        #[test]
        fn the_first_point_is_nearly_the_shortest(fractions: [[u128; 2]; 3]) {
            let fractions = fractions.map(Vec::from);
            let norm = |factors: &[i64]| plain_norm(factors, &fractions, 8);
            let found = norm(&reduced_on_every_level(&fractions, 8));
            let all = (0..25i64.pow(3)).map(|index| [1, 25, 625].map(|unit| index / unit % 25 - 12));
            let shortest = all.filter(|h| *h != [0; 3]).map(|h| norm(&h)).min().unwrap();
            let bound = (LOVASZ - SIZE_BOUND * SIZE_BOUND).powi(-4);
            prop_assert!(shortest <= found && found as f64 <= bound * shortest as f64);
        }

        #[test]
        fn a_planted_relation_comes_first(
            free in proptest::collection::vec((-99..100i64, any::<[u128; 20]>()), 1..20),
        ) {
            let total = |sum: usize| {
                let multiples = free.iter().map(|(h, row)| row[sum].wrapping_mul(*h as u128));
                multiples.fold(0, u128::wrapping_sub)
            };
            let mut fractions: Vec<Vec<u128>> = free.iter().map(|(_, row)| row.to_vec()).collect();
            fractions.push((0..20).map(total).collect());
            let found = reduced_on_every_level(&fractions, 64);
            let sign = found[free.len()];
            let planted = free.iter().map(|(h, _)| *h).chain([1]);
            prop_assert_eq!(Vec::from_iter(planted.map(|h| h * sign)), found);
            prop_assert_eq!(sign.abs(), 1);
        }
    }
}
