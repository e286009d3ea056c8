//! `prs generate`.

use crate::{Desk, LEGENDRE, run};

#[test]
fn sequences_start_where_they_should() {
    let signs = |source: &str| run(&format!("generate {source} --to signs")).ending(0).out;
    assert_eq!(
        signs(&format!("{LEGENDRE} --start 0 --length 16")),
        "+--+---++-++++-+\n"
    );
    assert_eq!(
        signs(&format!("{LEGENDRE} --length 15 --negate")),
        "++-+++--+----+-\n"
    );
    assert_eq!(signs("--thue-morse --length 8"), "+--+-++-\n");
    assert_eq!(signs("--rudin-shapiro --length 8"), "+++-++-+\n");
    assert_eq!(signs("--legendre x --prime 7"), "++-+--+\n");
    assert_eq!(
        signs("--legendre -x --prime 2^127-1 --start 2^127-2 --length 3"),
        "++-\n"
    );
}

#[test]
fn every_format_reads_back_as_it_was_written() {
    let desk = Desk::new();
    let expected = run(&format!("generate {LEGENDRE}")).out;
    assert_eq!(expected.bytes().filter(u8::is_ascii_digit).count(), 100_003);
    for format in ["ascii", "binary", "hex", "signs", "bytes"] {
        for order in ["msb", "lsb"] {
            desk.run(&format!(
                "generate {LEGENDRE} --to {format} --bit-order {order} --out bits"
            ))
            .ending(0);
            assert_eq!(
                desk.run(&format!(
                    "generate bits --length 100003 --bit-order {order}"
                ))
                .out,
                expected,
                "{format}"
            );
        }
    }
}

#[test]
fn padding_and_broken_hypotheses_are_noted() {
    assert_eq!(
        run("generate --periodic 1 --length 3 --to binary")
            .says("5 zero bits")
            .bytes,
        [0xE0]
    );
    let ran = run("generate --legendre x^2 --prime 5")
        .ending(0)
        .says("\"f is squarefree\" of theorem-a-w is not met");
    assert_eq!(ran.out, "11111\n");
}

#[test]
fn csv_and_json_hold_the_same_bits() {
    assert_eq!(
        run("generate --thue-morse --start 2 --length 2 --output csv").out,
        "n,bit,sign\n2,0,-1\n3,1,1\n"
    );
    let json = run(&format!("generate {LEGENDRE} --output json")).json();
    let bits: String = json["bits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|part| part.as_str().unwrap())
        .collect();
    assert_eq!(
        bits,
        run(&format!("generate {LEGENDRE}")).out.replace('\n', "")
    );
}

/// Packed bytes before `--start` are passed over by seeking, past what the reader holds already.
#[test]
fn a_window_of_a_packed_file_begins_at_any_bit() {
    let sequence = crate::random(1, 8_000_000);
    let desk = crate::Desk::new().with("a.bin", crate::random_bytes(1, 1_000_000));
    for start in [1, 9, 524_288, 524_289, 524_298, 3_000_003, 7_999_901] {
        let window = desk
            .run(&format!("generate a.bin --start {start} --length 100"))
            .ending(0);
        let expected = sequence.slice(start - 1..start + 99).unwrap();
        assert_eq!(window.out.replace('\n', ""), format!("{expected:b}"));
    }
    desk.run("generate a.bin --start 8000001")
        .ending(2)
        .says("it has only 8000000 bits");
}
