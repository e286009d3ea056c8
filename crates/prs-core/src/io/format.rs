//! The formats of bit files.

use std::fmt;

/// How a file spells its terms. A [`Writer`](super::Writer) writes the first five.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Packed bytes, eight terms each.
    Binary,
    /// Text of `0` and `1`.
    Ascii,
    /// Text of hexadecimal digits, four terms each.
    Hex,
    /// Text of `+` and `-`, or of the numbers 1 and −1.
    Signs,
    /// One term a byte, with the values 0 and 1. With a width, one symbol a byte.
    Bytes,
    /// Text of decimal numbers, which a width or a threshold turns into terms.
    Decimal,
    /// Packed bytes in base64, with either alphabet of RFC 4648.
    Base64,
    /// Packed bytes as `xxd`, `hexdump` or `od` show them, with offsets.
    Dump,
    /// Numbers as they lie in memory: a NumPy `.npy` file, or raw with a [`Dtype`](super::Dtype).
    Array,
}

impl Format {
    /// Whether this is a format of text.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Binary | Self::Bytes | Self::Array)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Binary => "binary",
            Self::Ascii => "ascii",
            Self::Hex => "hex",
            Self::Signs => "signs",
            Self::Bytes => "bytes",
            Self::Decimal => "decimal",
            Self::Base64 => "base64",
            Self::Dump => "dump",
            Self::Array => "array",
        })
    }
}
