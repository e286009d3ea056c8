//! The figures. Words are HTML and only shapes are SVG, so nothing shrinks on a narrow screen.

use std::io::{self, Write};

use super::escaped;
use crate::report::document::{BitRow, Estimate, Figure, Gap, Histogram, Range, Walk};

pub(super) fn write(figure: &Figure, out: &mut impl Write) -> io::Result<()> {
    let (title, legend, body) = match figure {
        Figure::Histograms(histograms) if !histograms.is_empty() => (
            "P-value histograms",
            "Random data spreads its p-values evenly from 0 to 1, around the dashed line. A \
             tall bar at the left is a bad sign.",
            format!(
                "<div class=\"histograms\">{}</div>",
                histograms.iter().map(histogram).collect::<String>()
            ),
        ),
        Figure::Walk(steps) => (
            "Random walk",
            "The running sum of the (first) sequence. After n steps, 95% of random walks are \
             inside the shaded band, ±2√n.",
            walk(steps),
        ),
        Figure::Ranges(ranges) if !ranges.is_empty() => (
            "Measures against the typical random range",
            "The band holds about 90% of random sequences of this length. A hollow dot is \
             only a lower bound.",
            ranges.iter().map(range).collect(),
        ),
        Figure::Gaps(all) if !all.is_empty() => (
            "Statistics against their bounds",
            "On a log scale. The dot is the computed value, and the upright line is its \
             bound. A value of 0 or less stands at the left edge.",
            gaps(all),
        ),
        Figure::Plot(plot) => (
            plot.title.as_str(),
            plot.legend.as_str(),
            super::plot::draw(plot),
        ),
        Figure::Estimates(estimates) if !estimates.is_empty() => (
            "Size against chance",
            "The dot is what was counted, the band holds the true value, and the upright line is \
             what random data gives. Each row has its own scale.",
            estimates.iter().map(estimate).collect(),
        ),
        Figure::Bits {
            title,
            legend,
            rows,
        } => (
            title.as_str(),
            legend.as_str(),
            rows.iter().map(bit_row).collect(),
        ),
        _ => return Ok(()),
    };
    let [title, legend] = [title, legend].map(escaped);
    writeln!(
        out,
        "<section>\n<h2>{title}</h2>\n<p class=\"note\">{legend}</p>\n{body}</section>"
    )
}

fn histogram(Histogram { label, bins }: &Histogram) -> String {
    let total: u64 = bins.iter().sum();
    let top = (bins.iter().copied().max().unwrap_or(0) as f64)
        .max(total as f64 / 6.0)
        .max(1.0);
    let bar = |(index, &count): (usize, &u64)| {
        let height = 50.0 * count as f64 / top;
        format!(
            "<rect x=\"{}.5\" y=\"{:.2}\" width=\"9\" height=\"{height:.2}\"><title>{count}</title></rect>",
            10 * index,
            50.0 - height
        )
    };
    format!(
        "<figure><figcaption>{}</figcaption>\
         <svg viewBox=\"0 0 100 50\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"{bins:?}\">{}\
         <path class=\"guide\" d=\"M0 {:.2}H100\"/></svg><div class=\"ends\"><span>0</span><span>{total} p-values</span><span>1</span></div></figure>\n",
        escaped(label),
        bins.iter().enumerate().map(bar).collect::<String>(),
        50.0 - 5.0 * total as f64 / top,
    )
}

fn walk(Walk { len, parts }: &Walk) -> String {
    let band = |part: usize| 2.0 * (*len as f64 * part as f64 / parts.len() as f64).sqrt();
    let reach = parts
        .iter()
        .map(|&(low, high)| high.max(-low) as f64)
        .fold(band(parts.len()), f64::max)
        .ceil();
    let point = |part: usize, sum: f64| {
        format!(
            "{:.1},{:.1} ",
            1000.0 * part as f64 / parts.len() as f64,
            100.0 - 100.0 * sum / reach
        )
    };
    let outline = |ends: &dyn Fn(usize) -> (f64, f64)| -> String {
        let upper = (0..=parts.len()).map(|part| point(part, ends(part).1));
        upper
            .chain(
                (0..=parts.len())
                    .rev()
                    .map(|part| point(part, ends(part).0)),
            )
            .collect()
    };
    let sums = |part: usize| {
        part.checked_sub(1).map_or((0.0, 0.0), |last| {
            (parts[last].0 as f64, parts[last].1 as f64)
        })
    };
    format!(
        "<div class=\"ends\"><span>+{reach}</span></div>\
         <svg class=\"walk\" viewBox=\"0 0 1000 200\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"random walk\">\
         <polygon class=\"band\" points=\"{}\"/><path class=\"guide\" d=\"M0 100H1000\"/><polygon class=\"trace\" points=\"{}\"/></svg>\
         <div class=\"ends\"><span>−{reach}</span><span>n = {len}</span></div>\n",
        outline(&|part| (-band(part), band(part))),
        outline(&sums),
    )
}

