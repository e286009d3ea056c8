//! One test, planned for a length: how to run it, and how far its p-values can be trusted.

use crate::assessment::Pool;
use crate::passes::Sample;
use crate::{Advisory, Caveat, Error, Reason, Statistic};

type Run = dyn Fn(&Sample<'_>) -> Result<Vec<Statistic>, Error> + Send + Sync;

/// A test builds its plan with [`Plan::new`], and then adds what applies to it.
#[must_use]
pub(crate) struct Plan {
    len: usize,
    /// [`Error::NotApplicable`] is an outcome, no failure.
    pub(crate) run: Box<Run>,
    pub(crate) advisories: Vec<Advisory>,
    /// Whether [`Statistic::chance`] is sound even where an advisory distorts the p-value.
    pub(crate) has_corrected_chance: bool,
    /// The exact law of the counts, where it is known.
    pub(crate) pool: Option<Pool>,
    /// What first makes the standard's second-level rule unsound as the streams grow in number.
    pub(crate) caveat: Option<Caveat>,
    /// The length of the cyclic patterns that the test reads from its [`Sample`].
    pub(crate) pattern_len: Option<usize>,
    /// Whether it takes about as long as all other tests together.
    pub(crate) is_slow: bool,
}

impl Plan {
    /// The plan for `len` bits of a test that gives several p-values, or may fail.
    pub(crate) fn new(
        len: usize,
        run: impl Fn(&Sample<'_>) -> Result<Vec<Statistic>, Error> + Send + Sync + 'static,
    ) -> Self {
        Self {
            len,
            run: Box::new(run),
            advisories: Vec::new(),
            has_corrected_chance: false,
            pool: None,
            caveat: None,
            pattern_len: None,
            is_slow: false,
        }
    }

    /// The plan for `len` bits of a test that always gives one p-value.
    pub(crate) fn single(
        len: usize,
        run: impl Fn(&Sample<'_>) -> Statistic + Send + Sync + 'static,
    ) -> Self {
        Self::new(len, move |sample| Ok(vec![run(sample)]))
    }

    /// The plan of a test that applies to no sequence of `len` bits.
    pub(crate) fn not_applicable(len: usize, reason: Reason) -> Self {
        Self::new(len, move |_| Err(Error::NotApplicable(reason)))
    }

    /// The limit law behind the p-value is good enough from `recommended` bits on.
    pub(crate) fn trusted_from(self, recommended: usize) -> Self {
        let is_short = self.len < recommended;
        self.advise_if(is_short, Advisory::TooLittleData { recommended })
    }

    /// The standard asks for `recommended` bits, although the p-value is sound with fewer.
    pub(crate) fn recommended_from(self, recommended: usize) -> Self {
        let is_short = self.len < recommended;
        self.advise_if(is_short, Advisory::ShortSequence { recommended })
    }

    /// The standard recommends other parameters, although the p-value is sound with these.
    pub(crate) fn unusual_if(self, applies: bool, recommended: &'static str) -> Self {
        self.advise_if(applies, Advisory::UnusualParameters { recommended })
    }

    pub(crate) fn advise_if(mut self, applies: bool, advisory: Advisory) -> Self {
        self.advisories.extend(applies.then_some(advisory));
        self
    }

    pub(crate) fn corrected_if(self, has_corrected_chance: bool) -> Self {
        Self {
            has_corrected_chance,
            ..self
        }
    }

    pub(crate) fn pooled(self, pool: Pool) -> Self {
        Self {
            pool: Some(pool),
            ..self
        }
    }

    /// Adds a limit of the second-level rule. The lowest limit stays.
    pub(crate) fn limited(self, caveat: Caveat) -> Self {
        let both = self.caveat.into_iter().chain([caveat]);
        Self {
            caveat: both.min_by_key(|caveat| caveat.sound_streams()),
            ..self
        }
    }

    pub(crate) fn reading_patterns(self, pattern_len: usize) -> Self {
        Self {
            pattern_len: Some(pattern_len),
            ..self
        }
    }

    pub(crate) fn slow(self) -> Self {
        Self {
            is_slow: true,
            ..self
        }
    }

    /// Whether no advisory distorts the p-values.
    pub(crate) fn is_trusted(&self) -> bool {
        let distorts = |advisory: &Advisory| advisory.distorts_p_value();
        !self.advisories.iter().any(distorts)
    }
}

/// Ends the planning of a test that cannot be computed from fewer than `needed` bits.
pub(crate) fn require_len(len: usize, needed: usize) -> Result<(), Error> {
    if len < needed {
        return Err(Error::NotApplicable(Reason::TooShort { needed }));
    }
    Ok(())
}

/// How many p-values a test gives, and what tells them apart.
pub(crate) struct Labels {
    pub(crate) count: usize,
    label: Box<dyn Fn(usize) -> Option<String> + Send + Sync>,
}

impl Labels {
    /// One p-value, which needs no label.
    pub(crate) fn single(_: &crate::Parameters) -> Self {
        Self {
            count: 1,
            label: Box::new(|_| None),
        }
    }

    /// One p-value for each item.
    pub(crate) fn each<T: Copy + Send + Sync + 'static>(
        items: Vec<T>,
        label: impl Fn(T) -> String + Send + Sync + 'static,
    ) -> Self {
        Self {
            count: items.len(),
            label: Box::new(move |index| items.get(index).copied().map(&label)),
        }
    }

    pub(crate) fn get(&self, index: usize) -> Option<String> {
        (self.label)(index)
    }
}
