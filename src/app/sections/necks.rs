//! The Necks section: a list to visit them from, and to cut each or call it real.

use super::panel::ResultsPanel;
use super::sources::rows_of;
use crate::analysis::{Neck, NeckDecision, WIDEST_NECK};
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{check, fold, folded, paragraph, slider, wide_button};
use crate::scene::{Compare, Suspects, Units};
use crate::view::length_text;
use crate::words::counted;
use eframe::egui::style::ScrollAnimation;
use eframe::egui::{Button, Id, Rect, ScrollArea, Ui, vec2};

/// More are scrolled to.
const SHOWN_AT_ONCE: f32 = 2.5;

pub(crate) fn show(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    let outcome = panel.outcome;
    let necks = outcome.results.necks(&outcome.measurements);
    let has_source = !panel.scene.shows_the_bare_cloud();
    if (necks.is_none() && !has_source) || !fold(ui, "Necks") {
        return;
    }
    let compare = &mut panel.scene.compare;
    paragraph(ui, &summary(necks.as_deref(), compare, has_source));
    let necks = necks.unwrap_or_default();
    if has_source && compare.units == Units::Graph {
        search_switch(ui, compare);
    }
    if !necks.is_empty() {
        list(ui, panel, &necks);
    }
    let compare = &panel.scene.compare;
    let has_settings = compare.looks_for_necks() || compare.necks.width == 0 || !necks.is_empty();
    if has_settings && folded(ui, "All necks") {
        all_necks(ui, panel, !necks.is_empty());
    }
}

fn summary(necks: Option<&[&Neck]>, compare: &Compare, has_source: bool) -> String {
    const IDEA: &str = "A neck is a narrow place with a much longer way round";
    match necks {
        _ if compare.necks.width == 0 => "With a width of 0, none is looked for.".to_owned(),
        None => format!("{IDEA}."),
        Some([]) if has_source => format!("{IDEA}. None shortens the way from this source."),
        Some([]) => "No measurement goes through one.".to_owned(),
        Some(necks) => {
            let places = counted(necks.len(), "narrow place");
            let mut text = format!("{places} with a much longer way round.");
            let is_undecided = |neck: &&Neck| neck.decision == NeckDecision::Undecided;
            if compare.units == Units::Length && necks.iter().any(is_undecided) {
                text += " Until you decide, Dijkstra goes through and p-eikonal round.";
            }
            text
        }
    }
}

fn search_switch(ui: &mut Ui, compare: &mut Compare) {
    let mut looks = compare.suspects != Suspects::Ignore || compare.necks.has_decisions();
    let hint = "In graph units they are looked for only on request";
    let is_switched = check(ui, "Look for necks", hint, &mut looks);
    if is_switched && looks {
        compare.suspects = Suspects::Show;
    } else if is_switched {
        compare.suspects = Suspects::Ignore;
        compare.necks.cut.clear();
        compare.necks.real.clear();
    }
}

fn list(ui: &mut Ui, panel: &mut ResultsPanel<'_>, necks: &[&Neck]) {
    let spacing = ui.spacing();
    let height = 2.0 * spacing.interact_size.y + spacing.item_spacing.y;
    let scroll_area = ScrollArea::vertical()
        .id_salt("necks")
        .max_height(SHOWN_AT_ONCE * (height + spacing.item_spacing.y))
        .auto_shrink([false, true]);
    let picked_before = panel.scene.picked;
    let list = scroll_area.show_rows(ui, height, necks.len(), |ui, visible| {
        for place in visible {
            entry(ui, panel, necks[place], place + 1);
        }
    });
    keep_in_sight(ui, list.inner_rect, panel.scene.picked != picked_before);
}

/// A visit brings up the picked point at the panel's foot, which takes a few frames to find its height.
fn keep_in_sight(ui: &Ui, list: Rect, was_visited: bool) {
    const FRAMES: u8 = 4;
    let id = Id::unique("frames to keep the necks in sight");
    let left = match was_visited {
        true => FRAMES,
        false => ui.data(|data| data.get_temp(id)).unwrap_or(0),
    };
    if left > 0 {
        ui.data_mut(|data| data.insert_temp(id, left - 1));
        ui.ctx().request_repaint();
    }
    if left == 1 {
        ui.scroll_to_rect_animation(list, None, ScrollAnimation::none());
    }
}

fn entry(ui: &mut Ui, panel: &mut ResultsPanel<'_>, neck: &Neck, number: usize) {
    use NeckDecision::{Cut, Real, Undecided};
    let outcome = panel.outcome;
    let rows = rows_of(&neck.found.points(), outcome);
    let is_a_length = panel.scene.measures_lengths();
    let saves = length_text(neck.saves, outcome.unit.as_deref().filter(|_| is_a_length));
    let row = rows[0];
    let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
    let title = Button::selectable(panel.scene.picked == Some(row), format!("Neck {number}"))
        .right_text(format!("{} wide, saves {saves}", neck.width))
        .min_size(size);
    let hint = format!("Go to it, at row {row}. Its width is in point spacings");
    let title = ui
        .add(title)
        .accessible_name(format!("Go to neck {number}"));
    if title.on_hover_text(hint).clicked() {
        panel.go_to(neck.ends[0]);
    }
    let choices = [
        (Cut, "Cut", "Both methods go round it"),
        (Real, "It is real", "Both methods may go through it"),
    ];
    ui.columns(choices.len(), |columns| {
        for (ui, (decision, label, hint)) in columns.iter_mut().zip(choices) {
            let is_chosen = neck.decision == decision;
            let size = [ui.available_width(), ui.spacing().interact_size.y];
            let button = ui.add_sized(size, Button::new(label).selected(is_chosen));
            let button = button.accessible_name(format!("{label}: neck {number}"));
            if button.on_hover_text(hint).clicked() {
                let wanted = if is_chosen { Undecided } else { decision };
                panel.scene.compare.necks.decide(&rows, wanted);
            }
        }
    });
}

fn all_necks(ui: &mut Ui, panel: &mut ResultsPanel<'_>, has_any: bool) {
    let compare = &mut panel.scene.compare;
    let hint = "The widest place that can be a neck, in point spacings";
    let width = &mut compare.necks.width;
    slider(ui, "Widest", hint, width, 0.0..=WIDEST_NECK as f64);
    let mut cuts_all = compare.cuts_all_necks();
    let hint = "Except those that you call real";
    if check(ui, "Cut all", hint, &mut cuts_all) {
        compare.suspects = if cuts_all {
            Suspects::Cut
        } else {
            Suspects::Show
        };
    }
    if has_any && wide_button(ui, "Export their edges…", "As CSV") {
        panel.commands.push(Command::Browse(Purpose::Suspects));
    }
}
