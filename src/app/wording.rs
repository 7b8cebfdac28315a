//! Messages as the window words them: a command's option becomes the control that does the same.

use super::widgets::sentence;
use crate::Remedy;

const IN_THE_IMPORT_DIALOG: &str = "under File ▸ Columns and import";

/// What a message may name, and what the window says in its place.
const CONTROLS: &[(&str, &str)] = &[
    ("(--accounting no)", IN_THE_IMPORT_DIALOG),
    ("(--edge-values costs)", IN_THE_IMPORT_DIALOG),
    ("(--edge-values strengths)", IN_THE_IMPORT_DIALOG),
    ("(--join position)", IN_THE_IMPORT_DIALOG),
    ("(--names)", IN_THE_IMPORT_DIALOG),
    ("(--sheet)", IN_THE_IMPORT_DIALOG),
    ("(--undirected no)", IN_THE_IMPORT_DIALOG),
    ("(--undirected yes)", IN_THE_IMPORT_DIALOG),
    ("(--unlabelled)", "under Labels ▸ No label"),
    ("(--categories)", IN_THE_IMPORT_DIALOG),
    ("(--empty-cells skip)", IN_THE_IMPORT_DIALOG),
    ("(--withheld keep)", IN_THE_IMPORT_DIALOG),
    ("(--remove)", "under Crop and clean"),
    ("(--columns)", IN_THE_IMPORT_DIALOG),
    ("(--decimal)", IN_THE_IMPORT_DIALOG),
    ("(--degrees no)", IN_THE_IMPORT_DIALOG),
    ("(--encoding)", IN_THE_IMPORT_DIALOG),
    ("(--header no)", IN_THE_IMPORT_DIALOG),
    ("(--header yes)", IN_THE_IMPORT_DIALOG),
    ("(--separator)", IN_THE_IMPORT_DIALOG),
    ("(--features-from)", "under More settings ▸ Features"),
    ("(--truth)", "under Data ▸ True classes"),
    ("`peikonal presets`", "the Presets menu"),
];

pub(crate) fn button_for(remedy: &Remedy) -> &'static str {
    match remedy {
        Remedy::KeepRaw => "Leave them as they are",
        Remedy::Standardise => "Standardise",
        Remedy::RawFeatures => "Use raw values",
        Remedy::Euclidean => "Use Euclidean",
        Remedy::UsualAlpha => "Use α = 1",
        Remedy::NoCentring => "Do not centre",
        Remedy::ExactNeighbours => "Search exactly",
        Remedy::Connect => "Connect it",
        Remedy::KeepLargestPiece => "Keep the largest",
        Remedy::MoreNeighbours { .. } => "Use 100 neighbours, of equal weight",
        Remedy::FollowTheSurface => "Follow the surface",
        Remedy::KeepSeams => "Leave them open",
        Remedy::UseTheFaces => "Use the faces",
        Remedy::CutNecks(_) => "Cut for both",
        Remedy::ForgetNecks(_) => "Forget it",
        Remedy::MarksAreClasses => "It is a class",
    }
}

/// A warning or an error as a sentence that names controls.
pub(crate) fn message(text: &str) -> String {
    let mut text = text.to_owned();
    for &(option, control) in CONTROLS {
        text = text.replace(option, control);
    }
    sentence(&text)
}

/// A message without its advice to go to the import dialog, for that dialog and beside its button.
pub(crate) fn fact_in(text: &str) -> String {
    match text.rsplit_once("; ") {
        Some((fact, advice)) if is_about_reading(advice) => message(fact),
        _ => message(text),
    }
}

/// Whether what the message advises is done in the import dialog.
pub(crate) fn is_about_reading(text: &str) -> bool {
    let mut options = CONTROLS.iter();
    options.any(|&(option, control)| control == IN_THE_IMPORT_DIALOG && text.contains(option))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    fn lines_of_code(path: &Path, lines: &mut Vec<String>) {
        if path.is_dir() {
            for entry in path.read_dir().unwrap() {
                lines_of_code(&entry.unwrap().path(), lines);
            }
        } else {
            let text = std::fs::read_to_string(path).unwrap();
            let code = text.lines().filter(|line| !line.trim().starts_with("//"));
            lines.extend(code.map(str::to_owned));
        }
    }

    #[test]
    fn no_message_that_reaches_the_window_keeps_an_option() {
        let mut lines = Vec::new();
        let folders =
            "cloud graph io solve analysis task scene evaluate view figure export app/tabs";
        for folder in folders.split(' ') {
            let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
            lines_of_code(&source.join(folder), &mut lines);
        }
        let has_option = |line: &str| {
            let mut rests = line.split("--").skip(1);
            rests.any(|rest| rest.starts_with(|letter: char| letter.is_ascii_lowercase()))
        };
        lines.retain(|line| has_option(line));
        assert!(!lines.is_empty());
        for line in lines {
            assert!(!has_option(&message(&line)), "{line}");
        }
    }
}
