//! Every command, option and listed value is still understood.

use crate::all_recorded;
use crate::desk::{Desk, csv_column};

const SHAPES: &str = "swiss-roll helix half-sphere disc ring two-moons crescent gaussian mixture";
const SHELLS: &str = "bash elvish fish powershell zsh";
const PRESETS: &str = "swiss-roll helix half-sphere disc robustness true-lengths strays \
    depth-crescent depth-gaussian depth-mixture depth-helix depth-half-sphere depth-swiss-roll \
    two-moons two-moons-alpha two-moons-priors study-robustness towards-dijkstra convergence cones \
    outliers";

/// A call that checks `option` and does no work, since arguments are read in order up to `--help`.
fn dry_call(command: &str, option: &str) -> String {
    // With every place taken, a value after an option that takes none is an error.
    let places = match command {
        "presets" => "",
        "completions" => "bash",
        "study" => "robustness in.csv",
        _ => "in.csv",
    };
    format!("{command} {places} {option} --help")
}

#[test]
fn every_option_takes_each_of_its_values_in_each_of_its_commands() {
    let desk = Desk::new();
    let [options, values, commands] = ["option", "values", "commands"].map(|name| {
        let files = all_recorded("options.csv");
        Vec::from_iter(files.iter().flat_map(|file| csv_column(file, name)))
    });
    assert!(!options.is_empty());
    for (row, option) in options.iter().enumerate() {
        for command in commands[row].split(' ') {
            // An option without a value has one empty value.
            for value in values[row].split(' ') {
                desk.printed(&dry_call(command, &format!("{option} {value}")));
            }
        }
    }
}

#[test]
fn a_dry_call_would_notice_a_lost_option_or_value() {
    let desk = Desk::new();
    desk.fails(&dry_call("distance", "--lost"), 2, "--lost");
    desk.fails(&dry_call("distance", "--kernel lost"), 2, "lost");
    desk.fails(&dry_call("distance", "--connect lost"), 2, "lost");
}

#[test]
fn options_that_could_be_repeated_still_can() {
    let options = "-o a.csv --output b.png --title A --title B --source 0 --source 1 \
        --columns x --columns y --method dijkstra --method poisson";
    Desk::new().printed(&dry_call("figure", options));
}

#[test]
fn the_program_takes_its_own_options() {
    let desk = Desk::new();
    for line in ["-h", "--help", "help", "help distance", "in.csv --help"] {
        assert!(desk.printed(line).contains("Usage:"), "{line}");
    }
    for line in ["-V", "--version"] {
        assert!(desk.printed(line).starts_with("peikonal "), "{line}");
    }
    let report = desk.printed("--seed 1 --threads 1 --json presets");
    assert!(report.starts_with('{'));
}

#[test]
fn every_shape_preset_and_shell_keeps_its_name() {
    let desk = Desk::new();
    for shape in SHAPES.split(' ') {
        desk.run(&format!("info shape:{shape} --points 10"));
    }
    for preset in PRESETS.split(' ') {
        desk.run(&format!("info preset:{preset}"));
    }
    for shell in SHELLS.split(' ') {
        let script = desk.printed(&format!("completions {shell}"));
        assert!(script.contains("distance"), "{shell}");
    }
}
