//! Telling text from bytes, and bringing text to UTF-8.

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

/// UTF-32 comes first, as its mark begins like that of UTF-16.
const MARKS: [(Encoding, &[u8]); 5] = [
    (Encoding::Utf32Le, b"\xFF\xFE\0\0"),
    (Encoding::Utf32Be, b"\0\0\xFE\xFF"),
    (Encoding::Utf16Le, b"\xFF\xFE"),
    (Encoding::Utf16Be, b"\xFE\xFF"),
    (Encoding::Utf8, b"\xEF\xBB\xBF"),
];

impl Encoding {
    /// The encoding and the length of its byte-order mark, if `head` is the start of a text.
    pub(super) fn detect(head: &[u8]) -> Option<(Self, usize)> {
        let marked = MARKS.iter().filter(|(_, mark)| head.starts_with(mark));
        let marked = marked.map(|&(encoding, mark)| (encoding, mark.len()));
        let unmarked = MARKS.iter().rev().map(|&(encoding, _)| (encoding, 0));
        marked.chain(unmarked).find(|&(encoding, mark_len)| {
            let body = &head[mark_len..];
            match encoding {
                Self::Utf8 => is_utf8_text(body),
                _ if body.len() < encoding.unit_len() => mark_len > 0,
                _ => {
                    // Random units are nearly never ASCII, so half of them is a safe threshold.
                    let plain = encoding.units(body).filter(|&unit| is_plain(unit)).count();
                    2 * plain >= body.len() / encoding.unit_len()
                }
            }
        })
    }

    fn unit_len(self) -> usize {
        match self {
            Self::Utf8 => 1,
            Self::Utf16Le | Self::Utf16Be => 2,
            Self::Utf32Le | Self::Utf32Be => 4,
        }
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes
            .chunks_exact(self.unit_len())
            .map(move |unit| match self {
                Self::Utf16Le | Self::Utf32Le => unit.iter().rev().fold(0, append),
                _ => unit.iter().fold(0, append),
            })
    }

    /// The length of `bytes` without a code unit that is cut.
    pub(super) fn whole_units_len(self, bytes: &[u8]) -> usize {
        bytes.len() - bytes.len() % self.unit_len()
    }

    /// Appends the whole units of `bytes` as UTF-8. No surrogate is ever data, so each becomes U+FFFD.
    pub(super) fn append_utf8(self, bytes: &[u8], buffer: &mut Vec<u8>) {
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

fn is_plain(unit: u32) -> bool {
    matches!(unit, 0x20..0x7F | 0x09 | 0x0A | 0x0C | 0x0D)
}

/// Of random bytes 39% are plain and 11% are controls. Text has many more and far fewer.
fn is_utf8_text(bytes: &[u8]) -> bool {
    // A run of zeros is how an interrupted copy ends: judge what stands before it.
    let before_zeros = bytes
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |last| last + 1);
    let bytes = if before_zeros >= 16 {
        &bytes[..before_zeros]
    } else {
        bytes
    };
    let plain = bytes.iter().filter(|&&byte| is_plain(byte.into())).count();
    let controls = bytes.iter().filter(|byte| byte.is_ascii()).count() - plain;
    let is_valid = || {
        str::from_utf8(bytes).map_or_else(|cut| cut.error_len().is_none() && plain > 0, |_| true)
    };
    let is_mostly_plain = 4 * plain >= 3 * bytes.len() && bytes.len() >= 8;
    // Symbols of 7 bits are just that plain, but no text has half of all controls.
    let has_control = |&control: &u8| bytes.contains(&control);
    if 8 * controls > bytes.len() && (0..0x20).filter(has_control).count() > 16 {
        return false;
    }
    is_mostly_plain
        || (controls == 0 && (is_valid() || (bytes.len() >= 32 && 2 * plain >= bytes.len())))
}
