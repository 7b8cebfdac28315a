//! Damaged label files and scenes must give an error or a result, never a panic. Their readers are
//! not public, so these stand apart from the other parsers' in `tests/library`.

#[path = "../../tests/common/damage.rs"]
mod damage;

use crate::Progress;
use crate::cloud::Shape;
use crate::io::{Dataset, Join, read_labels};
use crate::scene::{AreaChoice, GirthChoice, Measurement, Selection, Step, file, presets};
use damage::damaged;

#[test]
fn label_files() {
    let folder = tempfile::tempdir().unwrap();
    let data = Dataset::of_cloud(Shape::Disc.sample(4, 0.0, 0).unwrap());
    let texts = [
        "a\nb\n\nc\n",
        "index,label\n0,a\n3,\"b, c\"\n",
        "\"\",\"x\"\n\"1\",2\n\"4\",1\n",
        "1 0\n0 1\n0 0\n1 0\n",
    ];
    let seeds = texts.map(Vec::from);
    let is_read = |bytes: &[u8], extension: &str| {
        let path = folder.path().join("labels").with_extension(extension);
        std::fs::write(&path, bytes).unwrap();
        let read = read_labels(&path, &data, Join::Auto, &Progress::new());
        read.map(|found| assert_eq!(found.labels.iter().len(), 4))
            .is_ok()
    };
    damage::run(&["csv", "txt"], is_read, |random| damaged(&seeds, random));
}

#[test]
fn scenes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.peikonal");
    let mut scene = presets::named("two-moons-alpha").unwrap();
    scene.data.steps = vec![
        Step::Thin(0.1),
        Step::Keep(Selection::Box(vec![[0.0, 1.0]])),
    ];
    scene.measurements = vec![Measurement::after(&[], vec![1, 2])];
    scene.girths = vec![GirthChoice::after(&[], 1, None)];
    scene.areas = vec![AreaChoice::after(&[], None)];
    let whole = file::to_text(&scene, &Default::default(), &path, false).unwrap();
    let old = r#"{"peikonal_scene": 1, "scene": {"p": 2, "data": {"input": {"file": {"path": "../a.csv"}}}}}"#;
    let seeds = [whole.into_bytes(), old.into()];
    let is_read = |bytes: &[u8], _: &str| {
        std::fs::write(&path, bytes).unwrap();
        file::open(&path).is_ok()
    };
    damage::run(&["peikonal"], is_read, |random| damaged(&seeds, random));
}
