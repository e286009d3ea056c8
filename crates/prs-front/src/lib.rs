//! What the `prs` command and the Python package share, so that they read and report alike.
//!
//! Both require its exact version. None of it is stable API, and it has no mathematics.
//!
//! | module | job |
//! |---|---|
//! | [`caller`] | which of the two is asking, and how it spells an option |
//! | [`options`] | budgets, and the parameters of the tests |
//! | [`source`] | from a file, a formula or memory to sequences, with an account of how they were got |
//! | [`jobs`] | the work and the report of each command |
//! | [`views`] | the tables, figures and rows of each kind of result |
//! | [`report`] | text, HTML, CSV and JSON |

#![forbid(unsafe_code)]
#![allow(
    missing_docs,
    missing_debug_implementations,
    reason = "its items are public only to the two front ends"
)]

pub mod caller;
pub mod jobs;
pub mod options;
pub mod report;
pub mod source;
pub mod views;
