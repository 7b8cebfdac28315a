//! What the Girth and Area tools add to a scene, and the rings by which measurements are dragged.

use crate::evaluate::Measures;
use crate::graph::Waypoint;
use crate::scene::{AreaChoice, GirthChoice, Handle, Item, Scene, Selection};

pub(super) fn add_girth(scene: &mut Scene, row: usize, place: Option<Vec<f64>>) {
    scene.selected = Some(Item::Girth(scene.girths.len()));
    scene
        .girths
        .push(GirthChoice::after(&scene.girths, row, place));
}

pub(crate) fn add_area(scene: &mut Scene, part: Option<Selection>) {
    scene.selected = Some(Item::Area(scene.areas.len()));
    scene.areas.push(AreaChoice::after(&scene.areas, part));
}

/// Each with where it is drawn. A route that has lost a stop to a crop has none.
pub(super) fn handles(measures: &Measures) -> Vec<(Handle, Waypoint)> {
    let mut handles = Vec::new();
    for (place, path) in measures.paths.iter().enumerate() {
        let item = Item::Path(place);
        let stops = path
            .stops
            .iter()
            .enumerate()
            .filter(|_| path.stops.len() == path.wanted.rows.len());
        handles.extend(stops.map(|(stop, &at)| (Handle { item, stop }, at)));
    }
    for (place, girth) in measures.girths.iter().enumerate() {
        let item = Item::Girth(place);
        handles.extend(girth.at.map(|at| (Handle { item, stop: 0 }, at)));
    }
    handles
}

pub(super) fn move_handle(
    scene: &mut Scene,
    Handle { item, stop }: Handle,
    row: usize,
    place: Option<Vec<f64>>,
) {
    scene.selected = Some(item);
    match item {
        Item::Path(path)
            if let Some(path) = scene.measurements.get_mut(path)
                && stop < path.rows.len() =>
        {
            path.move_stop(stop, row, place);
        }
        Item::Girth(girth) if let Some(girth) = scene.girths.get_mut(girth) => {
            (girth.row, girth.place) = (row, place);
        }
        _ => {}
    }
}
