//! Paths, girths and areas, drawn on the cloud.

use super::pane::{Curve, Line, Tag};
use super::{
    AREA, GIRTH, LegendEntry, MEASURED, Pane, ROUND_NECKS, Rgb, Symbol, TAPE, View, ViewBuilder,
    bytes, channels, colour_of, own_colour,
};
use crate::analysis::{Section, Station};
use crate::evaluate::{Measured, Measures};
use crate::graph::Waypoint;
use crate::scene::{Item, Tab};
use crate::task::Area;
use glam::Vec3;
use std::sync::Arc;

/// A tape is drawn where it is shorter than its section by this share.
const TAPE_THAT_SHOWS: f64 = 0.02;
/// How far an area's points take its colour.
const AREA_TINT: f32 = 0.35;

impl ViewBuilder<'_> {
    /// On every pane. The text is on the first, to leave the others clear.
    pub(super) fn add_measurements(&self, view: &mut View, measures: &Measures) {
        if measures.is_empty() {
            return;
        }
        for (place, pane) in view.panes_mut().enumerate() {
            for item in self.scene.items() {
                let anchor = self.draw(pane, measures, item);
                if let (0, Some(at), Some([text, detail])) =
                    (place, anchor, self.tag_texts(measures, item))
                {
                    pane.tags.push(Tag { at, text, detail });
                }
            }
        }
        let Some(paths) = view.panes().next().map(Pane::paths) else {
            return;
        };
        for (colour, is_dashed, meaning) in [
            (MEASURED, false, "Length along the surface, by Dijkstra"),
            (ROUND_NECKS, false, "The way round the neck"),
            (GIRTH, false, "Girth"),
            (GIRTH, true, "A gap that it spans"),
            (TAPE, false, "Tape"),
            (AREA, false, "Area"),
        ] {
            if paths
                .iter()
                .any(|path| path.colour == colour && path.is_dashed == is_dashed)
            {
                let symbol = if is_dashed {
                    Symbol::Dashes
                } else {
                    Symbol::Path
                };
                view.legend.push(LegendEntry::new(symbol, colour, meaning));
            }
        }
    }

    /// Returns the place for its tag.
    fn draw(&self, pane: &mut Pane, measures: &Measures, item: Item) -> Option<[f32; 3]> {
        match item {
            Item::Path(place) => draw_path(pane, &measures.paths[place]),
            // They were found on the cloud as it lies.
            _ if pane.is_raised() => None,
            Item::Girth(place) => {
                let measured = &measures.girths[place];
                pane.mark(measured.at?, Symbol::Ring, GIRTH);
                let section = &measured.found.as_ref().ok()?.section;
                self.draw_section(pane, section);
                Some(self.geometry.position_of(section.line[0].position))
            }
            Item::Area(place) => self.draw_area(pane, measures.areas[place].found.as_ref().ok()?),
        }
    }

    fn curve(&self, line: &[Station], colour: Rgb, is_dashed: bool) -> Curve {
        Curve {
            positions: line
                .iter()
                .map(|station| self.geometry.position_of(station.position))
                .collect(),
            colour,
            is_dashed,
        }
    }

    fn draw_section(&self, pane: &mut Pane, section: &Section) {
        if section.tape < (1.0 - TAPE_THAT_SHOWS) * section.length {
            pane.curves.push(Curve {
                positions: section
                    .hull
                    .iter()
                    .map(|&corner| self.geometry.position_of(corner))
                    .collect(),
                colour: TAPE,
                is_dashed: false,
            });
        }
        let mut start = 0;
        for &end in &section.gaps {
            pane.curves
                .push(self.curve(&section.line[start..end], GIRTH, false));
            pane.curves
                .push(self.curve(&section.line[end - 1..=end], GIRTH, true));
            start = end;
        }
        pane.curves
            .push(self.curve(&section.line[start..], GIRTH, false));
    }

    fn draw_area(&self, pane: &mut Pane, area: &Area) -> Option<[f32; 3]> {
        let outline = &area.patch.outline;
        pane.curves
            .extend(outline.iter().map(|line| self.curve(line, AREA, false)));
        // Elsewhere the colours are results.
        if self.scene.tab == Tab::Measure && area.point_count() < self.cloud.len() {
            let palette = pane.palette();
            let shades = Arc::make_mut(&mut pane.shades)
                .iter_mut()
                .zip(area.is_inside.iter());
            for (shade, _) in shades.filter(|&(_, &is_inside)| is_inside) {
                let own = channels(colour_of(*shade, &palette));
                *shade = own_colour(bytes(own.lerp(channels(AREA), AREA_TINT)));
            }
            pane.tint_surface();
        }
        let top = |a: &[f32; 3], b: &[f32; 3]| {
            (a[2], a[1])
                .partial_cmp(&(b[2], b[1]))
                .unwrap_or(std::cmp::Ordering::Equal)
        };
        let on_outline = outline
            .iter()
            .flatten()
            .map(|station| self.geometry.position_of(station.position));
        let inside = self
            .geometry
            .outline
            .iter()
            .filter(|&&point| area.is_inside[point]);
        on_outline
            .max_by(top)
            .or_else(|| inside.map(|&point| pane.positions[point]).max_by(top))
    }
}

fn draw_path(pane: &mut Pane, measured: &Measured) -> Option<[f32; 3]> {
    for (path, colour) in [
        (&measured.path_round, ROUND_NECKS),
        (&measured.path, MEASURED),
    ] {
        let mut points: Vec<Waypoint> = path.clone();
        points.dedup();
        if points.len() > 1 {
            pane.lines.push(Line {
                points,
                symbol: Symbol::Path,
                colour,
            });
        }
    }
    for &stop in &measured.stops {
        pane.mark(stop, Symbol::Ring, MEASURED);
    }
    // Paths tend to cross in their middles. Over large faces they have few waypoints.
    let a_third = measured.along.last()? / 3.0;
    let after = measured.along.iter().position(|&along| along >= a_third)?;
    let [from, to] = [after.saturating_sub(1), after];
    let share = (a_third - measured.along[from])
        / (measured.along[to] - measured.along[from]).max(f64::MIN_POSITIVE);
    let [from, to] = [from, to].map(|place| Vec3::from(pane.position_of(measured.path[place])));
    Some(from.lerp(to, share as f32).into())
}
