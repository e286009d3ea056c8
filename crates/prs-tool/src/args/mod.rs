//! The command line. Its names are a contract: add to them, and change none.

mod course;
mod kinds;
mod reading;
mod sizes;
mod source;
mod split;
pub(crate) mod values;

use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use prs_bounds::prs_core::CpuLevel;
use prs_bounds::prs_measures::agenda::Quantity;
use prs_bounds::{BigInt, Budget, ConstructionKind, Measure, Omission, Search, Theorem};
use prs_front::source::StreamChoice;

pub(crate) use self::course::{ClaimArgs, CourseArgs, SweepArgs};
pub(crate) use self::reading::ReadingArgs;
pub(crate) use self::sizes::{BatteryArgs, SizeArgs};
pub(crate) use self::source::{ConstructionArgs, SourceArgs, Spelling};
pub(crate) use self::split::{Options, SplitArgs};

const EXAMPLES: &str = "Examples:
  prs check --legendre \"x^31+1\" --prime 100003
  prs check bits.txt --output html --out report.html
  prs nist random.bin --length 10^6 --streams 100
  prs refute random.bin
  prs measure bits.txt --measures W,C2,Q2,N3,L,S
  prs sweep --legendre \"x^2+1\" --primes 1000..100000 --measures W,C2
  prs claim \"Q2 <= C2 + 1\" --all-sequences 2..20
  prs generate --thue-morse --length 1000 --to ascii
  prs certify --legendre \"x^3+x+1\" --prime \"2^127-1\"

Exit status: 0 nothing failed, 1 the verdict failed, a theorem or claim was violated or the
input was refuted, 2 bad input or usage, 130 interrupted.";

/// Measures of pseudorandomness, the NIST tests, and the theorems between them
#[derive(Parser)]
#[command(name = "prs", version, after_help = EXAMPLES, max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

impl Cli {
    /// Parses the arguments of the process, and ends it if they are wrong.
    pub(crate) fn read() -> Self {
        let matches = Self::command().get_matches();
        let mut cli = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let (split, free): (&mut SplitArgs, &[&str]) = match &mut cli.command {
            // A search goes on from where any budget has left it.
            Command::Measure(args) => (&mut args.split, &["budget"]),
            Command::Nist(args) => (&mut args.split, &["strict"]),
            Command::Sweep(args) => (&mut args.split, &[]),
            _ => return cli,
        };
        if let Some((name, matches)) = matches.subcommand()
            && let Some(command) = Self::command().find_subcommand(name)
        {
            split.note_options(command, matches, free);
        }
        cli
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output and machine")]
pub(crate) struct Common {
    /// The form of the results; html is one page with charts, and sts is for `prs nist`
    #[arg(long, global = true, value_name = "FORM", default_value = "text")]
    pub(crate) output: Form,
    /// Write to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) out: Option<PathBuf>,
    /// In text, show every p-value, hypothesis and slack
    #[arg(long, global = true)]
    pub(crate) details: bool,
    /// Use this many threads [default: all cores]
    #[arg(long, global = true, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Use at most these vector instructions [default: the best there are]
    #[arg(long, global = true, value_name = "LEVEL")]
    cpu: Option<Level>,
}

impl Common {
    pub(crate) fn search(&self, budget: Budget) -> Search {
        Search::new().budget(budget).cpu(self.cpu())
    }

    pub(crate) fn cpu(&self) -> CpuLevel {
        match self.cpu {
            Some(Level::Portable) => CpuLevel::Portable,
            Some(Level::Avx2) => CpuLevel::Avx2,
            Some(Level::Avx512) | None => CpuLevel::detect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Form {
    Text,
    Csv,
    Json,
    Html,
    Sts,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Portable,
    Avx2,
    Avx512,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Compute the measures and the NIST tests, and check every theorem that connects them
    #[command(after_help = "Examples:
  prs check --legendre \"x^31+1\" --prime 100003
  prs check bits.txt --length 100000 --output html --out report.html
  prs check --legendre \"x^2+1\" --prime 271 --theorems remark-q2
  prs check --legendre \"x^2+i\" --for i=1..20 --prime 10007")]
    Check(CheckArgs),
    /// Run the 15 tests of NIST SP 800-22 on one or many streams, with one overall verdict
    #[command(
        after_help = "Without --length, up to 10^7 bits are one sequence, and more are cut into streams of 10^6.

Examples:
  prs nist random.bin
  prs nist random.bin --length 10^6 --streams 100 --compat --output sts
  prs nist captures/ --format decimal --word-bits 32
  prs nist keys.txt --streams lines
  generator | prs nist - --streams 1000 --tests Frequency,Runs,FFT"
    )]
    Nist(NistArgs),
    /// Search for a proof that the input is not random, and show each flaw with its size and place
    #[command(
        after_help = "A proof is one sum that anyone can recompute. Finding none proves nothing.

Examples:
  prs refute random.bin
  prs refute captures/ --budget 2s
  generator | prs refute - --budget 1m --output json --out proof.json
  prs refute fresh.bin --witness proof.json
  prs refute seed*.bin --across
  prs refute xoshiro.bin --without-bits 0..2/64
  prs refute trng.bin --tolerance 0.001 --strict"
    )]
    Refute(RefuteArgs),
    /// Compute measures of pseudorandomness, with witnesses
    #[command(
        after_help = "A value is exact when its lower and upper bounds are equal.

