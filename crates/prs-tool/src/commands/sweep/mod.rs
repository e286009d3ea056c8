//! `prs sweep`: measures of a construction, or of each member of a family, for every prime of a range.

mod plot;
mod swept;

use anyhow::{Context, Result, anyhow, bail, ensure};
use num_traits::ToPrimitive;
use prs_bounds::prs_core::internal::Fingerprint;
use prs_bounds::schema::{RowRecord, SkippedRecord};
use prs_bounds::sweep::{AtPrime, Member, Sweep};
use prs_bounds::{BigInt, Error, Prime, Search};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use self::swept::Swept;
use super::Finish;
use crate::args::{Common, SweepArgs};
use crate::interrupt;
use crate::progress::Bar;
use crate::sink::Sink;
use crate::source::Bindings;
use crate::source::construction::{self, Modular};
use crate::stored::{Journal, Parts};
use crate::{report, views};

pub(super) const COMMAND: &str = "sweep";

/// What a part or a checkpoint holds beside its entries.
#[derive(Serialize, Deserialize)]
pub(super) struct State {
    subject: Subject,
    /// The index of the first prime that may have no entry.
    next: u64,
    is_finished: bool,
}

/// What is swept, as each form of output names it.
#[derive(Clone, Serialize, Deserialize)]
struct Subject {
    /// One for each member.
    names: Vec<String>,
    range: String,
    json: Value,
}

/// The entry of one prime. Its key is the index of the prime.
#[derive(Default, Serialize, Deserialize)]
struct Entry {
    rows: Vec<RowRecord>,
    skipped: Vec<SkippedRecord>,
}

/// One member, for any prime.
struct Recipe {
    modular: Modular,
    start: Option<BigInt>,
}

pub(super) fn run(args: &SweepArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let recipes = recipes(args)?;
    let fresh = State {
        subject: Subject::new(args, &recipes),
        next: 0,
        is_finished: false,
    };
    // The options say all about the input.
    let journal = Journal::open(
        COMMAND,
        &args.split,
        common,
        Fingerprint::of_text(""),
        fresh,
    )?;
    journal.keep(|| work(&journal, &recipes, args, common))?;
    if args.split.part.is_some() {
        return journal.write_part(sink).map(|()| Finish::Passed);
    }
    merge(journal.into_whole(), common, sink)
}

pub(super) fn merge(mut parts: Parts<State>, common: &Common, sink: Sink) -> Result<Finish> {
    parts.note_unfinished(|state| state.is_finished);
    let swept = Swept::read(parts)?;
    report::write(&swept, common, sink)?;
    match swept.missing() {
        _ if interrupt::has_happened() => Ok(Finish::Interrupted),
        Some(missing) => bail!("{missing}"),
        None => Ok(Finish::Passed),
    }
}

fn recipes(args: &SweepArgs) -> Result<Vec<Recipe>> {
    let given = &args.construction;
    ensure!(
        given.prime.is_none() && given.order.is_none() && given.factors.is_empty(),
        "--prime, --order and --factors are about one prime, and a sweep has --primes"
    );
    let start = args.start.as_deref();
    let recipe = |bindings: &Bindings| {
        Ok(Recipe {
            modular: Modular::of(given, bindings)?
                .context("a sweep needs --legendre, --inverse or --elliptic")?,
            start: construction::first_index(start, bindings)?,
        })
    };
    let members = construction::chosen(Bindings::all(given, start)?, given)?;
    members
        .iter()
        .map(|bindings| bindings.explain(recipe(bindings)))
        .collect()
}

fn work(
    journal: &Journal<State>,
    recipes: &[Recipe],
    args: &SweepArgs,
    common: &Common,
) -> Result<()> {
    let (from, is_finished) = journal.look(|record| (record.state.next, record.state.is_finished));
    if is_finished {
        return Ok(());
    }
    let search = Search::new()
        .budget(args.split.budget(args.budget))
        .cpu(common.cpu());
    let mut sweep = Sweep::new(args.primes.clone(), args.measures.clone())
        .search(search.cancel(interrupt::be_gentle()));
    sweep = args.length.into_iter().fold(sweep, Sweep::sequence_len);
    if args.two_primitive {
        sweep = sweep.with_primitive_root_two();
    }
    let member = |recipe: &Recipe, prime: &Prime| {
        let construction = recipe
            .modular
            .at(prime.clone(), None)
            .map_err(|error| error.to_string())?;
        Ok(Member {
            construction: construction.cpu(common.cpu()),
            start: recipe.start.clone(),
        })
    };
    let family = |prime: &Prime| recipes.iter().map(|recipe| member(recipe, prime)).collect();

    let place = |number: &BigInt| (number - args.primes.start()).to_u64().unwrap_or(0);
    let bar = Bar::new("sweeping", Some(place(args.primes.end())));
    for batch in sweep
        .batches(&family, journal.part(), from)
        .map_err(with_remedy)?
    {
        // A signal may have cut some of its searches short.
        if interrupt::has_happened() {
            return Ok(());
        }
        for at_prime in batch {
            bar.move_to(
                place(&at_prime.prime.clone().into()),
                format!("p = {}", at_prime.prime),
            );
            let entry = Entry::of(&at_prime);
            journal.update(|record| {
                record.push((at_prime.index, 0), &entry)?;
                record.state.next = at_prime.index + 1;
                anyhow::Ok(())
            })?;
        }
    }
    journal.update(|record| record.state.is_finished = true);
    Ok(())
}

fn with_remedy(error: Error) -> anyhow::Error {
    match error {
        Error::OutOfRange {
            name: "length",
            most,
            ..
        } => {
            anyhow!("a sequence is limited to {most} terms; take a part of each with --length")
        }
        other => other.into(),
    }
}

impl Entry {
    fn of(at_prime: &AtPrime) -> Self {
        let mut entry = Self::default();
        for (member, result) in at_prime.members.iter().enumerate() {
            let member = (at_prime.members.len() > 1).then_some(member);
            match result {
                Ok(rows) => entry
                    .rows
                    .extend(rows.iter().map(|row| RowRecord::new(row, member))),
                Err(skipped) => entry.skipped.push(SkippedRecord::new(skipped, member)),
            }
        }
        entry
    }
}

impl Subject {
    fn new(args: &SweepArgs, recipes: &[Recipe]) -> Self {
        let [least, most] = [args.primes.start(), args.primes.end()].map(BigInt::to_string);
        let restriction = if args.two_primitive {
            " with 2 primitive"
        } else {
            ""
        };
        let extent = args
            .length
            .map_or("one period".to_owned(), |len| format!("{len} terms"));
        let name = |recipe: &Recipe| match &recipe.start {
            Some(start) => format!("{}, from n = {start}", recipe.modular),
            None => recipe.modular.to_string(),
        };
        let member = |recipe: &Recipe| {
            let mut json = views::construction::modular_json(&recipe.modular);
            json["start"] = recipe.start.as_ref().map(BigInt::to_string).into();
            json
        };
        Self {
            names: recipes.iter().map(name).collect(),
            range: format!("{extent} for each prime p from {least} to {most}{restriction}"),
            json: json!({
                "constructions": Vec::from_iter(recipes.iter().map(member)),
                "primes": [least, most],
                "two_primitive": args.two_primitive,
            }),
        }
    }
}
