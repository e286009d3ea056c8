//! A program written against prs 0.1 from its documentation alone. Later releases must keep it compiling
//! and passing. It pins values, ids and stored forms, and no wording that is meant for people.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::time::Duration;

use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};
use prs_bounds::{
    Checker, Enclosure, Facts, Relation, Sizes, Status, Theorem, Verdict, certify, certify_with,
    check, check_construction, least_useful_prime, paper, strategy,
};
use prs_constructions::{
    Answer, BigInt, BigUint, Construction, Curve, CurveFunction, Definition, Doubt, Order,
    PaperFamily, ParseErrorKind, Point, Polynomial, Prime, parse_integer, primality,
};
use prs_core::io::{
    Encoding, Format, MAX_TERMS, Problem, ReadError, ReadOptions, Reader, Writer, read_file,
};
use prs_core::{BitOrder, CpuLevel, Sequence, Sign, View};
use prs_measures::{
    BigRational, Budget, Cancel, Evidence, Family, MAX_PATTERN_LEN, Measure, Outcome, Search,
    Witness, combined, correlation, expansion_complexity, linear_complexity, normality, symmetry,
    well_distribution,
};
use prs_nist::paper as nist_paper;
use prs_nist::{
    Advisory, Assessment, Battery, Mode, Parameters, Reason, Test, aperiodic_templates, special,
};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use serde_test::{Configure, Token, assert_tokens};

type Error = Box<dyn std::error::Error + Send + Sync>;
type Done = Result<(), Error>;

/// The 100 bits of the worked examples in NIST SP 800-22.
const PI: &str = "11001001000011111101101010100010001000010110100011\
                  00001000110100110001001100011001100010100010111000";

#[test]
fn the_released_program_still_works() -> Done {
    let parts = [
        sequences,
        stored_forms,
        files,
        measures,
        searches,
        families,
        algebra,
        constructions,
    ];
    let more = [single_tests, batteries, bounds, checks, properties];
    parts.iter().chain(&more).try_for_each(|part| part())?;
    Ok(())
}

fn seq(text: &str) -> Sequence {
    text.parse().unwrap()
}

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
}

fn sequences() -> Done {
    fn shareable<T: Send + Sync + std::fmt::Debug + 'static>() {}
    shareable::<(
        Sequence,
        Search,
        Construction,
        Battery,
        Assessment,
        Checker,
        Facts,
        prs_bounds::Report,
    )>();
    let s = seq("++-----+");
    assert_eq!(s, Sequence::from_signs(&[1, 1, -1, -1, -1, -1, -1, 1])?);
    assert_eq!(s, Sequence::from_bytes(&[0xC1], BitOrder::default()));
    assert_eq!(s, Sequence::from_words(vec![0x83], 8)?);
    assert_eq!(s, Sequence::from_bools(&s.to_bools()));
    assert_eq!(
        (
            s.to_bytes(BitOrder::LsbFirst),
            s.as_words(),
            s.to_signs()[2]
        ),
        (vec![0x83], &[0x83][..], -1)
    );
    assert_eq!(
        (s.len(), s.sum(), s.count_plus(), s[0], s.get(8)),
        (8, -2, 3, Sign::Plus, None)
    );
    assert_eq!(
        format!("{s} {:b} {}", s.reversed(), -s.clone()),
        "++-----+ 10000011 --+++++-"
    );
    assert_eq!(
        s.product(&s.negated())?,
        Sequence::constant(-Sign::Plus * Sign::from(true), 8)
    );
    let walk = s.extremes();
    assert_eq!(
        (walk.max, walk.max_at, walk.min, walk.min_at, walk.sum),
        (2, 2, -3, 7, -2)
    );
    let view: View<'_> = s.slice(1..=3)?;
    assert_eq!(
        (view.word_at(0), view.to_words()[0], view.to_sequence()),
        (1, 1, seq("100"))
    );
    assert_eq!(
        (s.blocks(3)?.count(), s.blocks(3)?.remainder().to_string()),
        (2, "-+".into())
    );
    let mut built = Sequence::with_capacity(8);
    built.push(Sign::Minus);
    built.append(view);
    built.extend([true, false]);
    built.set(0, Sign::Plus)?;
    built.truncate(5);
    assert_eq!(built.iter().rev().collect::<Sequence>(), seq("+--++"));
    assert_eq!(built.into_iter().map(Sign::value).sum::<i8>(), 1);
    assert!(
        Sequence::new().is_empty() && seq("-+") < seq("+-") && View::from_words(&[0]).len() == 64
    );
    assert_eq!(HashSet::from([seq("10"), seq("+-")]).len(), 1);
    assert!(matches!(
        Sequence::from_signs(&[1, 0]),
        Err(prs_core::Error::InvalidSign { index: 1, value: 0 })
    ));
    assert!(matches!(
        s.slice(..9),
        Err(prs_core::Error::OutOfRange { end: 9, len: 8, .. })
    ));
    let mut filled = Sequence::constant(Sign::Plus, 100);
    filled.fill(&mut ChaCha8Rng::seed_from_u64(1));
    assert_eq!((filled.sum(), filled), (-6, random(1, 100)));
    Ok(())
}

