//! `prs find`: parameters for a construction.

use std::io::Write;

use anyhow::{Context, Result, bail};
use prs_bounds::prs_constructions::Answer;
use prs_bounds::{Curve, Polynomial, Prime, least_useful_prime, least_useful_prime_for};
use prs_front::options::named_integer;
use prs_front::report::csv::{Csv, optional};
use prs_front::report::json::Json;

use super::Finish;
use crate::args::{Common, Form, Wanted};
use crate::progress::Bar;
use crate::report::notes::tell;
use crate::sink::Sink;

/// Names and values, as the options of a construction take them.
struct Found {
    options: Vec<(&'static str, String)>,
    /// Smaller primes that may be the true answer.
    passed_over: Vec<String>,
}

pub(super) fn run(wanted: &Wanted, common: &Common, mut sink: Sink) -> Result<Finish> {
    let Found {
        options,
        passed_over,
    } = find(wanted)?;
    match common.output {
        Form::Text => {
            let as_option = |(name, value): &(&str, String)| format!("--{name}={value}");
            let line = match &options[..] {
                [(_, value)] => value.clone(),
                several => several.iter().map(as_option).collect::<Vec<_>>().join(" "),
            };
            writeln!(sink, "{line}")?;
        }
        Form::Csv => {
            let mut csv = Csv::new(&mut sink, "name,value")?;
            for (name, value) in &options {
                csv.row([name, value.as_str()])?;
            }
            for prime in &passed_over {
                csv.row(["passed_over", prime])?;
            }
            csv.finish()?;
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, "find")?;
            for (name, value) in options {
                json.member(name, value)?;
            }
            if matches!(wanted, Wanted::Prime { .. }) {
                json.member("passed_over", passed_over)?;
            }
            json.finish()?;
        }
        Form::Html | Form::Sts => bail!("prs find writes text, csv or json"),
    }
    sink.commit().map(|()| Finish::Passed)
}

fn find(wanted: &Wanted) -> Result<Found> {
    let bar = Bar::new("searching", None);
    let options = match wanted {
        Wanted::Prime { from } => return find_prime(from, bar),
        Wanted::Threshold {
            theorem,
            degree,
            construction,
        } => {
            let prime = match *construction {
                None => least_useful_prime(*theorem, *degree)?,
                Some(kind) => least_useful_prime_for(kind, *theorem, *degree)
                    .with_context(|| format!("--construction {kind}"))?,
            };
            vec![("prime", prime.to_string())]
        }
        Wanted::Polynomial {
            prime: modulus,
            degree,
            seed,
        } => {
            let polynomial = Polynomial::draw_squarefree(&prime(modulus)?, *degree, *seed)?;
            vec![("polynomial", polynomial.to_string())]
        }
        Wanted::Curve {
            prime: modulus,
            seed,
        } => {
            let (curve, point) = Curve::find_prime_order(&prime(modulus)?, *seed)?;
            vec![
                ("prime", curve.prime().to_string()),
                ("curve", format!("{},{}", curve.a(), curve.b())),
                ("point", format!("{},{}", point.x(), point.y())),
                ("order", optional(curve.order().value())),
            ]
        }
    };
    let passed_over = Vec::new();
    Ok(Found {
        options,
        passed_over,
    })
}

fn find_prime(from: &str, bar: Bar) -> Result<Found> {
    let search = Prime::search_for_primitive_root_two(named_integer("--from", from)?)?;
    drop(bar);
    let passed_over: Vec<String> = search.passed_over.iter().map(Prime::to_string).collect();
    for prime in &passed_over {
        let cause = "p - 1 could not be factored, so 2 may be a primitive root there too";
        tell("note", &format!("passed over {prime}: {cause}"));
    }
    let Some(prime) = search.prime else {
        bail!(
            "gave up after {} primes whose p - 1 could not be factored",
            passed_over.len()
        );
    };
    if let Answer::Unknown(doubt) = prime.has_primitive_root_two() {
        tell("note", &format!("the answer is not proven: {doubt}"));
    }
    let options = vec![("prime", prime.to_string())];
    Ok(Found {
        options,
        passed_over,
    })
}

fn prime(text: &str) -> Result<Prime> {
    Prime::new(named_integer("--prime", text)?).context("--prime")
}
