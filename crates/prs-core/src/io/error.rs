//! Why a file could not be read, and what would settle it.

use std::{fmt, io};

use super::setting::Namer;
use super::{Doubt, Format, Setting, container};

/// The most terms that are read into one sequence: 2³³, which is 1 GiB. An input may be longer
/// if it is read in parts.
///
/// Where a `usize` has 32 bits it is 2³⁰, so that sums of a few positions still fit.
pub const MAX_TERMS: u64 = if usize::BITS >= 64 { 1 << 33 } else { 1 << 30 };

/// Why a file could not be read.
///
/// Where some [`ReadOptions`](super::ReadOptions) settle the matter, the message names them, and
/// [`doubt`](Self::doubt) may have them.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system failed.
    Io(io::Error),
    /// There are no bytes at all.
    Empty,
    /// Text with no line of data.
    NoData,
    /// Text that is wrong or ambiguous at one place.
    Text {
        /// The line, from 1.
        line: u64,
        /// The character in that line, from 1.
        column: u64,
        /// What is wrong.
        problem: Problem,
    },
    /// A byte other than 0 and 1 where each byte is one term.
    Byte {
        /// The number of bytes before it.
        offset: u64,
        /// The byte.
        value: u8,
    },
    /// Bytes that look like some other kind of file.
    Foreign(&'static str),
    /// An option for text was given for bytes.
    NotText(Format),
    /// Fewer terms than were asked for.
    TooShort {
        /// The terms that all reads so far asked for.
        wanted: u64,
        /// The terms of the whole input.
        found: u64,
    },
    /// One sequence would pass [`MAX_TERMS`].
    TooLong,
    /// Streams of no terms were asked for.
    ZeroLength,
    /// Options that are out of range, or do not go together or with this input.
    Options(String),
    /// Bytes that need an option to be read.
    Doubt(Doubt),
    /// Bytes that are to be read as numbers of several bytes, with no type given.
    NoDtype,
    /// An array or compressed data that cannot be read, with the place and the cause.
    Damaged(String),
    /// The part of an array or of compressed data that ends too early.
    Truncated(String),
}

/// What is wrong at one place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Something that the format does not allow.
    Unexpected {
        /// The character or word.
        found: String,
        /// The format being read.
        format: Format,
    },
    /// The text has both 0 and −1.
    MixedAlphabets,
    /// A number other than 0, 1 and −1.
    Number(String),
    /// Lines such as `1,00`.
    DecimalComma,
    /// `(1)` among plain ones, as accountants write −1.
    BracketedOne,
    /// A column that counts the lines.
    IndexColumn(usize),
    /// A line without the chosen field.
    MissingColumn,
    /// Two separators with no value between them.
    EmptyField,
    /// A line above the data that may hold data itself.
    TitleOrData(usize),
    /// Hexadecimal numbers that may have lost leading zeros.
    UnevenHex,
    /// A bracket without its partner.
    UnbalancedBracket,
    /// The input ends inside a character or a byte.
    Truncated,
    /// Text that needs an option to be read.
    Doubt(Doubt),
    /// A number that the width or threshold does not take, with the cause.
    Misfit(String),
    /// A line that differs from the others in a way that they rule out, with the cause.
    OddLine(String),
}

