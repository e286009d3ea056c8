//! A report for people, before it becomes text or HTML.

use serde::{Deserialize, Serialize};

pub struct Document {
    pub title: String,
    /// What was read, and how.
    pub inputs: Vec<String>,
    /// Doubts about that reading. They stand beside the conclusion.
    pub warnings: Vec<String>,
    pub sections: Vec<Section>,
    /// Only HTML shows these.
    pub figures: Vec<Figure>,
    pub conclusion: Conclusion,
    /// What follows the conclusion, set apart from it.
    pub afterword: Option<Conclusion>,
}

impl Document {
    /// Each warning begins with the name of its input. One that many inputs share is shown once.
    pub fn shown_warnings(&self) -> Vec<String> {
        const MOST_REPEATED: usize = 3;
        let doubt_of = |warning: &'_ String| Some(warning.split_once(": ")?.1.to_owned());
        let alike = |left: &String, right: &String| doubt_of(left) == doubt_of(right);
        let shown = |run: &[String]| match run[0].split_once(": ") {
            Some((name, doubt)) if run.len() > MOST_REPEATED => {
                vec![format!("{name} and {} more: {doubt}", run.len() - 1)]
            }
            Some(_) | None => run.to_vec(),
        };
        self.warnings.chunk_by(alike).flat_map(shown).collect()
    }
}

pub struct Conclusion {
    pub tone: Tone,
    pub headline: String,
    pub sentences: Vec<String>,
}

impl Conclusion {
    pub fn remark(headline: &str) -> Self {
        Self {
            tone: Tone::Neutral,
            headline: headline.to_owned(),
            sentences: Vec::new(),
        }
    }

    /// Puts `headline` first, and keeps the old one for the `part` that it is true of.
    pub fn make_partial(&mut self, headline: String, part: &str) {
        let so_far = std::mem::replace(&mut self.headline, headline);
        self.sentences.insert(0, format!("{part}, {so_far}"));
        if self.tone == Tone::Good {
            self.tone = Tone::Neutral;
        }
    }

    pub fn in_one_line(&self) -> String {
        let line = format!("{} {}", self.headline, self.sentences.join(" "));
        line.trim_end().to_owned()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Good,
    Bad,
    Neutral,
}

pub struct Section {
    pub title: String,
    pub table: Table,
    pub notes: Vec<String>,
}

pub struct Table {
    /// A heading that begins with `>` is of a column of numbers.
    columns: Vec<&'static str>,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub cells: Vec<String>,
    pub is_failure: bool,
}

impl Table {
    pub fn new(columns: &[&'static str]) -> Self {
        Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
        }
    }

    /// Cells past the last column are left out, and missing ones are empty.
    pub fn push(&mut self, is_failure: bool, cells: impl IntoIterator<Item = String>) {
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
    pub fn columns(&self) -> impl Iterator<Item = (usize, &'static str, bool)> {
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

    pub fn titled(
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

pub enum Figure {
    Histograms(Vec<Histogram>),
    Walk(Walk),
    Ranges(Vec<Range>),
    Gaps(Vec<Gap>),
    Plot(Box<Plot>),
    Estimates(Vec<Estimate>),
    Bits {
        title: String,
        legend: String,
        rows: Vec<BitRow>,
    },
}

/// A value with its interval, beside the value that it should have.
pub struct Estimate {
    pub label: String,
    pub caption: String,
    pub value: f64,
    pub interval: (f64, f64),
    pub ideal: f64,
}

/// `size` cells, of which some are marked, counted from the left.
pub struct BitRow {
    pub label: String,
    pub caption: String,
    pub size: usize,
    pub marked: Vec<usize>,
}

/// Points (x, y), with x from 0 to `width`. Each list is in the order of x.
#[derive(Default)]
pub struct Plot {
    pub title: String,
    pub legend: String,
    pub width: f64,
    /// Whether y begins near its least value, and not at 0.
    pub is_cropped: bool,
    /// Ranges of x that are shaded red.
    pub marks: Vec<(f64, f64)>,
    /// The labels at the left and the right.
    pub ends: [String; 2],
    /// The lower and the upper edge of a shaded band.
    pub band: [Vec<(f64, f64)>; 2],
    pub trace: Vec<(f64, f64)>,
    /// A dashed line.
    pub guide: Vec<(f64, f64)>,
    pub dots: Vec<(f64, f64)>,
    /// Dots that are only lower bounds.
    pub faint_dots: Vec<(f64, f64)>,
}

pub struct Histogram {
    pub label: String,
    pub bins: [u64; 10],
}

/// The partial sums of a sequence, as the lowest and highest in each of some equal parts.
#[derive(Clone, Serialize, Deserialize)]
pub struct Walk {
    pub len: usize,
    pub parts: Vec<(i64, i64)>,
}

/// A measure beside the values that random sequences have.
pub struct Range {
    pub label: String,
    pub caption: String,
    pub value: f64,
    pub is_exact: bool,
    pub typical: (f64, f64),
}

/// A statistic beside its bound. Each is a logarithm to base 10, or `None` if it is not positive.
pub struct Gap {
    pub label: String,
    pub caption: String,
    pub statistic: Option<f64>,
    pub bound: Option<f64>,
    pub is_violated: bool,
}
