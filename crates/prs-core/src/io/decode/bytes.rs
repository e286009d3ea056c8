//! From bytes to terms: packed, one a byte, or as the numbers of an array.

use super::rule::Words;
use crate::io::value::{Value, short_decimal};
use crate::io::{Dtype, ReadError};
use crate::{BitOrder, Sequence};

#[derive(Debug)]
pub(crate) enum ByteDecoder {
    Packed(BitOrder),
    /// One term a byte, after this many bytes.
    Terms(u64),
    Array(Box<Array>),
}

#[derive(Debug)]
pub(crate) struct Array {
    dtype: Dtype,
    words: Words,
    /// The numbers that are read.
    done: u64,
    /// The numbers that a header promises.
    promised: Option<u64>,
}

impl ByteDecoder {
    /// Of an array, whose header may have `promised` the number of its numbers.
    pub(crate) fn array(dtype: Dtype, words: Words, promised: Option<u64>) -> Self {
        Self::Array(Box::new(Array {
            dtype,
            words,
            done: 0,
            promised,
        }))
    }

    /// Appends the terms of `bytes`, and leaves there only a number that is not yet whole.
    pub(crate) fn decode(
        &mut self,
        bytes: &mut Vec<u8>,
        is_last: bool,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        match self {
            Self::Packed(order) => terms.push_bytes(bytes, *order),
            Self::Terms(offset) => {
                let valid = push_byte_terms(bytes, terms);
                *offset += valid as u64;
                if let Some(&value) = bytes.get(valid) {
                    let offset = *offset;
                    return Err(ReadError::Byte { offset, value });
                }
            }
            Self::Array(array) => {
                array.decode(bytes, terms)?;
                return if is_last {
                    array.finish(bytes, terms)
                } else {
                    Ok(())
                };
            }
        }
        bytes.clear();
        Ok(())
    }

    pub(crate) fn words(&mut self) -> Option<&mut Words> {
        match self {
            Self::Array(array) => Some(&mut array.words),
            Self::Packed(_) | Self::Terms(_) => None,
        }
    }
}

/// Appends the leading bytes that are 0 or 1, and returns their number.
fn push_byte_terms(bytes: &[u8], terms: &mut Sequence) -> usize {
    let valid = bytes.iter().position(|&byte| byte > 1);
    let valid = valid.unwrap_or(bytes.len());
    for bytes in bytes[..valid].chunks(64) {
        let append = |word: u64, &byte: &u8| word << 1 | u64::from(byte);
        terms.push_word(bytes.iter().rev().fold(0, append), bytes.len());
    }
    valid
}

fn surplus(numbers: u64) -> ReadError {
    ReadError::Damaged(format!(
        "the NumPy file goes on after its {numbers} numbers, as when several arrays are saved to one"
    ))
}

impl Array {
    fn decode(&mut self, bytes: &mut Vec<u8>, terms: &mut Sequence) -> Result<(), ReadError> {
        for value in self.dtype.values(bytes) {
            if Some(self.done) == self.promised {
                return Err(surplus(self.done));
            }
            self.done += 1;
            if let Err(misfit) = self.words.push(&value, terms) {
                let shown = match value {
                    Value::Integer(value) => value.to_string(),
                    other => short_decimal(other.to_f64()),
                };
                let place = self.done;
                return Err(ReadError::Damaged(format!(
                    "number {place}: {shown} {misfit}"
                )));
            }
        }
        bytes.drain(..bytes.len() - bytes.len() % self.dtype.bytes);
        Ok(())
    }

    /// Ends the input, of which `rest` is what [`decode`](Self::decode) left.
    fn finish(&mut self, rest: &[u8], terms: &mut Sequence) -> Result<(), ReadError> {
        self.words.finish(terms);
        let done = self.done;
        match self.promised {
            Some(promised) if done < promised => Err(ReadError::Truncated(format!(
                "the NumPy array, after {done} of its {promised} numbers,"
            ))),
            _ if rest.is_empty() => Ok(()),
            Some(_) => Err(surplus(done)),
            None => Err(ReadError::Truncated(format!(
                "the last number of the array of {}",
                self.dtype
            ))),
        }
    }
}
