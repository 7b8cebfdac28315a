//! Plots as vector marks.

use super::decor::{self, line_sample};
use super::ink::{Anchor, Mark, Rect, Stroke, Style, widest_tick, with_opacity};
use crate::view::{Chart, Kind, Series};
use glam::Vec2;

// The room around the plot, besides the legend below and the ticks' text on the left.
const TOP_MARGIN: f32 = 4.0;
const BOTTOM_MARGIN: f32 = 40.0;
const LEFT_MARGIN: f32 = 26.0;
const RIGHT_MARGIN: f32 = 10.0;

// From an axis to its ticks' text and its label; the y label is placed from the area's left.
const X_TICK_OFFSET: f32 = 11.0;
const X_LABEL_OFFSET: f32 = 28.0;
const Y_TICK_OFFSET: f32 = 6.0;
const Y_LABEL_INSET: f32 = 7.0;

// How many ticks an axis may have: one for so much of its length, within limits.
const ROOM_PER_X_TICK: f32 = 36.0;
const ROOM_PER_Y_TICK: f32 = 30.0;
const FEWEST_TICKS: f32 = 3.0;
const MOST_X_TICKS: f32 = 10.0;
const MOST_Y_TICKS: f32 = 9.0;

const GRID_WIDTH: f32 = 0.7;
const AXIS_WIDTH: f32 = 0.8;
const CURVE_WIDTH: f32 = 1.7;
const DASHED_WIDTH: f32 = 1.2;
const BAND_OPACITY: f32 = 0.15;
const BAR_OPACITY: f32 = 0.5;

const CURVE_DOT_RADIUS: f32 = 2.4;
const SCATTER_DOT_RADIUS: f32 = 1.3;
const SCATTER_DOT_OPACITY: f32 = 0.55;
const LEGEND_DOT_RADIUS: f32 = 4.0;
const LEGEND_DOT_OPACITY: f32 = 0.9;

/// The height that the series' names take at the bottom of `area`, and their marks.
pub(crate) fn legend(chart: &Chart, area: Rect, style: &Style) -> (f32, Vec<Mark>) {
    let listed: Vec<&Series> = chart
        .series
        .iter()
        .filter(|series| series.is_in_legend)
        .collect();
    let names = listed.iter().map(|series| series.name.as_str());
    let legend = decor::legend(names, area, style, |index, centre| {
        let series = listed[index];
        let sample = match series.kind {
            Kind::Line | Kind::Curve | Kind::Dashed => curve(series, line_sample(centre)),
            Kind::Dots | Kind::Bars => dot(series, centre, LEGEND_DOT_RADIUS, LEGEND_DOT_OPACITY),
        };
        vec![sample]
    });
    (legend.height, legend.marks)
}

pub(super) fn draw(chart: &Chart, area: Rect, style: &Style) -> Vec<Mark> {
    let (legend_height, mut marks) = legend(chart, area, style);
    let plot = Plot::new(chart, area, legend_height);
    plot.draw_grid(style, &mut marks);
    plot.draw_axes(area.min.x, style, &mut marks);
    for series in &chart.series {
        plot.draw_band(series, &mut marks);
    }
    for series in &chart.series {
        plot.draw_series(series, &mut marks);
    }
    marks
}

/// A chart fitted to an area.
struct Plot<'a> {
    chart: &'a Chart,
    /// Between the axes.
    frame: Rect,
    x_range: [f64; 2],
    y_range: [f64; 2],
    x_ticks: Vec<(f64, String)>,
    y_ticks: Vec<(f64, String)>,
}

impl<'a> Plot<'a> {
    fn new(chart: &'a Chart, area: Rect, legend_height: f32) -> Self {
        let [x_axis, y_axis] = &chart.axes;
        let x_range = chart.range(0);
        let y_range = chart.range(1);

        // The height settles the y ticks, whose text settles the width, and that the x ticks.
        let height = area.size().y - legend_height - (TOP_MARGIN + BOTTOM_MARGIN);
        let most_y_ticks = (height / ROOM_PER_Y_TICK).clamp(FEWEST_TICKS, MOST_Y_TICKS);
        let y_ticks = y_axis.ticks(y_range, most_y_ticks as usize);
        let left = LEFT_MARGIN + widest_tick(&y_ticks);
        let frame = Rect::new(
            area.min + Vec2::new(left, TOP_MARGIN),
            Vec2::new(area.size().x - left - RIGHT_MARGIN, height),
        );
        let most_x_ticks = (frame.size().x / ROOM_PER_X_TICK).clamp(FEWEST_TICKS, MOST_X_TICKS);
        Self {
            chart,
            frame,
            x_range,
            y_range,
            x_ticks: x_axis.ticks(x_range, most_x_ticks as usize),
            y_ticks,
        }
    }