Examples:
  prs measure bits.txt --measures W,C2,Q2,N3,L,S
  prs measure --thue-morse --length 10^6 --measures C5 --budget 1m
  prs measure bits.txt --measures C3 --checkpoint c3.json
  prs measure --legendre \"x^31+i\" --for i=1..20 --prime 1009 --measures W,Phi2
  prs measure a.txt b.txt c.txt --measures Phi2,family-complexity,distance"
    )]
    Measure(MeasureArgs),
    /// Write a sequence, or convert a file
    #[command(after_help = "Examples:
  prs generate --legendre \"x^31+1\" --prime 100003 --to ascii
  prs generate --elliptic \"x^31+x+y\" --prime 100003 --curve=-3,74439 --point 85611,76395 --to signs
  prs generate bits.txt --to binary --out bits.bin")]
    Generate(GenerateArgs),
    /// Prove bounds for a construction from its parameters, without generating anything
    #[command(after_help = "Examples:
  prs certify --legendre x --prime \"2^127-1\" --serial-length 4 --entropy-length 2
  prs certify --inverse \"x^3+x\" --prime \"2^61-1\" --length 10^15
  prs certify --legendre \"x^31+i\" --for i=1..20 --prime 100003
  prs certify --all-irreducible 3 --prime \"2^127-1\"")]
    Certify(CertifyArgs),
    /// Recompute the paper's five tables and its Example 7.1
    #[command(after_help = "Example:\n  prs paper --output csv")]
    Paper,
    /// Find parameters that meet the hypotheses of the theorems
    #[command(
        subcommand,
        after_help = "Examples:
  prs find prime --from 10^9
  prs find polynomial --prime 100003 --degree 5 --seed 1
  prs find curve --prime 100003
  prs find threshold --theorem theorem-a-c2 --degree 31"
    )]
    Find(Wanted),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  prs completions bash > ~/.local/share/bash-completion/completions/prs"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Compute measures at many primes or lengths, beside their typical values and best bounds
    #[command(after_help = "Examples:
  prs sweep --legendre \"x^2+1\" --primes 1000..100000 --measures W,C2 --output csv
  prs sweep --inverse \"x^3+x\" --primes 100..10000 --two-primitive --output html --out sweep.html
  prs sweep --elliptic x --curve=0,-2 --point 3,5 --primes 100..2000
  prs sweep --legendre x --primes 100..2000 --residue 3 --modulus 4 --length p/2
  prs sweep --thue-morse --lengths 100..2000 --step 100")]
    Sweep(SweepArgs),
    /// Join the files that --part has written to the results of one whole run
    #[command(after_help = "Example:
  prs measure bits.txt --measures C3 --part 1/2 --out 1.part
  prs measure bits.txt --measures C3 --part 2/2 --out 2.part
  prs merge 1.part 2.part")]
    Merge {
        /// Parts or checkpoints, in any order
        #[arg(value_name = "PART", required = true)]
        parts: Vec<PathBuf>,
        /// For the parts of prs nist: fail also if there is no verdict
        #[arg(long)]
        strict: bool,
    },
    /// Decide an inequality of your own, or search for its least counterexample
    #[command(after_help = "Examples:
  prs claim \"C7 > 100\" bits.txt
  prs claim \"Q2 <= C2 + 1\" --all-sequences 2..20
  prs claim \"C2 <= 3*sqrt(p)\" --all-legendre 2 --primes 3..50
  prs claim \"W <= k*sqrt(p)*log(p)\" --inverse \"x^3+x\" --primes 100..2000")]
    Claim(ClaimArgs),
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    /// Time for the searches, as in 30s, 5m or none; or work=10^12, which is the same on every machine
    #[arg(long, default_value = "5s", value_parser = values::budget)]
    pub(crate) budget: Budget,
    /// Check only these theorems, as in theorem-1,theorem-a-c3. These hold for every sequence and are
    /// checked only if named: lower-c2, lower-c4 and so on, w-by-c2, roth, lower-s, e-by-l, e-by-n,
    /// isik-winterhof, m-by-l, c2-c3
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub(crate) theorems: Vec<Theorem>,
    /// The order k of the normality inequality [default: 3]
    #[arg(long, value_name = "K")]
    pub(crate) normality_order: Option<usize>,
    /// Let a refutation, or no verdict from the NIST tests, fail the check too, with exit status 1
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    #[command(flatten)]
    pub(crate) battery: BatteryArgs,
}

