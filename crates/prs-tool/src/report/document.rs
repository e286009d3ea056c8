//! A report for people, before it becomes text or HTML.

use serde::{Deserialize, Serialize};

pub(crate) struct Document {
    pub(crate) title: String,
    /// What was read, and how.
    pub(crate) inputs: Vec<String>,
    /// Doubts about that reading. They stand beside the conclusion.
    pub(crate) warnings: Vec<String>,
    pub(crate) sections: Vec<Section>,
    /// Only HTML shows these.
    pub(crate) figures: Vec<Figure>,
    pub(crate) conclusion: Conclusion,
    /// What follows the conclusion, set apart from it.
    pub(crate) afterword: Option<Conclusion>,
}

pub(crate) struct Conclusion {
    pub(crate) tone: Tone,
    pub(crate) headline: String,
    pub(crate) sentences: Vec<String>,
}

impl Conclusion {
    pub(crate) fn remark(headline: &str) -> Self {
        Self {
            tone: Tone::Neutral,
            headline: headline.to_owned(),
            sentences: Vec::new(),
        }
    }

    /// Puts `headline` first, and keeps the old one for the `part` that it is true of.
    pub(crate) fn make_partial(&mut self, headline: String, part: &str) {
        let so_far = std::mem::replace(&mut self.headline, headline);
        self.sentences.insert(0, format!("{part}, {so_far}"));
        if self.tone == Tone::Good {
            self.tone = Tone::Neutral;
        }
    }

    pub(crate) fn in_one_line(&self) -> String {
        let line = format!("{} {}", self.headline, self.sentences.join(" "));
        line.trim_end().to_owned()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tone {
    Good,
    Bad,
    Neutral,
}

pub(crate) struct Section {
    pub(crate) title: String,
    pub(crate) table: Table,
    pub(crate) notes: Vec<String>,
}

pub(crate) struct Table {
    /// A heading that begins with `>` is of a column of numbers.
    columns: Vec<&'static str>,
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    pub(crate) cells: Vec<String>,
    pub(crate) is_failure: bool,
}

impl Table {
    pub(crate) fn new(columns: &[&'static str]) -> Self {
        Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
        }
    }

    /// Cells past the last column are left out, and missing ones are empty.
    pub(crate) fn push(&mut self, is_failure: bool, cells: impl IntoIterator<Item = String>) {
        let cells = cells
            .into_iter()
            .chain(std::iter::repeat(String::new()))
            .take(self.columns.len());
        self.rows.push(Row {
            cells: cells.collect(),
            is_failure,
        });
    }

    /// The columns that have some content: the index, the heading, and whether it holds numbers.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (usize, &'static str, bool)> {
        let is_used =
            |&(index, _): &(usize, _)| self.rows.iter().any(|row| !row.cells[index].is_empty());
        let used = self.columns.iter().enumerate().filter(is_used);
        used.map(|(index, heading)| {
            (
                index,
                heading.trim_start_matches('>'),
                heading.starts_with('>'),
            )
        })
    }

    pub(crate) fn titled(
        self,
        title: impl Into<String>,
        notes: impl IntoIterator<Item = String>,
    ) -> Section {
        Section {
            title: title.into(),
            table: self,
            notes: notes.into_iter().collect(),
        }
    }
}

pub(crate) enum Figure {
    Histograms(Vec<Histogram>),
    Walk(Walk),
    Ranges(Vec<Range>),
    Gaps(Vec<Gap>),
    Plot(Box<Plot>),
}

/// Points (x, y), with x from 0 to `width` and y from 0 up. Each list is in the order of x.
#[derive(Default)]
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) legend: String,
    pub(crate) width: f64,
    /// The labels at the left and the right.
    pub(crate) ends: [String; 2],
    /// The lower and the upper edge of a shaded band.
    pub(crate) band: [Vec<(f64, f64)>; 2],
    pub(crate) trace: Vec<(f64, f64)>,
    /// A dashed line.
    pub(crate) guide: Vec<(f64, f64)>,
    pub(crate) dots: Vec<(f64, f64)>,
    /// Dots that are only lower bounds.
    pub(crate) faint_dots: Vec<(f64, f64)>,
}

pub(crate) struct Histogram {
    pub(crate) label: String,
    pub(crate) bins: [u64; 10],
}

/// The partial sums of a sequence, as the lowest and highest in each of some equal parts.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Walk {
    pub(crate) len: usize,
    pub(crate) parts: Vec<(i64, i64)>,
}

/// A measure beside the values that random sequences have.
pub(crate) struct Range {
    pub(crate) label: String,
    pub(crate) caption: String,
    pub(crate) value: f64,
    pub(crate) is_exact: bool,
    pub(crate) typical: (f64, f64),
}

/// A statistic beside its bound. Each is a logarithm to base 10, or `None` if it is not positive.
pub(crate) struct Gap {
    pub(crate) label: String,
    pub(crate) caption: String,
    pub(crate) statistic: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) is_violated: bool,
}
