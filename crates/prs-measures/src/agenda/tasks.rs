//! All tasks of one part of an agenda.

use prs_core::View;
use prs_core::internal::Fingerprinter;
use prs_core::parts::{Merge, Part, PartError};

use super::Reading;
use super::task::{Reached, Task};
use crate::parts::frontier::Frontier;
use crate::{Error, Search};

/// How far one part of an [`Agenda`](super::Agenda) has come. It is the state of a
/// [`Share`](crate::Share).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub struct Tasks(pub(super) Vec<Task>);

/// It is given each step of a search, as a change that brings a copy of the tasks up to date.
type Follower<'a> = dyn Fn(&dyn Fn(&mut Tasks)) + 'a;

impl Tasks {
    /// Whether the part has nothing left, so that [resuming](super::Agenda::resume) would not change it.
    pub fn is_finished(&self) -> bool {
        !self.0.iter().any(Task::is_open)
    }

    /// Goes on with the open tasks, which share the budget. The caller vouches that they were planned
    /// for these `members` and this `part`, as a share does by its fingerprint.
    #[doc(hidden)]
    pub fn advance(
        mut self,
        members: &[View<'_>],
        part: Part,
        search: &Search,
        follower: &Follower<'_>,
    ) -> Result<Self, Error> {
        let open = self.0.iter().enumerate().filter(|(_, task)| task.is_open());
        let jobs = open.map(|(index, task)| {
            task.topic.job(move |search| {
                let tell = |reached: &Option<Reached>| {
                    follower(&|tasks| tasks.0[index].reached.clone_from(reached))
                };
                let listener =
                    |frontier: &Frontier| tell(&Some(Reached::Frontier(frontier.clone())));
                let reached = task.advance(members, part, search, &listener);
                let reached = reached.map_err(|cause| task.topic.quantity.blame(cause))?;
                tell(&reached);
                Ok((index, reached))
            })
        });
        for (index, reached) in search.run_all(jobs)? {
            self.0[index].reached = reached;
        }
        Ok(self)
    }
}

impl Merge for Tasks {
    type Whole = Vec<Reading>;

    fn join(parts: Vec<Self>, are_all: bool) -> Result<Vec<Reading>, PartError> {
        let count = parts.first().ok_or(PartError::NoParts)?.0.len();
        if parts.iter().any(|part| part.0.len() != count) {
            return Err(PartError::Damaged);
        }
        let join = |index: usize| {
            let same_task = Vec::from_iter(parts.iter().map(|part| &part.0[index]));
            Task::join(&same_task, are_all)
        };
        (0..count).map(join).collect()
    }

    fn add_to(&self, checksum: &mut Fingerprinter) {
        self.0.iter().for_each(|task| task.add_to(checksum));
    }
}