#[derive(Args)]
pub(crate) struct RefuteArgs {
    /// Time for the search of each file, as in 30s, 5m or none; or work=10^13, which is the same on every machine
    #[arg(long, default_value = "10s", value_parser = values::budget)]
    pub(crate) budget: Budget,
    /// The level: the most that the chance of refuting random data may be
    #[arg(long, default_value = "1e-9", value_parser = values::level)]
    pub(crate) alpha: f64,
    /// In place of a search, evaluate the findings that --output json saved in this file
    #[arg(long, value_name = "FILE")]
    pub(crate) witness: Option<PathBuf>,
    /// Search between the files, or the members of a family, as streams that should be independent; one budget serves all
    #[arg(long)]
    pub(crate) across: bool,
    /// Leave out these bits of each word of this size, named as in a report: 0/64, or 0..2,7/32
    #[arg(long, value_name = "BITS/SIZE")]
    pub(crate) without_bits: Option<Omission>,
    /// Pass flaws that are proven to move a chance by at most this: 0.01 allows 49% to 51% of ones
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with_all = ["witness", "across"])]
    pub(crate) tolerance: Option<f64>,
    /// After a proof, seek further flaws with the whole budget
    #[arg(long, conflicts_with_all = ["witness", "across"])]
    pub(crate) thorough: bool,
    /// Fail, with exit status 1, also if there is no verdict: too little data, or too small a budget
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
}

#[derive(Args)]
pub(crate) struct NistArgs {
    /// Test this many streams of --length bits each, or all; or lines, for a stream a line [default with --length: 1]
    #[arg(long, value_name = "S", value_parser = values::stream_choice)]
    pub(crate) streams: Option<StreamChoice>,
    /// Fail, with exit status 1, also if there is no verdict
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    #[command(flatten)]
    pub(crate) battery: BatteryArgs,
    #[command(flatten)]
    pub(crate) split: SplitArgs,
}

