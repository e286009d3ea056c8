//! Every remedy that a message offers is run, and must give the right bits.

use prs_bounds::Sequence;
use prs_bounds::prs_core::BitOrder;

use crate::{Desk, Ran, random, random_bytes, read};

/// What follows `start` in the messages, up to `end`.
fn offered<'a>(ran: &'a Ran, start: &str, end: char) -> Option<&'a str> {
    ran.err.split_once(start)?.1.split(end).next()
}

fn bits(ran: &Ran) -> String {
    ran.out.replace('\n', "")
}

/// Reads `file` as its user would: with the `given` options, and then as each message says.
fn follow(desk: &Desk, file: &str, given: &str) -> Ran {
    let mut ran = desk.shell(&format!("prs generate {file} {given}"));
    let mut file = file;
    if let Some(command) = offered(&ran, "`", '`') {
        desk.shell(&format!("{command} > converted")).ending(0);
        file = "converted";
        ran = desk.shell(&format!("prs generate converted {given}"));
    }
    match offered(&ran, " with --", '\n') {
        Some(options) => desk.shell(&format!("prs generate {file} {given} --{options}")),
        None => ran,
    }
}

#[test]
fn the_collected_cases_give_their_bits() {
    let input = |name: &str| read(&format!("tests/figures/inputs/{name}"));
    let cases = input("cases.csv");
    let right = input("right-bits.txt");
    for case in csv::Reader::from_reader(cases.as_slice())
        .records()
        .map(Result::unwrap)
    {
        let [file, len, duty, options] = [0, 1, 2, 3].map(|column| &case[column]);
        let right = str::from_utf8(&right[..len.parse().unwrap()]).unwrap();
        let desk = Desk::new().with(file, input(file));
        let with_options = desk.run(&format!("generate {file} {options}"));
        if duty == "name" {
            let cause = match file.rsplit('.').next().unwrap() {
                "xz" => "an xz file",
                "mat" => "MAT file",
                _ => "may stand for -1",
            };
            with_options.ending(2).says(cause);
            continue;
        }
        assert!(
            bits(&with_options) == right && !with_options.err.contains("warning"),
            "{file}"
        );
        let without = desk.run(&format!("generate {file}"));
        assert!(
            bits(&without) == right || without.err.ends_with(&format!(" with {options}\n")),
            "{file}"
        );
    }
}

/// Each is read, at once or as its messages say, or is refused for a cause that is named.
#[test]
fn the_further_cases_give_their_bits_or_their_cause() {
    let input = |name: &str| read(&format!("tests/figures/inputs/more/{name}"));
    let causes = [
        (
            "address-overwrites.mem",
            "line 82, column 1: the address @40 is below @50",
        ),
        (
            "damaged-first-line.txt",
            "line 1, column 1: \"c50fz1\" is like the data",
        ),
        (
            "damaged-last-line.txt",
            "line 257, column 3: \"z\" does not belong",
        ),
        ("od-c.txt", "a dump by od"),
        ("od-tu4-w4.txt", "a dump by od"),
        (
            "uart-two-lines.log",
            "line 3, column 1: \"Sample\" does not belong",
        ),
    ];
    let right = read("tests/figures/inputs/right-bits.txt");
    let cases = input("cases.csv");
    for case in csv::Reader::from_reader(cases.as_slice())
        .records()
        .map(Result::unwrap)
    {
        let [file, options, duty] = [0, 1, 2].map(|column| &case[column]);
        let len = duty
            .split_once(':')
            .map_or(4096, |(_, len)| len.parse().unwrap());
        let desk = Desk::new().with(file, input(file));
        let ran = follow(&desk, file, options);
        match causes.iter().find(|(name, _)| *name == file) {
            Some((_, cause)) => assert!(!ran.ending(2).says(cause).err.contains("read it with")),
            None => assert!(
                bits(&ran).as_bytes() == &right[..len],
                "{file}: {}",
                ran.err
            ),
        }
        if duty.split(':').next() == Some("bits") {
            desk.run(&format!("generate {file} {options}")).ending(0);
        }
    }
}

#[test]
fn pasted_parameters_give_their_bits() {
    let cases = read("tests/figures/inputs/more/notation.csv");
    for case in csv::Reader::from_reader(cases.as_slice())
        .records()
        .map(Result::unwrap)
    {
        let line = format!(
            "prs generate {}",
            case[0].replace("(2^61+1)/3", "'(2^61+1)/3'")
        );
        assert_eq!(bits(&Desk::new().shell(&line)), &case[1], "{line}");
    }
    let lfsr = "generate --lfsr x^7+x^6+1 --length 0x1e";
    Desk::new()
        .run(lfsr)
        .says("30 bits, with s(n) = s(n-1) + s(n-7)");
    Desk::new()
        .run(&format!("{lfsr} --feedback"))
        .says("s(n) = s(n-6) + s(n-7)");
}

