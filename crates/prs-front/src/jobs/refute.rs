//! `refute`: a search for a proof that the input is not random, or the check of a saved one.

use anyhow::{Result, bail, ensure};
use prs_bounds::Search;
use prs_bounds::prs_measures::refutation::{
    AnyWitness, Diagnosis, Flaw, Hearing, Refutation, Refuter, Retrial, Ruling, Size, Testimony,
};
use prs_bounds::prs_measures::schema::RefutationRecord;

use crate::report::document::{Conclusion, Document, Figure, Section, Tone};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::source::{Input, Supply};
use crate::views::refutation::{self, NOTHING_SEARCHED, power_of_ten};
use crate::views::{flaws, pictures};

pub const PROVES_NOTHING: &str = "This proves nothing: the input may have a flaw of another kind.";

/// What a search is asked, beside its budget.
#[derive(Clone, Copy)]
pub struct Question {
    pub alpha: f64,
    pub tolerance: Option<f64>,
    pub is_thorough: bool,
}

impl Question {
    pub fn refuter(self) -> Result<Refuter> {
        let refuter = Refuter::new().alpha(self.alpha)?;
        let refuter = self
            .tolerance
            .into_iter()
            .try_fold(refuter, Refuter::tolerance)?;
        Ok(if self.is_thorough {
            refuter.thorough()
        } else {
            refuter
        })
    }
}

pub struct Run {
    pub input: Input,
    result: Found,
}

enum Found {
    Searched {
        diagnosis: Box<Diagnosis>,
        is_too_slow: bool,
        is_thorough: bool,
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
    pub fn search(mut source: impl Supply, question: Question, search: Search) -> Result<Self> {
        let refuter = question.refuter()?.search(search);
        let refuter = refuter.allowance(source.allowance());
        let result = Found::Searched {
            diagnosis: refuter.diagnose_stream(|len| source.read(len))?.into(),
            is_thorough: question.is_thorough,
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
            Found::Searched { diagnosis, .. } => &**diagnosis,
            Found::Checked { retrial, .. } => retrial,
        }
    }

    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        match &self.result {
            Found::Searched { diagnosis, .. } => Some(diagnosis),
            Found::Checked { .. } => None,
        }
    }

    /// That of the flaw which `finding` proves.
    pub fn size_of(&self, finding: &Testimony) -> Size {
        let flaws = self.diagnosis().map_or(&[][..], Diagnosis::flaws);
        let own = flaws.iter().find(|flaw| flaw.finding() == finding);
        own.map_or_else(|| finding.size(self.alpha()), Flaw::size)
    }

    /// The witnesses, and the flaws if there are several. `place` follows each title.
    pub fn sections(&self, place: &str) -> Vec<Section> {
        if self.findings().is_empty() {
            return Vec::new();
        }
        let numbering = self.input.numbering;
        let title = format!("Findings{place}");
        let mut findings = refutation::section(&title, self.findings(), self.alpha(), &self.input);
        let Some(diagnosis) = self.diagnosis() else {
            findings
                .notes
                .extend(refutation::others(self.findings(), numbering));
            return vec![findings];
        };
        let has_several = diagnosis.flaws().len() > 1;
        let flaws =
            has_several.then(|| flaws::section(&format!("Flaws{place}"), diagnosis, numbering));
        [findings].into_iter().chain(flaws).collect()
    }

    pub fn figures(&self) -> Vec<Figure> {
        let numbering = self.input.numbering;
        match self.diagnosis() {
            Some(diagnosis) => pictures::of_diagnosis(diagnosis, numbering),
            None => {
                let findings = self.findings().iter().map(|finding| (finding, numbering));
                pictures::of_findings(findings, self.alpha())
            }
        }
    }

    /// `proof` is its own, with any factor for other inputs.
    pub fn refuted(&self, proof: &Testimony, wording: Wording) -> Conclusion {
        let numbering = self.input.numbering;
        let Found::Searched {
            diagnosis,
            is_thorough,
            ..
        } = &self.result
        else {
            return refutation::refuted(proof, self.alpha(), numbering);
        };
        let Some(first) = diagnosis.flaws().first() else {
            return refutation::refuted(proof, self.alpha(), numbering);
        };
        let sentence = first.measured().explain(numbering);
        let mut sentences = flaws::details(first, diagnosis, numbering);
        sentences.push(refutation::not_random(proof));
        let len = diagnosis.refutation().proof_len();
        sentences.extend(len.map(|len| format!("The first proof came within {len} bits.")));
        if let count @ 2.. = diagnosis.flaws().len() {
            sentences.push(format!(
                "It has {count} distinct flaws, which are listed under Flaws."
            ));
        }
        let is_tolerated = self.ruling() == Ruling::Tolerated;
        sentences.push(flaws::is_that_all(
            diagnosis,
            *is_thorough || is_tolerated,
            wording,
        ));
        match diagnosis.tolerance() {
            Some(tolerance) if is_tolerated => Conclusion {
                tone: Tone::Neutral,
                headline: format!("TOLERATED: each flaw that was found is within {tolerance}."),
                sentences: [vec![format!("Flaw 1: {sentence}.")], sentences].concat(),
            },
            tolerance => {
                let unmet = |tolerance| {
                    format!("The input is not proven to be within the tolerance {tolerance}.")
                };
                sentences.extend(tolerance.map(unmet));
                Conclusion {
                    tone: Tone::Bad,
                    headline: format!("REFUTED: {sentence}."),
                    sentences,
                }
            }
        }
    }

