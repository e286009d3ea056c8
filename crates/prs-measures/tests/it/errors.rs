//! Orders, lengths and witnesses that are refused.

use prs_measures::{
    Error, Family, Measure, Search, Sequence, Witness, combined, correlation, expansion_complexity,
    linear_complexity, normality, symmetry, well_distribution,
};

use crate::random;

#[test]
fn an_empty_sequence_has_no_measure() {
    let empty = Sequence::new();
    let errors = [
        well_distribution(&empty).err(),
        correlation(&empty, 2).err(),
        combined(&empty, 2).err(),
        normality(&empty, 2).err(),
        symmetry(&empty).err(),
        linear_complexity(&empty).err(),
        expansion_complexity(&empty).err(),
        Family::new([&empty]).err(),
    ];
    assert!(errors.iter().all(|error| *error == Some(Error::Empty)));
}

#[test]
fn orders_and_lags_are_checked() {
    let sequence = random(0, 100);
    let search = Search::new();
    for (order, error) in [
        (0, Error::ZeroOrder),
        (
            101,
            Error::OrderExceedsLength {
                order: 101,
                len: 100,
            },
        ),
    ] {
        assert_eq!(correlation(&sequence, order), Err(error.clone()));
        assert_eq!(combined(&sequence, order), Err(error.clone()));
        assert_eq!(
            search.correlation_lower_bound(&sequence, order),
            Err(error.clone())
        );
        assert_eq!(normality(&sequence, order), Err(error));
    }
    assert_eq!(normality(&sequence, 65), Err(Error::PatternTooLong(65)));
    assert_eq!(
        search.combined_up_to_lag(&sequence, 4, 2),
        Err(Error::MaxLagTooSmall {
            order: 4,
            max_lag: 2
        })
    );
    assert_eq!(
        search.correlation_with_lags(&sequence, &[3, 3]),
        Err(Error::LagsNotIncreasing)
    );
    assert_eq!(
        search.correlation_with_lags(&sequence, &[0, 100]),
        Err(Error::OutsideSequence)
    );
    assert_eq!(Witness::new(0, 0, 1, vec![0]), Err(Error::ZeroStep));
    for (start, step, terms) in [
        (0, 1, 100),
        (usize::MAX, 1, 1),
        (0, usize::MAX, 3),
        (0, 2, usize::MAX),
    ] {
        assert_eq!(
            Witness::new(start, step, terms, vec![0, 1])
                .unwrap()
                .evaluate(&sequence),
            Err(Error::OutsideSequence)
        );
    }
}

#[test]
fn families_are_checked() {
    let members = [random(0, 10), random(1, 10), random(2, 11)];
    assert_eq!(
        Family::new(&members),
        Err(Error::UnequalLengths {
            member: 2,
            len: 11,
            expected: 10
        })
    );
    assert_eq!(
        Family::new(&members[..0]),
        Err(Error::TooFewMembers {
            needed: 1,
            found: 0
        })
    );
    let single = Family::new(&members[..1]).unwrap();
    assert_eq!(
        single.distance_minimum(&Search::new()),
        Err(Error::TooFewMembers {
            needed: 2,
            found: 1
        })
    );
    assert_eq!(
        single.cross_correlation(0, &Search::new()),
        Err(Error::ZeroOrder)
    );
}

#[test]
fn names_parse_and_print() {
    for name in ["W", "C2", "Q13", "N3", "L", "S", "E"] {
        assert_eq!(
            name.to_lowercase().parse::<Measure>().unwrap().to_string(),
            name
        );
    }
    for name in ["", "C", "W2", "C-1", "é2", "X"] {
        assert_eq!(
            name.parse::<Measure>(),
            Err(Error::UnknownMeasure(name.into()))
        );
    }
}
