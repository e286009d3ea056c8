//! Reports as HTML that needs no script and no other file.

mod charts;
mod plot;

use std::io::{self, Write};

use super::document::{Document, Section, Tone};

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
    for warning in &document.warnings {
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
        .try_for_each(|section| write_section(section, out))?;
    writeln!(
        out,
        "</main>\n<footer>prs {}</footer>",
        env!("CARGO_PKG_VERSION")
    )
}

/// A longer table starts folded.
const LONGEST_OPEN_TABLE: usize = 40;

/// More rows than this would make a page that browsers choke on.
const LONGEST_TABLE: usize = 5000;

fn write_section(
    Section {
        title,
        table,
        notes,
    }: &Section,
    out: &mut impl Write,
) -> io::Result<()> {
    let class = |has_numbers: bool| if has_numbers { " class=\"number\"" } else { "" };
    let open = if table.rows.len() <= LONGEST_OPEN_TABLE {
        " open"
    } else {
        ""
    };
    let columns: Vec<_> = table.columns().collect();
    writeln!(
        out,
        "<details{open}><summary><h2>{}</h2></summary>",
        escaped(title)
    )?;
    write!(out, "<div class=\"scroll\"><table>\n<tr>")?;
    for &(_, heading, has_numbers) in &columns {
        write!(out, "<th{}>{}</th>", class(has_numbers), escaped(heading))?;
    }
    for row in table.rows.iter().take(LONGEST_TABLE) {
        write!(
            out,
            "</tr>\n<tr{}>",
            if row.is_failure {
                " class=\"failure\""
            } else {
                ""
            }
        )?;
        for &(index, _, has_numbers) in &columns {
            write!(
                out,
                "<td{}>{}</td>",
                class(has_numbers),
                escaped(&row.cells[index])
            )?;
        }
    }
    writeln!(out, "</tr>\n</table></div>")?;
    let cut = (table.rows.len() > LONGEST_TABLE).then(|| {
        format!(
            "These are the first {LONGEST_TABLE} of {} rows; JSON has all.",
            table.rows.len()
        )
    });
    cut.iter()
        .chain(notes)
        .try_for_each(|note| writeln!(out, "<p class=\"note\">{}</p>", escaped(note)))?;
    writeln!(out, "</details>")
}
