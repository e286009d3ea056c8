//! Picks a decoder from the start of an input, and finds the remedy where it cannot. No decoder calls
//! this, so a wrong guess ends in an error and drops no line.

mod ambiguity;
mod base64;
mod bytes;
mod code;
mod dieharder;
mod draft;
mod dump;
mod encoding;
mod foreign;
mod labelled;
mod lookalike;
mod numbers;
mod plan;
pub(crate) mod remedy;
mod sample;
mod spelling;
pub(crate) mod survey;
mod table;
mod text;
mod titles;
mod wrapped;

pub(crate) use self::draft::draft;
pub(crate) use self::plan::Head;
