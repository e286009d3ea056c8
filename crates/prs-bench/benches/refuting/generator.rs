//! A weak generator, and its output as a file of it would be read.

use prs_core::{BitOrder, Sequence};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

/// Gives the next word, in its low bits.
type Words = Box<dyn FnMut() -> u64>;

/// What a generator starts from.
pub(crate) struct Setup {
    /// Good bits, for its state and its noise.
    entropy: ChaCha8Rng,
    /// The bits that will be taken.
    pub(crate) len: usize,
}

impl Setup {
    pub(crate) fn u32(&mut self) -> u32 {
        self.entropy.next_u32()
    }

    pub(crate) fn u64(&mut self) -> u64 {
        self.entropy.next_u64()
    }

    /// 1 with this chance, and else 0.
    pub(crate) fn coin(&mut self, chance: f64) -> u64 {
        u64::from(f64::from(self.u32()) < chance * f64::from(u32::MAX))
    }
}

pub(crate) struct Generator {
    pub(crate) name: &'static str,
    /// 1, or a multiple of 8.
    word_bits: usize,
    start: Box<dyn Fn(Setup) -> Words>,
}

impl Generator {
    pub(crate) fn new<F: FnMut() -> u64 + 'static>(
        name: &'static str,
        word_bits: usize,
        start: impl Fn(Setup) -> F + 'static,
    ) -> Self {
        Self {
            name,
            word_bits,
            start: Box::new(move |setup| Box::new(start(setup))),
        }
    }

    /// Words are little-endian, and the high bit of a byte comes first.
    pub(crate) fn sequence(&self, seed: u64, len: usize) -> Sequence {
        let entropy = ChaCha8Rng::seed_from_u64(seed);
        let words = std::iter::repeat_with((self.start)(Setup { entropy, len }));
        if self.word_bits == 1 {
            return words.map(|word| word & 1 == 1).take(len).collect();
        }
        let bytes = words.flat_map(|word| word.to_le_bytes().into_iter().take(self.word_bits / 8));
        Sequence::from_bytes(&Vec::from_iter(bytes.take(len / 8)), BitOrder::MsbFirst)
    }
}

/// The last words of a recurrence.
pub(crate) struct Past {
    words: [u32; Self::DEPTH],
    next: usize,
}

impl Past {
    const DEPTH: usize = 1 << 10;

    /// x(n − `lag`).
    pub(crate) fn ago(&self, lag: usize) -> u32 {
        self.words[(self.next + Self::DEPTH - lag) % Self::DEPTH]
    }
}

/// The words x(n) = `rule`, after random ones.
pub(crate) fn recurrence<R: FnMut(&Past) -> u32>(
    setup: &mut Setup,
    mut rule: R,
) -> impl FnMut() -> u64 + use<R> {
    let mut past = Past {
        words: std::array::from_fn(|_| setup.u32()),
        next: 0,
    };
    move || {
        let word = rule(&past);
        past.words[past.next] = word;
        past.next = (past.next + 1) % Past::DEPTH;
        word.into()
    }
}
