//! The linear complexity profile: L of the first n terms, for every n.

use prs_bounds::prs_measures::schema::{Exact, Proven};
use prs_bounds::{BigRational, Measure};
use serde_json::{Value, json};

use super::measures::Reading;
use crate::report::Wording;
use crate::report::document::{Figure, Plot, Section, Table};
use crate::report::number::counted;

/// Without details, text shows this many steps.
const SHOWN_STEPS: usize = 16;

#[derive(Clone, Copy)]
pub struct Profile<'a> {
    of_whole: &'a Reading,
    jumps: &'a [usize],
}

impl<'a> Profile<'a> {
    /// From an exact value of L.
    pub fn of(reading: &'a Reading) -> Option<Self> {
        let jumps = reading.proven.jumps.as_deref()?;
        Some(Self {
            of_whole: reading,
            jumps,
        })
    }

    /// Each n at which L rises, with its new value. By Massey's theorem that is n less the old one.
    fn steps(self) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.jumps.iter().scan(0, |complexity, &len| {
            *complexity = len.saturating_sub(*complexity);
            Some((len, *complexity))
        })
    }

    fn title(self) -> String {
        let member = self
            .of_whole
            .member
            .map(|member| format!(" of member {member}"));
        format!("Linear complexity profile{}", member.unwrap_or_default())
    }

    /// The most that |L − n/2| is. It is attained at the top of a step, or at the end: just before
    /// a step, L is below n/2 by a half less than it is above after it.
    fn greatest_deviation(self) -> f64 {
        let at_end = (
            self.of_whole.len,
            self.steps().last().map_or(0, |(_, last)| last),
        );
        let deviation =
            |(len, complexity): (usize, usize)| (complexity as f64 - len as f64 / 2.0).abs();
        self.steps()
            .chain([at_end])
            .map(deviation)
            .fold(0.0, f64::max)
    }

    /// One for each step.
    pub fn readings(self) -> impl Iterator<Item = Reading> + 'a {
        self.steps().map(move |(len, complexity)| {
            let name = format!("{}(n={len})", Measure::LinearComplexity);
            let value = Exact(BigRational::from_integer(complexity.into()));
            let proven = Proven {
                lower: value.clone(),
                upper: value,
                witness: None,
                jumps: None,
            };
            Reading {
                member: self.of_whole.member,
                ..Reading::new(name, "", len, proven)
            }
        })
    }

    pub fn json(self) -> Value {
        json!({ "member": self.of_whole.member, "steps": Vec::from_iter(self.steps()) })
    }

    pub fn section(self, wording: Wording) -> Section {
        let shown = if wording.details {
            usize::MAX
        } else {
            SHOWN_STEPS
        };
        let mut table = Table::new(&[">n", ">L of the first n terms"]);
        for (len, complexity) in self.steps().take(shown) {
            table.push(false, [len.to_string(), complexity.to_string()]);
        }
        let summary = format!(
            "L rises {}, and stays within {} of n/2.",
            counted(self.jumps.len(), "time"),
            self.greatest_deviation()
        );
        let rest = (self.jumps.len() > shown).then(|| {
            format!(
                "{}, CSV and JSON show every step.",
                wording.dialect.details()
            )
        });
        table.titled(self.title(), [summary].into_iter().chain(rest))
    }

    pub fn figure(self) -> Figure {
        let len = self.of_whole.len as f64;
        let mut trace = vec![(0.0, 0.0)];
        let mut height = 0.0;
        for (at, complexity) in self.steps() {
            trace.extend([(at as f64, height), (at as f64, complexity as f64)]);
            height = complexity as f64;
        }
        trace.push((len, height));
        let plot = Plot {
            title: self.title(),
            legend: "L of the first n terms. For a random sequence it keeps close to the dashed line, n/2.".to_owned(),
            width: len,
            ends: ["n = 0".to_owned(), format!("n = {len}")],
            trace,
            guide: vec![(0.0, 0.0), (len, len / 2.0)],
            ..Plot::default()
        };
        Figure::Plot(plot.into())
    }
}
