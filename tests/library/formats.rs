//! Files as tools and people write them, and as we do.

use crate::*;
use ndarray::Array2;
use peikonal::cloud::{Field, Labels};
use peikonal::io::{self, Dataset, ReadOptions};
use proptest::prelude::*;
use std::io::Write;

const POINTS: [[f64; 3]; 4] = [
    [0.5, -1.25, 1200.5],
    [2.0, 3.5, -0.125],
    [-4.75, 0.0, 6.0],
    [7.5, 8.25, 9.0],
];
const NAMES: [&str; 4] = ["crème brûlée", "pâté", "crème brûlée", "café"];

fn parse(bytes: impl Into<Vec<u8>>, extension: &str) -> Dataset {
    io::parse(bytes.into(), extension, &ReadOptions::default(), &go()).unwrap()
}

fn refusal(bytes: impl Into<Vec<u8>>, extension: &str) -> String {
    io::parse(bytes.into(), extension, &ReadOptions::default(), &go())
        .unwrap_err()
        .to_string()
}

fn points(data: &Dataset) -> Vec<Vec<f64>> {
    (0..data.cloud().len())
        .map(|index| data.cloud().point(index).to_vec())
        .collect()
}

fn rows(data: &Dataset) -> Vec<usize> {
    (0..data.cloud().len())
        .map(|index| data.cloud().row(index))
        .collect()
}

