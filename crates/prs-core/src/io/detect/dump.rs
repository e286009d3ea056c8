//! The shape of a dump. Each is tried on the first rows, and the right one is that in which every
//! offset is the one before it plus the bytes between, and the text shows those bytes.

use crate::io::Doubt;
use crate::io::decode::dump_row::{Cell, Row, Shape};
use crate::io::decode::lines::Line;
use crate::io::value::Radix;

/// The lines that a shape is tried on.
const TRIED_LINES: usize = 48;

/// Those that decide between shapes which fit the first alike.
pub(crate) const JUDGED_LINES: usize = 1024;

/// Shapes come from this many of the first rows, as one of them may be damaged.
const MODEL_ROWS: usize = 3;

/// `od` gives a decimal cell at least this many characters, where other tables give it two.
const LEAST_DECIMAL_PITCH: usize = 4;

const USUAL_ROW_BYTES: usize = 16;

/// A dump whose first row is the line with the index `start`.
pub(crate) struct Found {
    pub(crate) shape: Shape,
    pub(crate) start: usize,
    pub(crate) rival: Option<Rival>,
}

/// Another shape that fits as well, and gives other bytes.
pub(crate) struct Rival {
    pub(crate) doubt: Doubt,
    /// Whether some tool writes it by default too.
    pub(crate) is_as_likely: bool,
}

/// The dump that `lines` hold, of which the first may be `titles`.
pub(crate) fn find(lines: &[Line<'_>], titles: usize) -> Option<Found> {
    let searched = lines.iter().take(titles + TRIED_LINES).enumerate();
    let rows = searched.filter_map(|(place, line)| Some((place, Row::parse(line.text)?)));
    let mut models = rows
        .filter(|(_, row)| !row.rest.is_empty())
        .take(MODEL_ROWS);
    models.find_map(|(place, first)| {
        let (above, rows) = lines.split_at(place);
        let shapes = best(&candidates(first), &rows[..rows.len().min(TRIED_LINES)]);
        let judged = best(&shapes, rows);
        let (&shape, rivals) = judged.split_first().or(shapes.split_first())?;
        let model = rows[0].text;
        let is_row = |line: &&Line<'_>| {
            let offset_len = Row::parse(line.text).map(|row| row.digits.len());
            let is_as_long =
                line.text.len() >= model.len() && line.text.find(' ') == model.find(' ');
            let is_damaged = is_as_long && shape.offset(first) > Some(0);
            offset_len == Some(first.digits.len()) || line.text.trim() == "*" || is_damaged
        };
        let start = lines[place - above.iter().rev().take_while(is_row).count()].index;
        let rivals = rivals.iter().filter_map(|other| rival(&shape, other, rows));
        let rival = rivals.min_by_key(|rival| !rival.is_as_likely);
        Some(Found {
            shape,
            start,
            rival,
        })
    })
}

