//! Sets a flaw aside, by changing as few terms as it takes at random.
//!
//! Let a trial be a hit with the chance r > ½, given all earlier terms. Flip its last term with the
//! chance (r − ½)/r if it is a hit. Then it is a hit with the chance ½, given all earlier terms *as they
//! were*. So that term is fair and independent of all before it, and every consequence of the flaw has
//! gone with it. A flaw that is not of this simple form leaves a rest, which the search finds next.

use prs_core::View;
use prs_core::internal::{bit, low_mask, ones_of, word_at};

use crate::product::Products;
use crate::refutation::chance::Chance;
use crate::refutation::proof::wave::unit;
use crate::{AnyWitness, CpuLevel, Relation, Wave, Witness};

/// A relation is taken for an accident of single words if it has this many times its due of hits, and
/// still misses most trials.
const LEAST_EXCESS: f64 = 16.0;

/// A copy of the input.
pub(super) struct Repaired {
    pub(super) words: Vec<u64>,
    len: usize,
    chance: Chance,
    cpu: CpuLevel,
}

/// Whether a witness with this `sum` can be set aside by changing only its hits. For any other, all words
/// are drawn anew, which hides whatever else they hold.
pub(super) fn is_gentle(witness: &AnyWitness, sum: f64) -> bool {
    match witness {
        AnyWitness::Parity(_) | AnyWitness::Wave(_) => true,
        AnyWitness::Relation(_) => {
            (LEAST_EXCESS * witness.ideal_share()..0.5).contains(&witness.share(sum))
        }
        AnyWitness::Repeats(_) => false,
    }
}

impl Repaired {
    pub(super) fn new(words: &[u64], len: usize, cpu: CpuLevel) -> Self {
        Self {
            words: words[..len.div_ceil(64)].to_vec(),
            len,
            // Not a small seed: the input may be SplitMix64 too.
            chance: Chance::new(&[len, words[0] as usize]),
            cpu,
        }
    }

    pub(super) fn view(&self) -> View<'_> {
        let view = View::from_words(&self.words).slice(..self.len);
        view.expect("a copy has all its terms")
    }

    /// Makes the sum of `witness`, which lies within the input, that of fair terms.
    pub(super) fn set_aside(&mut self, witness: &AnyWitness) {
        let Ok(sum) = witness.testify(self.view()).map(|found| found.sum()) else {
            return;
        };
        let share = witness.share(sum);
        match witness {
            AnyWitness::Parity(parity) => self.even_out(parity, share),
            AnyWitness::Wave(wave) => self.flatten(wave, share),
            AnyWitness::Relation(relation) if is_gentle(witness, sum) => {
                self.redraw_hits(relation, 1.0 - witness.ideal_share() / share);
            }
            AnyWitness::Relation(_) | AnyWitness::Repeats(_) => self.redraw(0, self.len),
        }
    }

    /// `share` is that of the products that are +1.
    fn even_out(&mut self, parity: &Witness, share: f64) {
        let step = parity.step();
        let span = (parity.terms() - 1) * step + 1;
        let lags = Vec::from_iter(parity.lags().iter().map(|lag| lag + parity.start() % 64));
        let terms = &self.words[parity.start() / 64..parity.needed_len().div_ceil(64)];
        let products = Products::new(terms, &lags, span, self.cpu).words;

        let commoner = share.max(1.0 - share);
        let chance_of_flip = (commoner - 0.5) / commoner;
        let to_commoner = if share < 0.5 { u64::MAX } else { 0 };
        let comb = (0..64)
            .step_by(step)
            .fold(0, |comb, place| comb | 1u64 << place);
        let mut first = 0;
        while first < span {
            let hits = (word_at(&products, first) ^ to_commoner) & comb & low_mask(span - first);
            let flips = self.chance.some_of(hits, chance_of_flip);
            self.flip(parity.start() + parity.last_lag() + first, flips);
            first += 64usize.next_multiple_of(step);
        }
    }

    /// A term is +1 with the chance ½ + `amplitude`·w.
    fn flatten(&mut self, wave: &Wave, amplitude: f64) {
        let chance_of_flip = |lean: f64| lean.min(0.5) / (0.5 + lean.min(0.5));
        // Only a few terms are drawn for a flip, and need their cosine.
        let most_chance = chance_of_flip(amplitude.abs());
        for first in (0..wave.terms()).step_by(64) {
            let drawn = self
                .chance
                .some_of(low_mask(wave.terms() - first), most_chance);
            for trial in ones_of(drawn).map(|place| first + place) {
                let position = wave.start() + trial;
                let lean = amplitude * unit(wave.turn_at(position)).re;
                let is_hit = bit(&self.words, position) == (lean > 0.0);
                let flip = self
                    .chance
                    .some_of(is_hit.into(), chance_of_flip(lean.abs()) / most_chance);
                self.flip(position, flip);
            }
        }
    }

    /// The relation may read only a part of the word that is at fault, so the whole word is drawn anew.
    fn redraw_hits(&mut self, relation: &Relation, chance_of_redraw: f64) {
        let words = relation.words();
        let hits = relation.hits(self.view()).into_iter().flatten();
        let hits = hits.enumerate().filter(|&(_, is_hit)| is_hit);
        for trial in Vec::from_iter(hits.map(|(trial, _)| trial)) {
            if self.chance.some_of(1, chance_of_redraw) == 1 {
                let last = words.start() + trial * words.step() + relation.last_lag();
                let first = last / words.step() * words.step();
                self.redraw(first, (first + words.step()).max(last + words.width()));
            }
        }
    }

    fn redraw(&mut self, start: usize, end: usize) {
        let end = end.min(self.len);
        for first in (start..end).step_by(64) {
            let flips = self.chance.next() & low_mask(end - first);
            self.flip(first, flips);
        }
    }

    /// Flips the term at `position` + i for each one i of `flips`.
    fn flip(&mut self, position: usize, flips: u64) {
        let shifted = u128::from(flips) << (position % 64);
        let halves = [shifted as u64, (shifted >> 64) as u64];
        for (word, half) in self.words[position / 64..].iter_mut().zip(halves) {
            *word ^= half;
        }
    }
}

