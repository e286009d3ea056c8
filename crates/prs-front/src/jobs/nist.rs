//! `nist`: the report on the streams of one source.

use std::io::Write;

use anyhow::Result;

use crate::caller::Dialect;
use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Missing, Report, Wording, text};
use crate::source::Account;
use crate::views::battery::Tested;
use crate::views::{battery_data, pictures};

pub const COMMAND: &str = "nist";

/// The results of one source. Those of its single streams are not kept, and are written as they come.
pub struct Assessed {
    pub input: Account,
    /// That of its first stream, which is drawn if nothing is known of others.
    pub walk: Walk,
    pub tested: Tested,
    /// Why some streams were not tested.
    pub partial_headline: Option<String>,
    pub missing: Missing,
}

/// What follows a pass.
pub fn afterword(conclusion: &Conclusion, dialect: Dialect) -> Option<Conclusion> {
    let refute = dialect.command("refute");
    let remark = format!("Many weak generators pass these tests; {refute} looks for their flaws.");
    (conclusion.tone == Tone::Good).then(|| Conclusion::remark(&remark))
}

impl Assessed {
    pub fn is_failure(&self) -> bool {
        self.tested.assessment().verdict().is_failure()
    }

    pub fn is_pass(&self) -> bool {
        self.tested.assessment().verdict().is_pass()
    }
}

impl Report for Assessed {
    fn command(&self) -> &'static str {
        COMMAND
    }

    fn columns(&self) -> &'static str {
        battery_data::COLUMNS
    }

    fn warnings(&self) -> Vec<String> {
        self.input.warnings.clone()
    }

    fn document(&self, wording: Wording) -> Document {
        let Wording {
            details, dialect, ..
        } = wording;
        let mut conclusion = self.tested.conclusion();
        conclusion.sentences.extend(self.tested.places());
        if let Some(headline) = &self.partial_headline {
            conclusion.make_partial(headline.clone(), "For those streams only");
        } else if self.input.has_another_stream {
            let all = dialect.with_word("streams", "all");
            conclusion
                .sentences
                .push(format!("The input has more streams; {all} tests them too."));
        }
        let mut sections = vec![self.tested.section(wording)];
        sections.extend(details.then(|| self.tested.detailed_section()));
        let bias = pictures::of_streams(&self.tested.tally);
        let bias = bias.unwrap_or_else(|| Figure::Walk(self.walk.clone()));
        Document {
            title: format!("prs nist: {}", self.input.name),
            inputs: vec![self.input.text.clone()],
            warnings: self.warnings(),
            sections,
            figures: vec![self.tested.figure(), bias],
            afterword: afterword(&conclusion, dialect),
            conclusion,
        }
    }

    fn write_rows(&self, _: &mut dyn Rows) -> Result<()> {
        Ok(())
    }

    /// Those that follow `streams`.
    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        battery_data::write_summary(&self.tested, json)?;
        json.member("input", &self.input.json)?;
        json.member("failed", self.is_failure())?;
        json.member("partial", self.partial_headline.is_some())?;
        json.compact_member("missing_parts", self.missing.all())?;
        json.member("failing_streams", self.tested.tally.failing())?;
        json.member("most_biased", self.tested.tally.most_biased())?;
        battery_data::write_state(Some(&self.tested), json)
    }

    fn write_sts(&self, out: &mut dyn Write) -> Result<()> {
        let name = text::printable(&self.input.name);
        write!(out, "{}", self.tested.assessment().sts_report(&name))?;
        if let Some(headline) = &self.partial_headline {
            writeln!(out, "{headline}")?;
        }
        Ok(())
    }
}
