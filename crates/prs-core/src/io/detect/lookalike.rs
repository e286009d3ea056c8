//! Signs that bytes which are read as packed bits are something else.
//!
//! Random bytes show each of them with a chance below 10⁻⁵, and nearly all far below that.

use std::cmp::Reverse;

use crate::io::dtype::Kind;
use crate::io::value::Value;
use crate::io::{Doubt, Dtype, Format, ReadOptions};

/// Random numbers agree in one bit this many times with a chance of 2⁻³¹.
const LEAST_NUMBERS: usize = 32;

/// The most numbers that are tried in each type.
const MOST_NUMBERS: usize = 4096;

/// So many ones of a file with one bit a byte are all at even places with a chance of 2⁻²⁰.
const LEAST_OF_EACH: usize = 20;

/// Measured floats lie within this factor of 1, as under a third of random bit patterns do.
const FLOAT_RANGE: f64 = 1e12;

/// So many random bytes lack one given value with a chance of e⁻³².
const LEAST_FOR_ALL_VALUES: usize = 32 * 256;

pub(crate) fn of_packed(head: &[u8], options: &ReadOptions) -> Option<Doubt> {
    if head.is_sorted_by(|left, right| left == right) {
        return None;
    }
    mangled(head)
        .or_else(|| array_type(head).map(|dtype| as_array(dtype, head, options)))
        .or_else(|| constant_bits(head))
        .or_else(|| added_returns(head))
        .or_else(|| missing_value(head))
}

/// For bytes that are all 0 or 1: an array of such numbers with several bytes each.
pub(crate) fn wide_terms(head: &[u8], options: &ReadOptions) -> Option<Doubt> {
    let holds_terms = |&dtype: &Dtype| dtype.bytes > 1 && numbers(head, dtype).all(|x| x <= 1.0);
    let dtype = type_of_two_values(head).filter(holds_terms)?;
    Some(as_array(dtype, head, options))
}

pub(crate) fn as_array(dtype: Dtype, head: &[u8], options: &ReadOptions) -> Doubt {
    let is_wrapped = options.format.is_some_and(Format::is_text);
    let kept = if is_wrapped {
        *options
    } else {
        options.without_format()
    };
    let finding = match (two_values(head, dtype), dtype.kind) {
        (Some((low, high)), _) if dtype.bytes == 1 => {
            format!("the bytes have only two values, {low} and {high}, as with one bit a byte")
        }
        (None, _) if dtype == Dtype::BYTE && !is_wrapped => {
            let finding = "the bytes have constant bit positions, as with one symbol a byte";
            return Doubt::new(finding).settled_by(kept.format(Format::Bytes));
        }
        (_, Kind::Unsigned | Kind::Signed) if constant_mask(head) != 0 => {
            format!("the bytes have constant bit positions, as in an array of {dtype}")
        }
        _ => format!("the bytes look like an array of {dtype}"),
    };
    Doubt::new(finding).settled_by(kept.dtype(dtype))
}

/// The type in which the bytes are far more orderly than random ones.
pub(crate) fn array_type(head: &[u8]) -> Option<Dtype> {
    type_of_two_values(head)
        .or_else(|| type_of_floats(head))
        .or_else(|| type_of_small_integers(head))
}

fn numbers(head: &[u8], dtype: Dtype) -> impl Iterator<Item = f64> {
    let values = dtype.values(head).take(MOST_NUMBERS);
    values.map(|value: Value| value.to_f64())
}

/// The types of which `head` holds enough numbers to judge by.
fn types(head: &[u8]) -> impl Iterator<Item = Dtype> {
    Dtype::all().filter(|dtype| head.len() >= LEAST_NUMBERS * dtype.bytes)
}

/// The lower and the higher value, if the numbers have just two.
fn two_values(head: &[u8], dtype: Dtype) -> Option<(f64, f64)> {
    let first = numbers(head, dtype).next()?;
    let second = numbers(head, dtype).find(|&x| x != first)?;
    let has_no_third = numbers(head, dtype).all(|x| x == first || x == second);
    has_no_third.then_some((first.min(second), first.max(second)))
}

/// The widest such type, as wide numbers of two values are also narrow ones of a few. Of equally
/// wide ones it is that in which the values are smallest.
fn type_of_two_values(head: &[u8]) -> Option<Dtype> {
    let size_of_values = |dtype: Dtype| {
        let (low, high) = two_values(head, dtype)?;
        let count = |value: f64| numbers(head, dtype).filter(|&x| x == value).count();
        // Two words that a short cycle repeats are no levels.
        let are_levels =
            (low == 0.0 || low == -high) && count(low).min(count(high)) >= LEAST_OF_EACH;
        let is_likely = is_likely_number(high) && (are_levels || dtype == Dtype::BYTE);
        is_likely.then_some(high)
    };
    let candidates = types(head).filter_map(|dtype| Some((dtype, size_of_values(dtype)?)));
    // NumPy's default for bits is a signed type.
    let rank = |&(dtype, high): &(Dtype, f64)| {
        let is_default = dtype.kind == Kind::Signed && dtype.bytes > 1;
        (
            Reverse(dtype.bytes),
            high != 1.0,
            high.to_bits(),
            !is_default,
        )
    };
    candidates.min_by_key(rank).map(|(dtype, _)| dtype)
}

fn is_likely_number(x: f64) -> bool {
    x == 0.0 || (1.0 / FLOAT_RANGE..FLOAT_RANGE).contains(&x.abs())
}

