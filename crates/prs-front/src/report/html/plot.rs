//! A plot of points and lines. Its size on the page does not grow with their number.

use std::collections::BTreeSet;

use super::escaped;
use crate::report::document::Plot;

/// Points are moved to a grid of this size, where many fall together.
const COLUMNS: f64 = 1000.0;
const ROWS: f64 = 300.0;

/// The scale has at most this many steps.
const MOST_STEPS: f64 = 6.0;

/// More dots than this are drawn smaller.
const MOST_LARGE_DOTS: usize = 400;

type Points = [(f64, f64)];

pub(super) fn draw(plot: &Plot) -> String {
    let [low_edge, high_edge] = &plot.band;
    let all = [
        low_edge,
        high_edge,
        &plot.trace,
        &plot.guide,
        &plot.dots,
        &plot.faint_dots,
    ];
    let heights = || all.into_iter().flatten().map(|&(_, y)| y);
    let lowest = heights().reduce(f64::min).filter(|_| plot.is_cropped);
    let scale = scale(lowest.unwrap_or(0.0), heights().fold(0.0, f64::max));
    let bottom = scale[0];
    let top = scale[scale.len() - 1];

    let on_grid = |&(x, y): &(f64, f64)| {
        let column = if plot.width > 0.0 {
            COLUMNS * x / plot.width
        } else {
            COLUMNS / 2.0
        };
        (
            column.round() as i64,
            (ROWS * (top - y) / (top - bottom)).round() as i64,
        )
    };
    let line = |points: &Points| {
        let mut cells: Vec<(i64, i64)> = points.iter().map(on_grid).collect();
        cells.dedup();
        String::from_iter(cells.iter().map(|(column, row)| format!("{column},{row} ")))
    };
    let is_dense = plot.dots.len() + plot.faint_dots.len() > MOST_LARGE_DOTS;
    let size = if is_dense { "dots dense" } else { "dots" };
    let dots = |points: &Points| {
        let cells: BTreeSet<(i64, i64)> = points.iter().map(on_grid).collect();
        String::from_iter(
            cells
                .iter()
                .map(|(column, row)| format!("M{column} {row}h.01")),
        )
    };
    let rule = |&y: &f64| format!("M0 {}H{COLUMNS}", on_grid(&(0.0, y)).1);
    let mark = |&(from, to): &(f64, f64)| {
        let [(left, _), (right, _)] = [from, to].map(|x| on_grid(&(x, top)));
        format!("M{left} 0H{right}V{ROWS}H{left}Z")
    };
    let back_along_low_edge = Vec::from_iter(low_edge.iter().rev().copied());
    format!(
        "<div class=\"plot\"><div class=\"ends scale\">{labels}</div>\
         <svg viewBox=\"0 0 {COLUMNS} {ROWS}\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"{title}\">\
         <polygon class=\"band\" points=\"{high}{low}\"/><path class=\"axis\" d=\"{rules}\"/>\
         <path class=\"marks\" d=\"{marks}\"/>\
         <polyline class=\"trace\" points=\"{trace}\"/><polyline class=\"guide\" points=\"{guide}\"/>\
         <path class=\"{size} faint\" d=\"{faint}\"/><path class=\"{size}\" d=\"{solid}\"/></svg>\
         <div class=\"ends\"><span>{left}</span><span>{right}</span></div></div>\n",
        labels = String::from_iter(scale.iter().map(|y| format!("<span>{y}</span>"))),
        title = escaped(&plot.title),
        high = line(high_edge),
        low = line(&back_along_low_edge),
        rules = String::from_iter(scale.iter().map(rule)),
        marks = String::from_iter(plot.marks.iter().map(mark)),
        trace = line(&plot.trace),
        guide = line(&plot.guide),
        faint = dots(&plot.faint_dots),
        solid = dots(&plot.dots),
        left = escaped(&plot.ends[0]),
        right = escaped(&plot.ends[1]),
    )
}

/// From `lowest` or less to `highest` or more, in steps of 1, 2 or 5 times a power of ten.
fn scale(lowest: f64, highest: f64) -> Vec<f64> {
    const THOUSANDTHS: f64 = 1000.0;
    let lowest = lowest * THOUSANDTHS;
    let highest = (highest * THOUSANDTHS).max(lowest + 1.0);
    let round_steps =
        (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let mut wide_enough = round_steps.filter(|step| step * MOST_STEPS >= highest - lowest);
    let step = wide_enough.next().unwrap_or(highest);
    ((lowest / step).floor() as i64..=(highest / step).ceil() as i64)
        .map(|index| index as f64 * step / THOUSANDTHS)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::scale;

    #[test]
    fn scales_are_round() {
        assert_eq!(scale(0.0, 0.0), [0.0, 0.001]);
        assert_eq!(scale(0.0, 0.55), [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
        assert_eq!(scale(0.0, 1300.0), [0.0, 500.0, 1000.0, 1500.0]);
        assert_eq!(scale(49.85, 50.2), [49.8, 49.9, 50.0, 50.1, 50.2]);
        assert_eq!(scale(-0.3, 3.1), [-1.0, 0.0, 1.0, 2.0, 3.0, 4.0]);
    }
}
