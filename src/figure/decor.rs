//! What is drawn over and around a cloud: markers, lines, colour bars, legends, galleries.

use super::ink::{
    Anchor, LABEL_SIZE, Mark, Rect, Stroke, Style, TICK_SIZE, text_width, with_opacity,
};
use crate::render::Projector;
use crate::view::{Gallery, LegendEntry, Pane, Rgb, Scale, Symbol, ticks};
use crate::words::shortened;
use glam::Vec2;
use std::f32::consts::TAU;

/// Outlines what must show on any colour.
const CASING: Rgb = [16, 18, 22];

/// The pane's lines and markers, on top of the cloud.
pub(crate) fn overlay(pane: &Pane, projector: &Projector, area: Rect, style: &Style) -> Mark {
    let place = |point: usize| {
        projector
            .project(pane.positions[point])
            .map(|found| area.min + found.0)
    };
    // Many edges are drawn fainter, so that the cloud shows through.
    let opacity = (5.0 / (pane.lines.len() as f32).sqrt()).clamp(0.18, 0.75);
    let mut marks = Vec::new();
    for drawn in &pane.lines {
        marks.extend(line(
            drawn
                .points
                .iter()
                .filter_map(|&point| place(point))
                .collect(),
            drawn.symbol,
            drawn.colour,
            opacity,
        ));
    }
    let size = (area.size().min_element() / 300.0).clamp(0.7, 1.0);
    for marker in &pane.markers {
        // A circle hugs its point, and points shrink with the pane.
        let size = if marker.symbol == Symbol::Circled {
            (area.size().x / 420.0).min(1.0)
        } else {
            size
        };
        marks.extend(
            place(marker.point)
                .into_iter()
                .flat_map(|place| symbol(marker.symbol, place, marker.colour, size, style)),
        );
    }
    Mark::Clipped { area, marks }
}

fn line(points: Vec<Vec2>, symbol: Symbol, colour: Rgb, opacity: f32) -> Vec<Mark> {
    match symbol {
        Symbol::Path => {
            vec![
                Mark::line(points.clone(), Stroke::solid(3.6, CASING)),
                Mark::line(points, Stroke::solid(1.9, colour)),
            ]
        }
        _ => vec![Mark::line(
            points,
            Stroke {
                width: 0.9,
                colour: with_opacity(colour, opacity),
            },
        )],
    }
}

pub(crate) fn symbol(
    symbol: Symbol,
    centre: Vec2,
    colour: Rgb,
    size: f32,
    style: &Style,
) -> Vec<Mark> {
    let (fill, stroke) = (with_opacity(colour, 1.0), Stroke::solid(1.1, CASING));
    let polygon = |radii: &[f32], corners: usize, turn: f32| {
        let corner = |place: usize| {
            centre
                + size
                    * radii[place % radii.len()]
                    * Vec2::from_angle(TAU * (place as f32 / corners as f32 - 0.25 + turn))
        };
        let corners: Vec<Vec2> = (0..corners).map(corner).collect();
        let halo = Mark::Polygon {
            corners: corners.clone(),
            fill: [0; 4],
            stroke: Stroke::solid(3.0, [255; 3]),
        };
        vec![
            halo,
            Mark::Polygon {
                corners,
                fill,
                stroke,
            },
        ]
    };
    let circle = |radius: f32, fill, stroke| Mark::Circle {
        centre,
        radius: radius * size,
        fill,
        stroke,
    };
    let across = |reach: Vec2| vec![centre - reach, centre + reach];
    match symbol {
        Symbol::Dot => vec![circle(4.6, fill, Stroke::solid(1.2, [255; 3]))],
        Symbol::Ring => {
            vec![
                circle(6.0, [0; 4], Stroke::solid(3.6, CASING)),
                circle(6.0, [0; 4], Stroke::solid(1.8, colour)),
            ]
        }
        Symbol::Star => polygon(&[9.0, 4.0], 10, 0.0),
        Symbol::Square => polygon(&[7.0], 4, 0.125),
        Symbol::Triangle => polygon(&[8.0], 3, 0.0),
        Symbol::Diamond => polygon(&[7.0], 4, 0.0),
        Symbol::Circled => vec![circle(3.9, [0; 4], Stroke::solid(0.9, style.ink))],
        Symbol::Edge => vec![Mark::line(
            across(Vec2::X * 8.0),
            Stroke::solid(1.5, colour),
        )],
        Symbol::Path => line(across(Vec2::X * 8.0), symbol, colour, 1.0),
    }
}

