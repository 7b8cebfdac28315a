//! Runs the program in a folder of its own, and reads what it wrote.

#![allow(dead_code, reason = "each test target uses only a part of this")]

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A folder to work in, with no display.
pub struct Desk {
    folder: tempfile::TempDir,
}

impl Desk {
    pub fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
        }
    }

    /// A desk that holds these files, each a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self::new();
        for (name, text) in files {
            desk.write(name, text);
        }
        desk
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// `from` starts at the repository's root.
    pub fn copy_in(&self, from: &str, to: &str) {
        std::fs::copy(in_repository(from), self.path(to)).unwrap();
    }

    /// Runs the program on the words of `line`, whatever comes of it.
    pub fn output(&self, line: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_peikonal"))
            .args(line.split_whitespace())
            .current_dir(self.folder())
            .env("PEIKONAL_CACHE", self.path("cache"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .output()
            .unwrap()
    }

    /// What a call that must succeed prints.
    pub fn printed(&self, line: &str) -> String {
        let output = self.output(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{line}: {message}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The JSON report of a call that must succeed.
    pub fn run(&self, line: &str) -> Value {
        serde_json::from_str(&self.printed(&format!("{line} --json"))).unwrap()
    }

    /// The call must end with this status, and say `expected` in at most two lines.
    pub fn fails(&self, line: &str, status: i32, expected: &str) {
        let output = self.output(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{line}: {message}");
        assert!(message.contains(expected), "{line}: {message}");
        assert!(message.lines().count() <= 2, "{line}: {message}");
        assert!(output.stdout.is_empty(), "{line}: {output:?}");
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// A column of numbers in a CSV file.
    pub fn column(&self, file: &str, name: &str) -> Vec<f64> {
        let cells = csv_column(&self.path(file), name);
        cells.iter().map(|cell| cell.parse().unwrap()).collect()
    }

    pub fn picture(&self, name: &str) -> image::RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn csv_header(path: &Path) -> Vec<String> {
    let mut reader = csv::Reader::from_path(path).unwrap();
    let header = reader.headers().unwrap();
    header.iter().map(str::to_owned).collect()
}

pub fn csv_column(path: &Path, name: &str) -> Vec<String> {
    let Some(place) = csv_header(path).iter().position(|own| own == name) else {
        panic!("{} has no column {name}", path.display());
    };
    let records = csv::Reader::from_path(path).unwrap().into_records();
    records
        .map(|record| record.unwrap()[place].to_owned())
        .collect()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