fn stored_forms() -> Done {
    assert_eq!(serde_json::to_string(&seq("++-+"))?, r#""1101""#);
    assert_eq!(
        serde_json::from_str::<Vec<Sequence>>(r#"["1101", ""]"#)?,
        [seq("++-+"), Sequence::new()]
    );
    assert!(serde_json::from_str::<Sequence>(r#""102""#).is_err());
    let words = [
        Token::Seq { len: Some(2) },
        Token::U64(0xB),
        Token::U64(1),
        Token::SeqEnd,
    ];
    let stored = [
        &[Token::Tuple { len: 2 }, Token::U64(65)][..],
        &words,
        &[Token::TupleEnd],
    ]
    .concat();
    assert_tokens(&seq(&format!("1101{}1", "0".repeat(60))).compact(), &stored);
    Ok(())
}

fn files() -> Done {
    let path = std::env::temp_dir().join(format!("prs-pinned-{}", std::process::id()));
    let data = random(2, 4096);
    for format in [
        Format::Binary,
        Format::Bytes,
        Format::Ascii,
        Format::Signs,
        Format::Hex,
    ] {
        let mut writer = Writer::new(std::fs::File::create(&path)?, format, BitOrder::MsbFirst);
        writer.write(&data)?;
        assert_eq!(writer.padding(), 0);
        writer.finish()?;
        assert_eq!(read_file(&path)?, data);
    }
    std::fs::remove_file(&path)?;
    assert!(matches!(read_file(&path), Err(ReadError::Io(_))));
    let options = ReadOptions::new()
        .skip_lines(1)
        .column(NonZeroUsize::new(2).unwrap())
        .cpu(CpuLevel::Portable);
    let mut reader = Reader::new("n,e\n1,1\n2,-1\n3,-1\n4,1\n".as_bytes(), options)?;
    let layout = reader.layout();
    assert_eq!(
        (layout.format, layout.encoding, layout.skipped_lines),
        (Format::Signs, Some(Encoding::Utf8), 1)
    );
    assert!(
        layout.detected
            && layout.format.is_text()
            && layout.bit_order.is_none()
            && layout.column.is_some()
    );
    assert_eq!(
        (reader.skip(1)?, reader.read_up_to(2)?, reader.position()),
        (1, seq("--"), 3)
    );
    assert!(matches!(
        reader.read_exact(2),
        Err(ReadError::TooShort {
            wanted: 5,
            found: 4
        })
    ));
    let options = ReadOptions::new()
        .format(Format::Binary)
        .bit_order(BitOrder::LsbFirst);
    assert_eq!(
        Reader::new(&b"0"[..], options)?.read_to_end()?,
        seq("00001100")
    );
    let mixed = Reader::new("1 0 -1".as_bytes(), ReadOptions::new())
        .and_then(|mut text| text.read_to_end());
    assert!(matches!(
        mixed,
        Err(ReadError::Text {
            line: 1,
            problem: Problem::MixedAlphabets,
            ..
        })
    ));
    const { assert!(MAX_TERMS >= 1 << 33 && MAX_PATTERN_LEN >= 64 && Prime::MAX_BITS >= 2048) };
    Ok(())
}

fn measures() -> Done {
    let s = seq(PI);
    let w = well_distribution(&s)?;
    assert_eq!(
        (
            w.value,
            w.witness.start(),
            w.witness.step(),
            w.witness.terms()
        ),
        (19, 21, 1, 71)
    );
    let c2 = correlation(&s, 2)?;
    assert_eq!(
        (c2.value, c2.witness.lags(), c2.witness.evaluate(&s)?),
        (21, &[0, 26][..], -21)
    );
    assert_eq!(
        (combined(&s, 1)?.value, combined(&s, 2)?.value),
        (w.value, 21)
    );
    let n3 = normality(&s, 3)?;
    assert_eq!(
        (n3.value, n3.witness.evaluate(&s)?),
        (ratio(31, 4), ratio(-31, 4))
    );
    assert_eq!(
        (n3.witness.pattern, n3.witness.positions, n3.witness.count),
        (seq("+++"), 94, 4)
    );
    let mirror = symmetry(&s)?.witness;
    assert_eq!(
        (mirror.left, mirror.right, mirror.evaluate(&s)?),
        (26, 77, 15)
    );
    let l = linear_complexity(&seq("10010111001011"))?;
    assert_eq!(
        (l.value, l.witness.taps(), l.witness.profile().last()),
        (3, vec![0, 1, 3], Some(3))
    );
    assert_eq!(
        l.witness.to_witness(),
        Witness::new(0, 1, 11, vec![0, 1, 3])?
    );
    let e = expansion_complexity(&s)?;
    assert!(
        e.witness.annihilates(&s) && e.witness.monomials().iter().any(|(i, j)| i + j == e.value)
    );
    assert_eq!(correlation(&s, 0), Err(prs_measures::Error::ZeroOrder));
    assert_eq!(
        Measure::Combined(3).validate(2),
        Err(prs_measures::Error::OrderExceedsLength { order: 3, len: 2 })
    );
    let typical = Measure::Correlation(2).typical(100_000).unwrap();
    assert!(
        typical.low < typical.median
            && typical.median < typical.high
            && Measure::Symmetry.work(99) > 0.0
    );
    Ok(())
}

fn searches() -> Done {
    let s = seq(PI);
    let names = ["W", "C2", "Q2", "N3", "L", "S", "E"];
    let measures: Vec<Measure> = names
        .iter()
        .map(|name| name.parse())
        .collect::<Result<_, _>>()?;
    for &cpu in CpuLevel::available() {
        let search = Search::new()
            .cpu(cpu)
            .progress(|progress| assert!(progress.done <= progress.total));
        let found = search.measure_all(&s, &measures)?;
        let values: Vec<_> = found
            .iter()
            .map(|one| format!("{}={}", one.measure, one.exact().unwrap()))
            .collect();
        assert_eq!(values.join(" "), "W=19 C2=21 Q2=21 N3=31/4 L=51 S=15 E=13");
        assert!(matches!(&found[1].witness, Some(Evidence::Sum(sum)) if sum.step() == 1));
    }
    let search = Search::default();
    assert_eq!(
        (search.current_budget(), search.current_cpu()),
        (Budget::UNLIMITED, CpuLevel::detect())
    );
    assert_eq!(search.correlation_with_lags(&s, &[0, 1])?.value, 11);
    assert_eq!(search.well_distribution_with_lags(&s, &[0, 1])?.lower(), 11);
    assert_eq!(search.correlation_up_to_lag(&s, 3, 10)?.upper(), 34);
    assert_eq!(
        search
            .combined_up_to_lag(&s, 3, 10)?
            .exact()
            .map(|found| found.value),
        Some(34)
    );
    assert!(search.correlation_lower_bound(&s, 3)?.lower <= search.correlation(&s, 3)?.lower());
    assert!(search.combined_lower_bound(&s, 2)?.upper >= search.combined(&s, 2)?.upper());
    assert!(search.symmetry(&s)?.is_exact() && search.linear_complexity(&s)?.is_exact());
    let long = random(3, 20_000);
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(
        Budget::time(Duration::from_secs(2)).share(2).time,
        Some(Duration::from_secs(1))
    );
    for stopped in [
        Search::new().budget(Budget::work(1 << 20)),
        Search::new().cancel(cancel),
    ] {
        match stopped.correlation(&long, 5)? {
            Outcome::Exact(_) => panic!("C5 is out of reach"),
            Outcome::CutShort(found) => {
                assert_eq!(found.witness.evaluate(&long)?.abs(), found.lower as i64)
            }
        }
    }
    Ok(())
}

fn families() -> Done {
    let members = ["++++", "+-+-", "-++-", "--++"].map(seq);
    let family = Family::new(&members)?;
    assert_eq!((family.members().len(), family.member_len()), (4, 4));
    let phi = family.cross_correlation(2, &Search::new())?;
    assert_eq!(
        (
            phi.lower(),
            phi.witness().evaluate(&family)?.abs(),
            phi.witness().factors.len()
        ),
        (3, 3, 2)
    );
    let unmet = family
        .complexity(&Search::new())
        .exact()
        .unwrap()
        .witness
        .unwrap();
    assert!(
        unmet.terms == [(2, Sign::Minus)] && !members.iter().any(|member| unmet.is_met_by(member))
    );
    let apart = family
        .distance_minimum(&Search::new())?
        .exact()
        .unwrap()
        .witness;
    assert_eq!(
        (
            apart.closest,
            apart.minimum,
            apart.collisions,
            apart.avalanche()
        ),
        ((0, 1), 2, 0, 0.5)
    );
    Ok(())
}

fn algebra() -> Done {
    let p = Prime::next_with_primitive_root_two(100_000)?;
    assert_eq!(
        (p.value(), &p),
        (&BigUint::from(100_003u32), &"10^5 + 3".parse()?)
    );
    assert_eq!(
        p.with_factors([2, 3])
            .has_primitive_root_two()
            .and(p.is_proven()),
        Answer::Yes
    );
    assert_eq!(
        primality(561).or(primality(parse_integer("2^61 - 1")?)),
        Answer::Yes
    );
    assert!(matches!(
        Prime::new(91),
        Err(prs_constructions::Error::NotPrime {
            factor: Some(7),
            ..
        })
    ));
    let f = Polynomial::new([0, 1, 0, 1])?;
    assert_eq!(
        (&f, f.to_string(), f.coefficients().len()),
        (&"x(x^2 + 1)".parse()?, "x^3 + x".into(), 4)
    );
    assert_eq!((f.degree(&p), f.is_squarefree(&p)), (Some(3), Answer::Yes));
    assert_eq!(
        (
            f.has_zero_as_only_root(&p),
            f.has_distinct_linear_factors(&p)
        ),
        (Answer::Yes, Answer::No)
    );
    assert_eq!(
        Polynomial::draw_squarefree(&p, 2, 1)?.to_string(),
        "x^2 + 92733x + 23171"
    );
    let error = "x/2".parse::<Polynomial>().unwrap_err();
    assert_eq!(
        (error.column, error.kind),
        (2, ParseErrorKind::Character('/'))
    );
    let curve = Curve::new(p.clone(), -3, 74_439)?.with_order(100_523)?;
    let point = Point::new(85_611, 76_395);
    assert!(curve.contains(&point) && curve.prime() == &p && curve.a() == &100_000u32.into());
    assert_eq!(curve.point_order(&point)?, Order::Proven(100_523u32.into()));
    assert_eq!(
        (curve.prime_order(), curve.order().certainty()),
        (Some(Prime::new(100_523)?), Answer::Yes)
    );
    let function = CurveFunction::new(&"x^31 + x".parse()?, &Polynomial::new([1])?);
    assert_eq!(
        (function.degree(&curve), function.is_non_square(&curve)),
        (Some(62), Answer::Yes)
    );
    assert_eq!(
        Construction::elliptic(function, curve, point)?,
        PaperFamily::Elliptic.members()[0]
    );
    let (found, generator) = Curve::find_prime_order(&p, 1)?;
    assert_eq!(found.is_generator_of_prime_order(&generator), Answer::Yes);
    assert_eq!(
        (found, generator),
        (Curve::new(p, 93_269, 24_763)?, Point::new(0, 13_245))
    );
    assert_eq!(
        Curve::new("2^127 - 1".parse()?, 1, 1)?.first_point(),
        Some(Point::new(0, 1))
    );
    assert_eq!(Order::Unknown(Doubt::OrderNotKnown).value(), None);
    Ok(())
}

fn constructions() -> Done {
    let legendre = Construction::legendre("x".parse()?, Prime::new(7)?)?.cpu(CpuLevel::Portable);
    assert_eq!(
        (
            legendre.sequence()?,
            legendre.period()?,
            legendre.first_index()
        ),
        (seq("++-+--+"), 7u8.into(), 1)
    );
    assert_eq!(legendre.term(BigInt::from(7).pow(50) + 3)?, Sign::Minus);
    assert!(
        matches!(legendre.definition(), Definition::Legendre { prime, .. } if prime.to_string() == "7")
    );
    assert_eq!(
        Construction::inverse("x".parse()?, Prime::new(7)?)?.sequence()?,
        seq("+--++--")
    );
    assert_eq!(
        Construction::thue_morse().blocks(0, 4)?.nth(1),
        Some(seq("-++-"))
    );
    assert_eq!(Construction::rudin_shapiro().window(0, 8)?, seq("+++-++-+"));
    assert_eq!(
        Construction::periodic(&seq("+--+"))?,
        paper::periodic_example()
    );
    assert_eq!(
        Construction::lfsr("x^3 + x + 1".parse()?, &seq("100"))?.window(0, 10)?,
        seq("1001011100")
    );
    assert_eq!(
        Construction::thue_morse().sequence(),
        Err(prs_constructions::Error::Endless)
    );
    assert_eq!(
        "legendre".parse::<PaperFamily>()?.members()[0].window(0, 16)?,
        seq("+--+---++-++++-+")
    );
    Ok(())
}

fn single_tests() -> Done {
    let s = seq(PI);
    let parameters = Parameters::new().block_frequency_len(10).entropy_len(2);
    let printed = [0.109599, 0.706438, 0.219194, 0.500798, 0.235301];
    for (name, p_value) in [
        "Frequency",
        "block-frequency",
        "CumulativeSums",
        "Runs",
        "ApproximateEntropy",
    ]
    .iter()
    .zip(printed)
    {
        assert_close(
            name.parse::<Test>()?
                .run(&s, &parameters)?
                .p_values()
                .next()
                .unwrap(),
            p_value,
        );
    }
    let prs_nist::Outcome::Computed(runs) = Test::Runs.run(&s, &parameters)? else {
        panic!("Runs applies")
    };
    assert_eq!(
        (runs.statistics[0].value, &runs.statistics[0].counts[..]),
        (52.0, &[52, 42][..])
    );
    let rank = Test::Rank.run(&s, &parameters)?;
    assert!(matches!(
        rank,
        prs_nist::Outcome::NotApplicable(Reason::TooShort { needed: 1024 })
    ));
    assert_eq!(
        (Test::ALL[6].name(), aperiodic_templates(9)?.len()),
        ("FFT", 148)
    );
    assert_close(special::normal_two_sided(1.6), 0.109599);
    assert_close(special::chi_square_tail(7.2, 10), 0.706438);
    assert_close(special::cumulative_sums_tail(16, 100), 0.219194);
    assert_eq!(
        (nist_paper::x1(&s, 10)?, nist_paper::x2(&s, 8)?),
        (ratio(36, 5), ratio(194_936, 23_265))
    );
    assert_close(nist_paper::x3(&s, 10)?, 7.0);
    assert_eq!(
        nist_paper::longest_run_classes(8)?[0],
        (0..=1, ratio(55, 256))
    );
    assert_eq!(nist_paper::cyclic_pattern_counts(&s, 1)?, [58, 42]);
    Ok(())
}

fn batteries() -> Done {
    let parameters = Parameters::new()
        .mode(Mode::Compatible)
        .alpha(0.001)
        .cpu(CpuLevel::detect());
    let parameters = parameters
        .longest_run_len(128)
        .rank_shape(16, 16)
        .fft_variance_divisor(3.8)
        .serial_len(5);
    let parameters = parameters
        .template_len(4)
        .template_blocks(4)
        .linear_complexity_len(100)
        .entropy_len(4);
    let parameters = parameters
        .overlapping_template_len(6)
        .overlapping_block_len(133)
        .overlapping_classes(5);
    let battery = Battery::new(
        50_000,
        &parameters
            .universal_word_len(4)
            .universal_initial_words(200),
    )?;
    assert_eq!(
        (battery.sequence_len(), battery.mode(), battery.alpha()),
        (50_000, Mode::Compatible, 0.001)
    );
    assert!(
        battery.passes(0.001)
            && battery.tests() == Test::ALL
            && battery.p_value_count(Test::Serial) == 2
    );
    assert_eq!(
        battery.label(Test::RandomExcursions, 0).as_deref(),
        Some("x=-4")
    );
    let streams = (0..20).map(|seed| Ok::<_, Error>(random(seed, 50_000)));
    let mut one_by_one = Assessment::new(&battery);
    let mut assessment = battery.assess(streams, |report| Ok(one_by_one.add(report)?))?;
    assert!(assessment == one_by_one && assessment.verdict().is_pass());
    let row = &assessment.rows()[0];
    assert_eq!(
        (row.test(), row.index(), row.tested(), row.passed()),
        (Test::Frequency, 0, 20, 20)
    );
    assert_eq!(
        (row.histogram(), row.accepted_passes()),
        ([4, 2, 1, 1, 2, 3, 3, 4, 0, 0], 19..=20)
    );
    assert_close(row.uniformity().unwrap(), 0.350485);
    assert!(row.counts_in_verdict() && !row.fails_uniformity() && !row.fails_proportion());
    assessment.merge(&one_by_one)?;
    let report = battery.run(&Sequence::constant(Sign::Plus, 50_000))?;
    assert_eq!(report.get(Test::Frequency), Some(&report.outcomes()[0].1));
    assessment.add(&report)?;
    let verdict = assessment.verdict();
    assert!(
        assessment.streams() == 41
            && verdict.is_failure()
            && verdict.worst.is_some()
            && verdict.rows > 0
    );
    let small = Battery::new(1000, &Parameters::default().tests([Test::Serial]))?;
    assert!(matches!(
        small.advisories(Test::Serial),
        [Advisory::TooLittleData {
            recommended: 524_288
        }]
    ));
    assert_eq!(
        small.run(&seq(PI)),
        Err(prs_nist::Error::Length {
            planned: 1000,
            found: 100
        })
    );
    Ok(())
}

fn bounds() -> Done {
    let facts = Facts::new(1_000_000).measure(Measure::WellDistribution, 100);
    let bound = facts.bound(Theorem::One)?;
    assert_eq!(
        (bound.guarantee(), bound.relation),
        (Some(&ratio(200, 1)), Relation::AtMost)
    );
    assert_eq!(
        (bound.status(), bound.vacuous, bound.test),
        (Status::Met, Some(false), Some(Test::BlockFrequency))
    );
    assert_eq!(
        (bound.check(150).slack, bound.check(201).verdict),
        (Some(50.into()), Verdict::Violated)
    );
    assert_eq!(
        bound.check(Enclosure::between(1, 300)?).verdict,
        Verdict::Undecided
    );
    assert!(facts.bound("frequency".parse()?)?.forces_pass(0.01));
    let narrow = facts
        .sizes(Sizes::new().block_frequency_len(128).serial_len(4))
        .psi_squared(4, 9);
    assert_eq!(
        narrow
            .bound(Theorem::One)?
            .weakest_hypothesis()
            .map(|weak| weak.status),
        Some(Status::NotMet)
    );
    assert_eq!(
        narrow
            .bound(Theorem::SerialDifferences)?
            .value
            .unwrap()
            .exact(),
        Some(&ratio(9, 1))
    );
    let theorem_a = Facts::new(100_003)
        .modulus(100_003, 31)
        .bound(Theorem::LegendreW)?;
    assert_eq!(
        (
            theorem_a.status(),
            theorem_a.value.unwrap().to_f64()[0].round()
        ),
        (Status::Assumed, 1_128_639.0)
    );
    assert!(
        Facts::new(101)
            .group(103, 101, 2)
            .bound(Theorem::EllipticC(2))?
            .status()
            .is_granted()
    );
    assert_eq!(
        least_useful_prime(Theorem::LegendreW, 1)?,
        Prime::new(8101)?
    );
    assert!(matches!(
        least_useful_prime(Theorem::Two, 1),
        Err(prs_bounds::Error::NoThreshold(Theorem::Two))
    ));
    let huge = Construction::legendre("x^3 + x + 1".parse()?, "2^127 - 1".parse()?)?;
    let certificate = certify(&huge)?;
    assert_eq!(
        (
            certificate.len.bits(),
            certificate.get(Theorem::LegendreW).unwrap().vacuous
        ),
        (127, Some(false))
    );
    assert!(
        certify_with(&huge, &[2], Sizes::default())?.measures.len() < certificate.measures.len()
    );
    Ok(())
}

fn checks() -> Done {
    let held = check(&random(4, 5000))?
        .with_verdict(Verdict::Holds)
        .count();
    assert!((13..=Theorem::GENERAL.len()).contains(&held));
    let legendre = Construction::legendre("x^2 + 1".parse()?, Prime::new(271)?)?;
    assert_eq!(
        Theorem::about(&legendre, &[2])[1].to_string(),
        "theorem-a-c2"
    );
    let sizes = Sizes::new()
        .longest_run_len(4)
        .normality_order(2)
        .entropy_len(2)
        .template_len(3)
        .template_blocks(2);
    let checker = Checker::new()
        .search(Search::new())
        .budget(Budget::UNLIMITED)
        .sizes(sizes);
    let report = checker
        .construction(&legendre)
        .theorems([Theorem::RefutedRemark(2)])
        .check(&legendre.sequence()?)?;
    assert_eq!(
        (report.checks()[0].verdict, &report.checks()[0].lhs),
        (Verdict::Violated, &Some(47.into()))
    );
    assert_eq!(
        report.finding(Measure::Correlation(2)).unwrap().lower,
        ratio(42, 1)
    );
    let inverse = check_construction(&Construction::inverse(
        "x^3 + x".parse()?,
        Prime::new(1019)?,
    )?)?;
    let theorem_b = inverse.get(Theorem::InverseW).unwrap();
    assert!(
        theorem_b.verdict == Verdict::NoConstant
            && theorem_b.ratio.is_some()
            && theorem_b.bound.growth.is_some()
    );
    assert_eq!(
        paper::Table::Legendre
            .reproduce()?
            .iter()
            .filter(|row| row.matches())
            .count(),
        13
    );
    let example = paper::reproduce_example()?;
    assert_eq!(
        (example.check.verdict, example.fft.map(|fft| fft.passed)),
        (Verdict::Holds, Some(0))
    );
    Ok(())
}

fn properties() -> Done {
    proptest!(strategy::seeded(16), |(s in any::<Sequence>(), t in strategy::mixed(1..200))| {
        prop_assert_eq!(s.reversed().sum(), s.sum());
        prop_assert!(well_distribution(&t)?.value as i64 >= t.sum().abs());
    });
    proptest!(strategy::seeded(4), |(construction in strategy::construction(100..1000, 1..=3))| {
        check_construction(&construction)?.assert_holds();
    });
    Ok(())
}
