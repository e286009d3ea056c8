//! The NIST tests, for people.

use prs_bounds::Test;
use prs_bounds::prs_nist::{Assessment, Battery, Mode, Outcome, Report, Row};

use crate::report::csv::optional;
use crate::report::document::{Conclusion, Figure, Histogram, Section, Table, Tone};
use crate::report::number::{counted, p_value};

/// A test has a histogram of its own from this many streams on. The p-values of one stream depend
/// on each other, so it takes the square of this many of them.
const LEAST_IN_HISTOGRAM: u64 = 10;

pub(crate) struct Tested {
    pub(crate) battery: Battery,
    pub(crate) assessment: Assessment,
    /// The report on the first stream.
    pub(crate) first: Report,
}

impl Tested {
    fn by_test(&self) -> impl Iterator<Item = (Test, &[Row])> {
        self.assessment
            .rows()
            .chunk_by(|left, right| left.test() == right.test())
            .map(|rows| (rows[0].test(), rows))
    }

    fn is_single(&self) -> bool {
        self.assessment.streams() == 1
    }

    /// Why a test does not apply, or else why its p-values are to be doubted.
    fn caveat(&self, test: Test, rows: &[Row]) -> String {
        let skipped = self.assessment.streams() - rows[0].tested();
        let doubt = self
            .battery
            .advisories(test)
            .iter()
            .find(|advisory| advisory.distorts_p_value());
        match (self.first.get(test), doubt) {
            (Some(Outcome::NotApplicable(reason)), _) if rows[0].tested() == 0 => {
                reason.to_string()
            }
            (_, Some(advisory)) => format!("not counted: {advisory}"),
            _ if skipped > 0 => {
                format!("does not apply to {}", counted(skipped as usize, "stream"))
            }
            _ => String::new(),
        }
    }

    fn is_flagged(&self, row: &Row) -> bool {
        if self.is_single() {
            row.passed() < row.tested()
        } else {
            row.fails_proportion() || row.fails_uniformity()
        }
    }

    fn result(&self, rows: &[Row]) -> (bool, String) {
        let flagged = rows.iter().filter(|row| self.is_flagged(row)).count();
        let words = match flagged {
            _ if rows[0].tested() == 0 => "not applicable".to_owned(),
            0 => "pass".to_owned(),
            _ if rows.len() == 1 => "fail".to_owned(),
            _ => format!("{flagged} of {} fail", rows.len()),
        };
        (flagged > 0, words)
    }

    /// The cells for the p-values of `rows` together.
    fn figures(&self, rows: &[Row]) -> [String; 3] {
        let least = |value: fn(&Row) -> Option<f64>| {
            optional(rows.iter().filter_map(value).reduce(f64::min).map(p_value))
        };
        let passed = rows
            .iter()
            .map(Row::passed)
            .min()
            .filter(|_| !self.is_single() && rows[0].tested() > 0);
        let single = if self.is_single() {
            least(Row::least_p_value)
        } else {
            String::new()
        };
        [
            single,
            optional(passed.map(|passed| format!("{passed}/{}", rows[0].tested()))),
            least(Row::uniformity),
        ]
    }

    fn constants_note(&self) -> String {
        match self.battery.mode() {
            Mode::Compatible => "Constants are those of NIST's sts 2.1.2 (--compat).",
            _ => "Exact constants: sts (--compat) differs in OverlappingTemplate, LongestRun, LinearComplexity and rounding.",
        }
        .to_owned()
    }

    /// One line for each test.
    pub(crate) fn section(&self) -> Section {
        let mut table = Table::new(&[
            "test",
            "looks at",
            ">p-value",
            ">passed",
            ">uniformity",
            "result",
            "",
        ]);
        for (test, rows) in self.by_test() {
            let (is_failure, result) = self.result(rows);
            let cells = [test.to_string(), test.description().to_owned()]
                .into_iter()
                .chain(self.figures(rows));
            table.push(is_failure, cells.chain([result, self.caveat(test, rows)]));
        }
        let alpha = self.battery.alpha();
        let legend = match self.is_single() {
            true => format!(
                "A p-value below {alpha} fails. A test with several shows its least; --details shows all."
            ),
            false => format!(
                "A stream passes with a p-value from {alpha} up. A test fails if too few streams pass, or if the uniformity \
                 of their p-values is below 0.0001. A test with several p-values shows its worst; --details shows all."
            ),
        };
        table.titled("NIST tests", [legend, self.constants_note()])
    }

