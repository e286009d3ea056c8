//! The serde forms of a sequence.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Sequence;

/// In a human-readable format, a string of `0` and `1`. In a compact one, the pair of the length
/// as `u64` and the list of [words](Sequence::as_words). Both forms are stable.
impl Serialize for Sequence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(&format_args!("{self:b}"))
        } else {
            (self.len() as u64, self.as_words()).serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Sequence {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return String::deserialize(deserializer)?
                .parse()
                .map_err(D::Error::custom);
        }
        let (len, words) = <(u64, Vec<u64>)>::deserialize(deserializer)?;
        match usize::try_from(len) {
            Ok(len) if words.len() == len.div_ceil(64) => Ok(Self::cut(words, len)),
            _ => Err(D::Error::custom(format!(
                "{} words do not make {len} terms",
                words.len()
            ))),
        }
    }
}
