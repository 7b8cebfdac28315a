//! Charts, by egui_plot.

use super::theme::colour;
use crate::view::{Axis, Chart, Kind};
use crate::words::significant;
use eframe::egui::{self, Rect, RichText, Ui};
use egui_plot::{
    AxisHints, Bar, BarChart, FilledArea, GridInput, GridMark, HoverPosition, Line, LineStyle,
    Plot, Points,
};

/// Draws `chart` in `area`, with its legend below. Log axes are plotted as logarithms, and labelled with the values.
pub(super) fn show(ui: &mut Ui, chart: &Chart, area: Rect, is_small: bool) {
    let style = crate::figure::ink::Style::new(ui.visuals().dark_mode);
    let (legend_height, legend) = if is_small {
        (0.0, Vec::new())
    } else {
        crate::figure::chart::legend(chart, super::paint::ink_rect(area), &style)
    };
    super::paint::marks(
        ui.painter(),
        &legend,
        &mut super::paint::Textures::default(),
    );
    let area = area.with_max_y(area.max.y - legend_height);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(area).id_salt(&chart.title));
    ui.style_mut().text_styles.insert(
        egui::TextStyle::Body,
        egui::FontId::proportional(if is_small { 10.5 } else { 11.5 }),
    );
    let most_ticks = [
        (area.width() / 48.0).clamp(3.0, 10.0) as usize,
        (area.height() / 34.0).clamp(3.0, 9.0) as usize,
    ];
    let grid = |axis: usize| {
        move |input: GridInput| {
            let (low, high) = input.bounds;
            chart.axes[axis]
                .ticks([low, high], most_ticks[axis])
                .into_iter()
                .map(|tick| GridMark {
                    value: tick.0,
                    step_size: high - low,
                })
                .collect()
        }
    };
    let [x, y] = [chart.range(0), chart.range(1)];
    let plot = Plot::new("plot")
        .custom_x_axes(vec![hints(AxisHints::new_x(), &chart.axes[0])])
        .custom_y_axes(vec![
            hints(AxisHints::new_y(), &chart.axes[1]).min_thickness(28.0),
        ])
        .x_grid_spacer(grid(0))
        .y_grid_spacer(grid(1))
        .grid_color(colour(style.grid))
        .show_background(false)
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .label_formatter(|hover| {
            let HoverPosition::NearDataPoint {
                plot_name,
                position,
                ..
            } = hover
            else {
                return None;
            };
            let line = |axis: &Axis, place: f64| {
                format!("{}: {}", axis.label, significant(axis.value(place), 3))
            };
            Some(format!(
                "{plot_name}\n{}\n{}",
                line(&chart.axes[0], position.x),
                line(&chart.axes[1], position.y)
            ))
        });
    let shown = plot.show(&mut ui, |plot| {
        plot.set_plot_bounds(egui_plot::PlotBounds::from_min_max(
            [x[0], y[0]],
            [x[1], y[1]],
        ));
        for series in &chart.series {
            let (name, own, places, band) = (
                &series.name,
                colour(series.colour),
                chart.places(series),
                chart.band(series),
            );
            if band.len() > 1 {
                let [xs, lows, highs] = [0, 1, 2]
                    .map(|column| band.iter().map(|entry| entry[column]).collect::<Vec<_>>());
                plot.add(
                    FilledArea::new("", &xs, &lows, &highs)
                        .fill_color(own.gamma_multiply(0.16))
                        .allow_hover(false),
                );
            }
            match series.kind {
                Kind::Line => {
                    plot.line(Line::new(name, places.clone()).color(own).width(1.8));
                    plot.points(Points::new(name, places).color(own).radius(2.8));
                }
                Kind::Dashed => plot.line(
                    Line::new(name, places)
                        .color(own)
                        .width(1.2)
                        .style(LineStyle::dashed_dense()),
                ),
                Kind::Dots => plot.points(
                    Points::new(name, places)
                        .color(own.gamma_multiply(0.65))
                        .radius(1.2),
                ),
                Kind::Bars => {
                    let bar = |&[x, y]: &[f64; 2]| {
                        Bar::new(x, y)
                            .width(series.bar_width())
                            .fill(own.gamma_multiply(0.55))
                            .stroke(egui::Stroke::NONE)
                    };
                    plot.bar_chart(
                        BarChart::new(name, places.iter().map(bar).collect()).allow_hover(false),
                    );
                }
            }
        }
    });
    shown.response.accessible_name(&chart.title);
}

fn hints<'a>(hints: AxisHints<'a>, axis: &'a Axis) -> AxisHints<'a> {
    hints
        .label(RichText::new(&axis.label).weak())
        .label_spacing(1.0..=2.0)
        .formatter(|mark, _| crate::view::tick_text(axis.value(mark.value)))
}

/// The small charts, side by side, each under its title and the names of its series.
pub(super) fn strip(ui: &mut Ui, charts: &[Chart], area: Rect) {
    ui.painter().hline(
        area.x_range(),
        area.top(),
        ui.visuals().widgets.noninteractive.bg_stroke,
    );
    for (place, chart) in charts.iter().enumerate() {
        let (heading, body) = super::paint::ink_rect(area)
            .cell([charts.len(), 1], [place, 0])
            .shrunk(4.0)
            .cut_top(22.0);
        let mut row = ui.new_child(
            egui::UiBuilder::new()
                .max_rect(super::paint::rect(heading))
                .layout(egui::Layout::left_to_right(egui::Align::Center)),
        );
        row.set_clip_rect(super::paint::rect(heading));
        row.label(&chart.title);
        row.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.add_space(8.0);
            chart.series.iter().rev().for_each(|series| {
                drop(
                    ui.label(
                        RichText::new(format!("● {}", series.name))
                            .small()
                            .color(colour(series.colour)),
                    ),
                )
            });
        });
        show(
            ui,
            chart,
            super::paint::rect(body).shrink2(egui::vec2(4.0, 0.0)),
            true,
        );
    }
}
