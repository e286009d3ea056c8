//! The header of dieharder's text files: comments, then `type: d`, `count: 128` and `numbit: 32`.

use crate::io::decode::lines::Line;
use crate::io::decode::token::Spelling;
use crate::io::value::Radix;
use crate::io::{MAX_WORD_BITS, ReadOptions};

/// The radix and the width of the header that `lines` begin with, and the lines below it. Its count is
/// not held against the numbers, as part of a file is as good to test as the whole.
pub(crate) fn find<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Option<(Radix, usize, &'s [Line<'a>])> {
    let (header, rows) = lines.split_first_chunk::<3>()?;
    let value = |key: &str| {
        let mut pairs = header.iter().filter_map(|line| line.text.split_once(':'));
        let (_, value) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(key))?;
        Some(value.trim())
    };
    value("count")?;
    let radix = match value("type")? {
        "d" | "i" | "u" => Radix::Decimal,
        "x" | "X" => Radix::Hex,
        "o" => Radix::Octal,
        "b" => Radix::Binary,
        _ => return None,
    };
    let width = value("numbit")?.parse().ok()?;
    let is_read =
        (1..=MAX_WORD_BITS).contains(&width) && options.allows(Spelling::Words(radix).format());
    is_read.then_some((radix, width, rows))
}
