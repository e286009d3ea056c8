//! The types of the numbers in an array.

use std::fmt;

use super::value::Value;

/// The type and byte order of the numbers in an array.
///
/// It parses from NumPy's names (`uint8` to `uint64`, `int8` to `int64`, `float16` to `float64`,
/// `bool`) and from its codes with a byte order, such as `>u2`. A name is little-endian, unless
/// `be` follows it.
///
/// ```
/// use prs_core::io::Dtype;
/// assert_eq!(">u2".parse::<Dtype>()?.to_string(), "uint16be");
/// assert!("u8".parse::<Dtype>().is_err()); // 8 bits in Rust, and 8 bytes in NumPy
/// # Ok::<(), prs_core::io::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dtype {
    pub(crate) kind: Kind,
    pub(crate) bytes: usize,
    pub(crate) is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Unsigned,
    Signed,
    Float,
}

impl Dtype {
    pub(crate) const BYTE: Self = Self::little(Kind::Unsigned, 1);

    pub(crate) const fn little(kind: Kind, bytes: usize) -> Self {
        Self {
            kind,
            bytes,
            is_big_endian: false,
        }
    }

    /// Every type, narrow before wide and little-endian first.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let of_size = |bytes: usize| {
            [Kind::Unsigned, Kind::Signed, Kind::Float].map(|kind| Self::little(kind, bytes))
        };
        let little = [1, 2, 4, 8].into_iter().flat_map(of_size);
        let little = little.filter(|dtype| dtype.kind != Kind::Float || dtype.bytes > 1);
        let big = little.clone().filter(|dtype| dtype.bytes > 1);
        little.chain(big.map(|dtype| Self {
            is_big_endian: true,
            ..dtype
        }))
    }

    pub(crate) fn bits(self) -> usize {
        8 * self.bytes
    }

    /// The numbers of `bytes`, without a last one that is cut.
    pub(crate) fn values(self, bytes: &[u8]) -> impl Iterator<Item = Value> {
        let elements = bytes.chunks_exact(self.bytes);
        elements.map(move |element| self.value(element))
    }

    #[inline]
    fn value(self, element: &[u8]) -> Value {
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if self.is_big_endian {
            element.iter().fold(0, append)
        } else {
            element.iter().rev().fold(0, append)
        };
        let unused = 64 - self.bits();
        match (self.kind, self.bytes) {
            (Kind::Unsigned, _) => Value::Integer(word.into()),
            (Kind::Signed, _) => Value::Integer(((word << unused) as i64 >> unused).into()),
            (Kind::Float, 2) => Value::Real(half_precision(word)),
            (Kind::Float, 4) => Value::Real(f32::from_bits(word as u32).into()),
            (Kind::Float, _) => Value::Real(f64::from_bits(word)),
        }
    }

    /// The type that NumPy calls so. Its native order is taken for little-endian.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = match name {
            "bool" | "|b1" | "<b1" | ">b1" | "=b1" => "uint8",
            "double" => "float64",
            "single" => "float32",
            other => other,
        };
        Self::all().find(|dtype| dtype.is_called(name))
    }

    fn is_called(self, name: &str) -> bool {
        let marks: &[char] = match (self.bytes, self.is_big_endian) {
            (1, _) => &['|', '<', '>', '='],
            (_, false) => &['<', '='],
            (_, true) => &['>'],
        };
        let own = self.to_string();
        let code = format!("{}{}", &own[..1], self.bytes);
        let is_code = name.strip_prefix(marks) == Some(&code);
        name == own || is_code || !self.is_big_endian && name.strip_suffix("le") == Some(&own)
    }
}

/// IEEE 754's binary16: a sign, 5 bits of exponent with the bias 15, and 10 of fraction.
fn half_precision(word: u64) -> f64 {
    let sign = if word >> 15 == 1 { -1.0 } else { 1.0 };
    let exponent = (word >> 10 & 0x1F) as i32;
    let fraction = (word & 0x3FF) as f64 / 1024.0;
    let magnitude = match exponent {
        0 => fraction * 2_f64.powi(-14),
        0x1F if fraction == 0.0 => f64::INFINITY,
        0x1F => f64::NAN,
        _ => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    sign * magnitude
}

impl fmt::Display for Dtype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            Kind::Unsigned => "uint",
            Kind::Signed => "int",
            Kind::Float => "float",
        };
        let order = if self.is_big_endian { "be" } else { "" };
        f.pad(&format!("{kind}{}{order}", self.bits()))
    }
}
