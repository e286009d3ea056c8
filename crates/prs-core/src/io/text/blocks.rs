//! Where a chunk of text is cut, so that later steps see whole lines and no closing ones.

use super::lines::{filled_lines, is_line_end};

/// A line this long is decoded in pieces, and not left for later because it is cut.
pub(super) const LONG_LINE_BYTES: usize = 1024;

/// The most text that may follow the data.
const MOST_CLOSING_BYTES: usize = 1 << 14;
const MOST_CLOSING_LINES: u64 = 64;

/// The length of `text` without a last line that may be cut, unless that line is long. No character
/// and no CRLF is ever cut.
pub(super) fn whole_lines_len(text: &[u8], long_line_bytes: usize) -> usize {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let tail_start = text.len().saturating_sub(long_line_bytes);
    let tail = &text[tail_start..];
    match tail.iter().rposition(|&byte| is_line_end(byte)) {
        Some(end) => tail_start + end + 1,
        None if tail_start == 0 => 0,
        None => {
            let last_ascii = tail.iter().rposition(u8::is_ascii);
            last_ascii.map_or(text.len(), |last| tail_start + last + 1)
        }
    }
}

/// The end of a text, from its first closing line on.
#[derive(Default)]
pub(super) struct Closing {
    pub(super) bytes: usize,
    /// Without blank ones.
    pub(super) lines: u64,
}

/// The closing lines of `block`, with the blank and comment lines among and after them. If more data
/// follows them after all, they are decoded with it, and refused.
pub(super) fn closing_lines(
    block: &[u8],
    starts_mid_line: bool,
    is_last: bool,
    is_closing: impl Fn(&str) -> bool,
) -> Closing {
    let mut closing = Closing::default();
    if !is_last && !block.last().is_some_and(|&byte| is_line_end(byte)) {
        return closing;
    }
    let tail_start = block.len().saturating_sub(MOST_CLOSING_BYTES);
    let mut start = block.len();
    let mut lines = 0;
    for line in block[tail_start..]
        .split_inclusive(|&byte| is_line_end(byte))
        .rev()
    {
        start -= line.len();
        let is_cut = start == tail_start && (starts_mid_line || tail_start > 0);
        if is_cut || line.len() > LONG_LINE_BYTES {
            break;
        }
        let text = String::from_utf8_lossy(line);
        lines += u64::from(!text.trim().is_empty());
        if filled_lines(&text).next().is_none() {
            continue;
        }
        if lines > MOST_CLOSING_LINES || !is_closing(text.trim()) {
            break;
        }
        closing = Closing {
            bytes: block.len() - start,
            lines,
        };
    }
    closing
}
