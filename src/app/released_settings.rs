//! The settings of release 0.1 still open. This belongs with `tests/released`, but only the window
//! reads settings.

use super::store::Store;
use std::path::PathBuf;

const SETTINGS: &str = include_str!("../../tests/data/release-0.1/settings.json");

#[test]
fn each_theme_and_the_recent_files_are_kept() {
    for theme in ["system", "light", "dark"] {
        let folder = tempfile::tempdir().unwrap();
        let settings = SETTINGS.replace("light", theme);
        std::fs::write(folder.path().join("settings.json"), settings).unwrap();

        let mut store = Store::open(Some(folder.path().to_owned()));
        assert_eq!(serde_json::to_value(store.theme()).unwrap(), theme);
        let recent = ["scans/scan.ply", "Übung/scene.peikonal"].map(PathBuf::from);
        assert_eq!(store.recent(), recent);
        store.close();
    }
}
