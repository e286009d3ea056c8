//! Tests of the sequence types and the file readers.

mod damage;
mod files;
mod forms;
mod fractions;
mod generators;
mod refusals;
mod round_trip;
mod samples;
mod sequences;
mod shrinking;
mod strictness;
mod words;
