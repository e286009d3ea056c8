//! The options that name a sequence.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use prs_bounds::prs_constructions::PaperFamily;
use prs_bounds::prs_core::io::Format;
use prs_bounds::sweep::Length;

use super::kinds::KindArgs;
use super::{ReadingArgs, values};

#[derive(Args)]
#[command(next_help_heading = "Source")]
pub(crate) struct SourceArgs {
    /// A file of bits, or - for standard input; `nist` and `refute` take several or a directory, and `measure` several
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The index of the first term [default: 1 in a file, and 0 or 1 as is usual for a construction]
    #[arg(long, value_name = "I", allow_negative_numbers = true)]
    pub(crate) start: Option<String>,
    /// The number of terms, as in 100000, 10^6 or 1e6 [default: the whole file or period]
    #[arg(long, value_name = "N", value_parser = values::fixed_length)]
    pub(crate) length: Option<Length>,
    /// Swap +1 and -1
    #[arg(long)]
    pub(crate) negate: bool,
    #[command(flatten)]
    pub(crate) reading: ReadingArgs,
    #[command(flatten)]
    pub(crate) construction: ConstructionArgs,
}

/// Numbers and polynomials stay text here, so that a fault in one is reported in a single line.
#[derive(Args)]
#[command(next_help_heading = "Construction")]
pub(crate) struct ConstructionArgs {
    #[command(flatten)]
    pub(crate) kind: KindArgs,
    /// The paper's 20 sequences: legendre, inverse or elliptic
    #[arg(long, value_name = "NAME", group = "kind", group = "family")]
    pub(crate) paper_family: Option<PaperFamily>,
    /// The modulus, as in 100003, 0x10001 or "2^127-1"
    #[arg(
        long,
        value_name = "P",
        requires = "modular",
        allow_negative_numbers = true
    )]
    pub(crate) prime: Option<String>,
    /// The primitive root of --sidelnikov, --discrete-log or --hall [default: the least; for --hall the
    /// least to which 3 has a logarithm of 1 modulo 6, if there is one]
    #[arg(
        long,
        value_name = "G",
        requires = "modular",
        conflicts_with = "paper_family",
        allow_hyphen_values = true
    )]
    pub(crate) root: Option<String>,
    /// Take the binary digits of this polynomial in place of n, for --thue-morse or --rudin-shapiro
    #[arg(
        long,
        value_name = "POLY",
        requires = "kind",
        conflicts_with = "paper_family",
        allow_hyphen_values = true
    )]
    pub(crate) along: Option<String>,
    /// The curve y^2 = x^3 + Ax + B
    #[arg(
        long,
        value_name = "A,B",
        requires = "elliptic",
        allow_hyphen_values = true
    )]
    pub(crate) curve: Option<String>,
    /// The point on the curve
    #[arg(
        long,
        value_name = "X,Y",
        requires = "elliptic",
        allow_hyphen_values = true
    )]
    pub(crate) point: Option<String>,
    /// The order of the point, or the number of points of the curve; needed from P = 2^64 on. It is
    /// used only as far as it can be proven
    #[arg(long, value_name = "T", requires = "elliptic")]
    pub(crate) order: Option<String>,
    /// Known prime factors of P - 1 or T - 1, for when they are hard to find
    #[arg(
        long,
        value_name = "Q1,Q2,…",
        requires = "modular",
        value_delimiter = ','
    )]
    pub(crate) factors: Vec<String>,
    /// The first bits of the shift register [default: all ones]
    #[arg(
        long,
        value_name = "BITS",
        requires = "lfsr",
        allow_hyphen_values = true
    )]
    pub(crate) state: Option<String>,
    /// Read the polynomial of --lfsr as PRBS and GPS documents mean it: x^7+x^6+1 gives
    /// s(n) = s(n-6) + s(n-7)
    #[arg(long, requires = "lfsr")]
    pub(crate) feedback: bool,
    /// Make a family: a member for each value of a letter in the construction or in --start, as in
    /// i=1..20 or i=2,3,5
    #[arg(
        long = "for",
        value_name = "LETTER=VALUES",
        group = "family",
        requires = "kind"
    )]
    pub(crate) variables: Vec<String>,
    /// Only this member of a family, counted from 0
    #[arg(long, value_name = "I", requires = "family")]
    pub(crate) member: Option<usize>,
}

impl ConstructionArgs {
    /// Whether they ask for all members of a family.
    pub(crate) fn is_family(&self) -> bool {
        (self.paper_family.is_some() || !self.variables.is_empty()) && self.member.is_none()
    }

    /// The other parameters that are given. Each has the name of its option.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (&'static str, String)> {
        let all = [
            ("prime", self.prime.clone()),
            ("root", self.root.clone()),
            ("along", self.along.clone()),
            ("curve", self.curve.clone()),
            ("point", self.point.clone()),
            ("order", self.order.clone()),
            (
                "factors",
                (!self.factors.is_empty()).then(|| self.factors.join(",")),
            ),
            ("state", self.state.clone()),
            ("feedback", self.feedback.then(|| true.to_string())),
        ];
        all.into_iter()
            .filter_map(|(name, text)| Some((name, text?)))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Spelling {
    Binary,
    Ascii,
    Hex,
    Signs,
    Bytes,
}

impl From<Spelling> for Format {
    fn from(spelling: Spelling) -> Self {
        match spelling {
            Spelling::Binary => Self::Binary,
            Spelling::Ascii => Self::Ascii,
            Spelling::Hex => Self::Hex,
            Spelling::Signs => Self::Signs,
            Spelling::Bytes => Self::Bytes,
        }
    }
}
