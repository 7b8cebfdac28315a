//! LAS, E57, PCD and the mesh formats.

use super::reading::{parse, points, rows, try_parse};
use super::refusals::assert_refused;
use super::scan_files::*;
use peikonal::io::Dataset;

fn field<'a>(data: &'a Dataset, name: &str) -> &'a [f64] {
    data.cloud().field(name).unwrap().numbers().unwrap()
}

fn distance(data: &Dataset, a: usize, b: usize) -> f64 {
    let [a, b] = [a, b].map(|point| data.cloud().point(point));
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).powi(2))
        .sum::<f64>()
        .sqrt()
}

#[track_caller]
fn assert_near(found: &[Vec<f64>], expected: &[[f64; 3]]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().flatten().zip(expected.as_flattened()) {
        assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
    }
}

#[test]
fn every_las_format_is_read_and_survives_compression() {
    let in_feet = [geo_keys(&[[1024, 1], [3076, 9002]])];
    for format in 0..=10 {
        let plain = las(format, &three_points(), &in_feet);
        for bytes in [
            written_again(&plain, "las", "laz"),
            written_again(&plain, "las", "las"),
            plain,
        ] {
            let data = parse(bytes, "");
            assert_near(&points(&data), &three_points());
            assert_eq!(data.cloud().unit(), Some("ft"));
            for (name, value) in [
                ("intensity", 700.0),
                ("classification", 2.0),
                ("withheld", 1.0),
                ("return_number", 1.0),
            ] {
                assert_eq!(field(&data, name), [value; 3], "{name} in format {format}");
            }
        }
    }
}

#[test]
fn degrees_are_measured_in_metres_and_written_as_degrees() {
    // The coordinate system is in the second of the records after the points.
    let text = br#"GEOGCS["WGS 84",UNIT["degree",0.0174532925199433]]"#.to_vec();
    let said = las(7, &three_points(), &[(1, vec![0; 5]), (2112, text)]);
    let by_keys = las(0, &three_points(), &[geo_keys(&[[1024, 2], [2048, 4326]])]);
    let unsaid = las(0, &three_points(), &[]);
    let through_ply = written_again(&said, "las", "ply");
    let through_both = written_again(&through_ply, "ply", "laz");
    for bytes in [said, by_keys, unsaid, through_ply, through_both] {
        let data = parse(bytes, "");
        assert!(data.warnings().concat().contains("longitude and latitude"));
        // At 60° north, a degree is 55,800 m eastwards and 111,412 m northwards.
        assert!((distance(&data, 0, 1) - 55.800).abs() < 0.002);
        assert!((distance(&data, 0, 2) - 111.412f64.hypot(1.5)).abs() < 0.002);
    }
}

#[test]
fn a_small_object_is_not_taken_for_degrees_and_heights_take_the_unit_of_places() {
    let corners = [[0.0; 3], [0.5, 0.0, 0.0], [0.0, 0.0, 10.0]];
    assert_near(&points(&parse(las(0, &corners, &[]), "las")), &corners);
    let mixed = geo_keys(&[[1024, 1], [3072, 32632], [4099, 9002]]);
    let data = parse(las(0, &corners, &[mixed]), "las");
    assert_eq!(data.cloud().unit(), Some("m"));
    assert!((distance(&data, 0, 2) - 3.048).abs() < 1e-9);
}

#[test]
fn another_formats_fields_go_into_las_and_come_back() {
    let table = b"x,y,z,intensity,classification,score\n1.5,2,3,7,2,0.25\n-4,5,6.125,8,300,\n";
    let data = parse(written_again(table, "csv", "laz"), "laz");
    assert_near(&points(&data), &[[1.5, 2.0, 3.0], [-4.0, 5.0, 6.125]]);
    assert_eq!(field(&data, "intensity"), [7.0, 8.0]);
    assert_eq!(field(&data, "input_classification"), [2.0, 300.0]);
    assert!(field(&data, "score")[0] == 0.25 && field(&data, "score")[1].is_nan());
}

#[test]
fn each_e57_scan_is_moved_by_its_pose() {
    let data = parse(e57(), "");
    assert_near(&points(&data), &[[1.0, 0.0, 0.0], [0.0, 1.0, 5.0]]);
    assert_eq!(field(&data, "scan"), [0.0, 1.0]);
    assert_eq!(data.cloud().unit(), Some("m"));
}

#[test]
fn an_organised_pcd_keeps_its_rows_and_colours_in_each_encoding() {
    for encoding in ["ascii", "binary", "binary_compressed"] {
        let data = parse(pcd(encoding), "");
        assert_near(&points(&data), &[[1., 2., 3.], [4., 5., 6.], [7., 8., 9.]]);
        assert_eq!(rows(&data), [0, 2, 3]);
        let colour = ["red", "green", "blue"].map(|name| field(&data, name)[1]);
        assert_eq!(colour, [255.0, 128.0, 1.0], "{encoding}");
    }
}

#[test]
fn pcd_padding_is_skipped_and_an_array_becomes_columns() {
    let header =
        "FIELDS x y z _ h\nSIZE 1 1 2 1 1\nTYPE U I I U U\nCOUNT 1 1 1 3 2\nWIDTH 1\nDATA binary\n";
    let data = parse(
        [header.as_bytes(), &[200, 255, 0, 1, 9, 9, 9, 4, 5]].concat(),
        "pcd",
    );
    assert_near(&points(&data), &[[200.0, -1.0, 256.0]]);
    assert_eq!([field(&data, "h_0"), field(&data, "h_1")], [[4.0], [5.0]]);
}

