//! The values of a hexadecimal text: their prefixes, their widths, and their terms.

use super::kernel::leading_hex_digits;
use super::lines::Cursor;
use crate::io::{Format, Problem, ReadError};
use crate::{BitOrder, Sequence};

/// A line and a column.
type Place = (u64, u64);

#[derive(Debug, Default)]
pub(crate) struct HexReader {
    bit_order: BitOrder,
    accepts_any_widths: bool,
    /// The digits of the current value.
    width: u64,
    prefixed: bool,
    /// A first digit 0 is held back, as `x` may follow.
    holds_zero: bool,
    first_width: Option<u64>,
    /// The place of a value of another width, which only the last one may have.
    uneven: Option<Place>,
    high_digit: Option<u64>,
}

fn unexpected(found: impl Into<String>) -> Problem {
    Problem::unexpected(&found.into(), Format::Hex)
}

impl HexReader {
    pub(crate) fn new(bit_order: BitOrder, accepts_any_widths: bool) -> Self {
        Self {
            bit_order,
            accepts_any_widths,
            ..Self::default()
        }
    }

    pub(crate) fn is_inside_byte(&self) -> bool {
        self.high_digit.is_some()
    }

    /// Reads the digits that continue the current value, and returns their number.
    #[inline]
    pub(crate) fn read_digits(&mut self, text: &[u8], terms: &mut Sequence) -> usize {
        // After a first digit, no prefix or held zero is in the way.
        let mut read = 0;
        let mut may_go_on = self.width > 0 && self.bit_order == BitOrder::MsbFirst;
        while may_go_on {
            let (word, digits) = leading_hex_digits(&text[read..]);
            terms.push_word(word, 4 * digits);
            read += digits;
            may_go_on = digits == 16;
        }
        self.width += read as u64;
        read
    }

    pub(crate) fn read_character(
        &mut self,
        character: char,
        cursor: Cursor,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        if let Some((line, column)) = self.uneven {
            return Err(Problem::UnevenHex.at(line, column));
        }
        let holds_zero = std::mem::take(&mut self.holds_zero);
        match character.to_digit(16) {
            None if holds_zero && matches!(character, 'x' | 'X') => self.prefixed = true,
            None => return Err(unexpected(character).at(cursor.lines + 1, cursor.characters)),
            Some(0) if !holds_zero && self.width == 0 && !self.prefixed => self.holds_zero = true,
            Some(digit) => {
                if holds_zero {
                    self.push_digit(0, terms);
                }
                self.push_digit(digit.into(), terms);
            }
        }
        Ok(())
    }

    fn push_digit(&mut self, digit: u64, terms: &mut Sequence) {
        self.width += 1;
        match (self.bit_order, self.high_digit.take()) {
            (BitOrder::MsbFirst, _) => terms.push_word(digit.reverse_bits() >> 60, 4),
            (BitOrder::LsbFirst, Some(high)) => terms.push_word(high << 4 | digit, 8),
            (BitOrder::LsbFirst, None) => self.high_digit = Some(digit),
        }
    }

    /// Ends the value that began at `place`.
    pub(crate) fn end_value(&mut self, place: Place, terms: &mut Sequence) -> Result<(), Problem> {
        if std::mem::take(&mut self.holds_zero) {
            self.push_digit(0, terms);
        }
        let width = std::mem::take(&mut self.width);
        let prefixed = std::mem::take(&mut self.prefixed);
        if width == 0 {
            return Err(unexpected("0x"));
        }
        let first_width = *self.first_width.get_or_insert(width);
        // Lines of whole bytes may have any length. A lost zero leaves an odd width.
        if !self.accepts_any_widths && width != first_width && (width | first_width) % 2 == 1 {
            if prefixed {
                return Err(Problem::UnevenHex);
            }
            self.uneven = Some(place);
        }
        Ok(())
    }
}
