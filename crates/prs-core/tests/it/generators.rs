//! Generators from closures, and the bits that are left out.

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_core::{Error, Generator, Omission, Sequence};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_closure_gives_the_same_terms_however_they_are_drawn(
        words: [u64; 32], draws in proptest::collection::vec(0..3000usize, 1..5),
        size in 2..=64usize, bits in proptest::collection::vec(0..64usize, 0..9),
    ) {
        let omitted = Vec::from_iter(bits.into_iter().filter(|&bit| bit < size));
        let omission = Omission::new(size, omitted.clone()).ok();
        let is_kept = |n: &usize| omission.is_none() || !omitted.contains(&(n % size));
        let plain = (0..).filter(is_kept).map(|n| words[n / 64 % 32] >> (n % 64) & 1 == 1);
        let plain: Sequence = plain.take(draws.iter().sum()).collect();

        let mut wholes = words.into_iter().cycle();
        let mut halves = wholes.clone().flat_map(|word| [word as u32, (word >> 32) as u32]);
        let mut bytes = wholes.clone().flat_map(u64::to_le_bytes);
        for mut generator in [
            Generator::of_u64(|| wholes.next().unwrap()),
            Generator::of_u32(|| halves.next().unwrap()),
            Generator::of_bytes(|buffer| buffer.fill_with(|| bytes.next().unwrap())),
        ] {
            if let Some(omission) = omission {
                generator = generator.without(omission);
            }
            let mut drawn = Sequence::new();
            draws.iter().for_each(|&len| drawn.append(&generator.draw(len).unwrap()));
            prop_assert_eq!(&drawn, &plain);
        }
    }

    #[test]
    fn an_omission_keeps_the_other_terms_and_reads_back(sequence in mixed(0..400), size in 2..=64usize, mask: u64) {
        let Ok(omission) = Omission::new(size, (0..size).filter(|bit| mask >> bit & 1 == 1)) else {
            return Ok(());
        };
        let terms = sequence.iter().enumerate();
        let plain: Sequence = terms.filter(|(n, _)| mask >> (n % size) & 1 == 0).map(|(_, sign)| sign).collect();
        prop_assert_eq!(omission.apply(&sequence), plain);
        prop_assert_eq!(omission.to_string().parse(), Ok(omission));
    }
}

#[test]
fn an_omission_of_nothing_or_of_all_is_refused() {
    for text in [
        "",
        "3",
        "/8",
        "8/8",
        "0..7/8",
        "3..2/8",
        "0/1",
        "0/0",
        "0/65",
        "-1/8",
        "0..99999999999999/64",
    ] {
        assert_eq!(text.parse::<Omission>(), Err(Error::BadOmission), "{text}");
    }
}
