//! The top of a table, with a list above each column that chooses what it is taken for.

use crate::scene::{Data, LabelSource};
use crate::view::Outcome;
use crate::words::{counted, shortened};
use eframe::egui::{ComboBox, Grid, RichText, ScrollArea, Ui};

const SPATIAL_AXES: [&str; 3] = ["x", "y", "z"];
/// Of many coordinates, a list offers this many at the start, and those at the end.
const FIRST_AXES_OFFERED: usize = 4;
const LONGEST_NAME: usize = 22;
const LONGEST_CELL: usize = 18;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Coordinate(usize),
    Category,
    Classes,
    Other,
}

/// The names of the columns that are in use.
struct Roles<'a> {
    coordinates: &'a [String],
    categories: &'a [String],
    classes: Option<&'a str>,
}

/// Returns whether other coordinates were chosen.
pub(super) fn show(ui: &mut Ui, data: &mut Data, outcome: &Outcome) -> bool {
    let dataset = &outcome.data.dataset;
    let cloud = outcome.data.cloud();
    let coordinates = cloud.written_names();
    let axes = 0..cloud.dimensions();
    let mut categories =
        Vec::from_iter(axes.filter_map(|axis| Some(cloud.category_of(axis)?.name.clone())));
    categories.dedup();
    let classes = match &data.truth {
        LabelSource::Auto => dataset.label_column.as_deref(),
        LabelSource::Column(name) => Some(name.as_str()),
        LabelSource::None | LabelSource::File(_) => None,
    };
    let roles = Roles {
        coordinates,
        categories: &categories,
        classes,
    };
    let Some((column, new)) = table(ui, &roles, outcome) else {
        return false;
    };
    let old = roles.role_of(&column);
    if new == Role::Classes {
        data.truth = LabelSource::Column(column.clone());
    } else if old == Role::Classes {
        data.truth = LabelSource::None;
    }
    let changes_categories = [old, new].contains(&Role::Category);
    if changes_categories {
        categories.retain(|name| *name != column);
        categories.extend((new == Role::Category).then(|| column.clone()));
        data.read.categories = Some(categories);
    }
    let mut chosen = coordinates.to_vec();
    match (old, new) {
        (Role::Coordinate(from), Role::Coordinate(to)) => chosen.swap(from, to),
        (Role::Coordinate(from), _) => drop(chosen.remove(from)),
        (_, Role::Coordinate(to)) if to < chosen.len() => chosen[to] = column,
        (_, Role::Coordinate(_)) => chosen.push(column),
        _ => {}
    }
    if chosen == coordinates && !changes_categories {
        return false;
    }
    data.read.columns = Some(chosen);
    true
}

/// Returns the column that was given another role, and that role.
fn table(ui: &mut Ui, roles: &Roles<'_>, outcome: &Outcome) -> Option<(String, Role)> {
    let preview = &outcome.data.dataset.preview;
    let columns = &preview.columns[..preview.cells.len()];
    let mut change = None;
    ScrollArea::horizontal()
        .auto_shrink([false, true])
        .show(ui, |ui| {
            let grid = Grid::new("preview")
                .striped(true)
                .spacing([14.0, 3.0])
                .min_row_height(18.0);
            grid.show(ui, |ui| {
                for (name, is_numeric) in columns {
                    if let Some(chosen) = roles.list(ui, name, *is_numeric) {
                        change.get_or_insert((name.clone(), chosen));
                    }
                }
                ui.end_row();
                for (name, _) in columns {
                    ui.strong(shortened(name, LONGEST_NAME));
                }
                ui.end_row();
                cell_rows(ui, &preview.cells);
            });
            ui.add_space(10.0);
        });
    if preview.columns.len() > columns.len() {
        let all = counted(preview.columns.len(), "column");
        ui.weak(format!("The first {} of {all} are shown", columns.len()));
    }
    change
}

fn cell_rows(ui: &mut Ui, columns: &[Vec<String>]) {
    for row in 0..columns[0].len() {
        for cells in columns {
            ui.label(shortened(&cells[row], LONGEST_CELL));
        }
        ui.end_row();
    }
}

impl Roles<'_> {
    /// The drop-down list above a column. Returns the role that was newly chosen.
    fn list(&self, ui: &mut Ui, column: &str, is_numeric: bool) -> Option<Role> {
        let old = self.role_of(column);
        let mut new = old;
        let colour = if old == Role::Other {
            ui.visuals().weak_text_color()
        } else {
            ui.visuals().hyperlink_color
        };
        let list = ComboBox::from_id_salt(column)
            .width(108.0)
            .selected_text(RichText::new(self.title(old)).color(colour))
            .show_ui(ui, |ui| {
                for option in self.options(old, is_numeric) {
                    ui.selectable_value(&mut new, option, self.title(option));
                }
            });
        list.response.accessible_name(format!("Role of {column}"));
        (new != old).then_some(new)
    }

    fn role_of(&self, column: &str) -> Role {
        match self.coordinates.iter().position(|name| name == column) {
            Some(axis) => Role::Coordinate(axis),
            None if self.categories.iter().any(|name| name == column) => Role::Category,
            None if self.classes == Some(column) => Role::Classes,
            None => Role::Other,
        }
    }

    fn options(&self, current: Role, is_numeric: bool) -> Vec<Role> {
        let in_use = self.coordinates.len();
        // A column that is no coordinate yet can also become a further one.
        let axes = match current {
            Role::Coordinate(_) => in_use,
            Role::Category | Role::Classes | Role::Other => in_use + 1,
        };
        let mut options = Vec::new();
        for axis in 0..axes {
            if is_numeric && (axis < FIRST_AXES_OFFERED || axis + 1 >= in_use) {
                options.push(Role::Coordinate(axis));
            }
        }
        options.extend([Role::Category, Role::Classes, Role::Other]);
        options
    }

    fn title(&self, role: Role) -> String {
        let is_spatial = self.coordinates.len() <= SPATIAL_AXES.len();
        match role {
            Role::Coordinate(axis) if is_spatial && axis < SPATIAL_AXES.len() => {
                format!("Coordinate {}", SPATIAL_AXES[axis])
            }
            Role::Coordinate(axis) => format!("Coordinate {}", axis + 1),
            Role::Category => "Category".to_owned(),
            Role::Classes => "True classes".to_owned(),
            Role::Other => "Other".to_owned(),
        }
    }
}
