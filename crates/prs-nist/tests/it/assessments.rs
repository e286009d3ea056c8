//! The second-level assessment of many streams.

use prs_nist::{Assessment, Battery, Error, Mode, Parameters, Report, Row, Sequence, Test};

use crate::{assess, random};

fn frequency_row(mode: Mode, streams: impl Iterator<Item = Sequence> + Send) -> Row {
    let battery = Battery::new(
        10_000,
        &Parameters::new().tests([Test::Frequency]).mode(mode),
    )
    .unwrap();
    assess(&battery, streams).rows()[0].clone()
}

/// 10⁴ bits whose Frequency p-value is in the middle of a bin.
fn in_bin(bin: usize) -> Sequence {
    let excess = [98, 72, 58, 47, 38, 30, 23, 16, 9, 3][bin];
    (0..10_000).map(|index| index < 5000 + excess).collect()
}

#[test]
fn uniformity_expects_a_tenth_or_its_whole_part() {
    let bins = [4, 12, 3, 15, 10, 4, 7, 6, 3, 7];
    for (mode, expected) in [(Mode::Compatible, "0.011440"), (Mode::Exact, "0.012776")] {
        let row = frequency_row(
            mode,
            (0..10).flat_map(|bin| vec![in_bin(bin); bins[bin] as usize]),
        );
        assert_eq!(
            (
                row.histogram(),
                format!("{:.6}", row.uniformity().unwrap()).as_str()
            ),
            (bins, expected)
        );
        assert!(!row.fails_uniformity() && !row.fails_proportion());
    }
    assert_eq!(
        frequency_row(Mode::Exact, (0..9).map(in_bin)).uniformity(),
        None
    );
    assert!(frequency_row(Mode::Exact, (0..10).map(|_| in_bin(3))).fails_uniformity());
}

#[test]
fn a_row_keeps_its_least_p_value() {
    let least = |bins: &[usize]| {
        frequency_row(Mode::Exact, bins.iter().map(|&bin| in_bin(bin))).least_p_value()
    };
    assert_eq!(format!("{:.4}", least(&[5, 0, 9]).unwrap()), "0.0500");
    assert_eq!(least(&[]), None);
}

#[test]
fn least_passes_are_rounded_up_or_truncated() {
    let cases = [
        (Mode::Exact, 100, 97..=100),
        (Mode::Exact, 1000, 981..=1000),
        (Mode::Compatible, 100, 96..=101),
        (Mode::Compatible, 1000, 980..=999),
    ];
    for (mode, streams, accepted) in cases {
        let row = frequency_row(mode, std::iter::repeat_n(in_bin(5), streams));
        assert_eq!(
            (row.fails_proportion(), row.accepted_passes()),
            (*accepted.end() == 999, accepted)
        );
    }
}

#[test]
fn assessments_of_parts_merge_into_that_of_the_whole() {
    let battery = Battery::new(100_000, &Parameters::new()).unwrap();
    let of =
        |seeds: std::ops::Range<u64>| assess(&battery, seeds.map(|seed| random(seed, 100_000)));
    let mut merged = of(23..30);
    [of(0..0), of(0..23)]
        .iter()
        .for_each(|part| merged.merge(part).unwrap());
    assert_eq!((&merged, merged.streams()), (&of(0..30), 30));
    let other = Battery::new(100_000, &Parameters::new().serial_len(5)).unwrap();
    assert_eq!(
        merged.merge(&Assessment::new(&other)),
        Err(Error::DifferentBatteries)
    );
    assert_eq!(
        merged.add(&other.run(&random(0, 100_000)).unwrap()),
        Err(Error::DifferentBatteries)
    );
}

#[test]
fn reports_come_in_order_on_any_number_of_threads() {
    let battery = Battery::new(400_000, &Parameters::new()).unwrap();
    let streams = || (0..65).map(|seed| random(seed, 400_000));
    let expected: Vec<Report> = streams()
        .map(|stream| battery.run(&stream).unwrap())
        .collect();
    for threads in [1, 3] {
        let mut reports = Vec::new();
        let keep = |report: &Report| {
            reports.push(report.clone());
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| battery.assess(streams().map(Ok::<_, Error>), keep))
            .unwrap();
        assert!(reports == expected, "{threads} threads");
    }
}

#[test]
fn endless_streams_are_drawn_a_few_at_a_time() {
    let battery = Battery::new(1_000_000, &Parameters::new().tests([Test::Runs])).unwrap();
    let mut drawn = 0;
    let streams = std::iter::repeat_with(|| Ok(random(0, 1_000_000))).inspect(|_| drawn += 1);
    assert_eq!(
        battery.assess(streams, |_| Err(Error::NoTests)),
        Err(Error::NoTests)
    );
    assert!(drawn <= 48, "{drawn}");
}

#[test]
fn streams_before_an_error_are_all_reported() {
    let battery = Battery::new(1000, &Parameters::new().tests([Test::Runs])).unwrap();
    let streams = (0..5).map(|seed| Ok(random(seed, 1000)));
    let mut seen = 0;
    let count = |_: &Report| {
        seen += 1;
        Ok(())
    };
    let result = battery.assess(streams.chain([Err(Error::Alpha)]), count);
    assert_eq!((result, seen), (Err(Error::Alpha), 5));
}
