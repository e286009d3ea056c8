//! Reads and tests the streams of each source, and goes on from a checkpoint if there is one.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::prs_nist::schema::StreamRecord;
use prs_bounds::prs_nist::{Battery, Parameters, Tally};
use prs_bounds::{Part, Sequence};
use prs_front::report::Missing;
use prs_front::source::{Account, Cut, CutOff, Origin, Request};
use prs_front::views::battery::Tested;
use prs_front::views::walk;

use super::dealer::{Dealer, Mark};
use super::saved::{self, Finished, Outcome, Progress, Saving};
use super::{EachStream, Run, Stop, Tester, long};
use crate::args::{Common, NistArgs};
use crate::progress::Bar;
use crate::{interrupt, source};

pub(super) struct Live<'a> {
    origins: Vec<Origin>,
    is_many: bool,
    saving: Option<&'a Saving>,
    args: &'a NistArgs,
    request: Request,
    parameters: Parameters,
    /// That of the last source, which the next may need again.
    battery: Arc<Battery>,
}

/// What the streams of one source have come to.
struct Drained {
    tally: Tally,
    /// Why the source gave no more streams, unless it was used up or a signal came.
    fault: Option<anyhow::Error>,
    /// The streams that were drawn, and left untested at a signal.
    abandoned: u64,
}

impl<'a> Live<'a> {
    pub(super) fn new(
        origins: Vec<Origin>,
        request: Request,
        is_many: bool,
        saving: Option<&'a Saving>,
        args: &'a NistArgs,
        common: &Common,
    ) -> Result<Self> {
        let parameters = args.battery.options(None).parameters().cpu(common.cpu());
        // A bad parameter is no fault of any file.
        let battery = Battery::new(1, &parameters)?.into();
        Ok(Self {
            origins,
            is_many,
            saving,
            args,
            request,
            parameters,
            battery,
        })
    }

    fn open(&self, source: usize) -> Result<Dealer> {
        interrupt::be_gentle();
        let origin = self.origins[source].clone();
        let streams = source::streams(origin, &self.request, Cut::Test, self.args.streams)?;
        if streams.known_count() == Some(1) && !self.is_many && self.saving.is_none() {
            // There is no part of one stream to report.
            interrupt::be_prompt();
        }
        Dealer::new(
            streams,
            self.args.split.part.unwrap_or(Part::WHOLE),
            source,
            self.saving.is_some_and(|saving| !saving.is_covered[source]),
        )
    }

    /// Planning for a long stream takes a while, so the input has to prove that long first.
    fn plan(&mut self, len: usize) -> Result<()> {
        if self.battery.sequence_len() != len {
            self.battery = Battery::new(len, &self.parameters)?.into();
        }
        Ok(())
    }

    fn return_to(
        &self,
        source: usize,
        mark: Mark,
        dealer: &mut Dealer,
        is_end: bool,
    ) -> Result<()> {
        let is_same = dealer.returns_to(mark)?
            && !(is_end && dealer.next().is_some())
            && dealer.mark() == mark;
        ensure!(
            is_same,
            "{} is not the input of the checkpoint; name another checkpoint, or delete it to start again",
            self.origins[source].name()
        );
        Ok(())
    }

    fn replay(&self, source: usize, each: Option<&mut EachStream<'_>>) -> Result<()> {
        let Some((saving, each)) = self.saving.zip(each) else {
            return Ok(());
        };
        saving.journal.look(|record| {
            saved::replay(&mut record.entries, source, |_| true, &self.battery, each)
        })
    }

    /// The results of a source that an earlier run has finished.
    fn recall(
        &mut self,
        source: usize,
        finished: Finished,
        each: Option<&mut EachStream<'_>>,
    ) -> Result<Run> {
        if finished.end.digest.is_some() {
            self.return_to(source, finished.end, &mut self.open(source)?, true)?;
        }
        // The saved results do not know the CPU level that the next source is to have.
        self.plan(finished.tally.assessment.sequence_len())?;
        let tested = finished.tested(&mut Some(Arc::clone(&self.battery)))?;
        self.replay(source, each)?;
        Ok(Run {
            input: finished.input,
            walk: finished.walk,
            tested,
            wanted: None,
            stop: None,
        })
    }

