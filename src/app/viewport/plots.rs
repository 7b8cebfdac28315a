//! Charts, by egui_plot. Log axes are plotted as logarithms, and labelled with the values.

use crate::app::paint;
use crate::app::theme::colour;
use crate::figure::ink::{Style, widest_tick};
use crate::view::{Axis, Chart, Kind, Series};
use crate::words::significant;
use eframe::egui::{self, Align, Layout, Rect, RichText, Ui, UiBuilder};
use egui_plot::{
    AxisHints, Bar, BarChart, FilledArea, GridInput, GridMark, HoverPosition, Line, LineStyle,
    Plot, PlotBounds, PlotUi, Points,
};

const TEXT_SIZE: f32 = 11.5;
const SMALL_TEXT_SIZE: f32 = 10.5;
const LINE_PER_SIZE: f32 = 1.5;
const WIDTH_PER_TICK: f32 = 48.0;
const HEIGHT_PER_TICK: f32 = 22.0;
const HEADING_HEIGHT: f32 = 22.0;
const MOST_DOTS_ON_A_LINE: usize = 30;
const BAND_OPACITY: f32 = 0.16;
const DOT_OPACITY: f32 = 0.65;
const BAR_OPACITY: f32 = 0.55;

/// A chart that is a panel of its own, with its legend below.
pub(super) fn panel(ui: &mut Ui, chart: &Chart, area: Rect) {
    let style = Style::new(ui.visuals().dark_mode);
    let (legend_height, legend) =
        crate::figure::chart::legend(chart, paint::ink_rect(area), &style);
    paint::marks(ui.painter(), &legend, &mut paint::Textures::default());
    let above_legend = area.with_max_y(area.max.y - legend_height);
    plot(ui, chart, above_legend, TEXT_SIZE);
}

/// The small charts, side by side. Returns the place in the panes that the pointer is at in a profile.
pub(super) fn strip(ui: &mut Ui, charts: &[Chart], area: Rect) -> Option<[f32; 3]> {
    let mut on_profile = None;
    for (place, chart) in charts.iter().enumerate() {
        let cell = paint::ink_rect(area).cell([charts.len(), 1], [place, 0]);
        on_profile = titled(ui, chart, paint::rect(cell)).or(on_profile);
    }
    on_profile
}

/// A chart under its title and the names of its series.
pub(super) fn titled(ui: &mut Ui, chart: &Chart, area: Rect) -> Option<[f32; 3]> {
    let (top, body) = paint::ink_rect(area).shrunk(4.0).cut_top(HEADING_HEIGHT);
    heading(ui, chart, paint::rect(top));
    plot(
        ui,
        chart,
        paint::rect(body).shrink2(egui::vec2(4.0, 0.0)),
        SMALL_TEXT_SIZE,
    )
}

pub(crate) fn small(ui: &mut Ui, chart: &Chart, area: Rect) {
    plot(ui, chart, area, SMALL_TEXT_SIZE);
}

/// A small chart's title, and the names of its series.
fn heading(ui: &mut Ui, chart: &Chart, area: Rect) {
    let layout = Layout::left_to_right(Align::Center);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(area).layout(layout));
    ui.set_clip_rect(area);
    ui.label(&chart.title);
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(8.0);
        for series in chart
            .series
            .iter()
            .rev()
            .filter(|series| series.is_in_legend)
        {
            let name = RichText::new(format!("● {}", series.name));
            ui.label(name.small().color(colour(series.colour)));
        }
    });
}

fn plot(ui: &mut Ui, chart: &Chart, area: Rect, text_size: f32) -> Option<[f32; 3]> {
    let style = Style::new(ui.visuals().dark_mode);
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(area)
            .id_salt((&chart.title, area.left() as i32)),
    );
    let text_styles = &mut ui.style_mut().text_styles;
    text_styles.insert(egui::TextStyle::Body, egui::FontId::proportional(text_size));

    let [x_axis, y_axis] = &chart.axes;
    let most_x_ticks = (area.width() / WIDTH_PER_TICK).clamp(3.0, 10.0) as usize;
    let most_y_ticks = (area.height() / HEIGHT_PER_TICK).clamp(3.0, 9.0) as usize;
    // egui_plot would learn these only for the next frame, which a window at rest never draws.
    let line = LINE_PER_SIZE * text_size;
    let y_width = widest_tick(&y_axis.ticks(chart.range(1), most_y_ticks)) + line;
    let plot = Plot::new("plot")
        .custom_x_axes(vec![
            hints(AxisHints::new_x(), x_axis).min_thickness(2.0 * line),
        ])
        .custom_y_axes(vec![
            hints(AxisHints::new_y(), y_axis).min_thickness(y_width),
        ])
        .x_grid_spacer(|input| grid_marks(x_axis, &input, most_x_ticks))
        .y_grid_spacer(|input| grid_marks(y_axis, &input, most_y_ticks))
        .grid_color(colour(style.grid))
        .show_background(false)
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .label_formatter(|hover| hover_text(chart, hover));
    let shown = plot.show(&mut ui, |plot| {
        let [left, right] = chart.range(0);
        let [bottom, top] = chart.range(1);
        plot.set_plot_bounds(PlotBounds::from_min_max([left, bottom], [right, top]));
        for series in &chart.series {
            add_band(plot, chart, series);
            add_series(plot, chart, series);
        }
        mark_the_profile(plot, chart, colour(style.ink))
    });
    shown.response.accessible_name(&chart.title);
    let (point, position) = shown.inner?;
    let lines = [0, 1].map(|axis| value_text(&chart.axes[axis], point[axis]));
    let anchor = egui::PopupAnchor::Pointer;
    let tooltip =
        egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), ui.scope_id(), anchor);
    tooltip
        .gap(12.0)
        .show(|ui| ui.add(egui::Label::new(lines.join("\n")).extend()));
    Some(position)
}