fn type_of_floats(head: &[u8]) -> Option<Dtype> {
    let holds_floats = |&dtype: &Dtype| {
        // The low half of a short `f64` is zero, which is a likely `f32` too.
        let has_some = |first: usize| {
            numbers(head, dtype)
                .skip(first)
                .step_by(2)
                .any(|x| x != 0.0)
        };
        numbers(head, dtype).all(is_likely_number) && has_some(0) && has_some(1)
    };
    let mut floats = types(head).filter(|dtype| dtype.kind == Kind::Float && dtype.bytes >= 4);
    floats.find(holds_floats)
}

/// The type in which the numbers spread over the least share of its bits, if that is not all.
fn type_of_small_integers(head: &[u8]) -> Option<Dtype> {
    const WIDEST_BYTES: usize = 8;
    let unused_of_64_bits = |dtype: Dtype| {
        let sign_bits = usize::from(dtype.kind == Kind::Signed);
        let half_range = 2_f64.powi((dtype.bits() - sign_bits - 1) as i32);
        if !numbers(head, dtype).all(|x| (-half_range..half_range).contains(&x)) {
            return 0;
        }
        let least = numbers(head, dtype).fold(f64::INFINITY, f64::min);
        let greatest = numbers(head, dtype).fold(f64::NEG_INFINITY, f64::max);
        match (greatest - least + 1.0).log2().ceil() as usize {
            0 => 0,
            used => dtype.bits().saturating_sub(used) * (WIDEST_BYTES / dtype.bytes),
        }
    };
    let integers = types(head).filter(|dtype| dtype.kind != Kind::Float);
    let scored = integers.map(|dtype| (dtype, unused_of_64_bits(dtype)));
    let orderly = scored.filter(|&(_, unused)| unused > 0);
    let best = orderly.min_by_key(|&(_, unused)| Reverse(unused));
    best.map(|(dtype, _)| dtype)
}

/// The bits that are the same in all whole words of eight bytes, if there are enough words.
fn constant_mask(head: &[u8]) -> u64 {
    let (words, _) = head.as_chunks::<8>();
    if words.len() < LEAST_NUMBERS {
        return 0;
    }
    let first = u64::from_le_bytes(words[0]);
    let differences = words.iter().map(|&word| u64::from_le_bytes(word) ^ first);
    !differences.fold(0, |changed, difference| changed | difference)
}

fn constant_bits(head: &[u8]) -> Option<Doubt> {
    let count = constant_mask(head).count_ones();
    (count > 0).then(|| {
        Doubt::new(format!(
            "{count} of every 64 bit positions are constant: the source has stuck bits, or the \
             bytes are not packed bits"
        ))
    })
}

/// Bytes that some program took for text in a code page, and wrote in Unicode.
fn mangled(head: &[u8]) -> Option<Doubt> {
    // Half of all bytes are past ASCII, and a few may be damaged.
    let is_widened = |wide: usize, all: usize| all >= LEAST_NUMBERS && 16 * wide >= all;
    if let Some(units) = head.strip_prefix(b"\xFF\xFE") {
        let narrow = units.iter().skip(1).step_by(2).filter(|&&high| high == 0);
        let finding = "the bytes look as if they were converted to UTF-16, as by a redirection in \
                       PowerShell, which loses some; capture them again";
        return is_widened(narrow.count() / 4, units.len() / 2).then(|| Doubt::new(finding));
    }
    let text = match str::from_utf8(head) {
        Ok(text) => text,
        Err(cut) if cut.error_len().is_none() => str::from_utf8(&head[..cut.valid_up_to()]).ok()?,
        Err(_) => return None,
    };
    let wide = text.chars().filter(|character| !character.is_ascii());
    if !is_widened(wide.count(), text.chars().count()) {
        return None;
    }
    let finding = "the bytes look as if they were mangled into UTF-8";
    if text.chars().any(|character| character > '\u{FF}') {
        let lost = format!("{finding}, in a way that cannot be undone; capture them again");
        return Some(Doubt::new(lost));
    }
    Some(if has_added_returns(head) {
        Doubt::new(format!("{finding}, with a CR added before each LF"))
            .mended_by("perl -0777 -pe 's/\\r\\n/\\n/g; utf8::decode($_)'")
    } else {
        Doubt::new(finding).mended_by("iconv -f UTF-8 -t ISO-8859-1")
    })
}

/// Two or more LF, which by chance each have a CR before them once in 256 times.
fn has_added_returns(head: &[u8]) -> bool {
    let mut before_feeds = head.windows(2).filter(|pair| pair[1] == b'\n');
    head[0] != b'\n'
        && before_feeds.clone().all(|pair| pair[0] == b'\r')
        && before_feeds.nth(1).is_some()
}

fn added_returns(head: &[u8]) -> Option<Doubt> {
    let finding = "every LF byte has a CR before it, as when bytes are written in text mode or \
                   through a terminal";
    has_added_returns(head)
        .then(|| Doubt::new(finding).mended_by("perl -0777 -pe 's/\\r\\n/\\n/g'"))
}

/// Terminals and C strings swallow a few bytes: NUL, LF, CR, XON and XOFF.
fn missing_value(head: &[u8]) -> Option<Doubt> {
    let mut is_seen = [false; 256];
    head.iter()
        .for_each(|&byte| is_seen[usize::from(byte)] = true);
    let missing: Vec<u8> = (0..=255)
        .filter(|&byte| !is_seen[usize::from(byte)])
        .collect();
    let are_swallowed = missing.iter().all(|byte| b"\0\n\r\x11\x13".contains(byte));
    (head.len() >= LEAST_FOR_ALL_VALUES && !missing.is_empty() && are_swallowed).then(|| {
        Doubt::new(format!(
            "the byte values {missing:?} never occur, as when a terminal or a serial driver has \
             changed them; capture the bytes again in raw mode"
        ))
    })
}
