//! Damaged files must give an error or a cloud, never a panic. For a long run on one parser:
//! `PEIKONAL_FUZZ_SECONDS=180 cargo test --test library fuzz::ply -- --nocapture`.

use crate::formats::{THREE_FLOATS, doubles, gzipped, npy, npz, ply, utf16};
use crate::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::time::Instant;

const LEAST_CASES: usize = 1500;

/// What means something to a parser.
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

/// What to put in place of some bytes: a byte, nothing, a piece of a seed, a digit or a token.
fn replacement(seeds: &[Vec<u8>], random: &mut Pcg64) -> Vec<u8> {
    let other = seeds.choose(random).unwrap();
    match random.random_range(0..6) {
        0 => vec![random.random()],
        1 => Vec::new(),
        2 => {
            let rest = &other[random.random_range(0..other.len())..];
            let len: usize = random.random_range(1..80);
            rest[..len.min(rest.len())].to_vec()
        }
        3 => vec![b'0' + random.random_range(0..10)],
        _ => TOKENS.choose(random).unwrap().to_vec(),
    }
}

/// One of the seeds, changed in 1, 2, 4 or 8 places.
fn damaged(seeds: &[Vec<u8>], random: &mut Pcg64) -> Vec<u8> {
    let mut bytes = seeds.choose(random).unwrap().clone();
    for _ in 0..1 << random.random_range(0..4) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + [0, 1, 1, 2, 8, 60].choose(random).unwrap()).min(bytes.len());
        let mut new = replacement(seeds, random);
        // Binary formats survive an overwrite more often than a shift.
        if random.random() {
            new.resize(end - start, b' ');
        }
        bytes.splice(start..end, new);
    }
    bytes
}

/// Whether the bytes give a cloud of a modest size. Panics if they give an unsound one.
fn is_read(bytes: &[u8], extension: &str) -> bool {
    let Ok(data) = peikonal::io::parse(bytes.to_vec(), extension, &Default::default(), &go())
    else {
        return false;
    };
    let cloud = data.cloud();
    assert!(cloud.points().iter().all(|value| value.is_finite()));
    for field in cloud.fields() {
        assert_eq!(field.to_labels().iter().len(), cloud.len());
    }
    if cloud.len() >= 10_000 {
        return false;
    }
    // An error is as good as a graph.
    data.graph(&go()).ok();
    true
}

fn fuzz(extensions: &[&str], mut next: impl FnMut(&mut Pcg64) -> Vec<u8>) {
    let seconds: f64 = match std::env::var("PEIKONAL_FUZZ_SECONDS") {
        Ok(seconds) => seconds.parse().unwrap(),
        Err(_) => 0.0,
    };
    let mut random = Pcg64::seed_from_u64(1);
    let started = Instant::now();
    let mut refused = 0;
    let mut read = 0;
    while refused + read < LEAST_CASES || started.elapsed().as_secs_f64() < seconds {
        let bytes = next(&mut random);
        let extension = *extensions.choose(&mut random).unwrap();
        match std::panic::catch_unwind(|| is_read(&bytes, extension)) {
            Ok(true) => read += 1,
            Ok(false) => refused += 1,
            Err(_) => panic!("on .{extension}: b\"{}\"", bytes.escape_ascii()),
        }
    }
    println!("{refused} refused, {read} read");
    assert!(
        refused > 15 && read > 15,
        "the damage should reach both outcomes"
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
    seeds.push(utf16("\u{feff}x y\n1 2\n", u16::to_le_bytes));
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
        "element face 1\nproperty list uchar int corners\n\
         element vertex 2\n{THREE_FLOATS}\nproperty uchar red\n\
         element edge 1\nproperty list int16 double e"
    );
    let lines = b"3 0 1 1\n1 2 3 4\n5 6 7 8\n1 0.5\n";
    let body = [&[1, 7, 0, 0, 0][..], &[0x3f; 26], &[0, 0]].concat();
    let seeds = [
        ply("ascii", &elements, "\n", lines),
        ply("binary_little_endian", &elements, "\r\n", &body),
        ply("binary_big_endian", &elements, "\r", &body),
    ];
    fuzz(&["ply"], |random| damaged(&seeds, random));
}

#[test]
fn arrays() {
    let idx_header = [0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 5];
    let record = "[('x', '<f2'), ('y', '<c8', (1,)), ('n', '<U1')]";
    let seeds = [
        doubles("(2, 2)", &[1.0, 2.0, 3.0, 4.0]),
        npy("'>i2'", "True", "(2, 1, 5)", &[1; 40]),
        npy("'|u1'", "False", "(2, 3, 2, 2)", &[1; 64]),
        npy(record, "False", "(2,)", &[0; 64]),
        [&idx_header[..], &[9; 30]].concat(),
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
        let (_, bytes) = &mut archive[member];
        *bytes = damaged(std::slice::from_ref(bytes), random);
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
