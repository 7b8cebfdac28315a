//! Finding a row by its name.

use super::sections::ResultsPanel;
use super::task::Task;
use super::widgets::{pack_rows, text_field};
use crate::evaluate::Stamp;
use crate::words::count;
use eframe::egui::{Button, Key, Ui};

const MOST_LISTED: usize = 5;

#[derive(Default)]
pub(crate) struct NameSearch {
    text: String,
    /// The text and the data that were last searched.
    asked: Option<(String, Stamp)>,
    running: Option<Task<Vec<usize>>>,
    found: Vec<usize>,
    /// Enter was pressed, and the first point found is yet to be picked.
    picks_first: bool,
}

impl NameSearch {
    pub(crate) fn show(&mut self, ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
        let cloud = panel.outcome.data.cloud();
        if cloud.name_field().is_none() {
            return;
        }
        // A tooltip would cover what is found.
        let field = text_field(&mut self.text, "Find a row by its name");
        let response = ui.add(field).accessible_name("Find");
        self.picks_first |=
            response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if self.text.trim().is_empty() {
            *self = Self {
                text: std::mem::take(&mut self.text),
                ..Self::default()
            };
            return;
        }
        self.keep_up(ui, panel);
        if self.running.is_some() {
            return;
        }
        if std::mem::take(&mut self.picks_first)
            && let Some(&first) = self.found.first()
        {
            self.text.clear();
            return panel.go_to(first);
        }
        ui.scope(|ui| self.list(ui, panel));
    }

    /// A million names take longer to search than a frame may.
    fn keep_up(&mut self, ui: &Ui, panel: &ResultsPanel<'_>) {
        let data = panel.outcome.data.clone();
        let wanted = Some((self.text.clone(), data.stamp));
        if self.asked != wanted {
            self.asked = wanted;
            let text = self.text.clone();
            self.running = Some(Task::start(ui.ctx(), move |_| {
                data.cloud().search_names(&text)
            }));
        }
        if let Some(found) = Task::take_result(&mut self.running) {
            self.found = found;
        }
    }

    fn list(&mut self, ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
        pack_rows(ui);
        for &point in self.found.iter().take(MOST_LISTED) {
            let name = panel.outcome.data.cloud().called(point);
            if ui.add(Button::selectable(false, name).truncate()).clicked() {
                self.text.clear();
                panel.go_to(point);
            }
        }
        match self.found.len() {
            0 => drop(ui.weak("No name has that in it")),
            1..=MOST_LISTED => {}
            all => drop(ui.weak(format!("and {} more", count(all - MOST_LISTED)))),
        }
    }
}