#[cfg(test)]
mod tests {
    use prs_core::Sequence;

    use super::*;

    const LEN: usize = 1 << 20;

    /// Each term is +1 with the chance that `law` gives for those before it.
    fn source(law: impl Fn(&[bool]) -> f64) -> Sequence {
        let mut chance = Chance::new(&[7]);
        let mut bits = Vec::new();
        for _ in 0..LEN {
            bits.push((chance.below(1 << 30) as f64) < law(&bits) * f64::from(1 << 30));
        }
        bits.into_iter().collect()
    }

    fn deviations(witness: &AnyWitness, terms: View<'_>) -> f64 {
        witness.testify(terms).unwrap().sum().abs() / (witness.trials() as f64).sqrt()
    }

    #[test]
    fn a_flaw_goes_with_its_consequences_and_costs_few_flips() {
        let along =
            |positions: &[usize], step| AnyWitness::from(Witness::along(positions, step, LEN));
        let memory = source(|past| if past.last() == Some(&true) { 0.7 } else { 0.3 });
        let lane = source(|past| if past.len() % 100 == 3 { 0.1 } else { 0.5 });
        let hum = source(|past| 0.5 + 0.2 * (past.len() as f64 / 10.0).cos());
        let wave = Wave::new(0, LEN, 0.1 / std::f64::consts::TAU, 0.0).unwrap();
        for (sequence, flaw, consequence, changed) in [
            (memory, along(&[0, 1], 1), along(&[0, 2], 1), 0.2),
            (lane, along(&[3], 100), along(&[3, 103], 100), 0.004),
            (
                hum,
                wave.into(),
                along(&[0, 1], 1),
                0.4 / std::f64::consts::PI,
            ),
        ] {
            for &cpu in CpuLevel::available() {
                let mut copy = Repaired::new(sequence.as_words(), LEN, cpu);
                copy.set_aside(&flaw);
                for witness in [&flaw, &consequence] {
                    assert!(deviations(witness, sequence.view()) > 30.0, "{witness}");
                    assert!(deviations(witness, copy.view()) < 4.0, "{witness}");
                }
                let flips = LEN - sequence.product(copy.view()).unwrap().count_plus();
                assert!(
                    (flips as f64 / LEN as f64 / changed - 1.0).abs() < 0.05,
                    "{flaw}"
                );
            }
        }
    }
}
