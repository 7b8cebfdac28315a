//! Damaged files must give an error or a cloud, never a panic. For a long run on one parser:
//! `PEIKONAL_FUZZ_SECONDS=180 cargo test --test library fuzz::ply -- --nocapture`.

use crate::formats::{THREE_FLOATS, doubles, gzipped, npy, npz, ply};
use crate::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::time::Instant;

const TOKENS: [&[u8]; 36] = [
    b"\n",
    b"\r",
    b"\r\n",
    b",",
    b";",
    b"\t",
    b" ",
    b"\"",
    b"#",
    b"//",
    b"%",
    b"0",
    b"1",
    b"-1",
    b".",
    b"e9",
    b"nan",
    b"inf",
    b"65536",
    b"4294967296",
    b"18446744073709551615",
    b"1e308",
    b"\0",
    b"\xff\xff\xff\xff",
    b"\xef\xbb\xbf",
    "é".as_bytes(),
    "\u{a0}".as_bytes(),
    b"x",
    b"sep=",
    b"list ",
    b"element a 0\n",
    b"property double y\n",
    b"(",
    b"[",
    b"()",
    b"'<U3'",
];

fn damaged(seeds: &[Vec<u8>], random: &mut Pcg64) -> Vec<u8> {
    let mut bytes = seeds.choose(random).unwrap().clone();
    for _ in 0..1 << random.random_range(0..4) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + [0, 1, 1, 2, 8, 60].choose(random).unwrap()).min(bytes.len());
        let other = seeds.choose(random).unwrap();
        let mut new: Vec<u8> = match random.random_range(0..6) {
            0 => vec![random.random()],
            1 => Vec::new(),
            2 => other[random.random_range(0..other.len())..]
                .iter()
                .take(random.random_range(1..80))
                .copied()
                .collect(),
            3 => vec![b'0' + random.random_range(0..10)],
            _ => TOKENS.choose(random).unwrap().to_vec(),
        };
        // Binary formats survive an overwrite more often than a shift.
        if random.random() {
            new.resize(end - start, b' ');
        }
        bytes.splice(start..end, new);
    }
    bytes
}

fn fuzz(extensions: &[&str], mut next: impl FnMut(&mut Pcg64) -> Vec<u8>) {
    let seconds: f64 =
        std::env::var("PEIKONAL_FUZZ_SECONDS").map_or(0.0, |seconds| seconds.parse().unwrap());
    let (mut random, started, mut counts) = (Pcg64::seed_from_u64(1), Instant::now(), [0usize; 2]);
    while counts[0] + counts[1] < 1500 || started.elapsed().as_secs_f64() < seconds {
        let (bytes, extension) = (next(&mut random), *extensions.choose(&mut random).unwrap());
        let read = std::panic::catch_unwind(|| {
            let data =
                peikonal::io::parse(bytes.clone(), extension, &Default::default(), &go()).ok()?;
            assert!(data.cloud().points().iter().all(|value| value.is_finite()));
            assert!(
                data.cloud()
                    .fields()
                    .iter()
                    .all(|field| field.to_labels().iter().len() == data.cloud().len())
            );
            (data.cloud().len() < 10_000).then(|| data.graph(&go()).is_ok())
        });
        counts[usize::from(
            read.unwrap_or_else(|_| panic!("on .{extension}: b\"{}\"", bytes.escape_ascii()))
                .is_some(),
        )] += 1;
    }
    println!("{} refused, {} read", counts[0], counts[1]);
    assert!(
        counts.iter().all(|&count| count > 15),
        "the damage should reach both outcomes: {counts:?}"
    );
}

#[test]
fn text() {
    let seeds = [
        "x,y,z,label\n1,2.5,3,\"a, b\"\n4,,6,c\n7,8,9e1,d\n",
        "sep=;\nTitle\n;a;b;c\n0;1,5;2.000,25;3\n1;4;5;6\n",
        "//X Y Z R G B\n2\n1.5 2 3 255 0 0\n4 5 6 0 0 7\n",
        "\"a\"\t\"b\"\r\n\"1\"\t0.5\t2\r\n\"2\"\t1\t3\r\n",
        "0,1,2\n0.5,1,2\n#ff,1,2\n1.5,2,3\n",
    ];
    let mut seeds = seeds.map(|text| text.as_bytes().to_vec()).to_vec();
    seeds.push(
        "\u{feff}x y\n1 2\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    );
    fuzz(&["csv", "pts", "txt"], |random| {
        if random.random_ratio(1, 50) {
            damaged(&[gzipped(&seeds[0])], random)
        } else {
            damaged(&seeds, random)
        }
    });
}

#[test]
fn ply_files() {
    let elements = format!(
        "element face 1\nproperty list uchar int corners\nelement vertex 2\n{THREE_FLOATS}\nproperty uchar red\nelement edge 1\nproperty list int16 double e"
    );
    let body = [&[1, 7, 0, 0, 0][..], &[0x3f; 26], &[0, 0]].concat();
    let seeds = [
        ply(
            "ascii",
            &elements,
            "\n",
            b"3 0 1 1\n1 2 3 4\n5 6 7 8\n1 0.5\n",
        ),
        ply("binary_little_endian", &elements, "\r\n", &body),
        ply("binary_big_endian", &elements, "\r", &body),
    ];
    fuzz(&["ply"], |random| damaged(&seeds, random));
}

#[test]
fn arrays() {
    let seeds = [
        doubles("(2, 2)", &[1.0, 2.0, 3.0, 4.0]),
        npy("'>i2'", "True", "(2, 1, 5)", &[1; 40]),
        npy("'|u1'", "False", "(2, 3, 2, 2)", &[1; 64]),
        npy(
            "[('x', '<f2'), ('y', '<c8', (1,)), ('n', '<U1')]",
            "False",
            "(2,)",
            &[0; 64],
        ),
        [
            &[0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 5][..],
            &[9; 30],
        ]
        .concat(),
    ];
    let small = |values: &[u8], shape: &str| npy("'|u1'", "False", shape, values);
    let archives = [
        vec![
            ("data", seeds[0].clone()),
            ("labels", small(&[0, 1], "(2,)")),
            ("J", small(&[0, 1, 1, 0], "(2, 2)")),
            ("D", small(&[0, 3, 0, 3], "(2, 2)")),
        ],
        vec![
            ("format", npy("'|S3'", "False", "()", b"csr")),
            ("shape", small(&[2, 2], "(2,)")),
            ("data", small(&[1], "(1,)")),
            ("indices", small(&[1], "(1,)")),
            ("indptr", small(&[0, 1, 1], "(3,)")),
        ],
    ];
    fuzz(&["npy"], |random| {
        let mut archive = archives.choose(random).unwrap().clone();
        let member = random.random_range(0..archive.len());
        archive[member].1 = damaged(&[archive[member].1.clone()], random);
        match random.random_range(0..8) {
            0 => damaged(&[npz(&archive)], random),
            1 | 2 => npz(&archive),
            _ => damaged(&seeds, random),
        }
    });
}

#[test]
fn graphs() {
    let seeds = [
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 0.5\n3 1 2\n",
        "%%MatrixMarket matrix array integer general\n2 2\n0\n1\n2\n0\n",
        "from,to,weight\n0,1,2\n1,2,0.5\n",
        "source;target\na;b\nb;c\n",
    ];
    let seeds = seeds.map(|text| text.as_bytes().to_vec());
    fuzz(&["mtx", "edges"], |random| damaged(&seeds, random));
}
