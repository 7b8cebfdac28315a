//! A pane's markers, set apart where they would cover one another.

use super::sight::Sight;
use super::symbols::{faded, leader, symbol};
use crate::figure::ink::{Mark, Style};
use crate::view::Symbol;
use glam::Vec2;
use std::f32::consts::TAU;

const WIDTH_FOR_FULL_CIRCLES: f32 = 420.0;
const HIDDEN_OPACITY: f32 = 0.7;
/// Between the centres of two markers at full size.
const CLEARANCE: f32 = 16.0;
const DOT_CLEARANCE: f32 = 8.0;
/// The first ring of places to move to has this radius, in clearances, and so many places.
const FIRST_RING: f32 = 1.4;
const PLACES_IN_A_RING: usize = 6;
const MOST_TRIES: usize = 4 * PLACES_IN_A_RING;

pub(super) fn markers(sight: &Sight<'_>, style: &Style) -> Vec<Mark> {
    let mut leaders = Vec::new();
    let mut symbols = Vec::new();
    let mut taken = Vec::new();
    // The last marker lies on top, and keeps its place.
    for marker in sight.pane.markers.iter().rev() {
        let Some(spot) = sight.spot(sight.pane.position_of(marker.at)) else {
            continue;
        };
        let size = match marker.symbol {
            // A circle hugs its point, and points shrink with the pane.
            Symbol::Circled => (sight.area.size().x / WIDTH_FOR_FULL_CIRCLES).min(1.0),
            _ => sight.marker_size(),
        };
        let mut place = spot.place;
        if marker.keeps_clear {
            let clearance = if marker.symbol == Symbol::Dot {
                DOT_CLEARANCE
            } else {
                CLEARANCE
            };
            place = free_place(spot.place, &taken, size * clearance);
            taken.push(place);
        }
        if place != spot.place {
            leaders.extend(leader(spot.place, place));
        }
        let drawn = symbol(marker.symbol, place, marker.colour, size, style);
        // A median belongs deep among the points, so there it is never faint.
        let is_faint = spot.is_hidden && sight.shows_surface();
        symbols.push(faded(drawn, if is_faint { HIDDEN_OPACITY } else { 1.0 }));
    }
    leaders.extend(symbols.into_iter().rev().flatten());
    leaders
}

/// `wanted`, or else the first place on rings around it that is clear of those taken.
fn free_place(wanted: Vec2, taken: &[Vec2], clearance: f32) -> Vec2 {
    let is_in_the_way = |place: Vec2, other: &Vec2| other.distance(place) < clearance;
    let Some(obstacle) = taken.iter().find(|other| is_in_the_way(wanted, other)) else {
        return wanted;
    };
    let away = (wanted - *obstacle).normalize_or(Vec2::NEG_Y);
    let mut places = (0..MOST_TRIES).map(|attempt| {
        let radius = clearance * (FIRST_RING + (attempt / PLACES_IN_A_RING) as f32);
        let turn = Vec2::from_angle(TAU * attempt as f32 / PLACES_IN_A_RING as f32);
        wanted + radius * turn.rotate(away)
    });
    let is_free = |&place: &Vec2| !taken.iter().any(|other| is_in_the_way(place, other));
    places.find(is_free).unwrap_or(wanted)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markers_at_one_place_all_come_to_stand_clear() {
        let mut taken: Vec<Vec2> = Vec::new();
        for _ in 0..12 {
            let place = free_place(Vec2::ONE, &taken, CLEARANCE);
            assert!(taken.iter().all(|other| other.distance(place) >= CLEARANCE));
            taken.push(place);
        }
        assert_eq!(taken[0], Vec2::ONE);
    }
}
