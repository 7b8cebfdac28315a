//! The bytes of small scans and meshes, laid out from each format's specification.

use super::reading::parse;
use crate::go;

pub const OBJ: &str = "# a square\nmtllib a.mtl\no first\nv 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 1 1 0 0 0 1\n\
    v 9 9 9 1 1 1\nvt 0 0\nvn 0 0 1\ng second\nv 0 1 \\\n 0 0 0 0\nf 1/1/1 2//1 3/1 -1\n";
pub const OFF: &str = "COFF4 1 0\n0 0 0 255 0 0 255\n1 0 0 0 255 0 255 # a corner\n\n1 1 0 0 0 255 255\n\
    0 1 0 0 0 0 255\n4 0 1 2 3 0.5 0.5 0.5\n";
pub const TEXT_STL: &str = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n\
    vertex 1 1 0\nendloop\nendfacet\nendsolid a\nSOLID b\nFACET NORMAL 0 0 1\nOUTER LOOP\n\
    VERTEX -0.0 0 0\nVERTEX 1e0 1 0\nVERTEX 0 1 0\nENDLOOP\nENDFACET\nENDSOLID\n";

/// The unit square, under a header that starts as a text file's does.
pub fn binary_stl() -> Vec<u8> {
    let mut bytes = b"solid from a CAD program".to_vec();
    bytes.resize(80, b' ');
    bytes.extend(2u32.to_le_bytes());
    for corners in [
        [0., 0., 0., 1., 0., 0., 1., 1., 0.],
        [0., 0., 0., 1., 1., 0., 0., 1., 0.],
    ] {
        bytes.extend([0; 12]);
        bytes.extend(corners.into_iter().flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

/// A grid of 2 × 2 with one empty cell. The colour is orange, as the bits of a float.
pub fn pcd(encoding: &str) -> Vec<u8> {
    let orange = f32::from_bits(0x00ff_8001);
    let points = [
        [1., 2., 3., orange],
        [f32::NAN; 4],
        [4., 5., 6., orange],
        [7., 8., 9., orange],
    ];
    let header = "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\n\
        COUNT 1 1 1 1\nWIDTH 2\nHEIGHT 2\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 4\nDATA";
    let mut bytes = format!("{header} {encoding}\n").into_bytes();
    match encoding {
        "ascii" => bytes.extend(
            points
                .map(|[x, y, z, rgb]| format!("{x} {y} {z} {rgb:e}\n"))
                .concat()
                .bytes(),
        ),
        "binary" => bytes.extend(points.into_iter().flatten().flat_map(f32::to_le_bytes)),
        _ => {
            // Four runs of 16 literal bytes, one for each field.
            bytes.extend([68u32, 64].into_iter().flat_map(u32::to_le_bytes));
            for field in 0..4 {
                bytes.push(15);
                bytes.extend(points.iter().flat_map(|point| point[field].to_le_bytes()));
            }
        }
    }
    bytes
}

/// The point (1, 0, 0) twice: as it is, and turned a quarter about z and moved up by 5.
pub fn e57() -> Vec<u8> {
    use e57::{E57Writer, Quaternion, Record, RecordValue, Transform, Translation};
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = E57Writer::from_file(file.path(), "file").unwrap();
    let half = 0.5f64.sqrt();
    let pose = Transform {
        rotation: Quaternion {
            w: half,
            x: 0.0,
            y: 0.0,
            z: half,
        },
        translation: Translation {
            x: 0.0,
            y: 0.0,
            z: 5.0,
        },
    };
    for (name, pose) in [("first", None), ("second", Some(pose))] {
        let axes = vec![
            Record::CARTESIAN_X_F64,
            Record::CARTESIAN_Y_F64,
            Record::CARTESIAN_Z_F64,
        ];
        let mut scan = writer.add_pointcloud(name, axes).unwrap();
        scan.set_transform(pose);
        scan.add_point([1.0, 0.0, 0.0].map(RecordValue::Double).to_vec())
            .unwrap();
        scan.finalize().unwrap();
    }
    writer.finalize().unwrap();
    std::fs::read(file.path()).unwrap()
}

pub fn three_points() -> [[f64; 3]; 3] {
    [[10.0, 60.0, 5.0], [10.001, 60.0, 5.0], [10.0, 60.001, 6.5]]
}

/// A record's id and data, from keys and their values.
pub fn geo_keys(keys: &[[u16; 2]]) -> (u16, Vec<u8>) {
    let mut words = vec![1, 1, 0, keys.len() as u16];
    words.extend(keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]));
    (
        34735,
        words.into_iter().flat_map(u16::to_le_bytes).collect(),
    )
}

/// Version 1.2 up to format 3, and else 1.4 with the records after the points. Each point has the
/// intensity 700 and the class 2, and is withheld.
pub fn las(format: u8, points: &[[f64; 3]], records: &[(u16, Vec<u8>)]) -> Vec<u8> {
    const SCALE: f64 = 1e-6;
    let is_new = format > 3;
    let size: u16 = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67][usize::from(format)];
    let mut encoded = Vec::new();
    for (id, data) in records {
        encoded.extend(b"\0\0LASF_Projection\0".iter().chain(&id.to_le_bytes()));
        encoded.extend(&(data.len() as u64).to_le_bytes()[..if is_new { 8 } else { 2 }]);
        encoded.extend([0; 32].iter().chain(data));
    }
    let mut body = Vec::new();
    for point in points {
        let end = body.len() + usize::from(size);
        body.extend(
            point
                .iter()
                .flat_map(|value| (((value - 1.0) / SCALE).round() as i32).to_le_bytes()),
        );
        body.extend(700u16.to_le_bytes());
        body.extend(if format < 6 {
            [0x09, 0x82, 0]
        } else {
            [0x11, 0x04, 2]
        });
        body.resize(end, 0);
    }
    let header_size: u16 = if is_new { 375 } else { 227 };
    let mut header = vec![0; header_size.into()];
    let mut put =
        |start: usize, bytes: &[u8]| header[start..][..bytes.len()].copy_from_slice(bytes);
    put(0, b"LASF");
    put(24, &[1, if is_new { 4 } else { 2 }]);
    put(94, &header_size.to_le_bytes());
    put(104, &[format, size as u8]);
    put(
        131,
        [SCALE, SCALE, SCALE, 1.0, 1.0, 1.0]
            .map(f64::to_le_bytes)
            .as_flattened(),
    );
    if is_new {
        put(96, &375u32.to_le_bytes());
        put(235, &(375 + body.len()).to_le_bytes());
        put(243, &[records.len() as u8]);
        put(247, &points.len().to_le_bytes());
        return [header, body, encoded].concat();
    }
    put(96, &(227 + encoded.len() as u32).to_le_bytes());
    put(100, &[records.len() as u8]);
    put(107, &(points.len() as u32).to_le_bytes());
    [header, encoded, body].concat()
}

/// A file of one format, read and written in another.
pub fn written_again(bytes: &[u8], from: &str, to: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out").with_extension(to);
    peikonal::io::write(&path, parse(bytes, from).cloud(), &[], &go()).unwrap();
    std::fs::read(path).unwrap()
}
