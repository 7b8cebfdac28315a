//! The import dialog: how a file is read, and which columns are taken for what.

use super::column_table;
use super::reading_options::{meaning_options, sheet_options, text_options};
use crate::app::session::Session;
use crate::app::widgets::{dialog_buttons, dialog_title, row, text_field};
use crate::app::wording::{fact_in, message};
use crate::scene::{
    Camera, Connect, Data, Given, GraphChoice, LabelSource, PointSource, Scene, SourceChoice,
};
use crate::view::Outcome;
use crate::words::{counted, listed, shortened};
use eframe::egui::Ui;

const LARGEST_WIDTH: f32 = 820.0;
/// What the dialog leaves of a narrow window.
const SPARE_WIDTH: f32 = 160.0;
const LONGEST_FILE_NAME: usize = 60;

/// Edits apply at once, so the table always shows what is in use.
pub(crate) struct ImportDialog {
    /// What Cancel returns to.
    before: Scene,
    unread: Option<UnreadFile>,
}

impl ImportDialog {
    pub(crate) fn new(session: &Session) -> Self {
        let unread = match &session.unread {
            Some(data) if session.error.is_some() => Some(UnreadFile {
                data: data.clone(),
                typed_columns: String::new(),
            }),
            _ => None,
        };
        Self {
            before: session.scene.clone(),
            unread,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.set_width((ui.ctx().content_rect().width() - SPARE_WIDTH).min(LARGEST_WIDTH));
        if let Some(unread) = &mut self.unread {
            return unread.show(ui, session);
        }
        let name = shortened(&session.scene.data.input.title(), LONGEST_FILE_NAME);
        dialog_title(ui, &format!("Columns of {name}"));
        if let PointSource::File(_) = session.scene.data.input
            && let Some(outcome) = session.last_outcome()
            && !outcome.data.dataset.preview.columns.is_empty()
        {
            table_and_options(ui, session, &outcome);
        } else {
            ui.label("Only a table has columns to choose. Open a CSV, Excel, PLY or NPY file.");
        }
        error_line(ui, session);
        if dialog_buttons(ui, "Done", None) {
            ui.close();
        } else if ui.will_parent_close() {
            session.scene.clone_from(&self.before);
        }
    }
}

fn table_and_options(ui: &mut Ui, session: &mut Session, outcome: &Outcome) {
    let is_current = session.outcome().is_some();
    let scene = &mut session.scene;
    let dataset = &outcome.data.dataset;
    let cloud = outcome.data.cloud();

    ui.add_enabled_ui(is_current, |ui| {
        if column_table::show(ui, &mut scene.data, outcome) {
            forget_what_depended_on_the_points(scene);
        }
    });
    ui.add_space(6.0);
    ui.label(match cloud.dimensions() {
        0 => format!("A network of {}", counted(cloud.len(), "node")),
        _ => format!(
            "{} with the coordinates {}",
            counted(cloud.len(), "point"),
            listed(match cloud.frame.categories.is_empty() {
                true => cloud.written_names(),
                false => cloud.coordinate_names(),
            })
        ),
    });
    let scaling = scene.scaling_warning(cloud).map(|warning| warning.fact);
    for warning in dataset.warnings().iter().chain(&scaling) {
        ui.colored_label(ui.visuals().warn_fg_color, fact_in(warning));
    }
    if meaning_options(ui, scene, dataset) {
        forget_what_depended_on_the_points(scene);
    }
    let preview = &dataset.preview;
    let is_read_anew = match &preview.sheets[..] {
        [] => preview.is_text && text_options(ui, &mut scene.data.read),
        sheets => sheet_options(ui, &mut scene.data.read, sheets),
    };
    if is_read_anew {
        // The columns may have other names now.
        scene.data.read.columns = None;
        scene.data.read.names = None;
        scene
            .data
            .read
            .categories
            .take_if(|names| !names.is_empty());
        scene.data.truth = LabelSource::Auto;
        scene.classify.given = Given::Drawn(1);
        forget_what_depended_on_the_points(scene);
    }
}

/// Other coordinates have another scale, and other rows may be skipped.
fn forget_what_depended_on_the_points(scene: &mut Scene) {
    if let Connect::Epsilon(_) = scene.graph.connect {
        scene.graph = GraphChoice::default();
    }
    if scene.compare.sources != SourceChoice::Unplaced {
        scene.compare.sources = SourceChoice::Auto;
    }
    scene.data.steps.clear();
    scene.measurements.clear();
    scene.girths.clear();
    scene.areas.clear();
    scene.picked = None;
    scene.camera = Camera::default();
}

/// A file that did not open has no table to show, only options to try.
struct UnreadFile {
    data: Data,
    typed_columns: String,
}

impl UnreadFile {
    fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let name = shortened(&self.data.input.title(), LONGEST_FILE_NAME);
        dialog_title(ui, &format!("How to read {name}"));
        error_line(ui, session);
        text_options(ui, &mut self.data.read);
        let hint = "Names, or numbers from 1, with commas between";
        row(ui, "Coordinates", hint, |ui| {
            let field = text_field(&mut self.typed_columns, "Automatic");
            ui.add(field).accessible_name("Coordinates");
        });
        if dialog_buttons(ui, "Open", None) {
            let typed = &self.typed_columns;
            let columns = typed.split(',').map(str::to_owned).collect();
            self.data.read.columns = (!typed.trim().is_empty()).then_some(columns);
            session.retry(self.data.clone());
            ui.close();
        }
    }
}

fn error_line(ui: &mut Ui, session: &Session) {
    if let Some(error) = &session.error {
        ui.colored_label(ui.visuals().error_fg_color, message(error));
    }
}
