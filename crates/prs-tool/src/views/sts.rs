//! The layout of `finalAnalysisReport.txt`, the summary of NIST's program.

use std::io::{self, Write};

use prs_bounds::Test;
use prs_bounds::prs_nist::{Assessment, Row};

use crate::report::text::printable;

pub(crate) fn write(name: &str, assessment: &Assessment, out: &mut impl Write) -> io::Result<()> {
    let rule = "-".repeat(78);
    let bins: String = (1..=10)
        .map(|bin| format!("{:>3} ", format!("C{bin}")))
        .collect();
    writeln!(
        out,
        "{rule}\nRESULTS FOR THE UNIFORMITY OF P-VALUES AND THE PROPORTION OF PASSING SEQUENCES\n{rule}"
    )?;
    writeln!(out, "   generator is <{}>\n{rule}", printable(name))?;
    writeln!(out, "{bins} P-VALUE  PROPORTION  STATISTICAL TEST\n{rule}")?;
    assessment
        .rows()
        .iter()
        .try_for_each(|row| write_row(row, out))?;

    let dashes = ["-"; 41].join(" ");
    writeln!(out, "\n\n{dashes}")?;
    let is_excursion = |row: &Row| {
        matches!(
            row.test(),
            Test::RandomExcursions | Test::RandomExcursionsVariant
        )
    };
    for (of_excursions, tests) in [
        (false, "all but the excursion tests"),
        (true, "the excursion tests"),
    ] {
        if let Some(row) = assessment
            .rows()
            .iter()
            .find(|row| is_excursion(row) == of_excursions && row.tested() > 0)
        {
            writeln!(
                out,
                "Minimum pass rate of {tests}: {} of {} sequences.",
                row.accepted_passes().start(),
                row.tested()
            )?;
        }
    }
    writeln!(out, "{dashes}")
}

fn write_row(row: &Row, out: &mut impl Write) -> io::Result<()> {
    let star = |is_failure: bool| if is_failure { '*' } else { ' ' };
    row.histogram()
        .iter()
        .try_for_each(|count| write!(out, "{count:3} "))?;
    match row.uniformity() {
        Some(uniformity) => write!(out, " {uniformity:8.6} {} ", star(row.fails_uniformity()))?,
        None => write!(out, "    ----    ")?,
    }
    match row.tested() {
        0 => writeln!(out, " ------     {}", row.test()),
        tested => {
            writeln!(
                out,
                "{:4}/{tested:<4} {}  {}",
                row.passed(),
                star(row.fails_proportion()),
                row.test()
            )
        }
    }
}
