//! Values found by independent brute force from the definitions.

use prs_measures::{
    Sequence, combined, correlation, expansion_complexity, linear_complexity, normality, symmetry,
    well_distribution,
};

use crate::{periodic, thue_morse};

/// Columns: bits, W, C1, C2, C3, C4, Q2, Q3, N1, N2, N3, N5, L, S. An empty cell was not computed.
const SHORT_SEQUENCES: &[&str] = &[
    "1,1,1,,,,,,0.5,,,,1,",
    "01,1,1,1,,,1,,0.5,0.75,,,2,0",
    "0000000001,9,9,8,7,6,8,7,4.5,6.0,6.125,4.84375,10,4",
    "111111111111111111111111111111111,33,33,32,31,30,32,31,16.5,24.0,27.125,28.09375,1,16",
    "00000000000000000000,20,20,19,18,17,19,18,10.0,14.25,15.75,15.5,0,9",
    "0101010101010101010101010101010101010101,20,1,39,1,37,39,19,0.5,10.25,14.375,16.90625,2,19",
    "1001100110011001100110011001100110011001100110011001100110011001,16,2,62,2,61,62,16,0.5,0.75,8.375,13.21875,3,31",
    "01001,2,2,2,3,1,2,3,1.0,1.0,0.875,0.96875,3,2",
    "100000111100,5,5,6,6,5,6,6,2.0,2.75,2.5,0.96875,6,5",
    "1011101011000111111100000101111,8,8,12,12,14,12,12,4.0,4.5,4.375,2.5,19,7",
    "010101111111100010011001101101010000011110001000010000000011111,15,15,17,21,25,17,21,4.0,5.75,6.0,3.71875,32,11",
    "1101011101011100011101110000110110101101111001001111001111101100,16,16,18,24,30,18,24,8.0,7.75,4.75,3.34375,34,11",
    "10011100110100100110010001110010011111001111110001010010001010101,9,9,22,24,26,22,24,3.0,3.75,5.25,3.8125,32,16",
    "111111111111101110110101111011111111111111111110110111111111011111,50,50,39,34,33,39,34,25.0,32.75,33.0,28.0625,34,23",
];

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
    SHORT_SEQUENCES.iter().copied().for_each(check_row);
    match std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../../shared/vectors/measures.csv"
    )) {
        Ok(table) => table.lines().skip(1).for_each(check_row),
        Err(_) => eprintln!("skipped the longer rows: ../shared/vectors is not there"),
    }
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