    /// What it says of the bias and the correlation, if it was searched.
    pub fn ruled_out(&self) -> Option<String> {
        let has_median = self.input.has_median();
        Some(flaws::ruled_out(self.diagnosis()?.ruled_out(), has_median))
    }

    fn not_refuted(&self, wording: Wording) -> Conclusion {
        let alpha = self.alpha();
        let numbering = self.input.numbering;
        let mut sentences = vec![PROVES_NOTHING.to_owned()];
        sentences.extend(self.ruled_out());
        let headline = match &self.result {
            Found::Checked { retrial, .. } => {
                let shown = |finding: &Testimony| {
                    let sentence = finding.explain(numbering);
                    format!("Here {sentence}, with p <= {}.", power_of_ten(finding))
                };
                sentences.extend(retrial.findings().first().map(shown));
                format!("NOT REFUTED: no saved witness has p <= {alpha:e} on this input.")
            }
            Found::Searched {
                diagnosis,
                is_too_slow,
                ..
            } => {
                let refutation = diagnosis.refutation();
                sentences.splice(0..0, standing(diagnosis));
                sentences.push(why_it_ended(refutation, *is_too_slow, wording));
                sentences.extend(refutation.closest().map(|closest| {
                    format!(
                        "The closest sum has p <= {}, which more data may settle: {}.",
                        power_of_ten(closest),
                        closest.explain(numbering)
                    )
                }));
                sentences.extend(refutation::pointer_to_searched(wording));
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

/// Without a proof: why there is no verdict, or else that the tolerance is met.
fn standing(diagnosis: &Diagnosis) -> Option<String> {
    let refutation = diagnosis.refutation();
    let len = refutation.terms_read();
    let reason = match (refutation.ruling(), diagnosis.tolerance()) {
        (Ruling::NoVerdict, _) if refutation.searched().is_empty() => NOTHING_SEARCHED.to_owned(),
        (Ruling::NoVerdict, _) => format!("{len} bits are too few for a proof"),
        (_, None) => return None,
        (_, Some(tolerance)) if diagnosis.ruling() == Ruling::NoVerdict => {
            format!("{len} bits do not show that the input is within the tolerance {tolerance}")
        }
        (_, Some(tolerance)) => {
            return Some(format!(
                "The bias and the correlation at lag 1 are within the tolerance {tolerance}."
            ));
        }
    };
    Some(format!("No verdict: {reason}."))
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

    fn ruling(&self) -> Ruling {
        self.hearing().ruling()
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
        "kind,log10_p,sum,witness,refutes,explanation,share,share_lower,share_upper,ideal_share"
    }

    fn warnings(&self) -> Vec<String> {
        self.input.warnings()
    }

    fn document(&self, wording: Wording) -> Document {
        let mut sections = self.sections("");
        if let Some(diagnosis) = self.diagnosis().filter(|_| wording.details) {
            sections.push(refutation::searched_section(
                diagnosis.refutation().searched(),
            ));
        }
        let mut conclusion = match self.proof() {
            Some(proof) => self.refuted(proof, wording),
            None => self.not_refuted(wording),
        };
        conclusion
            .sentences
            .extend(refutation::remarks_on_reading(&self.input));
        Document {
            title: format!("prs refute: {}", self.input.name),
            inputs: vec![self.input.to_string()],
            warnings: self.warnings(),
            sections,
            figures: self.figures(),
            afterword: None,
            conclusion,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let mut findings = self.findings().iter();
        findings.try_for_each(|finding| {
            let of_size = refutation::size_cells(self.size_of(finding));
            rows.push([refutation::row(finding, self.alpha()), of_size].concat())
        })
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        match self.diagnosis() {
            Some(diagnosis) => json.members(diagnosis)?,
            None => {
                json.members(RefutationRecord::of_checked(self.findings(), self.alpha()))?;
                json.member("verdict", self.ruling())?;
                json.items(
                    "sizes",
                    self.findings().iter().map(|finding| self.size_of(finding)),
                )?;
            }
        }
        json.member("input", self.input.json())
    }
}
