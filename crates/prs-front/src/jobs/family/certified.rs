//! The report of a certificate on a family.

use anyhow::Result;
use prs_bounds::prs_measures::decimal::{Rounding, short};
use prs_bounds::schema::FamilyCertificateRecord;
use prs_bounds::{BigInt, BigRational, Bound, ConstructionKind, FamilyCertificate, Status};

use crate::jobs::certify;
use crate::report::csv::optional;
use crate::report::document::{Conclusion, Document, Table};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::views::{bounds, certificate};

/// No bound on a family is about a NIST test, so the level has no effect.
pub(super) const ANY_ALPHA: f64 = 0.01;

pub struct CertifiedFamily(pub FamilyCertificate);

impl CertifiedFamily {
    fn name(&self) -> String {
        let FamilyCertificate {
            kind,
            period,
            degree,
            members,
            ..
        } = &self.0;
        let count = members
            .clone()
            .map(|count| BigRational::from(BigInt::from(count)));
        let count = count.map_or("the".to_owned(), |count| short(&count, Rounding::Nearest));
        let kind = if *kind == ConstructionKind::Legendre {
            "Legendre".to_owned()
        } else {
            kind.to_string()
        };
        format!("{count} {kind} sequences modulo {period} with k = {degree}")
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        let is_telling =
            |bound: &&Bound| bound.guarantee().is_some() && bound.vacuous == Some(false);
        let telling: Vec<&Bound> = self.0.bounds.iter().filter(is_telling).collect();
        let subjects =
            Vec::from_iter(telling.iter().map(|bound| bound.subject.as_str())).join(", ");
        let is_conditional = telling
            .iter()
            .any(|bound| bound.status() == Status::Assumed);
        let claims = (!telling.is_empty()).then(|| format!("bounds on {subjects}"));
        let (tone, headline) = certify::headline("family", claims, is_conditional);
        Conclusion {
            tone,
            headline,
            sentences: bounds::unmet(&self.0.bounds, wording.dialect),
        }
    }
}

impl Report for CertifiedFamily {
    fn command(&self) -> &'static str {
        "certify"
    }

    fn columns(&self) -> &'static str {
        certify::COLUMNS
    }

    fn document(&self, wording: Wording) -> Document {
        let FamilyCertificate {
            len, bounds: all, ..
        } = &self.0;
        let mut table = Table::new(&["measure", ">bound", ">share of N", "theorem", "statement"]);
        for bound in all {
            let share = match (bound.guarantee(), bound.vacuous) {
                (None, _) => "none".to_owned(),
                (Some(_), Some(true)) => "vacuous".to_owned(),
                (Some(_), _) => optional(bounds::share(bound, &len.clone().into())),
            };
            let subject = format!("{} {}", bound.subject, bound.relation);
            table.push(
                false,
                [
                    subject,
                    certificate::value(bound),
                    share,
                    bound.theorem.to_string(),
                    bound.statement.clone(),
                ],
            );
        }
        let of_members =
            "A bound on Phik also bounds Ck of every member, and that on W holds for every member.";
        let notes = bounds::legend(all.iter())
            .into_iter()
            .chain([of_members.to_owned()]);
        Document {
            warnings: Vec::new(),
            title: format!("prs certify: {}", self.name()),
            inputs: vec![format!("{}, any window of each: N = {len}", self.name())],
            sections: vec![
                table.titled("Bounds on the family", notes),
                bounds::hypotheses_section(all, wording),
            ],
            figures: Vec::new(),
            conclusion: self.conclusion(wording),
            afterword: None,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let mut all = self.0.bounds.iter();
        all.try_for_each(|bound| rows.push(certify::row(bound, ANY_ALPHA)))
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        json.members(FamilyCertificateRecord::from(&self.0))
    }
}
