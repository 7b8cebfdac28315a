//! What a table's columns are taken for.

use super::reading::{parse, points, try_parse};
use crate::go;
use peikonal::io::{self, Dataset, ReadOptions};

/// Measurements that look like no count, clock or code.
fn measure(row: usize, column: usize) -> f64 {
    ((row * 37 + column * 11) % 101) as f64 / 7.0 + 0.01
}

fn table(header: &str, line: impl Fn(usize, String) -> String) -> String {
    let measures = |row| {
        [0, 1, 2]
            .map(|column| measure(row, column).to_string())
            .join(",")
    };
    let lines: Vec<String> = (0..60).map(|row| line(row, measures(row))).collect();
    format!("{header}\n{}\n", lines.join("\n"))
}

fn warns_of(data: &Dataset, part: &str) -> bool {
    data.warnings().iter().any(|warning| warning.contains(part))
}

fn parse_with(
    text: impl Into<Vec<u8>>,
    change: impl Fn(&mut ReadOptions),
) -> peikonal::Result<Dataset> {
    let mut options = ReadOptions::default();
    change(&mut options);
    io::parse(text.into(), "", &options, &go())
}

#[test]
fn record_numbers_clocks_and_dates_are_left_out_with_or_without_a_header() {
    type Cell = fn(usize) -> f64;
    let kinds: [(&str, Cell); 6] = [
        ("record numbers", |row| (5000 + 13 * row) as f64),
        ("record numbers", |row| (row * 7 % 60) as f64),
        ("record numbers", |row| {
            (100_000 + row * 7919 % 60 * 9973) as f64
        }),
        ("a clock", |row| 1.7e12 + (row * 7 % 60 * 60_000) as f64),
        ("a clock", |row| 0.02 * row as f64),
        ("dates", |row| {
            (20_240_101 + row % 28 + row % 12 * 100) as f64
        }),
    ];
    for (place, (kind, cell)) in kinds.into_iter().enumerate() {
        let name = ["first", "first", "Sample No", "time", "t (s)", "first"][place];
        for header in [String::new(), format!("{name},flow,heat,lift")] {
            let data = parse(
                table(&header, |row, rest| format!("{},{rest}", cell(row))),
                "csv",
            );
            assert_eq!(
                points(&data)[1],
                [0, 1, 2].map(|column| measure(1, column)),
                "{place} {header}"
            );
            assert!(warns_of(&data, kind), "{place}: {:?}", data.warnings());
        }
    }
}

#[test]
fn class_codes_are_left_out_and_measurements_that_resemble_bookkeeping_stay() {
    let with_last = |name: &str, cell: fn(usize) -> usize| {
        let text = table(&format!("flow,heat,lift,{name}"), |row, rest| {
            format!("{rest},{}", cell(row))
        });
        parse(text, "csv").cloud().dimensions()
    };
    assert_eq!(with_last("kind_of_soil", |row| row % 3 + 1), 3);
    assert_eq!(with_last("diagnosis", |row| row % 2 * 2 + 2), 3);
    assert_eq!(with_last("cylinders", |row| row % 3 * 2 + 4), 4);
    assert_eq!(with_last("reaction_time", |row| 200 + row * 37 % 41), 4);
    assert_eq!(with_last("sensor 4", |row| row % 2), 4);
}

#[test]
fn beside_principal_components_the_other_columns_are_fields() {
    let data = parse(
        table("nCount,PC_1,PC_2,PC_3", |row, rest| {
            format!("{},{rest}", 900 + row * 37 % 41)
        }),
        "csv",
    );
    assert_eq!(data.cloud().coordinate_names(), ["PC_1", "PC_2", "PC_3"]);
}

#[test]
fn latitude_and_longitude_meet_across_the_date_line_and_the_pole() {
    let text = "town,decimalLatitude,decimalLongitude,people\na,0,179.5,10\nb,0,-179.5,900\nc,89.5,0,5\nd,89.5,180,7\n";
    let data = parse(text, "csv");
    let places = points(&data);
    let apart = |a: usize, b: usize| {
        (0..3)
            .map(|axis| (places[a][axis] - places[b][axis]).powi(2))
            .sum::<f64>()
            .sqrt()
    };
    // A degree of the equator, and one of a meridian at the pole.
    assert!((apart(0, 1) - 111.319).abs() < 0.01);
    assert!((apart(2, 3) - 111.694).abs() < 0.01);
    assert_eq!(data.cloud().unit(), Some("km"));
    assert!(data.cloud().field("people").is_some());
    let denied = parse_with(text, |options| options.degrees = Some(false)).unwrap();
    assert_eq!(points(&denied)[0], [0.0, 179.5, 10.0]);
    assert!(warns_of(
        &parse("lat,lon\n120,5\n10,6\n", "csv"),
        "line 2: \"lat\" is 120"
    ));
}

