//! What was written against a release, or stored by one.
//!
//! The programs for the libraries stand here too: they spend their time in the libraries, and this
//! crate's tests are not optimised, which spares half a minute of compiling.

mod command;
mod first_program;
mod second_program;
