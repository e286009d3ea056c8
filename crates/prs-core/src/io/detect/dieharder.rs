//! The header of dieharder's text files: comments, then `type: d`, `count: 128` and `numbit: 32`.

use crate::io::MAX_WORD_BITS;
use crate::io::decode::lines::Line;
use crate::io::value::Radix;

pub(crate) struct Header {
    pub(crate) radix: Radix,
    pub(crate) width: usize,
}

impl Header {
    pub(crate) const LINES: usize = 3;

    /// The header that `lines` begin with. Its count is not held against the numbers, as part of
    /// a file is as good to test as the whole.
    pub(crate) fn find(lines: &[Line<'_>]) -> Option<Self> {
        let value = |key: &str| {
            let pairs = lines
                .get(..Self::LINES)?
                .iter()
                .filter_map(|line| line.text.split_once(':'));
            let mut found = pairs.filter(|(name, _)| name.trim().eq_ignore_ascii_case(key));
            found.next().map(|(_, value)| value.trim())
        };
        value("count")?;
        let radix = match value("type")? {
            "d" | "i" | "u" => Radix::Decimal,
            "x" | "X" => Radix::Hex,
            "o" => Radix::Octal,
            "b" => Radix::Binary,
            _ => return None,
        };
        let width = value("numbit")?.parse().ok();
        let width = width.filter(|width| (1..=MAX_WORD_BITS).contains(width))?;
        Some(Self { radix, width })
    }
}
