//! The suffixes of numbers in C, R and Python 2, as in `0x6D25UL`, `1L` and `0.5f`.

/// Those that a file uses. Any other letter after a number is damage.
#[derive(Clone, Debug)]
pub(crate) struct Suffixes(pub(crate) Vec<Vec<u8>>);

/// Whether a byte may stand in the last part of a number, after any sign.
pub(crate) fn is_in_number(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'.'
}

/// The suffix of `token`, if it is a number with one.
pub(crate) fn suffix(token: &[u8]) -> Option<&[u8]> {
    const OF_INTEGERS: [&str; 7] = ["ull", "llu", "ul", "lu", "ll", "u", "l"];
    token.last().filter(|last| last.is_ascii_alphabetic())?;
    let is_float = token.contains(&b'.');
    let mut known = OF_INTEGERS.into_iter().chain(is_float.then_some("f"));
    known.find_map(|known| {
        let (number, end) = token.split_at_checked(token.len().checked_sub(known.len())?)?;
        (end.eq_ignore_ascii_case(known.as_bytes()) && is_number(number)).then_some(end)
    })
}

fn is_number(text: &[u8]) -> bool {
    let digits = text.strip_prefix(b"0x").or(text.strip_prefix(b"0X"));
    let is_digit = |byte: &u8| byte.is_ascii_hexdigit() || *byte == b'.';
    matches!(text.first(), Some(b'0'..=b'9' | b'.')) && digits.unwrap_or(text).iter().all(is_digit)
}

impl Suffixes {
    fn number_len(&self, token: &[u8]) -> Option<usize> {
        // The f of `0x1f` is a digit.
        if token.starts_with(b"0x") && token.last()?.is_ascii_hexdigit() {
            return None;
        }
        let mut numbers = self.0.iter().filter_map(|end| token.strip_suffix(&end[..]));
        numbers.find(|number| is_number(number)).map(<[u8]>::len)
    }

    /// Whether `line` has a number with one of them.
    pub(crate) fn are_in(&self, line: &str) -> bool {
        let mut tokens = line.as_bytes().split(|byte| !is_in_number(byte));
        tokens.any(|token| self.number_len(token).is_some())
    }

    pub(crate) fn apply(&self, block: &mut [u8]) {
        for token in block.split_mut(|byte| !is_in_number(byte)) {
            let len = self.number_len(token).unwrap_or(token.len());
            token[len..].fill(b' ');
        }
    }
}
