//! Searches for counterexamples, against one sequence at a time.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use prs_bounds::claim::Row;
use prs_bounds::prs_constructions::Answer;
use prs_bounds::prs_core::Cancel;
use prs_bounds::sweep::Primes;
use prs_bounds::{
    Budget, Claim, Construction, Decision, Error, Part, Polynomial, Prime, Search, Sequence,
    Survey, Verdict,
};

fn claim(text: &str) -> Claim {
    text.parse().unwrap()
}

fn legendre(prime: Prime) -> Result<Construction, prs_bounds::prs_constructions::Error> {
    Construction::legendre("x^2 + 1".parse().unwrap(), prime)
}

fn sizes(survey: &Survey) -> Vec<u64> {
    survey
        .rows
        .iter()
        .map(|row| (&row.size).try_into().unwrap())
        .collect()
}

/// `cases` are all of the row's size, in their order.
fn assert_is_of(row: &Row, cases: Vec<(String, Decision)>) {
    let violated = cases
        .iter()
        .filter(|(_, decision)| decision.verdict == Verdict::Violated);
    assert_eq!(
        (row.cases, row.counterexamples),
        (cases.len() as u64, violated.count() as u64)
    );
    let tightest = cases
        .into_iter()
        .min_by_key(|(_, decision)| decision.slack.as_ref().unwrap().lower().clone());
    let case = row.tightest.clone().unwrap();
    assert_eq!(row.verdict, case.decision.verdict);
    assert_eq!(Some((case.example, case.decision)), tightest);
}

#[test]
fn each_row_is_the_tightest_of_all_sequences() {
    for text in [
        "W^2 <= N + 2(N - 1)*C2",
        "Q3 + C1 < 3*sqrt(N) + 9",
        "L + E > N2 - S",
        "X2 < 7 + W",
        "W*C2 > N",
    ] {
        let claim = claim(text);
        for row in &claim.over_sequences(8..=10).unwrap().rows {
            let len: usize = (&row.size).try_into().unwrap();
            let case = |index: u32| {
                let sequence: Sequence = format!("{index:0len$b}").parse().unwrap();
                (sequence.to_string(), claim.check(&sequence).unwrap())
            };
            assert_is_of(row, (0..1 << len).map(case).collect());
        }
    }
}

#[test]
fn each_row_is_the_tightest_of_all_polynomials() {
    let claim = claim("W + C2 <= 2k*sqrt(p) + 99")
        .length("7*p".parse().unwrap())
        .start(0);
    let survey = claim.over_legendre(3, 2..=11).unwrap();
    assert_eq!(
        (sizes(&survey), survey.rows[0].verdict),
        (vec![2, 3, 5, 7, 11], Verdict::NotApplicable)
    );
    for (row, p) in survey.rows[1..].iter().zip([3u64, 5, 7, 11]) {
        let prime = Prime::new(p).unwrap();
        let all = (0..p.pow(3))
            .map(|index| Polynomial::new([index % p, index / p % p, index / p / p, 1]).unwrap());
        let case = |f: Polynomial| {
            let construction = Construction::legendre(f.clone(), prime.clone()).unwrap();
            let window = construction.window(0, 7 * p as usize).unwrap();
            (
                f.to_string(),
                claim.check_window(&construction, &window).unwrap(),
            )
        };
        assert_eq!(row.cases, p.pow(3) - p.pow(2));
        assert_is_of(
            row,
            all.filter(|f| f.is_squarefree(&prime) == Answer::Yes)
                .map(case)
                .collect(),
        );
    }
}

/// The values were found by an independent exhaustive search.
#[test]
fn known_extremes_and_counterexamples_are_found() {
    for (measure, longest) in [
        ("C2", &[3, 6, 11, 17][..]),
        ("W", &[2, 8]),
        ("S + 1", &[2, 7, 15]),
    ] {
        for row in claim(&format!("{measure} >= 1"))
            .over_sequences(2..=longest[longest.len() - 1] + 1)
            .unwrap()
            .rows
        {
            let decision = row.tightest.unwrap().decision;
            let least = 1 + longest.iter().filter(|&&len| len < decision.len).count();
            assert_eq!(decision.lhs, Some(least.into()), "{decision}");
        }
    }
    let survey = claim("Q2 <= C2 + 1").over_sequences(1..=40).unwrap();
    assert_eq!(
        (sizes(&survey), survey.rows[14].counterexamples),
        ((1..=15).collect(), 24)
    );
    assert_eq!(survey.counterexample().unwrap().example, "-----+-+---+---");

    let false_one = claim("C2 <= 3*sqrt(p)");
    let last = |least: u32| {
        false_one
            .over_legendre(2, least..=1000)
            .unwrap()
            .rows
            .pop()
            .unwrap()
    };
    assert_eq!(
        (last(3).size, last(3).counterexamples, last(12).size),
        (11u8.into(), 1, 29u8.into())
    );
}

fn all_kinds(claim: &Claim) -> [Survey; 4] {
    let surveys = [
        claim.over_sequences(1..=17),
        claim.over_legendre(2, 2..=80),
        claim.over_primes(2..=3000, legendre),
        claim.over_lengths(1..=700, &Construction::rudin_shapiro()),
    ];
    surveys.map(Result::unwrap)
}

