//! One median for several inputs.

use std::io::Read;

use super::median::MAX_NUMBERS;
use super::{Doubt, Median, ReadError, ReadOptions, Reader};

/// Finds one median for several inputs. With a median of its own each would be too well balanced.
///
/// ```
/// use prs_core::io::{MedianPool, ReadOptions, Reader};
/// let files = ["0.1 0.2 0.8", "0.3 0.7 0.9"];
/// let mut pool = MedianPool::new();
/// for file in files {
///     pool.add(file.as_bytes(), ReadOptions::new())?;
/// }
/// let options = ReadOptions::new().median(pool.median()?);
/// assert_eq!(Reader::new(files[0].as_bytes(), options)?.read_to_end()?.to_string(), "--+");
/// # Ok::<(), prs_core::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MedianPool {
    numbers: Vec<f64>,
}

impl MedianPool {
    /// One with no numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads all numbers of `source`.
    ///
    /// # Errors
    /// A fault in the input, or [`ReadError::Options`] past 2²⁶ numbers in all. Then none is added.
    pub fn add(&mut self, source: impl Read, options: ReadOptions) -> Result<(), ReadError> {
        let room = MAX_NUMBERS - self.numbers.len();
        let mut numbers = Reader::numbers(source, options, room)?;
        self.numbers.append(&mut numbers);
        Ok(())
    }

    /// The median of all that was added, in linear time.
    ///
    /// # Errors
    /// [`ReadError::Empty`], or [`ReadError::Doubt`] if ties leave the terms biased.
    pub fn median(&self) -> Result<Median, ReadError> {
        if self.numbers.is_empty() {
            return Err(ReadError::Empty);
        }
        Median::of(&self.numbers).map_err(|ties| ReadError::Doubt(Doubt::on_numbers(ties)))
    }
}
