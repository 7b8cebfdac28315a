//! Every key of `--json` is still there, and every column of a file is still in its place.

use crate::desk::{Desk, csv_header};
use crate::{all_recorded, desk_with_scenes, read_json};
use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Deserialize)]
struct RecordedCall {
    call: String,
    /// As `add_keys` spells them.
    keys: Vec<String>,
    /// For each file that the call wrote, its columns with commas between.
    columns: BTreeMap<String, String>,
}

/// Adds every path into `value`, such as `.results[].mean`, both bare and with what it holds.
fn add_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    keys.insert(path.to_owned());
    let kind = match value {
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
        Value::Array(items) => {
            for item in items {
                add_keys(item, &format!("{path}[]"), keys);
            }
            return;
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                add_keys(field, &format!("{path}.{name}"), keys);
            }
            return;
        }
    };
    keys.insert(format!("{path}: {kind}"));
}

/// The text at the start of a binary file, up to `end`.
fn header(desk: &Desk, file: &str, end: &str) -> String {
    let bytes = desk.bytes(file);
    let text = String::from_utf8_lossy(&bytes);
    text.split_once(end).unwrap().0.to_owned()
}

/// The names in a header such as `{'descr': [('index', '<u4'), ('x', '<f8')], …}`.
fn npy_columns(desk: &Desk, file: &str) -> Vec<String> {
    let header = header(desk, file, "}");
    let fields = header.split("('").skip(1);
    fields
        .map(|field| field.split_once('\'').unwrap().0.to_owned())
        .collect()
}

/// Each with its type, such as `double x`.
fn ply_properties(desk: &Desk, file: &str) -> Vec<String> {
    header(desk, file, "end_header")
        .lines()
        .filter_map(|line| line.strip_prefix("property "))
        .map(str::to_owned)
        .collect()
}

fn assert_columns_kept(desk: &Desk, call: &str, file: &str, recorded: &str) {
    let then: Vec<String> = recorded.split_terminator(',').map(str::to_owned).collect();
    let mut now = match file.rsplit('.').next() {
        Some("npy") => npy_columns(desk, file),
        Some("ply") => ply_properties(desk, file),
        _ => csv_header(&desk.path(file)),
    };
    if file.ends_with(".ply") {
        // Readers find a property by its name, so a new one may go anywhere.
        now.retain(|property| then.contains(property));
    } else if !then.is_empty() {
        // Scripts count columns, so a new one must go last. A plain array must stay plain.
        now.truncate(then.len());
    }
    assert_eq!(now, then, "{file} of {call}");
}

#[test]
fn every_json_key_and_every_column_is_still_there() {
    let desk = desk_with_scenes();
    let files = all_recorded("outputs.json");
    let calls: Vec<RecordedCall> = files
        .iter()
        .flat_map(|file| read_json::<Vec<_>>(file))
        .collect();
    assert!(!calls.is_empty());
    for recorded in calls {
        let call = &recorded.call;
        let mut keys = BTreeSet::new();
        add_keys(&desk.run(call), "", &mut keys);
        for key in &recorded.keys {
            assert!(keys.contains(key), "{call} no longer reports {key}");
        }
        for (file, columns) in &recorded.columns {
            assert_columns_kept(&desk, call, file, columns);
            std::fs::remove_file(desk.path(file)).unwrap();
        }
    }
}
