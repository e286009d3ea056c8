//! The tables of a certificate: the best bounds, the 15 tests, and every statement.

use prs_bounds::prs_measures::decimal::{Rounding, short};
use prs_bounds::{
    BigInt, Bound, Certificate, Construction, ConstructionKind, Measure, Outlook, Status, Test,
    least_useful_prime_for,
};

use super::bounds;
use crate::caller::Dialect;
use crate::report::csv::optional;
use crate::report::document::{Section, Table};
use crate::report::number::{p_value, shortened};

pub struct Certified {
    pub construction: Construction,
    pub certificate: Certificate,
    pub start: Option<BigInt>,
    pub alpha: f64,
}

/// Rounded away from the claim, so that the printed bound is still true.
pub fn value(bound: &Bound) -> String {
    let guarantee = bound.guarantee().map(|value| bounds::shown(bound, value));
    optional(guarantee.map(|value| short(&value, bound.relation.outwards())))
}

impl Certified {
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> + Clone {
        self.certificate.bounds()
    }

    /// The best bound on each measure that has any, in the order of the measures.
    pub fn best_on_measures(&self) -> Vec<&Bound> {
        let subjects = self
            .certificate
            .measures
            .iter()
            .map(|bound| bound.subject.parse::<Measure>());
        let measures: std::collections::BTreeSet<Measure> = subjects.flatten().collect();
        measures
            .into_iter()
            .filter_map(|measure| self.certificate.best_on(measure))
            .collect()
    }

    /// The same, with the lower bound on W after its upper bound.
    fn best_from_both_sides(&self) -> Vec<&Bound> {
        let mut best = self.best_on_measures();
        let least_w = self.certificate.best_below(Measure::WellDistribution);
        if let Some(least_w) = least_w.filter(|bound| bound.vacuous == Some(false)) {
            let on_w = best
                .iter()
                .position(|bound| bound.subject == least_w.subject);
            best.insert(on_w.map_or(0, |index| index + 1), least_w);
        }
        best
    }