#[test]
fn no_result_depends_on_the_threads_or_the_parts() {
    let on = |threads: usize, claim: &Claim| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| all_kinds(claim))
    };
    let bold = claim("C2 <= 3.2*sqrt(N) + 3");
    let whole = on(1, &bold);
    assert!(
        whole
            .iter()
            .filter(|survey| survey.verdict() == Verdict::Violated)
            .count()
            >= 2
    );
    assert_eq!(on(5, &bold), whole);
    let parts = Vec::from_iter(
        Part::all(3)
            .unwrap()
            .into_iter()
            .map(|part| all_kinds(&bold.clone().part(part))),
    );
    for (kind, whole) in whole.iter().enumerate() {
        let stored = parts
            .iter()
            .map(|part| serde_json::to_string(&part[kind]).unwrap());
        let joined = Survey::join(
            stored
                .map(|json| serde_json::from_str(&json).unwrap())
                .collect(),
        );
        assert_eq!(joined.as_ref(), Some(whole));
    }

    let limited = claim("C2 <= N").budget(Budget::work(5_000_000_000));
    let cut = on(1, &limited);
    assert_eq!(on(5, &limited), cut);
    for survey in cut {
        let (last, before) = survey.rows.split_last().unwrap();
        assert_eq!(
            (survey.verdict(), last.is_complete),
            (Verdict::Undecided, false)
        );
        assert!(before.len() > 2 && before.iter().all(|row| row.is_complete));
        assert!(std::panic::catch_unwind(|| survey.assert_holds()).is_err());
    }
}

#[test]
fn time_and_a_flag_end_a_survey_that_tells_of_its_progress() {
    let timed = claim("C2 <= N").budget(Budget::time(Duration::from_millis(100)));
    let endless = |claim: &Claim| {
        [
            claim.over_sequences(40..=40),
            claim.over_legendre(3, 9000..=9999),
            claim.over_primes(3..=100_000_000, legendre),
        ]
    };
    assert!(
        endless(&timed)
            .into_iter()
            .all(|survey| survey.unwrap().verdict() == Verdict::Undecided)
    );

    let cancel = Cancel::new();
    let shares = Arc::new(Mutex::new(Vec::new()));
    let (flag, heard) = (cancel.clone(), shares.clone());
    let watched = claim("W <= N")
        .search(Search::new().cancel(cancel))
        .progress(move |advance| {
            heard.lock().unwrap().push(advance.share);
            if advance.size == 11u8.into() {
                flag.cancel();
            }
        });
    let survey = watched.over_sequences(1..=40).unwrap();
    assert_eq!(
        (sizes(&survey).len(), survey.verdict()),
        (11, Verdict::Undecided)
    );
    assert_eq!(
        *shares.lock().unwrap(),
        Vec::from_iter((0..=10).map(|done| f64::from(done) / 40.0))
    );
    assert!(
        endless(&watched)
            .into_iter()
            .all(|survey| survey.unwrap().verdict() == Verdict::Undecided)
    );
}

#[test]
fn a_row_of_a_construction_is_its_own_decision() {
    let claim = claim("C2 <= 2.5*sqrt(N)")
        .length("p/2".parse().unwrap())
        .start(5);
    let survey = claim
        .over_primes(Primes::from(2..2000).congruent(-1, 4), legendre)
        .unwrap();
    assert_eq!(sizes(&survey)[..4], [3, 7, 11, 19]);
    assert_eq!(
        (survey.rows[0].verdict, survey.verdict()),
        (Verdict::NotApplicable, Verdict::Violated)
    );
    for (row, p) in survey.rows.iter().zip(sizes(&survey)).skip(1) {
        let construction = legendre(Prime::new(p).unwrap()).unwrap();
        let decision = claim.check_window(
            &construction,
            &construction.window(5, p as usize / 2).unwrap(),
        );
        assert_eq!(claim.check_construction(&construction), decision);
        assert_is_of(row, vec![(construction.to_string(), decision.unwrap())]);
    }
}

#[test]
fn a_survey_of_nothing_does_not_hold_and_a_fault_names_its_case() {
    let none = claim("W > 0")
        .over_primes([5, 7], |_| Err("not here"))
        .unwrap();
    assert_eq!(
        none.to_string(),
        "W > 0: not-applicable\nsize 5: not-applicable; not here\nsize 7: not-applicable; not here"
    );
    assert!(std::panic::catch_unwind(|| none.assert_holds()).is_err());

    let message = |result: Result<Survey, Error>| result.unwrap_err().to_string();
    let cases = [
        (
            claim("1/L > 0").over_sequences(3..=9),
            "for --- at size 3: column 2: division by zero",
        ),
        (
            claim("1/(p - 7) < W").over_primes(3..=99, legendre),
            "mod 7, N = 7: column 2: division by zero",
        ),
        (
            claim("W < p").over_sequences(1..=3),
            "column 5: p needs a construction with a prime",
        ),
        (
            claim("W > 0").over_sequences(0..=3),
            "the length must be from 1",
        ),
        (
            claim("W > 0").over_sequences(1..=41),
            "the limit of 2^40 sequences",
        ),
        (
            claim("W > 0").over_legendre(5, 3..=1000),
            "the limit of 2^40 sequences",
        ),
        (
            claim("W > 0").over_legendre(0, 3..=9),
            "the degree must be from 1",
        ),
        (
            claim("W > 0").over_primes([7, 9], legendre),
            "9 is not prime",
        ),
        (
            claim("W > 0").over_primes(24..=28, legendre),
            "the range has no prime",
        ),
        (
            claim("W > 0").over_lengths(1.., &Construction::thue_morse()),
            "from 1 to 1000000 lengths",
        ),
    ];
    for (result, cause) in cases {
        let message = message(result);
        assert!(message.contains(cause), "{message}");
    }
}
