//! The list of what a cloud can be coloured by.

use crate::app::widgets::column_list;
use crate::scene::{Colouring, Scene};
use crate::view::{Outcome, ViewBuilder};
use eframe::egui::Ui;

pub(crate) type Colourings = Vec<(Colouring, &'static str)>;

/// `of_results` are the tab's own, and the file's follow them.
pub(crate) fn list(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome, of_results: Colourings) {
    let cloud = outcome.data.cloud();
    let mut of_the_file = Vec::new();
    if cloud.colours.is_some() {
        of_the_file.push((Colouring::FileColours, "Its own colours"));
    }
    if !outcome.geometry.is_projected() {
        of_the_file.push((Colouring::Height, "Height"));
    }
    of_the_file.push((Colouring::Plain, "Nothing"));

    let mut entries = of_results;
    if scene.shows_the_bare_cloud() {
        let builder = ViewBuilder {
            scene,
            cloud,
            geometry: &outcome.geometry,
        };
        // With no result, the cloud's own colouring takes that place.
        let own = builder.own_colouring();
        let place = of_the_file
            .iter()
            .position(|(colouring, _)| *colouring == own);
        let name = place.map_or("Height", |place| of_the_file[place].1);
        if scene.display.colouring != own {
            of_the_file.retain(|(colouring, _)| *colouring != own);
        }
        entries = vec![(Colouring::Result, name)];
    }
    entries.extend(of_the_file);
    let (chosen, columns) = (&mut scene.display.colouring, &outcome.telling_columns);
    column_list(ui, "Colour by", chosen, entries, columns, Colouring::Field);
}
