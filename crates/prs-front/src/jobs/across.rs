//! `refute --across`: a search between streams, or the check of saved findings on them.

use anyhow::{Context, Result};
use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::refutation::{Ruling, Size};
use prs_bounds::prs_measures::{
    Allowance, Error, FamilyFinding, FamilyRefutation, FamilyWitness, Refuter, Testimony,
};
use prs_bounds::{Budget, Search, Sequence};
use serde_json::json;

use crate::report::document::{Conclusion, Document, Section, Table, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::rows::{Cell, Rows};
use crate::report::{Report, Wording};
use crate::source::{Growing, Input, Origin, Request, Supply};
use crate::views::refutation::{self, NOTHING_SEARCHED, power_of_ten};
use crate::views::{flaws, pictures};

/// Of more streams than this, a report shows the first that is read in each way.
const MOST_LISTED: usize = 8;

/// The streams, as far as a search reads them.
pub struct Streams {
    terms: Vec<Sequence>,
    inputs: Vec<Input>,
    allowance: Allowance,
}

impl Streams {
    /// Slow pipes may take half of `budget` together.
    pub fn read(origins: Vec<Origin>, request: &Request, budget: Budget) -> Result<Self> {
        let most_len = Refuter::most_len_across(origins.len())?;
        let patience = budget.share(origins.len() as u32).patience();
        let shared_median = request.reading.shared_median();
        let mut streams = Self {
            terms: Vec::new(),
            inputs: Vec::new(),
            allowance: shared_median.map_or(Allowance::NONE, Allowance::of_median),
        };
        for origin in origins {
            // Terms in memory were cut at their own medians, if at any.
            let has_own_median = matches!(origin, Origin::Held(_));
            let mut source = Growing::open(origin, request, patience)?;
            if has_own_median {
                streams.allowance = streams.allowance.and(source.allowance());
            }
            let terms = source.read(most_len)?;
            let input = source.finish()?;
            if terms.is_empty() {
                return Err(Error::Empty).context(input.name);
            }
            streams.terms.push(terms);
            streams.inputs.push(input);
        }
        Ok(streams)
    }

    pub fn search(self, alpha: f64, search: Search) -> Result<Across> {
        let result = self
            .refuter(alpha)?
            .search(search)
            .refute_across(&self.terms)?;
        Ok(self.with(result, true))
    }

    pub fn check(self, alpha: f64, witnesses: &[FamilyWitness]) -> Result<Across> {
        let result = self.refuter(alpha)?.retry_across(&self.terms, witnesses);
        Ok(self.with(
            result.context("the witness does not fit these streams")?,
            false,
        ))
    }

    fn refuter(&self, alpha: f64) -> Result<Refuter> {
        Ok(Refuter::new().alpha(alpha)?.allowance(self.allowance))
    }

    fn with(self, result: FamilyRefutation, is_search: bool) -> Across {
        Across {
            inputs: self.inputs,
            result,
            is_search,
        }
    }
}

pub struct Across {
    inputs: Vec<Input>,
    pub result: FamilyRefutation,
    is_search: bool,
}

impl Across {
    fn name(&self, member: usize) -> String {
        let own = &self.inputs[member].name;
        let namesakes = self.inputs.iter().filter(|input| input.name == *own);
        match namesakes.count() {
            1 => own.clone(),
            _ => format!("stream {member}"),
        }
    }

    /// Bits have weights only if all streams agree on them.
    fn numbering(&self) -> Numbering {
        let first = self.inputs[0].numbering;
        let do_agree = self.inputs.iter().all(|input| input.numbering == first);
        if do_agree { first } else { Numbering::AS_READ }
    }

    /// For people.
    fn explain(&self, finding: &FamilyFinding) -> String {
        finding.explain_with(|member| self.name(member), self.numbering())
    }

    /// For programs, with bits in the order of reading.
    fn explanation(&self, finding: &FamilyFinding) -> String {
        finding.explain(|member| self.name(member))
    }

    fn size(&self, finding: &FamilyFinding) -> Size {
        finding.testimony().size(self.result.alpha())
    }

    /// Each finding, with the names of the bits of its layout.
    fn sums(&self) -> impl Iterator<Item = (&Testimony, Numbering)> {
        let findings = self.result.findings().iter();
        findings.map(|finding| {
            (
                finding.testimony(),
                finding.layout().numbering(self.numbering()),
            )
        })
    }

    fn accounts(&self, details: bool) -> Vec<String> {
        if details || self.inputs.len() <= MOST_LISTED {
            return self.inputs.iter().map(Input::to_string).collect();
        }
        let mut alike: Vec<(String, &Input, usize)> = Vec::new();
        for input in &self.inputs {
            let [reading, _] = input.reading_cells();
            match alike.iter_mut().find(|(own, ..)| *own == reading) {
                Some((.., others)) => *others += 1,
                None => alike.push((reading, input, 0)),
            }
        }
        let account = |(_, first, others): (String, &Input, usize)| match others {
            0 => first.to_string(),
            _ => format!("{first}; and {others} more, read in the same way"),
        };
        alike.into_iter().map(account).collect()
    }

    fn findings_section(&self) -> Section {
        let mut table = Table::new(&[
            "layout",
            "kind",
            ">log10 p",
            ">sum",
            "witness (positions from 0)",
        ]);
        for finding in self.result.findings() {
            let testimony = finding.testimony();
            let cells = [finding.layout().to_string()]
                .into_iter()
                .chain(refutation::cells(testimony));
            table.push(testimony.refutes_at(self.result.alpha()), cells);
        }
        let of_bits = self
            .sums()
            .find_map(|(sum, numbering)| refutation::bit_names(sum, numbering));
        let rule = format!("Streams count from 0. {}", of_bits.unwrap_or_default());
        let others = self.result.findings().iter().skip(1);
        let others = others.map(|finding| format!("Also: {}.", self.explain(finding)));
        table.titled("Findings", [rule].into_iter().chain(others))
    }

    fn searched_section(&self) -> Section {
        let searched = self.result.searched();
        let note = searched
            .is_empty()
            .then_some("Nothing was finished within the budget.");
        refutation::searched_by("layout", searched, note)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        if let Some(proof) = self.result.proof() {
            return Conclusion {
                tone: Tone::Bad,
                headline: format!("REFUTED: {}.", self.explain(proof)),
                sentences: vec![
                    flaws::size(proof.testimony(), self.result.alpha()),
                    format!(
                        "The streams are not independent and random: p <= {}, allowing for every layout and \
                     every sum that could have been tried.",
                        power_of_ten(proof.testimony())
                    ),
                ],
            };
        }
        let (alpha, streams) = (self.result.alpha(), counted(self.inputs.len(), "stream"));
        let mut conclusion = Conclusion::remark(&if self.is_search {
            format!("NOT REFUTED: no sum with p <= {alpha:e} was found across {streams}.")
        } else {
            format!("NOT REFUTED: no saved witness has p <= {alpha:e} across {streams}.")
        });
        if self.result.ruling() == Ruling::NoVerdict {
            conclusion
                .sentences
                .push(format!("No verdict: {NOTHING_SEARCHED}."));
        }
        conclusion
            .sentences
            .push("This proves nothing: the streams may have a flaw of another kind.".to_owned());
        conclusion.sentences.extend(
            wording
                .is_interrupted
                .then(|| "The search was interrupted.".to_owned()),
        );
        let pointer = refutation::pointer_to_searched(wording);
        conclusion
            .sentences
            .extend(pointer.filter(|_| self.is_search));
        conclusion
    }
}

impl Report for Across {
    fn command(&self) -> &'static str {
        "refute"
    }

    fn columns(&self) -> &'static str {
        "kind,log10_p,sum,witness,refutes,explanation,layout,share,share_lower,share_upper,ideal_share"
    }

    fn warnings(&self) -> Vec<String> {
        self.inputs.iter().flat_map(Input::warnings).collect()
    }

    fn document(&self, wording: Wording) -> Document {
        let mut sections = Vec::new();
        if !self.result.findings().is_empty() {
            sections.push(self.findings_section());
        }
        if self.is_search && wording.details {
            sections.push(self.searched_section());
        }
        let mut conclusion = self.conclusion(wording);
        conclusion
            .sentences
            .extend(refutation::remarks_on_reading(&self.inputs[0]));
        Document {
            title: format!(
                "prs refute: across {}",
                counted(self.inputs.len(), "stream")
            ),
            inputs: self.accounts(wording.details),
            warnings: self.warnings(),
            sections,
            figures: pictures::of_findings(self.sums(), self.result.alpha()),
            afterword: None,
            conclusion,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        self.result.findings().iter().try_for_each(|finding| {
            let mut cells = refutation::row(finding.testimony(), self.result.alpha());
            // The last cell is the explanation, which here has the names of files.
            cells.pop();
            cells.extend([
                Cell::UserText(self.explanation(finding)),
                Cell::text(finding.layout()),
            ]);
            cells.extend(refutation::size_cells(self.size(finding)));
            rows.push(cells)
        })
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let mut record = json!(self.result);
        for (index, finding) in self.result.findings().iter().enumerate() {
            record["findings"][index]["explanation"] = self.explanation(finding).into();
        }
        json.members(record)?;
        json.member("verdict", self.result.ruling())?;
        json.items(
            "sizes",
            self.result
                .findings()
                .iter()
                .map(|finding| self.size(finding)),
        )?;
        json.items("inputs", self.inputs.iter().map(Input::json))
    }
}
