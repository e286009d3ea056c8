//! Tests of the sequence types and the file readers.

mod files;
mod refusals;
mod sequences;
