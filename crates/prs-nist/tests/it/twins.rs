//! Each test against its plain twin, on every CPU level.

use approx::assert_relative_eq;
use num_traits::ToPrimitive;
use proptest::prelude::*;
use prs_nist::prs_core::strategy::{mixed, seeded, uniform};
use prs_nist::{
    Battery, CpuLevel, Outcome, Parameters, Reason, Sequence, Statistic, Test, aperiodic_templates,
    paper, plain,
};

use crate::{periodic, random};

/// The statistics, which must be the same on every level and at an odd bit offset.
fn run(test: Test, sequence: &Sequence, parameters: Parameters) -> Vec<Statistic> {
    let outcome = test.run(sequence, &parameters).unwrap();
    let mut padded = periodic("110", 37);
    padded.append(sequence);
    padded.append(&periodic("1", 70));
    let view = padded.slice(37..37 + sequence.len()).unwrap();
    for &cpu in CpuLevel::available() {
        assert_eq!(
            test.run(view, &parameters.clone().cpu(cpu)).unwrap(),
            outcome,
            "{test} on {cpu}"
        );
    }
    outcome.statistics().to_vec()
}

fn one(test: Test, sequence: &Sequence, parameters: Parameters) -> Statistic {
    run(test, sequence, parameters).remove(0)
}

