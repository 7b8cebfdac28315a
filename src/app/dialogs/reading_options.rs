//! The lists that overrule what was guessed about a file. Each function returns whether an option
//! changed.

use crate::app::widgets::{choice, section};
use crate::io::{Dataset, Join, ReadOptions};
use crate::scene::{Connect, Scene};
use eframe::egui::Ui;

const MOST_LISTED_COLUMNS: usize = 100;
const MONEY_HINT: &str =
    "Whether (1.5), 1.5-, $1.50 and 5% are numbers, and a last row of totals is no point";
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
const MONEY: [(Option<bool>, &str); 3] = [
    (None, "Automatic"),
    (Some(true), "Read as numbers"),
    (Some(false), "Leave as text"),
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

pub(super) fn text_options(ui: &mut Ui, read: &mut ReadOptions) -> bool {
    section(ui, "How the text is read");
    let before = read.clone();
    let encodings = automatic_or(ENCODINGS);
    ui.columns(2, |columns| {
        let ui = &mut columns[0];
        let hint = "What stands between two cells";
        choice(ui, "Separator", hint, &mut read.separator, SEPARATORS);
        let hint = "Settles whether 1,234 is a little over one, or over a thousand";
        let mark = &mut read.decimal_comma;
        choice(ui, "Decimal mark", hint, mark, DECIMAL_MARKS);
        choice(ui, "Money and %", MONEY_HINT, &mut read.accounting, MONEY);

        let ui = &mut columns[1];
        let hint = "Whether a line names the columns";
        choice(ui, "Header", hint, &mut read.header, ANSWERS);
        let hint = "For names with accents or in other scripts";
        choice(ui, "Encoding", hint, &mut read.encoding, encodings);
    });
    *read != before
}

pub(super) fn sheet_options(ui: &mut Ui, read: &mut ReadOptions, sheets: &[String]) -> bool {
    section(ui, "How the workbook is read");
    let before = read.clone();
    let entries = automatic_or(sheets.iter().map(String::as_str));
    ui.columns(2, |columns| {
        let ui = &mut columns[0];
        let hint = "By default the one with the most numbers";
        choice(ui, "Sheet", hint, &mut read.sheet, entries);
        choice(ui, "Money and %", MONEY_HINT, &mut read.accounting, MONEY);

        let ui = &mut columns[1];
        let hint = "Whether a row names the columns";
        choice(ui, "Header", hint, &mut read.header, ANSWERS);
    });
    *read != before
}

fn automatic_or<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<(Option<String>, &'a str)> {
    let mut entries = vec![(None, "Automatic")];
    entries.extend(names.into_iter().map(|name| (Some(name.to_owned()), name)));
    entries
}

/// Those that apply to this scene. Returns whether the points' places may have changed.
pub(super) fn meaning_options(ui: &mut Ui, scene: &mut Scene, dataset: &Dataset) -> bool {
    section(ui, "What it means");
    let has_edges = dataset.links.is_some() || matches!(scene.graph.connect, Connect::Edges(_));
    let has_side_files = scene.files().len() > 1;
    let data = &mut scene.data;
    let frame = &dataset.cloud().frame;
    let is_of_measures = dataset.cloud().dimensions() > 0 && !dataset.cloud().holds_places();
    let mut has_moved = false;
    ui.columns(2, |columns| {
        let ui = &mut columns[0];
        if dataset.cloud().dimensions() > 0 {
            row_names(ui, &mut data.read.names, dataset);
        }
        if !frame.spare_categories.is_empty() || (is_of_measures && data.read.categories == Some(Vec::new())) {
            let hint = "Whether the outlier score takes columns of text. Every tab takes a Category";
            let ways = [(None, "Counts for outliers"), (Some(Vec::new()), "Left out")];
            choice(ui, "Other text", hint, &mut data.read.categories, ways);
        }
        if has_edges {
            let hint = "A greater cost, such as a length, is further; a greater strength is nearer";
            let kinds = [
                (None, "Automatic"),
                (Some(true), "Costs"),
                (Some(false), "Strengths"),
            ];
            choice(ui, "Edge values", hint, &mut data.read.costs, kinds);
        }
        if has_side_files {
            let hint = "How a file of labels finds its rows";
            let ways = [
                (Join::Auto, "Automatic"),
                (Join::Name, "By name"),
                (Join::Position, "By position"),
            ];
            choice(ui, "Join labels", hint, &mut data.join, ways);
        }
        let ui = &mut columns[1];
        if (2..=3).contains(&dataset.cloud().dimensions()) || data.read.degrees.is_some() {
            let hint =
                "Whether the coordinates are longitude and latitude, to be measured on the Earth";
            has_moved |= choice(ui, "In degrees", hint, &mut data.read.degrees, ANSWERS);
        }
        if !frame.filled.is_empty() || (is_of_measures && data.read.fill_empty_cells == Some(false)) {
            let hint = "Such a cell gets the mean of the five rows most like its own, or its row is skipped";
            let ways = [(None, "Fill them"), (Some(false), "Skip their rows")];
            data.read.fill_empty_cells.take_if(|fills| *fills);
            has_moved |= choice(ui, "Empty cells", hint, &mut data.read.fill_empty_cells, ways);
        }
        if frame.las_file.is_some() {
            let hint = "The points that the file marks as deleted";
            let ways = [(None, "Leave out"), (Some(true), "Keep")];
            data.read.keep_withheld.take_if(|keeps| !*keeps);
            has_moved |= choice(ui, "Withheld", hint, &mut data.read.keep_withheld, ways);
        }
        if has_edges || dataset.preview.columns.len() == 2 {
            let hint = "Whether each listed edge also runs the other way";
            choice(ui, "Both ways", hint, &mut data.read.undirected, ANSWERS);
        }
    });
    has_moved
}

fn row_names(ui: &mut Ui, names: &mut Option<String>, dataset: &Dataset) {
    let cloud = dataset.cloud();
    let automatic = match cloud.name_field() {
        Some(field) if names.is_none() => format!("Automatic: {}", field.name()),
        _ => "Automatic".to_owned(),
    };
    let mut entries = vec![
        (None, automatic.as_str()),
        (Some("none".to_owned()), "None"),
    ];
    for field in cloud.fields().iter().take(MOST_LISTED_COLUMNS) {
        entries.push((Some(field.name().to_owned()), field.name()));
    }
    let hint = "The column that is shown, searched and joined by";
    choice(ui, "Row names", hint, names, entries);
}
