//! Where a chunk of text is cut, so that later steps see whole lines and no closing ones.

use super::lines::{Line, is_line_end};

/// A line this long is decoded in pieces, and not left for later because it is cut.
pub(crate) const LONG_LINE_BYTES: usize = 1024;

/// The most text that may follow the data.
const MOST_CLOSING_BYTES: usize = 1 << 14;
const MOST_CLOSING_LINES: u64 = 64;

/// The length of `text` without a last line that may be cut, unless that line is long. No character,
/// no CRLF and no short value is ever cut.
pub(crate) fn whole_lines_len(text: &[u8], long_line_bytes: usize) -> usize {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let tail_start = text.len().saturating_sub(long_line_bytes);
    let tail = &text[tail_start..];
    match tail.iter().rposition(|&byte| is_line_end(byte)) {
        Some(end) => tail_start + end + 1,
        None if tail_start == 0 => 0,
        None => {
            let between_values = tail.iter().rposition(|byte| b" \t,;".contains(byte));
            let last = between_values.or_else(|| tail.iter().rposition(u8::is_ascii));
            last.map_or(text.len(), |last| tail_start + last + 1)
        }
    }
}

/// The end of a text, from its first closing line on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Closing {
    pub(crate) bytes: usize,
    /// Without blank ones.
    pub(crate) lines: u64,
}

/// The closing lines of `block`, with the blank and comment lines among and after them. If more data
/// follows them after all, they are decoded with it, and refused. The line before them becomes the
/// `last_row`, and they end where one `is_damaged` beside that.
pub(crate) fn closing_lines(
    block: &[u8],
    starts_mid_line: bool,
    last_row: &mut String,
    is_closing: impl Fn(&str) -> bool,
    is_damaged: impl Fn(&str, Line<'_>) -> bool,
) -> Closing {
    let tail_start = block.len().saturating_sub(MOST_CLOSING_BYTES);
    let tail = block[tail_start..].split_inclusive(|&byte| is_line_end(byte));
    let mut candidates = Vec::new();
    let mut so_far = Closing::default();
    for line in tail.rev() {
        so_far.bytes += line.len();
        let text = String::from_utf8_lossy(line).trim().to_owned();
        so_far.lines += u64::from(!text.is_empty());
        let is_cut =
            so_far.bytes == block.len() - tail_start && (starts_mid_line || tail_start > 0);
        let is_long = is_cut || line.len() > LONG_LINE_BYTES;
        if !is_long && !Line::of(&text).is_filled() {
            continue;
        }
        if is_long || so_far.lines > MOST_CLOSING_LINES || !is_closing(&text) {
            *last_row = text;
            break;
        }
        candidates.push((text, so_far));
    }
    let is_sound = |(text, _): &(String, Closing)| !is_damaged(text, Line::of(last_row));
    let first = candidates.into_iter().take_while(is_sound).last();
    first.map(|(_, closing)| closing).unwrap_or_default()
}
