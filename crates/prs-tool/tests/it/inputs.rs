//! How files are read, and what reports say of that.

use crate::Desk;

#[test]
fn dressed_up_files_give_the_clean_bits() {
    let utf16: Vec<u8> = "\u{feff}1011\r\n0010\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let files: [(&[u8], &str, &str); 6] = [
        (
            b"Run 10 of 2001\n# seed 1\n1,0,1,1\n0,0,1,0\n",
            "",
            "0/1 text (detected), from line 3",
        ),
        (&utf16, "", "UTF-16"),
        ("[1, −1, 1, 1, −1, −1, 1, −1]".as_bytes(), "", "±1 text"),
        (
            b"0x4D",
            "--bit-order lsb",
            "hex text (detected), low bit first",
        ),
        (
            b"n;bit\n1;1\n2;0\n3;1\n4;1\n5;0\n6;0\n7;1\n8;0\n",
            "--column 2",
            "column 2",
        ),
        (&[0xB2], "--format binary", "packed bytes, high bit first"),
    ];
    for (content, options, reading) in files {
        let ran = Desk::new()
            .with("data.bin", content)
            .run(&format!("generate data.bin {options}"));
        assert_eq!(
            ran.says(reading).says("8 bits, 8 used, 0 left over").out,
            "10110010\n"
        );
    }
}

#[test]
fn every_report_accounts_for_every_bit() {
    let desk = Desk::new().with("bits", "01".repeat(100));
    for command in ["check", "nist", "measure"] {
        for form in ["text", "csv", "html"] {
            let ran = desk.run(&format!(
                "{command} bits --start 11 --length 150 --output {form}"
            ));
            ran.says("text (detected): 200 bits, 10 skipped, 150 used, 40 left over");
        }
        let json = desk
            .run(&format!(
                "{command} bits --start 11 --length 150 --output json"
            ))
            .json();
        let input = if command == "measure" {
            &json["inputs"][0]
        } else {
            &json["input"]
        };
        assert!(json["schema_version"] == 1 && json["command"] == command);
        assert!(
            input["used"] == 150
                && input["file"]["left_over"] == 40
                && input["file"]["format"] == "ascii"
        );
    }
}

#[test]
fn the_account_names_the_lines_around_the_data() {
    let desk = Desk::new().with("tosses", "Run 1\nHTTH\nthht\nDone\n");
    desk.run("generate tosses")
        .says("coin tosses with H as 1 (detected), from line 2")
        .says("the data ends before line 4; 2 lines passed over");
}
