//! Reading and writing files. `docs/formats.md` says what each format may hold.

// Each module uses only those above it. `formats` says how to add one.
mod fingerprint;
mod glimpse;
mod links;
mod names;
mod number;
mod options;
mod polygons;
mod read_error;
mod scalar;
mod wkt;

mod projection;
mod survey;

mod angles;
mod bytes;
mod table;
mod text;

mod dataset;

mod images;
mod las;
mod network;
mod own_graph;
mod path_names;
mod reader;

mod array;
mod columns;

mod formats;

mod earlier;
mod folder;
mod labels;
mod read;
mod write;

mod attached_features;

pub(crate) use attached_features::attach_features;
pub(crate) use bytes::{extension, read_file};
pub use dataset::Dataset;
pub(crate) use earlier::{decided_before_version_3, ran_one_way_before_version_6};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use labels::{Join, read_field, read_labels};
pub(crate) use links::Links;
pub(crate) use names::is_id_name;
pub use options::ReadOptions;
pub(crate) use read::{decode_text, read_links, read_watched};
pub use read::{parse, read};
pub(crate) use read_error::ReadError;
pub use write::write;
pub(crate) use write::{
    Format, LINE_FORMATS, MatrixWriter, Polyline, Rows, bytes_of, check_name_for_lines,
    check_name_for_points, folder_of, remove_unfinished_files, write_atomically, write_csv_table,
    write_lines, write_points,
};
