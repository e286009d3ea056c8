//! A program written against what the second release added: readers, refuting, parts and sweeps. Like
//! `released`, it pins values and stored forms, and no wording.

use std::num::NonZeroUsize;

use prs_bounds::sweep::{Sweep, Table};
use prs_bounds::{
    ConstructionKind, Facts, Merged, Outlook, Part, Share, Sizes, Theorem, certify_window,
    least_useful_prime_for,
};
use prs_constructions::{Construction, Prime};
use prs_core::Sequence;
use prs_core::io::{Dtype, Format, MAX_WORD_BITS, ReadError, ReadOptions, Reader, Threshold};
use prs_core::parts::PartError;
use prs_measures::{
    AnyWitness, Budget, Cancel, Measure, Refutation, Refuter, Search, Stage, Testimony, Wave,
    Witness,
};
use prs_nist::{Assessment, Battery, Parameters, Test};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::random;

type Done = Result<(), Box<dyn std::error::Error>>;

fn bits(content: &[u8], options: ReadOptions) -> Result<String, ReadError> {
    Ok(format!(
        "{:b}",
        Reader::new(content, options)?.read_to_end()?
    ))
}

#[test]
fn readers() -> Done {
    let plain = ReadOptions::new();
    let decimal = plain.format(Format::Decimal);
    let dtype: Dtype = "uint16be".parse()?;
    let [second, third] = [2, 3].map(|column| NonZeroUsize::new(column).unwrap());
    let cases: [(&[u8], ReadOptions, &str); 9] = [
        (b"5\n2\n", decimal.word_bits(3), "101010"),
        (b"13\n-2\n", decimal.low_bits(2), "0110"),
        (
            b"0.2 0.5 0.9",
            plain.threshold(Threshold::Value(0.5)),
            "011",
        ),
        (
            b"3.5 9.5 1.5 4.5",
            plain.threshold(Threshold::Median),
            "0101",
        ),
        (b"\x01\x02", plain.dtype(dtype).low_bits(9), "100000010"),
        (b"xQ8=", plain.format(Format::Base64), "1100010100001111"),
        (
            b"00000000: c50f  ..\n",
            plain.format(Format::Dump),
            "1100010100001111",
        ),
        (b"t,e\n7,1\n8,0\n", plain.column_named("e"), "10"),
        (b"7,1,1\n8,0,1\n", plain.columns(second, third), "1101"),
    ];
    for (content, options, expected) in cases {
        assert_eq!(bits(content, options)?, expected);
    }

    let bytes = random(1, 8000).to_bytes(Default::default());
    let numbers: String = bytes.iter().map(|byte| format!("{byte}\n")).collect();
    let refusal = bits(numbers.as_bytes(), decimal).unwrap_err();
    let remedy = refusal.doubt().and_then(|doubt| doubt.options());
    assert_eq!(remedy, Some(decimal.word_bits(8)));
    let wide = Reader::new(numbers.as_bytes(), decimal.word_bits(12))?;
    assert_eq!(wide.warnings()[0].options(), remedy);
    assert_eq!(wide.layout().word_bits, Some(12));

    let mut lines = Reader::new(&b"0110\n1000\n"[..], plain.line_streams())?;
    assert_eq!(lines.layout().line_terms, Some(4));
    assert_eq!(lines.look_ahead(100)?, 8);
    let streams: Vec<Sequence> = lines.streams(4)?.collect::<Result<_, _>>()?;
    assert_eq!(streams, ["0110".parse::<Sequence>()?, "1000".parse()?]);
    const { assert!(MAX_WORD_BITS >= 4096) };
    Ok(())
}

#[test]
fn refuting() -> Done {
    let lfsr = Construction::lfsr("x^89+x^38+1".parse()?, &random(2, 89))?.window(0, 8000)?;
    let parity = Witness::new(0, 1, 7911, vec![0, 38, 89])?;
    let testimony: Testimony = AnyWitness::from(parity.clone()).testify(&lfsr)?;
    assert_eq!((testimony.sum(), testimony.log10_p()), (-7911.0, -2365.493));
    assert!(testimony.refutes_at(Refuter::DEFAULT_ALPHA));
    assert_eq!(testimony.witness().kind(), "parity");
    assert_eq!(testimony.witness().needed_len(), 8000);

    let refuter = Refuter::new()
        .alpha(1e-12)?
        .search(Search::new().cancel(Cancel::new()))
        .budget(Budget::work(1 << 32));
    let found: Refutation = refuter.clone().suspects([parity]).refute(&lfsr)?;
    assert!(found.is_refuted() && found.proof_len() <= Some(found.terms_read()));
    assert_eq!(found.alpha(), 1e-12);
    assert_eq!(found.findings()[0].witness(), testimony.witness());
    assert!(prs_measures::refute(&lfsr)?.is_refuted());

    let good = refuter.refute_generator(&mut ChaCha8Rng::seed_from_u64(1));
    good.assert_not_refuted();
    assert!(!good.is_exhausted() && good.searched()[0].len > 0);

    let square: Sequence = (0..4096).map(|n| n % 4 < 2).collect();
    let wave = Wave::new(0, 4096, 0.25, 0.0)?;
    assert_eq!((wave.terms(), wave.frequency()), (4096, 0.25));
    assert_eq!(wave.evaluate(&square)?.round(), 2048.0);
    assert_eq!(AnyWitness::from(wave).testify(&square)?.log10_p(), -439.792);
    Ok(())
}

