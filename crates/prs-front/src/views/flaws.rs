//! A diagnosis in words: how large each flaw is and where, and what is ruled out.

use std::ops::Range;

use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::refutation::{Diagnosis, Flaw, Hearing, RuledOut, Size};
use prs_bounds::prs_measures::{AnyWitness, Testimony};

use crate::report::Wording;
use crate::report::document::{Section, Table};
use crate::report::number::{counted, listed, rounded_up};

/// Of more stretches, the first are named.
const MOST_STRETCHES: usize = 4;

/// How large the flaw of `testimony` is.
pub fn size(testimony: &Testimony, alpha: f64) -> String {
    let size = testimony.size(alpha);
    match testimony.witness() {
        AnyWitness::Parity(_) => {
            format!("Its true chance is {}, and should be 50%.", size.interval())
        }
        AnyWitness::Wave(_) => format!("Its true amplitude is {}.", size.interval()),
        _ => format!(
            "That is a chance of {size}, which should be {}.",
            ideal(size)
        ),
    }
}

fn ideal(size: Size) -> String {
    const LEAST_SHOWN: f64 = 1e-6;
    if size.ideal < LEAST_SHOWN {
        format!("{:.1e}", size.ideal)
    } else {
        format!("{:.4}%", 100.0 * size.ideal)
    }
}

/// The sentences that follow that of the flaw itself.
pub fn details(flaw: &Flaw, diagnosis: &Diagnosis, numbering: Numbering) -> Vec<String> {
    let alpha = diagnosis.alpha();
    let worst = |worst: &Testimony| {
        let sentence = worst.explain(numbering);
        format!("At its worst, {sentence}. {}", size(worst, alpha))
    };
    let mut sentences = vec![size(flaw.measured(), alpha)];
    sentences.extend(other_bits(flaw, numbering));
    sentences.push(place(flaw, diagnosis.refutation().terms_read()));
    sentences.extend(flaw.worst().map(worst));
    sentences
}

fn other_bits(flaw: &Flaw, numbering: Numbering) -> Option<String> {
    let AnyWitness::Parity(parity) = flaw.measured().witness() else {
        return None;
    };
    let name = |&lane: &usize| numbering.name(lane, parity.step());
    let mut names = Vec::from_iter(flaw.other_lanes().iter().map(name));
    names.sort_unstable();
    let run = |run: &[usize]| match run {
        [first, .., last] if run.len() > 2 => vec![format!("{first} to {last}")],
        few => few.iter().map(usize::to_string).collect(),
    };
    let runs = names.chunk_by(|left, right| left + 1 == *right);
    match (names.len(), parity.lags().len()) {
        (0, _) => None,
        (1, 1) => Some(format!("The same holds for bit {}.", names[0])),
        (_, 1) => Some(format!(
            "The same holds for bits {}.",
            listed(runs.flat_map(run))
        )),
        (count, _) => Some(format!(
            "The same holds at {} in the word.",
            counted(count, "more place")
        )),
    }
}

/// `len` bits were read.
fn place(flaw: &Flaw, len: usize) -> String {
    let followed = flaw.followed_len();
    if flaw.is_throughout() {
        return match followed == len {
            true => format!("It runs through all {len} bits."),
            false => format!("It runs through all {followed} bits over which it was followed."),
        };
    }
    let stretches = flaw.stretches();
    let percent = |position: usize| 100.0 * position as f64 / len as f64;
    let spelled = |Range { start, end }: &Range<usize>| format!("{start} to {}", end - 1);
    let mut named = Vec::from_iter(stretches.iter().take(MOST_STRETCHES).map(spelled));
    if stretches.len() > MOST_STRETCHES {
        named.push(counted(stretches.len() - MOST_STRETCHES, "more part"));
    }
    let first = stretches.first().map_or(0, |first| first.start);
    let end = stretches.last().map_or(len, |last| last.end);
    let limit = match followed == len {
        true => String::new(),
        false => format!(", and was followed over the first {followed}"),
    };
    format!(
        "It shows in bits {}, between {:.1}% and {:.1}% of the {len} bits{limit}.",
        listed(named),
        percent(first),
        percent(end)
    )
}

/// A paragraph for each flaw.
pub fn section(title: &str, diagnosis: &Diagnosis, numbering: Numbering) -> Section {
    let paragraph = |(number, flaw): (usize, &Flaw)| {
        let sentence = flaw.measured().explain(numbering);
        let details = details(flaw, diagnosis, numbering).join(" ");
        format!("Flaw {number}: {sentence}. {details}")
    };
    Table::new(&[]).titled(title, (1..).zip(diagnosis.flaws()).map(paragraph))
}

/// Whether there may be more flaws than were found.
pub fn is_that_all(diagnosis: &Diagnosis, is_thorough: bool, wording: Wording) -> String {
    let option = |name: &str| wording.dialect.option(name);
    if diagnosis.flaws().iter().any(Flaw::is_pervasive) {
        format!(
            "Such a flaw shows in countless sums and may hide others; if it is in some bits only, {} leaves those out.",
            option("without-bits")
        )
    } else if !diagnosis.has_looked_past() {
        "There may be more flaws: the search for them was cut short.".to_owned()
    } else if is_thorough {
        "The rest of the budget found no other flaw.".to_owned()
    } else {
        format!(
            "A short search found no other flaw; {} gives it the whole budget.",
            wording.dialect.switch("thorough")
        )
    }
}

/// A median evens out ones and zeros, so with one nothing is said of the bias.
pub fn ruled_out(ruled_out: &RuledOut, has_median: bool) -> String {
    let bias = format!(
        "a bias above {} (the chance of a 1 is {})",
        rounded_up(ruled_out.bias()),
        ruled_out.ones().interval()
    );
    let correlation = format!(
        "a correlation at lag 1 above {} (neighbours are equal with a chance of {})",
        rounded_up(ruled_out.correlation()),
        ruled_out.equal_neighbours().interval()
    );
    match has_median {
        true => format!("Ruled out, on average over all bits: {correlation}."),
        false => format!("Ruled out, on average over all bits: {bias}, and {correlation}."),
    }
}
