//! Why a file could not be read, and what would settle it.

use std::{fmt, io};

use super::{Format, MAX_TERMS};

/// Why a file could not be read.
///
/// A message names the method of [`ReadOptions`](super::ReadOptions) that settles the matter.
/// A program with options of its own puts in their names with [`explain`](Self::explain).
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
    /// Both 0 and −1.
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
}

/// A choice of the caller's that a message suggests. `None` leaves the value open.
///
/// It prints as the method that makes the choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// [`ReadOptions::format`](super::ReadOptions::format).
    Format(Option<Format>),
    /// [`ReadOptions::column`](super::ReadOptions::column).
    Column(Option<usize>),
    /// [`ReadOptions::skip_lines`](super::ReadOptions::skip_lines).
    SkipLines(Option<usize>),
    /// Reading only a part of the input.
    Length,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format(None) => f.write_str("ReadOptions::format"),
            Self::Format(Some(format)) => write!(f, "ReadOptions::format(Format::{format:?})"),
            Self::Column(None) => f.write_str("ReadOptions::column"),
            Self::Column(Some(column)) => write!(f, "ReadOptions::column({column})"),
            Self::SkipLines(None) => f.write_str("ReadOptions::skip_lines"),
            Self::SkipLines(Some(lines)) => write!(f, "ReadOptions::skip_lines({lines})"),
            Self::Length => f.write_str("Reader::read_exact"),
        }
    }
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
    pub fn explain(&self, name: &dyn Fn(Setting) -> String) -> String {
        let as_binary = name(Setting::Format(Some(Format::Binary)));
        let a_column = name(Setting::Column(None));
        match self {
            Self::Io(error) => error.to_string(),
            Self::Empty => "the input is empty".to_owned(),
            Self::NoData => format!(
                "line 1, column 1: the input is text but has no line of bits; remove any label \
                 before the bits, choose them with {a_column}, or use {as_binary} to test its raw bytes"
            ),
            Self::Text {
                line,
                column,
                problem,
            } => {
                format!("line {line}, column {column}: {}", problem.explain(name))
            }
            Self::Byte { offset, value } => format!(
                "byte {} is {value}, but the input is read as one bit a byte; \
                 for packed bytes use {as_binary}",
                offset + 1
            ),
            Self::Foreign(kind) => format!(
                "the input looks like {kind}; convert it first, or use {as_binary} to test its raw bytes"
            ),
            Self::NotText(format) => format!(
                "{a_column} and {} need text, but the input is read as {format}",
                name(Setting::SkipLines(None))
            ),
            Self::TooShort { wanted, found } => {
                format!("{wanted} bits are needed, but the input has only {found}")
            }
            Self::TooLong => format!(
                "one sequence may have at most {MAX_TERMS} terms; read a part with {}",
                name(Setting::Length)
            ),
            Self::ZeroLength => "a stream must have at least one term".to_owned(),
        }
    }
}

impl Problem {
    pub(super) fn at(self, line: u64, column: u64) -> ReadError {
        ReadError::Text {
            line,
            column,
            problem: self,
        }
    }

    fn explain(&self, name: &dyn Fn(Setting) -> String) -> String {
        let [as_ascii, as_signs, as_hex] = [Format::Ascii, Format::Signs, Format::Hex]
            .map(|format| name(Setting::Format(Some(format))));
        let a_column = name(Setting::Column(None));
        match self {
            Self::Unexpected { found, format } => {
                let mut settings = name(Setting::Format(None));
                if *format == Format::Ascii {
                    settings = format!("{settings}, {a_column}");
                }
                format!(
                    "{found:?} does not belong in {format} text; \
                     mend it, or settle the reading with {settings} or {}",
                    name(Setting::SkipLines(None))
                )
            }
            Self::MixedAlphabets => format!(
                "the input mixes 0 and -1; write 0/1 ({as_ascii}) or -1/+1 ({as_signs}) throughout"
            ),
            Self::Number(number) => format!(
                "{number} is a decimal number, not a bit or a sign; \
                 convert it, or use {as_hex} or {a_column} if one fits"
            ),
            Self::DecimalComma => format!(
                "these look like numbers with a decimal comma; \
                 use {} if so, or {as_ascii} if every digit is a bit",
                name(Setting::Column(Some(1)))
            ),
            Self::BracketedOne => {
                format!("(1) may stand for -1; write it so, or use {as_ascii} if every value is 1")
            }
            Self::IndexColumn(other) => format!(
                "this column counts the lines; choose the bits with {}",
                name(Setting::Column(Some(*other)))
            ),
            Self::MissingColumn => {
                format!("this line has no value in the field chosen by {a_column}")
            }
            Self::EmptyField => format!(
                "a value is missing before this one; fill it in, or choose one field with {a_column}"
            ),
            Self::TitleOrData(lines) => format!(
                "this line may be a title or data; use {} to skip it, or remove its label",
                name(Setting::SkipLines(Some(*lines)))
            ),
            Self::UnevenHex => format!(
                "hex numbers of different widths may have lost zeros; \
                 pad them, or use {as_hex} to take the digits as they are"
            ),
            Self::UnbalancedBracket => {
                "a bracket has no partner, so the input looks truncated".to_owned()
            }
            Self::Truncated => {
                "the input ends in the middle of a character or byte, so it looks truncated"
                    .to_owned()
            }
        }
    }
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