#[test]
fn accounts_give_their_numbers_and_their_totals_are_no_point() {
    let text =
        "item,cost,gain\na,(1.5),$2.00\nb,3.5-,\"$1,000.00\"\nc,1,$ -\nTotal,(4.0),\"$1,002.00\"\n";
    let data = parse(text, "csv");
    assert_eq!(points(&data), [[-1.5, 2.0], [-3.5, 1000.0], [1.0, 0.0]]);
    assert!(warns_of(&data, "line 5 holds the totals") && warns_of(&data, "accountants"));
    let plain = parse_with("x,y\n(1),2\n3,4\n5,6\n", |options| {
        options.accounting = Some(false)
    });
    assert_eq!(plain.unwrap().skipped_rows(), 1);
    let ages = parse("age,x,y\n24-,1,2\n25+,3,4\n24-,5,7\n", "csv");
    assert_eq!(
        ages.cloud().field("age").unwrap().to_labels().names(),
        ["24-", "25+"]
    );
    let with_units = parse(
        table("flow,heat,mass", |_, rest| format!("{rest} kg")),
        "csv",
    );
    assert_eq!(points(&with_units)[3][2], measure(3, 2));
}

#[test]
fn each_kind_of_workbook_gives_its_fullest_sheet_or_the_one_asked_for() {
    for kind in ["xlsx", "ods", "xls"] {
        let path = format!(
            "{}/tests/data/workbooks/soil.{kind}",
            env!("CARGO_MANIFEST_DIR")
        );
        let bytes = std::fs::read(path).unwrap();
        let data = parse(bytes.clone(), kind);
        let expected: Vec<_> = (0..5)
            .map(f64::from)
            .map(|n| vec![1.5 * n, 7.0 - n * n / 8.0])
            .collect();
        assert_eq!(points(&data), expected, "{kind}");
        assert!(
            data.cloud().field("taken").unwrap().to_labels().names()[0].starts_with("2024-03-01"),
            "{kind}"
        );
        assert!(warns_of(&data, "\"Soil\" holds the most"));
        let sheet = |name: &str| {
            parse_with(bytes.clone(), |options| {
                options.sheet = Some(name.to_owned())
            })
        };
        assert_eq!(points(&sheet("small").unwrap()), [[1.0, 2.0], [3.0, 4.0]]);
        assert_eq!(points(&sheet("2").unwrap()), expected);
        assert!(
            sheet("Rock")
                .unwrap_err()
                .to_string()
                .contains("Notes, Soil, Small")
        );
    }
}

#[test]
fn a_word_vector_may_have_any_token() {
    let words = [
        "the", "\"", "#", "%", "//", "1,000", "NaN", "007", "a", "b", "c", "d", "e", "f", ". . .",
    ];
    let line = |(row, word): (usize, &&str)| {
        let numbers: Vec<String> = (0..12)
            .map(|column| measure(row, column).to_string())
            .collect();
        format!("{word} {} \n", numbers.join(" "))
    };
    let glove: String = words.iter().enumerate().map(line).collect();
    for text in [glove.clone(), format!("15 12\n{glove}")] {
        let data = parse(text, "txt");
        let names = data.cloud().field("word").unwrap().to_labels();
        for (row, word) in words.iter().enumerate() {
            assert_eq!(names.names()[names.class(row).unwrap()], *word);
            assert_eq!(points(&data)[row][11], measure(row, 11));
        }
    }
    let cut_short = try_parse(format!("16 12\n{glove}last 0.5"), "vec").unwrap_err();
    assert!(cut_short.to_string().contains("line 17"));
}

#[test]
fn a_header_of_wavelengths_years_or_ids_is_no_point() {
    let spectra = |header: &str| parse(table(header, |_, rest| format!("{rest},{rest}")), "csv");
    assert_eq!(spectra("400,410,420,430,440,450").cloud().len(), 60);
    assert_eq!(spectra("1.5,7,2,9,4,3").cloud().len(), 61);
    let years = table("Country,2000,2001,2002,2003,2004,2005", |row, rest| {
        format!("land {row},{rest},{rest}")
    });
    assert_eq!(parse(years, "csv").cloud().coordinate_names()[0], "2000");
    let matrix = parse(
        ",7,3,9,4\n7,0,1,2,3\n3,1,0,1,2\n9,2,1,0,1\n4,3,2,1,0\n",
        "csv",
    );
    assert_eq!((matrix.cloud().len(), matrix.cloud().dimensions()), (4, 0));
}

#[test]
fn hemispheres_and_minutes_give_signed_degrees() {
    let spelled = parse(
        "lat,lon\n34.5 N,74.25 W\n33°30'S,E 151.2\n-10°15'36″,0.5W\n",
        "csv",
    );
    let plain = parse("lat,lon\n34.5,-74.25\n-33.5,151.2\n-10.26,-0.5\n", "csv");
    for (found, expected) in points(&spelled)
        .concat()
        .into_iter()
        .zip(points(&plain).concat())
    {
        assert!((found - expected).abs() < 1e-6);
    }
}

#[test]
fn a_measurement_that_cannot_be_used_is_named_and_a_sorted_one_stays() {
    let gaps = table("a,b,c,d", |row, rest| {
        format!("{rest},{}", if row % 3 == 0 { "1.5" } else { "" })
    });
    assert!(warns_of(&parse(gaps, "csv"), "\"d\" (mostly empty)"));
    let units = table("a,b,c,d", |row, rest| {
        format!("{rest},{row} {}", ["g", "kg"][row % 2])
    });
    assert!(warns_of(
        &parse(units, "csv"),
        "\"d\" (text, with several units)"
    ));
    let sorted = table("price,a,b,c", |row, rest| {
        format!("{},{rest}", 1000 + row * row * row)
    });
    assert_eq!(parse(sorted, "csv").cloud().dimensions(), 4);
}