    /// Where these places on the axes lie in the area.
    fn at(&self, x: f64, y: f64) -> Vec2 {
        let share = |place: f64, [low, high]: [f64; 2]| ((place - low) / (high - low)) as f32;
        let shares = Vec2::new(share(x, self.x_range), 1.0 - share(y, self.y_range));
        self.frame.min + self.frame.size() * shares
    }

    fn draw_grid(&self, style: &Style, marks: &mut Vec<Mark>) {
        let stroke = Stroke::solid(GRID_WIDTH, style.grid);
        let [least_x, _] = self.x_range;
        let [least_y, _] = self.y_range;
        for (x, text) in &self.x_ticks {
            let foot = self.at(*x, least_y);
            let head = foot.with_y(self.frame.min.y);
            let below = foot + Vec2::Y * X_TICK_OFFSET;
            marks.push(Mark::line(vec![foot, head], stroke));
            marks.push(Mark::small_text(below, text, Anchor::Middle, style));
        }
        for (y, text) in &self.y_ticks {
            let start = self.at(least_x, *y);
            let end = start.with_x(self.frame.max.x);
            let beside = start - Vec2::X * Y_TICK_OFFSET;
            marks.push(Mark::line(vec![start, end], stroke));
            marks.push(Mark::small_text(beside, text, Anchor::End, style));
        }
    }

    fn draw_axes(&self, area_left: f32, style: &Style, marks: &mut Vec<Mark>) {
        let frame = self.frame;
        let origin = frame.min.with_y(frame.max.y);
        let stroke = Stroke::solid(AXIS_WIDTH, style.faint_ink);
        marks.push(Mark::line(vec![frame.min, origin, frame.max], stroke));

        let [x_axis, y_axis] = &self.chart.axes;
        let below = Vec2::new(frame.centre().x, frame.max.y + X_LABEL_OFFSET);
        let beside = Vec2::new(area_left + Y_LABEL_INSET, frame.centre().y);
        marks.push(Mark::label(below, &x_axis.label, Anchor::Middle, style));
        marks.push(Mark::label(beside, &y_axis.label, Anchor::Upright, style));
    }

    fn draw_band(&self, series: &Series, marks: &mut Vec<Mark>) {
        let band = self.chart.band(series);
        if band.len() > 1 {
            let lower_edge = band.iter().map(|&[x, low, _]| self.at(x, low));
            let upper_edge = band.iter().map(|&[x, _, high]| self.at(x, high));
            let corners = lower_edge.chain(upper_edge.rev()).collect();
            let fill = with_opacity(series.colour, BAND_OPACITY);
            marks.push(Mark::filled(corners, fill));
        }
    }

    fn draw_series(&self, series: &Series, marks: &mut Vec<Mark>) {
        let places = self.chart.places(series);
        let points = places.iter().map(|&[x, y]| self.at(x, y));
        let scatter_dot = |point| dot(series, point, SCATTER_DOT_RADIUS, SCATTER_DOT_OPACITY);
        match series.kind {
            Kind::Line => {
                marks.push(curve(series, points.clone().collect()));
                marks.extend(points.map(|point| dot(series, point, CURVE_DOT_RADIUS, 1.0)));
            }
            Kind::Curve | Kind::Dashed => marks.push(curve(series, points.collect())),
            Kind::Dots => marks.extend(points.map(scatter_dot)),
            Kind::Bars => marks.extend(places.iter().map(|&top| self.bar(series, top))),
        }
    }

    fn bar(&self, series: &Series, [x, y]: [f64; 2]) -> Mark {
        let half_width = series.bar_width / 2.0;
        let bar = Rect {
            min: self.at(x - half_width, y),
            max: self.at(x + half_width, self.chart.bar_base()),
        };
        Mark::filled(bar.corners(), with_opacity(series.colour, BAR_OPACITY))
    }
}

fn dot(series: &Series, centre: Vec2, radius: f32, opacity: f32) -> Mark {
    let fill = with_opacity(series.colour, opacity);
    Mark::circle(centre, radius, fill, Stroke::NONE)
}

fn curve(series: &Series, points: Vec<Vec2>) -> Mark {
    let dashed = series.kind == Kind::Dashed;
    let width = if dashed { DASHED_WIDTH } else { CURVE_WIDTH };
    Mark::Line {
        points,
        stroke: Stroke::solid(width, series.colour),
        dashed,
    }
}
