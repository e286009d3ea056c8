//! `prs certify`: what is proven of a construction before any term is generated.

use anyhow::Result;
use prs_bounds::prs_constructions::Definition;
use prs_bounds::prs_measures::decimal::{self, Rounding, short};
use prs_bounds::{
    Bound, Certificate, Construction, Relation, Status, certify_with, least_useful_prime,
};

use super::Finish;
use crate::args::{CertifyArgs, Common};
use crate::progress::Bar;
use crate::report::csv::{Csv, optional};
use crate::report::document::{Conclusion, Document, Section, Table, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::{self, Report};
use crate::sink::Sink;
use crate::source;
use crate::views::{bounds, construction};

struct Certified {
    construction: Construction,
    certificate: Certificate,
    alpha: f64,
}

pub(super) fn run(args: &CertifyArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let bar = Bar::new("proving", None);
    let construction = source::construction::only(source::construction::build(
        &args.construction,
        common.cpu(),
    )?)?;
    let certificate = certify_with(
        &construction,
        &args.orders,
        args.sizes.for_theorems(args.normality_order),
    );
    let certificate = certificate.map_err(source::construction::with_remedy)?;
    drop(bar);
    report::write(
        &Certified {
            construction,
            certificate,
            alpha: args.sizes.alpha,
        },
        common,
        sink,
    )?;
    Ok(Finish::Passed)
}

/// Away from the claim, so that the printed bound is still true.
fn outwards(bound: &Bound) -> Rounding {
    if bound.relation == Relation::AtLeast {
        Rounding::Down
    } else {
        Rounding::Up
    }
}

impl Certified {
    fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.certificate
            .measures
            .iter()
            .chain(&self.certificate.statistics)
    }

    /// The bounds that guarantee a value.
    fn valued(&self) -> impl Iterator<Item = &Bound> {
        self.bounds().filter(|bound| bound.guarantee().is_some())
    }

    fn worth(&self, bound: &Bound) -> String {
        match bound.status() {
            Status::NotMet => "not-applicable".to_owned(),
            Status::Unknown(_) => "undecided".to_owned(),
            Status::Met | Status::Assumed if bound.growth.is_some() => "no-constant".to_owned(),
            Status::Met | Status::Assumed if bound.vacuous == Some(true) => self.vacuity(bound),
            Status::Met => bounds::worth(bound, self.alpha)
                .unwrap_or("not vacuous")
                .to_owned(),
            Status::Assumed => {
                let worth = bounds::worth(bound, self.alpha).unwrap_or("not vacuous");
                format!("{worth}, on a probable prime")
            }
        }
    }

    /// That a bound is vacuous, and from which prime on it is not. On a curve that depends on T too.
    fn vacuity(&self, bound: &Bound) -> String {
        let degree = construction::degree(&self.construction);
        let threshold = degree.and_then(|degree| least_useful_prime(bound.theorem, degree).ok());
        let is_on_curve = matches!(self.construction.definition(), Definition::Elliptic { .. });
        match threshold {
            Some(prime) if is_on_curve => format!("vacuous; on no curve from p = {prime}"),
            Some(prime) => format!("vacuous below p = {prime}"),
            None => "vacuous".to_owned(),
        }
    }

    /// A bound that rests on a probable prime is not called proven.
    fn headline(&self) -> String {
        let proven = self
            .valued()
            .filter(|bound| bound.status() == Status::Met)
            .count();
        let conditional = self.valued().count() - proven;
        let vacuous = self
            .valued()
            .filter(|bound| bound.vacuous != Some(false))
            .count();
        let mut sentences = Vec::new();
        if proven > 0 {
            sentences.push(format!(
                "Proven with nothing generated: {}.",
                counted(proven, "bound")
            ));
        }
        if conditional > 0 {
            let bounds = counted(conditional, "bound");
            sentences.push(format!("Conditional on a probable prime: {bounds}."));
        }
        if sentences.is_empty() {
            return "No bound with a constant is proven.".to_owned();
        }
        format!("{} Vacuous among them: {vacuous}.", sentences.join(" "))
    }

    fn section(&self, title: &str, bounds: &[Bound]) -> Section {
        let mut table = Table::new(&["theorem", "statement", ">bound", ">least p-value", "worth"]);
        for bound in bounds {
            let value = optional(bound.guarantee().map(|value| short(value, outwards(bound))));
            table.push(
                false,
                [
                    bound.theorem.to_string(),
                    bound.statement.clone(),
                    value,
                    bounds::least_p_value(bound),
                    self.worth(bound),
                ],
            );
        }
        table.titled(title, [])
    }

    fn conclusion(&self) -> Conclusion {
        let useful = self
            .valued()
            .filter(|bound| bound.vacuous == Some(false))
            .count();
        let is_weak = !self.certificate.statistics.is_empty()
            && !self.bounds().any(|bound| bound.forces_pass(self.alpha));
        // The statistics rest on the measures, so they repeat what those assume.
        let is_news = |bound: &&Bound| bound.test.is_none() || bound.status() != Status::Assumed;
        let remarks = [
            (
                self.valued().count() > useful,
                "A vacuous bound is true of every sequence of this length, so it says nothing.",
            ),
            (
                is_weak,
                "None is strong enough to force a pass of a NIST test.",
            ),
            (
                self.bounds().any(|bound| bound.growth.is_some()),
                "Theorems B and C state a rate of growth but no constant.",
            ),
        ];
        let remarks = remarks
            .into_iter()
            .filter(|&(applies, _)| applies)
            .map(|(_, remark)| remark.to_owned());
        Conclusion {
            tone: if useful > 0 {
                Tone::Good
            } else {
                Tone::Neutral
            },
            headline: self.headline(),
            sentences: remarks
                .chain(bounds::unmet(self.bounds().filter(is_news)))
                .collect(),
        }
    }
}

impl Report for Certified {
    const COMMAND: &'static str = "certify";
    const CSV_COLUMNS: &'static str = "theorem,subject,relation,bound,status,vacuous,test,least_p_value,forces_pass,hypothesis,statement";

    fn document(&self, details: bool) -> Document {
        let Certificate {
            len,
            measures,
            statistics,
            ..
        } = &self.certificate;
        let sections = [
            bounds::hypotheses_section(
                self.bounds()
                    .filter(|bound| details || bound.test.is_none()),
                details,
            ),
            self.section("Measures", measures),
            self.section("NIST statistics", statistics),
        ];
        Document {
            title: format!("prs certify: {}", self.construction),
            inputs: vec![format!("{}, one period: N = {len}", self.construction)],
            sections: sections
                .into_iter()
                .filter(|section| !section.table.rows.is_empty())
                .collect(),
            figures: Vec::new(),
            afterword: None,
            conclusion: self.conclusion(),
        }
    }

    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()> {
        self.bounds().try_for_each(|bound| {
            csv.row([
                bound.theorem.to_string(),
                bound.subject.clone(),
                bound.relation.to_string(),
                optional(
                    bound
                        .guarantee()
                        .map(|value| decimal::plain(value, outwards(bound))),
                ),
                bound.status().to_string(),
                optional(bound.vacuous),
                optional(bound.test),
                optional(bound.least_p_value),
                bound.forces_pass(self.alpha).to_string(),
                bounds::weakest_hypothesis(bound),
                bound.statement.clone(),
            ])
        })
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        json.member("construction", construction::json(&self.construction))?;
        json.member("length", self.certificate.len.to_string())?;
        json.items(
            "bounds",
            self.bounds().map(|bound| bounds::json(bound, self.alpha)),
        )
    }
}
