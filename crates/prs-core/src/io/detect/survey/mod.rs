//! A [`Survey`] of the first numbers gives the [`proposal`] of a rule, and the [`warning`] under one.

mod precision;
mod proposal;
mod sample;
mod warning;

pub(crate) use self::sample::Survey;
