//! What a survey's file says about its points: which are deleted, how many there are, and on which map.

use super::reading::{parse, rows, try_parse};
use super::scan_files::{geo_keys, las, three_points, written_again};
use crate::go;
use peikonal::io::{self, Dataset, ReadOptions};

const HEADER: usize = 375;
const RECORD: usize = 30;

fn distance(data: &Dataset, a: usize, b: usize) -> f64 {
    let offsets = data.cloud().point(a).iter().zip(data.cloud().point(b));
    offsets.map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

fn says(data: &Dataset, words: &str) -> bool {
    data.warnings()
        .iter()
        .any(|warning| warning.contains(words))
}

/// Three points, of which none is withheld.
fn plain_las() -> Vec<u8> {
    let mut bytes = las(6, &three_points(), &[]);
    for point in 0..3 {
        bytes[HEADER + RECORD * point + 15] = 0;
    }
    bytes
}

#[test]
fn withheld_points_are_left_out_unless_asked_for_and_noise_is_mentioned() {
    let mut bytes = plain_las();
    bytes[HEADER + RECORD + 15] = 0x04;
    bytes[HEADER + 16] = 18;
    let data = parse(bytes.clone(), "las");
    assert_eq!(rows(&data), [0, 2]);
    assert!(
        says(&data, "left out 1 point")
            && says(&data, "kept 1 point whose classification is noise")
    );
    let mut options = ReadOptions::default();
    options.keep_withheld = Some(true);
    assert_eq!(
        rows(&io::parse(bytes, "las", &options, &go()).unwrap()),
        [0, 1, 2]
    );
}

#[test]
fn version_1_5_is_read_past_its_longer_header() {
    const MORE: usize = 18;
    let mut bytes = plain_las();
    bytes.splice(HEADER..HEADER, [0; MORE]);
    bytes[25] = 5;
    for field in [94, 96] {
        bytes[field..][..2].copy_from_slice(&((HEADER + MORE) as u16).to_le_bytes());
    }
    bytes[235..243].fill(0);
    let expected = parse(plain_las(), "las").cloud().points();
    assert_eq!(
        parse(written_again(&bytes, "las", "laz"), "laz")
            .cloud()
            .points(),
        expected
    );
    assert_eq!(parse(bytes, "las").cloud().points(), expected);
}

#[test]
fn a_count_that_is_too_high_is_refused_and_one_too_low_is_warned_of() {
    for format in ["las", "laz"] {
        let claiming = |count: u64| {
            let mut bytes = written_again(&plain_las(), "las", format);
            bytes[247..255].copy_from_slice(&count.to_le_bytes());
            try_parse(bytes, format)
        };
        let error = claiming(90_000_000).unwrap_err().to_string();
        assert!(error.contains("declares 90,000,000 points"), "{error}");
        assert!(claiming(4).is_err());
        assert!(!says(&claiming(3).unwrap(), "holds more"));
        assert!(says(&claiming(2).unwrap(), "holds more"));
    }
}

/// Row 1 is 59 east of row 0, and row 2 is 59 above that. The false northing puts them at y = 4,000,000.
fn on_a_map(method: &str, height_unit: f64) -> Vec<u8> {
    let text = format!(
        r#"COMPD_CS["c",PROJCS["p",GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.257223563]]],PROJECTION["{method}"],
        PARAMETER["false_northing",-4000000],UNIT["metre",1]],VERT_CS["v",UNIT["u",{height_unit}]]]"#
    );
    las(
        6,
        &[[0., 0., 0.], [59., 0., 0.], [59., 0., 59.]],
        &[(2112, text.into_bytes())],
    )
}

