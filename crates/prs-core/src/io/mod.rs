//! Streaming readers and writers for bit files.
//!
//! The format is found from the content, never from a file name. What is ambiguous is refused,
//! with its line and column and the option that settles it.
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

mod ambiguity;
mod detect;
mod encoding;
mod error;
mod format;
mod hex;
mod lines;
mod reader;
mod text;
mod text_kernel;
mod token;
mod writer;

pub use encoding::Encoding;
pub use error::{Problem, ReadError, Setting};
pub use format::{Format, Layout, ReadOptions};
pub use reader::{MAX_TERMS, Reader, read_file};
pub use writer::Writer;
