//! `prs find`: parameters for a construction.

use std::io::Write;

use anyhow::{Result, bail};
use prs_bounds::{Curve, Polynomial, Prime, least_useful_prime};

use super::Finish;
use crate::args::{Common, Form, Wanted};
use crate::progress::Bar;
use crate::report::csv::{Csv, optional};
use crate::report::json::Json;
use crate::sink::Sink;
use crate::source::construction::{integer, prime};

pub(super) fn run(wanted: &Wanted, common: &Common, mut sink: Sink) -> Result<Finish> {
    let found = find(wanted)?;
    match (common.output, &found[..]) {
        (Form::Text, [(_, value)]) => writeln!(sink, "{value}")?,
        (Form::Text, _) => {
            writeln!(
                sink,
                "{}",
                found
                    .iter()
                    .map(|(name, value)| format!("--{name}={value}"))
                    .collect::<Vec<_>>()
                    .join(" ")
            )?;
        }
        (Form::Csv, _) => {
            let mut csv = Csv::new(&mut sink, "name,value")?;
            found
                .iter()
                .try_for_each(|(name, value)| csv.row([name, value.as_str()]))?;
            csv.finish()?;
        }
        (Form::Json, _) => {
            let mut json = Json::new(&mut sink, "find")?;
            found
                .iter()
                .try_for_each(|(name, value)| json.member(name, value.as_str()))?;
            json.finish()?;
        }
        (Form::Html | Form::Sts, _) => bail!("prs find writes text, csv or json"),
    }
    sink.commit().map(|()| Finish::Passed)
}

/// Names and values, as the options of a construction take them.
fn find(wanted: &Wanted) -> Result<Vec<(&'static str, String)>> {
    let _bar = Bar::new("searching", None);
    Ok(match wanted {
        Wanted::Prime { from } => {
            vec![(
                "prime",
                Prime::next_with_primitive_root_two(integer("--from", from)?)?.to_string(),
            )]
        }
        Wanted::Threshold { theorem, degree } => {
            vec![("prime", least_useful_prime(*theorem, *degree)?.to_string())]
        }
        Wanted::Polynomial {
            prime: modulus,
            degree,
            seed,
        } => {
            vec![(
                "polynomial",
                Polynomial::draw_squarefree(&prime(modulus)?, *degree, *seed)?.to_string(),
            )]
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
    })
}
