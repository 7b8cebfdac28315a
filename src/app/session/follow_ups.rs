//! What an edit brings with it, so that the rest of the picture stays as the user saw it.

use super::Session;
use crate::app::sections::sources::rows_of;
use crate::evaluate::Results;
use crate::scene::{Colouring, SourceChoice};

impl Session {
    pub(super) fn follow_up_the_edit(&mut self) {
        self.hold_the_source();
        self.hold_the_source_through_a_crop();
        self.hold_the_scale();
        self.hold_the_vertical();
        self.show_the_first_result();
    }

    /// A column that the bare cloud was coloured by would otherwise pass for the methods' results.
    fn show_the_first_result(&mut self) {
        if let Some(before) = &self.submitted
            && before.shows_the_bare_cloud()
            && !self.scene.shows_the_bare_cloud()
            && matches!(
                self.scene.display.colouring,
                Colouring::Field(_) | Colouring::Height | Colouring::Plain
            )
        {
            self.scene.display.colouring = Colouring::Result;
        }
    }

    /// The automatic source lies in the graph's largest piece, so another graph could move it. It
    /// becomes a chosen row as soon as the user edits the graph.
    fn hold_the_source(&mut self) {
        let Some(shown) = &self.shown else { return };
        let before = &shown.scene;
        let scene = &self.scene;
        let changes_graph = scene.graph != before.graph
            || scene.compare.units != before.compare.units
            || scene.display.grid != before.display.grid;
        if changes_graph
            && scene.data == before.data
            && scene.compare.sources == SourceChoice::Auto
            && before.compare.sources == SourceChoice::Auto
            && let Results::Compare(comparison) = &shown.outcome.results
        {
            let rows = rows_of(&comparison.sources.anchors, &shown.outcome);
            self.scene.compare.sources = SourceChoice::Rows(rows.into());
        }
    }

    fn hold_the_source_through_a_crop(&mut self) {
        if let (Some(shown), Some((input, row))) = (&self.shown, &self.automatic_source)
            && *input == self.scene.data.input
            && shown.scene.data.steps != self.scene.data.steps
        {
            self.scene.compare.automatic_row = Some(*row);
        }
    }

    /// The user chose a first k, ε or radius by the picture, and so on its scale.
    fn hold_the_scale(&mut self) {
        let Some(shown) = &self.shown else { return };
        if !shown.scene.names_a_size() && self.scene.data == shown.scene.data {
            self.scene.hold_the_scale(shown.outcome.data.cloud());
        }
    }

    /// A first measurement takes its heights as the picture has them.
    fn hold_the_vertical(&mut self) {
        let Some(shown) = &self.shown else { return };
        let geometry = &shown.outcome.geometry;
        let is_first = self.scene.has_measures() && !shown.scene.has_measures();
        if is_first
            && !geometry.is_flat
            && shown.outcome.data.cloud().frame.globe.is_none()
            && geometry.up != self.scene.up()
        {
            self.scene.display.up.get_or_insert(geometry.up);
        }
    }
}
