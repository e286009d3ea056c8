//! `nist`: the report on the streams of one source.

use anyhow::Result;

use crate::caller::Dialect;
use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::{Missing, Wording};
use crate::source::Account;
use crate::views::battery::Tested;
use crate::views::battery_data;

pub const COMMAND: &str = "nist";

/// The results of one source.
pub struct Assessed<'a> {
    pub input: &'a Account,
    /// That of its first stream.
    pub walk: &'a Walk,
    pub tested: &'a Tested,
}

/// What follows a pass.
pub fn afterword(conclusion: &Conclusion, dialect: Dialect) -> Option<Conclusion> {
    let refute = dialect.command("refute");
    let remark = format!("Many weak generators pass these tests; {refute} looks for their flaws.");
    (conclusion.tone == Tone::Good).then(|| Conclusion::remark(&remark))
}

/// The members that follow `streams`.
pub fn write_verdict(
    input: &Account,
    tested: &Tested,
    is_partial: bool,
    missing: &Missing,
    json: &mut Json<'_>,
) -> Result<()> {
    battery_data::write_summary(tested, json)?;
    json.member("input", &input.json)?;
    json.member("failed", tested.assessment.verdict().is_failure())?;
    json.member("partial", is_partial)?;
    json.compact_member("missing_parts", missing.all())?;
    battery_data::write_state(Some(tested), json)
}

impl Assessed<'_> {
    /// `partial_headline` says why some streams were not tested.
    pub fn document(&self, partial_headline: Option<String>, wording: Wording) -> Document {
        let Wording {
            details, dialect, ..
        } = wording;
        let mut conclusion = self.tested.conclusion();
        if let Some(headline) = partial_headline {
            conclusion.make_partial(headline, "For those streams only");
        } else if self.input.has_another_stream {
            let all = dialect.with_word("streams", "all");
            conclusion
                .sentences
                .push(format!("The input has more streams; {all} tests them too."));
        }
        let mut sections = vec![self.tested.section(wording)];
        sections.extend(details.then(|| self.tested.detailed_section()));
        Document {
            title: format!("prs nist: {}", self.input.name),
            inputs: vec![self.input.text.clone()],
            warnings: self.input.warnings.clone(),
            sections,
            figures: vec![self.tested.figure(), Figure::Walk(self.walk.clone())],
            afterword: afterword(&conclusion, dialect),
            conclusion,
        }
    }
}