#[derive(Args)]
pub(crate) struct MeasureArgs {
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help = format!(
        "{}; and of a family Phik, family-complexity, distance, avalanche, collisions, even-correlation, odd-correlation [default: W,C2,N3,L]",
        Measure::names()
    ))]
    pub(crate) measures: Vec<Quantity>,
    /// Time for all searches, as in 30s, 5m or none; or work=10^12, which is the same on every machine
    /// [default: 10s; none with --part or --checkpoint]
    #[arg(long, value_parser = values::budget)]
    pub(crate) budget: Option<Budget>,
    /// Also give the linear complexity profile: L of the first n terms, at each n where it rises
    #[arg(long)]
    pub(crate) profile: bool,
    /// In place of Ck and Qk, their maxima over lags up to D only
    #[arg(long, value_name = "D", value_parser = values::length)]
    pub(crate) max_lag: Option<usize>,
    /// The largest window sum with exactly these lags, as in 0,38,89
    #[arg(long, value_name = "D1,D2,…", value_delimiter = ',')]
    pub(crate) lags: Vec<usize>,
    /// Cut each source into this many members of --length terms, or all; or lines, for a member a line
    #[arg(long, value_name = "S", value_parser = values::stream_choice)]
    pub(crate) streams: Option<StreamChoice>,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    #[command(flatten)]
    pub(crate) split: SplitArgs,
}

#[derive(Args)]
pub(crate) struct GenerateArgs {
    /// How to spell the terms; bit 1 is +1
    #[arg(long, value_name = "FORMAT", default_value = "ascii")]
    pub(crate) to: Spelling,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
}

#[derive(Args)]
pub(crate) struct CertifyArgs {
    /// Certify every window of this many terms [default: one whole period]
    #[arg(long, value_name = "N", value_parser = values::any_length)]
    pub(crate) length: Option<BigInt>,
    /// The index of the first term, which matters for a linear f [default: 1, or any with --length]
    #[arg(long, value_name = "I", allow_negative_numbers = true)]
    pub(crate) start: Option<String>,
    /// The orders of correlation to bound
    #[arg(
        long,
        value_name = "L1,L2,…",
        value_delimiter = ',',
        default_value = "2,3,4"
    )]
    pub(crate) orders: Vec<usize>,
    /// The order k of the bound on normality [default: 3]
    #[arg(long, value_name = "K")]
    pub(crate) normality_order: Option<usize>,
    /// Certify every key of this degree at once: all monic irreducible polynomials with no term x^(K-1)
    #[arg(
        long,
        value_name = "K",
        groups = ["kind", "modular"],
        requires = "prime",
        conflicts_with_all = ["variables", "root", "along"]
    )]
    pub(crate) all_irreducible: Option<usize>,
    /// The construction of those keys: legendre or inverse [default: legendre]
    #[arg(
        long = "construction",
        value_name = "NAME",
        requires = "all_irreducible"
    )]
    pub(crate) of_keys: Option<ConstructionKind>,
    #[command(flatten)]
    pub(crate) construction: ConstructionArgs,
    #[command(flatten)]
    pub(crate) sizes: SizeArgs,
}

#[derive(Subcommand)]
pub(crate) enum Wanted {
    /// The next prime with 2 as a primitive root
    Prime {
        /// The least candidate
        #[arg(long, value_name = "N")]
        from: String,
    },
    /// A random monic squarefree polynomial
    Polynomial {
        /// The modulus
        #[arg(long, value_name = "P")]
        prime: String,
        /// The degree
        #[arg(long, value_name = "K")]
        degree: usize,
        /// The same seed gives the same polynomial
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// A random curve of prime order, with a point on it
    Curve {
        /// The modulus, below 2^64
        #[arg(long, value_name = "P")]
        prime: String,
        /// The same seed gives the same curve
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// The least prime at which a bound with a constant applies and is not vacuous, on any curve
    Threshold {
        /// As in weil-w, theorem-a-w or theorem-e-c3
        #[arg(long, value_name = "ID")]
        theorem: Theorem,
        /// The degree of the polynomial, or of the function on a curve: 2 for x, 3 for y
        #[arg(long, value_name = "K")]
        degree: usize,
        /// For a weil bound: legendre, inverse, elliptic or elliptic-quotient [default: legendre]
        #[arg(long, value_name = "KIND")]
        construction: Option<ConstructionKind>,
    },
}