impl ReadError {
    /// The message, with `name` giving the words for each setting that it suggests.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader, Setting};
    /// let error = Reader::new("n,bit\n0,1\n1,0\n2,1\n".as_bytes(), ReadOptions::new()).unwrap_err();
    /// let message = error.explain(&|setting| match setting {
    ///     Setting::Column(Some(column)) => format!("column={column}"),
    ///     other => other.to_string(),
    /// });
    /// assert!(message.ends_with("choose the bits with column=2"));
    /// ```
    #[doc(hidden)]
    pub fn explain(&self, name: &dyn Fn(Setting<'_>) -> String) -> String {
        match self {
            Self::Io(error) => error.to_string(),
            Self::Empty => "the input is empty".to_owned(),
            Self::NoData => {
                "line 1, column 1: the input is text but has no line of bits or numbers".to_owned()
            }
            Self::Text {
                line,
                column,
                problem,
            } => {
                format!("line {line}, column {column}: {}", problem.explain(name))
            }
            Self::Byte { offset, value } => format!(
                "byte {} is {value}, but the input is read as one bit a byte",
                offset + 1
            ),
            Self::Foreign(kind) => match container::command(kind) {
                Some(command) => format!(
                    "the input looks like {kind}; convert it with `{}`, and read what that writes",
                    command.replace("FILE", &name(Setting::File))
                ),
                None => format!("the input looks like {kind}"),
            },
            Self::NotText(format) => {
                format!("columns and lines need text, but the input is read as {format}")
            }
            Self::TooShort { wanted, found } => {
                format!("{wanted} bits are needed, but the input has only {found}")
            }
            Self::TooLong => format!(
                "one sequence may have at most {MAX_TERMS} terms; read a part with {}",
                name(Setting::Length)
            ),
            Self::ZeroLength => "a stream must have at least one term".to_owned(),
            Self::Options(fault) | Self::Damaged(fault) => fault.clone(),
            Self::Doubt(doubt) => doubt.explain(name),
            Self::NoDtype => format!(
                "raw numbers of more than 8 bits need their type and byte order, from {}",
                name(Setting::Dtype(None))
            ),
            Self::Truncated(part) => format!("{part} ends too early, so the input looks truncated"),
        }
    }

    /// The doubt that the input was refused for. It has the options that the data suggests.
    ///
    /// ```
    /// use prs_core::io::{Format, ReadOptions, Reader};
    /// let error = Reader::new("17 203 99 4".as_bytes(), ReadOptions::new()).unwrap_err();
    /// let proposed = error.doubt().and_then(|doubt| doubt.options());
    /// assert_eq!(proposed, Some(ReadOptions::new().format(Format::Decimal).word_bits(8)));
    /// ```
    pub fn doubt(&self) -> Option<&Doubt> {
        match self {
            Self::Doubt(doubt)
            | Self::Text {
                problem: Problem::Doubt(doubt),
                ..
            } => Some(doubt),
            _ => None,
        }
    }
}

impl Problem {
    pub(crate) fn at(self, line: u64, column: u64) -> ReadError {
        ReadError::Text {
            line,
            column,
            problem: self,
        }
    }

    pub(crate) fn odd_line(cause: &str) -> Self {
        Self::OddLine(cause.to_owned())
    }

    /// The start of `found`, which may be long.
    pub(crate) fn unexpected(found: &str, format: Format) -> Self {
        Self::Unexpected {
            found: shortened(found),
            format,
        }
    }

    fn explain(&self, name: Namer<'_>) -> String {
        match self {
            Self::Unexpected { found, format } if found == "*" && *format == Format::Hex => {
                "\"*\" stands for repeated lines, and no offset says how many; dump the file \
                 again with od -v"
                    .to_owned()
            }
            Self::Unexpected { found, format } => {
                format!("{found:?} does not belong in {format} text; mend or remove it")
            }
            Self::MixedAlphabets => {
                "the input mixes 0 and -1; write 0/1 or -1/+1 throughout".to_owned()
            }
            Self::Number(number) => {
                format!("{number} is a decimal number among bits or signs; mend or remove it")
            }
            Self::DecimalComma => {
                "these look like numbers with a decimal comma; write them with a point".to_owned()
            }
            Self::BracketedOne => {
                "(1) in brackets may stand for -1, as in a spreadsheet; write it so".to_owned()
            }
            Self::IndexColumn(other) => format!(
                "this column counts the lines; choose the bits with {}",
                name(Setting::Column(Some(*other)))
            ),
            Self::MissingColumn => "this line has no value in the chosen column".to_owned(),
            Self::EmptyField => "a value is missing before this one".to_owned(),
            Self::TitleOrData(lines) => format!(
                "this line may be a title or data; use {} to skip it, or remove its label",
                name(Setting::SkipLines(Some(*lines)))
            ),
            Self::UnevenHex => {
                "hex numbers of different widths: this one is damaged, or some have lost zeros"
                    .to_owned()
            }
            Self::UnbalancedBracket => {
                "a bracket has no partner, so the input looks truncated".to_owned()
            }
            Self::Truncated => {
                "the input ends in the middle of a character or byte, so it looks truncated"
                    .to_owned()
            }
            Self::Doubt(doubt) => doubt.explain(name),
            Self::Misfit(cause) | Self::OddLine(cause) => cause.clone(),
        }
    }
}

/// As much of a user's text as a message should show.
pub(crate) fn shortened(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text))
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(&|setting| setting.to_string()))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(&|setting| setting.to_string()))
    }
}

impl std::error::Error for ReadError {
    /// The message of an [`io::Error`] is passed on as it is, so it is not given again as a source.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl std::error::Error for Problem {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