/// Where the pointer is along it, however far above or below.
fn mark_the_profile(
    plot: &mut PlotUi<'_>,
    chart: &Chart,
    ink: egui::Color32,
) -> Option<([f64; 2], [f32; 3])> {
    let pointer = plot
        .pointer_coordinate()
        .filter(|_| plot.response().hovered())?;
    let (point, position) = chart.profile_at(pointer.x)?;
    plot.points(
        Points::new("", vec![point])
            .color(ink)
            .radius(4.0)
            .allow_hover(false),
    );
    Some((point, position))
}

fn value_text(axis: &Axis, place: f64) -> String {
    match axis.label.is_empty() {
        true => axis.text_at(place.round()),
        false => format!("{}: {}", axis.label, significant(axis.value(place), 4)),
    }
}

fn hints<'a>(hints: AxisHints<'a>, axis: &'a Axis) -> AxisHints<'a> {
    hints
        .label(RichText::new(&axis.label).weak())
        .label_spacing(1.0..=2.0)
        .formatter(|mark, _| axis.text_at(mark.value))
}

fn grid_marks(axis: &Axis, input: &GridInput, most: usize) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let step_size = high - low;
    let mark = |(value, _)| GridMark { value, step_size };
    let ticks = axis.ticks([low, high], most);
    ticks.into_iter().map(mark).collect()
}

fn hover_text(chart: &Chart, hover: &HoverPosition<'_>) -> Option<String> {
    let HoverPosition::NearDataPoint {
        plot_name,
        position,
        ..
    } = hover
    else {
        return None;
    };
    let x = value_text(&chart.axes[0], position.x);
    let y = value_text(&chart.axes[1], position.y);
    Some(format!("{plot_name}\n{x}\n{y}"))
}

fn add_band(plot: &mut PlotUi<'_>, chart: &Chart, series: &Series) {
    let band = chart.band(series);
    if band.len() < 2 {
        return;
    }
    let xs: Vec<f64> = band.iter().map(|&[x, _, _]| x).collect();
    let lows: Vec<f64> = band.iter().map(|&[_, low, _]| low).collect();
    let highs: Vec<f64> = band.iter().map(|&[_, _, high]| high).collect();
    let fill = colour(series.colour).gamma_multiply(BAND_OPACITY);
    let area = FilledArea::new("", &xs, &lows, &highs);
    plot.add(area.fill_color(fill).allow_hover(false));
}

fn add_series(plot: &mut PlotUi<'_>, chart: &Chart, series: &Series) {
    let name = &series.name;
    let colour = colour(series.colour);
    let places = chart.places(series);
    match series.kind {
        Kind::Line => {
            plot.line(Line::new(name, places.clone()).color(colour).width(1.8));
            if places.len() <= MOST_DOTS_ON_A_LINE {
                plot.points(Points::new(name, places).color(colour).radius(2.8));
            }
        }
        Kind::Curve => plot.line(
            Line::new(name, places)
                .color(colour)
                .width(1.8)
                .allow_hover(false),
        ),
        Kind::Dashed => {
            let line = Line::new(name, places).color(colour).width(1.2);
            plot.line(line.style(LineStyle::dashed_dense()));
        }
        Kind::Dots => {
            let faded = colour.gamma_multiply(DOT_OPACITY);
            plot.points(Points::new(name, places).color(faded).radius(1.2));
        }
        Kind::Bars => {
            let base = chart.bar_base();
            let bar = |&[x, y]: &[f64; 2]| {
                Bar::new(x, y - base)
                    .base_offset(base)
                    .width(series.bar_width)
                    .fill(colour.gamma_multiply(BAR_OPACITY))
                    .stroke(egui::Stroke::NONE)
            };
            let bars = places.iter().map(bar).collect();
            plot.bar_chart(BarChart::new(name, bars).allow_hover(false));
        }
    }
}
