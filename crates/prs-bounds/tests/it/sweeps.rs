//! Sweeps, against one prime at a time.

use prs_bounds::prs_constructions::Error as Refusal;
use prs_bounds::prs_core::parts::PartError;
use prs_bounds::sweep::{Sweep, Table};
use prs_bounds::{
    BigInt, Construction, Curve, Error, Measure, Part, Point, Prime, Search, Share, Sizes,
    ToPrimitive, certify_window,
};

fn measures(names: &str) -> Vec<Measure> {
    names.split(',').map(|name| name.parse().unwrap()).collect()
}

fn legendre(prime: Prime) -> Result<Construction, Refusal> {
    Construction::legendre("x^2+1".parse().unwrap(), prime)
}

fn inverse(prime: Prime) -> Result<Construction, Refusal> {
    Construction::inverse("x^3+x".parse().unwrap(), prime)
}

fn elliptic(prime: Prime) -> Result<Construction, Refusal> {
    Construction::elliptic(
        "x".parse().unwrap(),
        Curve::new(prime, 0, -2)?,
        Point::new(3, 5),
    )
}

fn is_prime(number: &u32) -> bool {
    *number > 1 && (2..*number).all(|factor| !number.is_multiple_of(factor))
}

#[test]
fn rows_are_those_of_each_prime_alone() {
    let measures = measures("W,C2,C3,Q2,N2,L,S");
    for construct in [legendre, inverse, elliptic] {
        let table = Sweep::new(0..=211, measures.clone())
            .run(construct)
            .unwrap();
        let mut rows = table.rows.iter();
        let mut skipped = table.skipped.iter();
        for prime in (0..=211).filter(is_prime) {
            let found = construct(Prime::new(prime).unwrap())
                .ok()
                .and_then(|construction| {
                    let sequence = construction.sequence().unwrap();
                    Some((
                        Search::new().measure_all(&sequence, &measures).ok()?,
                        sequence.len(),
                        construction,
                    ))
                });
            let Some((findings, len, construction)) = found else {
                assert_eq!(skipped.next().unwrap().prime, prime.into());
                continue;
            };
            let certificate =
                certify_window(&construction, len, &[2, 3], Sizes::new().normality_order(2))
                    .unwrap();
            for (finding, row) in findings.into_iter().zip(&mut rows) {
                assert_eq!(
                    (&row.prime, row.len, row.finding.exact()),
                    (&prime.into(), len, finding.exact())
                );
                assert_eq!(
                    row.ratio(),
                    finding.lower.to_f64().unwrap() / (len as f64).sqrt()
                );
                assert_eq!(row.typical, finding.measure.typical(len));
                assert_eq!(
                    row.bound.as_ref(),
                    certificate.best_on(finding.measure),
                    "{row}"
                );
                assert_eq!(
                    row.finding == finding,
                    finding.measure != Measure::LinearComplexity
                );
            }
        }
        assert_eq!((rows.next(), skipped.next()), (None, None));
    }
}

#[test]
fn it_keeps_to_primes_with_two_primitive() {
    let table = Sweep::new(3..=110, measures("W"))
        .with_primitive_root_two()
        .run(legendre)
        .unwrap();
    let primes = table.rows.iter().map(|row| row.prime.to_u32().unwrap());
    // A001122 of the OEIS.
    assert_eq!(
        Vec::from_iter(primes),
        [3, 5, 11, 13, 19, 29, 37, 53, 59, 61, 67, 83, 101, 107]
    );
}

#[test]
fn windows_of_huge_primes() {
    let mersenne: BigInt = (BigInt::from(1) << 127) - 1;
    let sweep = Sweep::new(&mersenne - 10..=mersenne.clone(), measures("C2"));
    assert!(matches!(
        sweep.run(legendre),
        Err(Error::OutOfRange { name: "length", .. })
    ));
    let table = sweep.sequence_len(500).start(77).run(legendre).unwrap();
    let window = legendre(Prime::new(mersenne).unwrap())
        .unwrap()
        .window(77, 500)
        .unwrap();
    let expected = Search::new()
        .measure(&window, Measure::Correlation(2))
        .unwrap();
    assert_eq!(
        Vec::from_iter(table.rows.into_iter().map(|row| row.finding)),
        [expected]
    );
}

#[test]
fn impossible_sweeps_are_refused() {
    let error = |least: i64, most: i64, names| {
        Sweep::new(least..=most, measures(names))
            .run(legendre)
            .unwrap_err()
    };
    assert_eq!(error(24, 28, "W").to_string(), "the range has no prime");
    assert_eq!(error(30, 20, "W").to_string(), "the range has no prime");
    assert_eq!(error(1, 1 << 29, "W"), Error::WideRange);
    assert!(
        error(3, 7, "C9")
            .to_string()
            .starts_with("no prime of the range can be used; p = 7 is skipped: ")
    );
}

#[test]
fn parts_merge_to_the_whole_through_serde() {
    let sweep = Sweep::new(1..=150, measures("C2,W,L"));
    let whole = sweep.run(elliptic).unwrap();
    assert!(!whole.skipped.is_empty());
    for count in [1, 3, 50] {
        let parts = Part::all(count).unwrap().into_iter().rev();
        let shares: Vec<_> = parts
            .map(|part| sweep.run_part(elliptic, part).unwrap())
            .collect();
        let read: Vec<Share<Table>> =
            serde_json::from_str(&serde_json::to_string(&shares).unwrap()).unwrap();
        assert_eq!(Share::merge(read).unwrap().result, whole);
    }
    let [first, second] = ["1/2", "2/2"].map(|part| part.parse().unwrap());
    let with = |other| Share::merge([sweep.run_part(legendre, first).unwrap(), other]);
    assert_eq!(
        with(sweep.run_part(inverse, second).unwrap()),
        Err(PartError::DifferentInputs)
    );
    let shorter = sweep
        .clone()
        .sequence_len(9)
        .run_part(legendre, second)
        .unwrap();
    assert!(matches!(with(shorter), Err(PartError::DifferentWork(..))));
}

#[test]
fn a_cancelled_sweep_says_where_it_stopped() {
    let cancel = prs_bounds::prs_measures::Cancel::new();
    let least: BigInt = BigInt::from(1) << 1000;
    let sweep = Sweep::new(least.clone()..=least + 100_000_000, measures("W"))
        .sequence_len(1 << 30)
        .search(Search::new().cancel(cancel.clone()));
    let table = sweep.run(|prime| {
        cancel.cancel();
        legendre(prime)
    });
    let Err(Error::AllSkipped(last)) = table else {
        panic!("{table:?}")
    };
    assert!(last.reason.contains("tried no number from this one on"));
}
