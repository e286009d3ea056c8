//! Conversions to and from numbers, bools, bytes and text. Each takes linear time.

use std::fmt::{self, Write};
use std::str::FromStr;

use crate::{Error, Sequence, Sign, View};

/// Which bit of a byte is its first term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// The highest bit first, as in NIST's files.
    #[default]
    MsbFirst,
    /// The lowest bit first.
    LsbFirst,
}

impl BitOrder {
    /// Converts the eight bytes of a word between this order and lowest bit first.
    #[inline]
    pub(crate) fn convert(self, word: u64) -> u64 {
        match self {
            Self::MsbFirst => word.reverse_bits().swap_bytes(),
            Self::LsbFirst => word,
        }
    }
}

impl fmt::Display for BitOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MsbFirst => "msb",
            Self::LsbFirst => "lsb",
        })
    }
}

impl Sequence {
    /// From the numbers −1 and +1.
    ///
    /// ```
    /// assert_eq!(prs_core::Sequence::from_signs(&[1, -1, -1])?.to_string(), "+--");
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidSign`] for any other number.
    pub fn from_signs(signs: &[i8]) -> Result<Self, Error> {
        let term = |(index, &value): (usize, &i8)| {
            Sign::try_from(value).map_err(|_| Error::InvalidSign { index, value })
        };
        signs.iter().enumerate().map(term).collect()
    }

    /// From bools, `true` being +1.
    pub fn from_bools(bits: &[bool]) -> Self {
        bits.iter().copied().collect()
    }

    /// Eight terms from each byte.
    ///
    /// ```
    /// use prs_core::{BitOrder, Sequence};
    /// assert_eq!(Sequence::from_bytes(&[0xC1], BitOrder::MsbFirst).to_string(), "++-----+");
    /// assert_eq!(Sequence::from_bytes(&[0xC1], BitOrder::LsbFirst).to_string(), "+-----++");
    /// ```
    pub fn from_bytes(bytes: &[u8], order: BitOrder) -> Self {
        let mut sequence = Self::with_capacity(8 * bytes.len());
        sequence.push_bytes(bytes, order);
        sequence
    }

    pub(crate) fn push_bytes(&mut self, bytes: &[u8], order: BitOrder) {
        let (words, rest) = bytes.as_chunks::<8>();
        for &word in words {
            self.push_word(order.convert(u64::from_le_bytes(word)), 64);
        }
        for &byte in rest {
            self.push_word(order.convert(byte.into()), 8);
        }
    }

    /// See [`View::to_signs`].
    pub fn to_signs(&self) -> Vec<i8> {
        self.view().to_signs()
    }

    /// See [`View::to_bools`].
    pub fn to_bools(&self) -> Vec<bool> {
        self.view().to_bools()
    }

    /// See [`View::to_bytes`].
    pub fn to_bytes(&self, order: BitOrder) -> Vec<u8> {
        self.view().to_bytes(order)
    }
}

impl View<'_> {
    /// The terms as −1 and +1.
    pub fn to_signs(self) -> Vec<i8> {
        self.iter().map(Sign::value).collect()
    }

    /// The terms as bools, +1 being `true`.
    pub fn to_bools(self) -> Vec<bool> {
        self.iter().map(Sign::is_plus).collect()
    }

    /// The terms packed in ⌈N/8⌉ bytes, the last one filled with zeros.
    ///
    /// ```
    /// use prs_core::{BitOrder, Sequence};
    /// let sequence: Sequence = "1100 0001 1".parse()?;
    /// assert_eq!(sequence.view().to_bytes(BitOrder::MsbFirst), [0xC1, 0x80]);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn to_bytes(self, order: BitOrder) -> Vec<u8> {
        let words = self.to_words();
        let mut bytes: Vec<u8> = words
            .iter()
            .flat_map(|&word| order.convert(word).to_le_bytes())
            .collect();
        bytes.truncate(self.len().div_ceil(8));
        bytes
    }

    fn write_with(self, alphabet: [char; 2], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .try_for_each(|sign| f.write_char(alphabet[sign as usize]))
    }
}

/// Reads `0` and `1`, or `-` and `+`, but no mix of the two. White space is skipped. A list such as
/// `[1, -1, 1]` or `0,1,1` is read too.
/// Files go through [`io::Reader`](crate::io::Reader), which knows many more forms.
impl FromStr for Sequence {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.trim_start().starts_with(['0', '1']);
        let term = |(index, character): (usize, char)| match (character, digits) {
            ('1', true) | ('+', false) => Ok(true),
            ('0', true) | ('-' | '−', false) => Ok(false),
            _ => Err(Error::InvalidCharacter { index, character }),
        };
        let characters = text.chars().enumerate();
        let filled = characters.filter(|(_, character)| !character.is_whitespace());
        let run: Result<Self, Error> = filled.map(term).collect();
        run.or_else(|error| parse_list(text).unwrap_or(Err(error)))
    }
}

/// `None` if `text` is not several items, with commas between them or in brackets.
fn parse_list(text: &str) -> Option<Result<Sequence, Error>> {
    // The spellings of −1, and of +1.
    const ALPHABETS: [[&[&str]; 2]; 3] = [
        [&["-1", "−1"], &["1", "+1"]],
        [&["0"], &["1"]],
        [&["-", "−"], &["+"]],
    ];
    let within = |(open, close): (char, char)| text.trim().strip_prefix(open)?.strip_suffix(close);
    let inside = [('[', ']'), ('(', ')'), ('{', '}')]
        .into_iter()
        .find_map(within);
    let list = inside.or(text.contains(',').then_some(text))?.trim();
    let items: Vec<&str> = match list.contains(',') {
        true => list.split_terminator(',').map(str::trim).collect(),
        false => list.split_whitespace().collect(),
    };
    let read = |[minus, plus]: [&[&str]; 2]| -> Sequence {
        let known = items
            .iter()
            .take_while(|item| minus.contains(item) || plus.contains(item));
        known.map(|item| plus.contains(item)).collect()
    };
    let terms = ALPHABETS.map(read).into_iter().max_by_key(Sequence::len)?;
    let Some(odd) = items.get(terms.len()) else {
        return (items.len() > 1).then_some(Ok(terms));
    };
    let (before, rest) = text.split_at(odd.as_ptr().addr() - text.as_ptr().addr());
    let character = rest.chars().next()?;
    let index = before.chars().count();
    Some(Err(Error::InvalidCharacter { index, character }))
}

impl fmt::Display for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_with(['-', '+'], f)
    }
}

impl fmt::Binary for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_with(['0', '1'], f)
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.view(), f)
    }
}

impl fmt::Binary for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Binary::fmt(&self.view(), f)
    }
}
