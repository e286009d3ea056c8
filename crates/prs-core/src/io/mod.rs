//! Streaming readers and writers for bit files.
//!
//! The format is found from the content, never from a file name. What is ambiguous is refused, or
//! read with a [warning](Reader::warnings). Either names the options that the data suggests. Files
//! in gzip need the feature `gzip`. [`Format`] lists the formats, and [`forms`] has the finer rules.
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

mod container;
mod decode;
mod detect;
mod doubt;
mod dtype;
mod encoding;
mod error;
mod format;
#[doc = include_str!("forms.md")]
pub mod forms {}
#[cfg(feature = "gzip")]
mod gzip;
mod layout;
mod median;
mod options;
mod pool;
mod range;
mod reader;
mod setting;
mod source;
mod threshold;
mod validation;
mod value;
mod writer;

pub use doubt::Doubt;
pub use dtype::Dtype;
pub use encoding::Encoding;
pub use error::{MAX_TERMS, Problem, ReadError};
pub use format::Format;
pub use layout::Layout;
pub use median::Median;
pub use options::ReadOptions;
pub use pool::MedianPool;
pub use range::IntegerRange;
pub use reader::{Reader, read_file};
#[doc(hidden)]
pub use setting::Setting;

pub use threshold::Threshold;
pub use value::{MAX_FRACTION_BITS, MAX_WORD_BITS};
pub use writer::Writer;
