//! Tables in text.

use super::builders::{gzipped, utf16};
use super::reading::{parse, points, rows, try_parse};
use crate::go;
use peikonal::cloud::{Field, Labels};
use peikonal::io::{self, ReadOptions};

const POINTS: [[f64; 3]; 4] = [
    [0.5, -1.25, 1200.5],
    [2.0, 3.5, -0.125],
    [-4.75, 0.0, 6.0],
    [7.5, 8.25, 9.0],
];
const NAMES: [&str; 4] = ["crème brûlée", "pâté", "crème brûlée", "café"];

/// The sample under this header, each row spelled by `line` from its number, point and name.
fn sample(header: &str, line: impl Fn(usize, [f64; 3], &str) -> String) -> String {
    let mut text = header.to_owned();
    for (row, point) in POINTS.into_iter().enumerate() {
        text += &line(row, point, NAMES[row]);
        text += "\n";
    }
    text
}

fn clean_sample() -> String {
    sample("x,y,z,label\n", |_, [x, y, z], name| {
        format!("{x},{y},{z},{name}")
    })
}

fn assert_reads_as_the_sample(bytes: &[u8]) {
    let shown = String::from_utf8_lossy(bytes);
    let data = try_parse(bytes, "csv").unwrap_or_else(|error| panic!("{error} in\n{shown}"));
    let labels = data.cloud().field("label").map(Field::to_labels);
    assert_eq!(points(&data), POINTS, "{shown}");
    assert_eq!(rows(&data), [0, 1, 2, 3], "{shown}");
    assert_eq!(labels, Some(Labels::from_names(NAMES)), "{shown}");
}

#[test]
fn any_separator_line_ending_or_heading_gives_the_same_table() {
    let clean = clean_sample();
    let european = clean.replace(',', ";").replace('.', ",");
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
    ];
    for text in texts {
        assert_reads_as_the_sample(text.as_bytes());
    }
}

#[test]
fn quotes_row_names_and_other_columns_give_the_same_table() {
    let texts = [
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
    for text in texts {
        assert_reads_as_the_sample(text.as_bytes());
    }
}

#[test]
fn any_encoding_gives_the_same_table() {
    let clean = clean_sample();
    let marked = format!("\u{feff}{clean}");
    let latin1: Vec<u8> = clean.chars().map(|character| character as u8).collect();
    assert_reads_as_the_sample(&latin1);
    assert_reads_as_the_sample(&utf16(&marked, u16::to_le_bytes));
    assert_reads_as_the_sample(&utf16(&marked, u16::to_be_bytes));
    assert_reads_as_the_sample(&utf16(&clean, u16::to_le_bytes));
    assert_reads_as_the_sample(&gzipped(clean.as_bytes()));
}

#[test]
fn without_a_header_the_first_row_is_a_point_and_extras_are_not_coordinates() {
    let check = |extension: &str, header: &str, line: fn(usize, [f64; 3]) -> String| {
        let text = sample(header, |row, point, _| line(row, point));
        let data = parse(text.as_str(), extension);
        assert_eq!(points(&data), POINTS, "{text}");
        assert_eq!(data.skipped_rows(), 0, "{text}");
        assert_eq!(data.cloud().coordinate_names(), ["x", "y", "z"]);
    };
    check("csv", "", |_, [x, y, z]| format!("{x},{y},{z}"));
    check("csv", "", |row, [x, y, z]| format!("{row},{x},{y},{z}"));
    check("csv", "", |row, [x, y, z]| {
        format!("{x},{y},{z},{}", row % 2)
    });
    check("csv", "", |_, [x, y, z]| format!("#a0b0c0,{x},{y},{z}"));
    check("txt", "", |_, [x, y, z]| format!("{x} {y} {z} 255 0 17"));
    check("txt", "", |_, [x, y, z]| format!("{x} {y} {z} 0.6 0 0.8"));
    check("txt", "", |_, [x, y, z]| {
        format!("{x} {y} {z}").replace('.', ",")
    });
    check("txt", "", |row, [x, y, z]| {
        let tabs = "\t".repeat(1 + row % 2);
        format!("{x}{tabs}{y}\t{z}")
    });
    check("xyz", "", |_, [x, y, z]| format!("{x} {y} {z} 0.37"));
    check("xyz", "4\nwater, relaxed\n", |_, [x, y, z]| {
        format!("H {x} {y} {z}")
    });
    check("pts", "1\n", |row, [x, y, z]| {
        let count_line = if row == 1 { "3\n" } else { "" };
        format!("{count_line}{x} {y} {z} -1613 52 70 64")
    });
}

#[test]
fn a_bad_cell_skips_its_row_and_shifts_nothing() {
    let texts = [
        "x,y,z,w\n1,2,3,0\n,5,6,7\n7,oops,9,0\n1,2,NaN,0\n1,2\n4,5,6\n",
        "x\ty\tz\tw\n1\t2\t3\t0\n\t5\t6\t7\n7\t8\tinf\t0\n\t\t\t\n1\tNA\t3\t0\n4\t5\t6\t\n",
        "x,y,z\n1,2,3\n#DIV/0!,5,6\n#N/A,1,1\n,,\n1,2,\n4,5,6\n",
        "x y z w\n1 2 3 0\n 5 6 7\n7  9 0\n1 ? 3 0\n1 2 - 0\n4 5 6 0\n",
    ];
    for text in texts {
        let data = parse(text, "txt");
        assert_eq!(points(&data), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]], "{text}");
        assert_eq!(rows(&data), [0, 5], "{text}");
        assert_eq!(data.skipped_rows(), 4, "{text}");
        let warnings = data.warnings();
        let says_so = |text: &String| text.contains("skipped 4 rows") && text.contains("line 3");
        assert!(warnings.iter().any(says_so), "{warnings:?}");
    }
    let unquoted_comma = parse("name,x,y\na,1,2\nSmith, J,3,4\nb,5,6\nc,7,8\n", "csv");
    assert_eq!(rows(&unquoted_comma), [0, 2, 3]);
}

