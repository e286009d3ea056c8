//! `refute`: a search for a proof that the input is not random, or the check of a saved one.

use anyhow::{Result, bail, ensure};
use prs_bounds::Search;
use prs_bounds::prs_measures::refutation::{
    AnyWitness, Hearing, Refutation, Refuter, Retrial, Searched, Testimony,
};
use prs_bounds::prs_measures::schema::RefutationRecord;

use crate::report::document::{Conclusion, Document, Tone};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::source::{Input, Supply};
use crate::views::refutation::{self, power_of_ten};

pub const PROVES_NOTHING: &str = "This proves nothing: the input may have a flaw of another kind.";

pub struct Run {
    pub input: Input,
    result: Found,
}

enum Found {
    Searched {
        refutation: Refutation,
        is_too_slow: bool,
    },
    Checked {
        retrial: Retrial,
        /// The terms that all witnesses reach over.
        needed: usize,
    },
}

/// The terms that the furthest witness reaches over, unless that is past the limit.
pub fn needed_len(witnesses: &[AnyWitness]) -> Result<usize> {
    let needed = witnesses
        .iter()
        .map(AnyWitness::needed_len)
        .max()
        .unwrap_or(0);
    ensure!(
        needed <= Refuter::MAX_LEN,
        "the witness reaches past the limit of {} terms",
        Refuter::MAX_LEN
    );
    Ok(needed)
}

impl Run {
    pub fn search(mut source: impl Supply, alpha: f64, search: Search) -> Result<Self> {
        let refuter = Refuter::new().alpha(alpha)?.search(search);
        let refuter = refuter.allowance(source.allowance());
        let result = Found::Searched {
            refutation: refuter.refute_stream(|len| source.read(len))?,
            is_too_slow: source.is_too_slow(),
        };
        Ok(Self {
            input: source.finish()?,
            result,
        })
    }

    /// What those of the witnesses that lie within the source show there.
    pub fn check(mut source: impl Supply, alpha: f64, witnesses: &[AnyWitness]) -> Result<Self> {
        let needed = needed_len(witnesses)?;
        let sequence = source.read(needed)?;
        let refuter = Refuter::new().alpha(alpha)?.allowance(source.allowance());
        let retrial = refuter.retry(&sequence, witnesses)?;
        Ok(Self {
            input: source.finish()?,
            result: Found::Checked { retrial, needed },
        })
    }

    /// Why a [`check`](Self::check) had to leave out some of the witnesses, if it had to.
    pub fn shortage(&self) -> Option<String> {
        let Found::Checked { needed, .. } = self.result else {
            return None;
        };
        let used = self.input.used();
        (!self.is_complete()).then(|| {
            format!(
                "the witness reaches outside the input: it needs {needed} bits, and {} gives only {used}",
                self.input.name
            )
        })
    }

    /// Refuses a [`shortage`](Self::shortage).
    pub fn ensure_all_checked(&self) -> Result<()> {
        self.shortage().map_or(Ok(()), |shortage| bail!(shortage))
    }

    fn hearing(&self) -> &dyn Hearing {
        match &self.result {
            Found::Searched { refutation, .. } => refutation,
            Found::Checked { retrial, .. } => retrial,
        }
    }

    fn refutation(&self) -> Option<&Refutation> {
        match &self.result {
            Found::Searched { refutation, .. } => Some(refutation),
            Found::Checked { .. } => None,
        }
    }

    fn searched(&self) -> &[Searched] {
        self.refutation().map_or(&[], Refutation::searched)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        if let Some(proof) = self.proof() {
            let mut conclusion = refutation::refuted(proof);
            let len = self.refutation().and_then(Refutation::proof_len);
            conclusion
                .sentences
                .extend(len.map(|len| format!("The proof came within the first {len} bits.")));
            return conclusion;
        }
        let alpha = self.alpha();
        let mut sentences = vec![PROVES_NOTHING.to_owned()];
        let headline = match &self.result {
            Found::Checked { retrial, .. } => {
                let shown = |finding: &Testimony| {
                    format!("Here {finding}, with p <= {}.", power_of_ten(finding))
                };
                sentences.extend(retrial.findings().first().map(shown));
                format!("NOT REFUTED: no saved witness has p <= {alpha:e} on this input.")
            }
            Found::Searched {
                refutation,
                is_too_slow,
            } => {
                sentences.push(why_it_ended(refutation, *is_too_slow, wording));
                sentences.extend(refutation.closest().map(|closest| {
                    format!(
                        "The closest sum has p <= {}, which more data may settle: {closest}.",
                        power_of_ten(closest)
                    )
                }));
                format!("NOT REFUTED: no sum with p <= {alpha:e} was found.")
            }
        };
        Conclusion {
            tone: Tone::Neutral,
            headline,
            sentences,
        }
    }
}

impl Hearing for Run {
    fn alpha(&self) -> f64 {
        self.hearing().alpha()
    }

    fn findings(&self) -> &[Testimony] {
        self.hearing().findings()
    }

    fn is_complete(&self) -> bool {
        self.hearing().is_complete()
    }
}

fn why_it_ended(refutation: &Refutation, is_too_slow: bool, wording: Wording) -> String {
    let len = refutation.terms_read();
    let budget = wording.dialect.option("budget");
    let start = wording.dialect.option("start");
    if wording.is_interrupted {
        "The search was interrupted.".to_owned()
    } else if is_too_slow {
        format!(
            "The input gave only {len} bits in half of the budget; a larger {budget} waits for more."
        )
    } else if refutation.is_exhausted() {
        format!("The methods have nothing more to try on {len} bits.")
    } else if len == Refuter::MAX_LEN {
        format!(
            "A larger {budget} searches further, but never past {len} bits; {start} takes a later part."
        )
    } else {
        format!("A larger {budget} searches further.")
    }
}

impl Report for Run {
    fn command(&self) -> &'static str {
        "refute"
    }

    fn columns(&self) -> &'static str {
        refutation::COLUMNS
    }

    fn warnings(&self) -> Vec<String> {
        self.input.warnings()
    }

    fn document(&self, wording: Wording) -> Document {
        let mut sections = Vec::new();
        if !self.findings().is_empty() {
            sections.push(refutation::section(
                "Findings",
                self.findings(),
                self.alpha(),
                &self.input,
            ));
        }
        if self.refutation().is_some() && (wording.details || self.proof().is_none()) {
            sections.push(refutation::searched_section(self.searched()));
        }
        let mut conclusion = self.conclusion(wording);
        conclusion
            .sentences
            .extend(refutation::remarks_on_reading(&self.input));
        Document {
            title: format!("prs refute: {}", self.input.name),
            inputs: vec![self.input.to_string()],
            warnings: self.warnings(),
            sections,
            figures: Vec::new(),
            afterword: None,
            conclusion,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let mut findings = self.findings().iter();
        findings.try_for_each(|finding| rows.push(refutation::row(finding, self.alpha())))
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        json.members(match self.refutation() {
            Some(refutation) => refutation.into(),
            None => RefutationRecord::of_checked(self.findings(), self.alpha()),
        })?;
        json.member("input", self.input.json())
    }
}