    pub fn tests_that(&self, outlook: Outlook) -> Vec<&'static str> {
        let tests = Test::ALL
            .iter()
            .filter(|&&test| self.certificate.outlook(test, self.alpha) == outlook);
        tests.map(|test| test.name()).collect()
    }

    fn decisive_for(&self, test: Test) -> Option<&Bound> {
        let is_open = self.certificate.outlook(test, self.alpha) == Outlook::Open;
        self.certificate.best_for(test).filter(|_| !is_open)
    }

    pub fn measures_section(&self) -> Section {
        let mut table = Table::new(&["measure", ">bound", ">share of N", "theorem", "statement"]);
        let best = self.best_from_both_sides();
        let (useful, vacuous): (Vec<&Bound>, Vec<&Bound>) = best
            .into_iter()
            .partition(|bound| bound.vacuous == Some(false));
        for bound in &useful {
            let share = bounds::share(bound, &self.certificate.len.clone().into());
            table.push(
                false,
                [
                    format!("{} {}", bound.subject, bound.relation),
                    value(bound),
                    optional(share),
                    bound.theorem.to_string(),
                    bound.statement.clone(),
                ],
            );
        }
        let notes = vacuous.first().map(|first| {
            let subjects: Vec<&str> = vacuous.iter().map(|bound| bound.subject.as_str()).collect();
            let of_first = self
                .threshold(first)
                .map(|threshold| format!(" That on {} is {threshold}.", first.subject));
            format!(
                "No bound says anything of {}.{}",
                subjects.join(", "),
                optional(of_first)
            )
        });
        table.titled(
            "Best bounds on the measures",
            bounds::legend(useful.into_iter()).into_iter().chain(notes),
        )
    }

    pub fn tests_section(&self) -> Section {
        let mut table = Table::new(&["test", "result", "p-value", "statement", ">bound"]);
        for &test in Test::ALL {
            let outlook = self.certificate.outlook(test, self.alpha);
            let bound = self.decisive_for(test);
            let p_value = match outlook {
                Outlook::Fails => bound
                    .and_then(|bound| bound.greatest_p_value)
                    .map(|most| format!("<= {}", rounded(most, Rounding::Up))),
                _ => bound
                    .and_then(|bound| bound.least_p_value)
                    .filter(|&least| least >= LEAST_SHOWN_P_VALUE)
                    .map(|least| format!(">= {}", rounded(least, Rounding::Down))),
            };
            let statement = optional(bound.map(|bound| shortened(&bound.statement)));
            table.push(
                outlook == Outlook::Fails,
                [
                    test.name().to_owned(),
                    outlook.to_string(),
                    optional(p_value),
                    statement,
                    optional(bound.map(value)),
                ],
            );
        }
        let title = format!(
            "NIST tests at the level {}, with exact constants and the sizes stated",
            self.alpha
        );
        let shown = Test::ALL.iter().filter_map(|&test| self.decisive_for(test));
        let obstacles = [
            ("Universal", Test::Universal),
            ("the two excursion tests", Test::RandomExcursions),
        ];
        let notes = obstacles.into_iter().filter_map(|(name, test)| {
            Some(format!("For {name} {}.", Certificate::obstacle(test)?))
        });
        table.titled(&title, bounds::legend(shown).into_iter().chain(notes))
    }

    /// The statements that the two tables above leave out, in one line.
    pub fn folded(&self, dialect: Dialect) -> Option<String> {
        let mut shown = self.best_from_both_sides();
        shown.retain(|bound| bound.vacuous == Some(false));
        shown.extend(Test::ALL.iter().filter_map(|&test| self.decisive_for(test)));
        let others = self
            .bounds()
            .filter(|bound| bound.status().is_granted() && !shown.contains(bound));
        bounds::folded(others, dialect)
    }

    pub fn detailed_section(&self, title: &str, bounds: &[Bound]) -> Section {
        let mut table = Table::new(&["theorem", "statement", ">bound", ">least p-value", "worth"]);
        for bound in bounds {
            table.push(
                false,
                [
                    bound.theorem.to_string(),
                    shortened(&bound.statement),
                    value(bound),
                    bounds::least_p_value(bound),
                    self.worth(bound),
                ],
            );
        }
        table.titled(title, [])
    }

    fn worth(&self, bound: &Bound) -> String {
        let worth = bounds::worth(bound, self.alpha).unwrap_or("not vacuous");
        match bound.status() {
            Status::NotMet => "not-applicable".to_owned(),
            Status::Unknown(_) => "undecided".to_owned(),
            Status::Met | Status::Assumed if bound.growth.is_some() => "no-constant".to_owned(),
            Status::Met | Status::Assumed if bound.vacuous == Some(true) => {
                self.threshold(bound).unwrap_or(worth.to_owned())
            }
            Status::Met => worth.to_owned(),
            Status::Assumed => format!("{worth}, on a probable prime"),
        }
    }

    /// From which prime on a bound on a whole period is not vacuous. On a curve that depends on T too.
    fn threshold(&self, bound: &Bound) -> Option<String> {
        if self.certificate.len != self.certificate.period {
            return None;
        }
        let kind = ConstructionKind::of(&self.construction)?;
        let prime =
            least_useful_prime_for(kind, bound.theorem, self.construction.degree()?).ok()?;
        Some(match kind {
            ConstructionKind::Legendre | ConstructionKind::Inverse => {
                format!("vacuous below p = {prime}")
            }
            _ => format!("vacuous; on no curve from p = {prime}"),
        })
    }
}

/// A guarantee below this says nothing worth showing, and a smaller p-value is shown as this.
const LEAST_SHOWN_P_VALUE: f64 = 1e-6;

fn rounded(value: f64, rounding: Rounding) -> String {
    let units = value / LEAST_SHOWN_P_VALUE;
    let whole = if rounding == Rounding::Up {
        units.ceil().max(1.0)
    } else {
        units.floor()
    };
    p_value(whole * LEAST_SHOWN_P_VALUE)
}
