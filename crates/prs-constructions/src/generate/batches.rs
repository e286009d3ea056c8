//! Generates a sequence: in chunks on all threads, and each chunk in batches.

use num_bigint::BigUint;
use prs_core::internal::{map_all, sequence_of};
use prs_core::{Cancel, CpuLevel, Sequence};

use crate::field::{Big, Field, Limbs, with_field};

/// The terms that share one inversion, and stay in the first-level cache.
pub(crate) const BATCH: usize = 1024;

/// A product with this moves the lowest bit of byte i to bit i of the highest byte, with no carry.
const GATHER: u64 = 0x0102_0408_1020_4080;

/// Which arithmetic generates the terms. Each gives the same.
#[derive(Clone, Copy)]
pub(crate) enum Arithmetic {
    Fastest(CpuLevel),
    /// That for large primes, whatever the size. It is there for the tests.
    BigIntegers,
}

/// The `len` terms from n = `start` on.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub(crate) start: &'a BigUint,
    pub(crate) len: usize,
    /// Once it is raised, any terms will do: they are thrown away.
    pub(crate) cancel: &'a Cancel,
}

/// A sequence that is defined by residues.
pub(crate) trait OverField {
    /// A prime, or its square.
    fn field_size(&self) -> BigUint;

    fn terms_in<F: Field>(&self, field: &F, window: Window<'_>) -> Sequence;

    fn terms_by(&self, arithmetic: Arithmetic, window: Window<'_>) -> Sequence {
        let size = self.field_size();
        let cpu = match arithmetic {
            Arithmetic::Fastest(cpu) => cpu,
            Arithmetic::BigIntegers => {
                return self.terms_in(&Big::new(size, CpuLevel::detect()), window);
            }
        };
        match size.bits() {
            65..=128 => self.terms_in(&Limbs::<128, 2>::new(&size, cpu), window),
            129..=256 => self.terms_in(&Limbs::<256, 4>::new(&size, cpu), window),
            257..=384 => self.terms_in(&Limbs::<384, 6>::new(&size, cpu), window),
            385..=576 => self.terms_in(&Limbs::<576, 9>::new(&size, cpu), window),
            _ => with_field!(&size, cpu, field => self.terms_in(field, window)),
        }
    }
}

/// Marks the +1 terms of one batch after another.
pub(crate) type MarkBatch<'a> = Box<dyn FnMut(&mut [bool]) + 'a>;

/// For each chunk of `chunk_len` terms, `begin` gets its first index and its length.
pub(crate) fn generate<'a>(
    Window { start, len, cancel }: Window<'_>,
    chunk_len: usize,
    begin: &(dyn Fn(&BigUint, usize) -> MarkBatch<'a> + Sync),
) -> Sequence {
    let mut words = vec![0; len.div_ceil(64)];
    let chunks = (0..)
        .step_by(chunk_len)
        .zip(words.chunks_mut(chunk_len / 64));
    map_all(chunks.collect(), |(first, words): (usize, &mut [u64])| {
        if cancel.is_cancelled() {
            return;
        }
        let count = chunk_len.min(len - first);
        let mut mark_batch = begin(&(start + first), count);
        let mut marks = [false; BATCH];
        let batches = (0..).step_by(BATCH).zip(words.chunks_mut(BATCH / 64));
        for (done, words) in batches.take_while(|_| !cancel.is_cancelled()) {
            mark_batch(&mut marks[..BATCH.min(count - done)]);
            for (word, marks) in words.iter_mut().zip(marks.as_chunks().0) {
                *word = pack(marks);
            }
        }
    });
    sequence_of(words, len)
}

fn pack(marks: &[bool; 64]) -> u64 {
    let byte = |marks: &[bool; 8]| {
        let spread = u64::from_le_bytes(marks.map(u8::from));
        (spread.wrapping_mul(GATHER) >> 56) as u8
    };
    u64::from_le_bytes(std::array::from_fn(|index| {
        byte(&marks.as_chunks().0[index])
    }))
}
