//! `refute --across`: a search between streams, or the check of saved findings on them.

use anyhow::{Context, Result};
use prs_bounds::prs_measures::{
    Allowance, Error, FamilyFinding, FamilyRefutation, FamilyWitness, Refuter,
};
use prs_bounds::{Budget, Search, Sequence};
use serde_json::json;

use crate::report::document::{Conclusion, Document, Section, Table, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::rows::{Cell, Rows};
use crate::report::{Report, Wording};
use crate::source::{Growing, Input, Origin, Request, Supply};
use crate::views::refutation::{self, power_of_ten};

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
    fn explain(&self, finding: &FamilyFinding) -> String {
        let name = |member: usize| &self.inputs[member].name;
        finding.explain(|member| {
            let namesakes = self
                .inputs
                .iter()
                .filter(|input| input.name == *name(member));
            match namesakes.count() {
                1 => name(member).clone(),
                _ => format!("stream {member}"),
            }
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
        let rule =
            "Streams, words and bits count from 0, in the order in which they are read.".to_owned();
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
                sentences: vec![format!(
                    "The streams are not independent and random: p <= {}, allowing for every layout and \
                     every sum that could have been tried.",
                    power_of_ten(proof.testimony())
                )],
            };
        }
        let (alpha, streams) = (self.result.alpha(), counted(self.inputs.len(), "stream"));
        let mut conclusion = Conclusion::remark(&if self.is_search {
            format!("NOT REFUTED: no sum with p <= {alpha:e} was found across {streams}.")
        } else {
            format!("NOT REFUTED: no saved witness has p <= {alpha:e} across {streams}.")
        });
        conclusion
            .sentences
            .push("This proves nothing: the streams may have a flaw of another kind.".to_owned());
        conclusion.sentences.extend(
            wording
                .is_interrupted
                .then(|| "The search was interrupted.".to_owned()),
        );
        conclusion
    }
}

impl Report for Across {
    fn command(&self) -> &'static str {
        "refute"
    }

    fn columns(&self) -> &'static str {
        "kind,log10_p,sum,witness,refutes,explanation,layout"
    }

    fn warnings(&self) -> Vec<String> {
        self.inputs.iter().flat_map(Input::warnings).collect()
    }

    fn document(&self, wording: Wording) -> Document {
        let mut sections = Vec::new();
        if !self.result.findings().is_empty() {
            sections.push(self.findings_section());
        }
        if self.is_search && (wording.details || !self.result.is_refuted()) {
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
            figures: Vec::new(),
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
                Cell::UserText(self.explain(finding)),
                Cell::text(finding.layout()),
            ]);
            rows.push(cells)
        })
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let mut record = json!(self.result);
        for (index, finding) in self.result.findings().iter().enumerate() {
            record["findings"][index]["explanation"] = self.explain(finding).into();
        }
        json.members(record)?;
        json.items("inputs", self.inputs.iter().map(Input::json))
    }
}
