//! Sweeps, against one prime at a time.

use prs_bounds::prs_constructions::Error as Refusal;
use prs_bounds::prs_core::parts::PartError;
use prs_bounds::sweep::{Length, LengthSweep, Primes, Sweep, Table};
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

#[test]
fn lists_classes_and_lengths_in_p_choose_their_rows() {
    let shape = |sweep: Sweep| {
        let table = sweep.run(legendre).unwrap();
        Vec::from_iter(
            table
                .rows
                .iter()
                .map(|row| (row.prime.to_u64().unwrap(), row.len)),
        )
    };
    let w = || measures("W");
    assert_eq!(shape(Sweep::over([13, 5, 13], w())), [(5, 5), (13, 13)]);
    let class = Primes::from(0..60).congruent(1, 4).congruent(-1, 3);
    assert_eq!(
        shape(Sweep::over(class, w())),
        [5, 17, 29, 41, 53].map(|p| (p, p as usize))
    );
    let sweep = |length: &str| Sweep::over([5, 7, 11], w()).length(length.parse().unwrap());
    assert_eq!(shape(sweep("sqrt(p + 9)")), [(5, 3), (7, 4), (11, 4)]);
    assert_eq!(shape(sweep("20/(p - 7)")), [(11, 5)]);

    let refusals = [
        (Sweep::over([7, 15], w()), "15 is not prime"),
        (Sweep::over(Primes::list([0u8; 0]), w()), "no prime"),
        (
            Sweep::over(Primes::from(3..=99).congruent(0, 4), w()),
            "in the residue class",
        ),
        (
            Sweep::over(Primes::from(3..=99).congruent(1, 0), w()),
            "at least 1",
        ),
        (sweep("p^9"), "the length must be from 1"),
    ];
    for (sweep, cause) in refusals {
        let message = sweep.run(legendre).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!("p/N".parse::<Length>().unwrap_err().column, 3);
}

#[test]
fn a_sweep_over_lengths_has_the_measures_of_each_prefix_also_in_parts() {
    for construction in [
        Construction::thue_morse(),
        legendre(Prime::new(1009).unwrap()).unwrap(),
    ] {
        let sweep = LengthSweep::new([700, 2, 1, 3, 50, 3], measures("W,C3")).start(9);
        let table = sweep.run(&construction).unwrap();
        assert!(
            table
                .skipped
                .iter()
                .map(|skipped| skipped.place())
                .eq(["N = 1", "N = 2"])
        );
        assert!(
            table
                .rows
                .iter()
                .map(|row| row.len)
                .eq([3, 3, 50, 50, 700, 700])
        );
        for row in &table.rows {
            let prefix = construction.window(9, row.len).unwrap();
            assert_eq!(
                row.finding,
                Search::new().measure(&prefix, row.finding.measure).unwrap()
            );
            assert_eq!(row.bound.is_some(), construction.prime().is_some());
        }
        let share = |part| {
            let json =
                serde_json::to_string(&sweep.run_part(&construction, part).unwrap()).unwrap();
            serde_json::from_str::<Share<Table>>(&json).unwrap()
        };
        assert_eq!(
            Share::merge(Part::all(3).unwrap().into_iter().map(share))
                .unwrap()
                .result,
            table
        );
    }
}

#[test]
fn parts_of_closures_that_differ_in_one_term_or_at_one_prime_do_not_merge() {
    let own = |flipped: u64| {
        move |prime: Prime| {
            let p = prime.to_u64().unwrap();
            Construction::from_fn("cubes", prime, move |n| {
                (2 * (n.pow(3) % p) < p) != (p * n == flipped)
            })
        }
    };
    let sweep = Sweep::new(10..=100, measures("W"));
    let [first, second] = [1, 2].map(|number| Part::new(number, 2).unwrap());
    let with = |other: Share<Table>| Share::merge([sweep.run_part(own(0), first).unwrap(), other]);
    assert_eq!(
        with(sweep.run_part(own(0), second).unwrap())
            .unwrap()
            .result,
        sweep.run(own(0)).unwrap()
    );
    for flipped in [11, 13 * 13, 89 * 50, 97 * 97] {
        let json = serde_json::to_string(&sweep.run_part(own(flipped), second).unwrap()).unwrap();
        assert_eq!(
            with(serde_json::from_str(&json).unwrap()),
            Err(PartError::DifferentInputs)
        );
    }

    let mostly_legendre = |prime: Prime| {
        if prime.to_u64() == Some(53) {
            inverse(prime)
        } else {
            legendre(prime)
        }
    };
    let shares = [
        sweep.run_part(legendre, first),
        sweep.run_part(mostly_legendre, second),
    ];
    assert_eq!(
        Share::merge(shares.map(Result::unwrap)),
        Err(PartError::DifferentInputs)
    );
}

/// Saved shares know their input by the first construction, whether or not its prime has rows.
#[test]
fn a_skipped_first_prime_still_names_the_input_of_a_part() {
    let input = |length: &str| {
        let sweep = Sweep::new(7..=30, measures("W")).length(length.parse().unwrap());
        serde_json::to_value(sweep.run_part(legendre, Part::WHOLE).unwrap()).unwrap()["input"]
            .clone()
    };
    assert!(input("5").is_string());
    assert_eq!(input("20/(p - 7)"), input("5"));
}