#[test]
fn each_mesh_format_gives_the_unit_square_and_ply_keeps_it() {
    let files = [
        (OBJ.into(), "", 5),
        (OFF.into(), "off", 4),
        (TEXT_STL.into(), "", 4),
        (binary_stl(), "stl", 4),
    ];
    for (bytes, extension, vertices) in files {
        for data in [
            parse(written_again(&bytes, extension, "ply"), "ply"),
            parse(bytes, extension),
        ] {
            let cloud = data.cloud();
            assert_eq!((cloud.len(), cloud.faces().len()), (vertices, 2));
            let area = |face: &[u32; 3]| {
                let [a, b, c] = face.map(|corner| cloud.point(corner as usize));
                ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0
            };
            assert_eq!(cloud.faces().iter().map(area).sum::<f64>(), 1.0);
        }
    }
    assert_eq!(field(&parse(OFF, "off"), "green"), [0.0, 255.0, 0.0, 0.0]);
}

#[test]
fn a_binary_scan_that_is_cut_anywhere_is_refused() {
    let plain = las(7, &three_points(), &[geo_keys(&[])]);
    let files = [
        (written_again(&plain, "las", "laz"), "laz"),
        (plain, "las"),
        (las(1, &three_points(), &[]), "las"),
        (e57(), "e57"),
        (pcd("binary"), "pcd"),
        (pcd("binary_compressed"), "pcd"),
        (binary_stl(), "stl"),
    ];
    for (bytes, extension) in files {
        // The end of a LAZ file is its table of chunks, whose last bytes hold nothing.
        let spare = if extension == "laz" { 4 } else { 0 };
        for end in 0..bytes.len() - spare {
            assert!(
                try_parse(&bytes[..end], extension).is_err(),
                "{extension} cut at {end}"
            );
        }
    }
}

#[test]
fn a_header_that_lies_is_refused_with_both_numbers() {
    let mut plain = las(0, &three_points(), &[]);
    let mut packed = written_again(&plain, "las", "laz");
    for bytes in [&mut plain, &mut packed] {
        bytes[107..111].copy_from_slice(&2_000_000u32.to_le_bytes());
        assert_refused(
            bytes.clone(),
            "las",
            "declares 2,000,000 points, and it holds at most",
        );
    }
    assert_refused(
        "OFF\n4000000000 0 0\n0 0 0\n",
        "off",
        "declares 4,000,000,000 points",
    );
    assert_refused(
        "OFF\n1 2 0\n0 0 0\n3 0 0 0\n",
        "off",
        "declares 2 faces, and it holds 1",
    );
    assert_refused(
        "FIELDS x y z\nPOINTS 3\nDATA ascii\n1 2 3\n",
        "pcd",
        "holds at most 1",
    );
    assert_refused("v 1 2 3\nv 4 5", "obj", "line 2: a vertex needs x, y and z");
    assert_refused(&TEXT_STL[..TEXT_STL.len() - 30], "stl", "cut short");
    let mut understated = binary_stl();
    understated[80] = 1;
    assert_refused(understated, "stl", "fewer triangles (1) than it holds (2)");
}

#[test]
fn heights_in_another_unit_survive_a_ply_and_an_unknown_mix_is_warned_of() {
    let corners = [[0.0; 3], [0.5, 0.0, 0.0], [0.0, 0.0, 10.0]];
    let by_datum = las(0, &corners, &[geo_keys(&[[3072, 26910], [4096, 8228]])]);
    let data = parse(written_again(&by_datum, "las", "ply"), "ply");
    assert!((distance(&data, 0, 2) - 3.048).abs() < 1e-9);
    let half_known = las(0, &corners, &[geo_keys(&[[3072, 2227], [4099, 9001]])]);
    assert!(
        parse(half_known, "las")
            .warnings()
            .concat()
            .contains("not known")
    );
}

#[test]
fn the_habits_of_other_writers_are_understood() {
    let meshlab = parse("NCOFF\n1 0 0\n0 0 0 200 100 50 255 0 0 1\n", "off");
    assert_eq!(
        [field(&meshlab, "red"), field(&meshlab, "nz")],
        [[200.0], [1.0]]
    );

    let header = "FIELDS x y z _ rgba\nSIZE 4 4 4 1 4\nTYPE F F F U I\nCOUNT 1 1 1 2 1\nPOINTS 2\nDATA ascii";
    let padded = parse(
        format!("{header}\n0 0 0 9 9 -65536\n1 1 1 16711680.0\n"),
        "pcd",
    );
    assert_eq!(
        [field(&padded, "red"), field(&padded, "blue")],
        [[255.0; 2], [0.0; 2]]
    );

    for text in [
        TEXT_STL.replace('\n', " "),
        TEXT_STL.replacen(" a\n", " a\0\0\0\n", 1),
    ] {
        assert_eq!(parse(text, "stl").cloud().faces().len(), 2);
    }
}

#[test]
fn an_stl_is_told_from_its_size_when_its_words_mislead() {
    let one_facet = "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n\
        vertex 1 1 0\nendloop\nendfacet\nendsolid\n";
    assert_eq!(parse(one_facet, "stl").cloud().faces().len(), 1);

    let mut binary = binary_stl();
    let keywords = b"solid facet loop vertex";
    binary[..keywords.len()].copy_from_slice(keywords);
    assert_eq!(parse(binary, "stl").cloud().faces().len(), 2);
}

#[test]
fn fields_written_to_las_keep_apart() {
    let long = "a name that is longer than thirty-two bytes";
    let table = format!("x,y,z,overlap,{long} 1,{long} 2\n1,2,3,4,5,6\n");
    let data = parse(written_again(table.as_bytes(), "csv", "las"), "las");
    assert!(data.warnings().is_empty());
    assert_eq!(field(&data, "input_overlap"), [4.0]);
    assert_eq!(field(&data, &format!("{}_2", &long[..30])), [6.0]);
}