    /// The least p-value of each test, in three columns.
    pub(crate) fn compact_section(&self) -> Section {
        const ACROSS: usize = 3;
        let cells = |(test, rows): (Test, &[Row])| {
            let ([least, ..], (is_failure, _)) = (self.figures(rows), self.result(rows));
            let is_doubted = rows[0].tested() > 0 && !rows[0].counts_in_verdict();
            let marks = [(is_failure, "*"), (is_doubted, "?")]
                .map(|(is_set, mark)| if is_set { mark } else { "" });
            [
                test.to_string(),
                if least.is_empty() {
                    "n/a".to_owned()
                } else {
                    least + &marks.concat()
                },
            ]
        };
        let mut table = Table::new(&[""; 2 * ACROSS]);
        self.by_test()
            .map(cells)
            .collect::<Vec<_>>()
            .chunks(ACROSS)
            .for_each(|line| table.push(false, line.concat()));
        let title = format!(
            "NIST tests: least p-value (* below {}, ? unreliable at this length, n/a does not apply)",
            self.battery.alpha()
        );
        table.titled(title, [])
    }

    /// One line for each p-value.
    pub(crate) fn detailed_section(&self) -> Section {
        let mut table = Table::new(&[
            "test",
            ">index",
            "of",
            ">p-value",
            ">passed",
            ">uniformity",
            "histogram",
            "result",
        ]);
        for row in self.assessment.rows() {
            let rows = std::slice::from_ref(row);
            let (is_failure, result) = self.result(rows);
            let label = self
                .battery
                .label(row.test(), row.index())
                .unwrap_or_default();
            let histogram = (!self.is_single())
                .then(|| row.histogram().map(|count| count.to_string()).join(" "));
            let cells = [row.test().to_string(), row.index().to_string(), label]
                .into_iter()
                .chain(self.figures(rows));
            table.push(is_failure, cells.chain([optional(histogram), result]));
        }
        let advice = |&test: &Test| {
            self.battery
                .advisories(test)
                .iter()
                .map(move |advisory| format!("{test}: {advisory}."))
        };
        table.titled(
            "Every p-value",
            self.battery.tests().iter().flat_map(advice),
        )
    }

    pub(crate) fn figure(&self) -> Figure {
        let pooled = |label: String, rows: &[Row]| Histogram {
            label,
            bins: std::array::from_fn(|bin| rows.iter().map(|row| row.histogram()[bin]).sum()),
        };
        let is_enough = |rows: &[Row]| {
            rows[0].tested() >= LEAST_IN_HISTOGRAM
                || rows[0].tested() * rows.len() as u64 >= LEAST_IN_HISTOGRAM.pow(2)
        };
        let each = self
            .by_test()
            .filter(|(_, rows)| is_enough(rows))
            .map(|(test, rows)| pooled(test.to_string(), rows));
        Figure::Histograms(
            [pooled("All tests".to_owned(), self.assessment.rows())]
                .into_iter()
                .chain(each)
                .collect(),
        )
    }

    pub(crate) fn conclusion(&self) -> Conclusion {
        let verdict = self.assessment.verdict();
        let (Some(overall), Some((worst, _))) = (verdict.p_value, verdict.worst) else {
            let reason =
                "None of them applies reliably to this input; most need at least 100 bits."
                    .to_owned();
            return Conclusion {
                tone: Tone::Neutral,
                headline: "No verdict from the NIST tests.".to_owned(),
                sentences: vec![reason],
            };
        };
        let rows = || {
            self.assessment
                .rows()
                .iter()
                .filter(|row| row.counts_in_verdict())
        };
        let (tested, passed) = (
            rows().map(Row::tested).sum::<u64>(),
            rows().map(Row::passed).sum::<u64>(),
        );
        let (alpha, expected) = (verdict.alpha, tested as f64 * verdict.alpha);
        let tally = format!(
            "P-values below {alpha}: {} of the {tested} that count, where chance gives about {expected:.1}.",
            tested - passed
        );
        let overall = format!(
            "Allowing for their number, the overall p-value is {}",
            p_value(overall)
        );
        let (tone, headline, overall) = match verdict.is_failure() {
            true => (
                Tone::Bad,
                "FAIL: the NIST tests reject the input as not random.",
                format!(
                    "{overall}; the strongest evidence is from {worst} ({}).",
                    worst.description()
                ),
            ),
            false => (
                Tone::Good,
                "PASS: the NIST tests find no evidence against randomness.",
                format!("{overall}."),
            ),
        };
        Conclusion {
            tone,
            headline: headline.to_owned(),
            sentences: vec![tally, overall],
        }
    }
}
