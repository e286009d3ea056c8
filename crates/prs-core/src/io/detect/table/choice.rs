//! Which columns are the data, where no option says.
//!
//! Columns that look alike are read row by row. Labels and pandas' index are left out. Any other
//! difference is a doubt, with the likeliest column as its remedy.

use std::ops::RangeInclusive;

use super::columns::Table;
use super::difference::Weight;
use super::header::{matching, stem};
use super::profile::{Look, Profile};
use crate::io::error::quoted;
use crate::io::options::{Column, Name};
use crate::io::{Doubt, Problem, ReadOptions};

/// A reading is shown by so many cells.
const SHOWN_CELLS: usize = 3;

pub(crate) enum Choice {
    /// With a doubt, if they differ but may all be what the owner of the file means.
    All(Option<Doubt>),
    /// Counted from 0. An end of `usize::MAX` takes all that follow.
    Only(RangeInclusive<usize>),
    /// With the column at fault.
    Refusal(Problem, usize),
}

impl Table<'_> {
    pub(crate) fn choice(&self, options: &ReadOptions) -> Choice {
        let is_filled = |&column: &usize| self.rows.iter().any(|row| !row[column].is_empty());
        let all: Vec<usize> = (0..self.profiles.len()).filter(is_filled).collect();
        let mut rest = all.clone();
        rest.retain(|&column| !self.is_dressing(column));
        let has_keys = self.labels.iter().any(|label| label.is_key);
        let is_dressed = rest.len() < all.len() || has_keys;
        if let Some(range) = self.one_thing_after_counters(&rest).filter(|_| is_dressed) {
            return Choice::Only(range);
        }
        if rest.is_empty() || !is_dressed && !self.is_regular {
            return Choice::All(None);
        }
        let Some(difference) = self.difference(&rest).or_else(|| self.difference(&all)) else {
            return Choice::All(None);
        };
        if let Some(column) = self.only_bits_beside_index(&all, options) {
            return Choice::Refusal(Problem::IndexColumn(column + 1), difference.column);
        }
        let doubt = self.doubt(&difference.cause, &rest, options);
        if is_dressed || self.is_refused(difference.weight, &all, options) {
            Choice::Refusal(Problem::Doubt(doubt), difference.column)
        } else {
            Choice::All(Some(doubt))
        }
    }

    /// A label, or the index that pandas and R write under no name.
    fn is_dressing(&self, column: usize) -> bool {
        let name = self.names[column].as_str();
        let is_unnamed = self.has_header && matches!(name, "" | "Unnamed: 0");
        let may_count = !self.profiles[column].are_terms || self.rows.len() <= 2;
        let mut labels = self.labels.iter();
        let is_label = labels.any(|label| label.field == column && !label.is_key);
        // A response that is stuck at some word is no label.
        let is_data = self.has_header && self.named_data(&[column]).is_some();
        column == 0 && is_unnamed && may_count || is_label && !is_data
    }

    /// `columns` without the times and counters that they begin with, if the rest is one thing.
    fn one_thing_after_counters(&self, columns: &[usize]) -> Option<RangeInclusive<usize>> {
        let (_, before_last) = columns.split_last()?;
        let counts = |column: &&usize| self.profiles[**column].counts();
        let data = &columns[before_last.iter().take_while(counts).count()..];
        let (first, last) = contiguous(data)?.into_inner();
        let own = &self.profiles[first];
        // The number of a draw is no data, and beside its balls it is a second reading.
        let is_draw =
            own.has_lists && data.len() < columns.len() || own.counts() && self.has_header;
        if self.difference(data).is_some() || own.look == Look::Text || is_draw {
            return None;
        }
        // The last line of a log may have fewer values.
        let is_open = first < last && last + 1 == self.names.len() && self.delimiter.is_none();
        Some(first..=if is_open { usize::MAX } else { last })
    }

    fn is_refused(&self, weight: Weight, columns: &[usize], options: &ReadOptions) -> bool {
        let profiles = || columns.iter().map(|&column| &self.profiles[column]);
        let is_guess = options.format.is_none();
        let are_decimal = is_guess && profiles().all(Profile::is_decimal);
        let are_numbers = options.takes_numbers() || are_decimal;
        let is_no_data = |profile: &Profile| matches!(profile.look, Look::Text | Look::Index);
        match weight {
            Weight::Pattern => false,
            Weight::Likely => are_numbers,
            Weight::Sure => are_numbers || is_guess || profiles().any(is_no_data),
        }
    }

    /// It shows two readings, the likeliest first.
    fn doubt(&self, cause: &str, columns: &[usize], options: &ReadOptions) -> Doubt {
        let are_numbers = self.labels.iter().all(|label| label.skeleton == b":");
        if are_numbers && columns.len() > 1 && columns.len() == self.labels.len() {
            let finding = "the values are numbered, and several stand on a line";
            return Doubt::new(finding).mended_by(r"perl -pe 's/\d+: //g'");
        }
        let likeliest = self.likeliest(columns);
        let kept = likeliest.filter(|range| self.keeps_what_varies(range, columns));
        let mut readings = columns.to_vec();
        readings.retain(|&column| self.profiles[column].look != Look::Text);
        if let Some(kept) = &kept {
            readings.retain(|column| !kept.contains(column));
            readings.insert(0, *kept.start());
        }
        let mut finding = format!("the columns look like different things: {cause}");
        if let [first, second, ..] = readings[..] {
            finding += &format!("; {}, and {}", self.shown(first), self.shown(second));
        }
        let column = kept.and_then(|range| self.option_for(range));
        if column.is_none() {
            finding += "; choose one by its name or number";
        }
        Doubt::new(finding).settled_by(column.map(|_| ReadOptions { column, ..*options }))
    }

    fn shown(&self, column: usize) -> String {
        let rows = self.rows.iter().take(SHOWN_CELLS);
        let start = Vec::from_iter(rows.map(|row| row[column])).join(" ");
        format!("{} begins {}", self.called(column), quoted(&start))
    }

    /// Whether `kept` leaves out no column that varies as it does, unless their names set them apart.
    fn keeps_what_varies(&self, kept: &RangeInclusive<usize>, columns: &[usize]) -> bool {
        let own = &self.profiles[*kept.start()];
        let is_response = own.are_terms && self.numbered_stem(columns).is_some();
        let is_rival = |column: &usize| {
            let other = &self.profiles[*column];
            let is_alike = own.has_lists || other.is_like(own, self.rows.len());
            !kept.contains(column) && (other.has_lists || other.look == Look::Values && is_alike)
        };
        is_response || self.named_data(columns).is_some() || !columns.iter().any(is_rival)
    }

    /// The columns among `columns` that their owner most likely means.
    fn likeliest(&self, columns: &[usize]) -> Option<RangeInclusive<usize>> {
        let only = |column: usize| Some(column..=column);
        if let Some(column) = self.named_data(columns) {
            return only(column).filter(|_| self.profiles[column].look != Look::Text);
        }
        let with_look = |looks: &[Look]| -> Vec<usize> {
            let has_look = |&column: &usize| looks.contains(&self.profiles[column].look);
            columns.iter().copied().filter(has_look).collect()
        };
        let data = with_look(&[Look::Values, Look::Constant]);
        let (&first, &last) = (data.first()?, data.last()?);
        let [of_first, of_last] = [first, last].map(|column| &self.profiles[column]);

        // A response comes after its challenge, which is wider or in numbered columns. It may be stuck.
        let is_narrower = 2 * of_last.width < of_first.width;
        let group = self.numbered_stem(&data).filter(|_| of_last.are_terms);
        let follows_group = group.is_some_and(|common| common != stem(&self.names[last]));
        if is_narrower && (of_last.are_terms || !of_first.is_decimal()) || follows_group {
            return only(last);
        }
        let varying = Some(with_look(&[Look::Values])).filter(|varying| !varying.is_empty());
        let varying = varying.unwrap_or_else(|| data.clone());
        // One constant column among several may be a stuck bit, which must be tested.
        if varying.len() < data.len() && varying.len() > 1 && self.labels.is_empty() {
            return None;
        }
        let as_one = |all: &[usize]| contiguous(all).filter(|_| self.difference(all).is_none());
        let after_a_key = || as_one(&varying[1..]).filter(|_| varying.len() > 2);
        let is_decimal = |&column: &usize| self.profiles[column].is_decimal();
        let are_readings = self.labels.is_empty() && varying.iter().all(is_decimal);
        let fallback = if are_readings { varying[0] } else { last };
        as_one(&varying).or_else(after_a_key).or(only(fallback))
    }

    /// The one column beside an index, if it is bits and needs no other option.
    fn only_bits_beside_index(&self, columns: &[usize], options: &ReadOptions) -> Option<usize> {
        let is_other = |&column: &usize| self.profiles[column].look != Look::Index;
        let others: Vec<usize> = columns.iter().copied().filter(is_other).collect();
        let [bits] = others[..] else {
            return None;
        };
        let is_plain = self.has_plain_cells && self.labels.is_empty() && !options.has_rule();
        (self.profiles[bits].are_terms && is_plain).then_some(bits)
    }

    /// The option that chooses `range`: by name if it has one that can be typed, or else by number.
    pub(crate) fn option_for(&self, range: RangeInclusive<usize>) -> Option<Column> {
        let (first, last) = range.into_inner();
        let name = &self.names[first];
        let is_usable = self.has_header
            && name.starts_with(char::is_alphabetic)
            && Name::new(name).text().is_some()
            && !name.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER)
            && matching(&self.names, name).len() == 1;
        if first == last && is_usable {
            return Some(Column::Named(Name::new(name)));
        }
        let [first, last] = [first + 1, last + 1];
        Some(Column::Fields { first, last }).filter(|_| self.has_plain_cells)
    }

    /// A warning if the column that a number chooses is not that cell of a CSV file, as blanks
    /// before it divide fields too.
    pub(crate) fn shifted_column(&self, number: usize, options: &ReadOptions) -> Option<Doubt> {
        let cells = self.rows.first().filter(|_| self.delimiter.is_some())?;
        let has_blank = |cell: &&str| cell.contains(' ');
        let is_shifted = cells.get(..number)?.iter().any(has_blank);
        let holds_values = self.profiles.get(number - 1)?.look != Look::Text;
        let column = self.option_for(number - 1..=number - 1);
        let finding = format!("blanks divide fields too, so field {number} is not cell {number}");
        let doubt = Doubt::new(finding).settled_by(ReadOptions { column, ..*options });
        (column.is_some() && is_shifted && holds_values).then_some(doubt)
    }
}

fn contiguous(columns: &[usize]) -> Option<RangeInclusive<usize>> {
    let (&first, &last) = (columns.first()?, columns.last()?);
    (last - first + 1 == columns.len()).then_some(first..=last)
}
