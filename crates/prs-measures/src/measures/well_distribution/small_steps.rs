//! A large sum of the small steps, which every part finds for itself before it begins.
//!
//! The search ends at the step N/W, so its time falls as the best sum rises. On random terms that
//! sum nearly always has a small step, and a part that is not dealt this step would not know of it.
//! Here the prefix sums of each residue are taken by popcounts, and only at the ends of blocks. The
//! windows between those are true sums, and nearly the best.

use prs_core::{CpuLevel, Extremes, with_cpu};

use crate::search::waves::Candidate;

const MAX_STEP: usize = 8;

/// The least common multiple of the steps, so that every block begins with the residue 0.
const BLOCK_WORDS: usize = 840;
const BLOCK_TERMS: usize = 64 * BLOCK_WORDS;

/// The best of `first` and of the windows of whole blocks, in time about N/2.
pub(super) fn improve(first: Candidate, words: &[u64], len: usize, cpu: CpuLevel) -> Candidate {
    let (blocks, _) = words[..len / 64].as_chunks::<BLOCK_WORDS>();
    if blocks.is_empty() {
        return first;
    }
    let residues = (2..=MAX_STEP).flat_map(|step| (0..step).map(move |residue| (step, residue)));
    let mut walks: Vec<Walk> = residues
        .map(|(step, residue)| Walk::new(step, residue))
        .collect();
    with_cpu!(cpu, _ => for block in blocks {
        for walk in &mut walks {
            walk.advance(block);
        }
    });
    walks
        .into_iter()
        .map(Walk::widest)
        .fold(first, Candidate::max)
}

/// The prefix sums of one residue of one step.
struct Walk {
    step: usize,
    residue: usize,
    /// Its positions in a block.
    mask: Vec<u64>,
    terms: usize,
    extremes: Extremes,
}

impl Walk {
    fn new(step: usize, residue: usize) -> Self {
        // The pattern repeats after `step` words.
        let mut pattern = vec![0; step];
        for position in (residue..64 * step).step_by(step) {
            pattern[position / 64] |= 1 << (position % 64);
        }
        Self {
            step,
            residue,
            mask: pattern.repeat(BLOCK_WORDS / step),
            terms: 0,
            extremes: Extremes::default(),
        }
    }

    #[inline(always)]
    fn advance(&mut self, block: &[u64; BLOCK_WORDS]) {
        let mut ones = 0;
        for (word, mask) in block.iter().zip(&self.mask) {
            ones += i64::from((word & mask).count_ones());
        }
        let terms = BLOCK_TERMS / self.step;
        self.terms += terms;
        let walk = &mut self.extremes;
        walk.sum += 2 * ones - terms as i64;
        if walk.sum > walk.max {
            walk.max = walk.sum;
            walk.max_at = self.terms;
        }
        if walk.sum < walk.min {
            walk.min = walk.sum;
            walk.min_at = self.terms;
        }
    }

    fn widest(self) -> Candidate {
        Candidate::widest(self.extremes, self.step, vec![self.residue])
    }
}

#[cfg(test)]
mod tests {
    use prs_core::Sequence;
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::Witness;
    use crate::measures::well_distribution::plain_range;

    #[test]
    fn finds_the_best_window_of_whole_blocks() {
        for seed in 0..6 {
            let len = 5 * BLOCK_TERMS + 1000 * seed;
            let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed as u64), len);
            let terms = sequence.to_signs();
            let mut plain = 0;
            for step in 2..=MAX_STEP {
                for residue in 0..step {
                    let of_block = |block: &[i8]| -> Vec<i8> {
                        let own = block[residue..].iter().step_by(step);
                        let sum: i64 = own.map(|&term| i64::from(term)).sum();
                        vec![sum.signum() as i8; sum.unsigned_abs() as usize]
                    };
                    let walk = terms.chunks_exact(BLOCK_TERMS).flat_map(of_block);
                    plain = plain_range(walk).max(plain);
                }
            }
            for &cpu in CpuLevel::available() {
                let none = Candidate::widest(Extremes::default(), 1, vec![0]);
                let found = improve(none, sequence.as_words(), len, cpu);
                assert_eq!(found.value, plain);
                let sum = Witness::of(found).evaluate(&sequence).unwrap();
                assert_eq!(sum.unsigned_abs(), plain as u64);
            }
        }
    }
}
