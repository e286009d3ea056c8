//! Reports as HTML that needs no script and no other file.

mod charts;
mod plot;
mod section;

use std::io::{self, Write};

use super::document::{Document, Tone};

const STYLE: &str = include_str!("style.css");

/// Every piece of text passes through here.
fn escaped(text: &str) -> String {
    html_escape::encode_quoted_attribute(&super::text::printable(text)).into_owned()
}

pub fn write(document: &Document, out: &mut impl Write) -> io::Result<()> {
    let title = escaped(&document.title);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
    )?;
    writeln!(
        out,
        "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>"
    )?;
    write_body(document, out)?;
    writeln!(out, "</body>\n</html>")
}

/// For a cell of a notebook. Its style reaches nothing outside it, and MathJax passes it over.
pub fn write_fragment(document: &Document, out: &mut impl Write) -> io::Result<()> {
    let nested = STYLE.replace(":root {", "& {").replace("\nbody {", "\n& {");
    writeln!(
        out,
        "<div class=\"prs-report mathjax_ignore tex2jax_ignore\">"
    )?;
    writeln!(
        out,
        "<style>\n.prs-report.prs-report {{\n{nested}}}\n</style>"
    )?;
    write_body(document, out)?;
    writeln!(out, "</div>")
}

fn write_body(document: &Document, out: &mut impl Write) -> io::Result<()> {
    let conclusion = &document.conclusion;
    let tone = match conclusion.tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Neutral => "neutral",
    };
    writeln!(
        out,
        "<header class=\"{tone}\">\n<h1>{}</h1>",
        escaped(&conclusion.headline)
    )?;
    writeln!(out, "<p>{}</p>", escaped(&conclusion.sentences.join(" ")))?;
    for warning in &document.shown_warnings() {
        writeln!(
            out,
            "<p class=\"warning\">Warning: {}</p>",
            escaped(warning)
        )?;
    }
    if let Some(afterword) = &document.afterword {
        writeln!(out, "<p>{}</p>", escaped(&afterword.in_one_line()))?;
    }
    writeln!(out, "</header>\n<main>")?;
    for input in &document.inputs {
        writeln!(out, "<p class=\"input\">Input: {}</p>", escaped(input))?;
    }
    document
        .figures
        .iter()
        .try_for_each(|figure| charts::write(figure, out))?;
    document
        .sections
        .iter()
        .try_for_each(|section| section::write(section, out))?;
    writeln!(
        out,
        "</main>\n<footer>prs {}</footer>",
        env!("CARGO_PKG_VERSION")
    )
}
