//! Why values or text are not a sequence.

/// Why a sequence could not be built, cut or combined.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number other than −1 and +1.
    #[error("term {index} is {value}, not -1 or +1")]
    InvalidSign {
        /// The position of the value.
        index: usize,
        /// The number.
        value: i8,
    },
    /// A character that is no term, or one of the other alphabet.
    #[error("character {index} is {character:?}; write terms as 0 and 1, or as - and +")]
    InvalidCharacter {
        /// The position of the character, counted in characters.
        index: usize,
        /// The character.
        character: char,
    },
    /// Two sequences that must be equally long are not.
    #[error("the sequences have different lengths, {left} and {right}")]
    LengthMismatch {
        /// The length of the first.
        left: usize,
        /// The length of the second.
        right: usize,
    },
    /// A range that is reversed or leaves the sequence.
    #[error("the range {start}..{end} is not inside a sequence of {len} terms")]
    OutOfRange {
        /// The first position asked for.
        start: usize,
        /// One past the last position asked for.
        end: usize,
        /// The length of the sequence.
        len: usize,
    },
    /// Blocks of no terms.
    #[error("the block length is 0")]
    ZeroBlockLength,
    /// One number other than −1 and +1.
    #[error("{0} is not -1 or +1")]
    NotASign(i8),
    /// An [`Omission`](crate::Omission) that names no bits of a word, or all.
    #[error(
        "the bits to leave out must be some, and not all, of a word of 2 to 64 bits, as in 0..2,7/64"
    )]
    BadOmission,
}
