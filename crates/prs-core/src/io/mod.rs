//! Streaming readers and writers for bit files.
//!
//! The format is found from the content, never from a file name. What is ambiguous is refused, or
//! read with a [warning](Reader::warnings). Either names the options that the data suggests. Files
//! in gzip need the feature `gzip`.
//!
//! ```
//! use prs_core::io::{Format, ReadOptions, Reader};
//!
//! let file = "Run 10 of 11\r\n# seed 101\r\n[1, -1, -1, 1]\r\n";
//! let mut reader = Reader::new(file.as_bytes(), ReadOptions::new())?;
//! assert_eq!(reader.read_to_end()?.to_string(), "+--+");
//! assert_eq!(reader.layout().format, Format::Signs);
//! assert_eq!(reader.layout().skipped_lines, 2);
//! # Ok::<(), prs_core::io::ReadError>(())
//! ```

mod bytes;
mod container;
mod decoder;
mod doubt;
mod dtype;
mod encoding;
mod error;
mod format;
mod layout;
mod options;
mod plan;
mod reader;
mod setting;
mod source;
mod text;
mod words;
mod writer;

pub use doubt::Doubt;
pub use dtype::Dtype;
pub use encoding::Encoding;
pub use error::{Problem, ReadError};
pub use format::Format;
pub use layout::Layout;
pub use options::{MAX_WORD_BITS, ReadOptions, Threshold};
pub use reader::{MAX_TERMS, Reader, read_file};
#[doc(hidden)]
pub use setting::Setting;
pub use words::{IntegerRange, Median, MedianPool};
pub use writer::Writer;
