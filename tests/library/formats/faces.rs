//! The faces of PLY files.

use super::reading::parse;
use peikonal::io::Dataset;

/// An L, listed so that a fan from its first corner would leave it, and a point apart.
const CORNERS: [[f32; 3]; 7] = [
    [2.0, 1.0, 0.0],
    [1.0, 1.0, 0.0],
    [1.0, 2.0, 0.0],
    [0.0, 2.0, 0.0],
    [0.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
    [5.0, 5.0, 0.0],
];

fn file(format: &str, element: &str, lists: &[&[i32]]) -> Vec<u8> {
    let mut bytes = format!(
        "ply\nformat {format} 1.0\nelement vertex 7\n\
         property float x\nproperty float y\nproperty float z\n\
         element {element} {}\nproperty uchar flag\nproperty list uchar int vertex_indices\nend_header\n",
        lists.len()
    )
    .into_bytes();
    if format == "ascii" {
        for [x, y, z] in CORNERS {
            bytes.extend(format!("{x} {y} {z}\n").bytes());
        }
        for list in lists {
            let items: Vec<String> = list.iter().map(i32::to_string).collect();
            bytes.extend(format!("9 {} {}\n", list.len(), items.join(" ")).bytes());
        }
        return bytes;
    }
    bytes.extend(
        CORNERS
            .as_flattened()
            .iter()
            .flat_map(|value| value.to_be_bytes()),
    );
    for list in lists {
        bytes.extend([9, list.len() as u8]);
        bytes.extend(list.iter().flat_map(|item| item.to_be_bytes()));
    }
    bytes
}

const FORMATS: [&str; 2] = ["ascii", "binary_big_endian"];

fn area(data: &Dataset) -> f64 {
    let cloud = data.cloud();
    let area = |face: &[u32; 3]| {
        let [a, b, c] = face.map(|corner| cloud.point(corner as usize));
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0
    };
    cloud.faces().iter().map(area).sum()
}

#[test]
fn a_concave_polygon_is_covered_exactly() {
    for format in FORMATS {
        let data = parse(file(format, "face", &[&[0, 1, 2, 3, 4, 5], &[6, 0]]), "ply");
        assert_eq!(data.cloud().faces().len(), 4);
        assert_eq!(area(&data), 3.0);
    }
}

#[test]
fn strips_restart_and_skip_their_degenerate_joints() {
    for format in FORMATS {
        let data = parse(
            file(format, "tristrips", &[&[0, 5, 1, 4, -1, 2, 2, 1, 3]]),
            "ply",
        );
        assert_eq!(data.cloud().faces(), [[0, 5, 1], [5, 1, 4], [2, 1, 3]]);
    }
}

#[test]
fn a_face_past_the_vertices_is_left_out_with_a_warning() {
    for format in FORMATS {
        let data = parse(
            file(format, "face", &[&[0, 1, 7], &[0, 1, 5], &[0, -3, 1]]),
            "ply",
        );
        assert_eq!(data.cloud().faces(), [[0, 1, 5]]);
        assert!(
            data.warnings()[0].contains("2 faces"),
            "{:?}",
            data.warnings()
        );
    }
}

#[test]
fn faces_that_are_cut_short_are_all_left_out_with_a_warning() {
    for format in FORMATS {
        let mut bytes = file(format, "face", &[&[0, 1, 5], &[1, 4, 5]]);
        bytes.truncate(bytes.len() - 3);
        let data = parse(bytes, "ply");
        assert_eq!(data.cloud().len(), 7);
        assert!(data.cloud().faces().is_empty());
        let says_so = |warning: &String| warning.contains("were left out");
        assert!(data.warnings().iter().any(says_so), "{format}");
    }
}

#[test]
fn faces_follow_their_vertices_past_a_skipped_row() {
    let text = String::from_utf8(file("ascii", "face", &[&[0, 1, 5], &[2, 3, 4]])).unwrap();
    let data = parse(text.replace("2 1 0\n", "nan 1 0\n"), "ply");
    assert_eq!(data.cloud().faces(), [[1, 2, 3]]);
}
