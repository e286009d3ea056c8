use super::{Format, MAX_TERMS};

/// Why a file could not be read.
///
/// Messages name options as the `prs` command spells them. Each is a method of
/// [`ReadOptions`](super::ReadOptions).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// There are no bytes at all.
    #[error("the input is empty")]
    Empty,
    /// Text with no line of data.
    #[error(
        "line 1, column 1: the input is text but has no line of bits; remove any label before the bits, \
         choose them with --column N, or use --format binary to test its raw bytes"
    )]
    NoData,
    /// Text that is wrong or ambiguous at one place.
    #[error("line {line}, column {column}: {problem}")]
    Text {
        /// The line, from 1.
        line: u64,
        /// The character in that line, from 1.
        column: u64,
        /// What is wrong.
        problem: Problem,
    },
    /// A byte other than 0 and 1 where each byte is one term.
    #[error("byte {} is {value}, but the input is read as one bit a byte; for packed bytes use --format binary", offset + 1)]
    Byte {
        /// The number of bytes before it.
        offset: u64,
        /// The byte.
        value: u8,
    },
    /// Bytes that look like some other kind of file.
    #[error(
        "the input looks like {0}; convert it first, or use --format binary to test its raw bytes"
    )]
    Foreign(&'static str),
    /// An option for text was given for bytes.
    #[error("--column and --skip-lines need text, but the input is read as {0}")]
    NotText(Format),
    /// Fewer terms than were asked for.
    #[error("{wanted} bits are needed, but the input has only {found}")]
    TooShort {
        /// The terms that all reads so far asked for.
        wanted: u64,
        /// The terms of the whole input.
        found: u64,
    },
    /// One sequence would pass [`MAX_TERMS`].
    #[error("one sequence may have at most {MAX_TERMS} terms; read a part with --length")]
    TooLong,
}

/// What is wrong at one place in a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// Something that the format does not allow.
    #[error("{found:?} does not belong in {format} text; {}", hint(*format))]
    Unexpected {
        /// The character or word.
        found: String,
        /// The format being read.
        format: Format,
    },
    /// Both 0 and −1.
    #[error(
        "the input mixes 0 and -1; write 0/1 (--format ascii) or -1/+1 (--format signs) throughout"
    )]
    MixedAlphabets,
    /// A number other than 0, 1 and −1.
    #[error(
        "{0} is a decimal number, not a bit or a sign; convert it, or use --format hex or --column N if one fits"
    )]
    Number(String),
    /// Lines such as `1,00`.
    #[error(
        "these look like numbers with a decimal comma; use --column 1 if so, or --format ascii if every digit is a bit"
    )]
    DecimalComma,
    /// `(1)` among plain ones, as accountants write −1.
    #[error("(1) may stand for -1; write it so, or use --format ascii if every value is 1")]
    BracketedOne,
    /// A column that counts the lines.
    #[error("this column counts the lines; choose the bits with --column {0}")]
    IndexColumn(usize),
    /// A line without the chosen field.
    #[error("this line has no value in the field chosen by --column")]
    MissingColumn,
    /// Two separators with no value between them.
    #[error("a value is missing before this one; fill it in, or choose one field with --column N")]
    EmptyField,
    /// A line above the data that may hold data itself.
    #[error(
        "this line may be a title or data; use --skip-lines {0} to skip it, or remove its label"
    )]
    TitleOrData(usize),
    /// Hexadecimal numbers that may have lost leading zeros.
    #[error(
        "hex numbers of different widths may have lost zeros; pad them, or use --format hex to take the digits as they are"
    )]
    UnevenHex,
    /// A bracket without its partner.
    #[error("a bracket has no partner, so the input looks truncated")]
    UnbalancedBracket,
    /// The input ends inside a character or a byte.
    #[error("the input ends in the middle of a character or byte, so it looks truncated")]
    Truncated,
}

fn hint(format: Format) -> &'static str {
    match format {
        Format::Ascii => "mend it, or settle the reading with --format, --column or --skip-lines",
        _ => "mend it, or settle the reading with --format or --skip-lines",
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
}