fn legendre(prime: Prime) -> Result<Construction, prs_constructions::Error> {
    Construction::legendre("x^2+1".parse().unwrap(), prime)
}

type Shares = (
    Vec<Share<Stage>>,
    Share<Stage>,
    Share<Assessment>,
    Share<Table>,
);

/// The release wrote part 1/2 of each measure, of an assessment and of a sweep, and a search that was
/// cut short.
#[test]
fn stored_shares_merge_with_new_ones() -> Done {
    let (stages, mut unfinished, assessed, swept): Shares =
        serde_json::from_str(include_str!("../../figures/released-shares.json"))?;
    let second = Part::new(2, 2)?;
    assert_eq!((second.number(), second.count()), (2, 2));
    let sequence = random(3, 4000);
    let search = Search::new();

    let short = sequence.slice(..300)?;
    assert_eq!(stages.len(), 7);
    for (name, stored) in ["W", "C3", "Q2", "N3", "L", "S", "E"].iter().zip(stages) {
        let measure: Measure = name.parse()?;
        let Merged {
            result, missing, ..
        } = Share::merge([stored, search.measure_part(short, measure, second)?])?;
        assert_eq!((result, missing), (search.measure(short, measure)?, vec![]));
    }
    assert!(!unfinished.state().is_finished() && unfinished.part() == Part::WHOLE);
    unfinished = search.resume(&sequence, &unfinished)?;
    let c3 = search.measure(&sequence, Measure::Correlation(3))?;
    assert_eq!(Share::merge([unfinished])?.result, c3);

    let battery = Battery::new(
        1000,
        &Parameters::new().tests([Test::Frequency, Test::Runs]),
    )?;
    let whole = battery.assess_all(sequence.blocks(1000)?)?;
    let bytes = sequence.to_bytes(Default::default());
    let mut reader = Reader::new(&bytes[..], ReadOptions::new())?;
    assert_eq!(battery.assess_reader(&mut reader)?, whole);
    let merged = Share::merge([assessed, battery.assess_part(&sequence, second)?])?;
    assert_eq!(merged.result, whole);

    let sweep = Sweep::new(2..=13, [Measure::Correlation(2)]);
    assert_eq!(Share::merge([swept.clone()])?.missing, [second]);
    let other = Sweep::new(2..=17, [Measure::Correlation(2)]).run_part(legendre, second)?;
    let mixed = Share::merge([swept.clone(), other]);
    assert!(matches!(mixed, Err(PartError::DifferentWork(..))));
    let merged = Share::merge([swept, sweep.run_part(legendre, second)?])?;
    assert_eq!(merged.result, sweep.run(legendre)?);
    Ok(())
}

#[test]
fn sweeps_and_certificates() -> Done {
    let table = Sweep::new(265..=275, [Measure::Correlation(2)])
        .search(Search::new())
        .run(legendre)?;
    let row = &table.rows[1];
    assert_eq!((&row.prime, row.len), (&271_u32.into(), 271));
    assert_eq!(row.ratio(), 42.0 / 271_f64.sqrt());
    let windows = Sweep::new(3..=30, [Measure::WellDistribution]).with_primitive_root_two();
    let table = windows.sequence_len(10).start(4).run(legendre)?;
    assert_eq!((table.rows.len(), table.skipped.len()), (6, 0));

    let linear = Construction::legendre("x".parse()?, Prime::new(100_003)?)?;
    assert_eq!(
        ConstructionKind::of(&linear),
        Some(ConstructionKind::Legendre)
    );
    let certificate = certify_window(&linear, 100_003, &[2], Sizes::new())?;
    assert_eq!(certificate.outlook(Test::Frequency, 0.01), Outlook::Passes);
    assert!(certificate.best_for(Test::Fft).unwrap().forces_fail(0.01));
    assert!(certificate.best_on(Measure::Correlation(2)).is_some());
    let facts = Facts::new(100_003).modulus(100_003, 1);
    let weil = facts
        .kind(ConstructionKind::Legendre)
        .bound(Theorem::WeilW)?;
    assert_eq!(
        weil.guarantee(),
        certificate.get(Theorem::WeilW).unwrap().guarantee()
    );
    let least = least_useful_prime_for(ConstructionKind::Legendre, Theorem::WeilW, 3)?;
    assert_eq!(least, Prime::new(41)?);
    Ok(())
}

/// The API check does not follow this type into the crate that now defines it.
#[test]
fn a_flag_is_shared_by_its_clones_across_threads() {
    let flag = Cancel::default();
    assert!(!flag.is_cancelled(), "{flag:?}");
    let clone = flag.clone();
    std::thread::scope(|scope| scope.spawn(|| clone.cancel()).join().unwrap());
    assert!(flag.is_cancelled());
}
