//! Which streams fall to a part. Saved parts rely on that.

use prs_core::parts::Part;

/// The streams of one source that fall to a part, by their numbers from 0.
///
/// ```
/// use prs_nist::{Deal, Part};
/// let second = Part::new(2, 3)?;
/// assert!(Deal::new(second, Some(9)).streams().eq([3, 4, 5]));
/// assert!(Deal::new(second, None).streams().take(4).eq([1, 4, 7, 10]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Deal {
    part: Part,
    count: Option<u64>,
}

impl Deal {
    /// Deals `count` streams to `part`. A part has a run of consecutive ones, so that it can pass over the
    /// others. A source that can only be read through has no `count`, and its streams are dealt forth and
    /// back.
    pub fn new(part: Part, count: Option<u64>) -> Self {
        Self { part, count }
    }

    /// The deal for source number `source` of several, so that sources of one stream each fall to the parts
    /// in turn.
    #[must_use]
    pub fn of_source(self, source: usize) -> Self {
        Self {
            part: self.part.rotated(source),
            ..self
        }
    }

    /// The first stream of the part from `stream` on, if it has one.
    pub fn next_from(self, stream: u64) -> Option<u64> {
        let Some(count) = self.count else {
            return Some(self.part.next_dealt(stream));
        };
        let run = self.part.run_of(count);
        Some(stream.max(run.start)).filter(|next| run.contains(next))
    }

    /// All streams of the part, in order. Without a count they never end.
    pub fn streams(self) -> impl Iterator<Item = u64> {
        std::iter::successors(self.next_from(0), move |&last| self.next_from(last + 1))
    }

    /// How many streams the part has at most, if the source has `total`.
    pub fn most_of(self, total: u64) -> u64 {
        let run = self.part.run_of(total);
        match self.count {
            Some(_) => run.end - run.start,
            None => total.div_ceil(self.part.count() as u64),
        }
    }
}
