//! Telling text from bytes.

use crate::io::Encoding;

/// UTF-32 comes first, as its mark begins like that of UTF-16.
const MARKS: [(Encoding, &[u8]); 5] = [
    (Encoding::Utf32Le, b"\xFF\xFE\0\0"),
    (Encoding::Utf32Be, b"\0\0\xFE\xFF"),
    (Encoding::Utf16Le, b"\xFF\xFE"),
    (Encoding::Utf16Be, b"\xFE\xFF"),
    (Encoding::Utf8, b"\xEF\xBB\xBF"),
];

/// The encoding and the length of its byte-order mark, if `head` is the start of a text.
pub(crate) fn detect(head: &[u8]) -> Option<(Encoding, usize)> {
    let marked = MARKS.iter().filter(|(_, mark)| head.starts_with(mark));
    let marked = marked.map(|&(encoding, mark)| (encoding, mark.len()));
    let unmarked = MARKS.iter().rev().map(|&(encoding, _)| (encoding, 0));
    marked.chain(unmarked).find(|&(encoding, mark_len)| {
        let body = &head[mark_len..];
        match encoding {
            Encoding::Utf8 => is_utf8_text(body),
            _ if body.len() < encoding.unit_len() => mark_len > 0,
            _ => {
                // Random units are nearly never ASCII, so half of them is a safe threshold.
                let plain = encoding.units(body).filter(|&unit| is_plain(unit)).count();
                2 * plain >= body.len() / encoding.unit_len()
            }
        }
    })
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

/// Whether there are enough bytes to tell, and nearly no other than those of text.
pub(crate) fn is_surely_text(bytes: &[u8], encoding: Encoding) -> bool {
    const LEAST_BYTES: usize = 64;
    let mut text = Vec::new();
    encoding.append_utf8(bytes, &mut text);
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.len() >= LEAST_BYTES
        && !is_stuck(bytes)
        && 10 * text.iter().filter(is_plain).count() >= 9 * text.len()
}

/// Whether packed bytes only happen to be text, as one word of 32 bits over and over may be.
pub(crate) fn is_stuck(bytes: &[u8]) -> bool {
    const WORD_BYTES: usize = 4;
    let is_letter = |byte: &u8| byte.is_ascii_graphic() && !byte.is_ascii_digit();
    let repeats =
        bytes.len() >= 2 * WORD_BYTES && bytes[WORD_BYTES..] == bytes[..bytes.len() - WORD_BYTES];
    repeats && bytes[..WORD_BYTES].iter().all(is_letter)
}
