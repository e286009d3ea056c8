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
    /// Of another shape that fits as well, and gives other bytes. It is a refusal if that is as likely.
    pub(crate) doubt: Option<Doubt>,
    pub(crate) is_open: bool,
}

/// The dump that `lines` hold, which have their comments, as its text may hold such marks.
pub(crate) fn find(lines: &[Line<'_>]) -> Option<Found> {
    let is_full =
        |&place: &usize| Row::parse(lines[place].text).is_some_and(|row| !row.rest.is_empty());
    (0..lines.len().saturating_sub(JUDGED_LINES) + TRIED_LINES)
        .filter(|place| *place < lines.len() && is_full(place))
        .take(MODEL_ROWS)
        .find_map(|place| {
            let (above, rows) = lines.split_at(place);
            let first = Row::parse(rows[0].text)?;
            let mut shapes = best(candidates(first), &rows[..rows.len().min(TRIED_LINES)]);
            if shapes.len() > 1 {
                shapes = Some(best(shapes.clone(), rows))
                    .filter(|best| !best.is_empty())
                    .unwrap_or(shapes);
            }
            let (&shape, rivals) = shapes.split_first()?;
            let is_damaged_row = |line: &Line<'_>| {
                let is_as_long = line.text.len() >= rows[0].text.len()
                    && line.text.find(' ') == rows[0].text.find(' ');
                is_as_long && shape.offset(first) > Some(0)
            };
            let is_row = |line: &&Line<'_>| {
                let has_offset =
                    Row::parse(line.text).is_some_and(|row| row.digits.len() == first.digits.len());
                has_offset || line.text.trim() == "*" || is_damaged_row(line)
            };
            let start = lines[place - above.iter().rev().take_while(is_row).count()].index;
            let rival = rivals
                .iter()
                .filter_map(|rival| other_reading(&shape, rival, rows));
            let (doubt, is_open) = rival.min_by_key(|&(_, is_open)| !is_open).unzip();
            Some(Found {
                shape,
                start,
                doubt,
                is_open: is_open == Some(true),
            })
        })
}

