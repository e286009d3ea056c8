//! Signs that the columns of a table are not all one thing.

use super::columns::Table;
use super::header::stem;
use super::profile::Look;
use crate::io::detect::sample::commonest;
use crate::io::error::quoted;

/// What people call the column that is to be tested, the surest first.
const DATA_NAMES: [&str; 14] = [
    "response", "resp", "random", "rnd", "rng", "bit", "bits", "data", "output", "out", "value",
    "val", "sign", "voltage",
];

/// A column of bits beside one this wide is a response beside its challenge.
const LEAST_CHALLENGE_WIDTH: usize = 8;

pub(crate) struct Difference {
    pub(crate) column: usize,
    pub(crate) cause: String,
    pub(crate) weight: Weight,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    /// A bad generator would show it too, in columns that are all its output.
    Pattern,
    /// The columns differ, but may have been meant as one all the same.
    Likely,
    /// Nobody can have meant them as one.
    Sure,
}

impl Weight {
    fn sure_if(self, is_sure: bool) -> Self {
        if is_sure { Self::Sure } else { self }
    }
}

impl Table<'_> {
    /// The first such sign among `columns`.
    pub(crate) fn difference(&self, columns: &[usize]) -> Option<Difference> {
        let first = *columns.first()?;
        let found = |column: usize, what: &str, weight: Weight| Difference {
            column,
            cause: format!("{} {what}", self.called(column)),
            weight,
        };
        let some_but_not_all = |looks: &[Look]| {
            let has_look = |&column: &usize| looks.contains(&self.profiles[column].look);
            let column = columns.iter().copied().find(has_look)?;
            Some(column).filter(|_| !columns.iter().all(has_look))
        };
        let has_names = self.has_names(columns);
        let is_named_as_first =
            |&column: &usize| stem(&self.names[column]) == stem(&self.names[first]);
        let names_differ = has_names && !columns.iter().all(is_named_as_first);
        let has_named_data = names_differ && self.named_data(columns).is_some();

        if columns
            .iter()
            .any(|&column| self.profiles[column].look == Look::Text)
        {
            return some_but_not_all(&[Look::Text])
                .map(|column| found(column, "is text", Weight::Sure));
        }
        if let Some(column) = some_but_not_all(&[Look::Index, Look::Rising]) {
            return Some(if self.profiles[column].look == Look::Index {
                found(column, "counts the lines", Weight::Sure)
            } else {
                let weight = Weight::Likely.sure_if(column == first || names_differ);
                found(
                    column,
                    "only rises or falls, as addresses and times do",
                    weight,
                )
            });
        }
        let is_like_first =
            |column: usize| self.profiles[column].is_like(&self.profiles[first], self.rows.len());
        if let Some(&other) = columns.iter().find(|&&column| !is_like_first(column)) {
            let is_response = self.profiles[other].are_terms
                && self.profiles[first].width >= LEAST_CHALLENGE_WIDTH
                && self.rows.len() > 2;
            let what = format!("and {} have values of different sizes", self.called(other));
            return Some(found(
                first,
                &what,
                Weight::Likely.sure_if(names_differ || is_response),
            ));
        }
        // Under names such as b0 and b1, a pattern is a flaw for the tests to find. So is a
        // constant column among others that are nearly so.
        let are_one_word = self.has_header && has_names && !names_differ;
        let is_biased = columns
            .iter()
            .any(|&column| self.profiles[column].is_lopsided)
            && !has_named_data;
        for (look, what) in [
            (Look::Clock, "alternates like a clock"),
            (Look::Constant, "is constant"),
        ] {
            if let Some(column) = some_but_not_all(&[look]).filter(|_| !are_one_word && !is_biased)
            {
                return Some(found(column, what, Weight::Pattern.sure_if(has_named_data)));
            }
        }
        // Words with blanks between them may as well be a title.
        let are_surely_names = has_named_data || self.delimiter.is_some() || !self.has_header;
        (names_differ && are_surely_names).then(|| Difference {
            column: first,
            cause: format!("they are named {}", self.listed_names()),
            weight: Weight::Likely.sure_if(has_named_data && self.numbered_stem(columns).is_some()),
        })
    }

    /// The one of `columns` whose name says that it is the data.
    pub(crate) fn named_data(&self, columns: &[usize]) -> Option<usize> {
        // In `data[17] = …` the name is followed by a counter.
        let may_be = |&column: &usize| self.has_header || !self.profiles[column].counts();
        DATA_NAMES.iter().find_map(|wanted| {
            let is_so_named = |&column: &usize| self.names[column].eq_ignore_ascii_case(wanted);
            columns.iter().copied().filter(may_be).find(is_so_named)
        })
    }

    fn has_names(&self, columns: &[usize]) -> bool {
        let names = || columns.iter().map(|&column| &self.names[column]);
        let are_words = names().all(|name| name.starts_with(char::is_alphabetic));
        let are_settings = names().any(|name| name.contains('='));
        (are_words || self.numbered_stem(columns).is_some()) && !are_settings
    }

    /// The commonest stem of the names of `columns`, if several are numbered with it.
    pub(crate) fn numbered_stem(&self, columns: &[usize]) -> Option<&str> {
        let stems = columns.iter().map(|&column| stem(&self.names[column]));
        let (common, count) = commonest(stems)?;
        (self.has_header && count > 1).then_some(common)
    }

    pub(super) fn called(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => format!("column {}", column + 1),
            name => quoted(name),
        }
    }
}