#[test]
fn the_files_of_real_tools_give_their_bits() {
    let bytes = [random_bytes(1, 3001), vec![0; 100], random_bytes(2, 1000)].concat();
    let right = format!("{:b}", Sequence::from_bytes(&bytes, BitOrder::MsbFirst));
    let desk = Desk::new().with("raw", bytes);
    let wav = "python3 -c \"import sys,wave; w=wave.open('wav','wb'); w.setparams((1,1,8000,0,'NONE','')); \
               w.writeframes(sys.stdin.buffer.read()); w.close()\"; cat wav";
    for maker in [
        "xxd",
        "xxd -a -g1",
        "xxd -b",
        "xxd -e",
        "xxd -i",
        "hexdump",
        "hexdump -C",
        "od",
        "od -Ax -tx1",
        "od -tx4",
        "od -td1",
        "base64",
        "gzip",
        "xz",
        "bzip2",
        "zstd",
        "tar c raw",
        "tar cz raw",
        "zip -q - raw",
        "iconv -f ISO-8859-1 -t UTF-8",
        "perl -pe 's/\\n/\\r\\n/'",
        "perl -pe 's/\\n/\\r\\n/' raw | gzip",
        wav,
    ] {
        let tool = maker.split(' ').next().unwrap();
        if desk.has_tools(&format!(
            "command -v {tool} && {{ test {tool} != zip || command -v unzip; }}"
        )) {
            // The name must be quoted in the remedy.
            desk.shell(&format!("({maker}) < raw > \"it's a file\""))
                .ending(0);
            let ran = follow(&desk, "\"it's a file\"", "");
            assert!(
                bits(&ran) == right && !ran.err.contains("warning"),
                "{maker}: {}",
                ran.err
            );
        }
    }
}

#[test]
fn the_files_of_numpy_and_matlab_give_their_bits() {
    let right = format!("{:b}", random(3, 1024));
    let desk = Desk::new().with("bits", &right);
    if !desk.has_tools("python3 -c 'import scipy.io'") {
        return;
    }
    let script = "import numpy, scipy.io; a = numpy.array([int(c) for c in open('bits').read()]); \
                  numpy.savez('a.npz', a); scipy.io.savemat('a.mat', {'a': a * 1.0}); \
                  numpy.save('a.npy', numpy.asfortranarray(a.reshape(-1, 32)))";
    desk.shell(&format!("python3 -c \"{script}\"")).ending(0);
    for file in ["a.npz", "a.mat", "a.npy"] {
        assert_eq!(bits(&follow(&desk, file, "")), right, "{file}");
    }
}

#[test]
fn decimal_commas_colours_brackets_and_odd_names_have_remedies() {
    let sequence = random(4, 400);
    let file = |header: &str, spell: fn(usize, bool) -> String| {
        let rows = sequence.to_bools().into_iter().enumerate();
        rows.fold(header.to_owned(), |file, (index, bit)| {
            file + &spell(index, bit) + "\n"
        })
    };
    for content in [
        file("t;U\n", |index, bit| {
            format!("{index};{},0{}", 3 * u8::from(bit), index % 7)
        }),
        file("", |index, bit| {
            format!("\x1B[0;32mI ({index}) bit: {}\x1B[0m", u8::from(bit))
        }),
        file("t,it's $(a) bit\n", |index, bit| {
            format!("{index}.5,{}", u8::from(bit))
        }),
    ] {
        let ran = follow(&Desk::new().with("file", content), "file", "");
        assert_eq!(bits(&ran), format!("{sequence:b}"), "{}", ran.err);
    }
    let desk = Desk::new().with("file", "5\n(3)\n7\n");
    let refused = desk.run("generate file --threshold 0").ending(2);
    let command = offered(&refused, "`", '`').unwrap();
    assert_eq!(
        bits(&desk.shell(&format!("{command} | prs generate - --threshold 0"))),
        "101"
    );
}

#[test]
fn a_warning_stands_beside_the_verdict_in_every_form() {
    let nibbles: Vec<u8> = random_bytes(5, 5000).iter().map(|byte| byte % 16).collect();
    let desk = Desk::new().with("<n>", nibbles).with("zeros", [0; 5000]);
    for command in ["nist", "refute", "check --budget 10ms"] {
        for form in ["text", "csv", "json", "html"] {
            let ran = desk
                .run(&format!("{command} <n> --output {form}"))
                .ending(1);
            assert!(form != "html" || !ran.out.contains("<n>"));
            ran.says("read it with --format bytes --word-bits 4");
        }
    }
    let json = desk.run("nist <n> --output json").json();
    assert_eq!(
        json["input"]["file"]["warnings"].as_array().unwrap().len(),
        1
    );
    // A remedy may be added to the options that were given.
    desk.run("nist <n> --format binary --format bytes --word-bits 4")
        .ending(0)
        .says("PASS");
    desk.run("nist <n> --threshold median")
        .says("no test can see a bias");
    desk.run("nist zeros").ending(1).says("FAIL");
}

#[test]
fn a_remedy_can_be_pasted_whatever_the_file_is_called() {
    for name in [
        "a b",
        "$(touch x)",
        "a`touch x`",
        "-n",
        "a\nb",
        "a;b*",
        "\u{e9}\\'\"",
    ] {
        let desk = Desk::new().with(name, "5\n(3)\n7\n");
        let mut command = desk.command("generate --threshold 0 --");
        let refused = Ran::of(command.arg(name).output().unwrap()).ending(2);
        let remedy = refused.err.rsplit('`').nth(1).unwrap();
        let ran = desk.shell(&format!("{remedy} | prs generate - --threshold 0"));
        assert_eq!(bits(&ran), "101", "{remedy}");
        assert!(!desk.path("x").exists());
    }
}