/// The sample under this header, each row spelled by `line`.
fn sample(header: &str, line: impl Fn(usize, [f64; 3], &str) -> String) -> String {
    header.to_owned()
        + &(0..4)
            .map(|row| line(row, POINTS[row], NAMES[row]) + "\n")
            .collect::<String>()
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_table_saved_in_any_way_gives_the_clean_files_points_and_labels() {
    let clean = sample("x,y,z,label\n", |_, [x, y, z], name| {
        format!("{x},{y},{z},{name}")
    });
    let european = clean.replace(',', ";").replace('.', ",");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let texts = [
        clean.clone(),
        clean.trim_end().to_owned(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n"),
        clean.replace('\n', "\n\n"),
        clean.replace('\n', ",\n"),
        clean.replace(',', "\t"),
        clean.replace(',', " | "),
        clean.replace(',', ", "),
        clean.replace(',', "\t").replace('.', ","),
        clean.replace('-', "\u{2212}"),
        clean.replace("1200.5", "\"1,200.5\""),
        clean.replace("x,y,z", "X (m),Y (m),Z [m]"),
        clean.replace("x,y,z", "\"Points:0\",\"Points:1\",\"Points:2\""),
        clean.replace("label\n", "label\nm,m,m,\n"),
        clean.replace("x,y,z,label\n", "length,width,height,label\nmm,no.,kg,\n"),
        european.clone(),
        european.replace("1200,5", "1.200,5"),
        european.replace("1200,5", "1\u{a0}200,5"),
        format!("sep=;\n{european}"),
        format!("\u{feff}{clean}"),
        format!("Survey of 12 May, site 3\nOperator,7\n\n{clean}"),
        format!("# exported by a \"tool\n{clean}# the end\n"),
        format!("# {clean}"),
        sample("\"x\",\"y\",\"z\",\"label\"\n", |_, [x, y, z], name| {
            format!("\"{x}\", \"{y}\", \"{z}\", \"{name}\"")
        }),
        sample("label,Z,id,X,Y\n", |row, [x, y, z], name| {
            format!("{name},{z},{row},{x},{y}")
        }),
        sample(",a,b,c,label\n", |row, [x, y, z], name| {
            format!("{},{x},{y},{z},{name}", 3 * row)
        }),
        sample(",0,1,2,label\n", |row, [x, y, z], name| {
            format!("{row},{x},{y},{z},{name}")
        }),
        sample("id,a,b,c,label\n", |row, [x, y, z], name| {
            format!("{},{x},{y},{z},{name}", 90 - row)
        }),
        sample("\"x\" \"y\" \"z\" \"label\"\n", |row, [x, y, z], name| {
            format!("\"{}\" {x} {y} {z} \"{name}\"", row + 1)
        }),
        sample("//X Y Z label\n4\n", |_, [x, y, z], name| {
            format!("  {x:e}   {y:e}\t{z:e} \"{name}\" ")
        }),
        sample("x,y,z,note,label\n", |_, [x, y, z], name| {
            format!("{x},{y},{z},\"two\nlines, \"\"quoted\"\"\",{name}")
        }),
    ];
    let latin1 = clean.chars().map(|character| character as u8).collect();
    let marked = format!("\u{feff}{clean}");
    let encoded = [
        latin1,
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        gzipped(clean.as_bytes()),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let (shown, data) = (
            String::from_utf8_lossy(&bytes).into_owned(),
            io::parse(bytes, "csv", &ReadOptions::default(), &go()),
        );
        let data = data.unwrap_or_else(|error| panic!("{error} in\n{shown}"));
        assert_eq!(
            (points(&data), rows(&data)),
            (POINTS.map(Vec::from).to_vec(), vec![0, 1, 2, 3]),
            "{shown}"
        );
        assert_eq!(
            data.cloud().field("label").map(Field::to_labels),
            Some(Labels::from_names(NAMES)),
            "{shown}"
        );
    }
}

#[test]
fn without_a_header_the_first_row_is_a_point_and_extras_are_not_coordinates() {
    let cases = [
        ("csv", sample("", |_, [x, y, z], _| format!("{x},{y},{z}"))),
        (
            "csv",
            sample("", |row, [x, y, z], _| format!("{row},{x},{y},{z}")),
        ),
        (
            "csv",
            sample("", |row, [x, y, z], _| format!("{x},{y},{z},{}", row % 2)),
        ),
        (
            "csv",
            sample("", |_, [x, y, z], _| format!("#a0b0c0,{x},{y},{z}")),
        ),
        (
            "txt",
            sample("", |_, [x, y, z], _| format!("{x} {y} {z} 255 0 17")),
        ),
        (
            "txt",
            sample("", |_, [x, y, z], _| format!("{x} {y} {z} 0.6 0 0.8")),
        ),
        (
            "txt",
            sample("", |_, [x, y, z], _| {
                format!("{x} {y} {z}").replace('.', ",")
            }),
        ),
        (
            "txt",
            sample("", |row, [x, y, z], _| {
                format!("{x}{}{y}\t{z}", "\t".repeat(1 + row % 2))
            }),
        ),
        (
            "xyz",
            sample("", |_, [x, y, z], _| format!("{x} {y} {z} 0.37")),
        ),
        (
            "xyz",
            sample("4\nwater, relaxed\n", |_, [x, y, z], _| {
                format!("H {x} {y} {z}")
            }),
        ),
        (
            "pts",
            sample("1\n", |row, [x, y, z], _| {
                format!(
                    "{}{x} {y} {z} -1613 52 70 64",
                    if row == 1 { "3\n" } else { "" }
                )
            }),
        ),
    ];
    for (extension, text) in cases {
        let data = parse(text.as_str(), extension);
        assert_eq!(
            (points(&data), data.skipped_rows()),
            (POINTS.map(Vec::from).to_vec(), 0),
            "{text}"
        );
        assert_eq!(data.cloud().coordinate_names(), ["x", "y", "z"]);
    }
}

#[test]
fn a_bad_cell_skips_its_row_and_shifts_nothing() {
    for text in [
        "x,y,z,w\n1,2,3,0\n,5,6,7\n7,oops,9,0\n1,2,NaN,0\n1,2\n4,5,6\n",
        "x\ty\tz\tw\n1\t2\t3\t0\n\t5\t6\t7\n7\t8\tinf\t0\n\t\t\t\n1\tNA\t3\t0\n4\t5\t6\t\n",
        "x,y,z\n1,2,3\n#DIV/0!,5,6\n#N/A,1,1\n,,\n1,2,\n4,5,6\n",
        "x y z w\n1 2 3 0\n 5 6 7\n7  9 0\n1 ? 3 0\n1 2 - 0\n4 5 6 0\n",
    ] {
        let data = parse(text, "txt");
        assert_eq!(
            (points(&data), rows(&data), data.skipped_rows()),
            (
                vec![vec![1.0, 2.0, 3.0], vec![4.0, 5.0, 6.0]],
                vec![0, 5],
                4
            ),
            "{text}"
        );
        assert!(
            data.warnings()
                .iter()
                .any(|warning| warning.contains("skipped 4 rows") && warning.contains("line 3")),
            "{:?}",
            data.warnings()
        );
    }
    let unquoted_comma = parse("name,x,y\na,1,2\nSmith, J,3,4\nb,5,6\nc,7,8\n", "csv");
    assert_eq!(rows(&unquoted_comma), [0, 2, 3]);
}

#[test]
fn a_spoilt_first_row_keeps_its_number() {
    for text in [
        "nan nan\n1.5 2\n3 4\n",
        ",\n1.5,2\n3,4\n",
        "NA,NA\n1.5,2\n3,4\n",
        "a,b\n#DIV/0!,7\n1.5,2\n3,4\n",
        "x,y\noops,7\n1.5,2\n3,4\n",
    ] {
        assert_eq!(rows(&parse(text, "txt")), [1, 2], "{text}");
    }
    assert_eq!(rows(&parse("a b c\n1 2 3\n  \n4 5 6\n", "txt")), [0, 2]);
}

#[test]
fn bookkeeping_columns_are_no_coordinates_and_features_are() {
    let cases: [(&str, &[f64]); 9] = [
        (
            "\"X\",\"x\",\"y\"\n1,10.5,20.5\n2,11.5,21.5\n",
            &[10.5, 20.5],
        ),
        (
            "x\ty\tz\n51\t0.1\t0.2\t0.3\n57\t0.4\t0.5\t0.6\n",
            &[0.1, 0.2, 0.3],
        ),
        ("0 1 2\n0.5 1.5 2.5\n3.5 4 5\n", &[0.5, 1.5, 2.5]),
        ("400,410,species\n0.5,0.25,oak\n1.5,2,elm\n", &[0.5, 0.25]),
        (
            "red,green,blue,nir\n1,2,3,4\n5,6,7,9\n",
            &[1.0, 2.0, 3.0, 4.0],
        ),
        ("NO,NO2,alpha\n0.5,1,2\n1.5,2,3\n", &[0.5, 1.0, 2.0]),
        (",Unnamed: 0.1,a,b\n4,9,0.5,1\n2,7,1.5,2\n", &[0.5, 1.0]),
        ("sample_id,a,b\n1001,0.5,1\n1002,1.5,2\n", &[0.5, 1.0]),
        ("a,b,source,target\n0.5,1,web,0\n1.5,2,app,1\n", &[0.5, 1.0]),
    ];
    for (text, first) in cases {
        let data = parse(text, "csv");
        assert_eq!(
            (data.cloud().point(0), data.cloud().len()),
            (first, 2),
            "{text}"
        );
    }
    assert!(parse("0,1,2\n5,6,7\n8,9,3\n", "csv").warnings()[0].contains("--header yes"));
    assert!(parse("x;y\n1.000;2.000\n950;980\n", "csv").warnings()[0].contains("--decimal"));
}

#[test]
fn a_stray_byte_spoils_only_itself() {
    let data = parse(
        [
            "x,y,label\n1,2,crème brûlée\n3,4,pâté\n5,6,".as_bytes(),
            b"a\xff\n",
        ]
        .concat(),
        "csv",
    );
    assert_eq!(
        data.cloud().fields()[0].to_labels(),
        Labels::from_names(["crème brûlée", "pâté", "a\u{fffd}"])
    );
    let ply = format!(
        "\u{feff}ply\nformat ascii 1.0\nelement vertex 1\n{THREE_FLOATS}\nend_header\n1 2 3\n"
    );
    assert_eq!(
        points(&parse(
            ply.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<u8>>(),
            "ply"
        )),
        [[1.0, 2.0, 3.0]]
    );
}

#[test]
fn an_ambiguous_mark_is_said_and_can_be_set() {
    let text = "x;y\n1,234;2,500\n3,125;4,000\n";
    let guessed = parse(text, "csv");
    assert!(points(&guessed)[0] == [1.234, 2.5] && guessed.warnings()[0].contains("--decimal"));
    let mut options = ReadOptions::default();
    options.decimal_comma = Some(false);
    let told = io::parse(text.into(), "csv", &options, &go()).unwrap();
    assert!(points(&told)[0] == [1234.0, 2500.0] && told.warnings().is_empty());
}

pub fn ply(format: &str, elements: &str, ending: &str, body: &[u8]) -> Vec<u8> {
    [
        format!("ply\nformat {format} 1.0\ncomment\n{elements}\nobj_info none\nend_header\n")
            .replace('\n', ending)
            .as_bytes(),
        body,
    ]
    .concat()
}

#[test]
fn ply_takes_every_type_order_and_line_ending() {
    let types: [(&str, &str, Vec<u8>, f64); 8] = [
        ("char", "int8", vec![0xf6], -10.0),
        ("uchar", "uint8", vec![b'\n'], 10.0),
        ("short", "int16", (-300i16).to_le_bytes().into(), -300.0),
        ("ushort", "uint16", 60_000u16.to_le_bytes().into(), 60_000.0),
        ("int", "int32", (-70_000i32).to_le_bytes().into(), -70_000.0),
        ("uint", "uint32", 4_000_000_000u32.to_le_bytes().into(), 4e9),
        ("float", "float32", 0.75f32.to_le_bytes().into(), 0.75),
        (
            "double",
            "float64",
            5_648_350.381_01_f64.to_le_bytes().into(),
            5_648_350.381_01,
        ),
    ];
    for (old, new, little, value) in types {
        for (ending, is_big) in ["\n", "\r\n", "\r"]
            .into_iter()
            .flat_map(|ending| [(ending, false), (ending, true)])
        {
            let order = |bytes: &[u8]| {
                if is_big {
                    bytes.iter().rev().copied().collect()
                } else {
                    bytes.to_vec()
                }
            };
            let (one, two) = (order(&little), order(&[2, 0]));
            let elements = format!(
                "element face 1\nproperty {old} flag\nproperty list ushort {old} corners\nelement vertex 1\nproperty {old} x\n  property   list uint16 {new} extra \nproperty {new} y\nelement edge 0"
            );
            let body = [&one[..], &two, &one, &one, &one, &two, &one, &one, &one].concat();
            let data = parse(
                ply(
                    if is_big {
                        "binary_big_endian"
                    } else {
                        "binary_little_endian"
                    },
                    &elements,
                    ending,
                    &body,
                ),
                "ply",
            );
            assert_eq!(
                (points(&data), data.warnings()),
                (vec![vec![value; 2]], &[][..]),
                "{old}, {ending:?}"
            );
            let text = format!("{value} 2 0 0\n\n {value}\t1 7 {value}").replace('\n', ending);
            assert_eq!(
                points(&parse(
                    ply("ascii", &elements, ending, text.as_bytes()),
                    "ply"
                )),
                [[value; 2]]
            );
        }
    }
}

pub const THREE_FLOATS: &str = "property float x\nproperty float y\nproperty float z";

pub fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

pub fn doubles(shape: &str, values: &[f64]) -> Vec<u8> {
    npy(
        "'<f8'",
        "False",
        shape,
        &values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect::<Vec<u8>>(),
    )
}

pub fn npz(arrays: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in arrays {
        archive
            .start_file(
                format!("{name}.npy"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn npy_takes_any_type_either_order_and_records() {
    let arrays = [
        npy("'|u1'", "False", "(3, 2)", &[1, 2, 3, 4, 5, 6]),
        npy(
            "'>i2'",
            "True",
            "(3, 2)",
            &[0, 1, 0, 3, 0, 5, 0, 2, 0, 4, 0, 6],
        ),
        npy(
            "'<f2'",
            "False",
            "(3, 2)",
            &[0, 0x3c, 0, 0x40, 0, 0x42, 0, 0x44, 0, 0x45, 0, 0x46],
        ),
        npy(
            "[('tag', '|S2'), ('', '|V1'), ('Y', '|i1'), ('X', '<u2')]",
            "False",
            "(3,)",
            b"a\0-\x02\x01\0b\0-\x04\x03\0cc-\x06\x05\0",
        ),
        npy(
            "[('xyz', '|u1', (2,)), ('w', '|b1')]",
            "False",
            "(3,)",
            &[1, 2, 0, 3, 4, 1, 5, 6, 0],
        ),
        npz(&[
            ("labels", doubles("(3,)", &[7.0, 7.0, 8.0])),
            ("data", doubles("(3, 2)", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])),
        ]),
    ];
    for bytes in arrays {
        assert_eq!(
            points(&parse(bytes, "")),
            [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]
        );
    }
}

fn sorted_edges(data: &Dataset) -> Vec<(usize, usize, f64)> {
    let mut edges: Vec<_> = data.graph(&go()).unwrap().unwrap().edges().collect();
    edges.sort_by_key(|edge| (edge.0, edge.1));
    edges
}

#[test]
fn graphs_keep_their_direction() {
    let sparse = [
        ("format", npy("'|S3'", "False", "()", b"csr")),
        ("shape", doubles("(2,)", &[3.0, 3.0])),
        ("data", doubles("(2,)", &[2.5, 1.0])),
        ("indices", doubles("(2,)", &[1.0, 0.0])),
        ("indptr", doubles("(4,)", &[0.0, 1.0, 1.0, 2.0])),
    ];
    let files = [
        parse("from,to,weight\n0,1,2.5\n2,0,1\n", "csv"),
        parse("weight;Target;Source\n2,5;b;a\n1;a;c\n", "csv"),
        parse("# a comment\n0 1 2\n0 1 0.5\n2 0 1\n", "edges"),
        parse(
            "%%MatrixMarket matrix coordinate real general\n%\n3 3 2\n1 2 2.5\n3 1 1\n",
            "mtx",
        ),
        parse(
            "%%MatrixMarket matrix array real general\n3 3\n0\n0\n1\n2.5\n0\n0\n0\n0\n0\n",
            "mtx",
        ),
        parse(npz(&sparse), "npz"),
    ];
    for data in files {
        assert_eq!(sorted_edges(&data), [(0, 1, 2.5), (2, 0, 1.0)]);
    }
    assert_eq!(
        sorted_edges(&parse(
            "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
            ""
        )),
        [(0, 1, 1.0), (1, 0, 1.0)]
    );
}

#[test]
fn stored_neighbours_give_the_graph_that_a_search_would() {
    let cloud = peikonal::cloud::Shape::Gaussian.sample(60, 0.0, 1).unwrap();
    let found = space(&cloud).nearest(5, &go()).unwrap();
    let (indices, lengths): (Vec<f64>, Vec<f64>) = (0..60)
        .flat_map(|point| [(point, 0.0)].into_iter().chain(found.of(point)))
        .map(|(point, length)| (point as f64, length))
        .unzip();
    let stored = sorted_edges(&parse(
        npz(&[
            ("J", doubles("(60, 6)", &indices)),
            ("D", doubles("(60, 6)", &lengths)),
        ]),
        "npz",
    ));
    let searched = nearest_graph(&cloud, 5, Kernel::Gaussian);
    assert!(
        stored.len() == searched.edge_count()
            && searched.edges().all(|(from, to, weight)| stored
                .iter()
                .any(|edge| (edge.0, edge.1) == (from, to) && (edge.2 - weight).abs() < 1e-12))
    );
}

#[test]
fn image_sets_open_with_their_classes() {
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str, files: &[(&str, Vec<u8>)]| {
        for (path, bytes) in files
            .iter()
            .map(|(file, bytes)| (folder.path().join(name).join(file), bytes))
        {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, bytes).unwrap();
        }
        io::read(folder.path().join(name), &ReadOptions::default(), &go()).unwrap()
    };
    let labels = |data: &Dataset| data.cloud().field("label").unwrap().to_labels();
    let images = |shade: u8| {
        [
            &[0, 0, 8, 3, 0, 0, 0, 1, 0, 0, 0, 5, 0, 0, 0, 6][..],
            &[shade; 30],
        ]
        .concat()
    };
    let label = |class: u8| vec![0, 0, 8, 1, 0, 0, 0, 1, class];
    let idx = open(
        "idx",
        &[
            ("t10k-images-idx3-ubyte.gz", gzipped(&images(20))),
            ("t10k-labels-idx1-ubyte", label(2)),
            ("train-images.idx3-ubyte", images(10)),
            ("train-labels.idx1-ubyte.gz", gzipped(&label(1))),
        ],
    );
    assert_eq!(
        (points(&idx), labels(&idx)),
        (
            vec![vec![10.0; 30], vec![20.0; 30]],
            Labels::from_names(["1", "2"])
        )
    );

    let record = |class: u8| [vec![class], vec![1; 1024], vec![2; 1024], vec![3; 1024]].concat();
    let cifar = open(
        "cifar",
        &[
            ("data_batch_1.bin", [record(3), record(0)].concat()),
            ("test_batch.bin", record(9)),
        ],
    );
    assert_eq!(
        (&cifar.cloud().point(2)[..4], labels(&cifar)),
        (
            &[1.0, 2.0, 3.0, 1.0][..],
            Labels::from_names(["cat", "airplane", "truck"])
        )
    );

    let picture = |side: u32, format: image::ImageFormat| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        image::RgbImage::from_pixel(side, side, image::Rgb([200, 100, 0]))
            .write_to(&mut bytes, format)
            .unwrap();
        bytes.into_inner()
    };
    let photos = open(
        "photos",
        &[
            ("cat/a.png", picture(8, image::ImageFormat::Png)),
            ("cat/broken.png", b"no".to_vec()),
            ("dog/b.JPG", picture(20, image::ImageFormat::Jpeg)),
        ],
    );
    assert_eq!(
        (photos.cloud().dimensions(), rows(&photos), labels(&photos)),
        (192, vec![0, 2], Labels::from_names(["cat", "dog"]))
    );
    assert!(
        distance(photos.cloud().point(0), photos.cloud().point(1)) < 40.0
            && photos.warnings()[0].contains("cat/broken.png")
    );
}

#[test]
fn what_cannot_be_read_whole_is_refused_with_its_place() {
    let vertices = |count: &str| format!("element vertex {count}\n{THREE_FLOATS}");
    let cases: Vec<(Vec<u8>, &str, &str)> = vec![
        (b" \n".into(), "csv", "empty"),
        (b"x,y,z\n".into(), "csv", "no rows"),
        (b"some words\nand more of them\n".into(), "txt", "numbers"),
        (
            b"x,y\n1,a\n2,b\n".into(),
            "csv",
            "line 2: column \"y\" holds text",
        ),
        (
            b"x,y,name\n1,2,a\n3,4,\"b\n5,6,c\n".into(),
            "csv",
            "line 3: a quote is opened",
        ),
        (b"5\n1 2 3\n4 5 6\n".into(), "pts", "promises 5 points"),
        (b"v 1 2 3\nf 1 2 3\n".into(), "obj", "export it as PLY"),
        (vec![7, 0, 0, 0, 9, 200, 0, 1], "dat", "binary data"),
        (gzipped(b"1 2 3\n4 5 6\n")[..20].into(), "xyz", "cut short"),
        (
            "1 ".repeat(100_001).into(),
            "txt",
            "limit of 100,000 columns",
        ),
        ("7".repeat(17 << 20).into(), "txt", "limit of 16 MiB"),
        (
            ply(
                "binary_little_endian",
                &vertices("18446744073709551615"),
                "\n",
                &[0; 12],
            ),
            "ply",
            "cut short",
        ),
        (
            ply("binary_little_endian", &vertices("2"), "\n", &[0; 23]),
            "ply",
            "promises 2 points",
        ),
        (
            ply(
                "binary_little_endian",
                &vertices("1"),
                "\r\n",
                b"ab\r\ncdefghijk",
            ),
            "ply",
            "line endings were converted",
        ),
        (
            ply("ascii", &vertices("3"), "\n", b"1 2 3\n4 5\n7 8 9\n"),
            "ply",
            "line 11 has too few values",
        ),
        (
            ply("ascii", &vertices("2"), "\n", b"1 2 3\n4 five 6\n"),
            "ply",
            "line 11: \"five\" is not a number",
        ),
        (
            ply("ascii", "element vertex 1\nproperty real x", "\n", b"1"),
            "ply",
            "line 5: the type \"real\"",
        ),
        (
            npy("'<f8'", "False", "(4000000000, 4000000000)", &[0; 8]),
            "npy",
            "cut short",
        ),
        (npy("'|O'", "False", "(1,)", &[0; 8]), "npy", "pickled"),
        (
            b"from,to,weight\n0,1,1\n1,2,-3\n".into(),
            "csv",
            "line 3: the weight is -3",
        ),
        (b"from,to\n0,9999999999\n".into(), "csv", "limit"),
        (
            b"%%MatrixMarket matrix coordinate real general\n3 3 900000000\n1 2 1\n".into(),
            "mtx",
            "cut short",
        ),
    ];
    for (bytes, extension, expected) in cases {
        let message = refusal(bytes, extension);
        assert!(
            message.contains(expected),
            "{message:?} should say {expected:?}"
        );
    }
}

#[test]
fn ten_thousand_columns_are_read() {
    let line = |row: usize| {
        (0..10_000)
            .map(|column| format!("{}.5", (row * column) % 7))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    assert_eq!(
        parse((0..5).map(line).collect::<String>(), "csv")
            .cloud()
            .points()
            .dim(),
        (5, 10_000)
    );
}

#[test]
fn labels_that_look_like_formulas_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let (path, labels) = (
        folder.path().join("out.csv"),
        Labels::from_names(["=1+1", "@cmd", "-x", "+a", "-3"]),
    );
    io::write(
        &path,
        &Cloud::new(Array2::zeros((5, 2))).unwrap(),
        &[Field::from_labels("=name", labels)],
        &go(),
    )
    .unwrap();
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        "x,y,'=name\n0,0,'=1+1\n0,0,'@cmd\n0,0,'-x\n0,0,'+a\n0,0,-3\n"
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn what_is_written_reads_back_exactly(
        rows in prop::collection::vec((prop::array::uniform3(prop_oneof![prop::num::f64::NORMAL, -9.0..9.0, Just(1.125), Just(0.0)]), prop_oneof![any::<f64>(), Just(f64::INFINITY)], "[=+@'\"#-]?[a-cé漢][a-c ,;\"\n]{0,3}[a-c]"), 1..20),
        extension in prop::sample::select(vec!["csv", "ply", "npy"]),
    ) {
        let cloud = Cloud::new(Array2::from_shape_fn((rows.len(), 3), |(row, axis)| rows[row].0[axis])).unwrap();
        let (values, labels) = (rows.iter().map(|row| row.1).collect::<Vec<f64>>(), Labels::from_names(rows.iter().map(|row| &row.2)));
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out").with_extension(extension);
        io::write(&path, &cloud, &[Field::from_numbers("u", values.clone()), Field::from_labels("label", labels.clone())], &go()).unwrap();
        let data = io::read(&path, &ReadOptions::default(), &go()).unwrap();
        let fields = data.cloud().fields();
        prop_assert_eq!((data.cloud().points(), fields[0].numbers(), data.warnings()), (cloud.points(), Some(&values[..]), &[][..]));
        prop_assert!(fields[1].to_labels().iter().eq(labels.iter()) && (extension == "ply" || fields[1].to_labels() == labels));
    }
}
