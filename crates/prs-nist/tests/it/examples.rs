//! The worked examples of SP 800-22 rev 1a, with its misprints put right, and what sts 2.1.2 prints.

use prs_nist::{Battery, Mode, Parameters, Sequence, Test};

use crate::constants::{E, PI, square_root};
use crate::printed;

#[test]
fn short_examples_of_the_standard() {
    let plain = Parameters::new;
    let pi = format!("{:b}", PI.slice(..100).unwrap());
    let longest = "11001100000101010110110001001100111000000000001001001101010100010001001111010110100000001101011111001100111001101101100010110010";
    let examples = [
        (Test::Frequency, "1011010101", plain(), "0.527089"),
        (Test::Frequency, &pi, plain(), "0.109599"),
        (
            Test::BlockFrequency,
            "0110011010",
            plain().block_frequency_len(3),
            "0.801252",
        ),
        (
            Test::BlockFrequency,
            &pi,
            plain().block_frequency_len(10),
            "0.706438",
        ),
        (Test::Runs, "1001101011", plain(), "0.147232"),
        (Test::Runs, &pi, plain(), "0.500798"),
        (Test::LongestRun, longest, plain(), "0.180609"),
        (Test::Fft, "1001010011", plain(), "0.468160"),
        (Test::Fft, &pi, plain(), "0.646355"),
        (
            Test::Serial,
            "0011011101",
            plain().serial_len(3),
            "0.808792 0.670320",
        ),
        (
            Test::ApproximateEntropy,
            "0100110101",
            plain().entropy_len(3),
            "0.261961",
        ),
        (
            Test::ApproximateEntropy,
            &pi,
            plain().entropy_len(2),
            "0.235301",
        ),
        (
            Test::CumulativeSums,
            "1011010111",
            plain(),
            "0.411659 0.411659",
        ),
        (Test::CumulativeSums, &pi, plain(), "0.219194 0.114866"),
    ];
    for (test, bits, parameters, expected) in examples {
        assert_eq!(
            printed(test, &bits.parse().unwrap(), &parameters).join(" "),
            expected,
            "{test} on {bits}"
        );
    }
    let parameters = plain().template_len(3).template_blocks(2);
    assert_eq!(
        printed(
            Test::NonOverlappingTemplate,
            &"10100100101110010110".parse().unwrap(),
            &parameters
        )[0],
        "0.344154"
    );
}

#[test]
fn long_examples_of_the_standard() {
    let plain = Parameters::new;
    assert_eq!(
        printed(Test::Rank, &E.slice(..100_000).unwrap().into(), &plain()),
        ["0.532069"]
    );
    assert_eq!(
        printed(Test::Serial, &E, &plain().serial_len(2)),
        ["0.843764", "0.561915"]
    );
    let excursions = [
        "0.573306", "0.197996", "0.164011", "0.007779", "0.786868", "0.440912", "0.797854",
        "0.778186",
    ];
    assert_eq!(printed(Test::RandomExcursions, &E, &plain()), excursions);
    let outcome = Test::LinearComplexity
        .run(&*E, &plain().linear_complexity_len(1000))
        .unwrap();
    assert_eq!(
        outcome.statistics()[0].counts,
        [11, 31, 116, 501, 258, 57, 26]
    );
    assert_eq!(
        printed(Test::Fft, &E, &plain().fft_variance_divisor(3.8)),
        ["0.851010"]
    );
}

#[test]
fn compatible_mode_gives_each_first_p_value_of_sts() {
    let printed_by_sts = [
        (
            E.clone(),
            [
                953749, 211072, 669886, 561917, 718945, 306156, 847187, 78790, 110434, 282568,
                700073, 573306, 858946, 766182, 826335,
            ],
        ),
        (
            PI.clone(),
            [
                578211, 380615, 628308, 419268, 24390, 83553, 10186, 165757, 296897, 669012,
                361595, 279235, 995094, 143005, 255475,
            ],
        ),
        (
            square_root(2),
            [
                811881, 833222, 879009, 313427, 12117, 823810, 581909, 569461, 791982, 130805,
                884740, 650667, 65590, 861925, 317127,
            ],
        ),
        (
            square_root(3),
            [
                610051, 473961, 917121, 261123, 446726, 314498, 776046, 532235, 82716, 165981,
                180481, 140338, 379094, 157500, 346469,
            ],
        ),
    ];
    let battery = Battery::new(1_000_000, &Parameters::new().mode(Mode::Compatible)).unwrap();
    for (sequence, millionths) in printed_by_sts {
        let report = battery.run(&sequence).unwrap();
        let firsts = report
            .outcomes()
            .iter()
            .map(|(_, outcome)| (outcome.statistics()[0].p_value * 1e6).round() as u32);
        assert_eq!(firsts.collect::<Vec<u32>>(), millionths);
    }
}

#[test]
fn the_modes_differ_in_three_tests_only() {
    let cases: [(Test, &Sequence, [&str; 2]); 5] = [
        (Test::OverlappingTemplate, &E, ["0.110434", "0.159037"]),
        (Test::OverlappingTemplate, &PI, ["0.296897", "0.260718"]),
        (Test::LongestRun, &E, ["0.718945", "0.718366"]),
        (Test::LongestRun, &PI, ["0.024390", "0.027295"]),
        (Test::LinearComplexity, &E, ["0.845406", "0.844738"]),
    ];
    let modes = [Mode::Compatible, Mode::Exact]
        .map(|mode| Parameters::new().linear_complexity_len(1000).mode(mode));
    for (test, sequence, expected) in cases {
        assert_eq!(
            modes
                .each_ref()
                .map(|parameters| printed(test, sequence, parameters).concat()),
            expected
        );
    }
    let [compatible, exact] = modes.map(|parameters| {
        Battery::new(E.len(), &parameters)
            .unwrap()
            .run(&*E)
            .unwrap()
    });
    let differing: Vec<Test> = Test::ALL
        .iter()
        .copied()
        .filter(|&test| compatible.get(test) != exact.get(test))
        .collect();
    assert_eq!(
        differing,
        [
            Test::LongestRun,
            Test::OverlappingTemplate,
            Test::LinearComplexity
        ]
    );
}

/// The values come from an independent brute-force search.
#[test]
fn the_measures_of_e() {
    for (len, well_distribution, correlation) in [(2000, 105, 162), (100_000, 576, 1321)] {
        let start = E.slice(..len).unwrap();
        assert_eq!(
            prs_measures::well_distribution(start).unwrap().value,
            well_distribution
        );
        assert_eq!(
            prs_measures::correlation(start, 2).unwrap().value,
            correlation
        );
    }
    assert_eq!(
        prs_measures::correlation(E.slice(..5000).unwrap(), 3)
            .unwrap()
            .value,
        327
    );
    assert_eq!(prs_measures::well_distribution(&*E).unwrap().value, 1386);
}
