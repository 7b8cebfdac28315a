//! `peikonal::io`.

use super::bounds::{is_comparable_data, is_data};
use peikonal::cloud::{Cloud, Field};
use peikonal::graph::Graph;
use peikonal::io::{self, Dataset, ReadOptions};
use peikonal::{Progress, Result};
use serde_json::json;
use std::path::Path;

fn reading(path: &Path, bytes: Vec<u8>, text: &str, options: &ReadOptions, progress: &Progress) {
    let _: Result<Dataset> = io::read(text, options, progress);
    let _: Result<Dataset> = io::read(path, options, progress);
    let _: Result<Dataset> = io::read(path.join(text), &Default::default(), progress);
    let _: Result<Dataset> = io::parse(bytes, text, options, progress);
    let _: Result<Dataset> = io::parse(text.into(), text, options, progress);
}

fn writing(path: &Path, cloud: &Cloud, results: &[Field], progress: &Progress) {
    let _: Result<()> = io::write("out.csv", cloud, &[], progress);
    let _: Result<()> = io::write(path, cloud, results, progress);
    let _: Result<()> = io::write(path.join("out.csv"), cloud, results, progress);
}

fn datasets(dataset: &Dataset, progress: &Progress) {
    is_data::<Dataset>();
    let _: &Cloud = dataset.cloud();
    let _: &[String] = dataset.warnings();
    let _: usize = dataset.skipped_rows();
    let _: Result<Option<Graph>> = dataset.graph(progress);
}

fn read_options(options: ReadOptions) {
    is_comparable_data::<ReadOptions>();
    let _: Option<Vec<String>> = options.columns;
    let _: Option<char> = options.separator;
    let _: Option<bool> = options.decimal_comma;
    let _: Option<bool> = options.header;
    let _: Option<String> = options.encoding;
}

#[test]
fn read_options_keep_their_stored_form() {
    let mut options = ReadOptions::default();
    assert_eq!(options, serde_json::from_str("{}").unwrap());

    options.columns = Some(vec!["x".to_owned()]);
    options.separator = Some(';');
    options.decimal_comma = Some(true);
    options.header = Some(false);
    options.encoding = Some("utf-8".to_owned());
    let stored = json!({
        "columns": ["x"],
        "separator": ";",
        "decimal_comma": true,
        "header": false,
        "encoding": "utf-8",
    });
    let written = serde_json::to_value(&options).unwrap();
    for (name, value) in stored.as_object().unwrap() {
        assert_eq!(&written[name], value, "{name}");
    }
    assert_eq!(options, serde_json::from_value(stored).unwrap());
}