fn assert_close(fast: f64, plain: f64) {
    assert_relative_eq!(fast, plain, epsilon = 1e-7, max_relative = 1e-9);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn popcount_tests(sequence in mixed(200..1500), block_len in 1..200usize) {
        let bits = sequence.to_bools();
        let parameters = || Parameters::new().block_frequency_len(block_len);
        let ones = plain::ones(&bits);
        prop_assert_eq!(one(Test::Frequency, &sequence, parameters()).counts, [bits.len() as u64 - ones, ones]);
        prop_assert_eq!(one(Test::Runs, &sequence, parameters()).counts, [plain::runs(&bits), ones]);
        let blocks = one(Test::BlockFrequency, &sequence, parameters());
        assert_close(blocks.value, plain::block_frequency(&bits, block_len));
        assert_close(blocks.value, paper::x1(&sequence, block_len).unwrap().to_f64().unwrap());
        let count = bits.len() / block_len;
        prop_assert_eq!(blocks.counts, [count as u64, plain::ones(&bits[..count * block_len])]);
        let sums = run(Test::CumulativeSums, &sequence, parameters());
        prop_assert_eq!(sums[0].counts[0], plain::largest_excursion(bits.iter().copied()));
        prop_assert_eq!(sums[1].counts[0], plain::largest_excursion(bits.iter().rev().copied()));
    }

    #[test]
    fn longest_run(sequence in mixed(300..3000), block_len in prop_oneof![Just(8), Just(128), 1..300usize]) {
        let runs = plain::longest_runs(&sequence.to_bools(), block_len);
        let classes = paper::longest_run_classes(block_len).unwrap();
        let counts: Vec<u64> = classes.iter().map(|(class, _)| runs.iter().filter(|run| class.contains(run)).count() as u64).collect();
        let statistic = one(Test::LongestRun, &sequence, Parameters::new().longest_run_len(block_len));
        prop_assert_eq!(statistic.counts, counts);
        assert_close(statistic.value, paper::x2(&sequence, block_len).unwrap().to_f64().unwrap());
    }

    #[test]
    fn rank(sequence in mixed(4096..12_000), rows in prop_oneof![Just(32), 2..=64usize], extra in prop_oneof![0..2usize, 0..64usize]) {
        for (rows, columns) in [(rows, (rows + extra).min(64)), ((rows + extra).min(64), rows)] {
            let counts = one(Test::Rank, &sequence, Parameters::new().rank_shape(rows, columns)).counts;
            prop_assert_eq!(counts, plain::ranks(&sequence.to_bools(), rows, columns));
        }
    }

    #[test]
    fn fft(sequence in prop_oneof![mixed(2..200), mixed(2000..6000), mixed(2048), mixed(3375), mixed(3750)]) {
        let counts = one(Test::Fft, &sequence, Parameters::new()).counts;
        prop_assert_eq!(counts, [plain::low_peaks(&sequence.to_bools()), sequence.len() as u64 / 2]);
    }

    #[test]
    fn templates(sequence in mixed(200..3000), len in 2..=7usize, blocks in 1..9usize, block_len in 30..200usize, classes in 2..9usize) {
        let bits = sequence.to_bools();
        let statistics = run(Test::NonOverlappingTemplate, &sequence, Parameters::new().template_len(len).template_blocks(blocks));
        for (statistic, template) in statistics.iter().zip(aperiodic_templates(len).unwrap()) {
            prop_assert_eq!(&statistic.counts, &plain::non_overlapping_matches(&bits, &template.to_bools(), blocks));
        }
        let parameters = Parameters::new().overlapping_template_len(len).overlapping_block_len(block_len).overlapping_classes(classes);
        prop_assert_eq!(one(Test::OverlappingTemplate, &sequence, parameters).counts, plain::overlapping_matches(&bits, len, block_len, classes));
    }

    #[test]
    fn universal(sequence in mixed(1000..4000), word_len in 1..=16usize, initial in 0..60usize) {
        let parameters = Parameters::new().universal_word_len(word_len).universal_initial_words(initial);
        assert_close(one(Test::Universal, &sequence, parameters).value, plain::universal(&sequence.to_bools(), word_len, initial));
    }

    #[test]
    fn patterns(sequence in prop_oneof![mixed(18..80), mixed(80..2000)], len in 2..=17usize) {
        let bits = sequence.to_bools();
        let parameters = || Parameters::new().serial_len(len).entropy_len(len - 1);
        assert_close(one(Test::ApproximateEntropy, &sequence, parameters()).value, plain::approximate_entropy(&bits, len - 1));
        let [full, shorter, shortest] = [0, 1, 2].map(|less| plain::psi_squared(&bits, len - less));
        let serial = run(Test::Serial, &sequence, parameters());
        assert_close(serial[0].value, full - shorter);
        assert_close(serial[1].value, full - 2.0 * shorter + shortest);
    }

    #[test]
    fn excursions(tail in mixed(0..6000)) {
        let mut sequence = periodic("0110", 1000);
        sequence.append(&tail);
        let bits = sequence.to_bools();
        for (statistic, state) in run(Test::RandomExcursions, &sequence, Parameters::new()).iter().zip([-4, -3, -2, -1, 1, 2, 3, 4]) {
            prop_assert_eq!(&statistic.counts, &plain::excursions(&bits, state));
        }
        let variant = run(Test::RandomExcursionsVariant, &sequence, Parameters::new());
        prop_assert_eq!(variant.len(), 18);
        for (statistic, state) in variant.iter().zip((-9..0).chain(1..10)) {
            let visits = plain::visits(&bits, state);
            prop_assert_eq!(&statistic.counts, &[visits.iter().sum::<usize>() as u64, visits.len() as u64]);
        }
    }

    #[test]
    fn too_few_cycles(sequence in prop_oneof![uniform(1..200), uniform(200..6000)]) {
        let found = plain::visits(&sequence.to_bools(), 1).len() as u64;
        let report = Battery::new(sequence.len(), &Parameters::new().tests([Test::RandomExcursions]))?.run(&sequence)?;
        prop_assert_eq!(&report.outcomes()[0].1, &Outcome::NotApplicable(Reason::TooFewCycles { found, needed: 500 }));
    }

    #[test]
    fn linear_complexity(sequence in prop_oneof![mixed(300..1500), mixed(300..9000)], block_len in prop_oneof![1..12usize, 1..300usize]) {
        let bits = sequence.to_bools();
        let complexities = bits.chunks_exact(block_len).map(|block| prs_measures::plain::linear_complexity_profile(block)[block_len - 1]);
        let statistic = one(Test::LinearComplexity, &sequence, Parameters::new().linear_complexity_len(block_len));
        prop_assert_eq!(statistic.counts, plain::linear_complexity_classes(complexities, block_len));
        prop_assert_eq!(statistic.value, paper::x3(&sequence, block_len).unwrap());
    }

    #[test]
    fn each_of_few_or_many_blocks_has_its_complexity(
        pattern in mixed(1..3000),
        blocks in prop_oneof![1..20usize, 20..200usize],
        block_len in 1..200usize,
    ) {
        let bits: Vec<bool> = pattern.to_bools().into_iter().cycle().take(blocks * block_len).collect();
        let sequence: Sequence = bits.iter().copied().collect();
        let of_block = |block| prs_measures::plain::linear_complexity_profile(block)[block_len - 1];
        let expected: Vec<usize> = bits.chunks(block_len).map(of_block).collect();
        for &cpu in CpuLevel::available() {
            let mut found = Vec::new();
            prs_nist::prs_core::internal::block_complexities(sequence.as_words(), block_len, blocks, cpu, &mut |complexity| found.push(complexity));
            prop_assert_eq!(&found, &expected, "{}", cpu);
        }
    }
}

#[test]
fn a_test_gives_the_same_alone_and_in_the_battery() {
    let sequence = random(5, 400_001);
    let report = Battery::new(sequence.len(), &Parameters::new())
        .unwrap()
        .run(&sequence)
        .unwrap();
    for (test, outcome) in report.outcomes() {
        assert_eq!(
            run(*test, &sequence, Parameters::new()),
            outcome.statistics()
        );
    }
}