/// One line of a chart whose shapes are placed in percent of its width.
fn strip(label: &str, caption: &str, shapes: &str) -> String {
    let label = escaped(label);
    let caption = escaped(caption);
    format!(
        "<div class=\"strip\"><b>{label}</b><svg aria-hidden=\"true\">{shapes}</svg><span>{caption}</span></div>\n"
    )
}

fn vertical(class: &str, percent: f64) -> String {
    format!(
        "<line class=\"{class}\" x1=\"{percent:.2}%\" x2=\"{percent:.2}%\" y1=\"0\" y2=\"100%\"/>"
    )
}

fn horizontal(class: &str, from: f64, to: f64) -> String {
    format!("<line class=\"{class}\" x1=\"{from:.2}%\" x2=\"{to:.2}%\" y1=\"50%\" y2=\"50%\"/>")
}

fn band(from: f64, to: f64) -> String {
    let width = (to - from).max(0.5);
    format!(
        "<rect class=\"band\" x=\"{from:.2}%\" width=\"{width:.2}%\" y=\"15%\" height=\"70%\"/>"
    )
}

fn dot(class: &str, percent: f64) -> String {
    format!("<circle class=\"{class}\" cx=\"{percent:.2}%\" cy=\"50%\" r=\"5\"/>")
}

fn range(
    Range {
        label,
        caption,
        value,
        is_exact,
        typical: (low, high),
    }: &Range,
) -> String {
    let place = |number: f64| 100.0 * number / (1.05 * value).max(1.5 * high).max(1.0);
    strip(
        label,
        caption,
        &(horizontal("axis", 0.0, 100.0)
            + &band(place(*low), place(*high))
            + &dot(if *is_exact { "dot" } else { "hollow" }, place(*value))),
    )
}

fn estimate(estimate: &Estimate) -> String {
    const MARGIN: f64 = 5.0;
    let (low, high) = estimate.interval;
    let least = low.min(estimate.ideal);
    let most = high.max(estimate.ideal);
    let place = |number: f64| MARGIN + (100.0 - 2.0 * MARGIN) * (number - least) / (most - least);
    let shapes = horizontal("axis", 0.0, 100.0)
        + &band(place(low), place(high))
        + &vertical("limit", place(estimate.ideal))
        + &dot("dot", place(estimate.value));
    strip(&estimate.label, &estimate.caption, &shapes)
}

fn bit_row(row: &BitRow) -> String {
    const FILLED_PART: f64 = 0.85;
    let width = 100.0 / row.size as f64;
    let cell = |place: usize| {
        let class = if row.marked.contains(&place) {
            "wrong"
        } else {
            "band"
        };
        format!(
            "<rect class=\"{class}\" x=\"{:.2}%\" width=\"{:.2}%\" y=\"15%\" height=\"70%\"/>",
            width * place as f64,
            width * FILLED_PART
        )
    };
    strip(
        &row.label,
        &row.caption,
        &String::from_iter((0..row.size).map(cell)),
    )
}

fn gaps(gaps: &[Gap]) -> String {
    const MOST_TICKS: f64 = 6.0;
    let logarithms = || {
        gaps.iter()
            .flat_map(|gap| [gap.statistic, gap.bound])
            .flatten()
    };
    let least = logarithms().fold(0.0, f64::min).floor();
    let step = ((logarithms().fold(1.0, f64::max) - least) / MOST_TICKS).ceil();
    let count = ((logarithms().fold(1.0, f64::max) - least) / step).ceil();
    let place = |logarithm: Option<f64>| {
        logarithm.map_or(0.0, |logarithm| {
            100.0 * (logarithm - least) / (step * count)
        })
    };
    let ticks = || (0..=count as usize).map(|tick| least + step * tick as f64);
    let grid: String = ticks()
        .map(|tick| vertical("axis", place(Some(tick))))
        .collect();
    let row = |gap: &Gap| {
        let statistic = place(gap.statistic);
        let bound = place(gap.bound);
        let marks = horizontal("gap", statistic, bound)
            + &vertical("limit", bound)
            + &dot(if gap.is_violated { "wrong" } else { "dot" }, statistic);
        strip(&gap.label, &gap.caption, &(grid.clone() + &marks))
    };
    let label = |tick: f64| {
        let power = tick as i64;
        format!(
            "<text x=\"{:.2}%\" y=\"16\">10<tspan dy=\"-5\" font-size=\"75%\">{power}</tspan></text>",
            place(Some(tick))
        )
    };
    gaps.iter()
        .map(row)
        .chain([strip("", "", &ticks().map(label).collect::<String>())])
        .collect()
}
