//! The parts that a report lacks.

use std::fmt;

use prs_bounds::Part;

/// A sentence names at most this many runs of parts. JSON has all.
const MOST_NAMED: usize = 40;

/// The parts whose work is not all there.
#[derive(Clone, Default)]
pub struct Missing {
    pub absent: Vec<Part>,
    pub unfinished: Vec<Part>,
}

impl Missing {
    pub fn is_empty(&self) -> bool {
        self.absent.is_empty() && self.unfinished.is_empty()
    }

    /// The member `missing_parts`.
    pub fn all(&self) -> Vec<Part> {
        let mut all = [&self.absent[..], &self.unfinished].concat();
        all.sort();
        all
    }
}

/// As in `parts 2/8, 4/8 to 6/8 are missing, and part 7/8 is unfinished`.
impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clauses = [
            clause(&self.absent, "missing"),
            clause(&self.unfinished, "unfinished"),
        ];
        f.write_str(&Vec::from_iter(clauses.into_iter().flatten()).join(", and "))
    }
}

fn clause(parts: &[Part], state: &str) -> Option<String> {
    /// A shorter run is spelled out.
    const LEAST_RUN: usize = 8;
    let name = |run: &[Part]| match run {
        [first, .., last] if run.len() >= LEAST_RUN => format!("{first} to {last}"),
        _ => Vec::from_iter(run.iter().map(Part::to_string)).join(", "),
    };
    let mut runs = parts.chunk_by(|left, right| left.number() + 1 == right.number());
    let names = Vec::from_iter(runs.by_ref().take(MOST_NAMED).map(name)).join(", ");
    match (parts.len(), runs.flatten().count()) {
        (0, _) => None,
        (1, _) => Some(format!("part {names} is {state}")),
        (_, 0) => Some(format!("parts {names} are {state}")),
        (_, more) => Some(format!("parts {names} and {more} more are {state}")),
    }
}
