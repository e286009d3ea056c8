//! The NIST tests, for people.

use std::ops::Range;
use std::sync::Arc;

use prs_bounds::Test;
use prs_bounds::prs_nist::{Assessment, Battery, Failing, Mode, Row, Tally};

use crate::caller::Dialect;
use crate::report::Wording;
use crate::report::csv::optional;
use crate::report::document::{Conclusion, Figure, Histogram, Section, Table, Tone};
use crate::report::number::{counted, listed, p_value};

/// A test has a histogram of its own from this many streams on. The p-values of one stream depend
/// on each other, so it takes the square of this many of them.
const LEAST_IN_HISTOGRAM: u64 = 10;

/// Of more runs of failing streams, the first are named.
const MOST_NAMED_RUNS: usize = 8;

pub const PASS: &str = "PASS: the NIST tests find no evidence against randomness.";

pub struct Tested {
    pub battery: Arc<Battery>,
    pub tally: Tally,
}

impl Tested {
    pub fn assessment(&self) -> &Assessment {
        &self.tally.assessment
    }

    fn by_test(&self) -> impl Iterator<Item = (Test, &[Row])> {
        self.assessment()
            .rows()
            .chunk_by(|left, right| left.test() == right.test())
            .map(|rows| (rows[0].test(), rows))
    }

    fn is_single(&self) -> bool {
        self.assessment().streams() == 1
    }

    /// Why a test does not apply, or else what its result means.
    fn remark(&self, test: Test, rows: &[Row]) -> String {
        if let Some(reason) = self.tally.excuse(test)
            && rows[0].tested() == 0
        {
            return reason.to_owned();
        }
        let mut remarks = Vec::new();
        if rows.iter().any(Row::fails_pooled) {
            remarks.push("its totals over all streams are off".to_owned());
        }
        let mut advisories = self.battery.advisories(test).iter();
        if let Some(advisory) = advisories.find(|advisory| advisory.distorts_p_value()) {
            remarks.push(format!("not counted: {advisory}"));
        } else if let Some(caveat) = rows[0].caveat().filter(|_| !self.is_single()) {
            remarks.push(format!("the standard's rule is unsound here: {caveat}"));
        }
        let skipped = self.assessment().streams() - rows[0].tested();
        if skipped > 0 {
            remarks.push(format!(
                "does not apply to {}",
                counted(skipped as usize, "stream")
            ));
        }
        remarks.join("; ")
    }

    fn is_flagged(&self, row: &Row) -> bool {
        if self.is_single() {
            row.passed() < row.tested()
        } else {
            row.fails_proportion() || row.fails_uniformity() || row.fails_pooled()
        }
    }

    fn is_failure(&self, rows: &[Row]) -> bool {
        rows.iter().any(|row| self.is_flagged(row))
    }

    fn result(&self, rows: &[Row]) -> String {
        match rows.iter().filter(|row| self.is_flagged(row)).count() {
            _ if rows[0].tested() == 0 => "not applicable".to_owned(),
            0 => "pass".to_owned(),
            _ if rows.len() == 1 => "fail".to_owned(),
            flagged => format!("{flagged} of {} fail", rows.len()),
        }
    }

    /// The worst of `rows` in the columns p-value, passed, uniformity and pooled.
    fn figures(&self, rows: &[Row]) -> [String; 4] {
        let least = |value: fn(&Row) -> Option<f64>| {
            optional(rows.iter().filter_map(value).reduce(f64::min).map(p_value))
        };
        if self.is_single() {
            return [
                least(Row::least_p_value),
                String::new(),
                String::new(),
                String::new(),
            ];
        }
        let tested = rows[0].tested();
        let passed = rows.iter().map(Row::passed).min().filter(|_| tested > 0);
        let passed = optional(passed.map(|passed| format!("{passed}/{tested}")));
        [
            String::new(),
            passed,
            least(Row::uniformity),
            least(Row::pooled_p_value),
        ]
    }

    fn constants_note(&self, dialect: Dialect) -> String {
        let compat = dialect.switch("compat");
        match self.battery.mode() {
            Mode::Compatible => format!("Constants are those of NIST's sts 2.1.2 ({compat})."),
            _ => format!(
                "Exact constants: sts ({compat}) differs in OverlappingTemplate, LongestRun, \
                 LinearComplexity and rounding."
            ),
        }
    }

