//! What makes a reading doubtful, with the one remedy that the data suggests.

use std::fmt;

use super::setting::Namer;
use super::{ReadOptions, Setting};

/// A sign that the input is not what it is read as. It is a warning, or the cause of a refusal.
///
/// ```
/// use prs_core::io::{ReadOptions, Reader};
/// let nibbles: Vec<u8> = (0..=255_u8).map(|n| n.wrapping_mul(7) % 16).collect();
/// let reader = Reader::new(nibbles.as_slice(), ReadOptions::new())?;
/// let better = reader.warnings()[0].options().unwrap();
/// assert_eq!(Reader::new(nibbles.as_slice(), better)?.read_to_end()?.len(), 4 * 256);
/// # Ok::<(), prs_core::io::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    finding: String,
    /// The end of the finding, if that is what the numbers look like. More of them may revise it.
    on_numbers: Option<String>,
    /// Whether a filter has to unpack the input first.
    pub(crate) is_from_gzip: bool,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// All options of a better reading.
    Options(Box<ReadOptions>),
    /// A shell command that mends its standard input.
    Filter(&'static str),
}

impl Doubt {
    pub(crate) fn new(finding: impl Into<String>) -> Self {
        Self {
            finding: finding.into(),
            on_numbers: None,

            is_from_gzip: false,
            remedy: None,
        }
    }

    pub(crate) fn on_numbers(finding: String) -> Self {
        Self {
            on_numbers: Some(finding),
            ..Self::new("")
        }
    }

    pub(crate) fn has_remedy(&self) -> bool {
        self.remedy.is_some()
    }

    /// Its remedy, if that is a rule which the first numbers suggest.
    pub(crate) fn proposed_rule(&self) -> Option<ReadOptions> {
        self.options().filter(|_| self.on_numbers.is_some())
    }

    /// Takes over what a longer look at the numbers has found.
    pub(crate) fn revise(&mut self, better: Self) {
        self.on_numbers = better.on_numbers;
        self.remedy = better.remedy;
    }

    /// Goes on with the doubt that its remedy has led to.
    pub(crate) fn continue_with(&mut self, next: Self) {
        self.finding = format!("{}; {}", self.whole_finding(), next.finding);
        self.revise(next);
    }

    fn whole_finding(&self) -> String {
        self.finding.clone() + self.on_numbers.as_deref().unwrap_or_default()
    }

    pub(crate) fn settled_by(mut self, options: impl Into<Option<ReadOptions>>) -> Self {
        self.remedy = options.into().map(Box::new).map(Remedy::Options);
        self
    }

    /// The same, with `start` before its finding.
    pub(crate) fn introduced_by(mut self, start: &str) -> Self {
        self.finding.insert_str(0, start);
        self
    }

    pub(crate) fn mended_by(mut self, command: impl Into<Option<&'static str>>) -> Self {
        self.remedy = command.into().map(Remedy::Filter);
        self
    }

    /// The options of the reading that the data suggests, if it suggests one. They read all that
    /// was seen of the input, but only its owner knows what it holds.
    pub fn options(&self) -> Option<ReadOptions> {
        match &self.remedy {
            Some(Remedy::Options(options)) => Some(**options),
            Some(Remedy::Filter(_)) | None => None,
        }
    }

    /// The message, with `name` giving the words for each setting that it suggests.
    #[doc(hidden)]
    pub fn explain(&self, name: &dyn Fn(Setting<'_>) -> String) -> String {
        let finding = self.whole_finding();
        match &self.remedy {
            None => finding,
            Some(Remedy::Options(options)) => {
                format!("{finding}; read it with {}", spelled(options, name))
            }
            Some(Remedy::Filter(command)) => {
                let file = name(Setting::File);
                let line = if self.is_from_gzip {
                    format!("gzip -dc {file} | {command}")
                } else {
                    format!("{command} < {file}")
                };
                format!("{finding}; read the output of `{line}` in its place")
            }
        }
    }
}

fn spelled(options: &ReadOptions, name: Namer<'_>) -> String {
    let words: Vec<String> = options.settings().into_iter().map(name).collect();
    if words.is_empty() {
        name(Setting::Detection)
    } else {
        words.join(&name(Setting::And))
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(&|setting| setting.to_string()))
    }
}
