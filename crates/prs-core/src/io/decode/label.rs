//! The labels of a log: words such as `Random:`, and keys such as `rnd=`.

/// A word that stands in the same field of every line.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) field: usize,
    pub(crate) skeleton: Vec<u8>,
    /// Whether it is only the start of the field, as `rnd=` is of `rnd=17`.
    pub(crate) is_key: bool,
}

impl Label {
    pub(crate) fn fits(&self, field: &[u8]) -> bool {
        let key = self.is_key.then(|| &field[..key_len(field)]);
        let label = key.unwrap_or(field);
        label == self.skeleton || skeleton(label).eq(self.skeleton.iter().copied())
    }

    pub(crate) fn is_in(&self, parts: &[&str]) -> bool {
        let part = parts.get(self.field);
        part.is_some_and(|part| self.fits(part.as_bytes()))
    }

    /// Whether it ends as only a label does.
    pub(crate) fn is_marked(&self) -> bool {
        matches!(self.skeleton.last(), Some(b':' | b'='))
    }
}

/// The length of the key of a token such as `rnd=17`, with its mark. It is 0 if there is none.
pub(crate) fn key_len(token: &[u8]) -> usize {
    let is_mark = |&byte: &u8| matches!(byte, b'=' | b':');
    let may_have_key = token
        .first()
        .is_some_and(|first| first.is_ascii_alphabetic() || is_mark(first));
    let mark = token.iter().position(is_mark).filter(|_| may_have_key);
    let has_value = |&len: &usize| token.get(len).is_some_and(|first| !is_mark(first));
    mark.map(|mark| mark + 1).filter(has_value).unwrap_or(0)
}

/// `token` without its key.
pub(crate) fn keyless(token: &str) -> &str {
    &token[key_len(token.as_bytes())..]
}

/// What stays the same in a label that has a counter, a time or an address in it.
pub(crate) fn skeleton(label: &[u8]) -> impl Iterator<Item = u8> {
    let is_address = label.iter().any(u8::is_ascii_digit)
        && label
            .iter()
            .all(|byte| byte.is_ascii_hexdigit() || b"x:".contains(byte));
    let changes = move |byte: &u8| byte.is_ascii_digit() || is_address && byte.is_ascii_hexdigit();
    let bytes = label.iter().copied();
    bytes.filter(move |byte| byte.is_ascii() && !changes(byte))
}
