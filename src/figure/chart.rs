//! Plots as vector marks.

use super::decor;
use super::ink::{
    Anchor, LABEL_SIZE, Mark, Rect, Stroke, Style, TICK_SIZE, text_width, with_opacity,
};
use crate::view::{Chart, Kind, Series};
use glam::Vec2;

/// The series' names at the bottom of `area`, and the height that they take.
pub(crate) fn legend(chart: &Chart, area: Rect, style: &Style) -> (f32, Vec<Mark>) {
    let listed: Vec<&Series> = chart
        .series
        .iter()
        .filter(|series| series.is_in_legend)
        .collect();
    let sample = |entry: usize, place: Vec2| {
        let series = listed[entry];
        match series.kind {
            Kind::Line | Kind::Dashed => vec![curve(
                series,
                vec![place - Vec2::X * 8.0, place + Vec2::X * 8.0],
            )],
            Kind::Dots | Kind::Bars => vec![dot(series, place, 4.0, 0.9)],
        }
    };
    decor::flow(
        listed.iter().map(|series| series.name.as_str()),
        area,
        style,
        sample,
    )
}

pub(super) fn draw(chart: &Chart, area: Rect, style: &Style) -> Vec<Mark> {
    let (legend_height, mut marks) = legend(chart, area, style);
    let ranges = [chart.range(0), chart.range(1)];
    let height = area.size().y - legend_height - 44.0;
    let y_ticks = chart.axes[1].ticks(ranges[1], (height / 30.0).clamp(3.0, 9.0) as usize);
    let left = 26.0
        + y_ticks
            .iter()
            .map(|tick| text_width(&tick.1, TICK_SIZE))
            .fold(0.0, f32::max);
    let plot = Rect::new(
        area.min + Vec2::new(left, 4.0),
        Vec2::new(area.size().x - left - 10.0, height),
    );
    let at = |place: [f64; 2]| {
        let share = Vec2::from([0, 1].map(|axis| {
            ((place[axis] - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0])) as f32
        }));
        plot.min + plot.size() * Vec2::new(share.x, 1.0 - share.y)
    };
    let grid = Stroke::solid(0.7, style.grid);
    for (place, text) in
        chart.axes[0].ticks(ranges[0], (plot.size().x / 36.0).clamp(3.0, 10.0) as usize)
    {
        let foot = at([place, ranges[1][0]]);
        marks.extend([
            Mark::line(vec![foot, foot.with_y(plot.min.y)], grid),
            Mark::text(
                foot + Vec2::Y * 11.0,
                &text,
                TICK_SIZE,
                style.faint_ink,
                Anchor::Middle,
            ),
        ]);
    }
    for (place, text) in y_ticks {
        let start = at([ranges[0][0], place]);
        marks.extend([
            Mark::line(vec![start, start.with_x(plot.max.x)], grid),
            Mark::text(
                start - Vec2::X * 6.0,
                &text,
                TICK_SIZE,
                style.faint_ink,
                Anchor::End,
            ),
        ]);
    }
    marks.push(Mark::line(
        vec![plot.min, plot.min.with_y(plot.max.y), plot.max],
        Stroke::solid(0.8, style.faint_ink),
    ));
    marks.push(Mark::text(
        Vec2::new(plot.centre().x, plot.max.y + 28.0),
        &chart.axes[0].label,
        LABEL_SIZE,
        style.ink,
        Anchor::Middle,
    ));
    marks.push(Mark::text(
        Vec2::new(area.min.x + 7.0, plot.centre().y),
        &chart.axes[1].label,
        LABEL_SIZE,
        style.ink,
        Anchor::Upright,
    ));
    for series in &chart.series {
        let band = chart.band(series);
        let outline = band
            .iter()
            .map(|&[x, low, _]| at([x, low]))
            .chain(band.iter().rev().map(|&[x, _, high]| at([x, high])));
        marks.extend((band.len() > 1).then(|| Mark::Polygon {
            corners: outline.collect(),
            fill: with_opacity(series.colour, 0.15),
            stroke: Stroke::NONE,
        }));
    }
    for series in &chart.series {
        let places = chart.places(series);
        let bar = |&[x, y]: &[f64; 2]| {
            let corners = Rect {
                min: at([x - series.bar_width() / 2.0, y]),
                max: at([x + series.bar_width() / 2.0, 0.0]),
            }
            .corners();
            Mark::Polygon {
                corners,
                fill: with_opacity(series.colour, 0.5),
                stroke: Stroke::NONE,
            }
        };
        let points = || places.iter().map(|&place| at(place));
        match series.kind {
            Kind::Line => marks.extend(
                [curve(series, points().collect())]
                    .into_iter()
                    .chain(points().map(|point| dot(series, point, 2.4, 1.0))),
            ),
            Kind::Dashed => marks.push(curve(series, points().collect())),
            Kind::Dots => marks.extend(points().map(|point| dot(series, point, 1.3, 0.55))),
            Kind::Bars => marks.extend(places.iter().map(bar)),
        }
    }
    marks
}

fn curve(series: &Series, points: Vec<Vec2>) -> Mark {
    let dashed = series.kind == Kind::Dashed;
    Mark::Line {
        points,
        stroke: Stroke::solid(if dashed { 1.2 } else { 1.7 }, series.colour),
        dashed,
    }
}

fn dot(series: &Series, centre: Vec2, radius: f32, opacity: f32) -> Mark {
    Mark::Circle {
        centre,
        radius,
        fill: with_opacity(series.colour, opacity),
        stroke: Stroke::NONE,
    }
}
