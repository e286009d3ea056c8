//! Reports as plain text.

use std::io::{self, Write};

use super::document::{Conclusion, Document, Table};

const WIDTH: usize = 108;

/// With control characters escaped, so that a file name cannot start a line or steer a terminal.
pub fn printable(text: &str) -> String {
    let escaped = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(escaped).collect()
}

pub fn write(document: &Document, out: &mut impl Write) -> io::Result<()> {
    for input in &document.inputs {
        writeln!(out, "Input: {}", printable(input))?;
    }
    for (index, section) in document.sections.iter().enumerate() {
        let gap = if index == 0 && document.inputs.is_empty() {
            ""
        } else {
            "\n"
        };
        writeln!(out, "{gap}{}", printable(&section.title))?;
        write_table(&section.table, out)?;
        section
            .notes
            .iter()
            .try_for_each(|note| write_wrapped("  ", note, out))?;
    }
    writeln!(out)?;
    write_conclusion(&document.conclusion, out)?;
    // Each is one line, so that its remedy can be copied.
    for warning in &document.shown_warnings() {
        writeln!(out, "Warning: {}", printable(warning))?;
    }
    document
        .afterword
        .iter()
        .try_for_each(|afterword| write_conclusion(afterword, out))
}

fn write_conclusion(conclusion: &Conclusion, out: &mut impl Write) -> io::Result<()> {
    write_wrapped("", &conclusion.headline, out)?;
    write_wrapped("  ", &conclusion.sentences.join(" "), out)
}

fn write_wrapped(indent: &str, text: &str, out: &mut impl Write) -> io::Result<()> {
    let mut line = indent.to_owned();
    // A command in backticks has to stay on one line to be copied.
    let may_break = !text.contains('`');
    for word in printable(text).split(' ') {
        if may_break && line.len() > indent.len() && line.len() + word.len() > WIDTH {
            writeln!(out, "{}", line.trim_end())?;
            line.truncate(indent.len());
        }
        line.extend([word, " "]);
    }
    if text.is_empty() {
        Ok(())
    } else {
        writeln!(out, "{}", line.trim_end())
    }
}

fn write_table(table: &Table, out: &mut impl Write) -> io::Result<()> {
    let mut lines = vec![String::new(); table.rows.len() + 1];
    for (index, heading, has_numbers) in table.columns() {
        let cells = [heading]
            .into_iter()
            .chain(table.rows.iter().map(|row| row.cells[index].as_str()));
        let cells: Vec<String> = cells.map(printable).collect();
        let width = cells
            .iter()
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(&cells) {
            let padding = " ".repeat(width - cell.chars().count());
            line.extend(if has_numbers {
                ["  ", &padding, cell]
            } else {
                ["  ", cell, &padding]
            });
        }
    }
    lines
        .iter()
        .filter(|line| !line.trim().is_empty())
        .try_for_each(|line| writeln!(out, "{}", line.trim_end()))
}
