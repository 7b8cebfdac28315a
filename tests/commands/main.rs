//! The program, run as a script would run it.

mod agreement;
mod attached_features;
mod awkward_clouds;
mod default_graphs;
#[path = "../common/desk.rs"]
mod desk;
mod drawing;
mod figure_flags;
mod figure_words;
mod flags;
mod groups;
mod idle_options;
mod label_files;
mod maps;
mod measures;
mod necks;
mod neighbour_search;
mod networks;
mod pictures;
mod pixels;
mod refusals;
mod results;
mod safe_output;
mod scenes;
mod side_files;
mod studies;
mod surfaces;
mod tables;
mod tasks;
mod training;
mod units;
mod untidy_tables;
mod workbench;

use desk::{Desk, number};