    fn go_on(
        &mut self,
        source: usize,
        mut each: Option<&mut EachStream<'_>>,
    ) -> Result<Result<Run>> {
        let progress = self.saving.and_then(Saving::progress);
        let opened = self
            .open(source)
            .and_then(|dealer| self.plan(dealer.streams().stream_len()).map(|()| dealer));
        let mut dealer = match opened {
            Ok(dealer) => dealer,
            // It could be opened before, so its saved streams are not to be given up.
            Err(error) if progress.is_some() => return Err(error),
            Err(error) => return Ok(Err(error)),
        };
        // The signal may have cut a pipe short, and so have changed the length of its streams.
        ensure!(
            self.saving.is_none() || !interrupt::has_happened(),
            "interrupted"
        );
        let walk = walk::outline(dealer.head().context("there is no stream")?);
        if let Some(progress) = &progress {
            self.return_to(source, progress.mark, &mut dealer, false)?;
            self.replay(source, each.as_deref_mut())?;
        }
        let Drained {
            tally,
            fault,
            abandoned,
        } = self.drain(source, &mut dealer, progress, each)?;
        if abandoned > 0 && tally.assessment.streams() == 0 {
            return Ok(Err(anyhow!("interrupted")));
        }
        let cut_off = match fault {
            Some(error) if !error.is::<CutOff>() && !interrupt::has_happened() => {
                return Ok(Err(error));
            }
            cut_off => cut_off,
        };

        let end = dealer.mark();
        let streams = dealer.into_streams();
        let is_pipe = streams.is_pipe();
        let wanted = streams.known_count();
        // A pipe that was to be read whole ends at the signal, and may then seem to be one stream.
        let is_complete =
            wanted == Some(end.next - abandoned) && (self.args.source.length.is_some() || !is_pipe);
        let by_signal = (interrupt::has_happened() && !is_complete).then_some(Stop::Signal);
        let stop = by_signal.or(cut_off.map(Stop::CutOff));
        let input = match streams.finish() {
            Ok(input) => Account::from(input.without_last(abandoned)),
            Err(error) => return Ok(Err(error)),
        };
        if let Some(saving) = self.saving.filter(|_| stop.is_none()) {
            let finished = Finished {
                input: input.clone(),
                walk: walk.clone(),
                end,
                is_pipe,
                tally: (&tally).into(),
            };
            saving.finish(source, &Outcome::Tested(finished.into()))?;
        }
        Ok(Ok(Run {
            input,
            walk,
            wanted: wanted.filter(|&wanted| wanted > tally.assessment.streams()),
            tested: Tested {
                battery: Arc::clone(&self.battery),
                tally,
            },
            stop,
        }))
    }

    /// Tests the streams that are left, after those of `progress`.
    fn drain(
        &self,
        source: usize,
        dealer: &mut Dealer,
        progress: Option<Progress>,
        mut each: Option<&mut EachStream<'_>>,
    ) -> Result<Drained> {
        let earlier = progress.map(|progress| progress.tally);
        let mut done = earlier
            .as_ref()
            .map_or(0, |tally| tally.assessment.streams());
        let own_count = dealer.own_count();
        let bar =
            (!self.is_many).then(|| Bar::new("testing", own_count.filter(|&count| count > 1)));
        bar.iter().for_each(|bar| bar.advance(done, "streams"));

        // Streams are drawn ahead of their reports.
        let marks = RefCell::new(VecDeque::new());
        let mut fault = None;
        let draw = || -> Option<(u64, Sequence)> {
            // A pipe ends by itself at a signal, after the streams that have come.
            if interrupt::has_happened() && !dealer.streams().is_pipe() && dealer.head().is_none() {
                return None;
            }
            let stream = dealer.next()?.map_err(|error| fault = Some(error)).ok()?;
            marks.borrow_mut().push_back(dealer.mark());
            Some((dealer.mark().next - 1, stream))
        };
        let battery = &self.battery;
        let mut tally = long::tally(battery, std::iter::from_fn(draw), |stream, report| {
            let mark: Mark = marks
                .borrow_mut()
                .pop_front()
                .context("a report has no stream")?;
            done += 1;
            if let Some(saving) = self.saving {
                let more = own_count.map_or(0, |count| count.saturating_sub(done));
                saving.add(source, mark, more, battery, report)?;
            }
            bar.iter().for_each(|bar| bar.advance(1, "streams"));
            each.as_mut().map_or(Ok(()), |each| {
                each(battery, StreamRecord::new(stream, report))
            })
        })?;
        earlier
            .iter()
            .try_for_each(|earlier| tally.merge(earlier))?;
        Ok(Drained {
            tally,
            fault,
            abandoned: marks.into_inner().len() as u64,
        })
    }
}

impl Tester for Live<'_> {
    fn names(&self) -> Vec<String> {
        self.origins.iter().map(Origin::name).collect()
    }

    fn has_streams(&self) -> bool {
        self.saving.is_none_or(Saving::has_streams)
    }

    fn missing(&self) -> Missing {
        Missing::default()
    }

    fn test(&mut self, source: usize, each: Option<&mut EachStream<'_>>) -> Result<Result<Run>> {
        let saved = self
            .saving
            .map(|saving| saving.outcome(source))
            .transpose()?;
        let result = match saved.flatten() {
            Some(Outcome::Tested(finished)) => return self.recall(source, *finished, each).map(Ok),
            Some(Outcome::Fault(message)) => return Ok(Err(anyhow!(message))),
            None => self.go_on(source, each)?,
        };
        if !self.is_many || interrupt::has_happened() {
            return Ok(result);
        }
        // Among several files, one that is cut off has no result.
        let error = match result {
            Ok(Run {
                stop: Some(Stop::CutOff(error)),
                ..
            })
            | Err(error) => error,
            Ok(run) => return Ok(Ok(run)),
        };
        if let Some(saving) = self.saving {
            saving.finish(source, &Outcome::Fault(format!("{error:#}")))?;
        }
        Ok(Err(error))
    }
}
