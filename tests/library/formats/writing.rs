//! The files that we write.

use crate::*;
use ndarray::Array2;
use peikonal::cloud::{Field, Labels};
use peikonal::io::{self, ReadOptions};
use proptest::prelude::*;

#[test]
fn labels_that_look_like_formulas_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    let cloud = Cloud::new(Array2::zeros((5, 2))).unwrap();
    let labels = Labels::from_names(["=1+1", "@cmd", "-x", "+a", "-3"]);
    io::write(&path, &cloud, &[Field::from_labels("=name", labels)], &go()).unwrap();
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        "x,y,'=name\n0,0,'=1+1\n0,0,'@cmd\n0,0,'-x\n0,0,'+a\n0,0,-3\n"
    );
}

#[derive(Debug)]
struct Row {
    point: [f64; 3],
    value: f64,
    label: String,
}

fn awkward_rows() -> impl Strategy<Value = Vec<Row>> {
    let coordinate = prop_oneof![prop::num::f64::NORMAL, -9.0..9.0, Just(1.125), Just(0.0)];
    let point = prop::array::uniform3(coordinate);
    let value = prop_oneof![any::<f64>(), Just(f64::INFINITY)];
    let label = "[=+@'\"#-]?[a-cé漢][a-c ,;\"\n]{0,3}[a-c]";
    let row = (point, value, label).prop_map(|(point, value, label)| Row {
        point,
        value,
        label,
    });
    prop::collection::vec(row, 1..20)
}

fn assert_reads_back(rows: &[Row], extension: &str) {
    let points = Array2::from_shape_fn((rows.len(), 3), |(row, axis)| rows[row].point[axis]);
    let cloud = Cloud::new(points).unwrap();
    let values: Vec<f64> = rows.iter().map(|row| row.value).collect();
    let labels = Labels::from_names(rows.iter().map(|row| &row.label));
    let results = [
        Field::from_numbers("u", values.clone()),
        Field::from_labels("label", labels.clone()),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out").with_extension(extension);
    io::write(&path, &cloud, &results, &go()).unwrap();

    let data = io::read(&path, &ReadOptions::default(), &go()).unwrap();
    let fields = data.cloud().fields();
    assert_eq!(data.cloud().points(), cloud.points());
    assert_eq!(fields[0].numbers(), Some(&values[..]));
    assert!(data.warnings().is_empty());
    assert!(fields[1].to_labels().iter().eq(labels.iter()));
    // A PLY file numbers its classes.
    if extension != "ply" {
        assert_eq!(fields[1].to_labels(), labels);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn what_is_written_reads_back_exactly(
        rows in awkward_rows(),
        extension in prop::sample::select(vec!["csv", "ply", "npy"]),
    ) {
        assert_reads_back(&rows, extension);
    }
}