/// Those of `shapes` that the most rows bear out, in their order.
fn best(shapes: Vec<Shape>, lines: &[Line<'_>]) -> Vec<Shape> {
    let scored = shapes
        .into_iter()
        .filter_map(|shape| Some((shape, score(&shape, lines)?)));
    let scored: Vec<(Shape, usize)> = scored.collect();
    let top = scored.iter().map(|&(_, score)| score).max();
    let best = scored.into_iter().filter(|&(_, score)| Some(score) == top);
    best.map(|(shape, _)| shape).collect()
}

/// What `rival` makes of the rows that `shape` does not, and whether tools write both by default.
fn other_reading(shape: &Shape, rival: &Shape, lines: &[Line<'_>]) -> Option<(Doubt, bool)> {
    let mut rows = lines.iter().filter_map(|line| Row::parse(line.text));
    let first = rows.clone().next()?;
    if (shape.cell.radix, shape.row_bytes) != (rival.cell.radix, rival.row_bytes) {
        return None;
    }
    if shape.offset_radix != rival.offset_radix {
        let last = rows.rfind(|row| row.digits.len() >= first.digits.len())?;
        let span = |shape: &Shape| shape.offset(last)?.checked_sub(shape.offset(first)?);
        let [own, other] = [span(shape)?, span(rival)?];
        let finding = format!(
            "the dump leaves the base of its offsets open: they span {own} bytes in base {}, and {other} \
             in base {}; dump the file again with -v, which writes every row",
            shape.offset_radix, rival.offset_radix
        );
        let is_as_likely = rival.offset_radix == 8 || !own.is_multiple_of(shape.row_bytes as u64);
        let is_open = may_be_of_hexdump(first, shape.cell) && is_as_likely;
        let is_possible =
            is_of_od(first) && (first.digits.len() == 7) == (rival.offset_radix != 16);
        return (own != other && is_possible).then(|| (Doubt::new(finding), is_open));
    }
    // `od` has but one order, and without a text the words of a debugger are read as they stand.
    let differs = |row: Row<'_>| bytes_of(shape, row) != bytes_of(rival, row);
    let is_open = first.has_colon && shape.has_text && shape.cell.bytes > 2 && rows.any(differs);
    let finding = "the byte order of the dump is unknown: its words may be little-endian as with \
                   xxd -e, or big-endian, and its text does not tell; dump the file again byte by byte";
    is_open.then(|| (Doubt::new(finding), true))
}

/// `od` and plain `hexdump` show words in the order of the machine, which is little-endian.
fn is_of_od(row: Row<'_>) -> bool {
    !row.has_colon && matches!(row.digits.len(), 6 | 7)
}

/// Only the offsets of plain `hexdump` have seven hex digits, and its cells are words.
fn may_be_of_hexdump(row: Row<'_>, cell: Cell) -> bool {
    is_of_od(row) && row.digits.len() == 7 && cell.radix == Radix::Hex && cell.bytes == 2
}

/// Every shape in which `row` is a full row, the likelier first.
fn candidates(row: Row<'_>) -> Vec<Shape> {
    let Some((_, token)) = row.tokens().next() else {
        return Vec::new();
    };
    // The octal offsets of `od` grow an eighth digit at 2 MiB.
    let is_far_in_od = !row.has_colon && row.digits.len() > 7 && !row.digits.starts_with('0');
    let mut kinds = vec![
        (Radix::Hex, Radix::Hex.unprefixed(token).len() / 2),
        (Radix::Binary, token.len() / 8),
    ];
    if is_of_od(row) || is_far_in_od {
        kinds.extend(
            [1, 2, 4, 8]
                .into_iter()
                .flat_map(|bytes| [(Radix::Octal, bytes), (Radix::Decimal, bytes)]),
        );
    }
    let mut shapes = Vec::new();
    for (radix, bytes) in kinds.into_iter().filter(|&(_, bytes)| bytes > 0) {
        let cell = Cell { radix, bytes };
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
            let is_octal_likelier =
                is_of_od(row) && row.digits.len() == 7 && !may_be_of_hexdump(row, cell);
            let radices = if is_octal_likelier {
                [8, 16, 10]
            } else {
                [16, 8, 10]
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
    let (usual, others): (Vec<Shape>, _) = shapes
        .into_iter()
        .partition(|shape| shape.row_bytes == USUAL_ROW_BYTES);
    [usual, others].concat()
}

/// The rows whose offsets and text bear `shape` out, if most do.
fn score(shape: &Shape, lines: &[Line<'_>]) -> Option<usize> {
    let numbered = lines.iter().enumerate();
    let rows: Vec<(usize, Row<'_>)> = numbered
        .filter_map(|(place, line)| Some((place, Row::parse(line.text)?)))
        .collect();
    if let [(_, only)] = rows[..] {
        // One row proves nothing, but only `xxd` begins so.
        let is_of_xxd = only.has_colon && only.digits.len() >= 7 && shape.offset(only)? == 0;
        return bytes_of(shape, only).filter(|_| is_of_xxd).map(|_| 1);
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
        .filter(|pair| is_borne_out(pair) == Some(true))
        .count();
    let is_last_sound = rows
        .last()
        .is_some_and(|&(_, last)| bytes_of(shape, last).is_some());
    (good > 0 && 2 * good >= rows.len() - 1).then_some(good + usize::from(is_last_sound))
}

/// The bytes of `row`, if its text shows the same characters as they. Blanks may have been trimmed.
fn bytes_of(shape: &Shape, row: Row<'_>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let text = shape.read(row, &mut bytes).ok()?;
    let is_telling = |byte: &u8| byte.is_ascii_graphic() && !b"|<>".contains(byte);
    let shown = bytes.iter().map(|&byte| {
        if matches!(byte, b' '..=b'~') {
            byte
        } else {
            b'.'
        }
    });
    let agrees = match text.is_ascii() {
        true => text.bytes().filter(is_telling).eq(shown.filter(is_telling)),
        false => text
            .bytes()
            .filter(u8::is_ascii_alphanumeric)
            .eq(shown.filter(u8::is_ascii_alphanumeric)),
    };
    Some(bytes).filter(|bytes| (agrees || !shape.has_text) && !bytes.is_empty())
}
