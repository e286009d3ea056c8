//! The size of a family, as far as it is known before any term is read or generated.

use anyhow::{Result, ensure};
use prs_bounds::prs_core::io::MAX_TERMS;

use super::feed::Feed;
use super::pipe::Patience;
use super::{Origin, Request, StreamChoice, StreamCount, is_standard_input};

#[derive(Clone, Copy, Default)]
pub struct FamilySize {
    pub members: u64,
    pub terms: u64,
}

impl FamilySize {
    /// A lower bound for the streams that `choice` takes from each of `origins`.
    pub fn at_least(origins: &[Origin], request: &Request, choice: Option<StreamChoice>) -> Self {
        let mut size = Self::default();
        // One sequence has a limit and a refusal of its own.
        if origins.len() == 1 && choice.is_none() {
            return size;
        }
        for origin in origins {
            let whole_len = || known_len(origin, request).unwrap_or(0);
            match (choice, request.length.map(|len| len as u64)) {
                (None, Some(len)) => size.add(1, len),
                (Some(StreamChoice::Count(StreamCount::Exactly(count))), Some(len)) => {
                    size.add(count, len);
                }
                (Some(StreamChoice::Count(StreamCount::All)), Some(len)) => {
                    size.add(whole_len() / len.max(1), len);
                }
                (Some(StreamChoice::Lines), _) => size.add(1, 0),
                (None | Some(StreamChoice::Count(_)), None) => size.add(1, whole_len()),
            }
        }
        size
    }

    /// Counts so many members of `len` terms each.
    pub fn add(&mut self, members: u64, len: u64) {
        self.members = self.members.saturating_add(members);
        self.terms = self.terms.saturating_add(members.saturating_mul(len));
    }

    pub fn ensure_terms_fit(self) -> Result<()> {
        ensure!(
            self.terms <= MAX_TERMS,
            "a family is limited to {MAX_TERMS} terms in all"
        );
        Ok(())
    }
}

/// `None` also for a fault, which is reported when the turn of that source comes.
fn known_len(origin: &Origin, request: &Request) -> Option<u64> {
    match origin {
        Origin::Formula(member) => {
            let len = member.construction.sequence_len().ok()?;
            Some(len.try_into().unwrap_or(u64::MAX))
        }
        Origin::Held(held) => Some(held.terms.count()),
        // A pipe can be opened only once.
        Origin::File(path) if is_standard_input(path) || !path.is_file() => None,
        Origin::Tap(_) => None,
        Origin::File(_) | Origin::Content(_) => {
            let patience = Patience::default();
            match Feed::open(origin.clone(), request, request.reading, &patience).ok()? {
                (Feed::File(file), _) => file.known_rest(),
                (Feed::Formula(_) | Feed::Held(_), _) => None,
            }
        }
    }
}
