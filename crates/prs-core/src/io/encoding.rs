//! The encodings of text, and bringing them to UTF-8.

use std::fmt;

/// The encoding of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8 or ASCII. Titles and comments may be in any code page.
    Utf8,
    /// UTF-16, low byte first, as PowerShell writes it.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
    /// UTF-32, low byte first.
    Utf32Le,
    /// UTF-32, high byte first.
    Utf32Be,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Utf32Le => "UTF-32LE",
            Self::Utf32Be => "UTF-32BE",
        })
    }
}

impl Encoding {
    pub(crate) fn unit_len(self) -> usize {
        match self {
            Self::Utf8 => 1,
            Self::Utf16Le | Self::Utf16Be => 2,
            Self::Utf32Le | Self::Utf32Be => 4,
        }
    }

    pub(crate) fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes
            .chunks_exact(self.unit_len())
            .map(move |unit| match self {
                Self::Utf16Le | Self::Utf32Le => unit.iter().rev().fold(0, append),
                _ => unit.iter().fold(0, append),
            })
    }

    /// The length of `bytes` without a code unit that is cut.
    pub(crate) fn whole_units_len(self, bytes: &[u8]) -> usize {
        bytes.len() - bytes.len() % self.unit_len()
    }

    /// Appends the whole units of `bytes` as UTF-8. No surrogate is ever data, so each becomes U+FFFD.
    pub(crate) fn append_utf8(self, bytes: &[u8], buffer: &mut Vec<u8>) {
        if self == Self::Utf8 {
            return buffer.extend(bytes);
        }
        for unit in self.units(bytes) {
            if unit < 0x80 {
                buffer.push(unit as u8);
            } else {
                let character = char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER);
                buffer.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }
}
