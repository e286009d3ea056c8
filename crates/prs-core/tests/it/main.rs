//! Tests of the sequence types and the file readers.

mod damage;
mod files;
mod forms;
mod refusals;
mod samples;
mod sequences;
mod shrinking;
mod words;
