//! The import dialog: how a file is read, and which columns are taken for what.

use super::column_table;
use crate::app::session::Session;
use crate::app::widgets::{choice, dialog_buttons, dialog_title, row, section};
use crate::app::wording::message;
use crate::io::ReadOptions;
use crate::scene::{
    Camera, Connect, Data, Given, GraphChoice, Input, LabelSource, Scene, SourceChoice,
};
use crate::view::Outcome;
use crate::words::{counted, listed, shortened};
use eframe::egui::{TextEdit, Ui};

const LARGEST_WIDTH: f32 = 820.0;
/// What the dialog leaves of a narrow window.
const SPARE_WIDTH: f32 = 160.0;
const LONGEST_FILE_NAME: usize = 60;
const SEPARATORS: [(Option<char>, &str); 6] = [
    (None, "Automatic"),
    (Some(','), "Comma"),
    (Some(';'), "Semicolon"),
    (Some('\t'), "Tab"),
    (Some(' '), "Spaces"),
    (Some('|'), "Bar"),
];
const DECIMAL_MARKS: [(Option<bool>, &str); 3] = [
    (None, "Automatic"),
    (Some(false), "Point"),
    (Some(true), "Comma"),
];
const ANSWERS: [(Option<bool>, &str); 3] = [
    (None, "Automatic"),
    (Some(true), "Yes"),
    (Some(false), "No"),
];
const ENCODINGS: [&str; 8] = [
    "utf-8",
    "utf-16le",
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "macintosh",
    "shift_jis",
    "gbk",
];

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
        if let Input::File(_) = session.scene.data.input
            && let Some(outcome) = session.last_outcome()
            && !outcome.data.dataset.preview.columns.is_empty()
        {
            table_and_options(ui, session, &outcome);
        } else {
            ui.label("Only a table has columns to choose. Open a CSV, PLY or NPY file.");
        }
        error_line(ui, session);
        if dialog_buttons(ui, "Done", None) {
            ui.close();
        } else if ui.will_parent_close() {
            session.scene = self.before.clone();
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
    ui.label(format!(
        "{} with the coordinates {}",
        counted(cloud.len(), "point"),
        listed(cloud.coordinate_names())
    ));
    for warning in dataset.warnings() {
        ui.colored_label(ui.visuals().warn_fg_color, message(warning));
    }
    if cloud.frame.is_scan || scene.data.read.degrees.is_some() {
        let hint = "Whether x and y are longitude and latitude, to be measured in metres";
        if choice(
            ui,
            "In degrees",
            hint,
            &mut scene.data.read.degrees,
            ANSWERS,
        ) {
            forget_what_depended_on_the_points(scene);
        }
    }
    if dataset.preview.is_text && text_options(ui, &mut scene.data.read) {
        // The columns may have other names now.
        scene.data.read.columns = None;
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
            let field = TextEdit::singleline(&mut self.typed_columns)
                .hint_text("Automatic")
                .desired_width(f32::INFINITY)
                .margin(4);
            ui.add(field).accessible_name("Coordinates");
        });
        if dialog_buttons(ui, "Open", None) {
            self.data.read.columns = self.columns();
            session.retry(self.data.clone());
            ui.close();
        }
    }

    fn columns(&self) -> Option<Vec<String>> {
        if self.typed_columns.trim().is_empty() {
            return None;
        }
        Some(self.typed_columns.split(',').map(str::to_owned).collect())
    }
}

fn error_line(ui: &mut Ui, session: &Session) {
    if let Some(error) = &session.error {
        ui.colored_label(ui.visuals().error_fg_color, message(error));
    }
}

/// Returns whether an option changed.
fn text_options(ui: &mut Ui, read: &mut ReadOptions) -> bool {
    section(ui, "How the text is read");
    let before = read.clone();
    let mut encodings = vec![(None, "Automatic")];
    encodings.extend(ENCODINGS.map(|name| (Some(name.to_owned()), name)));
    ui.columns(2, |columns| {
        let ui = &mut columns[0];
        let hint = "What stands between two cells";
        choice(ui, "Separator", hint, &mut read.separator, SEPARATORS);
        let hint = "Settles whether 1,234 is a little over one, or over a thousand";
        choice(
            ui,
            "Decimal mark",
            hint,
            &mut read.decimal_comma,
            DECIMAL_MARKS,
        );

        let ui = &mut columns[1];
        let hint = "Whether a line names the columns";
        choice(ui, "Header", hint, &mut read.header, ANSWERS);
        let hint = "For names with accents or in other scripts";
        choice(ui, "Encoding", hint, &mut read.encoding, encodings);
    });
    *read != before
}