#[test]
fn a_spoilt_first_row_keeps_its_number() {
    let texts = [
        "nan nan\n1.5 2\n3 4\n",
        ",\n1.5,2\n3,4\n",
        "NA,NA\n1.5,2\n3,4\n",
        "a,b\n#DIV/0!,7\n1.5,2\n3,4\n",
        "x,y\noops,7\n1.5,2\n3,4\n",
    ];
    for text in texts {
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
    for (text, first_point) in cases {
        let data = parse(text, "csv");
        assert_eq!(data.cloud().point(0), first_point, "{text}");
        assert_eq!(data.cloud().len(), 2, "{text}");
    }
    assert!(parse("0,1,2\n5,6,7\n8,9,3\n", "csv").warnings()[0].contains("--header yes"));
    assert!(parse("x;y\n1.000;2.000\n950;980\n", "csv").warnings()[0].contains("--decimal"));
}

#[test]
fn a_stray_byte_spoils_only_itself() {
    let text = "x,y,label\n1,2,crème brûlée\n3,4,pâté\n5,6,";
    let data = parse([text.as_bytes(), b"a\xff\n"].concat(), "csv");
    let expected = Labels::from_names(["crème brûlée", "pâté", "a\u{fffd}"]);
    assert_eq!(data.cloud().fields()[0].to_labels(), expected);
}

#[test]
fn an_ambiguous_mark_is_said_and_can_be_set() {
    let text = "x;y\n1,234;2,500\n3,125;4,000\n";
    let guessed = parse(text, "csv");
    assert_eq!(points(&guessed)[0], [1.234, 2.5]);
    assert!(guessed.warnings()[0].contains("--decimal"));

    let mut options = ReadOptions::default();
    options.decimal_comma = Some(false);
    let told = io::parse(text.into(), "csv", &options, &go()).unwrap();
    assert_eq!(points(&told)[0], [1234.0, 2500.0]);
    assert!(told.warnings().is_empty());
}

#[test]
fn ten_thousand_columns_are_read() {
    let mut text = String::new();
    for row in 0..5 {
        let cells: Vec<String> = (0..10_000)
            .map(|column| format!("{}.5", (row * column) % 7))
            .collect();
        text += &cells.join(",");
        text += "\n";
    }
    assert_eq!(parse(text, "csv").cloud().points().dim(), (5, 10_000));
}
