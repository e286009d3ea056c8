//! Lines for standard error.

use std::io::{self, Write};

use prs_front::report::document::Document;
use prs_front::report::text::printable;

/// One line on standard error. If that is closed, nobody is there to be told.
pub(crate) fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// What a form with nothing but rows leaves unsaid.
pub(crate) fn tell_outline(document: &Document) {
    document
        .inputs
        .iter()
        .for_each(|input| tell("input", input));
    tell("result", &document.conclusion.in_one_line());
    tell_warnings(&document.shown_warnings());
    if let Some(afterword) = &document.afterword {
        tell("note", &afterword.in_one_line());
    }
}

pub(crate) fn tell_warnings(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", warning));
}
