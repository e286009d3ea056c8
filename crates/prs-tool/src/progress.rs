//! A progress bar on standard error, shown only on a terminal and only after a second.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use prs_bounds::claim::Advance;
use prs_bounds::prs_measures::Progress;
use prs_bounds::{Claim, Search};

use crate::interrupt;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);
const SEARCH_STEPS: u64 = 1000;

/// It is cleared when dropped.
pub(crate) struct Bar {
    bar: ProgressBar,
    timer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    /// Without a total it counts the steps done, if there are any.
    pub(crate) fn new(task: &'static str, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{prefix} [{bar:30}] {percent}% {elapsed} {msg}",
            None => "{prefix} {spinner} {elapsed} {msg}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let bar = bar
            .with_style(style.progress_chars("=> "))
            .with_prefix(task);
        let (stop, stopped) = mpsc::channel();
        let shown = bar.clone();
        let goes_on = move |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        let timer = thread::Builder::new().spawn(move || {
            if goes_on(DELAY) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(TICK) {
                    shown.tick();
                }
            }
        });
        // Without a thread the work goes on with no bar.
        let timer = timer.ok().map(|timer| (stop, timer));
        Self { bar, timer }
    }

    /// `search`, so that it moves a bar and Ctrl-C cuts it short.
    pub(crate) fn searching(search: Search) -> (Self, Search) {
        Self::of_search(search, |progress| format!("at least {}", progress.lower))
    }

    /// The same for a refutation, which has no value so far.
    pub(crate) fn refuting(search: Search) -> (Self, Search) {
        Self::of_search(search, |_| "no proof yet".to_owned())
    }

    /// `claim`, so that its surveys move a bar.
    pub(crate) fn surveying(claim: Claim) -> (Self, Claim) {
        let own = Self::new("searching", Some(SEARCH_STEPS));
        let bar = own.bar.clone();
        let listener = move |advance: Advance| {
            bar.set_position((advance.share * SEARCH_STEPS as f64) as u64);
            bar.set_message(format!("at {}; Ctrl-C stops here", advance.size));
        };
        (own, claim.progress(listener))
    }

    fn of_search(search: Search, state: fn(Progress) -> String) -> (Self, Search) {
        let budget = search.current_budget();
        let own = Self::new("searching", Some(SEARCH_STEPS));
        let bar = own.bar.clone();
        let listener = move |progress: Progress| {
            let of_time = budget
                .time
                .map_or(0.0, |time| bar.elapsed().div_duration_f64(time));
            bar.set_position(
                ((progress.done / progress.total).max(of_time) * SEARCH_STEPS as f64) as u64,
            );
            bar.set_message(format!("{}; Ctrl-C stops here", state(progress)));
        };

        (
            own,
            search.cancel(interrupt::be_gentle()).progress(listener),
        )
    }

    pub(crate) fn move_to(&self, position: u64, message: String) {
        self.bar.set_position(position);
        self.bar.set_message(message);
    }

    pub(crate) fn advance(&self, steps: u64, unit: &str) {
        self.bar.inc(steps);
        self.bar
            .set_message(format!("{} {unit}", self.bar.position()));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, timer)) = self.timer.take() {
            drop(stop);
            let _ = timer.join();
        }
        self.bar.finish_and_clear();
    }
}