/// The lengths on the ground are those of PROJ.
#[test]
fn stretched_maps_give_lengths_on_the_ground_also_after_conversion() {
    for (method, on_the_ground) in [
        ("Mercator_1SP", 48.99),
        ("Popular Visualisation Pseudo Mercator", 49.08),
        ("Equirectangular", 47.83),
        ("Transverse_Mercator", 59.0),
    ] {
        let first = on_a_map(method, 0.3048);
        let ply = written_again(&first, "las", "ply");
        let again = written_again(&ply, "ply", "las");
        for data in [parse(first, "las"), parse(ply, "ply"), parse(again, "las")] {
            assert!(
                (distance(&data, 0, 1) - on_the_ground).abs() < 0.01,
                "{method}: {}",
                distance(&data, 0, 1)
            );
            assert!(
                (distance(&data, 1, 2) - 59.0 * 0.3048).abs() < 1e-6,
                "{method}"
            );
        }
    }
}

#[test]
fn keys_name_a_map_by_its_method_and_feet_by_their_code() {
    let with_keys = |keys: &[[u16; 2]]| parse(las(3, &three_points(), &[geo_keys(keys)]), "las");
    assert!(says(&with_keys(&[[3072, 32767], [3075, 7]]), "Mercator"));
    assert!(says(
        &with_keys(&[[3072, 32767], [3075, 17]]),
        "plate carrée"
    ));
    for (code, unit) in [
        (32660, "m"),
        (32664, "US ft"),
        (32667, "US ft"),
        (32701, "m"),
    ] {
        assert_eq!(with_keys(&[[3072, code]]).cloud().unit(), Some(unit));
    }
}

#[test]
fn degrees_with_heights_in_text_are_measured_in_metres() {
    let body = "8.000645466950155,46.00017993491754,1014.0\n8.000645466950155,46.00251908884557,1196.0\n8.001,46.001,1100.5\n";
    for header in [
        "x,y,z\n",
        "longitude,latitude,elevation\n",
        "lon,lat,alt (m)\n",
        "",
    ] {
        let data = parse(format!("{header}{body}"), "csv");
        assert_eq!(data.cloud().unit(), Some("m"), "{header}");
        assert!((distance(&data, 0, 1) - 317.4).abs() < 0.05, "{header}");
    }
    let in_feet = parse(format!("lon,lat,altitude_feet\n{body}"), "csv");
    assert!((distance(&in_feet, 0, 1) - 260f64.hypot(182.0 * 0.3048)).abs() < 0.1);
    let pipe = parse("x,y,z\n0.1,0.2,0\n0.2,0.1,50\n0.15,0.1,100\n", "csv");
    assert_eq!(pipe.cloud().unit(), None);
    let cities = parse("lat,lon,elevation\n48.9,2.4,35\n52.5,13.4,34\n", "csv");
    assert_eq!(cities.cloud().unit(), Some("km"));
}

#[test]
fn binary_off_is_read_as_geomview_and_openmesh_write_it() {
    let corners = [0f32, 0., 0., 1., 0., 0., 1., 1., 0., 0., 1., 0.].map(f32::to_bits);
    let red = 1f32.to_bits();
    let geomview = (
        &[3, 0, 1, 2, 3, red, 0, 0, 3, 0, 2, 3, 0][..],
        u32::to_be_bytes as fn(u32) -> [u8; 4],
    );
    for (faces, order) in [geomview, (&[3, 0, 1, 2, 3, 0, 2, 3], u32::to_le_bytes)] {
        let words = [&[4, 2, 0], &corners[..], faces].concat();
        let bytes = Vec::from_iter(
            b"OFF BINARY\n"
                .iter()
                .copied()
                .chain(words.into_iter().flat_map(order)),
        );
        let data = parse(bytes.clone(), "off");
        assert_eq!(data.cloud().faces(), [[0, 1, 2], [0, 2, 3]]);
        assert_eq!(data.cloud().point(2), [1., 1., 0.]);
        assert!(try_parse(&bytes[..bytes.len() - 9], "off").is_err());
    }
}

#[test]
fn not_a_time_is_a_missing_value() {
    let cells = [5, 1, i64::MIN, 2, 7, 3].map(i64::to_le_bytes);
    let bytes = super::npy(
        "[('lag', '<m8[s]'), ('n', '<i8')]",
        "False",
        "(3,)",
        cells.as_flattened(),
    );
    assert_eq!(rows(&parse(bytes, "npy")), [0, 2]);
}
