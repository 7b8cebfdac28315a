//! The import panel: the top of the table, and which columns were taken for what.

use super::session::Session;
use super::widgets::{self, choice};
use crate::evaluate::Outcome;
use crate::io::ReadOptions;
use crate::scene::{Data, Given, Input, LabelSource, Scene, SourceChoice};
use crate::words::{counted, listed, shortened};
use eframe::egui::{self, Ui};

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
pub(super) struct Import {
    /// What Cancel returns to.
    before: Scene,
    /// A file that did not open has no table to show, only options to try, and its columns as typed.
    unread: Option<(Data, String)>,
}

impl Import {
    pub(super) fn new(session: &Session) -> Self {
        Self {
            before: session.scene.clone(),
            unread: session
                .unread
                .clone()
                .filter(|_| session.error.is_some())
                .map(|data| (data, String::new())),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.set_width((ui.ctx().content_rect().width() - 160.0).min(820.0));
        if let Some((data, columns)) = &mut self.unread {
            return retry(ui, session, data, columns);
        }
        widgets::dialog_title(
            ui,
            &format!(
                "Columns of {}",
                shortened(&session.scene.data.input.title(), 60)
            ),
        );
        match session.shown.as_ref().map(|shown| shown.outcome.clone()) {
            Some(outcome)
                if matches!(session.scene.data.input, Input::File(_))
                    && !outcome.data.dataset.preview.columns.is_empty() =>
            {
                ui.add_enabled_ui(session.outcome().is_some(), |ui| {
                    table(ui, &mut session.scene, &outcome)
                });
                ui.add_space(6.0);
                let (dataset, cloud) = (&outcome.data.dataset, outcome.data.cloud());
                ui.label(format!(
                    "{} with the coordinates {}",
                    counted(cloud.len(), "point"),
                    listed(cloud.coordinate_names())
                ));
                dataset.warnings().iter().for_each(|warning| {
                    drop(ui.colored_label(ui.visuals().warn_fg_color, widgets::sentence(warning)))
                });
                if dataset.preview.is_text && text_options(ui, &mut session.scene.data.read) {
                    // The columns may have other names now.
                    let scene = &mut session.scene;
                    (
                        scene.data.read.columns,
                        scene.data.truth,
                        scene.classify.given,
                    ) = (None, LabelSource::Auto, Given::Drawn(1));
                    forget_what_depended_on_the_points(scene);
                }
            }
            _ => drop(ui.label("Only a table has columns to choose. Open a CSV, PLY or NPY file.")),
        }
        if let Some(error) = &session.error {
            ui.colored_label(ui.visuals().error_fg_color, error);
        }
        if widgets::dialog_buttons(ui, "Done", None) {
            ui.close();
        } else if ui.will_parent_close() {
            session.scene = self.before.clone();
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Coordinate(usize),
    Classes,
    Other,
}

fn table(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome) {
    let (dataset, mut chosen) = (
        &outcome.data.dataset,
        outcome.data.cloud().coordinate_names().to_vec(),
    );
    let classes = match &scene.data.truth {
        LabelSource::Auto => dataset.label_column.clone(),
        LabelSource::Column(name) => Some(name.clone()),
        _ => None,
    };
    let is_spatial = chosen.len() <= 3;
    let role_name = |role: Role| match role {
        Role::Coordinate(axis) if is_spatial && axis < 3 => {
            format!("Coordinate {}", ["x", "y", "z"][axis])
        }
        Role::Coordinate(axis) => format!("Coordinate {}", axis + 1),
        Role::Classes => "True classes".to_owned(),
        Role::Other => "Other".to_owned(),
    };
    let (shown, mut edit) = (
        &dataset.preview.columns[..dataset.preview.cells.len()],
        None,
    );
    egui::ScrollArea::horizontal()
        .auto_shrink([false, true])
        .show(ui, |ui| {
            egui::Grid::new("preview")
                .striped(true)
                .spacing([14.0, 3.0])
                .min_row_height(18.0)
                .show(ui, |ui| {
                    for (name, is_numeric) in shown {
                        let was = chosen.iter().position(|other| other == name).map_or(
                            if classes.as_ref() == Some(name) {
                                Role::Classes
                            } else {
                                Role::Other
                            },
                            Role::Coordinate,
                        );
                        let axes = (0..=chosen.len()
                            - usize::from(matches!(was, Role::Coordinate(_))))
                            .filter(|&axis| *is_numeric && (axis < 4 || axis + 1 >= chosen.len()));
                        let (mut role, colour) = (
                            was,
                            if was == Role::Other {
                                ui.visuals().weak_text_color()
                            } else {
                                ui.visuals().hyperlink_color
                            },
                        );
                        let list = egui::ComboBox::from_id_salt(name)
                            .width(108.0)
                            .selected_text(egui::RichText::new(role_name(role)).color(colour));
                        let list = list.show_ui(ui, |ui| {
                            axes.map(Role::Coordinate)
                                .chain([Role::Classes, Role::Other])
                                .for_each(|option| {
                                    drop(ui.selectable_value(&mut role, option, role_name(option)))
                                })
                        });
                        list.response.accessible_name(format!("Role of {name}"));
                        edit = edit
                            .take()
                            .or((role != was).then(|| (name.clone(), was, role)));
                    }
                    ui.end_row();
                    shown
                        .iter()
                        .for_each(|column| drop(ui.strong(shortened(&column.0, 22))));
                    ui.end_row();
                    for row in 0..dataset.preview.cells[0].len() {
                        dataset
                            .preview
                            .cells
                            .iter()
                            .for_each(|cells| drop(ui.label(shortened(&cells[row], 18))));
                        ui.end_row();
                    }
                });
            ui.add_space(10.0);
        });
    if dataset.preview.columns.len() > shown.len() {
        ui.weak(format!(
            "The first {} of {} are shown",
            shown.len(),
            counted(dataset.preview.columns.len(), "column")
        ));
    }
    let Some((name, was, role)) = edit else {
        return;
    };
    match (was, role) {
        (Role::Coordinate(from), Role::Coordinate(to)) => chosen.swap(from, to),
        (Role::Coordinate(from), _) => drop(chosen.remove(from)),
        (_, Role::Coordinate(to)) if to < chosen.len() => chosen[to].clone_from(&name),
        (_, Role::Coordinate(_)) => chosen.push(name.clone()),
        _ => {}
    }
    if role == Role::Classes || was == Role::Classes {
        scene.data.truth = if role == Role::Classes {
            LabelSource::Column(name)
        } else {
            LabelSource::None
        };
    }
    if chosen != outcome.data.cloud().coordinate_names() {
        scene.data.read.columns = Some(chosen);
        forget_what_depended_on_the_points(scene);
    }
}

fn retry(ui: &mut Ui, session: &mut Session, data: &mut Data, columns: &mut String) {
    widgets::dialog_title(
        ui,
        &format!("How to read {}", shortened(&data.input.title(), 60)),
    );
    session
        .error
        .iter()
        .for_each(|error| drop(ui.colored_label(ui.visuals().error_fg_color, error)));
    text_options(ui, &mut data.read);
    widgets::row(
        ui,
        "Coordinates",
        "Names, or numbers from 1, with commas between",
        |ui| {
            ui.add(
                egui::TextEdit::singleline(columns)
                    .hint_text("Automatic")
                    .desired_width(f32::INFINITY)
                    .margin(4),
            )
            .accessible_name("Coordinates")
        },
    );
    if widgets::dialog_buttons(ui, "Open", None) {
        data.read.columns =
            (!columns.trim().is_empty()).then(|| columns.split(',').map(str::to_owned).collect());
        session.retry(data.clone());
        ui.close();
    }
}

/// Returns whether an option changed.
fn text_options(ui: &mut Ui, read: &mut ReadOptions) -> bool {
    widgets::section(ui, "How the text is read");
    let before = read.clone();
    ui.columns(2, |columns| {
        let separators = [
            (None, "Automatic"),
            (Some(','), "Comma"),
            (Some(';'), "Semicolon"),
            (Some('\t'), "Tab"),
            (Some(' '), "Spaces"),
            (Some('|'), "Bar"),
        ];
        choice(
            &mut columns[0],
            "Separator",
            "What stands between two cells",
            &mut read.separator,
            separators,
        );
        choice(
            &mut columns[0],
            "Decimal mark",
            "Settles whether 1,234 is a little over one, or over a thousand",
            &mut read.decimal_comma,
            [
                (None, "Automatic"),
                (Some(false), "Point"),
                (Some(true), "Comma"),
            ],
        );
        choice(
            &mut columns[1],
            "Header",
            "Whether a line names the columns",
            &mut read.header,
            [
                (None, "Automatic"),
                (Some(true), "Yes"),
                (Some(false), "No"),
            ],
        );
        let encodings = [(None, "Automatic")]
            .into_iter()
            .chain(ENCODINGS.map(|name| (Some(name.to_owned()), name)));
        choice(
            &mut columns[1],
            "Encoding",
            "For names with accents or in other scripts",
            &mut read.encoding,
            encodings,
        );
    });
    *read != before
}

/// Other coordinates have another scale, and other rows may be skipped.
fn forget_what_depended_on_the_points(scene: &mut Scene) {
    if matches!(scene.graph.connect, crate::scene::Connect::Epsilon(_)) {
        scene.graph = crate::scene::GraphChoice::default();
    }
    (scene.compare.sources, scene.picked, scene.camera) =
        (SourceChoice::Auto, None, crate::scene::Camera::default());
}