    /// One line for each test.
    pub fn section(&self, wording: Wording) -> Section {
        let columns = [
            "test",
            "looks at",
            ">p-value",
            ">passed",
            ">uniformity",
            ">pooled",
            "result",
            "",
        ];
        let mut table = Table::new(&columns);
        for (test, rows) in self.by_test() {
            let names = [test.to_string(), test.description().to_owned()];
            let words = [self.result(rows), self.remark(test, rows)];
            table.push(
                self.is_failure(rows),
                [&names[..], &self.figures(rows), &words].concat(),
            );
        }
        let alpha = self.battery.alpha();
        let details = if wording.details {
            "the table of every p-value"
        } else {
            wording.dialect.details()
        };
        let legend = if self.is_single() {
            format!(
                "A p-value below {alpha} fails. A test with several shows its least; \
                 {details} shows all."
            )
        } else {
            format!(
                "A stream passes with a p-value from {alpha} up. By the standard's rule a \
                 test fails if too few streams pass, or if the uniformity of their p-values \
                 is below 0.0001. It also fails if the pooled p-value, of its totals over all \
                 streams, is below 0.0001. A test with several p-values shows its \
                 worst; {details} shows all."
            )
        };
        table.titled("NIST tests", [legend, self.constants_note(wording.dialect)])
    }

    /// The least p-value of each test, in three columns.
    pub fn compact_section(&self) -> Section {
        const ACROSS: usize = 3;
        let cells = |(test, rows): (Test, &[Row])| {
            let [mut least, ..] = self.figures(rows);
            if least.is_empty() {
                return [test.to_string(), "n/a".to_owned()];
            }
            least.extend(self.is_failure(rows).then_some('*'));
            least.extend((!rows[0].counts_in_verdict()).then_some('?'));
            [test.to_string(), least]
        };
        let mut table = Table::new(&[""; 2 * ACROSS]);
        self.by_test()
            .map(cells)
            .collect::<Vec<_>>()
            .chunks(ACROSS)
            .for_each(|line| table.push(false, line.concat()));
        let title = format!(
            "NIST tests: least p-value (* below {}, ? unreliable at this length, n/a does not \
             apply)",
            self.battery.alpha()
        );
        table.titled(title, [])
    }

