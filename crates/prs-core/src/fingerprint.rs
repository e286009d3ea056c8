//! Tells inputs apart by their 128-bit XXH3 hash. That guards against mistakes, not forgery.

use std::fmt;

use twox_hash::XxHash3_128;

use crate::View;

/// The words that are turned into bytes at a time.
const CHUNK_WORDS: usize = 512;

/// It prints as 32 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u128);

/// Takes in data piece by piece. The result is the same on every machine.
#[derive(Clone, Default)]
pub struct Fingerprinter(XxHash3_128);

impl Fingerprinter {
    /// Where the pieces are cut makes no difference.
    pub fn add_bytes(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    /// Adds eight bytes.
    pub fn add_number(&mut self, number: u64) {
        self.add_bytes(&number.to_le_bytes());
    }

    /// Adds the length and the numbers.
    pub fn add_list(&mut self, numbers: &[usize]) {
        self.add_number(numbers.len() as u64);
        for &number in numbers {
            self.add_number(number as u64);
        }
    }

    /// Adds the length and the text.
    pub fn add_text(&mut self, text: &str) {
        self.add_number(text.len() as u64);
        self.add_bytes(text.as_bytes());
    }

    /// Adds the length and the terms.
    pub fn add_terms(&mut self, terms: View<'_>) {
        self.add_number(terms.len() as u64);
        let mut bytes = [[0; 8]; CHUNK_WORDS];
        for first in (0..terms.len()).step_by(64 * CHUNK_WORDS) {
            let len = (terms.len() - first).min(64 * CHUNK_WORDS);
            let words = terms.part(first, len).to_words();
            for (bytes, word) in bytes.iter_mut().zip(words.iter()) {
                *bytes = word.to_le_bytes();
            }
            self.add_bytes(bytes[..words.len()].as_flattened());
        }
    }

    /// That of all data so far.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint(self.0.finish_128())
    }
}

impl fmt::Debug for Fingerprinter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fingerprint().fmt(f)
    }
}

impl Fingerprint {
    /// That of one sequence.
    pub fn of_terms(terms: View<'_>) -> Self {
        let mut fingerprinter = Fingerprinter::default();
        fingerprinter.add_terms(terms);
        fingerprinter.fingerprint()
    }

    /// 64 of its bits.
    #[cfg(feature = "proptest")]
    pub(crate) fn low_word(self) -> u64 {
        self.0 as u64
    }

    /// That of one text.
    pub fn of_text(text: &str) -> Self {
        let mut fingerprinter = Fingerprinter::default();
        fingerprinter.add_text(text);
        fingerprinter.fingerprint()
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Fingerprint {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Fingerprint {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let digits = String::deserialize(deserializer)?;
        let number = u128::from_str_radix(&digits, 16);
        number.map(Self).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sequence;

    #[test]
    fn it_depends_on_the_terms_alone() {
        let long: Sequence = (0..100_000u64).map(|n| n * n % 1009 < 505).collect();
        let of = |start: usize, end: usize| Fingerprint::of_terms(long.slice(start..end).unwrap());
        assert_eq!(of(0, 70_001), of(1009, 71_010));
        assert_ne!(of(0, 70_001), of(0, 70_002));
        assert_ne!(of(0, 70_001), of(1, 70_002));
    }
}
