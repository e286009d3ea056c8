//! A table with its title and notes. It fits the page at any width.
//!
//! Text wraps in its cell. On a narrow screen the style makes a paragraph of each row, in which every
//! cell shows the heading of its column.

use std::io::{self, Write};

use super::escaped;
use crate::report::document::{Section, Table};

/// A longer table starts folded.
const LONGEST_OPEN_TABLE: usize = 40;

/// More rows than this would make a page that browsers choke on.
const LONGEST_TABLE: usize = 5000;

/// A cell with a longer word, such as a path, may break anywhere. The names of tests and theorems
/// are no longer.
const LONGEST_WHOLE_WORD: usize = 24;

pub(super) fn write(section: &Section, out: &mut impl Write) -> io::Result<()> {
    let rows = section.table.rows.len();
    let open = if rows <= LONGEST_OPEN_TABLE {
        " open"
    } else {
        ""
    };
    let title = escaped(&section.title);
    writeln!(out, "<details{open}><summary><h2>{title}</h2></summary>")?;
    if rows > 0 {
        write_table(&section.table, out)?;
    }
    // Without a table, the notes are what the section says.
    let class = if rows > 0 { " class=\"note\"" } else { "" };
    let cut = (rows > LONGEST_TABLE)
        .then(|| format!("These are the first {LONGEST_TABLE} of {rows} rows; JSON has all."));
    for note in cut.iter().chain(&section.notes) {
        writeln!(out, "<p{class}>{}</p>", escaped(note))?;
    }
    writeln!(out, "</details>")
}

fn write_table(table: &Table, out: &mut impl Write) -> io::Result<()> {
    let columns: Vec<_> = table.columns().collect();
    write!(out, "<div class=\"scroll\"><table>\n<thead><tr>")?;
    for &(_, heading, has_numbers) in &columns {
        let class = class_of(heading, has_numbers);
        write!(out, "<th{class}>{}</th>", escaped(heading))?;
    }
    writeln!(out, "</tr></thead>")?;
    for row in table.rows.iter().take(LONGEST_TABLE) {
        let class = if row.is_failure {
            " class=\"failure\""
        } else {
            ""
        };
        write!(out, "<tr{class}>")?;
        for &(index, heading, has_numbers) in &columns {
            let cell = &row.cells[index];
            let class = class_of(cell, has_numbers);
            let heading = escaped(heading);
            write!(
                out,
                "<td data-of=\"{heading}\"{class}>{}</td>",
                escaped(cell)
            )?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</table></div>")
}

fn class_of(cell: &str, has_numbers: bool) -> &'static str {
    let is_long = |word: &str| word.chars().count() > LONGEST_WHOLE_WORD;
    match (has_numbers, cell.split(' ').any(is_long)) {
        (true, true) => " class=\"number long\"",
        (true, false) => " class=\"number\"",
        (false, true) => " class=\"long\"",
        (false, false) => "",
    }
}