/// Those of `shapes` that the most rows bear out, in their order.
fn best(shapes: &[Shape], lines: &[Line<'_>]) -> Vec<Shape> {
    let scores = Vec::from_iter(shapes.iter().map(|shape| score(shape, lines)));
    let top = scores.iter().max().filter(|top| top.is_some());
    let best = (0..shapes.len()).filter(|&place| Some(&scores[place]) == top);
    best.map(|place| shapes[place]).collect()
}

/// What `other` makes of the rows that `shape` does not.
fn rival(shape: &Shape, other: &Shape, lines: &[Line<'_>]) -> Option<Rival> {
    let mut rows = lines.iter().filter_map(|line| Row::parse(line.text));
    let first = rows.clone().next()?;
    let [base, other_base] = [shape.offset_radix, other.offset_radix];
    let (finding, is_as_likely) = if (shape.cell, shape.row_bytes) != (other.cell, other.row_bytes)
    {
        return None;
    } else if base == other_base {
        // `od` has but one order, and without a text the words of a debugger are read as they stand.
        let may_be_swapped = first.has_colon && shape.has_text && shape.cell.bytes > 2;
        rows.find(|&row| may_be_swapped && bytes_of(shape, row) != bytes_of(other, row))?;
        let finding = "the byte order of the dump is unknown: its words may be little-endian as with \
                       xxd -e, or big-endian, and its text does not tell; dump it again byte by byte";
        (finding.to_owned(), true)
    } else {
        // Seven digits are those of `od` in base 8 or 10, or of `hexdump`, whose hex cells are words.
        let is_of_a_tool = other_base != 16 || shape.cell.radix != Radix::Hex;
        let has_choice = is_of_od(first) && first.digits.len() == 7 && is_of_a_tool;
        let last = rows.rfind(|row| has_choice && row.digits.len() >= 7)?;
        let span = |shape: &Shape| shape.offset(last)?.checked_sub(shape.offset(first)?);
        let [own, others] = [
            span(shape)?,
            span(other).filter(|&len| Some(len) != span(shape))?,
        ];
        let finding = format!(
            "the dump leaves the base of its offsets open: they span {own} bytes in base {base}, and \
             {others} in base {other_base}; dump the file again with -v, which writes every row"
        );
        let ends_short = !own.is_multiple_of(shape.row_bytes as u64);
        (finding, base == 16 && (other_base == 8 || ends_short))
    };
    let doubt = Doubt::new(finding);
    Some(Rival {
        doubt,
        is_as_likely,
    })
}

/// `od` and plain `hexdump` show words in the order of the machine, which is little-endian.
fn is_of_od(row: Row<'_>) -> bool {
    !row.has_colon && matches!(row.digits.len(), 6 | 7)
}

/// Every shape in which `row` is a full row, the likelier first.
fn candidates(row: Row<'_>) -> Vec<Shape> {
    let (_, token) = row.tokens().next().unwrap_or_default();
    // The octal offsets of `od` grow an eighth digit at 2 MiB.
    let is_far_in_od = !row.has_colon && row.digits.len() > 7 && !row.digits.starts_with('0');
    let hex_bytes = Radix::Hex.unprefixed(token).len() / 2;
    let mut kinds = vec![(Radix::Hex, hex_bytes), (Radix::Binary, token.len() / 8)];
    for bytes in [1, 2, 4, 8]
        .into_iter()
        .filter(|_| is_of_od(row) || is_far_in_od)
    {
        kinds.extend([(Radix::Octal, bytes), (Radix::Decimal, bytes)]);
    }
    let mut shapes = Vec::new();
    for (radix, bytes) in kinds.into_iter().filter(|&(_, bytes)| bytes > 0) {
        let cell = Cell { radix, bytes };
        // Only the offsets of plain `hexdump` have seven hex digits, and its cells are words.
        let is_octal = is_of_od(row) && row.digits.len() == 7 && (radix, bytes) != (Radix::Hex, 2);
        let radices = if is_octal { [8, 10, 16] } else { [16, 8, 10] };
        let mut read = Vec::new();
        let valid = row.tokens().map_while(|(start, token)| {
            cell.read(token, &mut read)?;
            Some((read.len(), start + token.len()))
        });
        let ends: Vec<(usize, usize)> = valid.collect();
        // The text may begin with what looks like more cells.
        for (count, &(row_bytes, cells_end)) in ends.iter().enumerate().rev().take(MODEL_ROWS) {
            let has_text = cells_end < row.rest.len();
            let is_table = match radix {
                Radix::Decimal => count == 0 || cells_end < (count + 1) * LEAST_DECIMAL_PITCH,
                _ => count == 0 && !has_text && !is_of_od(row),
            };
            for offset_radix in radices.into_iter().filter(|_| !is_table) {
                let is_swapped = is_of_od(row) || is_far_in_od && offset_radix != 16;
                shapes.extend([is_swapped, !is_swapped].map(|is_little_endian| Shape {
                    offset_radix,
                    cell,
                    is_little_endian,
                    row_bytes,
                    cells_end,
                    has_text,
                }));
            }
        }
    }
    // A row over and over does not show how many bytes its decimal cells have.
    shapes.sort_by_key(|shape| shape.row_bytes != USUAL_ROW_BYTES);
    shapes
}

/// The rows whose offsets and text bear `shape` out, if most do.
fn score(shape: &Shape, lines: &[Line<'_>]) -> Option<usize> {
    let row_at = |place: usize| Some((place, Row::parse(lines[place].text)?));
    let rows: Vec<(usize, Row<'_>)> = (0..lines.len()).filter_map(row_at).collect();
    let &(_, last) = rows.last()?;
    let is_last_sound = bytes_of(shape, last).is_some();
    if rows.len() == 1 {
        // One row proves nothing, but only `xxd` begins so.
        let is_of_xxd = last.has_colon && last.digits.len() >= 7 && shape.offset(last)? == 0;
        return (is_of_xxd && is_last_sound).then_some(1);
    }
    let is_borne_out = |pair: &[(usize, Row<'_>)]| {
        let [(place, above), (_, below)] = [pair[0], pair[1]];
        let len = bytes_of(shape, above)?.len() as u64;
        let step = shape.offset(below)?.checked_sub(shape.offset(above)?)?;
        let is_repeated = lines[place + 1].text.trim() == "*";
        // Only `hexdump`, whose offsets are hex, lets the `*` stand for a last, short row too.
        let may_be_short = below.rest.is_empty() && shape.offset_radix == 16;
        Some(match (is_repeated, below.rest.is_empty()) {
            (true, _) => step > len && (step.is_multiple_of(len) || may_be_short),
            (false, true) => step <= len && len - step < shape.cell.bytes as u64,
            (false, false) => step == len && len == shape.row_bytes as u64,
        })
    };
    let good = rows
        .windows(2)
        .filter_map(is_borne_out)
        .filter(|&is| is)
        .count();
    (good > 0 && 2 * good >= rows.len() - 1).then_some(good + usize::from(is_last_sound))
}

/// The bytes of `row`, if its text shows the same characters as they. Blanks may have been trimmed.
fn bytes_of(shape: &Shape, row: Row<'_>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let text = shape.read(row, &mut bytes).ok()?;
    // Some tools have a character of their own for every byte, and frames differ.
    let is_telling = |byte: &u8| match byte {
        b'|' | b'<' | b'>' => false,
        _ => byte.is_ascii_alphanumeric() || byte.is_ascii_graphic() && text.is_ascii(),
    };
    let as_shown = |&byte: &u8| {
        if (b' '..=b'~').contains(&byte) {
            byte
        } else {
            b'.'
        }
    };
    let shown = bytes.iter().map(as_shown).filter(is_telling);
    let agrees = !shape.has_text || text.bytes().filter(is_telling).eq(shown);
    Some(bytes).filter(|bytes| agrees && !bytes.is_empty())
}