/// A horizontal bar in the middle of `area`, with its ticks and then its label below.
pub(super) fn colour_bar(scale: &Scale, area: Rect, style: &Style) -> Vec<Mark> {
    let width = (0.8 * area.size().x).min(280.0);
    let bar = Rect::new(
        Vec2::new(area.centre().x - width / 2.0, area.min.y + 5.0),
        Vec2::new(width, 9.0),
    );
    let mut marks = vec![Mark::Ramp {
        area: bar,
        colours: scale.palette(),
    }];
    let widest = ticks(scale.range, 6)
        .iter()
        .map(|tick| text_width(&tick.1, TICK_SIZE))
        .fold(0.0, f32::max);
    for (value, text) in ticks(
        scale.range,
        ((width / (widest + 14.0)) as usize + 1).clamp(3, 7),
    ) {
        let place = Vec2::new(bar.min.x + width * scale.shade(value), bar.max.y);
        marks.push(Mark::line(
            vec![place, place + Vec2::Y * 3.0],
            Stroke::solid(0.8, style.faint_ink),
        ));
        marks.push(Mark::text(
            place + Vec2::Y * 10.5,
            &text,
            TICK_SIZE,
            style.faint_ink,
            Anchor::Middle,
        ));
    }
    marks.push(Mark::text(
        Vec2::new(bar.centre().x, bar.max.y + 25.0),
        &shortened(&scale.label, 50),
        TICK_SIZE,
        style.faint_ink,
        Anchor::Middle,
    ));
    marks
}

/// Entries in centred lines at the bottom of `area`, and the height that they take.
pub(super) fn legend(entries: &[LegendEntry], area: Rect, style: &Style) -> (f32, Vec<Mark>) {
    let draw = |entry: usize, place: Vec2| {
        symbol(
            entries[entry].symbol,
            place,
            entries[entry].colour,
            if matches!(entries[entry].symbol, Symbol::Dot | Symbol::Circled) {
                1.1
            } else {
                0.8
            },
            style,
        )
    };
    flow(
        entries.iter().map(|entry| entry.text.as_str()),
        area,
        style,
        draw,
    )
}

/// Lays out texts, each after a sample that `draw` makes.
pub(super) fn flow<'a>(
    texts: impl Iterator<Item = &'a str>,
    area: Rect,
    style: &Style,
    draw: impl Fn(usize, Vec2) -> Vec<Mark>,
) -> (f32, Vec<Mark>) {
    const LINE: f32 = 19.0;
    const SAMPLE: f32 = 22.0;
    const AFTER: f32 = 14.0;
    let mut lines: Vec<Vec<(usize, String, f32)>> = Vec::new();
    let mut used = f32::INFINITY;
    for (entry, text) in texts.map(|text| shortened(text, 44)).enumerate() {
        let width = SAMPLE + text_width(&text, LABEL_SIZE) + AFTER;
        if used + width > area.size().x + AFTER {
            lines.push(Vec::new());
            used = 0.0;
        }
        used += width;
        lines
            .last_mut()
            .into_iter()
            .for_each(|line| line.push((entry, text.clone(), width)));
    }
    let (height, mut marks) = (lines.len() as f32 * LINE, Vec::new());
    for (number, line) in lines.iter().enumerate() {
        let total = line.iter().map(|entry| entry.2).sum::<f32>() - AFTER;
        let mut place = Vec2::new(
            area.centre().x - total / 2.0,
            area.max.y - height + (number as f32 + 0.5) * LINE,
        );
        for (entry, text, width) in line {
            marks.extend(draw(*entry, place + Vec2::X * 9.0));
            marks.push(Mark::text(
                place + Vec2::X * SAMPLE,
                text,
                LABEL_SIZE,
                style.ink,
                Anchor::Start,
            ));
            place.x += width;
        }
    }
    (if lines.is_empty() { 0.0 } else { height + 4.0 }, marks)
}

/// Where a gallery's images go in `area`, leaving room on the left for its rows' names.
pub(crate) fn gallery_area(gallery: &Gallery, area: Rect) -> Rect {
    let sheet = Vec2::new(gallery.sheet.width as f32, gallery.sheet.height as f32);
    let names = (gallery.name_room as f32 * 0.62 * TICK_SIZE + 5.0).min(0.3 * area.size().x);
    let size = sheet * ((area.size() - Vec2::X * names) / sheet).min_element();
    Rect::new(
        Vec2::new(area.centre().x + (names - size.x) / 2.0, area.min.y),
        size,
    )
}

pub(crate) fn gallery(gallery: &Gallery, area: Rect, style: &Style) -> Vec<Mark> {
    let sheet = gallery_area(gallery, area);
    let name = |(row, (name, _)): (usize, &(String, Vec<usize>))| {
        let place = Vec2::new(
            sheet.min.x - 5.0,
            sheet.cell([1, gallery.rows.len()], [0, row]).centre().y,
        );
        (!name.is_empty()).then(|| {
            Mark::text(
                place,
                &shortened(name, gallery.name_room),
                TICK_SIZE,
                style.faint_ink,
                Anchor::End,
            )
        })
    };
    gallery
        .rows
        .iter()
        .enumerate()
        .filter_map(name)
        .chain([Mark::Picture {
            area: sheet,
            picture: gallery.sheet.clone(),
        }])
        .collect()
}
