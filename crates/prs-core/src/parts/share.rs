//! What one part has found, with all that is needed to refuse a wrong merge.

use std::fmt;

use super::{Part, PartError};
use crate::fingerprint::{Fingerprint, Fingerprinter};
use crate::sorting::sort_by;

/// What one [`Part`] of some work has found. `T` is its state, which depends on the kind of work.
///
/// Its serde form has a version, and later releases read it. It needs a self-describing format,
/// such as JSON. It has a checksum too, so a share that was changed is neither merged nor resumed.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Share<T> {
    #[cfg(feature = "serde")]
    version: crate::schema::Version<1>,
    /// What was asked, in words that later releases keep.
    work: String,
    input: Fingerprint,
    part: Part,
    state: T,
    /// Of all the above. A saved share need not have one.
    checksum: Option<Fingerprint>,
    /// Of the whole input, where `input` is of its beginning only. A saved share need not have it.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Option::is_none")
    )]
    whole_input: Option<Fingerprint>,
}

/// The state of a [`Share`]. Only the `prs` crates implement it.
pub trait Merge: Sized {
    /// What one whole run returns.
    type Whole;

    /// Joins the states of different parts of the same work. There is at least one.
    #[doc(hidden)]
    fn join(states: Vec<Self>, are_all: bool) -> Result<Self::Whole, PartError>;

    /// Adds what a result depends on. Saved checksums rely on what is added, and on its order.
    #[doc(hidden)]
    fn add_to(&self, _checksum: &mut Fingerprinter) {}
}

/// The result of [`Share::merge`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Merged<T> {
    /// The result of one whole run, if no part is missing. Otherwise a measure is an interval that holds its
    /// true value, and an assessment or a sweep has only the streams or primes of the shares.
    pub result: T,
    /// The parts that were not given, in order.
    pub missing: Vec<Part>,
}

impl<T> Share<T> {
    /// Which part it is.
    pub fn part(&self) -> Part {
        self.part
    }

    /// What it has found so far.
    pub fn state(&self) -> &T {
        &self.state
    }

    /// Shares that have this fingerprint merge only if they agree in it.
    #[doc(hidden)]
    pub fn of_whole_input(self, whole_input: Option<Fingerprint>) -> Self {
        Self {
            whole_input,
            ..self
        }
    }

    fn check_same(&self, work: &str, input: Fingerprint) -> Result<(), PartError> {
        if self.work != work {
            return Err(PartError::DifferentWork(work.to_owned(), self.work.clone()));
        }
        if self.input != input {
            return Err(PartError::DifferentInputs);
        }
        Ok(())
    }
}

impl<T: Merge> Share<T> {
    #[doc(hidden)]
    pub fn new(work: String, input: Fingerprint, part: Part, state: T) -> Self {
        let mut share = Self {
            #[cfg(feature = "serde")]
            version: crate::schema::Version,
            work,
            input,
            part,
            state,
            checksum: None,
            whole_input: None,
        };
        share.checksum = Some(share.due_checksum());
        share
    }

    fn due_checksum(&self) -> Fingerprint {
        let mut checksum = Fingerprinter::default();
        checksum.add_text(&self.work);
        checksum.add_text(&self.input.to_string());
        checksum.add_text(&self.part.to_string());
        self.state.add_to(&mut checksum);
        checksum.fingerprint()
    }

    /// Refuses a share that has changed since it was made.
    fn check_unchanged(&self) -> Result<(), PartError> {
        match self.checksum {
            Some(saved) if saved != self.due_checksum() => Err(PartError::Damaged),
            Some(_) | None => Ok(()),
        }
    }

    /// The same part with the state that `advance` makes of its own, if it is of this work and input.
    #[doc(hidden)]
    pub fn resumed<E: From<PartError>>(
        &self,
        work: String,
        input: Fingerprint,
        advance: impl FnOnce(&T) -> Result<T, E>,
    ) -> Result<Self, E> {
        self.check_same(&work, input)?;
        self.check_unchanged()?;
        Ok(Self::new(work, input, self.part, advance(&self.state)?))
    }

    /// Joins shares in any order, in time linear in their size.
    ///
    /// # Errors
    /// If there are none, if one is doubled or damaged, or if they differ in their input, in what
    /// was asked, or in the number of parts.
    pub fn merge(shares: impl IntoIterator<Item = Self>) -> Result<Merged<T::Whole>, PartError> {
        let mut shares: Vec<Self> = shares.into_iter().collect();
        let first = shares.first().ok_or(PartError::NoParts)?;
        for share in &shares {
            share.check_same(&first.work, first.input)?;
        }
        let whole_inputs = Vec::from_iter(shares.iter().filter_map(|share| share.whole_input));
        if whole_inputs.windows(2).any(|pair| pair[0] != pair[1]) {
            return Err(PartError::DifferentInputs);
        }
        let missing = Part::missing(shares.iter().map(Self::part))?;
        shares.iter().try_for_each(Self::check_unchanged)?;
        sort_by(&mut shares, |left, right| left.part.cmp(&right.part));
        let states = shares.into_iter().map(|share| share.state).collect();
        let result = T::join(states, missing.is_empty())?;
        Ok(Merged { result, missing })
    }
}

/// Whether or not either has a checksum.
impl<T: PartialEq> PartialEq for Share<T> {
    fn eq(&self, other: &Self) -> bool {
        self.check_same(&other.work, other.input).is_ok()
            && self.part == other.part
            && self.state == other.state
    }
}

/// Prints as `part 3/8 of C3`.
impl<T> fmt::Display for Share<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "part {} of {}", self.part, self.work)
    }
}

/// The result, after a line that names the missing parts if there are any.
impl<T: fmt::Display> fmt::Display for Merged<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.missing.is_empty() {
            let names: Vec<String> = self.missing.iter().map(Part::to_string).collect();
            writeln!(f, "partial, without {}:", names.join(", "))?;
        }
        self.result.fmt(f)
    }
}