    /// One line for each p-value.
    pub fn detailed_section(&self) -> Section {
        let mut table = Table::new(&[
            "test",
            ">index",
            "of",
            ">p-value",
            ">passed",
            ">uniformity",
            ">pooled",
            "histogram",
            "result",
            "",
        ]);
        for row in self.assessment().rows() {
            let rows = std::slice::from_ref(row);
            let label = self
                .battery
                .label(row.test(), row.index())
                .unwrap_or_default();
            let names = [row.test().to_string(), row.index().to_string(), label];
            let histogram = row.histogram().map(|count| count.to_string()).join(" ");
            let caveat = row.caveat().map(|caveat| format!("rule unsound: {caveat}"));
            let of_many = |cell: Option<String>| optional(cell.filter(|_| !self.is_single()));
            let words = [of_many(Some(histogram)), self.result(rows), of_many(caveat)];
            table.push(
                self.is_failure(rows),
                [&names[..], &self.figures(rows), &words].concat(),
            );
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

    pub fn figure(&self) -> Figure {
        let pooled = |label: String, rows: &[&Row]| Histogram {
            label,
            bins: std::array::from_fn(|bin| rows.iter().map(|row| row.histogram()[bin]).sum()),
        };
        let is_enough = |rows: &[Row]| {
            rows[0].tested() >= LEAST_IN_HISTOGRAM
                || rows[0].tested() * rows.len() as u64 >= LEAST_IN_HISTOGRAM.pow(2)
        };
        // Good data gives skewed p-values in a test that is unreliable at this length.
        let of_test = |(test, rows): (Test, &[Row])| {
            let remark = if rows[0].counts_in_verdict() {
                ""
            } else {
                " (not counted)"
            };
            pooled(format!("{test}{remark}"), &Vec::from_iter(rows))
        };
        let rows = self.assessment().rows().iter();
        let counting: Vec<&Row> = rows.filter(|row| row.counts_in_verdict()).collect();
        let all =
            (!counting.is_empty()).then(|| pooled("All tests that count".to_owned(), &counting));
        let each = self.by_test().filter(|(_, rows)| is_enough(rows));
        Figure::Histograms(all.into_iter().chain(each.map(of_test)).collect())
    }

    pub fn conclusion(&self) -> Conclusion {
        let verdict = self.assessment().verdict();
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
        let overall = format!("the overall p-value is {}", p_value(overall));
        let mut sentences = Vec::from_iter(self.small_p_values());
        let overall = if sentences.is_empty() {
            format!("No p-value counts as it stands, but {overall}")
        } else {
            format!("Allowing for their number, {overall}")
        };
        if verdict.is_failure() {
            let pooled = if verdict.pooled {
                ", totalled over all streams"
            } else {
                ""
            };
            let source = format!("{worst} ({}){pooled}", worst.description());
            sentences.push(format!(
                "{overall}; the strongest evidence is from {source}."
            ));
            return Conclusion {
                tone: Tone::Bad,
                headline: "FAIL: the NIST tests reject the input as not random.".to_owned(),
                sentences,
            };
        }
        sentences.push(format!("{overall}."));
        let is_excused = |row: &Row| self.is_flagged(row) && row.caveat().is_some();
        if !self.is_single() && self.assessment().rows().iter().any(is_excused) {
            let excuse = "Good data fails the standard's rule where that is unsound; the \
                 verdict does not use it.";
            sentences.push(excuse.to_owned());
        }
        Conclusion {
            tone: Tone::Good,
            headline: PASS.to_owned(),
            sentences,
        }
    }

    /// Where a source of several streams fails.
    pub fn places(&self) -> Vec<String> {
        let verdict = self.assessment().verdict();
        let failing = self.tally.failing();
        let Some(failing) = failing.filter(|_| verdict.is_failure() && !self.is_single()) else {
            return Vec::new();
        };
        let worst = failing
            .iter()
            .min_by(|left, right| left.p_value.total_cmp(&right.p_value));
        let of_streams = match worst {
            None => "No stream fails by itself, allowing for their number.".to_owned(),
            Some(worst) => format!(
                "Allowing for their number, streams fail by themselves at {}; the worst is {}, in {}.",
                numbers(&failing),
                worst.worst,
                worst.test
            ),
        };
        let of_bias = self.tally.most_biased().map(|biased| {
            let place = match biased.streams.end - biased.streams.start {
                count if count >= self.assessment().streams() => "over all streams".to_owned(),
                1 => format!("in stream {}", biased.streams.start),
                _ => format!("in streams {}", span(&biased.streams)),
            };
            format!("The ones are {:.3}% {place}.", 100.0 * biased.share())
        });
        [of_streams].into_iter().chain(of_bias).collect()
    }

    /// How many of the p-values that count are small, if any count.
    fn small_p_values(&self) -> Option<String> {
        let rows = || {
            self.assessment()
                .rows()
                .iter()
                .filter(|row| row.counts_in_verdict())
        };
        let tested: u64 = rows().map(Row::tested).sum();
        let failed = tested - rows().map(Row::passed).sum::<u64>();
        let alpha = self.battery.alpha();
        let expected = tested as f64 * alpha;
        (tested > 0).then(|| {
            format!(
                "P-values below {alpha}: {failed} of the {tested} that count, where chance \
                 gives about {expected:.1}."
            )
        })
    }
}

/// As in "3, 7 to 9 and 20".
pub fn numbers(failing: &[Failing]) -> String {
    let named = failing.iter().take(MOST_NAMED_RUNS);
    let more = failing.len().saturating_sub(MOST_NAMED_RUNS);
    let rest = (more > 0).then(|| counted(more, "more place"));
    listed(named.map(|run| span(&run.streams)).chain(rest))
}

fn span(streams: &Range<u64>) -> String {
    match streams.end - streams.start {
        1 => streams.start.to_string(),
        _ => format!("{} to {}", streams.start, streams.end - 1),
    }
}
