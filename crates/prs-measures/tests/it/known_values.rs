//! Values found by independent brute force from the definitions.

use prs_measures::{
    Sequence, combined, correlation, expansion_complexity, linear_complexity, normality, symmetry,
    well_distribution,
};

use crate::{periodic, thue_morse};

fn check_row(row: &str) {
    let (bits, cells) = row.split_once(',').unwrap();
    let sequence: Sequence = bits.parse().unwrap();
    for (column, cell) in cells
        .split(',')
        .enumerate()
        .filter(|(_, cell)| !cell.is_empty())
    {
        let value = match column {
            0 => well_distribution(&sequence).unwrap().value as f64,
            1..=4 => correlation(&sequence, column).unwrap().value as f64,
            5 | 6 => combined(&sequence, column - 3).unwrap().value as f64,
            7..=10 => {
                let value = normality(&sequence, [1, 2, 3, 5][column - 7])
                    .unwrap()
                    .value;
                f64::from(u32::try_from(value.numer()).unwrap())
                    / f64::from(u32::try_from(value.denom()).unwrap())
            }
            11 => linear_complexity(&sequence).unwrap().value as f64,
            _ => symmetry(&sequence).unwrap().value as f64,
        };
        assert_eq!(Ok(value), cell.parse(), "column {column} of {bits}");
    }
}

#[test]
fn short_sequences() {
    let table = include_str!("../figures/measures.csv");
    let rows = table.lines().filter(|line| !line.starts_with('#')).skip(1);
    assert_eq!(rows.map(check_row).count(), 20);
}

#[test]
fn automatic_sequences() {
    let rudin_shapiro: Sequence = (0..100_000u32)
        .map(|n| (n & n >> 1).count_ones() % 2 == 0)
        .collect();
    for (sequence, w, c2) in [
        (thue_morse(100_000), 5103, 49152),
        (rudin_shapiro, 512, 32768),
    ] {
        assert_eq!(well_distribution(&sequence).unwrap().value, w);
        assert_eq!(correlation(&sequence, 2).unwrap().value, c2);
    }
    assert_eq!(expansion_complexity(&thue_morse(100_000)).unwrap().value, 5);
}

#[test]
fn the_periodic_example() {
    let sequence = periodic(&[true, false, false, true], 32);
    assert_eq!(correlation(&sequence, 4).unwrap().value, 29);
    assert_eq!(combined(&sequence, 4).unwrap().value, 29);
}
