//! The layout of `finalAnalysisReport.txt`, the summary of NIST's program.

use std::fmt;

use super::{Assessment, Row};
use crate::Test;

const RULE_WIDTH: usize = 78;
const FOOTER_DASHES: usize = 41;

impl Assessment {
    /// The summary in the layout of NIST's program sts 2.1.2, for the source named `generator`.
    /// In [compatible mode](crate::Mode::Compatible) its table is the one that sts prints.
    ///
    /// ```
    /// use prs_nist::{Assessment, Battery, Parameters};
    /// let assessment = Assessment::new(&Battery::new(1000, &Parameters::new())?);
    /// assert!(assessment.sts_report("data.bin").to_string().contains("generator is <data.bin>"));
    /// # Ok::<(), prs_nist::Error>(())
    /// ```
    pub fn sts_report<'a>(&'a self, generator: &'a str) -> impl fmt::Display {
        StsReport {
            generator,
            rows: self.rows(),
        }
    }
}

struct StsReport<'a> {
    generator: &'a str,
    rows: &'a [Row],
}

impl fmt::Display for StsReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = "-".repeat(RULE_WIDTH);
        let title =
            "RESULTS FOR THE UNIFORMITY OF P-VALUES AND THE PROPORTION OF PASSING SEQUENCES";
        writeln!(f, "{rule}\n{title}\n{rule}")?;
        writeln!(f, "   generator is <{}>\n{rule}", self.generator)?;
        for bin in 1..=10 {
            write!(f, "{:>3} ", format!("C{bin}"))?;
        }
        writeln!(f, " P-VALUE  PROPORTION  STATISTICAL TEST\n{rule}")?;
        for row in self.rows {
            write_row(f, row)?;
        }
        self.write_footer(f)
    }
}

impl StsReport<'_> {
    /// The excursion tests apply to fewer sequences, so they have a pass rate of their own.
    fn write_footer(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dashes = ["-"; FOOTER_DASHES].join(" ");
        writeln!(f, "\n\n{dashes}")?;
        let excursions = [Test::RandomExcursions, Test::RandomExcursionsVariant];
        let groups = [
            (false, "all but the excursion tests"),
            (true, "the excursion tests"),
        ];
        for (of_excursions, tests) in groups {
            let mut tested = self.rows.iter().filter(|row| row.tested() > 0);
            if let Some(row) = tested.find(|row| excursions.contains(&row.test()) == of_excursions)
            {
                let least = *row.accepted_passes().start();
                let all = row.tested();
                writeln!(
                    f,
                    "Minimum pass rate of {tests}: {least} of {all} sequences."
                )?;
            }
        }
        writeln!(f, "{dashes}")
    }
}

fn write_row(f: &mut fmt::Formatter<'_>, row: &Row) -> fmt::Result {
    let star = |is_failure: bool| if is_failure { '*' } else { ' ' };
    for count in row.histogram() {
        write!(f, "{count:3} ")?;
    }
    match row.uniformity() {
        Some(uniformity) => write!(f, " {uniformity:8.6} {} ", star(row.fails_uniformity()))?,
        None => write!(f, "    ----    ")?,
    }
    match row.tested() {
        0 => write!(f, " ------   ")?,
        tested => write!(
            f,
            "{:4}/{tested:<4} {}",
            row.passed(),
            star(row.fails_proportion())
        )?,
    }
    writeln!(f, "  {}", row.test())
}
