//! The measures of families, against their definitions.

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_measures::{Family, Search, Sequence, plain};

use crate::on_every_level;

fn signs(family: &Family<'_>) -> Vec<Vec<i8>> {
    family
        .members()
        .iter()
        .map(|member| member.to_signs())
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cross_correlation(terms in mixed(20..800), size in 1..=5usize, order in 1..=4usize) {
        let len = (terms.len() / [1, 1, 6, 16][order - 1]).max(5) / size;
        let family = Family::new(terms.blocks(len)?.take(size))?;
        prop_assume!(order <= size * len);
        let found = on_every_level(|search| family.cross_correlation(order, &search).unwrap()).exact().unwrap();
        prop_assert_eq!(found.value, plain::cross_correlation(&signs(&family), order));
        prop_assert_eq!(found.witness.evaluate(&family)?.unsigned_abs() as usize, found.value);
    }

    #[test]
    fn even_and_odd_correlation(terms in mixed(1..2500), size in 1..=6usize) {
        let len = (terms.len() / size).max(1);
        let family = Family::new(terms.blocks(len)?.take(size))?;
        let [even, odd] = [Family::even_correlation, Family::odd_correlation]
            .map(|measure| on_every_level(|search| measure(&family, &search).unwrap()).exact().unwrap());
        prop_assert_eq!([even.value, odd.value], [1, -1].map(|sign| plain::code_correlation(&signs(&family), sign)));
        let attained = [
            even.witness.map_or(0, |shift| shift.evaluate_even(&family).unwrap()),
            odd.witness.map_or(0, |shift| shift.evaluate_odd(&family).unwrap()),
        ];
        prop_assert_eq!(attained.map(|sum| sum.unsigned_abs() as usize), [even.value, odd.value]);
    }

    #[test]
    fn complexity(terms in mixed(12..2000), len in 1..12usize) {
        let family = Family::new(terms.blocks(len)?)?;
        let found = family.complexity(&Search::new()).exact().unwrap();
        prop_assert_eq!(found.value, plain::family_complexity(&signs(&family)));
        prop_assert_eq!(found.witness.is_none(), found.value == len);
        if let Some(unmet) = found.witness {
            prop_assert_eq!(unmet.terms.len(), found.value + 1);
            prop_assert!(!family.members().iter().any(|member| unmet.is_met_by(member)));
        }
    }

    #[test]
    fn distances(terms in mixed(1400..3000), len in 5..700usize) {
        let family = Family::new(terms.blocks(len)?)?;
        let found = on_every_level(|search| family.distance_minimum(&search).unwrap()).exact().unwrap();
        let members = signs(&family);
        let (first, second) = found.witness.closest;
        let all = plain::distances(&members);
        prop_assert_eq!(Some(&found.value), all.iter().min());
        prop_assert_eq!(found.witness.collisions, all.iter().filter(|&&distance| distance == 0).count());
        prop_assert_eq!(plain::distances(&[members[first].clone(), members[second].clone()]), [found.value]);
    }
}

#[test]
fn all_sequences_have_full_complexity() {
    let members: Vec<Sequence> = (0..128)
        .map(|word| Sequence::from_words(vec![word], 7).unwrap())
        .collect();
    assert_eq!(
        Family::new(&members)
            .unwrap()
            .complexity(&Search::new())
            .lower(),
        7
    );
    assert_eq!(
        Family::new(&members[1..])
            .unwrap()
            .complexity(&Search::new())
            .upper(),
        6
    );
}

/// So many members that their spectra are kept in two groups.
#[test]
fn the_first_of_equal_code_correlations_is_found_in_any_group() {
    const LEN: usize = 1 << 16;
    let mut codes = Vec::from_iter((0..140).map(|seed| crate::random(seed, LEN)));
    for (original, copy) in [(135, 139), (130, 138)] {
        let terms = codes[original].iter().cycle().skip(LEN - 77);
        codes[copy] = terms.take(LEN).collect();
    }
    let family = Family::new(&codes).unwrap();
    let shift = family
        .even_correlation(&Search::new())
        .unwrap()
        .exact()
        .unwrap()
        .witness
        .unwrap();
    assert_eq!((shift.members, shift.lag), ((130, 138), 77));

    for work in [0, 1 << 38] {
        let search = Search::new().budget(prs_measures::Budget::work(work));
        let cut_short = family.odd_correlation(&search).unwrap();
        let attained = cut_short.witness().unwrap().evaluate_odd(&family).unwrap();
        assert_eq!(
            (cut_short.lower(), cut_short.upper()),
            (attained.unsigned_abs() as usize, LEN)
        );
    }
}
